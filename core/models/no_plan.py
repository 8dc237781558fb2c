"""Why the lanes allow no plan, and the smallest change that would."""

import bisect
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ..arrays import Flags, Floats
from ..errors import NoPlanError
from ..solvers.generation import on_its_own
from ..solvers.haulage import fullest, most_shipped
from ..solvers.market import Market, Shipment
from ..solvers.overruns import least_overruns
from ..text import _, amount, listing, number
from .network import Network


def explain_no_plan(network: Network) -> NoPlanError:
    shipments = most_shipped(network.markets, network.lanes.shared_capacity)
    lines = [_("No plan exists.")]
    for kind, shipment in enumerate(shipments):
        if _gap(network.markets[kind], shipment):
            lines.append(_cut_off(network, kind, shipment))
    mends = [*_longer_hauls(network), *_more_capacity(network), *_more_lanes(network)]
    fallback = _("To mend it, add a lane to these places or lower their quantities by that much.")
    return NoPlanError("\n".join([*lines, *network.warnings, *(mends or [fallback])]))


def _gap(market: Market, shipment: Shipment) -> float:
    return float((shipment.left if market.is_short else shipment.lacking)(market).sum())


def _has_plan(network: Network) -> bool:
    markets, shared = network.markets, network.lanes.shared_capacity
    if not all(fullest(on_its_own(market, shared)).is_complete for market in markets):
        return False
    return shared is None or not any(map(_gap, markets, most_shipped(markets, shared)))


def _competing(stuck: Flags, spare: Flags, used: Flags) -> Flags:
    """The stuck columns, and all others that draw on the rows which could serve them."""
    while True:
        rivals = stuck | used[spare[:, stuck].any(axis=1)].any(axis=0)
        if (rivals == stuck).all():
            return stuck
        stuck = rivals


def _cut_off(network: Network, kind: int, shipment: Shipment) -> str:
    market = network.markets[kind]
    carried = shipment.matrix(market)
    spare = np.isfinite(market.cost)
    if market.capacity is not None:
        spare &= carried < market.capacity - market.noise
    if network.lanes.shared_capacity is not None:
        spare &= carried < network.lanes.shared_capacity - market.noise
    if market.is_short:
        stuck = _competing(shipment.left(market) > 0, spare.T, carried.T > 0)
        names, wanted = network.sources.names[stuck], market.supply[stuck].sum()
        message = _(
            "Cut off: {places}. All {wanted} there must ship, but the allowed lanes can take only "
            "{possible} to plants that need it: {gap} cannot leave."
        )
    else:
        used = carried > 0
        if market.pools is not None:
            member = market.need_of_plant[:, None] == np.arange(len(market.needs))
            spare, used = spare @ member, used @ member
        stuck = _competing(shipment.lacking(market) > 0, spare, used)
        names, wanted = pd.Index(network.need_names)[stuck], market.needs[stuck].sum()
        message = _(
            "Cut off: {places}. They need {wanted}, but the allowed lanes can bring only "
            "{possible}: {gap} is lacking."
        )
    gap, unit = _gap(market, shipment), network.settings["unit"]
    places = listing(names, 12)
    if assortment := network.assortments[kind]:
        places += f" ({assortment})"
    return message.format(
        places=places,
        wanted=amount(wanted, unit),
        possible=amount(max(wanted - gap, 0), unit),
        gap=amount(gap, unit),
    )


def _longer_hauls(network: Network) -> Iterator[str]:
    limit = network.settings["max_km"]
    if limit is None or not _has_plan(unlimited := network.with_longest_haul(None)):
        return
    km, shared = network.lanes.km, network.lanes.shared_capacity
    tenths = range(math.floor(limit * 10), math.ceil(np.nanmax(km) * 10) + 1)
    # Each assortment needs some least haul on its own; most need no more than the last one did.
    for market, own_km in zip(unlimited.markets, km, strict=True):
        tenths = _from_first(tenths, partial(_works_alone, on_its_own(market, shared), own_km))
    if shared is not None:
        tenths = _from_first(tenths, lambda km: _has_plan(network.with_longest_haul(km)))
    enough = tenths[0] / 10
    yield _("A longest haul of {km} km is the least that works (max_km={value}).").format(
        km=number(enough, 1), value=f"{enough:g}"
    )


def _works_alone(market: Market, km: Floats, longest: float) -> bool:
    return fullest(replace(market, cost=np.where(km <= longest, market.cost, np.inf))).is_complete


def _from_first(tenths: range, works: Callable[[float], bool]) -> range:
    """From the first that works. Short hauls are tried first: fewer lanes solve sooner."""
    failed, step = -1, 1
    while failed + step < len(tenths) - 1 and not works(tenths[failed + step] / 10):
        failed, step = failed + step, max(2 * step, 100)
    last = min(failed + step, len(tenths) - 1)
    return tenths[bisect.bisect_left(tenths, True, failed + 1, last, key=lambda t: works(t / 10)) :]


def _more_capacity(network: Network) -> Iterator[str]:
    lanes, unit = network.lanes, network.settings["unit"]
    if lanes.capacity is None and lanes.shared_capacity is None:
        return
    raises = [
        _("{lane} by {quantity}").format(
            lane=f"{lanes.origins.names[source]} → {lanes.targets.names[plant]}",
            quantity=amount(quantity, unit),
        )
        for source, plant, quantity in least_overruns(network.markets, lanes.shared_capacity)
    ]
    if raises:
        yield _("The least added capacity that works: {raises}.").format(raises=listing(raises))


def _more_lanes(network: Network) -> Iterator[str]:
    lanes = network.lanes
    if lanes.exists.all() or np.isnan(network.price[~lanes.exists]).any():
        return
    if _has_plan(replace(network, lanes=replace(lanes, exists=np.ones_like(lanes.exists)))):
        yield _("Allowing the lanes that are not listed works (unlisted_lanes=estimate).")
