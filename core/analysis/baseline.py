"""What the plan is measured against: the user's current plan, or a rule of thumb."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..models.network import Network
from ..models.transport import TransportPlan, flow_table
from ..solvers.market import Market, Shipment
from ..text import _, amount, listing

# Plans typed by people are rounded.
_TOLERANCE = 1e-6
_CHUNK = 1024


@dataclass(frozen=True)
class Baseline:
    """`faults` say how it breaks the case. `cost` is NaN where one of its lanes has no price."""

    is_users: bool
    shipments: tuple[Shipment, ...]
    flows: pd.DataFrame
    cost: float
    faults: tuple[str, ...]


def baseline_of(plan: TransportPlan) -> Baseline:
    network, is_users = plan.network, plan.case.has("current_plan")
    shipments, faults = _current_plan(network) if is_users else (_nearest_first(network), [])
    flows = flow_table(network, shipments)
    faults += _faults(network, shipments, flows)
    return Baseline(
        is_users, shipments, flows, float(flows["cost"].sum(skipna=False)), tuple(faults)
    )


def _current_plan(network: Network) -> tuple[tuple[Shipment, ...], list[str]]:
    rows = network.case.table("current_plan")
    rows = rows[(rows["quantity"] > 0) & ~rows["assortment"].isin(network.settings["exclude"])]
    source = network.sources.names.get_indexer(pd.Index(rows["from"]))
    plant = network.plants.names.get_indexer(pd.Index(rows["to"]))
    shipments = []
    for assortment in network.assortments:
        own = (rows["assortment"] == assortment).to_numpy() & (source >= 0) & (plant >= 0)
        shipments.append(Shipment(source[own], plant[own], rows["quantity"].to_numpy()[own]))
    absent = dict.fromkeys([*rows["from"][source < 0], *rows["to"][plant < 0]])
    fault = _("it uses {names}, left out here, and those deliveries are not counted")
    return tuple(shipments), [fault.format(names=listing(absent))] if absent else []


def _nearest_first(network: Network) -> tuple[Shipment, ...]:
    shared = network.lanes.shared_capacity
    room = None if shared is None else shared.copy()
    shipments = []
    for market, km in zip(network.markets, network.lanes.km, strict=True):
        shipment = fill_in_order(market, market.cost if np.isnan(km).any() else km, room)
        if room is not None:
            room -= shipment.matrix(market)
        shipments.append(shipment)
    return tuple(shipments)


def fill_in_order(market: Market, rank: Floats, room: Floats | None = None) -> Shipment:
    """Loads the allowed lanes one by one, lowest rank first, each with all that it can take."""
    supply, demand, needs = market.supply.tolist(), market.demand.tolist(), market.needs.tolist()
    need_of, noise = market.need_of_plant.tolist(), market.noise
    limit = np.where(np.isfinite(market.cost), np.inf, 0.0)
    for capacity in (market.capacity, room):
        if capacity is not None:
            np.minimum(limit, capacity, out=limit)
    rank = np.where(limit > noise, rank, np.inf)
    loads: list[tuple[int, int, float]] = []
    while True:
        # Only the best few lanes between places that still have room are ever looped over.
        rows = np.flatnonzero(np.array(supply) > noise)
        columns = np.flatnonzero(np.minimum(demand, np.array(needs)[need_of]) > noise)
        ranks = rank[rows][:, columns].ravel()
        count = min(max(_CHUNK, len(rows) // 2), int(np.isfinite(ranks).sum()))
        if not count:
            break
        best = np.flatnonzero(ranks <= np.partition(ranks, count - 1)[count - 1])
        row, column = np.divmod(best[np.argsort(ranks[best], kind="stable")], len(columns))
        tried = (rows[row], columns[column])
        rank[tried] = np.inf
        for i, j, most in zip(*(part.tolist() for part in (*tried, limit[tried])), strict=True):
            if not (supply[i] and demand[j]):
                continue
            if (load := min(supply[i], demand[j], needs[need_of[j]], most)) > noise:
                supply[i] -= load
                demand[j] -= load
                needs[need_of[j]] -= load
                loads.append((i, j, load))
    source, plant, quantity = np.array(loads).reshape(-1, 3).T
    return Shipment(source.astype(np.intp), plant.astype(np.intp), quantity)


def _faults(network: Network, shipments: tuple[Shipment, ...], flows: pd.DataFrame) -> list[str]:
    overdrawn, overfilled, barred = [], [], []
    undelivered = 0.0
    on_lanes = np.empty(0)
    if network.lanes.shared_capacity is not None:
        on_lanes = flows.groupby(["from", "to"])["quantity"].transform("sum").to_numpy()
    start = 0
    for market, shipment in zip(network.markets, shipments, strict=True):
        overdrawn += list(network.sources.names[_over(shipment.sent(market), market.supply)])
        overfilled += list(network.plants.names[_over(shipment.received(market), market.demand)])
        useful = market.needs.sum() - shipment.lacking(market).sum()
        undelivered += market.due - useful if _over(market.due, useful) else 0
        lane, end = (shipment.source, shipment.plant), start + len(shipment.source)
        broken = np.isinf(market.cost[lane])
        if market.capacity is not None:
            broken |= _over(shipment.quantity, market.capacity[lane])
        if network.lanes.shared_capacity is not None:
            broken |= _over(on_lanes[start:end], network.lanes.shared_capacity[lane])
        barred += (start + np.flatnonzero(broken)).tolist()
        start = end
    lanes = [f"{flows['from'].iat[at]} → {flows['to'].iat[at]}" for at in barred]
    faults = [
        message.format(names=listing(dict.fromkeys(names)))
        for message, names in (
            (_("it takes more than the supply from {names}"), overdrawn),
            (_("it brings more than the demand to {names}"), overfilled),
            (_("it uses lanes that are barred or over their capacity: {names}"), lanes),
        )
        if names
    ]
    if undelivered:
        fault = _("it leaves {quantity} of demand unmet that could be met")
        faults.append(fault.format(quantity=amount(undelivered, network.settings["unit"])))
    return faults


def _over(value: Floats | float, limit: Floats | float) -> np.ndarray:
    return np.asarray(value > limit * (1 + _TOLERANCE))
