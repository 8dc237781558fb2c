"""Figures that a file leaves out, as they follow from its others."""

import datetime
import re
from contextlib import suppress
from itertools import product
from typing import Any

import pandas as pd

from ...case import SETTINGS, TABLES
from ...case.tables import LEG_NAMES
from ...case.typed import as_typed, typed_number
from ...errors import InputError, Problem
from ...text import _, listing, number, quoted
from ..dialogue import yes_or_no
from .cells import Context
from .joining import stacked
from .origins import NO_COLUMN
from .words import is_phrase, says

_FEWEST_DAYS = 3
_YIELD = re.compile(r"(?<![\d.,–-])(\d{2,3}(?:[.,]\d\d?)?) ?t ?/ ?ha\b")
_WORDS_AND_DAY = re.compile(r"(\D+) (\d\d?)\.(\d\d)\.?")
_DATE_WORDS = {"ready": "not_before", "fetch_by": "not_after"}
_OF_A_CAMPAIGN = {"quota", "min_days", "max_days", "start", "end", "process_loss"}


def fill_gaps(tables: dict[str, pd.DataFrame], context: Context) -> None:
    """What follows from the other figures."""
    lanes, depots = tables.get("lanes"), tables.get("depots")
    if "days" in tables.get("plants", ()):
        tables["plants"] = _times_days(tables["plants"], context)
    sources = tables.get("sources", pd.DataFrame())
    if "area" in sources and not {"supply", "beet_yield"} & {*sources}:
        sources["beet_yield"] = _common_yield(context)
    if "start" in tables.get("plants", ()) and not context.is_in_our_format:
        _dates_by_remarks(sources, tables["plants"]["start"], context)
    if _is_one_day(tables, context):
        tables["plants"] = tables["plants"].rename(columns={"daily_capacity": "demand"})
    if lanes is not None and "rate" in lanes:
        if "km" not in lanes:
            context.dialogue.problems.append(
                Problem(_("The lanes have rates per km, but no distances."))
            )
        else:
            lanes["cost"] = (lanes.pop("rate") * lanes["km"]).add(
                lanes.get("cost", 0), fill_value=None
            )
    if (rate := context.settings.fixed_rate) is not None and not context.is_in_our_format:
        for leg in _give_rate_to_unpriced_legs(tables, rate):
            note = _("The fixed rate was taken for the leg “{leg}”.")
            context.dialogue.note("", note.format(leg=_(LEG_NAMES[leg])), warn=True)
    if depots is not None and "fixed_cost" not in depots:
        depots["fixed_cost"] = 0.0
        context.dialogue.note("", _("The depots have no fixed cost, so all are free to open."))
        if "name" in depots and len(repeated := depots["name"][depots["name"].duplicated()]):
            note = _(
                "The rows of {names} were read as sizes of a depot, of which one is opened. "
                "If they are lots in stock, mark them as supply."
            )
            context.dialogue.note("", note.format(names=listing(repeated.unique())), alarm=True)
    if depots is not None and "max" not in depots:
        if "demand" not in tables.get("plants", ()):
            raise InputError(
                [*context.dialogue.problems, Problem(_(NO_COLUMN).format(column=_("Demand")))]
            )
        depots["max"] = most = tables["plants"]["demand"].sum()
        note = _("The depots have no capacity, so each may handle the whole demand of {amount}.")
        context.dialogue.note("", note.format(amount=number(most)))


def add_fees(tables: dict[str, pd.DataFrame], settings: dict[str, Any], context: Context) -> None:
    """What a plant charges for each unit joins the price of every lane to it."""
    plants, lanes = (tables.get(name, pd.DataFrame()) for name in ("plants", "lanes"))
    if not {"name", "fee"} <= {*plants}:
        return
    fees, prices = plants.pop("fee").groupby(plants["name"]), _lane_prices(tables, context)
    # A lane into a depot of a plant's name is no delivery.
    hubs = tables.get("depots", pd.DataFrame()).get("name", ()) if "sources" in tables else ()
    is_mixed = (fees.nunique() > 1).any() or plants["name"].isin(hubs).any()
    if prices is None or is_mixed or "pricing" in settings:
        cause = _(
            "A fee on delivery needs one figure for each plant, and lanes by road that have their "
            "own prices, or distances and one rate."
        )
        context.dialogue.problems.append(Problem(cause))
        return
    # Priced anew by the rate, the lanes would lose the fees.
    settings.pop("fixed_rate", None)
    lanes["cost"] = prices + lanes["to"].map(fees.first()).astype(float).fillna(0)
    note = _("The plants' fees were added to the lanes' prices, so the haulage cost includes them.")
    context.dialogue.note("", note, warn=True)


def _lane_prices(tables: dict[str, pd.DataFrame], context: Context) -> pd.Series | None:
    """Their own, or their km at the one rate. None if anything else prices a haul."""
    lanes, rate = tables.get("lanes", pd.DataFrame()), context.settings.fixed_rate
    if "to" not in lanes or {"rail", "legs"} & {*tables}:
        return None
    if "cost" in lanes:
        return lanes["cost"]
    has_others = "tariff" in tables or "fixed_rate" in tables.get("assortments", ())
    return None if rate is None or has_others or "km" not in lanes else lanes["km"] * rate


