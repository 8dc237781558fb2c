"""Markets as a linear program."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints
from .market import Haulage, Market, Prices, Shipment
from .program import Program, Solution, total

# Solvers' tolerances are absolute, so quantities and costs are brought near these sizes.
_TOTAL_QUANTITY = 2.0**17
_TYPICAL_COST = 2.0**8


def _unit(size: float, wanted: float) -> float:
    """A power of two, so that scaling by it loses nothing."""
    return float(2 ** np.round(np.log2(size / wanted))) if size > 0 else 1.0


@dataclass(frozen=True)
class Lanes:
    source: Ints
    plant: Ints
    flow: Ints
    supply_rows: Ints
    need_rows: Ints
    plant_rows: Ints | None


class HaulageProgram:
    """With `complete=False` the smaller side need not ship in full; the caller sets the aim.

    `within` limits each market to some of its lanes.
    """

    def __init__(
        self,
        markets: Sequence[Market],
        shared_capacity: Floats | None,
        within: Sequence[Flags] | None = None,
        *,
        complete: bool = True,
    ) -> None:
        self.markets = markets
        self.program = Program()
        self.quantity_unit = _unit(max(market.due for market in markets), _TOTAL_QUANTITY)
        if within is None:
            within = [np.isfinite(market.usable_cost) for market in markets]
        self.lanes = [
            self._add_market(*pair, complete) for pair in zip(markets, within, strict=True)
        ]
        prices = self.program.cost[self.program.cost > 0]
        self.cost_unit = _unit(float(np.median(prices)) if len(prices) else 0, _TYPICAL_COST)
        self.program.cost /= self.cost_unit
        self.shared_lanes = self.shared_rows = np.empty(0, np.intp)
        self.is_shared = shared_capacity is not None
        if shared_capacity is not None:
            self._share_lanes(shared_capacity)

    def _add_market(self, market: Market, usable: Flags, complete: bool) -> Lanes:
        program, unit = self.program, self.quantity_unit
        source, plant = np.nonzero(usable)
        capacity = np.inf if market.capacity is None else market.capacity[usable] / unit
        flow = program.variables(market.cost[usable], upper=capacity)
        supply, needs = market.supply / unit, market.needs / unit
        # Only the smaller side is an equality: two would clash by rounding when they balance.
        all_ships = supply if complete and market.is_short else -np.inf
        all_met = needs if complete and not market.is_short else -np.inf
        supply_rows = program.constrain(total(flow, by=source), at_least=all_ships, at_most=supply)
        need = market.need_of_plant[plant]
        need_rows = program.constrain(total(flow, by=need), at_least=all_met, at_most=needs)
        plant_rows = None
        if market.pools is not None:
            plant_rows = program.constrain(total(flow, by=plant), at_most=market.demand / unit)
        return Lanes(source, plant, flow, supply_rows, need_rows, plant_rows)

    def _share_lanes(self, capacity: Floats) -> None:
        limited = np.zeros(capacity.shape, bool)
        for lanes in self.lanes:
            limited[lanes.source, lanes.plant] = True
        limited &= np.isfinite(capacity)
        self.shared_lanes = np.flatnonzero(limited)
        row_of_lane = np.cumsum(limited).reshape(capacity.shape) - 1
        terms = []
        for lanes in self.lanes:
            on = limited[lanes.source, lanes.plant]
            terms.append(total(lanes.flow[on], by=row_of_lane[lanes.source, lanes.plant][on]))
        limits = capacity[limited] / self.quantity_unit
        self.shared_rows = self.program.constrain(*terms, at_most=limits)

    def haulage(self, solution: Solution) -> Haulage:
        worth = -solution.duals * self.cost_unit
        shipments, prices = [], []
        for market, lanes in zip(self.markets, self.lanes, strict=True):
            quantity = solution.values[lanes.flow] * self.quantity_unit
            # A whole number that is off in its last binary digit would show in JSON.
            whole = quantity.round()
            quantity = np.where(np.abs(quantity - whole) < 1e-14 * whole, whole, quantity)
            shipment = Shipment(lanes.source, lanes.plant, quantity)
            shipments.append(shipment.without_dust(market, market.noise))
            plants = np.zeros(len(market.demand))
            if lanes.plant_rows is not None:
                plants = worth[lanes.plant_rows]
            prices.append(Prices(worth[lanes.supply_rows], plants, worth[lanes.need_rows]))
        tolls = None
        if self.is_shared:
            tolls = np.zeros(self.markets[0].cost.shape)
            tolls.flat[self.shared_lanes] = worth[self.shared_rows]
        return Haulage(solution.engine, tuple(shipments), tuple(prices), tolls)
