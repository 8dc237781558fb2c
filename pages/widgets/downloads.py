"""Reports to download. Each is built only when it is asked for."""

from collections.abc import Callable, Iterable
from functools import partial

import streamlit as st

from core.models.result import Result
from core.reports.formats import FORMATS, plan_file
from core.text import _

from .display import later
from .view import View


def download_menu(stem: str, files: Iterable[tuple[str, str, Callable[[], bytes]]]) -> None:
    """Each file is its ending, its label and the way to make it."""
    with st.popover(_("Download"), icon=":material/download:"):
        for suffix, label, make in files:
            st.download_button(
                label, later(make), f"haulplan-{stem}{suffix}", on_click="ignore", width="stretch"
            )


def report_menu(view: View, plan: Result) -> None:
    suffixes = FORMATS if len(plan.flows) else (".xlsx", ".html")
    download_menu(
        view.planner.page,
        [
            (end, _(FORMATS[end]), partial(plan_file, end, view.planner, plan, view.changes))
            for end in suffixes
        ],
    )
