"""Editing a case's tables. Applying makes a new version, so that old links keep their meaning."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from core.case import TABLES, Case, Field, Kind, Table
from core.case.editing import edit_tables
from core.case.tables import PLACE
from core.case.typed import as_typed, typed_number
from core.errors import InputError, Problem
from core.geo.placing import place_case
from core.planners.tables import heading
from core.store import new_id
from core.text import _, language, number

from .address import change_address
from .cases import keep_case
from .drafts import ask_before_leaving, draft_of, drop_draft, has_draft, turn
from .text import errors_shown

# The browser's grid gets a longer table one source at a time.
_MOST_ROWS = 20_000
# A table with more columns than this shows only those in use, and what an empty one needs.
_FEW_COLUMNS = 6
_BASIC = ("town", "supply", "demand", "km", "cost")
_ON_THE_MAP = {field.name for field in PLACE} - {"town"}
# An unseen column. The grid's own index gives a deleted last row's number to a new row.
_POSITION = "_position"
_FOCUS = Path(__file__).with_name("grid_focus.js").read_text(encoding="utf-8")


def grid(name: str, look: object, rows: pd.DataFrame, **options: Any) -> pd.DataFrame:
    """The rows as edited. A grid holds its edits as changes to the rows that it began with, so it
    takes new `rows` only when it has been off the page, or its `look` has changed.
    """
    held, look = st.session_state.setdefault("grids", {}), (look, language(), turn())
    if name not in held or held[name][0] != look or held[name][1] not in st.session_state:
        held[name] = look, f"grid-{name}-{new_id()}", rows
    _look, key, first = held[name]
    edited: pd.DataFrame = st.data_editor(
        first, hide_index=True, placeholder="", key=key, **options
    )
    st.html(f"<script class='unseen'>{_FOCUS}</script>", unsafe_allow_javascript=True)
    return edited


def table_grid(case_id: str, case: Case, name: str, all_columns: bool = False) -> None:
    """What is typed goes into the case's draft."""
    table, rows, part = TABLES[name], case.table(name).reset_index(drop=True), ""
    if len(rows) > _MOST_ROWS and "from" in rows:
        label = _("The table has {n} rows. Show those from").format(n=number(len(rows)))
        part = st.selectbox(label, rows["from"].unique().tolist(), key=f"edited-part-{name}")
        rows = rows[rows["from"] == part].reset_index(drop=True)
    hidden = [
        f.name
        for f in table.columns
        if len(table.columns) > _FEW_COLUMNS
        and not (f.required or case.has(name, f.name) or (rows.empty and f.name in _BASIC))
    ]
    numbers = {f.name: rows[f.name].map(as_typed).astype("str") for f in _number_columns(table)}
    saved, grids = (
        rows.assign(**numbers, **{_POSITION: rows.index.astype(float)}),
        draft_of(case_id).grids,
    )
    edited = grid(
        name,
        (case_id, part, all_columns),
        grids.get((name, part), saved).reset_index(drop=True),
        column_config={field.name: _column(field, case) for field in table.columns},
        column_order=[*_in_order(rows.drop(columns=hidden)), *hidden * all_columns],
        num_rows="dynamic",
    )
    grids[name, part] = edited
    if edited.astype(str).equals(saved.astype(str)):
        del grids[name, part]


def _in_order(rows: pd.DataFrame) -> list[str]:
    """A narrow grid must show its figures: empty columns and the place on the map come last."""

    def rank(name: str) -> tuple[bool, bool]:
        return name in _ON_THE_MAP, bool((rows[name].isna() | (rows[name] == "")).all())

    return sorted(map(str, rows), key=rank)


def applied(case_id: str, case: Case) -> str:
    """The id of the version with all that was typed. On an InputError the draft is kept."""
    if not has_draft(case_id):
        return case_id
    draft, tables = draft_of(case_id), dict[str, pd.DataFrame]()
    for (name, part), typed in draft.grids.items():
        rows = typed.drop(columns=_POSITION).set_axis(_old_positions(typed[_POSITION]))
        rows, others = _with_numbers(TABLES[name], rows), tables.get(name, case.table(name))
        tables[name] = pd.concat([others[others["from"] != part], rows]) if part else rows
    edited = place_case(edit_tables(case, tables, draft.settings))
    drop_draft(case_id)
    if edited.fingerprint == case.fingerprint:
        return case_id
    return keep_case(replace(edited, notes=tuple(dict.fromkeys(edited.notes))), case_id)


def apply_buttons(case_id: str, case: Case) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        is_typed = has_draft(case_id)
        is_sent = st.button(_("Apply the changes"), type="primary" if is_typed else "secondary")
        if is_typed:
            st.button(_("Discard them"), type="tertiary", on_click=drop_draft, args=(case_id,))
            ask_before_leaving()
    if is_sent and not is_typed:
        st.toast(_("Nothing has been changed."))
    elif is_sent:
        with errors_shown():
            change_address({"case": applied(case_id, case)})
            st.session_state["news"] = _("The changes are saved, as a new version of the case.")
            st.rerun()


def _number_columns(table: Table) -> list[Field]:
    return [field for field in table.columns if field.kind is Kind.NUMBER]


def _column(field: Field, case: Case) -> Any:
    unit = case.settings.unit_of(field)
    label, about = heading(_(field.label), unit) if unit else _(field.label), _(field.help) or None
    if field.kind is Kind.DATE:
        return st.column_config.DateColumn(label, help=about, format="YYYY-MM-DD")
    if field.choices:
        words = {"": "", **{key: _(text) for key, text in field.choices.items()}}
        return st.column_config.SelectboxColumn(
            label, options=list(words), format_func=lambda key: words[str(key)]
        )
    return st.column_config.TextColumn(
        label, help=about, alignment="right" if field.kind is Kind.NUMBER else None
    )


def _with_numbers(table: Table, edited: pd.DataFrame) -> pd.DataFrame:
    problems = []
    for field in _number_columns(table):
        values = []
        for row, text in enumerate(edited[field.name], 1):
            try:
                values.append(typed_number(field, text))
            except ValueError as error:
                values.append(None)
                problems.append(Problem(str(error), _(table.label), row, _(field.label)))
        edited[field.name] = pd.Series(values, edited.index, float)
    if problems:
        raise InputError(problems)
    return edited


def _old_positions(positions: pd.Series) -> list[int]:
    """Negative for a new row."""
    return [-1 - at if pd.isna(old) else int(old) for at, old in enumerate(positions)]
