"""The call that every page begins with: language, look, sign-in and menu."""

import gc
from contextlib import suppress
from functools import cache
from urllib.parse import parse_qsl

import streamlit as st

from core.errors import HaulplanError
from core.files import EXAMPLES
from core.geo.own_places import use_places_of
from core.planners import PLANNERS
from core.store import store
from core.text import LANGUAGES, N_, _, set_language

from .access import link_before_sign_in, require_sign_in, sign_out_button
from .address import (
    adopt_address,
    change_address,
    opening_address,
    remembered_address,
    replace_address,
    with_language,
)
from .cases import open_case, own_cases
from .cookies import write_cookies
from .data.place_memory import visitors_places
from .look import apply_look
from .text import plain, show_error
from .widget_state import begin_page, catch_up, end_page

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
    _collect_garbage_seldom()
    begin_page()
    adopt_address(page)
    catch_up()
    language = _chosen_language()
    set_language(language)
    apply_look(f"{_(PAGES[page])} · Haulplan" if page else "Haulplan")
    require_sign_in()
    _resume(link_before_sign_in())
    write_cookies()
    use_places_of(visitors_places)
    _menu(page, language)
    if "link" in st.query_params:
        _expand_short_link()
    if news := st.session_state.pop("news", None):
        st.toast(plain(news), duration="long")


def _menu(page: str, language: str) -> None:
    # The links take a linked case along. If it does not open, the page says why.
    if (shown := st.query_params.get("case")) and shown not in (*EXAMPLES, *own_cases()):
        with suppress(HaulplanError):
            open_case(shown)
    with st.container(key="menu", horizontal=True, vertical_alignment="center", gap="xsmall"):
        for target, label in PAGES.items():
            place = st.container(key="menu-here", width="content") if target == page else st
            # A planner's own link would fall behind its sliders, which do not redraw the menu.
            place.page_link(
                script_of(target),
                label=_(label),
                query_params=_address_for(target, page),
                disabled=target == page,
            )
        st.space("stretch")
        for code, name in LANGUAGES.items():
            if code != language:
                st.button(name, type="tertiary", on_click=change_address, args=({"lang": code},))
        sign_out_button()


def _address_for(target: str, page: str) -> dict[str, str]:
    """From a planner, “Your data” shows the case that is being planned."""
    planners = {planner.page: planner for planner in PLANNERS.values()}
    if target == "data" and page in planners:
        return with_language({"case": st.query_params.get("case", planners[page].examples[0])})
    if target not in planners:
        return remembered_address(target)
    case = own_cases().get(shown := st.query_params.get("case", ""))
    has_its_own = remembered_address(target).get("case") in own_cases()
    if case and not has_its_own and planners[target].fits(case, False):
        # The visitor's own case goes with them to another planner that it fits.
        return with_language({"case": shown})
    return remembered_address(target, opening_address(planners[target].examples[0]))


@cache
def _collect_garbage_seldom() -> None:
    """By default Python looks for garbage dozens of times in each run of a page."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


def _resume(link: str) -> None:
    page, _mark, query = link.removeprefix("/").partition("?")
    if page and page in PAGES and not st.query_params:
        del st.session_state["page"]  # It is an arrival, even on this same page.
        st.switch_page(script_of(page), query_params=parse_qsl(query, keep_blank_values=True))


def _expand_short_link() -> None:
    try:
        replace_address(store().open_address(st.query_params["link"]))
    except HaulplanError as error:
        show_error(error)
        st.button(_("Open the example instead"), on_click=replace_address, args=({},))
        end_page()


def _chosen_language() -> str:
    """The address, then this visitor's earlier choice, then the browser."""
    if (asked := st.query_params.get("lang")) in LANGUAGES:
        st.session_state["language"] = asked
    browser = (st.context.locale or "").partition("-")[0].lower()
    return str(st.session_state.get("language", browser if browser in LANGUAGES else "en"))
