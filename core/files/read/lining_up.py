"""Ranges that the user marks one at a time, made into parts by how they line up."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from math import prod

import numpy as np

from ...case.tables import PLACE_TABLES
from ...text import _, listing
from ..open.sheet import Box
from .cells import Cells, Context
from .grid import NUMBER, TEXT, Grid
from .mapping import DIRECTORY, NUMBERED, Mark, Marked, Part, table_named
from .names import by_part, by_stem, place_in_titles, spelt_as
from .units import read_unit
from .words import BOTH_ENDS, says, sense
from .zones import ZONES

ENDS = ("name", "from", "to")
SORTING = ("assortment", "period")
_LINKS = ("lanes", "current_plan", "rail")
_ORDER = {"sources": 0, "depots": 1, "terminals": 1, "plants": 2}
_REACH, _ABOVE = 12, 4

Labelled = list[tuple[tuple[Mark, ...], Mark]]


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
    span, kinds = figure.box.span(axis), grid.kinds.T if axis else grid.kinds
    before, after = figure.box[1 - axis], figure.box[3 - axis]
    filled = kinds[span.start : span.stop, before:after].any(axis=1).sum()
    for way in (range(before - 1, -1, -1)[:_REACH], range(after, kinds.shape[1])[:_REACH]):
        blanks = 0
        for at in way:
            line = kinds[span.start : span.stop, at]
            if len(span) == 1 and not line.any():
                # A name over a pair of columns, such as km and price, stands in the first.
                is_merged = (grid.turned if axis else grid).text(span.start, at)
                earlier = range(span.start - 1, -1, -1)[: _REACH if is_merged else 2]
                for along in [along for along in earlier if kinds[along, at]][:1]:
                    box = Box.at(along, at).turned if axis else Box.at(along, at)
                    yield Mark("name", figure.sheet, box), False
            blanks = 0 if line.any() else blanks + 1
            if blanks > 1:
                break
            if not blanks:
                box = Box(span.start, at, span.stop, at + 1)
                mark = Mark("name", figure.sheet, box.turned if axis else box)
                words = [(grid.turned if axis else grid).text(along, at) for along in span[:9]]
                headings = len(span) > 1 and _are_headings(filter(None, words))
                yield mark, bool((line == TEXT).sum() > 0.6 * filled) and not headings


def _are_headings(texts: Iterable[str]) -> bool:
    return all((sense(x).meanings and not sense(x).rest) or read_unit(x) for x in texts)


def _on(line: Mark, labels: Sequence[Marked]) -> list[Marked]:
    """The labels that lie on this line."""
    own = [one for one in labels if one.mark.overlaps(line)]
    return [one for one in own if any(one.mark.box.span(a) == line.box.span(a) for a in (0, 1))]


def _distance(label: Mark, figure: Mark) -> tuple[bool, bool, int]:
    """A label stands on its figure's sheet, and rather above it than below."""
    rows, columns = figure.box.top - label.box.top, figure.box.left - label.box.left
    return label.sheet != figure.sheet, rows < 0, abs(rows) + abs(columns)


def titles_over(box: Box, grid: Grid) -> list[str]:
    """The texts in the few rows above a range, the nearest row first."""
    rows = range(box.top - 1, max(box.top - _ABOVE - 2, -1), -1)
    return [
        text for row in rows for text in grid.texts(row, Box(0, 0, box.top, box.right)).values()
    ]


def texts_of(mark: Mark, context: Context) -> set[str]:
    return set(Cells.of(mark, context.grids[mark.sheet], mark.box.shape).texts) - {""}


