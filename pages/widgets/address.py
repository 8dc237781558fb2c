"""The address bar holds the whole view: the case, the what-ifs and the language.

Streamlit's own `bind` is not used, because it drops a bad value without a word.
"""

from collections.abc import Mapping

import streamlit as st

# Keys that say how the plan is shown, such as a map filter, and are no settings.
VIEW_PREFIX = "view."


def _addresses() -> dict[str, dict[str, str]]:
    addresses: dict[str, dict[str, str]] = st.session_state.setdefault("addresses", {})
    return addresses


def adopt_address(page: str) -> None:
    """Remember this page's address, so that leaving it and coming back loses nothing."""
    st.session_state["page"] = page
    _addresses()[page] = st.query_params.to_dict()


def remembered_address(page: str) -> dict[str, str]:
    address = dict(_addresses().get(page, {}))
    if "language" in st.session_state:
        address["lang"] = st.session_state["language"]
    return address


def change_address(changes: Mapping[str, str | None]) -> None:
    """None removes a key. Starts from our own copy: the browser's may lag a quick second move."""
    page = st.session_state["page"]
    merged = {**_addresses()[page], **changes}
    _addresses()[page] = {key: value for key, value in merged.items() if value is not None}
    st.query_params.from_dict(_addresses()[page])


def replace_address(address: Mapping[str, str]) -> None:
    """Drops everything else but the language."""
    present = _addresses()[st.session_state["page"]]
    change_address({**{key: None for key in present if key != "lang"}, **address})
