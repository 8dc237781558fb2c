"""A column's or a matrix's cells as numbers in the case's own units."""

import re
from dataclasses import dataclass
from dataclasses import field as default
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...case import Field, Settings
from ...errors import Problem
from ...text import _, number
from ..dialogue import Dialogue
from ..opening.sheet import Codes
from .blocks import Block, Column
from .decimals import decimal_comma
from .headings import is_per_trip, unit_within
from .numerals import Numeral, read_degrees, read_numeral
from .units import PERIODS, Unit, factor, fits, is_quantity, read_unit
from .words import folded, is_species, meaning_in

_UNIT_WORDS = folded("unit, uom, jm, j.m., jedn., jednostka, jednostka miary")
_COORDINATES = ("lat", "lon")
_PERIODS = {period: frozenset(words.split()) for period, words in PERIODS.items()}
_PERIODS["month"] |= {"m c"}
# May of the year 2024 is no yearly figure.
_DATED_YEAR = re.compile(r"\d{4} roku?\b")
_SQUARE_BRACKETS = re.compile(r"\[([^\]\d]+)\]")


@dataclass
class Context:
    """What all tables of an upload share. `units` are those met in quantities and prices.

    `periods` are those that supply and demand are given for, each with a heading and its place.
    """

    dialogue: Dialogue
    settings: Settings = default(default_factory=lambda: Settings({}))
    units: list[tuple[str, Field, Unit]] = default(default_factory=list)
    periods: dict[str, tuple[str, str]] = default(default_factory=dict)


def column_figures(block: Block, column: Column, field: Field, context: Context) -> Floats:
    codes = own_codes(block, column, field)
    if column.heading.unit or not is_quantity(field):
        return read_figures(block, codes, field, column.name, column.heading.unit, context)
    usual = _unit_around(block, column, field, context)
    units = next((c for c in block.columns if _UNIT_WORDS.intersection(c.heading.readings)), None)
    if units is None or block.sheet.own:
        return read_figures(block, codes, field, column.name, usual, context)
    figures, texts = np.full(len(codes), np.nan), np.array(block.texts(units), object)
    for text in dict.fromkeys(texts):
        rows, unit = texts == text, read_unit(text) or usual
        figures[rows] = read_figures(block, codes[rows], field, column.name, unit, context)
    return figures


def _unit_around(block: Block, column: Column, field: Field, context: Context) -> Unit | None:
    """The one that a title or a note gives. That of another table may or may not hold here."""
    if own := next((unit for unit in block.units_around() if fits(unit, field)), None):
        return own
    for unit in filter(None, map(unit_within, block.elsewhere)):
        if unit.scale != 1 and fits(unit, field):
            text = _("The sheet speaks of {unit}. Is “{column}” in that unit too?")
            answer = context.dialogue.ask(
                f"unit:{block.where}:{column.at}",
                block.where,
                text.format(column=column.name, unit=unit.text),
                {"yes": _("Yes"), "no": _("No")},
                _("Give its unit in its heading, in brackets."),
            )
            return unit if answer == "yes" else None
    return None


def own_codes(block: Block, column: Column, field: Field) -> Codes:
    """A quantity in a cell merged over several rows counts once."""
    return block.sheet.codes[block.rows, column.at] if is_quantity(field) else block.codes(column)


def read_figures(
    block: Block, codes: Codes, field: Field, label: str, unit: Unit | None, context: Context
) -> Floats:
    """NaN for a cell that is empty or no number. `label` and `unit` are from the heading."""
    if field.name == "cost" and is_per_trip(label):
        cause = _("“{heading}” is a price for a whole trip; divide it by the load to give {needed}")
        cause = cause.format(heading=label, needed=context.settings.unit_of(field))
        context.dialogue.problems.append(Problem(cause, block.where))
        unit = None
    elif field.name in ("supply", "demand", "") and is_quantity(field) and not block.sheet.own:
        _heed_heading(block, label, unit, context)
    positions, distinct = pd.factorize(codes.ravel())
    cells = [block.sheet.values[code] for code in distinct.tolist()]
    numerals = [_numeral(cell, field) for cell in cells]
    comma = decimal_comma(block, cells, numerals, label, context.dialogue)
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


def _heed_heading(block: Block, label: str, unit: Unit | None, context: Context) -> None:
    """What a quantity's heading says that cannot be converted: a period, or an unknown unit."""
    for text in (unit.text if unit else "", label):
        if period := meaning_in(_DATED_YEAR.sub("", text), _PERIODS):
            context.periods.setdefault(period, (text, block.where))
            break
    if not unit and (bracket := _SQUARE_BRACKETS.search(label)) and not is_species(bracket[1]):
        note = _("“{unit}” in “{column}” is no known unit, so the figures were not converted")
        context.dialogue.note(block.where, note.format(unit=bracket[1], column=label))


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
    # A template's headings keep their first unit when the user sets another.
    if not block.sheet.own and (is_quantity(field) or field.unit.startswith("{currency}")):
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
