"""A grid of cells. Each distinct value is held once, so that work on it is done once."""

import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, count, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...case.fields import as_text

Codes = NDArray[np.int32]

_UNSEEN = dict.fromkeys(map(ord, "\u200b\u200c\u200e\u200f\u2060\ufeff\u00ad\x1a"))
_RANGE = re.compile(r"([A-Z]{1,3})([1-9]\d{0,6})(?::([A-Z]{1,3})([1-9]\d{0,6}))?")
# A faulty formula's cell has this in front, as no text that means something else begins so.
FAULT, UNCALCULATED = "\0", "?"
# A long list's rows are short, so they are taken this many at a time.
_BATCH = 64


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_at(name: str) -> int:
    return sum((ord(sign) - ord("A") + 1) * 26**at for at, sign in enumerate(name[::-1])) - 1


class Box(NamedTuple):
    """A range of cells, counted from 0, without its bottom and right edges."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        first = f"{letters(self.left)}{self.top + 1}"
        return first if self.shape == (1, 1) else f"{first}:{letters(self.right - 1)}{self.bottom}"

    @classmethod
    def at(cls, row: int, column: int) -> "Box":
        return cls(row, column, row + 1, column + 1)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top, self.right - self.left

    @property
    def turned(self) -> "Box":
        return Box(self.left, self.top, self.right, self.bottom)

    def span(self, axis: int) -> range:
        return range(self[axis], self[axis + 2])

    def overlaps(self, other: "Box") -> bool:
        down = self.top < other.bottom and other.top < self.bottom
        return down and self.left < other.right and other.left < self.right

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom), slice(self.left, self.right)


def box_named(text: str) -> Box | None:
    if not (found := _RANGE.fullmatch(re.sub(r"[$\s]", "", text.upper()))):
        return None
    left, right = sorted((column_at(found[1]), column_at(found[3] or found[1])))
    top, bottom = sorted((int(found[2]), int(found[4] or found[2])))
    return Box(top - 1, left, bottom, right + 1)


@dataclass
class Hints:
    """What a workbook knows beyond its values: its number formats, and cells by (row, column).

    `products` are sums of products, and `working` is what Solver may change; each with all that
    is worked out from it. `model` is all that Solver is given, and `inputs` what formulas use.
    """

    sums: set[tuple[int, int]] = field(default_factory=set)
    products: set[tuple[int, int]] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    working: set[tuple[int, int]] = field(default_factory=set)
    model: list[Box] = field(default_factory=list)
    inputs: dict[tuple[int, int], list[Box]] = field(default_factory=dict)
    formats: list[str] = field(default_factory=list)


@dataclass(eq=False)
class Sheet:
    """`codes` point into `values`, and 0 is an empty cell. `label` is unique in an upload.

    `separator` is that of a text file. `own` is the format of a workbook that we wrote, else 0.
    Its `places` only look like totals, and its `extras` only look like defined columns.
    """

    name: str
    label: str
    codes: Codes
    values: list[Any]
    separator: str = ""
    merges: Sequence[Box] = ()
    hidden: bool = False
    own: int = 0
    places: frozenset[str] = frozenset()
    extras: frozenset[str] = frozenset()
    hints: Hints = field(default_factory=Hints)

    def text(self, row: int, column: int) -> str:
        return as_text(self.values[self.codes[row, column]])

    def shown(self, row: int, column: int) -> str:
        return as_text(self.values[self.spread[row, column]])

    @cached_property
    def spread(self) -> Codes:
        """The codes, with each merged cell's value in all the cells that it covers."""
        codes = self.codes.copy() if self.merges else self.codes
        for box in self.merges:
            if box.top < codes.shape[0] and box.left < codes.shape[1]:
                codes[box.slices] = codes[box.top, box.left]
        return codes


def tidy(text: str) -> str:
    if not text.isascii() or "\x1a" in text:
        text = unicodedata.normalize("NFC", text.translate(_UNSEEN))
    if text.endswith(("....", "……")):
        # The dots that lead the eye along a row of a statistical yearbook.
        text = text.rstrip(".… ")
    return " ".join(text.split())


def grid_of(
    rows: Iterable[Sequence[Any]], clean: Callable[[str], str], claim: Callable[[int], None]
) -> tuple[Codes, list[Any]]:
    """`claim` is told the number of cells before the grid is made, and may refuse it."""
    seen: defaultdict[Any, int] = defaultdict(count(1).__next__, {"": 0})
    flat, widths = array("i"), array("i")
    rows = iter(rows)
    while batch := list(islice(rows, _BATCH)):
        flat.fromlist(list(map(seen.__getitem__, chain.from_iterable(batch))))
        widths.extend(map(len, batch))
    width = max(widths, default=0)
    claim(len(widths) * width)
    distinct: defaultdict[Any, int] = defaultdict(count(1).__next__, {"": 0})
    recode = [distinct[clean(value) if isinstance(value, str) else value] for value in seen]
    codes = np.zeros((len(widths), width), np.int32)
    codes[np.arange(width) < np.array(widths)[:, None]] = np.array(recode, np.int32)[flat]
    return codes, list(distinct)
