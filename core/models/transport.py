"""The cheapest haulage from sources to plants, each assortment balanced on its own."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..case import Case, Changes
from ..errors import InputError, SolverError
from ..solvers.check.balances import Ledger, check_ledger, transport_ledger
from ..solvers.check.optimality import prove_cheapest
from ..solvers.check.prices import check_lanes
from ..solvers.check.register import loads_of
from ..solvers.check.sheet import Sheet
from ..solvers.haulage import cheapest_haulage
from ..solvers.market import Haulage, Shipment
from .haul_warnings import haul_warnings
from .network import Network, build_network
from .result import Result


@dataclass(frozen=True, eq=False, kw_only=True)
class TransportPlan(Result):
    """`network` and `haulage` hold the same plan as arrays, for further analysis."""

    network: Network
    haulage: Haulage

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | self.haulage_dict()


def plan_transport(case: Case, settings: Changes | None = None) -> TransportPlan:
    """Raises InputError for bad input and NoPlanError where the lanes allow no plan."""
    started = time.perf_counter()
    resolved = case.resolve(settings)
    if problems := case.lacking("sources") + case.lacking("plants", "demand"):
        raise InputError(problems)
    plan = haul(case, build_network(case, resolved), transport_ledger(case, resolved))
    return replace(plan, seconds=time.perf_counter() - started)


def haul(case: Case, network: Network, ledger: Ledger | None = None) -> TransportPlan:
    """Solves the network, checks the plan and proves it the cheapest.

    `ledger` has the quantities as the check reads them from the case. Without it, the network's
    own quantities and choice of lanes are taken as given, and the caller checks those.
    """
    started = time.perf_counter()
    settings, markets = network.settings, network.markets
    try:
        haulage, flows = _proved(network, ledger, settings["engine"])
    except SolverError:
        # Beside huge prices, a general solver's tolerances can hide a cheaper plan.
        if network.lanes.shared_capacity is not None or not any(
            m.has_unlike_costs for m in markets
        ):
            raise
        haulage, flows = _proved(network, ledger, "network")
    pairs = list(zip(haulage.shipments, markets, strict=True))
    left = np.array([shipment.left(market) for shipment, market in pairs])
    lacking = np.array([shipment.lacking(market) for shipment, market in pairs])
    return TransportPlan(
        case=case,
        settings=settings,
        engine=haulage.engine,
        seconds=time.perf_counter() - started,
        warnings=haul_warnings(network, haulage, flows),
        flows=flows,
        surplus=_remainders(network, network.sources.names, left),
        shortage=_remainders(network, pd.Index(network.need_names), lacking),
        network=network,
        haulage=haulage,
    )


def _proved(network: Network, ledger: Ledger | None, engine: str) -> tuple[Haulage, pd.DataFrame]:
    haulage = cheapest_haulage(network.markets, network.lanes.shared_capacity, engine)
    if haulage is None:
        from .no_plan import explain_no_plan

        raise explain_no_plan(network)
    flows, sheet = flow_table(network, haulage.shipments), Sheet(network.case, network.settings)
    within = network.lanes.exists if ledger is None else None
    if ledger is None:
        pools = network.pools
        of_plant, pooled = (None, None) if pools is None else (pools.of_plant, pools.demand[None])
        ledger = Ledger(sheet.register, network.supply, network.demand, of_plant, pooled)
    loads = loads_of(sheet.register, flows)
    check_lanes(sheet, loads, flows["km"].to_numpy(), flows["cost"].to_numpy())
    check_ledger(ledger, loads)
    prove_cheapest(sheet, ledger, loads, haulage, within)
    return haulage, flows


def flow_table(network: Network, shipments: Sequence[Shipment]) -> pd.DataFrame:
    kind = np.repeat(np.arange(len(shipments)), [len(part.source) for part in shipments])
    source = np.concatenate([part.source for part in shipments])
    plant = np.concatenate([part.plant for part in shipments])
    quantity = np.concatenate([part.quantity for part in shipments])
    lane = (kind, source, plant)
    return pd.DataFrame(
        {
            "from": network.sources.names.take(source),
            "to": network.plants.names.take(plant),
            "assortment": network.lanes.assortments.take(kind),
            "quantity": quantity,
            "km": network.lanes.km[lane],
            "unit_cost": network.price[lane],
            "cost": quantity * network.price[lane],
            "estimated": network.lanes.estimated[lane],
        },
        copy=False,
    )


def _remainders(network: Network, names: pd.Index, quantities: Floats) -> pd.DataFrame:
    kind, place = np.nonzero(quantities)
    return pd.DataFrame(
        {
            "name": names.take(place),
            "assortment": network.lanes.assortments.take(kind),
            "quantity": quantities[kind, place],
        },
        copy=False,
    )
