"""The case's name, unit and currency, all its tables, and its settings, open to change."""

import pandas as pd
import streamlit as st

from core.case import SETTINGS, TABLES, Case, setting_field, setting_text
from core.planners.tables import setting_label
from core.reports.content import shown_title
from core.text import _, set_language

from ..display import section
from ..drafts import draft_of, turn
from ..table_editor import apply_buttons, grid, table_grid
from ..text import paragraph, plain

_PLAIN_FIELDS = {"title": 420, "unit": 130, "currency": 130}


@st.fragment
def edit_case_here(case_id: str, case: Case, code: str) -> None:
    """All grids stay on the page, so that a cell typed just before a change of tab is not lost."""
    # A fragment runs again on a thread of its own, without the frame.
    set_language(code)
    section(_("Edit the case"))
    added = st.session_state.setdefault("added-tables", {}).setdefault(case_id, [])
    names = [n for n in TABLES if n in ("sources", "plants") or case.has(n)]
    names = list(dict.fromkeys([*names, *added]))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for key, width in _PLAIN_FIELDS.items():
            first = draft_of(case_id).settings.get(key, _saved(case, key))
            label, widget = _(SETTINGS[key].label), f"field-{key}-{case_id}-{turn()}-{code}"
            _note(case_id, case, key, st.text_input(plain(label), first, key=widget, width=width))
        others = {n: _(t.label) for n, t in TABLES.items() if n not in (*names, "settings")}
        st.selectbox(
            _("Add a table"),
            others,
            None,
            others.__getitem__,
            key="new-table",
            placeholder=_("Choose"),
            width=220,
            on_change=lambda: added.extend(filter(None, [st.session_state["new-table"]])),
        )
        all_columns = st.toggle(_("All columns"))
    labels = [_(TABLES[name].label) for name in (*names, "settings")]
    *panels, last = st.tabs(labels, default=labels[-2] if added else None)
    for name, panel in zip(names, panels, strict=True):
        with panel:
            paragraph(_(TABLES[name].help), "remark")
            table_grid(case_id, case, name, all_columns)
    with last:
        _settings_grid(case_id, case)
    apply_buttons(case_id, case)


def _saved(case: Case, key: str) -> str:
    if key == "title" and case.settings.title:
        return shown_title(case.settings.title)
    is_shown = case.settings.is_given(key) or key in _PLAIN_FIELDS
    return setting_text(case.settings[key]) if is_shown else ""


def _note(case_id: str, case: Case, key: str, text: str) -> None:
    typed = draft_of(case_id).settings
    typed[key] = text
    if text == _saved(case, key):
        del typed[key]


def _settings_grid(case_id: str, case: Case) -> None:
    given, typed = case.settings, draft_of(case_id).settings
    keys = [*given, *(key for key in SETTINGS if "." not in key)]
    keys = [key for key in dict.fromkeys(keys) if key not in _PLAIN_FIELDS]
    fields = list(map(setting_field, keys))
    rows = {
        "label": [setting_label(given, key) for key in keys],
        "value": [typed.get(key, _saved(case, key)) for key in keys],
        "usual": [", ".join(field.choices) or setting_text(field.default) for field in fields],
        "meaning": [_(field.help) for field in fields],
    }
    labels = (_("Setting"), _("Value"), _("Default or choices"), _("Meaning"))
    edited = grid(
        "settings",
        case_id,
        pd.DataFrame(rows),
        column_config=dict(zip(rows, labels, strict=True)),
        disabled=["label", "usual", "meaning"],
    )
    for key, text in zip(keys, edited["value"].fillna(""), strict=True):
        _note(case_id, case, key, text)
