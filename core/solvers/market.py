"""The transport problem of one assortment, in numbers alone, and its answer."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints

# Totals closer than this differ by rounding alone.
ROUNDING = 1e-12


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
        return _beyond_noise(market.supply - self.sent(market), market)

    def lacking(self, market: Market) -> Floats:
        """What each of the market's needs goes without."""
        met = np.bincount(market.need_of_plant[self.plant], self.quantity, len(market.needs))
        return _beyond_noise(market.needs - met, market)

    def matrix(self, market: Market) -> Floats:
        quantities = np.zeros(market.cost.shape)
        quantities[self.source, self.plant] = self.quantity
        return quantities


def _beyond_noise(quantities: Floats, market: Market) -> Floats:
    return np.where(quantities > 4 * market.noise, quantities, 0.0)


@dataclass(frozen=True, eq=False)
class Haulage:
    """One shipment for each market. `tolls` price the shared lane capacities that bind."""

    engine: str
    shipments: tuple[Shipment, ...]
    tolls: Floats | None = None
