"""The top of a planner's page: title, buttons, one sentence, the figures and the map."""

import math
import threading
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar, cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.case import SETTINGS
from core.case.case import ALARM, DOUBT
from core.charts.sankey import sankey
from core.errors import HaulplanError, InputError, NoPlanError, UnpricedError
from core.flow.plan import Plan
from core.maps.scene import Scene
from core.memo import remembered
from core.planners import KeyFigure
from core.reports.content import caveats
from core.text import _, amount, ngettext

from .address import VIEW_PREFIX, change_address, with_language
from .background import best_so_far, in_background
from .cases import case_title
from .controls import choice, number_box
from .data.uploads import reading_button
from .display import folded, section, show_chart
from .downloads import report_menu
from .figures import figures_html
from .frame import script_of
from .maps import show_map
from .scenarios import save_scenario_button
from .sharing import share_button
from .text import errors_shown, paragraph, show_error, show_warnings, tagged
from .view import View
from .widget_state import end_page

T = TypeVar("T")
R = TypeVar("R", bound=Plan)
_TURN = threading.Semaphore()
_LONGEST_WAIT_SECONDS = 1
_JUDGED_ALWAYS = ("shortage", "unit_cost", "mean_haul", "margin")


def cached(view: View, name: Hashable, compute: Callable[[], T]) -> T:
    """Computed once for this case, these what-ifs and this language. Do not change the value."""
    return remembered(None, (view.key, name), compute)


def _quick_plan(view: View) -> Plan:
    plan: Plan = cached(view, "plan", lambda: view.planner.solve(view.case, view.changes))
    return plan


def plan_of(view: View, slot: str = "plan") -> Plan | None:
    """None while a slow planner works; its progress is then drawn here."""
    if not view.planner.is_slow(view.case, view.settings):
        return _quick_plan(view)
    work = (view.planner.solve, view.case, view.changes)
    return in_background(slot, view.key, _("Finding the best plan"), *work)


def title_row(title: str) -> DeltaGenerator:
    """Gives the place for the buttons beside the title."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="title"):
        paragraph(title, "title", "h1")
        return st.container(horizontal=True, width="content", gap="xsmall")


def solved(view: View, kind: type[R]) -> tuple[View, R]:
    """Draws the title and gives the plan. Without a plan, says why and ends the page.

    While a new plan is being found, it gives the last one, with the view that it belongs to.
    """
    fault = _work_ahead(view)
    buttons, last = title_row(case_title(view.case_id)), st.session_state.get("last plan")
    # Always one container, so that the map below keeps its place.
    with st.container(key="progress"):
        try:
            if fault:
                raise fault
            plan = plan_of(view)
        except HaulplanError as error:
            st.session_state.pop("last plan", None)
            show_error(error)
            _way_out(view, error)
            end_page()
        count, draft = best_so_far("plan", view.key)
        if plan is None and draft is not None:
            st.info(_("Below is the best plan found so far."))
            return replace(view, draft=count), cast("R", draft)
        if plan is None:
            if not last or (last[0].planner.name, last[0].case_id) != (
                view.planner.name,
                view.case_id,
            ):
                end_page()
            st.info(_("Below is the last plan, which is not for these what-ifs."))
            return last[0], cast("R", last[1])
    st.session_state["last plan"] = view, plan
    with buttons:
        action_buttons(view, plan)
    return view, cast("R", plan)


def _work_ahead(view: View) -> HaulplanError | None:
    """The browser goes over the whole page for each lot that it is sent, so it gets just one."""
    try:
        if not view.planner.is_slow(view.case, view.settings):
            with _in_turn():
                _words(view, plan := _quick_plan(view))
                if not any(key.startswith(VIEW_PREFIX) for key in st.query_params):
                    scene_of(view, plan)
    except HaulplanError as error:
        return error
    return None


@contextmanager
def _in_turn() -> Iterator[None]:
    """Threads that share Python's one core end sooner one after another. Nobody waits long."""
    has_turn = _TURN.acquire(timeout=_LONGEST_WAIT_SECONDS)
    try:
        yield
    finally:
        if has_turn:
            _TURN.release()


def _words(view: View, plan: Plan) -> tuple[str, list[KeyFigure], list[str]]:
    own = view.planner
    return cached(view, "words", lambda: (own.headline(plan), own.figures(plan), own.remarks(plan)))


