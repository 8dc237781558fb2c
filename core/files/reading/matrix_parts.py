"""A matrix's body as lanes or a plan, and its margins as sources and plants."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from ...case import TABLES, Field
from ...errors import InputError, Problem
from ...text import _, listing, ngettext, number
from ..limits import MOST_MATRIX_CELLS
from ..opening.sheet import Codes, letters
from .blocks import Column
from .cells import FORBIDDEN, rough_figures
from .figures import Context, read_figures
from .headings import heading_of, is_per_trip, units_within
from .lists import Part, read_list
from .matrices import SUM, UNLABELLED, Matrix, margin_of
from .names import loosely
from .tableaus import OTHER_SIDE, Known
from .totals import agrees
from .units import Unit, fits
from .values import cells_among, fault_of
from .wide import WIDE_FIELDS
from .words import is_total

_MOST_CELLS_NAMED = 10


def body_part(matrix: Matrix, side: str, measure: str, known: Known, context: Context) -> Part:
    if len(matrix.block.rows) * len(matrix.columns) > MOST_MATRIX_CELLS:
        cause = _("the matrix has more than the limit of {limit} lanes")
        raise InputError(Problem(cause.format(limit=number(MOST_MATRIX_CELLS)), matrix.block.where))
    table = TABLES["current_plan" if measure == "quantity" else "lanes"]
    field, block, codes = table.column(measure), matrix.block, matrix.codes
    unit = _unit(matrix, field)
    titles = () if unit and unit.measure else (matrix.columns[0].heading.text, *matrix.titles)
    label = next(filter(is_per_trip, titles), _(field.label))
    figures = read_figures(block, codes, field, label, unit, context)
    blank = (codes == 0) | cells_among(block, codes, FORBIDDEN)
    _report(matrix, ~blank & ~(figures >= 0), context)
    given = figures > 0 if measure == "quantity" else figures >= 0
    if matrix.row_names == matrix.column_names and not matrix.is_tableau:
        # A road atlas's table, from every town to every town.
        given &= np.array([loosely(name) in known[side] for name in matrix.row_names])[:, None]
        given &= [loosely(name) in known[OTHER_SIDE[side]] for name in matrix.column_names]
    elif measure != "quantity" and (count := int(blank.sum())):
        note = ngettext(
            "{n} empty or crossed-out cell was read as a forbidden lane",
            "{n} empty or crossed-out cells were read as forbidden lanes",
            count,
        )
        context.dialogue.note(block.where, note.format(n=number(count)))
    if UNLABELLED in matrix.margin_columns or UNLABELLED in matrix.margin_rows:
        context.dialogue.note(block.where, _("figures without a heading or a name were not used"))
    if matrix.unused:
        note = _("not used, as they lie beyond the supply and the demand: {labels}")
        context.dialogue.note(block.where, note.format(labels=listing(matrix.unused)))
    down, across = np.nonzero(given) if side == "sources" else np.nonzero(given.T)[::-1]
    ends = pd.array(matrix.row_names, "str")[down], pd.array(matrix.column_names, "str")[across]
    cells = {
        "from": ends[side == "plants"],
        "to": ends[side == "sources"],
        measure: figures[down, across],
    }
    if matrix.assortments:
        cells["assortment"] = pd.array(block.texts(matrix.assortments), "str")[down]
    return Part(table.name, pd.DataFrame(cells, pd.Index(block.rows[down] + 1, name="row")), block)


def _unit(matrix: Matrix, field: Field) -> Unit | None:
    heading = matrix.columns[0].heading
    units = [heading.unit if heading.last != matrix.column_names[0] or heading.parts[1:] else None]
    units += [unit for title in matrix.titles for unit in units_within(title)]
    units += matrix.block.units_around()
    # A bare "tys." in a title is about the quantities.
    fitting = [unit for unit in units if unit and unit.above and fits(unit, field)]
    per_trip = [unit for unit in units if unit and unit.currency and "km" not in unit.below]
    return next(iter(fitting or (per_trip if field.name == "cost" else [])), None)


def _report(matrix: Matrix, faulty: np.ndarray, context: Context) -> None:
    sheet = matrix.block.sheet
    for down, across in np.argwhere(faulty)[:_MOST_CELLS_NAMED].tolist():
        row, column = int(matrix.block.rows[down]), matrix.columns[across].at
        cause = _("“{value}” is neither a number from 0 up nor a forbidden lane (-, x or M)")
        text = sheet.text(row, column)
        problem = Problem(
            fault_of(text, sheet) or cause.format(value=text), sheet.label, row + 1, letters(column)
        )
        context.dialogue.problems.append(problem)


def margin_parts(matrix: Matrix, side: str, context: Context) -> Iterator[Part]:
    if margin := matrix.margin_columns.get(side):
        yield _margin_column(matrix, side, margin, context)
    other = OTHER_SIDE[side]
    if rows := matrix.margin_rows.get(other):
        frames = [_margin_row(matrix, other, row, context) for row in rows]
        yield Part(other, pd.concat(frames if matrix.assortments else frames[:1]), matrix.block)


def _margin_column(matrix: Matrix, side: str, margin: Column, context: Context) -> Part:
    """The names, the margin and whatever describes the places, read as a list."""

    def headed(column: Column, field: str) -> Column:
        unit = column.heading.unit if column == margin else None
        return replace(column, heading=replace(column.heading, parts=(field,), unit=unit))

    block = matrix.block
    described = [
        column
        for column in block.columns
        if column.heading.is_known
        and column.at not in [own.at for own in matrix.columns]
        and not margin_of(column.heading)
        and column.at > matrix.names.at
    ]
    columns = (headed(matrix.names, "name"), headed(margin, WIDE_FIELDS[side]), *described)
    totals = [
        row for row in matrix.totals if row not in matrix.margin_rows.get(OTHER_SIDE[side], ())
    ]
    rows = np.array(sorted([*block.rows, *totals]))
    return read_list(replace(block, columns=columns, rows=rows), TABLES[side], (), context)


def _margin_row(matrix: Matrix, side: str, row: int, context: Context) -> pd.DataFrame:
    block, field = matrix.block, TABLES[side].column(WIDE_FIELDS[side])
    heading = heading_of([block.sheet.text(row, matrix.names.at)])
    units = [heading.unit, *block.units_around()]
    units += [column.heading.unit for column in matrix.margin_columns.values()]
    unit = next((unit for unit in units if unit and fits(unit, field)), None)
    codes = block.sheet.codes[row, [column.at for column in matrix.columns]]
    figures = read_figures(block, codes, field, heading.text or _(field.label), unit, context)
    _check_total_column(matrix, row, codes, context)
    typed = [block.sheet.values[code] for code in codes]
    cells = [
        cell if np.isnan(figure) else figure for cell, figure in zip(typed, figures, strict=True)
    ]
    rows = pd.DataFrame({"name": matrix.column_names, field.name: cells})
    if matrix.assortments:
        rows["assortment"] = block.sheet.text(row, matrix.assortments.at)
    return rows.set_axis(pd.Index([row + 1] * len(rows), name="row"))


def _check_total_column(matrix: Matrix, row: int, codes: Codes, context: Context) -> None:
    total, sheet = matrix.margin_columns.get(SUM), matrix.block.sheet
    if total and is_total(total.name):
        stated, *parts = rough_figures(sheet, np.append(sheet.codes[row, total.at], codes))
        if stated and not agrees(stated, np.array(parts)):
            note = _(
                "“{column}” in row {row} is not the sum of that row's figures, which were used"
            )
            context.dialogue.note(matrix.block.where, note.format(column=total.name, row=row + 1))
