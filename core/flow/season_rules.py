"""The rows of a season. For each place, assortment and period:

stock before + bought + arrived = sent + used + stock after
"""

from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..network import Season
from ..network.places import positions_in
from ..network.prices import work_unit
from ..network.season import by_period
from ..solvers.program import Term, total
from ..text import N_
from .limits import Limit, by_quantity, joined

if TYPE_CHECKING:
    from .formulation import Formulation, LaneFlows

# Eased together, these make up for any lanes that a formulation lacks.
BALANCE = ("too little", "too much")


class Amounts(NamedTuple):
    """Variables, each of a lot, an order or a place (`of`), in a period."""

    of: Ints
    kind: Ints
    period: Ints
    variable: Ints


@dataclass
class SeasonParts:
    """The variables beside the flows, and the rows whose prices are wanted; -1 is no row."""

    season: Season
    amounts: dict[str, Amounts] = field(default_factory=dict)
    rows: dict[str, Ints] = field(default_factory=dict)
    balance: list[Term] = field(default_factory=list)

    def node(self, period: Ints, kind: Ints, place: Ints) -> Ints:
        kinds, places = self.season.opening.shape
        return np.asarray((period * kinds + kind) * places + place)


def lots(model: "Formulation", parts: SeasonParts) -> None:
    """Of each lot, from its least to its most is bought, in the periods that it can be hauled."""
    season, own = parts.season, parts.season.lots
    lot, period = by_period(own.first, own.last)
    bought = model.program.variables(own.price[lot] * model.unit)
    parts.amounts["bought"] = Amounts(lot, own.kind[lot], period, bought)
    parts.balance.append(total(bought, parts.node(period, own.kind[lot], own.place[lot])))
    rows = model.held_within(bought, lot, own.least, own.most, "min_take" in model.eased, sign=-1)
    parts.rows["lots"], at = rows, np.flatnonzero(rows >= 0)

    def name(row: int) -> str:
        lot, kinds = at[row], model.network.assortments
        when = season.periods[own.first[lot]]
        return joined(season.names[own.place[lot]], kinds[own.kind[lot]], when)

    words = N_("Lower the least to take by {total}: {parts}.")
    model.limits["min_take"] = Limit(rows[at], -1, model.remedy(words, name))


def orders(model: "Formulation", parts: SeasonParts) -> None:
    """An order is filled by any of its members, or goes short: at its price, or within a total."""
    season, own, program = parts.season, parts.season.orders, model.program
    each, period = by_period(own.first, own.last)
    at, kind = np.nonzero(own.members[each])
    order, period, every = each[at], period[at], np.arange(len(own.row))
    used = program.variables(np.zeros(len(order)))
    short = program.variables(np.nan_to_num(own.shortage_cost) * model.unit)
    parts.amounts["used"] = Amounts(order, kind, period, used)
    parts.amounts["short"] = Amounts(every, every, own.last, short)
    plant = season.span("plants").start + own.place[order]
    parts.balance.append(total(used, parts.node(period, kind, plant), -1))
    program.equate(total(used, order), total(short, every), to=own.quantity / model.unit, sign=1)
    unpriced = total(short[np.isnan(own.shortage_cost)])
    most = (season.most_short or 0.0) / model.unit
    model.limits["demand"] = Limit(program.constrain(unpriced, at_most=most, sign=-1), 1)


def least_deliveries(model: "Formulation", parts: SeasonParts) -> None:
    """An order that goes short still gets its least."""
    own = parts.season.orders
    if not len(at := np.flatnonzero(own.least > 0)):
        return
    short, spare = parts.amounts["short"].variable[at], (own.quantity - own.least)[at]
    is_eased = "min_delivery" in model.eased
    rows = model.held_within(short, np.arange(len(at)), np.zeros(len(at)), spare, is_eased)
    named = model.network.case.table("plants")[["name", "assortment", "period"]].iloc[own.row[at]]
    words = N_("Lower the least to deliver by {total}: {parts}.")
    remedy = model.remedy(words, lambda row: joined(*named.iloc[row]))
    model.limits["min_delivery"] = Limit(rows[rows >= 0], 1, remedy)


