"""Every table of the case, and its settings, open to change."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from core.case import SETTINGS, TABLES, Case, Field, Kind, build_case, setting_field, setting_text
from core.case.editing import edit_table
from core.files.workbook import meaning
from core.geo.placing import place_case
from core.planners.tables import heading
from core.text import _, number

from ..display import section
from ..text import errors_shown, paragraph
from .uploads import show_edited

# The browser's grid gets a longer table one source at a time.
_MOST_ROWS = 20_000
# An unseen column. The grid's own index gives a deleted last row's number to a new row.
_POSITION = "_position"


def edit_tables(case_id: str, case: Case) -> None:
    section(_("Edit the tables"))
    labels = {name: _(table.label) for name, table in TABLES.items()}
    name = st.pills(
        _("Table"),
        list(labels),
        default="sources",
        required=True,
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        key="edited-table",
    )
    paragraph(_(TABLES[name].help), "remark")
    with errors_shown():
        edited = _edit_settings(case_id, case) if name == "settings" else _edit(case_id, case, name)
        if edited and edited.fingerprint != case.fingerprint:
            placed = place_case(edited)
            show_edited(case_id, replace(placed, notes=tuple(dict.fromkeys(placed.notes))))


def _column(field: Field, case: Case) -> Any:
    unit = case.settings.unit_of(field)
    label, about = heading(_(field.label), unit) if unit else _(field.label), _(field.help) or None
    if field.kind is Kind.NUMBER:
        return st.column_config.NumberColumn(label, help=about, min_value=field.least)
    if field.kind is Kind.DATE:
        return st.column_config.DateColumn(label, help=about, format="YYYY-MM-DD")
    if field.choices:
        words = {"": "", **{key: _(text) for key, text in field.choices.items()}}
        return st.column_config.SelectboxColumn(
            label, options=list(words), format_func=lambda key: words[str(key)]
        )
    return st.column_config.TextColumn(label, help=about)


def _grid(key: str, rows: pd.DataFrame, **options: Any) -> pd.DataFrame | None:
    with st.form(f"form-{key}", border=False):
        edited: pd.DataFrame = st.data_editor(
            rows, hide_index=True, placeholder="", key=key, **options
        )
        return edited if st.form_submit_button(_("Apply the changes")) else None


def _edit(case_id: str, case: Case, name: str) -> Case | None:
    table, rows = TABLES[name], case.table(name).reset_index(drop=True)
    shown, part = rows, ""
    if len(rows) > _MOST_ROWS and "from" in rows:
        label = _("The table has {n} rows. Show those from").format(n=number(len(rows)))
        part = st.selectbox(label, rows["from"].unique().tolist(), key="edited-part")
        shown = rows[rows["from"] == part].reset_index(drop=True)
    filled = [f.name for f in table.columns if f.required or case.has(name, f.name)]
    edited = _grid(
        f"grid-{case_id}-{name}-{part}",
        shown.assign(**{_POSITION: shown.index.astype(float)}),
        column_config={field.name: _column(field, case) for field in table.columns},
        column_order=list(dict.fromkeys([*filled, *map(str, rows)])),
        num_rows="dynamic",
    )
    if edited is None:
        return None
    edited = edited.set_axis(_old_positions(edited.pop(_POSITION)))
    return edit_table(
        case, name, pd.concat([rows[rows["from"] != part], edited]) if part else edited
    )


def _old_positions(positions: pd.Series) -> list[int]:
    """Negative for a new row."""
    return [-1 - at if pd.isna(old) else int(old) for at, old in enumerate(positions)]


def _edit_settings(case_id: str, case: Case) -> Case | None:
    given = case.settings
    keys = list(dict.fromkeys([*given, *(key for key in SETTINGS if "." not in key)]))
    fields = list(map(setting_field, keys))
    rows = {
        "key": keys,
        "value": [setting_text(given[key]) if key in given else "" for key in keys],
        "usual": [", ".join(field.choices) or setting_text(field.default) for field in fields],
        "meaning": [meaning(field, given) for field in fields],
    }
    labels = (_("Setting"), _("Value"), _("Default or choices"), _("Meaning"))
    edited = _grid(
        f"grid-{case_id}-settings",
        pd.DataFrame(rows),
        column_config=dict(zip(rows, labels, strict=True)),
        disabled=["key", "usual", "meaning"],
    )
    if edited is None:
        return None
    values = dict(zip(keys, map(_typed, fields, edited["value"].fillna("")), strict=True))
    return build_case(case.tables, values, case.notes)


def _typed(field: Field, text: str) -> str:
    """A decimal comma is welcome, except where it may as well part thousands."""
    whole, _comma, fraction = text.strip().partition(",")
    decimal = field.kind is Kind.NUMBER and (len(fraction) != 3 or whole == "0")
    return text.replace(",", ".") if decimal else text
