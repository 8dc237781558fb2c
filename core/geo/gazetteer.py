"""Finding a place by its name, among Poland's towns and the examples' factories and districts."""

import csv
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Literal

from ..paths import DATA
from .provinces import centres, fold, province_named, read_geo_table

Trade = Literal["factory", "district", ""]

_EXAMPLES: dict[Trade, str] = {
    "factory": "sugar-2013/plants.csv",
    "district": "timber-east/sources.csv",
}
_TITLES = re.compile(
    r"^((pgl |lp )*(nadlesnictwo|nadl|lesnictwo)|cukrownia|oddzial|skladnica|tartak|zaklad|kopalnia"
    r"|gmina|gm|m|miasto|depot|mine|factory|plant|sawmill|forest district|\d\d \d{3})( w| we)? "
)
_LEGAL_FORMS = re.compile(
    r" (s ?a|sp z ?o ?o|sp ?[jk]|s c|spolka (akcyjna|jawna|komandytowa|cywilna|z o o"
    r"|z ograniczona odpowiedzialnoscia)|ltd|gmbh)\b| oddzial$"
)
# A branch lies where its own name says, wherever its company does.
_COMPANY_OF_BRANCH = re.compile(r"^.+ (?=oddzial )")
_SHORT_FORMS = {"wlkp": "wielkopolsk", "maz": "mazowieck", "sl": "slask", "lub": "lubelsk"}
_MOST_OFFERED = 6
# A city is not mistaken for a hamlet of its name: it has this many people, and times as many.
_CITY, _DWARFED = 30_000, 20


@dataclass(frozen=True)
class Place:
    name: str
    province: str
    county: str
    lat: float
    lon: float
    population: int = 0
    trade: Trade = ""

    def __str__(self) -> str:
        return f"{self.name} ({', '.join(filter(None, (self.province, self.county)))})"

    def is_near(self, other: "Place") -> bool:
        return abs(self.lat - other.lat) < 0.06 and abs(self.lon - other.lon) < 0.09


@dataclass(frozen=True)
class Finding:
    """`place` is None where the name is not settled. `others` are the alternatives."""

    place: Place | None
    others: tuple[Place, ...] = ()


@cache
def _by_name() -> dict[str, list[Place]]:
    places = defaultdict(list)
    for row in read_geo_table("places.csv"):
        point, people = (float(row["lat"]), float(row["lon"])), int(row["population"] or 0)
        places[fold(row["name"])].append(
            Place(row["name"], row["province"], row["county"], *point, people)
        )
    for trade, file in _EXAMPLES.items():
        with (DATA / "examples" / file).open(encoding="utf-8", newline="") as source:
            for name, row in {row["name"]: row for row in csv.DictReader(source)}.items():
                point = float(row["lat"]), float(row["lon"])
                places[fold(name)].append(Place(name, row["province"], "", *point, trade=trade))
    return dict(places)


def _bare(text: str) -> str:
    name = _COMPANY_OF_BRANCH.sub("", _LEGAL_FORMS.sub("", fold(text)))
    while name not in _by_name() and (shorter := _TITLES.sub("", name)) != name:
        name = shorter
    stem, _space, last = name.rpartition(" ")
    endings = (f"{stem} {_SHORT_FORMS.get(last)}{ending}" for ending in ("i", "a", "ie"))
    return next((full for full in endings if full in _by_name()), name)


def trade_named(text: str) -> Trade:
    words = set(fold(text).split())
    if words & {"nadlesnictwo", "nadl"}:
        return "district"
    return "factory" if "cukrownia" in words else ""


def find_place(text: str, province: str = "", trade: Trade = "") -> Finding:
    """`trade` says what the place is known to be; its name may say so too."""
    if official := province_named(text):
        return Finding(Place(official, official, "", *centres()[official]))
    trade = trade_named(text) or trade
    name, region = _bare(text), province_named(province)
    namesakes = [p for p in _by_name().get(name, []) if region in (None, p.province)]
    longer = [p for p in _longer_names(name) if region in (None, p.province)]
    own = [place for place in namesakes if trade and place.trade == trade]
    if not namesakes:
        return Finding(None, _apart([*longer, *_by_name().get(name, [])]))
    first, *rivals = _apart([*own, *namesakes])
    people = max(place.population for place in namesakes if place.is_near(first))
    # Tomaszów is a village, but more likely short for one of the towns.
    towns = [p for p in longer if not p.is_near(first) and people < _CITY / 6 < p.population]
    others = _apart([first, *rivals, *towns])[1:]
    dwarfs = people >= _CITY and all(
        p.population * _DWARFED <= people and not p.trade for p in others
    )
    if own or dwarfs or not others:
        return Finding(first, others)
    return Finding(
        None,
        _apart([*longer[:1], first, *others, *longer] if not people else [first, *others, *longer]),
    )


def offers(text: str, province: str = "") -> tuple[Place, ...]:
    """For the user to choose from: namesakes, longer names, then near spellings."""
    from rapidfuzz import fuzz, process

    found = find_place(text, province)
    if found.place or found.others:
        return (found.place, *found.others) if found.place else found.others
    name, region = _bare(text), province_named(province)
    near = process.extract(name, list(_by_name()), scorer=fuzz.ratio, score_cutoff=80, limit=12)
    words = name.split()
    runs = [" ".join(words[at : at + size]) for size in (3, 2, 1) for at in range(len(words))]
    places = [p for key in (*(match[0] for match in near), *runs) for p in _by_name().get(key, [])]
    return _apart(sorted(places, key=lambda place: region not in (None, place.province)))


def _longer_names(name: str) -> list[Place]:
    return _by_first_words().get(name, [])


@cache
def _by_first_words() -> dict[str, list[Place]]:
    longer: defaultdict[str, list[Place]] = defaultdict(list)
    for name, places in _by_name().items():
        for gap in re.finditer(" ", name):
            longer[name[: gap.start()]] += places
    return {start: sorted(some, key=lambda p: -p.population) for start, some in longer.items()}


def _apart(places: list[Place]) -> tuple[Place, ...]:
    """The first of those that are really the same place."""
    kept: list[Place] = []
    for place in places:
        if not any(place.is_near(other) for other in kept):
            kept.append(place)
    return tuple(kept[:_MOST_OFFERED])
