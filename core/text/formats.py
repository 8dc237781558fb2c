"""Numbers, units, dates and lists as a manager writes them."""

import datetime
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from babel.dates import format_date
from babel.numbers import get_decimal_symbol, get_group_symbol

from .translation import _, language, ngettext

UNKNOWN = "–"
_POLISH_UNITS = {"PLN": "zł", "pallets": "pal.", "loads": "ład."}
_is_spaced: ContextVar[bool] = ContextVar("spaced thousands", default=False)


@cache
def _separators(code: str, is_spaced: bool) -> dict[int, str]:
    group = "\xa0" if is_spaced else get_group_symbol(code)
    return {ord(","): group, ord("."): get_decimal_symbol(code)}


@contextmanager
def spaced_thousands() -> Iterator[None]:
    """For readers of any country: to a German or a Swede, 9,500 is nine and a half."""
    token = _is_spaced.set(True)
    try:
        yield
    finally:
        _is_spaced.reset(token)


def _sensible_decimals(size: float) -> int:
    if size >= 1000 or size < 1e-9:
        return 0
    if size >= 100:
        return 1
    return 2 if size >= 0.1 else 2 - math.floor(math.log10(size))


def number(value: float | None, decimals: int | None = None, *, signed: bool = False) -> str:
    """Without `decimals`, keeps the few that matter and drops trailing zeros."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    places = _sensible_decimals(abs(value)) if decimals is None else decimals
    text = f"{value:{'+' if signed else ''}z,.{places}f}"
    if decimals is None and places:
        text = text.rstrip("0").rstrip(".")
    return text if text.isdigit() else text.translate(_separators(language(), _is_spaced.get()))


def unit_name(unit: str) -> str:
    if unit in _POLISH_UNITS and language() == "pl":
        return _POLISH_UNITS[unit]
    return f"m³{unit[2:]}" if unit in ("m3", "m3fub", "m3sub", "m3sk") else unit


def amount(
    value: float | None, unit: str, decimals: int | None = None, *, signed: bool = False
) -> str:
    """A number in full with its unit: 2,354,906 t."""
    text = number(value, decimals, signed=signed)
    if (value, unit) == (1, "pallets"):
        return _("1 pallet")
    return text if text == UNKNOWN else f"{text} {unit_name(unit)}".rstrip()


def money(value: float | None, currency: str, *, signed: bool = False) -> str:
    """To the grosz while that is worth reading: 17,056.97 PLN, but 186,640,781 PLN."""
    return amount(value, currency, 2 if abs(value or 0) < 1e5 else 0, signed=signed)


def rounded(value: float | None, unit: str, *, signed: bool = False) -> str:
    """As it would be said aloud: 2.35 million t."""
    if value is None or not abs(value) >= 1e6:
        return amount(value, unit, signed=signed)
    scale, words = (1e9, _("{n} billion")) if abs(value) >= 1e10 else (1e6, _("{n} million"))
    return f"{words.format(n=number(value / scale, signed=signed))} {unit_name(unit)}".rstrip()


def percent(fraction: float | None, decimals: int = 1, *, signed: bool = False) -> str:
    if fraction is None or not math.isfinite(fraction):
        return UNKNOWN
    if not signed and 0 < 100 * fraction < 0.5 * 10.0**-decimals:
        return f"<{number(10.0**-decimals, decimals)}%"
    return number(100 * fraction, decimals, signed=signed) + "%"


def date(day: datetime.date) -> str:
    return format_date(day, "d MMM y", locale=language())


def listing(names: Iterable[str], most: int = 6) -> str:
    """`a, b and c`, or the first `most` and a count of the rest."""
    items = list(names)
    rest = len(items) - most
    if rest > 1:
        items = [*items[:most], ngettext("{n} other", "{n} others", rest).format(n=number(rest))]
    if len(items) < 2:
        return "".join(items)
    return _("{first} and {last}").format(first=", ".join(items[:-1]), last=items[-1])


def quoted(text: str) -> str:
    return _("“{text}”").format(text=text)
