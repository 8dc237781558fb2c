"""Nothing vanishes: whatever a mapping does not use is named."""

from itertools import pairwise
from typing import Any

import numpy as np

from ...case import Case
from ...case.tables import PLACE_TABLES, TABLES
from ...text import _, listing, quoted
from ..open.sheet import Box, letters
from .cells import Context
from .grid import EMPTY, NUMBER, TEXT, Grid
from .mapping import SIDE_QUANTITIES, Part
from .units import holds_price, split_unit
from .words import BOTH_ENDS, is_year, loosely, means, says, total_word


def note_left_out(
    parts: tuple[Part, ...], explained: dict[str, list[Box]], case: Case | None, context: Context
) -> None:
    """The `explained` ranges have a note already, or need none."""
    dialogue, tables = context.dialogue, map(case.table, PLACE_TABLES) if case else ()
    places = {loosely(name) for rows in tables for name in rows["name"].unique()[:500]}
    headings = {
        mark.heading for part in parts for mark in part.marks if mark.unit or mark.field == "own"
    }
    # The user has been asked about these columns, or has put others in their place.
    weighed = context.set_aside.union(*(q.options.values() for q in dialogue.questions.values()))
    # What a sheet works out for itself: an empty plan, and whether the two sides balance.
    totals = [case.table(t)[c].sum() for t, c in SIDE_QUANTITIES.items()] if case else [0, 0]
    balances = np.round([0, *totals, totals[0] - totals[1], totals[1] - totals[0]], 6)
    for label, grid in context.grids.items():
        sheet, paint = grid.sheet, context.paint[label]
        unused = (grid.kinds == NUMBER) & (paint == 0)
        for box in explained.get(label, ()):
            unused[box.slices] = False
        _note_prices_in_words(grid, paint, headings, context)
        if sheet.own and (paint.any() or not unused.any()):
            continue
        if not paint.any() and (unused.any() or label not in explained):
            hidden = _("the sheet is hidden, and was not read")
            note = hidden if sheet.hidden else _("not read; if the plan needs it, mark its cells")
            matters = bool(unused.any()) and not sheet.hidden
            whole = Box(0, 0, *unused.shape)
            alarm = matters and (says(sheet.name, "tariff") or _names_places(grid, whole, places))
            dialogue.note(label, note, warn=matters, alarm=alarm)
            continue
        marked = (m for part in parts for m in part.marks if m.sheet == label and not m.text)
        read = {mark.box for mark in marked if mark.field != "own"}
        own = [m for part in parts for m in part.marks if m.sheet == label and m.field == "own"]
        own = [mark for mark in own if mark.heading not in context.consulted]
        columns = [
            m.heading or letters(m.box.left)
            for m in own
            if not any(_holds(box, m.box) for box in read)
        ]
        columns = [name for name in dict.fromkeys(columns) if not means(name, "counter")]
        note = _("columns that are not used: {columns}")
        if seen := [quoted(name) for name in columns if name in weighed]:
            dialogue.note(label, note.format(columns=listing(seen)))
        columns = [name for name in columns if name not in weighed]
        # A plant's capacity is mostly its yard's.
        marks = (m for part in parts if part.table != "plants" for m in part.marks if m in own)
        figured = {m.heading for m in marks if NUMBER in grid.kinds[m.box.slices]}
        limits = [c for c in columns if c in figured and _binds(c) and sheet.name not in TABLES]
        if limits:
            dialogue.note(label, note.format(columns=listing(map(quoted, limits))), alarm=True)
        columns = [name for name in columns if name not in limits]
        weighty = {
            m.heading or letters(m.box.left) for m in own if _may_matter(grid, m.box, m.heading)
        }
        for is_weighty in (True, False):
            if some := [quoted(name) for name in columns if (name in weighty) == is_weighty]:
                warn = is_weighty and sheet.name not in TABLES
                dialogue.note(label, note.format(columns=listing(some)), warn=warn)
        for mark in (m for m in own if m.heading in columns and says(m.heading, "remark")):
            codes = np.unique(sheet.codes[mark.box.slices][grid.kinds[mark.box.slices] == TEXT])
            remarks = listing(quoted(str(sheet.values[code])[:80]) for code in codes[:200])
            if remarks and sheet.name not in TABLES:
                note = _("the plan takes no account of these remarks: {remarks}")
                dialogue.note(label, note.format(remarks=remarks), warn=True)
        if ranges := {
            box: name for box in _patches(unused, paint > 0) if (name := _named(grid, box))
        }:
            note = _("figures that are not used: {ranges}").format(ranges=listing(ranges.values()))
            wide = (
                box
                for box in ranges
                if min(box.shape) > 1 and grid.figures[sheet.codes[box.slices]].any()
            )
            framed = (
                box._replace(top=max(box.top - 1, 0), left=max(box.left - 1, 0)) for box in wide
            )
            alarm = any(_names_places(grid, box, places) for box in framed)
            alarm |= any(max(box.shape) > 1 and _binds(name) for box, name in ranges.items())
            figures = (grid.figures[sheet.codes[box.slices]] for box in ranges)
            is_working = all(np.isin(own[own == own].round(6), balances).all() for own in figures)
            dialogue.note(label, note, warn=not is_working, alarm=alarm and not is_working)


