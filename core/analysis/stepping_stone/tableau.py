"""One assortment as a balanced table, in exact fractions, and the plans to start from."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...models.transport import TransportPlan
from ...text import N_, _
from ..baseline import baseline_of

MOST_CELLS = 400
STARTS = {
    "current": N_("The current plan"),
    "north_west": N_("North-west corner"),
    "least_cost": N_("Least cost first"),
}

Cell = tuple[int, int]
Loads = dict[Cell, Fraction]


class Price(NamedTuple):
    """Compares `barred` first, so that a forbidden lane is worse than any cost."""

    barred: Fraction = Fraction(0)
    cost: Fraction = Fraction(0)

    def plus(self, other: "Price", times: Fraction | int = 1) -> "Price":
        return Price(self.barred + times * other.barred, self.cost + times * other.cost)


@dataclass(frozen=True)
class Tableau:
    """An unbalanced case gets a free last column for what is left, or row for what is lacking."""

    rows: list[str]
    columns: list[str]
    supply: list[Fraction]
    demand: list[Fraction]
    prices: dict[Cell, Price]
    current: Loads | None


def _exact(value: float) -> Fraction:
    """The decimal that the user meant, so that 0.1 + 0.2 balances 0.3."""
    return Fraction(f"{value:.12g}")


def tableau_of(plan: TransportPlan, assortment: str) -> Tableau:
    network = plan.network
    kind = network.assortments.index(assortment)
    market = network.markets[kind]
    sources, plants = np.flatnonzero(market.supply).tolist(), np.flatnonzero(market.demand).tolist()
    if len(sources) * len(plants) > MOST_CELLS:
        raise InputError(_("Steps are shown for tables of up to {n} lanes.").format(n=MOST_CELLS))
    if not sources or not plants:
        raise InputError(_("There is nothing to haul, so there are no steps."))
    if network.lanes.capacity is not None or network.lanes.shared_capacity is not None:
        raise InputError(_("The stepping-stone method cannot keep to lane capacities."))
    rows, columns = list(network.sources.names[sources]), list(network.plants.names[plants])
    supply, demand = (
        [_exact(market.supply[i]) for i in sources],
        [_exact(market.demand[j]) for j in plants],
    )
    prices = {
        cell: Price(cost=_exact(cost)) if np.isfinite(cost) else Price(barred=Fraction(1))
        for cell, cost in np.ndenumerate(market.cost[np.ix_(sources, plants)])
    }
    current = None
    if plan.case.has("current_plan"):
        carried = baseline_of(plan).shipments[kind].matrix(market)[np.ix_(sources, plants)]
        current = {(i, j): _exact(load) for (i, j), load in np.ndenumerate(carried) if load}
    excess = sum(supply, Fraction(0)) - sum(demand)
    if excess > 0:
        columns, demand = [*columns, _("Left over")], [*demand, excess]
    elif excess < 0:
        rows, supply = [*rows, _("Lacking")], [*supply, -excess]
    cells = [(i, j) for i in range(len(rows)) for j in range(len(columns))]
    if current is not None:
        current = _fill([cell for cell in cells if cell not in prices], supply, demand, current)
    return Tableau(
        rows, columns, supply, demand, {c: prices.get(c, Price()) for c in cells}, current
    )


def _room(
    supply: list[Fraction], demand: list[Fraction], loads: Loads
) -> tuple[list[Fraction], list[Fraction]]:
    supply, demand = list(supply), list(demand)
    for (i, j), load in loads.items():
        supply[i] -= load
        demand[j] -= load
    return supply, demand


def _fill(cells: list[Cell], supply: list[Fraction], demand: list[Fraction], loads: Loads) -> Loads:
    """Adds to `loads` all that each cell in turn can take."""
    supply, demand = _room(supply, demand, loads)
    loads = dict(loads)
    for i, j in cells:
        if (load := min(supply[i], demand[j])) > 0:
            loads[i, j] = load
            supply[i] -= load
            demand[j] -= load
    return loads


def starting_plan(tableau: Tableau, start: str) -> Loads:
    if start != "current":
        cells = list(tableau.prices)
        if start == "least_cost":
            cells.sort(key=tableau.prices.__getitem__)
        return _fill(cells, tableau.supply, tableau.demand, {})
    if tableau.current is None or any(
        map(any, _room(tableau.supply, tableau.demand, tableau.current))
    ):
        raise InputError(
            _("The current plan does not match this supply and demand: choose another start.")
        )
    return tableau.current
