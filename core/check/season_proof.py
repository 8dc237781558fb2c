"""Is there no cheaper plan for a linear season, and none with less shortage?

Put any price on wood at each place and on each limit, and let every purchase, haul, stock and order
do what pays best at those prices: no plan can cost less than that. The solver's prices only pick
the bound, and are not trusted.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..text import _
from .lanes import ENDS, LaneRules, Shipped, rules_of
from .quantities import Expected
from .season import Books
from .verdict import RELATIVE, refuse

_LAST_DIGIT = 1e-15


@dataclass(frozen=True, eq=False)
class Prices:
    """What a unit is worth at the `places`, by role, period and assortment, and of each limit.

    `yards` are periods by rows of the stocks, below zero where the least stock binds. `capacities`
    have period, rail, from, to, kind and price; `contracts` from, to, kind and prices by period.
    A kind of -1 is all together. `shortage` is of the total that has no price.
    """

    places: Mapping[str, Floats]
    terminals: Floats
    haulage: Floats
    yards: Floats
    capacities: pd.DataFrame
    contracts: pd.DataFrame
    shortage: float


def prove_season(
    expected: Expected, shipped: Mapping[str, Shipped], cost: float, prices: Prices
) -> None:
    """For a plan that is known to keep the rules, and to cost this."""
    books, price = expected.books, max(prices.shortage, 0) if expected.most_short else np.inf
    bound = _at_places(
        books, prices, 1, np.where(np.isnan(books.shortage_cost), price, books.shortage_cost)
    )
    bound += _on_lanes(books, {leg: own.rules for leg, own in shipped.items()}, prices, 1)
    bound -= price * expected.most_short if expected.most_short else 0
    size = _most_moved(books) * max(np.abs(own).max(initial=0) for own in prices.places.values())
    if not cost - bound <= RELATIVE * cost + 100 * _LAST_DIGIT * size:
        refuse(_("it is not proved to be the cheapest"), books.kinds)


def prove_least_shortage(expected: Expected, short: float, prices: Prices | None) -> Expected:
    """Allows a plan this much unpriced shortage. A search's least, without prices, is trusted.

    Unless the user lets plants be cut off, the prices are those of all sources as one, and must
    hold as if every lane were open and unlimited.
    """
    books, cut_off = expected.books, expected.settings.allow_cut_off
    unpriced = np.isnan(books.shortage_cost)
    if not short:
        return expected
    if prices is None:
        bound = short * cut_off
    elif cut_off:
        bound = _at_places(books, prices, 0, unpriced.astype(float))
        rules = {leg: rules_of(expected, leg) for leg in expected.legs}
        bound += _on_lanes(books, rules, prices, 0)
    else:
        value = {**prices.places, "sources": prices.places["sources"] + books.grid("sources")}
        bound = _at_places(books, replace(prices, places=value), 0, unpriced.astype(float))
        offered, wanted = _ends(books)
        for origins in ("sources", "terminals"):
            least = np.where(offered[origins] > 0, value[origins], np.inf).min(
                axis=2, initial=np.inf
            )
            for targets in ("terminals", "plants"):
                gain = np.maximum(value[targets] - least[..., None], 0) * (wanted[targets] > 0)
                bound -= gain.sum() * _most_moved(books)
        bound *= unpriced[books.demand > 0].all()
    if not short - bound <= RELATIVE * books.demand.sum():
        refuse(_("the total shipped is wrong"), books.kinds)
    return replace(expected, most_short=short)


def _most_moved(books: Books) -> float:
    """No cost is negative, so some best plan moves no more than all that anything calls for."""
    each_period = books.yards["min"].sum() + books.contracts["min_quantity"].sum() * books.summed
    once = books.demand.sum() + books.min_take.sum() + books.yards["opening"].sum()
    return float(once + each_period * len(books.periods))


def _at_places(books: Books, prices: Prices, costs: int, shortage_cost: Floats) -> float:
    """The bound's part from lots, orders and stocks. With `costs` 0, only shortages cost."""
    value, most = prices.places, _most_moved(books)
    bound = 0.0
    if len(books.supply):
        worth = value["sources"][:, books.lot_kind, books.lot_place].T
        gain = np.where(books.lot_when, worth, -np.inf).max(axis=1) - costs * books.price
        bound -= gain @ np.where(gain > 0, np.minimum(books.supply, most), books.min_take)
    worth = value["plants"][:, :, books.order_place].transpose(2, 0, 1)
    can = books.order_when[:, :, None] & books.fills[:, None]
    filling, rest = np.where(can, worth, np.inf).min(axis=(1, 2)), books.demand - books.min_delivery
    for price, quantity in (
        (filling, books.min_delivery),
        (np.minimum(filling, shortage_cost), rest),
    ):
        bound += price[quantity > 0] @ quantity[quantity > 0]
    for role in ("terminals", "plants"):
        opening, holding, may_keep = books.of_yards(role)
        bound -= (value[role][0] * opening).sum()
        keeping = costs * holding - np.diff(value[role], axis=0, append=0)
        low, high = np.zeros(opening.shape), most * may_keep
        yards = books.yards[books.yards["role"] == role]
        for row, members, place, least, room in yards[
            ["members", "place", "min", "max"]
        ].itertuples():
            members = members & may_keep[:, place]
            price = prices.yards[:, row] if room < np.inf else np.minimum(prices.yards[:, row], 0)
            keeping[:, members, place] += price[:, None]
            bound -= price @ np.where(price > 0, room, least)
            high[members, place] = np.minimum(high[members, place], room)
            if members.sum() == 1:
                low[members, place] = np.maximum(low[members, place], least)
        bound += (keeping * np.where(keeping < 0, high, low)).sum()
    return float(bound)


