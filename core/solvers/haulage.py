"""Solving the transport problem."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from .engines import solve_program
from .formulation import HaulageProgram
from .market import Haulage, Market, Shipment
from .program import Status


def cheapest_haulage(
    markets: Sequence[Market], shared_capacity: Floats | None = None, engine: str = "auto"
) -> Haulage | None:
    """None where no plan exists."""
    model = HaulageProgram(markets, shared_capacity)
    solution = solve_program(model.program, engine)
    if solution.status is not Status.OPTIMAL:
        return None
    tolls = None
    if shared_capacity is not None:
        tolls = np.zeros(shared_capacity.shape)
        tolls[np.isfinite(shared_capacity)] = -solution.duals[model.shared_rows] * model.cost_unit
    return Haulage(solution.engine, model.shipments(solution), tolls)


def most_shipped(
    markets: Sequence[Market], shared_capacity: Floats | None = None
) -> tuple[Shipment, ...]:
    """As much as the lanes can carry, at any cost."""
    model = HaulageProgram(markets, shared_capacity, complete=False)
    model.program.cost[:] = -1
    return model.shipments(solve_program(model.program, "highs"))
