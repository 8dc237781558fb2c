"""A column's cells as the plain values that a case is built from."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Flags, Floats
from ...case import Field, Kind
from ...case.fields import as_text
from ...case.spellings import VALUE_SPELLINGS
from ...errors import Problem
from ...geo.provinces import province_named
from ...text import _
from ..opening.sheet import Codes, Sheet, letters
from ..opening.survey import FAULT, UNCALCULATED
from .blocks import Block, Column
from .cells import DASHES, FORBIDDEN, UNKNOWN
from .dates import read_dates
from .figures import Context, column_figures, own_codes
from .percents import may_be_fraction, percent_scale
from .words import fold, folded

_ERROR = re.compile(r"#[A-ZĄĆĘŁŃÓŚŹŻ/0]+[!?]|#N/[AD]|#{3,}")


def cells_among(block: Block, codes: Codes, texts: frozenset[str]) -> Flags:
    values = block.sheet.values
    distinct = pd.unique(codes.ravel()).tolist()
    return np.isin(codes, [c for c in distinct if str(values[c]).lower() in texts])


def fault_of(cell: Any, sheet: Sheet) -> str | None:
    """What is wrong with a formula's cell."""
    if cell == FAULT + UNCALCULATED:
        return _("the formula has no saved value; open the file in Excel and save it again")
    if isinstance(cell, str) and (
        cell.startswith(FAULT) or (not sheet.own and _ERROR.fullmatch(cell))
    ):
        return _("the formula gives the error {error}").format(error=cell.removeprefix(FAULT))
    return None


def choice_of(field: Field, text: str) -> str:
    """The key of the choice that the text spells, else the text."""
    for key, label in field.choices.items():
        if fold(text) in folded(f"{key}, {VALUE_SPELLINGS.get(key, '')}") | {
            fold(label),
            fold(_(label)),
        }:
            return key
    return text


def column_values(block: Block, column: Column, field: Field, context: Context) -> Any:
    """What cannot be read stays as it was typed, for the case's checks to name."""
    codes = own_codes(block, column, field)
    if field.kind is Kind.NUMBER:
        return _numbers(block, column, field, codes, context)
    positions, distinct = pd.factorize(codes)
    cells = [block.sheet.values[code] for code in distinct]
    for code, cell in zip(distinct.tolist(), cells, strict=True):
        _report_fault(block, column, codes, code, cell, context)
    if field.kind is Kind.DATE:
        cells = ["" if cell in DASHES else cell for cell in cells]
        cells = read_dates(cells, block.where, column.name, context.dialogue)
    elif not field.required and not block.sheet.own:
        cells = ["" if cell in DASHES else cell for cell in cells]
    if field.name == "province" and not block.sheet.own:
        cells = [province_named(as_text(cell)) or cell for cell in cells]
    return np.array([choice_of(field, as_text(cell)) for cell in cells], object)[positions]


def _report_fault(
    block: Block, column: Column, codes: Codes, code: int, cell: Any, context: Context
) -> bool:
    if fault := fault_of(cell, block.sheet):
        row = int(block.rows[(codes == code).argmax()]) + 1
        context.dialogue.problems.append(Problem(fault, block.where, row, letters(column.at)))
    return bool(fault)


def _numbers(block: Block, column: Column, field: Field, codes: Codes, context: Context) -> Any:
    figures: Floats = column_figures(block, column, field, context)
    largest = float(np.nanmax(figures, initial=0))
    if may_be_fraction(field, largest) and any(
        not isinstance(block.sheet.values[code], str) for code in codes[figures > 0]
    ):
        figures = np.round(figures * percent_scale(block, column.name, largest, context), 12)
    unread = np.isnan(figures) & (codes != 0)
    if not unread.any():
        return figures
    meanings = {}
    for code in pd.unique(codes[unread]).tolist():
        cell = block.sheet.values[code]
        faulty = _report_fault(block, column, codes, code, cell, context)
        meanings[code] = 0.0 if faulty else _meaning(cell, field)
        if meanings[code] == 0 and cell in DASHES:
            note = _("a dash in “{column}” was read as 0").format(column=column.name)
            context.dialogue.note(block.where, note)
    cells = figures.astype(object)
    cells[unread] = [meanings[code] for code in codes[unread].tolist()]
    return cells


def _meaning(cell: Any, field: Field) -> Any:
    text = as_text(cell).lower()
    if field.name in ("supply", "demand", "quota", "quantity"):
        return 0.0 if text in DASHES else cell
    if field.name in ("km", "cost") and text in FORBIDDEN:
        return np.nan
    unknown = text in DASHES or (text in UNKNOWN and field.name in ("lat", "lon"))
    return np.nan if unknown and not field.required else cell