def scene_of(view: View, plan: Plan) -> Scene | None:
    return cached(view, "scene", lambda: view.planner.scene(plan))


def _way_out(view: View, error: HaulplanError) -> None:
    if isinstance(error, NoPlanError) and error.way_out:
        key, value, label = error.way_out
        st.button(_(label), type="primary", on_click=change_address, args=({key: value},))
    elif isinstance(error, UnpricedError):
        number_box(view, "fixed_rate", place="asked")
    if isinstance(error, InputError):
        st.page_link(
            script_of("data"),
            label=_("See this case's tables, and the planners that fit it"),
            icon=":material/arrow_forward:",
            query_params=with_language({"case": view.case_id}),
        )


def show_answer(view: View, plan: Plan, before: Plan | None = None) -> None:
    """Changes are against `before`; a quick planner's default is the case without what-ifs."""
    headline, figures, remarks = _words(view, plan)
    earlier = _plan_without_what_ifs(view) if before is None else before
    said = " ".join([*remarks, *caveats(view.case)])
    # One element: the browser goes over each of them several times for every move of a slider.
    st.html(
        tagged(headline, "headline")
        + figures_html(_judged(figures, plan, earlier), _figures_of(view, earlier))
        + tagged(said, "remark")
    )
    notes = view.case.notes
    # Always one container, so that the map below keeps its place, and its zoom.
    with st.container(gap="xsmall"):
        show_warnings([*plan.warnings, *(n[len(ALARM) :] for n in notes if n.startswith(ALARM))])
        if notes:
            label = _("What was assumed in reading your files")
            if doubts := sum(note.startswith((DOUBT, ALARM)) for note in notes):
                count = ngettext("{n} doubt", "{n} doubts", doubts).format(n=doubts)
                label += f" :orange-badge[{DOUBT}{count}]"
            with st.expander(label, type="compact"):
                st.html("".join(tagged(note, "remark") for note in notes))
                reading_button(view.case_id)


def _plan_without_what_ifs(view: View) -> Plan | None:
    if not view.changes or view.planner.is_slow(view.case, view.case.settings):
        return None
    try:
        return _quick_plan(view.with_changes({}))
    except HaulplanError:
        return None


def _figures_of(view: View, plan: Plan | None) -> list[KeyFigure]:
    name = "figures", view.language
    return [] if plan is None else remembered(plan, name, lambda: view.planner.figures(plan))


def _judged(figures: list[KeyFigure], plan: Plan, before: Plan | None) -> list[KeyFigure]:
    """Hauling less costs less, which is no gain: only like is judged against like."""
    if before is None or math.isclose(plan.delivered, before.delivered, rel_tol=1e-6):
        return figures
    return [own if own.key in _JUDGED_ALWAYS else replace(own, better=0) for own in figures]


def map_tab(plan: Plan, draw: Callable[[], None]) -> dict[str, tuple[str, Callable[[], None]]]:
    """The first of a planner's `lazy_tabs`."""
    return {"map": (_("Map") if plan.case.has("plants", "lat") else _("Diagram"), draw)}


def show_flows(plan: Plan, scene: Scene | None) -> None:
    """The map, or a Sankey diagram for a case without coordinates."""
    if scene is not None:
        show_map(scene)
    elif len(plan.flows):
        show_chart(sankey(plan))
        paragraph(_("Give the places towns or coordinates to see them on a map."), "remark")


def how_computed(
    view: View,
    plan: Plan,
    *method: str,
    engines: Sequence[str] | None = None,
    papers: Callable[[], None] | None = None,
) -> None:
    """`papers` draws the papers' own methods, which links may ask for as a tab."""
    is_asked = st.query_params.get(f"{VIEW_PREFIX}tab") in ("steps", "methods")
    if (box := folded(_("How this was computed"), "method", is_asked)) is None:
        return
    with box, errors_shown():
        for words in method:
            paragraph(words)
        paragraph(_("Separate code checked the plan against the case's own tables."))
        if engine := SETTINGS["engine"].choices.get(plan.engine):
            message = _("Solver: {engine}, in {time}.")
            paragraph(message.format(engine=_(engine), time=amount(plan.seconds, "s", 2)))
            with st.container(width=320):
                choice(view, "engine", engines)
        if papers:
            section(_("The paper's methods"))
            papers()


def action_buttons(view: View, plan: Plan) -> None:
    save_scenario_button(view)
    report_menu(view, plan)
    share_button()
