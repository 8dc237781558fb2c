"""Figures and sentences that the planners with haulage share."""

import math

import pandas as pd

from ..analysis.baseline import absent_places, baseline_of
from ..analysis.trucks import truck_flows, work_of
from ..case.tables import LEG_NAMES
from ..flow.plan import Plan
from ..network.prices import cost_unit, is_priced_by_legs, stand_ins, work_unit
from ..text import N_, _, amount, listing, number, percent, rounded
from .planner import KeyFigure
from .tables import price_unit, setting_words
from .today import against_today

_MOST_ZONES_TOLD = 12
COST_PARTS = {
    "purchase": N_("Purchase"),
    "haulage": N_("Haulage"),
    "handling": N_("Handling"),
    "holding": N_("Holding"),
    "shortage": N_("Shortages"),
}


def cost_figure(plan: Plan) -> KeyFigure:
    unit = cost_unit(plan.settings)
    label = _("Haulage work") if unit == work_unit(plan.settings) else _("Haulage cost")
    return KeyFigure("total_cost", label, plan.total_cost, unit, -1)


def delivered_cost(plan: Plan) -> float:
    """All but the price of shortages."""
    return plan.total_cost - plan.costs.get("shortage", 0)


def delivered_figures(plan: Plan) -> list[KeyFigure]:
    """The total, a unit's share, and the parts that the case has."""
    unit, costs = cost_unit(plan.settings), plan.costs
    label = _("Total cost") if "shortage" in costs else _("Delivered cost")
    each = delivered_cost(plan) / plan.delivered if plan.delivered else math.nan
    return [
        KeyFigure("total_cost", label, plan.total_cost, unit, -1),
        KeyFigure("unit_cost", _("For each unit"), each, price_unit(plan), -1),
        *(
            KeyFigure(f"{part}_cost", _(words), costs[part], unit, -1)
            for part, words in COST_PARTS.items()
            if part in costs
        ),
    ]


def search_remarks(plan: Plan) -> list[str]:
    message = _("This is the best plan found: another may be cheaper, by {gap} at most.")
    gap = percent(math.ceil(plan.gap * 1e4) / 1e4, 2)
    return [] if plan.status == "optimal" else [message.format(gap=gap)]


def effort_figures(plan: Plan) -> list[KeyFigure]:
    """Work (unless the cost is just that), mean haul and truckloads."""
    work, hauled = work_of(plan.flows), plan.delivered
    figures = [
        KeyFigure(
            "work",
            _("Haulage work"),
            work,
            work_unit(plan.settings),
            -1,
            _("Quantity times distance."),
        ),
        KeyFigure("mean_haul", _("Mean haul"), work / hauled if hauled else math.nan, "km", -1),
        KeyFigure("truckloads", _("Truckloads"), truck_flows(plan).total("loads"), "", -1),
    ]
    return figures[cost_unit(plan.settings) == work_unit(plan.settings) :]


def room_remark(plan: Plan) -> str:
    """In place of a shortage, where the plants' figures are only limits."""
    message = _("The plants could take {quantity} more, most of it at {places}.")
    room = rounded(plan.shortage["quantity"].sum(), plan.settings.unit)
    return message.format(quantity=room, places=most_of(plan.shortage))


def surplus_remark(plan: Plan, message: str = "") -> str:
    message = message or _("{quantity} is left over, most of it at {places}.")
    left = rounded(plan.surplus["quantity"].sum(), plan.settings.unit)
    return message.format(quantity=left, places=most_of(plan.surplus))


def most_of(remainders: pd.DataFrame) -> str:
    """The fewest places that hold more than half of a surplus or shortage."""
    totals = remainders.groupby("name")["quantity"].sum().sort_values(ascending=False)
    count = int((totals.cumsum() <= totals.sum() / 2).sum()) + 1
    if count <= 4:
        return listing(totals.index[:count])
    message = _("{n} of the {all} places concerned, led by {names}")
    return message.format(n=number(count), all=number(len(totals)), names=listing(totals.index[:3]))


