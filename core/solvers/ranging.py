"""How far a quantity can vary among all the equally cheap plans."""

import numpy as np

from ..arrays import Floats
from .formulation import HaulageProgram
from .highs import load_highs
from .market import Market

# Costs are scaled to about 256, so this is a few parts in a billion.
_TIE = 1e-6


def sent_ranges(market: Market) -> tuple[Floats, Floats]:
    """The least and the most that each source ships, over all optimal plans."""
    model = HaulageProgram([market], None)
    program, lanes = model.program, model.lanes[0]
    least, most = np.zeros((2, len(market.supply)))
    if not len(program.cost):
        return least, most
    highs = load_highs(program)
    highs.run()
    optimum = highs.getSolution()
    flow, reduced_cost = np.array(optimum.col_value), np.array(optimum.col_dual)
    activity, duals = np.array(optimum.row_value), np.array(optimum.row_dual)
    # A plan is optimal exactly if it moves nothing that has a price in this optimum.
    priced = np.abs(reduced_cost) > _TIE
    held = np.flatnonzero(priced).astype(np.int32)
    highs.changeColsBounds(len(held), held, flow[held], flow[held])
    for row in np.flatnonzero(np.abs(duals) > _TIE).tolist():
        highs.changeRowBounds(row, activity[row], activity[row])

    least[:] = most[:] = np.bincount(lanes.source, flow, len(least))
    movable = np.bincount(lanes.source, ~priced, len(least)) > 0
    everything = lanes.flow.astype(np.int32)
    for source in np.flatnonzero(movable & (np.abs(duals[: len(least)]) <= _TIE)):
        for sign, extreme in ((1.0, least), (-1.0, most)):
            highs.changeColsCost(len(everything), everything, sign * (lanes.source == source))
            highs.run()
            extreme[source] = sign * highs.getObjectiveValue()
    return least * model.quantity_unit, most * model.quantity_unit
