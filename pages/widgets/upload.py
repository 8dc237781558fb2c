"""Uploading a case from a planner's sidebar."""

import streamlit as st

from core.geo.placing import needs_placing
from core.text import _

from .address import present_page, replace_address, with_language
from .data.intake import new_files
from .data.uploads import Upload, hold_upload, present_upload, read_files
from .frame import script_of
from .text import show_error


def upload_box() -> None:
    """A good upload replaces the case, a bad one leaves it, an unclear one goes to /data."""
    with st.expander(_("Upload your own figures"), icon=":material/upload:"):
        files = new_files("upload")
    if files:
        hold_upload(read_files(files, planner=present_page()))
    upload = present_upload()
    if upload is None or not st.session_state["upload"]:
        return
    case, error = upload.reading.case, upload.reading.error
    if error:
        show_error(error)
        if upload.reading.sheets and st.button(_("See how the files were read")):
            _hand_over(upload)
    elif files and case and not needs_placing(case):
        replace_address({"case": upload.case_id})
        st.rerun()
    elif files:
        _hand_over(upload)


def _hand_over(upload: Upload) -> None:
    address = {"case": upload.case_id} if upload.case_id else {}
    st.switch_page(script_of("data"), query_params=with_language(address))
