"""From a mapping's parts to a case."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...case import TABLES, Case, Settings, build_case
from ...case.fields import as_text, is_blank
from ...case.names import NAME_COLUMNS, REFERENCES
from ...case.tables import FORMAT, LEG_NAMES, PLACE, PLACE_TABLES
from ...errors import InputError, Problem
from ...text import N_, _, listing, number, quoted, unit_name
from ..open.sheet import FAULT, UNCALCULATED
from .cells import Cells, Context, kind_of_fault
from .joining import (
    Piece,
    added_up,
    cheapest_offers,
    figures_in,
    joined,
    sections_joined,
    stacked,
    without_repeats,
)
from .mapping import DIRECTORY, SIDE_QUANTITIES, Part, field_named
from .names import (
    Pieces,
    for_each_assortment,
    names_in,
    rename,
    run_forwards,
    spelt_as,
    unify_definitions,
    without_strangers,
)
from .plausibility import mend_coordinates
from .records import Records, holds_offers, records_of, share_out
from .today import mark_depots_in_use, share_among_assortments
from .transit import add_transit_depots, directed_lanes
from .units import is_quantity, read_unit
from .values import NO_SAVED_VALUE, values_of
from .whole_customers import share_over_demand, whole_customers
from .words import loosely, total_word

# A row's index says which part it is from, and which of its records it is.
_PER_PART = 2**32
_SIGN_IN_FORMAT = re.compile(r'\[\$([^\]-]*)[^\]]*\]|"([^"]*)"|([$€£])')
_NONE = "(none)"
_LINKS = ("lanes", "rail", "current_plan")
NO_PLANTS = N_(
    "No plants were found: add a list of the customers. If the loads end at the depots, call those "
    "who deliver “Plants”: the choice of depots and the cost are the same, with the arrows "
    "reversed."
)
# These settings are read first, as they decide what the others' units mean.
_EARLY = {"unit": 0, "currency": 1, "payload_t": 2, "volume_m3": 3}


def case_from(parts: Sequence[Part], context: Context) -> Case | None:
    """None while a question has no answer and no proposal. Raises InputError for faults."""
    dialogue, parts = context.dialogue, _rates_by_table(parts, context)
    units = (
        read_unit(m.unit) for p in parts for m in p.marks if m.field in SIDE_QUANTITIES.values()
    )
    context.measure = next((unit.measure for unit in units if unit), "")
    settings = _settings([part for part in parts if part.table == "settings"], context)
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
    share_out(records)
    pieces: Pieces = defaultdict(list)
    for at, (part, some) in enumerate(zip(ordered, records, strict=True)):
        if len(some.rows):
            some.rows.index = some.rows.index + (at + 1) * _PER_PART
            piece = Piece(part.where, some.cells[0].sheet.name, some.rows)
            is_list = holds_offers(part) or all(mark.box.shape[1] == 1 for mark in part.marks)
            if part.table == "lanes" and is_list and not context.is_in_our_format:
                piece = cheapest_offers(piece, dialogue)
            pieces[part.table].append(piece)
    if not pieces and not dialogue.problems:
        raise InputError(_("No table of a case was found. The template shows what is needed."))
    if pieces["lanes"] and pieces["depots"] and not pieces["plants"]:
        pieces["plants"] = whole_customers(pieces, dialogue)
    if pieces["lanes"] and not _has_both_sides(pieces) and not context.is_in_our_format:
        lacking = _("Supply") if pieces["plants"] else _("Demand")
        cause = _(
            "no column was found for “{column}”; mark its cells on your sheet in the dashboard"
        )
        cause = cause.format(column=lacking)
        if pieces["sources"] and pieces["depots"]:
            cause = _(NO_PLANTS)
        raise InputError([*dialogue.problems, *_uncalculated(context), Problem(cause)])
    tables = _tables(pieces, context)
    for part in (part for part in parts if part.table in PLACE_TABLES):
        # Results show a column of codes under the user's own heading.
        rows, code = tables.get(part.table), part.mark("code")
        if (
            code
            and rows is not None
            and code.heading not in ("", *rows, *TABLES[part.table].names(FORMAT))
        ):
            tables[part.table] = rows.rename(columns={"code": code.heading})
    settings = _formatted_currency(context) | context.implied | settings | _units(context)
    settings |= _unnamed_units(settings, context)
    try:
        case = build_case(
            {name: rows.rename_axis("row") for name, rows in tables.items()}, settings
        )
        # No planner could use a list in which only some of the plants say what they take.
        is_only = not any(case.has("plants", other) for other in ("quota", "daily_capacity"))
        if is_only and case.has("plants", "demand") and (gaps := case.lacking("plants", "demand")):
            raise InputError(gaps)
    except InputError as error:
        dialogue.problems += _placed(error.problems, records, dialogue.problems)
    if dialogue.is_stuck:
        return None
    if dialogue.problems:
        raise InputError(dict.fromkeys(dialogue.problems))
    return replace(
        case, tables={name: _numbered(rows, records) for name, rows in case.tables.items()}
    )


def _uncalculated(context: Context) -> Iterator[Problem]:
    """A column of such formulas is not even found, so none of its cells is a fault."""
    for label, grid in context.grids.items():
        if FAULT + UNCALCULATED in grid.sheet.values:
            yield Problem(_(NO_SAVED_VALUE), label)


def _rates_by_table(parts: Sequence[Part], context: Context) -> Sequence[Part]:
    """Several fixed rates, each nearest to its own table of distances, hold for that table."""
    rates = [m for p in parts if p.table == "settings" for m in p.marks if m.field == "fixed_rate"]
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


def _has_both_sides(pieces: Pieces) -> bool:
    return bool(pieces["plants"] and (pieces["sources"] or pieces["depots"]))


def _settings(parts: Sequence[Part], context: Context) -> dict[str, Any]:
    out = context.left_out
    marks = [m for part in parts for m in part.marks if (m.sheet, *m.box[:2]) not in out]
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


def _tables(pieces: Pieces, context: Context) -> dict[str, pd.DataFrame]:
    """In tables of the defined form, a repeated or unknown name is a fault and no question."""
    dialogue, strict = context.dialogue, context.is_in_our_format
    directories = _directories(pieces)
    changes = unify_definitions(pieces)
    if not strict:
        _match_assortments(pieces, context)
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
    for (table, column), kinds in REFERENCES.items():
        known = [
            n
            for kind in kinds
            for t, c in NAME_COLUMNS[kind]
            for n in names_in(pieces, t, column=c)
        ]
        anyone = known + names_in(pieces, *PLACE_TABLES) * (column in ("from", "to"))
        for piece in (piece for piece in pieces[table] if column in piece.rows):
            rename(piece.rows, column, _by_code(pieces, directories, kinds, anyone))
            written = piece.rows[column].unique()
            names = set(written) - {""}
            if not (strangers := names - {*known}):
                continue
            towns = {t: n for t, n in _by_town(pieces, kinds).items() if t in strangers}
            renamed = towns | spelt_as(written, known)
            # Among the short names of sawmills, Nidzica is the mill and not the forest district.
            if names <= {*anyone} or not names <= {*known, *renamed}:
                renamed = {town: name for town, name in towns.items() if town not in anyone}
                renamed |= spelt_as(written, anyone)
            changes |= renamed
            rename(piece.rows, column, renamed)
    if changes:
        pairs = listing(f"{quoted(old)} = {quoted(new)}" for old, new in changes.items())
        dialogue.note("", _("Read as the same name: {pairs}").format(pairs=pairs))
    _settle_references(pieces, context)
    tables = {
        name: joined(pieces[name], table, dialogue)
        for name, table in TABLES.items()
        if pieces[name]
    }
    for name in PLACE_TABLES:
        for side, rows in directories if name in tables else ():
            if side in (name, DIRECTORY.name):
                _locate(tables[name], rows)
    mend_coordinates(tables, dialogue)
    _fill_gaps(tables, context)
    share_over_demand(tables, context) if not strict else None
    add_transit_depots(tables, dialogue) if "lanes" in tables and not strict else None
    mark_depots_in_use(tables, context) if "depots" in tables and not strict else None
    share_among_assortments(tables, dialogue) if "current_plan" in tables and not strict else None
    return {
        name: rows.drop(columns="code", errors="ignore") if name not in PLACE_TABLES else rows
        for name, rows in tables.items()
    }


def _directories(pieces: Pieces) -> list[tuple[str, pd.DataFrame]]:
    """Beside a side's quantities, a list without any only says where places are, or their names."""
    found = [(DIRECTORY.name, piece.rows) for piece in pieces.pop(DIRECTORY.name, ())]
    for side in PLACE_TABLES:
        full = [piece for piece in pieces[side] if figures_in(piece.rows, TABLES[side])]
        if full:
            found += [(side, p.rows) for p in pieces[side] if not figures_in(p.rows, TABLES[side])]
            pieces[side] = full
    for side, rows in (entry for entry in found if "code" in entry[1]):
        for piece in (
            p for name in PLACE_TABLES if side in (name, DIRECTORY.name) for p in pieces[name]
        ):
            if "name" in piece.rows and rows["name"].is_unique:
                rename(piece.rows, "name", dict(zip(rows["code"], rows["name"], strict=True)))
    return found


