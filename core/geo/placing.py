"""Coordinates for the places of a case that has none. What is doubtful stays unplaced."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, reduce
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from ..case import Case
from ..case.tables import PLACE_TABLES
from ..text import _, listing, ngettext, number
from .addresses import Address, read_address, trade_named
from .own_places import OwnPlaces, own_places
from .place import Place

if TYPE_CHECKING:
    from .settling import Question, Settler, Verdict

ADDRESS_COLUMNS = (
    "town",
    "address",
    "commune",
    "county",
    "province",
    "postcode",
    "country",
    "directorate",
)
_QUANTITIES = {"sources": ["supply"], "plants": ["demand", "quota"], "depots": ["max"]}
_MOST_NOTED, _TELLING = 8, 40


class Unplaced(NamedTuple):
    table: str
    name: str


@dataclass(eq=False)
class Spot:
    """The places that share an address, and so a question. `label` is as the user wrote it."""

    address: Address
    label: str
    point: Place | None
    quantity: float = 0
    names: dict[str, list[str]] = field(default_factory=dict)

    @property
    def count(self) -> int:
        return sum(map(len, self.names.values()))


def _unplaced_rows(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[~rows["name"].isin(rows["name"][rows["lat"].notna()])]


def unplaced(case: Case) -> list[Unplaced]:
    return [
        Unplaced(table, name)
        for table in PLACE_TABLES
        if case.has(table)
        for name in _unplaced_rows(case.table(table))["name"].unique().tolist()
    ]


def needs_placing(case: Case) -> list[Unplaced]:
    """Those whose distances the case does not give in another way."""
    if not case.has("sources") or case.settings["pricing"] == "provinces":
        return []
    lanes = case.table("lanes")
    if (lanes["allowed"] == "false").all() or case.settings["unlisted_lanes"] == "estimate":
        return unplaced(case)
    given = lanes["km"].notna() | lanes["cost"].notna() | (lanes["allowed"] == "false")
    pairs = pd.MultiIndex.from_frame(lanes[["from", "to"]])
    bare = lanes[~pairs.isin(pairs[given])] if not given.all() else lanes[:0]
    names = {*bare["from"], *bare["to"]}
    return [place for place in unplaced(case) if place.name in names]


def _by_name(rows: pd.DataFrame, table: str) -> pd.DataFrame:
    """One row for each place, with the first of each thing that its rows say."""
    quantity = rows[_QUANTITIES.get(table, [])].max(axis=1).fillna(0)
    rows = rows[["name", "lat", "lon", "within_km", *ADDRESS_COLUMNS]]
    if rows["name"].is_unique:
        return rows.assign(quantity=quantity)
    names = rows["name"].to_numpy()
    firsts = rows.mask(rows == "").groupby(names, sort=False).first()
    totals = quantity.groupby(names, sort=False).sum()
    return firsts.fillna(dict.fromkeys(ADDRESS_COLUMNS, "")).assign(quantity=totals)


def _read(trade: str, name: str, *cells: str) -> Address:
    address = read_address(name, **dict(zip(ADDRESS_COLUMNS, cells, strict=True)))
    return address._replace(trade=trade) if trade else address


def _labels(rows: pd.DataFrame) -> list[str]:
    def first_of(*columns: str) -> pd.Series:
        return reduce(lambda a, b: a.where(a != "", b), (rows[column] for column in columns))

    place, area = first_of("town", "address", "sought"), first_of("commune", "postcode", "county")
    both = (place + " (" + area + ")").where(place != "", area)
    return list(both.where((area != "") & (area != place), place).tolist())


def _sought_names(rows: pd.DataFrame) -> pd.Series:
    """A name stands for a missing town, unless it is a grower's, beside a commune or postcode."""
    names = rows["name"].where((rows["town"] == "") & (rows["address"] == ""), "")
    has_area = (rows["commune"] != "") | rows["postcode"].str.contains("-", regex=False)
    plain = (names != "") & has_area & rows["lat"].isna() & ~names.str.contains("[,;(.]")
    if not plain.any():
        return names
    from .matching import is_personal

    own = own_places().names
    pairs = zip(names[plain].tolist(), rows["commune"][plain].tolist(), strict=True)
    personal = [name for name, commune in pairs if is_personal(name, commune, own)]
    return names.mask(names.isin(personal), "")


