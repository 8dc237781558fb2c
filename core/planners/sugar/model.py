"""The sugar model: the flow model, with the beet that the quotas call for as its demand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...case import Case, Settings
from ...case.units import tonnes_in
from ...errors import InputError, Problem
from ...flow import Plan, cheapest_plan
from ...network import Network, Places, Pools, build_network, with_quantities
from ...network.places import assortments_of, places_of
from ...text import _, amount, listing, number, percent
from ...watch import Watch
from .check import expected_beet

NATIONAL_POOL = "national"


@dataclass(frozen=True, eq=False, kw_only=True)
class SugarPlan(Plan):
    """`quotas` is the sugar quota of each open factory, after what-ifs and closures.

    `harvest` is by source: under an even cut, the network has only the part that ships.
    """

    quotas: pd.Series
    harvest: pd.Series

    @cached_property
    def hectares(self) -> pd.Series:
        """Of each surplus: by its source's own yield where it has one, and at most its area."""
        left, settings = self.surplus.set_index("name")["quantity"], self.settings
        usual = (tonnes_in(settings.unit) or 1) / settings.beet_yield
        if not self.case.has("sources", "area") and not self.case.has("sources", "beet_yield"):
            return left * usual
        rows = self.network.sources.rows
        sown = (
            (rows["supply"] / rows["beet_yield"])
            .fillna(rows["area"])
            .fillna(rows["supply"] * usual)
        )
        parts = {"supply": rows["supply"], "sown": sown, "most": rows["area"].fillna(np.inf)}
        own = pd.DataFrame(parts).groupby(rows["name"]).sum().reindex(left.index)
        return (left * own["sown"] / own["supply"]).clip(upper=own["most"].fillna(np.inf))

    @property
    def area_not_to_sow(self) -> float:
        """In hectares."""
        return float(self.hectares.sum())

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"area_not_to_sow": self.area_not_to_sow}


def sugar_plan(case: Case, settings: Settings, watch: Watch) -> SugarPlan:
    in_force = settings.changed(mode=mode_of(case, settings))
    _require_inputs(case, in_force)
    network = harvest_network(case, in_force)
    harvest = pd.Series(network.supply.most[0], network.sources.names)
    quotas, lapsed = quotas_of(case, settings, harvest.sum())
    if in_force.mode == "harvest":
        network = _taking_the_harvest(network)
    else:
        warnings = (*network.warnings, *lapsed, *_assumptions(case, settings))
        network = replace(under_quota(network, quotas.to_numpy()), warnings=warnings)
    plan = cheapest_plan(network, expected_beet(case, settings), watch)
    if (cut := harvest - network.supply.most[0]).any() and in_force.mode == "quota":
        left = {"name": cut.index, "assortment": network.assortments[0], "quantity": cut.to_numpy()}
        plan = replace(
            plan, surplus=pd.DataFrame(left)[cut.to_numpy() > 0], shortage=plan.shortage[:0]
        )
    return SugarPlan(**vars(plan), quotas=quotas, harvest=harvest)


def has_no_quotas(case: Case) -> bool:
    """Then a factory's limit is its demand, else what it can slice."""
    return not case.has("plants", "quota")


def has_no_limits(case: Case) -> bool:
    """Then the harvest is shared by daily capacity, as in campaigns of equal length."""
    stated = any(case.has("plants", column) for column in ("quota", "demand", "end", "max_days"))
    return case.has("plants", "daily_capacity") and not stated


def _or_capacity(case: Case, column: str, scale: float = 1) -> Places:
    """The factories, with `scale` times a factory's limit where it has no figure of its own."""
    factories = places_of(case, "plants")
    if not (has_no_quotas(case) or case.has("plants", "daily_capacity")):
        return factories
    rows = factories.rows
    days = ((rows["end"] - rows["start"]).dt.days + 1).fillna(rows["max_days"])
    limit = rows["demand"].fillna(rows["daily_capacity"] * (1 if has_no_limits(case) else days))
    limit *= scale
    unstated = rows["quota"].isna() & (rows["demand"].isna() | has_no_quotas(case))
    return replace(factories, rows=rows.assign(**{column: rows[column].mask(unstated, limit)}))


def harvest_network(case: Case, settings: Settings) -> Network:
    network = build_network(case, settings)
    harvest = network.supply.most * (settings.harvest_pct / 100)
    return with_quantities(network, harvest, network.demand.most)


def mode_of(case: Case, settings: Settings) -> str:
    if settings.mode:
        return settings.mode
    return "quota" if case.has("plants", "quota") or not case.has("plants", "demand") else "harvest"


def _require_inputs(case: Case, settings: Settings) -> None:
    needed = "quota" if settings.mode == "quota" else "demand"
    filled = replace(case, tables={**case.tables, "plants": _or_capacity(case, needed).rows})
    problems = case.lacking("sources") + filled.lacking("plants", needed)
    if case.has("plants", "daily_capacity") and not filled.has("plants", needed):
        cause = _(
            "Say how much each factory takes: a sugar quota, a demand for beet, the most days of "
            "its campaign, or its start and end."
        )
        problems = [*case.lacking("sources"), Problem(cause)]
    if len(kinds := assortments_of(case)) > 1:
        cause = _("the sugar planner hauls beet alone; plan {assortments} in the timber planner")
        problems.append(
            Problem(cause.format(assortments=listing(kinds)), "sources", None, "assortment")
        )
    if problems:
        raise InputError(problems)


