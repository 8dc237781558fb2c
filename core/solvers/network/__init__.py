"""The network engine: LEMON's network simplex, for markets that share nothing."""

from ..market import Market, Optimum
from .lanes import optimum_by_lanes, scale_of
from .merging import optimum_by_merging


def network_optimum(market: Market) -> Optimum:
    """Where no plan exists, the cheapest way to ship as much as the lanes can carry."""
    scale = scale_of(market)
    return optimum_by_merging(market, scale) or optimum_by_lanes(market, scale)
