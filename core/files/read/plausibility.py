"""Checks of a case against common sense. They run once, whatever the file was like."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...case import Case
from ...case.tables import PLACE_TABLES
from ...case.units import cubic_metres_in, tonnes_in
from ...geo.distances import great_circle_km
from ...text import _, amount, listing, number
from ..dialogue import Dialogue
from .mapping import SIDE_QUANTITIES
from .units import split_unit
from .words import loosely

_POLAND = {"lat": (48.5, 55.5), "lon": (13.5, 24.5)}
_LOPSIDED, _TIMES_TODAY, _TIMES_RENTS = 200, 3, 100
_MOST_YIELD = 160
# A stray place is this far from the middle of all places, and times as far as any other.
_FAR_KM, _TIMES_AS_FAR = 300, 3
# No road is shorter than the straight line; coordinates of a district may be this far out.
_SLACK_KM = 25
# Ten times what hauling a tonne one km costs, in the currencies where that is known.
DEAREST_RATE = {"PLN": 5, "EUR": 1.5, "USD": 1.5, "GBP": 1.5, "SEK": 15, "CZK": 30}


def _in_poland(lat: pd.Series, lon: pd.Series) -> pd.Series:
    return lat.between(*_POLAND["lat"]) & lon.between(*_POLAND["lon"])


def mend_coordinates(tables: dict[str, pd.DataFrame], dialogue: Dialogue) -> None:
    """A point that lies in Poland only when turned round was typed the wrong way round.

    Among places in Poland, 0, 0 is what an export writes for a blank.
    """
    located = [
        rows
        for name, rows in tables.items()
        if name in PLACE_TABLES and {"name", "lat", "lon"} <= set(rows)
    ]
    for rows in located:
        if (swapped := _in_poland(rows["lon"], rows["lat"]).to_numpy()).any():
            rows.loc[swapped, ["lat", "lon"]] = rows.loc[swapped, ["lon", "lat"]].to_numpy()
            note = _("Latitude and longitude were swapped, and have been put right, for {places}.")
            dialogue.note("", note.format(places=listing(rows["name"][swapped].unique())))
    points = [rows[["lat", "lon"]].replace(0, np.nan).dropna(how="all") for rows in located]
    polish = any(map(len, points)) and all(_in_poland(p["lat"], p["lon"]).all() for p in points)
    for rows in located if polish else ():
        if (zero := ((rows["lat"] == 0) & (rows["lon"] == 0)).to_numpy()).any():
            rows.loc[zero, ["lat", "lon"]] = np.nan
            note = _("The coordinates 0, 0 were read as missing for {places}.")
            dialogue.note("", note.format(places=listing(rows["name"][zero].unique())))


def doubt_direction(case: Case, dialogue: Dialogue) -> None:
    """For a file that does not plainly say which side is which."""
    if 0 < case.table("sources")["supply"].sum() < 0.999 * case.table("plants")["demand"].sum():
        note = _(
            "Less is offered than needed, and the file does not plainly say who supplies whom. "
            "If {names} receive the loads, reverse the hauls where your file is shown."
        )
        names = listing(case.table("sources")["name"].unique().tolist(), 2)
        dialogue.note("", note.format(names=names), alarm=True)


def doubts_about(case: Case) -> list[str]:
    checks = (
        _prices_as_places,
        _lopsided_totals,
        _periods_apart,
        _stray_place,
        _dear_rates,
        _idle_minimums,
        _slight_rents,
        _high_yields,
        _short_lanes,
        _zeros,
        _places_without_lanes,
        _depots_out_of_reach,
        _dummies,
        _purchase_in_haulage,
        _on_both_sides,
        _buffers,
        _outsize_today,
    )
    return [doubt for check in checks for doubt in check(case)]


def _prices_as_places(case: Case) -> Iterator[str]:
    for table in (table for table in PLACE_TABLES if case.has(table)):
        names = [name for name in case.table(table)["name"].unique().tolist() if "/" in name]
        if priced := [name for name in names if (unit := split_unit(name)[1]) and unit.currency]:
            message = _("These were read as places, but look like prices: {names}.")
            yield message.format(names=listing(priced))


def _lopsided_totals(case: Case) -> Iterator[str]:
    supply, demand = case.table("sources")["supply"].sum(), case.table("plants")["demand"].sum()
    if supply and demand and not 1 / _LOPSIDED < supply / demand < _LOPSIDED:
        note = _("Supply totals {supply} and demand {demand}. Are both in the same unit?")
        yield note.format(supply=number(supply), demand=number(demand))


def _periods_apart(case: Case) -> Iterator[str]:
    offered, needed = (
        [name for name in case.table(side)["period"].unique() if name]
        for side in ("sources", "plants")
    )
    if offered and needed and not {*offered} & {*needed}:
        note = _(
            "The supply is for {offered}, but the demand for {needed}. "
            "If they are the same periods, name them alike."
        )
        yield note.format(offered=listing(offered, 4), needed=listing(needed, 4))


def _points(case: Case, *tables: str) -> pd.DataFrame:
    if not (frames := [case.table(name) for name in tables if case.has(name, "lat")]):
        return pd.DataFrame()
    places = pd.concat(rows[["name", "lat", "lon"]] for rows in frames)
    return places.dropna().drop_duplicates("name").set_index("name")


def _stray_place(case: Case) -> Iterator[str]:
    places = _points(case, *PLACE_TABLES).drop_duplicates()
    if len(places) < 3:
        return
    points = places.to_numpy(float)
    km = great_circle_km(np.median(points, axis=0, keepdims=True), points)[0]
    second, last = np.argsort(km)[-2:]
    if km[last] > max(_FAR_KM, _TIMES_AS_FAR * km[second]):
        note = _("{name} lies about {km} km from the other places. Are its coordinates right?")
        yield note.format(name=places.index[last], km=number(round(km[last], -1)))


def _dear_rates(case: Case) -> Iterator[str]:
    settings = case.settings
    rates = [settings.fixed_rate or 0, case.table("tariff")["rate"].min()]
    rates += [case.table("assortments")["fixed_rate"].max(), case.table("legs")["rate"].max()]
    is_usual = 1 in (tonnes_in(settings.unit), cubic_metres_in(settings.unit))
    dearest = DEAREST_RATE.get(settings.currency, np.inf) if is_usual else np.inf
    if (rate := np.nanmax(rates)) > dearest:
        note = _(
            "A rate of {rate} for each unit and km is very high. "
            "Is it for a whole haul, or a whole truck?"
        )
        yield note.format(rate=amount(rate, settings.currency))


def _idle_minimums(case: Case) -> Iterator[str]:
    is_given = case.settings.min_paid_km or case.settings.min_charge
    if is_given and (case.has("lanes", "cost") or case.has("legs")):
        yield _("A minimum haul or charge is not applied to the lanes' or the legs' own prices.")


def _slight_rents(case: Case) -> Iterator[str]:
    """However a heading says “thousands”, fixed costs that decide nothing give it away."""
    rents, lanes = case.table("depots")["fixed_cost"].sum(), case.table("lanes")
    if not (rents and len(lanes)):
        return
    rate = np.nanmax([case.settings.fixed_rate or 0, case.table("legs")["rate"].min()])
    cheapest = lanes["cost"].fillna(rate * lanes["km"]).groupby(lanes["to"]).min()
    plants = case.table("plants")
    if rents * _TIMES_RENTS < (plants["demand"] * plants["name"].map(cheapest).astype(float)).sum():
        note = _(
            "The depots' fixed costs total only {amount}, next to nothing beside the haulage. "
            "If they are in thousands, mark them with a unit such as 1000 {currency}."
        )
        currency = case.settings.currency
        yield note.format(amount=amount(rents, currency), currency=currency)


def _high_yields(case: Case) -> Iterator[str]:
    if (
        case.settings.unit == "t"
        and (most := case.table("sources")["beet_yield"].max()) > _MOST_YIELD
    ):
        yield _("A yield of {amount} t/ha is very high. Is it in dt/ha?").format(
            amount=number(most)
        )


def _short_lanes(case: Case) -> Iterator[str]:
    """Shorter than the straight line, or free although they are long."""
    if not case.has("lanes"):
        return
    lanes = case.table("lanes")
    starts, ends = _points(case, "sources", "depots"), _points(case, "plants", "depots")
    straight = np.zeros(len(lanes))
    if len(starts) and len(ends):
        rows = starts.index.get_indexer(pd.Index(lanes["from"]))
        columns = ends.index.get_indexer(pd.Index(lanes["to"]))
        km = great_circle_km(starts.to_numpy(float), ends.to_numpy(float))
        straight = np.where((rows >= 0) & (columns >= 0), km[rows, columns], 0)
    short = lanes["km"] < 0.5 * straight - _SLACK_KM / 2
    free = (lanes["cost"] == 0) & (np.fmax(lanes["km"], straight) > 2 * _SLACK_KM)
    notes = (
        (short, _("These lanes are listed as far shorter than the straight line: {lanes}.")),
        (free, _("These lanes are long, but listed as free: {lanes}.")),
    )
    for doubtful, note in notes:
        if doubtful.any():
            yield note.format(
                lanes=listing(lanes["from"][doubtful] + " → " + lanes["to"][doubtful])
            )


def _zeros(case: Case) -> Iterator[str]:
    """Many type 0 where there is no lane, and the plan would then use that lane first."""
    lanes = case.table("lanes")
    figures = lanes["cost" if case.has("lanes", "cost") else "km"]
    if not (figures == 0).any() or case.has("plants", "lat") or case.has("depots"):
        return
    # A dummy's lanes are all free, and so is a place's to itself.
    others = [figures.groupby(lanes[end]).transform("max") > 0 for end in ("from", "to")]
    free = lanes[(figures == 0) & others[0] & others[1] & ~(lanes["km"] > 0)]
    pairs = zip(free["from"].tolist(), free["to"].tolist(), strict=True)
    if named := [f"{a} → {b}" for a, b in pairs if loosely(a) != loosely(b)]:
        note = _("These lanes are free: {lanes}. If 0 means that there is no lane, put x there.")
        yield note.format(lanes=listing(dict.fromkeys(named)))


def _places_without_lanes(case: Case) -> Iterator[str]:
    lanes = case.table("lanes")
    if case.settings.unlisted_lanes == "estimate" or (lanes["allowed"] == "false").all():
        return
    sources = case.table("sources")
    linked = set(lanes["from"].unique().tolist())
    idle = [name for name in sources["name"][sources["supply"] > 0].tolist() if name not in linked]
    if idle and not case.has("legs"):
        note = _(
            "No lane is listed from {names}, so nothing is hauled from there. "
            "To use other lanes too, set “Lanes that are not listed” to “Estimated”."
        )
        yield note.format(names=listing(dict.fromkeys(idle)))
    plants, reached = case.table("plants"), set(lanes["to"].unique().tolist())
    unserved = [
        name for name in plants["name"][plants["demand"] > 0].tolist() if name not in reached
    ]
    if unserved and not (case.has("legs") or case.has("rail")):
        note = _("No lane is listed to {names}, so nothing is delivered there.")
        yield note.format(names=listing(dict.fromkeys(unserved)))


def _depots_out_of_reach(case: Case) -> Iterator[str]:
    if not (case.has("sources") and case.has("depots") and case.has("lanes", "cost")):
        return
    lanes, sources = case.table("lanes"), case.table("sources")["name"]
    # Of a depot and a plant of one name, a lane from another depot leads to the plant.
    leads_in = lanes["from"].isin(sources) | ~lanes["to"].isin(case.table("plants")["name"])
    names = case.table("depots")["name"].drop_duplicates()
    if len(idle := names[~names.isin(lanes["to"][leads_in])]) and not case.has("legs"):
        yield _("No lane is listed from a source to these depots: {names}.").format(
            names=listing(idle)
        )


def _purchase_in_haulage(case: Case) -> Iterator[str]:
    """A Solver model often adds the cost of the goods to its matrix."""
    if not (case.has("lanes", "cost") and case.has("sources", "purchase_price")):
        return
    lanes, prices = case.table("lanes"), case.table("sources").groupby("name")["purchase_price"]
    shares = (lanes["from"].map(prices.min()) / lanes["cost"]).dropna()
    if len(shares) > 3 and shares.max() < 1 and shares.median() > 0.5:
        yield _(
            "Every lane costs more than the goods at its source. "
            "If the lanes' costs include that price, leave it out, or it is counted twice."
        )


def _dummies(case: Case) -> Iterator[str]:
    """Textbooks balance a tableau with a place to which, or from which, all hauls are free."""
    if not case.has("lanes", "cost") or case.has("depots"):
        return
    lanes = case.table("lanes")
    notes = {
        "from": _("Every haul from {names} is free. If it is a dummy, what it sends is lacking."),
        "to": _("Every haul to {names} is free. If it is a dummy, what it gets is left over."),
    }
    for end, note in notes.items() if (lanes["cost"] == 0).any() else ():
        costs = lanes.groupby(end, sort=False)["cost"].agg(["max", "count"])
        if 0 < len(free := costs.index[(costs["max"] == 0) & (costs["count"] > 1)]) < len(costs):
            yield note.format(names=listing(free))


def _outsize_today(case: Case) -> Iterator[str]:
    hauled = case.table("current_plan")["quantity"].sum()
    most = max(case.table("sources")["supply"].sum(), case.table("plants")["demand"].sum())
    if hauled > _TIMES_TODAY * most > 0:
        note = _(
            "Today's deliveries total {amount}, far more than the supply or the demand. "
            "Are those figures quantities, and for the same span of time?"
        )
        yield note.format(amount=amount(hauled, case.settings.unit))


def _buffers(case: Case) -> Iterator[str]:
    """Textbooks give a place that loads pass through a large supply and the same demand."""
    if not case.has("lanes", "cost"):
        return
    sent, taken = (
        case.table(side).groupby("name")[figure].sum() for side, figure in SIDE_QUANTITIES.items()
    )
    both = pd.concat([sent, taken], axis=1, join="inner").min(axis=1)
    if both.empty:
        return
    lanes = case.table("lanes")
    stays_free = (lanes["cost"] == 0) & (lanes["from"] == lanes["to"])
    both = both[both.index.isin(lanes["to"][stays_free])]
    rest = min(sent.sum(), taken.sum()) - both.sum()
    if len(both) and both.min() >= rest > 0:
        note = _(
            "{names} both send and receive. If their figures include a buffer for passing loads "
            "on, the cost is right, but only {amount} is delivered."
        )
        yield note.format(names=listing(both.index), amount=amount(rest, case.settings.unit))


def _on_both_sides(case: Case) -> Iterator[str]:
    sources, plants = (case.table(side)["name"].unique().tolist() for side in ("sources", "plants"))
    if len(plants) > 1 and {*plants} <= {*sources} and not plants[0].isdigit():
        yield _("Every plant is also a source: {names}. Was one list read twice?").format(
            names=listing(plants, 3)
        )