def _taking_the_harvest(network: Network) -> Network:
    factories = _or_capacity(network.case, "demand")
    shares = factories.quantities("demand", network.assortments)[
        :, ~factories.names.isin(network.settings.exclude)
    ]
    if not shares.sum():
        cause = _("the harvest is shared in proportion to this column, which adds up to 0")
        raise InputError(Problem(cause, "plants", None, "demand"))
    harvest = network.supply.most
    is_limited = has_no_quotas(network.case) and not has_no_limits(network.case)
    if abs(excess := harvest.sum() / shares.sum() - 1) > 0.001 and is_limited:
        message = _("The whole harvest is shared out, so factories get {share} over their demand.")
        if excess < 0:
            message = _(
                "The harvest is shared in proportion, so each factory gets {share} under its "
                "demand. If the demands are only limits, a cheaper plan may exist."
            )
        warning = message.format(share=percent(abs(excess)))
        network = replace(network, warnings=(*network.warnings, warning))
    return with_quantities(network, harvest, shares / shares.sum() * harvest.sum())


def under_quota(network: Network, quotas: Floats) -> Network:
    network = _with_needs(network, quotas)
    harvest, needs = network.supply.most, network.demand.most
    if network.settings.cut != "even" or harvest.sum() <= needs.sum() * (1 + 1e-12):
        return network
    return with_quantities(network, harvest * (needs.sum() / harvest.sum()), needs, network.pools)


def _with_needs(network: Network, quotas: Floats) -> Network:
    settings, factories = network.settings, network.plants
    beet = quotas / (settings.sugar_yield_pct / 100) * (settings.demand_pct / 100)
    if has_no_limits(network.case):
        return with_quantities(network, network.supply.most, beet[None])
    if has_no_quotas(network.case):
        # The quota stands for all that can be sliced, and its what-if cuts that as a whole.
        share = settings.quota_pct / 100
        can = beet / share if share else beet
        total = min(min(network.supply.most.sum(), can.sum()) * share, can.sum())
        pool = Pools(pd.Index([NATIONAL_POOL]), np.zeros(len(can), np.intp), can[None])
        return with_quantities(network, network.supply.most, np.array([[total]]), pool)
    if settings.quota_pool == "plant":
        return with_quantities(network, network.supply.most, beet[None])
    # A factory without a company is a pool of its own, even if a company bears its name.
    members = [
        (NATIONAL_POOL, True) if settings.quota_pool == "national" else (group or name, bool(group))
        for name, group in zip(factories.names.tolist(), factories.texts("group"), strict=True)
    ]
    distinct = list(dict.fromkeys(members))
    of_plant = np.array([distinct.index(member) for member in members])
    totals = np.bincount(of_plant, beet).astype(float)
    names = pd.Index([name for name, _shared in distinct])
    pools = Pools(names, of_plant, np.maximum(network.demand.most, beet))
    return with_quantities(network, network.supply.most, totals[None], pools)


def quotas_of(case: Case, settings: Settings, harvest: float) -> tuple[pd.Series, tuple[str, ...]]:
    """A closed factory's quota passes to its company's others, in proportion to theirs."""
    factories = _or_capacity(case, "quota", settings.sugar_yield_pct / 100)
    names, companies = factories.names.to_numpy(), np.array(factories.texts("group"))
    quota = factories.quantities("quota", assortments_of(case))[0] * (settings.quota_pct / 100)
    for name, pct in settings.quota_pct_of.items():
        quota[(names == name) | (companies == name)] *= pct / 100
    is_open = ~factories.names.isin(settings.exclude)
    if has_no_limits(case):
        daily = factories.quantities("daily_capacity", assortments_of(case))[0]
        quota *= harvest / (daily[is_open].sum() or 1)
    lapsed = []
    for closed in np.flatnonzero(~is_open) if not has_no_quotas(case) else ():
        heirs = is_open & (companies == companies[closed]) & (companies != "")
        if quota[heirs].sum() > 0:
            quota[heirs] *= 1 + quota[closed] / quota[heirs].sum()
        elif quota[closed] > 0:
            message = _("The quota of {name}, {quota}, lapses: no sister factory can take it over.")
            lapsed.append(
                message.format(name=names[closed], quota=amount(quota[closed], settings.unit))
            )
    return pd.Series(quota[is_open], names[is_open]), tuple(lapsed)


def _assumptions(case: Case, settings: Settings) -> Iterator[str]:
    if has_no_limits(case):
        yield _(
            "The case does not say how much each factory takes, so they share the harvest by "
            "their daily capacities."
        )
    if not settings.is_given("sugar_yield_pct") and not has_no_quotas(case):
        message = _("The case gives no sugar yield, so Poland's {value}% of 2013 is used.")
        yield message.format(value=number(settings.sugar_yield_pct))
    own = case.has("sources", "beet_yield") or case.has("sources", "area")
    if own and case.table("sources")[["beet_yield", "area"]].notna().any(axis=1).all():
        return
    if not settings.is_given("beet_yield"):
        message = _("The case gives no beet yield, so Poland's {value} t/ha of 2013 is used.")
        yield message.format(value=number(settings.beet_yield))
    if tonnes_in(settings.unit) is None:
        message = _("For the area not to sow, {one} of beet is taken to weigh 1 t.")
        yield message.format(one=amount(1, settings.unit))
