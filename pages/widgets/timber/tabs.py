"""The timber page's tabs of tables, and its stepping stones."""

import streamlit as st

from core.analysis.trucks import truck_flows
from core.flow.plan import Plan
from core.planners import KeyFigure
from core.planners.tables import haulage_tables, headed, heading, matrices, price_unit
from core.planners.timber.answer import assortment_table, truck_table
from core.planners.timber.charts import iteration_chart, plant_cost_chart
from core.planners.timber.map import filtered
from core.planners.timber.season import season_tables
from core.planners.timber.step_words import step_text, tableau_html
from core.planners.timber.stepping_stone import STARTS, starting_plan, stepping_stones, tableau_of
from core.text import _

from ..answer import cached
from ..controls import view_choice
from ..display import show_chart, show_table, show_tables
from ..figures import show_figures
from ..marginal_values import show_marginal_values
from ..table_editor import apply_buttons
from ..text import paragraph
from ..view import View
from .prices import assortment_choice, table_editor


def balance_tab(plan: Plan) -> None:
    show_table(assortment_table(plan), "balance")
    if len(plan.flows):
        show_chart(plant_cost_chart(plan))


def tables_tab(plan: Plan) -> None:
    names = list(plan.network.assortments)
    choices = {name: name for name in names}
    chosen = view_choice(
        "tables", _("Assortment"), {"": _("All"), **choices} if len(names) > 1 else choices
    )
    part = filtered(plan, [chosen] if chosen else [])
    if plan.network.season:
        show_tables(haulage_tables(part) | season_tables(plan))
        return
    show_tables(haulage_tables(part) | matrices(plan, chosen or None))
    if len(names) > 1 and not chosen:
        paragraph(_("Choose an assortment to see its unit costs."), "remark")


def trucks_tab(view: View, plan: Plan) -> None:
    trucking = truck_flows(plan)
    figures = [
        KeyFigure("loads", _("Truckloads"), trucking.total("loads")),
        KeyFigure(
            "vehicle_km", _("Driven, with the empty return"), trucking.total("vehicle_km"), "km"
        ),
        KeyFigure("co2", _("CO₂"), trucking.total("co2_kg") / 1000, "t"),
    ]
    if plan.case.has("vehicles"):
        bill = trucking.total("vehicle_cost")
        figures.append(KeyFigure("bill", _("Vehicle cost"), bill, plan.settings.currency))
    show_figures(figures)
    paragraph(
        _(
            "A load holds one assortment, up to the truck's weight or volume. "
            "With a table of vehicles, each lane gets its cheapest."
        ),
        "remark",
    )
    if plan.rounds:
        paragraph(_("These figures are before the backhauls: every truck returns empty."), "remark")
    show_table(truck_table(plan), "trucks")
    table_editor(view, "vehicles")
    apply_buttons(view.case_id, view.case)


def partners_tab(view: View, plan: Plan) -> None:
    margins = show_marginal_values(
        view, plan, _("More wood in a district"), _("More demand at a plant")
    )
    lanes = margins.lanes.assign(share=100 * margins.lanes["cut"] / margins.lanes["unit_cost"])
    cut = _("Price cut that brings it into use")
    table = headed(plan, lanes, cut=heading(cut, price_unit(plan)), share=heading(_("Cut"), "%"))
    show_table(table, "unused-lanes", _("Unused lanes, the closest to use first"))


def steps_tab(view: View, plan: Plan) -> None:
    choices = st.container(horizontal=True)
    with choices:
        assortment = assortment_choice(plan)
    tableau = tableau_of(plan, assortment)
    starts = {key: _(words) for key, words in STARTS.items() if key != "current" or tableau.current}
    with choices:
        start = view_choice("start", _("Start from"), starts)
    steps = cached(
        view,
        ("steps", assortment, start),
        lambda: stepping_stones(tableau, starting_plan(tableau, start)),
    )
    key = f"step-{assortment}-{start}-{len(steps)}"
    shown = st.pagination(len(steps), key=key) - 1 if len(steps) > 1 else 0
    paragraph(step_text(plan, tableau, steps[shown]))
    st.html(tableau_html(tableau, steps[shown]))
    paragraph(
        _(
            "Small figures are unit costs, and bold ones quantities. A figure in brackets is the "
            "change in cost per unit around that empty cell's loop. M marks a forbidden lane."
        ),
        "remark",
    )
    show_chart(iteration_chart(plan, steps, shown))
