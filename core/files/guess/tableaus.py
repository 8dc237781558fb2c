"""The classic tableau: a matrix with a quantity for each of its rows, and for each column.

It is known by its shape, whatever the margins are called and on whichever side they stand.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...text import _
from ..dialogue import Dialogue
from ..read.grid import MARK, NUMBER, SIGNS
from ..read.totals import adds_up, is_sum_of
from ..read.units import split_unit
from ..read.words import (
    SIDES,
    fold,
    is_period,
    is_species,
    is_year,
    latest_year,
    loosely,
    means,
    short_names,
    timeless,
    total_word,
)
from .blocks import Block, Line, Text, meanings_of, overlap
from .cutting import is_known
from .lists import PRICES
from .matrices import Matrix
from .sides import Listing, quantities_of

_MARGINS = {"supply", "demand", "capacity", "quantity", "limit", "stock", "max", "fixed"}
_ENOUGH = 3
# How far in from an edge a margin may stand.
_DEPTH = 4
# A block of more rows than this is spared the search, unless its edges show a margin.
_MANY_ROWS = 200


@dataclass(frozen=True, eq=False)
class Tableau:
    """`down` and `across` are its margins, each a list of places. `body` is the matrix.

    If it `is_paired`, each place has several columns, and `body` holds only one of them.
    Where those are years, `year` heads the first that it holds.
    """

    body: Block
    label: Line
    down: Block
    across: Block
    margins: tuple[Line, Line]
    is_paired: bool = False
    year: Text | None = None

    @cached_property
    def matrix(self) -> Matrix:
        lines = self.body.lines[1:]
        return Matrix(
            self.body, [Text(x.last, x.heads[-1].box) if x.heads else Text("") for x in lines]
        )

    @property
    def is_summed(self) -> bool:
        """Whether its last row only adds up its columns, as under a plan and never under prices."""
        places, row = self.body.lines[1:], self.margins[1].at
        sums = self.body.figures(places, [row])[0]
        given = sums > 0
        return given.sum() > 1 and adds_up(
            sums[given], np.nansum(self.body.figures(places), 0)[given]
        )

    def listings(self) -> list[Listing]:
        down, across = self.margins
        sides = [Listing(self.down, self.label, down), _listing_across(self.across, across)]
        if self.year and self.year.box:
            years = Line(self.year.box.top, (), False)
            sides[1] = replace(sides[1], role=years, only=(fold(self.year.text),))
        hubs = _without_margin(sides[0], down)
        if not hubs or hubs != _without_margin(sides[1], across):
            return sides
        # Places that head a row and a column, with no quantity in either, only pass loads on.
        bare = replace(self.down, lines=(self.label,))
        return [
            *(replace(one, role=one.margin, only=(">0",)) for one in sides),
            Listing(bare, self.label, None, down, ("none",), "depots"),
        ]


def other_problems(
    tableaus: Mapping[Block, Tableau], assortments: set[str], dialogue: Dialogue
) -> list[Block]:
    """Whole tableaus may be several exercises, or one's steps. Gives those that are not read."""
    margins = {block: quantities_of(own.listings()[:2]) for block, own in tableaus.items()}
    every = [figures for pair in margins.values() for figures in pair]
    whole = {
        block: own.matrix
        for block, own in tableaus.items()
        if own.matrix.stated.measure in (None, "cost")
        and not (own.matrix.kind(assortments) or own.matrix.is_plan(every) or own.is_summed)
    }
    if len(whole) < 2:
        return []
    (first, one), (second, other), *_more = whole.items()
    is_alike = one.axes == other.axes
    # The second stage of a network, and the next month, belong to the same problem.
    is_chained = any(overlap(a, b) > 0.5 for a, b in zip(one.axes, other.axes[::-1], strict=True))
    if (is_chained and not is_alike) or (is_alike and first.titled(is_period)):
        return []
    is_repeated = any(map(np.array_equal, margins[first], margins[second]))
    are_goods = all(matrix.stated.unit for matrix in whole.values()) or not is_repeated
    # A step of the method of potentials has costs of both signs.
    are_goods &= not any((matrix.figures < 0).any() for matrix in whole.values())
    years = {block: max(latest_year(title.text) for title in block.titles) for block in whole}
    latest, is_dated = max(years, key=years.__getitem__), len({*years.values()} - {0}) > 1
    answer = dialogue.ask(
        f"tableaus:{timeless(first.where)}",
        first.where,
        _("Each of several tables is a whole problem. Which is to be planned?"),
        {block.where: block.named for block in whole} | {"all": _("All of them together")},
        _("Keep only one of them."),
        latest.where if is_dated else "all" if is_alike and are_goods else first.where,
    )
    return [block for block in whole if answer not in (block.where, "all")]


