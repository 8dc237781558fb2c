"""The packed gazetteers, by folded name. Each is read when it is first asked for."""

import csv
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..paths import DATA
from .names import Index
from .place import Place
from .provinces import fold, read_geo_table, read_packed

_EXAMPLES = {"factory": "sugar-2013/plants.csv", "district": "timber-east/sources.csv"}


class _Packed(Index):
    """Makes only the places that are asked for, which for most cases are few."""

    def __init__(self, rows: pa.Table) -> None:
        keys = rows["key"].combine_chunks().dictionary_encode()
        codes = keys.indices.to_numpy()
        self._codes = dict(zip(keys.dictionary.to_pylist(), range(len(codes)), strict=False))
        self._ends = [0, *np.bincount(codes).cumsum().tolist()]
        rows = rows.take(np.argsort(codes, kind="stable"))
        blanks = Place._field_defaults | {"kind": "town"}
        self._columns = [
            rows[name].to_numpy().tolist()
            if name in rows.schema.names
            else [blanks[name]] * len(rows)
            for name in Place._fields
        ]

    def get(self, key: str, default: Any = None) -> Any:
        if (code := self._codes.get(key)) is None:
            return default
        some = slice(self._ends[code], self._ends[code + 1])
        return list(map(Place._make, zip(*[cells[some] for cells in self._columns], strict=True)))

    def __getitem__(self, key: str) -> list[Place]:
        if key not in self._codes:
            raise KeyError(key)
        return list(self.get(key))

    def __contains__(self, key: object) -> bool:
        return key in self._codes

    def __iter__(self) -> Iterator[str]:
        return iter(self._codes)

    def __len__(self) -> int:
        return len(self._codes)


@cache
def poland(*kinds: str) -> Index:
    rows = read_packed("poland")
    return _Packed(rows.filter(pc.is_in(rows["kind"], pa.array(kinds))))


def localities() -> Index:
    return poland("town", "village")


def abroad(keys: Collection[str]) -> Index:
    """The towns outside Poland that have one of these keys."""
    if not keys:
        return {}
    rows = read_packed("world")
    return _Packed(rows.filter(pc.is_in(rows["key"], pa.array(keys, rows["key"].type))))


@lru_cache(8)
def towns_of(country: str) -> Index:
    if country == "PL":
        return localities()
    rows = read_packed("world")
    return _Packed(rows.filter(pc.equal(rows["country"], country)))


@cache
def postcodes() -> dict[str, Place]:
    columns = read_packed("postcodes").select(["postcode", "lat", "lon", "spread_km"]).to_pydict()
    return {
        code: Place(code, lat, lon, "postcode", "PL", within_km=max(round(spread), 5))
        for code, lat, lon, spread in zip(*columns.values(), strict=True)
    }


@cache
def sites(trade: str) -> Index:
    """The examples' sugar factories or forest districts."""
    with (DATA / "examples" / _EXAMPLES[trade]).open(encoding="utf-8", newline="") as source:
        return {
            fold(r["name"]): [
                Place(r["name"], float(r["lat"]), float(r["lon"]), trade, "PL", r["province"])
            ]
            for r in csv.DictReader(source)
        }


@cache
def district_seats() -> Index:
    """The communes of forest districts' offices. The list is model-made, so it only proposes."""
    seats: defaultdict[str, list[Place]] = defaultdict(list)
    for row in read_geo_table("district_seats.csv"):
        communes = poland("commune")[fold(row["commune"])]
        own = (c for c in communes if (c.county, c.province) == (row["county"], row["province"]))
        seats[fold(row["name"])].append(next(own))
    return dict(seats)


@cache
def seats_by_first_words() -> Index:
    """Towns and the seats of communes. Środa may be short for Środa Wielkopolska."""
    longer: defaultdict[str, list[Place]] = defaultdict(list)
    for name in dict.fromkeys([*poland("town"), *poland("commune")]):
        for gap in re.finditer(" ", name):
            places = localities().get(name, [])
            longer[name[: gap.start()]] += [
                p for p in places if p.kind == "town" or p.name == p.commune
            ]
    return {start: sorted(some, key=lambda p: -p.population) for start, some in longer.items()}


@cache
def larger_places() -> set[tuple[float, float]]:
    return {(float(row["lat"]), float(row["lon"])) for row in read_geo_table("places.csv")}
