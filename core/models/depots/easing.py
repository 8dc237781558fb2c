"""Trial solves with one limit eased, which ask only whether a plan exists."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...solvers.engines import solve_program
from ...solvers.program import Search, Solution, Status, Watch
from .formulation import DepotProgram
from .network import DepotNetwork
from .plan import Layout

_LEAST_SECONDS = 20.0
_SHARE_OF_ONE_TRIAL = 1 / 12


class Easing:
    """A trial that runs out of time counts as failed, so whatever is advised is known to work."""

    def __init__(self, watch: Watch, seconds: float) -> None:
        # The trials' own progress would mean nothing to the user.
        silent = Watch(watch.cancelled)
        self._whole = Search(max(seconds, _LEAST_SECONDS), watch=silent)

    def has_plan(self, network: DepotNetwork) -> bool:
        return self._solved(_free_of_cost(network)) is not None

    def excess(self, network: DepotNetwork, limit: str, direction: int) -> Floats | None:
        """How far each of the limit's constraints must give way, for the least in all."""
        if limit == "most":
            model = _free_of_cost(_with_boundless_depots(network))
            rows = model.program.constrain(
                model.throughput, at_most=network.sites.most / model.unit
            )
        else:
            model = _free_of_cost(network)
            rows = model.rows.get(limit, np.empty(0, np.intp))
        excess = model.program.loosen(rows, direction)
        if not len(rows) or (solution := self._solved(model)) is None:
            return None
        counted = limit in ("open", "closed", "min_depots", "max_depots")
        return solution.values[excess] * (1 if counted else model.unit)

    def most_delivered(self, network: DepotNetwork) -> Layout | None:
        """None unless it is proven to be the most."""
        model = _free_of_cost(network)
        model.program.loosen(np.append(model.rows["supply"], model.rows["demand"]), -1)
        solution = self._solved(model)
        return model.layout(solution) if solution and solution.status is Status.OPTIMAL else None

    def _solved(self, model: DepotProgram) -> Solution | None:
        whole = self._whole
        seconds = min(whole.seconds_left, whole.seconds * _SHARE_OF_ONE_TRIAL)
        if seconds <= 0:
            return None
        solution = solve_program(model.program, "highs", Search(seconds, 1e-6, whole.watch))
        return solution if solution.status in (Status.OPTIMAL, Status.FEASIBLE) else None


def _free_of_cost(network: DepotNetwork) -> DepotProgram:
    model = DepotProgram(network)
    model.program.cost[:] = 0
    return model


def _with_boundless_depots(network: DepotNetwork) -> DepotNetwork:
    steps = network.sites.steps
    steps = replace(steps, end=np.where(steps.is_last, np.inf, steps.end))
    return replace(network, sites=replace(network.sites, steps=steps))
