"""The definition of one column or setting, and the conversion of one value by it."""

import csv
import datetime
import math
import numbers
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import pandas as pd

from ..text import _, listing, number


class Kind(StrEnum):
    TEXT = "text"
    NUMBER = "number"
    INTEGER = "integer"
    DATE = "date"
    CHOICE = "choice"
    FLAG = "flag"
    NAMES = "names"


_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|[+-]?(inf(inity)?|nan)", re.I)
_FLAGS = {
    **dict.fromkeys(["true", "yes", "1", "tak", "prawda"], True),
    **dict.fromkeys(["false", "no", "0", "nie", "fałsz"], False),
}
# Beyond this a double no longer holds whole units, and solvers take the value for infinity.
LARGEST = 1e15


def is_blank(cell: Any) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    return cell is None or (pd.api.types.is_scalar(cell) and bool(pd.isna(cell)))


def as_text(cell: Any) -> str:
    """A spreadsheet holds the name 1 as the number 1.0."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return unicodedata.normalize("NFC", str(cell)).strip()


@dataclass(frozen=True)
class Field:
    """`label`, `help` and the values of `choices` are catalogue messages.

    In `unit`, {unit} and {currency} stand for the case's own. `since` is the first format of
    stored cases in which the name has this meaning.
    """

    name: str
    kind: Kind
    label: str
    polish: str
    help: str = ""
    unit: str = ""
    required: bool = False
    default: Any = None
    least: float = 0
    most: float = LARGEST
    positive: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)
    since: int = 1

    def convert(self, cell: Any) -> Any:
        """The value of a cell that is not blank. Raises ValueError with the cause."""
        match self.kind:
            case Kind.NUMBER | Kind.INTEGER:
                return self._number(cell)
            case Kind.DATE:
                return _date(cell)
            case Kind.CHOICE:
                return _one_of({choice: choice for choice in self.choices}, cell, self.choices)
            case Kind.FLAG:
                return _one_of(_FLAGS, cell, ["true", "false"])
            case Kind.NAMES:
                return _names(cell)
        return as_text(cell)

    def _number(self, cell: Any) -> float:
        is_number = isinstance(cell, numbers.Real) and not isinstance(cell, bool)
        if not is_number and not _PLAIN_NUMBER.fullmatch(str(cell).strip()):
            raise ValueError(_("“{value}” is not a number").format(value=cell))
        value = float(cell)
        if not math.isfinite(value):
            cause = _("“{value}” is not a finite number")
        elif value < 0 <= self.least:
            cause = _("{value} is negative, which is not possible here")
        elif self.positive and value == 0:
            cause = _("it must be more than 0")
        elif not self.least <= value <= self.most:
            cause = _("{value} is out of range: it must be from {least} to {most}")
        elif self.kind is Kind.INTEGER and not value.is_integer():
            cause = _("{value} is not a whole number")
        else:
            return int(value) if self.kind is Kind.INTEGER else value
        raise ValueError(
            cause.format(value=as_text(cell), least=number(self.least), most=number(self.most))
        )


def _date(cell: Any) -> datetime.date:
    if isinstance(cell, datetime.datetime):
        return cell.date()
    try:
        return datetime.datetime.fromisoformat(str(cell).strip()).date()
    except ValueError:
        cause = _("“{value}” is not a date; write it like 2014-09-26")
        raise ValueError(cause.format(value=cell)) from None


def _one_of(values: Mapping[str, Any], cell: Any, offered: Iterable[str]) -> Any:
    try:
        return values[as_text(cell).lower()]
    except KeyError:
        cause = _("“{value}” is not understood; the choices are {choices}")
        raise ValueError(cause.format(value=cell, choices=listing(offered))) from None


def _names(cell: Any) -> tuple[str, ...]:
    """Names between commas; one that holds a comma goes in double quotes."""
    if not isinstance(cell, list | tuple | set):
        rows = csv.reader(as_text(cell).splitlines(keepends=True), skipinitialspace=True)
        cell = [name for row in rows for name in row]
    return tuple(dict.fromkeys(as_text(name) for name in cell if not is_blank(name)))
