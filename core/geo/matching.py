"""The places that fit one address, before the case's other places have their say."""

import math
import re
from collections.abc import Callable, Container, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import fuzz, process

from . import gazetteer
from .addresses import Address
from .gazetteer import localities, poland
from .names import Index, is_short_for, look_up, readings
from .place import Place
from .provinces import centres, fold, province_named

Test = Callable[[Place], bool]

SMALL_TOWN = 5000
# To take one for the other of two places this near is to be approximate, not wrong.
HARMLESS_KM = 10
_POSTCODE_KM, _POST_TOWN_KM, _DIRECTORATE_KM = 15, 25, 160
_ROUGHEST_KM = 30
_NEAR_SPELLING = 80
_LAST_NUMBER = re.compile(r"( \d+[a-z]?)+$")


class Match(NamedTuple):
    """`vouched` says that a second part of the address agrees. `doubt` is a key of DOUBTS."""

    places: Sequence[Place]
    vouched: bool = False
    doubt: str = ""


class Area(NamedTuple):
    """Where an address puts its place in Poland, whatever the place is called.

    A place must pass `tests`. `hints` only choose among those that do. `stand_ins` are the
    points of the narrowest part of the address. `proofs` counts the parts that vouch for a place.
    """

    tests: tuple[Test, ...] = ()
    hints: tuple[Test, ...] = ()
    stand_ins: Sequence[Place] = ()
    proofs: int = 0

    def holds(self, places: Iterable[Place]) -> list[Place]:
        for test in self.tests:
            places = filter(test, places)
        return list(places)


def _within(centres: Sequence[Place], km: float) -> Test:
    return lambda place: any(place.km_to(c) <= km + c.within_km for c in centres)


@lru_cache(4096)
def _areas_named(kind: str, name: str) -> list[Place]:
    areas = poland(kind)
    if found := look_up(areas, name):
        return found
    if kind == "county":
        return [_county_around(town) for town in look_up(poland("town"), name)]
    keys = [key for key in areas if key.startswith(f"{name} ") or name.startswith(f"{key} ")]
    if not keys and " " in name:
        # Cut short: Nakło n. Not.
        short = re.compile(r"\w* ".join(map(re.escape, name.split())) + r"\w*")
        keys = list(filter(short.fullmatch, areas))
    keys = keys or _spelt_like(name, areas, 88)
    return [area for key in keys for area in areas[key]]


@lru_cache(1024)
def _county_around(town: Place) -> Place:
    """A county is often called by its seat, which may be a county of its own."""
    land = [c for some in poland("county").values() for c in some if c.name.islower()]
    own = [c for c in land if (c.name, c.province) == (town.county, town.province)]
    return min(own or land, key=town.km_to)


def _spelt_like(name: str, index: Index, score: float = _NEAR_SPELLING) -> list[str]:
    found = process.extract(name, list(index), scorer=fuzz.ratio, score_cutoff=score, limit=60)
    return [match[0] for match in found]


def _post_towns(name: str) -> list[Place]:
    """After "koło" the name is inflected: Józefów koło Otwocka."""
    stems = (name[:-1] + ending for ending in ("", "a", "o", "e"))
    towns = poland("town")
    return look_up(towns, name) or look_up(localities(), name) or look_up(towns, *stems)


@lru_cache(64)
def _directorate(name: str) -> list[Place]:
    """Each is named after its seat, which may be inflected: w Olsztynie."""
    towns = poland("town")
    large = {key: some for key, some in towns.items() if max(p.population for p in some) > 30_000}
    name = name.removeprefix("w ").removeprefix("we ")
    keys = [name] if name in large else _spelt_like(name, large, 70)[:1]
    return [max(large[key], key=lambda town: town.population) for key in keys]


def area_of(address: Address, in_poland: bool) -> Area:
    """Five digits are a Polish postcode only in a case that is `in_poland`."""
    if address.country not in ("", "PL"):
        return Area()
    code = address.postcode
    if code.isdigit() and len(code) > 3 and (in_poland or address.country):
        code = f"{code[:-3]:0>2}-{code[-3:]}"
    parts = address.commune, address.county, address.province, address.directorate
    return _area(*parts, code, address.post_town)


