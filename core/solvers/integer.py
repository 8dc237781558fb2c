"""The search for the best solution of an integer program."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints
from .engines import solve_program
from .highs import load_highs, run_highs
from .program import Program, Search, Solution, Status

_WHOLE = 1e-7


def search_program(program: Program, engine: str, search: Search) -> Solution:
    """Rounds the relaxation for a first solution, lets the engine search, and cleans the best."""
    if not program.integer.any():
        solution = solve_program(program, engine, search)
        if solution.status is not Status.OPTIMAL:
            return solution
        return replace(solution, bound=float(program.cost @ solution.values))
    relaxation = _Relaxation(program)
    first = relaxation.dive(search)
    if first.status is Status.INFEASIBLE:
        return first
    found = [first]
    if search.seconds_left > 0:
        start = first.values if first.status is Status.FEASIBLE else None
        found.insert(
            0, solve_program(program, engine, replace(search, start=start, bound=first.bound))
        )
    bound = max(solution.bound for solution in found)
    # Cleaning is quick, and goes on past the time limit so that a solution is not lost.
    cleaned = [
        replace(solution, values=values, bound=bound)
        for solution in found
        if len(solution.values)
        and (values := relaxation.completed(solution.values, Search(watch=search.watch)))
        is not None
    ]
    if not cleaned:
        return replace(found[0], status=Status.STOPPED) if len(found[0].values) else found[0]
    least = min(program.cost @ solution.values for solution in cleaned)
    return next(s for s in cleaned if program.cost @ s.values <= least * (1 + 1e-12))


class _Relaxation:
    """The program without its integrality, kept loaded so that each further solve is quick."""

    def __init__(self, program: Program) -> None:
        self._cost, self._highs = program.cost, load_highs(program)
        self._highs.setOptionValue("solve_relaxation", True)
        self._whole = np.flatnonzero(program.integer)

    def dive(self, search: Search) -> Solution:
        """Rounds one variable after another, each the cheaper way. That can be a dead end."""
        status = run_highs(self._highs, search)
        if status is not Status.OPTIMAL:
            return Solution(status, "highs")
        values = self._values()
        stuck = Solution(Status.STOPPED, "highs", bound=float(self._cost @ values))
        while len(split := self._whole[_fraction(values[self._whole]) > 0]):
            search.report()
            chosen = split[[_fraction(values[split]).argmax()]]
            sides = np.floor(values[chosen]), np.ceil(values[chosen])
            tried = [self._with(chosen, side, search) for side in sides]
            if not (possible := [found for found in tried if found is not None]):
                return stuck
            values = min(possible, key=lambda found: float(self._cost @ found))
            self._fix(chosen, values[chosen].round())
        return replace(stuck, status=Status.FEASIBLE, values=values)

    def completed(self, values: Floats, search: Search) -> Floats | None:
        """The cheapest solution with these values' whole numbers, now exactly whole."""
        return self._with(self._whole, values[self._whole].round(), search)

    def _with(self, variables: Ints, values: Floats, search: Search) -> Floats | None:
        self._fix(variables, values)
        return self._values() if run_highs(self._highs, search) is Status.OPTIMAL else None

    def _fix(self, variables: Ints, values: Floats) -> None:
        self._highs.changeColsBounds(len(variables), variables.astype(np.int32), values, values)

    def _values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)


def _fraction(values: Floats) -> Floats:
    """0 for a number that is whole but for rounding."""
    return np.where(np.abs(values - values.round()) > _WHOLE, values % 1, 0.0)
