"""The headings and labels by which a mapping's ranges can be found again."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from .giving_way import LABEL_FIELDS, figures_of
from .grid import NUMBER, TEXT, Grid
from .lining_up import ENDS, SORTING
from .mapping import Landmark, Mark, Part
from .words import is_year, timeless, total_word

Grids = dict[str, Grid]
Place = tuple[int, int]
# How far from a range its heading may stand, and how many blank lines may lie within a list.
_REACH, GAP = 8, 3
_WEEK = re.compile(r"\b(wk|week|tydz|tydzien) ?\d\d?\b")


def _undated(heading: str) -> str:
    return " ".join(_WEEK.sub("", timeless(heading)).split()) or "#"


def places_of(text: str, grid: Grid, is_name: bool = False) -> list[Place]:
    """The cells that say this, but for a year, a month or a week.

    A place's name counts where it heads something, and not within a column of names.
    """
    plain, values = _undated(text), grid.sheet.values
    words = np.flatnonzero(np.isnan(grid.figures)).tolist()
    near = (c for c in words if isinstance(values[c], str) and abs(len(values[c]) - len(text)) < 12)
    codes = [c for c in near if values[c] == text or _undated(values[c]) == plain != "#"]
    places = np.argwhere(np.isin(grid.sheet.codes, codes)).tolist()
    return [
        (row, at)
        for row, at in places
        if not is_name or NUMBER in grid.kinds[row + 1 : row + 2, at] or not grid.text(row + 1, at)
    ]


def _beside(mark: Mark, grid: Grid, part: Part) -> Iterator[tuple[Place, bool]]:
    """A line's heading, which is needed, and the texts before and after it, which are not."""
    top, left, bottom, right = mark.box
    height, width = mark.box.shape
    if mark.text:
        # A card is found by the name on it.
        own = grid.text(top, left)
        is_told = own in mark.heading != "" or (own == mark.text and mark.field in ENDS)
        yield from [((top, left), True)] * is_told
    elif min(height, width) == 1:
        tall = part.table == "settings" or any(other.box.shape[0] > 1 for other in part.marks)
        across, steps = width > 1 or (height == 1 and tall), range(1, _REACH + 1)
        before = [(top, left - step) if across else (top - step, left) for step in steps]
        after = [(top, right + gap) if across else (bottom + gap, left) for gap in range(GAP)]
        before, after = ([at for at in some if grid.text(*at)] for some in (before, after))
        before, after = ([x for x in some if grid.kinds[x] == TEXT] for some in (before, after[:1]))
        heads = [at for at in before if grid.text(*at) in mark.heading]
        # A row of figures that the user has marked may have its label far to the left.
        heads = heads or before * (width > 1 and mark.field not in LABEL_FIELDS)
        yield from ((at, True) for at in heads[:1])
        first = [(top, left)] if across and grid.kinds[top, left] == TEXT else []
        yield from ((at, False) for at in (*after, *([] if heads else [*before[:1], *first])))


def _section_of(mark: Mark, grid: Grid) -> Iterator[tuple[Place, bool]]:
    """Where one list holds several kinds of row, a column before the figures says which each is.

    Gives its first cell in the mark's rows, which is needed, and the first of the next kind.
    """
    top, left, bottom, right = mark.box
    rows = [x for x in (top - 1, bottom) if NUMBER in grid.kinds[x : x + 1, left]]
    rows = [row for row in rows if row == bottom or not is_year(grid.text(row, left))]
    if mark.field in LABEL_FIELDS or right - left > 1 or bottom - top < 2 or not rows:
        return
    for at in range(max(left - _REACH, 0), left):
        own, codes = grid.text(top, at), grid.sheet.codes[top:bottom, at]
        others = [grid.text(row, at) for row in rows if grid.kinds[row, at] == TEXT]
        is_kind = grid.kinds[top, at] == TEXT and (codes == codes[0]).all() and own not in others
        if is_kind and len(others) == len(rows) and not any(map(total_word, others)):
            yield (top, at), True
            yield from [((bottom, at), False)] * (bottom in rows)
            return


def _names_in(parts: Sequence[Part], grids: Grids) -> set[str]:
    marks = {m for part in parts for m in part.marks if m.field in (*ENDS, *SORTING) and not m.text}
    sheets = ((grids[mark.sheet].sheet, mark.box) for mark in marks)
    return {
        name
        for sheet, box in sheets
        for code in np.unique(sheet.codes[box.slices]).tolist()
        if isinstance(name := sheet.values[code], str)
    }


def with_landmarks(parts: Sequence[Part], grids: Grids) -> tuple[Part, ...]:
    marked, places = [], dict[tuple[str, str, bool], list[Place]]()
    names = _names_in(parts, grids)
    for part in parts:
        found: dict[tuple[str, Place], Landmark] = {}
        for mark in (mark for mark in part.marks if not grids[mark.sheet].sheet.own):
            sheet, grid = mark.sheet, grids[mark.sheet]
            for at, needed in (*_beside(mark, grid, part), *_section_of(mark, grid)):
                text = grid.text(*at)
                # A place does not head other places.
                needed &= not (text in names and mark.field in ENDS and not mark.text)
                is_name = not needed and text in names and not total_word(text)
                if is_name and at[0] != mark.box.top:
                    # Over or under a column, it is another list's, and tells only where this ends.
                    # Beside a blank it tells nothing, as a column of bans ends at its last one.
                    figures = (m for m in figures_of(part) if m.sheet == sheet)
                    goes_on = any(grid.text(at[0], m.box.left) for m in figures)
                    if at[0] != mark.box.bottom or not goes_on:
                        continue
                    is_name = False
                if (key := (sheet, text, is_name)) not in places:
                    places[key] = places_of(text, grid, is_name)
                if at in places[key] and (needed or (sheet, at) not in found):
                    nth = places[key].index(at)
                    found[sheet, at] = Landmark(sheet, *at, text, nth, needed, is_name)
        marked.append(replace(part, landmarks=tuple(found.values())))
    return tuple(marked)
