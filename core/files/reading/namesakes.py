"""Places that are called Total, or like a margin: known by their figures and by other tables."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...case import TABLES
from ...text import _
from ..dialogue import Dialogue
from .blocks import Block
from .casting import ENDS
from .cells import rough_figures
from .clues import column_texts
from .columns import matches
from .matrices import SUM, Matrix
from .matrix_shapes import matrices_in
from .roles import MATRIX
from .totals import agrees, row_groups, rows_where
from .words import MARGINS, fold, folded, is_statistic, is_total, may_be_total

# Unlike Razem, these are firms' names too.
_FIRMS = folded("total, suma, sum")
_MARGIN_WORDS = MARGINS["sources"] | MARGINS["plants"]
_PLACE, _TOTAL = "place", "total"


class _Sighting(NamedTuple):
    """A line with such a name: its quantity, and the sets of others that it may add up."""

    name: str
    where: str
    stated: float
    groups: list[Floats]
    last: bool

    def verdict(self, has_lanes: bool) -> str | None:
        if any(agrees(self.stated, group) for group in self.groups):
            return None if has_lanes else _TOTAL
        if has_lanes or (not self.last and all(self.stated < g.max() for g in self.groups)):
            return _PLACE
        # A total that is out of date is still nearer to the sum than to any one row.
        stale = self.last and any(2 * self.stated > g.max() + g.sum() for g in self.groups)
        return _TOTAL if stale else None


def keep_namesakes(roles: Mapping[Block, str], dialogue: Dialogue) -> None:
    """Tells every sheet the names that are places, whatever they look like."""
    blocks = {block: role for block, role in roles.items() if not block.sheet.own}
    lists = [block for block, role in blocks.items() if role in ENDS]
    matrices = [m for block, role in blocks.items() if role == MATRIX for m in matrices_in(block)]
    listed = {fold(name) for block in lists for name in column_texts(block, roles[block], "name")}
    places = {name for name in listed & _MARGIN_WORDS if not is_statistic(name)}
    sightings = [one for block in lists for one in _in_list(block, roles[block])]
    sightings += [one for matrix in matrices for one in _in_tableau(matrix)]
    for name, first in {fold(one.name): one for one in reversed(sightings)}.items():
        has_lanes = any(_has_lanes(block, role, name) for block, role in blocks.items())
        verdicts = {one.verdict(has_lanes) for one in sightings if fold(one.name) == name}
        answer = dialogue.ask(
            f"total:{name}",
            first.where,
            _("Is “{name}” a place or a total?").format(name=first.name),
            {_PLACE: _("A place"), _TOTAL: _("A total")},
            _("Give the place a longer name, or remove the total."),
            verdicts.pop() if len(verdicts) == 1 else None,
        )
        if answer == _PLACE:
            places.add(name)
            note = _("“{name}” was read as a place, not as a total").format(name=first.name)
            dialogue.note(first.where, note)
    for block in blocks if places else ():
        texts = (value for value in block.sheet.values if isinstance(value, str))
        block.sheet.places |= {text for text in texts if fold(text) in places}
        block.memo.pop("matrices", None)


def _in_list(block: Block, role: str) -> Iterator[_Sighting]:
    names = {name for name in column_texts(block, role, "name") if fold(name) in _FIRMS}
    labels = [column for column in block.columns if not column.numeric]
    numeric = [column.at for column in block.columns if column.numeric]
    if not names or not numeric:
        return
    figures = rough_figures(block.sheet, block.sheet.codes[np.ix_(block.rows, np.array(numeric))])
    plain = ~rows_where(block, labels, may_be_total) & figures.any(axis=1)
    plain &= rows_where(block, labels, lambda text: not is_statistic(text))
    for at in np.flatnonzero(rows_where(block, labels, names.__contains__))[:500].tolist():
        texts = [block.sheet.text(block.rows[at], column.at) for column in labels]
        values = figures[:, figures[at].argmax()]
        groups = [
            values[g] for g in row_groups(block, labels, at, " ".join(texts), plain) if g.any()
        ]
        if values[at] > 0 and groups:
            name = next(text for text in texts if text in names)
            yield _Sighting(name, block.where, values[at], groups, not plain[at:].any())


class _Line(NamedTuple):
    """A matrix's row or column with such a name."""

    name: str
    # Its own quantity and the others', if the matrix has that margin.
    quantities: Floats | None
    last: bool


def _lines(matrix: Matrix) -> Iterator[_Line]:
    """Those whose figures are not the sums of the body."""
    sheet, rows = matrix.block.sheet, matrix.block.rows.tolist()
    columns = [column.at for column in matrix.columns]
    total = matrix.margin_columns.get(SUM)
    beside = [column.at for side, column in matrix.margin_columns.items() if side in MARGINS]
    below = [some[0] for side, some in matrix.margin_rows.items() if side in MARGINS]
    lines = [
        (sheet.text(row, matrix.names.at), row, sheet.codes, rows, columns, beside)
        for row in matrix.margin_rows.get(SUM, [])
    ]
    if total:
        lines.append((total.heading.last, total.at, sheet.codes.T, columns, rows, below))
    for name, at, codes, others, across, margins in lines:
        if fold(name) not in _FIRMS:
            continue
        figures = rough_figures(sheet, codes[np.ix_([at, *others], across)])
        if figures[0].any() and not np.allclose(figures[0], figures[1:].sum(axis=0), 1e-3):
            quantities = rough_figures(sheet, codes[[at, *others], margins[0]]) if margins else None
            yield _Line(name, quantities, at > others[-1])


def _in_tableau(matrix: Matrix) -> Iterator[_Sighting]:
    for name, quantities, last in _lines(matrix) if matrix.is_tableau else ():
        if quantities is not None and quantities[0] > 0:
            yield _Sighting(name, matrix.block.where, quantities[0], [quantities[1:]], last)


def _has_lanes(block: Block, role: str, name: str) -> bool:
    """Whether the block gives the name distances or prices of its own."""
    if role == MATRIX:
        lines = (line for matrix in matrices_in(block) for line in _lines(matrix))
        return any(fold(line.name) == name for line in lines)
    found = matches(block, TABLES["lanes"]) if role == "lanes" else {}
    ends = [found[end][0].column for end in ENDS.values() if end in found]
    named = rows_where(block, ends, lambda text: fold(text) == name)
    return bool((named & rows_where(block, ends, lambda text: not is_total(text))).any())
