"""Cells as the plain values that a case is built from, in the case's own units."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...case import Field, Kind
from ...case.fields import as_text
from ...errors import Problem
from ...geo.provinces import province_named
from ...text import N_, _, number
from ..dialogue import yes_or_no
from ..open.sheet import FAULT, UNCALCULATED
from .cells import Cells, Context, kind_of_fault
from .dates import read_dates
from .grid import DASHES, FORBIDDEN, NUMBER, UNKNOWN
from .loads import load_of
from .numerals import Numeral, read_degrees, read_numeral
from .units import (
    TIMES_A_YEAR,
    Unit,
    factor,
    fits,
    is_money,
    is_quantity,
    period_in,
    read_unit,
)
from .words import denies, flag_in, fold, leg_named, means, says, sense
from .zones import ZONES, in_km, is_in_miles, is_zone

_ERROR = re.compile(r"#[A-ZĄĆĘŁŃÓŚŹŻ/0]+[!?]|#N/[AD]|#{3,}")
_FIGURE_IN_NAME = re.compile(r"(.*\S) ?[(\[](\d[\d .,]* ?(?:t|m3|m³)|km|miles)[)\]]")
_NOT_YET = re.compile(r"propo|plan|candidate|kandyd|potent|potencj|new|now[aey]|geplant|neu")
NO_SAVED_VALUE = N_("the formula has no saved value; open the file in Excel and save it again")
_AMOUNTS = ("supply", "demand", "quota", "quantity")
# Well under any real loss, and over any real loss divided by 100.
_LEAST_LOSSES = {"process_loss": 0.05, "storage_loss": 0.002, "loss": 0.002}
_DEAREST_KILO, _MOST_STATES = 1, 6
_CHOICE_MEANINGS = {
    "open": ("open",),
    "closed": ("closed",),
    "lanes": ("lane",),
    "fixed": ("fixed",),
    "tariff": ("tariff",),
    "provinces": ("province",),
    "quota": ("quota",),
    "harvest": ("supply",),
    "forbid": ("banned",),
}
_CHOICE_WORDS = {"dowoz": "inbound", "wywoz": "outbound", "bezposredni": "direct"}
_CHOICE_WORDS |= {"bezposrednio": "direct", "szacowane": "estimate"}


def may_be_fraction(field: Field, value: float) -> bool:
    """Whether the value is so small that it may come from a cell in the percent format."""
    return 0 < value <= 2 if field.unit == "%" else 0 < value < _LEAST_LOSSES.get(field.name, 0)


def values_of(cells: Cells, field: Field, context: Context) -> Any:
    """A cell that cannot be read is reported, and left blank."""
    positions, typed = cells.distinct(once=is_quantity(field))
    numeric = field.kind in (Kind.NUMBER, Kind.INTEGER)
    values = (
        _numbers(cells, typed, field, context) if numeric else _words(cells, typed, field, context)
    )
    causes = defaultdict(list)
    is_amount, least, most = field.kind is Kind.NUMBER, field.least, field.most
    for at, (cell, value) in enumerate(zip(typed, values, strict=True)):
        if is_amount and isinstance(value, float) and least < value <= most:
            continue
        if cause := _formula_fault(cell, cells) or _value_fault(value, field):
            causes[kind_of_fault(cause)].append((at, cause))
            values[at] = np.nan if numeric else ""
    for faults in causes.values():
        faulty = np.isin(positions, [at for at, _cause in faults])
        at, cause = faults[0]
        if field.name in ("cost", "km") and as_text(typed[at]).replace(" ", "").isalpha():
            cause = _("{cause}; put a figure there, or x if the lane cannot be used").format(
                cause=cause
            )
        context.dialogue.problems.append(cells[faulty].fault(cause))
    if field.kind is Kind.TEXT:
        return pd.array(values, "str").take(positions)
    plain = numeric and not any(isinstance(value, str) for value in values)
    return np.array(values, float if plain else object)[positions]


def _formula_fault(cell: Any, cells: Cells) -> str:
    if cell == FAULT + UNCALCULATED:
        return _(NO_SAVED_VALUE)
    if isinstance(cell, str) and (
        cell[:1] == FAULT or (not cells.sheet.own and _ERROR.fullmatch(cell))
    ):
        return _("the formula gives the error {error}").format(error=cell.removeprefix(FAULT))
    return ""


def _value_fault(value: Any, field: Field) -> str:
    if field.kind is Kind.TEXT or value == "" or value != value:
        return ""
    try:
        if not ((field.name in ZONES and is_zone(value)) or value == "∞"):
            field.convert(value)
    except ValueError as error:
        return str(error)
    return ""


def _words(cells: Cells, typed: list[Any], field: Field, context: Context) -> list[Any]:
    blanks = DASHES if not field.required and not cells.sheet.own else ()
    typed = ["" if cell in blanks else cell for cell in typed]
    if field.kind is Kind.DATE:
        return read_dates(typed, cells.where, cells.label, context.dialogue)
    texts = list(map(as_text, typed))
    if (
        field.name in ("name", "from", "to")
        and not cells.sheet.own
        and all(map(_FIGURE_IN_NAME.fullmatch, texts))
    ):
        texts = [_FIGURE_IN_NAME.sub(r"\1", text) for text in texts]
    if field.kind is Kind.FLAG:
        # A column of remarks says other things too.
        remarks = says(cells.mark.heading, "remark")
        said = [False if remarks and denies(text) else flag_in(text) for text in texts]
        if field.name == "today":
            said = _are_open_today(texts, cells, context)
        flags = zip(said, texts, strict=True)
        return [
            str(flag).lower() if flag is not None else "" if remarks else text
            for flag, text in flags
        ]
    if field.choices:
        return [_choice(field, text) for text in texts]
    if field.name == "province" and not cells.sheet.own:
        return [province_named(text) or text for text in texts]
    return texts


def _are_open_today(texts: list[str], cells: Cells, context: Context) -> list[bool | None]:
    """Every firm has its own words for that, so the unknown ones are asked about."""
    said = {
        text: False if _NOT_YET.match(fold(text)) else means(text, "today") or flag_in(text)
        for text in texts
    }
    unknown = [text for text, flag in said.items() if flag is None and text[:1].isalpha()]
    likely = "no" if True in said.values() else "yes" if False in said.values() else None
    for text in unknown if len(unknown) <= _MOST_STATES and not context.is_in_our_format else ():
        question = _("Is a depot marked “{value}” open today?").format(value=text)
        key = f"{cells.key('today')}:{text}"
        said[text] = (
            context.dialogue.ask(key, cells.where, question, yes_or_no(), "", likely) == "yes"
        )
    return [said[text] for text in texts]


def _choice(field: Field, text: str) -> str:
    """The key of the choice that the text spells, else the text."""
    for key, label in field.choices.items():
        if (
            fold(text) in (fold(key), fold(label), fold(_(label)))
            or _CHOICE_WORDS.get(fold(text)) == key
        ):
            return key
    if field.name == "leg":
        return leg_named(text) or text
    said = set(sense(text).meanings)
    return next((key for key in field.choices if said >= {*_CHOICE_MEANINGS.get(key, "?")}), text)


def _numbers(cells: Cells, typed: list[Any], field: Field, context: Context) -> list[Any]:
    """What is no number stays as it was typed."""
    numerals = [_numeral(cell, field) for cell in typed]
    comma = _decimal_comma(cells, typed, numerals, context)
    usual = read_unit(cells.mark.unit) if cells.mark.unit else None
    if field.name in ZONES and any(map(is_in_miles, typed)):
        # The word often stands in the first zone alone, or in the last.
        usual = read_unit("miles")
    scales: dict[Unit | None, float] = {}
    values: list[Any] = []
    for cell, numeral in zip(typed, numerals, strict=True):
        if numeral is None and field.name in ZONES and is_zone(cell):
            values.append(in_km(cell, usual.scale if usual else 1))
            continue
        if numeral is None:
            values.append(_stand_in(cell, cells, field, context))
            continue
        value, other = numeral[1::-1] if comma else numeral[:2]
        unit = numeral.unit or usual
        if unit not in scales:
            scales[unit] = _scale(cells, field, unit, context)
        value, scale = float(other if value != value else value), scales[unit]
        # 1.1 thousand is 1100, not 1100.0000000000002.
        values.append(value if scale == 1 else float(f"{value * scale:.15g}"))
    bare = [
        value for value, cell in zip(values, typed, strict=True) if isinstance(cell, int | float)
    ]
    if may_be_fraction(field, largest := max(bare, default=0)):
        text = _("Excel keeps 90% as 0.9. How much is {value} in “{column}”?")
        answer = context.dialogue.ask(
            cells.key("percent"),
            cells.where,
            text.format(value=number(largest), column=cells.label),
            {"100": f"{number(100 * largest)}%", "1": f"{number(largest)}%"},
            _("Type the number of percent in a cell that has no percent format."),
        )
        pairs = zip(values, typed, strict=True)
        values = [v if isinstance(cell, str) else round(v * int(answer), 12) for v, cell in pairs]
    return values


def _numeral(cell: Any, field: Field) -> Numeral | None:
    if not isinstance(cell, str):
        return Numeral(cell, cell) if isinstance(cell, int | float) else None
    named = _FIGURE_IN_NAME.fullmatch(cell) if field.name in ("supply", "demand") else None
    numeral = read_numeral(named[2] if named else cell) if cell else None
    if field.name == "gap" and numeral and "%" in cell:
        return Numeral(numeral.with_dot / 100, numeral.with_comma / 100)
    if field.unit != "°":
        return numeral if numeral and fits(numeral.unit, field) else None
    # No coordinate has thousands.
    degrees = min((n for n in numeral[:2] if n == n), key=abs) if numeral else read_degrees(cell)
    return None if degrees is None else Numeral(degrees, degrees)


def _stand_in(cell: Any, cells: Cells, field: Field, context: Context) -> Any:
    text = as_text(cell).lower()
    if field.name in _AMOUNTS and text in DASHES:
        note = _("a dash in “{column}” was read as 0").format(column=cells.label)
        context.dialogue.note(cells.where, note)
        return 0.0
    barred = field.name in ("km", "cost", "rate") and bars_lane(text, cells, context)
    unknown = not field.required and (text in DASHES or (text in UNKNOWN and field.unit == "°"))
    return np.nan if not text or barred or unknown else cell


def bars_lane(text: str, cells: Cells, context: Context) -> bool:
    """Whether a word that stands for a lane's price or distance means that there is no lane."""
    if text in FORBIDDEN or means(text, "banned", "closed"):
        return True
    if not text or any(sign.isdigit() for sign in text) or text[0] in (FAULT, "#"):
        return False
    # A lone word that denies nothing is likelier a slip.
    is_telling = text in UNKNOWN or denies(text)
    if not is_telling and cells.each(lambda other: other.lower() == text).sum() < 2:
        return False
    question = _("Does “{value}” mean that the lane cannot be used?").format(value=text)
    key = f"{cells.key('barred')}:{text}"
    return context.dialogue.ask(key, cells.where, question, yes_or_no(), "", "yes") == "yes"