def _is_one_day(tables: dict[str, pd.DataFrame], context: Context) -> bool:
    """Beside a supply for each day, what a plant takes in a day is its demand."""
    sources, plants = (tables.get(side, pd.DataFrame()) for side in ("sources", "plants"))
    if "daily_capacity" not in plants or "demand" in plants:
        return False
    if "day" in context.periods:
        return True
    if context.is_in_our_format or "supply" not in sources or _OF_A_CAMPAIGN & {*plants}:
        return False
    if not 0 < sources["supply"].sum() < _FEWEST_DAYS * plants["daily_capacity"].sum():
        return False
    text = _("The whole supply is about what the plants take in a day. Is the plan for one day?")
    is_so = context.dialogue.ask("one day", "", text, yes_or_no(), "", "yes", sure=True) == "yes"
    if is_so:
        context.dialogue.note(
            "", _("What a plant takes in a day was read as its demand."), warn=True
        )
    return is_so


def _common_yield(context: Context) -> Any:
    """For a list of hectares alone: the setting, else the user's answer, proposed from a note."""
    texts = (str(cell) for grid in context.grids.values() for cell in grid.sheet.values)
    stated = {figure for text in texts for figure in _YIELD.findall(text[:400])}
    is_set = context.settings.is_given("beet_yield")
    answer = context.dialogue.ask(
        "yield",
        "",
        _("The list gives hectares, but no harvests. How many tonnes does a hectare yield?"),
        {},
        _("Add a column “{column}”.").format(column=_(SETTINGS["beet_yield"].label)),
        as_typed(context.settings.beet_yield)
        if is_set
        else min(stated)
        if len(stated) == 1
        else None,
        sure=is_set,
    )
    try:
        # Without an answer there is no case; 1 only lets the reader find its other questions.
        return typed_number(SETTINGS["beet_yield"], answer or "1")
    except ValueError as error:
        context.dialogue.problems.append(Problem(str(error), _(SETTINGS["beet_yield"].label)))
        return 1


def _dates_by_remarks(sources: pd.DataFrame, starts: pd.Series, context: Context) -> None:
    """A remark that says only “not before 15.10”, or “by 31.10”, gives a day of the campaign."""
    begun = pd.to_datetime(starts, errors="coerce", format="ISO8601").min()
    remarks = [one for one in sources if says(str(one), "remark") and not pd.isna(begun)]
    for column, (field, meaning) in product(remarks, _DATE_WORDS.items()):
        days = {}
        for text in map(str, sources[column].unique()):
            if (found := _WORDS_AND_DAY.fullmatch(text)) and is_phrase(found[1], meaning):
                day, month = int(found[2]), int(found[3])
                with suppress(ValueError):
                    year = begun.year + (month < 7 <= begun.month)
                    days[text] = datetime.date(year, month, day).isoformat()
        if days and field not in sources:
            sources[field] = sources[column].map(days)
            context.consulted.update(days)
            note = _("These remarks were read as “{column}”: {remarks}.")
            label = _(TABLES["sources"].column(field).label)
            context.dialogue.note("", note.format(column=label, remarks=listing(map(quoted, days))))


def _times_days(plants: pd.DataFrame, context: Context) -> pd.DataFrame:
    """Whatever a plant's one quantity was taken for, beside its days it is that of a day."""
    days, given = plants.pop("days"), [c for c in ("daily_capacity", "demand") if c in plants]
    if len(given) != 1:
        note = _("The plants' days were not used: they need one figure beside them, for a day.")
        context.dialogue.note("", note, alarm=True)
        return plants
    context.dialogue.note("", _("The demand is the daily capacity times the days."))
    return plants.assign(daily_capacity=plants[given[0]], demand=plants[given[0]] * days)


def _give_rate_to_unpriced_legs(tables: dict[str, pd.DataFrame], rate: float) -> list[str]:
    """One leg may have a rate or prices of its own, and the other only distances. Gives those."""
    lanes, depots, legs = map(tables.get, ("lanes", "depots", "legs"))
    if legs is not None:
        lacking = sorted({"inbound", "outbound"} - {*legs["leg"]}) if "leg" in legs else []
        if len(lacking) != 1 or "sources" not in tables:
            return []
        tables["legs"] = stacked([legs, legs[:1][["leg"]].assign(leg=lacking[0], rate=rate)])
        return lacking
    if depots is None or lanes is None or not {"from", "to", "cost", "km"} <= {*lanes}:
        return []
    priced = []
    for leg, end in (("inbound", "to"), ("outbound", "from")):
        own = lanes[end].isin(depots["name"])
        if lanes["cost"].notna().any() and lanes["cost"][own].isna().all() and own.any():
            lanes["cost"] = lanes["cost"].mask(own, rate * lanes["km"])
            priced.append(leg)
    return priced
