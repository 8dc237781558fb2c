"""The page's style, and the few words that only a style sheet can put on Streamlit's own parts."""

import json
from pathlib import Path

import streamlit as st

from core.text import _

_HERE = Path(__file__).parent


def apply_look(title: str) -> None:
    st.set_page_config(page_title=title, page_icon=_HERE / "icon.svg", layout="wide")
    words = {
        "--what-ifs": _("What-ifs"),
        "--choose-files": _("Choose files"),
        "--drop-files": _("or drop them here"),
    }
    variables = " ".join(
        f"{name}: {json.dumps(text, ensure_ascii=False)};" for name, text in words.items()
    )
    style = (_HERE / "style.css").read_text(encoding="utf-8")
    st.html(f"<style>:root {{ {variables} }}\n{style}</style>")