def parts_from(
    marked: Sequence[Marked],
    parts: Sequence[Part],
    is_said: Callable[[Mark], bool],
    context: Context,
) -> list[Part]:
    """The `parts`, and those that the marks make. Either's labels serve the other too."""
    theirs = [
        Marked(part.table, mark) for part in parts for mark in part.marks if not mark.is_constant
    ]
    labels = [
        one for one in (*marked, *theirs) if one.mark.field in (*ENDS, *ZONES, "code", "town")
    ]
    sorting = [one for one in (*marked, *theirs) if one.mark.field in SORTING]
    # A sheet for one place names it once.
    cards = {
        (part.table, mark.sheet): mark
        for part in parts
        if (mark := part.mark("name")) and mark.is_constant
    }
    made: dict[tuple[str, tuple[Mark, ...]], list[Mark]] = defaultdict(list)
    # The names that a side's figures find also serve the lanes.
    for table, figure in sorted(marked, key=lambda one: one.table in _LINKS):
        cells = Cells.of(figure, context.grids[figure.sheet], figure.box.shape)
        cells.show_as(table, figure.field, context)
        if figure.field in (*ENDS, *SORTING, *ZONES):
            continue
        for side, listed, codes in _codes_for(figure, labels, context) if table in _LINKS else ():
            made[side, (listed,)].append(codes)
            labels.append(Marked(side, codes))
        labelled = _with_ends if table in _LINKS else partial(_with_names, is_said)
        found = [] if table == "settings" else labelled(table, figure, labels, context)
        if table == "tariff":
            # What is read as a supply is no list of zones.
            read = [m for own, m in (*marked, *theirs) if own in PLACE_TABLES and m.field != "own"]
            found = [one for one in found if not any(map(one[0][0].overlaps, read))]
        if figure.box.shape == (1, 1) and (card := cards.get((table, figure.sheet))):
            found = [((card,), figure)]
        if table == "settings" or (table == "tariff" and _is_flat(figure, found, context)):
            found = [((), figure)]
        for names, own in found:
            kinds = _sorted_by(table, own, sorting, cells.grid)
            kinds = (kind for kind in kinds if all(kind.box != mark.box for mark in names))
            made[table, (*names, *kinds)].append(own)
            labels += [Marked(table, mark) for mark in names if table in PLACE_TABLES]
        unnamed = np.zeros(cells.grid.kinds.shape, bool)
        unnamed[figure.box.slices] = (cells.grid.kinds[figure.box.slices] == NUMBER) | (not found)
        for _names, own in found:
            unnamed[own.box.slices] = False
        if is_said(figure) and len(at := np.argwhere(unnamed)):
            box = Box(*at.min(axis=0).tolist(), *(at.max(axis=0) + 1).tolist())
            note = _("mark the names, or the zones, that belong to {range}")
            context.dialogue.note(figure.sheet, note.format(range=box), alarm=True)
    # Depots need no figures: loads may only pass through them.
    for table, mark in marked if all(table != "depots" for table, _names in made) else ():
        if (
            (table, mark.field) == ("depots", "name")
            and is_said(mark)
            and all(p.table != table for p in parts)
        ):
            made[table, ()].append(mark)
    headings = [one for one in marked if one.mark.field in SORTING]
    # Figures with the same labels are columns of one list, unless two are the same column.
    return [_with_headings(part, headings, context) for part in parts] + [
        Part(table, (*names, *some), f"{some[0].sheet} {some[0].box}")
        for (table, names), figures in made.items()
        for some in ([figures] if len({f.field for f in figures}) == len(figures) else zip(figures))
        if some
    ]


def _codes_for(
    figure: Mark, labels: Sequence[Marked], context: Context
) -> list[tuple[str, Mark, Mark]]:
    """Each list's table and names, with the unmarked codes by which these lanes call its places."""
    if min(figure.box.shape) > 1:
        return []

    def beside(mark: Mark) -> list[tuple[Mark, set[str]]]:
        lines = _lines_beside(mark, int(mark.box.shape[1] > 1), context.grids[mark.sheet])
        return [(line, texts_of(line, context)) for line, _is_text in lines]

    ends, found = beside(figure), dict[Mark, tuple[str, Mark, Mark]]()
    for table, names in labels:
        if names.field != "name" or table not in PLACE_TABLES or max(names.box.shape) < 2:
            continue
        own = texts_of(names, context)
        for line, codes in beside(names) if not any(texts & own for _end, texts in ends) else ():
            is_key = len(codes) == len(own) and not any(x.mark.overlaps(line) for x in labels)
            if is_key and any(codes == texts and not end.overlaps(line) for end, texts in ends):
                found.setdefault(names, (table, names, replace(line, field="code")))
    return [*found.values()]


def _with_headings(part: Part, sorting: Sequence[Marked], context: Context) -> Part:
    """With the assortments or periods that are marked over its columns of one figure."""
    wide = [m for m in part.marks if sorting and part.table in _ORDER and min(m.box.shape) > 1]
    found = (_sorted_by(part.table, mark, sorting, context.grids[mark.sheet]) for mark in wide[:1])
    more = [mark for marks in found for mark in marks if not part.mark(mark.field)]
    return replace(part, marks=(*part.marks, *more))


def _is_flat(figure: Mark, found: Labelled, context: Context) -> bool:
    """Whether it is one price with no zone beside it, which then holds at any distance."""
    texts = (text for zones, _own in found for mark in zones for text in texts_of(mark, context))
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


