"""What the tables call each other's places and assortments: by name, by code or by town."""

import pandas as pd

from ...case import TABLES
from ...case.names import NAME_COLUMNS, REFERENCES
from ...case.tables import PLACE, PLACE_TABLES
from ...text import _, listing, quoted
from .cells import Context
from .joining import (
    added_up,
    figures_in,
    stacked,
)
from .mapping import DIRECTORY, SIDE_QUANTITIES
from .names import (
    Pieces,
    for_each_assortment,
    names_in,
    rename,
    run_forwards,
    spelt_as,
    without_strangers,
)
from .transit import directed_lanes

_NONE = "(none)"
Directories = list[tuple[str, pd.DataFrame]]
_LINKS = ("lanes", "rail", "current_plan")


def has_both_sides(pieces: Pieces) -> bool:
    return bool(pieces["plants"] and (pieces["sources"] or pieces["depots"]))


def take_directories(pieces: Pieces) -> Directories:
    """Beside a side's quantities, a list without any only says where places are, or their names."""
    found = [(DIRECTORY.name, piece.rows) for piece in pieces.pop(DIRECTORY.name, ())]
    for side in PLACE_TABLES:
        full = [piece for piece in pieces[side] if figures_in(piece.rows, TABLES[side])]
        if full:
            found += [(side, p.rows) for p in pieces[side] if not figures_in(p.rows, TABLES[side])]
            pieces[side] = full
    for side, rows in (entry for entry in found if "code" in entry[1]):
        for piece in (
            p for name in PLACE_TABLES if side in (name, DIRECTORY.name) for p in pieces[name]
        ):
            if "name" in piece.rows and rows["name"].is_unique:
                rename(piece.rows, "name", dict(zip(rows["code"], rows["name"], strict=True)))
    return found


def _by_code(
    pieces: Pieces, directories: Directories, kinds: tuple[str, ...], known: list[str]
) -> dict[str, str]:
    """Exports name places by their codes."""
    coded = [p.rows for side in PLACE_TABLES for p in pieces.get(side, ()) if "code" in p.rows]
    # Where all places share one numbering, a lane may begin or end at any of them.
    if coded and {*kinds} & {*PLACE_TABLES} and _codes_are_unique(stacked(coded)):
        kinds = (*kinds, *PLACE_TABLES)
    lists = [p.rows for kind in kinds for p in pieces.get(kind, ())]
    lists += [rows for side, rows in directories if side in (*kinds, DIRECTORY.name)]
    pairs = (
        zip(rows["code"], rows["name"], strict=True)
        for rows in lists
        if "code" in rows and "name" in rows
    )
    names = set(known)
    return {
        code: name
        for some in pairs
        for code, name in some
        if code and code not in names and name in names
    }


def _codes_are_unique(rows: pd.DataFrame) -> bool:
    """A place may have several rows."""
    return rows.filter(["code", "name"]).drop_duplicates()["code"].is_unique


def _by_town(pieces: Pieces, kinds: tuple[str, ...]) -> dict[str, str]:
    """A place may be called by its town, if it is the only one there."""
    lists = [p.rows for kind in kinds if kind in PLACE_TABLES for p in pieces.get(kind, ())]
    pairs = [rows[["town", "name"]] for rows in lists if {"town", "name"} <= {*rows}]
    if not pairs:
        return {}
    alone = pd.concat(pairs).drop_duplicates().drop_duplicates("town", keep=False)
    return dict(zip(alone["town"], alone["name"], strict=True))


def locate(rows: pd.DataFrame, directory: pd.DataFrame) -> None:
    places = directory.drop_duplicates(
        [field for field in directory if field in ("name", "lat", "lon", "town")]
    )
    places = places[~places["name"].duplicated(keep=False)].set_index("name")
    names = rows["name"].replace(spelt_as(rows["name"].unique(), places.index))
    for field in (field.name for field in PLACE if field.name in places):
        found = names.map(places[field])
        rows[field] = (
            rows[field].mask(rows[field].isna() | (rows[field] == ""), found)
            if field in rows
            else found
        )


