"""A buyer's season in words and tables: stocks, bids, and what its limits cost."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...analysis.buying import Bids, binding_limits, season_of, stock_levels
from ...case import Case
from ...errors import NoPlanError
from ...flow import Plan
from ...network.prices import cost_unit
from ...text import N_, _, amount, listing, rounded
from ...watch import Watch
from ..tables import distinct, headed, heading, lacking_word, price_unit
from .model import timber_plan

_LIMITS = {
    "min_take": N_("Least to take"),
    "min_delivery": N_("Least to deliver"),
    "min_quantity": N_("Least quantity"),
    "stock_most": N_("Most stock"),
    "stock_least": N_("Least stock"),
    "terminal": N_("Terminal's capacity"),
    "haulage_limit": N_("Haulage limit"),
}
_AGREED = {"sources": "min_take", "plants": "min_delivery", "lanes": "min_quantity"}
_MOST_YARDS_TRIED = 3
_LARGER = 1.1


def balance_table(plan: Plan) -> pd.DataFrame:
    """By period, or by assortment where there is only one period."""
    by = "period" if len(plan.network.periods) > 1 else "assortment"
    parts = {
        "bought": plan.purchases,
        "used": plan.uses,
        "stock": plan.stocks,
        "lacking": plan.shortage,
    }
    sums = {
        name: rows.groupby(by, sort=False)["quantity"].sum()
        for name, rows in parts.items()
        if len(rows)
    }
    table = pd.DataFrame(sums)
    order = [*(plan.network.periods if by == "period" else plan.network.assortments), *table.index]
    table = table.reindex(list(dict.fromkeys(order))).fillna(0.0)
    words = {
        "bought": _("Bought"),
        "used": _("Used"),
        "stock": _("Stock at the end"),
        "lacking": lacking_word(plan),
    }
    unit = plan.settings.unit
    return headed(
        plan, table.reset_index(names=by), **{c: heading(w, unit) for c, w in words.items()}
    )


def season_tables(plan: Plan) -> dict[str, pd.DataFrame]:
    """Those that have rows."""
    tables = {_("Stocks"): plan.stocks, _("Terminals"): plan.handling}
    if "purchase" in plan.costs:
        tables = {_("Purchases"): plan.purchases, **tables}
    return {title: headed(plan, rows) for title, rows in tables.items() if len(rows)}


def bids_table(plan: Plan, bids: Bids) -> pd.DataFrame:
    unit, price = plan.settings.unit, price_unit(plan)
    table = headed(
        plan,
        bids.lots[["name", "assortment", "period", "bid", "price", "supply", "bought"]],
        bid=heading(_("Worth bidding at most"), price),
        price=heading(_("Purchase price"), price),
        supply=heading(_("Supply"), unit),
        bought=heading(_("Bought"), unit),
    )
    delivered = bids.delivered.dropna(axis=1, how="all").reset_index(drop=True)
    headings = distinct([*table, *(_("At {plant}").format(plant=name) for name in delivered)])
    return pd.concat([table, delivered], axis=1).set_axis(headings, axis=1)


def bid_remarks(plan: Plan) -> Iterator[str]:
    yield _(
        "A bid is the price up to which a little more of that wood still makes the season cheaper, "
        "with every haul and stock planned anew. A plant's column is the purchase price with the "
        "cheapest haulage and handling to it."
    )
    if season_of(plan).most_short:
        yield _(
            "Some demand goes unmet. Wood that would meet it is worth more than shown: "
            "give a cost of a shortage to see how much."
        )
    if plan.rounds:
        yield _("The figures leave out backhauls.")
    if not plan.network.is_linear:
        yield _("The figures leave out the rules on whole trains, lots and single suppliers.")


@dataclass(frozen=True)
class Worth:
    sentences: list[str]
    limits: pd.DataFrame


def worth_of_limits(plan: Plan, watch: Watch | None = None) -> Worth:
    """Each sentence comes from planning the changed case in full."""
    watch, case, money = watch or Watch(), plan.case, cost_unit(plan.settings)
    if plan.rounds:
        plan = timber_plan(case, plan.given.changed(backhauls=None), watch)
    limits, sentences = binding_limits(plan, watch), []

    def change(**tables: pd.DataFrame | None) -> float:
        """In the total cost; infinite where there is then no plan, or more is lacking."""
        try:
            other = timber_plan(_with_tables(case, tables), plan.given, watch.silent())
        except NoPlanError:
            return math.inf
        extra = (season_of(other).most_short or 0) - (season_of(plan).most_short or 0)
        if abs(extra) > 1e-9 * plan.network.due.sum():
            return math.copysign(math.inf, extra)
        return other.total_cost - plan.total_cost

    by_rail = plan.flows["quantity"][plan.flows["mode"] == "rail"].sum()
    if by_rail:
        watch.report(None, _("the season without rail"))
        extra = change(rail=None)
        message = _("Rail carries {quantity}, and saves {amount} against road alone.")
        if extra == math.inf:
            message = _("Rail carries {quantity}. Without it, that could not all be delivered.")
        sentences.append(
            message.format(
                quantity=amount(by_rail, plan.settings.unit), amount=rounded(extra, money)
            )
        )
    elif case.has("rail"):
        sentences.append(_("Rail does not pay at these rates: nothing goes by it."))

    full, stocks = limits[limits["limit"] == "stock_most"], case.table("stocks")
    for name in full.groupby("name")["worth"].sum().nlargest(_MOST_YARDS_TRIED).index:
        watch.report(None, _("a larger yard at {place}").format(place=name))
        larger = stocks["max"].mask(stocks["name"] == name, stocks["max"] * _LARGER)
        message = _("A yard larger by a tenth at {place} would save {amount}.")
        if (extra := change(stocks=stocks.assign(max=larger))) == -math.inf:
            message = _("A yard larger by a tenth at {place} would let more be delivered.")
        sentences.append(message.format(place=name, amount=rounded(-extra, money)))
    if full.empty and np.isfinite(season_of(plan).yards.most).any():
        sentences.append(_("A larger yard would save nothing."))

    agreed = limits[limits["limit"].isin(_AGREED.values())]
    if len(agreed):
        watch.report(None, _("the season without contracts"))
        free = {
            table: case.table(table).assign(**{column: case.table(table)[column] * 0})
            for table, column in _AGREED.items()
            if case.has(table, column)
        }
        message = _(
            "The least quantities agreed cost {amount} in all. "
            "For each unit, the dearest are with {places}."
        )
        sentences.append(
            message.format(
                amount=rounded(-change(**free), money), places=listing(agreed["name"].unique()[:3])
            )
        )
    elif any(case.has(*column) for column in _AGREED.items()):
        sentences.append(_("No contract binds: the plan would take as much without them."))
    return Worth(sentences, limits)


def _with_tables(case: Case, tables: dict[str, pd.DataFrame | None]) -> Case:
    kept = {name: rows for name, rows in {**case.tables, **tables}.items() if rows is not None}
    return replace(case, tables=kept)


def limits_table(plan: Plan, limits: pd.DataFrame) -> pd.DataFrame:
    unit = price_unit(plan)
    per = np.where(limits["limit"] == "haulage_limit", f"{unit}/km", unit)
    return headed(
        plan,
        limits.assign(limit=[_(_LIMITS[key]) for key in limits["limit"]], per=per),
        limit=_("Limit"),
        worth=_("Easing it by one unit saves"),
        per=_("Unit"),
    )


def stock_by_place(plan: Plan) -> pd.DataFrame:
    """Columns name, period, quantity, and whether some limit there is `reached`."""
    season, levels = season_of(plan), stock_levels(plan)
    yards = season.yards
    reached = (levels >= yards.most * (1 - 1e-6)) | (levels <= yards.least * (1 + 1e-6)) & (
        yards.least > 0
    )
    period, yard = np.indices(levels.shape).reshape(2, -1)
    names = {"name": season.names[yards.place[yard]], "period": season.periods[period]}
    rows = pd.DataFrame(names | {"reached": reached.ravel()})
    table = rows.groupby(list(names), sort=False).any()
    kept = plan.stocks.groupby(list(names))["quantity"].sum()
    return table.assign(quantity=kept.reindex(table.index, fill_value=0.0)).reset_index()
