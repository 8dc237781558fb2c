"""The shape of a matrix: its names, its body, and any margins of supply and demand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...case import TABLES
from ..opening.sheet import Codes
from .blocks import Block, Column
from .cells import MARK, NUMBER, TEXT
from .columns import Rank, matches
from .headings import Heading, heading_of
from .words import MARGINS, fold, folded, found_in, is_total, may_be_total

SUM, UNLABELLED = "sum", "unlabelled"
# These tell a margin even within a longer label; the others may be part of a name.
_SURE_MARGINS = {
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
    """`block` has the body's rows. Margins are by side, or SUM, or UNLABELLED."""

    block: Block
    names: Column
    columns: tuple[Column, ...]
    margin_columns: dict[str, Column]
    margin_rows: dict[str, list[int]]
    assortments: Column | None = None

    @cached_property
    def row_names(self) -> list[str]:
        return self.block.texts(self.names)

    @cached_property
    def column_names(self) -> list[str]:
        return [name_of(column.heading) for column in self.columns]

    @property
    def codes(self) -> Codes:
        return self.block.sheet.spread[
            np.ix_(self.block.rows, np.array([c.at for c in self.columns]))
        ]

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


def margin_of(heading: Heading) -> str | None:
    if not heading.text:
        return UNLABELLED
    last = heading.parts[-1] if heading.parts else ""
    if found_in(last, _SOLVER_WORDS):
        return SUM
    for side, words in MARGINS.items():
        if words.intersection(heading.readings) or found_in(last, _SURE_MARGINS[side]):
            return side
    return SUM if is_total(last) else None


def matrices_in(block: Block) -> list[Matrix]:
    """Several where the names come again, as they do in a plan beside or below the costs."""
    if "matrices" not in block.memo:
        block.memo["matrices"] = _matrices(block)
    return list(block.memo["matrices"])


def _matrices(block: Block) -> list[Matrix]:
    found = matches(block, TABLES["sources"])
    leading = block.columns[:3]
    texts = [
        column for column in leading if not column.numeric and column.at <= _first_figure(block)
    ]
    assortments = next((match.column for match in found.get("assortment", [])), None)
    described = {m.column for name in ("town", "province") for m in found.get(name, [])}
    texts = [column for column in texts if column != assortments]
    names = max(texts or leading[:1], key=lambda c: (c not in described, len(block.distinct(c))))
    attributes = {
        match.column
        for side in MARGINS
        for name, some in matches(block, TABLES[side]).items()
        for match in some
        if name not in ("name", "supply", "demand") and match.rank < Rank.PARTLY
    }
    columns = [c for c in block.columns if c.at > names.at and c not in attributes]
    pieces = [
        (rows, margin_rows, body, margin_columns)
        for body, margin_columns in _across(block, columns)
        for rows, margin_rows in _down(block, names, assortments, body)
    ]
    matrices = []
    for rows, margin_rows, body, margin_columns in pieces:
        box = block.box._replace(
            top=rows[0], bottom=rows[-1] + 1, left=body[0].at, right=body[-1].at + 1
        )
        where = f"{block.sheet.label} {box}" if len(pieces) > 1 else block.where
        piece = replace(block, where=where, rows=np.array(rows))
        filled = {s: c for s, c in margin_columns.items() if piece.codes(c).any()}
        matrices.append(Matrix(piece, names, tuple(body), filled, margin_rows, assortments))
    return matrices


def _first_figure(block: Block) -> int:
    return next((c.at for c in block.columns if c.numeric and c.heading.text), block.box.right)


def _across(
    block: Block, columns: list[Column]
) -> Iterator[tuple[list[Column], dict[str, Column]]]:
    body: dict[str, Column] = {}
    margins: dict[str, Column] = {}
    for column in columns:
        kinds = block.grid.kinds[block.rows, column.at]
        if (
            TEXT in kinds
            and NUMBER not in kinds
            and MARK not in kinds
            and len(set(block.distinct(column)) - {column.heading.last})
        ):
            continue
        if margin := margin_of(column.heading):
            if margin != UNLABELLED or body:
                margins.setdefault(margin, column)
            continue
        name = name_of(column.heading)
        if name == next(iter(body), None):
            yield list(body.values()), margins
            body, margins = {}, {}
        body[name if name not in body else f"{name} {column.at}"] = column
    if body:
        yield list(body.values()), margins


def _down(
    block: Block, names: Column, assortments: Column | None, body: list[Column]
) -> Iterator[tuple[list[int], dict[str, list[int]]]]:
    sheet, span = block.sheet, slice(body[0].at, body[-1].at + 1)
    kinds = block.texts(assortments) if assortments else [""] * len(block.rows)
    rows: list[int] = []
    margins: dict[str, list[int]] = {}
    first, closed = None, False
    for row, name, kind in zip(block.rows.tolist(), block.texts(names), kinds, strict=True):
        if not block.grid.kinds[row, names.at + 1 : block.box.right].any():
            continue
        label = name or " ".join(block.grid.texts(row, block.box.left, body[0].at).values())
        margin = margin_of(heading_of([label]))
        margin = SUM if margin is None and may_be_total(label) and not name else margin
        header_again = all(sheet.text(row, c.at) == c.heading.last for c in body[:20])
        if rows and (header_again or (margin is None and (fold(name), kind) == first)):
            yield rows, margins
            rows, margins, closed = [], {}, False
        if header_again:
            continue
        if margin is None and not (closed and (block.grid.kinds[row, span] != 0).sum() < 2):
            first = first or (fold(name), kind)
            rows.append(row)
        elif margin and NUMBER in block.grid.kinds[row, span]:
            margins.setdefault(margin, []).append(row)
            closed = bool(rows)
    if rows:
        yield rows, margins
