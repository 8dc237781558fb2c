"""Does a season's plan balance at every place, keep every limit, and cost what the case says?"""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..arrays import Flags, Floats, Ints
from ..files.periods import periods_of
from ..memo import remembered
from ..text import _
from .lanes import ENDS, Shipped
from .names import assortments_in, places_in, positions
from .verdict import differs, exceeds, refuse

if TYPE_CHECKING:
    from .quantities import Expected


class Books:
    """A season as the case's tables and the user's settings give it, row by row of each table.

    A row that is left out has no quantity, and stands at position 0.
    """

    def __init__(self, expected: "Expected") -> None:
        self.case, self.settings = case, settings = expected.case, expected.settings
        named = periods_of(case) or ("",)
        self.is_summed = expected.legs_table or settings.ignore_periods
        self.summed = len(named) if self.is_summed else 1
        self.periods = pd.Index([""] if self.is_summed else named, dtype=object)
        self.kinds = assortments_in(case, settings)
        self.places = {
            role: places_in(case, settings, role)
            for role in ("sources", "terminals", "depots", "plants")
        }
        self._reached = {role for leg in expected.legs for role in ENDS[leg]}
        limits = case.table("periods").set_index("name")["haulage_limit"].to_dict()
        self.haulage_limit = np.nan_to_num(
            [limits.get(n, np.nan) for n in named], nan=np.inf, posinf=np.inf
        )
        if self.is_summed:
            self.haulage_limit = self.haulage_limit.sum(keepdims=True)
        terminals = case.table("terminals").set_index("name").reindex(self.places["terminals"])
        self.handling = terminals["handling_cost"].fillna(0).to_numpy()
        self.terminal_capacity = terminals["capacity"].fillna(np.inf).to_numpy() * self.summed

        lots = case.table("sources")
        self.lot_place, self.lot_when, live = self._rows(lots, "sources", settings.wait_periods)
        self.lot_kind = np.maximum(positions(lots["assortment"], self.kinds), 0)
        self.supply = lots["supply"].to_numpy() * live * settings.supply_pct / 100
        self.min_take = np.minimum(lots["min_take"].fillna(0).to_numpy(), self.supply)
        self.price = lots["purchase_price"].fillna(0).to_numpy() * settings.purchase_price_pct / 100
        orders = case.table("plants")
        self.order_place, self.order_when, self.order_counts = self._rows(orders, "plants")
        self.fills = self._members(orders["assortment"])
        self.demand = orders["demand"].to_numpy() * self.order_counts * settings.demand_pct / 100
        self.min_delivery = np.minimum(orders["min_delivery"].fillna(0).to_numpy(), self.demand)
        usual = np.nan if settings.shortage_cost is None else settings.shortage_cost
        self.shortage_cost = orders["shortage_cost"].fillna(usual).to_numpy()

    def _rows(self, rows: pd.DataFrame, role: str, wait: int = 0) -> tuple[Ints, Flags, Flags]:
        """Each row's place, its periods as flags, and whether it counts."""
        place, own = (
            positions(rows["name"], self.places[role]),
            positions(rows["period"], self.periods)[:, None],
        )
        later = np.arange(len(self.periods)) - own
        live = (place >= 0) & ~rows["assortment"].isin(self.settings.exclude).to_numpy()
        return np.maximum(place, 0), (own < 0) | ((later >= 0) & (later <= wait)), live

    def _members(self, cells: pd.Series) -> Flags:
        family = self.case.table("assortments").set_index("name")["family"].reindex(self.kinds)
        names = cells.to_numpy()[:, None]
        return np.asarray(
            (names == self.kinds.to_numpy()) | ((names == family.to_numpy()) & (names != ""))
        )

    def grid(self, role: str) -> Floats:
        return np.zeros((len(self.periods), len(self.kinds), len(self.places[role])))

    @cached_property
    def usable(self) -> Flags:
        """Assortments by plants."""
        count = np.zeros((len(self.places["plants"]), len(self.kinds)))
        np.add.at(count, self.order_place, self.fills * self.demand[:, None])
        return count.T > 0

    @cached_property
    def yards(self) -> pd.DataFrame:
        """The rows of stocks that count, by position, each with its role, place and members."""
        rows = self.case.table("stocks").reset_index(drop=True)
        gone = rows[["name", "assortment"]].isin(self.settings.exclude).any(axis=1)
        rows = rows[~gone & (not self.is_summed)].fillna({"opening": 0, "min": 0, "max": np.inf})
        role = np.where(rows["name"].isin(self.places["terminals"]), "terminals", "plants")
        named = zip(role.tolist(), rows["name"].tolist(), strict=True)
        place = [self.places[own].get_loc(name) for own, name in named]
        members = self._members(rows["assortment"]) | (rows["assortment"] == "").to_numpy()[:, None]
        return rows.assign(role=role, place=np.array(place, int), members=list(members))

    def of_yards(self, role: str) -> tuple[Floats, Floats, Flags]:
        """Assortments by places: the opening stock, the holding cost, and what may be kept."""
        return remembered(self, role, lambda: self._of_yards(role))

    def _of_yards(self, role: str) -> tuple[Floats, Floats, Flags]:
        opening, holding, named = np.zeros((3, *self.grid(role).shape[1:]))
        wanted = self.usable if role == "plants" else np.ones(opening.shape, bool)
        rows = self.yards[self.yards["role"] == role]
        widths = [
            (-own.sum(), kind != "")
            for own, kind in zip(rows["members"], rows["assortment"], strict=True)
        ]
        records = rows[["members", "place", "opening", "holding_cost"]].to_numpy()
        for at in sorted(range(len(rows)), key=widths.__getitem__):
            members, place, stock, cost = records[at]
            named[members, place] = 1
            opening[members & (wanted[:, place] | (members.sum() == 1)), place] += stock
            if not np.isnan(cost):
                holding[members, place] = cost
        return opening, holding, (named > 0) & (wanted | (opening > 0))

    @cached_property
    def contracts(self) -> pd.DataFrame:
        rows = self.case.table("lanes")
        if not self.case.has("lanes", "min_quantity"):
            return rows[:0]
        rows = rows[rows["min_quantity"] > 0]
        known = rows[["from", "to"]].isin(
            [name for role in self._reached for name in self.places[role]]
        )
        return rows[rows["assortment"].isin([*self.kinds, ""]) & known.all(axis=1)]


