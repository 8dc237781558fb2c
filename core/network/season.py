"""What a buyer's season adds to a network: lots, orders, yards and limits, by period."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Flags, Floats, Ints
from ..case import Case, Settings
from ..errors import InputError, Problem
from ..files.periods import periods_as_named, periods_of
from ..text import _, listing
from .places import Places, families_of, positions_in


class Lots(NamedTuple):
    """Rows of the sources, by position. Each is hauled from its `first` period to its `last`."""

    row: Ints
    place: Ints
    first: Ints
    last: Ints
    kind: Ints
    least: Floats
    most: Floats
    price: Floats


class Orders(NamedTuple):
    """Rows of the plants. `members` are orders by assortments; an unpriced shortage is NaN."""

    row: Ints
    place: Ints
    first: Ints
    last: Ints
    members: Flags
    least: Floats
    quantity: Floats
    shortage_cost: Floats


class Yards(NamedTuple):
    """Rows of the stocks, each a limit on its `members` together. `place` is among all places."""

    row: Ints
    place: Ints
    members: Flags
    least: Floats
    most: Floats


def by_period(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """Each position once for each of its periods, and those periods."""
    count = last - first + 1
    at = np.repeat(np.arange(len(first)), count)
    return at, first[at] + np.arange(len(at)) - (count.cumsum() - count)[at]


@dataclass(frozen=True, eq=False, kw_only=True)
class Season:
    """`places` are numbered through, role after role; `opening` and `holding` are by assortment.

    One period stands for `summed` of the case's. `most_short` bounds the unpriced shortage, and
    is None until the flow model has found the least. `contracts` are lanes' least quantities.
    """

    periods: pd.Index
    summed: int
    places: Mapping[str, Places]
    lots: Lots
    orders: Orders
    yards: Yards
    opening: Floats
    holding: Floats
    handling: Floats
    terminal_capacity: Floats
    haulage_limit: Floats
    contracts: pd.DataFrame
    most_short: float | None = None
    min_lot: float = 0.0
    single_source: bool = False

    @cached_property
    def names(self) -> pd.Index:
        first, *others = (places.names for places in self.places.values())
        names: pd.Index = first.append(others)
        return names

    def span(self, role: str) -> slice:
        """A role's places among all."""
        return _span(self.places, role)

    @cached_property
    def usable(self) -> Flags:
        """Assortments by plants: whether some order can use it."""
        return _usable(self.orders, len(self.places["plants"]))

    def without_hubs(self) -> "Season":
        """For a network of direct lanes alone, whose least shortage is yet to be found."""
        ends = {"from": self.places["sources"].names, "to": self.places["plants"].names}
        direct = self.contracts[list(ends)].isin({end: list(own) for end, own in ends.items()})
        return replace(self, contracts=self.contracts[direct.all(axis=1)], most_short=None)

    def demand(self) -> Floats:
        """Assortments by plants: all that each could fill."""
        grid = np.zeros(self.usable.T.shape)
        np.add.at(grid, self.orders.place, self.orders.members * self.orders.quantity[:, None])
        return grid.T

    def alike(self) -> Ints:
        """Assortments by plants: the first of those that fill a family's order there, or itself."""
        first = np.indices(self.usable.shape)[0]
        order, kind = np.nonzero(self.orders.members)
        lowest = self.orders.members.argmax(axis=1)[order]
        np.minimum.at(first, (kind, self.orders.place[order]), lowest)
        return np.asarray(first)

    def offered(self) -> Floats:
        """Periods by assortments by sources: the most that can leave."""
        lot, period = by_period(self.lots.first, self.lots.last)
        grid = np.zeros((len(self.periods), len(self.opening), len(self.places["sources"])))
        np.add.at(grid, (period, self.lots.kind[lot], self.lots.place[lot]), self.lots.most[lot])
        return grid

    def wanted(self, endless_yards: bool = False) -> Floats:
        """Periods by assortments by plants: the most that can arrive."""
        orders, yards = self.orders, self.yards
        order, period = by_period(orders.first, orders.last)
        grid = np.zeros((len(self.periods), len(self.places["plants"]), len(self.opening)))
        quantities = (orders.members * orders.quantity[:, None])[order]
        np.add.at(grid, (period, orders.place[order]), quantities)
        room = np.full(self.opening.shape, np.nan)
        yard, kind = np.nonzero(yards.members)
        np.fmin.at(room, (kind, yards.place[yard]), np.inf if endless_yards else yards.most[yard])
        room = room[:, self.span("plants")]
        return np.asarray(grid.transpose(0, 2, 1) + np.where(self.usable & (room > 0), room, 0))


