"""Keeping a widget at the value that the address gives it.

A widget that the browser builds anew starts at its minimum unless it is sent its value. Sending the
value on every run, though, would pull back a slider that is still being moved.
"""

from collections.abc import Callable
from typing import Any, NoReturn

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core.text import language

from .address import is_from_history


def begin_page() -> None:
    st.session_state["drawn_in_this_run"] = {}
    if is_from_history():
        st.session_state["on_screen"] = {}


def hold(key: str, value: Any, shape: object = None) -> None:
    """`shape` is whatever makes Streamlit build the widget anew, such as a slider's range."""
    state, look = st.session_state, (shape, language(), st.session_state["page"])
    on_screen = state.setdefault("on_screen", {})
    if on_screen.get(key) != look or key not in state or state[key] != value:
        state[key] = value
    on_screen[key] = state["drawn_in_this_run"][key] = look


def surely(key: str, write: Callable[[], None]) -> Callable[[], None]:
    """A held widget's callback. A second request can cut one short, and Streamlit does not call it
    again for the same value, so `catch_up` does.
    """
    state = st.session_state
    watched, page = state.setdefault("watched", {}), state["page"]

    def run() -> None:
        value = state[key]
        write()
        watched[key] = page, value, run

    watched[key] = page, state[key], run
    return run


def catch_up() -> None:
    state = st.session_state
    for key, (page, value, run) in list(state.get("watched", {}).items()):
        if page != state["page"] or is_from_history():
            del state["watched"][key]
        elif state.get(key, value) != value:
            run()


def end_page() -> NoReturn:
    """Use this for `st.stop`, after which Streamlit keeps widgets and fragments that are gone."""
    st.session_state["on_screen"] = st.session_state["drawn_in_this_run"]
    # A request that was already on its way would draw one out of place, which blanks the page.
    if (run := get_script_run_ctx()) and not run.fragment_ids_this_run:
        run.fragment_storage.clear(new_fragment_ids=run.shared.new_fragment_ids.snapshot())
    st.stop()
