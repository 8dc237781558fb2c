"""Cost and surplus as the quota varies."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...analysis.trucks import truck_flows
from ...check import LaneRules
from ...flow.solve import proved_hauls
from ...network import Hauls
from ...watch import Watch
from .check import expected_beet
from .model import SugarPlan, harvest_network, quotas_of, under_quota


def quota_that_uses_the_harvest(plan: SugarPlan) -> float | None:
    """The quota_pct at which the harvest runs out; None where no quota needs any beet."""
    quotas = quotas_of(plan.case, plan.given.changed(quota_pct=100), plan.harvest.sum())[0]
    settings = plan.given.changed(quota_pct=100, cut=None)
    network = under_quota(harvest_network(plan.case, settings), quotas.to_numpy())
    needed = network.demand.most.sum()
    return float(100 * network.supply.most.sum() / needed) if needed else None


def quota_curve(
    plan: SugarPlan, quota_pcts: Sequence[float], watch: Watch | None = None
) -> pd.DataFrame:
    """The plan's figures by their keys, for each quota_pct; NaN where no plan exists."""
    case, settings = plan.case, plan.given.changed(mode="quota", quota_pct=100)
    harvest = harvest_network(case, settings)
    full = quotas_of(case, settings, plan.harvest.sum())[0].to_numpy()
    rules = LaneRules(case, settings, "direct", roads=harvest.direct.road_km)
    solved, parts, left, lacking = [], [], [], []
    for pct in (watch or Watch()).each(quota_pcts, len(quota_pcts)):
        network = under_quota(
            replace(harvest, settings=harvest.settings.changed(quota_pct=pct)), full * (pct / 100)
        )
        expected = expected_beet(case, settings.changed(quota_pct=pct))
        if (hauls := proved_hauls(network, expected, rules)) is not None:
            spare, short = network.remainders({"direct": hauls})
            solved.append(pct)
            parts.append((*hauls.lanes, hauls.quantity))
            left.append((spare + harvest.supply.most - network.supply.most)[0])
            lacking.append(short.sum())
    if not solved:
        return pd.DataFrame(np.nan, list(quota_pcts), ["total_cost", "surplus", "shortage"])
    # Tables cost more than solving does, so all the points share one of each.
    flows = harvest.flows({"direct": Hauls(*map(np.concatenate, zip(*parts, strict=True)))})
    names = harvest.sources.names.take(np.tile(np.arange(len(harvest.sources)), len(solved)))
    surplus = pd.DataFrame({"name": names, "quantity": np.ravel(left)})
    together = replace(plan, flows=flows, surplus=surplus)
    point = np.repeat(np.arange(len(solved)), [len(own[0]) for own in parts])
    cost, hauled, work, loads = (
        np.bincount(point, cells.to_numpy(float), len(solved))
        for cells in (
            flows["cost"],
            flows["quantity"],
            flows["quantity"] * flows["km"],
            truck_flows(together).lanes["loads"],
        )
    )
    figures = {
        "total_cost": cost,
        "surplus": np.sum(left, axis=1),
        "shortage": lacking,
        "area_not_to_sow": np.nansum(together.hectares.to_numpy().reshape(len(solved), -1), axis=1),
        "work": work,
        "mean_haul": work / np.where(hauled > 0, hauled, np.nan),
        "truckloads": loads,
    }
    return pd.DataFrame(figures, solved).reindex(list(quota_pcts))
