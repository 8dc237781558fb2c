"""A campaign plan beside others: equal lengths, other aims, and the paper's methods."""

import math
from contextlib import suppress

import pandas as pd

from ..errors import NoPlanError
from ..models.campaign import CampaignPlan, plan_equal_lengths, plan_for_aim
from ..models.campaign.closed_forms import CLOSED_FORMS, MethodError, Worksheet, work_out
from ..models.campaign.inputs import constant_loss
from ..text import _


def weighs_haulage(plan: CampaignPlan) -> bool:
    """Whether other plans for the same beet can be compared with this one in margin."""
    priced = plan.regions is not None and not math.isnan(plan.margin)
    return priced and plan.settings["objective"] != "target"


def margin_over_equal_lengths(plan: CampaignPlan) -> float | None:
    """None without prices, and where the lanes cannot feed equal lengths."""
    if weighs_haulage(plan):
        with suppress(NoPlanError):
            return plan.margin - plan_equal_lengths(plan).margin
    return None


def rival_plans(plan: CampaignPlan) -> pd.DataFrame:
    """Name, sugar, haulage, margin and unit_cost, and `lead`: the margin over the first plan's."""
    plans = {}
    with suppress(NoPlanError):
        plans[_("Equal lengths")] = plan_equal_lengths(plan)
    own = plan.settings["objective"] if plan.settings["method"] == "exact" else None
    aims = {"sugar": _("Most sugar"), "margin": _("Best margin after haulage")}
    for aim, name in aims.items():
        plans[name] = plan if aim == own else plan_for_aim(plan, aim)
    if own not in aims:
        plans[_("This plan")] = plan
    table = pd.DataFrame(
        [(name, p.total_sugar, p.total_cost, p.margin, p.unit_cost) for name, p in plans.items()],
        columns=["name", "sugar", "haulage", "margin", "unit_cost"],
    )
    return table.assign(lead=table["margin"] - table["margin"][0])


def worksheets(plan: CampaignPlan) -> dict[str, Worksheet | str]:
    """Each of the paper's methods on this plan's beet, or why it does not apply."""
    v = constant_loss(plan.season, plan.settings)
    found: dict[str, Worksheet | str] = {}
    for method in (*CLOSED_FORMS, "iterated"):
        try:
            found[method] = work_out(plan.season, method, v)
        except MethodError as error:
            found[method] = error.cause
    return found
