"""What is done today, from lists that were not written to say so."""

import numpy as np
import pandas as pd

from ...case.build import with_harvests
from ...case.tables import FORMAT, TABLES
from ...text import _
from ..dialogue import Dialogue, yes_or_no
from .cells import Context
from .joining import added_up
from .mapping import SIDE_QUANTITIES
from .names import by_part, spelt_as
from .units import split_unit
from .words import fold, has_word, latest_year, says, sense

_LONGEST_KM = 700


def mark_depots_in_use(tables: dict[str, pd.DataFrame], context: Context) -> None:
    """A column such as “Served from” in another list names those that are open today."""
    depots, dialogue = tables["depots"], context.dialogue
    names = depots["name"].unique().tolist() if "name" in depots else []
    own = (
        tables[side][column]
        for side in SIDE_QUANTITIES
        for column in tables.get(side, ())
        if column not in TABLES[side].names(FORMAT)
    )
    spelt = (
        cells.replace(by_part({*cells} - {*names}, names) | spelt_as(cells.unique(), names))
        for cells in own
        if cells.nunique() <= len(names) + 1
    )
    if not (naming := [cells for cells in spelt if set() < set(cells) - {""} <= set(names)]):
        _offer_all_as_open(tables, dialogue)
        return
    columns = [str(cells.name) for cells in naming]
    # A lone column may as well name the nearest depot.
    is_sure = bool(columns[1:]) or says(columns[0], "today")
    if "today" not in depots:
        text = _("Does “{column}” name the depots that are open today?").format(column=columns[0])
        if dialogue.ask("in use", "", text, yes_or_no(), "", "yes", sure=True) == "no":
            return
        depots["today"] = np.where(depots["name"].isin(pd.concat(naming)), "true", "false")
        context.consulted.update(columns)
        for column in columns:
            note = _("The depots that “{column}” names were read as open today.")
            dialogue.note("", note.format(column=column), warn=not is_sure)
    # Lanes and legs say for themselves what may go directly.
    whole = [str(cells.name) for cells in naming if (cells != "").all()]
    if whole and "sources" in tables and not {"lanes", "legs"} & {*tables}:
        text = _("By “{column}”, everything passes through a depot today. Must it in the plan too?")
        text = text.format(column=whole[-1])
        if dialogue.ask("through depots", "", text, yes_or_no(), "", "yes", offer=True) == "yes":
            context.implied["no_direct_hauls"] = True
            note = _("As today, nothing goes straight from a source to a plant.")
            dialogue.note("", note, warn=not (is_sure or "through depots" in dialogue.answers))


def _offer_all_as_open(tables: dict[str, pd.DataFrame], dialogue: Dialogue) -> None:
    """It changes no plan, only what that is compared with. A year's turnover speaks for it."""
    depots = tables["depots"]
    if (
        {"today", "status"} & {*depots}
        or "current_plan" in tables
        or not depots["fixed_cost"].any()
    ):
        return
    has_worked = any(
        has_word(str(column), "turnover") and (pd.to_numeric(cells, errors="coerce") > 0).all()
        for column, cells in depots.items()
        if latest_year(str(column)) or says(str(column), "past", "today")
    )
    text, proposal = _("Are all these depots open today?"), "yes" if has_worked else "no"
    if dialogue.ask("all open", "", text, yes_or_no(), "", proposal, offer=True) == "yes":
        depots["today"] = "true"
        dialogue.note("", _("All the depots were read as open today."))


def add_hauls_in_use(tables: dict[str, pd.DataFrame], context: Context) -> None:
    """A column such as “Delivered last year to” says where each place's whole quantity goes."""
    if "current_plan" in tables or not all("name" in tables.get(s, ()) for s in SIDE_QUANTITIES):
        return
    for side, other, ends in (("sources", "plants", 1), ("plants", "sources", -1)):
        rows, names = with_harvests(tables[side]), tables[other]["name"].unique().tolist()
        own = (str(one) for one in rows if one not in TABLES[side].names(FORMAT))
        for column in sorted(own, key=lambda one: not says(one, "today", "past")):
            is_dated = says(column, "today", "past")
            if not is_dated and (side == "plants" or rows[column].nunique() > len(names)):
                continue
            partners = rows[column].replace(spelt_as(rows[column].unique(), names))
            known = partners.isin(names)
            if not (known.any() and known[partners != ""].all() and SIDE_QUANTITIES[side] in rows):
                continue
            if not (is_dated or _is_todays(column, partners, known, context.dialogue)):
                continue
            hauls = dict(zip(("from", "to")[::ends], (rows["name"], partners), strict=True))
            hauls["quantity"] = rows[SIDE_QUANTITIES[side]].astype(float).fillna(0)
            hauls |= {"assortment": rows["assortment"]} if "assortment" in rows else {}
            tables["current_plan"] = added_up(pd.DataFrame(hauls)[known], TABLES["current_plan"])
            context.consulted.add(column)
            note = _("“{column}” was read as today's plan, with the quantities of its rows.")
            context.dialogue.note("", note.format(column=column))
            return


