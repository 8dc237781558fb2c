"""The depot model, and questions about its plan: the saving, and other choices of depots."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...analysis.today import Against, against_plan
from ...case import Case, Settings
from ...check import expected_of
from ...errors import InputError, NoPlanError, SolverError, TimeLimitError
from ...files.read.words import has_word, says
from ...flow import Plan, cheapest_plan, find_plan
from ...memo import remembered
from ...network import Network, build_network
from ...text import _, number
from ...watch import Watch
from ..today import against_today

_MOST_COUNTS, _FEW_LANES, _SECONDS_FOR_ONE = 12, 5000, 3.0
_TIME_SHARE_OF_A_COUNT = 1 / 6


def depot_plan(case: Case, settings: Settings, watch: Watch) -> Plan:
    """At the time limit, the best plan found, with the status "feasible" and its gap."""
    if problems := case.lacking("depots") + case.lacking("plants", "demand"):
        raise InputError(problems)
    network = build_network(case, settings, through_depots=True, buying=True)
    expected = expected_of(case, settings, through_depots=True, buying=True)
    plan = cheapest_plan(network, expected, watch)
    return replace(plan, warnings=(*plan.warnings, *_warnings(network), *_closing_costs(plan)))


def _warnings(network: Network) -> Iterator[str]:
    settings, priced = network.settings, set(network.case.table("legs")["leg"])
    by_legs = not settings.pricing and len(network.sources)
    if by_legs and "direct" not in priced and not settings.no_direct_hauls:
        yield _("No price is given for the direct leg, so nothing is shipped directly.")


def _closing_costs(plan: Plan) -> Iterator[str]:
    """A column of the user's own may say what it costs, once, to close a depot."""
    rows = plan.case.table("depots").drop_duplicates("name")
    closed = rows[(rows["today"] == "true") & ~rows["name"].isin(plan.depots["name"])]
    for column in (str(one) for one in rows if has_word(str(one), "closing")):
        costs = pd.to_numeric(closed[column], errors="coerce")
        if says(column, "cost") and costs.sum() > 0:
            message = _("The saving leaves out “{column}”: {sum} for the depots that close.")
            yield message.format(column=column, sum=number(costs.sum()))


def all_direct_cost(plan: Plan) -> float:
    """With the plants' yard limits lifted. NaN where the direct lanes cannot carry it all."""

    def solve() -> float:
        legs, settings = {"direct": plan.network.direct}, plan.settings.changed(engine=None)
        network = replace(plan.network.without_rules(), legs=legs, depots=None, settings=settings)
        expected = expected_of(plan.case, plan.given, through_depots=True, buying=True)
        if (season := network.season) is not None:
            network = replace(network, season=season.without_hubs())
        try:
            direct = find_plan(network, replace(expected, legs=("direct",)))
        except TimeLimitError:
            return math.nan
        if direct and season and _lacking(direct) > _lacking(plan) + 1e-9 * network.due.sum():
            return math.nan if plan.settings.allow_cut_off else direct.total_cost
        return math.nan if direct is None else direct.total_cost

    return remembered(plan.network, "all direct", solve) if plan.case.has("sources") else math.nan


def todays_plan(plan: Plan) -> Plan | None:
    """The best with just the depots that are open today; None where they cannot do it."""

    def solve() -> Plan | None:
        rows = plan.case.table("depots")
        held = dict.fromkeys(rows["name"], "closed") | dict.fromkeys(
            rows["name"][rows["today"] == "true"], "open"
        )
        settings = plan.given.changed(
            **{f"status.{name}": status for name, status in held.items()},
            min_depots=None,
            max_depots=None,
            min_throughput=0.0,
            engine="highs",
        )
        try:
            return depot_plan(plan.case, settings, Watch().silent())
        except (NoPlanError, TimeLimitError):
            return None

    return remembered(plan.network, "today's depots", solve)


def against_todays_depots(plan: Plan) -> Against | None:
    """Where no depot says whether it is open today, against the current plan."""
    if not plan.case.has("depots", "today"):
        return against_today(plan)
    if (today := todays_plan(plan)) is None:
        return None
    return remembered(plan, "today's depots", lambda: against_plan(plan, today))


def _lacking(plan: Plan) -> float:
    return float(plan.shortage["quantity"].sum())


@dataclass(frozen=True)
class DepotChanges:
    closed: list[str]
    opened: list[str]


def depot_changes(before: Plan, after: Plan) -> DepotChanges:
    """The depots that close and open from one plan to the other, the largest first."""
    was, now = (
        plan.depots.sort_values("throughput", ascending=False, kind="stable")["name"]
        for plan in (before, after)
    )
    return DepotChanges(list(was[~was.isin(now)]), list(now[~now.isin(was)]))


def forced_plan(plan: Plan, name: str, watch: Watch | None = None) -> Plan:
    """The best plan with this depot closed if it is open in `plan`, and open if it is not."""
    return depot_plan(plan.case, _reversed(plan, name), watch or Watch())


def _reversed(plan: Plan, name: str) -> Settings:
    status = "closed" if name in set(plan.depots["name"]) else "open"
    return plan.given.changed(**{f"status.{name}": status})


def costs_of_reversing(plan: Plan) -> dict[str, float]:
    """What the best plan with each depot forced the other way costs more.

    NaN where none was proved best, and empty where that would take long.
    """

    def extra(name: str) -> float:
        forced = _reversed(plan, name).changed(time_limit=_SECONDS_FOR_ONE)
        try:
            other = depot_plan(plan.case, forced, Watch().silent())
        except (InputError, NoPlanError, SolverError):
            return math.nan
        return other.total_cost - plan.total_cost if other.status == "optimal" else math.nan

    is_small = (
        len(plan.network.candidates) <= _MOST_COUNTS and plan.network.lane_count <= _FEW_LANES
    )
    names = plan.network.candidates.places.names if is_small else ()
    return remembered(plan, "reversing", lambda: {name: extra(name) for name in names})


def cost_by_count(plan: Plan, watch: Watch | None = None) -> pd.DataFrame:
    """Columns count, cost, gap and names, whatever min_depots and max_depots say.

    Where no plan exists the cost is infinite; where none was found in time, NaN.
    """
    watch, seconds = watch or Watch(), plan.given.time_limit * _TIME_SHARE_OF_A_COUNT
    counts, rows = _counts(len(plan.depots), len(plan.network.candidates)), []
    for done, count in enumerate(counts):
        watch.report(done / len(counts), _("depots open: {n}").format(n=number(count)))
        bounded = plan.given.changed(min_depots=count, max_depots=count, time_limit=seconds)
        try:
            known = count == len(plan.depots)
            found = plan if known else depot_plan(plan.case, bounded, watch.silent())
            rows.append((count, found.total_cost, found.gap, ", ".join(found.depots["name"])))
        except NoPlanError:
            rows.append((count, math.inf, 0.0, ""))
        except SolverError:
            rows.append((count, math.nan, math.nan, ""))
    return pd.DataFrame(rows, columns=["count", "cost", "gap", "names"])


def _counts(present: int, candidates: int) -> list[int]:
    if candidates < _MOST_COUNTS:
        return list(range(candidates + 1))
    near = range(max(present - 2, 0), min(present + 2, candidates) + 1)
    spread = np.linspace(0, min(2 * present + 4, candidates), _MOST_COUNTS - len(near))
    return sorted({*near, *spread.round().astype(int).tolist()})
