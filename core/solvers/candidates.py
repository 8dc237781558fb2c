"""Which lanes to solve with. Most lanes of a large case are too long ever to be used."""

import numpy as np

from ..arrays import Flags, Floats
from .market import Market, Prices

_LARGEST = np.finfo(float).max
_PRICE_ROUNDING = 1e-15


def best_lanes(rank: Floats, choices: int) -> Flags:
    """The lowest finite ranks of each source and of each plant: more on the side with fewer."""
    chosen = np.zeros(rank.shape, bool)
    for axis, (others, own) in enumerate((rank.shape, rank.shape[::-1])):
        last = min(choices * max(round(others / own / 8), 1 + (others > own)), others) - 1
        limit = np.partition(rank, last, axis).take([last], axis)
        chosen |= rank <= np.minimum(limit, _LARGEST)
    return chosen


def reduced_costs(market: Market, cost: Floats, prices: Prices) -> Floats:
    reduced = cost + prices.sources[:, None]
    reduced += prices.at_plants(market)
    return reduced


def promising_lanes(
    market: Market, cost: Floats, prices: Prices, known: Flags, choices: int
) -> Flags | None:
    """None if no other lane could lower the cost: the optimum is then that of all the lanes."""
    reduced = reduced_costs(market, cost, prices)
    reduced[known] = np.inf
    # A lane that the rounding of large prices leaves in doubt is tried too.
    if reduced.min() >= _PRICE_ROUNDING * np.abs(prices.needs).max():
        return None
    return best_lanes(reduced, choices)
