"""A case's sources, plants and priced lanes, ready for a solver."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..case import Case, Settings
from ..errors import InputError, Problem
from ..geo.roads import with_road_distances
from ..solvers.market import Market, Pools
from ..text import _, ngettext, number
from .lanes import Lanes, lanes_between, unlisted_lanes
from .places import Places, assortments_of, namesakes_left_out, places_of
from .pricing import BY_DISTANCE, pricing_of, unit_costs

MOST_LANES = 10_000_000


@dataclass(frozen=True, eq=False)
class Network:
    """Quantities are assortments by places. `price` covers forbidden lanes too, where known.

    `case` includes any road distances; `settings` name the pricing and the rule for unlisted lanes.
    """

    case: Case
    settings: Settings
    lanes: Lanes
    price: Floats
    supply: Floats
    demand: Floats
    pools: Pools | None = None
    warnings: tuple[str, ...] = ()

    @property
    def sources(self) -> Places:
        return self.lanes.origins

    @property
    def plants(self) -> Places:
        return self.lanes.targets

    @property
    def assortments(self) -> list[str]:
        return list(self.lanes.assortments)

    @property
    def need_names(self) -> list[str]:
        return list(self.plants.names if self.pools is None else self.pools.names)

    @cached_property
    def markets(self) -> tuple[Market, ...]:
        lanes = self.lanes
        allowed = lanes.exists & ~np.isnan(self.price)
        if self.settings["max_km"] is not None:
            allowed &= lanes.km <= self.settings["max_km"]
        cost = self.price if allowed.all() else np.where(allowed, self.price, np.inf)
        return tuple(
            Market(
                self.supply[kind],
                self.demand[kind],
                cost[kind],
                None if lanes.capacity is None else lanes.capacity[kind],
                self.pools,
            )
            for kind in range(len(cost))
        )

    def with_longest_haul(self, km: float | None) -> "Network":
        return replace(self, settings=self.settings.changed(max_km=km))


def build_network(case: Case, settings: Settings) -> Network:
    settings = settings.changed(
        pricing=pricing_of(case, settings), unlisted_lanes=unlisted_lanes(case, settings)
    )
    left_out = settings["exclude"]
    sources, plants = places_of(case, "sources", left_out), places_of(case, "plants", left_out)
    assortments = assortments_of(case, left_out)
    _refuse_sizes(len(assortments), len(sources), len(plants))
    warnings: tuple[str, ...] = ()
    if settings["distances"] == "road":
        case, warnings = with_road_distances(case, settings["unlisted_lanes"])
    lanes = lanes_between(case, settings, sources, plants, assortments)
    supply = sources.quantities("supply", assortments) * settings.factor("supply_pct")
    demand = plants.quantities("demand", assortments) * settings.factor("demand_pct")
    price = unit_costs(case, settings, lanes)
    if settings["pricing"] in BY_DISTANCE or settings["max_km"] is not None:
        require_distances(lanes)
    warnings += namesakes_left_out(case, left_out) + _unpriced(settings, lanes, price)
    return Network(case, settings, lanes, price, supply, demand, warnings=warnings)


def _refuse_sizes(assortments: int, sources: int, plants: int) -> None:
    count = assortments * sources * plants
    if not count:
        raise InputError(_("Nothing is left to plan: put back a source, plant or assortment."))
    if count > MOST_LANES:
        cause = _("Sources × plants × assortments make {count} lanes; the limit is {limit}.")
        raise InputError(cause.format(count=number(count), limit=number(MOST_LANES)))


def require_distances(lanes: Lanes) -> None:
    """Names the places whose lanes have neither a listed distance nor coordinates."""
    if lanes.origins.located.all() and lanes.targets.located.all():
        return
    unmeasured = np.asarray((lanes.exists & np.isnan(lanes.km)).any(axis=0))
    if not unmeasured.any():
        return
    from ..geo.placing import placing_hint

    cause = _(
        "the distance between {name} and {other} is unknown: "
        "give {name} a town or coordinates, or give the lane its km"
    )
    problems = []
    sides = (
        (lanes.origins, lanes.targets, unmeasured),
        (lanes.targets, lanes.origins, unmeasured.T),
    )
    for places, others, unknown in sides:
        for place in np.flatnonzero(unknown.any(axis=1) & ~places.located)[:10].tolist():
            other = others.names[int(unknown[place].argmax())]
            name = places.names[place]
            hint = placing_hint(places.rows, places.table, name)
            message = ". ".join(filter(None, (cause.format(name=name, other=other), hint)))
            problems.append(Problem(message, places.table, places.row_of(place)))
    if problems:
        raise InputError(problems)


def _unpriced(settings: Settings, lanes: Lanes, price: Floats) -> tuple[str, ...]:
    unpriced = lanes.exists & np.isnan(price)
    if not unpriced.any():
        return ()
    if settings["pricing"] == "tariff":
        count = int(unpriced.any(axis=0).sum())
        message = ngettext(
            "{n} lane is longer than the tariff's last zone and is not used.",
            "{n} lanes are longer than the tariff's last zone and are not used.",
            count,
        )
    else:
        count = int((unpriced.any(axis=0) & np.isnan(price).all(axis=0)).sum())
        message = ngettext(
            "{n} lane has no cost and is not used.",
            "{n} lanes have no cost and are not used.",
            count,
        )
    return (message.format(n=number(count)),) if count else ()
