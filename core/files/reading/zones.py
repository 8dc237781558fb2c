"""A tariff's zones in words, as the inclusive ends that a case holds."""

import math
import re
from typing import Any

import pandas as pd

from ...case.fields import as_text

_FIGURE = r"(?P<km>\d+(?:[.,]\d+)?)"
_FROM = r"(?:od |from |>=? ?|≥ ?)?\d+(?:[.,]\d+)? ?(?:km )?"
_UP_TO = re.compile(rf"(?:do|up to|to|<=|≤|{_FROM}(?:[-–—÷]|do|to)) ?{_FIGURE}")
_BELOW = re.compile(rf"(?:{_FROM}[-–—÷]? ?)?(?:<|poni[żz]ej|mniej ni[żz]|below|under) ?{_FIGURE}")
_ABOVE = re.compile(rf"(?:powy[żz]ej|pow\.?|ponad|over|above|beyond|>) ?{_FIGURE}?")
_ONWARDS = re.compile(rf"(?:od|from|>=|≥|(?=.*\+$)) ?{_FIGURE} ?\+?")
# A zone that leaves its limit out ends this far short of it.
_METRE = 0.001


def with_zone_ends(rows: pd.DataFrame) -> pd.DataFrame:
    """What cannot be read stays as it was typed."""
    if "up_to_km" not in rows:
        return rows
    zones = rows["up_to_km"].tolist()
    kinds = rows["assortment"].tolist() if "assortment" in rows else [""] * len(rows)
    starts: dict[str, list[float]] = {kind: [] for kind in kinds}
    for zone, kind in zip(zones, kinds, strict=True):
        if (start := _start(zone)) is not None:
            starts[kind].append(start)
    ends = [_end(zone, starts[kind]) for zone, kind in zip(zones, kinds, strict=True)]
    return rows.assign(up_to_km=ends)


def _limit(zone: Any, inclusive: re.Pattern[str], short: re.Pattern[str]) -> float | None:
    text = as_text(zone).lower().removesuffix("km").strip()
    for pattern, less in ((inclusive, 0), (short, _METRE)):
        if found := pattern.fullmatch(text):
            return round(float((found["km"] or "inf").replace(",", ".")) - less, 6)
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
