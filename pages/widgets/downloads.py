"""Reports to download. Each is built only when it is asked for."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.case.settings.common import TruckSettings
from core.case.units import TRUCKLOADS, cubic_metres_in
from core.flow.plan import Plan
from core.reports.formats import FORMATS, plan_file
from core.reports.orders import ORDER_FORMATS, orders_file, own_columns_sent
from core.text import _, listing, quoted

from .address import with_language
from .controls import number_box
from .display import later, popped_up
from .frame import script_of
from .text import plain
from .view import View

_TRUCK_SIZES = ("payload_t", "volume_m3")


def download_menu() -> DeltaGenerator | None:
    return popped_up(_("Download"), "download", ":material/download:")


def offer(menu: DeltaGenerator, label: str, name: str, make: Callable[[], bytes]) -> None:
    menu.download_button(label, later(make), f"haulplan-{name}", on_click="ignore", width="stretch")


def report_menu(view: View, plan: Plan) -> None:
    if (menu := download_menu()) is None:
        return
    if len(plan.flows):
        with menu:
            _about_orders(view, plan)
    for end, label in ORDER_FORMATS.items() if len(plan.flows) else ():
        offer(menu, _(label), _("orders") + end, partial(orders_file, end, plan))
    for end in FORMATS if len(plan.flows) else (".xlsx", ".html"):
        make = partial(plan_file, end, view.planner, plan, view.changes)
        offer(menu, _(FORMATS[end]), view.planner.page + end, make)
    if view.changes:
        pair = {
            "planner": view.planner.name,
            "case": view.case_id,
            "s1": "",
            "s2": view.what_if_name,
        }
        menu.page_link(
            script_of("compare"),
            label=_("Both plans: with and without the what-ifs"),
            icon=":material/compare_arrows:",
            query_params=with_language(
                pair | {f"s2.{k}": v for k, v in view.stored_changes.items()}
            ),
        )


def _about_orders(view: View, plan: Plan) -> None:
    """What the orders assume and reveal, before they are sent."""
    own = view.case.settings
    is_unknown = not (view.case.has("vehicles") or any(map(own.is_given, _TRUCK_SIZES)))
    if is_unknown and own.unit != TRUCKLOADS and TruckSettings in view.planner.setting_groups:
        key = _TRUCK_SIZES[bool(cubic_metres_in(own.unit))]
        number_box(view, key, place="orders")
        st.caption(_("Press Enter after typing it, then download."))
    if columns := own_columns_sent(plan):
        text = _("The orders show your columns {columns}.")
        st.caption(plain(text.format(columns=listing(map(quoted, columns)))), width=320)
