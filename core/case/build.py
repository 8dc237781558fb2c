"""The one way to make a case: convert, check, and report all problems together."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ..errors import InputError, Problem
from ..text import _, listing
from .case import Case
from .checks import check_rows, rows_at_fault
from .columns import convert_table
from .names import check_named_settings, check_references
from .settings import Changes, Settings, read_setting
from .tables import TABLES

_FIRST_ROW_UNDER_A_HEADER = 2


def build_case(
    tables: Mapping[str, pd.DataFrame], settings: Changes | None = None, notes: Iterable[str] = ()
) -> Case:
    """A case from tables that use the defined names and plain numbers.

    An index named "row" gives the rows' numbers in the user's file. `settings` go on top of
    any settings table.
    """
    converted, problems = {}, []
    for name, cells in tables.items():
        if name not in TABLES:
            cause = _("there is no such table; the tables are {tables}")
            problems.append(Problem(cause.format(tables=listing(TABLES, len(TABLES))), name))
        elif len(cells):
            converted[name], unread = convert_table(TABLES[name], _numbered(with_harvests(cells)))
            problems += unread + check_rows(TABLES[name], converted[name], unread)
    values, faults = _read_settings(converted.pop("settings", None), settings or {})
    problems += faults + _settle_assortments(converted)
    # Without its names a table would make every reference to it look wrong.
    if not any(problem.column == "name" and problem.row is None for problem in problems):
        problems += check_references(converted) + check_named_settings(converted, values)
    if problems:
        raise InputError(problems)
    return Case(converted, values, tuple(notes))


def edit_case(
    case: Case, tables: Mapping[str, pd.DataFrame] | None = None, settings: Changes | None = None
) -> Case:
    """A new case with these tables and settings replaced. An empty table removes its namesake."""
    all_tables = {**case.tables, **(tables or {})}
    edited = build_case(all_tables, {**case.settings, **(settings or {})}, case.notes)
    began = case.table("plants")["start"].min()
    if pd.isna(began) or edited.settings.day_zero or "day_zero" in (settings or {}):
        return edited
    if began == edited.table("plants")["start"].min():
        return edited
    # Beet goes into storage when it did, however late the first factory now starts.
    return replace(edited, settings=edited.settings.changed(day_zero=began.date()))


def with_harvests(cells: pd.DataFrame) -> pd.DataFrame:
    """An empty supply is the area times the yield."""
    if "area" not in cells or "beet_yield" not in cells:
        return cells
    area, crop = (pd.to_numeric(cells[name], errors="coerce") for name in ("area", "beet_yield"))
    harvest = (area * crop).round(9)
    if "supply" not in cells:
        return cells.assign(supply=harvest)
    return cells.assign(
        supply=cells["supply"].astype(object).mask(_empty(cells["supply"]), harvest)
    )


def _empty(cells: pd.Series) -> pd.Series:
    return cells.isna() | (cells == "")


def _numbered(cells: pd.DataFrame) -> pd.DataFrame:
    if cells.index.name == "row":
        return cells
    first = _FIRST_ROW_UNDER_A_HEADER
    return cells.set_axis(pd.RangeIndex(first, first + len(cells), name="row"))


def _read_settings(table: pd.DataFrame | None, given: Changes) -> tuple[Settings, list[Problem]]:
    entries: list[tuple[int | None, str, Any]] = []
    if table is not None:
        entries += zip(table.index, table["key"], table["value"], strict=True)
    entries += [(None, key, cell) for key, cell in given.items()]
    values, problems = {}, []
    for row, key, cell in entries:
        try:
            if key:
                values[key] = read_setting(key, cell)
        except ValueError as error:
            problems.append(Problem(f"{key}: {error}", "settings", row))
    return Settings(values), problems


def _settle_assortments(tables: dict[str, pd.DataFrame]) -> list[Problem]:
    """A blank assortment is the case's only one, and a fault where there are several."""
    holders = [name for name in ("sources", "plants", "current_plan") if name in tables]
    named = sorted(
        {kind for name in holders for kind in tables[name]["assortment"].unique()} - {""}
    )
    problems = []
    for name in holders:
        column = tables[name]["assortment"]
        if len(named) == 1:
            tables[name]["assortment"] = column.replace("", named[0])
        elif named:
            cause = _("the cell is empty; say which of {assortments} the row is about")
            cause = cause.format(assortments=listing(named))
            problems += rows_at_fault(name, column == "", "assortment", cause)
    return problems
