"""Dates as Poles and Excel write them."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

from ...case.fields import as_text
from ...text import _, date
from ..dialogue import Dialogue
from .words import fold, timeless

_NAMES = (
    "sty lut mar kwi maj cze lip sie wrz paz lis gru",
    "jan feb mar apr may jun jul aug sep oct nov dec",
)
_MONTHS = {name: month for names in _NAMES for month, name in enumerate(names.split(), 1)}
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_TIME_OR_YEAR_WORD = re.compile(r"[ T]\d{1,2}:\d\d.*$|\s*r(oku|\.)?$")
_NO_YEAR = re.compile(r"\d\d?(\.\d\d|[ .-]+[^\W\d]+)\.?")
_EXCEL_DAY_ZERO = datetime.date(1899, 12, 30)
_SERIALS = range(30_000, 75_000)


def read_dates(cells: Sequence[Any], where: str, label: str, dialogue: Dialogue) -> list[Any]:
    """A cell that is no date is left as it is. 01/02/2014 is settled by the others, or asked."""
    cells = _with_years(cells, where, dialogue)
    readings = [_readings(cell) for cell in cells]
    doubts = [(c, r) for c, r in zip(cells, readings, strict=True) if all(r) and r[0] != r[1]]
    month_first = False
    if doubts:
        cell, days = doubts[0]
        proved = {"day" if r[0] else "month" for r in readings if any(r) and not all(r)}
        answer = dialogue.ask(
            f"date:{timeless(where)}:{label}",
            where,
            _("Which day is “{value}” in “{column}”?").format(value=cell, column=label),
            {order: date(day) for order, day in zip(("day", "month"), days, strict=True) if day},
            _("Write dates like 2014-09-26."),
            min(proved) if len(proved) == 1 else None,
            sure=True,
        )
        month_first = answer == "month"
    days_read = [reading[month_first] or reading[not month_first] for reading in readings]
    return [day.isoformat() if day else cell for day, cell in zip(days_read, cells, strict=True)]


def _with_years(cells: Sequence[Any], where: str, dialogue: Dialogue) -> Sequence[Any]:
    """A campaign's days are often written as 15.09. Those before July are of its second year."""
    days = [
        _readings(f"{cell} 2000")[0] if isinstance(cell, str) and _NO_YEAR.fullmatch(cell) else None
        for cell in cells
    ]
    if not any(days):
        return cells
    now = datetime.date.today().year
    years = {str(year): f"{year}/{(year + 1) % 100:02}" for year in range(now - 3, now + 3)}
    text = _("Dates such as “{value}” have no year. Which campaign is it?")
    text = text.format(value=next(cell for cell, day in zip(cells, days, strict=True) if day))
    first = int(
        dialogue.ask("year", where, text, years, _("Write dates like 2014-09-26."), str(now))
    )
    return [
        f"{first + (day.month < 7)}-{day:%m-%d}" if day else cell
        for cell, day in zip(cells, days, strict=True)
    ]


def _readings(cell: Any) -> tuple[datetime.date | None, datetime.date | None]:
    """With the day first, and with the month first."""
    text = _TIME_OR_YEAR_WORD.sub("", as_text(cell))
    serial = re.fullmatch(r"(\d{5})([.,]\d+)?", text)
    if serial and int(serial[1]) in _SERIALS:
        day = _EXCEL_DAY_ZERO + datetime.timedelta(int(serial[1]))
        return day, day
    parts = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", fold(text)).split()[-3:]
    if len(parts) != 3:
        return None, None
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        return (_day(first, second, third),) * 2
    if not first.isdigit():
        return (_day(third, first, second),) * 2
    if "/" in text and second.isdigit():
        return _day(third, second, first), _day(third, first, second)
    return (_day(third, second, first),) * 2


def _day(year: str, month: str, day: str) -> datetime.date | None:
    named = _ROMAN.index(month) + 1 if month in _ROMAN else _MONTHS.get(month[:3])
    try:
        full_year = {2: int(year) + 2000, 4: int(year)}.get(len(year), 0)
        return datetime.date(full_year, named or int(month), int(day))
    except ValueError:
        return None
