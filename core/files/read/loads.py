"""Prices that are for a whole truck or wagon, and how much that holds."""

import re

import numpy as np

from ...case import Field, Kind
from ...case.fields import as_text
from ...case.typed import typed_number
from ...errors import Problem
from ...text import _, unit_name
from ..open.sheet import Box
from .cells import Cells, Context
from .grid import EMPTY, NUMBER, TEXT
from .mapping import Mark
from .plausibility import DEAREST_RATE
from .units import (
    LOADS,
    UNKNOWN_MEASURE,
    Unit,
    is_money,
    is_per_load,
    is_quantity,
    read_unit,
    split_unit,
)
from .words import says

# Above this, a price per km is likelier for a whole truck than for a tonne.
_MOST_PER_UNIT_KM = 1.5
# Any other load is a wagon's, or a count.
_LEAST_TRUCKLOAD, _MOST_TRUCKLOAD = 5, 45
# Few hauls cost as much for a tonne as this many km at the dearest rate.
_DEAR_KM, _SUSPECT_KM = 100, 25


def load_of(cells: Cells, field: Field, unit: Unit | None, context: Context) -> float:
    """How many units a price is for: one, unless it is for a whole truck or wagon."""
    if not is_money(field) or "/" not in field.unit or (unit and unit.measure):
        return 1
    dialogue, heading, measure = context.dialogue, cells.label, _measure(context)
    whole = is_per_load(heading) or bool(unit and unit.below & LOADS)
    each_km = unit is not None and unit.below == {"km"}
    if not whole and (each_km or _may_be_for_loads(cells, unit, context)):
        text = _("Is “{column}” a price for one {unit}, or for a whole truck?")
        is_dear = _dear_km(cells, unit, context) > _SUSPECT_KM
        if unit and each_km:
            text = _("“{column}” is a price per km. Is it for one {unit}, or for a whole truck?")
            is_dear = float(np.nanmax(cells.figures, initial=0)) * unit.scale > _MOST_PER_UNIT_KM
            is_dear |= says(heading, "vehicle")
        # A high price alone is a doubt, and no reason to stop.
        is_only_dear = not (
            each_km or context.settings.is_given("payload_t") or _lone_load(context)
        )
        # In any currency, no truck runs a km for less than 1.
        is_slight = bool(unit and each_km and not unit.currency and not (cells.figures >= 1).any())
        answer = dialogue.ask(
            cells.key("rate"),
            cells.where,
            text.format(column=heading, unit=measure),
            {"unit": _("For one {unit}").format(unit=measure), "truck": _("For a whole truck")},
            _("Give its unit in full, such as PLN/t/km."),
            "truck" if is_dear and not is_only_dear else "unit",
            sure=is_only_dear or (is_slight and not is_dear),
        )
        if is_only_dear and cells.key("rate") not in dialogue.answers:
            note = _(
                "“{column}” was read as a price for one {unit}, "
                "though it is high enough for a whole truck"
            )
            dialogue.note(cells.where, note.format(column=heading, unit=measure), alarm=True)
        whole = answer == "truck"
    if not whole:
        return 1
    stated = re.search(r"(\d+(?:[.,]\d+)?) ?(?:(?:t|m3|m³|mp|fm)\b|pal)", heading, re.I)
    held = "volume_m3" if measure == unit_name("m3") else "payload_t"
    payload = as_text(context.settings[held]) if context.settings.is_given(held) else None
    if not (stated or payload) and (lone := _lone_load(context)):
        lone.show_as("settings", "value", context)
        payload = as_text(float(lone.figures[0]))
    text = _(
        "“{heading}” is a price for a whole trip. "
        "How many {unit} does one load hold? If the quantities count loads, it is 1."
    )
    answer = dialogue.ask(
        cells.key("load"),
        cells.where,
        text.format(heading=heading, unit=measure),
        {},
        _("Divide the prices by the load."),
        stated[1] if stated else payload,
    )
    try:
        load = float(typed_number(Field("load", Kind.NUMBER, "", "", positive=True), answer) or 1)
    except ValueError as error:
        dialogue.problems.append(Problem(str(error), cells.where, None, heading))
        return 1
    if _LEAST_TRUCKLOAD <= load <= _MOST_TRUCKLOAD and measure in ("t", unit_name("m3")):
        context.implied.setdefault(held, load)
    context.counts_loads |= load == 1 and bool(answer)
    return load


def _may_be_for_loads(cells: Cells, unit: Unit | None, context: Context) -> bool:
    """Whether lanes' prices name no measure, and are high or have a truck's load by them."""
    is_bare = cells.mark.field == "cost" and not (unit and unit.below - {UNKNOWN_MEASURE})
    if not is_bare or context.is_in_our_format or context.measure not in ("t", "m3"):
        return False
    km, has_payload = _dear_km(cells, unit, context), context.settings.is_given("payload_t")
    if (unit and km > _DEAR_KM) or (has_payload and km > _SUSPECT_KM):
        return True
    return not has_payload and bool(_lone_load(context))


def _dear_km(cells: Cells, unit: Unit | None, context: Context) -> float:
    """How far the middle price would haul a tonne at the dearest rate; 0 if that is not known."""
    figures = cells.figures[cells.figures > 0] * (unit.scale if unit else 1)
    rate = DEAREST_RATE.get(unit.currency if unit else context.settings.currency, np.inf)
    return float(np.median(figures)) / rate if len(figures) else 0


def _lone_load(context: Context) -> Cells | None:
    """The only figure of a truckload's size that stands alone by a label with the case's unit."""
    found = []
    for label, grid in context.grids.items():
        kinds = np.pad(grid.kinds, 1, constant_values=EMPTY)
        alone = (kinds[1:-1, 1:-1] == NUMBER) & (kinds[1:-1, :-2] == TEXT)
        free = [
            at for at, (table, _field) in enumerate(context.meanings) if table in ("", "settings")
        ]
        alone &= (kinds[1:-1, 2:] != NUMBER) & np.isin(context.paint[label], free)
        for row, at in np.argwhere(alone)[:200].tolist():
            unit = read_unit(grid.text(row, at + 1)) or split_unit(grid.text(row, at - 1))[1]
            cells = Cells.of(Mark("load", label, Box.at(row, at)), grid, (1, 1))
            fitting = _LEAST_TRUCKLOAD <= cells.figures[0] <= _MOST_TRUCKLOAD
            found += [cells] * bool(fitting and unit and unit.above == {context.measure})
    return found[0] if len(found) == 1 else None


def _measure(context: Context) -> str:
    met = (unit.measure for _where, field, unit in context.units if is_quantity(field))
    return unit_name(next(filter(None, met), context.measure or context.settings.unit))
