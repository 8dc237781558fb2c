"""PuLP and its bundled CBC.

PuLP writes the model, but CBC is started here: PuLP's own call cannot be cancelled, breaks on
paths with spaces, and reads back only eight digits.
"""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pulp

from ..arrays import Floats, Ints
from ..errors import SolverError
from ..text import _
from .program import Program, Solution, Status


def solve_with_cbc(program: Program) -> Solution:
    problem, row_of = _pulp_problem(program)
    with tempfile.TemporaryDirectory(prefix="haulplan-") as name:
        folder = Path(name)
        problem.writeMPS(str(folder / "model.mps"))
        command = [pulp.PULP_CBC_CMD.pulp_cbc_path, "model.mps"]
        command += ["-solve" if program.integer.any() else "-initialSolve"]
        command += ["-solution", "status.txt", "-saveSolution", "values.bin"]
        try:
            subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
            with (folder / "status.txt").open() as report:
                if not report.readline().startswith("Optimal"):
                    return Solution(Status.INFEASIBLE, "cbc")
            values, duals = _read_values(folder / "values.bin")
        except OSError as error:
            raise SolverError(_("CBC could not be run: {cause}").format(cause=error)) from error
    duals = np.bincount(row_of, duals, len(program.row_lower)).astype(float)
    return Solution(Status.OPTIMAL, "cbc", values, duals)


def _pulp_problem(program: Program) -> tuple[pulp.LpProblem, Ints]:
    """Also gives the program's row for each of PuLP's, which has no two-sided constraints."""
    problem = pulp.LpProblem("plan", pulp.LpMinimize)
    # Named by position, since PuLP merges names that differ only in punctuation.
    x = [
        problem.add_variable(
            f"x{at:07x}",
            lower if lower > -np.inf else None,
            upper if upper < np.inf else None,
            pulp.LpInteger if integer else pulp.LpContinuous,
        )
        for at, (lower, upper, integer) in enumerate(
            zip(program.lower.tolist(), program.upper.tolist(), program.integer, strict=True)
        )
    ]
    problem.setObjective(pulp.LpAffineExpression(zip(x, program.cost.tolist(), strict=True)))
    starts, variables, weights = (part.tolist() for part in program.matrix())
    row_of: list[int] = []
    for row, (lower, upper) in enumerate(zip(program.row_lower, program.row_upper, strict=True)):
        terms = [(x[variables[at]], weights[at]) for at in range(starts[row], starts[row + 1])]
        sides = [(pulp.LpConstraintGE, lower), (pulp.LpConstraintLE, upper)]
        for sense, bound in [(pulp.LpConstraintEQ, lower)] if lower == upper else sides:
            if np.isfinite(bound):
                side = pulp.LpAffineExpression(terms)
                problem.addConstraint(pulp.LpConstraint(side, sense, f"r{len(row_of):07x}", bound))
                row_of.append(row)
    return problem, np.array(row_of, np.intp)


def _read_values(path: Path) -> tuple[Floats, Floats]:
    """Two counts, the objective, then row activities, duals, values and reduced costs."""
    rows, columns = np.fromfile(path, np.intc, 2)
    numbers = np.fromfile(path, float, offset=16)
    return numbers[2 * rows : 2 * rows + columns], numbers[rows : 2 * rows]
