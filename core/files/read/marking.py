"""Ranges that the user marks one at a time, made into parts by how they line up."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...case.tables import PLACE_TABLES
from ...text import _
from ..open.sheet import Box
from .cells import Cells, Context
from .grid import EMPTY, MARK, NUMBER, TEXT, Grid
from .mapping import DIRECTORY, NUMBERED, Mapping, Mark, Marked, Part, field_named, table_named
from .names import spelt_as
from .units import fits, is_quantity, read_unit, split_unit, units_within
from .words import BOTH_ENDS, says, sense, total_word

_ENDS = ("name", "from", "to")
_SORTING = ("assortment", "period")
_LINKS = ("lanes", "current_plan", "rail")
_ZONES = ("up_to_km", "from_km")
_ORDER = {"sources": 0, "depots": 1, "terminals": 1, "plants": 2}
_NAMED_BY_TOWN = "name", "town"
_REACH, _ABOVE = 12, 4

Labelled = list[tuple[tuple[Mark, ...], Mark]]


def with_mark(
    mapping: Mapping, grid: Grid, box: Box, table: str, field: str, unit: str = ""
) -> Mapping:
    """Without a `field`, the range is left out. Whatever it was marked as before is replaced."""
    if (table, field) == ("lanes", "rate") and box.shape == (1, 1):
        table, field = "settings", "fixed_rate"
    if table == "legs":
        return _with_leg(with_mark(mapping, grid, box, "", ""), grid, box, field, unit)
    new = Marked(table, _tidied(grid, box, table, field, unit)) if field else None
    new = new and _down_to_total(new, mapping.parts or (), grid)
    sheet, box = grid.sheet.label, new.mark.box if new else box
    parts, marked = [], list(mapping.marked)

    def covered(mark: Mark) -> bool:
        return (
            mark.sheet == sheet
            and mark.box.overlaps(box)
            and not (mark.text and mark.field not in _ENDS)
        )

    placed = False
    for part in mapping.parts or ():
        kept = tuple(mark for mark in part.marks if not covered(mark))
        lost = {mark.field for mark in part.marks if covered(mark)} - {"own", "sum"}
        if new and _belongs(new, part) and not lost & {*_ENDS}:
            kept += tuple(
                m for m in part.marks if covered(m) and (field, m.field) == _NAMED_BY_TOWN
            )
            same = [m for m in kept if m.field == new.mark.field and field != "assortment"]
            # The column that gives way stays, as one of the user's own.
            own = [replace(m, field="own", unit="") for m in same if _is_column(m)]
            marks = (*(m for m in kept if m not in same), new.mark, *own)
            parts.append(replace(part, marks=marks))
            placed = True
        elif lost and part.table == "legs":
            continue
        elif lost and part.table != "settings" and (lost & {*_ENDS} or len(kept) < 3):
            marked += [
                Marked(part.table, m) for m in part.marks if m.field not in ("own", "sum", "role")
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
    marked += [new] if new and not placed else []
    return replace(mapping, parts=tuple(parts), marked=tuple(marked))


def _with_leg(mapping: Mapping, grid: Grid, box: Box, leg: str, unit: str) -> Mapping:
    rate = _tidied(grid, box, "legs", "rate", unit)
    part = Part("legs", (rate, replace(rate, field="leg", unit="", text=leg)), rate.sheet)
    others = [p for p in mapping.parts or () if not (own := p.mark("leg")) or own.text != leg]
    return replace(mapping, parts=(*others, part))


def _down_to_total(new: Marked, parts: Sequence[Part], grid: Grid) -> Marked:
    """A list is read with its total's row, which nobody selects."""
    mark, (top, _left, bottom, _right) = new.mark, new.mark.box
    for names in (part.mark("name") for part in parts if mark.field not in _ENDS):
        lines_up = (
            names and names.sheet == mark.sheet and _span(names.box, 0) == range(top, bottom + 1)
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
    first, mark = part.mark(*_ENDS, *_ZONES), new.mark
    columns = (
        {column.name for column in table_named(part.table).columns} | {"rate", "code", "days"}
        if part.table != "settings"
        else ()
    )
    # Names may begin another list beside this one, unless they lie within it.
    is_within = new.table == part.table and any(mark.box.overlaps(m.box) for m in part.marks)
    if (
        first is None
        or (mark.field in _ENDS and not is_within)
        or mark.field not in columns
        or new.table not in (part.table, "", DIRECTORY.name)
    ):
        return False
    axis = int(first.box.shape[1] > 1)
    beside = _span(first.box, axis) == _span(mark.box, axis) and (
        mark.box.shape[1 - axis] == 1 or bool(new.table)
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
    figures = bool(column.unit) and field not in _ZONES and (kinds == NUMBER).any()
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
    if not unit and is_quantity(column):
        # A title may give the scale of all the figures under it.
        rows_above = range(top - 1, max(top - _ABOVE - 2, -1), -1)
        titles = (
            t for row in rows_above for t in grid.texts(row, Box(0, 0, top, box.right)).values()
        )
        scaled = (u for title in titles for u in units_within(title) if u.scale >= 1e3)
        unit = next((u.text for u in scaled if u.measure and fits(u, column)), "")
    per = own.below if (own := read_unit(unit)) else None
    if (table, field) == ("tariff", "rate") and per and "km" not in per:
        field = "base"
    return Mark(
        field, grid.sheet.label, box, texts[0] if texts and table != "settings" else "", unit
    )


def _span(box: Box, axis: int) -> range:
    return range(box[axis], box[axis + 2])


def _cut(mark: Mark, spans: dict[int, range]) -> Mark:
    top, left, bottom, right = mark.box
    rows, columns = spans.get(0, range(top, bottom)), spans.get(1, range(left, right))
    return replace(mark, box=Box(rows.start, columns.start, rows.stop, columns.stop))


def _common(*spans: range) -> range:
    return range(max(span.start for span in spans), min(span.stop for span in spans))


def _lines_beside(figure: Mark, axis: int, grid: Grid) -> Iterator[tuple[Mark, bool]]:
    """The lines along a figure's rows (0) or columns (1), each with whether it is of text.

    Those before it come first, the nearest first. Two blank lines end its table.
    """
    span, kinds = _span(figure.box, axis), grid.kinds.T if axis else grid.kinds
    before, after = figure.box[1 - axis], figure.box[3 - axis]
    filled = kinds[span.start : span.stop, before:after].any(axis=1).sum()
    for way in (range(before - 1, -1, -1)[:_REACH], range(after, kinds.shape[1])[:_REACH]):
        blanks = 0
        for at in way:
            line = kinds[span.start : span.stop, at]
            if len(span) == 1 and not line.any():
                # A name over a pair of columns, such as km and price, stands in the first.
                for along in range(span.start - 1, -1, -1)[:2]:
                    box = Box.at(along, at).turned if axis else Box.at(along, at)
                    yield from [(Mark("name", figure.sheet, box), False)] * bool(kinds[along, at])
            blanks = 0 if line.any() else blanks + 1
            if blanks > 1:
                break
            if not blanks:
                box = Box(span.start, at, span.stop, at + 1)
                mark = Mark("name", figure.sheet, box.turned if axis else box)
                words = [(grid.turned if axis else grid).text(along, at) for along in span[:9]]
                headings = (
                    all(
                        (sense(word).meanings and not sense(word).rest) or read_unit(word)
                        for word in words
                        if word
                    )
                    and len(span) > 1
                )
                yield mark, bool((line == TEXT).sum() > 0.6 * filled) and not headings


def _on(line: Mark, labels: Sequence[Marked]) -> list[Marked]:
    """The labels that lie on this line."""
    own = [
        one for one in labels if one.mark.sheet == line.sheet and one.mark.box.overlaps(line.box)
    ]
    return [one for one in own if any(_span(one.mark.box, a) == _span(line.box, a) for a in (0, 1))]


def _distance(label: Mark, figure: Mark) -> tuple[bool, bool, int]:
    """A label stands on its figure's sheet, and rather above it than below."""
    rows, columns = figure.box.top - label.box.top, figure.box.left - label.box.left
    return label.sheet != figure.sheet, rows < 0, abs(rows) + abs(columns)


def _texts(mark: Mark, context: Context) -> set[str]:
    return set(Cells.of(mark, context.grids[mark.sheet], mark.box.shape).texts) - {""}


def parts_from(marked: Sequence[Marked], parts: Sequence[Part], context: Context) -> list[Part]:
    """The `parts`, and those that the marks make. Either's labels serve the other too."""
    theirs = [
        Marked(part.table, mark) for part in parts for mark in part.marks if not mark.is_constant
    ]
    labels = [one for one in (*marked, *theirs) if one.mark.field in (*_ENDS, *_ZONES, "code")]
    sorting = [one for one in (*marked, *theirs) if one.mark.field in _SORTING]
    made: dict[tuple[str, tuple[Mark, ...]], list[Mark]] = defaultdict(list)
    # The names that a side's figures find also serve the lanes.
    for table, figure in sorted(marked, key=lambda one: one.table in _LINKS):
        cells = Cells.of(figure, context.grids[figure.sheet], figure.box.shape)
        cells.show_as(table, figure.field, context)
        if figure.field in (*_ENDS, *_SORTING, *_ZONES):
            continue
        labelled = _with_ends if table in _LINKS else _with_names
        found = [] if table == "settings" else labelled(table, figure, labels, context)
        if table == "settings" or (table == "tariff" and _is_flat(figure, found, context)):
            found = [((), figure)]
        for names, own in found:
            made[table, (*names, *_sorted_by(table, own, sorting, cells.grid))].append(own)
            labels += [Marked(table, mark) for mark in names if table in PLACE_TABLES]
        unnamed = np.zeros(cells.grid.kinds.shape, bool)
        unnamed[figure.box.slices] = (cells.grid.kinds[figure.box.slices] == NUMBER) | (not found)
        for _names, own in found:
            unnamed[own.box.slices] = False
        if len(at := np.argwhere(unnamed)):
            box = Box(*at.min(axis=0).tolist(), *(at.max(axis=0) + 1).tolist())
            note = _("mark the names, or the zones, that belong to {range}")
            context.dialogue.note(figure.sheet, note.format(range=box), alarm=True)
    # Depots need no figures: loads may only pass through them.
    for table, mark in marked if all(table != "depots" for table, _names in made) else ():
        if (table, mark.field) == ("depots", "name") and all(p.table != table for p in parts):
            made[table, ()].append(mark)
    # A charge for loading comes on top of the fixed rate, and together they are a tariff.
    if [mark.field for mark in made.get(("tariff", ()), ())] == ["base"]:
        rates = [one.mark for one in (*marked, *theirs) if one.mark.field == "fixed_rate"]
        made["tariff", ()] += [replace(mark, field="rate") for mark in rates[:1]]
    headings = [one for one in marked if one.mark.field in _SORTING]
    # Figures with the same labels are columns of one list, unless two are the same column.
    return [_with_headings(part, headings, context) for part in parts] + [
        Part(table, (*names, *some), f"{some[0].sheet} {some[0].box}")
        for (table, names), figures in made.items()
        for some in ([figures] if len({f.field for f in figures}) == len(figures) else zip(figures))
    ]


def _with_headings(part: Part, sorting: Sequence[Marked], context: Context) -> Part:
    """With the assortments or periods that are marked over its columns of one figure."""
    wide = [m for m in part.marks if sorting and part.table in _ORDER and min(m.box.shape) > 1]
    found = (_sorted_by(part.table, mark, sorting, context.grids[mark.sheet]) for mark in wide[:1])
    more = [mark for marks in found for mark in marks if not part.mark(mark.field)]
    return replace(part, marks=(*part.marks, *more))


def _is_flat(figure: Mark, found: Labelled, context: Context) -> bool:
    """Whether it is one price with no zone beside it, which then holds at any distance."""
    texts = (text for zones, _own in found for mark in zones for text in _texts(mark, context))
    return figure.box.shape == (1, 1) and not any(sign.isdigit() for sign in "".join(texts))


def _sorted_by(table: str, figure: Mark, sorting: Sequence[Marked], grid: Grid) -> Iterator[Mark]:
    """The assortments and periods beside a figure, or in the few lines above it."""
    fields = {column.name for column in table_named(table).columns}
    for axis in (0, 1):
        for line, _is_text in _lines_beside(figure, axis, grid):
            heads = not axis or 0 < figure.box.top - line.box.top <= _ABOVE
            for _table, mark in _on(line, sorting)[:1] if heads else ():
                if mark.field in fields:
                    yield replace(mark, box=line.box)


def _with_names(table: str, figure: Mark, labels: Sequence[Marked], context: Context) -> Labelled:
    """The marked names beside a figure; else as many elsewhere; else the text beside it."""
    wanted = _ZONES if table == "tariff" else ("name",)
    own = [
        one for one in labels if one.mark.field in wanted and table in (one.table, DIRECTORY.name)
    ]
    axes = [axis for axis in (0, 1) if figure.box.shape[axis] > 1] or [0, 1]
    grid = context.grids[figure.sheet]
    lines = [(axis, *line) for axis in axes for line in _lines_beside(figure, axis, grid)]
    for axis, line, _is_text in lines:
        if marks := dict.fromkeys(one.mark for one in _on(line, own)):
            spans = [
                {axis: _common(_span(mark.box, axis), _span(line.box, axis))} for mark in marks
            ]
            return [
                ((_cut(m, span),), _cut(figure, span)) for m, span in zip(marks, spans, strict=True)
            ]
    shapes = figure.box.shape, figure.box.turned.shape
    alike = [one.mark for one in own if one.mark.box.shape in shapes]
    texts = [line for _axis, line, is_text in lines if is_text or table == "tariff"]
    # Names in the same line as the figures' own are another section of the list.
    alike = [mark for mark in alike if not any(_is_in_line(mark, line) for line in texts[:1])]
    known = set().union(*(_texts(one.mark, context) for one in own))
    # The same names in another order are still these figures' own.
    names = [line for line in texts if len(_texts(line, context) & known) > max(line.box.shape) / 2]
    if figure.box.shape == (1, 1) and table in NUMBERED and len(context.grids) > 1:
        # On a card for one place, the text beside its figure is a heading, and the sheet its name.
        headed = [line for line in texts[:1] if says(*_texts(line, context), "supply", "demand")]
        names = [replace(line, text=grid.sheet.name) for line in headed] or names
    if table in NUMBERED and (grid.kinds[figure.box.slices] == TEXT).all():
        names.append(Mark("name", figure.sheet, figure.box))
    names = [replace(line, field=wanted[0]) for line in names]
    names += sorted(alike, key=lambda mark: _distance(mark, figure))
    names += [replace(line, field=wanted[0]) for line in texts]
    if table in NUMBERED and min(figure.box.shape) == 1:
        names.append(Mark("name", figure.sheet, figure.box, text=NUMBERED[table]))
    return [((mark,), figure) for mark in names[:1]]


def _is_in_line(one: Mark, other: Mark) -> bool:
    across = int(one.box.shape[1] == 1)
    return one.sheet == other.sheet and _span(one.box, across) == _span(other.box, across)


def _with_ends(_table: str, figure: Mark, labels: Sequence[Marked], context: Context) -> Labelled:
    """A list has both ends along it, and a matrix one along each side.

    Each is the nearest line of known names; else a list of as many places; else the nearest text.
    """
    lists = [one for one in labels if one.table in PLACE_TABLES]
    places: dict[str, set[str]] = defaultdict(set)
    for table, mark in lists:
        places[table] |= _texts(mark, context)
    known = set().union(*places.values())

    def ends(axis: int) -> list[tuple[Mark, float]]:
        """Each with how far along the way its places stand."""
        named, plain = [], []
        for line, is_text in _lines_beside(figure, axis, context.grids[figure.sheet]):
            texts, marked = (
                _texts(line, context),
                _on(line, [one for one in lists if not one.mark.text]),
            )
            found = texts & known | set(spelt_as(texts, known).values())
            stages = [_ORDER[one.table] for one in marked]
            stages = stages or [_ORDER[table] for table in places if found & places[table]]
            if marked or (found and len(found) >= (0.5 if is_text else 1) * len(texts)):
                named.append((line, float(np.mean(stages))))
            elif is_text:
                plain.append((line, 1.0))
        alike = [o for o in lists if max(o.mark.box.shape) == figure.box.shape[axis]]
        alike.sort(key=lambda o: (_ORDER[o.table] * (-1 if axis else 1), _distance(o.mark, figure)))
        return named or [(one.mark, _ORDER[one.table]) for one in alike[:1]] or plain

    down, across = ends(0), ends(1)
    pair = [*down[:1], *across[:1]]
    for axis, some in enumerate((down, across)):
        listed = len(some) > 1 and _texts(some[0][0], context) != _texts(some[1][0], context)
        if figure.box.shape[1 - axis] == 1 and listed:
            pair = sorted(some[:2], key=lambda end: end[0].box)
    lone = [line for line, _stage in down if all(map(BOTH_ENDS.match, _texts(line, context)))]
    if lone and figure.box.shape[1] == 1:
        pair = [(lone[0], 0), (lone[0], 1)]
    if len(pair) < 2:
        return []
    (start, _stage), (end, _later) = sorted(pair, key=lambda end: end[1])
    return [((replace(start, field="from"), replace(end, field="to")), figure)]
