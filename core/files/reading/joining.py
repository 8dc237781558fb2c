"""Several parts for one table: joined, taken as assortments, or chosen between."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import pandas as pd

from ...case import TABLES, Table
from ...case.tables import PLACE, PLACE_TABLES
from ...text import _, listing
from ..dialogue import Dialogue
from .lists import Part
from .names import loosely, renaming, spelt_as
from .tableaus import assortment_in

_ALL, _ASSORTMENTS = "all", "assortments"
_PLACE_FIELDS = [field.name for field in PLACE]


def join_parts(parts: Sequence[Part], assortments: set[str], dialogue: Dialogue) -> pd.DataFrame:
    table = TABLES[parts[0].table]
    if len(parts) == 1:
        return parts[0].rows
    by_figures: dict[frozenset[str], list[Part]] = {}
    for part in parts:
        figures = _figures(part, table)
        rival = next((other for other in by_figures if other & figures), figures)
        by_figures.setdefault(rival, []).append(part)
    frames = [_rivals(some, table, assortments, dialogue) for some in by_figures.values()]
    return reduce(lambda left, right: _side_by_side(left, right, table), frames)


def _figures(part: Part, table: Table) -> frozenset[str]:
    defined = {field.name for field in table.columns}
    return frozenset(defined.intersection(part.rows) - {*table.key, *_PLACE_FIELDS, "group"})


def _keys(rows: pd.DataFrame, table: Table) -> pd.DataFrame:
    return rows.reindex(columns=list(table.key), fill_value="")


def _rivals(
    parts: list[Part], table: Table, assortments: set[str], dialogue: Dialogue
) -> pd.DataFrame:
    """Parts that give the same figures."""
    if len(parts) == 1:
        return parts[0].rows
    places = [part.block.where for part in parts]
    kinds = [assortment_in((*p.block.titles, p.block.sheet.name), assortments) for p in parts]
    options = {where: where for where in places} | {_ALL: _("All of them together")}
    if "assortment" in table.key:
        options[_ASSORTMENTS] = _("Each is an assortment")
    apart = not pd.concat([_keys(part.rows, table) for part in parts]).duplicated().any()
    named = [part for part in parts if part.named]
    settled = None
    if _ASSORTMENTS in options and all(kinds) and len(set(kinds)) == len(kinds):
        settled = _ASSORTMENTS
    elif apart and len({part.block.sheet for part in parts}) == 1:
        settled = _ALL
    elif len(named) == 1 or all(
        part.rows.reset_index(drop=True).equals(parts[0].rows.reset_index(drop=True))
        for part in parts
    ):
        settled = (named or parts)[0].block.where
    answer = dialogue.ask(
        f"which:{table.name}:{places[0]}",
        listing(places),
        _("Each of these looks like the table “{table}”. Which is to be read?").format(
            table=_(table.label)
        ),
        options,
        _("Keep only one of them, or put all the rows in one table."),
        settled,
    )
    if answer not in (_ALL, _ASSORTMENTS):
        others = listing(where for where in places if where != answer)
        dialogue.note(others, _("not used, as {other} is the same table").format(other=answer))
        return parts[places.index(answer)].rows
    if answer == _ASSORTMENTS:
        names = kinds if settled == _ASSORTMENTS else [_title(part) for part in parts]
        parts = [
            part
            if "assortment" in part.rows
            else replace(part, rows=part.rows.assign(assortment=name))
            for part, name in zip(parts, names, strict=True)
        ]
    dialogue.note(listing(places), _("read together as “{table}”").format(table=_(table.label)))
    return _with_blank_texts(pd.concat([part.rows for part in parts]))


def _title(part: Part) -> str:
    alone = part.block.where == part.block.sheet.label
    return part.block.sheet.name if alone else (*part.block.titles, part.block.where)[0]


def _with_blank_texts(rows: pd.DataFrame) -> pd.DataFrame:
    names = ("name", "from", "to", "assortment", "group", "home_plant")
    return rows.fillna({name: "" for name in names if name in rows})


def _side_by_side(left: pd.DataFrame, right: pd.DataFrame, table: Table) -> pd.DataFrame:
    """Parts that give different figures, such as the km and the costs of the same lanes."""
    key = [name for name in table.key if name in left and name in right]
    if not key or (table.name == "lanes" and ("assortment" in left) != ("assortment" in right)):
        return _with_blank_texts(pd.concat([left, right]))
    for name in key:
        renamed = spelt_as(right[name].unique(), left[name].unique())
        right = right.assign(**{name: renaming(right[name], renamed)})
    joined = left.reset_index().merge(right.reset_index(), "outer", key, suffixes=("", " right"))
    for name in [name for name in map(str, joined) if name.endswith(" right")]:
        own = name.removesuffix(" right")
        joined[own] = _filled(joined[own], joined.pop(name))
    return _with_blank_texts(joined.astype({"row": int}).set_index("row").sort_index(kind="stable"))


def _filled(cells: pd.Series, others: pd.Series) -> pd.Series:
    return cells.astype(object).mask(cells.isna() | (cells == ""), others.to_numpy(object))


def add_locations(tables: dict[str, pd.DataFrame], directory: pd.DataFrame) -> None:
    """From a list of places that gives only where they are."""
    if "name" not in directory:
        return
    # Of two places with one name, neither is the one.
    directory = directory.drop_duplicates(
        [name for name in ("name", "lat", "town") if name in directory]
    )
    directory = directory.set_axis(directory["name"].map(loosely))
    directory = directory[~directory.index.duplicated(keep=False)]
    for rows in (tables[name] for name in PLACE_TABLES if "name" in tables.get(name, ())):
        for field in (name for name in _PLACE_FIELDS if name in directory):
            found = rows["name"].map(loosely).map(directory[field])
            rows[field] = _filled(rows[field], found) if field in rows else found