def lone_margin(block: Block, label: Line) -> Listing | None:
    """The places across a matrix, if its last row is their supply or demand."""
    row, places = block.filled_rows[-1], block.numeric
    is_matrix = len(block.headings) == len(places) > 1 and len(block.filled_rows) > 2
    words, unit = split_unit(block.grid.text(row, label.at))
    is_counted = bool(unit and unit.measure in unit.above)
    is_sold = is_counted and means(words, "sale")
    # Under rows of names, a row with a unit of quantity is theirs whatever it is called.
    is_counted = is_counted and not any(split_unit(name)[1] for name in block.distinct(label)[:-1])
    if (
        block.grid.is_turned
        or not is_matrix
        or not (means(words, "supply", "demand") or is_counted or is_sold)
    ):
        return None
    if total_word(words) or is_sum_of(
        block.figures(places, [row])[0], block.figures(places)[:-1].T
    ):
        return None
    across = block.turned(label, [row], places)
    one = _listing_across(across, next(line for line in across.lines if line.at == row))
    return replace(one, side="plants") if is_sold else one


def _listing_across(block: Block, margin: Line) -> Listing:
    return Listing(block, max(block.textual, key=lambda line: len(block.distinct(line))), margin)


def _without_margin(one: Listing, margin: Line) -> set[str]:
    block = one.block
    empty = np.compress(~(block.figures([margin])[:, 0] > 0), block.filled_rows)
    return {loosely(block.grid.text(row, one.label.at)) for row in empty} & one.names


class _Strip(NamedTuple):
    """A row or a column of figures. It is a `limit` if it follows one of Solver's signs."""

    label: str
    figures: Floats
    limit: bool

    @property
    def meanings(self) -> set[str]:
        return meanings_of(*split_unit(self.label)) - {*SIDES, "tree", "from", "to", "each"}

    @property
    def is_worded(self) -> bool:
        foreign = self.meanings & {"id", "cost", "rate", "km"} and "fixed" not in self.meanings
        return bool(self.meanings & _MARGINS) and not foreign


def tableau_in(block: Block, listed: set[str], year: str = "") -> Tableau | None:
    """`listed` are names that other blocks list, which are therefore no margins.

    Where each place has a column for each year, that of `year` is read, else the latest.
    """
    if (single := _one_line_a_place(block, year)) is not block:
        if not (found := tableau_in(single, listed)):
            return None
        read = {line.at for line in found.body.lines[1:]}
        years = [x.heads[-1] for x in block.lines if x.at in read and _is_dated(x)]
        if len({head.text for head in years}) > 1:
            return None
        return replace(found, is_paired=True, year=next(iter(years), None))
    grid, rows = block.grid, [*block.above, *block.filled_rows]
    label = max(block.textual, key=lambda line: len(block.distinct(line)), default=block.lines[0])
    lines = [line for line in block.numeric if line is not label]
    numbered = label.numeric and label.heading and grid.kinds[rows[-1], label.at] == NUMBER
    if numbered or min(len(rows), len(lines)) < 2 or not any(line.heads for line in lines):
        return None
    if len(rows) > _MANY_ROWS and not _has_margin(block, label, lines, rows):
        return None
    figures = block.figures(lines, rows)
    first, last = lines[0].at, lines[-1].at
    downs = [
        _Strip(line.heads[-1].text if line.heads else "", own, block.follows_sign(line))
        for line, own in zip(lines, figures.T, strict=True)
    ]
    # A word that most of the rows begin with says what they all are: Stock Farm, Miete Elze.
    labels = [grid.text(row, label.at) for row in rows]
    short = short_names(labels) if len(rows) < _MANY_ROWS else {}
    short = short if len(short) > max(len(rows) / 2, 2) else {}
    acrosses = [
        _Strip(
            short.get(text, text),
            own,
            any(grid.text(row - 1, at) in SIGNS for at in (first, first + 1, last - 1))
            and grid.kinds[row - 1, first] != NUMBER,
        )
        for row, text, own in zip(rows, labels, figures, strict=True)
    ]
    scores = {
        (r, c): _corner_score(acrosses, downs, r, c, listed)
        for r, c in product(_near_edges(range(len(rows))), _near_edges(range(len(lines))))
        if grid.kinds[rows[r], lines[c].at] != MARK
        and (acrosses[r].is_worded or not _is_described(block, rows[r]))
    }
    for r, c in sorted(scores, key=lambda corner: -scores[corner]):
        if scores[r, c] < _ENOUGH:
            break
        inner, columns = _body(acrosses, r, c), _body(downs, c, r)
        worded = acrosses[r].is_worded + downs[c].is_worded
        places = [lines[at] for at in columns]
        if not worded and any(downs[at].is_worded and lines[at].is_measure for at in columns):
            # A list, one of whose columns is the sum of the others.
            continue
        if 2 * sum(bool(split_unit(acrosses[at].label)[1]) for at in inner) >= len(inner) > 1:
            # A list written across, with a total after its places.
            continue
        if min(len(inner), len(places)) >= (1 if worded == 2 else 2) and _are_places(places):
            return _tableau(block, label, [rows[at] for at in inner], places, rows[r], lines[c])
    return None


