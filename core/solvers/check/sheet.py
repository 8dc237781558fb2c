"""Every lane's distance, price and capacity, worked out afresh from the case's tables."""

from functools import cached_property
from types import EllipsisType

import numpy as np
import pandas as pd

from ...arrays import Flags, Floats, Ints
from ...case import Case, Settings
from ...geo.provinces import borders_crossed, centres, province_named
from ...memo import remembered
from .register import positions, register_of

# Some of an assortment's lanes as (sources, plants), or all of them as a matrix.
Selection = tuple[Ints, Ints] | EllipsisType
# As an owner of rows in the lanes table, after the assortments themselves.
_FOR_ALL = -1
_LISTED = ("listed", "km", "cost", "capacity")


class Sheet:
    """`settings` must name the pricing and the rule for unlisted lanes that were used."""

    def __init__(self, case: Case, settings: Settings) -> None:
        self.case, self.settings = case, settings
        self.register = register_of(case, settings)
        self.shape = (len(self.register.sources), len(self.register.plants))
        self._left_out = tuple(settings["exclude"])

    def is_open(self, kind: int, at: Selection) -> Flags | np.bool_:
        if self.settings["unlisted_lanes"] != "forbid":
            return np.True_
        listed = self._listed("listed", _FOR_ALL, kind)
        return np.False_ if listed is None else ~np.isnan(listed[at])

    def km(self, kind: int, at: Selection) -> Floats:
        if (listed := self._listed("km", _FOR_ALL, kind)) is None:
            return self._estimate[at]
        return np.where(np.isnan(listed[at]), self._estimate[at], listed[at])

    def capacity(self, kind: int = _FOR_ALL) -> Floats | None:
        """An assortment's own, or else the one that all share."""
        listed = self._listed("capacity", kind)
        return None if listed is None else np.where(np.isnan(listed), np.inf, listed)

    def price(self, kind: int, at: Selection, km: Floats) -> Floats:
        """NaN where the case gives none."""
        settings, scale = self.settings, self.settings["rate_pct"] / 100
        match settings["pricing"]:
            case "lanes":
                listed = self._listed("cost", _FOR_ALL, kind)
                return np.full(km.shape, np.nan) if listed is None else listed[at] * scale
            case "fixed":
                rate = self._fixed_rates[kind]
                rate = (settings["fixed_rate"] or 0.0) if np.isnan(rate) else rate
                return km * float(rate * settings["fixed_rate_pct"] / 100 * scale)
            case "tariff":
                ends, rates = self._zones[kind]
                passed = np.zeros(km.shape, np.int16)
                for end in ends:
                    passed += km > end
                return np.asarray(
                    km * (rates * (settings["tariff_pct"] / 100 * scale)).take(passed)
                )
            case "provinces":
                return self._province_weights[at] * float(scale)
        return km * float(scale)

    def _listed(self, column: str, *owners: int) -> Floats | None:
        """The values in these owners' rows, later owners winning; None if there are none."""
        if not self.case.has("lanes"):
            return None
        rows = remembered(self.case, ("check lanes", self._left_out), self._rows_by_owner)
        plane = None
        for owner in owners:
            cell, values = rows[owner][_LISTED.index(column)]
            if len(cell):
                plane = np.full(self.shape, np.nan) if plane is None else plane
                plane.ravel()[cell] = values
        return plane

    def _rows_by_owner(self) -> list[list[tuple[Ints, Floats]]]:
        """For each assortment, and last for all: each column's cells and values."""
        rows, register = self.case.table("lanes").assign(listed=1.0), self.register
        source = positions(rows["from"], register.sources)
        plant = positions(rows["to"], register.plants)
        owner = positions(rows["assortment"], register.assortments)
        nobody = len(register.assortments)
        owner[owner < 0] = nobody
        owner[(rows["assortment"] == "").to_numpy()] = _FOR_ALL
        owner[(source < 0) | (plant < 0)] = nobody
        cell, columns = source * self.shape[1] + plant, rows[list(_LISTED)].to_numpy(float).T
        found = []
        for wanted in (*range(len(register.assortments)), _FOR_ALL):
            own = np.flatnonzero(owner == wanted)
            known = [own[~np.isnan(column[own])] for column in columns]
            found.append(
                [(cell[at], column[at]) for at, column in zip(known, columns, strict=True)]
            )
        return found

    def _ends(self, column: str, blank: float | str) -> list[np.ndarray]:
        """The first value that each source, and each plant, has in this column."""
        ends = []
        for table, names in (("sources", self.register.sources), ("plants", self.register.plants)):
            cells = self.case.table(table)[column].to_numpy()
            place = positions(self.case.table(table)["name"], names)
            known = np.flatnonzero((place >= 0) & ~pd.isna(cells) & (cells != blank))
            places, first = np.unique(place[known], return_index=True)
            ends.append(np.full(len(names), blank, cells.dtype))
            ends[-1][places] = cells[known[first]]
        return ends

    @cached_property
    def _estimate(self) -> Floats:
        straight = remembered(self.case, ("check km", self._left_out), self._straight_km)
        return np.asarray(
            np.maximum(straight * self.settings["road_factor"], self.settings["min_km"])
        )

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
            return np.full(len(self.register.assortments), np.nan)
        table = self.case.table("assortments")
        own = dict(zip(table["name"].tolist(), table["fixed_rate"].tolist(), strict=True))
        return np.array([own.get(name, np.nan) for name in self.register.assortments])

    @cached_property
    def _zones(self) -> list[tuple[Floats, Floats]]:
        """For each assortment, the zones' ends and the rates, with NaN for beyond the last end."""
        tariff = self.case.table("tariff").sort_values("up_to_km")
        owner, rate = tariff["assortment"].to_numpy(), tariff["rate"].to_numpy()
        end = tariff["up_to_km"].fillna(np.inf).to_numpy()
        own = [owner == (name if name in owner else "") for name in self.register.assortments]
        return [(end[zones], np.append(rate[zones], np.nan)) for zones in own]

    @cached_property
    def _province_weights(self) -> Floats:
        provinces = list(centres())
        crossed = np.array([[borders_crossed()[a, b] for b in provinces] for a in provinces])
        ends, sides = [], (self.register.sources, self.register.plants)
        for given, names in zip(self._ends("province", ""), sides, strict=True):
            codes, texts = pd.factorize(np.where(given == "", names.to_numpy(), given))
            named = [provinces.index(province_named(text) or "") for text in texts]
            ends.append(np.array(named)[codes])
        return np.asarray(1.0 + crossed[np.ix_(*ends)])