def _with_names(
    is_said: Callable[[Mark], bool],
    table: str,
    figure: Mark,
    labels: Sequence[Marked],
    context: Context,
) -> Labelled:
    """The marked names beside a figure; else as many elsewhere; else the text beside it."""
    wanted = ZONES if table == "tariff" else ("name",)
    own = [
        one for one in labels if one.mark.field in wanted and table in (one.table, DIRECTORY.name)
    ]
    axes = [axis for axis in (0, 1) if figure.box.shape[axis] > 1] or [0, 1]
    grid = context.grids[figure.sheet]
    lines = [(axis, *line) for axis in axes for line in _lines_beside(figure, axis, grid)]
    if not any(is_text for _axis, _line, is_text in lines):
        # Names that the user has marked may stand any way off, if they are in line.
        lines += [
            (axis, _cut(mark, {axis: figure.box.span(axis)}), False)
            for _table, mark in own
            for axis in axes
            if is_said(mark)
            and mark.sheet == figure.sheet
            and mark.box.shape[1 - axis] == 1
            and mark.box[axis] == figure.box[axis]
        ]
    has_own, is_lone = False, figure.box.shape == (1, 1)
    for axis, line, is_text in lines:
        marks = dict.fromkeys(one.mark for one in _on(line, own))
        if has_own and is_said(figure):
            # Beyond the figures' own text, names count only if they are of their table.
            marks = {
                m: None
                for m in marks
                if (is_said(m) and len(m.box.span(axis)) <= len(line.box.span(axis)) + 1)
                or _is_of_same_table(m, figure, axis, grid)
            }
        has_own |= is_text and not (is_lone and says(*texts_of(line, context), "supply", "demand"))
        covered = {at for mark in marks for at in mark.box.span(axis)}
        if (
            marks
            and is_said(figure)
            and not any(map(is_said, marks))
            and not covered >= {*line.box.span(axis)}
        ):
            # The guess ended the list too soon.
            return [((replace(line, field=wanted[0]),), figure)]
        if marks:
            spans = [{axis: _common(mark.box.span(axis), line.box.span(axis))} for mark in marks]
            # A lone figure stays where it is, though its name is over the column before it.
            return [
                ((_cut(mark, span),), figure if is_lone else _cut(figure, span))
                for mark, span in zip(marks, spans, strict=True)
            ]
    shapes = figure.box.shape, figure.box.turned.shape
    alike = [one.mark for one in own if one.mark.box.shape in shapes]
    texts = [line for _axis, line, is_text in lines if is_text or table == "tariff"]
    # Names in the same line as the figures' own are another section of the list.
    alike = [mark for mark in alike if not any(_is_in_line(mark, line) for line in texts[:1])]
    # A guess that only has as many names is worth less than the text beside the figures.
    alike = [mark for mark in alike if is_said(mark) or not texts]
    known = set().union(*(texts_of(one.mark, context) for one in own))
    # The same names in another order are still these figures' own.
    names = [
        line for line in texts if len(texts_of(line, context) & known) > max(line.box.shape) / 2
    ]
    names = [
        line for line in names if line is texts[0] or _is_of_same_table(line, figure, axes[0], grid)
    ]
    if is_lone and table in NUMBERED and len(context.grids) > 1:
        # On a card for one place, the text beside its figure is a heading, and the sheet its name.
        headed = [line for line in texts[:1] if says(*texts_of(line, context), "supply", "demand")]
        names = [replace(line, text=grid.sheet.name) for line in headed] or names
    if table in NUMBERED and (grid.kinds[figure.box.slices] == TEXT).all():
        names.append(Mark("name", figure.sheet, figure.box))
    names = [replace(line, field=wanted[0]) for line in names]
    names += sorted(alike, key=lambda mark: _distance(mark, figure))
    # A manager or a contract's number may stand nearer than the names that other tables use.
    texts.sort(key=lambda line: not _recurs(line, context))
    names += [replace(line, field=wanted[0]) for line in texts]
    if table in NUMBERED and min(figure.box.shape) == 1:
        names += _far_heads(figure, grid)
        names.append(Mark("name", figure.sheet, figure.box, text=NUMBERED[table]))
    return [((mark,), figure) for mark in names[:1]]


def _far_heads(figure: Mark, grid: Grid) -> list[Mark]:
    """A margin has the names of its matrix, however many figures and blanks lie between them."""
    view, box = (grid, figure.box) if figure.box.shape[0] == 1 else (grid.turned, figure.box.turned)
    is_text = view.kinds[: box.top, box.left : box.right] == TEXT
    rows = np.flatnonzero(is_text.mean(axis=1) > 0.5)[-1:].tolist() if box.shape[1] > 1 else []
    heads = (box._replace(top=row, bottom=row + 1) for row in rows if is_text[row].all())
    return [
        Mark("name", figure.sheet, line.turned if view.is_turned else line)
        for line in heads
        if not _are_headings(view.texts(line.top, line).values())
    ]


