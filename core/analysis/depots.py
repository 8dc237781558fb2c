"""Questions about a depot plan: the saving, other choices of depots, and what changed."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from ..errors import SolverError
from ..models.depots import DepotPlan
from ..models.depots.network import DepotNetwork
from ..models.depots.solve import best_plan, explained_plan
from ..solvers.haulage import cheapest_haulage
from ..solvers.market import Market
from ..solvers.program import Search, Watch
from ..text import _, number

_MOST_COUNTS = 12
_TIME_SHARE_OF_A_COUNT = 1 / 6


@dataclass(frozen=True)
class DepotChanges:
    closed: list[str]
    opened: list[str]


def depot_changes(before: DepotPlan, after: DepotPlan) -> DepotChanges:
    """The largest depots first."""
    was, now = (
        plan.depots.sort_values("throughput", ascending=False, kind="stable")["name"]
        for plan in (before, after)
    )
    return DepotChanges(list(was[~was.isin(now)]), list(now[~now.isin(was)]))


@lru_cache(maxsize=8)
def all_direct_cost(network: DepotNetwork) -> float:
    """With the plants' yard limits lifted. NaN where the direct lanes cannot carry it all."""
    if not network.has_sources:
        return math.nan
    leg = network.legs["direct"]
    lanes, costs = leg.lanes, np.where(leg.allowed, leg.price, np.inf)
    capacities = [None] * len(costs) if lanes.capacity is None else lanes.capacity
    markets = list(map(Market, network.supply, network.demand, costs, capacities))
    if (haulage := cheapest_haulage(markets, lanes.shared_capacity)) is None:
        return math.nan
    pairs = zip(haulage.shipments, costs, strict=True)
    return float(sum(part.quantity @ cost[part.source, part.plant] for part, cost in pairs))


def forced_plan(plan: DepotPlan, name: str, watch: Watch | None = None) -> DepotPlan:
    """The best plan with this depot closed if it is open in `plan`, and open if it is not."""
    network, settings = plan.network, plan.settings
    status = "closed" if name in set(plan.depots["name"]) else "open"
    held = network.sites.status.mask(network.sites.status.index == name, status)
    network = replace(
        network,
        settings=settings.changed(**{f"status.{name}": status}),
        sites=replace(network.sites, status=held),
    )
    return explained_plan(
        network, Search(settings["time_limit"], settings["gap"], watch or Watch())
    )


def cost_by_count(plan: DepotPlan, watch: Watch | None = None) -> pd.DataFrame:
    """Columns count, cost and gap, whatever min_depots and max_depots say.

    Where no plan exists the cost is infinite; where none was found in time, NaN.
    """
    watch, settings = watch or Watch(), plan.settings
    counts, rows = _counts(len(plan.depots), len(plan.network.sites)), []
    for done, count in enumerate(counts):
        watch.report(done / len(counts), _("depots open: {n}").format(n=number(count)))
        bounded = settings.changed(min_depots=count, max_depots=count)
        seconds = settings["time_limit"] * _TIME_SHARE_OF_A_COUNT
        search = Search(seconds, settings["gap"], Watch(watch.cancelled))
        try:
            known = count == len(plan.depots)
            found = plan if known else best_plan(replace(plan.network, settings=bounded), search)
        except SolverError:
            rows.append((count, math.nan, math.nan))
        else:
            rows.append((count, found.total_cost, found.gap) if found else (count, math.inf, 0.0))
    return pd.DataFrame(rows, columns=["count", "cost", "gap"])


def _counts(present: int, candidates: int) -> list[int]:
    if candidates < _MOST_COUNTS:
        return list(range(candidates + 1))
    near = range(max(present - 2, 0), min(present + 2, candidates) + 1)
    spread = np.linspace(0, min(2 * present + 4, candidates), _MOST_COUNTS - len(near))
    return sorted({*near, *spread.round().astype(int).tolist()})