def _by_code(
    pieces: Pieces,
    directories: list[tuple[str, pd.DataFrame]],
    kinds: tuple[str, ...],
    known: list[str],
) -> dict[str, str]:
    """Exports name places by their codes."""
    coded = [p.rows for side in PLACE_TABLES for p in pieces.get(side, ()) if "code" in p.rows]
    # Where all places share one numbering, a lane may begin or end at any of them.
    if coded and {*kinds} & {*PLACE_TABLES} and stacked(coded)["code"].is_unique:
        kinds = (*kinds, *PLACE_TABLES)
    lists = [p.rows for kind in kinds for p in pieces.get(kind, ())]
    lists += [rows for side, rows in directories if side in (*kinds, DIRECTORY.name)]
    pairs = (
        zip(rows["code"], rows["name"], strict=True)
        for rows in lists
        if "code" in rows and "name" in rows
    )
    names = set(known)
    return {
        code: name
        for some in pairs
        for code, name in some
        if code and code not in names and name in names
    }


def _by_town(pieces: Pieces, kinds: tuple[str, ...]) -> dict[str, str]:
    """A place may be called by its town, if it is the only one there."""
    lists = [p.rows for kind in kinds if kind in PLACE_TABLES for p in pieces.get(kind, ())]
    pairs = [rows[["town", "name"]] for rows in lists if {"town", "name"} <= {*rows}]
    if not pairs:
        return {}
    alone = pd.concat(pairs).drop_duplicates().drop_duplicates("town", keep=False)
    return dict(zip(alone["town"], alone["name"], strict=True))


