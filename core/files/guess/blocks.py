"""One table as it stands on a sheet: its titles, its headed lines and its rows."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from textwrap import shorten
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...case.fields import as_text
from ..open.sheet import Box, Sheet, letters
from ..read.grid import EMPTY, NUMBER, SIGNS, TEXT, Grid, Kinds
from ..read.mapping import Mark
from ..read.totals import adds_up
from ..read.units import Unit, split_unit, units_within
from ..read.words import (
    SIDES,
    flag_in,
    fold,
    is_period,
    is_species,
    loosely,
    means,
    sense,
    total_word,
)
from .cutting import is_known

# Enough of a line's cells to tell what they are.
SAMPLE, MOST_COMPARED = 60, 2000


class Text(NamedTuple):
    """A title or a heading, with its cell. The sheet's name has none."""

    text: str
    box: Box | None = None


def meanings_of(text: str, unit: Unit | None) -> set[str]:
    """A heading's meanings, with what its unit adds. Prices become cost, rate or purchase."""
    said, words = set(sense(text).meanings), fold(text).split()
    above, below = (unit.above, unit.below) if unit else (frozenset(), frozenset())
    paid = bool(unit and unit.currency) and not said & {"gain", "sale"}
    said |= {"km"} if "km" in above or "km" in words else set()
    if paid or said & {"price", "rate", "tariff", "purchase"}:
        goods = "purchase" in said or ("goods" in said and bool(said & {"price", "cost"}))
        kind = "purchase" if goods and "haulage" not in said else "cost"
        said = said - {"price", "rate", "tariff", "purchase", "cost"} | {kind}
    if "penalty" in said:
        said = said - {"penalty"} | {"shortage", "cost"}
    if "cost" in said and ("km" in below | said or "tkm" in words):
        said = said - {"cost", "km"} | {"rate"}
    elif "cost" in said and unit and (unit.period or "fixed" in said) and not unit.measure:
        said = said - {"handling"} | {"fixed"}
    is_run = said & {"min", "max", "count"} or words in ([], ["working"], ["operating"])
    said |= {"day"} if above == {"day"} and is_run else set()
    if "yield" in said and unit and "ha" not in {*below, *words}:
        return said - {"yield"} | {"supply"}
    if "ha" in below | above:
        return said - {"supply"} | {"yield" if "ha" in below else "area"}
    counted = bool(unit and unit.measure in above)
    return said | ({"daily"} if "day" in below else {"quantity"} if counted else set())


@dataclass(frozen=True, eq=False)
class Line:
    """A column of a block, or a row of one that is turned. `heads` go from the top down.

    One of a greater `width` stands for its neighbours too. If it `is_named`, its heading is an
    assortment's name that only looks like a unit, as Pallet does.
    """

    at: int
    heads: tuple[Text, ...]
    numeric: bool
    width: int = 1
    is_named: bool = False

    @cached_property
    def heading(self) -> str:
        return " ".join(dict.fromkeys(head.text for head in self.heads))

    @property
    def name(self) -> str:
        return self.heading or letters(self.at)

    @property
    def last(self) -> str:
        return self.heads[-1].text if self.heads else ""

    @cached_property
    def split_heads(self) -> list[tuple[str, Unit | None]]:
        split = [split_unit(head.text) for head in self.heads]
        return [*split[:-1], (self.last, None)] if self.is_named else split

    @cached_property
    def words(self) -> str:
        """The heading without its unit."""
        return " ".join(dict.fromkeys(words for words, _unit in self.split_heads)).strip()

    @cached_property
    def unit(self) -> Unit | None:
        return next((unit for _words, unit in self.split_heads[::-1] if unit), None)

    @cached_property
    def meanings(self) -> set[str]:
        return meanings_of(self.words, self.unit)

    @cached_property
    def is_measure(self) -> bool:
        """Whether its heading is a known word or has a unit, and so is no name."""
        words, unit = split_unit(self.last)
        return bool(unit) or is_known(words) or total_word(self.last) in ("all", "statistic")


