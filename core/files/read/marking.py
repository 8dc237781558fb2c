"""The user's marks, laid over an earlier reading in the order in which they were made."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...case.tables import PLACE, PLACE_TABLES
from ...text import _
from ..dialogue import yes_or_no
from ..open.sheet import Box
from .cells import Cells, Context
from .grid import EMPTY, MARK, NUMBER, TEXT, Grid
from .lining_up import ABOVE, ENDS, SORTING, ZONES, parts_from, texts_of
from .mapping import DIRECTORY, Mapping, Mark, Marked, Part, field_named, table_named
from .units import fits, is_money, is_quantity, read_unit, split_unit, units_within
from .words import loosely, total_word

_NAMED_BY_TOWN = "name", "town"
_LABELS = {*ENDS, *SORTING, *ZONES, "code", "role", "own", "sum", "point", *(f.name for f in PLACE)}

# The parts that still stand, and the marks that have yet to be made into parts.
Layers = tuple[list[Part], list[Marked]]


def with_mark(
    mapping: Mapping, grid: Grid, box: Box, table: str, field: str, unit: str = ""
) -> Mapping:
    """Without a `field`, the range is left out. Whatever it was marked as before is replaced."""
    said = Marked(table, Mark(field, grid.sheet.label, box, unit=unit))
    return replace(mapping, marked=(*mapping.marked, said))


def marked_over(parts: Sequence[Part], marks: Sequence[Marked], context: Context) -> list[Part]:
    layers: Layers = list(parts), []
    for table, mark in marks:
        layers = _laid_on(layers, table, mark, context.grids[mark.sheet])
    is_said = partial(_is_among, marks)
    everything = parts_from(layers[1], layers[0], is_said, context)
    news = [(part, m) for part in everything for m in _figures(part) if is_said(m)]
    kept = []
    for part in everything:
        if any(map(is_said, _figures(part))):
            kept.append(part)
        elif _figures(part):
            kept += _given_way(part, news, context)
        else:
            # Of a list that has lost its figures, only the places' locations still hold.
            is_whole = part in parts or (part.table == "depots" and any(map(is_said, part.marks)))
            kept += [part] if is_whole or part.table == DIRECTORY.name else _as_directory(part)
    # A column that the user has replaced needs no warning.
    context.set_aside |= {mark.heading for part in parts for mark in _figures(part)}
    return [_own_rows(part, kept, context) for part in kept]


def _is_among(marks: Sequence[Marked], mark: Mark) -> bool:
    """Whether the user has said what this range is."""
    return any(
        own.field and own.sheet == mark.sheet and own.box.overlaps(mark.box)
        for _table, own in marks
    )


def _own_rows(part: Part, parts: Sequence[Part], context: Context) -> Part:
    """Of a list that holds both sides, each takes the rows that have its figure."""
    names, figure = part.mark("name"), part.mark("supply", "demand")
    others = (p.mark("name") for p in parts if {p.table, part.table} == {"sources", "plants"})
    if part.only or not (names and figure) or names.is_numbered or min(figure.box.shape) > 1:
        return part
    if not any(own and own.sheet == names.sheet and own.box.overlaps(names.box) for own in others):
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
    figures = [one for one in marks if one.mark.field not in _LABELS]
    return changed | {
        where for where, (sheet, box) in tables.items() if _is_among(figures, Mark("", sheet, box))
    }


def _figures(part: Part) -> list[Mark]:
    return [mark for mark in part.marks if mark.field not in _LABELS and not mark.text]


def _given_way(old: Part, news: Sequence[tuple[Part, Mark]], context: Context) -> list[Part]:
    """What stays of a part that was not marked, beside the user's figures for the same thing.

    One about the same places is replaced. About one with other places, the user is asked.
    """
    for new, figure in news:
        is_same = _is_about_same(old, new, figure, context)
        rivals = [m for m in _figures(old) if (old.table, m.field) == (new.table, figure.field)]
        if is_same and old.table != new.table:
            rivals = _figures(old)
        if not rivals:
            continue
        text = _("You marked {new}. Is {old}, which was read as “{meaning}”, still to be used?")
        names = {"new": str(figure.box), "old": str(rivals[0].box)}
        names["meaning"] = _(field_named(old.table, rivals[0].field).label)
        key, where = f"beside:{rivals[0].sheet}:{rivals[0].box}", rivals[0].sheet
        proposal = "no" if is_same else "yes"
        answer = context.dialogue.ask(
            key, where, text.format(**names), yes_or_no(), "", proposal, sure=is_same
        )
        if answer == "no":
            note = _("{old} is no longer read as “{meaning}”, as you marked {new}")
            context.dialogue.note(where, note.format(**names))
            old = replace(old, marks=tuple(mark for mark in old.marks if mark not in rivals))
            if not _figures(old):
                return _as_directory(old)
    return [old]


def _as_directory(part: Part) -> list[Part]:
    """Its places still lie where it said."""
    fields = {column.name for column in DIRECTORY.columns} | {"code", "point"}
    marks = tuple(mark for mark in part.marks if mark.field in fields)
    return [Part(DIRECTORY.name, marks, part.where)] * (
        part.table in PLACE_TABLES and len(marks) > 1
    )


def _is_about_same(old: Part, new: Part, figure: Mark, context: Context) -> bool:
    if old.table != new.table:
        # One list may hold both sides, each in its own rows.
        names, others = old.mark("name"), new.mark("name")
        if not (names and others and {old.table, new.table} <= {*PLACE_TABLES}):
            return False
        if not (names.sheet == others.sheet and names.box.overlaps(others.box)):
            # An old plan may have been taken for a list of the other side.
            mine, theirs = (texts_of(mark, context) for mark in (others, names))
            named = {text for text in mine & theirs if not text.isdigit() and not total_word(text)}
            is_depots = new.table == "depots" or old.mark("fixed_cost")
            return not is_depots and len(named) >= max(len(theirs) - 1, 2)
        mine = _named_by(figure, others, context)
        theirs = set().union(*(_named_by(mark, names, context) for mark in _figures(old)))
        return 2 * len(mine & theirs) > len(theirs)
    for field in (*ENDS, *SORTING):
        mine, theirs = (
            set(map(loosely, texts_of(mark, context))) if (mark := part.mark(field)) else set()
            for part in (new, old)
        )
        if theirs and 2 * len(mine & theirs) <= min(len(mine), len(theirs)):
            return False
    return True


def _named_by(figure: Mark, names: Mark, context: Context) -> set[str]:
    """The names that have a figure other than 0."""
    try:
        shape = np.broadcast_shapes(figure.box.shape, names.box.shape)
    except ValueError:
        return set()
    labels, figures = (Cells.of(m, context.grids[m.sheet], (*shape,)) for m in (names, figure))
    return set(labels.texts[np.nan_to_num(figures.figures) != 0])


def _laid_on(layers: Layers, table: str, said: Mark, grid: Grid) -> Layers:
    field, sheet, box = said.field, said.sheet, said.box
    if (table, field) == ("lanes", "rate") and box.shape == (1, 1):
        table, field = "settings", "fixed_rate"
    if table == "legs":
        parts, marked = _laid_on(layers, "", replace(said, field=""), grid)
        rate = _tidied(grid, box, "legs", "rate", said.unit)
        leg = Part("legs", (rate, replace(rate, field="leg", unit="", text=field)), sheet)
        others = [p for p in parts if not (own := p.mark("leg")) or own.text != field]
        return [*others, leg], marked
    new = Marked(table, _tidied(grid, box, table, field, said.unit)) if field else None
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
        if new and _belongs(new, part) and not lost & {*ENDS}:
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
            parts += _as_directory(part)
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
    figures, (table, mark) = _figures(part), new
    left = (
        rest for m in figures for rest in _without(Marked(table, m), mark.sheet, mark.box, True)
    )
    is_other = part.table in PLACE_TABLES and table not in (part.table, "", DIRECTORY.name)
    return is_other and bool(figures) and not any(left)


def _takes_names(new: Mark, part: Part) -> bool:
    """Whether the range that named the part's places turns out to hold figures."""
    names = (m for m in part.marks if m.field in ENDS and not m.text and m.sheet == new.sheet)
    return new.field not in _LABELS and any(
        m.box.overlaps(new.box) and min(np.subtract(new.box.shape, m.box.shape)) >= -1
        for m in names
    )


