"""Tables, charts and tabs in the product's one look."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from functools import partial
from typing import Any, Literal, TypeVar

import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure
from streamlit.delta_generator import DeltaGenerator as Box

from core.planners.tables import decimals_for, rounded_for_file
from core.reports.csv_file import csv_bytes
from core.text import _, language, number, using_language

from .address import VIEW_PREFIX, change_address
from .text import errors_shown, paragraph
from .widget_state import hold

T = TypeVar("T")
# Beyond this, formatting each cell here is slow, and the browser's own format is used.
_MOST_STYLED_CELLS = 4000


def later(make: Callable[[], T]) -> Callable[[], T]:
    """For downloads, which Streamlit builds on another thread, where the language is unset."""
    code = language()

    def made() -> T:
        with using_language(code):
            return make()

    return made


def section(title: str) -> None:
    paragraph(title, "section", "h2")


def folded(label: str, key: str, is_open: bool = False, icon: str | None = None) -> Box | None:
    """An expander, given only while it is open: whatever is drawn slows every what-if."""
    key = f"box-{key}"
    hold(key, st.session_state.get(key, is_open))
    box = st.expander(label, key=key, icon=icon, on_change="rerun")
    return box if box.open else None


def popped_up(
    label: str, key: str, icon: str, width: Literal["content", "stretch"] = "content"
) -> Box | None:
    """The same for a popover."""
    box = st.popover(label, icon=icon, key=key, on_change="rerun", width=width)
    return box if box.open else None


def show_table(
    table: pd.DataFrame, name: str, title: str = "", decimals: int | None = None
) -> None:
    """`name` is the download's file name, and must be unique on the page."""
    if title:
        section(title)
    numeric = [column for column, cells in table.items() if cells.dtype.kind in "fiu"]
    if table.size <= _MOST_STYLED_CELLS:
        formats: dict[Any, Any] = {
            column: partial(number, decimals=decimals_for(table[column], decimals))
            for column in numeric
        }
        st.dataframe(table.style.format(formats, na_rep=""), hide_index=True, placeholder="")
    else:
        config = {str(c): st.column_config.NumberColumn(format="localized") for c in numeric}
        st.dataframe(table.round(2), hide_index=True, placeholder="", column_config=config)
    st.download_button(
        _("Download as CSV"),
        later(lambda: csv_bytes(rounded_for_file(table))),
        f"{name}.csv",
        "text/csv",
        key=f"csv-{name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def show_tables(tables: Mapping[str, pd.DataFrame]) -> None:
    for title, table in tables.items():
        show_table(table, title.lower().replace(" ", "-"), title)


def show_chart(figure: Figure) -> None:
    st.plotly_chart(figure, config={"displaylogo": False, "displayModeBar": False})


def show_charts(figures: Sequence[Figure]) -> None:
    """Two to a row."""
    for start in range(0, len(figures), 2):
        pair = figures[start : start + 2]
        for column, figure in zip(st.columns(len(pair), gap="medium"), pair, strict=True):
            with column:
                show_chart(figure)


def lazy_tabs(tabs: Mapping[str, tuple[str, Callable[[], None]]]) -> None:
    """`tabs` maps a name for the address to a label and the drawing, which runs only when open."""
    key, first = f"{VIEW_PREFIX}tab", next(iter(tabs))
    name_of = {label: name for name, (label, _draw) in tabs.items()}
    widget_key = f"tabs-{'-'.join(name_of)}"
    opened = tabs.get(st.query_params.get(key, first), tabs[first])[0]
    hold(widget_key, opened, list(name_of))

    def write() -> None:
        name = name_of[st.session_state[widget_key]]
        change_address({key: None if name == first else name})

    panels = st.tabs(list(name_of), key=widget_key, on_change=write)
    for panel, (name, (_label, draw)) in zip(panels, tabs.items(), strict=True):
        if panel.open:
            waiting = nullcontext() if name == "map" else st.spinner(_("Working it out…"))
            with panel, errors_shown(), waiting:
                draw()
