"""A column's or a matrix's cells as numbers in the case's own units."""

from collections.abc import Iterable
from dataclasses import dataclass
from dataclasses import field as default
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...case import Field, Settings
from ...case.fields import as_text
from ...errors import Problem
from ...text import _, number
from ..dialogue import Dialogue
from ..opening.sheet import Codes
from .blocks import Block, Column
from .numerals import Numeral, read_degrees, read_numeral
from .units import Unit, factor, fits, is_quantity

_COORDINATES = ("lat", "lon")


@dataclass
class Context:
    """What all tables of an upload share. `units` are those met in quantities and prices."""

    dialogue: Dialogue
    settings: Settings = default(default_factory=lambda: Settings({}))
    units: list[tuple[str, Field, Unit]] = default(default_factory=list)


def unit_of(block: Block, column: Column, field: Field) -> Unit | None:
    """The heading's, else for a quantity the one that a title or a note gives."""
    if column.heading.unit or not is_quantity(field):
        return column.heading.unit
    return next((unit for unit in block.units_around() if fits(unit, field)), None)


def column_figures(block: Block, column: Column, field: Field, context: Context) -> Floats:
    codes = own_codes(block, column, field)
    return read_figures(block, codes, field, column.name, unit_of(block, column, field), context)


def own_codes(block: Block, column: Column, field: Field) -> Codes:
    """A quantity in a cell merged over several rows counts once."""
    return block.sheet.codes[block.rows, column.at] if is_quantity(field) else block.codes(column)


def read_figures(
    block: Block, codes: Codes, field: Field, label: str, unit: Unit | None, context: Context
) -> Floats:
    """NaN for a cell that is empty or no number. `label` and `unit` are from the heading."""
    positions, distinct = pd.factorize(codes.ravel())
    cells = [block.sheet.values[code] for code in distinct.tolist()]
    numerals = [_numeral(cell, field) for cell in cells]
    comma = _decimal_comma(block, cells, numerals, label, context)
    scales: dict[Unit | None, float] = {}
    values = []
    for numeral in numerals:
        if numeral is None:
            values.append(np.nan)
            continue
        usual, other = numeral[1::-1] if comma else numeral[:2]
        own = numeral.unit or unit
        if own not in scales:
            scales[own] = _scale(block, field, label, own, context)
        value, scale = (other if usual != usual else usual), scales[own]
        # 1.1 thousand is 1100, not 1100.0000000000002.
        values.append(value if scale == 1 else float(f"{value * scale:.15g}"))
    return np.array(values, float)[positions].reshape(codes.shape)


def _numeral(cell: Any, field: Field) -> Numeral | None:
    if not isinstance(cell, str):
        return Numeral(cell, cell) if isinstance(cell, int | float) else None
    numeral = read_numeral(cell) if cell else None
    if field.name not in _COORDINATES:
        return numeral if numeral and fits(numeral.unit, field) else None
    # No coordinate has thousands.
    degrees = float(np.fmin(*np.abs(numeral[:2]))) if numeral else read_degrees(cell)
    if numeral and degrees and np.fmin(*numeral[:2]) < 0:
        degrees = -degrees
    return None if degrees is None else Numeral(degrees, degrees)


def _scale(block: Block, field: Field, label: str, unit: Unit | None, context: Context) -> float:
    if unit is None or (block.sheet.own and unit.text == context.settings.unit_of(field)):
        return 1
    if not fits(unit, field) or not _is_rate(block, field, label, unit, context):
        if unit.text != context.settings.unit_of(field) and not block.sheet.own:
            cause = _("the column is in {unit}, but must be in {needed}")
            cause = cause.format(unit=unit.text, needed=context.settings.unit_of(field))
            context.dialogue.problems.append(Problem(cause, block.where, None, label))
        return 1
    if is_quantity(field) or field.unit.startswith("{currency}"):
        context.units.append((block.where, field, unit))
    scale = factor(unit, field, context.settings["unit"])
    if abs(scale - 1) < 1e-12:
        return 1
    note = _("“{column}” is in {unit}, so its figures were multiplied by {factor}")
    context.dialogue.note(
        block.where, note.format(column=label, unit=unit.text, factor=number(scale))
    )
    return scale


def _is_rate(block: Block, field: Field, label: str, unit: Unit, context: Context) -> bool:
    """zł/km may be for a whole truck, and zł/m³ for the whole haul."""
    if "·km" not in field.unit or not unit.below or ("km" in unit.below and unit.measure):
        return True
    text = _("“{column}” is in {unit}. Is it a price per unit of load and per km?")
    answer = context.dialogue.ask(
        f"rate:{block.where}:{label}",
        block.where,
        text.format(column=label, unit=unit.text),
        {"yes": _("Yes"), "no": _("No")},
        _("If so, give its unit in full, such as PLN/t/km."),
    )
    return answer == "yes"


def _signs(numerals: Iterable[Numeral | None]) -> set[str]:
    """The decimal signs that these numbers prove."""
    proofs = {(n.with_dot != n.with_dot, n.with_comma != n.with_comma) for n in numerals if n}
    return {sign for sign, proof in ((",", (True, False)), (".", (False, True))) if proof in proofs}


def _decimal_comma(
    block: Block, cells: list[Any], numerals: list[Numeral | None], label: str, context: Context
) -> bool:
    """How to read 1,234: by its column, else by its table, else by asking."""
    doubts = [(c, n) for c, n in zip(cells, numerals, strict=True) if n and abs(n[0] - n[1]) > 0]
    if not doubts:
        return False
    cell, numeral = doubts[0]
    signs = _signs(numerals) or _signs_in_table(block)
    plain = block.sheet.separator == "," and all("." in cell for cell, _numeral in doubts)
    if not signs and plain and not any(cell.endswith("00") for cell, _numeral in doubts):
        signs = {"."}
    readings = {".": numeral.with_dot, ",": numeral.with_comma}
    sign = context.dialogue.ask(
        f"decimal:{block.where}:{label}",
        block.where,
        _("Which number is “{value}” in “{column}”?").format(value=cell, column=label),
        {sign: _spelt_out(value) for sign, value in readings.items()},
        _("Write thousands without a separator, or give the fraction a fourth decimal."),
        signs.pop() if len(signs) == 1 else None,
    )
    if not (sign == "." and all("." in cell for cell, _numeral in doubts)):
        note = _("“{value}” in “{column}” was read as {number}, and its like in the same way")
        context.dialogue.note(
            block.where, note.format(value=cell, column=label, number=_spelt_out(readings[sign]))
        )
    return sign == ","


def _spelt_out(value: float) -> str:
    """In a form that has only one reading."""
    return as_text(value) if value.is_integer() else number(value, 4)


def _signs_in_table(block: Block) -> set[str]:
    signs: set[str] = set()
    for column in block.columns:
        cells = [block.sheet.values[code] for code in pd.unique(block.codes(column))]
        texts = [cell for cell in cells if isinstance(cell, str) and cell]
        numerals = [read_numeral(text) for text in texts] if column.numeric else []
        proved = _signs(numerals)
        # Coordinates are pasted from maps, dots and all, into tables that use the comma.
        long_fractions = any(len(text.partition(".")[2]) > 3 for text in texts)
        pasted = long_fractions and block.sheet.separator != ","
        signs |= proved - {"."} if pasted else proved
    return signs
