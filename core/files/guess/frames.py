"""A second look at a sheet that made no sense when it was cut into tables.

It searches the bare cells for a frame: two strips of quantities that nearly balance, and a matrix
of prices with a row for each place of the one and a column for each of the other. Whatever else
stands on the sheet does not matter, nor do its words, or whether it has any.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice, product
from typing import NamedTuple

import numpy as np

from ...arrays import Flags
from ...text import _, listing, quoted
from ..dialogue import Dialogue
from ..open.sheet import Box
from ..read.cells import Context
from ..read.grid import EMPTY, MARK, NUMBER, TEXT, Grid
from ..read.lining_up import texts_of, titles_over
from ..read.mapping import NUMBERED, Mark, Marked, Part
from ..read.marking import tidied
from ..read.totals import adds_up
from ..read.units import split_unit
from ..read.words import timeless, total_word
from .blocks import meanings_of
from .cutting import is_known
from .lists import PRICES, QUANTITIES
from .matrices import SPARSE
from .sides import OPPOSITE, SKIP, side_options
from .strips import Strip, strips_in

_MOST_SHEETS, _MOST_CELLS, _MOST_FIGURES = 8, 50_000, 1500
_MOST_STRIPS, _FEW_STRIPS, _MOST_TRIED = 100, 4, 4000
# Of a sheet's figures, the share that a matrix must have where only its shape speaks for it.
_LEAST_SHARE = 0.1
# The most that one side's total may be, in the other's. Candidates for depots have far more room.
LOPSIDED, _LOPSIDED_DEPOTS = 3, 30


class Frame(NamedTuple):
    """`down` is its matrix's first column, with the places of `first`, and `across` its first row.

    The places of one side may have `rents`, which makes them depots. Where other tables give
    `rates` for each km, an untitled matrix holds distances.
    """

    first: Strip
    second: Strip
    down: Strip
    across: Strip
    rents: Strip | None
    rates: Sequence[Part] = ()

    @property
    def sides(self) -> tuple[tuple[Strip, Strip], tuple[Strip, Strip]]:
        return (self.first, self.down), (self.second, self.across)

    @property
    def matrix(self) -> Mark:
        rows, columns = self.down.span, self.across.span
        return replace(self.down.cells, box=Box(rows[0], columns[0], rows[-1] + 1, columns[-1] + 1))

    def loses_places_of(self, parts: Sequence[Part], context: Context) -> bool:
        """Whether another reading has lanes to or from several places that this one lacks."""
        priced = (part for part in parts if part.table == "lanes" and _is_dense(part, context))
        ends = (part.mark(end) for part in priced for end in ("from", "to"))
        names = {name for mark in ends if mark for name in texts_of(mark, context)}
        names -= {name for side in self.sides for x in side if x.names for name in x.names.texts}
        return sum(not (x[0].isdigit() or is_known(x) or total_word(x)) for x in names) > 2

    def parts(self, dialogue: Dialogue, said: Sequence[Marked]) -> list[Part]:
        """None of them, if the user refuses it. What they have `said` may tell its sides."""
        if not (tables := self._tables(dialogue, said)):
            return []
        grid, where, parts, ends = self.down.grid, self.matrix.sheet, [], []
        for table, (strip, edge) in zip(tables, self.sides, strict=True):
            own, shown = (line.names and line.names.texts for line in (strip, edge))
            names = edge.names or strip.names
            is_own = own and sorted(own) == sorted(shown or own)
            columns = {QUANTITIES[table]: strip} if strip is not self.rents else {}
            columns |= {"fixed_cost": self.rents} if self.rents and table == "depots" else {}
            figures = [
                _each(line, _read_as(line.grid, line.cells, table, f))
                for f, line in columns.items()
            ]
            listed = _names(strip.names if is_own else names, strip, table, "name")
            parts += [Part(table, marks, where) for marks in _lined_up(listed, *figures)]
            ends.append(_names(names, edge, table, "to" if table == "plants" else "from"))
        titles = (meanings_of(*split_unit(text)) for text in titles_over(self.matrix.box, grid))
        is_km = next((own & PRICES == {"km"} for own in titles if own & PRICES), bool(self.rates))
        price = _read_as(grid, self.matrix, "lanes", "km" if is_km else "cost")
        lines = (_each(line, price) for line in (self.down, self.across))
        for (start, row), (end, column) in product(*map(_lined_up, ends, lines)):
            box = Box(row.box.top, column.box.left, row.box.bottom, column.box.right)
            parts.append(Part("lanes", (start, end, replace(price, box=box)), where))
        return [*parts, *(self.rates if is_km else ())]

    def _tables(self, dialogue: Dialogue, said: Sequence[Marked]) -> tuple[str, str] | None:
        first, second, sheet = self.first, self.second, self.matrix.sheet
        lead = first.leaning - second.leaning or first.total - second.total
        start = "depots" if self.rents else "sources"
        if self.rents:
            lead = 1 if self.rents.axes & first.axes else -1
        told = [
            (table == "sources") == (strip is first)
            for (table, mark), strip in product(said, (first, second))
            if table in OPPOSITE and not self.rents and mark.overlaps(strip.cells)
        ]
        ranges = [
            f"{own.sheet} " * (own.sheet != sheet) + str(own.box)
            for own in (first.cells, second.cells, self.matrix)
        ]
        names = _("the places of {range}").format(range=ranges[0])
        if line := self.down.names or first.names:
            names = listing(map(quoted, line.texts), 2)
        text = _(
            "The sheet was read by its shape: quantities in {first} and {second}, "
            "and prices in {matrix}. What are {names}? Sources send, and plants receive."
        )
        proposal = start if (told[-1] if told else lead >= 0) else "plants"
        offered = [proposal] if self.rents else OPPOSITE
        side = dialogue.ask(
            f"frame:{timeless(sheet)}",
            sheet,
            text.format(first=ranges[0], second=ranges[1], matrix=ranges[2], names=names),
            {side: side_options()[side] for side in offered} | {SKIP: _("That is misread")},
            # Where both are headed as one side's, nothing is safe to propose.
            proposal=proposal if told or first.leaning * second.leaning < 4 else None,
            sure=bool(told),
        )
        return None if side == SKIP else (side, start if side == "plants" else "plants")


def _is_dense(part: Part, context: Context) -> bool:
    """An empty plan may have passed for prices."""
    if not (mark := part.mark(*PRICES)):
        return True
    grid = context.grids[mark.sheet]
    return bool((grid.figures[grid.sheet.codes[mark.box.slices]] > 0).mean() > SPARSE)


def _read_as(grid: Grid, cells: Mark, table: str, field: str) -> Mark:
    """With the heading and the unit that a user's mark of them would get."""
    return tidied(grid.turned if grid.is_turned else grid, cells.box, table, field, "")


