"""A mark's cells, one for each row of its part, and what the parts of one upload share."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...arrays import Flags, Floats, Ints
from ...case import TABLES, Field, Settings
from ...case.fields import as_text
from ...errors import Cell, Problem
from ...text import _, listing, quoted
from ..dialogue import Dialogue
from ..open.sheet import Box, Codes, Sheet, letters
from .grid import Grid
from .mapping import Mark
from .units import Unit
from .words import timeless

_MOST_CELLS_SHOWN = 200


@dataclass
class Context:
    """`paint` says of each cell what it was read as, by its position in `meanings`.

    `units` are those met in quantities and prices, and `periods` those that supply and demand are
    given for. `linked` are the names that lanes have, and `dropped` those left out on purpose.
    `bans` are the words that have barred lanes.
    `sums` are of the rows read so far in each column, for a grand total under several sections.
    `measure` is what the headings of supply and demand promise, before any is read.
    `implied` are settings that a heading gives, such as the load in “Price a trip (30 m3)”.
    It `counts_loads` once the user has said that a load holds 1.
    `consulted` are the user's own columns, and remarks, that told something all the same.
    `set_aside` are those of columns that the user has overruled.
    `passed` are the ranges that some part has begun to read.
    """

    grids: dict[str, Grid]
    dialogue: Dialogue
    left_out: frozenset[Cell] = frozenset()
    settings: Settings = field(default_factory=lambda: Settings({}))
    units: list[tuple[str, Field, Unit]] = field(default_factory=list)
    measure: str = ""
    periods: dict[str, tuple[str, str]] = field(default_factory=dict)
    linked: set[str] = field(default_factory=set)
    bans: set[str] = field(default_factory=set)
    dropped: set[str] = field(default_factory=set)
    implied: dict[str, float | bool | str] = field(default_factory=dict)
    counts_loads: bool = False
    consulted: set[str] = field(default_factory=set)
    set_aside: set[str] = field(default_factory=set)
    passed: set[tuple[str, Box]] = field(default_factory=set)
    sums: dict[tuple[str, int], float] = field(default_factory=dict)
    meanings: list[tuple[str, str]] = field(default_factory=lambda: [("", "")])
    paint: dict[str, NDArray[np.uint8]] = field(default_factory=dict)

    @property
    def is_in_our_format(self) -> bool:
        """Whether each sheet is ours, or bears a table's defined name."""
        sheets = [grid.sheet for grid in self.grids.values()]
        return bool(sheets) and all(sheet.own or sheet.name in TABLES for sheet in sheets)

    def is_read_as(self, table: str, mark: Mark) -> bool:
        """Whether most of its cells are, as some may be blank."""
        own = [at for at, (name, _field) in enumerate(self.meanings) if name == table]
        return bool(np.isin(self.paint[mark.sheet][mark.box.slices], own).mean() > 0.8)

    def __post_init__(self) -> None:
        self.paint = {
            name: np.zeros(grid.kinds.shape, np.uint8) for name, grid in self.grids.items()
        }


def kind_of_fault(cause: str) -> str:
    """Without the value that it quotes, so that faults of one cause make one message."""
    return re.sub(r"[“„].*”|#\S+|\S*\d", "", cause)


def sheet_name(sheet: Sheet) -> str:
    return sheet.name if sheet.name in TABLES else sheet.label


