"""A season's wood as a buyer sees it: delivered prices, bids, and what each limit costs."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..check import Prices
from ..flow import Plan
from ..flow.values import prices_with_easier_limits, prices_with_more_wood
from ..network import Network, Season
from ..network.places import positions_in
from ..watch import Watch

# A smaller share of the dearest price is rounding.
_DUST = 1e-6


class Bids(NamedTuple):
    """`lots` has name, assortment, period, supply, bought, price and bid.

    `delivered` has the same rows, and a column for each plant: NaN where it cannot go or be used.
    """

    lots: pd.DataFrame
    delivered: pd.DataFrame


def season_of(plan: Plan) -> Season:
    assert plan.network.season is not None
    return plan.network.season


def bids(plan: Plan, watch: Watch | None = None) -> Bids:
    """A bid is the most that one more unit of a lot could cost without making the season dearer."""
    network, season = plan.network, season_of(plan)
    lots, worth = season.lots, prices_with_more_wood(network, watch or Watch()).places["sources"]
    period = np.arange(len(season.periods))[:, None]
    in_time = (lots.first <= period) & (period <= lots.last)
    bid = np.where(in_time, worth[:, lots.kind, lots.place], 0).max(axis=0, initial=0)
    rows = plan.case.table("sources").iloc[lots.row][["name", "assortment", "period"]]
    table = rows.reset_index(drop=True).assign(
        supply=lots.most, bought=_bought(plan), price=lots.price, bid=bid.round(6)
    )
    way = np.where(season.usable[:, None], _cheapest_ways(network, season), np.inf)
    delivered = lots.price[:, None] + way[lots.kind, lots.place]
    delivered[np.isinf(delivered)] = np.nan
    return Bids(table, pd.DataFrame(delivered, columns=network.plants.names))


def _bought(plan: Plan) -> Floats:
    rows, purchases = len(plan.case.table("sources")), plan.purchases
    return np.bincount(purchases["row"], purchases["quantity"], rows)[
        season_of(plan).lots.row
    ].astype(float)


def _cheapest_ways(network: Network, season: Season) -> Floats:
    """Assortments by sources by plants: haulage and handling, by road or through terminals."""
    shape = len(network.assortments), len(network.sources)
    best = {
        role: np.full((*shape, len(own)), np.inf)
        for role, own in season.places.items()
        if role != "sources"
    }
    for _passed in range(len(season.handling) + 1):
        before = [own.copy() for own in best.values()]
        for leg in network.legs.values():
            cost = leg.cost + (season.handling if leg.targets.role == "terminals" else 0)
            reached = best[leg.targets.role]
            if leg.origins.role == "sources":
                np.minimum(reached, cost, out=reached)
            for via in range(len(leg.origins)) if leg.origins.role != "sources" else ():
                np.minimum(reached, best["terminals"][..., [via]] + cost[:, [via]], out=reached)
        if all(map(np.array_equal, before, best.values())):
            break
    return best["plants"]


def binding_limits(plan: Plan, watch: Watch | None = None) -> pd.DataFrame:
    """Columns limit, name, assortment, period and `worth`: what easing it by one unit would save.

    A limit is min_take, min_delivery, min_quantity, stock_most, stock_least, terminal or
    haulage_limit.
    """
    network, season = plan.network, season_of(plan)
    prices = prices_with_easier_limits(network, watch or Watch())
    periods, kinds, found = season.periods, [*network.assortments, ""], []

    lots, period = season.lots, np.arange(len(periods))[:, None]
    in_time = (lots.first <= period) & (period <= lots.last)
    worth = np.where(in_time, prices.places["sources"][:, lots.kind, lots.place], -np.inf)
    held = (lots.least > 0) & (_bought(plan) <= lots.least * (1 + _DUST))
    rows = plan.case.table("sources").iloc[lots.row[held]][["name", "assortment", "period"]]
    loss = (lots.price - worth.max(axis=0))[held]
    found += [("min_take", *row, own) for row, own in zip(rows.to_numpy(), loss, strict=True)]
    found += _least_deliveries(plan, prices)
    for origin, target, kind, _least, own in prices.contracts.to_numpy():
        lane = "min_quantity", f"{origin} → {target}", kinds[kind]
        found += [(*lane, *pair) for pair in zip(periods, own, strict=True)]

    value, stock = np.concatenate(list(prices.places.values()), axis=2), stock_levels(plan)
    keeping = np.diff(value, axis=0, append=0) - season.holding
    yards, named = season.yards, plan.case.table("stocks")["assortment"].tolist()
    for at, (row, place, members, least, most) in enumerate(zip(*yards, strict=True)):
        shared = prices.yards[:, row]
        # A limit on a single assortment has no price of its own: it shows in the wood's.
        others = prices.yards[
            :, yards.row[(yards.place == place) & (yards.members & members).any(axis=1)]
        ]
        gain = (
            keeping[:, members, place].sum(axis=1) - others.sum(axis=1)
            if members.sum() == 1
            else shared
        )
        for when, level, own in zip(periods, stock[:, at], gain, strict=True):
            if level >= most * (1 - _DUST) and own > 0:
                found.append(("stock_most", season.names[place], named[row], when, own))
            elif least and level <= least * (1 + _DUST):
                found.append(("stock_least", season.names[place], named[row], when, -own))
    for when, terminals, haulage in zip(periods, prices.terminals, prices.haulage, strict=True):
        names = season.places["terminals"].names
        found += [
            ("terminal", name, "", when, own) for name, own in zip(names, terminals, strict=True)
        ]
        found.append(("haulage_limit", "", "", when, haulage))
    table = pd.DataFrame(found, columns=["limit", "name", "assortment", "period", "worth"])
    table = table[table["worth"].gt(float(_DUST * lots.price.max(initial=1) / 100))]
    return table.sort_values("worth", ascending=False, kind="stable", ignore_index=True)


def _least_deliveries(plan: Plan, prices: Prices) -> list[tuple[Any, ...]]:
    """An order is held at its least where a unit costs more there than going without it."""
    orders, period = season_of(plan).orders, np.arange(len(plan.network.periods))[:, None, None]
    can = (orders.first <= period) & (period <= orders.last) & orders.members.T
    filling = np.where(can, prices.places["plants"][:, :, orders.place], np.inf).min(axis=(0, 1))
    lacking = prices.shortage if season_of(plan).most_short else np.inf
    without = np.where(np.isnan(orders.shortage_cost), lacking, orders.shortage_cost)
    held = (orders.least > 0) & (filling > without)
    rows = plan.case.table("plants").iloc[orders.row[held]][["name", "assortment", "period"]]
    loss = filling[held] - without[held]
    return [("min_delivery", *row, own) for row, own in zip(rows.to_numpy(), loss, strict=True)]


def stock_levels(plan: Plan) -> Floats:
    """Periods by yards: the stock that each row of the stocks table limits."""
    season, rows = season_of(plan), plan.stocks
    stock = np.zeros((len(season.periods), *season.opening.shape))
    for role in ("terminals", "plants"):
        own = rows[rows["role"] == role]
        place = season.span(role).start + positions_in(season.places[role].names, own["name"])
        at = (
            positions_in(season.periods, own["period"]),
            positions_in(plan.network.assortments, own["assortment"]),
        )
        stock[(*at, place)] = own["quantity"]
    return np.asarray((stock[:, :, season.yards.place] * season.yards.members.T).sum(axis=1))
