"""The timber page's tabs for a season."""

from collections.abc import Callable

import streamlit as st

from core.analysis.buying import Bids, bids
from core.flow.plan import Plan
from core.planners.timber.season import (
    balance_table,
    bid_remarks,
    bids_table,
    limits_table,
    worth_of_limits,
)
from core.planners.timber.season_charts import season_charts
from core.text import _

from ..background import in_background
from ..controls import view_choice
from ..display import show_charts, show_table
from ..text import paragraph
from ..view import View

_LIMITS = (
    ("rail", "from"),
    ("stocks", "min"),
    ("stocks", "max"),
    ("sources", "min_take"),
    ("plants", "min_delivery"),
    ("lanes", "min_quantity"),
    ("terminals", "capacity"),
    ("periods", "haulage_limit"),
)


def season_tabs(view: View, plan: Plan) -> dict[str, tuple[str, Callable[[], None]]]:
    title = _("The season") if len(plan.network.periods) > 1 else _("Balance")
    tabs = {"balance": (title, lambda: _season_tab(plan))}
    if "purchase" in plan.costs:
        tabs["bids"] = (_("Delivered prices and bids"), lambda: _bids_tab(view, plan))
    if any(plan.case.has(*column) for column in _LIMITS):
        tabs["worth"] = (_("What limits cost"), lambda: _worth_tab(view, plan))
    return tabs


def period_choice(plan: Plan, name: str, label: str) -> str:
    """The whole season is ""."""
    periods = {period: period for period in plan.network.periods if len(plan.network.periods) > 1}
    return view_choice(name, label, {"": _("The whole season"), **periods})


def _season_tab(plan: Plan) -> None:
    show_charts(season_charts(plan))
    show_table(balance_table(plan), "balance")


def _bids_tab(view: View, plan: Plan) -> None:
    found = in_background("bids", (view.key, "bids"), _("Working it out…"), bids, plan)
    if found is None:
        return
    paragraph(" ".join(bid_remarks(plan)))
    with st.container(horizontal=True):
        kinds = {
            name: name for name in plan.network.assortments if len(plan.network.assortments) > 1
        }
        kind = view_choice("bids_assortment", _("Assortment"), {"": _("All"), **kinds})
        period = period_choice(plan, "bids_period", _("Period"))
    lots = found.lots
    shown = ((lots["assortment"] == kind) | (not kind)) & (
        lots["period"].isin([period, ""]) | (not period)
    )
    show_table(bids_table(plan, Bids(lots[shown], found.delivered[shown])), "bids")


def _worth_tab(view: View, plan: Plan) -> None:
    worth = in_background("worth", (view.key, "worth"), _("Working it out…"), worth_of_limits, plan)
    if worth is None:
        return
    for sentence in worth.sentences:
        paragraph(sentence)
    if len(worth.limits):
        show_table(limits_table(plan, worth.limits), "limits", _("The limits that bind"))
        paragraph(_("Each figure holds for a small change of that limit alone."), "remark")
    else:
        paragraph(_("No limit binds."))
