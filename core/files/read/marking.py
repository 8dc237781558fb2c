"""The user's marks, laid over an earlier reading in the order in which they were made."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...case.fields import Kind
from ...case.tables import PLACE_TABLES
from ...errors import InputError
from ...text import _
from ..open.sheet import Box
from .cells import Context
from .giving_way import LABEL_FIELDS, as_directory, figures_of, given_way
from .grid import EMPTY, MARK, NUMBER, TEXT, Grid
from .lining_up import ENDS, SORTING, parts_from, titles_over
from .mapping import DIRECTORY, NOT_ONE_CELL, Mapping, Mark, Marked, Part, field_named, table_named
from .units import fits, is_money, is_per_load, is_quantity, read_unit, split_unit, units_within
from .words import total_word
from .zones import ZONES

_NAMED_BY_TOWN = "name", "town"

# The parts that still stand, and the marks that have yet to be made into parts.
Layers = tuple[list[Part], list[Marked]]


def with_mark(
    mapping: Mapping, grid: Grid, box: Box, table: str, field: str, unit: str = ""
) -> Mapping:
    """Without a `field`, the range is left out. Whatever it was marked as before is replaced."""
    if field and not grid.kinds[box.slices].any():
        raise InputError(_("The range {range} is empty.").format(range=box))
    if table in ("settings", "legs") and box.shape != (1, 1):
        # Its label and its unit may be selected with it.
        if len(figures := np.argwhere(grid.kinds[box.slices] == NUMBER).tolist()) != 1:
            raise InputError(_(NOT_ONE_CELL).format(range=box))
        box = Box.at(box.top + figures[0][0], box.left + figures[0][1])
    said = Marked(table, Mark(field, grid.sheet.label, box, unit=unit))
    return replace(mapping, marked=(*mapping.marked, said))


def marked_over(parts: Sequence[Part], marks: Sequence[Marked], context: Context) -> list[Part]:
    layers: Layers = list(parts), []
    for table, mark in marks:
        layers = _laid_on(layers, table, mark, context.grids[mark.sheet])
    is_said = partial(_is_among, marks)
    everything = parts_from(layers[1], layers[0], is_said, context)
    news = [(part, m) for part in everything for m in figures_of(part) if is_said(m)]
    kept = []
    for part in everything:
        if any(map(is_said, figures_of(part))):
            kept.append(part)
        elif figures_of(part):
            kept += given_way(part, news, context)
        else:
            # Of a list that has lost its figures, only the places' locations still hold.
            is_whole = part in parts or (part.table == "depots" and any(map(is_said, part.marks)))
            kept += [part] if is_whole or part.table == DIRECTORY.name else as_directory(part)
    _note_idle_labels([mark for _table, mark in layers[1] if is_said(mark)], kept, context)
    # A column that the user has replaced needs no warning.
    context.set_aside |= {mark.heading for part in parts for mark in figures_of(part)}
    return [_own_rows(part, kept, context) for part in kept]


def _note_idle_labels(marks: Sequence[Mark], parts: Sequence[Part], context: Context) -> None:
    """Their cells are coloured as read, so nothing else would say that no figure goes with them."""
    for mark in (mark for mark in marks if mark.field in (*ENDS, *SORTING, *ZONES)):
        if not any(own.overlaps(mark) for part in parts for own in part.marks):
            note = _("{range} is not used until the figures that go with it are marked")
            alarm = NUMBER in context.grids[mark.sheet].kinds[mark.box.slices]
            context.dialogue.note(mark.sheet, note.format(range=mark.box), warn=True, alarm=alarm)


def _is_among(marks: Sequence[Marked], mark: Mark) -> bool:
    """Whether the user has said what this range is."""
    return any(own.field and own.overlaps(mark) for _table, own in marks)


def _own_rows(part: Part, parts: Sequence[Part], context: Context) -> Part:
    """Of a list that holds both sides, each takes the rows that have its figure."""
    names, figure = part.mark("name"), part.mark("supply", "demand")
    others = (p.mark("name") for p in parts if {p.table, part.table} == {"sources", "plants"})
    if part.only or not (names and figure) or names.is_numbered or min(figure.box.shape) > 1:
        return part
    if not any(own and own.overlaps(names) for own in others):
        return part
    has_blanks = EMPTY in context.grids[figure.sheet].kinds[figure.box.slices]
    role = replace(figure, field="role", unit="")
    return replace(part, marks=(*part.marks, role), only=(">=0" if has_blanks else ">0",))


def overruled(
    guessed: Sequence[Part],
    parts: Sequence[Part],
    marks: Sequence[Marked],
    tables: dict[str, tuple[str, Box]],
) -> set[str]:
    """Where the marks have changed what a guess read, or given one of the `tables` its figures.

    To add a town or an assortment to a list settles nothing about the rest.
    """
    kept = {(part.table, mark) for part in parts for mark in part.marks}
    changed = {
        part.where
        for part in guessed
        if any(mark.field != "own" and (part.table, mark) not in kept for mark in part.marks)
    }
    figures = [one for one in marks if one.mark.field not in LABEL_FIELDS]
    return changed | {
        where for where, (sheet, box) in tables.items() if _is_among(figures, Mark("", sheet, box))
    }


def _laid_on(layers: Layers, table: str, said: Mark, grid: Grid) -> Layers:
    field, sheet, box = said.field, said.sheet, said.box
    if table == "lanes" and box.shape == (1, 1):
        beside = (grid.text(box.top, at) for at in (box.right, box.left - 1))
        unit = next(filter(None, (split_unit(text)[1] for text in (said.unit, *beside))), None)
        if field == "rate" or (field == "cost" and unit and "km" in unit.below):
            table, field = "settings", "fixed_rate"
    if table == "legs":
        parts, marked = _laid_on(layers, "", replace(said, field=""), grid)
        rate = tidied(grid, box, "legs", "rate", said.unit)
        leg = Part("legs", (rate, replace(rate, field="leg", unit="", text=field)), sheet)
        others = [p for p in parts if not (own := p.mark("leg")) or own.text != field]
        return [*others, leg], marked
    new = Marked(table, tidied(grid, box, table, field, said.unit)) if field else None
    new = new and _down_to_total(new, layers[0], grid)
    box = new.mark.box if new else box
    parts, marked = [], list(layers[1])

    def covered(mark: Mark) -> bool:
        return (
            mark.sheet == sheet
            and mark.box.overlaps(box)
            and not (mark.text and mark.field not in ENDS)
        )

    placed = False
    for part in layers[0]:
        kept = tuple(mark for mark in part.marks if not covered(mark))
        lost = {mark.field for mark in part.marks if covered(mark)} - {"own", "sum"}
        if (
            new
            and _belongs(new, part)
            and _shares_headings(new.mark, part, grid)
            and not lost & {*ENDS}
        ):
            kept += tuple(
                m for m in part.marks if covered(m) and (field, m.field) == _NAMED_BY_TOWN
            )
            same = [m for m in kept if m.field == new.mark.field and field != "assortment"]
            # The column that gives way stays, as one of the user's own.
            idle = [replace(m, field="own", unit="") for m in same if _is_column(m)]
            # Lanes that are given a figure are no bare list of barred ones.
            same += [m for m in kept if m.field == "allowed" and m.text]
            marks = (*(m for m in kept if m not in same), new.mark, *idle)
            parts.append(replace(part, marks=marks))
            placed = True
        elif (lost and part.table == "legs") or (new and _takes_names(new.mark, part)):
            continue
        elif new and _takes_figures(new, part):
            parts += as_directory(part)
        elif lost and part.table != "settings" and (lost & {*ENDS} or len(kept) < 3):
            marked += [
                Marked(part.table, m)
                for m in part.marks
                if m.field not in ("own", "sum", "role") and not (m.text and m.field == "allowed")
            ]
        elif kept:
            parts.append(replace(part, marks=kept))
    marked = [
        rest for one in dict.fromkeys(marked) for rest in _without(one, sheet, box, bool(new))
    ]
    # What is left of the names may be just the blank cell of a total's row.
    marked = [
        one
        for one in marked
        if one.mark.sheet != sheet or one.mark.text or grid.kinds[one.mark.box.slices].any()
    ]
    return parts, marked + ([new] if new and not placed else [])


def _takes_figures(new: Marked, part: Part) -> bool:
    """Whether all of a list's figures turn out to be another table's."""
    figures, (table, mark) = figures_of(part), new
    left = (
        rest for m in figures for rest in _without(Marked(table, m), mark.sheet, mark.box, True)
    )
    is_other = part.table in PLACE_TABLES and table not in (part.table, "", DIRECTORY.name)
    return is_other and bool(figures) and not any(left)


def _takes_names(new: Mark, part: Part) -> bool:
    """Whether the range that named the part's places turns out to hold figures."""
    names = (m for m in part.marks if m.field in ENDS and not m.text)
    return new.field not in LABEL_FIELDS and any(
        m.overlaps(new) and min(np.subtract(new.box.shape, m.box.shape)) >= -1 for m in names
    )


