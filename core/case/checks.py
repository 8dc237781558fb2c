"""Checks across the rows of one table."""

import pandas as pd

from ..errors import Problem
from ..text import _
from .columns import MOST_ROWS_NAMED, first_few, is_missing
from .fields import as_text
from .tables import PLACE_TABLES, Table

_ORDERED = {
    "sources": {"min_take": "supply"},
    "plants": {"min_days": "max_days", "min_delivery": "demand"},
    "lanes": {"min_quantity": "capacity"},
    "depots": {"min": "max"},
    "stocks": {"min": "max"},
}
_SAME_POINT_DEGREES = 1e-3


def rows_at_fault(table: str, faulty: pd.Series, column: str, cause: str) -> list[Problem]:
    rows = faulty.index[faulty]
    return first_few([Problem(cause, table, r, column) for r in rows[:MOST_ROWS_NAMED]], len(rows))


def check_rows(table: Table, rows: pd.DataFrame, unread: list[Problem]) -> list[Problem]:
    """`unread` are the cells that could not be converted; they are not blamed a second time."""

    def sound(*columns: str) -> pd.DataFrame:
        faulty = [p.row for p in unread if p.column in columns]
        return rows[~rows.index.isin(faulty)] if faulty else rows

    problems = _duplicates(table, sound(*table.key))
    if table.name in PLACE_TABLES:
        problems += _coordinates(table.name, sound("lat", "lon", "name"))
    for low, high in _ORDERED.get(table.name, {}).items():
        cause = _("it is more than {column}").format(column=high)
        problems += rows_at_fault(table.name, rows[low] > rows[high], low, cause)
    if table.name == "plants":
        cause = _("it is before the start")
        problems += rows_at_fault(table.name, rows["end"] < rows["start"], "end", cause)
    if table.name == "tariff":
        free = sound("rate", "base")[["rate", "base"]].isna().all(axis=1)
        problems += rows_at_fault(table.name, free, "rate", _("the cell is empty"))
    return problems


def _duplicates(table: Table, rows: pd.DataFrame) -> list[Problem]:
    keys = rows[list(table.key)]
    for column in table.key:
        if table.column(column).required and (blank := is_missing(keys[column])).any():
            keys = keys[~blank]
    repeats = keys[keys.duplicated()]
    column = next(name for name in table.key if name != "assortment")
    problems = []
    for at, row in enumerate(repeats.index[:MOST_ROWS_NAMED]):
        key = repeats.iloc[at]
        first = keys.index[((keys == key) | (keys.isna() & key.isna())).all(axis=1)][0]
        shown = ", ".join(as_text(part) for part in key.dropna() if part != "")
        cause = _("“{key}” is a duplicate of row {row}").format(key=shown, row=first)
        if pd.isna(key[column]):
            cause = _("the cell is empty here and in row {row}, but may be so only once")
            cause = cause.format(row=first)
        problems.append(Problem(cause, table.name, row, column))
    return first_few(problems, len(repeats))


def _coordinates(table: str, rows: pd.DataFrame) -> list[Problem]:
    problems: list[Problem] = []
    if not (rows["lat"].count() or rows["lon"].count()):
        return problems
    for column, other in (("lat", "lon"), ("lon", "lat")):
        alone = rows[column].isna() & rows[other].notna()
        cause = _("the cell is empty, although {column} is given").format(column=other)
        problems += rows_at_fault(table, alone, column, cause)
        first = rows.groupby("name")[column].transform("first")
        moved = ((rows[column] - first).abs() > _SAME_POINT_DEGREES) & (rows["name"] != "")
        cause = _("an earlier row puts a place of this name elsewhere")
        problems += rows_at_fault(table, moved, column, cause)
    return problems
