"""The timber planner's answer."""

from typing import TYPE_CHECKING

import pandas as pd

from ..analysis.trucks import truck_flows
from ..figures.timber_map import timber_scene as scene
from ..models.pricing import cost_unit
from ..models.transport import TransportPlan
from ..models.transport import plan_transport as solve
from ..text import _, rounded
from .haulage import cost_figure, effort_figures, estimate_remarks, most_of, saving_remarks
from .key_figures import KeyFigure
from .tables import haulage_tables

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

__all__ = ["charts", "figures", "headline", "remarks", "scene", "solve", "tables"]


def headline(plan: TransportPlan) -> str:
    unit = plan.settings["unit"]
    message = _("All demand, {quantity}, is delivered for {cost}.")
    if len(plan.shortage):
        message = _(
            "{quantity} is delivered for {cost}, but {lacking} is lacking, most of it at {places}."
        )
    return message.format(
        quantity=rounded(plan.flows["quantity"].sum(), unit),
        cost=rounded(plan.total_cost, cost_unit(plan.settings)),
        lacking=rounded(plan.shortage["quantity"].sum(), unit),
        places=most_of(plan.shortage),
    )


def figures(plan: TransportPlan) -> list[KeyFigure]:
    return [cost_figure(plan), *effort_figures(plan)]


def remarks(plan: TransportPlan) -> list[str]:
    return [*saving_remarks(plan), *estimate_remarks(plan), *truck_flows(plan).assumptions]


def tables(plan: TransportPlan) -> dict[str, pd.DataFrame]:
    return haulage_tables(plan)


def charts(plan: TransportPlan) -> list["Figure"]:
    from ..figures.sankey import sankey

    return [sankey(plan)]
