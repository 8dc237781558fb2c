"""The sheets of an xlsx, xls or ods workbook."""

import io
import struct
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any
from zipfile import ZipFile

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ...case.fields import as_text
from ...case.tables import FORMAT
from ...errors import InputError, Problem
from ...text import _
from ..dialogue import Dialogue
from ..limits import Allowance
from ..own_format import EXTRA_KEY, MARK_SHEET, PLACE_KEY, SKIP_KEY, VERSION_KEY
from .sheet import FAULT, Box, Sheet, grid_of, tidy
from .survey import Survey, survey_ods, survey_xls, survey_xlsx


def workbook_sheets(
    name: str, content: bytes, archive: ZipFile | None, allowance: Allowance, dialogue: Dialogue
) -> list[Sheet]:
    """`archive` is the same content opened as a zip, for the formats that are one."""
    try:
        return list(_sheets(name, content, archive, allowance, dialogue))
    except PasswordError:
        raise locked(name) from None
    except BaseException as error:
        # A panic in calamine's Rust arrives as a BaseException that cannot be imported.
        broken = (CalamineError, LookupError, SyntaxError, ValueError, OSError, struct.error)
        if isinstance(error, broken) or type(error).__name__ == "PanicException":
            raise damaged(name) from None
        raise


def locked(name: str) -> InputError:
    return InputError(Problem(_("the file is protected by a password; save it without one"), name))


def damaged(name: str) -> InputError:
    return InputError(Problem(_("the file is damaged, or is not a spreadsheet"), name))


def _sheets(
    name: str, content: bytes, archive: ZipFile | None, allowance: Allowance, dialogue: Dialogue
) -> Iterator[Sheet]:
    surveys: dict[str, Survey] = {}
    in_order: list[Survey] = []
    if archive is None:
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise locked(name)
        in_order = survey_xls(content)
    elif "content.xml" in archive.namelist():
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise locked(name)
        in_order = survey_ods(archive)
    else:
        surveys = survey_xlsx(archive, allowance)
    # Calamine reads all sheets of those formats as it opens the file.
    _refuse_extent(name, sum(survey.cells for survey in in_order), allowance)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    surveys |= zip(workbook.sheet_names, in_order, strict=False)
    mark = _mark(name, workbook)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.name in (MARK_SHEET, *mark[SKIP_KEY]):
            continue
        survey = surveys.get(about.name, Survey())
        _refuse_extent(about.name, survey.cells, allowance)
        if survey.hides_rows:
            dialogue.note(about.name, _("hidden or filtered rows were read like the others"))
        cells = workbook.get_sheet_by_name(about.name)
        own = int(max(map(float, mark[VERSION_KEY]), default=0))
        claim = partial(allowance.take_cells, about.name)
        codes, values = grid_of(_rows(cells, survey), as_text if own else tidy, claim)
        merges = [Box(*a, b[0] + 1, b[1] + 1) for a, b in cells.merged_cell_ranges or ()]
        hidden = about.visible != SheetVisibleEnum.Visible
        places, extras = frozenset(mark[PLACE_KEY]), frozenset(mark[EXTRA_KEY])
        traits = merges, hidden, own, places, extras, survey.hints
        yield Sheet(about.name, about.name, codes, values, "", *traits)


def _refuse_extent(name: str, cells: int, allowance: Allowance) -> None:
    if not allowance.holds(cells):
        allowance.take_cells(name, cells)


def _mark(name: str, workbook: CalamineWorkbook) -> defaultdict[str, list[str]]:
    mark = defaultdict(list)
    if MARK_SHEET in workbook.sheet_names:
        for key, value, *_rest in workbook.get_sheet_by_name(MARK_SHEET).to_python():
            mark[as_text(key)].append(as_text(value))
    if any(float(version) > FORMAT for version in mark[VERSION_KEY]):
        cause = _("the workbook was written by a newer Haulplan; upgrade to open it")
        raise InputError(Problem(cause, name))
    return mark


def _rows(cells: CalamineSheet, survey: Survey) -> list[list[Any]]:
    rows: list[list[Any]] = cells.to_python(skip_empty_area=False)
    for (row, column), text in survey.faults.items():
        rows += [[] for _row in range(len(rows), row + 1)]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = FAULT + text
    # TRUE equals 1 in Python, and must not pass for a quantity.
    for line in rows if bool in map(type, chain.from_iterable(rows)) else ():
        line[:] = [str(cell).upper() if isinstance(cell, bool) else cell for cell in line]
    return rows
