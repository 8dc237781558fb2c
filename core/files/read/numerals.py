"""One cell's text as a number. It has two readings, as a comma or a dot may be the decimal sign."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from .units import Unit, read_unit

_SHAPE = re.compile(
    r"(?P<before>zł|[A-Z]{3}|[€$£])? ?(?P<sign>[-+−–]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,'’]|\s(?=\d{3}(?!\d)))*)(?P<power>[eE][-+]?\d{1,3})?"
    r"(?:-| ?(?P<after>\D.{0,24}))?"
)
_PLAIN = re.compile(r"(\d+)([.,])(\d\d?)", re.ASCII)
# In 50-100 km, the unit is not a hundred kilometres.
_RANGE_END = re.compile(r"[-–—−÷] ?\d|^(?!x )[^\W\d]+ \d")
_DEGREES = re.compile(
    r"([NSEW])? ?(\d{1,3}(?:[.,]\d+)?) ?[°º]? ?(?:(\d{1,2}(?:[.,]\d+)?) ?['′’])? ?"
    r"(?:(\d{1,2}(?:[.,]\d+)?) ?(?:[\"″”]|''))? ?([NSEW])?"
)
_READINGS = {
    sign: re.compile(rf"(\d*|[1-9]\d{{0,2}}([\s'’{other}])\d{{3}}(?:\2\d{{3}})*)(?:[{sign}](\d*))?")
    for sign, other in (".,", ",.")
}


class Numeral(NamedTuple):
    """The value with a decimal dot and with a decimal comma; NaN where that cannot be."""

    with_dot: float
    with_comma: float
    unit: Unit | None = None


@lru_cache(maxsize=16384)
def read_numeral(text: str) -> Numeral | None:
    if text.isascii() and text.isdigit():
        return Numeral(float(text), float(text))
    if plain := _PLAIN.fullmatch(text):
        value = float(f"{plain[1]}.{plain[3]}")
        return Numeral(value, math.nan) if plain[2] == "." else Numeral(math.nan, value)
    if not (shape := _SHAPE.fullmatch(text)) or (text[-1] == "-" and text[-2] not in ",."):
        return None
    words = shape["after"] or shape["before"]
    unit = read_unit(words) if words else None
    if words and (unit is None or unit.period or _RANGE_END.search(words)):
        return None
    sign = "-" if shape["sign"] not in "+" else ""
    values = []
    for pattern in _READINGS.values():
        if found := pattern.fullmatch(shape["digits"]):
            whole = re.sub(r"\D", "", found[1]) if found[2] else found[1]
            values.append(float(f"{sign}{whole or 0}.{found[3] or 0}{shape['power'] or ''}"))
        else:
            values.append(math.nan)
    return None if all(map(math.isnan, values)) else Numeral(values[0], values[1], unit)


def read_degrees(text: str) -> float | None:
    """52°13'48"N, or 52,23 N."""
    if not (found := _DEGREES.fullmatch(text)):
        return None
    degrees, minutes, seconds = (float((p or "0").replace(",", ".")) for p in found.groups()[1:4])
    if minutes >= 60 or seconds >= 60:
        return None
    sign = -1 if (found[1] or found[5]) in ("S", "W") else 1
    return sign * (degrees + minutes / 60 + seconds / 3600)
