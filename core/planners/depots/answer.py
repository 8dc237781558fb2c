"""The depot planner's answer."""

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...analysis.today import Against
from ...case import Case, Settings
from ...case.settings.common import GeneralSettings, LaneSettings, SearchSettings
from ...case.settings.depots import DepotSettings
from ...case.settings.season import BuyingSettings
from ...case.tables import DEPOT_STATUS
from ...files.read.words import says
from ...flow.plan import Plan
from ...maps.scene import Scene
from ...network.prices import cost_unit, is_priced_by_legs
from ...text import N_, _, listing, ngettext, number, percent, rounded
from ...watch import Watch
from ..haulage import (
    COST_PARTS,
    estimate_remarks,
    most_of,
    room_remark,
    saving_remarks,
    search_remarks,
    surplus_remark,
)
from ..planner import KeyFigure, Planner
from ..tables import flows_table, headed, heading, shortage_title, with_sums
from ..today import haulage_sentences, today_tables
from ..unused import LANES, LOCATION, idle_buying_settings, idle_lane_settings, with_buying
from .map import STAGES, depot_scene
from .model import (
    against_todays_depots,
    all_direct_cost,
    costs_of_reversing,
    depot_changes,
    depot_plan,
    todays_plan,
)

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_MOST_NAMED = 6


