"""Matrices between places, and whether each holds prices, distances or a plan."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...case import TABLES
from ...text import _
from ..dialogue import Dialogue
from ..read.mapping import Mark, Part, field_named
from ..read.numerals import read_numeral
from ..read.totals import adds_up, is_sum_of
from ..read.units import Unit, fits, is_per_load, split_unit, units_within
from ..read.words import fold, latest_year, loosely, own_names, says, sense, timeless, total_word
from .blocks import Block, Line, Text, meanings_of, overlap
from .cutting import is_known
from .lists import PRICES, head_naming
from .quantities import title_marks
from .sides import SKIP

# A plan leaves at least this share of its cells at zero, and a price list hardly any.
SPARSE = 0.3


def heads_naming(lines: Sequence[Line], names: set[str]) -> dict[Line, Text]:
    """None, if all of them are also words: a plant may be called Oferta, but not every one."""
    heads = {line: head for line in lines if (head := head_naming(line, names))}
    # The same words before every name, as in “£/t ex Reno” and “£/t ex Tulsa”, need not be known.
    for count in range(1, 4):
        split = {line: line.last.split(" ", count) for line in lines if not heads}
        cut = {
            x: words for x, words in split.items() if words[count:] and loosely(words[-1]) in names
        }
        if len(cut) > 1 and len({(*words[:-1],) for words in cut.values()}) == 1:
            heads = {line: Text(words[-1], line.heads[-1].box) for line, words in cut.items()}
    return {} if all(is_known(head.text) for head in heads.values()) else heads


class Stated(NamedTuple):
    measure: str | None
    heading: str = ""
    unit: Unit | None = None


@dataclass(eq=False)
class Matrix:
    """`block` holds just its labels and its lines. It is `framed` if it has a tableau's names.

    `sorted_by` are the columns of assortments beside its labels.
    """

    block: Block
    names: list[Text]
    sorted_by: Sequence[Line] = ()
    framed: bool = False

    @cached_property
    def figures(self) -> Floats:
        return self.block.figures(self.block.lines[1:])

    @cached_property
    def axes(self) -> tuple[set[str], set[str]]:
        return self.block.names(self.block.lines[0]), {loosely(name.text) for name in self.names}

    @cached_property
    def captions(self) -> list[Text]:
        """What may say what it holds, the nearest first."""
        label, first = self.block.lines[:2]
        rests = [
            Text(text.replace(self.names[0].text, "").strip(), box) for text, box in first.heads
        ]
        if first.unit and all(line.unit == first.unit for line in self.block.lines[1:]):
            rests.append(Text(first.unit.text, first.heads[-1].box))
        return [*(rest for rest in rests if rest.text), *label.heads, *self.block.titles]

    def kind(self, assortments: set[str]) -> list[Mark]:
        return [self.block.mark("assortment", line) for line in self.sorted_by] or title_marks(
            replace(self.block, titles=(*self.captions,)), assortments, {"assortment"}
        )

    @cached_property
    def stated(self) -> Stated:
        """By its cells' own unit, else by the nearest caption that says anything."""
        block = self.block
        cells = (
            read_numeral(block.grid.text(row, block.lines[1].at) or "-") for row in block.rows[:5]
        )
        inner = [cell.unit.text for cell in cells if cell and cell.unit]
        for text in [*inner[:1], *(caption.text for caption in self.captions)]:
            # A price for each unit says more than a mile among the words.
            units = sorted(
                units_within(text), key=lambda u: not (u.currency and u.below == {u.measure})
            )
            unit = next((unit for unit in units if unit.currency or unit.above == {"km"}), None)
            if unit and not unit.below and (whole := split_unit(text)[1]) and whole.currency:
                unit = whole
            said = meanings_of(text.replace(unit.text, "") if unit else text, unit)
            past = "history" in said or ("today" in said and said & {"plan", "status", "haulage"})
            if (past or fold(text) in own_names(TABLES["current_plan"])) and not said & PRICES:
                return Stated("quantity", text, next(iter(units), None))
            measures = said & PRICES or ({"cost"} if "gain" in said else set())
            measures = measures or (
                {"capacity"} if said & {"capacity", "limit"} and not self.framed else set()
            )
            # Beside a rate, the figures may well be the kilometres that it is for.
            if len(measures) == 1 and not (measures == {"rate"} and re.search(r"\d[.,]\d", text)):
                column = field_named("lanes", measure := measures.pop())
                around = [u for u in block.units_around() if u.currency and measure == "cost"]
                own = [u for u in units if measure == "capacity" or not u.above]
                return Stated(
                    measure,
                    text,
                    unit or next((u for u in (*around, *own) if fits(u, column)), None),
                )
        return Stated(None)

    @property
    def is_sparse(self) -> bool:
        return bool((self.figures == 0).mean() > SPARSE)

    def is_plan(self, margins: Sequence[Floats]) -> bool:
        """Its rows or columns add up to quantities that are given, or it holds only 0s, or 1s."""
        figures = np.nan_to_num(self.figures)
        if not figures.any() or (min(figures.shape) > 1 and (figures == 1).all()):
            return True
        sums = [np.sort(figures.sum(axis=axis)) for axis in (0, 1) if min(figures.shape) > 1]
        return any(len(s) == len(m) and adds_up(s, np.sort(m)) for s in sums for m in margins)


