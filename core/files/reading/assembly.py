"""From sheets to a case, step by step."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from ...case import TABLES, Case, Settings, build_case
from ...errors import InputError
from ...geo.placing import place_case
from ...text import _
from ..dialogue import Dialogue
from ..opening.sheet import Sheet
from .blocks import Block
from .casting import (
    demote_directories,
    find_matrices,
    is_tableau,
    settle_roles,
    split_mixed,
)
from .cells import grid_of
from .clues import settle_assortments
from .figures import Context
from .finding import blocks_of
from .gathering import list_parts, matrix_parts
from .joining import add_locations, join_parts
from .names import Tables, unify_names
from .namesakes import keep_namesakes
from .roles import MATRIX, PLACES, role_of
from .sanity import (
    clear_zero_coordinates,
    note_lopsided_totals,
    settle_units,
    stray_place_notes,
    swap_coordinates,
)
from .settings import Entry, read_settings, take_loose_settings


def assemble(sheets: Sequence[Sheet], dialogue: Dialogue) -> Case | None:
    """None while a question is open."""
    context, entries = Context(dialogue), list[Entry]()
    blocks: list[Block] = []
    for grid in map(grid_of, sheets):
        entries += take_loose_settings(grid, context)
        blocks += blocks_of(grid, dialogue)
    guesses = {block: role_of(block) for block in blocks}
    guesses |= {block: MATRIX for block, role in guesses.items() if is_tableau(block, role)}
    roles = settle_roles(demote_directories(find_matrices(split_mixed(guesses, context))), context)
    if any(question.key.startswith("role:") for question in dialogue.open_questions):
        return None
    entries += _settings([block for block, role in roles.items() if role == "settings"], context)
    keep_namesakes(roles, dialogue)
    assortments = settle_assortments(dict(roles), dialogue)
    priced = "tariff" in roles.values() or any(key == "fixed_rate" for _row, key, _cell in entries)
    parts = [
        *list_parts(roles, assortments, context),
        *matrix_parts(roles, assortments, priced, context),
    ]
    if dialogue.open_questions:
        return None
    tables = {
        name: join_parts(own, assortments, dialogue)
        for name in TABLES
        if (own := [part for part in parts if part.table == name and len(part.rows)])
    }
    for part in parts:
        if part.table == PLACES:
            add_locations(tables, part.rows)
    if dialogue.open_questions:
        return None
    if not tables and not dialogue.problems:
        raise InputError(_("No table of a case was found. The template shows what is needed."))
    unify_names(tables, dialogue)
    swap_coordinates(tables, dialogue)
    clear_zero_coordinates(tables, dialogue)
    return _build(tables, entries, context)


def _settings(blocks: Sequence[Block], context: Context) -> list[Entry]:
    """Read twice, as the case's unit decides what the other settings' units mean."""
    trial = Context(Dialogue(context.dialogue.answers))
    units = [entry for block in blocks for entry in read_settings(block, trial)]
    context.settings = Settings({k: v for _row, k, v in units if k in ("unit", "currency")})
    return [entry for block in blocks for entry in read_settings(block, context)]


def _build(tables: Tables, entries: list[Entry], context: Context) -> Case:
    dialogue = context.dialogue
    if entries:
        rows = pd.DataFrame(entries, columns=["row", "key", "value"], dtype=object)
        tables["settings"] = rows.drop_duplicates(["key", "value"]).set_index("row")
    units = settle_units(context)
    try:
        case = build_case(tables, units)
    except InputError as error:
        raise InputError(dict.fromkeys([*dialogue.problems, *error.problems])) from None
    if dialogue.problems:
        raise InputError(dict.fromkeys(dialogue.problems))
    note_lopsided_totals(case, dialogue)
    case = place_case(replace(case, notes=tuple(dialogue.notes)))
    return replace(case, notes=(*case.notes, *stray_place_notes(case)))
