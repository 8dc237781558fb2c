"""Cost and surplus as the quota varies."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..errors import NoPlanError
from ..models.sugar import SugarPlan, plan_sugar


def quota_that_uses_the_harvest(plan: SugarPlan) -> float | None:
    """The quota_pct at which the harvest runs out; None where no quota needs any beet."""
    if not plan.settings["quota_pct"]:
        plan = plan_sugar(plan.case, plan.settings.changed(quota_pct=100))
    market = plan.network.markets[0]
    needed = market.needs.sum()
    return float(plan.settings["quota_pct"] * market.supply.sum() / needed) if needed else None


def quota_curve(plan: SugarPlan, quota_pcts: Sequence[float]) -> pd.DataFrame:
    """quota_pct, cost, surplus and shortage; NaN where no plan exists."""
    engine = "highs" if plan.settings["engine"] == "auto" else plan.settings["engine"]
    rows = []
    for pct in quota_pcts:
        try:
            step = plan_sugar(plan.case, plan.settings.changed(quota_pct=pct, engine=engine))
            rows.append(
                (
                    pct,
                    step.total_cost,
                    step.surplus["quantity"].sum(),
                    step.shortage["quantity"].sum(),
                )
            )
        except NoPlanError:
            rows.append((pct, np.nan, np.nan, np.nan))
    return pd.DataFrame(rows, columns=["quota_pct", "cost", "surplus", "shortage"])
