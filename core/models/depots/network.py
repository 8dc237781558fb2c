"""A case's sources, candidate depots, plants and priced legs, ready for a solver."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...arrays import Flags, Floats
from ...case import Case, Settings
from ...errors import InputError, Problem
from ...text import _, ngettext, number
from ..lanes import unlisted_lanes
from ..places import Places, assortments_of, namesakes_left_out, places_of
from ..pricing import IN_MONEY, pricing_of
from .legs import Leg, build_leg
from .sites import Sites, sites_of

MOST_LANES = 2_000_000


@dataclass(frozen=True, eq=False)
class DepotNetwork:
    """Quantities are assortments by places. Without sources, the depots are the sources.

    `settings` name the rule for unlisted lanes, and the pricing unless the legs table sets it.
    """

    case: Case
    settings: Settings
    assortments: pd.Index
    sources: Places
    sites: Sites
    plants: Places
    legs: Mapping[str, Leg]
    supply: Floats
    demand: Floats
    direct_limit: Floats

    @property
    def has_sources(self) -> bool:
        return self.case.has("sources")

    @property
    def is_short(self) -> Flags:
        """By assortment: whether all supply must ship, as opposed to all demand being met."""
        return np.asarray((self.supply.sum(axis=1) < self.demand.sum(axis=1)) & self.has_sources)

    @property
    def due(self) -> Floats:
        """By assortment: what every plan delivers."""
        supply, demand = self.supply.sum(axis=1), self.demand.sum(axis=1)
        return np.asarray(np.where(self.is_short, supply, demand))

    def with_longest_haul(self, leg: str, km: float) -> "DepotNetwork":
        """On the leg named, or on all of them where the name is empty."""
        if leg:
            return replace(self, legs={**self.legs, leg: replace(self.legs[leg], longest_km=km)})
        return replace(
            self, legs={name: replace(old, max_km=km) for name, old in self.legs.items()}
        )


def build_depot_network(case: Case, settings: Settings) -> DepotNetwork:
    by_legs = case.has("legs") and not settings["pricing"]
    settings = settings.changed(
        pricing=None if by_legs else pricing_of(case, settings),
        unlisted_lanes=unlisted_lanes(case, settings),
    )
    if problems := case.lacking("depots") + case.lacking("plants", "demand"):
        raise InputError(problems)
    if by_legs:
        _require_legs(case)
    left_out = settings["exclude"]
    sources, plants = places_of(case, "sources", left_out), places_of(case, "plants", left_out)
    sites, assortments = sites_of(case, settings), assortments_of(case, left_out)
    if not (len(plants) and len(assortments) and (len(sources) or not case.has("sources"))):
        raise InputError(_("Nothing is left to plan: put back a source, plant or assortment."))
    ends = {
        "inbound": (sources, sites.places),
        "outbound": (sites.places, plants),
        "direct": (sources, plants),
    }
    count = len(assortments) * sum(
        len(origins) * len(targets) for origins, targets in ends.values()
    )
    if count > MOST_LANES:
        cause = _("The three legs have {count} lanes; the limit is {limit}.")
        raise InputError(cause.format(count=number(count), limit=number(MOST_LANES)))
    return DepotNetwork(
        case,
        settings,
        assortments,
        sources,
        sites,
        plants,
        {name: build_leg(case, settings, name, pair, assortments) for name, pair in ends.items()},
        supply=sources.quantities("supply", assortments) * settings.factor("supply_pct"),
        demand=plants.quantities("demand", assortments) * settings.factor("demand_pct"),
        direct_limit=_direct_limits(plants, assortments),
    )


def _require_legs(case: Case) -> None:
    needed = ["inbound", "outbound"] if case.has("sources") else ["outbound"]
    cause = _("there is no row for the leg “{leg}”")
    given = set(case.table("legs")["leg"])
    if missing := [leg for leg in needed if leg not in given]:
        raise InputError(Problem(cause.format(leg=leg), "legs") for leg in missing)


def _direct_limits(plants: Places, assortments: pd.Index) -> Floats:
    unlimited = replace(plants, rows=plants.rows.fillna({"direct_limit": np.inf}))
    return unlimited.quantities("direct_limit", assortments)


def network_warnings(network: DepotNetwork) -> Iterator[str]:
    settings, legs = network.settings, network.legs.values()
    yield from dict.fromkeys(warning for leg in legs for warning in leg.warnings)
    yield from namesakes_left_out(network.case, settings["exclude"])
    if settings["engine"] == "network":
        yield _("The network simplex cannot choose depots, so CBC was used.")
    if not network.has_sources and settings["supply_pct"] != 100:
        yield _("The case has no sources, so supply_pct changes nothing.")
    if not settings["pricing"]:
        if network.has_sources and "direct" not in set(network.case.table("legs")["leg"]):
            yield _("The legs table has no row for the direct leg, so nothing is shipped directly.")
        return
    if settings["pricing"] not in IN_MONEY:
        yield _(
            "Haulage has no price in money here, yet it is added to the depots' costs. "
            "Give a legs table or a rate."
        )
    if count := sum(int((leg.lanes.exists.any(0) & ~leg.priced.any(0)).sum()) for leg in legs):
        yield ngettext(
            "{n} lane has no cost and is not used.",
            "{n} lanes have no cost and are not used.",
            count,
        ).format(n=number(count))