class DepotPlanner(Planner[Plan]):
    name = page = "depots"
    title = N_("Depots")
    question = N_("Which central depots are worth opening, and how large should they be?")
    examples = ("pitwood-depots",)
    setting_groups = (GeneralSettings, LaneSettings, BuyingSettings, SearchSettings, DepotSettings)
    columns = with_buying(
        {
            "sources": f"name supply {LOCATION}",
            "plants": f"name demand direct_limit {LOCATION}",
            "depots": f"name max fixed_cost min unit_cost {LOCATION} status today",
            "legs": "leg rate base max_km",
            "lanes": LANES,
        }
    )
    usual_unit = "m3"
    slow = True

    def fits(self, case: Case, chosen: bool) -> bool:
        return case.has("depots") and case.has("plants", "demand")

    def plan(self, case: Case, settings: Settings, watch: Watch) -> Plan:
        return depot_plan(case, settings, watch)

    def headline(self, plan: Plan) -> str:
        count, unit, direct = len(plan.depots), cost_unit(plan.settings), all_direct_cost(plan)
        saving = direct - plan.total_cost
        if today := _todays(plan):
            saving, direct = today.saving, today.cost + today.saving
            message = _("Use {n} of the {all} depots: {cost} in all, the same as with today's.")
            if saving > 1e-9 * direct:
                message = _(
                    "Use {n} of the {all} depots: {cost} in all, "
                    "{amount} ({share}) less than with today's."
                )
            elif saving < -1e-9 * direct:
                message = _(
                    "Use {n} of the {all} depots: {cost} in all, "
                    "{amount} ({share}) more than with today's."
                )
        elif not count:
            message = _("Open no depot: shipping everything directly costs {cost}.")
        elif saving > 1e-9 * direct:
            message = _(
                "Open {n} of the {all} candidate depots: {cost} in all, "
                "{amount} ({share}) less than shipping everything directly."
            )
        elif saving < -1e-9 * direct:
            message = _(
                "Open {n} of the {all} candidate depots: {cost} in all, "
                "{amount} ({share}) more than shipping everything directly."
            )
        elif not plan.case.table("depots")["fixed_cost"].any():
            message = _("Haul through {n} of the {all} depots: {cost} in all.")
        else:
            message = _("Open {n} of the {all} candidate depots: {cost} in all.")
        answer = message.format(
            n=number(count),
            all=number(len(plan.network.candidates)),
            cost=rounded(plan.total_cost, unit),
            amount=rounded(abs(saving), unit),
            share=percent(abs(saving) / direct if direct else None),
        )
        answer = " ".join([answer, *(haulage_sentences(plan, today) if today else ())])
        if before := todays_plan(plan) if plan.case.has("depots", "today") else None:
            answer += " " + changes_in_words(before, plan)
        elif 0 < count <= _MOST_NAMED:
            named = _("They are {names}.") if count > 1 else _("It is {names}.")
            answer += " " + named.format(names=listing(plan.depots["name"], _MOST_NAMED))
        if plan.has_spare_room:
            answer += " " + room_remark(plan)
        elif len(plan.shortage):
            message = _("The plants get {quantity} less than they need, most of it at {places}.")
            lacking = rounded(plan.shortage["quantity"].sum(), plan.settings.unit)
            answer += " " + message.format(quantity=lacking, places=most_of(plan.shortage))
        return answer

    def figures(self, plan: Plan) -> list[KeyFigure]:
        unit, depots = cost_unit(plan.settings), plan.depots
        shown = [
            KeyFigure("total_cost", _("Total cost"), plan.total_cost, unit, -1),
            KeyFigure("depots_open", _("Depots open"), len(depots)),
            KeyFigure("haulage_cost", _("Haulage cost"), float(plan.flows["cost"].sum()), unit, -1),
            KeyFigure("depot_cost", _("Depots' costs"), float(depots["cost"].sum()), unit, -1),
        ]
        shown += [
            KeyFigure(f"{part}_cost", _(words), plan.costs[part], unit, -1)
            for part, words in COST_PARTS.items()
            if part in plan.costs and part != "haulage"
        ]
        if today := _todays(plan):
            hint = _("Against the best plan with the depots that are open today.")
            shown.insert(2, KeyFigure("saving", _("Saving"), today.saving, unit, 1, hint))
        elif not math.isnan(saving := all_direct_cost(plan) - plan.total_cost):
            hint = _("Against shipping everything directly, with the plants' yard limits lifted.")
            shown.insert(2, KeyFigure("saving", _("Saving"), saving, unit, 1, hint))
        return shown

    def remarks(self, plan: Plan) -> list[str]:
        notes = search_remarks(plan)
        if not plan.case.has("depots", "today"):
            notes += saving_remarks(plan)
        elif (today := todays_plan(plan)) is None:
            notes.append(_("No plan exists with today's depots under these what-ifs."))
        else:
            message = _("With today's depots, used as well as they can be, the cost is {cost}.")
            money = partial(rounded, unit=cost_unit(plan.settings))
            notes.append(message.format(cost=money(today.total_cost)))
            depots, hauls = (
                money(now["cost"].sum() - before["cost"].sum(), signed=True)
                for now, before in ((plan.depots, today.depots), (plan.flows, today.flows))
            )
            message = _(
                "Against that, the depots' costs change by {depots} and haulage by {hauls}."
            )
            if today.total_cost != plan.total_cost:
                notes.append(message.format(depots=depots, hauls=hauls))
        if len(full := _full_depots(plan)):
            notes.append(_("No room is left at {names}.").format(names=listing(full)))
        held = plan.network.candidates.status
        notes += [
            f"{_(label)}: {listing(names, 12)}."
            for status, label in DEPOT_STATUS.items()
            if len(names := held.index[held == status])
        ]
        if bypasses_depots(plan):
            notes.append(
                _(
                    "No depot pays, because hauls may go directly and every leg has the same "
                    "price. If they may not, turn on “No direct hauls”."
                )
            )
        direct = plan.network.legs.get("direct")
        is_yardstick = direct and np.isfinite(direct.price).any() and not _todays(plan)
        if is_yardstick and math.isnan(all_direct_cost(plan)):
            notes.append(
                _("No saving can be stated: the direct lanes alone cannot carry everything.")
            )
        if plan.total_cost > all_direct_cost(plan) * (1 + 1e-9):
            notes.append(
                _(
                    "Shipping everything directly would be cheaper, but the plants' "
                    "yard limits or the "
                    "depots that must open rule it out."
                )
            )
        if len(plan.surplus):
            notes.append(surplus_remark(plan))
        return notes + estimate_remarks(plan)

    def tables(self, plan: Plan) -> dict[str, pd.DataFrame]:
        made = {
            **({_("Decisions"): decisions_table(plan)} if plan.case.has("depots", "today") else {}),
            _("Open depots"): depots_table(plan),
            **today_tables(plan, against_todays_depots(plan)),
            _("Surplus"): headed(plan, plan.surplus),
            shortage_title(plan): headed(plan, plan.shortage),
            _("Flows"): hauls_table(plan),
        }
        return {title: table for title, table in made.items() if len(table)}

    def against_today(self, plan: Plan) -> Against | None:
        return against_todays_depots(plan)

    def scene(self, plan: Plan) -> Scene | None:
        return depot_scene(plan)

    def charts(self, plan: Plan) -> list["Figure"]:
        from .charts import cost_curve_chart, depot_cost_chart, leg_chart, limits_chart

        if plan.depots.empty:
            return [leg_chart(plan)]
        largest = plan.depots.nlargest(1, "throughput")["name"].iloc[0]
        return [
            leg_chart(plan),
            cost_curve_chart(plan, largest),
            depot_cost_chart(plan),
            limits_chart(plan),
        ]

    def difference(self, before: Plan, after: Plan) -> str:
        return difference_in_words(before, after)

    def idle_settings(self, case: Case, settings: Settings) -> dict[str, str]:
        idle = idle_lane_settings(case, settings, is_priced_by_legs(case, settings))
        idle |= idle_buying_settings(case)
        if not case.has("sources"):
            keys = "supply_pct", "max_haul_km", "no_direct_hauls"
            idle |= dict.fromkeys(keys, _("the case has no sources"))
        return idle


