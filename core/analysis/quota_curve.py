"""Cost and surplus as the quota varies."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..models.network import Network
from ..models.sugar import SugarPlan, harvest_network, plan_sugar, quotas_of, under_quota
from ..solvers.check.balances import Ledger, check_ledger
from ..solvers.check.optimality import prove_cheapest
from ..solvers.check.prices import check_lanes
from ..solvers.check.quotas import sugar_ledger
from ..solvers.check.register import Loads
from ..solvers.check.sheet import Sheet
from ..solvers.haulage import cheapest_haulage


def quota_that_uses_the_harvest(plan: SugarPlan) -> float | None:
    """The quota_pct at which the harvest runs out; None where no quota needs any beet."""
    if not plan.settings["quota_pct"]:
        plan = plan_sugar(plan.case, plan.settings.changed(quota_pct=100))
    market = plan.network.markets[0]
    needed = market.needs.sum()
    return float(plan.settings["quota_pct"] * market.supply.sum() / needed) if needed else None


def quota_curve(plan: SugarPlan, quota_pcts: Sequence[float]) -> pd.DataFrame:
    """quota_pct, cost, surplus and shortage; NaN where no plan exists.

    Each point is checked and proved like any plan, but the lanes are priced once and no tables
    are made.
    """
    settings = plan.settings.changed(mode="quota", quota_pct=100)
    network, quotas = harvest_network(plan.case, settings), quotas_of(plan.case, settings)[0]
    sheet, full = Sheet(network.case, settings), quotas.to_numpy()
    rows = []
    for pct in quota_pcts:
        ledger = sugar_ledger(plan.case, settings.changed(quota_pct=pct))
        rows.append((pct, *_point(under_quota(network, full * (pct / 100)), sheet, ledger)))
    return pd.DataFrame(rows, columns=["quota_pct", "cost", "surplus", "shortage"])


def _point(network: Network, sheet: Sheet, ledger: Ledger) -> tuple[float, float, float]:
    engine = network.settings["engine"]
    haulage = cheapest_haulage(network.markets, engine="network" if engine == "auto" else engine)
    if haulage is None:
        return np.nan, np.nan, np.nan
    market, shipment = network.markets[0], haulage.shipments[0]
    lane = (shipment.source, shipment.plant)
    loads = Loads(sheet.register, np.zeros_like(shipment.source), *lane, shipment.quantity)
    costs = shipment.quantity * market.cost[lane]
    check_lanes(sheet, loads, network.lanes.km[0][lane], costs)
    check_ledger(ledger, loads)
    prove_cheapest(sheet, ledger, loads, haulage)
    return costs.sum(), shipment.left(market).sum(), shipment.lacking(market).sum()
