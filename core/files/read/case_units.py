"""The one unit and the one currency of a case."""

import re
from typing import Any

from ...case.units import SOLID_METRES, TRUCKLOADS
from ...errors import Problem
from ...text import _, listing, unit_name
from .cells import Context
from .units import is_quantity, read_unit, units_within
from .words import fold, says

_MOST_SEARCHED = 100
_SIGN_IN_FORMAT = re.compile(r'\[\$([^\]-]*)[^\]]*\]|"([^"]*)"|([$€£])')


def with_units(settings: dict[str, Any], measure: str, context: Context) -> dict[str, Any]:
    """`measure` is what the headings count in, where that is no known unit."""
    settings = _formatted_currency(context) | context.implied | settings | _units(context)
    return settings | _unnamed_units(settings, measure, context)


def _formatted_currency(context: Context) -> dict[str, str]:
    """The one that the cells are shown in, as by the format [$€-407] or "zł"."""
    sheets = [grid.sheet for grid in context.grids.values() if not context.is_in_our_format]
    formats = {text for sheet in sheets for text in sheet.hints.formats}
    signs = ("".join(found) for text in formats for found in _SIGN_IN_FORMAT.findall(text))
    found = {unit.currency for unit in map(read_unit, signs) if unit and unit.currency}
    is_new = len(found) == 1 and not any(unit.currency for _where, _field, unit in context.units)
    return {"currency": found.pop()} if is_new and context.settings.currency not in found else {}


def _units(context: Context) -> dict[str, str]:
    """The unit and the currency that the headings give, where the settings give none."""
    settings, found = context.settings, {}
    met = [(where, field, unit) for where, field, unit in context.units if field.name != "quota"]
    counted = [(where, unit.measure) for where, field, unit in met if is_quantity(field)]
    counted += [
        (where, unit.measure)
        for where, field, unit in met
        if "/{unit}" in field.unit.replace("(", "")
    ]
    paid = [(where, unit.currency) for where, _field, unit in met]
    mixes = [list(context.periods.values())]
    for key, bases in (("unit", counted), ("currency", paid)):
        places = {base: where for where, base in reversed(bases) if base}
        stated = read_unit(settings[key]) if settings.is_given(key) else None
        if stated and (base := stated.measure or stated.currency):
            places.setdefault(base, _("Settings"))
        # m3 is short for m3fub, and kr for SEK.
        for vague, precise in (("m3", ("m3fub", "m3sub", "m3sk")), ("kr", ("SEK", "NOK", "DKK"))):
            if places.keys() & set(precise):
                places.pop(vague, None)
        mixes.append([(unit_name(base), where) for base, where in places.items()])
        if len(places) == 1 and not settings.is_given(key) and settings[key] not in places:
            found[key] = next(iter(places))
    spelt = {fold(unit.text) for _where, field, unit in met if is_quantity(field)}
    if found.get("unit") == "m3" and len(spelt) == 1 and spelt <= SOLID_METRES.keys():
        found["unit"] = SOLID_METRES[spelt.pop()]
    for mix in (mix for mix in mixes if len(mix) > 1):
        cause = _("The tables mix units: {units}. Convert them to one.")
        shown = listing(f"{unit} ({where})" for unit, where in mix)
        context.dialogue.problems.append(Problem(cause.format(units=shown)))
    return found


def _currencies_in_words(context: Context) -> set[str]:
    """Those of the prices that titles and notes speak of."""
    values = (
        value for grid in context.grids.values() for value in grid.sheet.values[:_MOST_SEARCHED]
    )
    return {
        unit.currency
        for text in values
        if isinstance(text, str) and " " in text
        for unit in units_within(text)
        if unit.currency and (unit.measure or says(text, "cost", "price", "rate"))
    }


def _unnamed_units(given: dict[str, Any], measure: str, context: Context) -> dict[str, str]:
    """Where the file names no unit or no currency that is known, the user may."""
    met = [unit for _where, _field, unit in context.units]
    named = {
        "unit": any(unit.measure for unit in met),
        "currency": any(unit.currency for unit in met),
    }
    texts = {"unit": _("Quantities are in"), "currency": _("Prices are in")}
    usual = {key: context.settings[key] for key in named}
    usual["unit"] = TRUCKLOADS if context.counts_loads else measure or usual["unit"]
    if (
        not (named["currency"] or context.is_in_our_format)
        and len(found := _currencies_in_words(context)) == 1
    ):
        usual["currency"] = found.pop()
    answers = {
        key: context.dialogue.ask(key, "", texts[key], {}, "", usual[key], sure=True)
        for key, is_named in named.items()
        if not (is_named or key in given or context.is_in_our_format)
    }
    return {key: text for key, text in answers.items() if text != context.settings[key]}
