"""Where the beet grows, and its haulage to factories whose lengths are known."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints
from ...case import Case, Settings
from ...errors import InputError, NoPlanError, Problem
from ...text import _
from ..network import Network, build_network
from ..transport import TransportPlan, haul
from .inputs import beet_of


@dataclass(frozen=True, eq=False)
class Regions:
    """`home` is the position of the factory to whose region each source belongs."""

    network: Network
    home: Ints

    @property
    def supply(self) -> Floats:
        return np.asarray(self.network.supply[0])

    @property
    def grown(self) -> Floats:
        """By factory: the beet of its own region."""
        return np.bincount(self.home, self.supply, len(self.network.plants)).astype(float)

    @property
    def homes(self) -> pd.Series:
        """The home factory's name, by source."""
        return pd.Series(self.network.plants.names.take(self.home), self.network.sources.names)

    def haul_freely(self, beet: Floats) -> TransportPlan:
        return haul(self.network.case, replace(self.network, demand=beet[None]))

    def haul_to(self, beet: Floats) -> TransportPlan:
        """Eq. 44-50. Under the paper's rule beet leaves only a surplus, and only for a deficit."""
        network = self.network
        if not network.settings["local_first"]:
            return self.haul_freely(beet)
        spare = self.grown > beet
        allowed = (self.home[:, None] == np.arange(len(beet))) | (spare[self.home, None] & ~spare)
        lanes = replace(network.lanes, exists=network.lanes.exists & allowed)
        try:
            return haul(network.case, replace(network, lanes=lanes, demand=beet[None]))
        except NoPlanError:
            self.haul_freely(beet)
            raise local_first_error() from None


def local_first_error() -> NoPlanError:
    return NoPlanError(
        _(
            "No plan exists: the allowed lanes can carry the beet, but not with local beet first. "
            "Turn that rule off (local_first=false), or allow more lanes."
        )
    )


def regions_of(case: Case, settings: Settings) -> Regions:
    network = build_network(case, settings)
    harvest = network.supply.sum()
    if not harvest:
        raise InputError(Problem(_("there is no beet to slice"), "sources", None, "supply"))
    beet = beet_of(case, settings) * settings.factor("supply_pct")
    network = replace(network, supply=network.supply * (beet / harvest))
    return Regions(network, _homes(network))


def _homes(network: Network) -> Ints:
    """The home_plant if it is open, else the nearest factory; without distances, the cheapest."""
    km, cost = network.lanes.km[0], network.markets[0].cost
    measured = np.where(np.isfinite(cost) & ~np.isnan(km), km, np.inf)
    nearest = np.lexsort((cost, measured))[:, 0]
    if not network.case.has("sources", "home_plant"):
        return nearest
    named = network.plants.names.get_indexer(pd.Index(network.sources.texts("home_plant")))
    return np.where(named >= 0, named, nearest)