def _each(strip: Strip, mark: Mark) -> list[Mark]:
    """A range has no step, so spaced cells are marked one by one."""
    pieces = [strip] if strip.span.step == 1 else [strip[at] for at in range(len(strip.span))]
    return [replace(mark, sheet=piece.cells.sheet, box=piece.cells.box) for piece in pieces]


def _names(names: Strip | None, strip: Strip, table: str, field: str) -> list[Mark]:
    if names:
        return _each(names, replace(names.cells, field=field))
    return [replace(strip.cells, field=field, text=NUMBERED[table])]


def _lined_up(*lines: list[Mark]) -> list[tuple[Mark, ...]]:
    return list(zip(*lines, strict=True))


def frame_in(grids: Sequence[Grid]) -> Frame | None:
    """The likeliest among the small sheets; of equals, the first."""
    small = [
        grid
        for grid in grids
        if grid.kinds.size <= _MOST_CELLS and (grid.kinds == NUMBER).sum() <= _MOST_FIGURES
    ]
    strips = {
        grid: [x for view in (grid, grid.turned) for x in islice(strips_in(view), _MOST_STRIPS)]
        for grid in [grid for grid in small if not grid.sheet.hidden][:_MOST_SHEETS]
    }
    # A sheet may hold one side's quantities and nothing else.
    lone = {grid: some for grid, some in strips.items() if len(some) <= _FEW_STRIPS}
    candidates = (
        frame
        for grid, own in strips.items()
        for frame in _candidates(grid, [*own, *(x for g in lone if g is not grid for x in lone[g])])
    )
    tried = islice(candidates, _MOST_TRIED)
    frames = (one for one in tried if _holds_prices(one) and _is_whole(one) and _lines_up(one))
    return max(frames, key=_merit, default=None)


def _candidates(grid: Grid, strips: Sequence[Strip]) -> Iterator[Frame]:
    """Those of the best-headed strips first."""
    islands = list(_islands(np.isin(grid.kinds, (NUMBER, MARK))))
    # The whole of a fixed cost may stand beside its parts.
    rents = sorted((strip for strip in strips if strip.is_rent), key=lambda strip: -strip.total)
    pairs = combinations(sorted(strips, key=lambda strip: -strip.merit), 2)
    for pair in sorted(pairs, key=lambda pair: -pair[0].merit - pair[1].merit):
        least, most = sorted(strip.total for strip in pair)
        own = (rent for rent in rents if sum(bool(rent.axes & x.axes) for x in pair) == 1)
        rent = next((strip for strip in pair if strip.is_rent), None) or next(own, None)
        is_balanced = most <= (_LOPSIDED_DEPOTS if rent else LOPSIDED) * least or rent in pair
        if not is_balanced or all(x.is_rent for x in pair) or pair[0].cells.overlaps(pair[1].cells):
            continue
        for first, second in (pair, pair[::-1]):
            crossings = [
                (down.span, across.span)
                for down, across in product(first.axes, second.axes)
                if across.across > down.across and down.sheet == across.sheet == grid.sheet.label
            ]
            # A set's order would differ from run to run.
            crossings.sort(key=lambda spans: (spans[0].start, spans[1].start))
            shape = len(first.span), len(second.span)
            loose = [(box.span(0), box.span(1)) for box in islands if box.shape == shape]
            for rows, columns in dict.fromkeys([*crossings, *loose]):
                edges = Strip(grid, rows, columns[0]), Strip(grid.turned, columns, rows[0])
                yield Frame(first, second, *edges, rent)


