"""Lines of figures that may be one side's quantities, found without cutting a sheet into tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, runs_of
from ..open.sheet import Box
from ..read.grid import EMPTY, NUMBER, SIGNS, TEXT, Grid
from ..read.mapping import Mark
from ..read.units import split_unit
from ..read.words import has_word, is_period, is_species, means, total_word
from .blocks import meanings_of
from .cutting import is_known
from .lists import AMOUNTS, PRICES

_REACH = 12


class Axis(NamedTuple):
    """Some rows of a sheet, or some of its columns."""

    sheet: str
    across: bool
    span: range


@dataclass(frozen=True, eq=False)
class Strip:
    """Cells one under another in a grid, which is turned for those that run across.

    Its `span` has a step of two where each place has a line for its prices and one for its plan.
    """

    grid: Grid
    span: range
    at: int

    @cached_property
    def figures(self) -> Floats:
        return np.asarray(self.grid.figures[self.grid.sheet.codes[self.span, self.at]])

    @cached_property
    def total(self) -> float:
        return float(self.figures.sum())

    @cached_property
    def texts(self) -> list[str]:
        return [self.grid.text(row, self.at) for row in self.span]

    @cached_property
    def cells(self) -> Mark:
        box = Box(self.span[0], self.at, self.span[-1] + 1, self.at + 1)
        return Mark("", self.grid.sheet.label, box.turned if self.grid.is_turned else box)

    def __getitem__(self, at: int) -> "Strip":
        return Strip(self.grid, self.span[at : at + 1], self.at)

    @cached_property
    def label(self) -> str:
        if not self.span.start:
            return self.grid.sheet.name
        above = range(max(self.span.start - 2, 0), self.span.start)
        rows = (row for row in above if self.grid.kinds[row, self.at] == TEXT)
        return " ".join(self.grid.text(row, self.at) for row in rows)

    @cached_property
    def meanings(self) -> set[str]:
        return meanings_of(*split_unit(self.label))

    @property
    def is_rent(self) -> bool:
        return "fixed" in self.meanings

    @cached_property
    def sign(self) -> str:
        """The one that stands before it, if it holds the limits of Solver's constraints."""
        signs = (self.grid.text(row, self.at - 1) for row in self.span)
        return next((sign for sign in signs if sign in SIGNS), "")

    @cached_property
    def names(self) -> "Strip | None":
        """The nearest line of them before it."""
        spans = self._with_neighbours(self.span)
        lines = (
            Strip(self.grid, span, at) for at in range(self.at)[::-1][:_REACH] for span in spans
        )
        return next((line for line in lines if line._holds_names), None)

    @property
    def _holds_names(self) -> bool:
        is_text = (self.grid.kinds[self.span, self.at] == TEXT).all()
        texts = self.texts if is_text else []
        is_heading = all(map(is_known, texts)) or any(
            means(x, *AMOUNTS, *PRICES, "plan") for x in texts
        )
        return len({*texts}) == len(self.span) and not is_heading

    def _with_neighbours(self, span: range) -> list[range]:
        """With a step of two, the lines between belong to the same places."""
        shifts = (0, -1, 1) if span.step > 1 else (0,)
        moved = (range(span.start + by, span.stop + by, span.step) for by in shifts)
        return [own for own in moved if own[0] >= 0 and own[-1] < len(self.grid.kinds)]

    @cached_property
    def axes(self) -> set[Axis]:
        """Where the sheet has its places: beside it, and wherever their names stand again."""
        sheet = self.grid.sheet
        found = {
            Axis(sheet.label, self.grid.is_turned, s) for s in self._with_neighbours(self.span)
        }
        if not self.names:
            return found
        codes = sheet.codes[self.names.span, self.names.at]
        for grid in (self.grid, self.grid.turned):
            for row, at in np.argwhere(grid.sheet.codes == codes[0]).tolist():
                if np.array_equal(grid.sheet.codes[row : row + len(codes), at], codes):
                    found.add(Axis(sheet.label, grid.is_turned, range(row, row + len(codes))))
        return found

    def beyond(self, is_last: bool) -> tuple[int, int, float, str]:
        """The row next to one of its ends, with its cell's kind and figure, and its name."""
        grid, step = self.grid, self.span.step if is_last else -self.span.step
        row = self.span[-is_last] + step
        if not 0 <= row < len(grid.kinds):
            return row, EMPTY, np.nan, ""
        name = grid.text(self.names.span[-is_last] + step, self.names.at) if self.names else ""
        return row, grid.kinds[row, self.at], grid.figures[grid.sheet.codes[row, self.at]], name

    @cached_property
    def merit(self) -> float:
        """How much its own surroundings speak for its being quantities."""
        worded = bool(self.meanings & {*AMOUNTS, "limit", "fixed"}) and not total_word(self.label)
        return 2 * bool(self.sign) + worded + 0.5 * has_word(self.label, "rest")

    @property
    def leaning(self) -> int:
        """Above 0 if it is likelier the supply, and below if the demand."""
        worded = ("supply" in self.meanings) - ("demand" in self.meanings)
        return 2 * worded + (self.sign in ("<=", "≤")) - (self.sign in (">=", "≥"))

    @cached_property
    def is_sum(self) -> bool:
        """Whether its figures add up those just before or after them, as a plan's margins do."""
        figures = np.nan_to_num(self.grid.figures[self.grid.sheet.codes[self.span]])
        sides = figures[:, : self.at][:, ::-1], figures[:, self.at + 1 :]
        sums = np.hstack([side.cumsum(axis=1)[:, 1:] for side in sides])
        return bool(np.isclose(sums, self.figures[:, None]).all(axis=0).any())

    @property
    def follows_figures(self) -> bool:
        return self.at > 0 and (self.grid.kinds[self.span, self.at - 1] == NUMBER).mean() > 0.5

    @cached_property
    def neighbours(self) -> int:
        """How many of the two lines beside it are full of figures."""
        lines = self.grid.kinds[self.span, max(self.at - 1, 0) : self.at + 2]
        return int((lines == NUMBER).all(axis=0).sum()) - 1


def strips_in(grid: Grid) -> Iterator[Strip]:
    """Each run of positive figures, also without a last one that may be a total."""
    is_positive = grid.figures[grid.sheet.codes] > 0
    for at in np.flatnonzero(is_positive.any(axis=0)).tolist():
        for run in _runs(is_positive[:, at], grid.kinds[:, at] == EMPTY):
            for strip in (Strip(grid, span, at) for span in (run, run[:-1]) if len(span) > 1):
                counts = (strip.figures == np.arange(1, len(strip.span) + 1)).all()
                is_price = strip.meanings & {*PRICES, "id", "lat", "lon"} and not strip.is_rent
                names = strip.names.texts if strip.names else ()
                is_sorted = any(is_period(x) or is_species(x) or total_word(x) for x in names)
                is_amid = strip.neighbours > 1 and not (strip.merit or strip.is_rent)
                if not (counts or is_price or is_sorted or is_amid):
                    yield strip


def _runs(filled: Flags, blank: Flags) -> Iterator[range]:
    spaced = filled & np.r_[blank[1:], True]
    for start, step, cells in ((0, 1, filled), (0, 2, spaced[::2]), (1, 2, spaced[1::2])):
        for first, stop in runs_of(cells):
            yield range(start + step * first, start + step * stop, step)
