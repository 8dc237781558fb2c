"""Cases by the id in the address: an example's name, or a case that a visitor brought."""

import secrets

import streamlit as st

from core.case import Case
from core.errors import InputError
from core.files import EXAMPLES, load_example
from core.text import _


def own_cases() -> dict[str, Case]:
    """The cases that this visitor has uploaded, made or opened, by id, the newest last."""
    cases: dict[str, Case] = st.session_state.setdefault("own_cases", {})
    return cases


def open_case(case_id: str) -> Case:
    if case_id in EXAMPLES:
        return load_example(case_id)
    if case_id not in own_cases():
        raise InputError(_("There is no case with this link."))
    return own_cases()[case_id]


def keep_case(case: Case) -> str:
    """A new id for the case. An id's case never changes, so an edit gets a new one."""
    case_id = secrets.token_urlsafe(16)
    own_cases()[case_id] = case
    return case_id


def case_title(case_id: str) -> str:
    if case_id in EXAMPLES:
        return _(EXAMPLES[case_id].title)
    return _(open_case(case_id).settings["title"]) or _("Your case")
