"""The delivery calendar, on the campaign page and the sugar page."""

import datetime

import pandas as pd
import streamlit as st

from core.geo.provinces import fold
from core.planners.campaign import calendar_answer as answer
from core.planners.campaign.calendar import DatedPlan
from core.reports.excel import tables_workbook
from core.text import _, date, number

from ..address import VIEW_PREFIX, change_address
from ..answer import cached
from ..controls import view_choice
from ..display import later, show_charts, show_table
from ..text import paragraph, plain
from ..view import View
from ..widget_state import hold

_DAY = VIEW_PREFIX + "date"


def day_slider(plan: DatedPlan, label: str) -> datetime.date | None:
    """None stands for the whole campaign."""
    if plan.calendar is None:
        return None
    span = pd.date_range(plan.trucks["date"].min(), plan.trucks["date"].max()).date
    words = {"": _("The whole campaign")} | {str(day): date(day) for day in span}
    asked = st.query_params.get(_DAY, "")
    chosen = asked if asked in words else ""
    hold(_DAY, chosen, (label, list(words)))
    st.select_slider(
        label,
        words,
        chosen,
        format_func=words.__getitem__,
        key=_DAY,
        on_change=lambda: change_address({_DAY: st.session_state[_DAY] or None}),
    )
    return datetime.date.fromisoformat(chosen) if chosen else None


def calendar_tab(view: View, plan: DatedPlan) -> None:
    if plan.calendar is None:
        paragraph(_("The calendar gives each grower's days, so that the trucks have even work."))
        st.button(
            _("Make the calendar"),
            type="primary",
            on_click=change_address,
            args=({"schedule": "true"},),
        )
        return
    files = {
        _("Day lists for factories and hauliers"): (_("day-lists"), lambda: answer.day_lists(plan)),
        _("Growers' dates, for a mail merge"): (
            _("growers-dates"),
            lambda: {_("Growers' dates"): answer.growers_dates(plan)},
        ),
    }
    with st.container(horizontal=True, vertical_alignment="bottom"):
        factories = {name: name for name in plan.trucks["plant"].unique()}
        factory = view_choice("calendar", _("Factory"), {"": _("All"), **factories})
        for label, (stem, tables) in files.items():
            make = later(lambda tables=tables: tables_workbook(tables()))  # type: ignore[misc]
            name = f"haulplan-{stem}-{view.planner.page}.xlsx"
            st.download_button(label, make, name, on_click="ignore", icon=":material/download:")
    rows = plan.schedule[plan.schedule["to"] == factory] if factory else plan.schedule
    if day := day_slider(plan, _("Deliveries of one day")):
        show_table(answer.day_list(plan, rows[rows["date"] == pd.Timestamp(day)]), "day", date(day))
    dates = cached(view, "growers' dates", lambda: answer.growers_dates(plan))
    dates = dates[dates.iloc[:, 1] == factory] if factory else dates
    if sought := st.text_input(_("Find a grower or village"), width=320).strip():
        texts = dates.select_dtypes(exclude="number").astype(str).agg(" ".join, axis=1)
        dates = dates[[fold(sought) in fold(text) for text in texts]]
        if dates.empty:
            st.info(_("No grower or village matches that."))
        elif len(dates) == 1:
            cells = dates.iloc[0].dropna().items()
            texts_of = {
                name: cell if isinstance(cell, str) else number(cell) for name, cell in cells
            }
            st.info(plain("; ".join(f"{name}: {text}" for name, text in texts_of.items() if text)))
    show_table(dates, "growers-dates", _("Growers' dates"))
    show_charts(answer.calendar_charts(plan, factory))
    show_table(answer.days_table(plan, factory), "days", _("The factories' days"))