def _signs(numerals: Iterable[Numeral | None]) -> set[str]:
    """The decimal signs that these numbers prove."""
    proofs = {(n.with_dot != n.with_dot, n.with_comma != n.with_comma) for n in numerals if n}
    return {sign for sign, proof in ((",", (True, False)), (".", (False, True))) if proof in proofs}


def _decimal_comma(
    cells: Cells, typed: list[Any], numerals: list[Numeral | None], context: Context
) -> bool:
    """How to read 1,234: by its column, else by its sheet, else by asking."""
    doubts = [(c, n) for c, n in zip(typed, numerals, strict=True) if n and abs(n[0] - n[1]) > 0]
    if not doubts:
        return False
    cell, numeral = doubts[0]
    signs = _signs(numerals) or _signs_on_sheet(cells)
    dotted = all("." in cell for cell, _numeral in doubts)
    round_ones = any(cell.endswith("00") for cell, _numeral in doubts)
    if not signs and dotted and cells.sheet.separator == "," and not round_ones:
        signs = {"."}
    # In a form that has only one reading.
    readings = {
        sign: as_text(value) if value.is_integer() else number(value, 4)
        for sign, value in zip(".,", numeral[:2], strict=True)
    }
    sign = context.dialogue.ask(
        cells.key("decimal"),
        cells.where,
        _("Which number is “{value}” in “{column}”?").format(value=cell, column=cells.label),
        readings,
        _("Write thousands without a separator, or give the fraction a fourth decimal."),
        min(signs) if len(signs) == 1 else None,
        sure=True,
    )
    if not (sign == "." and dotted):
        note = _("“{value}” in “{column}” was read as {number}, and its like in the same way")
        note = note.format(value=cell, column=cells.label, number=readings[sign])
        context.dialogue.note(cells.where, note)
    return sign == ","