def matrices_in(
    block: Block, names: set[str], listed: bool, dialogue: Dialogue
) -> Iterator[Matrix]:
    """One for each thing that the lines' other headings say, such as km and cost.

    In a block that is `listed` too, the lines beyond the known names are the list's.
    """
    label = max([*block.textual, block.lines[0]], key=lambda line: len(block.names(line) & names))
    lines = [line for line in block.numeric if line is not label and line.heads]
    heads, down = heads_naming(lines, names), overlap(block.names(label), names)
    if not heads or not down or max(down, len(heads) / len(lines)) < 0.5:
        return
    first, last = min(line.at for line in heads), max(line.at for line in heads)
    known = block.figures(list(heads))
    strangers = [
        line
        for line in lines
        if not (line in heads or line.is_measure) and (not listed or first < line.at < last)
    ]
    strangers = [line for line in strangers if not _is_sum(block.figures([line])[:, 0], known)]
    lines = [line for line in lines if line in heads or line in strangers]
    rows = list(block.filled_rows)
    for end in (-1, 0):
        while rows and _is_no_place(block, label, lines, rows, end, names):
            rows.pop(end)
    groups: dict[str, list[Line]] = {}
    own = {line: heads.get(line, line.heads[-1]) for line in lines}
    rests = {line: line.heading.replace(own[line].text, "").strip() for line in lines}
    is_dated = len({*map(latest_year, rests.values())} - {0}) > 1
    for line, rest in rests.items() if rows else ():
        measure = " ".join(sorted(meanings_of(*split_unit(rest)) - {"past"}))
        # The rates of two years are versions of one matrix.
        is_version = is_dated and "tree" not in measure
        groups.setdefault(rest if measure and not is_version else measure, []).append(line)
    kinds = [line for line in block.textual if line.meanings & {"assortment", "species"}]
    kinds = sorted({*kinds} - {label}, key=lambda line: ("species" not in line.meanings, line.at))
    for some in groups.values():
        some = _one_version(block, {line: own[line].text for line in some}, dialogue)
        body = replace(block, lines=(label, *some), rows=range(rows[0], rows[-1] + 1))
        yield Matrix(body, [own[line] for line in some], kinds)


def versions_key(block: Block) -> str:
    return f"versions:{timeless(block.where)}"


def _one_version(block: Block, places: dict[Line, str], dialogue: Dialogue) -> list[Line]:
    """Each place may head a column for each year, or for each haulier."""
    versions: dict[str, list[Line]] = {}
    for line, place in places.items():
        versions.setdefault(line.heading.replace(place, "").strip(), []).append(line)
    if len(versions) < 2 or "" in versions or len({*places.values()}) == len(places):
        return list(places)
    text, fix = (
        _("Each place has several columns. Which is to be read?"),
        _("Keep only one of them."),
    )
    latest = max(filter(latest_year, versions), key=latest_year, default=None)
    key, options = versions_key(block), {name: name for name in versions}
    return versions[dialogue.ask(key, block.where, text, options, fix, latest)]


def _is_sum(own: Floats, others: Floats) -> bool:
    return others.shape[1] > 1 and is_sum_of(own, others)


def _is_no_place(
    block: Block, label: Line, lines: list[Line], rows: list[int], end: int, names: set[str]
) -> bool:
    text, figures = block.grid.text(rows[end], label.at), block.figures(lines, [rows[end]])[0]
    if np.isnan(figures).all() and rows[end] not in block.place_rows:
        return True
    if loosely(text) in names and len(lines) < 2:
        return False
    summed = _is_sum(figures, block.figures(lines, rows[:-1] if end else rows[1:]).T)
    worded = (
        not text or is_known(split_unit(text)[0]) or total_word(text) or np.isnan(figures).all()
    )
    return (summed and np.nansum(figures) > 0) or (
        bool(worded or summed) and loosely(text) not in names
    )


def _alike(some: np.ndarray, others: np.ndarray) -> bool:
    return any(np.array_equal(some, turn, equal_nan=True) for turn in (others, others.T))


