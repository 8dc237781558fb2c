"""One table as it stands on a sheet: its title, its headed columns and its rows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...case import TABLES
from ...case.fields import as_text
from ..opening.sheet import Box, Codes, Positions, Sheet, letters
from .cells import EMPTY, MARK, NUMBER, TEXT, Grid
from .header import find_header, header_texts
from .headings import Heading, heading_of, unit_within
from .units import Unit
from .words import RUNNING_NUMBER, may_be_total, setting_named

_MOST_SIDEWAYS_ROWS = 15


@dataclass(frozen=True)
class Column:
    at: int
    heading: Heading
    numeric: bool

    @property
    def name(self) -> str:
        return self.heading.text or letters(self.at)


@dataclass(frozen=True, eq=False)
class Block:
    """`where` names it to the user, and in the keys of questions.

    `titles` go from near to far, `notes` stand below, and `elsewhere` are the titles and notes of
    the sheet's other tables.
    """

    grid: Grid
    box: Box
    where: str
    titles: tuple[str, ...]
    columns: tuple[Column, ...]
    rows: Positions
    notes: tuple[str, ...] = ()
    elsewhere: tuple[str, ...] = ()

    @property
    def sheet(self) -> Sheet:
        return self.grid.sheet

    @cached_property
    def memo(self) -> dict[str, Any]:
        """For what is worked out from the block more than once."""
        return {}

    def codes(self, column: Column) -> Codes:
        return np.asarray(self.sheet.spread[self.rows, column.at])

    def distinct(self, column: Column) -> list[str]:
        return [as_text(self.sheet.values[code]) for code in pd.unique(self.codes(column)) if code]

    def texts(self, column: Column) -> list[str]:
        positions, codes = pd.factorize(self.codes(column))
        texts = np.array([as_text(self.sheet.values[code]) for code in codes], object)
        return list(texts[positions])

    def only(self, rows: Positions) -> "Block":
        return replace(self, rows=rows)

    def units_around(self) -> list[Unit]:
        """Those named in the titles, the notes and the sheet's name."""
        texts = (*self.titles, *self.notes, *[self.sheet.name] * (" " in self.sheet.name))
        return [unit for text in texts if (unit := unit_within(text))]


def block_in(grid: Grid, box: Box, where: str) -> Block:
    if _is_sideways(grid, box):
        sheet = replace(grid.sheet, codes=grid.sheet.codes.T, merges=())
        grid, box = Grid(sheet, grid.kinds.T), Box(box.left, box.top, box.right, box.bottom)
    header = find_header(grid, box)
    first = header.stop if header else box.top
    filled = grid.kinds[first : box.bottom, box.left : box.right] != EMPTY
    rows = np.flatnonzero(filled.any(axis=1)) + first
    rows = rows[_data_start(grid, box, rows, bool(header)) :]
    above = range(box.top, header.start if header else int(rows[0]))
    titles = [" ".join(grid.texts(row, box.left, box.right).values()) for row in reversed(above)]
    columns = tuple(_columns(grid, box, header, rows))
    last_lines = (grid.texts(row, box.left, box.right) for row in rows[-8:])
    notes = [text for line in last_lines if len(line) == 1 for text in line.values()]
    return Block(grid, box, where, tuple(filter(None, titles)), columns, rows, tuple(notes))


def _is_sideways(grid: Grid, box: Box) -> bool:
    """Its headings run down the first column."""
    if box.right - box.left < 3 or box.bottom - box.top > _MOST_SIDEWAYS_ROWS or grid.sheet.own:
        return False
    lines = [grid.texts(row, box.left, box.right) for row in range(box.top, box.bottom)]
    lines = [line for line in lines if len(line) > 1]
    labels = [line.get(box.left, "") for line in lines]
    if len(lines) < 2 or not all(heading_of([label]).is_known for label in labels):
        return False
    across = sum(heading_of([text]).is_known for text in lines[0].values())
    return across == 1 and not setting_named(labels[0])


def _data_start(grid: Grid, box: Box, rows: Positions, headed: bool) -> int:
    """Skips titles where there is no header, and the line 1 2 3 under an official one."""
    if not headed:
        return int(((grid.kinds[rows, box.left : box.right] != EMPTY).sum(axis=1) > 1).argmax())
    if len(rows) < 2:
        return 0
    texts = grid.texts(rows[0], box.left, box.right)
    counted = list(texts.values()) in ([str(n + one) for n in range(len(texts))] for one in (0, 1))
    names = [column for column in list(texts)[:2] if grid.kinds[rows[1], column] == TEXT]
    return int(counted and bool(names) and len(texts) > 2 and grid.sheet.name not in TABLES)


def _columns(grid: Grid, box: Box, header: range, rows: Positions) -> Iterator[Column]:
    texts = header_texts(grid, box, header)
    kinds = grid.kinds[rows, box.left : box.right]
    # Titles and notes within the table say nothing about its columns.
    kinds = kinds[(kinds != EMPTY).sum(axis=1) > 1] if box.right - box.left > 1 else kinds
    numbers, marks, words = ((kinds == kind).sum(axis=0) for kind in (NUMBER, MARK, TEXT))
    for offset, at in enumerate(range(box.left, box.right)):
        heading = heading_of(texts[at])
        if heading.text or grid.kinds[rows, at].any():
            numeric = numbers[offset] + marks[offset] >= words[offset]
            column = Column(at, heading, bool(numeric))
            if not (words[offset + 1 : offset + 3].any() and _counts_rows(grid, column, rows)):
                yield column


def _counts_rows(grid: Grid, column: Column, rows: Positions) -> bool:
    """Running numbers, beside the names."""
    if column.heading.text == "#" or RUNNING_NUMBER.intersection(column.heading.readings):
        return not grid.sheet.own and column.numeric
    texts = [grid.sheet.text(row, column.at).rstrip(".") for row in rows[:20]]
    texts = [text for text in texts if text and not may_be_total(text)]
    counted = [str(n + one) for one in (0, 1) for n in range(len(texts))]
    return not column.heading.text and texts in (counted[: len(texts)], counted[len(texts) :])
