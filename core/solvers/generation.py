"""Markets on a general LP solver. A large program starts from a few lanes and grows as needed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Flags, Floats
from .candidates import best_lanes, reduced_costs
from .engines import solve_program
from .formulation import HaulageProgram
from .market import Haulage, Market
from .program import Status

# Up to this many lanes, one solve with them all is quicker than several with fewer.
FEW_LANES = 3000
_CHOICES = 2
# Of a lane's cost: a smaller saving is within the solver's own tolerance.
_WORTH_ADDING = 1e-9


def cheapest_by_program(
    markets: Sequence[Market], shared_capacity: Floats | None, engine: str
) -> Haulage | None:
    if sum(market.cost.size for market in markets) <= FEW_LANES:
        return _solve(HaulageProgram(markets, shared_capacity), engine)
    lanes = first_lanes(markets, shared_capacity)
    haulage = _solve(HaulageProgram(markets, shared_capacity, lanes), engine)
    if haulage is None:
        _most_within(markets, shared_capacity, lanes)
        haulage = _solve(HaulageProgram(markets, shared_capacity, lanes), engine)
    costs = [market.usable_cost for market in markets]
    while haulage is not None and add_lanes(markets, costs, haulage, lanes):
        haulage = _solve(HaulageProgram(markets, shared_capacity, lanes), engine)
    return haulage


def most_by_program(markets: Sequence[Market], shared_capacity: Floats) -> Haulage:
    """As much as the lanes can carry, at any cost."""
    return _most_within(markets, shared_capacity, first_lanes(markets, shared_capacity))


def on_its_own(market: Market, shared_capacity: Floats | None) -> Market:
    """As if no other market wanted the shared lanes."""
    if shared_capacity is None:
        return market
    own = np.inf if market.capacity is None else market.capacity
    return replace(market, capacity=np.minimum(own, shared_capacity))


def _solve(model: HaulageProgram, engine: str) -> Haulage | None:
    solution = solve_program(model.program, engine)
    return model.haulage(solution) if solution.status is Status.OPTIMAL else None


def first_lanes(markets: Sequence[Market], shared_capacity: Floats | None) -> list[Flags]:
    """The nearest lanes, counting in the prices that each market would have on its own."""
    from .network import network_optimum

    first = []
    for market in markets:
        alone = network_optimum(on_its_own(market, shared_capacity))
        lanes = best_lanes(reduced_costs(market, market.usable_cost, alone.prices), _CHOICES)
        lanes[alone.shipment.source, alone.shipment.plant] = True
        first.append(lanes)
    return first


def _most_within(
    markets: Sequence[Market], shared_capacity: Floats | None, lanes: list[Flags]
) -> Haulage:
    """Adds to `lanes` until no other would let more through."""
    while True:
        model = HaulageProgram(markets, shared_capacity, lanes, complete=False)
        model.program.cost[:], model.cost_unit = -1, 1
        haulage = model.haulage(solve_program(model.program, "highs"))
        pairs = zip(markets, haulage.shipments, strict=True)
        if all(shipment.quantity.sum() >= market.due - market.noise for market, shipment in pairs):
            return haulage
        if not add_lanes(markets, flat_costs(markets, -1), haulage, lanes, cheapest_first=True):
            return haulage


def flat_costs(markets: Sequence[Market], cost: float) -> list[Floats]:
    return [np.where(np.isfinite(market.usable_cost), cost, np.inf) for market in markets]


def add_lanes(
    markets: Sequence[Market],
    costs: Sequence[Floats],
    haulage: Haulage,
    lanes: list[Flags],
    *,
    cheapest_first: bool = False,
) -> bool:
    """Whether any lane had a negative reduced cost. Under flat costs, the cheapest go first."""
    added = False
    for market, cost, prices, known in zip(markets, costs, haulage.prices, lanes, strict=True):
        reduced = reduced_costs(market, cost, prices)
        if haulage.tolls is not None:
            reduced += haulage.tolls
        saves = (reduced < -_WORTH_ADDING * (1 if cheapest_first else cost)) & ~known
        if saves.any():
            # Near misses come along, or each would cost another round.
            rank = np.where(saves, market.cost, np.inf) if cheapest_first else reduced
            known |= best_lanes(np.where(known, np.inf, rank), _CHOICES)
            added = True
    return added
