"""HiGHS, in this process."""

import highspy
import numpy as np

from ..errors import SolverError
from ..text import _
from .program import Program, Solution, Status

_Outcome = highspy.HighsModelStatus


def load_highs(program: Program) -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    count = len(program.cost)
    everything = np.arange(count, dtype=np.int32)
    highs.addVars(count, program.lower, program.upper)
    highs.changeColsCost(count, everything, program.cost)
    if program.integer.any():
        highs.changeColsIntegrality(count, everything, program.integer.astype(np.uint8))
    starts, variables, weights = program.matrix()
    highs.addRows(
        len(program.row_lower),
        program.row_lower,
        program.row_upper,
        len(weights),
        starts[:-1].astype(np.int32),
        variables.astype(np.int32),
        weights,
    )
    return highs


def solve_with_highs(program: Program) -> Solution:
    highs = load_highs(program)
    highs.run()
    outcome = highs.getModelStatus()
    if outcome in (_Outcome.kInfeasible, _Outcome.kUnboundedOrInfeasible):
        return Solution(Status.INFEASIBLE, "highs")
    if outcome != _Outcome.kOptimal:
        cause = highs.modelStatusToString(outcome)
        raise SolverError(_("HiGHS stopped without a plan: {cause}").format(cause=cause))
    found = highs.getSolution()
    return Solution(Status.OPTIMAL, "highs", np.array(found.col_value), np.array(found.row_dual))
