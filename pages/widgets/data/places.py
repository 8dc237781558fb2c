"""The case's places on a map, and beside it the list of those to check."""

from functools import partial
from itertools import chain

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.case import Case
from core.case.tables import PLACE_TABLES
from core.geo.gazetteer_file import read_gazetteer
from core.geo.placing import Spot, needs_placing, place_case, unplaced
from core.geo.review import Review, Standing, coordinates_sheet, to_remember
from core.maps.places_map import case_scene, review_scene
from core.maps.scene import bounds_of
from core.reports.csv_file import csv_bytes
from core.text import N_, _, amount, language, listing, ngettext, number, using_language

from ..cases import origin_of
from ..maps import show_map
from ..text import errors_shown, paragraph, plain
from .place_memory import forget_places, kept, remember_answers, remember_gazetteer
from .place_question import MAP_KEY, Asked, ask_where
from .uploads import show_edited

_STANDINGS: dict[Standing, str] = {
    "doubtful": N_("Doubtful: {n}"),
    "approximate": N_("Approximate: {n}"),
    "sure": N_("Sure: {n}"),
}
_ROW_HEIGHT, _ROWS_SHOWN = 24, 7


def show_places(case_id: str, case: Case, beside: DeltaGenerator) -> None:
    """The map goes here, and the list `beside` it."""
    lost, needed = unplaced(case), needs_placing(case)
    if not lost and not bounds_of(case):
        return
    on_map = st.container()
    if lost and not needed:
        text = _("Not on the map, which the plan does not need: {names}.")
        paragraph(text.format(names=listing(place.name for place in lost)), "remark")
    # A later version is the visitor's own work, which they need not be asked to check.
    is_rough = origin_of(case_id) == case_id and any(case.has(t, "within_km") for t in PLACE_TABLES)
    buttons = st.container(horizontal=True, vertical_alignment="center")
    review, asked = None, Asked()
    if needed or buttons.toggle(_("Check the places"), is_rough, key=f"check-{case_id}"):
        with beside, errors_shown():
            review = _review_of(case_id, case)
            asked = _show_list(case_id, review, is_needed=bool(needed))
    buttons.download_button(
        _("Coordinates"),
        partial(_sheet, review.answered() if review and review.answers else case, language()),
        _("coordinates.csv"),
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )
    with on_map:
        scene = review_scene(review, *asked) if review else case_scene(case)
        show_map(scene, MAP_KEY, ["last_clicked"] if review else [])
    if review:
        _own_gazetteers(case_id, review)


def _sheet(case: Case, code: str) -> bytes:
    """Made on a thread of its own, when the button is pressed."""
    with using_language(code):
        return csv_bytes(coordinates_sheet(case))


def _review_of(case_id: str, case: Case) -> Review:
    if st.session_state.get("places-review", ("",))[0] != case_id:
        st.session_state["places-review"] = case_id, Review(case)
    review: Review = st.session_state["places-review"][1]
    return review


def _show_list(case_id: str, review: Review, is_needed: bool) -> Asked:
    groups = {standing: review.those(standing) for standing in _STANDINGS}
    if doubtful := groups["doubtful"] if is_needed else []:
        text = ngettext(
            "{n} place must be put on the map before planning: {names}.",
            "{n} places must be put on the map before planning: {names}.",
            len(doubtful),
        )
        names = listing((spot.label for spot in doubtful), 3)
        st.warning(plain(text.format(n=number(len(doubtful)), names=names)))
    elif not groups["doubtful"]:
        st.success(_("Every place is on the map. You can plan now, or move any of them here."))
    # Each answer changes the lists, so that earlier choices in them no longer hold.
    turn = f"{case_id}-{hash(tuple(review.answers.items()))}"
    present = [standing for standing, spots in groups.items() if spots]
    standing = st.segmented_control(
        _("Check the places"),
        present,
        default=present[0],
        required=True,
        format_func=lambda one: _(_STANDINGS[one]).format(n=number(len(groups[one]))),
        label_visibility="collapsed",
        key=f"standing-{turn}",
    )
    spot = _picked(review, groups[standing], f"spots-{turn}-{standing}")
    with st.container(border=True, gap="xsmall"):
        asked = ask_where(review, spot, f"{turn}-{id(spot)}")
        with st.container(horizontal=True):
            _answer_buttons(case_id, review, spot, asked)
    return asked


def _picked(review: Review, spots: list[Spot], key: str) -> Spot:
    unit, proposals = review.case.settings["unit"], review.proposals()
    labels, names = [s.label for s in spots], [listing(chain(*s.names.values()), 2) for s in spots]
    rows = pd.DataFrame(
        {_("Place"): labels, _("Quantity"): [amount(s.quantity, unit) for s in spots]}
    )
    if names != labels:
        rows[_("Who is there")] = names
    if any(spot in proposals for spot in spots):
        rows[_("Proposal")] = [str(proposals.get(spot, "")) for spot in spots]
    chosen = st.dataframe(
        rows,
        height=_ROW_HEIGHT * min(len(spots), _ROWS_SHOWN) + 38,
        row_height=_ROW_HEIGHT,
        hide_index=True,
        on_select="rerun",
        selection_mode="single-row-required",
        key=key,
    )
    return spots[next(iter(chosen.selection.rows), 0)]


def _answer_buttons(case_id: str, review: Review, spot: Spot, asked: Asked) -> None:
    """Answers gather until no doubt is left, so that the store gains one case and not dozens."""
    answers = {}
    if st.button(_("Put it there"), type="primary", disabled=not asked.chosen) and asked.chosen:
        answers = {spot: asked.chosen}
    if len(proposals := review.proposals()) > 1 and st.button(
        _("Take all proposals ({n})").format(n=number(len(proposals)))
    ):
        answers = proposals | ({spot: asked.chosen} if asked.chosen and not spot.point else {})
    if answers:
        review.answers |= answers
        remember_answers(to_remember(answers))
        if spot.point is None and review.those("doubtful"):
            st.rerun()
    if answers or (
        review.answers
        and st.button(_("Use my answers so far ({n})").format(n=number(len(review.answers))))
    ):
        del st.session_state["places-review"]
        show_edited(case_id, review.answered())


def _own_gazetteers(case_id: str, review: Review) -> None:
    with st.expander(_("Your own gazetteer"), type="compact"), errors_shown():
        advice = _(
            "A CSV file with the columns name, lat and lon, or GeoJSON, such as the forest "
            "districts' outlines from the State Forests' data bank. It serves for the places "
            "that are not on the map yet, and for your next uploads."
        )
        paragraph(advice, "remark")
        with st.form(f"gazetteer-{case_id}", border=False, clear_on_submit=True):
            file = st.file_uploader(_("Your own gazetteer"), label_visibility="collapsed")
            is_sent = st.form_submit_button(_("Add the gazetteer"))
        if is_sent and file:
            remember_gazetteer(file.name, read_gazetteer(file.name, file.getvalue()))
            placed = place_case(review.answered())
            del st.session_state["places-review"]
            if placed.fingerprint != review.case.fingerprint:
                show_edited(case_id, placed)
        answers, gazetteers = kept()
        if answers or gazetteers:
            text = _("Answers remembered: {n}. Gazetteers: {files}.")
            paragraph(text.format(n=number(len(answers)), files=listing(gazetteers) or "0"))
            if st.button(_("Forget them")):
                forget_places()
                st.rerun()
