"""The case at a glance, and the way on to the planners that fit it."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from core.case import TABLES, Case, Table
from core.files.read.assembly import NO_PLANTS
from core.geo.placing import needs_placing
from core.planners import PLANNERS, Planner
from core.text import _, amount, number

from ..address import remembered_address, with_language
from ..cases import origin_of
from ..display import section
from ..frame import script_of
from ..table_editor import applied
from ..text import errors_shown, paragraph, plain
from .uploads import present_upload

_SUMMED = ("supply", "demand", "quota", "daily_capacity", "quantity")


def fitting_planners(case: Case, came_from: str) -> list[Planner]:
    """First the one that passes over the fewest tables, then the one that the user came from."""

    def rank(planner: Planner) -> tuple[int, bool]:
        unread = sum(case.has(table) and table not in planner.columns for table in TABLES)
        return unread, planner.page != came_from

    return sorted((p for p in PLANNERS.values() if p.fits(case, p.page == came_from)), key=rank)


def lead_on(case_id: str, case: Case) -> None:
    upload = present_upload()
    came_from = upload.planner if upload and origin_of(upload.case_id) == origin_of(case_id) else ""
    with st.container(horizontal=True):
        plan_buttons(case, came_from, lambda: applied(case_id, case))


def plan_buttons(case: Case, came_from: str, kept: Callable[[], str]) -> None:
    """`kept` gives the case's id, once a planner is chosen."""
    fitting = fitting_planners(case, came_from)
    if not fitting and case.has("sources") and case.has("depots") and not case.has("plants"):
        st.info(_(NO_PLANTS))
    elif not fitting:
        st.info(_("To plan, a case needs sources with a supply and plants with a demand."))
    for planner in fitting:
        if st.button(
            _("Plan it: {planner}").format(planner=_(planner.title))
            # A planner for beet is named, lest other goods end up in it unnoticed.
            if fitting[1:] or planner.page in ("sugar", "campaign")
            else _("Plan it"),
            help=_(planner.question),
            icon=":material/arrow_forward:",
            type="primary" if planner is fitting[0] and not needs_placing(case) else "secondary",
        ):
            with errors_shown():
                case_id = kept()
                # A new version keeps the what-ifs, as it does by the menu.
                address = remembered_address(planner.page)
                if address.get("case") != case_id:
                    address = with_language({"case": case_id})
                st.switch_page(script_of(planner.page), query_params=address)


def _totals(case: Case, table: Table) -> str:
    rows, unit = case.table(table.name), case.settings["unit"]
    return "; ".join(
        f"{_(field.label)}: {amount(rows[field.name].sum(), unit)}"
        for field in table.columns
        if field.name in _SUMMED and case.has(table.name, field.name)
    )


def show_totals(case: Case) -> None:
    lines = [
        (_(table.label), number(len(case.table(name))), plain(_totals(case, table)))
        for name, table in TABLES.items()
        if case.has(name)
    ]
    if lines:
        section(_("What was understood"))
        summary = pd.DataFrame(lines, columns=[_("Table"), _("Rows"), _("Totals")])
        st.table(summary, hide_index=True, border="horizontal")


def show_notes(case: Case) -> None:
    if case.notes:
        section(_("What was assumed in reading your files"))
        with st.container(
            height=260 if len(case.notes) > 6 else "content", border=False, gap="xsmall"
        ):
            for note in case.notes:
                paragraph(note, "remark")
