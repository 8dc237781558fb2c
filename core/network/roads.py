"""What backhauls need to know: the distance from any loading place to any unloading place."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats, Ints
from ..case import Case, Settings
from ..case.units import TRUCKLOADS, cubic_metres_in, tonnes_in
from .lanes import Leg, lanes_between, leg_name
from .network import Network


@dataclass(frozen=True, eq=False)
class Roads:
    """Origins are the sources and then the terminals; targets, the terminals and then the plants.

    `km` is NaN where unknown. `load` and `truck` are by assortment: only like trucks pair.
    """

    km: Floats
    load: Floats
    truck: Ints
    sources: int
    terminals: int

    def ends(self, leg: Leg, origin: Ints, target: Ints) -> tuple[Ints, Ints]:
        start = 0 if leg.origins.role == "sources" else self.sources
        return origin + start, target + (self.terminals if leg.targets.role == "plants" else 0)

    def gains(self, origin: Ints, target: Ints, longest: float) -> Floats:
        """Hauls by targets: the empty km saved by coming from there, not from its own end."""
        loaded, empty = self.km[origin, target][:, None], self.km[origin]
        return np.where(loaded + empty <= longest, loaded - empty, -np.inf)


def roads_of(network: Network) -> Roads:
    places = (
        network.season.places
        if network.season
        else {"sources": network.sources, "plants": network.plants}
    )

    def block(origins: str, targets: str) -> Floats:
        lanes = network.legs.get(leg_name(origins, targets)) or lanes_between(
            network.case, network.settings, places[origins], places[targets], network.assortments
        )
        # A listed distance comes before an estimate; of several assortments', the shortest.
        listed = np.fmin.reduce(np.where(lanes.estimated, np.nan, lanes.km))
        if origins == targets:
            listed = np.fmin(listed, listed.T)
            np.fill_diagonal(listed, 0)
        return np.asarray(np.where(np.isnan(listed), lanes.km[0], listed))

    km = np.block(
        [[block(a, b) for b in places if b != "sources"] for a in places if a != "plants"]
    )
    kinds = network.case.table("assortments").set_index("name").reindex(network.assortments)
    truck = pd.factorize(kinds["truck"].fillna(""))[0]
    load = _loads(network, kinds["density"].to_numpy())
    return Roads(km, load, truck, len(network.sources), len(places.get("terminals", ())))


def _loads(network: Network, density: Floats) -> Floats:
    settings = network.settings
    truck = payload_of(network.case, settings), settings.volume_m3 or np.nan
    return load_sizes(settings, density, *np.array([truck]).T)[:, 0]


def load_sizes(settings: Settings, density: Floats, payloads: Floats, volumes: Floats) -> Floats:
    """In the case's unit: a row for each density, and a column for each truck."""
    if settings.unit == TRUCKLOADS:
        return np.ones((len(density), len(payloads)))
    weight, volume = weight_and_volume(settings, density)
    return np.asarray(np.fmin(payloads / weight[:, None], volumes / volume[:, None]))


def weight_and_volume(settings: Settings, density: Floats) -> tuple[Floats, Floats]:
    """The tonnes and cubic metres in one of the case's unit, for each density."""
    tonnes = settings.payload_t if settings.unit == TRUCKLOADS else tonnes_in(settings.unit)
    if tonnes:
        # The weight is known, so here a density can only mean tonnes per cubic metre.
        return np.full(len(density), tonnes), tonnes / density
    size = cubic_metres_in(settings.unit)
    return np.nan_to_num(density, nan=size or 1.0), np.full(len(density), size or np.nan)


def payload_of(case: Case, settings: Settings) -> float:
    """A truck's given volume is not overruled by an assumed payload and an assumed density."""
    weighed = settings.is_given("payload_t") or case.has("assortments", "density")
    by_volume = settings.volume_m3 and cubic_metres_in(settings.unit) and not weighed
    return np.inf if by_volume else settings.payload_t
