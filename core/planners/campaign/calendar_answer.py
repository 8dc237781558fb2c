"""The delivery calendar in words, tables and charts."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...files.read.words import fold
from ...palette import GREY, colours_for
from ...text import _, amount, date, listing, ngettext, number, percent
from ..tables import distinct, headed, heading, with_own_columns
from .calendar import DatedPlan, busiest_over_mean, load_of, moved_growers, pick_ups_of

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_HAULIER = ("przewoznik", "haulier", "hauler", "carrier", "firma transportowa")


def _text(dates: pd.Series) -> pd.Series:
    return pd.Series(dates.dt.strftime("%Y-%m-%d"))


def fleet_sentence(plan: DatedPlan) -> str:
    fleets = plan.trucks.groupby("plant")[["trucks", "nearest_first"]].max().sum()
    return _(
        "On their own busiest days the factories need {trucks} trucks in all, each working "
        "{hours} a day, against {nearest} if the nearest growers went first. No factory's busiest "
        "day takes more than {share} above its mean of truck-hours."
    ).format(
        hours=amount(plan.settings.truck_hours, "h"),
        trucks=number(fleets["trucks"]),
        nearest=number(fleets["nearest_first"]),
        share=percent(
            max(np.ceil(1000 * (busiest_over_mean(plan.trucks).max() - 1) - 1e-6), 1) / 1000
        ),
    )


def lengths_sentence(plan: DatedPlan) -> str:
    """Of a calendar for hauls that were chosen without regard to the campaigns' lengths."""
    days = plan.trucks.groupby("plant", sort=False)["date"].agg(["size", "max"])
    ends = []
    for name, count, last in days.itertuples():
        length = ngettext("{n} day", "{n} days", count).format(n=count)
        ends.append(f"{name} {date(last.date())} ({length})")
    message = _("The beet goes where its haulage is cheapest, so the campaigns end: {ends}.")
    return message.format(ends=listing(ends))


def moved_sentences(before: DatedPlan, after: DatedPlan) -> Iterator[str]:
    if before.calendar is None or after.calendar is None:
        return
    shifts, growers = (
        moved_growers(before.schedule, after.schedule),
        after.schedule["from"].nunique(),
    )
    if len(shifts):
        message = ngettext(
            "The dates of {n} grower of {all} move; by over a week: {far}.",
            "The dates of {n} growers of {all} move; by over a week: {far}.",
            len(shifts),
        )
        yield message.format(
            n=number(len(shifts)), all=number(growers), far=number((shifts > 7).sum())
        )


def growers_dates(plan: DatedPlan) -> pd.DataFrame:
    """One row for each grower and factory, with each pick-up in columns of its own."""
    runs, unit = pick_ups_of(plan.schedule), plan.settings.unit
    rows = runs.groupby(["from", "to"], sort=False, as_index=False)["quantity"].sum()
    rows = rows.assign(assortment=plan.network.assortments[0], quantity=rows["quantity"].round(1))
    table = headed(
        plan, rows[["from", "to", "quantity"]], **{"from": _("Grower"), "to": _("Factory")}
    )
    for nth, own in runs.groupby("round"):
        own = own.assign(first=_text(own["first"]), last=_text(own["last"]))
        own = rows[["from", "to"]].merge(own, "left")
        table[_("Pick-up {n}: first day").format(n=nth)] = own["first"].fillna("")
        table[_("Pick-up {n}: last day").format(n=nth)] = own["last"].fillna("")
        table[heading(_("Pick-up {n}").format(n=nth), unit)] = own["quantity"].round(1)
    return with_own_columns(plan, table, rows)


def day_list(plan: DatedPlan, rows: pd.DataFrame) -> pd.DataFrame:
    """Of some rows of the schedule."""
    rows = rows.sort_values(["date", "to"], kind="stable").assign(
        assortment=plan.network.assortments[0]
    )
    shown = rows[["date", "from", "to", "quantity", "km", "hours"]].round(
        {"quantity": 1, "km": 0, "hours": 1}
    )
    shown = shown.assign(
        date=_text(rows["date"]), loads=np.ceil(rows["quantity"] / load_of(plan) - 1e-6)
    )
    words = {"date": _("Date"), "from": _("Grower"), "to": _("Factory"), "loads": _("Truckloads")}
    return with_own_columns(plan, headed(plan, shown, **words, hours=_("Truck-hours")), rows)


def day_lists(plan: DatedPlan) -> dict[str, pd.DataFrame]:
    """For each factory, and for each haulier that a column of the user's own names."""
    schedule, sources = (
        plan.schedule,
        plan.case.table("sources").drop_duplicates("name").set_index("name"),
    )
    keys = [
        schedule["to"],
        *(schedule["from"].map(sources[c]) for c in sources if fold(str(c)) in _HAULIER),
    ]
    groups = [(str(name), rows) for key in keys for name, rows in schedule.groupby(key) if name]
    names = distinct(name for name, _rows in groups)
    return {name: day_list(plan, rows) for name, (_name, rows) in zip(names, groups, strict=True)}


def days_table(plan: DatedPlan, factory: str = "") -> pd.DataFrame:
    rows, unit = (
        plan.trucks[plan.trucks["plant"] == factory] if factory else plan.trucks,
        plan.settings.unit,
    )
    return headed(
        plan,
        rows.assign(date=_text(rows["date"])).round(
            {"sliced": 0, "quantity": 0, "stock": 0, "hours": 0}
        ),
        plant=_("Factory"),
        date=_("Date"),
        sliced=heading(_("Sliced"), unit),
        quantity=heading(_("Delivered"), unit),
        stock=heading(_("In the yard"), unit),
        hours=_("Truck-hours"),
        trucks=_("Trucks needed"),
    )


def calendar_charts(plan: DatedPlan, factory: str = "") -> list["Figure"]:
    """The yard's stock and the trucks, of one factory or of all together."""
    from ...charts.charts import chart

    rows = plan.trucks[plan.trucks["plant"] == factory] if factory else plan.trucks
    days = rows.groupby("date")[["stock", "trucks", "nearest_first"]].sum()
    dates, colour = (
        _text(days.index.to_series()).tolist(),
        colours_for(plan.case.table("plants")["name"]).get(factory),
    )
    yard, fleet = (
        chart(_("Beet in the yard at the end of each day"), y=plan.settings.unit),
        chart(_("Trucks needed")),
    )
    yard.add_scatter(x=dates, y=days["stock"].tolist(), name="", fill="tozeroy", line_color=colour)
    fleet.add_scatter(
        x=dates, y=days["trucks"].tolist(), name=_("This calendar"), line_color=colour
    )
    line = {"color": GREY, "dash": "dash"}
    fleet.add_scatter(
        x=dates, y=days["nearest_first"].tolist(), name=_("Nearest growers first"), line=line
    )
    return [
        own.update_yaxes(rangemode="tozero").update_xaxes(tickformat="%d.%m")
        for own in (yard, fleet)
    ]
