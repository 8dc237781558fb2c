"""Forms for what a case of depots lacks: candidates, or the prices of its legs."""

import pandas as pd
import streamlit as st

from core.case import TABLES, Field, edit_case, setting_field
from core.case.tables import LEG_NAMES
from core.errors import InputError
from core.files import load_example
from core.planners.depots.proposal import DepotTerms, legs_table, with_proposed_depots
from core.text import _

from ..address import change_address
from ..answer import title_row
from ..cases import case_title, keep_case
from ..number_entry import NumberBoxes
from ..text import errors_shown, paragraph
from ..view import View

_USUAL_COUNT = 20
_MOST_CANDIDATES = 200


def propose_candidates(view: View) -> None:
    """Ends by opening a new case with the candidates; the old one stays as it is."""
    title_row(case_title(view.case_id))
    paragraph(
        _(
            "This case has no candidate depots. Say what a depot costs, and candidates will be "
            "proposed at the sources with the most supply within reach."
        ),
        "headline",
    )
    sources, column = view.case.table("sources"), TABLES["depots"].column
    usual = min(max(sources["name"].nunique() // 4, 1), _USUAL_COUNT)
    size = float(f"{2 * sources['supply'].sum() / usual:.1g}")
    boxes = NumberBoxes()
    with st.form("proposal"):
        left, middle, right = st.columns(3)
        with left:
            fixed_cost = _box(view, boxes, column("fixed_cost"), None)
            unit_cost = _box(view, boxes, column("unit_cost"), 0.0)
        with middle:
            least, most = (
                _box(view, boxes, column("min"), 0.0),
                _box(view, boxes, column("max"), size),
            )
        with right:
            count = st.number_input(_("Candidates"), 1, _MOST_CANDIDATES, usual)
            reach = _box(view, boxes, setting_field("max_haul_km"), 100.0)
        prices = None
        if not view.case.has("legs"):
            prices = _leg_prices(view, boxes, load_example("pitwood-depots").table("legs"))
        if not st.form_submit_button(_("Propose candidates and plan"), type="primary"):
            return
    with errors_shown():
        boxes.require_sound()
        if fixed_cost is None or most is None or reach is None:
            raise InputError(_("Give the fixed cost, the most throughput and the longest haul."))
        terms = DepotTerms(fixed_cost, unit_cost or 0, least or 0, most, reach)
        change_address(
            {"case": keep_case(with_proposed_depots(view.case, count, terms, prices), view.case_id)}
        )
        st.rerun()


def ask_for_prices(view: View) -> None:
    title_row(case_title(view.case_id))
    paragraph(_("No haulage prices were read from your file. What does each leg cost?"), "headline")
    boxes = NumberBoxes()
    with st.form("leg-prices"):
        prices = _leg_prices(view, boxes)
        if not st.form_submit_button(_("Use these prices"), type="primary"):
            return
    with errors_shown():
        boxes.require_sound()
        if not prices.keys() >= {"inbound", "outbound"}:
            raise InputError(_("Give a price for the way to the depots, and one for the way on."))
        priced = edit_case(view.case, {"legs": legs_table(prices)})
        change_address({"case": keep_case(priced, view.case_id)})
        st.rerun()


def _leg_prices(
    view: View, boxes: NumberBoxes, example: pd.DataFrame | None = None
) -> dict[str, tuple[float, float]]:
    """Those of the legs that were given any."""
    notes = [_("A haul costs its base plus its rate × km. A leg that is left blank is not used.")]
    notes += [_("These prices are illustrative: enter your own.")] * (example is not None)
    paragraph(" ".join(notes), "remark")
    prices = {}
    for place, (leg, name) in zip(st.columns(3), LEG_NAMES.items(), strict=True):
        usual = {} if example is None else example.set_index("leg").loc[leg].to_dict()
        with place:
            base, rate = (
                _box(view, boxes, TABLES["legs"].column(part), usual.get(part), _(name))
                for part in ("base", "rate")
            )
        if base is not None or rate is not None:
            prices[leg] = (base or 0.0, rate or 0.0)
    return prices


def _box(
    view: View, boxes: NumberBoxes, field: Field, value: float | None, leg: str = ""
) -> float | None:
    label = f"{_(field.label)} ({view.settings.unit_of(field)})"
    entered: float | None = boxes.ask(
        field,
        value,
        f"{leg}: {label}" if leg else label,
        key=None if leg else f"proposal-{field.name}",
    )
    return entered
