"""From a mapping's parts to a case."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from ...case import TABLES, Case, build_case
from ...case.fields import as_text
from ...case.tables import FORMAT, PLACE_TABLES
from ...errors import InputError, Problem
from ...text import N_, _, listing, quoted
from ..open.sheet import FAULT, UNCALCULATED
from .case_units import with_units
from .cells import Context
from .gaps import add_fees, fill_gaps
from .joining import (
    Piece,
    cheapest_offers,
    joined,
    sections_joined,
    without_repeats,
)
from .mapping import DIRECTORY, SIDE_QUANTITIES, Part
from .miles import doubt_miles_beside_km
from .names import (
    Pieces,
    names_in,
    rename,
    spelt_as,
    unify_definitions,
)
from .origins import NO_COLUMN, PER_PART, at_own_cells, with_own_row_numbers
from .plausibility import mend_coordinates
from .records import holds_offers, records_of, share_out
from .references import (
    has_both_sides,
    locate,
    match_assortments,
    respell_references,
    settle_references,
    take_directories,
)
from .settings import settings_from, with_rates_placed
from .today import (
    add_distances_driven,
    add_hauls_in_use,
    mark_depots_in_use,
    share_among_assortments,
)
from .towns import offer_towns
from .transit import add_transit_depots, unlisted_depots
from .units import read_unit
from .unread_units import doubt_unread_units, unknown_measure
from .values import NO_SAVED_VALUE
from .whole_customers import share_over_demand, whole_customers
from .words import has_word, loosely, says, total_word

NO_PLANTS = N_(
    "No plants were found: add a list of the customers. If the loads end at the depots, call those "
    "who deliver “Plants”: the choice of depots and the cost are the same, with the arrows "
    "reversed."
)


def case_from(parts: Sequence[Part], context: Context) -> Case | None:
    """None while a question has no answer and no proposal. Raises InputError for faults."""
    dialogue, parts = context.dialogue, with_rates_placed(parts, context)
    units = (
        read_unit(m.unit) for p in parts for m in p.marks if m.field in SIDE_QUANTITIES.values()
    )
    context.measure = next((unit.measure for unit in units if unit), "")
    doubt_miles_beside_km(parts, context)
    settings = settings_from([part for part in parts if part.table == "settings"], context)
    for part in (part for part in parts if part.table == "lanes"):
        for mark in filter(None, map(part.mark, ("from", "to"))):
            if (grid := context.grids.get(mark.sheet)) is not None:
                codes = pd.unique(grid.sheet.codes[mark.box.slices].ravel())
                names = (mark.text, *(as_text(grid.sheet.values[code]) for code in codes))
                context.linked.update(loosely(n) for n in names if n and total_word(n) != "all")
    # Supply and demand come first, as they set the unit and the span of time.
    ordered = sorted(
        (p for p in parts if p.table != "settings"), key=lambda p: p.table not in SIDE_QUANTITIES
    )
    records = [records_of(part, context) for part in ordered]
    doubt_unread_units(parts, context)
    share_out(records)
    pieces: Pieces = defaultdict(list)
    for at, (part, some) in enumerate(zip(ordered, records, strict=True)):
        if len(some.rows):
            some.rows.index = some.rows.index + (at + 1) * PER_PART
            price = part.mark("cost")
            piece = Piece(
                part.where, some.cells[0].sheet.name, some.rows, price.heading if price else ""
            )
            is_list = holds_offers(part) or all(mark.box.shape[1] == 1 for mark in part.marks)
            if part.table == "lanes" and is_list and not context.is_in_our_format:
                piece = cheapest_offers(piece, dialogue)
            pieces[part.table].append(piece)
    if not pieces and not dialogue.problems:
        raise InputError(_("No table of a case was found. The template shows what is needed."))
    if pieces["lanes"] and pieces["depots"] and not pieces["plants"]:
        pieces["plants"] = whole_customers(pieces, dialogue)
    if pieces["lanes"] and not has_both_sides(pieces) and not context.is_in_our_format:
        lacking = _("Supply") if pieces["plants"] else _("Demand")
        cause = _(NO_COLUMN).format(column=lacking)
        if pieces["sources"] and pieces["depots"]:
            cause = _(NO_PLANTS)
        raise InputError([*dialogue.problems, *_uncalculated(context), Problem(cause)])
    tables = _tables(pieces, context)
    add_fees(tables, settings, context)
    has_demand = "demand" in tables.get("plants", ())
    if not context.is_in_our_format and has_demand and _are_limits(parts):
        context.implied["demand_is_limit"] = True
    for part in (part for part in parts if part.table in PLACE_TABLES):
        # Results show a column of codes under the user's own heading.
        rows, code = tables.get(part.table), part.mark("code")
        if (
            code
            and rows is not None
            and code.heading not in ("", *rows, *TABLES[part.table].names(FORMAT))
        ):
            tables[part.table] = rows.rename(columns={"code": code.heading})
    settings = with_units(settings, unknown_measure(parts), context)
    try:
        case = build_case(
            {name: rows.rename_axis("row") for name, rows in tables.items()}, settings
        )
        # No planner could use a list in which only some of the plants say what they take.
        is_only = not any(case.has("plants", other) for other in ("quota", "daily_capacity"))
        if is_only and case.has("plants", "demand") and (gaps := case.lacking("plants", "demand")):
            raise InputError(gaps)
    except InputError as error:
        dialogue.problems += at_own_cells(error.problems, records, dialogue.problems)
    if dialogue.is_stuck:
        return None
    if dialogue.problems:
        raise InputError(dict.fromkeys(dialogue.problems))
    return replace(
        case,
        tables={name: with_own_row_numbers(rows, records) for name, rows in case.tables.items()},
    )


def _uncalculated(context: Context) -> Iterator[Problem]:
    """A column of such formulas is not even found, so none of its cells is a fault."""
    for label, grid in context.grids.items():
        if FAULT + UNCALCULATED in grid.sheet.values:
            yield Problem(_(NO_SAVED_VALUE), label)


def _are_limits(parts: Sequence[Part]) -> bool:
    """Whether the plants' quantities are headed as the most that they take."""
    headings = [mark.heading for part in parts if (mark := part.mark("demand", "daily_capacity"))]
    return bool(headings) and all(
        says(text, "limit", "capacity", "max") or has_word(text, "room") for text in headings
    )


