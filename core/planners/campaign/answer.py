"""The campaign planner's answer."""

import math
from typing import TYPE_CHECKING

import pandas as pd

from ...case import Case, Settings
from ...case.settings.campaign import CalendarSettings, CampaignSettings
from ...case.settings.common import GeneralSettings, LaneSettings, TruckSettings
from ...maps.scene import Scene
from ...text import N_, _, amount, number, rounded
from ...watch import Watch
from ..haulage import cost_figure, estimate_remarks, most_of
from ..planner import KeyFigure, Planner
from ..tables import hauls_with_loads, with_columns
from ..unused import LANES, LOCATION, idle_lane_settings
from .analysis import haulage_over_nearest, margin_over_equal_lengths, rival_plans, weighs_haulage
from .calendar_answer import (
    calendar_charts,
    days_table,
    fleet_sentence,
    growers_dates,
    moved_sentences,
)
from .map import campaign_scene
from .model import CampaignPlan, campaign_plan
from .tables import campaign_tables, per_unit

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


_MOST_FIGURES = 5
_MANY_SOURCES = 3000


class CampaignPlanner(Planner[CampaignPlan]):
    name = page = "campaign"
    title = N_("Campaign")
    question = N_("How long should each sugar factory run, and whose beet should it slice?")
    examples = ("campaign-poland", "beet-growers", "campaign-8")
    setting_groups = (
        GeneralSettings,
        LaneSettings,
        TruckSettings,
        CampaignSettings,
        CalendarSettings,
    )
    columns = {
        "sources": f"name supply area beet_yield {LOCATION} home_plant ready fetch_by",
        "plants": f"name group daily_capacity process_loss start end min_days max_days {LOCATION}",
        "storage_loss": "from_day loss",
        "lanes": LANES,
    }
    can_be_short = False

    def fits(self, case: Case, chosen: bool) -> bool:
        its_own = case.has("plants", "process_loss") or case.has("plants", "start")
        meant = chosen or its_own or not case.has("plants", "demand")
        return meant and case.has("plants", "daily_capacity")

    def is_slow(self, case: Case, settings: Settings) -> bool:
        return settings.objective != "sugar" or len(case.table("sources")) > _MANY_SOURCES

    def plan(self, case: Case, settings: Settings, watch: Watch) -> CampaignPlan:
        return campaign_plan(case, settings, watch)

    def headline(self, plan: CampaignPlan) -> str:
        unit, aim = plan.settings.unit, plan.settings.objective
        if aim == "target":
            message = _("{sugar} of sugar need {beet} of beet, in campaigns of {days} days.")
        elif aim == "unit_cost":
            message = _("Campaigns of {days} days make {sugar} of sugar at the least cost: {cost}.")
        elif plan.gain > 0:
            message = _(
                "Campaigns of {days} days make {sugar} of sugar, {gain} more than equal lengths."
            )
        elif plan.gain < 0:
            message = _(
                "Campaigns of {days} days make {sugar} of sugar, {gain} less than equal lengths."
            )
        else:
            message = _("Campaigns of {days} days make {sugar} of sugar, as much as equal lengths.")
        running = plan.days[plan.days > 0]
        answer = message.format(
            days="–".join(
                dict.fromkeys(number(days, 0) for days in (running.min(), running.max()))
            ),
            sugar=rounded(plan.total_sugar, unit),
            beet=rounded(plan.campaign.beet, unit),
            gain=rounded(abs(plan.gain), unit),
            cost=amount(plan.unit_cost, per_unit(plan), 2),
        )
        return f"{answer} {_sequel(plan)}".strip()

    def figures(self, plan: CampaignPlan) -> list[KeyFigure]:
        unit, currency, campaign = plan.settings.unit, plan.settings.currency, plan.campaign
        sugar = KeyFigure("total_sugar", _("Sugar made"), plan.total_sugar, unit, 1)
        margin = KeyFigure(
            "margin",
            _("Sugar less haulage"),
            plan.margin,
            currency,
            1,
            _("The sugar's worth, less haulage. The beet and the slicing are not counted."),
        )
        cost = KeyFigure(
            "unit_cost",
            _("Cost of the sugar"),
            plan.unit_cost,
            per_unit(plan),
            -1,
            _("Beet, the factories' days and haulage."),
        )
        beet = KeyFigure("beet", _("Beet needed"), campaign.beet, unit, -1)
        gains = [
            KeyFigure("gain", _("Sugar over equal lengths"), plan.gain, unit),
            KeyFigure("gain_worth", _("Worth of that sugar"), plan.worth(plan.gain), currency),
        ]
        haulage = [] if plan.regions is None else [cost_figure(plan)]
        by_aim = {
            "sugar": [sugar, *gains, *haulage, margin],
            "margin": [margin, sugar, *gains, *haulage],
            "unit_cost": [cost, sugar, gains[0], *haulage, margin],
            "target": [beet, sugar, cost, *haulage, margin],
        }
        lost = float(campaign.lost_in_storage(plan.days).sum())
        others = [
            KeyFigure("longest", _("Longest campaign"), float(plan.days.max()), _("days")),
            KeyFigure("lost_in_storage", _("Lost in storage"), lost, unit, -1),
        ]
        known = [f for f in by_aim[plan.settings.objective] + others if not math.isnan(f.value)]
        return known[:_MOST_FIGURES]

    def remarks(self, plan: CampaignPlan) -> list[str]:
        if plan.regions is None:
            return [_("The case lists no sources, so haulage is not planned.")]
        notes = [fleet_sentence(plan)] if plan.calendar else []
        if extra := haulage_over_nearest(plan):
            message = _(
                "These lengths are chosen for sugar alone. Haulage costs {amount} more than if "
                "every grower could deliver to the cheapest factory."
            )
            notes.append(message.format(amount=rounded(extra, plan.settings.currency)))
        return [*notes, *estimate_remarks(plan)]

    def scene(self, plan: CampaignPlan) -> Scene | None:
        return campaign_scene(plan)

    def charts(self, plan: CampaignPlan) -> list["Figure"]:
        from . import charts as draw

        drawn = [draw.calendar_chart, draw.sugar_chart, draw.yield_chart, draw.gain_chart]
        if plan.regions is not None:
            drawn.append(draw.origin_chart)
        rivals = [draw.rivals_chart(plan, rival_plans(plan))] if weighs_haulage(plan) else []
        return (
            [chart(plan) for chart in drawn]
            + rivals
            + (calendar_charts(plan) if plan.calendar else [])
        )

    def tables(self, plan: CampaignPlan) -> dict[str, pd.DataFrame]:
        if plan.calendar is None:
            return campaign_tables(plan)
        dates = {
            _("Growers' dates"): growers_dates(plan),
            _("The factories' days"): days_table(plan),
        }
        return campaign_tables(plan) | dates

    def hauls(self, plan: CampaignPlan) -> pd.DataFrame:
        if plan.calendar is None:
            return hauls_with_loads(plan)
        spans = plan.schedule.groupby(["from", "to"])["date"].agg(["min", "max"])
        days = plan.flows.join(spans, ["from", "to"])
        words = {_("First day"): "min", _("Last day"): "max"}
        dates = {label: days[end].dt.strftime("%Y-%m-%d") for label, end in words.items()}
        return with_columns(hauls_with_loads(plan), dates)

    def difference(self, before: CampaignPlan, after: CampaignPlan) -> str:
        return " ".join(moved_sentences(before, after))

    def idle_settings(self, case: Case, settings: Settings) -> dict[str, str]:
        idle = idle_lane_settings(case, settings)
        if not case.has("sources"):
            idle |= dict.fromkeys(("local_first", "schedule"), _("the case has no sources"))
        if not settings.schedule:
            keys = [f.name for group in (CalendarSettings, TruckSettings) for f in group.fields()]
            idle |= {key: _("no calendar is asked for") for key in keys if key != "schedule"}
        if not case.table("plants")["process_loss"].isna().any():
            idle["process_loss"] = _("every factory has a figure of its own")
        if settings.objective != "target":
            idle["sugar_target"] = _("the aim is not a sugar target")
        if case.has("storage_loss") and settings.method == "exact":
            idle["storage_loss"] = _("the exact method takes the losses from their table")
        return idle


def _sequel(plan: CampaignPlan) -> str:
    if len(plan.surplus):
        return _("{beet} of beet need not be grown, most of it in {places}.").format(
            beet=rounded(plan.surplus["quantity"].sum(), plan.settings.unit),
            places=most_of(plan.surplus),
        )
    lead = margin_over_equal_lengths(plan)
    if lead is None or abs(lead) <= 1e-9 * abs(plan.margin):
        return ""
    message = _("Once haulage is paid, they earn {money} more than equal lengths.")
    if lead < 0:
        message = _("But once haulage is paid, they earn {money} less than equal lengths.")
    return message.format(money=rounded(abs(lead), plan.settings.currency))
