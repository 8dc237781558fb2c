"""Finding the matrices of a block."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...case import TABLES
from ..opening.sheet import Box
from .blocks import Block, Column
from .cells import MARK, NUMBER, TEXT
from .columns import Rank, matches
from .headings import heading_of
from .margins import places_like_margins
from .matrices import SUM, UNLABELLED, Matrix, margin_of, name_of
from .words import ANY_QUANTITY, MARGINS, fold, folded, is_total, may_be_total

_MEASURES = folded("km, odległość, distance, koszt, cost, cena, price")
_MEASURE_TO = re.compile(r"(km|odleg\w+|distance|koszt|cost) (?:do|to|z|od|from) (.+)", re.I)


class _Across(NamedTuple):
    body: list[Column]
    margins: dict[str, Column]


class _Down(NamedTuple):
    rows: list[int]
    margins: dict[str, list[int]]
    unused: list[str]
    totals: list[int]


def matrices_in(block: Block) -> list[Matrix]:
    """Several where the names come again, as they do in a plan beside or below the costs."""
    if "matrices" not in block.memo:
        block.memo["matrices"] = list(_matrices(block))
    return list(block.memo["matrices"])


def _matrices(block: Block) -> Iterator[Matrix]:
    found = matches(block, TABLES["sources"])
    assortments = next((match.column for match in found.get("assortment", [])), None)
    names = _names_column(block, assortments)
    attributes = {
        match.column
        for side in MARGINS
        for name, some in matches(block, TABLES[side]).items()
        for match in some
        if name not in ("name", "supply", "demand") and match.rank < Rank.PARTLY
    }
    beside = (
        block.columns[:-1]
        if names == block.columns[-1]
        else block.columns[block.columns.index(names) + 1 :]
    )
    columns = _measure_first([column for column in beside if column not in attributes])
    known = block.sheet.places | places_like_margins(block, names, columns)
    pieces = [
        (across, down)
        for across in _across(block, columns, known)
        for down in _down(block, names, assortments, across, known)
    ]
    for across, down in pieces:
        body, beyond = _within_margins(block, across, down)
        box = Box(down.rows[0], body[0].at, down.rows[-1] + 1, body[-1].at + 1)
        where = f"{block.sheet.label} {box}" if len(pieces) > 1 else block.where
        piece = replace(block, where=where, rows=np.array(down.rows))
        margins = {s: column for s, column in across.margins.items() if piece.codes(column).any()}
        if SUM in across.margins and margins.keys() & MARGINS.keys():
            # It may hold nothing but the total of the margin's row.
            margins[SUM] = across.margins[SUM]
        unused, rows = (*beyond, *down.unused), dict(down.margins)
        if "sources" in margins and "sources" in rows:
            _tell_margins_apart(block.sheet.text(rows["sources"][0], names.at), margins, rows)
        yield Matrix(
            piece, names, tuple(body), margins, rows, assortments, unused, tuple(down.totals)
        )


def _tell_margins_apart(label: str, columns: dict[str, Column], rows: dict[str, list[int]]) -> None:
    """Capacity or Ilość is the demand where the other margin is surely the supply."""
    vague_row = not ANY_QUANTITY.isdisjoint(heading_of([label]).readings)
    vague_column = not ANY_QUANTITY.isdisjoint(columns["sources"].heading.readings)
    if vague_row == vague_column:
        columns[SUM], rows[SUM] = columns.pop("sources"), rows.pop("sources")
    elif vague_row:
        rows["plants"] = rows.pop("sources")
    else:
        columns["plants"] = columns.pop("sources")


def _names_column(block: Block, assortments: Column | None) -> Column:
    found, leading = matches(block, TABLES["sources"]), block.columns[:3]
    described = {match.column for name in ("town", "province") for match in found.get(name, [])}
    figures = next((c.at for c in block.columns if c.numeric and c.heading.text), block.box.right)
    texts = [c for c in leading if not c.numeric and c.at <= figures and c != assortments]
    last = block.columns[-1]
    if not texts and not last.numeric and any(_is_margin(text) for text in block.distinct(last)):
        return last
    return max(texts or leading[:1], key=lambda c: (c not in described, len(block.distinct(c))))


def _is_margin(label: str) -> bool:
    return margin_of(heading_of([label])) in MARGINS


def _measure_first(columns: list[Column]) -> list[Column]:
    """Km to Huta, and Huta over km and cost, become km over Huta, with each measure together."""
    turned: dict[str, list[Column]] = {"": []}
    for column in columns:
        heading, parts = column.heading, None
        if len(heading.text) > len(heading.last) and _MEASURES.intersection(
            heading_of([heading.last]).readings
        ):
            parts = heading.last, heading.text.removesuffix(heading.last).strip()
        elif found := _MEASURE_TO.fullmatch(heading.label):
            parts = found[1], found[2]
        own = (
            replace(column, heading=replace(heading, parts=parts, last=parts[1]))
            if parts
            else column
        )
        turned.setdefault(parts[0] if parts else "", []).append(own)
    others = turned.pop("")
    if turned:
        others = [column for column in others if margin_of(column.heading)]
    return [column for some in (*turned.values(), others) for column in some]


def _across(block: Block, columns: list[Column], known: frozenset[str]) -> Iterator[_Across]:
    piece = _Across([], {})
    for column in columns:
        kinds = block.grid.kinds[block.rows, column.at]
        wordy = TEXT in kinds and NUMBER not in kinds and MARK not in kinds
        if wordy and set(block.distinct(column)) != {column.heading.last}:
            continue
        if margin := margin_of(column.heading, known):
            if margin != UNLABELLED or piece.body:
                piece.margins.setdefault(margin, column)
            continue
        if piece.body and name_of(column.heading) == name_of(piece.body[0].heading):
            yield piece
            piece = _Across([], {})
        piece.body.append(column)
    if piece.body:
        yield piece


def _down(
    block: Block, names: Column, assortments: Column | None, across: _Across, known: frozenset[str]
) -> Iterator[_Down]:
    grid, body = block.grid, across.body
    places = [column.at for column in body]
    quantities = [column.at for side, column in across.margins.items() if side in MARGINS]
    figures = [column.at for column in block.columns if column.at > names.at] or places + quantities
    kinds = block.texts(assortments) if assortments else [""] * len(block.rows)
    piece, first, closed = _Down([], {}, [], []), None, False
    for row, name, kind in zip(block.rows.tolist(), block.texts(names), kinds, strict=True):
        if not grid.kinds[row, figures].any():
            continue
        label = name or " ".join(grid.texts(row, block.box.left, body[0].at).values())
        margin = margin_of(heading_of([label]), known)
        margin = SUM if margin is None and may_be_total(label) and not name else margin
        header_again = all(grid.sheet.text(row, c.at) == c.heading.last for c in body[:20])
        # Under places called 1 and 2, costs of 1 and 2 are no header.
        header_again &= not name or grid.kinds[row, places[0]] == TEXT
        if piece.rows and (header_again or (margin is None and (fold(name), kind) == first)):
            yield piece
            piece, closed = _Down([], {}, [], []), False
        if header_again:
            continue
        if margin == SUM and is_total(label) and NUMBER in grid.kinds[row, quantities]:
            piece.totals.append(row)
        if margin and NUMBER in grid.kinds[row, places]:
            piece.margins.setdefault(margin, []).append(row)
            closed |= bool(piece.rows) and margin in MARGINS
        elif closed and not margin and not grid.kinds[row, quantities].any():
            piece.unused.append(label)
        elif not margin:
            first = first or (fold(name), kind)
            piece.rows.append(row)
    if piece.rows:
        yield piece


def _within_margins(block: Block, across: _Across, down: _Down) -> tuple[list[Column], list[str]]:
    """A column beyond the supply that has no demand is no plant."""
    edges = [column.at for side, column in across.margins.items() if side in MARGINS]
    rows = [rows[0] for side, rows in down.margins.items() if side in MARGINS]
    if not edges or not rows or edges[0] < across.body[0].at:
        return across.body, []
    beyond = [c for c in across.body if c.at > edges[0] and not block.grid.kinds[rows[0], c.at]]
    return [c for c in across.body if c not in beyond], [column.name for column in beyond]