def saving_remarks(plan: Plan) -> list[str]:
    if plan.network.is_direct:
        baseline = baseline_of(plan)
        if not baseline.is_users and len(stand_ins(plan.case, plan.settings, baseline.flows)):
            # Nobody would haul on such a lane, so the saving would be made up.
            return []
        before, after, faults = baseline.cost, plan.costs["haulage"], list(baseline.faults)
    elif against := against_today(plan):
        before, after, faults = (
            against.cost + against.saving,
            against.cost,
            absent_places(plan.network),
        )
    else:
        return []
    saving, unit, is_users = before - after, cost_unit(plan.settings), plan.case.has("current_plan")
    if faults and not is_users and not saving > 0:
        # A rule that is cheaper only by leaving work undone is no yardstick.
        return []
    name = _("your current plan") if is_users else _("the rule “nearest source first”")
    if math.isnan(saving):
        message = _("No saving can be stated: {baseline} uses a lane that has no price.")
    elif abs(saving) <= 1e-9 * before:
        message = _("This plan costs the same as {baseline}.")
    elif saving > 0:
        message = _("This plan costs {amount} ({share}) less than {baseline}.")
    else:
        message = _("This plan costs {amount} ({share}) more than {baseline}.")
    share = percent(abs(saving) / before if before else None)
    remarks = [message.format(amount=rounded(abs(saving), unit), share=share, baseline=name)]
    today = plan.case.table("current_plan")["quantity"].sum() if is_users else 0
    is_scaled = today and not math.isclose(today, plan.delivered, rel_tol=1e-3)
    if is_scaled and not math.isnan(saving):
        remarks[0] += " " + _("That is for the same quantity, at the same prices.")
    if plan.rounds and plan.network.is_direct:
        remarks.append(_("That is before backhauls."))
    if faults:
        caveat = _("The two are not like for like, because that plan breaks the case: {faults}.")
        if is_scaled:
            caveat = _("Brought to this quantity, your plan would break the case: {faults}.")
        remarks.append(caveat.format(faults="; ".join(faults)))
    return remarks


def _up_to(km: float) -> str:
    return _("up to {km}").format(km=amount(km, "km"))


def price_sentences(plan: Plan) -> list[str]:
    """A short tariff, or the legs' prices, as the case gives them."""
    case, settings = plan.case, plan.settings
    if plan.network.depots is not None and is_priced_by_legs(case, settings):
        rows = case.table("legs")
        rows = rows[rows["leg"] != "direct"] if settings.no_direct_hauls else rows
        names = [
            _(LEG_NAMES[leg]) + (f", {_up_to(km)}" if km < math.inf else "")
            for leg, km in zip(rows["leg"], rows["max_km"], strict=True)
        ]
    elif settings.pricing == "tariff" and len(rows := case.table("tariff")) <= _MOST_ZONES_TOLD:
        ends = (_up_to(km) if km < math.inf else _("any distance") for km in rows["up_to_km"])
        names = [
            f"{kind} {end}".strip() for kind, end in zip(rows["assortment"], ends, strict=True)
        ]
    else:
        return []
    each, parts = price_unit(plan), []
    for name, base, rate in zip(names, *(rows[c].fillna(0) for c in ("base", "rate")), strict=True):
        terms = [amount(base, each)] * bool(base or not rate)
        terms += [f"{setting_words('fixed_rate', rate)} {each}/km"] * bool(rate)
        parts.append(f"{name}: {' + '.join(terms)}")
    return [_("Haulage prices before any what-if ({prices}).").format(prices="; ".join(parts))]


def estimate_remarks(plan: Plan) -> list[str]:
    by_rail = plan.public_flows["mode"] == "rail" if plan.case.has("rail") else None
    estimated, notes = plan.flows["estimated"], []
    if by_rail is not None:
        message = _("By rail, a distance that is not given is the straight line × {factor}.")
        notes = [message.format(factor=number(plan.settings.rail_factor))] * bool(
            estimated[by_rail].any()
        )
        estimated = estimated[~by_rail]
    if not estimated.any():
        return notes
    message = _("Distances are estimated: the straight line × {factor}.")
    if not estimated.all():
        message = _("{n} of the {all} distances used are estimated: the straight line × {factor}.")
    factor = number(plan.settings.road_factor)
    notes += [_("They do not change the cost.")] * (
        plan.settings.pricing == "lanes" and not plan.rounds and by_rail is None
    )
    return [
        message.format(n=number(estimated.sum()), all=number(len(estimated)), factor=factor),
        *notes,
    ]
