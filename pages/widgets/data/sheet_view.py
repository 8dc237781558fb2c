"""The user's own sheet, coloured by what was understood of it, with a range to select."""

from collections.abc import Collection

import numpy as np
import pandas as pd
import streamlit as st

from core.case.tables import PLACE
from core.case.typed import as_typed
from core.errors import Cell
from core.files.open.sheet import FAULT, Box, column_at, letters
from core.files.read.cells import Context
from core.files.read.grid import NUMBER, TEXT
from core.text import N_, _

from ..text import paragraph

_FIRST, _LAST, _AROUND = 150, 8, 2
_MOST_COLUMNS, _MOST_TITLES, _ROW_HEIGHT = 40, 8, 26
_LETTER, _PADDING = 7.5, 18
# In pixels, on a laptop's screen.
_ROOM, _NARROWEST = 800, 70
# Pale enough for dark text in either theme.
_LOOKS = {
    "names": (N_("names"), "#FFF1B8"),
    "sources": (N_("supply"), "#B5E8D2"),
    "plants": (N_("demand"), "#FFD2B0"),
    "depots": (N_("depots"), "#E3D3F5"),
    "prices": (N_("prices and distances"), "#BFE0FA"),
    "other": (N_("other data"), "#F7DDEC"),
    "fault": (N_("to be mended"), "#FF8F8F"),
    "out": (N_("left out"), "#DCDEE2"),
}
_NAMING = ("name", "from", "to", "assortment", "period", "role", "code")
_AMOUNTS = ("supply", "area", "beet_yield", "demand", "quota", "daily_capacity")
_PRICING = ("lanes", "tariff", "legs", "rail", "settings", "assortments")


def _look(table: str, field: str) -> str:
    if field in ("passed", "own", "sum"):
        return "out"
    if table == "current_plan" or field in (column.name for column in PLACE):
        return "other"
    if field in _NAMING:
        return "names"
    if table == "depots" or field in _AMOUNTS:
        return table
    return "prices" if table in _PRICING else "other"


def _shown(count: int, first: int, faults: Collection[int]) -> list[int]:
    """The beginning and the end of a long sheet, and what stands round each fault."""
    near = (at + step for at in sorted(faults)[:20] for step in range(-_AROUND, _AROUND + 1))
    return sorted({*range(first), *range(count - _LAST, count), *near} & {*range(count)})


def _text(value: object) -> str:
    if isinstance(value, float):
        return as_typed(float(f"{value:.10g}"))
    return str(value).replace(FAULT + "?", "=…").replace(FAULT, "")


def show_sheet(context: Context, label: str, faults: Collection[Cell], key: str) -> Box | None:
    """Gives the selected range, which includes any rows that are not shown within it."""
    grid, own = context.grids[label], [cell for cell in faults if cell.sheet == label]
    rows = _shown(grid.kinds.shape[0], _FIRST, {cell.row for cell in own})
    columns = _shown(grid.kinds.shape[1], _MOST_COLUMNS, {cell.column for cell in own})
    window = np.ix_(rows, columns)
    # Hectares are the supply only where no tonnes are given.
    aside = ("area", "beet_yield") if ("sources", "supply") in context.meanings else ()
    own_looks = ("other" if f in aside else _look(table, f) for table, f in context.meanings[1:])
    looks = np.array(["", *own_looks], object)
    looks = looks[context.paint[label][window]]
    codes = grid.sheet.codes[window]
    looks[
        (looks == "") & (grid.kinds[window] == NUMBER)
        | (looks == "") & (codes > 0) & ~context.paint[label].any()
    ] = "out"
    looks[(codes == 0) & (looks == "out")] = ""
    for _sheet, row, column in own:
        if row in rows and column in columns:
            looks[rows.index(row), columns.index(column)] = "fault"
    names = list(map(letters, columns))
    table = pd.DataFrame(
        [[_text(grid.sheet.values[code]) for code in line] for line in codes.tolist()],
        [row + 1 for row in rows],
        names,
    )
    styles = {
        look: f"background-color: {colour}; color: {'#666' if look == 'out' else '#111'}"
        for look, (_name, colour) in _LOOKS.items()
    }
    css = pd.DataFrame(looks, table.index, names).map(lambda look: styles.get(look, ""))
    # A long title must not widen its column.
    widths = (
        table.map(len)
        .where(np.broadcast_to((codes > 0).sum(axis=1)[:, None] > 1, codes.shape), 0)
        .max()
    )
    widths = (_LETTER * widths + _PADDING).clip(44, 190)
    # Long headings over figures give way, so that a wide sheet is seen whole.
    named = (grid.kinds[window] == TEXT).sum(axis=0) > 2 * (grid.kinds[window] == NUMBER).sum(
        axis=0
    )
    capped = [widths.where(named, widths.clip(upper=cap)) for cap in range(190, _NARROWEST, -2)]
    widths = next((own for own in capped if own.sum() <= _ROOM), capped[-1])
    selected = st.dataframe(
        table.style.apply(lambda _table: css, axis=None),
        column_config={
            name: st.column_config.TextColumn(width=int(widths[name])) for name in names
        },
        height=min(len(rows) + 1, 25) * _ROW_HEIGHT + 12,
        row_height=_ROW_HEIGHT,
        on_select="rerun",
        selection_mode="multi-cell",
        key=key,
    ).selection.cells
    keys = "".join(
        f'<span class="key" style="background:{colour}">{_(name)}</span>'
        for look, (name, colour) in _LOOKS.items()
        if (looks == look).any()
    )
    st.html(f'<p class="legend">{keys}</p>')
    is_cut = (table.map(len) * _LETTER + _PADDING > widths + 2 * _LETTER) & (looks == "")
    titles = [
        f"{names[at]}{rows[row] + 1}: {table.iat[row, at]!s}" for row, at in np.argwhere(is_cut)
    ]
    if in_full := " · ".join(title[:160] for title in titles[:_MOST_TITLES]):
        paragraph(_("Long cells in full: {texts}").format(texts=in_full), "remark")
    if len(rows) < grid.kinds.shape[0] or len(columns) < grid.kinds.shape[1]:
        paragraph(
            _("The middle of this large sheet is not shown, but a range across it includes it."),
            "remark",
        )
    if not selected:
        return None
    down, across = (
        [rows[row] for row, _name in selected],
        [column_at(name) for _row, name in selected],
    )
    if len(selected) == 1:
        # A long title is cut off in its cell.
        paragraph(grid.text(down[0], across[0]).lstrip(FAULT), "remark")
    return Box(min(down), min(across), max(down) + 1, max(across) + 1)
