"""Why the lanes allow no plan, and the smallest change that would."""

import bisect
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from ..arrays import Flags
from ..errors import NoPlanError
from ..solvers.engines import solve_program
from ..solvers.formulation import HaulageProgram
from ..solvers.haulage import most_shipped
from ..solvers.market import Market, Shipment
from ..solvers.program import Status, total
from ..text import _, amount, listing, number
from .lanes import Lanes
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
    gap = market.due - float(shipment.quantity.sum())
    return gap if gap > 10 * market.noise else 0.0


def _has_plan(network: Network) -> bool:
    shipments = most_shipped(network.markets, network.lanes.shared_capacity)
    return not any(map(_gap, network.markets, shipments))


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
        member = market.need_of_plant[:, None] == np.arange(len(market.needs))
        stuck = _competing(shipment.lacking(market) > 0, spare @ member, (carried > 0) @ member)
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
    if limit is None or not _has_plan(network.with_longest_haul(None)):
        return
    longer = np.unique(network.lanes.km[network.lanes.km > limit]).tolist()
    first = bisect.bisect_left(
        longer, True, key=lambda km: _has_plan(network.with_longest_haul(km))
    )
    enough = math.ceil(longer[first] * 10) / 10
    yield _("A longest haul of {km} km is the least that works (max_km={value}).").format(
        km=number(enough, 1), value=f"{enough:g}"
    )


def _more_capacity(network: Network) -> Iterator[str]:
    """The least total by which lane capacities must be overrun."""
    lanes = network.lanes
    if lanes.capacity is None and lanes.shared_capacity is None:
        return
    model = HaulageProgram([replace(market, capacity=None) for market in network.markets], None)
    program, plants = model.program, len(network.plants)
    program.cost[:] = 0
    kind = np.repeat(np.arange(len(model.lanes)), [len(part.flow) for part in model.lanes])
    lane = np.concatenate([part.source * plants + part.plant for part in model.lanes])
    flow = np.arange(len(lane))
    overruns: list[tuple[int, int]] = []
    for limits, cell in (
        (lanes.capacity, kind * lanes.km[0].size + lane),
        (lanes.shared_capacity, lane),
    ):
        if limits is None:
            continue
        on = np.isfinite(limits.ravel()[cell])
        cells, row = np.unique(cell[on], return_inverse=True)
        extra = program.variables(np.ones(len(cells)))
        program.constrain(
            total(flow[on], by=row),
            total(extra, by=np.arange(len(cells)), weight=-1),
            at_most=limits.ravel()[cells] / model.quantity_unit,
        )
        overruns += zip((cells % lanes.km[0].size).tolist(), extra.tolist(), strict=True)
    solution = solve_program(program, "highs")
    if solution.status is not Status.OPTIMAL:
        return
    raises = [
        _("{lane} by {quantity}").format(
            lane=_lane_name(lanes, *divmod(cell, plants)),
            quantity=amount(solution.values[extra] * model.quantity_unit, network.settings["unit"]),
        )
        for cell, extra in overruns
        if solution.values[extra] > 1e-7
    ]
    yield _("The least added capacity that works: {raises}.").format(raises=listing(raises))


def _lane_name(lanes: Lanes, source: int, plant: int) -> str:
    return f"{lanes.origins.names[source]} → {lanes.targets.names[plant]}"


def _more_lanes(network: Network) -> Iterator[str]:
    lanes = network.lanes
    if lanes.exists.all() or np.isnan(network.price[~lanes.exists]).any():
        return
    if _has_plan(replace(network, lanes=replace(lanes, exists=np.ones_like(lanes.exists)))):
        yield _("Allowing the lanes that are not listed works (unlisted_lanes=estimate).")
