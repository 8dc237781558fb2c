"""Where on a sheet one table ends and the next begins."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...arrays import Flags
from ..open.sheet import Box
from ..read.grid import EMPTY, MARK, NUMBER, SIGNS, TEXT, Grid
from ..read.units import read_unit, split_unit
from ..read.words import is_date, is_year, means, says, sense, total_word


def boxes_in(grid: Grid, box: Box) -> Iterator[Box]:
    """Cuts across, then down, and again within each piece."""
    filled = grid.kinds[box.slices] != EMPTY
    rows = (np.flatnonzero(filled.any(axis=1)) + box.top).tolist()
    columns = (np.flatnonzero(filled.any(axis=0)) + box.left).tolist()
    if not rows:
        return
    top, left, bottom, right = box = Box(rows[0], columns[0], rows[-1] + 1, columns[-1] + 1)
    if cuts := _cuts_across(grid, box):
        for start, stop in pairwise([top, *cuts, bottom]):
            yield from boxes_in(grid, Box(start, left, stop, right))
    elif cut := _cut_down(grid, box):
        yield from boxes_in(grid, Box(top, left, bottom, left + cut))
        yield from boxes_in(grid, Box(top, left + cut, bottom, right))
    else:
        yield box


def is_caption(texts: dict[int, str]) -> bool:
    """A title or a note: one cell, or a label and its value, as in Data: 5.01.2024."""
    label, *others = texts.values()
    if len(others) != 1:
        return not others
    dated = means(label, "year", "period") and is_year(others[0])
    return dated or total_word(label) == "statistic" or (label[-1] == ":" and not total_word(label))


def is_known(text: str) -> bool:
    """Whether the text reads as a heading, rather than as a name."""
    meanings, rest = sense(text)
    return bool(read_unit(text.strip("[]()")) or (meanings and not rest))


def _cuts_across(grid: Grid, box: Box) -> list[int]:
    kinds = grid.kinds[box.slices]
    counts = (kinds != EMPTY).sum(axis=1)
    rows = np.flatnonzero(counts)
    gaps = np.diff(rows, prepend=-1) - 1
    numbered = (kinds == NUMBER).any(axis=1) & (counts > 1)
    cuts: list[int] = []
    start = done = 0
    numeric = np.zeros(kinds.shape[1], bool)
    # Only a row that follows a gap or holds no number can begin a table.
    for at in np.flatnonzero((gaps > 0) | (~numbered[rows] & numbered.any())).tolist():
        row, gap = int(rows[at]), int(gaps[at])
        numeric |= np.isin(kinds[done:row][numbered[done:row]], (NUMBER, MARK)).any(axis=0)
        table, done = box._replace(top=box.top + start, bottom=box.top + row), row
        following = (rows[at : at + 2] + box.top).tolist()
        if not numeric.any():
            # A report's name and date head no table that is twice as wide.
            is_narrow = 1 < counts[start:row].max(initial=0) <= counts[row] / 2
            is_narrow |= 1 < counts[start:row].max(initial=0) < counts[row] and _is_dated(
                grid, table
            )
            begins = gap > 0 and ((counts[start:row] > 1).sum() > 1 or is_narrow)
        elif numbered[row]:
            begins = _figures_begin_table(grid, table, following, numeric, gap)
        else:
            begins = _words_begin_table(grid, table, following, numeric, gap)
        if begins:
            cuts.append(box.top + row)
            start, numeric = row, np.zeros_like(numeric)
    return cuts


def _is_dated(grid: Grid, box: Box) -> bool:
    rows = range(box.top, box.bottom)[:8]
    return any(is_date(text) for row in rows for text in grid.texts(row, box).values())


def _words_begin_table(grid: Grid, table: Box, rows: list[int], numeric: Flags, gap: int) -> bool:
    """Whether the first of two rows ends the table above, which has these `numeric` columns."""
    kinds, below = (grid.kinds[row, table.left : table.right] for row in (rows[0], rows[-1]))
    texts, followed = grid.texts(rows[0], table), len(rows) > 1
    cells = [text for at, text in texts.items() if numeric[at - table.left]]
    wordy = (kinds[numeric] == TEXT).any()
    if sum(grid.text(rows[0], table.left + at) in SIGNS for at in np.flatnonzero(numeric)[:9]) > 1:
        # Solver's signs lead to the demand, though the objective's label stands beside them.
        return False
    if is_caption(texts):
        label = next(iter(texts.values()))
        if total_word(label) == "all" or (kinds == NUMBER).any():
            return gap > 0
        headed = followed and (below[numeric] == TEXT).any()
        return gap > 0 or headed or wordy or _is_no_place(grid, table, label, followed)
    if not wordy:
        # A place without its figure, unless it reads as a header or other figures follow.
        foreign = followed and ((below[~numeric] == NUMBER).any() or NUMBER not in below)
        return gap > 0 and MARK not in kinds and (foreign or any(map(is_known, texts.values())))
    first = next(row for row in range(table.top, rows[0]) if len(grid.texts(row, table)) > 1)
    header = grid.texts(first, table)
    if texts == header or (kinds[0] == EMPTY and rows[0] == first + 1):
        # The header again on a new page, or the columns' names under a margin.
        return gap > 0
    slip = rows[0] - first - gap < 3 or any(sign.isdigit() for sign in "".join(cells))
    slip &= len(texts) == len(header) and not any(sense(text).meanings for text in texts.values())
    heads = any(is_known(text) or text in header.values() for text in cells)
    return heads or kinds[0] == EMPTY or (gap > 0 and not slip)


def _is_no_place(grid: Grid, table: Box, label: str, followed: bool) -> bool:
    """A lone text directly under a list is a section or a note, or a place without its figure."""
    if label[0] in "*(" or ":" in label or len(label.split()) > 4:
        return True
    lines = [grid.texts(row, table) for row in range(table.top, table.bottom)[:8]]
    sectioned = any(len(above) > 1 == len(here) for above, here in pairwise(lines))
    headless = len(lines[0]) == 1 and not any(map(is_known, lines[1].values()))
    return followed and (sectioned or headless or is_known(label))


def _figures_begin_table(grid: Grid, table: Box, rows: list[int], numeric: Flags, gap: int) -> bool:
    """Whether a row with numbers, after a gap, is no more of the table above."""
    row, followed = rows[0], rows[-1] == rows[0] + 1
    kinds, above = grid.kinds[row, table.left : table.right], grid.kinds[table.slices]
    texts = grid.texts(row, table)
    first, label = next(iter(texts.items()))
    is_summary = numeric.sum() > 2 and len(grid.texts(rows[-1], table)) == 2
    if total_word(label) == "all":
        # Under a matrix, the sums of both sides begin a table of checks.
        return bool(is_summary and followed and len(texts) == 2)
    lone = len(texts) == 2 and numeric.sum() > 1 and (not followed or is_summary)
    if followed and NUMBER not in grid.kinds[row + 1, table.left : table.right]:
        # A card's line, over the same header again.
        header = grid.texts(row + 1, table)
        if any(grid.texts(above, table) == header for above in range(table.top, row)[:6]):
            return True
    margin = says(label, "supply", "demand") and (kinds == TEXT).sum() == 1
    earlier = grid.sheet.codes[table.top : table.bottom, first]
    signs = (
        gap > 2 or is_caption(texts),
        lone and not margin,
        ((kinds != EMPTY) & (above == EMPTY).all(axis=0)).any() and not margin,
        ((kinds == TEXT) & numeric & (above[1:] != TEXT).all(axis=0)).any(),
        NUMBER not in kinds[numeric] and len(texts) == 2 and not margin,
        followed and kinds[0] == EMPTY != grid.kinds[row + 1, table.left],
        grid.sheet.codes[row, first] in earlier and (kinds == TEXT).sum() == 1,
    )
    return any(signs)


def _cut_down(grid: Grid, box: Box) -> int:
    """The first column of a second table, counted from the box's edge, or 0."""
    kinds, codes = grid.kinds[box.slices], grid.sheet.codes[box.slices]
    filled = kinds != EMPTY
    columns = np.flatnonzero(filled.any(axis=0))
    for strip in np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1)[1:]:
        cut, right = int(strip[0]), slice(strip[0], strip[-1] + 1)
        here, there = filled[:, right].any(axis=1), filled[:, :cut].any(axis=1)
        numbers, head = (kinds[:, right] == NUMBER).any(axis=1), codes[here.argmax()]
        named = numbers.any() and (kinds[numbers, right] == TEXT).mean(axis=0).max() > 0.7
        remark = not numbers.any() and 2 * here.sum() <= there.sum()
        again = len(strip) > 1 and not numbers[here.argmax()] and {*head[right]} <= {0, *head[:cut]}
        heads = (grid.text(box.top + row, box.left + cut) for row in range(numbers.argmax())[-3:])
        words = (split_unit(text)[0].removeprefix("km ") for text in heads)
        zoned = len(strip) > 1 and any(means(text, "from", "zone") for text in words)
        apart = remark or again or zoned or (numbers & ~there).any()
        if apart or (named and NUMBER in kinds[:, :cut]):
            return cut
    # A second matrix that touches the first begins with the same names.
    texts = np.where(kinds[1:500] == TEXT, codes[1:500], 0)
    for at in np.flatnonzero((texts > 0).sum(axis=0) > 1)[1:].tolist():
        own = texts[:, at] > 0
        if (texts[own, at] == texts[own, 0]).all() and NUMBER in kinds[1:, at - 1]:
            return int(at)
    return 0