def _locate(rows: pd.DataFrame, directory: pd.DataFrame) -> None:
    places = directory.drop_duplicates(
        [field for field in directory if field in ("name", "lat", "lon", "town")]
    )
    places = places[~places["name"].duplicated(keep=False)].set_index("name")
    names = rows["name"].replace(spelt_as(rows["name"].unique(), places.index))
    for field in (field.name for field in PLACE if field.name in places):
        found = names.map(places[field])
        rows[field] = (
            rows[field].mask(rows[field].isna() | (rows[field] == ""), found)
            if field in rows
            else found
        )


def _match_assortments(pieces: Pieces, context: Context) -> None:
    """Where only one side tells assortments apart, any of them serves."""
    named = [side for side in SIDE_QUANTITIES if names_in(pieces, side, column="assortment")]
    if len(named) == 2:
        _pair_assortments(pieces, context)
    if len(named) != 1 or not all(pieces[side] for side in SIDE_QUANTITIES):
        return
    side, kinds = named[0], names_in(pieces, named[0], column="assortment")
    if len(kinds) > 1:
        text = _(
            "This table tells {names} apart, but the other side does not. Does any of them serve?"
        )
        answer = context.dialogue.ask(
            "one-sided",
            pieces[side][0].where,
            text.format(names=listing(kinds)),
            {"all": _("Add them up")}
            | {kind: _("Only {name}").format(name=kind) for kind in kinds[:30]},
            _("Name the assortments on both sides."),
            "all",
        )
        own = [piece for piece in pieces[side] if "assortment" in piece.rows]
        frames = [
            p.rows if answer == "all" else p.rows[p.rows["assortment"] == answer] for p in own
        ]
        rows = pd.concat(frames).drop(columns="assortment")
        # A list without assortments may be their total, and is not added unasked.
        others = [piece for piece in pieces[side] if "assortment" not in piece.rows]
        pieces[side] = [own[0]._replace(rows=added_up(rows, TABLES[side])), *others]