@dataclass(frozen=True, eq=False)
class Cells:
    mark: Mark
    grid: Grid
    rows: Codes
    columns: Codes

    @classmethod
    def of(cls, mark: Mark, grid: Grid, shape: tuple[int, int], turned: bool = False) -> "Cells":
        """Raises ValueError for a mark that cannot be repeated to fill the shape."""
        top, left, bottom, right = mark.box
        rows, columns = (
            np.arange(*span, dtype=np.int32) for span in ((top, bottom), (left, right))
        )
        places = (rows[None, :], columns[:, None]) if turned else (rows[:, None], columns[None, :])
        return cls(mark, grid, *(np.broadcast_to(some, shape).ravel() for some in places))

    def __getitem__(self, kept: Flags | Ints) -> "Cells":
        return replace(self, rows=self.rows[kept], columns=self.columns[kept])

    @property
    def sheet(self) -> Sheet:
        return self.grid.sheet

    @property
    def label(self) -> str:
        return self.mark.heading or str(self.mark.box)

    @property
    def where(self) -> str:
        return sheet_name(self.sheet)

    def key(self, kind: str) -> str:
        """For a question that next month's file would raise again."""
        return (
            f"{kind}:{timeless(self.sheet.label)}:{self.mark.field}:{timeless(self.mark.heading)}"
        )

    @cached_property
    def own_codes(self) -> Codes:
        """A merged cell counts once."""
        return np.asarray(self.sheet.codes[self.rows, self.columns])

    @property
    def figures(self) -> Floats:
        return self.grid.figures[self.own_codes]

    def distinct(self, once: bool = False) -> tuple[Ints, list[Any]]:
        """Each cell's position in a list of the distinct values, so that each is read once."""
        if self.mark.is_numbered:
            top, left = self.mark.box[:2]
            names = [f"{self.mark.text[0]}{n + 1}" for n in range(max(self.mark.box.shape))]
            return (self.rows - top + self.columns - left).astype(np.intp), names
        if self.mark.text:
            return np.zeros(len(self.rows), np.intp), [self.mark.text]
        merged = self.sheet.merges and not once
        return self._distinct(self.sheet.spread[self.rows, self.columns]) if merged else self._own

    @cached_property
    def _own(self) -> tuple[Ints, list[Any]]:
        return self._distinct(self.own_codes)

    def _distinct(self, codes: Codes) -> tuple[Ints, list[Any]]:
        positions, found = pd.factorize(codes)
        return positions, [self.sheet.values[code] for code in found.tolist()]

    def each(self, read: Callable[[str], Any]) -> NDArray[Any]:
        positions, values = self.distinct()
        return np.array([read(as_text(value)) for value in values] or [False])[positions]

    @cached_property
    def texts(self) -> NDArray[np.object_]:
        positions, values = self.distinct()
        return np.array(list(map(as_text, values)), object)[positions]

    def last_written(self) -> "Cells":
        """For each cell, the nearest at or before it in its line that is not empty."""
        box = self.mark.box
        line = self.sheet.codes[box.slices].ravel()
        last = np.maximum.accumulate(np.where(line != 0, np.arange(len(line)), 0))
        at = last[(self.rows - box.top) * box.shape[1] + self.columns - box.left]
        rows, columns = np.divmod(at, box.shape[1])
        return Cells(self.mark, self.grid, rows + box.top, columns + box.left)

    def cell(self, at: int) -> Cell:
        return Cell(self.sheet.label, int(self.rows[at]), int(self.columns[at]))

    def show_as(self, table: str, meaning: str, context: Context) -> None:
        if (table, meaning) not in context.meanings:
            context.meanings.append((table, meaning))
        colour = context.meanings.index((table, meaning))
        context.paint[self.sheet.label][self.rows, self.columns] = colour

    def fault(self, cause: str) -> Problem:
        """One message for all these cells. `cause` speaks of the first."""
        cells = tuple(dict.fromkeys(map(self.cell, range(min(len(self.rows), _MOST_CELLS_SHOWN)))))
        first, *others = cells
        if others:
            texts = [self.grid.text(*cell[1:]).lstrip("\0?") for cell in others]
            places = [str(Box.at(*cell[1:])) for cell in others]
            shown = [
                f"{at} ({quoted(text)})" if text else at
                for at, text in zip(places, texts, strict=True)
            ]
            shown += [""] * (len(self.rows) - _MOST_CELLS_SHOWN)
            cause = _("{cause}. Likewise {cells}").format(cause=cause, cells=listing(shown, 4))
        cause += "." if ";" in cause else _(". Correct the cell, or leave its row out.")
        upright = self.mark.box.shape[1] == 1 and self.mark.heading
        column = self.mark.heading if upright else letters(first.column)
        return Problem(cause, self.where, first.row + 1, column, cells)