def _is_todays(column: str, partners: pd.Series, known: pd.Series, dialogue: Dialogue) -> bool:
    """Under a heading such as “Branch”, every source has one of several plants."""
    if not known.all() or partners.nunique() < 2:
        return False
    text = _("Does “{column}” say where each source delivers today?").format(column=column)
    return dialogue.ask(f"today:{column}", "", text, yes_or_no(), "", "yes", offer=True) == "yes"


def add_distances_driven(tables: dict[str, pd.DataFrame], context: Context) -> None:
    """The km beside today's deliveries may serve as their lanes' distances."""
    hauls = tables.get("current_plan", pd.DataFrame())
    headings = [str(one) for one in hauls if _is_plain_km(str(one))]
    if {"lanes", "depots"} & {*tables} or len(headings) != 1 or not {"from", "to"} <= {*hauls}:
        return
    km = pd.to_numeric(hauls[heading := headings[0]], errors="coerce")
    # More would be the km of all a year's trips.
    if not 0 < km.max() <= _LONGEST_KM:
        return
    text = _("Should today's lanes be as long as “{column}” says, one way, instead of estimated?")
    text = text.format(column=heading)
    # Known lanes beside estimated ones can sway the plan, so the user decides.
    if context.dialogue.ask("driven", "", text, yes_or_no(), "", "no", offer=True) == "yes":
        tables["lanes"] = (
            hauls[["from", "to"]].assign(km=km)[km > 0].drop_duplicates(["from", "to"])
        )
        context.implied["unlisted_lanes"] = "estimate"
        context.consulted.add(heading)
        note = _("“{column}” gives the distances of today's lanes, one way; others are estimated.")
        context.dialogue.note("", note.format(column=heading))


def _is_plain_km(heading: str) -> bool:
    words, unit = split_unit(heading)
    is_km = not unit or (unit.above == {"km"} and unit.scale == 1 and not unit.below)
    is_bare = set(sense(words).meanings) <= {"km"} and not sense(words).rest
    return fold(heading) == "km" or (is_km and is_bare and bool(unit or says(words, "km")))


def share_among_assortments(tables: dict[str, pd.DataFrame], dialogue: Dialogue) -> None:
    """Last year's hauls, known only in all: each as the source's supply that its plant can use."""
    hauls, sources, plants = (tables.get(name) for name in ("current_plan", "sources", "plants"))
    if hauls is None or sources is None or plants is None or "assortment" in hauls:
        return
    given = {"from", "to", "quantity"} <= {*hauls} and {"assortment", "supply"} <= {*sources}
    if not given or "assortment" not in plants or sources["assortment"].nunique() < 2:
        return
    mix = sources.groupby(["name", "assortment"], sort=False)["supply"].sum().rename("share")
    rows = hauls.reset_index(names="origin").merge(
        mix[mix > 0].rename_axis(["from", "assortment"]).reset_index(), "left", "from"
    )
    needed = pd.MultiIndex.from_frame(plants[["name", "assortment"]])
    serves = pd.Series(pd.MultiIndex.from_frame(rows[["to", "assortment"]]).isin(needed))
    rows = rows[serves | ~serves.groupby(rows["origin"]).transform("any")]
    share = rows.pop("share")
    rows["quantity"] *= (share / share.groupby(rows["origin"]).transform("sum")).fillna(1)
    tables["current_plan"] = rows.fillna({"assortment": ""}).set_index("origin")
    note = _(
        "Today's deliveries name no assortments, so each was shared among them like its source's "
        "supply. The saving is an estimate."
    )
    dialogue.note("", note, warn=True)
