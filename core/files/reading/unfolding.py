"""A wide table as a long one: a row for each assortment."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...case import Field, Table
from ...text import _, listing
from .blocks import Block, Column
from .figures import Context, column_figures
from .plans import Plan
from .totals import agrees
from .units import is_quantity
from .values import column_values
from .wide import WIDE_FIELDS


def unfold(
    rows: pd.DataFrame, block: Block, table: Table, plan: Plan, context: Context
) -> pd.DataFrame:
    field = table.column(WIDE_FIELDS[table.name])
    # Here a dash, like a blank, means that there is no such row.
    optional = replace(field, name="", required=False)
    cells = np.array([column_values(block, c, optional, context) for c in plan.wide.values()]).T
    given = ~pd.isna(cells)
    if plan.sum_of_wide and is_quantity(field):
        _check_sums(block, plan.sum_of_wide, list(plan.wide.values()), field, context)
    if table.name in ("sources", "plants"):
        # A place with nothing this time must stay, for the lanes name it.
        idle = ~given.any(axis=1)
        cells[idle, 0], given[idle, 0] = 0, True
    at, kind = np.nonzero(given)
    note = _("each of these columns was read as an assortment: {columns}")
    context.dialogue.note(block.where, note.format(columns=listing(plan.wide)))
    names = np.array(list(plan.wide), object)
    return rows.iloc[at].assign(assortment=names[kind], **{field.name: cells[at, kind]})


def _check_sums(
    block: Block, total: Column, columns: list[Column], field: Field, context: Context
) -> None:
    stated = column_figures(block, total, field, context)
    parts = np.array([column_figures(block, column, field, context) for column in columns]).T
    lines = zip(block.rows + 1, stated, parts, strict=True)
    wrong = [str(row) for row, whole, some in lines if not (np.isnan(whole) or agrees(whole, some))]
    if wrong:
        note = _("“{column}” is not the sum of the assortments, which were used, in rows {rows}")
        context.dialogue.note(block.where, note.format(column=total.name, rows=listing(wrong)))
