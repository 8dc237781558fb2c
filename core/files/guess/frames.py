"""A second look at a sheet that made no sense when it was cut into tables.

It searches the bare cells for a frame: two lines of quantities that nearly balance, and a matrix
of prices with a row for each of the one and a column for each of the other. Whatever else stands
on the sheet does not matter, nor do its words, or whether it has any.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats
from ...text import _, listing, quoted
from ..dialogue import Dialogue
from ..open.sheet import Box
from ..read.grid import EMPTY, MARK, NUMBER, TEXT, Grid
from ..read.lining_up import titles_over
from ..read.mapping import SIDE_QUANTITIES, Mark, Marked
from ..read.totals import adds_up
from ..read.units import split_unit
from ..read.words import has_word, is_period, is_species, timeless, total_word
from .blocks import meanings_of
from .cutting import is_known
from .lists import AMOUNTS, PRICES
from .matrices import SPARSE
from .sides import OPPOSITE, SKIP, side_options

_MOST_FIGURES, _MOST_STRIPS = 1500, 200
_REACH = 12
# The most that one side's total may be, in the other's.
LOPSIDED = 3


class _Axis(NamedTuple):
    """Some rows of a sheet, or some of its columns."""

    across: bool
    span: range


@dataclass(frozen=True, eq=False)
class _Strip:
    """Figures one under another in a grid, which is turned for those that run across."""

    grid: Grid
    span: range
    at: int

    @cached_property
    def figures(self) -> Floats:
        return _figures(self.grid, Box(self.span.start, self.at, self.span.stop, self.at + 1))[:, 0]

    @cached_property
    def total(self) -> float:
        return float(self.figures.sum())

    def box(self, at: int | None = None) -> Box:
        """Its own cells, or those beside them in another line."""
        at = self.at if at is None else at
        box = Box(self.span.start, at, self.span.stop, at + 1)
        return box.turned if self.grid.is_turned else box

    @cached_property
    def label(self) -> str:
        above = range(self.span.start - 1, self.span.start - 3, -1)
        return next(filter(None, (self.grid.text(row, self.at) for row in above)), "")

    @cached_property
    def meanings(self) -> set[str]:
        return meanings_of(*split_unit(self.label))

    @cached_property
    def sign(self) -> str:
        """The one that stands before it, if it holds the limits of Solver's constraints."""
        signs = (self.grid.text(row, self.at - 1) for row in self.span)
        return next((sign for sign in signs if sign and sign[0] in "<≤=>≥"), "")

    @cached_property
    def names_at(self) -> int | None:
        before = range(self.at - 1, -1, -1)[:_REACH]
        return next((at for at in before if _are_names(self.grid, self.span, at)), None)

    @cached_property
    def names(self) -> list[str]:
        at = self.names_at
        return [] if at is None else [self.grid.text(row, at) for row in self.span]

    @cached_property
    def axes(self) -> set[_Axis]:
        """Where the sheet has its places: beside it, and wherever their names stand again."""
        found = {_Axis(self.grid.is_turned, self.span)}
        for grid in (self.grid, self.grid.turned) if self.names else ():
            codes = self.grid.sheet.codes[self.span.start : self.span.stop, self.names_at]
            for row, at in np.argwhere(grid.sheet.codes == codes[0]).tolist():
                if np.array_equal(grid.sheet.codes[row : row + len(codes), at], codes):
                    found.add(_Axis(grid.is_turned, range(row, row + len(codes))))
        return found

    def beyond(self, is_last: bool) -> tuple[int, int, float, str]:
        """The row next to one of its ends, with its cell's kind and figure, and its name."""
        grid, row = self.grid, self.span.stop if is_last else self.span.start - 1
        if not 0 <= row < len(grid.kinds):
            return row, EMPTY, np.nan, ""
        name = "" if self.names_at is None else grid.text(row, self.names_at)
        return row, grid.kinds[row, self.at], grid.figures[grid.sheet.codes[row, self.at]], name

    @property
    def merit(self) -> float:
        """How much its own surroundings speak for its being quantities."""
        worded = bool(self.meanings & {*AMOUNTS, "limit"}) and not total_word(self.label)
        return 2 * bool(self.sign) + worded + 0.5 * has_word(self.label, "rest")

    @property
    def leaning(self) -> int:
        """Above 0 if it is likelier the supply, and below if the demand."""
        worded = ("supply" in self.meanings) - ("demand" in self.meanings)
        return 2 * worded + (self.sign in ("<=", "≤")) - (self.sign in (">=", "≥"))


