"""The depot planner against the paper's formulation, and on a case of national size.

python -m tests.benchmarks.depots
"""

import sys
import time

import numpy as np

from core.files import load_example
from core.models.depots import plan_depots
from core.models.depots.network import build_depot_network
from core.solvers.engines import solve_program
from core.solvers.program import Program, Search, proven_gap, total
from tests.depot_cases import national_case

GAP, PATIENCE_SECONDS = 1e-4, 120


def printed_formulation(network):
    """An outflow variable for every step and plant, and opening tied only to each step's total.

    It has our rule that a step opens only when the one below is full, so that the optima agree.
    """
    program, steps, legs = Program(), network.sites.steps, network.legs
    supply, demand, width = network.supply[0], network.demand[0], steps.end - steps.start
    sender, depot = np.nonzero(legs["inbound"].allowed[0])
    inbound = program.variables(legs["inbound"].price[0, sender, depot])
    source, mine = np.nonzero(legs["direct"].allowed[0])
    direct = program.variables(legs["direct"].price[0, source, mine])
    step, plant = np.nonzero(legs["outbound"].allowed[0, steps.depot])
    price = legs["outbound"].price[0, steps.depot[step], plant] + steps.unit_cost[step]
    outbound = program.variables(price)
    built = program.variables(steps.fixed_cost, upper=1, integer=True)
    each, nothing = np.arange(len(built)), np.zeros(len(built))
    program.equate(total(inbound, sender), total(direct, source), to=supply)
    program.constrain(total(outbound, plant), total(direct, mine), at_most=demand)
    program.constrain(total(direct, mine), at_most=network.direct_limit[0])
    program.equate(
        total(inbound, depot), total(outbound, steps.depot[step], -1), to=nothing[steps.is_first]
    )
    program.constrain(total(outbound, step), total(built, each, -width), at_most=nothing)
    least = network.sites.least[steps.depot] * steps.is_first
    program.constrain(total(outbound, step), total(built, each, -least), at_least=nothing)
    upper = each[~steps.is_first]
    full = total(built[upper], upper - 1, -width[upper - 1])
    program.constrain(total(outbound, step), full, at_least=nothing)
    return program


def report(name, seconds, cost, gap):
    print(f"{name:<44}{seconds:7.1f} s {cost:15,.0f} PLN, proven to {gap:.4%}", flush=True)


def against_the_paper():
    case = load_example("pitwood-depots")
    plan = plan_depots(case, {"engine": "cbc", "gap": GAP, "time_limit": PATIENCE_SECONDS})
    report("pitwood-depots, ours", plan.seconds, plan.total_cost, plan.gap)
    began = time.monotonic()
    program = printed_formulation(build_depot_network(case, case.settings))
    solution = solve_program(program, "cbc", Search(PATIENCE_SECONDS, GAP))
    seconds = time.monotonic() - began
    cost = program.cost @ solution.values if len(solution.values) else np.inf
    report(f"as printed ({solution.status})", seconds, cost, proven_gap(cost, solution.bound))
    print(f"ours takes {plan.seconds / seconds:.3f} of the time; the target is 0.1 at most")
    return plan.status == "optimal" and plan.seconds <= seconds / 10


def national_size():
    plan = plan_depots(national_case())
    report("429 districts, 100 candidates, 65 plants", plan.seconds, plan.total_cost, plan.gap)
    print("the target is 1% within the default minute")
    return plan.gap <= 0.01 and plan.seconds <= plan.settings["time_limit"]


if __name__ == "__main__":
    sys.exit(0 if all([against_the_paper(), national_size()]) else 1)
