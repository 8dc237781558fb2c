"""Are the plan's lanes allowed, within capacity, and priced as the case says?"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from types import EllipsisType
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..arrays import Flags, Floats, Ints
from ..case import Case, Settings
from ..geo.provinces import borders_crossed, centres, province_named
from ..memo import remembered
from ..text import _
from .names import assortments_in, places_in, positions
from .verdict import differs, exceeds, refuse

if TYPE_CHECKING:
    from .quantities import Expected

ENDS = {
    "inbound": ("sources", "depots"),
    "outbound": ("depots", "plants"),
    "direct": ("sources", "plants"),
}
_USUAL = dict(ENDS)
ENDS |= {
    f"{mode} {origins} {targets}": (origins, targets)
    for mode in ("road", "rail")
    for origins in ("sources", "terminals", "depots")
    for targets in ("terminals", "depots", "plants")
    if mode == "rail" or (origins, targets) not in _USUAL.values()
}
# Some of an assortment's lanes as (origins, targets), or all of them as a matrix.
Selection = tuple[Ints, Ints] | EllipsisType
# As an owner of rows in the lanes table, after the assortments themselves.
_FOR_ALL = -1
_LISTED = ("listed", "km", "cost", "capacity", "allowed")


class LaneRules:
    """One leg's distances, prices and capacities, worked out afresh from the case's tables.

    `roads` are a routing server's distances, by name.
    """

    by_rail = False

    def __init__(
        self,
        case: Case,
        settings: Settings,
        leg: str,
        legs_table: bool = False,
        roads: pd.DataFrame | None = None,
    ) -> None:
        self.case, self.settings, self.leg = case, settings, leg
        self.origins, self.targets = (places_in(case, settings, table) for table in ENDS[leg])
        self.assortments = assortments_in(case, settings)
        self.shape = (len(self.origins), len(self.targets))
        self.roads = roads
        self._terms = dict.fromkeys(("base", "rate", "max_km"), np.nan)
        from_hub, to_hub = ENDS[leg][0] != "sources", ENDS[leg][1] != "plants"
        stage = "outbound" if from_hub else "inbound" if to_hub else "direct"
        if legs_table:
            self._terms = dict(case.table("legs").set_index("leg").reindex([stage]).iloc[0])
        self._is_ruled_out = legs_table and stage == "direct" and settings.no_direct_hauls
        own = settings.max_haul_km if legs_table and stage == "inbound" else None
        limits = [self._terms["max_km"] if own is None else own, settings.max_km, np.inf]
        self.longest = float(np.nanmin(np.array(limits, float)))
        self.pricing = settings.pricing or self._usual_pricing(legs_table)
        usual = "forbid" if self._open_rows[0] else "estimate"
        self._between_hubs = from_hub and to_hub
        self._only_listed = (settings.unlisted_lanes or usual) == "forbid" or self._between_hubs

    @property
    def _open_rows(self) -> tuple[int, int]:
        """How many rows of lanes bar nothing, and how many of those have a cost."""

        def count() -> tuple[int, int]:
            rows = self.case.table("lanes")
            costs = rows["cost"][rows["allowed"] != "false"]
            return len(costs), int(costs.count())

        return remembered(self.case, "check open rows", count) if self.case.has("lanes") else (0, 0)

    def _usual_pricing(self, legs_table: bool) -> str:
        case, has_rate = self.case, self.settings.fixed_rate is not None
        possible = {
            "legs": legs_table and case.has("legs"),
            "lanes": self._open_rows[1] > 0,
            "tariff": case.has("tariff"),
            "fixed": has_rate or case.has("assortments", "fixed_rate"),
        }
        return next((pricing for pricing, can in possible.items() if can), "km")

    def located(self, flows: pd.DataFrame, periods: pd.Index | None = None) -> "Shipped":
        found = []
        for column, names in (
            ("assortment", self.assortments),
            ("from", self.origins),
            ("to", self.targets),
            *([] if periods is None else [("period", periods)]),
        ):
            found.append(positions(flows[column], names))
            if (strangers := found[-1] < 0).any():
                refuse(_("a name is unknown or left out"), flows[column][strangers].unique())
        quantity, km, cost = (flows[name].to_numpy(float) for name in ("quantity", "km", "cost"))
        return Shipped(self, found[0], found[1], found[2], quantity, km, cost, *found[3:])

    def is_listed(self, kind: int, at: Selection) -> Flags | np.bool_:
        """Or need not be."""
        if not self._only_listed:
            return np.True_
        listed = self._listed("listed", _FOR_ALL, kind)
        return np.False_ if listed is None else ~np.isnan(listed[at])

    def is_barred(self, kind: int, at: Selection) -> Flags | np.bool_:
        if self._is_ruled_out:
            return np.True_
        allowed = self._listed("allowed", _FOR_ALL, kind)
        return np.False_ if allowed is None else allowed[at] == 0

    def is_open(self, kind: int, km: Floats) -> Flags | np.bool_:
        """Of all an assortment's lanes: whether a plan could surely have used them."""
        is_open = self.is_listed(kind, ...) & ~self.is_barred(kind, ...)
        if self.longest == np.inf:
            return is_open
        # Two ways of estimating a distance may fall on either side of the limit.
        return np.asarray(is_open & ((km < self.longest * (1 - 1e-12)) | (km == self.longest)))

    def train_loads(self) -> Floats | None:
        return None

    def km(self, kind: int, at: Selection) -> Floats:
        if (listed := self._listed("km", _FOR_ALL, kind)) is None:
            return self._unlisted_km[at]
        return np.where(np.isnan(listed[at]), self._unlisted_km[at], listed[at])

    def km_between_places(self) -> Floats:
        """Whatever is carried, and either way: the shortest that is listed, else the estimate."""
        known = np.full(self.shape, np.nan)
        for kind in range(len(self.assortments)):
            if (listed := self._listed("km", _FOR_ALL, kind)) is not None:
                known = np.fmin(known, listed)
        if ENDS[self.leg][0] == ENDS[self.leg][1]:
            known = np.where(np.eye(len(known)), 0, np.fmin(known, known.T))
        return np.where(np.isnan(known), self._unlisted_km, known)

    def capacity(self, kind: int = _FOR_ALL) -> Floats | None:
        """An assortment's own, or else the one that all share."""
        listed = self._listed("capacity", kind)
        return None if listed is None else np.where(np.isnan(listed), np.inf, listed)

    def price(self, kind: int, at: Selection, km: Floats) -> Floats:
        """The unit cost of these lanes; NaN where the case gives none."""
        settings = self.settings
        if self.pricing not in ("fixed", "tariff"):
            return self._bare_price(kind, at, km)
        shortest, least = settings.min_paid_km, settings.min_charge
        price = self._bare_price(kind, at, km.clip(min=shortest) if shortest else km)
        return price.clip(min=least * settings.rate_pct / 100) if least else price

    def _bare_price(self, kind: int, at: Selection, km: Floats) -> Floats:
        settings, scale = self.settings, self.settings.rate_pct / 100
        match self.pricing:
            case "legs":
                base, rate = np.nan_to_num(self._terms["base"]), self._terms["rate"]
                return np.asarray((base + (rate * km if rate else np.zeros(km.shape))) * scale)
            case "lanes":
                listed = self._listed("cost", _FOR_ALL, kind)
                return np.full(km.shape, np.nan) if listed is None else listed[at] * scale
            case "fixed":
                rate = self._fixed_rates[kind]
                rate = (settings.fixed_rate or 0.0) if np.isnan(rate) else rate
                return km * float(rate * settings.fixed_rate_pct / 100 * scale)
            case "tariff":
                ends, bases, rates = self._zones[kind]
                scale *= settings.tariff_pct / 100
                passed = np.zeros(km.shape, np.int16)
                for end in ends:
                    passed += km > end
                price = np.asarray(km * (rates * scale).take(passed))
                return price + (bases * scale).take(passed) if bases.any() else price
            case "provinces":
                return self._province_weights[at] * scale
        return km * scale

    def _listed(self, column: str, *owners: int) -> Floats | None:
        """The values in these owners' rows, later owners winning; None if there are none."""
        if not self.case.has("lanes"):
            return None
        key = ("check lanes", self.leg, self.settings.exclude)
        rows = remembered(self.case, key, self._rows_by_owner)
        plane = None
        for owner in owners:
            cell, values = rows[owner][_LISTED.index(column)]
            if len(cell):
                plane = np.full(self.shape, np.nan) if plane is None else plane
                plane.ravel()[cell] = values
        return plane

    def _rows_by_owner(self) -> list[list[tuple[Ints, Floats]]]:
        """For each assortment, and last for all: each column's cells and values."""
        rows = self.case.table("lanes")
        flags = np.array([0, 1, np.nan])[positions(rows["allowed"], pd.Index(["false", "true"]))]
        rows = rows.assign(listed=1.0, allowed=flags)
        origin, target = positions(rows["from"], self.origins), positions(rows["to"], self.targets)
        owner, nobody = positions(rows["assortment"], self.assortments), len(self.assortments)
        owner[owner < 0] = nobody
        owner[(rows["assortment"] == "").to_numpy()] = _FOR_ALL
        owner[(origin < 0) | (target < 0)] = nobody
        if self._between_hubs:
            sources, plants = (self.case.table(table)["name"] for table in ("sources", "plants"))
            others = rows["from"].isin(sources) | rows["to"].isin(plants)
            owner[(others | (rows["from"] == rows["to"])).to_numpy()] = nobody
        cell, columns = origin * self.shape[1] + target, rows[list(_LISTED)].to_numpy(float).T
        found = []
        for wanted in (*range(nobody), _FOR_ALL):
            own = np.flatnonzero(owner == wanted)
            known = [own[~np.isnan(column[own])] for column in columns]
            found.append(
                [(cell[at], column[at]) for at, column in zip(known, columns, strict=True)]
            )
        return found

    def _ends(self, column: str, blank: float | str) -> list[np.ndarray]:
        """The first value that each origin, and each target, has in this column."""
        ends = []
        for table, names in zip(ENDS[self.leg], (self.origins, self.targets), strict=True):
            cells = self.case.table(table)[column].to_numpy()
            place = positions(self.case.table(table)["name"], names)
            known = np.flatnonzero((place >= 0) & ~pd.isna(cells) & (cells != blank))
            places, first = np.unique(place[known], return_index=True)
            ends.append(np.full(len(names), blank, cells.dtype))
            ends[-1][places] = cells[known[first]]
        return ends

    @cached_property
    def _unlisted_km(self) -> Floats:
        settings = self.settings
        straight = remembered(
            self.case, ("check km", self.leg, settings.exclude), self._straight_km
        )
        estimate = np.asarray(np.maximum(straight * settings.road_factor, settings.min_km))
        if self.roads is None or settings.distances != "road":
            return estimate
        road = self.roads.reindex(index=self.origins, columns=self.targets).to_numpy()
        return np.where(np.isfinite(road), road, estimate)

    def _straight_km(self) -> Floats:
        """By the chord between the points, where the model uses the haversine."""
        points = []
        for end in zip(self._ends("lat", np.nan), self._ends("lon", np.nan), strict=True):
            lat, lon = np.radians(end)
            points.append([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
        chord = np.sqrt(sum(np.subtract.outer(*axis) ** 2 for axis in zip(*points, strict=True)))
        return np.asarray(2 * 6371.0088 * np.arcsin(np.minimum(chord / 2, 1)))

    @cached_property
    def _fixed_rates(self) -> Floats:
        if not self.case.has("assortments"):
            return np.full(len(self.assortments), np.nan)
        table = self.case.table("assortments")
        own = dict(zip(table["name"].tolist(), table["fixed_rate"].tolist(), strict=True))
        return np.array([own.get(name, np.nan) for name in self.assortments])

    @cached_property
    def _zones(self) -> list[tuple[Floats, Floats, Floats]]:
        """For each assortment, the zones' ends, bases and rates. Beyond the last, no rate."""
        tariff = self.case.table("tariff").sort_values("up_to_km")
        owner, end = tariff["assortment"].to_numpy(), tariff["up_to_km"].fillna(np.inf).to_numpy()
        base, rate = (np.nan_to_num(tariff[part].to_numpy()) for part in ("base", "rate"))
        own = [owner == (name if name in owner else "") for name in self.assortments]
        return [(end[at], np.append(base[at], 0), np.append(rate[at], np.nan)) for at in own]

    @cached_property
    def _province_weights(self) -> Floats:
        provinces = list(centres())
        crossed = np.array([[borders_crossed()[a, b] for b in provinces] for a in provinces])
        ends, sides = [], (self.origins, self.targets)
        for given, names in zip(self._ends("province", ""), sides, strict=True):
            codes, texts = pd.factorize(np.where(given == "", names.to_numpy(), given))
            named = [provinces.index(province_named(text) or "") for text in texts]
            ends.append(np.array(named, int)[codes])
        return np.asarray(1.0 + crossed[np.ix_(*ends)])


class RailRules(LaneRules):
    """One leg's links in the rail table. A name means a terminal, else a depot, else the others."""

    by_rail = True

    def __init__(self, case: Case, settings: Settings, leg: str) -> None:
        super().__init__(case, settings, leg)
        self.longest, self._only_listed, links = np.inf, True, case.table("rail")
        for end, role in zip(("from", "to"), ENDS[leg], strict=True):
            for first in takewhile(role.__ne__, ("terminals", "depots")):
                links = links[~links[end].isin(case.table(first)["name"])]
        at = positions(links["from"], self.origins), positions(links["to"], self.targets)
        own = np.minimum(*at) >= 0
        self._links, self._at = links[own].assign(listed=1.0), (at[0][own], at[1][own])

    def _listed(self, column: str, *owners: int) -> Floats | None:
        if column == "allowed" or _FOR_ALL not in owners or not self._links[column].count():
            return None
        plane = np.full(self.shape, np.nan)
        plane[self._at] = self._links[column]
        return plane

    @cached_property
    def _unlisted_km(self) -> Floats:
        return self._straight_km() * self.settings.rail_factor

    def price(self, kind: int, at: Selection, km: Floats) -> Floats:
        settings, listed = self.settings, self._listed("cost", _FOR_ALL)
        price = (settings.rail_base or 0) + (
            settings.rail_rate * km if settings.rail_rate else np.zeros(km.shape)
        )
        price = price if listed is None else np.where(np.isnan(listed[at]), price, listed[at])
        return np.asarray(price * settings.rail_pct / 100)

    def train_loads(self) -> Floats | None:
        return self._listed("train_load", _FOR_ALL)


def rules_of(expected: "Expected", leg: str, roads: pd.DataFrame | None = None) -> LaneRules:
    if leg.startswith("rail"):
        return RailRules(expected.case, expected.settings, leg)
    return LaneRules(expected.case, expected.settings, leg, expected.legs_table, roads)


@dataclass(frozen=True, eq=False)
class Shipped:
    """A plan's flows on one leg, by their positions in its rules, with the km and cost stated."""

    rules: LaneRules
    kind: Ints
    origin: Ints
    target: Ints
    quantity: Floats
    km: Floats
    cost: Floats
    in_period: Ints | None = None

    @property
    def period(self) -> Ints:
        return np.zeros(len(self.kind), np.intp) if self.in_period is None else self.in_period

    def on_lane(self, origin: str, target: str) -> Flags:
        starts, ends = self.rules.origins == origin, self.rules.targets == target
        return np.asarray(starts[self.origin] & ends[self.target])

    @cached_property
    def sent(self) -> Floats:
        return self._sums(self.origin, self.rules.shape[0])

    @cached_property
    def received(self) -> Floats:
        return self._sums(self.target, self.rules.shape[1])

    def _sums(self, place: Ints, places: int) -> Floats:
        kinds = len(self.rules.assortments)
        sums = np.bincount(self.kind * places + place, self.quantity, kinds * places)
        return sums.astype(float).reshape(kinds, places)

    def require(self, broken: Flags, rule: str) -> None:
        if broken.any():
            origins = self.rules.origins[self.origin[broken]]
            refuse(rule, origins + " → " + self.rules.targets[self.target[broken]])


def check_lanes(shipped: Shipped) -> None:
    rules, quantity = shipped.rules, shipped.quantity
    if not len(quantity):
        return
    shipped.require(~(quantity > 0), _("a quantity is not positive"))
    km, price = np.empty((2, len(quantity)))
    is_listed, is_barred = np.empty((2, len(quantity)), bool)
    for kind in range(len(rules.assortments)):
        own = shipped.kind == kind
        at = (shipped.origin[own], shipped.target[own])
        is_listed[own], is_barred[own] = rules.is_listed(kind, at), rules.is_barred(kind, at)
        km[own], price[own] = rules.km(kind, at), rules.price(kind, at, shipped.km[own])
    shipped.require(is_barred, _("a lane is barred"))
    shipped.require(~is_listed, _("a lane is not listed"))
    unknown = np.isnan(km) & np.isnan(shipped.km)
    shipped.require(~unknown & differs(shipped.km, km), _("a distance is wrong"))
    if rules.longest < np.inf:
        shipped.require(exceeds(km, rules.longest), _("a haul is too long"))
    shipped.require(differs(shipped.cost, quantity * price), _("a cost is wrong"))


def check_capacities(legs: Sequence[Shipped], periods_summed: int = 1) -> None:
    """By name: one row of lanes can serve two legs, where a depot has a namesake."""
    limited = []
    for own in legs:
        rules = own.rules
        if not rules.case.has("rail" if rules.by_rail else "lanes", "capacity"):
            continue
        for kind in (*range(len(rules.assortments)), _FOR_ALL):
            if (capacity := rules.capacity(kind)) is not None:
                at = (own.kind == kind) | (kind == _FOR_ALL)
                origin, target = own.origin[at], own.target[at]
                lanes = {"from": rules.origins[origin], "to": rules.targets[target], "kind": kind}
                lanes |= {"period": own.period[at], "rail": rules.by_rail}
                amounts = {
                    "quantity": own.quantity[at],
                    "most": periods_summed * capacity[origin, target],
                }
                limited.append(pd.DataFrame(lanes | amounts))
    if limited:
        by_lane = pd.concat(limited).groupby(["from", "to", "kind", "period", "rail"], sort=False)
        carried, most = by_lane["quantity"].sum(), by_lane["most"].min()
        if (over := exceeds(carried, most, sum(own.quantity.sum() for own in legs))).any():
            names = (f"{origin} → {target}" for origin, target, *_rest in carried.index[over])
            refuse(_("a lane carries more than its capacity"), names)
