"""Networks in which loads pass through a source or a plant, which a case has only depots do."""

import pandas as pd

from ...case.tables import PLACE, PLACE_TABLES
from ...text import _, listing, number, quoted
from ..dialogue import Dialogue, yes_or_no
from .joining import Piece, stacked
from .names import Pieces, names_in, run_forwards
from .words import timeless


def directed_lanes(piece: Piece, pieces: Pieces, dialogue: Dialogue) -> pd.DataFrame:
    """Where lanes join two sources, or two plants, and are to be used, none is turned round."""
    rows, hubs = piece.rows, set(names_in(pieces, "depots", "terminals"))
    sources, plants = (set(names_in(pieces, side)) for side in ("sources", "plants"))
    origins, targets = (set(rows[end].unique().tolist()) for end in ("from", "to"))
    sideways = pd.Series(False, rows.index)
    for alike in (sources - plants - hubs, plants - sources - hubs):
        if alike & origins and alike & targets:
            sideways |= rows[["from", "to"]].isin(alike).all(axis=1) & (rows["from"] != rows["to"])
    if "allowed" in rows:
        sideways &= rows["allowed"] != "false"
    # A table from every town to every town holds many pairs that nobody hauls between.
    count = len(origins | targets)
    is_atlas = len(rows) >= count * (count - 1) / 2
    # A tariff would charge for the step between a place and its own depot.
    if not sideways.any() or not {"cost", "rate"} & {*rows}:
        return run_forwards(rows, pieces)
    some = rows[sideways][:50]
    lanes = listing(some["from"] + " → " + some["to"], 3)
    text = _("May loads pass through a source or a plant, as on {lanes}?").format(lanes=lanes)
    key, proposal = f"through:{timeless(piece.where)}", "no" if is_atlas else "yes"
    answer = dialogue.ask(key, piece.where, text, yes_or_no(), "", proposal, sure=is_atlas)
    if answer == "yes":
        return rows
    note = _("lanes between two sources or two plants are not used: {lanes}")
    dialogue.note(piece.where, note.format(lanes=lanes), warn=True)
    return run_forwards(rows if is_atlas else rows[~sideways], pieces)


def unlisted_depots(pieces: Pieces, dialogue: Dialogue) -> list[Piece]:
    """A depot without a cost or a limit needs no list: lanes lead to it, and on from it."""
    listed = set(names_in(pieces, *PLACE_TABLES))
    starts, ends = (names_in(pieces, "lanes", column=end) for end in ("from", "to"))
    between = set(starts).intersection(ends) - listed
    # A table from every town to every town holds strangers at both ends too.
    if not between or listed.intersection(starts, ends):
        return []
    lanes, names = pieces["lanes"][0], [name for name in ends if name in between]
    text = _("No list has {names}, but lanes lead there and on. Are they depots?")
    text = text.format(names=listing(map(quoted, names)))
    if dialogue.ask("unlisted depots", lanes.where, text, yes_or_no(), "", "yes") == "no":
        return []
    index = lanes.rows.index[:1].repeat(len(names))
    return [lanes._replace(rows=pd.DataFrame({"name": names}, index))]


def add_transit_depots(tables: dict[str, pd.DataFrame], dialogue: Dialogue) -> None:
    """Such a place gets a free depot, which takes over its lanes and is joined to it at no cost."""
    if not {"sources", "plants"} <= tables.keys() or "demand" not in tables["plants"]:
        return
    names = {side: set(rows["name"]) for side, rows in tables.items() if "name" in rows}
    hubs = names.get("depots", set()) | names.get("terminals", set())
    for side, other, end in (("sources", "plants", "to"), ("plants", "sources", "from")):
        lanes = tables["lanes"]
        if not {"from", "to", "cost"} <= {*lanes}:
            return
        usable = lanes["cost"].notna() & (lanes["from"] != lanes["to"])
        passed = lanes[usable & lanes[end].isin(names[side] - names[other] - hubs)]
        passed = passed.drop_duplicates(end)
        if passed.empty:
            continue
        own = passed[end]
        transit = own.map(lambda name: _("{name} (transit)").format(name=name))
        renamed = dict(zip(own, transit, strict=True))
        free = {name: 0.0 for name in ("cost", "km") if name in lanes}
        links = pd.DataFrame({"from": own, "to": own, end: transit, **free})
        tables["lanes"] = stacked([lanes.replace({"from": renamed, "to": renamed}), links])
        places = tables[side].drop_duplicates("name").set_index("name")
        located = {f.name: own.map(places[f.name]) for f in PLACE if f.name in places}
        most = tables["plants"]["demand"].sum()
        depots = pd.DataFrame({"name": transit, "max": most, "fixed_cost": 0.0, **located})
        tables["depots"] = stacked([*([tables["depots"]] if "depots" in tables else ()), depots])
        note = _("Loads may pass through {names}, each shown as a free depot for up to {amount}.")
        dialogue.note("", note.format(names=listing(own), amount=number(most)))