@lru_cache(2**14)
def _area(
    commune: str, county: str, province: str, directorate: str, code: str, post_town: str
) -> Area:
    """A part that the gazetteers do not know says nothing."""
    tests: list[Test] = [lambda place: place.province in ("", province)] if province else []
    hints: list[Test] = []
    stand_ins: list[Place] = []
    if county and (counties := _areas_named("county", county)):
        # A town that is a county of its own lends its name to the county around it.
        around = [_county_around(c) for c in counties if not c.name.islower()]
        names = {(c.name, c.province) for c in counties + around}
        near = _within(counties, 20)
        tests.append(lambda p: (p.county, p.province) in names if p.county else near(p))
        stand_ins = counties
    if directorate and (seats := _directorate(directorate)):
        tests.append(_within(seats, _DIRECTORATE_KM))
    communes = _areas_named("commune", commune) if commune else []
    if communes:
        stand_ins = Area(tuple(tests)).holds(communes)
        called, beside = {c.name for c in communes}, _within(communes, 10)
        tests.append(lambda p: p.commune in called if p.commune else beside(p))
    posts = [gazetteer.postcodes()[code]] if "-" in code and code in gazetteer.postcodes() else []
    # A street may share its name with a village, and so may a post town.
    proofs, reach = len(tests) + bool(posts), _POSTCODE_KM
    if not posts and post_town:
        posts = [town._replace(within_km=5) for town in _post_towns(post_town)]
        reach = _POST_TOWN_KM
    if posts:
        hints += [_within(posts, reach), _within(posts, 0)]
        if communes:
            # The post may go to the owner's home, and not to the field.
            stand_ins = list(filter(hints[0], stand_ins)) or stand_ins
        else:
            stand_ins = Area(tuple(tests)).holds(posts)
            tests.append(hints[0])
    if post_town:
        hints.append(lambda place: fold(place.commune) == post_town)
    return Area(tuple(tests), tuple(hints), stand_ins, proofs)


def is_personal(name: str, commune: str, own: Container[str]) -> bool:
    """Whether a name in Poland is no place's, with or without a house number."""
    if commune and not _areas_named("commune", fold(commune)):
        return False
    folded = fold(name)
    keys = folded, *readings(_LAST_NUMBER.sub("", folded))
    return not any(key in own or key in localities() for key in keys)


def distinct(places: Iterable[Place], km: float = 2) -> list[Place]:
    """The first of those that are really the same place."""
    kept: list[Place] = []
    for place in places:
        if all(place.km_to(other) > km for other in kept):
            kept.append(place)
    return kept


def match_in_poland(address: Address, area: Area) -> Match:
    name = address.town
    if province := province_named(name):
        return Match([Place(province, *centres()[province], "province", "PL", province)], True)
    if not name and address.whole and address.county and len(area.stand_ins) == 1:
        return Match(area.stand_ins, True)
    namesakes = look_up(localities(), *address.names)
    if address.trade and (sites := area.holds(look_up(gazetteer.sites(address.trade), name))):
        namesakes = sites + [place for place in namesakes if place.km_to(sites[0]) > 8]
    places = area.holds(namesakes)
    for hint in area.hints if len(places) > 1 else ():
        places = list(filter(hint, places)) or places
    if len(places) > 1:
        places = distinct(places)
        spread = max(map(places[0].km_to, places))
        if area.stand_ins and 0 < spread <= HARMLESS_KM:
            places = [places[0]._replace(within_km=math.ceil(spread))]
    if places:
        return Match(places, area.proofs > 0)
    # Most likely a hamlet that the gazetteer lacks, unless a well-known town bears the name.
    towns = [place for place in namesakes if place.kind == "town" and place.population > SMALL_TOWN]
    stand_ins = distinct(area.stand_ins, HARMLESS_KM)
    if towns or not stand_ins:
        return Match([*stand_ins, *(towns or namesakes)], doubt="elsewhere" if namesakes else "")
    if stand_ins[0].within_km >= _ROUGHEST_KM:
        return Match([*stand_ins, *namesakes], doubt="rough")
    return Match(stand_ins, area.proofs > 1)


def longer_names(address: Address, area: Area) -> list[Place]:
    return area.holds(look_up(gazetteer.seats_by_first_words(), address.town))


def similar(address: Address, countries: Iterable[str], own: Index) -> list[Place]:
    """Longer names; near spellings, the nearest first; places that are a part of the name."""
    name = readings(address.town)[-1]
    words, start = name.split(), f"{name} "
    runs = [" ".join(words[at : at + size]) for size in (3, 2, 1) for at in range(len(words))]
    indexes = [own, *map(gazetteer.towns_of, countries)]
    spelt = [p for index in indexes for key in _spelt_like(name, index) for p in index[key]]
    spelt.sort(key=lambda place: -fuzz.ratio(name, fold(place.name)))
    parts = [place for index in indexes for run in runs for place in index.get(run, [])]
    longer = [p for index in indexes for key in index if key.startswith(start) for p in index[key]]
    longer += (
        [p for index in indexes for key in index if is_short_for(name, key) for p in index[key]]
        if len(words) > 1
        else []
    )
    return longer + spelt + ([place for place in parts if place.kind != "village"] or parts)
