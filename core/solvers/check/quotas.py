"""Does a beet plan keep the quotas?"""

from collections import Counter

import pandas as pd

from ...case import Case, Settings
from ...text import _
from .balances import by_place, check_balances, check_limits, kept_rows


def check_sugar(case: Case, settings: Settings, flows: pd.DataFrame) -> None:
    harvest = by_place(kept_rows(case, settings, "sources"), "supply")
    harvest = harvest * settings["supply_pct"] / 100 * settings["harvest_pct"] / 100
    factories = kept_rows(case, settings, "plants")
    processed = by_place(factories, "demand").fillna(0.0)
    if settings["mode"] == "harvest":
        check_balances(flows, harvest, processed * harvest.sum() / processed.sum())
        return
    scale = settings["demand_pct"] / 100
    quotas = _quotas_after_closures(case, settings)
    needs = pd.Series([quotas[name] for name in factories["name"]], processed.index, float)
    needs *= scale * 100 / settings["sugar_yield_pct"]
    if settings["quota_pool"] == "plant":
        check_balances(flows, harvest, needs)
        return
    limits = needs.clip(lower=processed * scale)
    check_limits(flows, "to", limits, _("a factory gets more than it can process"))
    pool = {
        name: "all" if settings["quota_pool"] == "national" else group or f"{name} alone"
        for name, group in zip(factories["name"], factories["group"], strict=True)
    }
    pooled = needs.rename(pool, level=0).groupby(level=[0, 1]).sum()
    check_balances(flows.assign(to=flows["to"].map(pool)), harvest, pooled)


def _quotas_after_closures(case: Case, settings: Settings) -> dict[str, float]:
    plants = case.table("plants")
    company = dict(zip(plants["name"], plants["group"], strict=True))
    quotas = {}
    for name, quota in zip(plants["name"], plants["quota"], strict=True):
        for key in {"quota_pct", f"quota_pct.{name}", f"quota_pct.{company[name]}"}:
            quota *= settings[key] / 100
        quotas[name] = quota
    final = Counter(quotas)
    for closed in set(settings["exclude"]) & set(quotas):
        heirs = [
            name
            for name in quotas
            if company[name]
            and company[name] == company[closed]
            and name not in settings["exclude"]
        ]
        held = sum(quotas[name] for name in heirs)
        final.update({name: quotas[closed] * quotas[name] / held for name in heirs if held})
    return dict(final)
