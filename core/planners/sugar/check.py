"""What a beet plan must ship under the quotas, worked out apart from the model."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from ...case import Case, Settings
from ...check import Expected
from ...check.names import places_in, totals
from ...memo import remembered


def expected_beet(case: Case, settings: Settings) -> Expected:
    expected = _uncut(case, settings)
    if (
        settings.cut == "even"
        and (share := expected.needs.sum() / (expected.supply.sum() or 1)) < 1
    ):
        return replace(expected, supply=expected.supply * share)
    return expected


def _states_limits(case: Case) -> bool:
    """Where no factory has a limit, one day's slicing gives their shares."""
    return any(case.has("plants", column) for column in ("quota", "demand", "end", "max_days"))


def _can_slice(case: Case) -> dict[str, float]:
    """Of the factories that have neither a quota nor a demand."""
    if not case.has("plants", "daily_capacity"):
        return {}
    can = Counter[str]()
    is_stated = _states_limits(case)
    for name, quota, demand, daily, start, end, most in case.table("plants")[
        ["name", "quota", "demand", "daily_capacity", "start", "end", "max_days"]
    ].to_numpy():
        if np.isnan(quota) and np.isnan(demand):
            is_dated = pd.notna(start) and pd.notna(end)
            days = end.toordinal() - start.toordinal() + 1 if is_dated else most
            can[name] += daily * (days if is_stated else 1)
    return dict(can)


def _uncut(case: Case, settings: Settings) -> Expected:
    harvest = totals(case, settings, "sources", "supply")
    harvest = harvest * (settings.supply_pct / 100 * settings.harvest_pct / 100)
    processed = totals(case, settings, "plants", "demand")
    has_quota, has_demand = case.has("plants", "quota"), case.has("plants", "demand")
    mode = settings.mode or ("harvest" if has_demand and not has_quota else "quota")
    scale = settings.demand_pct / 100
    if mode == "harvest" or not has_quota:
        names, slices = places_in(case, settings, "plants").tolist(), _can_slice(case)
        can = processed + [slices.get(name, 0.0) for name in names]
        if mode == "harvest":
            return Expected(case, settings, harvest, can * (harvest.sum() / can.sum()))
        is_stated = _states_limits(case)
        can = can if is_stated else can * (harvest.sum() / (can.sum() or 1))
        groups = dict(case.table("plants")[["name", "group"]].to_numpy())
        own = settings.quota_pct_of
        can = can * [
            scale * np.prod([own.get(key, 100) / 100 for key in {name, groups[name]}])
            for name in names
        ]
        if not is_stated:
            return Expected(case, settings, harvest, can * (settings.quota_pct / 100))
        taken = min(min(harvest.sum(), can.sum()) * settings.quota_pct / 100, can.sum())
        return Expected(
            case, settings, harvest, can, np.zeros(len(names), np.intp), np.array([[taken]])
        )
    company, quotas = _quotas_after_closures(case, settings)
    needs = np.array([list(quotas.values())]) * (scale * 100 / settings.sugar_yield_pct)
    if settings.quota_pool == "plant":
        return Expected(case, settings, harvest, needs)
    national = settings.quota_pool == "national"
    keys = [national or company[name] or (name, "alone") for name in quotas]
    numbers: dict[object, int] = {}
    pool = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
    pooled = np.bincount(pool, needs[0]).astype(float)[None]
    return Expected(case, settings, harvest, np.maximum(needs, processed * scale), pool, pooled)


def _quotas_after_closures(
    case: Case, settings: Settings
) -> tuple[dict[str, str], dict[str, float]]:
    """Each factory's company, and each open one's quota."""
    rows = remembered(
        case,
        "check quotas",
        lambda: case.table("plants")[["name", "group", "quota"]].to_numpy().tolist(),
    )
    company = {name: group for name, group, _quota in reversed(rows) if group}
    quotas, own_pct = dict[str, float](), settings.quota_pct_of
    slices, pct = _can_slice(case), settings.quota_pct
    for name, _group, quota in rows:
        if math.isnan(quota):
            quota = slices.pop(name, 0.0) * settings.sugar_yield_pct / 100
        for key in own_pct.keys() & (name, company.setdefault(name, "")):
            quota *= own_pct[key] / 100
        quotas[name] = quotas.get(name, 0) + quota * pct / 100
    left_out = set(settings.exclude)
    final = {name: quota for name, quota in quotas.items() if name not in left_out}
    for closed in left_out & quotas.keys():
        heirs = [name for name in final if company[name] and company[name] == company[closed]]
        held = sum(quotas[name] for name in heirs)
        for name in heirs if held else ():
            final[name] += quotas[closed] * quotas[name] / held
    return company, final
