"""Charts of the depot planner."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...case.tables import LEG_NAMES
from ...charts.charts import MOST_BARS, bar_chart, chart, labels
from ...flow.plan import Plan
from ...network.prices import cost_unit
from ...palette import BLUE, GREY, PINK
from ...text import _, unit_name
from .map import DEPOT_COLOUR, LEG_COLOURS, STAGES
from .model import todays_plan


def _cost_parts(plan: Plan) -> dict[str, tuple[float, str]]:
    by_leg = plan.public_flows.groupby("leg")["cost"].sum()
    handling = plan.depots["handling_cost"].sum()
    return {
        **{
            _(name): (by_leg[leg], LEG_COLOURS[leg])
            for leg, name in STAGES.items()
            if leg in by_leg
        },
        _("Fixed costs"): (plan.depots["fixed_cost"].sum(), DEPOT_COLOUR),
        **({_("Handling"): (handling, PINK)} if handling else {}),
    }


def leg_chart(plan: Plan) -> go.Figure:
    parts, series = _cost_parts(plan), {}
    if today := todays_plan(plan) if plan.case.has("depots", "today") else None:
        before = _cost_parts(today)
        parts = dict.fromkeys(before, (0.0, BLUE)) | parts
        series[_("With today's depots")] = [before.get(part, [0.0])[0] for part in parts], GREY
    costs, colours = zip(*parts.values(), strict=True)
    series[_("This plan")] = list(costs), BLUE
    figure = bar_chart(_("Cost by leg"), cost_unit(plan.settings), list(parts), series)
    if not today:
        figure.update_traces(marker_color=list(colours))
    return figure.update_layout(height=380)


def _largest(plan: Plan) -> pd.DataFrame:
    return plan.depots.nlargest(MOST_BARS, "throughput").set_index("name")


def _titled(title: str, plan: Plan) -> str:
    if len(plan.depots) <= MOST_BARS:
        return title
    return _("{title}: the {n} largest").format(title=title, n=MOST_BARS)


def depot_cost_chart(plan: Plan) -> go.Figure:
    depots, flows = _largest(plan), plan.public_flows
    series = {
        _("Fixed costs"): (depots["fixed_cost"], DEPOT_COLOUR),
        _("Handling"): (depots["handling_cost"], PINK),
    }
    for leg, end in (("inbound", "to"), ("outbound", "from")):
        if len(costs := flows[flows["leg"] == leg].groupby(end)["cost"].sum()):
            series[_(LEG_NAMES[leg])] = (
                costs.reindex(depots.index, fill_value=0),
                LEG_COLOURS[leg],
            )
    title, unit = _titled(_("Cost by depot"), plan), cost_unit(plan.settings)
    return bar_chart(title, unit, list(depots.index), series, stacked=True)


def limits_chart(plan: Plan) -> go.Figure:
    depots, candidates = _largest(plan), plan.network.candidates
    names, steps = candidates.places.names, candidates.steps
    title = _titled(_("Each depot against its limits"), plan)
    series = {_("Throughput"): (depots["throughput"], BLUE)}
    figure = bar_chart(title, plan.settings.unit, list(depots.index), series)
    upper = ~steps.is_first
    for text, symbol, marks in (
        (_("Least"), "triangle-right", pd.Series(candidates.least, names)),
        (_("Cost step"), "diamond", pd.Series(steps.start[upper], names[steps.depot[upper]])),
        (_("Most"), "triangle-left", pd.Series(candidates.most, names)),
    ):
        marks = marks[marks.index.isin(depots.index) & (marks > 0) & (marks <= _horizon(plan))]
        look = {"symbol": symbol, "size": 10, "color": GREY, "line": {"color": "white", "width": 1}}
        figure.add_scatter(x=marks, y=labels(marks.index), mode="markers", name=text, marker=look)
    return figure.update_layout(showlegend=True)


def _horizon(plan: Plan) -> float:
    """A limit beyond this stands for no limit, and would flatten the chart."""
    return 3 * float(plan.network.due.sum())


def cost_curve_chart(plan: Plan, name: str) -> go.Figure:
    candidates, unit = plan.network.candidates, unit_name(plan.settings.unit)
    depot, steps = candidates.places.names.get_loc(name), candidates.steps
    title = _("Cost curve: {name}").format(name=name)
    figure = chart(title, f"{_('Throughput')} ({unit})", cost_unit(plan.settings))
    quantities, costs, bill = [], [], 0.0
    for step in np.flatnonzero((steps.depot == depot) & (steps.start <= _horizon(plan))):
        start, end = steps.start[step], min(steps.end[step], _horizon(plan))
        bill += steps.fixed_cost[step]
        for quantity in (
            (max(start, candidates.least[depot]), end) if end >= candidates.least[depot] else ()
        ):
            quantities.append(quantity)
            costs.append(bill + (quantity - start) * steps.unit_cost[step])
        bill += (end - start) * steps.unit_cost[step]
    figure.add_scatter(x=quantities, y=costs, mode="lines", name=_("Fixed and handling costs"))
    own = plan.depots[plan.depots["name"] == name]
    _mark_this_plan(figure, list(own["throughput"]), list(own["cost"]))
    return figure.update_xaxes(rangemode="tozero").update_yaxes(rangemode="tozero")


def count_chart(plan: Plan, costs: pd.DataFrame) -> go.Figure:
    """`costs` come from cost_by_count."""
    found = costs[np.isfinite(costs["cost"])]
    figure = chart(_("Total cost by number of depots"), _("Depots open"), cost_unit(plan.settings))
    figure.add_scatter(
        x=found["count"], y=found["cost"], mode="lines+markers", name=_("Total cost")
    )
    _mark_this_plan(figure, [len(plan.depots)], [plan.total_cost])
    return figure.update_xaxes(tickvals=list(found["count"]))


def _mark_this_plan(figure: go.Figure, x: list[float], y: list[float]) -> None:
    look = {"symbol": "diamond", "size": 12, "color": DEPOT_COLOUR}
    figure.add_scatter(x=x, y=y, mode="markers", name=_("This plan"), marker=look)
