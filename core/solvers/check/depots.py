"""Does a depot plan keep every limit of the case, and cost what the case says?"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from ...case import Case, Settings
from ...text import _
from .balances import by_place, check_balances, check_limits, kept_rows
from .prices import check_prices
from .verdict import differs, exceeds, refuse

_ENDS = {
    "inbound": ("sources", "depots"),
    "outbound": ("depots", "plants"),
    "direct": ("sources", "plants"),
}


def check_depots(
    case: Case,
    settings: Settings,
    flows: pd.DataFrame,
    depots: pd.DataFrame,
    routed: Mapping[str, Case] | None = None,
) -> None:
    """`depots` are the open ones. `routed` has, by leg, the case with its road distances."""
    legs = {leg: flows[flows["leg"] == leg] for leg in _ENDS}
    _check_quantities(case, settings, legs)
    _check_throughputs(case, legs, depots.set_index("name")["throughput"])
    _check_choice(case, settings, set(depots["name"]))
    _check_steps(case, settings, depots)
    for leg, hauls in legs.items():
        if len(hauls):
            _check_leg((routed or {}).get(leg, case), settings, leg, hauls)


def _check_quantities(case: Case, settings: Settings, legs: Mapping[str, pd.DataFrame]) -> None:
    plants = kept_rows(case, settings, "plants")
    demand = by_place(plants, "demand") * settings["demand_pct"] / 100
    supply = by_place(kept_rows(case, settings, "sources"), "supply") * settings["supply_pct"] / 100
    sent = pd.concat([legs["inbound"], legs["direct"]])
    got = pd.concat([legs["outbound"], legs["direct"]])
    check_limits(sent, "from", supply, _("a source sends more than it has"))
    # What reaches the plants, as if from one source that has everything.
    stock = (supply if case.has("sources") else demand).groupby(level=1).sum()
    check_balances(got.assign(**{"from": ""}), pd.concat({"": stock}), demand)
    yards = by_place(plants, "direct_limit").fillna(np.inf)
    check_limits(legs["direct"], "to", yards, _("a plant takes more directly than its yard allows"))


def _check_throughputs(case: Case, legs: Mapping[str, pd.DataFrame], throughput: pd.Series) -> None:
    enters, leaves = (
        legs[leg].groupby([end, "assortment"])["quantity"].sum().rename_axis(["name", "assortment"])
        for leg, end in (("inbound", "to"), ("outbound", "from"))
    )
    pairs = [(leaves.groupby(level=0).sum(), throughput, _("a depot's throughput is wrong"))]
    if case.has("sources"):
        pairs.append((enters, leaves, _("what enters a depot does not leave it")))
    for one, other, rule in pairs:
        one, other = one.align(other, fill_value=0.0)
        if (wrong := differs(one, other, leaves.sum())).any():
            refuse(rule, one.index[wrong])


def _check_choice(case: Case, settings: Settings, opened: set[str]) -> None:
    rows = case.table("depots")
    status = dict.fromkeys(rows["name"], "")
    status |= {name: held for name, held in zip(rows["name"], rows["status"], strict=True) if held}
    status |= settings.by_name("status") | dict.fromkeys(settings["exclude"], "closed")
    wrong = [name for name in opened if status.get(name, "closed") == "closed"]
    wrong += [name for name, held in status.items() if held == "open" and name not in opened]
    if wrong:
        refuse(_("a depot is not as it was held"), wrong)
    most = np.inf if settings["max_depots"] is None else settings["max_depots"]
    if not (settings["min_depots"] or 0) <= len(opened) <= most:
        refuse(_("the number of depots is out of bounds"), [len(opened)])


def _check_steps(case: Case, settings: Settings, depots: pd.DataFrame) -> None:
    steps_of = dict(list(case.table("depots").sort_values("max").groupby("name")))
    everything = depots["throughput"].sum()
    for name, throughput, cost in depots[["name", "throughput", "cost"]].to_numpy():
        steps = steps_of[name][["min", "max", "fixed_cost", "unit_cost"]].fillna(0).to_numpy()
        least = steps[0, 0] if settings["min_throughput"] is None else settings["min_throughput"]
        if exceeds(least, throughput, everything) or exceeds(throughput, steps[-1, 1], everything):
            refuse(_("a depot's throughput is out of bounds"), [name])
        bill, below = 0.0, 0.0
        for _least, top, fixed, handling in steps:
            bill += fixed * settings["fixed_cost_pct"] / 100
            bill += handling * (min(throughput, top) - below)
            if throughput <= top * (1 + 1e-8):
                break
            below = top
        if differs(cost, bill):
            refuse(_("a cost is wrong"), [name])


def _check_leg(case: Case, settings: Settings, leg: str, hauls: pd.DataFrame) -> None:
    terms = case.table("legs").set_index("leg").reindex([leg]).iloc[0]
    longest = settings["max_haul_km"] if leg == "inbound" else None
    longest = terms["max_km"] if longest is None else longest
    lanes = hauls["from"] + " → " + hauls["to"]
    if not np.isnan(longest) and (far := exceeds(hauls["km"], longest)).any():
        refuse(_("a haul is too long"), lanes[far])
    if not settings["pricing"]:
        km = hauls["km"].fillna(0) if terms["rate"] == 0 else hauls["km"]
        price = (np.nan_to_num(terms["base"]) + terms["rate"] * km) * settings["rate_pct"] / 100
        if (wrong := differs(hauls["cost"], hauls["quantity"] * price)).any():
            refuse(_("a cost is wrong"), lanes[wrong])
        # The lanes, distances and capacities are still to check, as for a plan priced by km.
        hauls = hauls.assign(km=km, cost=hauls["quantity"] * km)
        settings = settings.changed(pricing="km", rate_pct=100)
    origins, targets = (case.table(table) for table in _ENDS[leg])
    ends = replace(case, tables={**case.tables, "sources": origins, "plants": targets})
    check_prices(ends, settings, hauls)