def check_season(
    expected: "Expected", shipped: Mapping[str, Shipped], trade: Mapping[str, pd.DataFrame]
) -> None:
    books = expected.books
    total = sum(own.quantity.sum() for own in shipped.values()) + trade["uses"]["quantity"].sum()
    arrived, gained = ({role: books.grid(role) for role in books.places} for _each in range(2))
    for leg, own in shipped.items():
        np.add.at(arrived[ENDS[leg][1]], (own.period, own.kind, own.target), own.quantity)
        np.subtract.at(gained[ENDS[leg][0]], (own.period, own.kind, own.origin), own.quantity)
    gained["sources"] += _bought(books, trade["purchases"], total)
    gained["plants"] -= _used(expected, trade["uses"], trade["shortage"], total)
    for role in ("terminals", "plants"):
        gained[role] -= _stocked(books, role, trade["stocks"], total)
    for role, names in books.places.items():
        if role != "depots" or books.case.has("sources"):
            wrong = differs(arrived[role], -gained[role], total).any(axis=(0, 1))
            _require(wrong, _("what enters a place does not leave it"), names)
    unwanted = (arrived["plants"] > 0).any(axis=0) & ~books.usable
    _require(unwanted.any(axis=0), _("a plant gets more than it needs"), books.places["plants"])
    handled, names = arrived["terminals"].sum(axis=1), books.places["terminals"]
    over = exceeds(handled, books.terminal_capacity, total).any(axis=0)
    _require(over, _("a terminal takes more than its capacity"), names)
    if differs(trade["handling"]["cost"].sum(), (handled * books.handling).sum()):
        refuse(_("a cost is wrong"), names)
    _check_roads(books, [own for own in shipped.values() if not own.rules.by_rail], total)
    _check_whole_numbers(books, shipped, total)


def _require(broken: Flags | np.bool_, rule: str, names: pd.Index | pd.Series) -> None:
    if broken.any():
        refuse(rule, names[np.asarray(broken)].unique())


def _located(books: Books, rows: pd.DataFrame, role: str) -> tuple[Ints, Ints, Ints]:
    columns = {"period": books.periods, "assortment": books.kinds, "name": books.places[role]}
    period, kind, place = (positions(rows[column], names) for column, names in columns.items())
    strange = (np.minimum(np.minimum(period, kind), place) < 0) | ~(rows["quantity"].to_numpy() > 0)
    _require(strange, _("a name is unknown or left out"), rows["name"])
    return period, kind, place


def _bought(books: Books, rows: pd.DataFrame, total: float) -> Floats:
    at, lot, quantity = (
        _located(books, rows, "sources"),
        rows["row"].to_numpy(),
        rows["quantity"].to_numpy(),
    )
    own = (
        books.lot_when[lot, at[0]]
        & (books.lot_kind[lot] == at[1])
        & (books.lot_place[lot] == at[2])
    )
    _require(~own, _("wood is hauled when it is not there"), rows["name"])
    _require(differs(rows["cost"], quantity * books.price[lot]), _("a cost is wrong"), rows["name"])
    taken, names = (
        np.bincount(lot, quantity, len(books.supply)),
        books.case.table("sources")["name"],
    )
    _require(exceeds(taken, books.supply, total), _("a source sends more than it has"), names)
    _require(exceeds(books.min_take, taken, total), _("less is taken than was agreed"), names)
    np.add.at(grid := books.grid("sources"), at, quantity)
    return grid


