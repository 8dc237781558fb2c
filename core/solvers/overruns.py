"""The least total by which lane capacities must be overrun for a plan to exist."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints
from .engines import solve_program
from .formulation import HaulageProgram
from .generation import add_lanes, first_lanes, flat_costs
from .market import Market
from .program import Status, total

# In the program's own units, whose total is about 100,000.
_NONE = 1e-7


def least_overruns(
    markets: Sequence[Market], shared_capacity: Floats | None
) -> list[tuple[int, int, float]]:
    """Source, plant and quantity; empty where no capacities would do."""
    unlimited = [replace(market, capacity=None) for market in markets]
    lanes = first_lanes(unlimited, None)
    while True:
        model = HaulageProgram(unlimited, None, lanes)
        model.program.cost[:], model.cost_unit = 0, 1
        cells, extras = _allow_overruns(model, markets, shared_capacity)
        solution = solve_program(model.program, "highs")
        if solution.status is not Status.OPTIMAL:
            return []
        haulage = model.haulage(solution)
        if not add_lanes(markets, flat_costs(markets, 0), haulage, lanes, cheapest_first=True):
            break
    needed = solution.values[extras] > _NONE
    source, plant = np.divmod(cells[needed], len(markets[0].demand))
    quantity = solution.values[extras[needed]] * model.quantity_unit
    return list(zip(source.tolist(), plant.tolist(), quantity.tolist(), strict=True))


def _allow_overruns(
    model: HaulageProgram, markets: Sequence[Market], shared_capacity: Floats | None
) -> tuple[Ints, Ints]:
    """Each limited lane, as a cell of sources by plants, and the variable for its overrun."""
    cells = [part.source * len(markets[0].demand) + part.plant for part in model.lanes]
    flows = [part.flow for part in model.lanes]
    limits = zip([market.capacity for market in markets], cells, flows, strict=True)
    found = []
    for limit, cell, flow in (*limits, (shared_capacity, np.hstack(cells), np.hstack(flows))):
        if limit is not None:
            on = np.isfinite(limit.ravel()[cell])
            limited, row = np.unique(cell[on], return_inverse=True)
            extra = model.program.variables(np.ones(len(limited)))
            model.program.constrain(
                total(flow[on], by=row),
                total(extra, by=np.arange(len(limited)), weight=-1),
                at_most=limit.ravel()[limited] / model.quantity_unit,
            )
            found.append((limited, extra))
    limited, extra = map(np.hstack, zip(*found, strict=True))
    return limited, extra
