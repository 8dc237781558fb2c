"""From a case and its settings to a network."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..case import Case, Settings
from ..case.tables import LEG_NAMES
from ..errors import InputError, Problem, UnpricedError
from ..text import _, ngettext, number
from .depots import Depots, depots_of
from .lanes import (
    HUBS,
    Lanes,
    Leg,
    by_road,
    lanes_between,
    lanes_between_hubs,
    leg_name,
    require_distances,
    unlisted_lanes,
)
from .network import Network, Pools, Quantities
from .places import Places, assortments_of, namesakes_left_out, places_of
from .prices import BY_DISTANCE, IN_MONEY, is_priced_by_legs, pricing_of, unit_costs
from .rail import rail_legs
from .season import Season, has_season, season_of, season_warnings

MOST_LANES = 10_000_000
MOST_LANES_WITH_DEPOTS = 2_000_000


def build_network(
    case: Case, settings: Settings, *, through_depots: bool = False, buying: bool = False
) -> Network:
    """With the case's supply and demand. A planner that wants others calls `with_quantities`.

    A `buying` planner gets the season, where the case has one; through depots, as one period.
    """
    left_out = settings.exclude
    sources, plants = places_of(case, "sources", left_out), places_of(case, "plants", left_out)
    assortments = assortments_of(case, left_out)
    if not (len(plants) and len(assortments) and (len(sources) or not case.has("sources"))):
        raise InputError(_("Nothing is left to plan: put back a source, plant or assortment."))
    depots = depots_of(case, settings) if through_depots else None
    linked = through_depots and bool(lanes_between_hubs(case).any())
    places, season = {"sources": sources}, None
    if in_season := buying and (linked or has_season(case, settings)):
        places["terminals"] = places_of(case, "terminals", left_out)
    places |= {"plants": plants} if depots is None else {"depots": depots.places, "plants": plants}
    if in_season:
        summed = through_depots or settings.ignore_periods
        season = season_of(case, settings, places, assortments, summed)
    ends = _road_ends(case, places, in_season)
    count = len(assortments) * sum(len(one) * len(other) for one, other in ends.values())
    count *= len(season.periods) if season else 1
    if count > (limit := MOST_LANES_WITH_DEPOTS if through_depots else MOST_LANES):
        cause = _("The places and assortments make {count} lanes; the limit is {limit}.")
        raise InputError(cause.format(count=number(count), limit=number(limit)))

    legs, warnings = {}, list[str]()
    if through_depots or case.has("sources"):
        by_legs = through_depots and is_priced_by_legs(case, settings)
        chosen, settings = (
            settings.pricing,
            settings.changed(
                pricing=None if by_legs else pricing_of(case, settings),
                unlisted_lanes=unlisted_lanes(case, settings),
            ),
        )
        if settings.pricing not in (None, *IN_MONEY) and _has_money(case, depots, season):
            warnings.append(_mixed_units(refuse=not chosen))
        for name, (origins, targets) in ends.items():
            lanes = lanes_between(case, settings, origins, targets, assortments)
            if settings.distances == "road" and lanes.km.size:
                lanes, unmeasured = by_road(case, lanes)
                warnings += unmeasured
            legs[name] = _leg(case, settings, lanes, through_depots)
    warnings += [*namesakes_left_out(case, left_out), *_unpriced(settings, [*legs.values()])]
    if season:
        legs |= rail_legs(case, settings, places, assortments) if case.has("rail") else {}
        warnings += season_warnings(case, season)
    supply = sources.quantities("supply", assortments) * (settings.supply_pct / 100)
    demand = plants.quantities("demand", assortments) * (settings.demand_pct / 100)
    offered, wanted = _bounds(supply, season.demand() if season else demand)
    limited = through_depots and (not season or case.has("plants", "direct_limit"))
    return Network(
        case=case,
        settings=settings,
        assortments=assortments,
        sources=sources,
        plants=plants,
        legs=legs,
        supply=offered,
        demand=wanted,
        depots=depots,
        direct_limit=_direct_limits(case, plants, assortments, season) if limited else None,
        season=season,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _road_ends(
    case: Case, places: Mapping[str, Places], in_season: bool
) -> dict[str, tuple[Places, Places]]:
    hubs = [role for role in places if role == "depots" or (role in HUBS and len(places[role]))]
    pairs = [*product(["sources"], hubs), *product(hubs, ["plants"])]
    if in_season and hubs and case.has("sources") and lanes_between_hubs(case).any():
        pairs += product(hubs, hubs)
    return {leg_name(a, b): (places[a], places[b]) for a, b in [*pairs, ("sources", "plants")]}


def _direct_limits(case: Case, plants: Places, kinds: pd.Index, season: Season | None) -> Floats:
    """In a season, the limit on assortments that fill one order stands at the first of them."""
    if season is None:
        return plants.quantities("direct_limit", kinds, blank=np.inf)
    orders, limits = season.orders, np.zeros((len(kinds), len(plants)))
    own = case.table("plants")["direct_limit"].fillna(np.inf).to_numpy()[orders.row]
    at = season.alike()[orders.members.argmax(axis=1), orders.place], orders.place
    np.add.at(limits, at, np.where(orders.members.any(axis=1), own, 0))
    return limits


def _has_money(case: Case, depots: Depots | None, season: Season | None) -> bool:
    costs = [depots.steps.fixed_cost, depots.steps.unit_cost] if depots else []
    if season:
        costs += [season.lots.price, season.orders.shortage_cost, season.holding, season.handling]
    return any((own > 0).any() for own in costs) or bool(season and case.has("rail"))


def _mixed_units(refuse: bool) -> str:
    if refuse:
        raise UnpricedError(
            _(
                "Haulage has no price in money, so it cannot be weighed against the other costs. "
                "Give a fixed rate (fixed_rate), a tariff or lanes' costs; for depots, "
                "a legs table will do too."
            )
        )
    return _("Haulage has no price in money here, yet it is added to the other costs. Give a rate.")


def with_quantities(
    network: Network, supply: Floats, demand: Floats, pools: Pools | None = None
) -> Network:
    """The same lanes for other quantities. With `pools`, the demand is by pool."""
    offered, wanted = _bounds(supply, demand)
    return replace(network, supply=offered, demand=wanted, pools=pools)


def _bounds(supply: Floats, demand: Floats) -> tuple[Quantities, Quantities]:
    """Each assortment's smaller side ships in full; without sources, that is the demand.

    Only one side is ever fixed: two would clash by rounding when they balance.
    """
    short = (supply.sum(axis=1) < demand.sum(axis=1))[:, None] & bool(supply.size)
    return Quantities(supply * short, supply), Quantities(demand * ~short, demand)


def longest_km(case: Case, settings: Settings, leg: str) -> float:
    """One leg's own limit, where there are depots."""
    if leg == "inbound" and settings.max_haul_km is not None:
        return settings.max_haul_km
    return float(case.table("legs").set_index("leg")["max_km"].dropna().get(leg, np.inf))


