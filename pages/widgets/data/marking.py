"""Saying what a range of the sheet is."""

from dataclasses import replace

import streamlit as st

from core.case import SETTINGS, TABLES
from core.case.tables import LEG_NAMES, PLACE
from core.files.open.sheet import Box, box_named
from core.files.read.mapping import DIRECTORY, HELPERS
from core.files.read.marking import with_mark
from core.files.read.units import read_unit
from core.text import N_, _

from ..display import section
from ..text import errors_shown, paragraph, plain
from .uploads import Upload, read_again

_USUAL = {
    ("sources", "name"): N_("Sources' names"),
    ("sources", "supply"): N_("Supply"),
    ("plants", "name"): N_("Plants' names"),
    ("plants", "demand"): N_("Demand"),
    ("lanes", "cost"): N_("Unit costs"),
    ("lanes", "km"): N_("Distances in km"),
    ("lanes", "rate"): N_("Rate for each km"),
    ("", "assortment"): N_("Assortments"),
    ("", ""): N_("Leave out"),
}
# The tables that can be marked, each with what a range can be beside its columns.
_MARKED_TABLES = {"depots": ["code"], "tariff": ["from_km"], "lanes": [], "sources": ["code"]}
_MARKED_TABLES |= {"plants": ["code", "days", "fee"], "current_plan": []}
_MARKED_TABLES |= {"stocks": [], "terminals": [], "rail": [], "periods": [], "assortments": []}
_MARKED_SETTINGS = ["fixed_rate", "min_paid_km", "min_charge", "payload_t", "max_km"]
_MARKED_SETTINGS += ["min_depots", "max_depots"]


def _others() -> dict[tuple[str, str], str]:
    shared = {"from", "to", "assortment", "period", *(column.name for column in PLACE)}
    meanings = {
        (table, column.name): f"{_(TABLES[table].label)}: {_(column.label)}"
        for table, helpers in _MARKED_TABLES.items()
        for column in (*TABLES[table].columns, *map(HELPERS.__getitem__, helpers))
        if column.name not in shared and (table, column.name) not in _USUAL
    }
    meanings["depots", "max"] = _("Depots: Capacity")
    meanings["lanes", "capacity"] = _("Lanes: Capacity (limit, maximum)")
    meanings |= {
        ("legs", leg): _("Rate for each km: {leg}").format(leg=_(name))
        for leg, name in LEG_NAMES.items()
    }
    meanings["tariff", "rate"] = _("Tariff: price for each km")
    meanings["tariff", "base"] = _("Tariff: price for the whole haul, or for loading")
    meanings["sources", "purchase_price"] = _("Sources: Purchase price, or cost of production")
    meanings["plants", "shortage_cost"] = _("Plants: Cost of a shortage, or selling price")
    meanings["plants", "fee"] = _("Plants: Gate fee, or cost of unloading or processing")
    meanings["plants", "min_delivery"] = _("Plants: Least to deliver (minimum)")
    meanings |= {("settings", key): _(SETTINGS[key].label) for key in _MARKED_SETTINGS}
    meanings["", "period"] = _("Periods")
    return meanings | {(DIRECTORY.name, column.name): _(column.label) for column in PLACE}


def mark_ranges(upload: Upload, label: str, selected: Box | None, turn: str) -> None:
    section(_("Not right? Select cells, and say what they are"))
    if upload.is_unchanged:
        st.info(
            _(
                "That mark changed nothing: it was read so already, or fits no list. In that case, "
                "clear the whole reading below, and mark the names and quantities first."
            )
        )
    # One box for every selection: a new one would stand beside the old until the run ends.
    if st.session_state.get("selected range") != (turn, selected):
        st.session_state["selected range"] = turn, selected
        st.session_state["range"] = str(selected or "")
    with st.container(horizontal=True):
        typed = st.text_input(_("Range"), placeholder="B3:F20", key="range")
        unit = st.text_input(
            _("Unit, if not in the heading"), placeholder=_("1000 t, PLN/t"), key=f"unit-{turn}"
        )
    box = box_named(typed)
    if typed and not box:
        st.error(plain(_("“{text}” is not a range such as B3:F20.").format(text=typed)))
    if is_refused := bool(unit and not read_unit(unit)):
        message = _(
            "“{text}” is no known unit. Write it like 1000 t, kg, PLN/m3, ct/kg, EUR/100 kg."
        )
        st.error(plain(message.format(text=unit)))
    with st.container(horizontal=True, gap="xsmall", key="meanings"):
        pressed = [meaning for meaning, name in _USUAL.items() if st.button(_(name))]
    others = _others()
    other = st.selectbox(
        _("Something else"),
        others,
        None,
        others.__getitem__,
        placeholder=_("Search: depots, a rate, purchase prices…"),
        label_visibility="collapsed",
        key=f"other-{turn}",
    )
    # No callback: one runs before the page has set its language.
    if st.button(
        _("Mostly wrong? Clear the whole reading"),
        help=_("If much is misread, start from a blank reading and mark only what the plan needs."),
        type="tertiary",
        icon=":material/ink_eraser:",
    ):
        read_again(upload, replace(upload.mapping, parts=(), marked=()))
        st.rerun()
    if (meaning := next(iter(pressed), other)) and not is_refused:
        if box is None:
            paragraph(_("First select the cells on the sheet, or type their range."))
            return
        grid = upload.reading.context.grids[label]
        with errors_shown():
            read_again(upload, with_mark(upload.mapping, grid, box, *meaning, unit))
            st.rerun()
