"""Beet to factories under a sugar quota."""

import streamlit as st

from core.planners.sugar.model import SugarPlan, has_no_quotas
from core.planners.sugar.sowing import areas_of
from core.planners.tables import flows_table
from core.planners.typical import lacking_rate
from core.text import _
from pages.widgets.address import change_address
from pages.widgets.answer import how_computed, map_tab, scene_of, show_answer, show_flows, solved
from pages.widgets.display import lazy_tabs, show_table
from pages.widgets.marginal_values import show_marginal_values
from pages.widgets.sugar import (
    areas_tab,
    charts_tab,
    dates_tab,
    has_calendar,
    sowing_tab,
    sugar_controls,
    ties_tab,
)
from pages.widgets.today import today_tab
from pages.widgets.typical import ask_for
from pages.widgets.view import View, planner_page


def answer(view: View) -> None:
    view, plan = solved(view, SugarPlan)
    show_answer(view, plan)
    # Always one container, so that the map below keeps its place.
    with st.container(horizontal=True):
        if plan.settings.mode == "harvest" and has_no_quotas(view.case):
            label = _("Keep to the factories' demand, and see whom to cut")
            if st.button(label, type="primary"):
                change_address({"mode": "quota"})
                st.rerun()
        if lacking := lacking_rate(view.case, view.settings):
            with st.popover(
                _("Enter a rate"), icon=":material/payments:", key=f"rate-{view.case_id}"
            ):
                ask_for(view, lacking)

    def margins_tab() -> None:
        show_marginal_values(
            view, plan, _("One more tonne grown"), _("One more tonne needed at a factory")
        )

    for_the_cheapest_cut = {
        "ties": (_("Certain or a tie?"), lambda: ties_tab(view, plan)),
        "margins": (_("One more tonne"), margins_tab),
    }
    calendar = _("Who delivers when"), lambda: dates_tab(view, plan)
    lazy_tabs(
        {
            **map_tab(plan, lambda: show_flows(plan, scene_of(view, plan))),
            **({"calendar": calendar} if has_calendar(plan) else {}),
            "sowing": (_("Where to sow less"), lambda: sowing_tab(view, plan)),
            **({"areas": (_("By area"), lambda: areas_tab(plan))} if areas_of(plan) else {}),
            **today_tab(plan),
            "charts": (_("Charts"), lambda: charts_tab(view, plan)),
            "flows": (_("Flows"), lambda: show_table(flows_table(plan), "flows")),
        }
        | (for_the_cheapest_cut if plan.settings.cut == "cheapest" else {})
    )
    how_computed(
        view,
        plan,
        _(
            "A linear programme, after J. Zaród, finds the cheapest haulage that brings each "
            "factory "
            "the beet for its quota. What stays in a province is its surplus."
        ),
    )


planner_page("sugar", sugar_controls, answer)