def _is_described(block: Block, row: int) -> bool:
    """A place may have a code or a town, but a margin just its label and its unit."""
    texts = {block.grid.text(row, line.at) for line in block.textual} - {""}
    return sum(not is_known(text) for text in texts) > 1


def _is_dated(line: Line) -> bool:
    return is_year(line.last) or means(line.last, "past")


def _one_line_a_place(block: Block, year: str) -> Block:
    """Where each place heads several years, or prices such as km and zł/t: one, under its name."""
    places: dict[str, list[Line]] = defaultdict(list)
    for line in (line for line in block.numeric if len(line.heads) > 1):
        place = line.heads[-2].text
        is_other = is_species(place) or is_period(place) or split_unit(place)[1]
        is_price = line.is_measure and line.meanings & PRICES
        if (is_price or (_is_dated(line) and not is_other)) and not is_known(split_unit(place)[0]):
            places[place].append(line)
    if len(places) < 2 or min(map(len, places.values())) < 2:
        return block
    lines = [line for line in block.lines if not any(line in own for own in places.values())]
    for own in places.values():
        own = [line for line in own if line.last == year and _is_dated(line)] or own
        best = max(own, key=lambda x: (latest_year(x.last), np.isfinite(block.figures([x])).sum()))
        lines.append(replace(best, heads=best.heads[:-1]))
    return replace(block, lines=tuple(sorted(lines, key=lambda line: line.at)))


def _has_margin(block: Block, label: Line, lines: list[Line], rows: list[int]) -> bool:
    edges = _near_edges(rows)
    worded = any(
        meanings_of(*split_unit(block.grid.text(row, label.at))) & _MARGINS for row in edges
    )
    return worded or bool(np.isnan(block.figures(lines, edges)).any())


def _near_edges(positions: Sequence[int]) -> list[int]:
    return sorted({*positions[:_DEPTH], *positions[-_DEPTH:]})


def _corner_score(
    acrosses: list[_Strip], downs: list[_Strip], r: int, c: int, listed: set[str]
) -> float:
    """How much this row and this column look like the margins."""
    corner, score, sums = acrosses[r].figures[c], 0.0, []
    # Any list may end in its total, or have a column of totals. A plan's sums run both ways.
    is_summed = _is_total(downs, c, headed=False)
    if _is_total(acrosses, r) and not is_summed:
        return 0
    if (
        is_summed
        and len(downs) > 2
        and corner > 0
        and not acrosses[r].is_worded
        and not _is_total(acrosses, r, headed=False)
    ):
        return 0
    for strips, at, other in ((acrosses, r, c), (downs, c, r)):
        strip, own = strips[at], np.delete(strips[at].figures, other)
        total = total_word(strip.label)
        foreign = is_known(strip.label) and strip.meanings != {"haulage"}
        # So much a day is a margin where the other one plainly is.
        foreign &= strip.meanings != {"daily"} or not (acrosses[r].is_worded or downs[c].is_worded)
        unfit = total == "all" or (foreign and not (strip.is_worded or total))
        # Where Solver has its limits, the other lines are its sums.
        unfit |= not strip.limit and strips[-1].limit
        if unfit or np.isfinite(own).mean() < 0.3:
            return 0
        beside = np.delete(strips[at - 1 if at else 1].figures, other)
        score += strip.is_worded * (2.5 if is_known(split_unit(strip.label)[0]) else 1.5)
        score += 2 * strip.limit + 1.5 * (not strip.label) - 3 * (loosely(strip.label) in listed)
        score += 0.5 * bool(np.nanmedian(own) > 1.5 * np.nanmedian(np.r_[beside, 0]))
        # Within the figures, only a word or a sign makes a margin.
        score -= 0 if at in (0, len(strips) - 1) else 0.1 if strip.is_worded or strip.limit else 2
        rest = np.nansum([strip.figures for strip in strips[:-1][-_MANY_ROWS:]], axis=0)
        score += 1.5 * (strip is strips[-1] and adds_up(own, np.delete(rest, other)))
        sums.append(np.nansum(own))
    if np.isnan(corner) or (corner and any(adds_up(corner, own) for own in sums)):
        score += 2
    elif not (acrosses[r].is_worded and downs[c].is_worded):
        return 0
    return score + 0.2 + 0.8 * bool(sums[0] / 3 < sums[1] < 3 * sums[0])


