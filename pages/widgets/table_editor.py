"""Editing one table of a case. An edit makes a new case, so that old links keep their meaning."""

from typing import Any

import pandas as pd
import streamlit as st

from core.case import TABLES, Case, Field, Kind, Table
from core.case.editing import edit_table
from core.case.typed import as_typed, typed_number
from core.errors import InputError, Problem
from core.planners.tables import heading
from core.text import _, language, number

# The browser's grid gets a longer table one source at a time.
_MOST_ROWS = 20_000
# In a table with more columns than this, those in use come first.
_FEW_COLUMNS = 6
# An unseen column. The grid's own index gives a deleted last row's number to a new row.
_POSITION = "_position"


def grid(key: str, rows: pd.DataFrame, **options: Any) -> pd.DataFrame | None:
    """The rows as edited, once the user applies them."""
    with st.form(f"form-{key}", border=False):
        edited: pd.DataFrame = st.data_editor(
            rows, hide_index=True, placeholder="", key=key, **options
        )
        return edited if st.form_submit_button(_("Apply the changes")) else None


def edited_case(case_id: str, case: Case, name: str) -> Case | None:
    """Draws the table. Raises InputError for an edit that cannot be used."""
    table, rows = TABLES[name], case.table(name).reset_index(drop=True)
    shown, part = rows, ""
    if len(rows) > _MOST_ROWS and "from" in rows:
        label = _("The table has {n} rows. Show those from").format(n=number(len(rows)))
        part = st.selectbox(label, rows["from"].unique().tolist(), key="edited-part")
        shown = rows[rows["from"] == part].reset_index(drop=True)
    few = len(table.columns) <= _FEW_COLUMNS
    first = [f.name for f in table.columns if few or f.required or case.has(name, f.name)]
    numbers = {f.name: shown[f.name].map(as_typed).astype("str") for f in _number_columns(table)}
    edited = grid(
        f"grid-{case_id}-{name}-{part}-{language()}",
        shown.assign(**numbers, **{_POSITION: shown.index.astype(float)}),
        column_config={field.name: _column(field, case) for field in table.columns},
        column_order=list(dict.fromkeys([*first, *map(str, rows)])),
        num_rows="dynamic",
    )
    if edited is None:
        return None
    edited = _with_numbers(table, edited.set_axis(_old_positions(edited.pop(_POSITION))))
    return edit_table(
        case, name, pd.concat([rows[rows["from"] != part], edited]) if part else edited
    )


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
