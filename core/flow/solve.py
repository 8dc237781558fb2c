"""From a network to its cheapest plan, on the engine that suits it, and checked."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Flags, Floats
from ..check import (
    Expected,
    LaneRules,
    Prices,
    Shipped,
    check_plan,
    check_shipped,
    prove_cheapest,
    prove_season,
)
from ..errors import NoPlanError, SolverError, TimeLimitError
from ..network import Hauls, Network
from ..network.prices import cost_unit, stand_ins
from ..solvers.engines import cbc_fault
from ..solvers.program import Search, Solution, Status, proven_gap
from ..solvers.transportation import Duals, Transportation
from ..text import _, amount, listing
from ..watch import Watch
from . import generation
from .formulation import Formulation
from .plan import DEPOT_COLUMNS, Plan
from .shortage import with_least_shortage
from .trade import trade_tables

# A wider gap may end the search, but the plan is then not called optimal.
OPTIMAL_GAP = 1e-4


@dataclass(frozen=True, eq=False)
class Proposal:
    """An engine's answer, not yet checked.

    A direct network's has the `duals` that prove it. A linear season's has `prices`. After a
    search, no plan costs less than `bound`. `trade` are a season's tables.
    """

    engine: str
    hauls: Mapping[str, Hauls]
    duals: Sequence[Duals] = ()
    tolls: Floats | None = None
    is_open: Flags | None = None
    bound: float | None = None
    trade: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    prices: Prices | None = None


def cheapest_plan(network: Network, expected: Expected, watch: Watch) -> Plan:
    """The checked optimum. Raises NoPlanError, with the reasons, where there is none."""
    network, expected = with_least_shortage(network, expected, replace(watch, draft=None))
    if plan := find_plan(network, expected, watch):
        return plan
    raise no_plan(network, watch)


def no_plan(network: Network, watch: Watch) -> NoPlanError:
    if not watch.wants_reasons:
        return NoPlanError(_("No plan exists."))
    from .explain import explain

    return explain(network, watch)


def unsettled() -> SolverError:
    return SolverError(_("The search did not settle. Try another solver, with the setting engine."))


def find_plan(network: Network, expected: Expected, watch: Watch | None = None) -> Plan | None:
    """The checked optimum; None where it is proven that no plan exists."""
    watch = watch or Watch()
    network, expected = with_least_shortage(network, expected, replace(watch, draft=None))
    # Only a depot planner's plan is whole as it comes from here.
    if show := watch.draft if network.depots is not None else None:
        watch = replace(watch, draft=lambda own: show(checked_plan(network, expected, own)))
    else:
        watch = replace(watch, draft=None)

    def planned(engine: str) -> Plan | None:
        proposal = propose(network, engine, watch)
        return checked_plan(network, expected, proposal) if proposal else None

    try:
        plan = planned(network.settings.engine)
    except SolverError:
        # Beside huge prices, a general solver's tolerances can hide a cheaper plan.
        if not any(problem.has_unlike_costs for problem in _apart(network)):
            raise
        plan = planned("network")
    if plan and (warning := _other_engine(plan)):
        return replace(plan, warnings=(*plan.warnings, warning))
    return plan


def propose(network: Network, engine: str, watch: Watch | None = None) -> Proposal | None:
    """By the network simplex where nothing couples the assortments, else by CBC or HiGHS."""
    if not network.is_linear:
        return _search(network, engine, watch or Watch())
    if (problems := _apart(network)) and _suits_simplex(problems, engine):
        return _by_simplex(problems)
    model, solution = generation.run(network, engine, Search(watch=watch or Watch()))
    if solution.status is not Status.OPTIMAL:
        return None
    hauls = model.hauls(solution)
    if network.is_direct:
        return Proposal(solution.engine, hauls, *model.duals(solution))
    trade = trade_tables(model, solution, hauls)
    return Proposal(solution.engine, hauls, trade=trade, prices=model.prices(solution))


def _apart(network: Network) -> list[Transportation]:
    """Each assortment as a transportation problem; none unless that is all there is to solve."""
    if not network.is_direct or network.direct.shared_capacity is not None:
        return []
    problems = []
    for kind in range(len(network.assortments)):
        problem, *others = generation.problems_of(network, kind)
        fixed = network.supply if problem.is_short else network.demand
        if others or (fixed.least[kind] != fixed.most[kind]).any():
            return []
        problems.append(problem)
    return problems


def _suits_simplex(problems: Sequence[Transportation], engine: str) -> bool:
    if engine == "network" or any(problem.has_unlike_quantities for problem in problems):
        return True
    return engine == "auto" and (
        sum(problem.cost.size for problem in problems) > generation.FEW_LANES
        or any(problem.has_unlike_costs for problem in problems)
    )


def _by_simplex(problems: Sequence[Transportation]) -> Proposal | None:
    from ..solvers.simplex import remembered_optimum

    parts, duals = [], []
    for kind, problem in enumerate(problems):
        if not (optimum := remembered_optimum(problem)).is_complete:
            return None
        own = optimum.shipment
        parts.append((np.full(len(own.source), kind), own.source, own.plant, own.quantity))
        duals.append(optimum.duals)
    hauls = Hauls(*map(np.concatenate, zip(*parts, strict=True)))
    return Proposal("network", {"direct": hauls}, duals)


def _search(network: Network, engine: str, watch: Watch) -> Proposal | None:
    """Whole-number choices, to the accepted gap or the time limit. Drafts are proposals."""
    from ..solvers.integer import search_program
    from .depot_search import search_depots, suits_depot_search

    def found(values: Floats, bound: float) -> None:
        if watch.draft:
            watch.draft(_chosen(model, Solution(Status.FEASIBLE, "highs", values, bound=bound)))

    search = Search(network.settings.time_limit, network.settings.gap, watch, found=found)
    model = Formulation(network)
    if suits_depot_search(model):
        solution = search_depots(model, engine, search)
    else:
        solution = search_program(model.program, engine, search)
    if solution.status is Status.INFEASIBLE:
        return None
    if solution.status is Status.STOPPED:
        message = _(
            "No plan was found within the time limit of {time}, although one may exist. "
            "Allow more time (time_limit)."
        )
        raise TimeLimitError(message.format(time=amount(search.seconds, "s")))
    return _chosen(model, solution)


def _chosen(model: Formulation, solution: Solution) -> Proposal:
    network = model.network
    hauls, is_open = model.hauls(solution), solution.values[model.open] > 0.5
    if network.depots is not None:
        # A depot that costs nothing can come out as open although nothing asks for it.
        idle = is_open & ~network.depots.held("open") & (network.throughput(hauls) == 0)
        is_open[np.flatnonzero(idle)[: is_open.sum() - (network.settings.min_depots or 0)]] = False
    trade, bound = trade_tables(model, solution, hauls), solution.bound * model.cost_unit
    return Proposal(solution.engine, hauls, is_open=is_open, bound=bound, trade=trade)


def checked_plan(network: Network, expected: Expected, proposal: Proposal) -> Plan:
    """The only way to a plan with haulage. With duals, it is also proved to be the cheapest."""
    flows, tables = network.flows(proposal.hauls), dict[str, Any](proposal.trade)
    if not tables:
        left, lacking = network.remainders(proposal.hauls)
        tables["surplus"] = _listed(network, network.sources.names, left)
        tables["shortage"] = _listed(network, network.needs, lacking)
    plan = Plan(
        network=network,
        given=expected.settings,
        engine=proposal.engine,
        warnings=(*network.warnings, *_stand_ins(network, flows)),
        hauls=proposal.hauls,
        tolls=proposal.tolls,
        flows=flows,
        **tables,
    )
    if proposal.bound is not None:
        plan = _with_depots(plan, proposal)
    roads = {name: leg.road_km for name, leg in network.legs.items()}
    shipped = check_plan(expected, flows, plan.depots, roads, proposal.trade)
    if proposal.prices:
        prove_season(expected, shipped, plan.total_cost, proposal.prices)
    if proposal.duals:
        prove_cheapest(expected, shipped["direct"], proposal.duals, proposal.tolls)
    return plan


def proved_hauls(network: Network, expected: Expected, rules: LaneRules) -> Hauls | None:
    """For long sweeps of a direct network: checked and proved like any plan, but with no tables."""
    engine = network.settings.engine
    if (proposal := propose(network, "network" if engine == "auto" else engine)) is None:
        return None
    hauls, leg = proposal.hauls["direct"], network.direct
    shipped = Shipped(
        rules,
        *hauls.lanes,
        hauls.quantity,
        leg.km[hauls.lanes],
        hauls.quantity * leg.price[hauls.lanes],
    )
    check_shipped(expected, {"direct": shipped})
    prove_cheapest(expected, shipped, proposal.duals, proposal.tolls)
    return hauls


def _listed(network: Network, names: pd.Index, quantities: Floats) -> pd.DataFrame:
    kind, place = np.nonzero(quantities)
    columns = {"name": names.take(place), "assortment": network.assortments.take(kind)}
    return pd.DataFrame({**columns, "quantity": quantities[kind, place]}, copy=False)


def _with_depots(plan: Plan, proposal: Proposal) -> Plan:
    """Their bills, and the gap that the search left."""
    if (depots := plan.network.depots) is not None:
        throughput = plan.network.throughput(proposal.hauls)
        fixed, handling, size = depots.bills(throughput)
        columns = (depots.places.names, throughput, fixed + handling, fixed, handling, size)
        table = pd.DataFrame(dict(zip(DEPOT_COLUMNS, columns, strict=True)))
        plan = replace(
            plan, depots=table[np.asarray(proposal.is_open, bool)].reset_index(drop=True)
        )
    gap = proven_gap(plan.total_cost, proposal.bound or 0.0)
    # Solvers print their bounds to a few digits.
    gap = gap if gap > 1e-8 else 0.0
    is_optimal = gap <= min(plan.settings.gap, OPTIMAL_GAP) * 1.001
    return replace(plan, gap=gap, status="optimal" if is_optimal else "feasible")


def _other_engine(plan: Plan) -> str:
    asked = plan.settings.engine
    if plan.engine == "highs" != asked and (fault := cbc_fault()):
        return _("CBC cannot run on this computer ({cause}), so HiGHS was used.").format(
            cause=fault
        )
    if asked == "auto" or (asked == "network") == (plan.engine == "network"):
        return ""
    if asked != "network":
        return _(
            "The numbers differ too much in size for that solver: the network simplex was used."
        )
    if plan.network.depots is not None:
        return _("The network simplex cannot choose depots, so CBC was used.")
    if plan.network.season is not None:
        message = _(
            "The network simplex cannot keep shared limits or whole numbers, so {engine} was used."
        )
        return message.format(engine="HiGHS" if plan.engine == "highs" else "CBC")
    return _("The network simplex cannot share a lane among assortments, so CBC was used.")


def _stand_ins(network: Network, flows: pd.DataFrame) -> Iterator[str]:
    settings = network.settings
    if len(typed := stand_ins(network.case, settings, flows)):
        used, by_cost = flows.loc[typed.index], settings.pricing == "lanes"
        message = _(
            "The plan uses {lanes}, listed at {value}. If that number is meant to bar a lane, "
            "leave the lane out instead: it is counted here as real."
        )
        unit = f"{cost_unit(settings)}/{settings.unit}" if by_cost else "km"
        lanes = listing(dict.fromkeys(used["from"] + " → " + used["to"]))
        yield message.format(lanes=lanes, value=amount(typed.max(), unit))


def sent_ranges(network: Network) -> tuple[Floats, Floats]:
    """The least and the most that each source ships, over all of a direct network's optima."""
    from ..solvers.highs import extremes

    model, shape = Formulation(network), network.supply.most.shape
    if not len(model.program.cost):
        return np.zeros(shape), np.zeros(shape)
    # Costs are scaled to about 256, so a tie is a few parts in a billion.
    source = model.lanes["direct"].leaving().rows
    least, most = extremes(model.program, source, model.limits["supply"].rows, tie=1e-6)
    return least.reshape(shape) * model.unit, most.reshape(shape) * model.unit
