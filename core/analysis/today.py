"""A plan against what is done today, for each unit delivered, so that years of any size compare."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..flow import Plan
from ..network import Hauls, Network
from ..network.places import families_of

CHANGE_COLUMNS = ["to", "assortment", "less", "more", "quantity", "saving"]
_ROUNDING = 1e-7
_MOST_HUBS_PASSED = 6


@dataclass(frozen=True)
class Against:
    """Costs are of wood, haulage, handling and depots: today's stocks and shortages are unknown.

    In `changes`, the best first, a plant takes a quantity `less` from one place and `more` from
    another; where it takes more or less in all, one of the two is "". Their savings are at the
    plan's size, and so is `wood_saving`, the part that comes from purchase prices. `wood_cost` is
    the plan's. `today_cost` is NaN where one of today's lanes has no price.
    """

    today_quantity: float
    today_cost: float
    quantity: float
    cost: float
    changes: pd.DataFrame
    wood_saving: float
    wood_cost: float

    @property
    def today_unit_cost(self) -> float:
        return self.today_cost / self.today_quantity if self.today_quantity else np.nan

    @property
    def unit_cost(self) -> float:
        return self.cost / self.quantity if self.quantity else np.nan

    @property
    def saving(self) -> float:
        saving = (self.today_unit_cost - self.unit_cost) * self.quantity
        return 0.0 if abs(saving) <= _ROUNDING * self.cost else saving


def current_hauls(network: Network) -> tuple[dict[str, Hauls], list[str]]:
    """The current plan by leg, and the names in it that the network lacks."""
    rows = network.case.table("current_plan")
    kind = network.assortments.get_indexer(pd.Index(rows["assortment"]))
    quantity, hauls = rows["quantity"].to_numpy(), {}
    waiting = (quantity > 0) & (kind >= 0)
    for name, leg in sorted(network.legs.items(), key=lambda item: item[0] != "direct"):
        origin = leg.origins.names.get_indexer(pd.Index(rows["from"]))
        target = leg.targets.names.get_indexer(pd.Index(rows["to"]))
        own = waiting & (origin >= 0) & (target >= 0)
        hauls[name], waiting = (
            Hauls(kind[own], origin[own], target[own], quantity[own]),
            waiting & ~own,
        )
    ends = (places for leg in network.legs.values() for places in (leg.origins, leg.targets))
    known = {name for places in ends for name in places.names.tolist()}
    named = dict.fromkeys([*rows["from"][waiting], *rows["to"][waiting]])
    return hauls, [name for name in named if name not in known]


def against_current_plan(plan: Plan) -> Against:
    network, hauls = plan.network, current_hauls(plan.network)[0]
    bills = pd.Series(dtype=float)
    if network.depots is not None:
        throughput = network.throughput(hauls)
        fixed, handling, _size = network.depots.bills(throughput)
        bills = pd.Series(fixed + handling, network.depots.places.names)[throughput > 0]
    return _against(plan, network.flows(hauls), bills)


def against_plan(plan: Plan, today: Plan) -> Against:
    return _against(plan, today.flows, today.depots.set_index("name")["cost"])


def _against(plan: Plan, flows: pd.DataFrame, bills: pd.Series) -> Against:
    if plan.case.has("sources", "purchase_price"):
        flows = _in_the_plans_mix(plan, flows)
    before, today_cost, today_wood = _deliveries(plan, flows, bills)
    after, cost, wood = _deliveries(plan, plan.flows, plan.depots.set_index("name")["cost"])
    was, now = float(before["quantity"].sum()), float(after["quantity"].sum())
    changes = pd.DataFrame(columns=CHANGE_COLUMNS)
    if was and now and not np.isnan(today_cost):
        changes = _changes(before.assign(quantity=before["quantity"] * (now / was)), after)
    wood_saving = today_wood * now / was - wood if was else 0
    is_dust = abs(wood_saving) <= _ROUNDING * wood
    return Against(was, today_cost, now, cost, changes, 0 if is_dust else wood_saving, wood)


def _in_the_plans_mix(plan: Plan, flows: pd.DataFrame) -> pd.DataFrame:
    """Today's total, with the plan's shares of assortments: needing cheaper wood is no saving.

    Within a family the mix is the plan's choice. What is not hauled today goes as in the plan.
    """
    families = families_of(plan.case)
    plants = [name for name, leg in plan.network.legs.items() if leg.targets.role == "plants"]

    def kinds(rows: pd.DataFrame) -> pd.Series:
        return rows["assortment"].map(lambda kind: families.get(kind, kind))

    was, now = (
        rows["quantity"].where(rows["leg"].isin(plants), 0).groupby(kinds(rows)).sum()
        for rows in (flows, plan.flows)
    )
    if not was.sum() or not now.sum():
        return flows
    scaled = flows.assign(quantity=flows["quantity"] * kinds(flows).map(now / was[was > 0]))
    rows = pd.concat([scaled, plan.flows[~kinds(plan.flows).isin(was.index[was > 0])]])
    rows = rows[rows["quantity"] > 0].reset_index(drop=True)
    return rows.assign(quantity=rows["quantity"] * (was.sum() / now.sum()))


def _wood_prices(plan: Plan) -> dict[tuple[str, str], float]:
    """By source and assortment: the mean that the plan pays there, else the mean asked.

    Where all that is on offer is bought, no choice of hauls changes the bill for it. All wood of an
    assortment then has its mean price, lest a change be credited with a cheaper district's.
    """
    if (season := plan.network.season) is None:
        return {}
    lots = plan.case.table("sources").iloc[season.lots.row]
    asked = lots.assign(quantity=season.lots.most, cost=season.lots.most * season.lots.price)
    prices: dict[Any, float] = {}
    for table in (asked, plan.purchases):
        sums = table.groupby(["name", "assortment"])[["quantity", "cost"]].sum()
        if plan.surplus.empty:
            sums = sums.groupby("assortment").transform("sum")
        prices |= (sums["cost"] / sums["quantity"]).to_dict()
    return prices


def _deliveries(
    plan: Plan, flows: pd.DataFrame, bills: pd.Series
) -> tuple[pd.DataFrame, float, float]:
    """The hauls to plants, with all that a unit has cost by then; the total; the wood's part."""
    network, legs = plan.network, flows["leg"]
    starts, ends = (
        legs.map({name: getattr(leg, side).role for name, leg in network.legs.items()}).to_numpy()
        for side in ("origins", "targets")
    )
    quantity, unit = flows["quantity"].to_numpy(float), flows["unit_cost"].to_numpy(float).copy()
    if plan.case.has("sources", "purchase_price") and (wood := _wood_prices(plan)):
        keys = zip(flows["from"].tolist(), flows["assortment"].tolist(), strict=True)
        unit += np.where(starts == "sources", [wood.get(key, np.nan) for key in keys], 0)
    wood_cost = float(quantity @ (unit - flows["unit_cost"].to_numpy(float)))
    if network.season is not None:
        fees = pd.Series(network.season.handling, network.season.places["terminals"].names)
        unit += np.where(ends == "terminals", flows["to"].map(fees).to_numpy(float), 0)
    total = float(quantity @ unit + bills.sum())
    if (leaves := starts == "depots").any():
        passed = flows[leaves].groupby("from")["quantity"].sum()
        unit += np.where(leaves, flows["from"].map(bills / passed), 0)
    so_far = unit
    if (starts != "sources").any():
        at_end, at_start = (
            pd.MultiIndex.from_arrays([roles, flows[end], flows["assortment"]])
            for roles, end in ((ends, "to"), (starts, "from"))
        )
        for _hub in range(_MOST_HUBS_PASSED):
            sums = (
                pd.DataFrame({"cost": quantity * so_far, "quantity": quantity}, at_end)
                .groupby(level=[0, 1, 2])
                .sum()
            )
            so_far = unit + (sums["cost"] / sums["quantity"]).reindex(at_start).fillna(0).to_numpy()
    arrived = flows.assign(cost=quantity * so_far)[ends == "plants"]
    sums = arrived.groupby(["to", "assortment", "from"], sort=False, as_index=False)[
        ["quantity", "cost"]
    ].sum()
    return sums.assign(unit=sums["cost"] / sums["quantity"]), total, wood_cost