def stocks(model: "Formulation", parts: SeasonParts) -> None:
    """What is kept passes to the next period. At each period's end it lies within its bounds."""
    season, yards, periods = parts.season, parts.season.yards, len(parts.season.periods)
    yard, member = np.nonzero(yards.members)
    places = len(season.names)
    cells, cell = np.unique(member * places + yards.place[yard], return_inverse=True)
    period, at = (axis.ravel() for axis in np.indices((periods, len(cells))))
    kind, place = np.divmod(cells[at], places)
    stock = model.program.variables(season.holding[kind, place] * model.unit)
    parts.amounts["stock"] = Amounts(place, kind, period, stock)
    on = period + 1 < periods
    parts.balance.append(total(stock, parts.node(period, kind, place), -1))
    parts.balance.append(total(stock[on], parts.node(period + 1, kind, place)[on]))
    each = np.arange(periods)[:, None]
    rows = model.held_within(
        stock.reshape(periods, -1)[:, cell].ravel(),
        (each * len(yards.row) + yard).ravel(),
        np.tile(yards.least, periods),
        np.tile(yards.most, periods),
        bool({"stock_least", "stock_most"} & {*model.eased}),
    )
    parts.rows["yards"], limited = rows.reshape(periods, -1), np.flatnonzero(rows >= 0)

    def name(row: int) -> str:
        when, own = divmod(int(limited[row]), len(yards.row))
        kind = model.network.case.table("stocks")["assortment"].iloc[yards.row[own]]
        return joined(season.names[yards.place[own]], kind, season.periods[when])

    for key, direction, words in (
        ("stock_least", -1, N_("Lower the least stock: {parts}.")),
        ("stock_most", 1, N_("Make more room for stock: {parts}.")),
    ):
        model.limits[key] = Limit(rows[limited], direction, model.remedy(words, name))


def balance(model: "Formulation", parts: SeasonParts) -> None:
    """Without sources, the depots are the sources."""
    season, terms = parts.season, list(parts.balance)
    for lanes in model.lanes.values():
        origins, targets = lanes.leg.origins.role, lanes.leg.targets.role
        arrives = parts.node(lanes.period, lanes.kind, season.span(targets).start + lanes.target)
        leaves = parts.node(lanes.period, lanes.kind, season.span(origins).start + lanes.origin)
        terms.append(total(lanes.flow, arrives))
        if origins != "depots" or len(model.network.sources):
            terms.append(total(lanes.flow, leaves, -1))
    owed = np.zeros((len(season.periods), *season.opening.shape))
    owed[0] = -season.opening / model.unit
    rows = model.program.equate(*terms, to=owed.ravel(), sign=1)
    parts.rows["places"] = rows.reshape(owed.shape)
    model.limits |= {BALANCE[0]: Limit(rows, -1), BALANCE[1]: Limit(rows, 1)}


def terminals(model: "Formulation", parts: SeasonParts) -> None:
    """A terminal charges for all that arrives, and takes at most its capacity a period."""
    season, terms = parts.season, []
    names, periods = season.places["terminals"].names, season.periods
    for lanes in model.reaching("terminals"):
        model.program.cost[lanes.flow] += season.handling[lanes.target] * model.unit
        terms.append(total(lanes.flow, lanes.period * len(names) + lanes.target))
    rows = model.bounded(terms, 0, np.tile(season.terminal_capacity, len(periods)))
    parts.rows["terminals"] = rows.reshape(len(periods), -1)
    labels = [joined(name, period) for period in periods for name in names]
    words = N_("Raise the terminals' capacities: {parts}.")
    model.limits["terminals"] = Limit(rows, 1, model.remedy(words, labels))


