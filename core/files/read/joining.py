"""Several parts of one table as one: set side by side, put together, or chosen between."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import pandas as pd

from ...case import Table
from ...case.tables import PLACE, PLACE_TABLES
from ...text import _, listing, quoted
from ..dialogue import Dialogue
from .words import fold, latest_year, loosely, own_names, says, timeless

_LOCATING = [field.name for field in PLACE]
_WHERE = ("town", "address", "commune")
_SUMMED = ("supply", "demand", "quantity", "quota", "area", "min_take", "min_delivery")


class Piece(NamedTuple):
    """`title` would be its assortment, if it were one of several."""

    where: str
    title: str
    rows: pd.DataFrame
    heading: str = ""


def figures_in(rows: pd.DataFrame, table: Table) -> frozenset[str]:
    defined = {field.name for field in table.columns} | {"rate", "days", "fee"}
    # A price tells two lots apart, but where no supply stands beside it, it is the figure.
    key = set(table.key) - ({"purchase_price"} if "supply" not in rows else set())
    return frozenset(defined.intersection(rows) - {*key, *_LOCATING, "group", "allowed"})


def keys_of(rows: pd.DataFrame, table: Table) -> pd.DataFrame:
    return rows[
        [name for name in table.key if name in rows and name not in figures_in(rows, table)]
    ]


def joined(pieces: Sequence[Piece], table: Table, dialogue: Dialogue) -> pd.DataFrame:
    """Pieces that give the same figures are rivals. Others add their columns."""
    if len(pieces) == 1:
        return pieces[0].rows
    by_figures: dict[frozenset[str], list[Piece]] = {}
    for piece in pieces:
        figures = figures_in(piece.rows, table)
        rival = next((other for other in by_figures if other & figures), figures)
        by_figures.setdefault(rival, []).append(piece)
    frames = [_among_rivals(some, table, dialogue) for some in by_figures.values()]
    rows = reduce(lambda left, right: _side_by_side(left, right, table), frames)
    bare = [piece.rows for piece in by_figures.get(frozenset(), ()) if "allowed" in piece.rows]
    if any((some["allowed"] == "true").all() for some in bare):
        # A list of the lanes that are allowed bars the others.
        rows["allowed"] = rows["allowed"].replace("", "false")
    return rows


def stacked(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    rows = pd.concat(frames)
    return rows.fillna({name: "" for name in rows if rows[name].dtype == "str"})


def _among_rivals(pieces: list[Piece], table: Table, dialogue: Dialogue) -> pd.DataFrame:
    frames: dict[str, list[pd.DataFrame]] = {}
    for piece in pieces:
        frames.setdefault(piece.where, []).append(piece.rows)
    rows = {where: stacked(some) for where, some in frames.items()}
    together = stacked(list(rows.values()))
    if len(rows) == 1:
        return together
    each = [keys_of(some, table) for some in rows.values()]
    if table.name in PLACE_TABLES:
        # A list by quarters and one of the whole year still speak of the same wood.
        common = [name for name in each[0] if all(name in keys for keys in each)]
        each = [keys[common] for keys in each]
    each = [keys.drop_duplicates() for keys in each]
    distinct = len(stacked(each).drop_duplicates())
    defined = [field.name for field in table.columns if field.name in together]
    merged = together[~together[defined].duplicated()]
    if len(merged) == distinct:
        return merged
    if distinct == sum(map(len, each)):
        return together
    headed = len({piece.heading for piece in pieces} - {""}) == len(rows)
    options = {p.where: f"{p.where} ({p.heading})" if headed else p.where for p in pieces}
    are_offers = table.name == "lanes" and _may_be_offers(together)
    options |= {"cheapest": _("The cheapest")} if are_offers else {}
    options["all"] = _("Add them up") if are_offers else _("All of them together")
    if "assortment" in table.key and "assortment" not in together:
        options["assortments"] = _("Each is an assortment")
    named = [where for where in rows if fold(where.removesuffix(".csv")) in own_names(table)]
    years = {where: latest_year(options[where]) for where in rows}
    latest = [where for where, year in years.items() if year == max(years.values())]
    is_dated = all(years.values()) and len(latest) == 1
    answer = dialogue.ask(
        f"which:{table.name}:{timeless(pieces[0].where)}",
        listing(rows),
        _("Each of these looks like the table “{table}”. Which is to be read?").format(
            table=_(table.label)
        ),
        options,
        _("Keep only one of them, or put all the rows in one table."),
        named[0] if len(named) == 1 else latest[0] if is_dated else None,
        sure=len(named) == 1,
    )
    if answer == "assortments":
        titled = len({piece.title for piece in pieces}) == len(rows)
        return stacked([p.rows.assign(assortment=p.title if titled else p.where) for p in pieces])
    if answer == "cheapest":
        return _cheapest(together)
    if answer == "all":
        keys = keys_of(together, table)
        names = listing(
            quoted(name) for name in keys.iloc[:, 0][keys.duplicated().to_numpy()].unique()
        )
        dialogue.note(
            listing(rows), _("the rows of {names} were added up").format(names=names), warn=True
        )
        return added_up(together, table)
    others = listing(where for where in rows if where != answer)
    if not dialogue.is_stuck:
        dialogue.note(others, _("not used, as {other} was read in its place").format(other=answer))
    return rows[answer]


def _side_by_side(left: pd.DataFrame, right: pd.DataFrame, table: Table) -> pd.DataFrame:
    """A row of either that has no partner stays. So does the origin of each, which is its index."""
    key = [name for name in table.key if name in left and name in right]
    if not key:
        return stacked([left, right])
    left, right = (rows.reset_index(names="\0origin") for rows in (left, right))
    both = left.merge(right, on=key, how="outer", suffixes=("", "\0"), sort=False)
    for name in [str(name) for name in both if str(name).endswith("\0")]:
        mine, other = both[name[:-1]], both.pop(name)
        # A bar holds whatever the other table says.
        given = mine.notna() & (mine != "") & ((other != "false") | (name != "allowed\0"))
        both[name[:-1]] = mine.where(given, other)
    rows = both.set_index(both.pop("\0origin").astype("int64")).sort_index(kind="stable")
    return stacked([rows])


def added_up(rows: pd.DataFrame, table: Table) -> pd.DataFrame:
    """One row for each key. Two costs of one lane add up, as two lots of one place do."""
    keys = keys_of(rows, table)
    groups = rows.groupby([keys[name].to_numpy() for name in keys], sort=False, dropna=False)
    sums = {
        name: groups[name].transform("sum", min_count=1)
        for name in (*_SUMMED, "cost")
        if name in rows
    }
    if "area" in rows and "beet_yield" in rows:
        harvests = (rows["area"] * rows["beet_yield"]).groupby(groups.ngroup()).transform("sum")
        sums["beet_yield"] = (harvests / sums["area"]).where(harvests > 0, rows["beet_yield"])
    return rows.assign(**sums)[~keys.duplicated().to_numpy()]


def sections_joined(pieces: list[Piece]) -> list[Piece]:
    """Lists of the same columns, with other codes or addresses, are one list with namesakes."""
    columns = {tuple(piece.rows) for piece in pieces}
    if len(pieces) < 2 or len(columns) > 1 or not {"code", *_WHERE} & {*pieces[0].rows}:
        return pieces
    rows = stacked([piece.rows for piece in pieces])
    is_one = ("code" not in rows or rows["code"].is_unique) and not rows["name"].is_unique
    # Next year's list has new contract numbers too, but nearly all the same names.
    is_one = is_one and not any(_mostly_repeated(piece, rows) for piece in pieces)
    return [pieces[0]._replace(rows=rows)] if is_one else pieces


def _mostly_repeated(piece: Piece, rows: pd.DataFrame) -> bool:
    keys = ["name", *(name for name in _WHERE if name in rows)]
    others = pd.MultiIndex.from_frame(rows.drop(piece.rows.index)[keys])
    return bool(pd.MultiIndex.from_frame(piece.rows[keys]).isin(others).mean() > 0.5)


def without_repeats(
    piece: Piece, table: Table, linked: set[str], dialogue: Dialogue
) -> pd.DataFrame:
    """Rows of one name are lots to add up, or places that some other column tells apart."""
    rows, keys = piece.rows, keys_of(piece.rows, table)
    repeated = keys.duplicated(keep=False) & (keys.iloc[:, 0] != "")
    if not repeated.any() or not any(name in rows for name in _SUMMED):
        return rows
    if table.name == "current_plan":
        return added_up(rows, table)
    defined = {field.name for field in table.columns} - {*_WHERE}
    telling = [
        str(name)
        for name in rows
        if name not in defined and not rows.loc[repeated, [*keys, name]].duplicated().any()
    ]
    column = next((name for name in telling if name == "code" or says(name, "id", *_WHERE)), None)
    is_free = not any(loosely(name) in linked for name in rows["name"][repeated])
    apart, where = bool(column) and is_free, next((name for name in _WHERE if name in rows), None)
    if where and is_free and not column:
        # Namesakes at different addresses are apart, even where one of them has two rows.
        differ = rows[where].replace("", None).groupby(rows["name"]).transform("nunique") > 1
        if differ.any():
            rows = _told_apart(piece, where, differ, dialogue)
            return without_repeats(piece._replace(rows=rows), table, linked, dialogue)
    options = {"add": _("Add them up")} | (
        {"apart": _("They are different places")} if telling or is_free else {}
    )
    once = rows.drop_duplicates([*keys, *(name for name in _SUMMED if name in rows)])
    is_copied = len(once) == len(keys.drop_duplicates())
    options |= {"once": _("Count each once")} if is_copied else {}
    # A list of lanes repeats each place's quantity in all its rows.
    is_copied &= not is_free and 2 * repeated.sum() > len(rows)
    names = listing(quoted(name) for name in rows["name"][repeated].unique())
    answer = dialogue.ask(
        f"repeats:{table.name}:{timeless(piece.where)}",
        piece.where,
        _("Several rows are about {names}. How are they to be read?").format(names=names),
        options,
        _("Give each place one row."),
        "apart" if apart else "once" if is_copied else "add",
        sure=apart,
    )
    if answer == "once":
        return once
    if answer == "add":
        dialogue.note(piece.where, _("the rows of {names} were added up").format(names=names))
        return added_up(rows, table)
    return _told_apart(piece, column or next(iter(telling), None), repeated, dialogue)


def _lane_keys(rows: pd.DataFrame) -> list[str]:
    return [name for name in ("from", "to", "assortment") if name in rows]


def _may_be_offers(rows: pd.DataFrame) -> bool:
    """Two hauliers may quote for one lane. With limits, both could be needed, which is a fault."""
    is_limited = "capacity" in rows or "min_quantity" in rows
    return "cost" in rows and len(_lane_keys(rows)) > 1 and not is_limited


def _cheapest(rows: pd.DataFrame) -> pd.DataFrame:
    """A lane that one haulier does not serve is open if another does."""
    is_barred = rows.get("allowed", pd.Series("", rows.index)) == "false"
    usable = rows.assign(cost=rows["cost"].mask(is_barred)).sort_values("cost")
    return rows.loc[usable.drop_duplicates(_lane_keys(rows)).index].sort_index()


def cheapest_offers(piece: Piece, dialogue: Dialogue) -> Piece:
    rows, keys = piece.rows, _lane_keys(piece.rows)
    if not _may_be_offers(rows):
        return piece
    if not (repeated := rows.duplicated(keys) & (rows[keys[:2]] != "").all(axis=1)).any():
        return piece
    ends = rows[repeated][:50]
    text = _("There are several prices for {lanes}. Which is to be used?")
    text = text.format(lanes=listing(dict.fromkeys(ends[keys[0]] + " → " + ends[keys[1]]), 3))
    options = {"yes": _("The cheapest"), "add": _("Add them up"), "no": _("None of them")}
    answer = dialogue.ask(f"offers:{timeless(piece.where)}", piece.where, text, options, "", "yes")
    if answer == "no":
        return piece
    if answer == "add":
        rows = rows.assign(cost=rows.groupby(keys)["cost"].transform("sum", min_count=1))
    return piece._replace(rows=_cheapest(rows))


def _told_apart(
    piece: Piece, column: str | None, namesakes: pd.Series, dialogue: Dialogue
) -> pd.DataFrame:
    rows, note = piece.rows, _("the rows of {names} were read as different places")
    names = listing(quoted(name) for name in rows["name"][namesakes].unique())
    dialogue.note(piece.where, note.format(names=names))
    if not any(name in rows for name in ("town", "address", "postcode")):
        # The name is all that says where the place is.
        rows = rows.assign(town=rows["name"].where(namesakes, ""))
    own = rows[column] if column else (rows.groupby("name").cumcount() + 1).astype("str")
    longer = rows["name"] + " (" + own + ")"
    return rows.assign(name=longer.where(namesakes, rows["name"]))
