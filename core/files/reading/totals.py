"""Total and subtotal rows: checked, and never taken for places."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from ...arrays import Flags, Floats
from ...case import TABLES
from ...geo.provinces import province_named
from ...text import _, number
from ..dialogue import Dialogue
from .blocks import Block, Column
from .words import COLUMN_WORDS, fold, found_in, is_statistic, is_total, may_be_total, side_named

_FEWEST_SUSPECT_ROWS = 4


def rows_where(block: Block, columns: Sequence[Column], test: Callable[[str], bool]) -> Flags:
    found = np.zeros(len(block.rows), bool)
    values = block.sheet.values
    for column in columns:
        codes = block.codes(column)
        texts = [code for code in pd.unique(codes) if code and isinstance(values[code], str)]
        found |= np.isin(codes, [code for code in texts if test(values[code])])
    return found


def agrees(stated: float, parts: Floats) -> bool:
    """Up to the rounding of figures that are shown with fewer digits than they have."""
    return bool(abs(stated - np.nansum(parts)) <= 1e-4 * abs(stated) + 1e-9)


def total_rows(
    block: Block,
    name: Column,
    labels: Sequence[Column],
    sums: Mapping[Column, Floats],
    dialogue: Dialogue,
) -> Flags:
    """`labels` are the columns that name a row; `sums` the quantities that a total adds up."""
    places = block.sheet.places
    perhaps = rows_where(block, labels, lambda text: may_be_total(text) and text not in places)
    totals = perhaps & rows_where(block, labels, is_total)
    regions = rows_where(block, [name], _is_region)
    # Among its districts, a region's row is their sum.
    perhaps |= regions & (2 * regions.sum() <= len(regions)) & (not block.sheet.own)
    statistics = rows_where(block, labels, lambda text: is_statistic(text) and text not in places)
    nameless = ~np.any([block.codes(column) != 0 for column in labels], axis=0)
    plain = ~(perhaps | nameless | statistics)
    for at in np.flatnonzero(perhaps | nameless)[:500].tolist():
        row = int(block.rows[at])
        label = " ".join(filter(None, (block.sheet.text(row, column.at) for column in labels)))
        stated = {column: values for column, values in sums.items() if not np.isnan(values[at])}
        groups = (
            [g for g in row_groups(block, labels, at, label, plain) if g.any()] if stated else []
        )
        wrong = [c for c, v in stated.items() if not any(agrees(v[at], v[g]) for g in groups)]
        adds_up = bool(stated) and not wrong
        if not totals[at]:
            totals[at] = adds_up or (perhaps[at] and _speaks_of_the_table(block, labels, label))
        if totals[at] and wrong and groups and not fold(label).startswith(("w tym", "of which")):
            values = sums[wrong[0]]
            added = min((np.nansum(values[g]) for g in groups), key=lambda n: abs(n - values[at]))
            note = _(
                "the total in row {row} of “{column}” is {stated}, but the rows add up to {added}; "
                "the rows were used"
            )
            figures = {"stated": number(values[at]), "added": number(added)}
            dialogue.note(block.where, note.format(row=row + 1, column=wrong[0].name, **figures))
    totals |= statistics
    _note_unlabelled_sum(
        block.only(block.rows[~totals]), [v[~totals] for v in sums.values()], dialogue
    )
    if totals.any():
        rows = ", ".join(map(str, block.rows[totals][:20] + 1))
        dialogue.note(block.where, _("rows left out as totals or notes: {rows}").format(rows=rows))
    return np.asarray(totals)


def _is_region(text: str) -> bool:
    return fold(text).startswith(("rdlp ", "region ", "okreg ")) or bool(province_named(text))


def _note_unlabelled_sum(block: Block, sums: list[Floats], dialogue: Dialogue) -> None:
    if len(block.rows) < _FEWEST_SUSPECT_ROWS or not sums or block.sheet.name in TABLES:
        return
    for at in (0, -1):
        if all(values[at] > 0 and agrees(2 * values[at], values) for values in sums):
            note = _("row {row} equals all the others together; if it is a total, name it “Total”")
            dialogue.note(block.where, note.format(row=block.rows[at] + 1))


def _speaks_of_the_table(block: Block, labels: Sequence[Column], label: str) -> bool:
    """Total supply, or Suma lubelskie where other rows are of lubelskie."""
    rest = " ".join(word for word in fold(label).split() if word not in ("suma", "total"))
    others = {fold(text) for column in labels for text in block.distinct(column)}
    return rest in COLUMN_WORDS or rest in others or rest == "podazy" or bool(side_named(rest))


def row_groups(
    block: Block, labels: Sequence[Column], at: int, label: str, plain: Flags
) -> Iterator[Flags]:
    """The sets of rows that the total at this position may add up."""
    position = np.arange(len(plain))
    breaks = np.flatnonzero(~plain)
    before, after = breaks[breaks < at].max(initial=-1), breaks[breaks > at].min(initial=len(plain))
    yield plain
    yield plain & (position < at)
    yield plain & (position > before) & (position < at)
    yield plain & (position > at) & (position < after)
    for column in labels:
        yield plain & rows_where(block, [column], lambda text: bool(found_in(label, {fold(text)})))
