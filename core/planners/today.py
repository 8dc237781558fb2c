"""The comparison with today, in figures, words and a table."""

import math

import pandas as pd

from ..analysis.today import Against, against_current_plan
from ..flow import Plan
from ..memo import remembered
from ..network.prices import cost_unit
from ..text import _, amount, percent, rounded
from .planner import KeyFigure
from .tables import headed, heading, price_unit

_FIRST = 10


def against_today(plan: Plan) -> Against | None:
    if not plan.case.has("current_plan") or not plan.network.legs:
        return None
    return remembered(plan, "today", lambda: against_current_plan(plan))


def today_figures(plan: Plan, against: Against) -> list[KeyFigure]:
    unit = price_unit(plan)
    return [
        KeyFigure("today", _("Today, for each unit"), against.today_unit_cost, unit),
        KeyFigure("planned", _("In this plan, for each unit"), against.unit_cost, unit),
        KeyFigure("saving", _("Saving"), against.saving, cost_unit(plan.settings)),
    ]


def haulage_sentences(plan: Plan, against: Against) -> list[str]:
    """Beside the price of the wood, a saving on its haulage would look slight."""
    after = against.cost - against.wood_cost
    before = after + against.saving - against.wood_saving
    if not (against.wood_cost and before > 0):
        return []
    message = _("Bringing it in costs {after} instead of {before} ({change}).")
    if plan.network.depots is not None:
        message = _("Haulage and depots cost {after} instead of {before} ({change}).")
    now, then = (rounded(bill, cost_unit(plan.settings)) for bill in (after, before))
    return [message.format(after=now, before=then, change=percent(after / before - 1, signed=True))]


def today_sentences(plan: Plan, against: Against) -> list[str]:
    if math.isnan(against.saving):
        return [_("No saving can be stated: today's plan uses a lane or wood that has no price.")]
    unit, money, savings = plan.settings.unit, cost_unit(plan.settings), _moves(against)["saving"]
    sentences = []
    if plan.case.has("current_plan"):
        sentences.append(_("Today's hauls are priced as the plan's are, not as they were billed."))
        if against.wood_cost and len(plan.network.assortments) > 1:
            sentences.append(_("They are scaled to the plan's quantity of each assortment."))
    if against.wood_saving:
        message = _("The saving is {wood} on the wood, and {rest} on bringing it in.")
        wood, rest = against.wood_saving, against.saving - against.wood_saving
        sentences.append(message.format(wood=rounded(wood, money), rest=rounded(rest, money)))
    sentences += haulage_sentences(plan, against)
    if not math.isclose(against.quantity, against.today_quantity, rel_tol=1e-3):
        message = _(
            "Today {before} is delivered, and in this plan {after}: "
            "today's hauls are scaled to match."
        )
        sentences.append(
            message.format(
                before=rounded(against.today_quantity, unit), after=rounded(against.quantity, unit)
            )
        )
    if len(savings) < len(against.changes):
        staying = against.changes["saving"].sum() - savings.sum()
        message = _(
            "Of the saving, {amount} is on deliveries that keep their route, because the cost "
            "of their depot or their purchase changes."
        )
        if staying < 0:
            message = _(
                "Deliveries that keep their route cost {amount} more, because the cost of their "
                "depot or their purchase changes."
            )
        sentences.append(message.format(amount=rounded(abs(staying), money)))
    first = savings.head(_FIRST).clip(lower=0).sum()
    if against.saving > 1e-9 * against.cost and len(savings) > _FIRST and first <= against.saving:
        message = _("The first ten changes bring {amount}, or {share} of the saving.")
        sentences.append(
            message.format(amount=rounded(first, money), share=percent(first / against.saving, 0))
        )
    elif len(savings) > _FIRST and first:
        message = _("The first ten changes bring {amount}.")
        sentences.append(message.format(amount=rounded(first, money)))
    if (dearer := -savings.clip(upper=0).sum()) > 1e-9 * against.cost:
        message = _("Some changes cost {amount} more, because they make room for the others.")
        sentences.append(message.format(amount=rounded(dearer, money)))
    if (against.changes[["less", "more"]] == "").to_numpy().any():
        sentences.append(
            _(
                "A row with one supplier is no swap: the plant takes more or less in all, which "
                "is measured against today's mean cost."
            )
        )
    if other := sum(plan.costs.get(part, 0) for part in ("holding", "shortage")):
        message = _(
            "Today's stocks and shortages are unknown, so the plan's, {amount}, are not counted."
        )
        sentences.append(message.format(amount=amount(other, money)))
    return sentences


def _moves(against: Against) -> pd.DataFrame:
    return against.changes[against.changes["less"] != against.changes["more"]]


def changes_table(plan: Plan, against: Against) -> pd.DataFrame:
    moves = _moves(against).reset_index(drop=True)
    return headed(
        plan,
        moves.round(0 if moves["quantity"].median() >= 100 else 2),
        to=_("Plant"),
        less=_("Takes less from"),
        more=_("Takes more from"),
        saving=heading(_("Saving"), cost_unit(plan.settings)),
    )


def today_tables(plan: Plan, against: Against | None) -> dict[str, pd.DataFrame]:
    if against is None or _moves(against).empty:
        return {}
    return {_("Against today"): changes_table(plan, against)}