def _signs_on_sheet(cells: Cells) -> set[str]:
    sheet = cells.sheet
    typed = [sheet.values[code] for code in pd.unique(sheet.codes[cells.grid.kinds == NUMBER])]
    # Running numbers end in a dot. Coordinates are pasted from maps, dots and all.
    texts = [text for text in typed if isinstance(text, str) and not text.endswith(".")]
    pasted = sheet.separator != "," and any(re.search(r"\.\d{4}", text) for text in texts)
    return _signs(map(read_numeral, texts)) - ({"."} if pasted else set())


def _scale(cells: Cells, field: Field, unit: Unit | None, context: Context) -> float:
    """What the figures are multiplied by to be in the case's own units."""
    needed, own = context.settings.unit_of(field), cells.sheet.own
    if own and (unit is None or unit.text == needed or not fits(unit, field)):
        return 1
    if unit and not fits(unit, field):
        cause = _("the column is in {unit}, but must be in {needed}")
        cause = cause.format(unit=unit.text, needed=needed)
        context.dialogue.problems.append(Problem(cause, cells.where, None, cells.label))
        return 1
    # A template's headings keep their first unit when the user sets another.
    if unit and unit.period and field.name == "holding_cost":
        note = _("“{column}” is charged as it stands for each period of the plan").format(
            column=cells.label
        )
        context.dialogue.note(cells.where, note, warn=unit.period == "year")
    if unit and not own and "{" in field.unit:
        context.units.append((cells.where, field, unit))
    scale = factor(unit, field, context.settings.unit) if unit else 1
    scale *= _per_period(cells, field, unit, context)
    scale *= _per_small_unit(cells, field, unit, context)
    if (load := load_of(cells, field, unit, context)) != 1:
        note = _("“{column}” is for a whole load, so its figures were divided by {load}")
        context.dialogue.note(cells.where, note.format(column=cells.label, load=number(load)))
    if abs(scale - 1) < 1e-12:
        return 1 / load
    note = _("“{column}” is in {unit}, so its figures were multiplied by {factor}")
    if not unit or factor(unit, field, context.settings.unit) == 1:
        note = _("“{column}” is for another period, so its figures were multiplied by {factor}")
    note = note.format(column=cells.label, unit=unit and unit.text, factor=number(scale))
    context.dialogue.note(cells.where, note)
    return scale / load


