"""Coordinates for the places of a case that has none."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from ..case import Case
from ..case.tables import PLACE_TABLES
from ..text import _, listing, ngettext, number

if TYPE_CHECKING:
    from .gazetteer import Finding, Place, Trade


class Unplaced(NamedTuple):
    table: str
    name: str
    town: str
    province: str

    @property
    def sought(self) -> str:
        return self.town or self.name

    def offers(self) -> "tuple[Place, ...]":
        from .gazetteer import offers

        return offers(self.sought, self.province)


def _unplaced_in(rows: pd.DataFrame, table: str) -> list[Unplaced]:
    rows = rows[~rows["name"].isin(rows["name"][rows["lat"].notna()])]
    texts = rows[["town", "province"]].mask(rows[["town", "province"]] == "")
    firsts = texts.groupby(rows["name"].to_numpy(), sort=False).first().fillna("")
    return [Unplaced(table, *place) for place in firsts.itertuples()]


def unplaced(case: Case) -> list[Unplaced]:
    return [p for t in PLACE_TABLES if case.has(t) for p in _unplaced_in(case.table(t), t)]


def needs_placing(case: Case) -> list[Unplaced]:
    """Those whose distances the case does not give in another way."""
    if not case.has("sources") or case.settings["pricing"] == "provinces":
        return []
    lanes = case.table("lanes")
    if not len(lanes) or case.settings["unlisted_lanes"] == "estimate":
        return unplaced(case)
    given = lanes["km"].notna() | lanes["cost"].notna()
    pairs = pd.MultiIndex.from_frame(lanes[["from", "to"]])
    bare = lanes[~pairs.isin(pairs[given])] if not given.all() else lanes[:0]
    names = {*bare["from"], *bare["to"]}
    return [place for place in unplaced(case) if place.name in names]


def place_case(case: Case) -> Case:
    """Looks up each town, else each name. What is not settled stays unplaced."""
    # S1 and Factory 2 are no towns, and need not wait for the gazetteer.
    sought = [p for p in unplaced(case) if p.town or not p.name[-1].isdigit()]
    if not sought:
        return case
    from .gazetteer import find_place, trade_named

    findings = {
        p: find_place(p.sought, p.province, trade_named(p.name) or _trade(case, p.table))
        for p in sought
    }
    found = {p: finding.place for p, finding in findings.items() if finding.place}
    needed = needs_placing(case)
    by_chance = not any(p.town for p in found) and 2 * len(found) < len(unplaced(case))
    if by_chance and not needed:
        return case
    notes = _notes(findings)
    return replace(with_places(case, found), notes=(*case.notes, *notes))


def _trade(case: Case, table: str) -> "Trade":
    sugar = case.has("plants", "quota") or case.has("plants", "daily_capacity")
    return "factory" if table == "plants" and sugar else ""


def _notes(findings: Mapping[Unplaced, "Finding"]) -> list[str]:
    notes = []
    if count := sum(finding.place is not None for finding in findings.values()):
        note = ngettext(
            "{n} place without coordinates was found by its town or name.",
            "{n} places without coordinates were found by their towns or names.",
            count,
        )
        notes.append(note.format(n=number(count)))
    note = _("“{name}” was taken to be {place}, not {others}.")
    notes += [
        note.format(
            name=sought.sought, place=finding.place, others=listing(map(str, finding.others))
        )
        for sought, finding in findings.items()
        if finding.place and finding.others
    ]
    return list(dict.fromkeys(notes))


def with_places(case: Case, places: Mapping[Unplaced, "Place"]) -> Case:
    tables = dict(case.tables)
    for table in {sought.table for sought in places}:
        own = {sought.name: place for sought, place in places.items() if sought.table == table}
        rows = tables[table] = tables[table].copy()
        for column in ("lat", "lon", "province"):
            found = rows["name"].map({name: getattr(place, column) for name, place in own.items()})
            blank = rows[column] == "" if column == "province" else rows[column].isna()
            rows[column] = rows[column].mask(blank & found.notna(), found)
    return replace(case, tables=tables)


def placing_hint(rows: pd.DataFrame, table: str, name: str) -> str:
    """A sentence that names the candidates for an unplaced place, if it has any."""
    for place in _unplaced_in(rows[rows["name"] == name], table):
        if candidates := place.offers():
            hint = _("“{name}” may be one of {places}; give its province or its full name.")
            if len(candidates) == 1:
                hint = _("“{name}” may be {places}; if so, give that as its town.")
            return hint.format(name=place.sought, places=listing(map(str, candidates)))
    return ""
