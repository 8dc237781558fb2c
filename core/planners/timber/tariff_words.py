"""The tariff against the fixed rate, in words and tables."""

import math

import pandas as pd

from ...analysis.trucks import work_of
from ...flow.plan import Plan
from ...network.prices import cost_unit, fixed_rate, has_minimums, possible_pricings, work_unit
from ...text import _, amount, number, percent, rounded, unit_name
from ..tables import headed, heading, price_unit
from .tariffs import PriceComparison, detours, driven_past, inversions


def can_compare(plan: Plan) -> bool:
    both = {"tariff", "fixed"} <= set(possible_pricings(plan.case, plan.settings))
    return both and is_plainly_priced(plan)


def is_plainly_priced(plan: Plan) -> bool:
    """Only then are the rates all that makes one haul cheaper than another."""
    return plan.network.is_direct and plan.rounds is None and not has_minimums(plan.settings)


def _rate_unit(comparison: PriceComparison) -> str:
    settings = comparison.tariff.settings
    return f"{cost_unit(settings)}/({unit_name(settings.unit)}·km)"


def verdict(plan: Plan, tariff: float, fixed: float) -> str:
    low, high = sorted((tariff, fixed))
    if math.isclose(low, high, rel_tol=1e-9):
        message = _("The tariff and the fixed rate cost the same, {low}.")
    elif tariff < fixed:
        message = _(
            "The tariff is cheaper than the fixed rate by {saving} ({share}): {low} against {high}."
        )
    else:
        message = _(
            "The fixed rate is cheaper than the tariff by {saving} ({share}): {low} against {high}."
        )
    bills = {"saving": high - low, "low": low, "high": high}
    currency = cost_unit(plan.settings.changed(pricing="tariff"))
    share = percent(1 - low / high if high else None)
    return message.format(
        share=share, **{key: rounded(bill, currency) for key, bill in bills.items()}
    )


def break_even(comparison: PriceComparison) -> str:
    message = _("The two bills would be equal at one fixed rate of {rate}.")
    return message.format(rate=amount(comparison.break_even_rate, _rate_unit(comparison), 4))


def distance_verdict(comparison: PriceComparison, assortment: str) -> str:
    messages = {
        1: _("The tariff is dearer {distances}."),
        0: _("The two are equal {distances}."),
        -1: _("The tariff is cheaper {distances}."),
    }
    sentences = []
    for above, up_to, sign in comparison.stretches(assortment):
        if math.isinf(up_to):
            span = _("above {low} km") if above else _("at every distance")
        else:
            span = _("above {low} and up to {high} km") if above else _("up to {high} km")
        sentences.append(
            messages[sign].format(distances=span.format(low=number(above), high=number(up_to)))
        )
    return " ".join(sentences)


def comparison_tables(comparison: PriceComparison) -> dict[str, pd.DataFrame]:
    tariff, fixed = comparison.tariff, comparison.fixed
    currency, unit = cost_unit(tariff.settings), tariff.settings.unit
    bills = {
        "tariff": heading(_("Under the tariff"), currency),
        "fixed": heading(_("At the fixed rate"), currency),
    }
    crossed = pd.DataFrame(
        {
            _("Plan"): [_("Best for the tariff"), _("Best for the fixed rate")],
            bills["tariff"]: [tariff.total_cost, comparison.fixed_plan_at_tariff],
            bills["fixed"]: [comparison.tariff_plan_at_fixed_rates, fixed.total_cost],
            heading(_("Haulage work"), work_unit(tariff.settings)): [
                work_of(tariff.flows),
                work_of(fixed.flows),
            ],
        }
    )
    kinds = comparison.by("assortment")
    kinds["rate"] = [fixed_rate(fixed.case, fixed.settings, name) for name in kinds.index]
    kinds["break_even"] = comparison.break_even_rates()
    rates = {
        "rate": heading(_("Fixed rate"), _rate_unit(comparison)),
        "break_even": heading(_("Break-even rate"), _rate_unit(comparison)),
    }
    lanes = {
        "before": heading(_("Under the tariff"), unit),
        "after": heading(_("At the fixed rate"), unit),
    }
    tables = {
        _("Each plan under both prices"): crossed,
        _("Bills and break-even rates"): headed(tariff, kinds.reset_index(), **bills, **rates),
        _("Lanes that change"): headed(tariff, comparison.changed_lanes(), **lanes),
    }
    return {title: table for title, table in tables.items() if len(table)}


def inversion_verdict(plan: Plan) -> str:
    """`plan` is priced by the tariff."""
    if inversions(plan).empty:
        return _("In this tariff a longer haul never costs less.")
    extra = detours(plan)
    if extra.work <= 1e-9 * work_of(plan.flows):
        return _(
            "In this tariff a longer haul can cost less, but that does not lengthen this plan."
        )
    return _(
        "In this tariff a longer haul can cost less, so the cheapest plan drives further than it "
        "would otherwise: {work} more, a change of {distance} for the trucks."
    ).format(
        work=rounded(extra.work, work_unit(plan.settings)),
        distance=rounded(extra.vehicle_km, "km", signed=True),
    )


def inversion_tables(plan: Plan) -> dict[str, pd.DataFrame]:
    price = price_unit(plan)
    passed = headed(
        plan,
        driven_past(plan).drop(columns="cost"),
        nearer=_("Nearer source with wood left"),
        nearer_km=heading(_("Its distance"), "km"),
        nearer_cost=heading(_("Its unit cost"), price),
    )
    ends = {
        "km": heading(_("End of zone"), "km"),
        "cost_beyond": heading(_("Just beyond it"), price),
    }
    tables = {
        _("Hauls past a nearer source"): passed,
        _("Where a longer haul costs less"): headed(plan, inversions(plan), **ends),
    }
    return {title: table for title, table in tables.items() if len(table)}
