"""Finding a table's header, which may take several rows or be missing."""

from itertools import pairwise

import numpy as np

from ..opening.sheet import Box
from .cells import EMPTY, NUMBER, TEXT, Grid
from .headings import heading_of
from .units import read_unit
from .words import table_named

_ROWS_LOOKED_AT = 60


def find_header(grid: Grid, box: Box) -> range:
    if grid.sheet.own and _known_words(grid, box, box.top) >= 2:
        return range(box.top, box.top + 1)
    kinds = grid.kinds[box.slices]
    counts = (kinds != EMPTY).sum(axis=1)
    wide = np.flatnonzero(counts >= min(2, counts.max()))[:_ROWS_LOOKED_AT] + box.top
    numeric = [row for row in wide.tolist() if NUMBER in grid.kinds[row, box.left : box.right]]
    first = numeric[0] if numeric else box.bottom
    scores = {
        row: (_known_words(grid, box, row), int((kinds[row - box.top] == TEXT).sum()), -row)
        for row in wide[wide < first].tolist()
    }
    main = max(scores, key=scores.__getitem__, default=None)
    if main is None and box.right - box.left == 2 and box.top < first < box.bottom:
        # A matrix for one plant has a single heading.
        main = first - 1 if grid.kinds[first - 1, box.left + 1] == TEXT else None
        scores[first - 1] = (0, 1, 0)
    unbroken = main is not None and bool(numeric) and counts[main - box.top : first - box.top].all()
    cornered = unbroken and grid.kinds[main, _corner(grid, box, first)] == EMPTY
    if main is None or not (scores[main][0] or cornered):
        # Years, or places called 1, 2 and 3, make a header of numbers.
        for row, below in pairwise(numeric[:4]):
            wider = main is None or counts[row - box.top] > counts[main - box.top]
            if wider and _heads_numbers(grid, box, row, below):
                main = row
                break
    if main is None:
        return range(0)
    data = [row for row in numeric if row > main + 1] or [row for row in numeric if row > main]
    if not data:
        return range(main, main + 1)
    sample = grid.kinds[data[:10], box.left : box.right]
    worded = np.flatnonzero((sample == TEXT).any(axis=0))
    names = box.left + int(worded[0]) if len(worded) else box.left - 1
    figures = (np.flatnonzero((sample == NUMBER).any(axis=0)) + box.left).tolist()
    top, end = main, main + 1
    while end < min(main + 3, data[0] + 1, box.bottom) and _continues(grid, box, end, names):
        end += 1
    while top > max(box.top, main - 2) and _groups(grid, box, top - 1, names, figures):
        top -= 1
    return range(top, end)


def _known_words(grid: Grid, box: Box, row: int) -> int:
    return sum(heading_of([t]).is_known for t in grid.texts(row, box.left, box.right).values())


def _corner(grid: Grid, box: Box, row: int) -> int:
    return box.left + int((grid.kinds[row, box.left : box.right] != EMPTY).argmax())


def _heads_numbers(grid: Grid, box: Box, row: int, below: int) -> bool:
    texts = grid.texts(row, box.left, box.right)
    corner = _corner(grid, box, below)
    if corner not in texts or any(sign in texts[corner] for sign in "\\/"):
        return True
    if table_named(grid.sheet.name) == "lanes" and len(texts) > 2:
        return bool(grid.kinds[row, corner + 1] != TEXT)
    new = [text for column, text in texts.items() if text != grid.sheet.text(below, column)]
    return any(heading_of([text]).is_known for text in new)


def _continues(grid: Grid, box: Box, row: int, names: int) -> bool:
    """A lower header row has no name, and holds words or units, or numbers under a group."""
    texts = grid.texts(row, box.left, box.right)
    if not texts or (names in texts and texts[names] != grid.sheet.text(row - 1, names)):
        return bool(texts) and all(read_unit(text) or text == "-" for text in texts.values())
    numbers = [column for column in texts if grid.kinds[row, column] == NUMBER]
    under_a_group = any(grid.kinds[row - 1, column] == EMPTY for column in numbers)
    return not numbers or (under_a_group and all(texts[column].isdigit() for column in numbers))


def _groups(grid: Grid, box: Box, row: int, names: int, figures: list[int]) -> bool:
    """An upper header row has a heading over figures. Date: 1 May is a line of the title."""
    texts = grid.texts(row, box.left, box.right)
    if not texts or next(iter(texts.values())).endswith(":"):
        return False
    if len(texts) == 1 and min(texts) + 1 not in figures and len(texts[min(texts)].split()) > 2:
        return False
    return any(column > names and column in figures for column in texts)


def header_texts(grid: Grid, box: Box, header: range) -> dict[int, list[str]]:
    """A group's heading holds for the columns to its right, up to the next heading."""
    texts: dict[int, list[str]] = {column: [] for column in range(box.left, box.right)}
    sheet = grid.sheet
    for row in header:
        lower = np.count_nonzero(grid.kinds[row + 1 : header.stop, box.left : box.right], axis=0)
        merged = any(merge.top == row and merge.right - merge.left > 1 for merge in sheet.merges)
        group = ""
        for column, has_lower in zip(texts, lower.tolist(), strict=True):
            own = sheet.text(row, column)
            covered = sheet.spread[row, column] or not merged
            text = own or (group if has_lower and covered else "")
            group = text if has_lower else ""
            if text and text not in texts[column] and (text != "-" or row == header.start):
                texts[column].append(text)
    return texts
