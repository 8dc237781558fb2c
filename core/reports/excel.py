"""A report as a formatted workbook. A plan's report also holds its inputs, and can be uploaded."""

import io
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
from xlsxwriter.worksheet import Worksheet

from ..case import TABLES, Changes
from ..errors import InputError, Problem
from ..files.own_format import MARK_SHEET
from ..files.workbook import MOST_ROWS, new_workbook, own_numbers, shortened, write_case, write_text
from ..flow.plan import Plan
from ..planners import Planner
from ..planners.tables import decimals_for, matrices, sums_of
from ..text import _, number, unit_name
from .content import Section, plan_section

# A matrix beyond this is of no use to a reader, and slow to write.
MOST_MATRIX_CELLS = 20_000
_LONGEST_SHEET_NAME = 31
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\'\x00-\x1f]")
_SUMMARY_WIDTH = 110
_MAIN_TABLES, _SHORT_TABLE = 2, 100


class _Book:
    def __init__(self) -> None:
        self._stream = io.BytesIO()
        self.workbook = new_workbook(self._stream)
        self.sheet_names: list[str] = []
        self._title = self.workbook.add_format({"bold": True, "font_size": 13})
        self._wrapped = self.workbook.add_format({"text_wrap": True, "valign": "top"})
        heading = {"bold": True, "bg_color": "#DCEAF4", "bottom": 1}
        self._heading = self.workbook.add_format(heading)
        self._number_heading = self.workbook.add_format({**heading, "align": "right"})
        self._numbers: dict[int | None, Any] = {
            places: self.workbook.add_format({"num_format": f"#,##0.{'0' * places}".rstrip(".")})
            for places in (0, 2, 4)
        }
        self._numbers[None] = self._numbers[2]

    def _sheet(self, title: str) -> Worksheet:
        """Keeps clear of the names that the input sheets will need."""
        inputs = [name for table in TABLES.values() for name in (table.name, table.polish)]
        taken = {
            name.casefold() for name in [*self.sheet_names, *inputs, MARK_SHEET, "history", ""]
        }
        name = stem = shortened(
            _NOT_IN_SHEET_NAMES.sub(" ", title).strip(), _LONGEST_SHEET_NAME
        ).strip()
        copy = 0
        while name.casefold() in taken:
            copy += 1
            name = f"{shortened(stem, _LONGEST_SHEET_NAME - 6)} - {copy}".strip()
        self.sheet_names.append(name)
        sheet = self.workbook.add_worksheet(name)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        return sheet

    def add_summary(self, section: Section) -> None:
        sheet = self._sheet(_("Summary"))
        sheet.set_column(0, 0, 36)
        sheet.set_column(1, 1, 20)
        sheet.set_column(2, 2, _SUMMARY_WIDTH - 56)
        write_text(sheet, 0, 0, section.title, self._title)
        for row, figure in enumerate(section.figures, 3):
            write_text(sheet, row, 0, figure.label)
            if math.isfinite(figure.value):
                places = decimals_for(pd.Series([figure.value]))
                sheet.write_number(row, 1, figure.value, self._numbers[places])
            write_text(sheet, row, 2, f" {unit_name(figure.unit)}")
        lines = [(text, self._wrapped) for text in (*section.warnings, *section.remarks)]
        assumed = [*section.assumptions, *section.reading_notes]
        parts = {_("Against today"): section.against_today, _("Assumptions"): assumed}
        for title, texts in (part for part in parts.items() if part[1]):
            lines += [("", None), (title, self._heading), *((t, self._wrapped) for t in texts)]
        sentences = enumerate(lines, len(section.figures) + 4)
        for row, (text, style) in [(1, (section.headline, self._wrapped)), *sentences]:
            sheet.merge_range(row, 0, row, 2, "", style)
            write_text(sheet, row, 0, text, style)
            sheet.set_row(row, 15.5 * (1 + len(text) // _SUMMARY_WIDTH))

    def add_tables(
        self, title: str, tables: Mapping[str, pd.DataFrame], captions: bool = False
    ) -> Worksheet:
        """One under another, on one sheet."""
        sheet, top = self._sheet(title), 0
        widths: dict[int, int] = {}
        for caption, table in tables.items():
            if top + len(table) > MOST_ROWS:
                cause = _("a sheet holds at most {limit} rows").format(limit=number(MOST_ROWS))
                raise InputError(Problem(cause, caption))
            if captions:
                write_text(sheet, top, 0, caption, self._title)
                top += 1
            for column, (name, cells) in enumerate(table.items()):
                style = self._number_heading if cells.dtype.kind in "fiu" else self._heading
                write_text(sheet, top, column, str(name), style)
                width = self._write_cells(sheet, top + 1, column, cells)
                widths[column] = max(widths.get(column, 0), width, len(str(name)) + 5)
            top += len(table) + 2
            if sums := sums_of(table):
                # After a blank row, so that a filter does not sort it in.
                write_text(sheet, top, 0, _("Total"), self._heading)
                for at, name in enumerate(table):
                    if name in sums:
                        sheet.write_number(
                            top, at, sums[name], self._numbers[decimals_for(table[name])]
                        )
                top += 2
        for column, width in widths.items():
            sheet.set_column(column, column, width)
        if not captions:
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
            sheet.repeat_rows(0)
        return sheet

    def _write_cells(self, sheet: Worksheet, top: int, column: int, cells: pd.Series) -> int:
        """Gives the width that the column needs."""
        if cells.dtype.kind in "fiu":
            style = self._numbers[decimals_for(cells)]
            for row, cell in enumerate(cells.tolist(), top):
                if math.isfinite(cell):
                    sheet.write_number(row, column, cell, style)
            return 16
        texts, figures = list(map(str, cells)), own_numbers(cells) if column else None
        for row, text in enumerate(texts, top):
            if figures and text:
                sheet.write_number(row, column, figures[row - top])
            elif text:
                write_text(sheet, row, column, text)
        return min(60, max([12, *map(len, texts)]) + 2)

    def add_section(self, section: Section) -> None:
        """The main tables and the long ones get a sheet each, and the others share one."""
        self.add_summary(section)
        shared = {}
        for at, (title, table) in enumerate(section.tables.items()):
            is_main = at < _MAIN_TABLES or len(table) > _SHORT_TABLE or title == _("Flows")
            if is_main and len(title) <= _LONGEST_SHEET_NAME:
                self.add_tables(title, {title: table})
            else:
                shared[title] = table
        if shared:
            self.add_tables(_("More tables"), shared, captions=True)

    def content(self) -> bytes:
        self.workbook.close()
        return self._stream.getvalue()


def section_workbook(section: Section) -> bytes:
    book = _Book()
    book.add_section(section)
    return book.content()


def tables_workbook(tables: Mapping[str, pd.DataFrame]) -> bytes:
    book = _Book()
    for title, table in tables.items():
        book.add_tables(title, {title: table})
    return book.content()


def sections_workbook(sections: Iterable[Section]) -> bytes:
    """A sheet for each section's one table, with its words beneath."""
    book = _Book()
    for section in sections:
        (table,) = section.tables.values()
        sheet = book.add_tables(section.title, {section.title: table})
        sheet.set_landscape()
        sheet.set_header("&L&B&A&R&P")
        for row, text in enumerate([section.headline, *section.remarks], len(table) + 4):
            write_text(sheet, row, 0, text)
    return book.content()


def plan_workbook(planner: Planner, plan: Plan, changes: Changes) -> bytes:
    """The settings that it holds are the case's with `changes` on top."""
    book, section = _Book(), plan_section(planner, plan, changes)
    fits = all(len(rows) <= MOST_ROWS for rows in plan.case.tables.values())
    if not fits:
        message = _(
            "This report cannot be uploaded again: the inputs are left out, because a sheet holds "
            "at most {limit} rows."
        )
        section.warnings.append(message.format(limit=number(MOST_ROWS)))
    book.add_section(section)
    if (
        plan.network.is_direct
        and len(plan.flows)
        and plan.network.direct.km[0].size <= MOST_MATRIX_CELLS
    ):
        tables = {
            f"{title} {kind}".strip(): table
            for kind in plan.flows["assortment"].unique()
            for title, table in matrices(plan, kind).items()
        }
        book.add_tables(_("Matrices"), tables, captions=True)
    if fits:
        write_case(book.workbook, plan.case, changes, book.sheet_names)
    return book.content()
