"""The tariff against the fixed rate."""

import math
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..models.pricing import fixed_rate, tariff_zones
from ..models.transport import TransportPlan, flow_table, plan_transport
from .differences import lane_changes


class Stretch(NamedTuple):
    """Hauls over `above_km` and up to `up_to_km`; `sign` is that of tariff minus fixed rate."""

    above_km: float
    up_to_km: float
    sign: int


@dataclass(frozen=True)
class PriceComparison:
    """The best plan under each way of paying, and the plan with the least haulage work."""

    tariff: TransportPlan
    fixed: TransportPlan
    shortest: TransportPlan

    @property
    def tariff_plan_at_fixed_rates(self) -> float:
        return _repriced(self.tariff, self.fixed)

    @property
    def fixed_plan_at_tariff(self) -> float:
        """NaN where that plan has a haul beyond the tariff's last zone."""
        return _repriced(self.fixed, self.tariff)

    @property
    def break_even_rate(self) -> float:
        """The one fixed rate, for all assortments, whose best plan costs what the tariff's does."""
        work = work_of(self.shortest.flows)
        return self.tariff.total_cost / work if work else math.nan

    def by(self, column: str) -> pd.DataFrame:
        """Both bills for each value of a column of the flows."""
        plans = {"tariff": self.tariff, "fixed": self.fixed}
        bills = {
            name: plan.flows.groupby(column, sort=False)["cost"].sum()
            for name, plan in plans.items()
        }
        return pd.DataFrame(bills).fillna(0.0)

    def break_even_rates(self) -> pd.Series:
        """For each assortment, the fixed rate at which its two bills are equal."""
        flows = self.fixed.flows
        work = (flows["quantity"] * flows["km"]).groupby(flows["assortment"]).sum()
        return self.by("assortment")["tariff"] / work.where(work > 0)

    def changed_lanes(self) -> pd.DataFrame:
        """`before` is under the tariff, and `after` under the fixed rate."""
        return lane_changes(self.tariff, self.fixed)

    def stretches(self, assortment: str) -> list[Stretch]:
        """Where, by distance, the tariff is dearer than the fixed rate, equal or cheaper."""
        case, settings = self.tariff.case, self.tariff.settings
        zones, rate = (
            tariff_zones(case, settings, assortment),
            fixed_rate(case, settings, assortment) or 0.0,
        )
        signs = np.where(
            np.isclose(zones.rate, rate, rtol=1e-9, atol=0), 0, np.sign(zones.rate - rate)
        )
        stretches, above = [], 0.0
        for sign, run in groupby(zip(signs, zones.up_to_km, strict=True), key=lambda zone: zone[0]):
            stretches.append(Stretch(above, float(list(run)[-1][1]), int(sign)))
            above = stretches[-1].up_to_km
        return stretches


def compare_prices(plan: TransportPlan) -> PriceComparison:
    tariff, fixed, shortest = (
        plan
        if pricing == plan.settings["pricing"]
        else plan_transport(plan.case, plan.settings.changed(pricing=pricing))
        for pricing in ("tariff", "fixed", "km")
    )
    return PriceComparison(tariff, fixed, shortest)


def work_of(flows: pd.DataFrame) -> float:
    """Quantity times distance; NaN where a distance is unknown."""
    return float((flows["quantity"] * flows["km"]).sum(skipna=False))


def _repriced(plan: TransportPlan, other: TransportPlan) -> float:
    return float(flow_table(other.network, plan.haulage.shipments)["cost"].sum(skipna=False))
