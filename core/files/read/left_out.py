"""Nothing vanishes: whatever a mapping does not use is named."""

import re
from itertools import pairwise, product
from typing import Any

import numpy as np

from ...arrays import Flags, Floats, runs_of
from ...case import Case
from ...case.tables import PLACE_TABLES, TABLES
from ...text import _, listing, quoted
from ..open.sheet import Box, letters
from .cells import Context
from .grid import NUMBER, TEXT, Grid
from .mapping import SIDE_QUANTITIES, Part
from .sentences import note_sentences
from .units import split_unit
from .words import BOTH_ENDS, has_word, is_year, latest_year, loosely, means, says, total_word

_MOST_LABELS, _FEW = 12, 3
# A student's own result: K(x) =
_RESULT = re.compile(r"[FKZz](\(\w+\))? ?=")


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
        unused = (grid.kinds == NUMBER) & (paint == 0) & ~grid.working
        for box in explained.get(label, ()):
            unused[box.slices] = False
        note_sentences(grid, headings, places, context)
        unused &= ~(modelled := _note_solvers_inputs(grid, places, context))
        if sheet.own and (paint.any() or not unused.any()):
            continue
        if not paint.any() and (unused.any() or label not in explained):
            hidden = _("the sheet is hidden, and was not read")
            note = hidden if sheet.hidden else _("not read; if the plan needs it, mark its cells")
            first = np.argwhere(unused)[:_MOST_LABELS].tolist()
            matters = not (sheet.hidden or sheet.hints.products.issuperset(map(tuple, first)))
            whole = Box(0, 0, *unused.shape)
            alarm = matters and (
                says(sheet.name, "tariff") or _names_places(grid, whole, places, paint)
            )
            dialogue.note(label, note, warn=matters, alarm=alarm)
            continue
        marked = (m for part in parts for m in part.marks if m.sheet == label and not m.text)
        read = {mark.box for mark in marked if mark.field != "own"}
        own = [m for part in parts for m in part.marks if m.sheet == label and m.field == "own"]
        own = [mark for mark in own if mark.heading not in context.consulted]
        own = [
            mark
            for mark in own
            if not (grid.is_working(mark.box) or modelled[mark.box.slices].any())
        ]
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
        # A plant's capacity is mostly its yard's, and what was paid binds no plan.
        marks = (
            m
            for part in parts
            if part.table != "current_plan"
            for m in part.marks
            if m in own and (part.table != "plants" or says(m.heading, "cost", "price"))
        )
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
            texts = (str(sheet.values[code]) for code in codes[:200])
            remarks = listing(quoted(t[:80]) for t in texts if t not in context.consulted)
            if remarks and sheet.name not in TABLES:
                note = _("the plan takes no account of these remarks: {remarks}")
                dialogue.note(label, note.format(remarks=remarks), warn=True)
        _note_figures(grid, unused, places, weighed, balances, context)


def _note_solvers_inputs(grid: Grid, places: set[str], context: Context) -> Flags:
    """Gives the typed figures that the sheet's own model rests on, and that were not read."""
    hints, paint = grid.sheet.hints, context.paint[grid.sheet.label]
    reached = np.zeros(paint.shape, bool)
    if not hints.model or not paint.any():
        return reached
    idle = [at for at, (_table, field) in enumerate(context.meanings) if field in ("", "own")]
    unread, boxes = np.isin(paint, idle), list(hints.model)
    while boxes:
        box = boxes.pop()
        for row, at in np.argwhere(unread[box.slices] & ~reached[box.slices]).tolist():
            reached[box.top + row, box.left + at] = True
            boxes += hints.inputs.get((box.top + row, box.left + at), ())
    for cell in hints.inputs:
        reached[Box.at(*cell).slices] = False
    # Ones and zeros only say which variables a constraint has.
    figures = np.nan_to_num(grid.figures[grid.sheet.codes])
    reached &= ~grid.working & ~np.isin(figures, (-1, 0, 1))
    if names := [_named(box, _labels_of(grid, box, places)) for box in _patches(reached, ~unread)]:
        note = _(
            "Solver's model on this sheet uses {ranges}, but the plan does not; mark what it is"
        )
        context.dialogue.note(grid.sheet.label, note.format(ranges=listing(names)), alarm=True)
    return reached


def _named(box: Box, labels: list[str] | None) -> str:
    return f"{box} ({listing(map(quoted, labels), 3)})" if labels else str(box)


