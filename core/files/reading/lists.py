"""A block with one record a row, or one for each assortment's column."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Flags
from ...case import Table
from .blocks import Block, Column
from .cells import FORBIDDEN
from .completing import apply_sections, fill_down, keep_the_rest, locate_from_texts
from .figures import Context, column_figures
from .lone_lines import aside_rows, sections
from .plans import Plan, plan_list
from .totals import total_rows
from .unfolding import unfold
from .units import is_quantity
from .values import cells_among, column_values
from .wide import WIDE_FIELDS


@dataclass(frozen=True, eq=False)
class Part:
    """Rows for one of the case's tables. `named` if the user's own title says which."""

    table: str
    rows: pd.DataFrame
    block: Block
    named: bool = False


def read_list(block: Block, table: Table, assortments: Collection[str], context: Context) -> Part:
    plan = plan_list(block, table, assortments, context.dialogue)
    name = plan.fields.get(table.columns[0].name)
    aside = aside_rows(block, name, context.dialogue)
    section = np.array(sections(block, aside), object) if aside.any() else None
    keep = ~aside & ~_repeats_header(block, plan)
    keep[keep] = ~_totals(block.only(block.rows[keep]), table, plan, context)
    if table.name == "lanes":
        keep &= ~_forbidden(block, plan)
    block = block.only(block.rows[keep])
    cells = {n: column_values(block, c, table.column(n), context) for n, c in plan.fields.items()}
    rows = pd.DataFrame(cells, pd.Index(block.rows + 1, name="row"))
    if section is not None:
        apply_sections(rows, table, section[keep])
    fill_down(rows, block, table, context)
    locate_from_texts(rows, block, table)
    keep_the_rest(rows, block, table, plan, context)
    return Part(table.name, unfold(rows, block, table, plan, context) if plan.wide else rows, block)


def _repeats_header(block: Block, plan: Plan) -> Flags:
    """As printed reports do on every page."""
    same = np.full(len(block.rows), len(plan.fields) > 1)
    for column in plan.fields.values():
        if same.any():
            same &= cells_among(block, block.codes(column), frozenset([column.name.lower()]))
    return same


def _totals(block: Block, table: Table, plan: Plan, context: Context) -> Flags:
    keys = [plan.fields[name] for name in table.key if name in plan.fields]
    keys = [column for column in keys if not column.numeric or table.name in WIDE_FIELDS]
    if not keys or table.name == "tariff":
        return np.zeros(len(block.rows), bool)
    figures = {c: table.column(n) for n, c in plan.fields.items() if is_quantity(table.column(n))}
    if table.name != "lanes":
        figures |= {column: table.column(WIDE_FIELDS[table.name]) for column in plan.wide.values()}
    edge = min((column.at for column in figures if column.at > keys[0].at), default=keys[-1].at)
    # A total's label often stands in the column of running numbers, which is not kept.
    before = [Column(at, keys[0].heading, False) for at in range(block.box.left, keys[0].at)]
    texts = [column for column in block.columns if not column.numeric and column.at <= edge]
    labels = list({c.at: c for c in [*before, *texts, *keys] if c not in figures}.values())
    sums = {c: column_figures(block, c, field, context) for c, field in figures.items()}
    return total_rows(block, keys[0], labels, sums, context.dialogue)


def _forbidden(block: Block, plan: Plan) -> Flags:
    marked = np.zeros(len(block.rows), bool)
    prices = [plan.fields[name] for name in ("km", "cost") if name in plan.fields]
    if prices:
        marks = [cells_among(block, block.codes(column), FORBIDDEN) for column in prices]
        blanks = [block.codes(column) == 0 for column in prices]
        marked = np.any(marks, axis=0) & np.all(np.logical_or(marks, blanks), axis=0)
        # A dash may only mean that one of the two is unknown; x and M always forbid.
        for column in prices:
            marked |= cells_among(block, block.codes(column), frozenset("xm"))
    return marked
