"""A sheet with the kind and the rough figure of each cell."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Flags, Floats
from ..open.sheet import FAULT, Box, Sheet
from .numerals import read_degrees, read_numeral

EMPTY, NUMBER, MARK, TEXT = range(4)
Kinds = NDArray[np.int8]

DASHES = frozenset(["-", "--", "---", "–", "—", "−"])
FORBIDDEN = DASHES | {"x", "xx", "xxx", "×", "m", "∞", "inf", "brak", "zakaz", "nie", "no"}
UNKNOWN = frozenset(
    [".", "b.d.", "b.d", "bd", "b/d", "n/a", "n/d", "na", "nan", "null", "?", "k.a."]
)
# A Solver model has these between its sums and its limits.
SIGNS = frozenset(["<=", ">=", "=", "≤", "≥", "=<", "=>"])
_MARKS = FORBIDDEN - {"nie", "no"} | UNKNOWN


def _kind_and_figure(value: Any) -> tuple[int, float]:
    if not isinstance(value, str):
        return (NUMBER, value) if isinstance(value, int | float) else (TEXT, np.nan)
    if not value or value in SIGNS:
        return EMPTY, np.nan
    if value.lower() in _MARKS or value.startswith(FAULT):
        return MARK, np.nan
    if numeral := read_numeral(value):
        dot, comma = numeral[:2]
        # Of 1.234 and 1234 the whole number: it keeps its size beside 950.
        return NUMBER, dot if comma != comma or abs(dot) > abs(comma) else comma
    return (NUMBER if "°" in value and read_degrees(value) else TEXT), np.nan


@dataclass(eq=False)
class Grid:
    """`figures` are by code, and good enough to tell a line by its sum. They ask no questions."""

    sheet: Sheet
    kinds: Kinds
    figures: Floats
    is_turned: bool = False

    @classmethod
    def of(cls, sheet: Sheet) -> "Grid":
        kinds, figures = zip(*map(_kind_and_figure, sheet.values), strict=True)
        return cls(sheet, np.array(kinds, np.int8)[sheet.codes], np.array(figures, float))

    @cached_property
    def turned(self) -> "Grid":
        """With rows for columns, so that one piece of code serves both orientations."""
        merges = [box.turned for box in self.sheet.merges]
        sheet = replace(self.sheet, codes=self.sheet.codes.T, merges=merges)
        return Grid(sheet, self.kinds.T, self.figures, not self.is_turned)

    @cached_property
    def working(self) -> Flags:
        cells = np.zeros(self.kinds.shape, bool)
        for row, column in self.sheet.hints.working:
            cells[row : row + 1, column : column + 1] = True
        cells &= self.kinds != TEXT
        return cells

    def is_working(self, box: Box) -> bool:
        """Whether Solver sets all the figures in it."""
        if not self.sheet.hints.working:
            return False
        working = self.working[box.slices]
        return bool(working.any()) and NUMBER not in self.kinds[box.slices][~working]

    def unsolved(self) -> "Grid":
        """As before Solver first ran, with 0 in all its working."""
        if not self.sheet.hints.working:
            return self
        codes = np.where(self.working, len(self.sheet.values), self.sheet.codes).astype(np.int32)
        return Grid.of(replace(self.sheet, codes=codes, values=[*self.sheet.values, 0.0]))

    def text(self, row: int, column: int) -> str:
        """What the cell shows; nothing beyond the sheet's edges."""
        height, width = self.kinds.shape
        if not (0 <= row < height and 0 <= column < width):
            return ""
        return self.sheet.shown(row, column)

    def texts(self, row: int, box: Box) -> dict[int, str]:
        """The filled cells of one of the box's rows, by column."""
        columns = np.flatnonzero(self.kinds[row, box.left : box.right]) + box.left
        return {column: self.text(row, column) for column in columns.tolist()}
