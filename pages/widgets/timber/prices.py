"""Prices on the timber page: entering and editing them, and tariff against fixed rate."""

import streamlit as st

from core.case import SETTINGS, TABLES
from core.files.typed_prices import with_typed_prices
from core.flow.plan import Plan
from core.network.prices import fixed_rate, possible_pricings
from core.planners.tables import heading
from core.planners.timber import tariff_words
from core.planners.timber.charts import bill_charts, price_curve_chart
from core.planners.timber.tariffs import compare_prices
from core.text import _, number

from ..address import change_address
from ..answer import cached
from ..cases import keep_case
from ..controls import number_box, view_choice
from ..display import section, show_chart, show_charts, show_tables
from ..table_editor import apply_buttons, table_grid
from ..text import errors_shown, paragraph, plain
from ..view import View


def ask_for_prices(view: View) -> None:
    pricings = possible_pricings(view.case, view.settings)
    # Always one container, so that the map below keeps its place.
    with st.container():
        if "km" in pricings and not {"lanes", "tariff", "fixed"} & set(pricings):
            _price_button(view, pricings)


def _price_button(view: View, pricings: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        label, icon = _("Enter prices"), ":material/payments:"
        with st.popover(label, icon=icon, type="primary", key=f"prices-{view.case_id}"):
            _price_form(view, pricings)
        paragraph(_("With a tariff and a fixed rate, you will see which is cheaper."))


def _price_form(view: View, pricings: list[str], key: str = "typed-prices") -> None:
    zones = rate = charge = ""
    unit = view.settings.unit_of(SETTINGS["fixed_rate"])
    with st.form(key, border=False, width=420):
        if "tariff" not in pricings:
            zones = st.text_area(
                plain(heading(_("Tariff zones"), unit)),
                placeholder=f"30 {number(0.75)}\n60 {number(0.35)}\n{number(0.25)}",
            )
            paragraph(
                _(
                    "One zone a line: up to how many km, then its rate. "
                    "A rate alone holds for longer hauls."
                ),
                "remark",
            )
        if "fixed" not in pricings:
            rate = st.text_input(plain(heading(_("Fixed rate"), unit)))
        if not {"tariff", "fixed"} & set(pricings):
            each = view.settings.unit_of(TABLES["tariff"].column("base"))
            charge = st.text_input(plain(heading(_("Loading charge"), each)))
        if st.form_submit_button(_("Use these prices"), type="primary"):
            with errors_shown():
                priced = with_typed_prices(view.case, zones, rate, charge)
                case_id = keep_case(priced, view.case_id)
                change_address({"case": case_id, "pricing": None})
                st.rerun()


def comparison_tab(view: View, plan: Plan) -> None:
    if not tariff_words.can_compare(plan):
        paragraph(_("To compare the two, the case needs distances, a tariff and a fixed rate."))
        if "km" in (pricings := possible_pricings(view.case, view.settings)):
            _price_form(view, pricings, "compared-prices")
        return
    comparison = compare_prices(plan)
    verdict = tariff_words.verdict(plan, comparison.tariff.total_cost, comparison.fixed.total_cost)
    paragraph(f"{verdict} {tariff_words.break_even(comparison)}")
    show_charts(bill_charts(comparison))
    assortment = assortment_choice(plan)
    paragraph(tariff_words.distance_verdict(comparison, assortment))
    show_chart(price_curve_chart(comparison, assortment))
    show_tables(tariff_words.comparison_tables(comparison))
    _inversions(view, comparison.tariff)


def assortment_choice(plan: Plan) -> str:
    names = plan.network.assortments
    return view_choice("assortment", _("Assortment"), {name: name for name in names})


def _inversions(view: View, tariff_plan: Plan) -> None:
    section(_("Does a longer haul cost less?"))
    paragraph(cached(view, "inversions", lambda: tariff_words.inversion_verdict(tariff_plan)))
    show_tables(tariff_words.inversion_tables(tariff_plan))


def prices_tab(view: View, plan: Plan) -> None:
    tariff, rates = st.columns(2, gap="medium")
    with tariff:
        table_editor(view, "tariff")
    with rates:
        without_setting = view.settings.changed(fixed_rate=None)
        if any(
            fixed_rate(view.case, without_setting, name) is None
            for name in plan.network.assortments
        ):
            section(_("Fixed rate"))
            number_box(view, "fixed_rate")
        if any(plan.network.assortments):
            table_editor(view, "assortments")
    for name in ("sources", "lanes", "rail"):
        price = "purchase_price" if name == "sources" else "cost"
        if plan.network.season and view.case.has(name, price):
            table_editor(view, name)
    apply_buttons(view.case_id, view.case)
    if (
        plan.settings.pricing == "tariff"
        and tariff_words.is_plainly_priced(plan)
        and not tariff_words.can_compare(plan)
    ):
        _inversions(view, plan)


def table_editor(view: View, name: str) -> None:
    section(_(TABLES[name].label))
    paragraph(_(TABLES[name].help), "remark")
    table_grid(view.case_id, view.case, name)
