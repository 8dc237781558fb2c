"""Editing the timber page's small tables in place."""

import streamlit as st

from core.case import TABLES
from core.text import _

from ..address import change_address
from ..cases import keep_case
from ..display import section
from ..table_editor import edited_case
from ..text import errors_shown, paragraph
from ..view import View


def table_editor(view: View, name: str) -> None:
    section(_(TABLES[name].label))
    paragraph(_(TABLES[name].help), "remark")
    with errors_shown():
        edited = edited_case(view.case_id, view.case, name)
        if edited and edited.fingerprint != view.case.fingerprint:
            change_address({"case": keep_case(edited)})
            st.rerun()