def _used(expected: "Expected", rows: pd.DataFrame, shortage: pd.DataFrame, total: float) -> Floats:
    books = expected.books
    at, order, quantity = (
        _located(books, rows, "plants"),
        rows["row"].to_numpy(),
        rows["quantity"].to_numpy(),
    )
    own = (
        books.order_when[order, at[0]]
        & books.fills[order, at[1]]
        & (books.order_place[order] == at[2])
    )
    _require(~own, _("an order is filled with what it cannot use"), rows["name"])
    filled, names = (
        np.bincount(order, quantity, len(books.demand)),
        books.case.table("plants")["name"],
    )
    _require(exceeds(filled, books.demand, total), _("a plant gets more than it needs"), names)
    _require(exceeds(books.min_delivery, filled, total), _("less is taken than was agreed"), names)
    lacking, unpriced = books.demand - filled, np.isnan(books.shortage_cost)
    scale = books.demand.sum()
    if exceeds(lacking[unpriced].sum(), expected.most_short, 100 * scale) or differs(
        lacking.sum(), shortage["quantity"].sum(), 100 * scale
    ):
        refuse(_("the total shipped is wrong"), names[lacking > 0].unique())
    prices = np.nan_to_num(books.shortage_cost)
    if differs(shortage["cost"].sum(), prices @ lacking, 100 * prices @ books.demand):
        refuse(_("a cost is wrong"), shortage["name"].unique())
    np.add.at(grid := books.grid("plants"), at, quantity)
    return grid


def _stocked(books: Books, role: str, rows: pd.DataFrame, total: float) -> Floats:
    """Gives each period's growth of the stock."""
    rows, (opening, holding, may_keep) = rows[rows["role"] == role], books.of_yards(role)
    at, quantity = _located(books, rows, role), rows["quantity"].to_numpy()
    _require(~may_keep[at[1:]], _("a stock is out of bounds"), rows["name"])
    _require(differs(rows["cost"], quantity * holding[at[1:]]), _("a cost is wrong"), rows["name"])
    np.add.at(stock := books.grid(role), at, quantity)
    yards = books.yards[books.yards["role"] == role]
    members = np.array(yards["members"].tolist(), bool).reshape(-1, len(books.kinds))
    kept = (stock[:, :, yards["place"].to_numpy()] * members.T).sum(axis=1)
    least, most = yards["min"].to_numpy(), yards["max"].to_numpy()
    outside = exceeds(kept, most, total) | exceeds(least, kept, total)
    _require(outside.any(axis=0), _("a stock is out of bounds"), yards["name"])
    return np.diff(stock, axis=0, prepend=opening[None])


def _check_roads(books: Books, legs: list[Shipped], total: float) -> None:
    """The periods' haulage limits, and the lanes' least quantities."""
    count = len(books.periods)
    work = sum(np.bincount(own.period, own.quantity * own.km, count) for own in legs)
    limited = books.haulage_limit < np.inf
    over = limited & exceeds(work, np.where(limited, books.haulage_limit, 0))
    _require(over, _("a period's haulage is over its limit"), books.periods)
    for origin, target, kind, least in books.contracts[
        ["from", "to", "assortment", "min_quantity"]
    ].to_numpy():
        carried = np.zeros(count)
        for own in legs:
            on = own.on_lane(origin, target) & ((kind == "") | (books.kinds[own.kind] == kind))
            carried += np.bincount(own.period[on], own.quantity[on], count)
        if exceeds(least * books.summed, carried, total).any():
            refuse(_("less is taken than was agreed"), [f"{origin} → {target}"])


def _check_whole_numbers(books: Books, shipped: Mapping[str, Shipped], total: float) -> None:
    lanes = books.grid("plants")
    for leg, own in shipped.items():
        if ENDS[leg][1] == "plants":
            np.add.at(lanes, (own.period, own.kind, own.target), 1)
        if not own.rules.by_rail:
            small = exceeds(books.settings.min_lot or 0, own.quantity, total)
            own.require(small, _("a haul is too small"))
        elif (loads := own.rules.train_loads()) is not None:
            carried = np.zeros((len(books.periods), *loads.shape))
            np.add.at(carried, (own.period, own.origin, own.target), own.quantity)
            broken = ~np.isnan(loads) & differs(
                carried, (carried / loads).round() * loads, 100 * total
            )
            own.require(broken[own.period, own.origin, own.target], _("a train is not full"))
    if books.settings.single_source:
        several = (lanes > 1).any(axis=(0, 1))
        _require(several, _("a plant has several suppliers"), books.places["plants"])
