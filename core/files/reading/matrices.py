"""The shape of a matrix: its names, its body, and any margins of supply and demand."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..opening.sheet import Codes
from .blocks import Block, Column
from .headings import Heading
from .words import MARGINS, folded, found_in, is_total

SUM, UNLABELLED = "sum", "unlabelled"
# These tell a margin even within a longer label; the others may be part of a name.
SURE_MARGINS = {
    "sources": folded("supply, harvest, podaż, zbiory, zasoby"),
    "plants": folded("demand, requirement, popyt, zapotrzebowanie"),
}
_SOLVER_WORDS = folded(
    "shipped, sent, received, delivered, objective, wysłano, wysłane, dostarczono, dostarczone, "
    "otrzymano, otrzymane, przywieziono, wywieziono, funkcja celu, koszt całkowity, "
    "całkowity koszt, łączny koszt, koszt łączny, total cost"
)


@dataclass(frozen=True, eq=False)
class Matrix:
    """`block` has the body's rows. Margins are by side, or SUM, or UNLABELLED.

    `unused` are the labels of further rows and columns beyond the margins, and `totals` the rows
    that add up the margin's column.
    """

    block: Block
    names: Column
    columns: tuple[Column, ...]
    margin_columns: dict[str, Column]
    margin_rows: dict[str, list[int]]
    assortments: Column | None = None
    unused: tuple[str, ...] = ()
    totals: tuple[int, ...] = ()

    @cached_property
    def row_names(self) -> list[str]:
        return self.block.texts(self.names)

    @cached_property
    def column_names(self) -> list[str]:
        return [name_of(column.heading) for column in self.columns]

    @property
    def codes(self) -> Codes:
        places = np.array([column.at for column in self.columns])
        return np.asarray(self.block.sheet.spread[np.ix_(self.block.rows, places)])

    @property
    def titles(self) -> tuple[str, ...]:
        """All that may say what the figures are, the nearest first."""
        above = " ".join(self.columns[0].heading.parts[:-1])
        texts = (above, self.names.heading.text, *self.block.titles, self.block.sheet.name)
        return tuple(filter(None, texts))

    @property
    def is_tableau(self) -> bool:
        return any(side in self.margin_rows for side in MARGINS)


def name_of(heading: Heading) -> str:
    """A plant may be called M or Las (t), so a lone heading keeps what looks like a unit."""
    bracketed = heading.unit is not None and heading.text.endswith(("]", ")"))
    return heading.parts[-1] if heading.parts and (bracketed or not heading.unit) else heading.last


def margin_of(heading: Heading, places: Collection[str] = ()) -> str | None:
    """`places` are names that only look like margins."""
    if not heading.text:
        return UNLABELLED
    if heading.last in places:
        return None
    last = heading.parts[-1] if heading.parts else ""
    if found_in(last, _SOLVER_WORDS):
        return SUM
    for side, words in MARGINS.items():
        if words.intersection(heading.readings) or found_in(last, SURE_MARGINS[side]):
            return side
    return SUM if is_total(last) else None
