"""Tariff inversions: a zone's rate covers the whole haul, so a longer haul can cost less."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..models.pricing import Zones, tariff_zones
from ..models.transport import TransportPlan, flow_table
from ..solvers.check.balances import check_transport
from ..solvers.haulage import cheapest_haulage
from .tariffs import work_of
from .trucks import truck_flows

# Among hauls that cost the same once the tariff is levelled, this prefers the shorter.
_TIE_BREAK = 1e-6


@dataclass(frozen=True)
class Detours:
    """What inversions add, against the best plan if no haul cost less than a shorter one."""

    work: float
    vehicle_km: float


def inversions(plan: TransportPlan) -> pd.DataFrame:
    """Zone ends (km) whose unit_cost is more than the cost just beyond them (cost_beyond)."""
    rows = []
    for assortment in plan.network.assortments:
        zones = tariff_zones(plan.case, plan.settings, assortment)
        steps = zip(zones.up_to_km, zones.rate, zones.rate[1:], strict=False)
        rows += [
            (assortment, km, km * rate, km * beyond)
            for km, rate, beyond in steps
            if km * beyond < km * rate
        ]
    return pd.DataFrame(rows, columns=["assortment", "km", "unit_cost", "cost_beyond"])


def driven_past(plan: TransportPlan) -> pd.DataFrame:
    """The flows that pass over a nearer source with wood to spare, because it would cost more.

    Adds nearer, nearer_km and nearer_cost.
    """
    network, parts = plan.network, []
    for kind, shipment in enumerate(plan.haulage.shipments):
        market, km = network.markets[kind], network.lanes.km[kind]
        usable = np.isfinite(market.cost) & (shipment.left(market) > 0)[:, None]
        spare_km = np.where(usable, km, np.inf)
        nearest, lane = spare_km.argmin(axis=0)[shipment.plant], (shipment.source, shipment.plant)
        nearer_km, nearer_cost = (grid[nearest, shipment.plant] for grid in (spare_km, market.cost))
        passed = (nearer_km < km[lane]) & (nearer_cost > market.cost[lane])
        columns = {"nearer": network.sources.names.take(nearest), "nearer_km": nearer_km}
        parts.append(pd.DataFrame({**columns, "nearer_cost": nearer_cost, "passed": passed}))
    hauls = plan.flows.join(pd.concat(parts, ignore_index=True))
    return hauls[hauls.pop("passed")]


def detours(plan: TransportPlan) -> Detours:
    """`plan` is priced by the tariff."""
    network = plan.network
    prices = [
        _levelled(tariff_zones(plan.case, plan.settings, assortment), km)
        for assortment, km in zip(network.assortments, network.lanes.km, strict=True)
    ]
    levelled = replace(network, price=np.array(prices))
    haulage = cheapest_haulage(
        levelled.markets, network.lanes.shared_capacity, plan.settings["engine"]
    )
    assert haulage is not None, "prices alone cannot make a plan impossible"
    direct = replace(plan, flows=flow_table(network, haulage.shipments))
    check_transport(plan.case, plan.settings, direct.flows)
    return Detours(
        work_of(plan.flows) - work_of(direct.flows),
        truck_flows(plan).total("vehicle_km") - truck_flows(direct).total("vehicle_km"),
    )


def _levelled(zones: Zones, km: Floats) -> Floats:
    dearest_before = np.append(0, np.maximum.accumulate(zones.up_to_km[:-1] * zones.rate[:-1]))
    floor = np.append(dearest_before, np.nan)[np.searchsorted(zones.up_to_km, km)]
    return np.asarray(np.maximum(zones.unit_cost(km), floor) + _TIE_BREAK * zones.rate.max() * km)