def _note_figures(
    grid: Grid, unused: Flags, places: set[str], weighed: set[str], sums: Floats, context: Context
) -> None:
    """Those under a `weighed` heading, or that are all among the `sums`, are no doubt."""
    paint, doubts, others, alarm = context.paint[grid.sheet.label], [], [], False
    results = grid.sheet.hints.sums | grid.sheet.hints.products
    for box in _patches(unused, paint > 0):
        if (labels := _labels_of(grid, box, places)) is None:
            continue
        name, figures = _named(box, labels), grid.figures[grid.sheet.codes[box.slices]]
        is_working = np.isin(figures[figures == figures].round(6), sums).all()
        # The sheet's own answer, such as Solver's objective.
        is_working |= figures.size <= _FEW and results >= {*product(box.span(0), box.span(1))}
        is_working |= figures.size == 1 and any(map(_RESULT.fullmatch, labels))
        # Another year's heading may stand over the places of a whole matrix.
        over = grid.text(box.top - 2, box.left)
        is_weighed = min(box.shape) > 1 and over in weighed and latest_year(over)
        if is_working or is_weighed or (labels and {*labels} <= weighed):
            others.append(name)
            continue
        doubts.append(name)
        framed = box._replace(top=max(box.top - 1, 0), left=max(box.left - 1, 0))
        # Names that are read only show that the figures are more lines of their list.
        alarm |= min(box.shape) > 1 and _names_places(grid, framed, places, paint)
        alarm |= max(box.shape) > 1 and any(map(_binds, labels))
        alarm |= max(box.shape) > 1 and any(says(x, "sale") and says(x, "price") for x in labels)
        alarm |= any(says(text, "min", "max", "limit") or has_word(text, "rule") for text in labels)
    for names in filter(None, (doubts, others)):
        note = _("figures that are not used: {ranges}").format(ranges=listing(names))
        is_doubt = names is doubts
        context.dialogue.note(grid.sheet.label, note, warn=is_doubt, alarm=is_doubt and alarm)


def _holds(box: Box, column: Box) -> bool:
    """But for a total's row."""
    return box.overlaps(column) and box.top <= column.top and column.bottom - 1 <= box.bottom


def _binds(heading: str) -> bool:
    """Whether a plan that ignores it is probably not the one that was meant."""
    words, unit = split_unit(heading)
    is_price = says(words, "cost", "handling") or bool(unit and unit.currency and unit.below)
    is_other = says(heading, "past", "total", "sale") or any(map(is_year, words.split()))
    is_needed = (is_price and not has_word(words, "secondary")) or says(words, "supply", "demand")
    is_limit = says(heading, "capacity", "limit", "max", "fixed", "penalty")
    # Beside a word for time, “min” is minutes.
    is_limit |= says(heading, "min") and not says(heading, "time")
    return is_limit or (is_needed and not is_other)


def _names_places(grid: Grid, box: Box, places: set[str], paint: np.ndarray) -> bool:
    unread = (grid.kinds[box.slices] == TEXT) & (paint[box.slices] == 0)
    codes = np.unique(grid.sheet.codes[box.slices][unread])[:500]
    texts = (str(grid.sheet.values[code]) for code in codes)
    return len(places & {loosely(name) for text in texts for name in BOTH_ENDS.split(text)}) > 1


def _may_matter(grid: Grid, box: Box, heading: str) -> bool:
    """Figures that could be a quantity, a price or a distance."""
    unit = split_unit(heading)[1]
    aside = says(heading, "count") or (unit and unit.above in ({"%"}, {"day"}, {"h"}))
    figures = grid.figures[grid.sheet.codes[box.slices]]
    if NUMBER in grid.kinds[box.slices] and not np.nan_to_num(figures).any():
        return False
    binding = says(heading, "min", "max", "limit", "cost", "price", "rate", "trip", "vehicle")
    idle = (
        says(heading, "id", "sale", "past")
        or heading.startswith(("N°", "Nº", "№", "#"))
        or (aside and not binding)
    )
    # Opening hours have the odd figure among their texts.
    kinds = grid.kinds[box.slices]
    return bool((kinds == NUMBER).sum() > (kinds == TEXT).sum()) and not idle


def _patches(cells: np.ndarray, read: np.ndarray) -> list[Box]:
    """A box round each run of rows, and within that round each run of columns.

    A run ends where other columns are `read`, so that no box holds a cell that is.
    """

    def runs(filled: Any) -> list[list[int]]:
        return runs_of(filled)[:50]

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


def _labels_of(grid: Grid, box: Box, places: set[str]) -> list[str] | None:
    """Its headings or its rows' labels, if they are no places. None for a total or a year."""
    heads = [(box.top - 1, at) for at in box.span(1)[:_MOST_LABELS]]
    sides = [(at, box.left - 1) for at in box.span(0)[:_MOST_LABELS]]
    found = []
    for cells in (sides, heads) if box.shape[0] == 1 else (heads, sides):
        # A figure is no label, but for a recent year.
        texts = {
            grid.text(*at): grid.kinds[at] == NUMBER or grid.text(*at).isdigit() for at in cells
        }
        found.append(
            [t for t, is_figure in texts.items() if t and (not is_figure or latest_year(t) > 2010)]
        )
    found.sort(key=lambda labels: (not labels, any(loosely(text) in places for text in labels)))
    is_total = bool(found[0]) and all(total_word(label) == "all" for label in found[0])
    is_dated = box.shape[0] == 1 and is_year(grid.text(box.top, box.left))
    return None if is_total or is_dated else found[0]