def haulage_limit(model: "Formulation", parts: SeasonParts) -> None:
    """A period's quantity times distance by road. It is counted in hundreds of km, for scale."""
    season = parts.season
    if np.isinf(season.haulage_limit).all():
        return
    terms = [total(own.flow, own.period, own.km / 128) for own in model.by_road()]
    parts.rows["haulage"] = rows = model.bounded(terms, 0, season.haulage_limit / 128)
    words = N_("Raise the haulage limit by {total}: {parts}.")
    remedy = partial(by_quantity, work_unit(model.network.settings), words, season.periods)
    model.limits["haulage_limit"] = Limit(rows, 1, lambda excess: remedy(128 * excess))


def contracts(model: "Formulation", parts: SeasonParts) -> None:
    """A road lane carries at least its least quantity in each period."""
    season, own = parts.season, parts.season.contracts
    terms, count = [], len(own)
    for lanes in model.by_road() if count else ():
        for row in contracts_on(season, lanes):
            terms.append(total(lanes.flow[row >= 0], (lanes.period * count + row)[row >= 0]))
    least = np.tile(own["least"].to_numpy(float), len(season.periods))
    rows = model.bounded(terms, least, np.full(len(least), np.inf))
    parts.rows["contracts"] = rows.reshape(len(season.periods), -1)
    kinds = [*model.network.assortments, ""]

    def name(row: int) -> str:
        period, at = divmod(row, count)
        origin, target, kind = own[["from", "to", "kind"]].iloc[at]
        return joined(f"{origin} → {target}", kinds[kind], season.periods[period])

    words = N_("Lower the lanes' least quantities by {total}: {parts}.")
    model.limits["min_quantity"] = Limit(rows, -1, model.remedy(words, name))


def contracts_on(season: Season, lanes: "LaneFlows") -> tuple[Ints, Ints]:
    """Each lane's contract for its own assortment, and for all together; -1 for none."""
    own, leg = season.contracts, lanes.leg
    origin, target = (
        positions_in(leg.origins.names, own["from"]),
        positions_in(leg.targets.names, own["to"]),
    )
    grid = np.full((len(leg.assortments) + 1, len(leg.origins) + 1, len(leg.targets) + 1), -1)
    grid[own["kind"].to_numpy(int), origin, target] = np.arange(len(own))
    return grid[lanes.kind, lanes.origin, lanes.target], grid[-1, lanes.origin, lanes.target]


def trains(model: "Formulation", parts: SeasonParts) -> None:
    """A link with a train load carries a whole number of trains a period."""
    for lanes in model.lanes.values():
        if (loads := lanes.leg.train_load) is None:
            continue
        on = loads[lanes.origin, lanes.target] > 0
        cell = (lanes.period * loads.size + lanes.origin * loads.shape[1] + lanes.target)[on]
        cells, row = np.unique(cell, return_inverse=True)
        count = model.program.variables(np.zeros(len(cells)), integer=True)
        load = loads.ravel()[cells % loads.size] / model.unit
        carried = total(lanes.flow[on], row), total(count, np.arange(len(cells)), -load)
        model.program.equate(*carried, to=np.zeros(len(cells)))


def whole_lanes(model: "Formulation", parts: SeasonParts) -> None:
    """A road lane in use carries at least min_lot. With single_source, a plant uses one lane."""
    season, program, in_use = parts.season, model.program, []
    for lanes in model.lanes.values():
        least = season.min_lot / model.unit * (lanes.leg.mode == "road")
        single = season.single_source and lanes.leg.targets.role == "plants"
        if least or single:
            can = lanes.most >= least * (1 - 1e-12)
            used = program.variables(np.zeros(len(lanes.flow)), upper=can, integer=True)
            model.tie(lanes.flow, lanes.most, used)
            if least:
                model.tie(used, 1, lanes.flow, own_weight=least)
            in_use += [lanes.arriving()._replace(variables=used)] * single
    if in_use:
        program.constrain(*in_use, at_most=np.ones(len(season.periods) * season.usable.size))


SEASON_RULES = (
    lots,
    orders,
    least_deliveries,
    stocks,
    balance,
    terminals,
    haulage_limit,
    contracts,
    trains,
    whole_lanes,
)


def row_prices(duals: Floats, rows: Ints) -> Floats:
    """0 where there is no row."""
    return np.asarray(np.append(duals, 0.0)[rows])