def _per_small_unit(cells: Cells, field: Field, unit: Unit | None, context: Context) -> float:
    """Beside quantities in kg, a price may be for a kg and in small coins, without saying so."""
    if "{unit}" not in field.unit or not is_money(field) or cells.sheet.own:
        return 1
    if unit and unit.measure and (unit.scale > 1 or unit.measure == "l") and not unit.currency:
        note = _(
            "“{column}” names no known currency. If it is in cents, mark it with a unit such as "
            "ct/kg"
        )
        context.dialogue.note(cells.where, note.format(column=cells.label), alarm=True)
    counted = (own for _where, of, own in context.units if is_quantity(of) and own.scale < 1)
    if (unit and unit.below) or not (small := next(counted, None)):
        return 1
    is_low = np.nanmax(cells.figures, initial=0) < _DEAREST_KILO and "km" not in field.unit
    answer = context.dialogue.ask(
        cells.key("per"),
        cells.where,
        _("The quantities are in {unit}. What is “{column}” a price for?").format(
            unit=small.text, column=cells.label
        ),
        {"small": f"1 {small.text}", "whole": f"1 {small.measure}"},
        _("Give its unit in its heading, in brackets."),
        "small" if is_low else "whole",
        sure=not is_low,
    )
    if not is_low and cells.key("per") not in context.dialogue.answers:
        note = _(
            "“{column}” was read as a price for 1 {whole}, though the quantities are in {unit}"
        )
        note = note.format(column=cells.label, whole=small.measure, unit=small.text)
        context.dialogue.note(cells.where, note, alarm=True)
    return 1 / small.scale if answer == "small" else 1