def _holds(box: Box, column: Box) -> bool:
    """But for a total's row."""
    return box.overlaps(column) and box.top <= column.top and column.bottom - 1 <= box.bottom


def _binds(heading: str) -> bool:
    """Whether a plan that ignores it is probably not the one that was meant."""
    return says(heading, "capacity", "limit", "max", "min", "fixed", "penalty")


def _names_places(grid: Grid, box: Box, places: set[str]) -> bool:
    codes = np.unique(grid.sheet.codes[box.slices][grid.kinds[box.slices] == TEXT])[:500]
    texts = (str(grid.sheet.values[code]) for code in codes)
    return len(places & {loosely(name) for text in texts for name in BOTH_ENDS.split(text)}) > 1


def _note_prices_in_words(
    grid: Grid, paint: np.ndarray, headings: set[str], context: Context
) -> None:
    sheet = grid.sheet
    unread = np.unique(sheet.codes[(grid.kinds == TEXT) & (paint == 0)])[:500]
    for text in (str(sheet.values[code]) for code in unread if not sheet.own and not sheet.hidden):
        if holds_price(text) and text not in headings:
            note = _("this text may hold a price, which was not used: “{text}”")
            context.dialogue.note(sheet.label, note.format(text=text[:160]), warn=True)


def _may_matter(grid: Grid, box: Box, heading: str) -> bool:
    """Figures that could be a quantity, a price or a distance."""
    unit = split_unit(heading)[1]
    aside = says(heading, "count") or (unit and unit.above in ({"%"}, {"day"}, {"h"}))
    figures = grid.figures[grid.sheet.codes[box.slices]]
    if NUMBER in grid.kinds[box.slices] and not np.nan_to_num(figures).any():
        return False
    binding = says(heading, "min", "max", "limit", "cost", "price", "rate", "trip", "vehicle")
    idle = says(heading, "id", "sale") or (aside and not binding)
    return NUMBER in grid.kinds[box.slices] and not idle


def _patches(cells: np.ndarray, read: np.ndarray) -> list[Box]:
    """A box round each run of rows, and within that round each run of columns.

    A run ends where other columns are `read`, so that no box holds a cell that is.
    """

    def runs(filled: Any) -> list[list[int]]:
        edges: list[list[int]] = (
            np.flatnonzero(np.diff(np.r_[0, filled, 0])).reshape(-1, 2).tolist()
        )
        return edges[:50]

    def bands(top: int, bottom: int) -> list[tuple[int, int]]:
        columns = read[top:bottom, cells[top:bottom].any(axis=0)]
        changes = np.flatnonzero((columns[1:] != columns[:-1]).any(axis=1)) + top + 1
        return list(pairwise([top, *changes.tolist(), bottom]))[:50]

    return [
        Box(top, left, bottom, right)
        for run in runs(cells.any(axis=1))
        for top, bottom in bands(*run)
        for left, right in runs(cells[top:bottom].any(axis=0))
    ]


def _named(grid: Grid, box: Box) -> str:
    """With the heading or label that stands by it. Empty for a year, or a total by its word."""
    beside = [(box.top, box.left - 1), (box.top - 1, box.left)][:: 1 if box.shape[0] == 1 else -1]
    texts = [grid.text(*at) for at in beside if min(at) >= 0 and grid.kinds[at] in (TEXT, EMPTY)]
    label = next(filter(None, texts), "")
    if total_word(label) == "all" or (box.shape[0] == 1 and is_year(grid.text(box.top, box.left))):
        return ""
    return f"{box} ({quoted(label)})" if label else str(box)
