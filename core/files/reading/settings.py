"""Settings: a table of them, or a line such as "Stawka stała: 0,22" beside other tables."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...case import SETTINGS, TABLES, Kind, setting_field
from ...case.fields import as_text
from ...errors import Problem
from ...text import _
from ..opening.sheet import Box, Sheet
from .blocks import Block
from .cells import EMPTY, NUMBER, Grid, grid_of
from .dates import read_dates
from .figures import Context, read_figures
from .headings import split_unit
from .numerals import read_numeral
from .percents import may_be_fraction, percent_scale
from .units import Unit, read_unit
from .values import choice_of, fault_of
from .words import fold, setting_named, spellings, table_named

Entry = tuple[int, str, Any]
_LOOSE = ("fixed_rate", "payload_t", "max_km", "road_factor", "sugar_yield_pct", "beet_yield")
_RATE = spellings(TABLES["tariff"].column("rate")) | spellings(TABLES["lanes"].column("cost"))
_FIRST_WORDS = {
    name.split()[0] for name in _RATE.union(*(spellings(SETTINGS[key]) for key in _LOOSE))
}
_KEY, _VALUE = (spellings(field) for field in TABLES["settings"].columns)


def key_of(text: str, beside: Unit | None = None) -> tuple[str | None, Unit | None]:
    """`beside` is the unit that stands by the value. A rate is known by its unit."""
    if key := setting_named(text.rstrip(": ")):
        return key, beside
    words, unit = split_unit(text.rstrip(": "))
    unit = unit or beside
    if unit and unit.currency and unit.measure and "km" in unit.below and fold(words) in _RATE:
        return "fixed_rate", unit
    return setting_named(words), unit


def _lines(block: Block) -> Iterator[tuple[int, list[int]]]:
    """Each row with its filled columns, from the keys' column on. Any header may be a setting."""
    keys = next((c.at for c in block.columns if _KEY.intersection(c.heading.readings)), None)
    for row in block.rows.tolist() if keys is not None else range(block.box.top, block.box.bottom):
        texts = block.grid.texts(row, keys or block.box.left, block.box.right)
        if texts and not (keys is None and _VALUE.intersection(map(fold, texts.values()))):
            yield row, list(texts)


def looks_like_settings(block: Block) -> bool:
    words = {word for column in block.columns for word in column.heading.readings}
    if words & _KEY and words & _VALUE:
        return True
    if len(block.rows) > len(SETTINGS) or len(block.columns) > 3:
        return False
    keys = [key_of(block.sheet.text(row, at[0]))[0] for row, at in _lines(block) if len(at) > 1]
    return sum(map(bool, keys)) > len(keys) / 2


def read_settings(block: Block, context: Context) -> Iterator[Entry]:
    value_at = next((c.at for c in block.columns if _VALUE.intersection(c.heading.readings)), None)
    strict = block.sheet.own or block.sheet.name.lower() == "settings"
    if table_named(block.sheet.name) != "settings":
        context.dialogue.note(block.where, _("this table was read as settings"))
    for row, filled in _lines(block):
        text = block.sheet.text(row, filled[0])
        at = value_at or next(iter(filled[1:]), None)
        if at is None or at not in filled[1:]:
            continue
        beside = block.sheet.text(row, at + 1) if at + 1 in filled and not strict else ""
        key, unit = key_of(text, read_unit(beside))
        if key:
            yield row + 1, key, _value(block, row, at, key, unit, context)
        elif strict:
            yield row + 1, text, block.sheet.text(row, at)
        else:
            note = _("“{name}” is no setting, and was not used").format(name=text)
            context.dialogue.note(block.where, note)


def _value(block: Block, row: int, at: int, key: str, unit: Unit | None, context: Context) -> Any:
    field, dialogue = setting_field(key), context.dialogue
    codes = block.sheet.codes[row, at : at + 1]
    cell = block.sheet.values[codes[0]]
    if fault := fault_of(cell, block.sheet):
        dialogue.problems.append(Problem(fault, block.where, row + 1))
        return ""
    if field.kind is Kind.DATE:
        return read_dates([cell], block.where, key, dialogue)[0]
    if field.kind not in (Kind.NUMBER, Kind.INTEGER):
        return choice_of(field, as_text(cell))
    value = float(read_figures(block, codes, field, key, unit, context)[0])
    if np.isnan(value):
        return cell
    if key == "gap" and "%" in str(cell):
        return value / 100
    if may_be_fraction(field, value) and not isinstance(cell, str):
        return round(value * percent_scale(block, key, value, context), 12)
    return value


def take_loose_settings(grid: Grid, context: Context) -> Iterator[Entry]:
    """Their cells are emptied, so that no table takes them for a row."""
    sheet = grid.sheet
    if sheet.own or sheet.hidden or table_named(sheet.name) == "settings":
        return
    for code, text in enumerate(sheet.values):
        if not isinstance(text, str) or not 5 < len(text) < 80 or not text[0].isalpha():
            continue
        if fold(text.split()[0]).partition(" ")[0] not in _FIRST_WORDS:
            continue
        label, _colon, rest = map(str.strip, text.partition(":"))
        if key_of(label)[0] not in _LOOSE and fold(label) not in _RATE:
            continue
        for row, at in np.argwhere(sheet.codes == code)[:2].tolist():
            beside = grid.kinds[row, at + 1 : at + 3].tolist()
            if numeral := read_numeral(rest):
                cell, width, unit = rest, 1, numeral.unit
            elif beside[:1] == [NUMBER] and NUMBER not in beside[1:]:
                cell, width, unit = sheet.values[sheet.codes[row, at + 1]], 2, None
                if beside[1:] and (after := read_unit(sheet.text(row, at + 2))):
                    unit, width = after, 3
            else:
                continue
            key, named = key_of(label, unit)
            if key is None:
                continue
            grid.kinds[row, at : at + width] = EMPTY
            note = _("row {row} was read as the setting “{name}”")
            context.dialogue.note(
                sheet.label, note.format(row=row + 1, name=_(SETTINGS[key].label))
            )
            yield row + 1, key, _value(_one_cell(sheet, cell), 0, 0, key, unit or named, context)


def _one_cell(sheet: Sheet, cell: Any) -> Block:
    alone = replace(sheet, codes=np.ones((1, 1), np.int32), values=["", cell], merges=())
    return Block(grid_of(alone), Box(0, 0, 1, 1), sheet.label, (), (), np.arange(1))
