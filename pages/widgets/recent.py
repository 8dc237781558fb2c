"""The visitor's recent cases, and the key that brings them to another browser."""

import streamlit as st

from core.geo.placing import needs_placing
from core.text import _

from .address import page_showing, present_page, replace_address, with_language
from .cases import case_title, my_cases, open_case
from .data.overview import fitting_planners
from .display import section
from .frame import script_of
from .identity import become, has_account, owner
from .text import errors_shown, plain

_MOST_LISTED = 6


def recent_cases() -> None:
    latest = [versions[-1] for versions in my_cases().values()][::-1]
    if latest:
        section(_("Your recent cases"))
    with st.container(gap=None):
        for case_id in latest[:_MOST_LISTED]:
            _link(case_id)
    if latest[_MOST_LISTED:]:
        with st.expander(_("Earlier cases"), type="compact"):
            for case_id in latest[_MOST_LISTED:]:
                _link(case_id)
    _recovery_box()


def _link(case_id: str) -> None:
    """On “Your data” it opens the tables, and elsewhere the plan, if the case is ready for one."""
    label, address = plain(case_title(case_id)), with_language({"case": case_id})
    if not st.button(label, key=f"open-{case_id}", type="tertiary", icon=":material/description:"):
        return
    if present_page() == "data":
        replace_address(address)
        st.rerun()
    with errors_shown():
        case = open_case(case_id)
        fitting = [] if needs_placing(case) else fitting_planners(case, page_showing(case_id))
        st.switch_page(script_of(fitting[0].page if fitting else "data"), query_params=address)


def _recovery_box() -> None:
    if has_account():
        return
    with st.expander(_("Your cases in another browser"), icon=":material/key:", type="compact"):
        st.caption(
            _(
                "This browser remembers which cases are yours, but can forget it: Safari does "
                "after a week away. Keep your key to yourself: whoever has it can open and delete "
                "your cases."
            )
        )
        st.download_button(_("Download my key"), owner(), "haulplan-key.txt", on_click="ignore")
        with st.form("recovery", border=False, clear_on_submit=True):
            key = st.text_input(_("Paste a key that you kept"), type="password", autocomplete="off")
            is_sent = st.form_submit_button(_("Bring back my cases"))
        if is_sent:
            with errors_shown():
                become(key)
                st.session_state["news"] = _("Your cases and scenarios are back.")
                st.rerun()
