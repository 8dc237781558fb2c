"""The depot page's sidebar."""

import math

import streamlit as st

from core.case.tables import DEPOT_STATUS, LEG_NAMES
from core.network.build import longest_km
from core.network.prices import possible_pricings, pricing_of
from core.planners.typical import lacking_rate
from core.text import _

from ..address import change_address
from ..buying import buying_rules, price_sliders
from ..controls import filtered_to, leave_out, limit_slider, number_box, slider, switch, view_filter
from ..display import folded
from ..lanes import distance_controls, longest_haul_slider, pricing_choice, rate_slider
from ..view import View, reset_button


def depot_controls(view: View) -> None:
    if lacks_candidates(view) or lacks_prices(view):
        return
    case, no_sources = view.case, not view.case.has("sources")
    never_direct = case.has("legs") and "direct" not in set(case.table("legs")["leg"])
    switch(view, "no_direct_hauls", idle=no_sources or (never_direct and not view.settings.pricing))
    slider(view, "fixed_cost_pct", 0, 200, 5)
    if case.has("legs") and not view.settings.pricing:
        slider(view, "rate_pct", 50, 200)
    else:
        if pricing_of(case, case.settings) == "km":
            number_box(view, "fixed_rate")
        rate_slider(view)
    price_sliders(view)
    _longest_inbound_haul(view)
    _least_throughput(view)
    slider(view, "supply_pct", idle=no_sources)
    reset_button(view)
    if box := folded(_("Choice of depots"), "choice"):
        with box:
            for status in DEPOT_STATUS:
                _held_depots(view, status)
            number_box(view, "min_depots")
            number_box(view, "max_depots")
    if box := folded(_("Rules and prices"), "rules"):
        with box:
            slider(view, "demand_pct")
            longest_haul_slider(view)
            places = [
                *case.table("plants")["name"],
                *case.table("terminals")["name"],
                *case.table("sources")["name"],
            ]
            leave_out(view, _("Leave out"), places)
            if not case.has("legs"):
                pricing_choice(view)
            distance_controls(view)
            number_box(view, "time_limit")
    buying_rules(view)
    if case.has("sources") and case.has("depots", "lat"):
        view_filter("legs", _("Legs on the map"), list(map(_, LEG_NAMES.values())))


def _longest_inbound_haul(view: View) -> None:
    usual = longest_km(view.case, view.case.settings, "inbound")
    measurable = view.case.has("sources") and "km" in possible_pricings(view.case, view.settings)
    if usual < math.inf:
        slider(view, "max_haul_km", 10, max(2 * usual, 200), 5, usual=usual, idle=not measurable)
    else:
        limit_slider(view, "max_haul_km", 10, 400, 5, idle=not measurable)


def _least_throughput(view: View) -> None:
    """A slider needs one starting value, so depots with minimums of their own get a box."""
    depots = view.case.table("depots")
    minimums = depots.sort_values("max").drop_duplicates("name")["min"].fillna(0).unique()
    top = min(depots["max"].max(), view.case.table("plants")["demand"].sum())
    step = 10.0 ** math.floor(math.log10(top / 20)) if top > 0 else 1.0
    if len(minimums) == 1 and top > 0:
        slider(view, "min_throughput", 0, top, step, usual=float(minimums[0]))
    else:
        number_box(view, "min_throughput")


def _held_depots(view: View, status: str) -> None:
    """What the depots table holds can be reversed here, but only an edit of the table frees it."""
    names, key = list(view.case.table("depots")["name"].unique()), f"held-{status}"
    rows = view.case.table("depots")
    listed = dict(rows[rows["status"] != ""][["name", "status"]].to_numpy().tolist())
    now = listed | view.settings.status_of
    held = [name for name, given in now.items() if given == status]
    # A list that we change gets a new key, so that a late request cannot bring the old one back.
    turn = st.session_state.get(f"{key}-turn", 0)
    turn += set(st.session_state.get(f"{key}-{turn}", held)) != set(held)
    st.session_state[f"{key}-turn"], key = turn, f"{key}-{turn}"
    if st.session_state.get(key) != held:
        st.session_state[key] = held

    def write() -> None:
        own, chosen = listed | view.case.settings.status_of, st.session_state[key]
        freed = {name: "" if name in own else None for name in held}
        taken = {name: None if own.get(name) == status else status for name in chosen}
        change_address({f"status.{name}": value for name, value in (freed | taken).items()})

    st.multiselect(
        _(DEPOT_STATUS[status]),
        names,
        key=key,
        placeholder=_("None"),
        select_all=False,
        on_change=write,
    )


def lacks_candidates(view: View) -> bool:
    return view.case.has("sources") and not view.case.has("depots")


def lacks_prices(view: View) -> bool:
    """Where the depots cost nothing, the km alone can choose among them."""
    case = view.case
    is_unpriced = bool(lacking_rate(case, view.settings)) and not case.has("legs")
    return is_unpriced and bool(case.table("depots")["fixed_cost"].any())


def chosen_legs() -> list[str]:
    legs = {_(name): leg for leg, name in LEG_NAMES.items()}
    return [legs[name] for name in filtered_to("legs", list(legs))]
