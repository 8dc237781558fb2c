"""CSV, TSV and cells pasted from a spreadsheet."""

import csv
import io
import re
from collections import deque
from functools import partial
from pathlib import PurePosixPath

from ...errors import InputError, Problem
from ...text import _
from ..dialogue import Dialogue
from ..limits import Allowance
from .encodings import decode, marked_encoding
from .sheet import Sheet, grid_of, tidy

_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[;,\t]*(?:\r\n|\n|\r)', re.I)
_QUOTED = re.compile(r'"[^"]*"')
_CONTROLS = [chr(code) for code in (*range(0x09), *range(0x0E, 0x1A))]
# Our own downloads, and others', guard text against being run as a formula in these ways.
_GUARDED = re.compile(r"""'(\s*[=+\-@].*)|="(.*)\"""", re.S)


def is_text(content: bytes) -> bool:
    start = content[:2000].decode(marked_encoding(content) or "latin-1", "replace")
    foreign = start.lstrip().lower()
    markup = foreign.startswith(("%pdf", "<?xml", "<!doctype", "<html", "<table", "{\\rtf", '{"'))
    return not markup and sum(map(start.count, _CONTROLS)) <= len(start) / 25


def text_sheet(name: str, content: bytes, allowance: Allowance, dialogue: Dialogue) -> Sheet:
    text = decode(name, content, dialogue).lstrip("\ufeff").rstrip("\0\x1a")
    if any(sign in text for sign in _CONTROLS):
        raise InputError(Problem(_("the file is damaged, or is not a spreadsheet"), name))
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:50_000])
    if not allowance.holds(least := text.count(separator) + text.count("\n")):
        allowance.take_cells(name, least)
    if '"' in text:
        _refuse_open_quote(name, text, separator)
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        codes, values = grid_of(rows, _unguarded, partial(allowance.take_cells, name))
    except csv.Error:
        cause = _("the file is damaged, or is not a spreadsheet")
        raise InputError(Problem(cause, name, rows.line_num)) from None
    return Sheet(PurePosixPath(name).stem, name, codes, values, separator)


def _separator(start: str) -> str:
    """The comma comes last, as it also stands in numbers and in sentences."""
    lines = _QUOTED.sub("", start).splitlines()
    counts = {sign: sum(sign in line for line in lines) for sign in "\t;|,"}
    if counts[";"] >= counts["\t"] and not any(
        line.count("\t") > line.count(";") for line in lines
    ):
        del counts["\t"]
    filled = [line for line in lines[:-1] or lines if line.strip()]
    steady = len({line.count(",") for line in filled}) == 1 and "," in filled[0]
    if steady and len(filled) > 1 and not any(sign in filled[0] for sign in "\t;|"):
        return ","
    most = max(counts.values())
    return next(sign for sign, n in counts.items() if n == most or (n > 1 and n >= most / 2))


def _refuse_open_quote(name: str, text: str, separator: str) -> None:
    """A quotation mark that is never closed would swallow the rows after it."""
    lines = partial(io.StringIO, text, newline="")
    try:
        deque(csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True), 0)
    except csv.Error:
        for row, line in enumerate(lines(), 1):
            if line.count('"') % 2:
                cause = _("a quotation mark is opened and never closed")
                raise InputError(Problem(cause, name, row)) from None


def _unguarded(cell: str) -> str:
    if cell[:1] in "'=" and (guarded := _GUARDED.fullmatch(cell)):
        cell = guarded[1] or guarded[2]
    return tidy(cell)
