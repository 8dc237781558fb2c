"""From a case to its best depot plan."""

import time
from dataclasses import replace

from ...case import Case, Changes
from ...errors import SolverError
from ...solvers.program import Search, Status, Watch
from ...text import _, amount
from .formulation import DepotProgram
from .network import DepotNetwork, build_depot_network
from .plan import DepotPlan, checked_plan


def plan_depots(
    case: Case, settings: Changes | None = None, watch: Watch | None = None
) -> DepotPlan:
    """At the time limit, gives the best plan found, with the status "feasible" and its gap.

    Raises InputError for bad input, NoPlanError where the limits allow no plan, and SolverError
    where the time ran out before any plan was found.
    """
    resolved = case.resolve(settings)
    search = Search(resolved["time_limit"], resolved["gap"], watch or Watch())
    return explained_plan(build_depot_network(case, resolved), search)


def explained_plan(network: DepotNetwork, search: Search) -> DepotPlan:
    if plan := best_plan(network, search):
        return plan
    from .no_plan import explain_no_plan

    raise explain_no_plan(network, search.watch)


def best_plan(network: DepotNetwork, search: Search) -> DepotPlan | None:
    """None where it is proven that no plan exists."""
    from ...solvers.integer import search_program

    model = DepotProgram(network)
    solution = search_program(model.program, network.settings["engine"], search)
    if solution.status is Status.INFEASIBLE:
        return None
    if solution.status is Status.STOPPED:
        message = _(
            "No plan was found within the time limit of {time}, although one may exist. "
            "Allow more time (time_limit)."
        )
        raise SolverError(message.format(time=amount(search.seconds, "s")))
    plan = checked_plan(network, model.layout(solution))
    return replace(plan, seconds=time.monotonic() - search.began)
