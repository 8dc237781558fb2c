"""What a planner's page is looking at: its case and its what-ifs, read from the address."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import NoReturn

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.case import Case, Settings
from core.errors import HaulplanError
from core.files import EXAMPLES
from core.files.example_names import with_names_in
from core.geo.osrm import recoveries
from core.geo.own_places import use_places_of
from core.planners import PLANNERS, Planner
from core.planners.tables import distinct, what_if_words
from core.text import _, language, set_language

from .access import is_still_signed_in
from .address import (
    VIEW_PREFIX,
    adopt_address,
    change_address,
    is_from_history,
    is_tracking,
    opening_address,
    replace_address,
)
from .cases import case_title, my_cases, open_case, origin_of, unsaved_warning
from .data.place_memory import visitors_places
from .display import popped_up
from .drafts import ask_before_leaving, has_draft
from .frame import frame
from .text import plain, show_error
from .upload import upload_box
from .widget_state import catch_up, end_page

_LONGEST_NAME = 60
_ANSWER = "answer"
_NO_SETTINGS = ("case", "lang", "embed", "embed_options")


@dataclass(frozen=True)
class View:
    """`changes` are the what-ifs as text; `settings` are the case's with those on top.

    `roads` changes when the routing server is back after a failure. `draft` counts the best
    plans so far of a search that is still running.
    """

    planner: Planner
    case_id: str
    case: Case
    changes: Mapping[str, str]
    settings: Settings
    roads: int = field(default_factory=recoveries)
    # Streamlit runs a button's callback before the page has set its language.
    language: str = field(default_factory=language)
    draft: int = 0

    @property
    def key(self) -> Hashable:
        """For caches. It holds the case's id, so that no result can reach another case."""
        what_ifs = tuple(sorted(self.changes.items()))
        return self.planner.name, self.case_id, what_ifs, self.language, self.roads, self.draft

    @property
    def stored_changes(self) -> dict[str, str]:
        """With an example's names as links and the store keep them."""
        return with_names_in("en", self.case_id, self.changes)

    def with_changes(self, changes: Mapping[str, str]) -> "View":
        """The same case under these what-ifs instead."""
        return replace(self, changes=changes, settings=self.case.resolve(changes))

    @property
    def what_if_name(self) -> str:
        """A few what-ifs name themselves, as in a report for the board."""
        name = what_if_words(self.settings, self.changes)
        return name if 0 < len(name) <= _LONGEST_NAME else _("What-if")


def what_ifs(address: Mapping[str, str]) -> dict[str, str]:
    return {
        key: value
        for key, value in address.items()
        if key not in _NO_SETTINGS and not key.startswith(VIEW_PREFIX) and not is_tracking(key)
    }


def planner_page(
    name: str, controls: Callable[[View], None], answer: Callable[[View], None]
) -> None:
    """The frame, the case picker and `controls` in the sidebar, and the `answer`."""
    planner = PLANNERS[name]
    frame(planner.page)
    view = _view_of(planner)
    st.session_state["in sidebar"] = view.case_id, dict(view.changes)
    with st.sidebar:
        case_picker(planner, view.case_id)
        unsaved_warning(view.case_id)
        if has_draft(view.case_id):
            st.warning(_("This plan is without the changes that you typed and have not applied."))
            ask_before_leaving()
        upload_box()
        controls(view)
    _answer(planner, answer, [view], language())


@st.fragment(key=_ANSWER)
def _answer(planner: Planner, draw: Callable[[View], None], fresh: list[View], code: str) -> None:
    """It runs alone after a slider's move, or a click within it: `fresh` is then empty."""
    if fresh:
        draw(fresh.pop())
        return
    set_language(code)
    use_places_of(visitors_places)
    adopt_address(planner.page)
    catch_up()
    asked = st.query_params.get("case", planner.examples[0]), what_ifs(st.query_params.to_dict())
    if asked != st.session_state["in sidebar"] or not is_still_signed_in():
        st.rerun()
    draw(_view_of(planner))


def redraw_only_the_answer(key: str, text: str | None) -> None:
    """For a slider's callback. The sidebar changes only as a what-if comes or goes."""
    changes = st.session_state["in sidebar"][1]
    if key in changes and text is not None and not is_from_history():
        changes[key] = text
        st.rerun(_ANSWER)


def _view_of(planner: Planner) -> View:
    """A faulty address ends the page with its cause."""
    case_id, address = st.query_params.get("case", planner.examples[0]), st.query_params.to_dict()
    if (renamed := with_names_in(language(), case_id, address)) != address:
        replace_address(renamed)
    try:
        case = open_case(case_id)
    except HaulplanError as error:
        dead_end(error, _("Open the example instead"), {})
    try:
        return View(planner, case_id, case, what_ifs(renamed), case.resolve(what_ifs(renamed)))
    except HaulplanError as error:
        dead_end(error, _("Open the case without this link's what-ifs"), {"case": case_id})


def dead_end(error: HaulplanError, way_out: str, address: Mapping[str, str]) -> NoReturn:
    show_error(error)
    st.button(way_out, on_click=replace_address, args=(address,))
    end_page()


def case_picker(planner: Planner, case_id: str, kept: Mapping[str, str] | None = None) -> None:
    """Each of the visitor's cases stands once. `kept` stays in the address when it is switched."""
    if menu := popped_up(_("Open another case"), "cases", ":material/folder_open:", "stretch"):
        _case_list(menu, planner, case_id, kept)
    version_picker(case_id, kept)


def _case_list(
    menu: DeltaGenerator, planner: Planner, case_id: str, kept: Mapping[str, str] | None
) -> None:
    """Radio buttons, as a drop-down list cuts long titles."""
    own = [case_id if case_id in ids else ids[-1] for ids in my_cases().values()][::-1]
    titles = {choice: case_title(choice) for choice in [*own, *planner.examples, case_id]}
    for choice in (choice for choice in own if origin_of(choice) in EXAMPLES):
        titles[choice] = _("{title} (edited)").format(title=titles[choice])
    names = dict(zip(titles, map(plain, distinct(titles.values())), strict=True))

    def switch() -> None:
        chosen, st.session_state["cases"] = st.session_state["case_picker"], False
        replace_address({**kept, "case": chosen} if kept else opening_address(chosen))

    st.session_state["case_picker"] = case_id
    menu.radio(
        _("Case"),
        names,
        format_func=names.__getitem__,
        key="case_picker",
        label_visibility="collapsed",
        on_change=switch,
    )


def version_picker(case_id: str, kept: Mapping[str, str] | None = None) -> None:
    origin = origin_of(case_id)
    ids = [*[origin] * (origin in EXAMPLES), *my_cases().get(origin, ())]
    if len(ids) < 2 or case_id in EXAMPLES:
        return
    words, key = _("Version {n} of {all}"), "version_picker"
    names = {own: words.format(n=at, all=len(ids)) for at, own in enumerate(ids, 1)}
    st.session_state[key] = case_id
    st.selectbox(
        _("Version"),
        names,
        format_func=names.__getitem__,
        key=key,
        label_visibility="collapsed",
        on_change=lambda: replace_address({**(kept or {}), "case": st.session_state[key]}),
    )


def reset_button(view: View) -> None:
    st.button(
        _("Reset the what-ifs"),
        icon=":material/restart_alt:",
        disabled=not view.changes,
        on_click=change_address,
        args=(dict.fromkeys(view.changes),),
        width="stretch",
    )
