"""Timber by assortment, under a tariff or a fixed rate."""

import streamlit as st

from core.flow.plan import Plan
from core.network.prices import has_minimums
from core.planners.timber.backhauls import rounds_scene, rounds_table
from core.planners.timber.map import filtered, timber_scene
from core.text import _, percent
from pages.widgets.answer import how_computed, map_tab, scene_of, show_answer, show_flows, solved
from pages.widgets.controls import view_choice
from pages.widgets.display import lazy_tabs, show_table
from pages.widgets.timber.controls import map_filters, timber_controls
from pages.widgets.timber.prices import ask_for_prices, comparison_tab, prices_tab
from pages.widgets.timber.season import period_choice, season_tabs
from pages.widgets.timber.tabs import balance_tab, partners_tab, steps_tab, tables_tab, trucks_tab
from pages.widgets.today import today_tab
from pages.widgets.view import View, planner_page


def answer(view: View) -> None:
    view, plan = solved(view, Plan)
    show_answer(view, plan)
    ask_for_prices(view)
    layers = {"rounds": _("The best rounds")} if len(plan.backhauls) else {}

    def show_picture() -> None:
        with st.container(horizontal=True, key="map-choices"):
            layer = view_choice("layer", _("On the map"), layers | {"hauls": _("All hauls")})
            period = (
                period_choice(plan, "period", _("Period on the map")) if layer == "hauls" else ""
            )
        shown = *map_filters(view), period
        if layer != "hauls":
            scene = rounds_scene(plan)
        else:
            scene = timber_scene(plan, *shown) if any(shown) else scene_of(view, plan)
        show_flows(filtered(plan, *shown), scene)

    first = map_tab(plan, show_picture)
    rounds = (
        {"backhauls": (_("Backhauls"), lambda: show_table(rounds_table(plan), "backhauls"))}
        if layers
        else {}
    )
    for_all = {
        "prices": (_("Edit prices"), lambda: prices_tab(view, plan)),
        "tables": (_("Tables"), lambda: tables_tab(plan)),
        "trucks": (_("Trucks"), lambda: trucks_tab(view, plan)),
    }
    if plan.network.is_direct:
        tabs = {
            **first,
            **rounds,
            "balance": (_("Balance"), lambda: balance_tab(plan)),
            **today_tab(plan),
            "compare": (_("Tariff or fixed rate?"), lambda: comparison_tab(view, plan)),
            **for_all,
            "partners": (_("Which partners pay"), lambda: partners_tab(view, plan)),
        }
        # These take the plan for the cheapest with every truck returning empty.
        without: tuple[str, ...] = ("compare", "partners") if plan.rounds else ()
        without += ("compare",) * has_minimums(plan.settings)
        lazy_tabs({name: tab for name, tab in tabs.items() if name not in without})
        method = _(
            "A linear programme, after M. Jacyna, J. Murawski and E. Szczepański, finds the "
            "cheapest "
            "deliveries. Each assortment is balanced on its own."
        )
    else:
        lazy_tabs(first | rounds | season_tabs(view, plan) | today_tab(plan) | for_all)
        method = _(
            "One programme chooses what to buy, haul and keep in all periods together, for "
            "the least "
            "cost of wood, haulage, handling and holding."
        )
    proof = _("It is proven that no plan is cheaper by more than {gap}.").format(
        gap=percent(plan.gap, 3)
    )
    steps = (lambda: steps_tab(view, plan)) if plan.network.is_direct and not plan.rounds else None
    how_computed(view, plan, method, *[proof] * bool(plan.gap), papers=steps)


planner_page("transport", timber_controls, answer)
