"""Solving the transport problem, on the engine that suits it."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..memo import remembered
from .generation import FEW_LANES, cheapest_by_program, most_by_program
from .market import Haulage, Market, Optimum, Shipment


def cheapest_haulage(
    markets: Sequence[Market], shared_capacity: Floats | None = None, engine: str = "auto"
) -> Haulage | None:
    """None where no plan exists. Markets that share lanes are no network, and go to CBC."""
    if shared_capacity is not None or not _suits_network(markets, engine):
        return cheapest_by_program(markets, shared_capacity, engine)
    optima = []
    for market in markets:
        optima.append(_network_optimum(market))
        if not optima[-1].is_complete:
            return None
    shipments = tuple(optimum.shipment for optimum in optima)
    return Haulage("network", shipments, tuple(optimum.prices for optimum in optima))


def most_shipped(
    markets: Sequence[Market], shared_capacity: Floats | None = None
) -> tuple[Shipment, ...]:
    """As much as the lanes can carry, at any cost."""
    if shared_capacity is not None:
        return most_by_program(markets, shared_capacity).shipments
    return tuple(fullest(market).shipment for market in markets)


def fullest(market: Market) -> Optimum:
    from .network import network_optimum

    return network_optimum(replace(market, cost=np.where(np.isfinite(market.cost), 0.0, np.inf)))


def _suits_network(markets: Sequence[Market], engine: str) -> bool:
    if engine == "network" or any(market.has_unlike_quantities for market in markets):
        return True
    return engine == "auto" and (
        sum(market.cost.size for market in markets) > FEW_LANES
        or any(market.has_unlike_costs for market in markets)
    )


def _network_optimum(market: Market) -> Optimum:
    """A market that a what-if left as it was is not solved again."""
    from .network import network_optimum

    if market.cost.size <= FEW_LANES:
        return network_optimum(market)
    digest = hashlib.sha256()
    numbers = (market.supply, market.demand, market.needs, market.need_of_plant, market.cost)
    for part in (*numbers, *(() if market.capacity is None else (market.capacity,))):
        digest.update(repr(part.shape).encode())
        digest.update(np.ascontiguousarray(part).data)
    return remembered(None, ("optimum", digest.digest()), lambda: network_optimum(market))
