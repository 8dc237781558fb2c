"""The sugar quota planner's answer."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import pandas as pd

from ...analysis.today import Against
from ...analysis.trucks import truck_flows
from ...case import TABLES, Case, Settings
from ...case.settings.common import GeneralSettings, LaneSettings, TruckSettings
from ...case.settings.sugar import SugarSettings
from ...maps.catchments import has_growers
from ...maps.scene import Scene
from ...network.prices import cost_unit
from ...text import N_, _, amount, rounded
from ...watch import Watch
from ..haulage import cost_figure, effort_figures, estimate_remarks, most_of, saving_remarks
from ..planner import KeyFigure, Planner
from ..tables import haulage_tables
from ..today import against_today, today_tables
from ..unused import LANES, LOCATION, idle_lane_settings
from .map import sugar_scene
from .model import SugarPlan, has_no_limits, has_no_quotas, mode_of, sugar_plan
from .quota_curve import quota_curve
from .sowing import area_table, areas_of, fairness, sowing_table

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_MANY_SOURCES = 20_000


class SugarPlanner(Planner[SugarPlan]):
    name = page = "sugar"
    title = N_("Sugar quota")
    question = N_("Who delivers beet to which factory and when, and what does a cut cost?")
    examples = ("sugar-2013",)
    setting_groups = (GeneralSettings, LaneSettings, TruckSettings, SugarSettings)
    columns = {
        "sources": f"name supply area beet_yield {LOCATION}",
        "plants": f"name group quota demand daily_capacity start end max_days {LOCATION}",
        "lanes": LANES,
        "current_plan": "from to quantity",
    }

    def fits(self, case: Case, chosen: bool) -> bool:
        is_dated = case.has("plants", "end") or case.has("plants", "max_days")
        by_days = is_dated and case.has("plants", "daily_capacity")
        by_days = by_days and not case.has("plants", "demand")
        quotas = case.has("sources") and (case.has("plants", "quota") or by_days)
        is_beet = case.has("sources", "beet_yield") and case.has("plants", "daily_capacity")
        if case.has("sources") and has_no_limits(case):
            return chosen or case.has("sources", "area")
        return quotas or ((chosen or is_beet) and super().fits(case, chosen))

    def is_slow(self, case: Case, settings: Settings) -> bool:
        return len(case.table("sources")) > _MANY_SOURCES

    def plan(self, case: Case, settings: Settings, watch: Watch) -> SugarPlan:
        return sugar_plan(case, settings, watch)

    def headline(self, plan: SugarPlan) -> str:
        unit = plan.settings.unit
        if _weighs_fairness(plan):
            answer = _(
                "{quantity} of beet are more than the factories take: {area} need not be sown."
            ).format(
                quantity=rounded(plan.surplus["quantity"].sum(), unit),
                area=amount(plan.area_not_to_sow, "ha"),
            )
            return " ".join([answer, *fairness(plan)[:1]])
        if len(plan.surplus):
            return _(
                "{quantity} of beet exceed the quota, most of it in {places}: {area} "
                "need not be sown."
            ).format(
                quantity=rounded(plan.surplus["quantity"].sum(), unit),
                places=most_of(plan.surplus),
                area=amount(plan.area_not_to_sow, "ha"),
            )
        if len(plan.shortage):
            message = _(
                "The harvest is {quantity} of beet short of the quota, most of it at {places}."
            )
            if plan.settings.quota_pool == "national" or has_no_quotas(plan.case):
                message = _("The harvest is {quantity} of beet short of the quota.")
            lacking = rounded(plan.shortage["quantity"].sum(), unit)
            return message.format(quantity=lacking, places=most_of(plan.shortage))
        return _("The whole harvest, {quantity} of beet, reaches the factories for {cost}.").format(
            quantity=rounded(plan.flows["quantity"].sum(), unit),
            cost=rounded(plan.total_cost, cost_unit(plan.settings)),
        )

    def figures(self, plan: SugarPlan) -> list[KeyFigure]:
        if plan.settings.mode == "harvest":
            return [cost_figure(plan), *effort_figures(plan)]
        unit = plan.settings.unit
        surplus, shortage = (
            float(table["quantity"].sum()) for table in (plan.surplus, plan.shortage)
        )
        label = _("Surplus") if has_no_quotas(plan.case) else _("Surplus over quota")
        balance = KeyFigure("surplus", label, surplus, unit, -1)
        if shortage:
            balance = KeyFigure("shortage", _("Shortage"), shortage, unit, -1)
        area = KeyFigure("area_not_to_sow", _("Area not to sow"), plan.area_not_to_sow, "ha", -1)
        return [cost_figure(plan), balance, area, *effort_figures(plan)]

    def remarks(self, plan: SugarPlan) -> list[str]:
        notes = fairness(plan)[1:] if _weighs_fairness(plan) else []
        notes += [*saving_remarks(plan), *estimate_remarks(plan), *truck_flows(plan).assumptions]
        if plan.settings.pricing == "provinces" and len(plan.surplus):
            notes.append(
                _(
                    "Under these weights many plans tie, so a province's surplus may be "
                    "one of several."
                )
            )
        return notes

    def tables(self, plan: SugarPlan) -> dict[str, pd.DataFrame]:
        sowing = {_("Surplus"): sowing_table(plan)} if len(plan.surplus) else {}
        for column in areas_of(plan)[:2] if has_growers(plan) else ():
            sowing[_(TABLES["sources"].column(column).label)] = area_table(plan, column)
        sowing |= today_tables(plan, against_today(plan))
        return sowing | {k: table for k, table in haulage_tables(plan).items() if k not in sowing}

    def against_today(self, plan: SugarPlan) -> Against | None:
        return against_today(plan)

    def swept(
        self, plan: SugarPlan, key: str, values: Sequence[float], watch: Watch
    ) -> pd.DataFrame | None:
        is_quota = key == "quota_pct" and plan.settings.mode == "quota"
        return quota_curve(plan, values, watch) if is_quota else None

    def scene(self, plan: SugarPlan) -> Scene | None:
        return sugar_scene(plan)

    def charts(self, plan: SugarPlan) -> list["Figure"]:
        from .charts import company_chart, harvest_chart, quota_charts

        if plan.settings.mode != "quota":
            return [harvest_chart(plan)]
        return [harvest_chart(plan), company_chart(plan), *quota_charts(plan)]

    def idle_settings(self, case: Case, settings: Settings) -> dict[str, str]:
        idle = idle_lane_settings(case, settings)
        if mode_of(case, settings) == "harvest":
            keys = "quota_pct quota_pct.NAME quota_pool sugar_yield_pct beet_yield demand_pct cut"
            idle |= dict.fromkeys(keys.split(), _("the factories take the whole harvest"))
        elif has_no_quotas(case):
            idle |= dict.fromkeys(("quota_pool", "sugar_yield_pct"), _("the case has no quotas"))
        return idle


def _weighs_fairness(plan: SugarPlan) -> bool:
    return len(plan.surplus) > 0 and (has_growers(plan) or plan.settings.cut == "even")
