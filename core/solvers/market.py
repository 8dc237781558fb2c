"""The transport problem of one assortment, in numbers alone, and its answer."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints

# Totals closer than this differ by rounding alone.
ROUNDING = 1e-12
# But a small place beside a large total keeps this much of its own precision.
_OWN_ROUNDING = 1e-8
# A general solver's tolerances swallow numbers this many times smaller than the largest.
_UNLIKE = 1e8


@dataclass(frozen=True, eq=False)
class Pools:
    """Plants whose demand is fixed only in total: `of_plant` indexes `names` and `demand`."""

    names: tuple[str, ...]
    of_plant: Ints
    demand: Floats


@dataclass(frozen=True, eq=False)
class Market:
    """`cost` and `capacity` are sources by plants; an infinite cost is a forbidden lane.

    With `pools`, a plant's `demand` is only the most that it may take.
    """

    supply: Floats
    demand: Floats
    cost: Floats
    capacity: Floats | None = None
    pools: Pools | None = None

    @property
    def needs(self) -> Floats:
        """What must arrive, by pool if there are pools, else by plant."""
        return self.demand if self.pools is None else self.pools.demand

    @property
    def need_of_plant(self) -> Ints:
        return np.arange(len(self.demand)) if self.pools is None else self.pools.of_plant

    @cached_property
    def is_short(self) -> bool:
        """Whether all supply must ship, as opposed to all needs being met."""
        return bool(self.supply.sum() < self.needs.sum())

    @cached_property
    def due(self) -> float:
        """The quantity that every plan ships."""
        return float(min(self.supply.sum(), self.needs.sum()))

    @cached_property
    def noise(self) -> float:
        """A quantity too small to be anything but rounding."""
        return ROUNDING * self.due

    @cached_property
    def usable_cost(self) -> Floats:
        """Infinite also where either end has no quantity."""
        if self.supply.all() and self.demand.all():
            return self.cost
        return np.where((self.supply > 0)[:, None] & (self.demand > 0), self.cost, np.inf)

    @cached_property
    def cost_range(self) -> tuple[float, float]:
        return _range_above_zero(self.cost)

    @property
    def has_unlike_quantities(self) -> bool:
        limits = () if self.capacity is None else self.capacity[self.capacity < self.due]
        least = _range_above_zero(np.concatenate([self.supply, self.needs, limits]))[0]
        return self.due > _UNLIKE * least

    @property
    def has_unlike_costs(self) -> bool:
        return self.cost_range[1] > _UNLIKE * self.cost_range[0]


def _range_above_zero(values: Floats) -> tuple[float, float]:
    """Of the finite values."""
    least, most = values.min(), values.max()
    if least <= 0:
        least = np.where(values > 0, values, np.inf).min()
    if most == np.inf:
        most = np.where(values < np.inf, values, 0).max()
    return float(least), float(most)


@dataclass(frozen=True, eq=False)
class Shipment:
    """The lanes that carry something."""

    source: Ints
    plant: Ints
    quantity: Floats

    def sent(self, market: Market) -> Floats:
        return np.bincount(self.source, self.quantity, len(market.supply)).astype(float)

    def received(self, market: Market) -> Floats:
        return np.bincount(self.plant, self.quantity, len(market.demand)).astype(float)

    def left(self, market: Market) -> Floats:
        """What stays at each source."""
        return _rest(market.supply, self.sent(market), market)

    def lacking(self, market: Market) -> Floats:
        """What each of the market's needs goes without."""
        met = np.bincount(market.need_of_plant[self.plant], self.quantity, len(market.needs))
        return _rest(market.needs, met.astype(float), market)

    def matrix(self, market: Market) -> Floats:
        quantities = np.zeros(market.cost.shape)
        quantities[self.source, self.plant] = self.quantity
        return quantities

    def without_dust(self, market: Market, dust: float) -> "Shipment":
        ends = np.minimum(market.supply[self.source], market.demand[self.plant])
        kept = self.quantity > np.minimum(dust, _OWN_ROUNDING * ends)
        return Shipment(self.source[kept], self.plant[kept], self.quantity[kept])


def _rest(had: Floats, moved: Floats, market: Market) -> Floats:
    rest = had - moved
    return np.where(rest > np.minimum(4 * market.noise, 4 * _OWN_ROUNDING * had), rest, 0.0)


@dataclass(frozen=True, eq=False)
class Prices:
    """The duals: what a unit more of each limit would save. `plants` are for pooled plants.

    A lane's reduced cost is its cost plus the prices of its source, its plant and its need.
    """

    sources: Floats
    plants: Floats
    needs: Floats

    def at_plants(self, market: Market) -> Floats:
        return np.asarray(self.plants + self.needs[market.need_of_plant])


@dataclass(frozen=True, eq=False)
class Optimum:
    """Of one market. `is_complete` unless the lanes cannot carry all that is due."""

    shipment: Shipment
    prices: Prices
    is_complete: bool


@dataclass(frozen=True, eq=False)
class Haulage:
    """A shipment and prices for each market. `tolls` price the shared capacities that bind."""

    engine: str
    shipments: tuple[Shipment, ...]
    prices: tuple[Prices, ...]
    tolls: Floats | None = None
