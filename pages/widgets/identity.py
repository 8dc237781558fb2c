"""Who the visitor is to the store: their account, or else a random key that their browser keeps."""

import re
import secrets

import streamlit as st

from .cookies import cookie, set_cookie

# The longest that browsers allow. Each visit starts it anew.
_KEY_SECONDS = 400 * 24 * 3600


def owner() -> str:
    """A secret: it must never reach the address or another visitor."""
    if "owner" not in st.session_state:
        st.session_state["owner"] = _account() or _browser_key()
    return str(st.session_state["owner"])


def _account() -> str:
    if not st.user.get("is_logged_in"):
        return ""
    return f"account {st.user.get('iss')} {st.user.get('sub')}"


def _browser_key() -> str:
    key = cookie("owner")
    if not re.fullmatch("[0-9a-f]{64}", key):
        key = secrets.token_hex(32)
    set_cookie("owner", key, _KEY_SECONDS)
    return key
