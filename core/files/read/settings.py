"""The settings that a mapping marks, and the fixed rates that belong to a table instead."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...case import Settings
from ...case.fields import is_blank
from ...errors import InputError, Problem
from ...text import _, listing
from .cells import Cells, Context
from .grid import EMPTY
from .mapping import NOT_ONE_CELL, Mark, Part, field_named
from .units import read_unit
from .values import values_of
from .words import latest_year, says

# These settings are read first, as they decide what the others' units mean.
_EARLY = {"unit": 0, "currency": 1, "payload_t": 2, "volume_m3": 3}


def with_rates_placed(parts: Sequence[Part], context: Context) -> Sequence[Part]:
    return _rates_by_table(_charge_on_rates(parts, context), context)


def _fixed_rates(parts: Sequence[Part]) -> list[Mark]:
    return [m for p in parts if p.table == "settings" for m in p.marks if m.field == "fixed_rate"]


def _charge_on_rates(parts: Sequence[Part], context: Context) -> Sequence[Part]:
    """A lone charge for loading comes on top of the fixed rates, and together they are a tariff."""
    charges = [mark for part in parts if part.table == "tariff" for mark in part.marks]
    if [(mark.field, mark.box.shape) for mark in charges] != [("base", (1, 1))]:
        return parts
    charge, rates = charges[0], _fixed_rates(parts)
    rows: list[tuple[Mark, ...]] = [(rate,) for rate in _one_of_each(rates, context)[:1]]
    for part in (part for part in parts if part.table == "assortments"):
        name, rate = part.mark("name"), part.mark("fixed_rate")
        if name and rate and EMPTY not in context.grids[rate.sheet].kinds[rate.box.slices]:
            rows.append((rate, replace(name, field="assortment")))
            rates.append(rate)
    if not rows:
        return parts
    # Alone, a rate would pass for a second and cheaper offer.
    others = (replace(p, marks=tuple(m for m in p.marks if m not in rates)) for p in parts)
    return [part for part in others if part.marks and part.table != "tariff"] + [
        Part("tariff", (charge, replace(rate, field="rate"), *names), charge.sheet)
        for rate, *names in rows
    ]


def _rates_by_table(parts: Sequence[Part], context: Context) -> Sequence[Part]:
    """Several fixed rates, each nearest to its own table of distances, hold for that table."""
    rates = _fixed_rates(parts)
    unpriced = [p for p in parts if p.table == "lanes" and not p.mark("cost", "rate")]
    nearest = {
        part: min(
            rates, key=lambda rate: (rate.sheet != km.sheet, abs(rate.box.top - km.box.bottom))
        )
        for part in unpriced
        if len(rates) > 1 and (km := part.mark("km"))
    }
    if not nearest or set(nearest.values()) != set(rates):
        return parts
    for part, rate in nearest.items():
        note = _("its distances are priced at the rate in {cell} of “{sheet}”")
        context.dialogue.note(part.where, note.format(cell=rate.box, sheet=rate.sheet), warn=True)
    return [
        replace(part, marks=(*part.marks, replace(nearest[part], field="rate")))
        if part in nearest
        else replace(part, marks=tuple(mark for mark in part.marks if mark not in rates))
        for part in parts
    ]


def settings_from(parts: Sequence[Part], context: Context) -> dict[str, Any]:
    out = context.left_out
    marks = [m for part in parts for m in part.marks if (m.sheet, *m.box[:2]) not in out]
    for mark in (mark for mark in marks if mark.box.shape != (1, 1)):
        raise InputError(Problem(_(NOT_ONE_CELL).format(range=mark.box), mark.sheet))
    marks = marks if context.is_in_our_format else _one_of_each(marks, context)
    values: dict[str, Any] = {}
    for mark in sorted(marks, key=lambda mark: _EARLY.get(mark.field, len(_EARLY))):
        cells, field = (
            Cells.of(mark, context.grids[mark.sheet], (1, 1)),
            field_named("settings", mark.field),
        )
        cells.show_as("settings", "value", context)
        if not is_blank(value := values_of(cells, field, context)[0]):
            if values.setdefault(mark.field, value) != value:
                context.dialogue.problems.append(cells.fault(_("the setting is given twice")))
            context.settings = Settings({**context.settings, mark.field: field.convert(value)})
    return {mark.field: values[mark.field] for mark in marks if mark.field in values}


def _unlikeliness(mark: Mark) -> tuple[bool, bool, int]:
    unit, year = read_unit(mark.unit), latest_year(mark.heading)
    return not (unit and unit.measure), bool(year or says(mark.heading, "past")), -year


def _one_of_each(marks: list[Mark], context: Context) -> list[Mark]:
    """A rate for a whole truck may stand beside the one for each tonne, and last year's too."""
    for name in dict.fromkeys(mark.field for mark in marks):
        rivals = {f"{m.sheet}!{m.box}": m for m in marks if m.field == name}
        figures = {
            at: m.text or context.grids[m.sheet].text(*m.box[:2]) for at, m in rivals.items()
        }
        if len({*figures.values()} - {""}) > 1:
            ranks = {at: _unlikeliness(mark) for at, mark in rivals.items()}
            best = [at for at, rank in ranks.items() if rank == min(ranks.values())]
            answer = context.dialogue.ask(
                f"setting:{name}",
                listing(dict.fromkeys(mark.sheet for mark in rivals.values())),
                _("Which of these is “{name}”?").format(
                    name=_(field_named("settings", name).label)
                ),
                {
                    at: f"{m.heading or at}: {figures[at]} {m.unit}".strip()
                    for at, m in rivals.items()
                },
                _("Keep only one of them."),
                best[0] if len(best) == 1 else None,
            )
            context.set_aside |= {mark.heading for mark in rivals.values()}
            marks = [mark for mark in marks if mark.field != name or mark is rivals[answer]]
    return marks
