"""The visitor's latest upload, with their answers to the reader, and the way back to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import streamlit as st

from core.case import Case
from core.files import Reading, read_upload
from core.text import _

from ..address import replace_address
from ..cases import keep_case


@dataclass(frozen=True)
class Upload:
    """`case_id` is empty until the files make a case. `planner` is the page that they came from."""

    files: list[tuple[str, bytes]]
    reading: Reading
    case_id: str
    answers: Mapping[str, str] = field(default_factory=dict)
    planner: str = ""


def present_upload() -> Upload | None:
    upload: Upload | None = st.session_state.get("data-upload")
    return upload


def hold_upload(upload: Upload | None) -> None:
    st.session_state["data-upload"] = upload


def read_files(
    files: list[tuple[str, bytes]], answers: Mapping[str, str] | None = None, planner: str = ""
) -> Upload:
    with st.spinner(_("Reading your files…")):
        reading = read_upload(files, answers)
        case_id = keep_case(reading.case) if reading.case else ""
    return Upload(files, reading, case_id, answers or {}, planner)


def show_upload(upload: Upload) -> None:
    """The present case stays until the upload makes one."""
    hold_upload(upload)
    if upload.case_id:
        replace_address({"case": upload.case_id})
    st.rerun()


def _origins() -> dict[str, str]:
    origins: dict[str, str] = st.session_state.setdefault("data-origins", {})
    return origins


def origin_of(case_id: str) -> str:
    """The case that the visitor's edits began from."""
    return _origins().get(case_id, case_id)


def show_edited(case_id: str, edited: Case) -> None:
    new_id = keep_case(edited)
    _origins()[new_id] = origin_of(case_id)
    replace_address({"case": new_id})
    st.rerun()


def undo_button(case_id: str) -> None:
    if origin_of(case_id) != case_id:
        address = {"case": origin_of(case_id)}
        st.button(
            _("Undo all edits"), icon=":material/undo:", on_click=replace_address, args=(address,)
        )