def _span(places: Mapping[str, Places], role: str) -> slice:
    sizes = [len(own) for own in places.values()]
    start = sum(sizes[: list(places).index(role)])
    return slice(start, start + len(places[role]))


def _usable(orders: Orders, plants: int) -> Flags:
    usable = np.zeros((plants, orders.members.shape[1]), bool)
    np.logical_or.at(usable, orders.place, orders.members & (orders.quantity > 0)[:, None])
    return usable.T


_SEASONS_COLUMNS = {
    "sources": ("purchase_price", "min_take"),
    "plants": ("shortage_cost", "min_delivery"),
    "lanes": ("min_quantity",),
    "periods": ("haulage_limit",),
    "terminals": ("name",),
    "rail": ("from",),
    "stocks": ("name",),
}


def has_season(case: Case, settings: Settings) -> bool:
    """Whether more is asked than how much to send on each lane."""
    rules = settings.allow_cut_off or settings.single_source or settings.min_lot
    return bool(
        rules
        or settings.shortage_cost is not None
        or any(case.has(table, name) for table, names in _SEASONS_COLUMNS.items() for name in names)
        or len(periods_of(case)) > 1
        or (case.has("assortments", "family") and _orders_families(case))
    )


def _orders_families(case: Case) -> bool:
    return bool(case.table("plants")["assortment"].isin(set(families_of(case).values())).any())


def season_of(
    case: Case, settings: Settings, places: Mapping[str, Places], kinds: pd.Index, summed: bool
) -> Season:
    named = pd.Index(periods_of(case) or [""])
    periods = pd.Index([""]) if summed else named
    count = len(named) if summed else 1
    orders = _orders(case, settings, places["plants"], kinds, periods)
    yards, opening, holding = _stocks(case, settings, places, kinds, orders, summed)
    terminals = places["terminals"].rows
    limits = case.table("periods").set_index("name")["haulage_limit"].reindex(named).fillna(np.inf)
    return Season(
        periods=periods,
        summed=count,
        places=places,
        lots=_lots(case, settings, places["sources"], kinds, periods),
        orders=orders,
        yards=yards,
        opening=opening,
        holding=holding,
        handling=np.nan_to_num(terminals["handling_cost"].to_numpy()),
        terminal_capacity=count * terminals["capacity"].fillna(np.inf).to_numpy(),
        haulage_limit=np.array([limits.sum()]) if summed else limits.to_numpy(),
        contracts=_contracts(case, places, kinds, count),
        min_lot=settings.min_lot or 0.0,
        single_source=settings.single_source,
    )


def _window(cells: pd.Series, periods: pd.Index, wait: int = 0) -> tuple[Ints, Ints]:
    """A row without a period has them all."""
    at, end = positions_in(periods, cells), len(periods) - 1
    return np.maximum(at, 0), np.where(at < 0, end, np.minimum(at + wait, end))


def _lots(
    case: Case, settings: Settings, sources: Places, kinds: pd.Index, periods: pd.Index
) -> Lots:
    rows = case.table("sources")
    place, kind = positions_in(sources.names, rows["name"]), positions_in(kinds, rows["assortment"])
    most = rows["supply"].to_numpy() * (settings.supply_pct / 100)
    least = np.minimum(np.nan_to_num(rows["min_take"].to_numpy()), most)
    price = np.nan_to_num(rows["purchase_price"].to_numpy()) * (settings.purchase_price_pct / 100)
    window = _window(rows["period"], periods, settings.wait_periods)
    row = np.flatnonzero((place >= 0) & (kind >= 0) & (most > 0))
    parts: tuple[Any, ...] = place, *window, kind, least, most, price
    return Lots(row, *(part[row] for part in parts))


def _members(case: Case, cells: pd.Series, kinds: pd.Index) -> Flags:
    """Rows by assortments: the one that each cell names, or those of its family."""
    codes, names = pd.factorize(cells)
    family = families_of(case)
    grid = [[name in (kind, family.get(kind)) for kind in kinds] for name in names]
    return np.asarray(np.array(grid, bool).reshape(-1, len(kinds))[codes])


