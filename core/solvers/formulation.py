"""Markets as a linear program."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .market import Market, Shipment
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


class HaulageProgram:
    """With `complete=False` the smaller side need not ship in full; the caller sets the aim."""

    def __init__(
        self, markets: Sequence[Market], shared_capacity: Floats | None, *, complete: bool = True
    ) -> None:
        self.markets = markets
        self.program = Program()
        self.quantity_unit = _unit(max(market.due for market in markets), _TOTAL_QUANTITY)
        self.lanes = [self._add_market(market, complete) for market in markets]
        prices = self.program.cost[self.program.cost > 0]
        self.cost_unit = _unit(float(np.median(prices)) if len(prices) else 0, _TYPICAL_COST)
        self.program.cost /= self.cost_unit
        self.shared_rows = np.empty(0, np.intp)
        if shared_capacity is not None:
            self._share_lanes(shared_capacity)

    def _add_market(self, market: Market, complete: bool) -> Lanes:
        program, unit = self.program, self.quantity_unit
        usable = np.isfinite(market.cost) & (market.supply > 0)[:, None] & (market.demand > 0)
        source, plant = np.nonzero(usable)
        capacity = np.inf if market.capacity is None else market.capacity[usable] / unit
        flow = program.variables(market.cost[usable], upper=capacity)
        supply, needs = market.supply / unit, market.needs / unit
        # Only the smaller side is an equality: two would clash by rounding when they balance.
        all_ships = supply if complete and market.is_short else -np.inf
        all_met = needs if complete and not market.is_short else -np.inf
        program.constrain(total(flow, by=source), at_least=all_ships, at_most=supply)
        need = market.need_of_plant[plant]
        program.constrain(total(flow, by=need), at_least=all_met, at_most=needs)
        if market.pools is not None:
            program.constrain(total(flow, by=plant), at_most=market.demand / unit)
        return Lanes(source, plant, flow)

    def _share_lanes(self, capacity: Floats) -> None:
        limited = np.isfinite(capacity)
        row_of_lane = np.cumsum(limited).reshape(capacity.shape) - 1
        terms = []
        for lanes in self.lanes:
            on = limited[lanes.source, lanes.plant]
            terms.append(total(lanes.flow[on], by=row_of_lane[lanes.source, lanes.plant][on]))
        limits = capacity[limited] / self.quantity_unit
        self.shared_rows = self.program.constrain(*terms, at_most=limits)

    def shipments(self, solution: Solution) -> tuple[Shipment, ...]:
        found = []
        for market, lanes in zip(self.markets, self.lanes, strict=True):
            quantity = solution.values[lanes.flow] * self.quantity_unit
            # A whole number that is off in its last binary digit would show in JSON.
            whole = quantity.round()
            quantity = np.where(np.abs(quantity - whole) < 1e-14 * whole, whole, quantity)
            used = quantity > market.noise
            found.append(Shipment(lanes.source[used], lanes.plant[used], quantity[used]))
        return tuple(found)