def _pair_assortments(pieces: Pieces, context: Context) -> None:
    """What the plants need and no source has may be what the sources call otherwise."""
    offered, needed = (names_in(pieces, side, column="assortment") for side in SIDE_QUANTITIES)
    spare = [kind for kind in offered if kind not in needed]
    for kind in [kind for kind in needed if kind not in offered][:20] if spare else ():
        where = pieces["plants"][0].where
        text = _("No source has {name}. Do the sources call it otherwise?").format(
            name=quoted(kind)
        )
        options = {_NONE: _("No")} | {other: other for other in spare}
        some_match = len(spare) < len(offered)
        answer = context.dialogue.ask(
            f"same as:{kind}", where, text, options, "", _NONE if some_match else None, sure=True
        )
        for piece in pieces["plants"] if answer != _NONE else ():
            rename(piece.rows, "assortment", {kind: answer})
        if answer == _NONE:
            context.dialogue.note(where, text, warn=True)


def _settle_references(pieces: Pieces, context: Context) -> None:
    assortments = [n for t, c in NAME_COLUMNS["assortments"] for n in names_in(pieces, t, column=c)]
    places = names_in(pieces, *PLACE_TABLES)
    tables = ("current_plan",) if context.is_in_our_format else (*_LINKS, "tariff")
    for table in tables if _has_both_sides(pieces) else ():
        for at, piece in enumerate(pieces[table]):
            if "assortment" in piece.rows:
                piece = piece._replace(rows=for_each_assortment(piece.rows, assortments))
                if assortments:
                    piece = piece._replace(
                        rows=without_strangers(piece, table, "assortment", assortments, context)
                    )
                elif piece.rows["assortment"].nunique() == 1 or table == "current_plan":
                    piece = piece._replace(
                        rows=added_up(piece.rows.drop(columns="assortment"), TABLES[table])
                    )
            if "from" in piece.rows and "to" in piece.rows:
                piece = piece._replace(
                    rows=directed_lanes(piece, pieces, context.dialogue)
                    if table == "lanes"
                    else run_forwards(piece.rows, pieces)
                )
                for end in ("from", "to"):
                    piece = piece._replace(
                        rows=without_strangers(piece, table, end, places, context)
                    )
            pieces[table][at] = piece


def _fill_gaps(tables: dict[str, pd.DataFrame], context: Context) -> None:
    """What follows from the other figures."""
    lanes, depots = tables.get("lanes"), tables.get("depots")
    if "days" in tables.get("plants", ()):
        tables["plants"] = _times_days(tables["plants"], context)
    # Beside a supply for each day, what a plant takes in a day is its demand.
    if "day" in context.periods and "plants" in tables and "demand" not in tables["plants"]:
        tables["plants"] = tables["plants"].rename(columns={"daily_capacity": "demand"})
    if lanes is not None and "rate" in lanes:
        if "km" not in lanes:
            context.dialogue.problems.append(
                Problem(_("The lanes have rates per km, but no distances."))
            )
        else:
            lanes["cost"] = (lanes.pop("rate") * lanes["km"]).add(
                lanes.get("cost", 0), fill_value=None
            )
    if (rate := context.settings.fixed_rate) is not None and not context.is_in_our_format:
        for leg in _give_rate_to_unpriced_legs(tables, rate):
            note = _("The fixed rate was taken for the leg “{leg}”.")
            context.dialogue.note("", note.format(leg=_(LEG_NAMES[leg])), warn=True)
    if depots is not None and "fixed_cost" not in depots:
        depots["fixed_cost"] = 0.0
        context.dialogue.note("", _("The depots have no fixed cost, so all are free to open."))
    if depots is not None and "max" not in depots and "demand" in tables.get("plants", ()):
        depots["max"] = most = tables["plants"]["demand"].sum()
        note = _("The depots have no capacity, so each may handle the whole demand of {amount}.")
        context.dialogue.note("", note.format(amount=number(most)))


def _times_days(plants: pd.DataFrame, context: Context) -> pd.DataFrame:
    """Whatever a plant's one quantity was taken for, beside its days it is that of a day."""
    days, given = plants.pop("days"), [c for c in ("daily_capacity", "demand") if c in plants]
    if len(given) != 1:
        note = _("The plants' days were not used: they need one figure beside them, for a day.")
        context.dialogue.note("", note, alarm=True)
        return plants
    context.dialogue.note("", _("The demand is the daily capacity times the days."))
    return plants.assign(daily_capacity=plants[given[0]], demand=plants[given[0]] * days)


