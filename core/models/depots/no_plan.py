"""Which limit leaves no depot plan, and by how much: each is eased alone until a plan exists."""

import bisect
import math
from collections.abc import Iterator

import numpy as np

from ...errors import NoPlanError
from ...solvers.program import Watch
from ...text import _, amount, listing, number
from .easing import Easing
from .formulation import DepotProgram
from .network import DepotNetwork
from .plan import remainders


def explain_no_plan(network: DepotNetwork, watch: Watch) -> NoPlanError:
    watch.report(None, _("no plan exists: finding the limit at fault"))
    easing = Easing(watch, network.settings["time_limit"])
    mends = [
        *_numbers(network, easing),
        *_held(network, easing),
        *_distances(network, easing),
        *_quantities(network, easing),
    ]
    lines = [_("No plan exists."), *_contradictions(network), *_undelivered(network, easing)]
    if mends:
        lines.append(_("Any one of these changes gives a plan:"))
    else:
        lines.append(
            _("No change to a single limit was found to help: ease several, or add lanes.")
        )
    return NoPlanError("\n".join(lines + mends))


def _contradictions(network: DepotNetwork) -> Iterator[str]:
    sites, unit = network.sites, network.settings["unit"]
    capacity = sites.most[~sites.held("closed")].sum()
    yards = np.minimum(network.direct_limit, network.demand).sum(axis=1) * network.has_sources
    needed = np.maximum(network.due - yards, 0).sum()
    if capacity < needed:
        yield _(
            "{needed} must pass through depots, but together they take only {capacity}."
        ).format(needed=amount(needed, unit), capacity=amount(capacity, unit))


def _undelivered(network: DepotNetwork, easing: Easing) -> Iterator[str]:
    """The most that can be delivered within all the limits."""
    if (layout := easing.most_delivered(network)) is None:
        return
    left, lacking = remainders(network, layout.loads)
    short, unit = network.is_short, network.settings["unit"]
    gap = left[short].sum() + lacking[~short].sum()
    names = [
        *network.sources.names[left[short].sum(axis=0) > 0],
        *network.plants.names[lacking[~short].sum(axis=0) > 0],
    ]
    yield _(
        "Within the limits, {gap} of the {due} due cannot be delivered, for example at {places}."
    ).format(gap=amount(gap, unit), due=amount(network.due.sum(), unit), places=listing(names))


def _numbers(network: DepotNetwork, easing: Easing) -> Iterator[str]:
    for key, direction, message in (
        ("max_depots", 1, _("Raise the most depots from {now} to {enough} (max_depots).")),
        ("min_depots", -1, _("Lower the fewest depots from {now} to {enough} (min_depots).")),
    ):
        if (excess := easing.excess(network, key, direction)) is not None:
            now = network.settings[key]
            yield message.format(now=number(now), enough=number(now + direction * round(excess[0])))


def _held(network: DepotNetwork, easing: Easing) -> Iterator[str]:
    for status, direction, message in (
        ("open", -1, _("Do not hold open: {depots}.")),
        ("closed", 1, _("Do not hold closed: {depots}.")),
    ):
        if (excess := easing.excess(network, status, direction)) is not None:
            held = network.sites.places.names[network.sites.held(status)]
            yield message.format(depots=listing(held[excess > 0.5], 12))


def _distances(network: DepotNetwork, easing: Easing) -> Iterator[str]:
    messages = {
        "inbound": _("Raise the longest haul to a depot from {now} to {enough} (max_haul_km)."),
        "outbound": _("Raise the longest haul from a depot from {now} to {enough} (legs table)."),
        "direct": _("Raise the longest direct haul from {now} to {enough} (legs table)."),
        "": _("Raise the longest haul from {now} to {enough} (max_km)."),
    }
    for name, message in messages.items():
        now = network.legs[name].longest_km if name else network.legs["direct"].max_km
        legs = [network.legs[name]] if name else network.legs.values()
        lengths = np.concatenate([leg.lanes.km[leg.priced & ~leg.allowed] for leg in legs])
        longer = np.unique(np.ceil(lengths[lengths > now])).tolist()

        def works(km: float, name: str = name) -> bool:
            return easing.has_plan(network.with_longest_haul(name, km))

        if longer and works(longer[-1]):
            enough = longer[bisect.bisect_left(longer, True, hi=len(longer) - 1, key=works)]
            yield message.format(now=amount(now, "km"), enough=amount(enough, "km"))


def _quantities(network: DepotNetwork, easing: Easing) -> Iterator[str]:
    depots, unit = list(network.sites.places.names), network.settings["unit"]
    yards = [
        f"{plant} {assortment}".strip()
        for assortment in network.assortments
        for plant in network.plants.names
    ]
    lanes = list(DepotProgram(network).limited_lanes.values())
    for limit, direction, names, message in (
        ("direct_limit", 1, yards, _("Raise the plants' direct limits by {total}: {parts}.")),
        ("most", 1, depots, _("Raise the depots' most throughput by {total}: {parts}.")),
        ("least", -1, depots, _("Lower the depots' least throughput by {total}: {parts}.")),
        ("capacity", 1, lanes, _("Raise the lanes' capacities by {total}: {parts}.")),
    ):
        if (excess := easing.excess(network, limit, direction)) is not None:
            parts = [
                f"{names[at]} ({amount(_rounded_up(excess[at]), unit)})"
                for at in np.argsort(-excess)
                if excess[at] > 1e-9 * excess.max()
            ]
            yield message.format(
                total=amount(_rounded_up(excess.sum()), unit), parts=listing(parts, 4)
            )


def _rounded_up(quantity: float) -> float:
    """So that the figure as it is printed is enough."""
    scale = 1 if quantity >= 1000 else 10 if quantity >= 100 else 100
    return math.ceil(quantity * scale - 1e-6) / scale
