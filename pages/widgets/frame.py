"""The call that every page begins with: language, look and menu."""

from pathlib import Path

import streamlit as st

from core.planners import PLANNERS
from core.text import LANGUAGES, N_, _, set_language

from .address import adopt_address, change_address, remembered_address

PAGES = {
    "": "Haulplan",
    **{planner.page: planner.title for planner in PLANNERS.values()},
    "data": N_("Your data"),
    "compare": N_("Compare"),
}


def script_of(page: str) -> str:
    return f"pages/{page}.py" if page else "app.py"


def frame(page: str) -> None:
    """`page` is the page's URL name, "" for the start page."""
    adopt_address(page)
    language = _chosen_language()
    set_language(language)
    title = f"{_(PAGES[page])} · Haulplan" if page else "Haulplan"
    st.set_page_config(
        page_title=title, page_icon=Path(__file__).with_name("icon.svg"), layout="wide"
    )
    st.html(Path(__file__).with_name("style.css"))
    with st.container(key="menu", horizontal=True, vertical_alignment="center", gap="xsmall"):
        for target, label in PAGES.items():
            with st.container(key="menu-here" if target == page else None, width="content"):
                st.page_link(
                    script_of(target), label=_(label), query_params=remembered_address(target)
                )
        st.space("stretch")
        for code, name in LANGUAGES.items():
            if code != language:
                st.button(name, type="tertiary", on_click=change_address, args=({"lang": code},))


def _chosen_language() -> str:
    """The address, then this visitor's earlier choice, then the browser."""
    if (asked := st.query_params.get("lang")) in LANGUAGES:
        st.session_state["language"] = asked
    browser = (st.context.locale or "").partition("-")[0].lower()
    return str(st.session_state.get("language", browser if browser in LANGUAGES else "en"))