def _spots(tables: Mapping[str, pd.DataFrame], is_sugar: bool = False) -> list[Spot]:
    spots: dict[tuple[Address, Place | None], Spot] = {}
    read = cache(_read)
    for table, all_rows in tables.items():
        rows = _by_name(all_rows, table)
        rows = rows.assign(sought=_sought_names(rows))
        labels = _labels(rows)
        # The houses of one village are read once.
        for column in ("town", "address"):
            rows[column] = rows[column].str.replace(r" \d{1,3}[a-zA-Z]?(,|$)", r" 1\1", regex=True)
        titled = rows["name"].str.contains("nadl|ctwo|cukrownia", case=False).tolist()
        usual = "factory" if is_sugar and table == "plants" else ""
        cells = zip(*(rows[c].tolist() for c in ("sought", *ADDRESS_COLUMNS)), strict=True)
        numbers = rows[["lat", "lon", "within_km", "quantity"]].fillna({"within_km": 0})
        for name, label, has_title, texts, (lat, lon, within, quantity) in zip(
            rows["name"].tolist(),
            labels,
            titled,
            cells,
            numbers.to_numpy(float).tolist(),
            strict=True,
        ):
            address = read((has_title and trade_named(name)) or usual, *texts)
            point = None if math.isnan(lat) else Place("", lat, lon, within_km=within)
            if (spot := spots.get((address, point))) is None:
                spot = spots[address, point] = Spot(address, label, point)
            spot.quantity += quantity
            spot.names.setdefault(table, []).append(name)
    return sorted(spots.values(), key=lambda spot: -spot.quantity)


def _place_tables(case: Case) -> dict[str, pd.DataFrame]:
    return {table: case.table(table) for table in PLACE_TABLES if case.has(table)}


def _is_sugar(case: Case) -> bool:
    return case.has("plants", "quota") or case.has("plants", "daily_capacity")


def spots_of(case: Case) -> list[Spot]:
    """All of them, placed or not, the largest quantity first."""
    return _spots(_place_tables(case), _is_sugar(case))


def _unplaced_spots(case: Case) -> list[Spot]:
    tables = {table: _unplaced_rows(rows) for table, rows in _place_tables(case).items()}
    tables = {table: rows for table, rows in tables.items() if len(rows)}
    if tables and (own := own_places()).gazetteers:
        tables = {table: _by_listed_names(rows, own) for table, rows in tables.items()}
    return _spots(tables, _is_sugar(case))


def _by_listed_names(rows: pd.DataFrame, own: OwnPlaces) -> pd.DataFrame:
    """A yard that an own gazetteer lists stands there, and not in the middle of its town."""
    is_listed = rows["name"].map(own.has_name).astype(bool)
    return rows.assign(**{c: rows[c].mask(is_listed, "") for c in ("town", "address")})


def _settler(
    spots: Iterable[Spot], tables: Iterable[pd.DataFrame], placed: Iterable[Spot] = ()
) -> "Settler":
    from .settling import Settler

    located = [rows[["lat", "lon"]].dropna().drop_duplicates() for rows in tables]
    known = [(lat, lon) for rows in located for lat, lon in rows.to_numpy().tolist()]
    plants = {spot.address: spot.names.keys() != {"sources"} for spot in spots}
    others = [spot.address for spot in placed]
    return Settler(plants.keys(), known, own_places(), [a for a in plants if plants[a]], others)