def _ends(books: Books) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """By role: the most that can leave each place in a period, and that can arrive."""
    most = _most_moved(books)
    offered, wanted = books.grid("sources"), books.grid("plants")
    lot, period = np.nonzero(books.lot_when)
    np.add.at(offered, (period, books.lot_kind[lot], books.lot_place[lot]), books.supply[lot])
    order, period, kind = np.nonzero(books.order_when[:, :, None] & books.fills[:, None])
    np.add.at(wanted, (period, kind, books.order_place[order]), books.demand[order])
    room = most * (books.of_yards("plants")[2] & books.usable)
    for role, members, place, own in books.yards[["role", "members", "place", "max"]].to_numpy():
        if role == "plants":
            room[members, place] = np.minimum(room[members, place], own)
    passing = books.grid("terminals") + most
    return {"sources": offered, "terminals": passing}, {
        "terminals": passing,
        "plants": wanted + room,
    }


def _on_lanes(books: Books, legs: Mapping[str, LaneRules], prices: Prices, costs: int) -> float:
    """The bound's part from the hauls and their limits."""
    value, (offered, wanted), most = prices.places, _ends(books), _most_moved(books)
    haulage = np.maximum(prices.haulage, 0) * (books.haulage_limit < np.inf)
    terminals = np.maximum(prices.terminals, 0) * (books.terminal_capacity < np.inf)
    bound = -(haulage * np.where(haulage > 0, books.haulage_limit, 0)).sum()
    bound -= (terminals * np.where(terminals > 0, books.terminal_capacity, 0)).sum()
    tolls, paid = _tolls(books, prices)
    for leg, rules in legs.items():
        origins, targets = ENDS[leg]
        start, end = value[origins], value[targets]
        start = np.where(offered[origins] > 0, start + _LAST_DIGIT * np.abs(start), np.inf)
        end = np.where(wanted[targets] > 0, _LAST_DIGIT * np.abs(end) - end, np.inf)
        if targets == "terminals":
            end += (terminals + costs * books.handling)[:, None]
        for kind in range(len(books.kinds)) if min(rules.shape) else ():
            km = rules.km(kind, ...)
            price = rules.price(kind, ..., km)
            cost = np.where(rules.is_open(kind, km) & ~np.isnan(price), costs * price, np.inf)
            reduced = cost + start[:, kind, :, None]
            reduced += end[:, kind, None]
            for period in () if rules.by_rail else np.flatnonzero(haulage):
                reduced[period] += haulage[period] * np.nan_to_num(km)
            for (by_rail, origin, target, owner), toll in tolls.items():
                if (
                    by_rail == rules.by_rail
                    and owner in (-1, kind)
                    and origin in rules.origins
                    and target in rules.targets
                ):
                    reduced[:, rules.origins.get_loc(origin), rules.targets.get_loc(target)] += toll
            when, source, sink = np.unravel_index(np.flatnonzero(reduced < 0), reduced.shape)
            room = np.minimum(
                offered[origins][when, kind, source], wanted[targets][when, kind, sink]
            )
            bound += reduced[when, source, sink] @ np.minimum(room, most)
    return float(bound - paid)


def _tolls(books: Books, prices: Prices) -> tuple[dict[tuple[bool, str, str, int], Floats], float]:
    """By lane and period, the prices of capacities less those of contracts; and their worth."""
    tolls: dict[tuple[bool, str, str, int], Floats] = {}
    paid, kinds = 0.0, [*books.kinds, ""]

    def limits(table: str, column: str) -> dict[tuple[str, str, str], float]:
        rows = books.case.table(table).dropna(subset=column)
        owner = rows["assortment"] if table == "lanes" else [""] * len(rows)
        return dict(
            zip(
                zip(rows["from"], rows["to"], owner, strict=True),
                rows[column] * books.summed,
                strict=True,
            )
        )

    def add(lane: tuple[bool, str, str, int], period: int | slice, price: Floats | float) -> None:
        tolls.setdefault(lane, np.zeros(len(books.periods)))[period] += price

    if len(priced := prices.capacities[prices.capacities["price"] > 0]):
        most = {False: limits("lanes", "capacity"), True: limits("rail", "capacity")}
        for period, rail, origin, target, kind, price in priced.to_numpy():
            own = min(most[rail].get((origin, target, name), np.inf) for name in (kinds[kind], ""))
            add((rail, origin, target, kind), period, price)
            paid += price * own
    if len(prices.contracts):
        least = limits("lanes", "min_quantity")
        for origin, target, kind, price in prices.contracts[
            ["from", "to", "kind", "price"]
        ].to_numpy():
            add((False, origin, target, kind), slice(None), -np.maximum(price, 0))
            paid -= np.maximum(price, 0).sum() * least.get((origin, target, kinds[kind]), 0)
    return tolls, paid
