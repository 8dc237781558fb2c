"""Which central depots to open."""

import streamlit as st

from core.files import EXAMPLES
from core.flow.plan import Plan
from core.planners.depots.answer import bypasses_depots, hauls_table
from core.planners.depots.map import depot_scene
from core.planners.depots.model import against_todays_depots
from core.text import _
from pages.widgets.address import change_address
from pages.widgets.answer import map_tab, show_answer, show_flows, solved
from pages.widgets.depots.answer import ask_for_today, closing_depots, method_box, what_changed
from pages.widgets.depots.controls import (
    chosen_legs,
    depot_controls,
    lacks_candidates,
    lacks_prices,
)
from pages.widgets.depots.proposal import ask_for_prices, propose_candidates
from pages.widgets.depots.tabs import candidate_tab, charts_tab, count_tab, depots_tab
from pages.widgets.display import lazy_tabs, show_table
from pages.widgets.today import show_against
from pages.widgets.view import View, planner_page


def answer(view: View) -> None:
    if lacks_candidates(view):
        propose_candidates(view)
        return
    if lacks_prices(view):
        ask_for_prices(view)
        return
    legs = chosen_legs()
    view, plan = solved(view, Plan)
    before = what_changed(view, plan)
    show_answer(view, plan, before)
    knows_today = view.case.has("depots", "today") or view.case.has("current_plan")
    # Always one container, so that the map below keeps its place.
    with st.container(horizontal=True):
        if bypasses_depots(plan) and st.button(_("Send everything through depots"), type="primary"):
            change_address({"no_direct_hauls": "true"})
            st.rerun()
        if not knows_today and view.case_id not in EXAMPLES:
            ask_for_today(view)
    today = _("Against today"), lambda: show_against(plan, against_todays_depots(plan))
    lazy_tabs(
        {
            **map_tab(
                plan,
                lambda: show_flows(plan, depot_scene(plan, legs, closing_depots(before, plan))),
            ),
            "depots": (_("Open depots"), lambda: depots_tab(plan)),
            **({"today": today} if knows_today else {}),
            "charts": (_("Charts"), lambda: charts_tab(plan)),
            "candidate": (_("Open or close one"), lambda: candidate_tab(view, plan)),
            "count": (_("How many depots?"), lambda: count_tab(view, plan)),
            "flows": (_("Flows"), lambda: show_table(hauls_table(plan), "flows")),
        }
    )
    method_box(view, plan)


planner_page("depots", depot_controls, answer)
