"""One spelling for each name, and lanes that run the right way between known places."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from itertools import pairwise

import pandas as pd

from ...case.names import NAME_COLUMNS
from ...case.tables import PLACE_TABLES
from ...text import _, listing, quoted
from ..dialogue import Dialogue
from .cells import Context
from .joining import Piece, stacked
from .words import (
    assortment_words,
    fold,
    is_of_class,
    loosely,
    period_key,
    sense,
    short_names,
    side_in,
    timber_class,
    timeless,
    total_word,
)

Pieces = dict[str, list[Piece]]
_NEAR, _SHORTEST_STEM, _MOST_PAIRED = 80, 4, 30
_NOBODY = "(none)"
_WAYS: tuple[Callable[[str], str], ...] = (
    lambda name: fold(sense(name).rest).removeprefix("km "),
    lambda name: " ".join(assortment_words(name)),
    loosely,
    fold,
    str.casefold,
)


def spelt_as(names: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """For each name that is not known as it stands, the only known one that it can mean."""
    exact = set(known)
    strangers = [name for name in names if name and name not in exact]
    renamed: dict[str, str] = {}
    for simplify in _WAYS if strangers else ():
        groups = defaultdict(list)
        for name in exact:
            groups[simplify(name)].append(name)
        groups.pop("", None)
        renamed |= {n: same[0] for n in strangers if len(same := groups[simplify(n)]) == 1}
    owners = defaultdict(list)
    for name, short in short_names(exact).items() if strangers else ():
        owners[fold(short)].append(name)
    renamed = {n: same[0] for n in strangers if len(same := owners[fold(n)]) == 1} | renamed
    # Where 1 could be “Store 1” but 7 is nobody, the numbers are a code of their own.
    numbers = {name for name in strangers if name.isdigit()}
    return (
        renamed if numbers <= {*renamed} else {n: renamed[n] for n in renamed if n not in numbers}
    )


def by_stem(names: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """For each name, the only known one with one of its words in another ending: z Mławy."""
    owners = defaultdict(set)
    for name in known:
        # Every factory is a factory.
        for word in (x for x in fold(name).split() if len(x) > _SHORTEST_STEM and not side_in(x)):
            owners[word[:-1]].add(name)
    found: dict[str, str] = {}
    for name in names:
        stems = (word[:end] for word in fold(name).split() for end in (-1, -2, -3))
        alone = {min(owners[stem]) for stem in stems if len(owners.get(stem, ())) == 1}
        found |= {name: min(alone)} if len(alone) == 1 else {}
    return found if len({*found.values()}) == len(found) else {}


def by_part(names: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """For each name, the only known one with all its words but initials: T. Kruk, Tartak Kruk."""
    owners = defaultdict(set)
    for name in known:
        words = fold(name).split()
        for word in (*words, *map("".join, pairwise(words))):
            owners[word].add(name)
    found = {}
    for name in names:
        some = [owners[word] for word in fold(name).split() if word[2:] or not word.isalpha()]
        if some and not name.isdigit() and len(alone := set.intersection(*some)) == 1:
            found[name] = alone.pop()
    claims = Counter(found.values())
    return {name: listed for name, listed in found.items() if claims[listed] == 1}


def place_in_titles(titles: Iterable[str], known: Collection[str]) -> str:
    """The one known place that the nearest such title names, or none."""
    return next((name for title in titles for name in by_stem([title], known).values()), "")


def rename(rows: pd.DataFrame, column: str, renamed: dict[str, str]) -> None:
    if renamed and column in rows:
        rows[column] = rows[column].map(renamed).fillna(rows[column]).astype("str")


def names_in(pieces: Pieces, *tables: str, column: str = "name") -> list[str]:
    frames = [
        piece.rows for table in tables for piece in pieces.get(table, ()) if column in piece.rows
    ]
    names = (name for rows in frames for name in rows[column].unique().tolist() if name)
    return list(dict.fromkeys(names))


def unify_definitions(pieces: Pieces) -> dict[str, str]:
    """The first spelling wins. Names stay apart where one table lists each once."""
    changes: dict[str, str] = {}
    for table in PLACE_TABLES:
        changes |= _titles_dropped([p.rows for p in pieces.get(table, ()) if "name" in p.rows])
    changes |= _periods_alike(pieces)
    for kind, columns in NAME_COLUMNS.items():
        first: dict[str, str] = {}
        simplify = (
            _WAYS[1] if kind == "assortments" else str.casefold if kind in PLACE_TABLES else fold
        )
        for rows, column in (
            (p.rows, c) for t, c in columns for p in pieces.get(t, ()) if c in p.rows
        ):
            spelt = {n: first.setdefault(simplify(n) or n, n) for n in rows[column].unique() if n}
            renamed = {name: usual for name, usual in spelt.items() if name != usual}
            key = rows[[name for name in ("name", "assortment", "period") if name in rows]]
            merged = key.copy()
            rename(merged, column, renamed)
            # Where names repeat anyway, as in a list of orders, capitals tell nothing apart.
            if renamed and (key.duplicated().any() or not merged.duplicated().any()):
                rename(rows, column, renamed)
                changes |= renamed
    return changes


def _titles_dropped(lists: list[pd.DataFrame]) -> dict[str, str]:
    """A list that mostly repeats the first, with or without “Nadleśnictwo”, is of its places."""
    known = {loosely(name): name for rows in lists[:1] * (len(lists) > 1) for name in rows["name"]}
    changes: dict[str, str] = {}
    for rows in lists[1:]:
        names = rows["name"].unique()
        same = {name: known[loosely(name)] for name in names if loosely(name) in known}
        if 2 * len(same) > len(names) and len(set(same.values())) == len(same):
            renamed = {name: usual for name, usual in same.items() if fold(name) != fold(usual)}
            rename(rows, "name", renamed)
            changes |= renamed
    return changes


def _periods_alike(pieces: Pieces) -> dict[str, str]:
    """The demand's names for the periods that the supply numbers in another way: I, Q1, I kw."""
    offered, needed = (
        {name: period_key(name) for name in names_in(pieces, side, column="period")}
        for side in ("sources", "plants")
    )
    numbers = [sorted(key[1] for key in keys.values()) for keys in (offered, needed)]
    renamed: dict[str, str] = {}
    for name, (kind, number, year) in offered.items() if not {*offered} & {*needed} else ():
        same = [
            other
            for other, key in needed.items()
            if number == key[1] > 0
            and (year == key[2] or not (year and key[2]))
            and (kind == key[0] != "" or (not (kind and key[0]) and numbers[0] == numbers[1]))
        ]
        renamed |= {name: same[0]} if len(same) == 1 else {}
    if len(set(renamed.values())) < len(renamed):
        return {}
    for piece in pieces.get("sources", ()):
        rename(piece.rows, "period", renamed)
    return renamed


