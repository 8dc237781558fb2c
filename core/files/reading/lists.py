"""A block with one record a row, or one for each assortment's column."""

import difflib
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...arrays import Flags
from ...case import Kind, Table
from ...errors import Problem
from ...geo.provinces import province_named
from ...text import _, listing
from ..opening.sheet import letters
from .blocks import Block, Column
from .cells import FORBIDDEN
from .figures import Context, column_figures
from .lone_lines import aside_rows, sections
from .plans import Plan, plan_list
from .totals import agrees, total_rows
from .units import is_quantity
from .values import cells_among, column_values
from .wide import WIDE_FIELDS
from .words import fold, is_species, own_names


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
        _apply_sections(rows, table, section[keep])
    _fill_down(rows, block, table, context)
    _keep_the_rest(rows, block, table, plan, context)
    return Part(
        table.name, _unfold(rows, block, table, plan, context) if plan.wide else rows, block
    )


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
    return total_rows(block, labels, sums, context.dialogue)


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


def _apply_sections(rows: pd.DataFrame, table: Table, section: np.ndarray) -> None:
    names = {field.name for field in table.columns}
    meanings = {
        "province": {text: province_named(text) or "" for text in set(section)},
        "assortment": {text: text if is_species(text) else "" for text in set(section)},
    }
    for field, meaning in meanings.items():
        if field in names and field not in rows and any(meaning.values()):
            rows[field] = [meaning[text] for text in section]


def _fill_down(rows: pd.DataFrame, block: Block, table: Table, context: Context) -> None:
    """A name is often written once for all its assortments, or all its lanes."""
    first, second = ("from", "to") if "from" in table.key else ("name", "assortment")
    if block.sheet.own or first not in rows or second not in rows or first not in table.key:
        return
    for outer, inner in ((first, second), (second, first)):
        blank = (rows[outer] == "") & (rows[inner] != "")
        filled = rows[outer].mask(blank).ffill().fillna("")
        written = rows[outer][rows[outer] != ""]
        # Where some row repeats the name above it, a blank is no ditto but an omission.
        ditto = blank.any() and not (written == written.shift()).any()
        if ditto and (
            outer == first
            or rows[inner][blank].isin(rows[inner][~blank]).any()
            or blank.sum() > len(written)
        ):
            rows[outer] = filled
            note = _("empty cells in “{column}” were read as the one above")
            context.dialogue.note(block.where, note.format(column=_(table.column(outer).label)))


def _keep_the_rest(
    rows: pd.DataFrame, block: Block, table: Table, plan: Plan, context: Context
) -> None:
    """Unknown columns are kept and ignored, but the user hears of those that may matter."""
    used = {*plan.fields.values(), *plan.wide.values(), plan.sum_of_wide}
    absent = {w: f for f in table.columns if f.name not in plan.fields for w in own_names(f)}
    tidy = block.sheet.name == table.name
    unused = []
    for column in (c for c in block.columns if c not in used and block.codes(c).any()):
        if not column.heading.text and block.sheet.separator == "," and column == block.columns[-1]:
            cause = _("the row has more cells than the header; put a decimal comma in quotes")
            row = int(block.rows[block.codes(column).nonzero()[0][0]]) + 1
            if any(other.heading.text for other in block.columns):
                context.dialogue.problems.append(Problem(cause, block.where, row))
        misspelt = difflib.get_close_matches(fold(column.heading.label), absent, 1, 0.8)
        doubtful = not tidy or not column.heading.text or column.heading.is_known
        if (misspelt or (column.numeric and doubtful)) and not block.sheet.own:
            unused.append(f"“{column.name}”")
        taken = column.name in rows or any(field.name == column.name for field in table.columns)
        rows[f"{column.name} ({letters(column.at)})" if taken else column.name] = block.texts(
            column
        )
    if unused:
        note = _("columns that are not used: {columns}").format(columns=listing(unused))
        context.dialogue.note(block.where, note)


def _unfold(
    rows: pd.DataFrame, block: Block, table: Table, plan: Plan, context: Context
) -> pd.DataFrame:
    field = table.column(WIDE_FIELDS[table.name])
    optional = replace(field, name="", required=False, kind=Kind.NUMBER)
    cells = np.array([column_values(block, c, optional, context) for c in plan.wide.values()]).T
    given = ~pd.isna(cells)
    if plan.sum_of_wide and is_quantity(field):
        stated = column_figures(block, plan.sum_of_wide, field, context)
        parts = np.array([column_figures(block, c, field, context) for c in plan.wide.values()]).T
        wrong = [
            r + 1
            for r, s, p in zip(block.rows, stated, parts, strict=True)
            if s == s and not agrees(s, p)
        ]
        if wrong:
            note = _(
                "“{column}” is not the sum of the assortments, which were used, in rows {rows}"
            )
            shown = listing(map(str, wrong))
            context.dialogue.note(
                block.where, note.format(column=plan.sum_of_wide.name, rows=shown)
            )
    if table.name in ("sources", "plants"):
        # A place with nothing this time must stay, for the lanes name it.
        idle = ~given.any(axis=1)
        cells[idle, 0], given[idle, 0] = 0, True
    at, kind = np.nonzero(given)
    note = _("each of these columns was read as an assortment: {columns}")
    context.dialogue.note(block.where, note.format(columns=listing(plan.wide)))
    names = np.array(list(plan.wide), object)
    return rows.iloc[at].assign(assortment=names[kind], **{field.name: cells[at, kind]})