def _recurs(line: Mark, context: Context) -> bool:
    """Whether most of its texts stand somewhere else in the upload too."""
    own, found = texts_of(line, context), set[str]()
    for label, grid in context.grids.items() if len(own) > 1 else ():
        elsewhere = grid.kinds == TEXT
        elsewhere[line.box.slices] &= label != line.sheet
        found.update(grid.sheet.values[code] for code in np.unique(grid.sheet.codes[elsewhere]))
    return 2 * len(own & found) > len(own)


def _is_of_same_table(mark: Mark, figure: Mark, axis: int, grid: Grid) -> bool:
    """As long, but for a total's row, and with no blank line between them."""
    own, other = mark.box.span(axis), figure.box.span(axis)
    first, last = sorted(one.box[1 - axis] for one in (mark, figure))
    between = (grid.kinds.T if axis else grid.kinds)[other.start : other.stop, first:last]
    return (
        own.start == other.start and abs(own.stop - other.stop) < 2 and bool(between.any(0).all())
    )


def _is_in_line(one: Mark, other: Mark) -> bool:
    across = int(one.box.shape[1] == 1)
    return one.sheet == other.sheet and one.box.span(across) == other.box.span(across)


def _with_ends(_table: str, figure: Mark, labels: Sequence[Marked], context: Context) -> Labelled:
    """A list has both ends along it, and a matrix one along each side.

    Each is the nearest line of known names; else a list of as many places; else the nearest text.
    """
    lists = [one for one in labels if one.table in PLACE_TABLES]
    places: dict[str, set[str]] = defaultdict(set)
    for table, mark in lists:
        places[table] |= texts_of(mark, context)
    known, towns = set().union(*places.values()), [x for x in lists if x.mark.field == "town"]
    lists = [one for one in lists if one not in towns]

    by_order: dict[int, tuple[Mark, Mark]] = {}

    def ends(axis: int) -> list[tuple[Mark, float]]:
        """Each with how far along the way its places stand."""
        named, plain = [], []
        for line, is_text in _lines_beside(figure, axis, context.grids[figure.sheet]):
            texts, marked = (
                texts_of(line, context),
                _on(line, [one for one in lists if not one.mark.text]),
            )
            if not marked and _on(line, towns):
                # Beside the names themselves, their towns are no end of a lane.
                continue
            found = _known_among(texts, known) or {*by_stem(texts, known).values()}
            found |= {*by_part(texts - known, known - found).values()} if is_text else set()
            stages = [_ORDER[one.table] for one in marked]
            # Two lists may both be numbered from 1.
            stages = stages or [_ORDER[t] for t in places if found and found <= places[t]]
            stages = stages or [_ORDER[table] for table in places if found & places[table]]
            if marked or (found and len(found) >= (0.5 if is_text else 1) * len(texts)):
                named.append((line, float(np.mean(stages))))
            elif is_text:
                plain.append((line, 1.0))
        alike = [o for o in lists if max(o.mark.box.shape) == figure.box.shape[axis]]
        # The places that are named along the other side come last.
        others = _lines_beside(figure, 1 - axis, context.grids[figure.sheet])
        taken = next((texts_of(line, context) for line, is_text in others if is_text), set())
        alike.sort(
            key=lambda o: (
                bool(texts_of(o.mark, context) & taken),
                _ORDER[o.table] * (-1 if axis else 1),
                o.mark.field == "code",
                _distance(o.mark, figure),
            )
        )
        if plain and alike and not named and figure.box.shape[axis] > 1:
            by_order[axis] = plain[0][0], alike[0].mark
        return named or [(one.mark, _ORDER[one.table]) for one in alike[:1]] or plain

    down, across = ends(0), ends(1)
    pair = [*down[:1], *across[:1]]
    for axis, some in enumerate((down, across)):
        listed = len(some) > 1 and texts_of(some[0][0], context) != texts_of(some[1][0], context)
        if figure.box.shape[1 - axis] == 1 and listed:
            pair = sorted(some[:2], key=lambda end: end[0].box)
    along = int(figure.box.shape[1] > figure.box.shape[0])
    for axis in (along, 1 - along):
        for line, _is_text in _lines_beside(figure, axis, context.grids[figure.sheet]):
            if _names_both_ends(texts_of(line, context), known):
                return [((replace(line, field="from"), replace(line, field="to")), figure)]
    # Beside both ends, columns that are headed by no places are the offers of several hauliers.
    is_headed = any(
        texts_of(line, context) & known for line, _stage in across if _is_over(line, figure)
    )
    if len({stage for _line, stage in down[:2]}) > 1 and not is_headed:
        pair = sorted(down[:2], key=lambda end: end[0].box)
    grid, own = context.grids[figure.sheet], texts_of(down[0][0], context) if down else set()
    is_lone = figure.box.shape[1] == 1 and len(down) == 1 and _known_among(own, known)
    if is_lone and not any(
        _known_among(texts_of(x, context), known) for x, _stage in across if _is_over(x, figure)
    ):
        # A price list for one place names it in its title, or in its sheet's name.
        titles = [*titles_over(figure.box, grid), grid.sheet.name]
        if name := place_in_titles(titles, known - _known_among(own, known)):
            stage = min(_ORDER[table] for table in places if name in places[table])
            pair = [down[0], (Mark("name", figure.sheet, Box.at(0, 0), text=name), stage)]
            note = _("{range} was taken to be about {name}, whom its title names")
            context.dialogue.note(figure.sheet, note.format(range=figure.box, name=name))
        elif figure.field == "rate":
            # A place's own rate holds for all its lanes.
            side = "to" if down[0][1] == _ORDER["plants"] else "from"
            return [((replace(down[0][0], field=side),), figure)]
    both = (down, across)[along][:2]
    has_ends = len({stage for _line, stage in both}) > 1 and min(figure.box.shape) == 1
    if not has_ends and (in_order := _in_order(figure, lists, known, context)):
        return in_order
    if len(pair) < 2:
        return []
    for unknown, other in by_order.values():
        note = _(
            "the names in {range} are in no list, so they were taken for {names}, in that order"
        )
        names = Cells.of(other, context.grids[other.sheet], other.box.shape).texts
        if any(other is mark for mark, _stage in pair):
            note = note.format(range=unknown.box, names=listing(names.tolist()))
            context.dialogue.note(figure.sheet, note, alarm=True)
    (start, _stage), (end, _later) = sorted(pair, key=lambda end: end[1])
    return [((replace(start, field="from"), replace(end, field="to")), figure)]