def _down_to_total(new: Marked, parts: Sequence[Part], grid: Grid) -> Marked:
    """A list is read with its total's row, which nobody selects."""
    mark, (top, left, bottom, _right) = new.mark, new.mark.box
    if mark.field in ENDS:
        # Other names for a list replace its own.
        parts = [p for p in parts if any(m.field == "own" and m.overlaps(mark) for m in p.marks)]
    for names in (part.mark("name") for part in parts):
        lines_up = (
            names and names.sheet == mark.sheet and names.box.span(0) == range(top, bottom + 1)
        )
        if (
            names
            and lines_up
            and any(total_word(grid.text(bottom, x)) for x in (names.box.left, left))
        ):
            return new._replace(mark=replace(mark, box=mark.box._replace(bottom=bottom + 1)))
    return new


def _is_column(mark: Mark) -> bool:
    return mark.box.shape[1] == 1 and bool(mark.heading) and not mark.text


def _without(one: Marked, sheet: str, box: Box, wholly: bool) -> Iterator[Marked]:
    """What is left of a mark when some of its rows or columns are taken out."""
    own = one.mark.box
    if one.mark.sheet != sheet or not own.overlaps(box):
        yield one
        return
    across = box.left <= own.left and own.right <= box.right
    down = box.top <= own.top and own.bottom <= box.bottom
    # To leave out a row's name and its first figures is to leave out the row.
    across |= not (wholly or down) and box.left < own.left
    pieces = [own._replace(bottom=box.top), own._replace(top=box.bottom)] * across
    pieces += [own._replace(right=box.left), own._replace(left=box.right)] * down
    for piece in pieces if not wholly or min(own.shape) > 1 else ():
        if min(piece.shape) > 0:
            yield Marked(one.table, replace(one.mark, box=piece))


