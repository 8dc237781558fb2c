"""The visitor's latest upload, with what they have told the reader, and the way back to it."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import PurePath

import streamlit as st

from core.case import Case
from core.case.case import ALARM, DOUBT
from core.errors import HaulplanError, InputError
from core.files import Mapping, Reading, read_upload
from core.files.read.mapping import mapping_from
from core.files.read.zones import ZONES
from core.geo.placing import placed_like
from core.store import StoreError, new_id, store
from core.text import _

from ..address import present_page, replace_address, with_language
from ..cases import keep_case, open_case, origin_of
from ..identity import owner

_MOST_RECALLED = 12


@dataclass(frozen=True)
class Upload:
    """`mapping` is what the user has said so far, and `history` what it was before each step.

    `fresh` is how the files read without a mapping that was recalled.

    `case_id` is empty until they accept the reading. `planner` is the page that they came from.
    `corrects` is the case that an earlier reading of these files made.
    It `is_unchanged` if the last step was a mark that left the case as it was.
    """

    files: list[tuple[str, bytes]]
    mapping: Mapping
    reading: Reading
    planner: str = ""
    case_id: str = ""
    fresh: "Upload | None" = None
    history: tuple[Mapping, ...] = ()
    corrects: str = ""
    is_unchanged: bool = False
    # For the keys of widgets: one for the files, and one for each reading of them.
    key: str = field(default_factory=new_id)
    turn: str = field(default_factory=new_id, init=False)


def present_upload() -> Upload | None:
    upload: Upload | None = st.session_state.get("data-upload")
    return upload


def hold_upload(upload: Upload | None) -> None:
    st.session_state["data-upload"] = upload


def reading_button(case_id: str) -> None:
    """From a case back to the sheet that it was read from, while that is at hand."""
    upload = present_upload()
    if not upload or origin_of(upload.case_id) != origin_of(case_id):
        return
    if st.button(_("See how the files were read")):
        hold_upload(replace(upload, case_id="", corrects=case_id))
        if present_page() == "data":
            st.rerun()
        st.switch_page("pages/data.py", query_params=with_language({"case": case_id}))


def read_files(files: list[tuple[str, bytes]], planner: str = "") -> Upload:
    """By a mapping that the visitor has taught before, if one fits."""
    with st.spinner(_("Reading your files…")):
        upload = Upload(files, Mapping(), read_upload(files), planner)
        for mapping in _taught() if not upload.reading.is_in_our_format else ():
            if upload.reading.is_like(mapping):
                return Upload(files, mapping, read_upload(files, mapping), planner, fresh=upload)
    return upload


def read_again(upload: Upload, mapping: Mapping) -> None:
    reading = read_upload(upload.files, mapping, upload.reading)
    history = *upload.history, upload.mapping
    # Names and zones change nothing until their figures are marked.
    news = mapping.marked[len(upload.mapping.marked) :]
    is_marked = any(mark.field not in ("name", *ZONES) for _table, mark in news)
    upload = replace(upload, is_unchanged=is_marked and _alike(upload.reading.draft, reading.draft))
    hold_upload(replace(upload, mapping=mapping, reading=reading, case_id="", history=history))


def _alike(one: Case | None, other: Case | None) -> bool:
    if one is None or other is None or {**one.settings} != {**other.settings}:
        return False
    return all(one.table(name).equals(other.table(name)) for name in {*one.tables, *other.tables})


def undo(upload: Upload) -> None:
    *history, mapping = upload.history
    reading = read_upload(upload.files, mapping, upload.reading)
    upload = replace(upload, history=(*history,), is_unchanged=False)
    hold_upload(replace(upload, mapping=mapping, reading=reading))


def _mappings() -> dict[str, str]:
    """By case, the newest last. Those of this visit serve when the store is down."""
    saved = {}
    with suppress(StoreError):
        saved = store().mappings(owner())
    return {**saved, **st.session_state.setdefault("data-mappings", {})}


def _taught() -> list[Mapping]:
    mappings = []
    for text in list(_mappings().values())[: -_MOST_RECALLED - 1 : -1]:
        with suppress(InputError):
            mappings.append(mapping_from(text))
    return [mapping for mapping in mappings if mapping.is_taught]


def mapping_of(case_id: str) -> str | None:
    kept = (text for own, text in _mappings().items() if origin_of(own) == origin_of(case_id))
    return [None, *kept][-1]


def accept(upload: Upload) -> str:
    """Keeps the case with its mapping, and gives its id."""
    reading = upload.reading
    assert reading.draft
    doubts, alarms = reading.context.dialogue.warnings, reading.context.dialogue.alarms
    notes = [(ALARM if note in alarms else DOUBT) + note for note in doubts]
    notes += [DOUBT + note for note in reading.proposals_taken]
    notes += [note for note in reading.draft.notes if note not in doubts]
    case = replace(reading.draft, notes=tuple(notes))
    if upload.corrects:
        with suppress(HaulplanError):
            case = placed_like(case, open_case(upload.corrects))
    if not case.settings.title and len(upload.files) == 1:
        name = PurePath(upload.files[0][0]).stem.replace("_", " ").strip()
        case = replace(case, settings=case.settings.changed(title=name))
    case_id = keep_case(case, upload.corrects)
    if not reading.is_in_our_format:
        text = reading.confirmed(upload.mapping).to_json()
        st.session_state.setdefault("data-mappings", {})[case_id] = text
        with suppress(StoreError):
            store().save_mapping(case_id, text, owner())
    hold_upload(replace(upload, case_id=case_id, fresh=None))
    return case_id


def show_upload(upload: Upload) -> None:
    """The present case stays until the upload makes one."""
    hold_upload(upload)
    if upload.reading.needs_no_review:
        replace_address({"case": accept(upload)})
    st.rerun()


def show_edited(case_id: str, edited: Case) -> None:
    replace_address({"case": keep_case(edited, case_id)})
    st.rerun()
