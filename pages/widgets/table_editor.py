"""Editing one small table of the case on a planner's page."""

import streamlit as st

from core.case import TABLES, Kind, edit_case
from core.models.places import assortments_of
from core.planners.tables import heading
from core.text import _

from .address import change_address
from .cases import keep_case
from .display import section
from .text import errors_shown, paragraph
from .view import View


def table_editor(view: View, name: str) -> None:
    """An edit makes a new case, so that links to the old one keep showing it."""
    table, assortments = TABLES[name], [kind for kind in assortments_of(view.case) if kind]
    config = {}
    for column in table.columns:
        unit = view.settings.unit_of(column)
        label = heading(_(column.label), unit) if unit else _(column.label)
        if column.name == "assortment" or (name, column.name) == ("assortments", "name"):
            config[column.name] = st.column_config.SelectboxColumn(
                label, options=["", *assortments]
            )
        elif column.kind is Kind.NUMBER:
            config[column.name] = st.column_config.NumberColumn(
                label, help=_(column.help), min_value=0
            )
        else:
            config[column.name] = st.column_config.TextColumn(label)
    section(_(table.label))
    paragraph(_(table.help), "remark")
    with st.form(f"edit-{name}", border=False):
        edited = st.data_editor(
            view.case.table(name).reset_index(drop=True),
            column_config=config,
            column_order=[column for column in config if assortments or column != "assortment"],
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            key=f"editor-{name}-{view.case_id}",
        )
        applied = st.form_submit_button(_("Apply the changes"), key=f"apply-{name}")
    if applied:
        with errors_shown():
            change_address(
                {"case": keep_case(edit_case(view.case, {name: edited.dropna(how="all")}))}
            )
            st.rerun()
