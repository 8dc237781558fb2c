"""Haul orders to hand to a haulier: one sheet, or one printed page, for each place of delivery."""

import datetime
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from ..analysis.trucks import truck_flows
from ..case import TABLES
from ..files.read.numerals import read_numeral
from ..files.read.units import holds_price, units_within
from ..files.read.words import means, says
from ..flow.plan import Plan
from ..network.places import positions_in
from ..network.prices import cost_unit
from ..planners.tables import headed, heading, price_unit, with_own_columns, with_sums
from ..planners.timber.backhauls import rounds_table
from ..text import N_, _, amount, date, number
from ..text.formats import spaced_thousands
from .content import Section, title_of

ORDER_FORMATS = {
    ".xlsx": N_("Haul orders, a sheet for each plant"),
    ".html": N_("Haul orders, to print"),
}
_MONEY = ("price", "cost", "purchase", "sale", "gain", "rate", "tariff", "quota")


@spaced_thousands()
def orders_file(suffix: str, plan: Plan) -> bytes:
    sections = order_sections(plan)
    if suffix == ".xlsx":
        from .excel import sections_workbook

        return sections_workbook(sections)
    from .html import html_report

    # On paper the place of delivery stands in the title, and its column would only wrap each row.
    return html_report(list(map(_without_target, sections)), most_rows=None)


def _without_target(section: Section) -> Section:
    (title, table), *_others = section.tables.items()
    if _("To") not in table or (table[_("To")] != section.title).any():
        return section
    return replace(section, tables={title: table.drop(columns=_("To"))})


def order_sections(plan: Plan) -> list[Section]:
    """They say nothing of purchase prices, which are no business of the haulier's."""
    lanes = truck_flows(plan).lanes
    if "period" in lanes:
        lanes = lanes.assign(order=positions_in(plan.network.periods, lanes["period"]))
    lanes = lanes.sort_values([key for key in ("order", "from", "assortment") if key in lanes])
    # Plants come first, then the terminals and depots on the way to them.
    ends = dict.fromkeys([*plan.network.plants.names, *lanes["to"]])
    groups = dict(list(lanes.groupby("to")))
    sections = [_section(plan, name, groups[name]) for name in ends if name in groups]
    if len(plan.backhauls):
        words = _(
            "On these rounds a truck takes a second haul instead of returning empty. They "
            "are part of the orders above."
        )
        table = rounds_table(plan, whole_loads=True)
        sections.append(Section(_("Backhauls"), words, tables={_("Haul orders"): table}))
    return sections or [
        Section(title_of(plan.case), _("Nothing is hauled."), tables={"": _table(plan, lanes)})
    ]


def _section(plan: Plan, name: str, lanes: pd.DataFrame) -> Section:
    trains = lanes["mode"] == "rail" if "mode" in lanes else lanes["quantity"] < 0
    unit, cost = plan.settings.unit, amount(lanes["cost"].sum(), cost_unit(plan.settings), 2)
    message = _("{quantity} in {loads} truckloads, for {cost}.")
    if trains.any():
        message = _("{quantity} in {loads} truckloads and {by_rail} by rail, for {cost}.")
    totals = message.format(
        quantity=amount(lanes["quantity"][~trains].sum(), unit),
        loads=number(lanes["loads"].sum()),
        by_rail=amount(lanes["quantity"][trains].sum(), unit),
        cost=cost,
    )
    plants = plan.case.table("plants")
    address = plants.loc[plants["name"] == name, ["address", "postcode", "town"]][:1]
    place = ", ".join(filter(None, address.to_numpy().ravel()))
    issued = _("Plan: {title}. Issued on {day}.")
    remarks = [issued.format(title=title_of(plan.case), day=date(datetime.date.today()))]
    remarks += [_("Deliver to: {place}.").format(place=place)] * bool(place)
    remarks += [*_subtotals(lanes, unit), *truck_flows(plan).assumptions]
    if not np.allclose(lanes["unit_cost"], lanes["unit_cost"].round(2), rtol=1e-9):
        remarks.append(_("The costs are worked out before the prices are rounded."))
    if lanes["estimated"].all():
        remarks.append(_("The distances are estimated from the straight line."))
    elif lanes["estimated"].any():
        remarks.append(_("Distances marked as estimated come from the straight line."))
    return Section(name, totals, remarks=remarks, tables={_("Haul orders"): _table(plan, lanes)})


def _subtotals(lanes: pd.DataFrame, unit: str) -> Iterator[str]:
    for key in ("period", "assortment"):
        if key in lanes and 1 < lanes[key].nunique() < len(lanes):
            sums = lanes.groupby(key, sort=False)["quantity"].sum()
            yield "; ".join(f"{name}: {amount(total, unit)}" for name, total in sums.items()) + "."


def _table(plan: Plan, lanes: pd.DataFrame) -> pd.DataFrame:
    columns = [
        "from",
        "to",
        "assortment",
        "period",
        "mode",
        "quantity",
        "loads",
        "km",
        "unit_cost",
        "cost",
    ]
    rows = lanes[[name for name in columns if name in lanes]].astype(
        {"quantity": float, "km": float}
    )
    places = 0 if rows["quantity"].min() >= 10 else 2
    if plan.settings.pricing == "tariff":
        # Rounded down, 20.04 km would seem to lie in the zone up to 20.
        rows["km"] = np.ceil(rows["km"] * 10 - 1e-6) / 10
    rows = rows.round({"quantity": places, "km": 1, "unit_cost": 2, "cost": 2})
    if plan.case.has("rail", "train_load"):
        sizes = lanes[["from", "to"]].join(
            plan.case.table("rail").set_index(["from", "to"])["train_load"], ["from", "to"]
        )
        rows["trains"] = (
            (lanes["quantity"] / sizes["train_load"]).where(lanes["mode"] == "rail").round(2)
        )
    if lanes["estimated"].nunique() > 1:
        rows["estimated"] = np.where(lanes["estimated"], _("estimated km"), "")
    words = {
        "loads": _("Truckloads"),
        "trains": _("Trains"),
        "unit_cost": heading(_("Price"), price_unit(plan)),
        "estimated": _("Remark"),
    }
    table = with_own_columns(plan, headed(plan, rows, **words), lanes, wanted=_suits_haulier)
    if (town := _(TABLES["sources"].column("town").label)) in table:
        # At the end of the row it would pass for the place of delivery.
        table.insert(1, town, table.pop(town))
    summed = headed(plan, rows[["quantity", "loads", "cost"]], **words)
    return with_sums(table, map(str, summed))


def own_columns_sent(plan: Plan) -> list[str]:
    """The user's own columns that the haulier gets to see."""
    sources, defined = plan.case.table("sources"), {c.name for c in TABLES["sources"].columns}
    own = (sources[name] for name in sources if name not in defined)
    return [str(cells.name) for cells in own if (cells != "").any() and _suits_haulier(cells)]


def _suits_haulier(cells: pd.Series) -> bool:
    """None of the user's own columns that may be money: of figures, only ids stay."""
    head, texts = str(cells.name), cells[cells != ""].unique()[:200]
    is_money = says(head, *_MONEY) or any(unit.currency for unit in units_within(head))
    if is_money or any(map(holds_price, texts)):
        return False
    return says(head, "id") or means(head, "contract") or not any(map(read_numeral, texts))
