"""The question where one place is: answered by a choice, a typed town or a click on the map."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import streamlit as st

from core.geo.place import Place
from core.geo.placing import Spot
from core.geo.provinces import fold
from core.geo.review import Review
from core.text import _, number

from ..text import paragraph, plain

MAP_KEY = "places-map"
# A click this near to a candidate means the candidate.
_SNAP_KM = 3


class Asked(NamedTuple):
    """What the map shows of a question."""

    in_view: Sequence[Place] = ()
    numbered: Mapping[Place, str] = {}
    chosen: Place | None = None


def _click(key: str) -> Place | None:
    """The map still reports its last click when the next question is asked."""
    click = (st.session_state.get(MAP_KEY) or {}).get("last_clicked")
    if st.session_state.get("places-click", ("",))[0] != key:
        st.session_state["places-click"] = key, click
    if not click or click == st.session_state["places-click"][1]:
        return None
    return Place(
        _("Your click"), round(click["lat"], 4), round((click["lng"] + 180) % 360 - 180, 4)
    )


def ask_where(review: Review, spot: Spot, key: str) -> Asked:
    from core.geo.settling import DOUBTS

    heading, choice = st.container(gap=None), st.container()
    typed = st.text_input(
        _("A nearby town or postcode"),
        placeholder=_("Type a nearby town or a Polish postcode, or click on the map"),
        label_visibility="collapsed",
        key=f"near-{key}",
    ).strip()
    question = review.near(spot, typed) if typed else review.question(spot)
    now = review.point(spot)
    with heading:
        title = (_("Move {name}?") if now else _("Where is {name}?")).format(name=spot.label)
        paragraph(title, "section", "h2")
        if (typed or not now) and (question.proposal or question.doubt != "likely"):
            guessed = question.proposal and question.doubt == "unknown"
            paragraph(_(DOUBTS["likely" if guessed else question.doubt]), "remark")
    offers = list(question.offers)
    numbered = {place: str(at) for at, place in enumerate(offers, 1)}
    proposal = question.proposal if typed or not now else None
    if typed and not proposal:
        exact = [place for place in offers if fold(place.name) == fold(typed)]
        proposal = exact[0] if len(exact) == 1 else None
    if clicked := _click(f"{key}-{typed}"):
        proposal = min(offers, key=clicked.km_to, default=clicked)
        if proposal.km_to(clicked) > _SNAP_KM or not offers:
            proposal = clicked
            numbered[clicked] = clicked.name

    def described(place: Place) -> str:
        if place == clicked:
            return place.name
        text = f"{numbered[place]}. {place}"
        if (km := question.offers[place]) > question.far_km:
            text = _("{place}, {km} km away").format(place=text, km=number(km, 0))
        return plain(text)

    chosen = None
    if numbered:
        chosen = choice.radio(
            plain(title),
            list(numbered),
            list(numbered).index(proposal) if proposal else None,
            format_func=described,
            label_visibility="collapsed",
            key=f"offer-{key}-{typed}-{clicked!r}",
        )
    in_view = [place for place in offers if question.offers[place] <= question.far_km] or offers
    if now:
        numbered.setdefault(now._replace(name=spot.label), _("Now"))
    return Asked(in_view, numbered, chosen)