def _belongs(new: Marked, part: Part) -> bool:
    """Whether it is one more column of this list."""
    first, mark = part.mark(*ENDS, *ZONES), new.mark
    columns = (
        {column.name for column in table_named(part.table).columns}
        | {"rate", "code", "days", "fee"}
        if part.table != "settings"
        else ()
    )
    # Names may begin another list beside this one, unless they lie within it.
    is_within = new.table == part.table and any(mark.box.overlaps(m.box) for m in part.marks)
    if (
        first is None
        or (mark.field in ENDS and not is_within)
        or mark.field not in columns
        or new.table not in (part.table, "", DIRECTORY.name)
    ):
        return False
    axis = int(first.box.shape[1] > 1)
    beside = first.box.span(axis) == mark.box.span(axis) and (
        mark.box.shape[1 - axis] == 1 or bool(new.table and max(first.box.shape) > 1)
    )
    others = [other for other in part.marks if other.field != mark.field]
    listed = all(other.box.shape == first.box.shape or other.text for other in others)
    return mark.sheet == first.sheet and beside and (listed or not new.table)


def _shares_headings(new: Mark, part: Part, grid: Grid) -> bool:
    """A place or an assortment that heads a part's figures is not that of the next column."""
    first = part.mark(*ENDS, *ZONES)
    is_rival = part.mark(new.field) or (part.table == "lanes" and new.field not in LABEL_FIELDS)
    if first is None or not is_rival:
        return True
    axis = int(first.box.shape[1] > 1)
    kinds, at = grid.kinds.T if axis else grid.kinds, new.box[3 - axis] - 1
    heads = (m.box for m in part.marks if m.is_constant and m.field in (*ENDS, *SORTING))
    return all(
        box[1 - axis] <= new.box[1 - axis] and not kinds[box[axis], box[3 - axis] : at + 1].any()
        for box in heads
        if box[1 - axis] > first.box[1 - axis] and box[axis] < first.box[axis]
    )