def _orders(
    case: Case, settings: Settings, plants: Places, kinds: pd.Index, periods: pd.Index
) -> Orders:
    rows = case.table("plants")
    place = positions_in(plants.names, rows["name"])
    cost = rows["shortage_cost"].to_numpy()
    if settings.shortage_cost is not None:
        cost = np.where(np.isnan(cost), settings.shortage_cost, cost)
    quantity = rows["demand"].to_numpy() * (settings.demand_pct / 100)
    parts: tuple[Any, ...] = (
        place,
        *_window(rows["period"], periods),
        _members(case, rows["assortment"], kinds),
        np.minimum(np.nan_to_num(rows["min_delivery"].to_numpy()), quantity),
        quantity,
        cost,
    )
    row = np.flatnonzero((place >= 0) & ~rows["assortment"].isin(settings.exclude))
    return Orders(row, *(part[row] for part in parts))


def _stocks(
    case: Case,
    settings: Settings,
    places: Mapping[str, Places],
    kinds: pd.Index,
    orders: Orders,
    left_out: bool,
) -> tuple[Yards, Floats, Floats]:
    """A name that a terminal and a plant share means the terminal."""
    rows, plants = case.table("stocks"), _span(places, "plants")
    terminal = positions_in(places["terminals"].names, rows["name"])
    plant = positions_in(places["plants"].names, rows["name"])
    place = np.where(
        terminal < 0, plants.start + plant, _span(places, "terminals").start + terminal
    )
    members = _members(case, rows["assortment"], kinds)
    members |= (rows["assortment"] == "").to_numpy()[:, None]
    known = (np.maximum(terminal, plant) >= 0) & ~rows["assortment"].isin(settings.exclude)
    row = np.flatnonzero(known & (not left_out))
    rows, place, members = rows.iloc[row], place[row], members[row]

    opening, holding = np.zeros((2, len(kinds), plants.stop))
    useful = np.ones(opening.shape, bool)
    useful[:, plants] = _usable(orders, len(places["plants"]))
    cause = _("say which assortment the opening stock is of, on a row of its own")
    for at in np.flatnonzero(rows["opening"] > 0).tolist():
        own = members[at] & (useful[:, place[at]] | (members[at].sum() == 1))
        if own.sum() != 1:
            raise InputError(Problem(cause, "stocks", int(rows.index[at]), "opening"))
        opening[own, place[at]] += rows["opening"].iloc[at]
    costs = rows["holding_cost"].to_numpy()
    # The cost of the row that names fewest assortments is written last.
    for at in np.lexsort((rows["assortment"] != "", -members.sum(axis=1))):
        if not np.isnan(costs[at]):
            holding[members[at], place[at]] = costs[at]
    members &= (useful | (opening > 0)).T[place]
    least, most = rows["min"].fillna(0).to_numpy(), rows["max"].fillna(np.inf).to_numpy()
    return Yards(row, place, members, least, most), opening, holding


def _contracts(
    case: Case, places: Mapping[str, Places], kinds: pd.Index, summed: int
) -> pd.DataFrame:
    """Columns from, to, kind (-1 for all together) and least."""
    rows = case.table("lanes")
    rows = rows[rows["min_quantity"] > 0]
    names = [name for own in places.values() for name in own.names] if len(rows) else []
    rows = rows[rows[["from", "to"]].isin(names).all(axis=1)]
    kind = positions_in(kinds, rows["assortment"])
    contracts = rows[["from", "to"]].assign(kind=kind, least=summed * rows["min_quantity"])
    return contracts[(kind >= 0) | (rows["assortment"] == "")]


def season_warnings(case: Case, season: Season) -> Iterator[str]:
    periods, sources, plants = list(season.periods), case.table("sources"), case.table("plants")
    if (
        len(periods) > len(case.table("periods"))
        and len(periods) > 1
        and periods != periods_as_named(case)
    ):
        message = _(
            "The periods are taken in this order: {periods}. A table of periods changes it."
        )
        yield message.format(periods=listing(periods, 12))
    if len(periods) > 1 and len(timeless := plants["name"][plants["period"] == ""].unique()):
        message = _("Demand without a period is delivered in whichever are cheapest: {names}.")
        yield message.format(names=listing(timeless))
    lots = sources.iloc[season.lots.row]
    if case.has("sources", "purchase_price") and (free := lots["purchase_price"].isna()).any():
        message = _("Wood without a purchase price counts as free, and is taken first: {names}.")
        yield message.format(names=listing(lots["name"][free].unique()))
