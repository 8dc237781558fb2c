"""A look at a workbook's XML for what calamine does not tell.

It holds each sheet as a full rectangle, so the extent must be known first. It also gives a
formula's error, or a formula that was never calculated, as an empty cell: a forbidden lane.
"""

import re
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from ..limits import Allowance
from .sheet import column_at

# A fault is written with this in front, as no text that means something else begins so.
FAULT, UNCALCULATED = "\0", "?"

_CELL = rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*?(?<!/)>'
_FILLED = re.compile(_CELL + rb"\s*<(?!/)")
_ERROR = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*?\br="([A-Z]+)(\d+)"[^>]*>'
    rb"(?:<(?:\w+:)?f[^>]*?(?:/>|>[^<]*</(?:\w+:)?f>))?<(?:\w+:)?v>([^<]*)<"
)
_NO_VALUE = re.compile(
    rb'<c (?![^>]*\bt="str")[^>]*?\br="([A-Z]+)(\d+)"[^>]*><f[^>]*?(?:/>|>[^<]*</f>)'
    rb"(?:<v ?/>|<v></v>)?</c>"
)
_ROW = re.compile(rb'row [^>]*?\br="(\d+)"')
_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,3})\d')
_HIDDEN_ROW = re.compile(rb'<row [^>]*\bhidden="(?:1|true)"')
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d+)"')
# The records of an error, typed or calculated, in the old binary format.
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00.{6}[\x07\x0f\x17\x1d\x24\x2a]\x01"
    rb"|\x06\x00.[\x00-\x07].{6}\x02\x00[\x07\x0f\x17\x1d\x24\x2a]\x00{3}\xff\xff",
    re.S,
)


@dataclass
class Survey:
    """`cells` is no less than the sheet's extent. `faults` are texts by (row, column)."""

    cells: int = 0
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    hides_rows: bool = False


def survey_xlsx(archive: ZipFile, allowance: Allowance) -> dict[str, Survey]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    surveys = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if target := targets.get(link):
            xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
            surveys[sheet.get("name", "")] = _survey_sheet(xml, allowance)
    return surveys


def _survey_sheet(xml: bytes, allowance: Allowance) -> Survey:
    height = max(map(int, _ROW.findall(xml)), default=0)
    far = {found[1] for found in _FAR_COLUMN.finditer(xml)}
    cells = height * max((column_at(name.decode()) + 1 for name in far), default=26)
    if not allowance.holds(cells):
        # Empty cells that only carry a format do not count; telling them apart is slower.
        height, names = 0, set()
        for found in _FILLED.finditer(xml):
            height = max(height, int(found[2]))
            names.add(found[1])
        cells = height * max((column_at(name.decode()) + 1 for name in names), default=0)
    faults = _ERROR.findall(xml) if b' t="e"' in xml else []
    if b"<f" in xml:
        faults += [(*cell, UNCALCULATED.encode()) for cell in _NO_VALUE.findall(xml)]
    located = {
        (int(row) - 1, column_at(name.decode())): text.decode() for name, row, text in faults
    }
    return Survey(cells, located, b" hidden=" in xml and bool(_HIDDEN_ROW.search(xml)))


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


def xls_has_errors(content: bytes) -> bool:
    return bool(_XLS_ERROR.search(content))
