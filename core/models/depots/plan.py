"""A depot plan: priced from its quantities, and checked."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Flags, Floats
from ...solvers.check.depots import check_depots
from ...solvers.program import proven_gap
from ..result import Result, records
from .hauls import Loads
from .legs import Leg
from .network import DepotNetwork, network_warnings

# A wider gap may end the search, but the plan is then not called optimal.
OPTIMAL_GAP = 1e-4
# A share of the total that can be nothing but the solver's rounding.
NOISE = 1e-11


@dataclass(frozen=True, eq=False)
class Layout:
    """A plan in positions of its network. No plan can cost less than `bound`."""

    is_open: Flags
    loads: Mapping[str, Loads]
    bound: float
    engine: str


@dataclass(frozen=True, eq=False, kw_only=True)
class DepotPlan(Result):
    """`flows` also has each haul's leg. `depots` has the open ones: name, throughput, cost,
    fixed_cost, handling_cost and size, which is the end of the highest step in use.

    No plan can be cheaper by more than the share `gap`.
    """

    depots: pd.DataFrame
    gap: float
    network: DepotNetwork
    layout: Layout
    remembered: bool = False

    @property
    def total_cost(self) -> float:
        return float(self.flows["cost"].sum() + self.depots["cost"].sum())

    def to_dict(self) -> dict[str, Any]:
        own = {"gap": self.gap, "depots": records(self.depots, "name", "throughput", "cost")}
        return super().to_dict() | self.haulage_dict() | own


def checked_plan(network: DepotNetwork, layout: Layout) -> DepotPlan:
    settings, loads = network.settings, layout.loads
    tables = [_flows(name, leg, loads[name]) for name, leg in network.legs.items()]
    flows, depots = pd.concat(tables, ignore_index=True), _depots(network, layout)
    routed = {name: leg.case for name, leg in network.legs.items()}
    check_depots(network.case, settings, flows, depots, routed)
    gap = proven_gap(float(flows["cost"].sum() + depots["cost"].sum()), layout.bound)
    # Solvers print their bounds to a few digits.
    gap = gap if gap > 1e-8 else 0.0
    left, lacking = remainders(network, loads)
    return DepotPlan(
        case=network.case,
        settings=settings,
        engine=layout.engine,
        seconds=0.0,
        warnings=tuple(network_warnings(network)),
        status="optimal" if gap <= min(settings["gap"], OPTIMAL_GAP) * 1.001 else "feasible",
        flows=flows,
        surplus=_listed(network, network.sources.names, left),
        shortage=_listed(network, network.plants.names, lacking),
        depots=depots,
        gap=gap,
        network=network,
        layout=layout,
    )


def remainders(network: DepotNetwork, loads: Mapping[str, Loads]) -> tuple[Floats, Floats]:
    """What stays at the sources, and what the plants go without."""
    left, lacking = network.supply.copy(), network.demand.copy()
    for leg in (loads["inbound"], loads["direct"]):
        np.subtract.at(left, (leg.kind, leg.origin), leg.quantity)
    for leg in (loads["outbound"], loads["direct"]):
        np.subtract.at(lacking, (leg.kind, leg.target), leg.quantity)
    noise = 10 * NOISE * network.due.sum()
    return left * (left > noise), lacking * (lacking > noise)


def _flows(name: str, leg: Leg, loads: Loads) -> pd.DataFrame:
    lanes, lane = leg.lanes, loads[:3]
    return pd.DataFrame(
        {
            "leg": pd.Index([name]).repeat(len(loads.kind)),
            "from": lanes.origins.names.take(loads.origin),
            "to": lanes.targets.names.take(loads.target),
            "assortment": lanes.assortments.take(loads.kind),
            "quantity": loads.quantity,
            "km": lanes.km[lane],
            "unit_cost": leg.price[lane],
            "cost": loads.quantity * leg.price[lane],
            "estimated": lanes.estimated[lane],
        }
    )


def _depots(network: DepotNetwork, layout: Layout) -> pd.DataFrame:
    sites, outbound = network.sites, layout.loads["outbound"]
    throughput = np.bincount(outbound.origin, outbound.quantity, len(sites)).astype(float)
    fixed, handling, size = sites.bills(throughput)
    table = pd.DataFrame(
        {
            "name": sites.places.names,
            "throughput": throughput,
            "cost": fixed + handling,
            "fixed_cost": fixed,
            "handling_cost": handling,
            "size": size,
        }
    )
    return table[layout.is_open].reset_index(drop=True)


def _listed(network: DepotNetwork, names: pd.Index, quantities: Floats) -> pd.DataFrame:
    cells = pd.MultiIndex.from_product([network.assortments, names], names=["assortment", "name"])
    table = pd.DataFrame({"quantity": quantities.ravel()}, cells)
    return table[table["quantity"] > 0].swaplevel().reset_index()
