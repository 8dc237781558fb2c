"""Keeping a widget at the value that the address gives it."""

from typing import Any

import streamlit as st

from core.text import language


def count_run() -> None:
    st.session_state["run"] = st.session_state.get("run", 0) + 1


def hold(key: str, value: Any, shape: object = None) -> None:
    """`shape` is whatever makes Streamlit build the widget anew, such as a slider's range.

    A widget that the browser builds anew starts at its minimum unless it is sent its value. Sending
    the value on every run, though, would pull back a slider that is still being moved.
    """
    drawn, run = st.session_state.setdefault("drawn", {}), st.session_state["run"]
    look = (shape, language(), st.session_state["page"])
    if (
        drawn.get(key) != (run - 1, look)
        or key not in st.session_state
        or st.session_state[key] != value
    ):
        st.session_state[key] = value
    drawn[key] = (run, look)