def settler_for(case: Case, spots: Iterable[Spot]) -> "Settler":
    """It answers for the addresses of these spots, with the case's placed ones for company."""
    placed = case.table("sources").dropna(subset="lat").drop_duplicates("name")
    some = _spots({"sources": placed[:: 1 + len(placed) // _TELLING]}, _is_sugar(case))
    return _settler(spots, _place_tables(case).values(), some)


def _is_nameless(spot: Spot) -> bool:
    """S1 and Factory 2 are no towns, and need not wait for the gazetteer."""
    address = spot.address
    says_more = address.commune or address.postcode or address.post_town
    return address.by_name and spot.label[-1].isdigit() and not says_more


def _may_be_found(rows: pd.DataFrame) -> bool:
    """Much quicker than reading each address."""
    rows = rows[rows["lat"].isna()]
    addressed = any((rows[column] != "").any() for column in ADDRESS_COLUMNS)
    return bool(addressed or not all(name[-1].isdigit() for name in rows["name"].tolist()))


def place_case(case: Case, first_release: bool = False) -> Case:
    """Looks up each address, else each name. A workbook of the `first_release` keeps its places."""
    if not own_places() and not any(map(_may_be_found, _place_tables(case).values())):
        return case
    spots = _unplaced_spots(case)
    sought = [spot for spot in spots if not _is_nameless(spot)]
    if len(sought) < len(spots) and own_places():
        sought = spots
    if not sought:
        return case
    settler = settler_for(case, sought)
    verdicts = {spot: settler.verdict(spot.address) for spot in sought}
    for spot in sought if first_release else ():
        if not verdicts[spot].place and (then := settler.as_first_released(spot.address)):
            others = [p for p in settler.question(spot.address).offers if p != then]
            verdicts[spot] = verdicts[spot]._replace(place=then, passed_over=others)
    found = {spot: verdict.place for spot, verdict in verdicts.items() if verdict.place}
    # Firms' names match a few villages by chance, and more towns the world over.
    is_polish = all(place.country in ("", "PL") for place in found.values())
    is_few = len(found) < len(spots) / (2 if is_polish else 1)
    by_chance = is_few and all(spot.address.by_name for spot in found)
    if by_chance and not needs_placing(case):
        return case
    return with_places(case, found, _notes(verdicts))


def _notes(verdicts: Mapping[Spot, "Verdict"]) -> list[str]:
    found = {spot: verdict.place for spot, verdict in verdicts.items() if verdict.place}
    notes = []
    if count := sum(spot.count for spot in found):
        note = ngettext(
            "{n} place without coordinates was found by its town or name.",
            "{n} places without coordinates were found by their towns or names.",
            count,
        )
        notes.append(note.format(n=number(count)))
    towns = [spot for spot in found if _outranks(found[spot], verdicts[spot].passed_over)]
    if towns:
        note = _("These were taken to be the towns, not villages of the same names: {names}.")
        notes[0] += " " + note.format(names=listing(spot.label for spot in towns))
    if own := [spot.label for spot, place in found.items() if place.kind == "own"]:
        note = _("Placed by an earlier answer, or by your or the host's gazetteer: {names}.")
        notes.append(note.format(names=listing(own)))
    if rough := [spot.label for spot, place in found.items() if place.within_km]:
        note = _("Placed only approximately, by commune, postcode or a nearby town: {names}.")
        notes.append(note.format(names=listing(rough)))
    if far := [spot for spot in found if verdicts[spot].far_km]:
        places = (f"{found[spot]}, {number(round(verdicts[spot].far_km, -1))} km" for spot in far)
        notes.append(_("Far from the other places: {places}.").format(places=listing(places)))
    note = _("“{name}” was taken to be {place}, not {others}.")
    notes += [
        note.format(name=spot.label, place=found[spot], others=listing(map(str, others), 3))
        for spot in found
        if (others := verdicts[spot].passed_over) and spot not in towns
    ][:_MOST_NOTED]
    return notes


def _outranks(place: Place, namesakes: Sequence[Place]) -> bool:
    return place.kind == "town" and {other.kind for other in namesakes} == {"village"}


def with_places(case: Case, places: Mapping[Spot, Place], notes: Iterable[str] = ()) -> Case:
    """A place that had coordinates is moved."""
    tables = dict(case.tables)
    for table in {table for spot in places for table in spot.names}:
        own = {name: at for at, spot in enumerate(places) for name in spot.names.get(table, ())}
        rows = tables[table] = tables[table].copy()
        at = pd.Series([own.get(name, -1) for name in rows["name"].tolist()], rows.index)
        found = pd.DataFrame(
            [(p.lat, p.lon, p.within_km or float("nan"), p.province) for p in places.values()],
            columns=["lat", "lon", "within_km", "province"],
        )
        found = found.iloc[at].set_axis(rows.index)
        province = found.pop("province")
        is_open = (rows["province"] == "") | (rows["lat"].notna() & (province != ""))
        rows["province"] = rows["province"].mask((at >= 0) & is_open, province)
        for column in found:
            rows[column] = rows[column].mask(at >= 0, found[column])
    return replace(case, tables=tables, notes=tuple(dict.fromkeys([*case.notes, *notes])))


def placed_like(case: Case, earlier: Case) -> Case:
    """A place without a point takes the one that it had in an earlier reading of the files."""
    points = {(s.label, *s.names): s.point for s in spots_of(earlier)}
    spots = _unplaced_spots(case)
    return with_places(case, {s: at for s in spots if (at := points.get((s.label, *s.names)))})


def accept_proposals(case: Case) -> Case:
    """Takes the proposed answer for each doubtful place that the plan needs and that has one."""
    needed = set(needs_placing(case))
    spots = [
        spot
        for spot in (_unplaced_spots(case) if needed else ())
        if any((table, names[0]) in needed for table, names in spot.names.items())
        and not _is_nameless(spot)
    ]
    if not spots:
        return case
    settler = settler_for(case, spots)
    taken = {spot: place for spot in spots if (place := settler.question(spot.address).proposal)}
    note = _("“{name}” is doubtful, and was taken to be {place}, as proposed.")
    return with_places(case, taken, (note.format(name=s.label, place=p) for s, p in taken.items()))


def placing_hint(rows: pd.DataFrame, table: str, name: str) -> str:
    """A sentence that names the candidates for an unplaced place, if it has any."""
    spots = _spots({table: _unplaced_rows(rows[rows["name"] == name])})
    if not spots or _is_nameless(spots[0]):
        return ""
    return _hint(spots[0], _settler(spots, [rows]).question(spots[0].address))


def _hint(spot: Spot, question: "Question") -> str:
    if not question.offers:
        return _("“{name}” is not in the gazetteer.").format(name=spot.label)
    hint = _("“{name}” may be one of {places}; give its commune, postcode or full name.")
    if len(question.offers) == 1:
        hint = _("“{name}” may be {places}; if so, give its town and its commune or country.")
    if question.doubt == "far":
        hint = _(
            "“{name}” matches only {places}, far from the other places; "
            "if that is right, give its province or, abroad, its country."
        )
    return hint.format(name=spot.label, places=listing(map(str, question.offers)))
