"""The timber planner's answer."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

import pandas as pd

from ...analysis.today import Against
from ...analysis.trucks import truck_flows
from ...case import Case, Settings
from ...case.settings.common import (
    EmissionSettings,
    GeneralSettings,
    LaneSettings,
    SearchSettings,
    TruckSettings,
)
from ...case.settings.season import BackhaulSettings, BuyingSettings, PeriodSettings
from ...errors import HaulplanError
from ...files.periods import periods_of
from ...flow.plan import Plan
from ...maps.scene import Scene
from ...network.places import assortments_of, places_of
from ...network.prices import cost_unit
from ...network.season import has_season
from ...text import N_, _, ngettext, number, rounded
from ...watch import Watch
from ..haulage import (
    cost_figure,
    delivered_cost,
    delivered_figures,
    effort_figures,
    estimate_remarks,
    most_of,
    room_remark,
    saving_remarks,
    search_remarks,
    surplus_remark,
)
from ..planner import KeyFigure, Planner
from ..tables import haulage_tables, headed, heading, lacking_word
from ..today import against_today, haulage_sentences, today_tables
from ..unused import LOCATION, idle_buying_settings, idle_lane_settings, with_buying
from .backhauls import backhaul_figures, backhaul_sentence, rounds_table
from .map import timber_scene
from .model import timber_plan
from .season import balance_table, season_tables
from .tariff_words import (
    can_compare,
    comparison_tables,
    inversion_tables,
    is_plainly_priced,
    verdict,
)
from .tariffs import both_bills, compare_prices, driven_past

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

T = TypeVar("T")
# Up to this many lanes, the other way of paying is solved with every answer; beyond, on request.
_SMALL = 20_000
# Even lanes that share nothing take a second beyond this.
_LARGE = 5_000_000


class TimberPlanner(Planner[Plan]):
    name = "transport"
    page = "timber"
    title = N_("Timber and goods")
    question = N_("Which district supplies which plant, and is the tariff or a fixed rate cheaper?")
    examples = ("timber-east", "timber-season", "timber-firms", "timber-5x3", "timber-national")
    setting_groups = (
        GeneralSettings,
        LaneSettings,
        TruckSettings,
        EmissionSettings,
        BuyingSettings,
        PeriodSettings,
        BackhaulSettings,
        SearchSettings,
    )
    columns = with_buying(
        {
            "sources": f"name assortment supply {LOCATION} period",
            "plants": f"name assortment demand {LOCATION} period",
            "lanes": "from to km cost assortment capacity allowed",
            "tariff": "up_to_km rate assortment base",
            "assortments": "name fixed_rate density truck",
            "vehicles": "name payload_t volume_m3 cost_per_km cost_per_trip",
            "current_plan": "from to quantity assortment",
            "stocks": "name assortment opening min max holding_cost",
        }
    )
    usual_unit = "m3"

    def fits(self, case: Case, chosen: bool) -> bool:
        return super().fits(case, chosen) and (chosen or not case.has("depots"))

    def is_slow(self, case: Case, settings: Settings) -> bool:
        sources, plants = (len(places_of(case, role)) for role in ("sources", "plants"))
        lanes = sources * plants * len(assortments_of(case)) * max(len(periods_of(case)), 1)
        if settings.backhauls == "joint":
            return True
        coupled = (
            has_season(case, settings)
            or settings.backhauls == "pair"
            or case.has("lanes", "capacity")
        )
        return _has_whole_numbers(case, settings) or lanes > (_SMALL if coupled else _LARGE)

    def plan(self, case: Case, settings: Settings, watch: Watch) -> Plan:
        return timber_plan(case, settings, watch)

    def headline(self, plan: Plan) -> str:
        unit, cost = plan.settings.unit, rounded(delivered_cost(plan), cost_unit(plan.settings))
        message = _("All demand, {quantity}, is delivered for {cost}.")
        if plan.has_spare_room:
            message = _("{quantity} is delivered for {cost}.")
        elif len(plan.shortage):
            message = _(
                "{quantity} is delivered for {cost}, but {lacking} is lacking, most of "
                "it at {places}."
            )
        elif len(plan.stocks) or plan.case.has("stocks", "opening"):
            message = _("All demand is met: {quantity} is delivered for {cost}.")
        if "purchase" in plan.costs:
            cost = _("{cost} with its purchase").format(cost=cost)
        answer = message.format(
            quantity=rounded(plan.delivered, unit),
            cost=cost,
            lacking=rounded(plan.shortage["quantity"].sum(), unit),
            places=most_of(plan.shortage),
        )
        if plan.has_spare_room:
            answer += " " + room_remark(plan)
        if penalty := plan.costs.get("shortage"):
            message = _("What is lacking costs {amount} more.")
            answer += " " + message.format(amount=rounded(penalty, cost_unit(plan.settings)))
        if plan.case.has("current_plan"):
            against = against_today(plan) if "purchase" in plan.costs else None
            hauled = haulage_sentences(plan, against) if against else []
            answer = " ".join([answer, *saving_remarks(plan)[:1], *hauled])
        if plan.rounds:
            return f"{answer} {backhaul_sentence(plan, plan.rounds)}"
        bills = _compared(plan, both_bills)
        return f"{answer} {verdict(plan, *bills)}" if bills else answer

    def figures(self, plan: Plan) -> list[KeyFigure]:
        tonnes = truck_flows(plan).total("co2_kg") / 1000
        co2 = KeyFigure("co2", _("CO₂"), tonnes, "t", -1, _("The empty return is counted."))
        if plan.rounds:
            totals = (
                delivered_figures(plan)[:2]
                if plan.costs.keys() - {"haulage", "backhauls"}
                else [cost_figure(plan)]
            )
            return [*totals, *backhaul_figures(plan, plan.rounds)]
        lacking = KeyFigure(
            "shortage", _("Shortage"), plan.shortage["quantity"].sum(), plan.settings.unit, -1
        )
        if plan.has_spare_room:
            lacking = replace(lacking, label=_("Spare room"), better=0)
        if len(plan.costs) > 1:
            return [*delivered_figures(plan), lacking if len(plan.shortage) else co2]
        # A plan that delivers less costs less, which must not pass for a saving.
        short = [delivered_figures(plan)[1], lacking] if len(plan.shortage) else []
        return [cost_figure(plan), *short, *effort_figures(plan), co2]

    def remarks(self, plan: Plan) -> list[str]:
        # The saving on the user's own plan stands in the headline.
        notes = [*saving_remarks(plan)[plan.case.has("current_plan") :], *search_remarks(plan)]
        if len(plan.surplus):
            unbought = _("{quantity} of what is on offer is not bought, most of it at {places}.")
            notes.insert(0, surplus_remark(plan, unbought if "purchase" in plan.costs else ""))
        early = plan.surplus["assortment"].isin(plan.shortage["assortment"]).any()
        if early and len(plan.network.periods) > 1:
            message = _(
                "Wood is short in some periods and left over in others: a stock, or waiting at "
                "the roadside, may bridge that."
            )
            notes.append(message)
        if _by_plain_tariff(plan) and (count := len(driven_past(plan))):
            message = ngettext(
                "{n} haul drives past nearer wood, because the tariff charges less for "
                "the longer way.",
                "{n} hauls drive past nearer wood, because the tariff charges less for "
                "the longer way.",
                count,
            )
            notes.append(message.format(n=number(count)))
        return [*notes, *estimate_remarks(plan), *truck_flows(plan).assumptions]

    def tables(self, plan: Plan) -> dict[str, pd.DataFrame]:
        found = {
            _("Balance"): (balance_table if plan.network.season else assortment_table)(plan),
            **({_("Backhauls"): rounds_table(plan)} if len(plan.backhauls) else {}),
            **today_tables(plan, against_today(plan)),
            **haulage_tables(plan),
            **season_tables(plan),
            _("Trucks"): truck_table(plan),
        }
        if comparison := _compared(plan, compare_prices):
            found |= comparison_tables(comparison)
        return found | (inversion_tables(plan) if _by_plain_tariff(plan) else {})

    def against_today(self, plan: Plan) -> Against | None:
        return against_today(plan)

    def scene(self, plan: Plan) -> Scene | None:
        return timber_scene(plan)

    def charts(self, plan: Plan) -> list["Figure"]:
        from .charts import bill_charts, plant_cost_chart, price_curve_chart
        from .season_charts import season_charts

        if plan.network.season:
            return [*season_charts(plan), plant_cost_chart(plan)]
        if not (comparison := _compared(plan, compare_prices)):
            return [plant_cost_chart(plan)]
        curves = [price_curve_chart(comparison, name) for name in plan.network.assortments]
        return [*bill_charts(comparison), *curves]

    def idle_settings(self, case: Case, settings: Settings) -> dict[str, str]:
        idle = idle_lane_settings(case, settings) | idle_buying_settings(case)
        if settings.backhauls == "off":
            idle |= dict.fromkeys(("empty_km_cost", "backhaul_max_km"), _("backhauls are off"))
        if not _has_whole_numbers(case, settings) and settings.backhauls != "joint":
            idle |= dict.fromkeys(("time_limit", "gap"), _("it needs no search"))
        return idle


def _has_whole_numbers(case: Case, settings: Settings) -> bool:
    return bool(settings.min_lot or settings.single_source or case.has("rail", "train_load"))


def _by_plain_tariff(plan: Plan) -> bool:
    return plan.settings.pricing == "tariff" and is_plainly_priced(plan)


def _compared(plan: Plan, compare: Callable[[Plan], T]) -> T | None:
    if plan.network.direct.price.size > _SMALL or not can_compare(plan) or plan.flows.empty:
        return None
    try:
        return compare(plan)
    except HaulplanError:
        # The comparison's own tab gives the cause; this plan stands without it.
        return None


def assortment_table(plan: Plan) -> pd.DataFrame:
    network, unit = plan.network, plan.settings.unit
    table = pd.DataFrame(
        {"supply": network.supply.most.sum(axis=1), "demand": network.demand.most.sum(axis=1)},
        network.assortments,
    )
    for column, rows, value in (
        ("quantity", plan.flows, "quantity"),
        ("left", plan.surplus, "quantity"),
        ("lacking", plan.shortage, "quantity"),
        ("cost", plan.flows, "cost"),
    ):
        table[column] = rows.groupby("assortment")[value].sum().reindex(table.index, fill_value=0.0)
    if len(table) > 1:
        table = pd.concat([table, table.sum().to_frame(_("Total")).T])
    words = {"supply": _("Supply"), "demand": _("Demand"), "quantity": _("Hauled")}
    words |= {"left": _("Left over"), "lacking": lacking_word(plan)}
    return headed(
        plan,
        table.reset_index(names="assortment"),
        **{c: heading(w, unit) for c, w in words.items()},
    )


def truck_table(plan: Plan) -> pd.DataFrame:
    own = {
        "loads": _("Truckloads"),
        "vehicle_km": _("Vehicle-km"),
        "co2_kg": heading(_("CO₂"), "kg"),
    }
    if plan.case.has("vehicles"):
        own |= {
            "vehicle": _("Vehicle"),
            "vehicle_cost": heading(_("Vehicle cost"), plan.settings.currency),
        }
    return headed(plan, truck_flows(plan).lanes.drop(columns=["unit_cost", "cost"]), **own)
