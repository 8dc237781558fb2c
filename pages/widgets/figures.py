"""A row of key figures. It is plain HTML, as five of Streamlit's metrics slow every what-if."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from core.planners import KeyFigure
from core.text import _, amount, rounded

from .text import tagged


def show_figures(figures: Sequence[KeyFigure]) -> None:
    st.html(figures_html(figures))


def figures_html(figures: Sequence[KeyFigure], before: Sequence[KeyFigure] = ()) -> str:
    earlier = {figure.key: figure for figure in before}
    parts = (_figure(figure, earlier.get(figure.key)) for figure in figures)
    return f'<dl class="figures">{"".join(parts)}</dl>'


def _figure(figure: KeyFigure, before: KeyFigure | None) -> str:
    hint, parts = figure.help, tagged(figure.label, "", "dt") + tagged(figure.text, "value", "dd")
    if (exact := amount(figure.value, figure.unit)) != figure.text:
        hint = f"{exact}. {hint}"
    if before and (change := figure.change_from(before)) is not None:
        hint += " " + _("Without the what-ifs: {value}.").format(value=before.text)
        verdict = "" if not figure.better else "good" if change * figure.better > 0 else "bad"
        parts += tagged(rounded(change, figure.unit, signed=True), f"change {verdict}", "dd")
    hinted = f' tabindex="0" data-hint="{escape(hint.strip())}"' if hint else ""
    return f'<div class="figure"{hinted}>{parts}</div>'