def _down_to_total(new: Marked, parts: Sequence[Part], grid: Grid) -> Marked:
    """A list is read with its total's row, which nobody selects."""
    mark, (top, _left, bottom, _right) = new.mark, new.mark.box
    for names in (part.mark("name") for part in parts if mark.field not in ENDS):
        lines_up = (
            names and names.sheet == mark.sheet and names.box.span(0) == range(top, bottom + 1)
        )
        if names and lines_up and total_word(grid.text(bottom, names.box.left)):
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
    pieces = [own._replace(bottom=box.top), own._replace(top=box.bottom)] * across
    pieces += [own._replace(right=box.left), own._replace(left=box.right)] * down
    for piece in pieces if not wholly or min(own.shape) > 1 else ():
        if min(piece.shape) > 0:
            yield Marked(one.table, replace(one.mark, box=piece))


def _belongs(new: Marked, part: Part) -> bool:
    """Whether it is one more column of this list."""
    first, mark = part.mark(*ENDS, *ZONES), new.mark
    columns = (
        {column.name for column in table_named(part.table).columns} | {"rate", "code", "days"}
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


def _tidied(grid: Grid, box: Box, table: str, field: str, unit: str) -> Mark:
    """Without the headings and blanks at its edges, and with the unit that its heading gives."""
    column = field_named(table or "sources", field)
    height, width = grid.kinds.shape
    box = Box(
        min(box.top, height - 1),
        min(box.left, width - 1),
        min(box.bottom, height),
        min(box.right, width),
    )
    kinds = grid.kinds[box.slices]
    figures = bool(column.unit) and field not in ZONES and (kinds == NUMBER).any()
    held = (kinds == NUMBER) | (kinds == MARK) if figures else kinds != EMPTY
    if held.any():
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
    near = [(top - 1, left), (top - 2, left)] if box.shape[1] == 1 else [(top, left - 1)]
    near = (
        [(top - 1, left - 1), (top - 2, left - 1), (top - 2, left)] if min(box.shape) > 1 else near
    )
    if min(box.shape) > 1 and (first := split_unit(grid.text(top - 1, left))[1]) and first.currency:
        # Each column may bear the unit after its place's name.
        near.insert(0, (top - 1, left))
    texts = [text for at in near if (text := grid.text(*at)) and grid.kinds[at] != NUMBER]
    units = (split_unit(text)[1] for text in texts)
    unit = unit or next(
        (own.text for own in units if own and column.unit and fits(own, column)), ""
    )
    if not unit and (is_quantity(column) or is_money(column)):
        # A title may give the unit of all the figures under it.
        rows_above = range(top - 1, max(top - ABOVE - 2, -1), -1)
        titles = (
            t for row in rows_above for t in grid.texts(row, Box(0, 0, top, box.right)).values()
        )
        within = (u for title in titles for u in units_within(title) if u.measure)
        telling = (u for u in within if (u.currency if is_money(column) else u.scale >= 1e3))
        unit = next((u.text for u in telling if fits(u, column)), "")
    per = own.below if (own := read_unit(unit)) else None
    if (table, field) == ("tariff", "rate") and per and "km" not in per:
        field = "base"
    return Mark(
        field, grid.sheet.label, box, texts[0] if texts and table != "settings" else "", unit
    )
