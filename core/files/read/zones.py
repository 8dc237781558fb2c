"""A tariff's zones in words, as the inclusive ends that a case holds."""

import math
import re
from typing import Any

import pandas as pd

from ...case.fields import as_text
from .units import MILE

ZONES = ("up_to_km", "from_km")
_FIGURE = r"(?P<km>\d+(?:[.,]\d+)?)"
# Between two figures, and before the first, any language has a short word: de 21 à 35 km.
_WORD = r"[^\W\d]{1,4}"
_FROM = rf"(?:{_WORD} |>=? ?|≥ ?)?\d+(?:[.,]\d+)? ?(?:km )?"
_UP_TO = re.compile(rf"(?:do|up to|to|bis|till|<=|≤|{_FROM}(?:[-–—÷]|(?!km){_WORD})) ?{_FIGURE}")
_BELOW = re.compile(rf"(?:{_FROM}[-–—÷]? ?)?(?:<|poni[żz]ej|mniej ni[żz]|below|under) ?{_FIGURE}")
_ABOVE = re.compile(rf"(?:powy[żz]ej|pow\.?|ponad|over|über|över|above|beyond|>) ?{_FIGURE}?")
_ONWARDS = re.compile(rf"(?:od|from|ab|>=|≥|(?=.*\+$)) ?{_FIGURE} ?\+?")
_IN_OTHER_WORDS = re.compile(rf"([^\W\d][^\d]+?) ?{_FIGURE} ?km")
# MI is Michigan or Milan, and “miles de” are thousands.
_MILES = re.compile(r"(?<![^\W\d])(?:(?i:miles?)|mi)\b(?! de\b)")
# A zone that leaves its limit out ends this far short of it.
_METRE = 0.001


def is_in_miles(zone: Any) -> bool:
    return bool(_MILES.search(as_text(zone)))


def names_distance(text: str) -> bool:
    return "km" in text or "kilomet" in text or is_in_miles(text)


def in_km(zone: str, scale: float) -> str:
    """The zone with its figures in km: by its own word for miles, or else by its column's scale."""
    scale = MILE if is_in_miles(zone) else 1 if "km" in zone.lower() else scale
    if scale == 1:
        return zone
    scaled = re.sub(_FIGURE, lambda km: f"{float(km[0].replace(',', '.')) * scale:.12g}", zone)
    return _MILES.sub("km", scaled)


def is_zone(cell: Any) -> bool:
    text = in_km(as_text(cell), 1)
    limits = _start(text), _limit(text, _UP_TO, _BELOW), _IN_OTHER_WORDS.fullmatch(text)
    return any(limit is not None for limit in limits)


def with_zone_ends(rows: pd.DataFrame) -> pd.DataFrame:
    """What cannot be read stays as it was typed."""
    if "up_to_km" in rows:
        zones = rows["up_to_km"].tolist()
    else:
        starts_given = rows.get("from_km", [0] * len(rows))
        zones = [km if is_zone(km) else f"from {as_text(km)}" for km in starts_given]
    zones = _in_our_words(zones)
    kinds = rows["assortment"].tolist() if "assortment" in rows else [""] * len(rows)
    starts: dict[str, list[float]] = {kind: [] for kind in kinds}
    for zone, kind in zip(zones, kinds, strict=True):
        if (start := _start(zone)) is not None:
            starts[kind].append(start)
    ends = [_end(zone, starts[kind]) for zone, kind in zip(zones, kinds, strict=True)]
    return rows.assign(up_to_km=ends).drop(columns="from_km", errors="ignore")


def _in_our_words(zones: list[Any]) -> list[Any]:
    """In any language, the first zone's words mean “up to”, or “from” before 0. Others, “over”."""
    found = [_IN_OTHER_WORDS.fullmatch(as_text(zone)) for zone in zones]
    first = found[0] if found else None
    if not first or _start(zones[0]) is not None or _limit(zones[0], _UP_TO, _BELOW) is not None:
        return zones
    usual = "from" if first["km"] == "0" else "to"
    words = [own and f"{usual if own[1] == first[1] else 'over'} {own['km']}" for own in found]
    return [text or zone for text, zone in zip(words, zones, strict=True)]


def _limit(zone: Any, inclusive: re.Pattern[str], short: re.Pattern[str]) -> float | None:
    text = as_text(zone).lower().removesuffix("km").strip()
    for pattern, less in ((inclusive, 0), (short, _METRE)):
        if found := pattern.fullmatch(text):
            return round(float((found["km"] or "inf").replace(",", ".")) - less, 9)
    return None


def _start(zone: Any) -> float | None:
    """The last distance before a zone that names no end."""
    return math.inf if zone == "∞" else _limit(zone, _ABOVE, _ONWARDS)


def _end(zone: Any, starts: list[float]) -> Any:
    """A zone that names no end reaches to the next such zone."""
    if (start := _start(zone)) is not None:
        return min((later for later in starts if start < later < math.inf), default=math.nan)
    end = _limit(zone, _UP_TO, _BELOW)
    return zone if end is None else end