class Frame(NamedTuple):
    """`first` has the places of the matrix's rows."""

    grid: Grid
    first: _Strip
    second: _Strip
    matrix: Box

    @property
    def edges(self) -> tuple[_Strip, _Strip]:
        """Those that have the places' names beside them: the matrix's own, if they have any."""
        down = _Strip(self.grid, self.matrix.span(0), self.matrix.left)
        across = _Strip(self.grid.turned, self.matrix.span(1), self.matrix.top)
        return down if down.names else self.first, across if across.names else self.second

    def marks(self, dialogue: Dialogue, said: Sequence[Marked]) -> list[Marked]:
        """As a user would make them; none if they reject it. What they have `said` tells sides."""
        first, second, label = self.first, self.second, self.grid.sheet.label
        lead = first.leaning - second.leaning or first.total - second.total
        told = [
            table if strip is first else OPPOSITE[table]
            for (table, mark), strip in product(said, (first, second))
            if table in OPPOSITE and mark.overlaps(Mark("", label, strip.box()))
        ]
        text = _(
            "The sheet was read by its shape: quantities in {first} and {second}, "
            "and prices in {matrix}. What are {names}? Sources send, and plants receive."
        )
        names = listing(map(quoted, self.edges[0].names), 2)
        names = names or _("the places of {range}").format(range=first.box())
        side = dialogue.ask(
            f"frame:{timeless(label)}",
            label,
            text.format(first=first.box(), second=second.box(), matrix=self.matrix, names=names),
            {side: side_options()[side] for side in OPPOSITE} | {SKIP: _("That is misread")},
            proposal=told[-1] if told else "plants" if lead < 0 else "sources",
            sure=bool(told),
        )
        if side == SKIP:
            return []
        marks = []
        for table, strip, edge in zip((side, OPPOSITE[side]), self[1:3], self.edges, strict=True):
            marks += [(table, "name", edge.box(edge.names_at))] * bool(edge.names)
            marks.append((table, SIDE_QUANTITIES[table], strip.box()))
        titles = (meanings_of(*split_unit(text)) for text in titles_over(self.matrix, self.grid))
        is_km = next((own & PRICES == {"km"} for own in titles if own & PRICES), False)
        marks.append(("lanes", "km" if is_km else "cost", self.matrix))
        return [Marked(table, Mark(field, label, box)) for table, field, box in marks]


def frame_in(grids: Sequence[Grid]) -> Frame | None:
    """The likeliest on any small sheet; of equals, the first."""
    small = [g for g in grids if not g.sheet.hidden and (g.kinds == NUMBER).sum() <= _MOST_FIGURES]
    scored = (found for grid in small[:_REACH] for found in _frames(grid))
    return max(scored, key=lambda found: found[0], default=(0, None))[1]


def _figures(grid: Grid, box: Box) -> Floats:
    return np.asarray(grid.figures[grid.sheet.codes[box.slices]])


def _are_names(grid: Grid, span: range, at: int) -> bool:
    texts = [grid.text(row, at) for row in span]
    is_text = (grid.kinds[span.start : span.stop, at] == TEXT).all()
    return bool(is_text) and len({*texts}) == len(texts) and not all(map(is_known, texts))


def _runs(filled: Flags) -> list[range]:
    edges = np.flatnonzero(np.diff(np.r_[0, filled, 0])).reshape(-1, 2).tolist()
    return [range(*pair) for pair in edges if pair[1] - pair[0] > 1]


def _strips(grid: Grid) -> Iterator[_Strip]:
    """Each run of positive figures, also without a last one that may be a total."""
    is_positive = grid.figures[grid.sheet.codes] > 0
    for at in np.flatnonzero(is_positive.any(axis=0)).tolist():
        for run in _runs(is_positive[:, at]):
            for strip in (_Strip(grid, span, at) for span in (run, run[:-1]) if len(span) > 1):
                counts = (strip.figures == np.arange(1, len(strip.span) + 1)).all()
                is_price = strip.meanings & {*PRICES, "id", "fixed", "lat", "lon"}
                is_sorted = any(is_period(x) or is_species(x) or total_word(x) for x in strip.names)
                if not (counts or is_price or is_sorted):
                    yield strip


def _islands(grid: Grid, is_figure: Flags) -> Iterator[Box]:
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


