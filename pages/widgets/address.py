"""The address bar holds the whole view: the case, the what-ifs and the language.

Streamlit's own `bind` is not used, because it drops a bad value without a word.
"""

from collections.abc import Collection, Mapping
from urllib.parse import urlsplit

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core.files import EXAMPLES

# Keys that say how the plan is shown, such as a map filter, and are no settings.
VIEW_PREFIX = "view."


def _addresses() -> dict[str, dict[str, str]]:
    addresses: dict[str, dict[str, str]] = st.session_state.setdefault("addresses", {})
    return addresses


def is_from_history() -> bool:
    """Whether Back or Forward began this run. Its widgets' values may be those of any address."""
    return bool((run := get_script_run_ctx()) and run.is_history_navigation)


def adopt_address(page: str) -> None:
    """Takes the browser's address on arriving, and after Back or Forward. Else our copy stands.

    A request may have left the browser before our last change reached it. So a page leads to
    itself by `replace_address`, never by a link.
    """
    if st.session_state.get("page") != page or is_from_history():
        _addresses()[page] = st.query_params.to_dict()
        st.session_state["page"] = page
    elif st.query_params.to_dict() != _addresses()[page]:
        change_address({})


def present_page() -> str:
    return str(st.session_state["page"])


def base_url() -> str:
    """The start page's address as the browser has it: behind a proxy, the server's own differs."""
    here = urlsplit(st.context.url or "")
    path = st.get_option("server.baseUrlPath") or here.path.removesuffix(f"/{present_page()}")
    return f"{here.scheme}://{here.netloc}/{path.strip('/')}".rstrip("/")


def is_tracking(key: str) -> bool:
    """Whether mail and chat programs add this key to links."""
    return key in ("fbclid", "gclid") or key.startswith("utm_")


def with_language(address: Mapping[str, str]) -> dict[str, str]:
    chosen = {"lang": st.session_state["language"]} if "language" in st.session_state else {}
    return {**address, **chosen}


def opening_address(case_id: str) -> dict[str, str]:
    what_ifs = EXAMPLES[case_id].what_ifs if case_id in EXAMPLES else ()
    return {"case": case_id, **dict(what_ifs)}


def remembered_address(page: str, first_time: Mapping[str, str] | None = None) -> dict[str, str]:
    return with_language(_addresses().get(page, first_time or {}))


def page_showing(case_id: str) -> str:
    """A planner on which the visitor has left this case, if any."""
    pages = (page for page, address in _addresses().items() if address.get("case") == case_id)
    return next((page for page in pages if page not in ("data", "compare")), "")


def change_address(changes: Mapping[str, str | None]) -> None:
    """None removes a key. Starts from our own copy: the browser's may lag a quick second move."""
    if is_from_history() and (run := get_script_run_ctx()) and not run.has_script_started:
        return
    page = present_page()
    merged = {**_addresses()[page], **changes}
    _addresses()[page] = {key: value for key, value in merged.items() if value is not None}
    st.query_params.from_dict(_addresses()[page])


def replace_address(address: Mapping[str, str]) -> None:
    """Drops everything else but the language."""
    present = _addresses()[present_page()]
    change_address({**{key: None for key in present if key != "lang"}, **address})


def follow_version(earlier: Collection[str], case_id: str) -> None:
    """The other pages go on to a case's new version, lest the menu lead back to the old figures."""
    for page, address in _addresses().items():
        if page != present_page() and address.get("case") in earlier:
            address["case"] = case_id


def forget_case(case_id: str) -> None:
    """No page leads back to a deleted case."""
    if case_id in _addresses()[present_page()].values():
        replace_address({})
    for address in _addresses().values():
        if case_id in address.values():
            address.clear()
