"""The cheapest haulage from sources to plants, each assortment balanced on its own."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..case import Case, Changes
from ..errors import InputError
from ..solvers.check.balances import check_transport
from ..solvers.check.prices import check_prices
from ..solvers.haulage import cheapest_haulage
from ..solvers.market import Haulage, Shipment
from ..text import _, amount, listing
from .network import Network, build_network
from .no_plan import explain_no_plan
from .pricing import cost_unit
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
    plan = haul(case, build_network(case, resolved))
    check_transport(case, plan.settings, plan.flows)
    return replace(plan, seconds=time.perf_counter() - started)


def haul(case: Case, network: Network) -> TransportPlan:
    """Solves the network and checks the prices. The caller set the quantities, and checks them."""
    started = time.perf_counter()
    settings, markets = network.settings, network.markets
    haulage = cheapest_haulage(markets, network.lanes.shared_capacity, settings["engine"])
    if haulage is None:
        raise explain_no_plan(network)
    flows = flow_table(network, haulage.shipments)
    check_prices(network.case, settings, flows)
    pairs = list(zip(haulage.shipments, markets, strict=True))
    left = np.array([shipment.left(market) for shipment, market in pairs])
    lacking = np.array([shipment.lacking(market) for shipment, market in pairs])
    return TransportPlan(
        case=case,
        settings=settings,
        engine=haulage.engine,
        seconds=time.perf_counter() - started,
        warnings=network.warnings + _stand_ins(network, flows),
        flows=flows,
        surplus=_remainders(network, network.sources.names, left),
        shortage=_remainders(network, pd.Index(network.need_names), lacking),
        network=network,
        haulage=haulage,
    )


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
        }
    )


def _remainders(network: Network, names: pd.Index, quantities: Floats) -> pd.DataFrame:
    kind, place = np.nonzero(quantities)
    return pd.DataFrame(
        {
            "name": names.take(place),
            "assortment": network.lanes.assortments.take(kind),
            "quantity": quantities[kind, place],
        }
    )


def _stand_ins(network: Network, flows: pd.DataFrame) -> tuple[str, ...]:
    """Old Solver sheets bar a lane with a price like 999, which a plan may still have to pay."""
    settings = network.settings
    by_cost = settings["pricing"] == "lanes"
    if not network.case.has("lanes") or not settings["rate_pct"]:
        return ()
    typed = flows["unit_cost"] / settings.factor("rate_pct") if by_cost else flows["km"]
    nines = 10.0 ** np.arange(2, 13) - 1
    listed = network.case.table("lanes")["cost" if by_cost else "km"]
    suspects = np.append(nines, nines[1:] + 1)
    ordinary = listed[~listed.isin(suspects)].max()
    used = flows[typed.round(6).isin(suspects) & (typed > 2 * ordinary)]
    if used.empty:
        return ()
    message = _(
        "The plan uses {lanes}, listed at {value}. If that number is meant to bar a lane, "
        "leave the lane out instead: it is counted here as real."
    )
    unit = f"{cost_unit(settings)}/{settings['unit']}" if by_cost else "km"
    lanes = listing(dict.fromkeys(used["from"] + " → " + used["to"]))
    return (message.format(lanes=lanes, value=amount(typed[used.index].max(), unit)),)