def _frames(grid: Grid) -> Iterator[tuple[float, Frame]]:
    strips = [strip for view in (grid, grid.turned) for strip in _strips(view)][:_MOST_STRIPS]
    is_figure = np.isin(grid.kinds, (NUMBER, MARK))
    islands = list(_islands(grid, is_figure))
    for pair in combinations(strips, 2):
        totals = sorted(strip.total for strip in pair)
        if totals[1] > LOPSIDED * totals[0] or pair[0].box().overlaps(pair[1].box()):
            continue
        for first, second in (pair, pair[::-1]):
            crossings = [
                Box(down.span.start, across.span.start, down.span.stop, across.span.stop)
                for down, across in product(first.axes, second.axes)
                if across.across > down.across
            ]
            loose = [box for box in islands if box.shape == (len(first.span), len(second.span))]
            for matrix in dict.fromkeys([*sorted(crossings), *loose]):
                frame = Frame(grid, first, second, matrix)
                if _holds_prices(frame, is_figure) and _is_whole(frame, matrix in crossings):
                    merit = first.merit + second.merit + 2 * (matrix in crossings)
                    merit -= 1.5 * sum(_adds_up_plan(strip) for strip in pair)
                    merit += np.log(np.prod(matrix.shape)) + totals[0] / totals[1]
                    yield merit - 0.01 * (matrix.top + matrix.left), frame


def _holds_prices(frame: Frame, is_figure: Flags) -> bool:
    """A plan is mostly zeros or blanks, or all ones, and its sums are the quantities."""
    matrix, strips = frame.matrix, (frame.first, frame.second)
    if any(strip.box().overlaps(matrix) for strip in strips):
        return False
    figures = _figures(frame.grid, matrix)
    if 1 - is_figure[matrix.slices].mean() + (figures <= 0).mean() > SPARSE:
        return False
    is_plan = any(adds_up(x.figures, np.nansum(figures, 1 - at)) for at, x in enumerate(strips))
    # The last row and column of a bare price list are no quantities.
    usual = np.nanmedian(figures)
    stand_out = all(x.merit or not 0.5 < np.median(x.figures) / usual < 2 for x in strips)
    is_told = stand_out or adds_up(frame.first.total, frame.second.total)
    return bool(is_told and not is_plan and len(np.unique(figures[figures > 0])) > 2)


def _adds_up_plan(strip: _Strip) -> bool:
    """Whether its figures are the sums of those just before or after them."""
    grid, span = strip.grid, strip.span
    figures = np.nan_to_num(_figures(grid, Box(span.start, 0, span.stop, grid.kinds.shape[1])))
    sides = figures[:, : strip.at][:, ::-1], figures[:, strip.at + 1 :]
    sums = np.hstack([side.cumsum(axis=1)[:, 1:] for side in sides])
    return bool(np.isclose(sums, strip.figures[:, None]).all(axis=0).any())


def _is_whole(frame: Frame, is_crossing: bool) -> bool:
    """Whether no place is cut off, as one with a faulty or missing quantity would be."""
    strips = frame.first, frame.second
    for strip, other, edge in zip(strips, strips[::-1], frame.edges, strict=True):
        for is_last in (False, True):
            row, kind, figure, name = strip.beyond(is_last)
            is_corner = strip.grid.is_turned != other.grid.is_turned and row == other.at
            totals = strip.total, *[other.total] * is_corner, *[0] * bool(is_corner or strip.merit)
            if kind == NUMBER and not any(adds_up(figure, total) for total in totals):
                return False
            is_slip = kind == TEXT and (is_last or strip.grid.text(row, strip.at)[0].isdigit())
            is_place = name and not (is_known(name) or total_word(name) or split_unit(name)[1])
            _row, price, _figure, priced = edge.beyond(is_last)
            is_lacking = kind == EMPTY and is_place and (price, priced) == (NUMBER, name)
            if not is_corner and (kind == MARK or is_slip or (is_lacking and edge is not strip)):
                return False
    # Without a word or a sign, a line amid other figures is one of theirs.
    return all(strip.merit or _lines_of_figures_beside(strip) <= is_crossing for strip in strips)


def _lines_of_figures_beside(strip: _Strip) -> int:
    lines = strip.grid.kinds[strip.span, max(strip.at - 1, 0) : strip.at + 2]
    return int((lines == NUMBER).all(axis=0).sum()) - 1
