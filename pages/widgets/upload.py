"""Uploading a case from a planner's sidebar."""

import streamlit as st

from core.errors import HaulplanError
from core.files import read_case
from core.text import _

from .address import replace_address
from .cases import keep_case
from .text import show_error


def upload_box() -> None:
    """A good upload replaces the case; a bad one leaves it untouched."""
    with st.expander(_("Upload your own figures"), icon=":material/upload:"):
        files = st.file_uploader(
            _("A workbook, or CSV files"), accept_multiple_files=True, key="upload"
        )
    uploaded = [file.file_id for file in files]
    if not files or st.session_state.get("uploaded") == uploaded:
        return
    try:
        case = read_case((file.name, file.getvalue()) for file in files)
    except HaulplanError as error:
        show_error(error)
        return
    st.session_state["uploaded"] = uploaded
    replace_address({"case": keep_case(case)})
    st.rerun()
