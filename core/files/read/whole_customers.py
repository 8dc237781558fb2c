"""Depot problems as textbooks set them, with one cost for serving all of a customer's demand."""

import pandas as pd

from ...text import _, listing
from ..dialogue import Dialogue, yes_or_no
from .cells import Context
from .joining import Piece
from .names import Pieces, names_in

_KEY = "whole customer"
# Were such costs for each unit, no fixed cost would matter.
_TIMES_FIXED, _LEAST_COST = 200, 100


def whole_customers(pieces: Pieces, dialogue: Dialogue) -> list[Piece]:
    """Where no demand is given, those whom the lanes name beside the depots need one unit each."""
    lanes, depots = pieces["lanes"][0], names_in(pieces, "depots")
    ends = [name for end in ("to", "from") for name in names_in(pieces, "lanes", column=end)]
    names = [name for name in dict.fromkeys(ends) if name not in depots]
    is_limited = any("max" in piece.rows for piece in pieces["depots"])
    if pieces["sources"] or is_limited or "cost" not in lanes.rows or not names:
        return []
    text = _("No demand is given for {names}. Is each cost that of serving one of them wholly?")
    text = text.format(names=listing(names, 2))
    if dialogue.ask(_KEY, lanes.where, text, yes_or_no(), "", "yes") == "no":
        return []
    dialogue.note("", _("Each plant counts as one unit of demand."))
    index = lanes.rows.index[:1].repeat(len(names))
    return [lanes._replace(rows=pd.DataFrame({"name": names, "demand": 1.0}, index))]


def share_over_demand(tables: dict[str, pd.DataFrame], context: Context) -> None:
    """A cost that names no unit may be for all that the plant needs."""
    lanes, plants, depots = (tables.get(t, pd.DataFrame()) for t in ("lanes", "plants", "depots"))
    is_stated = any(field.name == "cost" and unit.below for _where, field, unit in context.units)
    is_given = {"to", "cost"} <= {*lanes} and {"name", "demand"} <= {*plants} and len(depots)
    if is_stated or not is_given or "km" in lanes or _KEY in context.dialogue.questions:
        return
    demand = lanes["to"].map(plants.groupby("name")["demand"].sum()).astype(float)
    costs = lanes["cost"][demand > 0]
    is_vast = (costs * demand).median() > _TIMES_FIXED * depots["fixed_cost"].median() > 0
    is_likely = bool(is_vast and costs.median() > _LEAST_COST)
    text = _("Is each cost of a lane to a plant for all that the plant needs?")
    proposal = "yes" if is_likely else "no"
    if context.dialogue.ask(_KEY, "", text, yes_or_no(), "", proposal, sure=not is_likely) == "yes":
        lanes["cost"] /= demand.where(demand > 0, 1)
        context.dialogue.note("", _("The cost of each lane was divided by its plant's demand."))