def _leg(case: Case, settings: Settings, lanes: Lanes, through_depots: bool) -> Leg:
    """With no pricing in force, the legs table sets the price. What leaves a hub is outbound."""
    name = "direct" if lanes.targets.role == "plants" else "inbound"
    name = name if lanes.origins.role == "sources" else "outbound"
    longest = longest_km(case, settings, name) if through_depots else np.inf
    max_km = np.inf if settings.max_km is None else settings.max_km
    if name == "direct" and through_depots and settings.no_direct_hauls:
        none = np.zeros(lanes.km.shape, bool)
        lanes = replace(lanes, exists=none, barred=~none)
        return Leg(**vars(lanes), price=np.full(lanes.km.shape, np.nan))
    if settings.pricing:
        price, by_distance = unit_costs(case, settings, lanes), settings.pricing in BY_DISTANCE
    elif name in (terms := case.table("legs").set_index("leg")).index:
        base, rate = terms["base"].fillna(0)[name], terms["rate"][name]
        price = (base + rate * np.nan_to_num(lanes.km)) * (settings.rate_pct / 100)
        by_distance = rate > 0
    elif name == "direct" or not len(lanes.origins):
        return Leg(**vars(lanes), price=np.full(lanes.km.shape, np.nan))
    else:
        cause = _("there is no row for the leg “{leg}”").format(leg=_(LEG_NAMES[name]))
        raise InputError(Problem(cause, "legs"))
    if by_distance or case.has("periods", "haulage_limit") or min(longest, max_km) < np.inf:
        require_distances(lanes)
    return Leg(**vars(lanes), price=price, longest_km=longest, max_km=max_km)


def _unpriced(settings: Settings, legs: list[Leg]) -> Iterator[str]:
    if settings.pricing == "tariff":
        count = sum(int((leg.exists & np.isnan(leg.price)).any(axis=0).sum()) for leg in legs)
        message = ngettext(
            "{n} lane is longer than the tariff's last zone and is not used.",
            "{n} lanes are longer than the tariff's last zone and are not used.",
            count,
        )
    elif settings.pricing == "lanes":
        count = sum(int((leg.exists.any(0) & np.isnan(leg.price).all(0)).sum()) for leg in legs)
        message = ngettext(
            "{n} lane has no cost and is not used.",
            "{n} lanes have no cost and are not used.",
            count,
        )
    else:
        return
    if count:
        yield message.format(n=number(count))