@dataclass(frozen=True, eq=False)
class Block:
    """`titles` go from near to far, and end with the sheet's name. `rows` are those of its body.

    `above` are rows of figures over the header. `elsewhere` are all the sheet's titles and notes.
    """

    grid: Grid
    box: Box
    where: str
    titles: tuple[Text, ...]
    lines: tuple[Line, ...]
    rows: range
    above: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()
    elsewhere: tuple[str, ...] = ()
    _texts: dict[int, list[str]] = field(default_factory=dict, init=False)
    _names: dict[int, set[str]] = field(default_factory=dict, init=False)

    @property
    def sheet(self) -> Sheet:
        return self.grid.sheet

    @property
    def named(self) -> str:
        title = next((text for text, box in self.titles if box), "")
        return f"{self.where} ({shorten(title, 60, placeholder='…')})" if title else self.where

    @cached_property
    def numeric(self) -> list[Line]:
        return [line for line in self.lines if line.numeric]

    @cached_property
    def textual(self) -> list[Line]:
        return [line for line in self.lines if not line.numeric]

    @cached_property
    def filled_rows(self) -> list[int]:
        kinds = self.grid.kinds[self.rows.start : self.rows.stop, self.box.left : self.box.right]
        rows: list[int] = (np.flatnonzero((kinds != EMPTY).any(axis=1)) + self.rows.start).tolist()
        return rows

    @cached_property
    def place_rows(self) -> list[int]:
        """Without a last row that adds up the others, whatever it is called."""
        rows = self.filled_rows
        if not 2 < len(rows) < 5000 or not self.numeric:
            return rows
        *others, last = self.figures(self.numeric)
        given = np.isfinite(last) & (last != 0)
        summed = given.any() and adds_up(last[given], np.nansum(others, axis=0)[given])
        return rows[:-1] if summed and (len(rows) > 3 or given.sum() > 1) else rows

    @cached_property
    def headings(self) -> set[str]:
        """Those of its lines of figures that may be names."""
        texts = (line.last for line in self.numeric if line.last and not line.is_measure)
        return {loosely(text) for text in texts if not is_period(text) and not is_species(text)}

    def distinct(self, line: Line) -> list[str]:
        if line.at not in self._texts:
            codes = pd.unique(self.sheet.spread[self.rows.start : self.rows.stop, line.at])
            self._texts[line.at] = [as_text(self.sheet.values[code]) for code in codes if code]
        return self._texts[line.at]

    def names(self, line: Line) -> set[str]:
        if line.at not in self._names:
            texts = self.distinct(line)
            totals = [
                text for text in {*texts[:1], *texts[-3:]} if total_word(text) and is_known(text)
            ]
            self._names[line.at] = set(map(loosely, set(texts).difference(totals)))
        return self._names[line.at]

    def share(self, line: Line, test: Callable[[str], object]) -> float:
        texts = self.distinct(line)[:SAMPLE]
        return sum(bool(test(text)) for text in texts) / len(texts) if texts else 0

    def figures(self, lines: Sequence[Line], rows: Sequence[int] | None = None) -> Floats:
        down = np.array(self.filled_rows if rows is None else rows, int)
        across = np.array([line.at for line in lines], int)
        return np.asarray(self.grid.figures[self.sheet.codes[np.ix_(down, across)]])

    def column(self, line: Line) -> Floats:
        """The figures of its places."""
        return self.figures([line], self.place_rows)[:, 0]

    def has_figures(self, line: Line) -> bool:
        return NUMBER in self.grid.kinds[self.rows.start : self.rows.stop, line.at]

    def holds_codes(self, line: Line) -> bool:
        """Whether its figures only number the rows: they begin with a zero, go up by one, or
        are one long number throughout.
        """
        figures = np.sort(self.figures([line], self.filled_rows[:SAMPLE])[:, 0])
        padded = self.share(line, lambda text: text.isdigit() and text[0] == "0" != text)
        same = len(figures) > 2 and figures[0] == figures[-1] > 1e5 and figures[0] % 100 > 0
        return bool(padded > 0.5 or same or (len(figures) > 3 and (np.diff(figures) == 1).all()))

    def numbers_documents(self, line: Line) -> bool:
        """As with orders: ZS/81/25."""
        return self.share(line, lambda text: re.search(r"\d[/-]\d", text)) > 0.7

    def count(self, *lines: Line) -> int:
        """Of the different rows that these lines make, among its first."""
        rows = np.ix_(self.filled_rows[:MOST_COMPARED], [line.at for line in lines])
        return len(np.unique(self.sheet.spread[rows], axis=0))

    def pairs_off(self, one: Line, other: Line) -> bool:
        """Whether each tells the other, as a place's code does its name."""
        return self.count(one) == self.count(other) == self.count(one, other) > 1

    def holds_flags(self, line: Line) -> bool:
        """Whether it only says yes or no, as “Siding” may of each store."""
        return (
            not line.numeric and self.share(line, lambda t: flag_in(t) is not None and t[1:]) == 1
        )

    def holds_periods(self, line: Line) -> bool:
        return not line.numeric and self.share(line, is_period) > 0.6

    def codes_places(self, line: Line) -> bool:
        """Whether it is headed “Supplier” but holds 100450 or PL10, beside a column of names."""
        others = [other for other in self.textual if other is not line]
        names = [other for other in others if "name" in other.meanings]
        is_side = line.meanings <= {*SIDES} and means(line.words, *SIDES)
        is_beside = any((x.meanings, x.at) == (line.meanings, line.at + 1) for x in others)
        # “Ship-to” is the code of “Ship-to name”.
        is_stem = line.meanings <= {*SIDES, "from", "to"} and any(
            means(x.words.removeprefix(line.words), "name") and x.words.startswith(line.words)
            for x in names
            if line.words
        )
        return (
            bool(is_stem or (is_side and (names or is_beside)))
            and self.share(line, lambda text: text.isalnum() and not text.isalpha()) == 1
        )

    def follows_sign(self, line: Line) -> bool:
        """Whether it is the limit in one of Solver's constraints."""
        return self.grid.text(self.rows.start, line.at - 1) in SIGNS

    def titled(self, test: Callable[[str], object]) -> Text | None:
        return next((title for title in self.titles if test(title.text)), None)

    def units_around(self) -> list[Unit]:
        texts = [title.text for title in self.titles if title.box or " " in title.text]
        return [unit for text in (*texts, *self.notes) for unit in units_within(text)]

    def upright(self, box: Box) -> Box:
        return box.turned if self.grid.is_turned else box

    def mark(
        self, name: str, line: Line, last: Line | None = None, unit: Unit | None = None
    ) -> Mark:
        stop = (last or line).at + line.width
        box = self.upright(Box(self.rows.start, line.at, self.rows.stop, stop))
        return Mark(name, self.sheet.label, box, line.heading, unit.text if unit else "")

    def said(self, name: str, source: Text, text: str) -> Mark:
        """A mark that reads as `text` in every row, because of what `source` says."""
        box = source.box or Box.at(self.rows.start, self.box.left)
        return Mark(name, self.sheet.label, self.upright(box), source.text, text=text)

    def head_row(self, line: Line, label: Text) -> int | str:
        """The row of the header whose cell is exactly this label, else the label itself."""
        exact = label.box and self.grid.text(label.box.top, line.at) == label.text
        return label.box.top if exact and label.box else label.text

    def head_mark(self, name: str, first: Line, last: Line, label: Text) -> Mark:
        """For the labels of a run of lines, of which `label` is the first one's."""
        if isinstance(row := self.head_row(first, label), str):
            return self.said(name, label, row)
        return Mark(name, self.sheet.label, self.upright(Box(row, first.at, row + 1, last.at + 1)))

    def turned(self, label: Line, rows: Sequence[int], lines: Sequence[Line]) -> "Block":
        """These rows as lines headed by their labels, and these lines as rows."""
        grid, span = self.grid.turned, range(lines[0].at, lines[-1].at + 1)
        heads = {head.box.top for line in lines for head in line.heads if head.box}
        new = []
        for row in sorted({*heads, *rows}):
            text = Text(grid.text(label.at, row), Box.at(label.at, row))
            numeric = row not in heads and is_numeric(grid.kinds[span.start : span.stop, row])
            new.append(Line(row, (text,) if text.text else (), numeric))
        titles = tuple(Text(text, box and box.turned) for text, box in self.titles)
        box = self.box.turned
        return replace(self, grid=grid, box=box, titles=titles, lines=(*new,), rows=span, above=())


def is_numeric(kinds: Kinds) -> bool:
    return bool(np.count_nonzero(kinds) >= 2 * np.count_nonzero(kinds == TEXT))


def overlap(some: set[str], others: set[str]) -> float:
    """The share of the smaller set that is in the other."""
    return len(some & others) / min(len(some), len(others)) if some and others else 0