def _tables(pieces: Pieces, context: Context) -> dict[str, pd.DataFrame]:
    """In tables of the defined form, a repeated or unknown name is a fault and no question."""
    dialogue, strict = context.dialogue, context.is_in_our_format
    directories = take_directories(pieces)
    changes = unify_definitions(pieces)
    if not strict:
        match_assortments(pieces, context)
        kinds_had = names_in(pieces, *SIDE_QUANTITIES, column="assortment")
        for rows in (piece.rows for piece in pieces["assortments"] if "name" in piece.rows):
            rename(rows, "name", spelt_as(rows["name"], kinds_had))
    for name in ("sources", "plants", "current_plan"):
        pieces[name] = [
            p._replace(rows=without_repeats(p, TABLES[name], context.linked, dialogue))
            if not strict
            else p
            for p in sections_joined(pieces[name])
        ]
    changes |= respell_references(pieces, directories)
    if changes:
        pairs = listing(f"{quoted(old)} = {quoted(new)}" for old, new in changes.items())
        dialogue.note("", _("Read as the same name: {pairs}").format(pairs=pairs))
    if not (strict or pieces["depots"]):
        pieces["depots"] = unlisted_depots(pieces, dialogue)
    settle_references(pieces, context)
    tables = {
        name: joined(pieces[name], table, dialogue)
        for name, table in TABLES.items()
        if pieces[name]
    }
    for name in PLACE_TABLES:
        for side, rows in directories if name in tables else ():
            if side in (name, DIRECTORY.name):
                locate(tables[name], rows)
    mend_coordinates(tables, dialogue)
    fill_gaps(tables, context)
    share_over_demand(tables, context) if not strict else None
    add_transit_depots(tables, dialogue) if "lanes" in tables and not strict else None
    mark_depots_in_use(tables, context) if "depots" in tables and not strict else None
    add_distances_driven(tables, context) if not strict else None
    add_hauls_in_use(tables, context) if not strict else None
    offer_towns(tables, context) if not strict else None
    share_among_assortments(tables, dialogue) if "current_plan" in tables and not strict else None
    return {
        name: rows.drop(columns="code", errors="ignore") if name not in PLACE_TABLES else rows
        for name, rows in tables.items()
    }
