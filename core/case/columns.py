"""Conversion of a table's cells by its columns' definitions."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ..errors import Problem
from ..text import _, ngettext, number
from .fields import Field, Kind, as_text, is_blank
from .tables import TABLES, Table

# A fault that fills a column needs only a few examples.
MOST_ROWS_NAMED = 10

_STORAGE: dict[Kind, tuple[Any, Any]] = {
    Kind.NUMBER: (float, np.nan),
    Kind.DATE: ("datetime64[s]", None),
}
_TEXT_STORAGE = ("str", "")


def is_missing(column: pd.Series) -> pd.Series:
    return column == "" if pd.api.types.is_string_dtype(column) else column.isna()


def _blank_column(field: Field, index: pd.Index) -> pd.Series:
    dtype, blank = _STORAGE.get(field.kind, _TEXT_STORAGE)
    # pandas would make a long column of text cell by cell.
    cells = pa.repeat(pa.scalar("", pa.large_string()), len(index)) if blank == "" else blank
    return pd.Series(cells, index=index, dtype=dtype)


@cache
def empty_table(name: str) -> pd.DataFrame:
    no_rows = pd.RangeIndex(0)
    return pd.DataFrame({f.name: _blank_column(f, no_rows) for f in TABLES[name].columns})


def first_few(problems: list[Problem], count: int) -> list[Problem]:
    """`problems` are the first rows with a fault, out of `count`."""
    rest = count - len(problems)
    if rest <= 0:
        return problems
    more = ngettext("{n} more row has such a fault", "{n} more rows have such a fault", rest)
    last = problems[-1]
    return [*problems, Problem(more.format(n=number(rest)), last.table, None, last.column)]


def convert_table(table: Table, cells: pd.DataFrame) -> tuple[pd.DataFrame, list[Problem]]:
    """A cell that cannot be converted is reported, and left blank for the checks that follow."""
    columns, problems = {}, []
    for field in table.columns:
        if field.name in cells:
            columns[field.name], faults = _convert_column(table, field, cells[field.name])
            problems += faults
            continue
        columns[field.name] = _blank_column(field, cells.index)
        if field.required:
            cause = _("the column is missing; the table has {columns}")
            found = ", ".join(map(str, cells.columns))
            problems.append(Problem(cause.format(columns=found), table.name, None, field.name))
    for name in cells.columns:
        if name not in columns:
            kept = cells[name].map(lambda cell: "" if is_blank(cell) else as_text(cell))
            columns[str(name)] = kept.astype("str")
    return pd.DataFrame(columns), problems


def _all_in_range(field: Field, cells: pd.Series) -> bool:
    if field.kind is not Kind.NUMBER or cells.dtype.kind not in "fiu":
        return False
    values = cells.to_numpy(float, na_value=np.nan)
    sound = (
        (values >= field.least) & (values <= field.most) & ((values != 0) | (not field.positive))
    )
    return bool((sound if field.required else sound | np.isnan(values)).all())


def _convert_column(
    table: Table, field: Field, cells: pd.Series
) -> tuple[pd.Series, list[Problem]]:
    if _all_in_range(field, cells):
        return cells.astype(float), []
    dtype, blank = _STORAGE.get(field.kind, _TEXT_STORAGE)
    # Each distinct cell is converted once: a lanes table repeats a few names very often.
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    values, causes = [], {}
    for code, cell in enumerate(distinct.tolist()):
        value = blank
        try:
            if not is_blank(cell):
                value = field.convert(cell)
                # As text, a flag has a third state: not said.
                value = str(value).lower() if field.kind is Kind.FLAG else value
            elif field.required:
                causes[code] = _("the cell is empty")
        except ValueError as error:
            causes[code] = str(error)
        values.append(value)
    if not causes and cells.dtype == dtype == "str" and values == distinct.tolist():
        return cells, []
    faulty = np.flatnonzero(np.isin(codes, list(causes)))
    problems = [
        Problem(causes[codes[at]], table.name, int(cells.index[at]), field.name)
        for at in faulty[:MOST_ROWS_NAMED]
    ]
    column = pd.Series(values, dtype=dtype).take(codes).set_axis(cells.index)
    return column, first_few(problems, len(faulty))
