"""The depot page's tabs."""

import math

import streamlit as st

from core.flow.plan import Plan
from core.network.prices import cost_unit
from core.planners.depots.answer import decisions_table, depots_table, difference_in_words
from core.planners.depots.charts import (
    cost_curve_chart,
    count_chart,
    depot_cost_chart,
    leg_chart,
    limits_chart,
)
from core.planners.depots.model import cost_by_count, forced_plan
from core.planners.tables import headed, heading
from core.text import _, listing, money, number, percent

from ..address import change_address
from ..background import in_background
from ..controls import view_choice
from ..display import show_chart, show_charts, show_table
from ..text import paragraph
from ..view import View


def depots_tab(plan: Plan) -> None:
    if plan.case.has("depots", "today"):
        show_table(decisions_table(plan), "decisions")
    if len(plan.depots):
        show_table(depots_table(plan), "depots")
    else:
        paragraph(_("No depot is open."))


def charts_tab(plan: Plan) -> None:
    if plan.depots.empty:
        show_chart(leg_chart(plan))
        return
    by_size = plan.depots.sort_values("throughput", ascending=False, kind="stable")["name"]
    left, right = st.columns(2, gap="medium")
    with left:
        show_chart(leg_chart(plan))
    with right:
        name = view_choice("curve", _("Depot"), {name: name for name in by_size})
        show_chart(cost_curve_chart(plan, name))
    show_charts([depot_cost_chart(plan), limits_chart(plan)])


def candidate_tab(view: View, plan: Plan) -> None:
    opened, names = set(plan.depots["name"]), sorted(plan.network.candidates.places.names)
    rows = view.case.table("depots")
    verbs = dict.fromkeys(rows["name"][rows["today"] == "true"], _("Keep {name}"))
    verbs |= dict.fromkeys(opened, _("Do without {name}") if verbs else _("Close {name}"))
    choices = {name: verbs.get(name, _("Open {name}")).format(name=name) for name in names}
    name = view_choice(
        "candidate", _("What would it cost to…"), {"": _("Choose a depot"), **choices}
    )
    if not name:
        return
    key = (view.key, "forced", name)
    if forced := in_background("forced", key, _("Finding the best plan"), forced_plan, plan, name):
        paragraph(
            f"{_price_in_words(plan, forced)} {difference_in_words(plan, forced)}", "headline"
        )
        held = {f"status.{name}": "closed" if name in opened else "open", "view.candidate": None}
        st.button(_("Make this a what-if"), on_click=change_address, args=(held,))
    show_chart(cost_curve_chart(plan, name))


def _price_in_words(plan: Plan, forced: Plan) -> str:
    extra, unit = forced.total_cost - plan.total_cost, cost_unit(plan.settings)
    message = _("That costs {amount} ({share}) more.")
    if math.isclose(forced.total_cost, plan.total_cost, rel_tol=1e-9):
        message = _("That costs the same.")
    elif extra < 0:
        message = _("That costs {amount} ({share}) less.")
    share = percent(abs(extra) / plan.total_cost if plan.total_cost else None, 2)
    words = message.format(amount=money(abs(extra), unit), share=share)
    if doubt := max(either.gap * either.total_cost for either in (plan, forced)):
        words += " " + _("The figure is exact to within {amount}.").format(
            amount=money(doubt, unit)
        )
    return words


def count_tab(view: View, plan: Plan) -> None:
    if st.session_state.get("count-asked") != view.key:
        paragraph(
            _("This finds the best plan for up to a dozen numbers of depots, which takes a while.")
        )
        st.button(
            _("Work out the cost by number of depots"),
            on_click=lambda: st.session_state.update({"count-asked": view.key}),
        )
        return
    costs = in_background(
        "count", (view.key, "count"), _("Finding the best plan"), cost_by_count, plan
    )
    if costs is None:
        return
    show_chart(count_chart(plan, costs))
    for counts, message in (
        (costs["count"][costs["cost"] == math.inf], _("No plan exists with {counts} depots.")),
        (
            costs["count"][costs["cost"].isna()],
            _("No plan was found in time with {counts} depots."),
        ),
    ):
        if len(counts):
            paragraph(message.format(counts=listing(map(number, counts), len(counts))), "remark")
    found = costs[costs["cost"] < math.inf]
    table = headed(
        plan,
        found.assign(gap=100 * found["gap"]),
        count=_("Depots open"),
        names=_("Open depots"),
        gap=heading(_("May be cheaper by at most"), "%"),
    )
    show_table(table, "cost-by-number")