def measures_of(
    matrices: Sequence[Matrix],
    margins: Sequence[Floats],
    given: set[str],
    assortments: set[str],
    dialogue: Dialogue,
) -> Iterator[tuple[Matrix, str]]:
    """`given` is what other tables hold: cost, km, or a rate that needs distances."""
    plans = {matrix for matrix in matrices if matrix.is_plan(margins)}
    kinds = {matrix: [mark.text for mark in matrix.kind(assortments)] for matrix in matrices}
    zeros = {matrix: np.nan_to_num(matrix.figures) == 0 for matrix in matrices}

    def twins(one: Matrix) -> list[Matrix]:
        others = [other for other in matrices if other is not one and kinds[other] == kinds[one]]
        return [
            other for other in others if overlap(set.union(*one.axes), set.union(*other.axes)) > 0.7
        ]

    def is_working(one: Matrix) -> bool:
        """A plan, or what each of its shipments costs, which is nothing wherever the plan is."""
        nearest = next((text for text, box in one.captions if box and sense(text).meanings), "")
        titled = says(nearest, "plan") and not one.stated.measure and not one.framed
        follows = zeros[one].any() and any(
            _alike(zeros[one], zeros[t]) for t in twins(one) if t in plans
        )
        return one in plans or titled or follows or one.is_sparse

    working = set(filter(is_working, matrices))
    read: dict[Matrix, str] = {}
    for matrix in matrices:
        sound = [t for t in twins(matrix) if t not in working and t.stated.measure != "quantity"]
        have = given | {t.stated.measure or read.get(t) for t in sound}
        measure, sure, where = matrix.stated.measure, True, matrix.block.where
        if (
            measure != "quantity"
            and matrix in working
            and (sound or (not measure and given - {"rate"}))
        ):
            is_past = any(says(text, "past", "today") for text, _box in matrix.captions)
            measure = "quantity" if is_past and not matrix.stated.measure else SKIP
        elif not measure and matrix in plans and matrix in working and zeros[matrix].any():
            measure, sure = "quantity" if given else None, False
        elif not measure and any(
            _alike(matrix.figures, t.figures) for t in sound if t in read or t.stated.measure
        ):
            measure = SKIP
        elif not measure:
            is_bound = any(says(text, "capacity", "limit", "max") for text, _box in matrix.captions)
            is_priced = "cost" in have or {"rate", "km"} <= have
            measure = "cost" if not is_priced else "capacity" if is_bound else SKIP
            measure = "km" if "rate" in given and "km" not in have else measure
            sure = matrix.framed and not given and not sound
        options = {
            "cost": _("Unit costs"),
            "km": _("Distances in km"),
            "rate": _("Rates per unit and km"),
            "capacity": _("Limits on the lanes"),
            "quantity": _("The current plan"),
            SKIP: _("Nothing to be read"),
        }
        key, text = f"matrix:{where}:{matrix.block.lines[1].at}", _("What does this matrix hold?")
        fix = _("Put “costs”, “km” or “current plan” in its title or in the sheet's name.")
        read[matrix] = dialogue.ask(key, where, text, options, fix, measure, sure=sure)
        if read[matrix] == SKIP and matrix in working:
            dialogue.note(where, _("this matrix was taken for an old plan, and not used"))
        if read[matrix] == "cost" and not matrix.stated.measure:
            dialogue.note(where, _("this matrix was read as unit costs"))
        yield matrix, read[matrix]


def matrix_parts(
    matrix: Matrix, measure: str, forwards: bool, assortments: set[str]
) -> Iterator[Part]:
    """`forwards` if its rows are where hauls begin."""
    block, names = matrix.block, matrix.names
    label, *lines = block.lines
    stated = matrix.stated if matrix.stated.measure == measure else Stated(measure)
    if measure == "cost" and not stated.unit:
        # A line of figures may part the matrix from the title that names its currency.
        units = {u.currency: u for text in block.elsewhere for u in units_within(text)}
        paid = [unit for name, unit in units.items() if name]
        is_plain = len(paid) == 1 and paid[0].scale == 1 and not paid[0].below
        stated = stated._replace(unit=paid[0] if is_plain else None)
    heading = next((text for text, _box in matrix.captions if is_per_load(text)), stated.heading)
    down, across = ("from", "to") if forwards else ("to", "from")
    common = block.mark(down, label), *matrix.kind(assortments)
    runs = groupby(
        range(len(lines)), lambda at: (lines[at].at - at, block.head_row(lines[at], names[at]))
    )
    for _recipe, run in runs:
        first, *others = run
        span = lines[first], lines[first + len(others)]
        figure = replace(block.mark(measure, *span, stated.unit), heading=heading)
        marks = (*common, block.head_mark(across, *span, names[first]), figure)
        yield Part("current_plan" if measure == "quantity" else "lanes", marks, block.where)