@dataclass(order=True)
class _Shift:
    unit_cost: float
    quantity: float
    place: str


def _usual_costs(before: pd.DataFrame, after: pd.DataFrame) -> dict[Any, float]:
    """Today's mean cost of each assortment that only moves between plants: cheap wood taken at
    one plant instead of another saves nothing by being cheap.
    """
    was = before.assign(cost=before["quantity"] * before["unit"]).groupby("assortment")
    sums, now = was[["quantity", "cost"]].sum(), after.groupby("assortment")["quantity"].sum()
    is_same = np.isclose(sums["quantity"], now.reindex(sums.index), rtol=_ROUNDING)
    return (sums["cost"] / sums["quantity"])[is_same].to_dict()


def _changes(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """At each plant, the dearest haul that shrinks gives way to the cheapest that grows."""
    lanes = before.merge(after, "outer", ["to", "assortment", "from"], suffixes=("_was", ""))
    mean = before["quantity"] @ before["unit"] / before["quantity"].sum()
    dust = _ROUNDING * after["quantity"].mean()
    usual = _usual_costs(before, after)
    sides: dict[tuple[str, str], tuple[list[_Shift], list[_Shift]]] = {}
    rows = []
    columns = ["to", "assortment", "from", "quantity_was", "quantity", "unit_was", "unit"]
    for plant, kind, place, was, now, old, new in lanes[columns].fillna(0).to_numpy().tolist():
        less, more = sides.setdefault((plant, kind), ([], []))
        if abs(now - was) > dust:
            (more if now > was else less).append(
                _Shift(new if now > was else old, abs(now - was), place)
            )
        # The same last haul can bring wood that has come another way.
        if abs(saved := min(was, now) * (old - new)) > dust * mean:
            rows.append((plant, kind, place, place, min(was, now), saved))
    for (plant, kind), (less, more) in sides.items():
        less.sort()
        more.sort(reverse=True)
        while less or more:
            nobody = _Shift(usual.get(kind, mean), np.inf, "")
            one, other = (side[-1] if side else nobody for side in (less, more))
            moved = min(one.quantity, other.quantity)
            rows.append(
                (
                    plant,
                    kind,
                    one.place,
                    other.place,
                    moved,
                    moved * (one.unit_cost - other.unit_cost),
                )
            )
            for side, haul in ((less, one), (more, other)):
                haul.quantity -= moved
                if haul.quantity <= dust:
                    side.pop()
    table = pd.DataFrame(rows, columns=CHANGE_COLUMNS)
    return table.sort_values("saving", ascending=False, kind="stable", ignore_index=True)