def run_forwards(rows: pd.DataFrame, pieces: Pieces) -> pd.DataFrame:
    """A distance is the same both ways, and a table from every town to every town holds more."""
    sources, plants = (set(names_in(pieces, side)) for side in ("sources", "plants"))
    between = set(names_in(pieces, "depots", "terminals"))
    starts, ends = sources | between, plants | between
    origins, targets = (set(rows[end].unique().tolist()) for end in ("from", "to"))
    if origins <= starts and targets <= ends:
        return rows
    forwards = rows["from"].isin(starts) & rows["to"].isin(ends)
    backwards = ~forwards & rows["to"].isin(starts) & rows["from"].isin(ends)
    turned = rows[backwards].rename(columns={"from": "to", "to": "from"})
    pairs = [pd.MultiIndex.from_frame(some[["from", "to"]]) for some in (turned, rows[forwards])]
    atlas = len(origins & targets) > max(len(origins | targets) / 2, 1)
    return stacked([rows[forwards if atlas else ~backwards], turned[~pairs[0].isin(pairs[1])]])


def without_strangers(
    piece: Piece, table: str, column: str, known: list[str], context: Context
) -> pd.DataFrame:
    """Rows that name what the case does not hold: a slip, or a place that is not planned now."""
    rows, dialogue, unknown = (
        piece.rows,
        context.dialogue,
        set(piece.rows[column].unique()) - {*known, ""},
    )
    gone = {name for name in unknown if loosely(name) in context.dropped or total_word(name)}
    strangers = sorted(unknown - gone)
    shown = listing(quoted(name) for name in strangers)
    if strangers:
        from rapidfuzz import fuzz, process

        free = sorted(set(known) - set(rows[column].unique()))
        near = {
            name: found[0]
            for name in strangers[:200]
            if (
                found := process.extractOne(
                    name, free, scorer=fuzz.ratio, processor=fold, score_cutoff=_NEAR
                )
            )
            and any(sign.isalpha() for sign in set(fold(name)) ^ set(fold(found[0])) or "a")
        }
        if len(declined := by_stem(strangers[:200], free)) == len(strangers) > 1:
            near = declined
        if column != "assortment":
            untaken = {*free} - {*near.values()}
            near |= by_part((name for name in strangers[:200] if name not in near), untaken)
        pairs = listing(f"{quoted(old)} = {quoted(new)}" for old, new in near.items())
        text = _("The lists of places and assortments do not have {names}.")
        options = ({"same": pairs} if near else {}) | {"out": _("Leave out those rows")}
        if free and len(strangers) <= _MOST_PAIRED:
            options["pair"] = _("They are listed under other names")
        answer = dialogue.ask(
            f"strangers:{table}:{column}:{timeless(piece.where)}:{pairs}",
            piece.where,
            text.format(names=shown),
            options,
            _("Spell each name as in its list."),
            "same" if near else "out",
            sure=table in ("current_plan", "tariff") and not near,
        )
        if answer == "pair":
            near = _paired(strangers, free, near, piece.where, dialogue)
            pairs = listing(f"{quoted(old)} = {quoted(new)}" for old, new in near.items())
        if answer != "out" and near:
            rename(rows, column, near)
            dialogue.note(piece.where, _("Read as the same name: {pairs}").format(pairs=pairs))
            strangers = [name for name in strangers if name not in near]
    if strangers:
        note = _("left out, as the case has no such name: {names}")
        note = note.format(names=listing(strangers))
        dialogue.note(piece.where, note, warn=True, alarm=table == "lanes")
    return rows[~rows[column].isin([*gone, *strangers])] if unknown else rows


def _paired(
    strangers: list[str], free: list[str], near: dict[str, str], where: str, dialogue: Dialogue
) -> dict[str, str]:
    options = {_NOBODY: _("Leave out those rows")} | {name: name for name in free}
    text = _("What do the lists call {name}?")
    answers = {
        name: dialogue.ask(
            f"stranger:{name}",
            where,
            text.format(name=quoted(name)),
            options,
            "",
            near.get(name, _NOBODY),
        )
        for name in strangers
    }
    return {name: listed for name, listed in answers.items() if listed != _NOBODY}


def for_each_assortment(rows: pd.DataFrame, known: list[str]) -> pd.DataFrame:
    """A price for pine holds for pine S2A and for pine WC0, and one for W for every WC0."""
    words = {name: set(assortment_words(name)) for name in known}
    wider = {
        name: members
        for name in set(rows["assortment"].unique()) - {*known, ""}
        if (
            members := [other for other in words if set(assortment_words(name)) < words[other]]
            or [other for other in words if name == timber_class(name) and is_of_class(other, name)]
        )
    }
    if not wider:
        return rows
    listed = rows["assortment"].astype(object).map(lambda name: wider.get(name, name))
    return rows.assign(assortment=listed).explode("assortment").astype({"assortment": "str"})
