"""Purchases, use, stocks and haulage through the season."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...analysis.buying import season_of
from ...charts.charts import chart, label, labels
from ...flow import Plan
from ...network.prices import work_unit
from ...palette import BLUE, GREY, SERIES, SHORTAGE, colours_for
from ...text import _
from ..tables import lacking_word
from .map import assortment_colours
from .season import stock_by_place

_AT_LIMIT = {"symbol": "circle-open", "size": 14, "color": SHORTAGE, "line": {"width": 2}}


def season_charts(plan: Plan) -> list[go.Figure]:
    """Those for which the case has data."""
    season = season_of(plan)
    if len(season.periods) < 2:
        return []
    figures = [_purchases_chart(plan)]
    if len(season.yards.row):
        figures.append(_stock_chart(plan))
    if np.isfinite(season.haulage_limit).any():
        figures.append(_haulage_chart(plan))
    return [figure.update_xaxes(type="category") for figure in figures]


def _by_period(plan: Plan, rows: pd.DataFrame, column: str = "quantity") -> list[float]:
    return rows.groupby("period")[column].sum().reindex(plan.network.periods, fill_value=0).tolist()


def _purchases_chart(plan: Plan) -> go.Figure:
    figure, periods = (
        chart(_("Purchases and use"), y=plan.settings.unit, height=420),
        labels(plan.network.periods),
    )
    for name, colour in assortment_colours(plan.case).items():
        if len(own := plan.purchases[plan.purchases["assortment"] == name]):
            figure.add_bar(
                x=periods,
                y=_by_period(plan, own),
                name=label(name or _("Bought")),
                marker_color=colour,
            )
    line = {"color": GREY, "width": 3}
    figure.add_scatter(x=periods, y=_by_period(plan, plan.uses), name=_("Used"), line=line)
    if len(plan.shortage):
        figure.add_scatter(
            x=periods,
            y=_by_period(plan, plan.shortage),
            name=lacking_word(plan),
            line_color=SHORTAGE,
        )
    return figure.update_layout(barmode="stack")


def _stock_chart(plan: Plan) -> go.Figure:
    stocks = stock_by_place(plan)
    largest = stocks.groupby("name", sort=False)["quantity"].max().nlargest(len(SERIES)).index
    title = _("Stock at the end of each period")
    if len(largest) < stocks["name"].nunique():
        title = _("{title}: the {n} largest").format(title=title, n=len(largest))
    figure, stocks = (
        chart(title, y=plan.settings.unit, height=420),
        stocks[stocks["name"].isin(largest)],
    )
    for name, colour in colours_for(stocks["name"]).items():
        own = stocks[stocks["name"] == name]
        figure.add_scatter(
            x=labels(own["period"]), y=own["quantity"].tolist(), name=label(name), line_color=colour
        )
    _mark(figure, stocks[stocks["reached"]])
    return figure.update_yaxes(rangemode="tozero")


def _haulage_chart(plan: Plan) -> go.Figure:
    roads, limit = plan.flows[plan.flows["mode"] == "road"], season_of(plan).haulage_limit
    work = _by_period(plan, roads.assign(work=roads["quantity"] * roads["km"]), "work")
    table = pd.DataFrame({"period": plan.network.periods, "quantity": work, "limit": limit})
    figure, limited = chart(_("Haulage by road"), y=work_unit(plan.settings)), table[limit < np.inf]
    figure.add_bar(x=labels(table["period"]), y=work, name=_("Haulage work"), marker_color=BLUE)
    dash = {"symbol": "line-ew-open", "size": 40, "color": GREY, "line": {"width": 3}}
    figure.add_scatter(
        x=labels(limited["period"]),
        y=limited["limit"].tolist(),
        mode="markers",
        name=_("Haulage limit"),
        marker=dash,
    )
    _mark(figure, limited[limited["quantity"] >= limited["limit"] * (1 - 1e-6)])
    return figure


def _mark(figure: go.Figure, rows: pd.DataFrame) -> None:
    if len(rows):
        figure.add_scatter(
            x=labels(rows["period"]),
            y=rows["quantity"].tolist(),
            mode="markers",
            name=_("At its limit"),
            marker=_AT_LIMIT,
        )
