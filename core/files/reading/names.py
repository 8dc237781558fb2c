"""One spelling for each name, however the tables write it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable

import pandas as pd

from ...case import TABLES
from ...case.names import NAME_COLUMNS, REFERENCES
from ...text import _, listing
from ..dialogue import Dialogue
from .words import fold

Tables = dict[str, pd.DataFrame]
_TITLE = re.compile(r"^(nadlesnictwo|nadl|cukrownia|wojewodztwo|woj|skladnica) (?=\D)")


def loosely(name: str) -> str:
    return _TITLE.sub("", fold(name)) or name


def unify_names(tables: Tables, dialogue: Dialogue) -> None:
    changes: dict[str, str] = {}
    for columns in NAME_COLUMNS.values():
        changes |= _unify_definitions(tables, [(t, c) for t, c in columns if _has(tables, t, c)])
    for (table, column), kinds in REFERENCES.items():
        if _has(tables, table, column):
            defined = [
                (t, c) for kind in kinds for t, c in NAME_COLUMNS[kind] if _has(tables, t, c)
            ]
            known = [name for t, c in defined for name in tables[t][c].unique()]
            renamed = spelt_as(tables[table][column].unique(), known)
            _rename(tables[table], column, renamed)
            changes |= renamed
    if changes:
        pairs = listing(f"“{old}” = “{new}”" for old, new in changes.items())
        dialogue.note("", _("Read as the same name: {pairs}").format(pairs=pairs))


def spelt_as(names: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """For each name that is not known as it stands, the only known one that it can mean."""
    exact = set(known)
    strangers = [name for name in names if name and name not in exact]
    renamed: dict[str, str] = {}
    ways: tuple[Callable[[str], str], ...] = (loosely, fold, str.casefold)
    for simplify in ways if strangers else ():
        groups = defaultdict(list)
        for name in exact:
            groups[simplify(name)].append(name)
        renamed |= {n: same[0] for n in strangers if len(same := groups[simplify(n)]) == 1}
    return renamed


def renaming(names: pd.Series, renamed: dict[str, str]) -> pd.Series:
    return names.map(renamed).fillna(names) if renamed else names


def _has(tables: Tables, table: str, column: str) -> bool:
    return table in tables and column in tables[table]


def _rename(rows: pd.DataFrame, column: str, renamed: dict[str, str]) -> None:
    if renamed:
        rows[column] = renaming(rows[column], renamed)


def _unify_definitions(tables: Tables, columns: list[tuple[str, str]]) -> dict[str, str]:
    """The first spelling wins. Names stay apart where the table itself treats them as two."""
    first: dict[str, str] = {}
    changes: dict[str, str] = {}
    for table, column in columns:
        rows = tables[table]
        simplify = str.casefold if column == "name" and table != "assortments" else fold
        spelt = {n: first.setdefault(simplify(n) or n, n) for n in rows[column].unique() if n}
        renamed = {name: usual for name, usual in spelt.items() if name != usual}
        key = rows[[name for name in TABLES[table].key if name in rows]]
        if renamed and column in key:
            merged = key.assign(**{column: renaming(key[column], renamed)})
            if merged.duplicated().sum() > key.duplicated().sum():
                continue
        _rename(rows, column, renamed)
        changes |= renamed
    return changes
