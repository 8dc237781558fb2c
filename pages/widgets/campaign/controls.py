"""The campaign page's controls."""

import datetime

import pandas as pd
import streamlit as st

from core.case import SETTINGS, setting_text
from core.planners.campaign.inputs import PAPER_CONTENT, beet_of, day_zero_of, open_factories
from core.text import _, date

from ..address import VIEW_PREFIX, change_address
from ..controls import (
    bound,
    choice,
    leave_out,
    limit_slider,
    number_box,
    slider,
    switch,
    view_choice,
)
from ..display import folded
from ..lanes import distance_controls, longest_haul_slider, pricing_choice, rate_slider
from ..text import paragraph
from ..view import View, reset_button

_FACTORY = VIEW_PREFIX + "factory"
_EARLIEST, _LATEST = -21, 42


def campaign_controls(view: View) -> None:
    case, settings = view.case, view.settings
    _aim(view)
    _late_start(view)
    leave_out(view, _("Take a factory out"), case.table("plants")["name"])
    unlimited = settings.objective == "target" and not case.has("sources")
    own_beet = beet_of(case, case.settings.changed(exclude=settings.exclude))
    _around(view, "beet", own_beet, idle=unlimited)
    _between(view, "sugar_content", 12, 22, 0.1)
    if case.has("storage_loss"):
        slider(view, "storage_loss_pct", 0, 300, 5, label=_("Storage loss, against the case's"))
    else:
        _between(view, "storage_loss", 0, 0.1, 0.001)
    _around(view, "sugar_price", case.settings.sugar_price)
    limit_slider(view, "max_days", 60, 200, 5)
    if case.table("plants")["process_loss"].isna().any():
        number_box(view, "process_loss")
    reset_button(view)
    has_calendar = settings.schedule or "schedule" in view.changes
    if has_calendar and (box := folded(_("Delivery calendar"), "calendar")):
        with box:
            switch(view, "schedule")
            for key in (
                "yard_days",
                "rounds",
                "payload_t",
                "truck_speed",
                "turn_minutes",
                "truck_hours",
            ):
                number_box(view, key)
    if case.has("sources") and (box := folded(_("Rules and prices"), "rules")):
        with box:
            switch(view, "local_first")
            pricing_choice(view)
            rate_slider(view)
            longest_haul_slider(view)
            distance_controls(view)


def _aim(view: View) -> None:
    settings = view.settings
    # Without haulage, the best margin is simply the most sugar.
    aims = [a for a in SETTINGS["objective"].choices if a != "margin" or view.case.has("sources")]
    choice(view, "objective", aims)
    if settings.objective == "target":
        if settings.sugar_target is None and "sugar_target" not in view.changes:
            _suggest_target(view)
        number_box(view, "sugar_target")
    if settings.objective in ("unit_cost", "target"):
        number_box(view, "beet_price")
        number_box(view, "day_cost")


def _suggest_target(view: View) -> None:
    """About nine tenths of what the beet can give, so that choosing the aim shows a plan."""
    beet = beet_of(view.case, view.settings) * (view.settings.supply_pct / 100)
    sugar = 0.8 * beet * (view.settings.sugar_content or PAPER_CONTENT) / 100
    if 0 < sugar < float("inf"):
        change_address({"sugar_target": setting_text(_two_digits(sugar))})
        st.rerun()


def _late_start(view: View) -> None:
    settings, factories = view.settings, open_factories(view.case, view.settings)
    own_starts = dict(zip(factories["name"].tolist(), factories["start"].tolist(), strict=True))
    if not own_starts:
        return
    moved = [key.partition(".")[2] for key in view.changes if key.startswith(("start.", "delay."))]
    offered = {name: name for name in (*moved, *own_starts) if name in own_starts}
    name = view_choice("factory", _("Move the start of"), offered)
    own: datetime.date | None = day_zero_of(view.case, settings)
    if not pd.isna(listed := own_starts[name]):
        own = listed.date()
    with st.container(key="late", gap="xsmall"):
        if own is None or not datetime.MINYEAR < own.year < datetime.MAXYEAR:
            slider(view, f"delay.{name}", _EARLIEST, _LATEST)
        else:
            _start_slider(view, name, view.case.settings[f"start.{name}"] or own)


def _start_slider(view: View, name: str, own: datetime.date) -> None:
    """Moved in days, and held in the address as a date."""
    start, delay = f"start.{name}", f"delay.{name}"
    shift = ((view.settings[start] or own) - own).days
    shift += view.settings[delay] - view.case.settings[delay]
    least, most = min(_EARLIEST, shift), max(_LATEST, shift)

    def write() -> None:
        days = st.session_state[arguments["key"]]
        day = str(own + datetime.timedelta(days)) if days else None
        change_address({start: day, delay: None, _FACTORY: name})

    arguments = bound(view, delay, shift, shape=(least, most), own_write=write)
    arguments.update(help=None)
    st.slider(value=shift, min_value=least, max_value=most, **arguments)
    if abs(shift) <= 365:
        day = own + datetime.timedelta(shift + view.case.settings[delay])
        paragraph(_("First day: {date}").format(date=date(day)), "remark")


def _two_digits(value: float) -> float:
    return float(f"{value:.2g}")


def _around(view: View, key: str, own: float | None, *, idle: bool = False) -> None:
    """Half the case's own value either way, with a stop on it; a box where the case has none."""
    if not own or own == float("inf"):
        number_box(view, key, idle=idle)
        return
    step = _two_digits(own / 100)
    slider(view, key, own - 50 * step, own + 50 * step, step, usual=own, idle=idle)


def _between(view: View, key: str, least: float, most: float, step: float) -> None:
    if view.case.settings[key] is None:
        number_box(view, key)
    else:
        slider(view, key, least, most, step, usual=view.case.settings[key])


def method_controls(view: View) -> None:
    exact = view.settings.method == "exact"
    choice(view, "method", idle=exact and view.settings.objective != "sugar")
    if view.case.has("storage_loss"):
        number_box(view, "storage_loss", label=_("Constant daily loss"), idle=exact)