def _per_period(cells: Cells, field: Field, unit: Unit | None, context: Context) -> float:
    """Supply and demand set the span of time. A depot's figures are brought to it."""
    period = (unit.period if unit else "") or period_in(cells.mark.heading)
    if unit and "day" in unit.below and field.name in ("supply", "demand"):
        context.periods.setdefault("day", (unit.text, cells.where))
    elif period and field.name in ("supply", "demand"):
        context.periods.setdefault(
            period, (unit.text if unit and unit.period else cells.label, cells.where)
        )
    elif period and field.name in ("fixed_cost", "min", "max", "capacity", "direct_limit"):
        spans = {
            "year": _("A year"),
            "quarter": _("A quarter"),
            "month": _("A month"),
            "week": _("A week"),
            "day": _("A day"),
        }
        text = _("“{column}” is for a set time. How long a time is the demand for?")
        # The title may say that all the figures are monthly.
        title = next((x for x in cells.sheet.values[1:2] if x != cells.mark.heading), "")
        span = context.dialogue.ask(
            "span",
            cells.where,
            text.format(column=cells.label),
            spans,
            _("Say so in its heading, such as [t/year]."),
            next(iter(context.periods), period if period_in(str(title)) == period else "year"),
            sure=bool(context.periods) or period == "year",
        )
        return TIMES_A_YEAR[period] / (TIMES_A_YEAR | {"day": 365})[span]
    return 1


def as_gains(cells: Cells, figures: Floats, context: Context) -> Floats:
    """Every plan hauls the same quantity, so the least gain forgone is the most gain."""
    said = {*sense(cells.mark.heading).meanings}
    if not ("gain" in said or {"sale", "price"} <= said) or "cost" in said:
        return figures
    answer = context.dialogue.ask(
        cells.key("gain"),
        cells.where,
        _("“{heading}” speaks of a gain (“{word}”), not of a cost. Which is to be found?").format(
            heading=cells.label,
            word=next(w for w in fold(cells.label).split() if says(w, "gain", "sale")),
        ),
        {
            "most": _("The plan with the highest total"),
            "least": _("The plan with the lowest total"),
        },
    )
    if answer == "least":
        return figures
    best = float(np.nanmax(figures, initial=0))
    note = _("the costs shown are what each lane gains less than the best one, which gains {gain}")
    context.dialogue.note(cells.where, note.format(gain=number(best)), warn=True)
    return best - figures
