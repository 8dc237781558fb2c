"""A look into a workbook for what calamine does not tell.

It holds each sheet as a full rectangle, so the extent must be known first. It gives a formula's
error, or a formula that was never calculated, as an empty cell: a forbidden lane. And it knows
nothing of sums, number formats, struck-through rows or Solver's ranges.
"""

import io
import re
import struct
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from ..limits import Allowance
from .formulas import survey_formulas
from .sheet import UNCALCULATED, Box, Hints, box_named, column_at, letters

_CELL = rb'<c [^>]*?\br="([A-Z]+)(\d+)"[^>]*?(?<!/)>'
_FILLED = re.compile(_CELL + rb"\s*<(?!/)")
_ERROR = re.compile(
    rb'<c (?=[^>]*\bt="e")[^>]*?\br="([A-Z]+)(\d+)"[^>]*>'
    rb"\s*(?:<f[^>]*?(?:/>|>[^<]*</f>))?\s*<v>([^<]*)<"
)
_SOLVERS = re.compile(r"solver_(adj|opt|[lr]hs\d+)")
_ROW = re.compile(rb'<row [^>]*?\br="(\d+)"')
_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,3})\d')
# A whole sheet's matches would take too much memory.
_PIECE = 2**20
_HIDDEN_ROW = re.compile(rb'<row [^>]*\bhidden="(?:1|true)"')
_ROW_OR_CELL = re.compile(rb"<(row|c)(?=[\s/>])([^>]*)")
_UNADDRESSED = re.compile(rb'<(?:c|row)(?! r=")(?=[\s/>])(?![^>]*\br=")')
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d+)"')
# Records of the old binary format.
_XLS_SHEET, _XLS_FORMULA, _XLS_ERROR, _XLS_RUN = 0x85, 0x6, 0x205, 0xBD
_XLS_CELLS = {_XLS_FORMULA, _XLS_ERROR, _XLS_RUN, 0xFD, 0xD6, 0x203, 0x204, 0x27E}
_XLS_ERRORS = {7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


@dataclass
class Survey:
    """`cells` is no less than the sheet's extent. `faults` are texts by (row, column)."""

    cells: int = 0
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    hides_rows: bool = False
    hints: Hints = field(default_factory=Hints)


def survey_xlsx(archive: ZipFile, allowance: Allowance) -> dict[str, Survey]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    surveys, results, styles = {}, {}, _styles(archive)
    struck, formats = _struck_styles(styles), _number_formats(styles)
    for sheet in book.iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if target := targets.get(link):
            xml = _plain(archive.read(target[1:] if target.startswith("/") else f"xl/{target}"))
            name = sheet.get("name", "")
            surveys[name] = survey = Survey(_extent(xml, allowance), hints=Hints(formats=formats))
            if allowance.holds(survey.cells):
                _survey_cells(xml, struck, survey)
                results[name] = survey_formulas(xml, _solver_ranges(book, name), survey.hints)
    # A program that cannot calculate writes 0 for each result, and asks Excel to do the sums.
    never = book.find(".//{*}calcPr[@fullCalcOnLoad]") is not None
    never &= all(value in (b"", b"0") for some in results.values() for value in some.values())
    for name, some in results.items():
        surveys[name].faults |= {
            at: UNCALCULATED for at, value in some.items() if never or not value
        }
    return surveys


def _plain(xml: bytes) -> bytes:
    """Without a namespace's prefix, and with an address on each cell: both are optional."""
    if prefix := re.search(rb"<(\w+:)worksheet\b", xml[:2000]):
        xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    if not _UNADDRESSED.search(xml):
        return xml
    row = column = 0

    def addressed(found: re.Match[bytes]) -> bytes:
        nonlocal row, column
        own = re.search(rb'\br="([A-Z]*)(\d+)"', found[2])
        if found[1] == b"row":
            row, column = int(own[2]) if own else row + 1, 0
        else:
            column = column_at(own[1].decode()) + 1 if own else column + 1
        address = f"{letters(column - 1) if column else ''}{row}".encode()
        return found[0] if own else b'<%b r="%b"%b' % (found[1], address, found[2])

    return _ROW_OR_CELL.sub(addressed, xml)


def _extent(xml: bytes, allowance: Allowance) -> int:
    height = max(map(int, _ROW.findall(xml)), default=0)
    far: set[bytes] = set()
    for start in range(0, len(xml), _PIECE):
        far.update(_FAR_COLUMN.findall(xml, start, start + _PIECE + len(' r="XFD1')))
    cells = height * max((column_at(name.decode()) + 1 for name in far), default=26)
    if allowance.holds(cells):
        return cells
    # Empty cells that only carry a format do not count; telling them apart is slower.
    height, names = 0, set()
    for found in _FILLED.finditer(xml):
        height = max(height, int(found[2]))
        names.add(found[1])
    return height * max((column_at(name.decode()) + 1 for name in names), default=0)


def _survey_cells(xml: bytes, struck: list[int], survey: Survey) -> None:
    def at(name: bytes, row: bytes) -> tuple[int, int]:
        return int(row) - 1, column_at(name.decode())

    survey.hides_rows = b" hidden=" in xml and bool(_HIDDEN_ROW.search(xml))
    if b' t="e"' in xml:
        survey.faults = {at(name, row): text.decode() for name, row, text in _ERROR.findall(xml)}
    if struck:
        styles = "|".join(map(str, struck)).encode()
        cells = re.findall(rb'<c (?=[^>]*\bs="(?:%b)")[^>]*?\br="([A-Z]+)(\d+)"' % styles, xml)
        survey.hints.struck.update(at(*cell) for cell in cells)


def _styles(archive: ZipFile) -> ElementTree.Element:
    has_styles = "xl/styles.xml" in archive.namelist()
    return ElementTree.fromstring(archive.read("xl/styles.xml") if has_styles else "<none/>")


def _number_formats(styles: ElementTree.Element) -> list[str]:
    used = {style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf")}
    formats = styles.iterfind("{*}numFmts/{*}numFmt")
    return [own.get("formatCode", "") for own in formats if own.get("numFmtId") in used]


def _struck_styles(styles: ElementTree.Element) -> list[int]:
    fonts = [
        str(at)
        for at, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(line.get("val", "1") in ("1", "true") for line in font.iterfind("{*}strike"))
    ]
    formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return [at for at, style in formats if style.get("fontId") in fonts]


def _solver_ranges(book: ElementTree.Element, sheet: str) -> dict[str, list[Box]]:
    """Its variables, its objective and the two sides of its constraints."""
    found: dict[str, list[Box]] = {}
    for defined in book.iterfind(".//{*}definedName"):
        name = defined.get("name", "")
        for some in (defined.text or "").split(",") if _SOLVERS.fullmatch(name) else ():
            owner, _sign, text = some.rpartition("!")
            if owner.strip("'") == sheet and (box := box_named(text)):
                found.setdefault(name, []).append(box)
    return found


def survey_ods(archive: ZipFile) -> list[Survey]:
    """In the order of the sheets."""
    surveys: list[Survey] = []
    row = next_row = column = width = 0
    for part in _ODS_PART.finditer(archive.read("content.xml")):
        tag, attributes = part.groups()
        repeat = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
        if tag == b"table":
            surveys.append(Survey())
            next_row = width = 0
        elif tag == b"table-row":
            row, next_row, column = next_row, next_row + repeat, 0
            surveys[-1].hides_rows |= b"table:visibility=" in attributes
        else:
            if b"value-type=" in attributes or b"table:formula=" in attributes:
                width = max(width, column + repeat)
                surveys[-1].cells = next_row * width
            if b'value-type="error"' in attributes:
                surveys[-1].faults[row, column] = "#VALUE!"
            column += repeat
    return surveys


def survey_xls(content: bytes) -> list[Survey]:
    """In the order of the sheets."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(content)) as file:
        stream = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    starts = [data for kind, data in _xls_records(stream, 0) if kind == _XLS_SHEET]
    surveys = []
    for start in starts:
        survey, height, width = Survey(), 0, 0
        for kind, data in _xls_records(stream, int.from_bytes(start[:4], "little")):
            if kind in _XLS_CELLS:
                row, column = struct.unpack_from("<HH", data)
                last = int.from_bytes(data[-2:], "little") if kind == _XLS_RUN else column
                height, width = max(height, row + 1), max(width, last + 1)
                if kind == _XLS_ERROR and data[7]:
                    survey.faults[row, column] = _XLS_ERRORS.get(data[6], "#NULL!")
                elif kind == _XLS_FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff":
                    survey.faults[row, column] = _XLS_ERRORS.get(data[8], "#NULL!")
        survey.cells = height * width
        surveys.append(survey)
    return surveys


def _xls_records(stream: bytes, at: int) -> list[tuple[int, bytes]]:
    """Up to the record that ends the sheet."""
    records = []
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind in (0, 0xA):
            break
        records.append((kind, stream[at + 4 : at + 4 + length]))
        at += 4 + length
    return records