def bypasses_depots(plan: Plan) -> bool:
    """At one price for every leg, a way through a depot is never the shorter."""
    is_used = plan.depots["throughput"].any() or plan.settings.no_direct_hauls
    return not (is_used or is_priced_by_legs(plan.case, plan.settings))


def _full_depots(plan: Plan) -> pd.Index:
    """A capacity that could take all the deliveries stands for no limit."""
    candidates, passed = plan.network.candidates, plan.depots.set_index("name")["throughput"]
    most = pd.Series(candidates.most, candidates.places.names)[passed.index]
    return passed.index[(passed >= most * (1 - 1e-6)) & (most < plan.delivered * (1 - 1e-6))]


def _todays(plan: Plan) -> Against | None:
    against = against_todays_depots(plan) if plan.case.has("depots", "today") else None
    return None if against is None or math.isnan(against.saving) else against


def difference_in_words(before: Plan, after: Plan) -> str:
    """Between two plans. Where today's depots are known, only the way from those closes any."""
    changes = depot_changes(before, after)
    if not after.case.has("depots", "today"):
        return changes_in_words(before, after)
    if not (changes.closed or changes.opened):
        return _("That does not change which depots are worth keeping.")
    parts = (_("Now in the plan: {names}."), _("No longer in the plan: {names}."))
    pairs = zip(parts, (changes.opened, changes.closed), strict=True)
    return " ".join(words.format(names=listing(names, 12)) for words, names in pairs if names)


def changes_in_words(before: Plan, after: Plan) -> str:
    """Which depots close and which open on the way from one plan to the other."""
    changes = depot_changes(before, after)
    closed, opened = len(changes.closed), len(changes.opened)
    if not closed and not opened:
        return _("The same depots stay open.")
    closes = ngettext("{n} depot closes ({names}).", "{n} depots close ({names}).", closed)
    opens = ngettext("{n} depot opens ({names}).", "{n} depots are to be opened ({names}).", opened)
    sentences = [
        closes.format(n=number(closed), names=listing(changes.closed, 12))
        if closed
        else _("No depot closes."),
        opens.format(n=number(opened), names=listing(changes.opened, 12)) if opened else "",
    ]
    return " ".join(sentences).strip()


def depots_table(plan: Plan) -> pd.DataFrame:
    """The open ones, the largest first."""
    unit, currency = plan.settings.unit, cost_unit(plan.settings)
    table = plan.depots.sort_values("throughput", ascending=False, kind="stable")
    columns = ["name", "throughput", "size", "fixed_cost", "handling_cost", "cost"]
    if (held := table["name"].map(plan.network.candidates.status)).eq("open").any():
        table = table.assign(status=held.replace("open", _(DEPOT_STATUS["open"])))
        columns.append("status")
    return headed(
        plan,
        table[columns],
        throughput=heading(_("Throughput"), unit),
        size=heading(_("Size"), unit),
        fixed_cost=heading(_("Fixed cost"), currency),
        handling_cost=heading(_("Handling"), currency),
        status=_("Status"),
    )


def decisions_table(plan: Plan) -> pd.DataFrame:
    """Each depot that is open today or in the plan, those that close first."""
    rows, unit, currency = plan.case.table("depots"), plan.settings.unit, cost_unit(plan.settings)
    today, opened = todays_plan(plan), plan.depots.set_index("name")
    was = dict.fromkeys(rows["name"][rows["today"] == "true"])
    words = {name: _("Close") for name in was if name not in opened.index}
    words |= {name: _("Keep") if name in was else _("Open anew") for name in opened.index}
    names = pd.Series(list(words), dtype="str")
    table = {_("Depot"): names, _("Decision"): list(words.values())}
    listed = rows.drop_duplicates("name").set_index("name")
    for remark in [str(one) for one in listed if says(str(one), "remark")][:1]:
        # A lease, say, which the plan does not know of.
        table[_("Your remark")] = names.map(listed[remark])
    before, first = today.depots.set_index("name") if today else None, len(table)
    for label, own, depots, column in (
        (_("Cost with today's depots"), currency, before, "cost"),
        (_("Cost in this plan"), currency, opened, "cost"),
        (_("Best throughput with today's depots"), unit, before, "throughput"),
        (_("Throughput"), unit, opened, "throughput"),
    ):
        if depots is not None:
            table[heading(label, own)] = names.map(depots[column]).fillna(0.0)
    summed = list(table)[first:]
    if (extra := names.map(costs_of_reversing(plan)).astype(float)).notna().any():
        table[heading(_("The best plan that decides otherwise costs more by"), currency)] = extra
    return with_sums(pd.DataFrame(table), summed)


def hauls_table(plan: Plan) -> pd.DataFrame:
    table = flows_table(plan)
    table.insert(0, _("Leg"), [_(STAGES[leg]) for leg in plan.public_flows["leg"]])
    return table