def tidied(grid: Grid, box: Box, table: str, field: str, unit: str) -> Mark:
    """Without the headings and blanks at its edges, and with the unit that its heading gives."""
    column = field_named(table or "sources", field)
    height, width = grid.kinds.shape
    box = box._replace(bottom=min(box.bottom, height), right=min(box.right, width))
    kinds = grid.kinds[box.slices]
    figures = bool(column.unit) and field not in ZONES and (kinds == NUMBER).any()
    held = (kinds == NUMBER) | (kinds == MARK) if figures else kinds != EMPTY
    # Among flags, a blank says something too.
    if held.any() and column.kind is not Kind.FLAG:
        rows, columns = np.flatnonzero(held.any(axis=1)), np.flatnonzero(held.any(axis=0))
        # A blank at the end of a matrix is a forbidden lane, so only its headings go.
        top = box.top + int(rows[0]) if (kinds[: rows[0]] == TEXT).any() or not figures else box.top
        left = (
            box.left + int(columns[0])
            if (kinds[:, : columns[0]] == TEXT).any() or not figures
            else box.left
        )
        box = Box(
            top,
            left,
            box.top + int(rows[-1]) + 1,
            box.right if figures else box.left + int(columns[-1]) + 1,
        )
    top, left = box[:2]
    # A margin's label may stand before the columns of the other side's list.
    before = [(top, at) for at in np.flatnonzero(grid.kinds[top, :left] == TEXT)[-1:].tolist()]
    near = [(top - 1, left), (top - 2, left)] if box.shape[1] == 1 else before
    near = (
        [(top - 1, left - 1), (top - 2, left - 1), (top - 2, left)] if min(box.shape) > 1 else near
    )
    if min(box.shape) > 1 and (first := split_unit(grid.text(top - 1, left))[1]) and first.currency:
        # Each column may bear the unit after its place's name.
        near.insert(0, (top - 1, left))
    if box.shape == (1, 1):
        # A lone figure has its label before it, or its unit after it.
        beside = [(top, left - 1), (top, left + 1)]
        near = [*beside, *near] if table in ("settings", "legs") else [*near, beside[0]]
    texts = [text for at in near if (text := grid.text(*at)) and grid.kinds[at] != NUMBER]
    if min(box.shape) > 1:
        # What stands at a matrix's corner may head the column beside it.
        texts = [text for text in texts if fits(split_unit(text)[1], column)]
    units = (split_unit(text)[1] for text in texts)
    unit = unit or next(
        (own.text for own in units if own and column.unit and fits(own, column)), ""
    )
    titles = titles_over(box, grid)
    if is_money(column) and not ((given := read_unit(unit)) and given.measure):
        texts = [*filter(is_per_load, titles), *texts]
    if not unit and (is_quantity(column) or is_money(column)):
        # A title may give the unit of all the figures under it.
        within = (u for title in titles for u in units_within(title) if u.measure)
        telling = (u for u in within if (u.currency if is_money(column) else u.scale >= 1e3))
        unit = next((u.text for u in telling if fits(u, column)), "")
    elif not unit and column.unit == "km":
        lengths = (u.text for title in titles for u in units_within(title) if u.above == {"km"})
        unit = next((text for text in lengths if text.lower().endswith(("km", "miles"))), "")
    per = own.below if (own := read_unit(unit)) else None
    if (table, field) == ("tariff", "rate") and per and "km" not in per:
        field = "base"
    return Mark(
        field, grid.sheet.label, box, texts[0] if texts and table != "settings" else "", unit
    )
