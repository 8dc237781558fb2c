"""The depot page's plan, and what the what-ifs did to it."""

from contextlib import suppress

import streamlit as st

from core.case import edit_case
from core.errors import HaulplanError
from core.flow.plan import Plan
from core.planners.depots.answer import difference_in_words
from core.planners.depots.model import depot_changes
from core.text import _, percent

from ..address import change_address
from ..answer import how_computed, plan_of
from ..cases import keep_case
from ..text import plain
from ..view import View


def what_changed(view: View, plan: Plan) -> Plan | None:
    """Names the depots that close and open, and gives the plan without the what-ifs."""
    before = None
    # Always one container, so that the map below keeps its place.
    with st.container(key="what-changed"), suppress(HaulplanError):
        if view.changes:
            before = plan_of(view.with_changes({}), "before")
        if before:
            st.info(plain(difference_in_words(before, plan)))
    return before


def ask_for_today(view: View) -> None:
    """Without it no saving can be stated, and no depot can be said to close."""
    rows = view.case.table("depots")
    label, names = _("Compare with today's depots"), list(dict.fromkeys(rows["name"]))
    with st.popover(label, icon=":material/compare_arrows:", key=f"today-{view.case_id}"):
        form = st.form("today", border=False)
    chosen = form.multiselect(_("Open today"), names, names, select_all=False)
    if form.form_submit_button(_("Show what changes"), type="primary"):
        rows = rows.assign(today=rows["name"].isin(chosen).map({True: "true", False: "false"}))
        change_address({"case": keep_case(edit_case(view.case, {"depots": rows}), view.case_id)})
        st.rerun()


def closing_depots(before: Plan | None, plan: Plan) -> list[str]:
    return depot_changes(before, plan).closed if before else []


def method_box(view: View, plan: Plan) -> None:
    sentences = [
        _(
            "A mixed-integer programme, after E. Krause and others, chooses the depots, their "
            "sizes and the hauls together."
        ),
        _("It is proven that no plan is cheaper by more than {gap}.").format(
            gap=percent(plan.gap, 3)
        )
        if plan.gap
        else _("It is proven that no plan is cheaper."),
    ]
    how_computed(view, plan, *sentences, engines=["auto", "cbc", "highs"])
