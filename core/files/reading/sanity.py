"""Checks of the tables against each other and against common sense."""

import pandas as pd

from ...case import Case
from ...case.tables import PLACE_TABLES
from ...errors import Problem
from ...text import _, listing, number, unit_name
from ..dialogue import Dialogue
from .figures import Context
from .names import Tables
from .units import is_quantity, read_unit

_POLAND = {"lat": (48.5, 55.5), "lon": (13.5, 24.5)}
_LOPSIDED = 200


def swap_coordinates(tables: Tables, dialogue: Dialogue) -> None:
    """A point that lies in Poland only when turned round was typed the wrong way round."""
    for name in PLACE_TABLES:
        rows = tables.get(name)
        if rows is None or not {"name", "lat", "lon"} <= set(rows):
            continue
        lat, lon = (pd.to_numeric(rows[column], errors="coerce") for column in _POLAND)
        swapped = lat.between(*_POLAND["lon"]) & lon.between(*_POLAND["lat"])
        if swapped.any():
            rows["lat"], rows["lon"] = (
                rows["lat"].mask(swapped, lon),
                rows["lon"].mask(swapped, lat),
            )
            note = _("Latitude and longitude were swapped, and have been put right, for {places}.")
            dialogue.note("", note.format(places=listing(rows["name"][swapped].unique())))


def settle_units(context: Context) -> dict[str, str]:
    """The unit and the currency that the headings give, where the settings give none."""
    settings, found = context.settings, {}
    counted = [(w, u.measure) for w, f, u in context.units if is_quantity(f) and f.name != "quota"]
    counted += [(w, u.measure) for w, f, u in context.units if "{unit}" in f.unit and "/" in f.unit]
    paid = [(where, unit.currency) for where, _field, unit in context.units]
    for key, met in (("unit", counted), ("currency", paid)):
        places = {base: where for where, base in reversed(met) if base}
        stated = read_unit(settings[key]) if key in settings else None
        if stated and (base := stated.measure or stated.currency):
            places.setdefault(base, _("Settings"))
        if len(places) > 1:
            cause = _("The tables mix units: {units}. Convert them to one.")
            units = listing(f"{unit_name(base)} ({where})" for base, where in places.items())
            context.dialogue.problems.append(Problem(cause.format(units=units)))
        elif places and key not in settings and settings[key] not in places:
            found[key] = next(iter(places))
    return found


def note_lopsided_totals(case: Case, dialogue: Dialogue) -> None:
    supply, demand = case.table("sources")["supply"].sum(), case.table("plants")["demand"].sum()
    if supply and demand and not 1 / _LOPSIDED < supply / demand < _LOPSIDED:
        note = _("Supply totals {supply} and demand {demand}. Are both in the same unit?")
        dialogue.note("", note.format(supply=number(supply), demand=number(demand)))