def _is_over(line: Mark, figure: Mark) -> bool:
    """One cell may head several columns."""
    is_shared = line.box.shape == (1, 1) and 0 < figure.box.top - line.box.top <= _ABOVE
    return line.sheet == figure.sheet and (is_shared or line.box.span(1) == figure.box.span(1))


def _known_among(texts: set[str], known: set[str]) -> set[str]:
    return texts & known | set(spelt_as(texts, known).values())


def _names_both_ends(texts: set[str], known: set[str]) -> bool:
    pairs = [pair for text in texts - known if (pair := BOTH_ENDS.match(text))]
    ends = [{pair[at] for pair in pairs} for at in (1, 2)]
    # A table may call “Offre Lille” what its lanes call Lille.
    is_known = (_known_among(own, known) or _known_among(known, own) for own in ends)
    return 2 * len(pairs) > len(texts) and (all(is_known) or not known)


def _in_order(figure: Mark, lists: Sequence[Marked], known: set[str], context: Context) -> Labelled:
    """A programme in its standard form has one line of costs: x11, x12 and so on."""
    sides = [{one.mark for one in lists if one.table == side} for side in ("sources", "plants")]
    if min(figure.box.shape) > 1 or not all(sides):
        return []
    pairs = product(*(sorted(marks, key=lambda mark: _distance(mark, figure)) for marks in sides))
    starts, ends = min(
        pairs, key=lambda two: prod(max(m.box.shape) for m in two) != max(figure.box.shape)
    )
    (count, each), axis = (max(m.box.shape) for m in (starts, ends)), int(figure.box.shape[1] > 1)
    beside = _lines_beside(figure, axis, context.grids[figure.sheet])
    if min(count, each) < 2 or count * each != figure.box.shape[axis] or starts.text:
        return []
    if any(_known_among(texts_of(line, context), known) for line, is_text in beside if is_text):
        return []
    note = _(
        "{range} names no places, so it was read in the lists' order: "
        "the first source to each plant, then the second"
    )
    context.dialogue.note(figure.sheet, note.format(range=figure.box), alarm=True)
    down = int(starts.box.shape[1] > 1)
    return [
        (
            (
                replace(_cut(starts, {down: starts.box.span(down)[at : at + 1]}), field="from"),
                replace(ends, field="to"),
            ),
            _cut(figure, {axis: figure.box.span(axis)[at * each : (at + 1) * each]}),
        )
        for at in range(count)
    ]