def _is_total(strips: list[_Strip], at: int, headed: bool = True) -> bool:
    if headed and strips[at].label and not total_word(strips[at].label):
        return False
    lines = np.array([strip.figures for strip in strips])
    return is_sum_of(lines[at], np.delete(lines, at, axis=0).T)


def _body(strips: list[_Strip], margin: int, other: int) -> list[int]:
    """The positions on the margin's fuller side, less what stands aside at either end."""
    sides = [list(range(margin)), list(range(margin + 1, len(strips)))]
    for side, end in product(sides, (-1, 0)):
        while side and _stands_aside(
            strips[side[end]], [strips[at] for at in side if at != side[end]], other
        ):
            side.pop(end)
    return max(sides, key=len)


def _stands_aside(strip: _Strip, others: list[_Strip], margin: int) -> bool:
    """Whether it is no place, but a sum, a fixed cost or Solver's working."""
    if not strip.label or total_word(strip.label) == "all":
        return True
    # Under a margin, the corner may hold either margin's total.
    totals = (
        np.nansum([x.figures[margin] for x in others]),
        np.nansum(np.delete(strip.figures, margin)),
    )
    unlimited = np.isnan(strip.figures[margin]) or (
        strip.is_worded and any(adds_up(strip.figures[margin], total) for total in totals)
    )
    given = np.isfinite(strip.figures)
    given[margin] = False
    counts = given.sum() > 2 and (np.diff(strip.figures[given]) == 1).all()
    if unlimited and (strip.meanings or counts):
        return True
    if not others or not given.any():
        return False
    inside = np.nan_to_num([other.figures[given] for other in others])
    summed = (
        len(others) > 1 and given.sum() > 1 and adds_up(strip.figures[given], inside.sum(axis=0))
    )
    outsize = np.median(strip.figures[given]) > 8 * inside.max()
    return bool((summed and (unlimited or inside.any())) or (unlimited and outsize))


def _are_places(lines: list[Line]) -> bool:
    lasts = [line.heads[-1].text if line.heads else "" for line in lines]
    units = {line.unit for line in lines}
    if len(units) == 1 < len(lines) and all(_is_way_to(line) for line in lines):
        return True
    others = [
        not text or line.is_measure or split_unit(text)[1] or is_species(text) or is_period(text)
        for text, line in zip(lasts, lines, strict=True)
    ]
    return 2 * sum(map(bool, others)) <= len(lines)


def _is_way_to(line: Line) -> bool:
    """As in “Elbląg (km)”."""
    is_name = not (is_known(line.words) or is_species(line.words) or is_period(line.words))
    return bool(line.words and is_name and line.unit and line.unit.above == {"km"})


def _tableau(
    block: Block, label: Line, rows: list[int], places: list[Line], row: int, line: Line
) -> Tableau:
    span = range(rows[0], rows[-1] + 1)
    # A total that follows the places is checked with their list.
    down = range(
        span.start, span.stop + (total_word(block.grid.text(span.stop, label.at)) == "all")
    )
    total = [
        own
        for own in block.lines
        if own.at == places[-1].at + 1 and total_word(own.heading) == "all"
    ]
    margin_rows = [own for own in (*block.above, *block.filled_rows) if own not in down]
    across = block.turned(label, margin_rows, [*places, *total])
    return Tableau(
        replace(block, lines=(label, *places), rows=span),
        label,
        replace(block, lines=tuple(own for own in block.lines if own not in places), rows=down),
        across,
        (line, next(own for own in across.lines if own.at == row)),
    )