def _give_rate_to_unpriced_legs(tables: dict[str, pd.DataFrame], rate: float) -> list[str]:
    """One leg may have a rate or prices of its own, and the other only distances. Gives those."""
    lanes, depots, legs = map(tables.get, ("lanes", "depots", "legs"))
    if legs is not None:
        lacking = sorted({"inbound", "outbound"} - {*legs["leg"]}) if "leg" in legs else []
        if len(lacking) != 1 or "sources" not in tables:
            return []
        tables["legs"] = stacked([legs, legs[:1][["leg"]].assign(leg=lacking[0], rate=rate)])
        return lacking
    if depots is None or lanes is None or not {"from", "to", "cost", "km"} <= {*lanes}:
        return []
    priced = []
    for leg, end in (("inbound", "to"), ("outbound", "from")):
        own = lanes[end].isin(depots["name"])
        if lanes["cost"].notna().any() and lanes["cost"][own].isna().all() and own.any():
            lanes["cost"] = lanes["cost"].mask(own, rate * lanes["km"])
            priced.append(leg)
    return priced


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
    for mix in (mix for mix in mixes if len(mix) > 1):
        cause = _("The tables mix units: {units}. Convert them to one.")
        shown = listing(f"{unit} ({where})" for unit, where in mix)
        context.dialogue.problems.append(Problem(cause.format(units=shown)))
    return found


def _unnamed_units(given: dict[str, Any], context: Context) -> dict[str, str]:
    """Where the file names no unit or no currency that is known, the user may."""
    met = [unit for _where, _field, unit in context.units]
    named = {
        "unit": any(unit.measure for unit in met),
        "currency": any(unit.currency for unit in met),
    }
    texts = {"unit": _("Quantities are in"), "currency": _("Prices are in")}
    answers = {
        key: context.dialogue.ask(key, "", texts[key], {}, "", context.settings[key], sure=True)
        for key, is_named in named.items()
        if not (is_named or key in given or context.is_in_our_format)
    }
    return {key: text for key, text in answers.items() if text != context.settings[key]}


def _placed(
    problems: Sequence[Problem], records: list[Records], known: list[Problem]
) -> Iterator[Problem]:
    """The case's faults at the user's own cells, one message for each cause."""
    blamed = {cell for problem in known for cell in problem.cells}
    causes: dict[tuple[int, str, str], list[tuple[int, str]]] = defaultdict(list)
    for problem in problems:
        own = [at for at, some in enumerate(records) if some.part.table == problem.table]
        if problem.row is not None and own:
            part, at = _origin(problem.row)
            is_key = problem.column in TABLES[problem.table].key
            if is_key and problem.column not in records[part].rows:
                yield _no_column(problem, records[part])
            elif records[part].of(problem.column).cell(at) not in blamed:
                cause = _with_own_rows(problem.message, records)
                causes[part, problem.column, kind_of_fault(cause)].append((at, cause))
        elif any((problem.table, problem.column) == (one.table, one.column) for one in known):
            continue
        elif not own or not problem.column or records[own[0]].cells[0].where == problem.table:
            yield problem
        elif all(problem.column not in records[at].rows for at in own):
            yield _no_column(problem, records[own[0]])
    for (part, column, _kind), faults in causes.items():
        yield records[part].of(column)[np.array([at for at, _cause in faults])].fault(faults[0][1])


def _no_column(problem: Problem, records: Records) -> Problem:
    cause = _("no column was found for “{column}”; mark its cells on your sheet in the dashboard")
    label = _(TABLES[problem.table].column(problem.column).label)
    return Problem(cause.format(column=label), records.part.where)


def _with_own_rows(message: str, records: list[Records]) -> str:
    """A message about a duplicate holds the index of the other row."""

    def own(found: re.Match[str]) -> str:
        part, at = _origin(int(found[0]))
        known = 0 <= part < len(records) and at < len(records[part].rows)
        return str(records[part].cells[0].rows[at] + 1) if known else found[0]

    return re.sub(r"\d{10,}", own, message)


def _origin(index: Any) -> tuple[Any, Any]:
    return index // _PER_PART - 1, index % _PER_PART


def _numbered(rows: pd.DataFrame, records: list[Records]) -> pd.DataFrame:
    """By the rows' numbers in the user's file, and in their order."""
    parts, positions = _origin(rows.index.to_numpy())
    numbers = np.zeros(len(rows), int)
    for part in pd.unique(parts):
        numbers[parts == part] = records[part].cells[0].rows[positions[parts == part]] + 1
    return rows.set_axis(pd.Index(numbers, name="row"))
