"""Cutting a sheet into boxes that hold one table each: side by side, or one under another."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...case import TABLES
from ...case.spellings import PLANT, SOURCE
from ..opening.sheet import Box
from .cells import EMPTY, NUMBER, TEXT, Grid
from .headings import heading_of
from .words import MARGINS, RUNNING_NUMBER, fold, folded, is_total, spellings, table_named

_SOURCES, _PLANTS, _TARIFF = (TABLES[name] for name in ("sources", "plants", "tariff"))
_ATTRIBUTES = frozenset().union(
    *(spellings(_PLANTS.column(name)) for name in ("assortment", "town", "province", "group"))
) | folded("uwagi, notes, remarks")
_ZONES, _RATES = spellings(_TARIFF.column("up_to_km")), spellings(_TARIFF.column("rate"))
_FIGURES = MARGINS["sources"] | MARGINS["plants"] | _RATES | spellings(_PLANTS.column("quota"))
_ONE_PLACE = folded(f"{SOURCE}, {PLANT}")


def boxes_in(grid: Grid, box: Box) -> Iterator[Box]:
    if trimmed := trim(grid, box):
        parts = _side_by_side(grid, trimmed) or _stacked(grid, trimmed)
        if not parts:
            yield trimmed
        for part in parts:
            yield from boxes_in(grid, part)


def trim(grid: Grid, box: Box) -> Box | None:
    filled = grid.kinds[box.slices] != EMPTY
    rows, columns = np.flatnonzero(filled.any(axis=1)), np.flatnonzero(filled.any(axis=0))
    if not len(rows):
        return None
    top, left = box.top + int(rows[0]), box.left + int(columns[0])
    return Box(top, left, box.top + int(rows[-1]) + 1, box.left + int(columns[-1]) + 1)


def _side_by_side(grid: Grid, box: Box) -> list[Box]:
    """A blank column parts two tables only if what lies beyond it has names of its own."""
    used = np.flatnonzero(grid.kinds[box.slices].any(axis=0)) + box.left
    starts = used[1:][np.diff(used) > 1].tolist()
    for start, end in pairwise([*starts, box.right]):
        left, right = box._replace(right=start), box._replace(left=start, right=end)
        if _has_figures(grid, left) and _stands_alone(grid, left, right):
            return [left, box._replace(left=start)]
    return []


def _column_words(grid: Grid, box: Box, column: int) -> set[str]:
    rows = np.flatnonzero(grid.kinds[box.top : box.bottom, column] == TEXT)[:3] + box.top
    return {word for row in rows for word in heading_of([grid.sheet.text(row, column)]).readings}


def _words(grid: Grid, box: Box) -> set[str]:
    return {w for column in range(box.left, box.right) for w in _column_words(grid, box, column)}


def _has_figures(grid: Grid, box: Box) -> bool:
    numeric = np.flatnonzero((grid.kinds[box.slices] == NUMBER).any(axis=0)) + box.left
    return any(not _column_words(grid, box, column) & RUNNING_NUMBER for column in numeric.tolist())


def _stands_alone(grid: Grid, left: Box, right: Box) -> bool:
    words = _words(grid, right)
    if words & _ZONES and words & _RATES and not _words(grid, left) & folded("from, skąd, od"):
        return True
    numbered = bool(_column_words(grid, right, right.left) & RUNNING_NUMBER)
    first = min(right.left + numbered, right.right - 1)
    kinds = grid.kinds[right.top : right.bottom, first]
    if _column_words(grid, right, first) & _ATTRIBUTES:
        return bool(words & _FIGURES and _words(grid, left) & _FIGURES)
    if not (grid.kinds[right.slices] == NUMBER).any():
        # A remark in the margin.
        return not words & _ATTRIBUTES and right.right == _right_edge(grid, right)
    named = _column_words(grid, right, first) & _names()
    return bool(named) or (kinds == TEXT).sum() > (kinds == NUMBER).sum()


def _right_edge(grid: Grid, box: Box) -> int:
    used = np.flatnonzero(grid.kinds[box.top : box.bottom].any(axis=0))
    return int(used[-1]) + 1


def _names() -> frozenset[str]:
    return spellings(_SOURCES.column("name")) | spellings(_PLANTS.column("name"))


def _stacked(grid: Grid, box: Box) -> list[Box]:
    kinds = grid.kinds[box.slices]
    numeric = np.flatnonzero((kinds == NUMBER).any(axis=1))
    if not len(numeric):
        return []
    wordy = np.flatnonzero((kinds == TEXT).sum(axis=1) >= 2)
    wordy = np.setdiff1d(wordy[(wordy > numeric[0]) & (wordy < numeric[-1])], numeric)
    following = np.searchsorted(numeric, wordy)
    # Most rows of a long list that merely lack their figures are ruled out at one stroke.
    likely = ((kinds[wordy] == TEXT) & (kinds[numeric[following]] == NUMBER)).any(axis=1)
    cuts = [0]
    for row, at in zip(wordy[likely].tolist(), following[likely].tolist(), strict=True):
        above, below = int(numeric[at - 1]), int(numeric[at])
        if above >= cuts[-1] and _is_header(grid, box, box.top + row, box.top + below):
            cuts.append(_with_title(grid, box, row, above))
    edges = [box.top + cut for cut in cuts] + [box.bottom]
    return [box._replace(top=a, bottom=b) for a, b in pairwise(edges)] if len(cuts) > 1 else []


def _is_header(grid: Grid, box: Box, row: int, below: int) -> bool:
    """A header has words where the next row has numbers. A row with one bad cell has too."""
    texts = grid.texts(row, box.left, box.right)
    if is_total(next(iter(texts.values()))):
        return False
    new = {c: t for c, t in texts.items() if t != grid.sheet.text(below, c)}
    known = sum(heading_of([text]).is_known for text in new.values())
    over_numbers = {
        text
        for column, text in new.items()
        if grid.kinds[below, column] == NUMBER and grid.kinds[row, column] == TEXT
    }
    after_a_gap = len(grid.texts(row - 1, box.left, box.right)) < 2
    if known >= 2 or (len(over_numbers) >= 2 and after_a_gap):
        return True
    return bool(over_numbers) and (known > 0 or box.left not in texts)


def _with_title(grid: Grid, box: Box, header: int, last_data: int) -> int:
    """Lines directly over a header are its title, unless they could be rows of the table above."""
    filled = np.count_nonzero(grid.kinds[box.slices][last_data + 1 : header], axis=1) > 0
    if not filled.all():
        lines = np.flatnonzero(filled)
        gaps = np.flatnonzero(~filled[: lines[-1]]) if len(lines) else lines
        if len(gaps):
            return last_data + 1 + int(gaps[-1])
    for row in range(last_data + 1, header):
        texts = grid.texts(box.top + row, box.left, box.right)
        if texts and (box.left not in texts or _is_title(" ".join(texts.values()))):
            return row
    return header


def _is_title(text: str) -> bool:
    """Odbiorcy is one; Tartak Hajnówka is a row whose figures are missing."""
    first_word = text.split()[0]
    return bool(table_named(text)) and (text == first_word or fold(first_word) not in _ONE_PLACE)