def _islands(is_figure: Flags) -> Iterator[Box]:
    """The rectangles of figures that have none round them."""
    padded = np.pad(is_figure, 1)
    corners = is_figure & ~padded[:-2, 1:-1] & ~padded[1:-1, :-2]
    for top, left in np.argwhere(corners).tolist():
        height = int(padded[top + 1 :, left + 1].argmin())
        width = int(padded[top + 1, left + 1 :].argmin())
        box = Box(top, left, top + height, left + width)
        around = padded[top : box.bottom + 2, left : box.right + 2]
        if min(box.shape) > 1 and around.sum() == height * width:
            yield box


def _is_crossing(frame: Frame) -> bool:
    """Whether its strips' own places lead to its matrix, and not just their number."""
    return all(
        (edge.grid.sheet.label, edge.grid.is_turned, edge.span) in strip.axes
        for strip, edge in frame.sides
    )


def _merit(frame: Frame) -> float:
    first, second, down, across, rents, _rates = frame
    least, most = sorted((first.total, second.total))
    merit = sum(strip.merit - 1.5 * strip.is_sum - strip.is_rent for strip in (first, second))
    merit += 2 * _is_crossing(frame) + (2 if rents else least / most)
    merit += 2 * math.log(len(down.span) * len(across.span))
    return merit - 0.01 * (down.at + across.at)


def _holds_prices(frame: Frame) -> bool:
    """A plan is mostly zeros or blanks, or all ones, and its sums are the quantities."""
    grid, strips = frame.down.grid, (frame.first, frame.second)
    if any(strip.cells.overlaps(frame.matrix) for strip in strips):
        return False
    cells = np.ix_(frame.down.span, frame.across.span)
    figures = grid.figures[grid.sheet.codes[cells]]
    is_sparse = (~(figures > 0) & (grid.kinds[cells] != MARK)).mean() > SPARSE
    if is_sparse or len(np.unique(figures[figures > 0])) < 3:
        return False
    if any(adds_up(x.figures, np.nansum(figures, 1 - at)) for at, x in enumerate(strips)):
        return False
    # The last row and column of a bare price list are no quantities.
    usual = np.nanmedian(figures)
    stand_out = all(x.merit or not 0.5 < np.median(x.figures) / usual < 2 for x in strips)
    is_large = figures.size >= _LEAST_SHARE * (grid.kinds == NUMBER).sum()
    is_told = stand_out or adds_up(frame.first.total, frame.second.total)
    return bool(is_told and (is_large or frame.first.merit or frame.second.merit))


def _is_whole(frame: Frame) -> bool:
    """Whether no place is cut off, as one with a faulty or missing quantity would be."""
    if all(edge.follows_figures and edge.at - 1 != strip.at for strip, edge in frame.sides):
        # It is a piece of a larger matrix.
        return False
    for (strip, edge), other in zip(frame.sides, (frame.second, frame.first), strict=True):
        # Without a word or a sign, a line amid other figures is one of theirs.
        if not strip.merit and strip.neighbours > _is_crossing(frame):
            return False
        for is_last in (False, True):
            row, kind, figure, name = strip.beyond(is_last)
            is_corner = strip.grid.is_turned != other.grid.is_turned and row == other.at
            totals = strip.total, *[other.total] * is_corner, *[0] * bool(is_corner or strip.merit)
            if kind == NUMBER and not any(adds_up(figure, total) for total in totals):
                return False
            is_slip = kind == TEXT and (is_last or strip.grid.text(row, strip.at)[0].isdigit())
            is_place = name and not (is_known(name) or total_word(name) or split_unit(name)[1])
            further, price, _figure, priced = edge.beyond(is_last)
            is_lacking = (
                (kind == EMPTY or figure == 0) and is_place and (price, priced) == (NUMBER, name)
            )
            is_margin = edge.grid.is_turned != other.grid.is_turned and further == other.at
            if (is_lacking and not is_margin) or (not is_corner and (kind == MARK or is_slip)):
                return False
    return True


def _lines_up(frame: Frame) -> bool:
    """Spaced cells are read one by one, so each needs its own name and its own rent."""
    for strip, edge in frame.sides:
        rents = [frame.rents] if frame.rents and frame.rents.axes & strip.axes else []
        steps = {line.span.step for line in (strip, edge, *rents)}
        if len(steps) > 1 or (steps != {1} and not edge.names):
            return False
    return True
