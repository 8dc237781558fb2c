"""The kind of each cell, which is all that finding the tables needs to know."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ..opening.sheet import Codes, Sheet
from .numerals import read_degrees, read_numeral

EMPTY, NUMBER, MARK, TEXT = range(4)
Kinds = NDArray[np.int8]

DASHES = frozenset(["-", "--", "---", "–", "—", "−"])
FORBIDDEN = DASHES | {"x", "×", "m", "∞", "inf", "brak", "zakaz"}
UNKNOWN = frozenset([".", "b.d.", "b.d", "bd", "b/d", "n/a", "n/d", "na", "nan", "null", "?"])
_MARKS = FORBIDDEN | UNKNOWN
# A Solver model has these between its sums and its limits.
_SIGNS = frozenset(["<=", ">=", "=", "≤", "≥", "=<", "=>"])


def kind_of(value: Any) -> int:
    if not isinstance(value, str):
        return NUMBER if isinstance(value, int | float) else TEXT
    if not value or value in _SIGNS:
        return EMPTY
    if value.lower() in _MARKS:
        return MARK
    return NUMBER if read_numeral(value) or ("°" in value and read_degrees(value)) else TEXT


def rough_figures(sheet: Sheet, codes: Codes) -> Floats:
    """Good enough to tell a line by its sum, and asks no questions. What is no number is 0."""
    distinct, positions = np.unique(codes, return_inverse=True)
    cells = [sheet.values[code] for code in distinct]
    numerals = [read_numeral(str(cell)) if cell != "" else None for cell in cells]
    return np.array([np.fmin(*n[:2]) if n else 0.0 for n in numerals])[positions]


@dataclass(frozen=True, eq=False)
class Grid:
    """A sheet and the kind of each of its cells. Cells that have been dealt with are EMPTY."""

    sheet: Sheet
    kinds: Kinds

    def texts(self, row: int, left: int, right: int) -> dict[int, str]:
        """The filled cells of a row, by column."""
        columns = np.flatnonzero(self.kinds[row, left:right]) + left
        return {column: self.sheet.text(row, column) for column in columns.tolist()}


def grid_of(sheet: Sheet) -> Grid:
    return Grid(sheet, np.array([kind_of(value) for value in sheet.values], np.int8)[sheet.codes])