def match_assortments(pieces: Pieces, context: Context) -> None:
    """Where only one side tells assortments apart, any of them serves."""
    named = [side for side in SIDE_QUANTITIES if names_in(pieces, side, column="assortment")]
    if len(named) == 2:
        _pair_assortments(pieces, context)
    if len(named) != 1 or not all(pieces[side] for side in SIDE_QUANTITIES):
        return
    side, kinds = named[0], names_in(pieces, named[0], column="assortment")
    if len(kinds) > 1:
        text = _(
            "This table lists {names} apart, and the other side does not. What is to be planned?"
        )
        answer = context.dialogue.ask(
            "one-sided",
            pieces[side][0].where,
            text.format(names=listing(kinds)),
            {"all": _("Add them up")}
            | {kind: _("Only {name}").format(name=kind) for kind in kinds[:30]},
            _("Name the assortments on both sides."),
            "all",
        )
        own = [piece for piece in pieces[side] if "assortment" in piece.rows]
        frames = [
            p.rows if answer == "all" else p.rows[p.rows["assortment"] == answer] for p in own
        ]
        rows = pd.concat(frames).drop(columns="assortment")
        # A list without assortments may be their total, and is not added unasked.
        others = [piece for piece in pieces[side] if "assortment" not in piece.rows]
        pieces[side] = [own[0]._replace(rows=added_up(rows, TABLES[side])), *others]


def _pair_assortments(pieces: Pieces, context: Context) -> None:
    """What the plants need and no source has may be what the sources call otherwise."""
    offered, needed = (names_in(pieces, side, column="assortment") for side in SIDE_QUANTITIES)
    spare = [kind for kind in offered if kind not in needed]
    for kind in [kind for kind in needed if kind not in offered][:20] if spare else ():
        where = pieces["plants"][0].where
        text = _("No source has {name}. Do the sources call it otherwise?").format(
            name=quoted(kind)
        )
        options = {_NONE: _("No")} | {other: other for other in spare}
        some_match = len(spare) < len(offered)
        answer = context.dialogue.ask(
            f"same as:{kind}", where, text, options, "", _NONE if some_match else None, sure=True
        )
        for piece in pieces["plants"] if answer != _NONE else ():
            rename(piece.rows, "assortment", {kind: answer})
        if answer == _NONE:
            context.dialogue.note(where, text, warn=True)


def settle_references(pieces: Pieces, context: Context) -> None:
    assortments = [n for t, c in NAME_COLUMNS["assortments"] for n in names_in(pieces, t, column=c)]
    places = names_in(pieces, *PLACE_TABLES)
    tables = ("current_plan",) if context.is_in_our_format else (*_LINKS, "tariff")
    for table in tables if has_both_sides(pieces) else ():
        for at, piece in enumerate(pieces[table]):
            if "assortment" in piece.rows:
                piece = piece._replace(rows=for_each_assortment(piece.rows, assortments))
                if assortments:
                    piece = piece._replace(
                        rows=without_strangers(piece, table, "assortment", assortments, context)
                    )
                elif piece.rows["assortment"].nunique() == 1 or table == "current_plan":
                    piece = piece._replace(
                        rows=added_up(piece.rows.drop(columns="assortment"), TABLES[table])
                    )
            if "from" in piece.rows and "to" in piece.rows:
                piece = piece._replace(
                    rows=directed_lanes(piece, pieces, context.dialogue)
                    if table == "lanes"
                    else run_forwards(piece.rows, pieces)
                )
                for end in ("from", "to"):
                    piece = piece._replace(
                        rows=without_strangers(piece, table, end, places, context)
                    )
            pieces[table][at] = piece


def respell_references(pieces: Pieces, directories: Directories) -> dict[str, str]:
    """As the lists spell them. Gives each spelling that was changed, with the list's."""
    changes: dict[str, str] = {}
    for (table, column), kinds in REFERENCES.items():
        known = [
            n
            for kind in kinds
            for t, c in NAME_COLUMNS[kind]
            for n in names_in(pieces, t, column=c)
        ]
        anyone = known + names_in(pieces, *PLACE_TABLES) * (column in ("from", "to"))
        for piece in (piece for piece in pieces[table] if column in piece.rows):
            rename(piece.rows, column, _by_code(pieces, directories, kinds, anyone))
            written = piece.rows[column].unique()
            names = set(written) - {""}
            if not (strangers := names - {*known}):
                continue
            towns = {t: n for t, n in _by_town(pieces, kinds).items() if t in strangers}
            renamed = towns | spelt_as(written, known)
            # Among the short names of sawmills, Nidzica is the mill and not the forest district.
            if names <= {*anyone} or not names <= {*known, *renamed}:
                renamed = {town: name for town, name in towns.items() if town not in anyone}
                renamed |= spelt_as(written, anyone)
            changes |= renamed
            rename(piece.rows, column, renamed)
    return changes
