"""A mapping: which range of which sheet holds what. It is plain data, and is saved as JSON."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ...case import TABLES, Field, Kind, setting_field
from ...case.tables import NAME, PLACE, RATE, Table
from ...errors import Cell, InputError, Problem
from ...text import N_, _
from ..open.sheet import Box, Sheet, box_named, tidy

VERSION = 1
NOT_ONE_CELL = N_("That is one figure, which {range} is not. Select its cell alone.")
SIDE_QUANTITIES = {"sources": "supply", "plants": "demand"}
NUMBERED = {"sources": "S#", "plants": "P#", "depots": "D#"}
# A list that only says where places are, or what they are called, whichever side they are on.
DIRECTORY = Table("places", N_("Locations"), "lokalizacje", "", (NAME, *PLACE), ("name",))
# What a range can be, beside a column of its table.
HELPERS = {
    helper.name: helper
    for helper in (
        Field("code", Kind.TEXT, N_("Code"), "kod"),
        Field("point", Kind.TEXT, N_("Coordinates"), "współrzędne"),
        Field("active", Kind.FLAG, N_("Active"), "aktywny"),
        Field("banned", Kind.FLAG, N_("Barred"), "zakazana"),
        Field("unit", Kind.TEXT, N_("Unit"), "jednostka"),
        Field("role", Kind.TEXT, N_("Role"), "rola"),
        Field("from_km", Kind.NUMBER, N_("From"), "od km", unit="km"),
        Field("days", Kind.NUMBER, N_("Days at the daily capacity"), "dni kampanii"),
        Field("fee", Kind.NUMBER, N_("Fee on delivery"), "opłata", unit="{currency}/{unit}"),
        Field("sum", Kind.TEXT, N_("Total"), "suma"),
        Field("own", Kind.TEXT, N_("Your own column"), "własna"),
        RATE,
    )
}


def table_named(name: str) -> Table:
    return DIRECTORY if name == DIRECTORY.name else TABLES[name]


def field_named(table: str, name: str) -> Field:
    if table == "settings":
        return setting_field(name)
    return next((f for f in table_named(table).columns if f.name == name), None) or HELPERS[name]


@dataclass(frozen=True)
class Mark:
    """A range and the column that it stands for. `text`, if any, is read instead of its cells."""

    field: str
    sheet: str
    box: Box
    heading: str = ""
    unit: str = ""
    text: str = ""

    def overlaps(self, other: "Mark") -> bool:
        return self.sheet == other.sheet and self.box.overlaps(other.box)

    @property
    def is_numbered(self) -> bool:
        """Whether it names places that have no names, as S1, S2 and so on."""
        return self.field in ("name", "from", "to") and self.text in NUMBERED.values()

    @property
    def is_constant(self) -> bool:
        return bool(self.text) and not self.is_numbered


class Landmark(NamedTuple):
    """A heading by which a part is found in another file. It is the `nth` such text of its sheet.

    One that is not `needed` is whatever stands before or after the part. If it `is_name`, it is
    a place's or an assortment's, and may well be gone.
    """

    sheet: str
    row: int
    column: int
    text: str
    nth: int
    needed: bool
    is_name: bool


@dataclass(frozen=True)
class Part:
    """Rows for one table. Its marks are laid over one another, a single row, column or cell being
    repeated to fill the others, so that list, wide table and matrix are one thing.

    `only` keeps the rows whose role is one of these words, or whose figure passes such a test as
    >0. `where` names the part to the user.
    """

    table: str
    marks: tuple[Mark, ...]
    where: str
    only: tuple[str, ...] = ()
    landmarks: tuple[Landmark, ...] = ()

    def mark(self, *fields: str) -> Mark | None:
        return next((mark for name in fields for mark in self.marks if mark.field == name), None)


class Marked(NamedTuple):
    """A range that the user has marked. An assortment or a period belongs to no one table."""

    table: str
    mark: Mark


class Correction(NamedTuple):
    """It holds while the cell `was` so. A cell that is `now` None takes its row out."""

    cell: Cell
    was: str
    now: str | None


@dataclass(frozen=True)
class Mapping:
    """Without `parts`, they are guessed. `answers` are by the keys of questions.

    What is `marked` is laid over them. A mapping `is_taught` if it is more than a guess.
    It `is_guessed` while its parts are those that were proposed, with nothing marked.
    `unchecked` are the warnings of proposals that were taken, and that nobody confirmed.
    """

    parts: tuple[Part, ...] | None = None
    answers: dict[str, str] = field(default_factory=dict)
    corrections: tuple[Correction, ...] = ()
    marked: tuple[Marked, ...] = ()
    is_taught: bool = False
    unchecked: tuple[str, ...] = ()
    is_guessed: bool = False

    def to_json(self) -> str:
        parts = [
            {
                "table": part.table,
                "where": part.where,
                "marks": [
                    {key: str(value) for key, value in vars(mark).items() if value}
                    for mark in part.marks
                ],
                "only": part.only,
                "landmarks": part.landmarks,
            }
            for part in self.parts or ()
        ]
        content = {
            "taught": self.is_taught,
            "guessed": self.is_guessed,
            "parts": parts,
            "answers": self.answers,
            "corrections": self.corrections,
            "unchecked": self.unchecked,
        }
        return json.dumps({"haulplan_mapping": VERSION, **content}, ensure_ascii=False, indent=1)


def mapping_from(text: str | bytes, name: str = "") -> Mapping:
    try:
        content = json.loads(text)
        if content["haulplan_mapping"] > VERSION:
            raise InputError(Problem(_("the mapping was written by a newer Haulplan"), name))
        corrections = tuple(
            Correction(Cell(str(sheet), int(row), int(column)), str(was), now and str(now))
            for (sheet, row, column), was, now in content.get("corrections", ())
        )
        answers = {str(key): str(value) for key, value in content.get("answers", {}).items()}
        parts = tuple(map(_part_from, content["parts"]))
        unchecked = tuple(map(str, content.get("unchecked", ())))
        taught, guessed = (bool(content.get(key)) for key in ("taught", "guessed"))
        return Mapping(parts, answers, corrections, (), taught, unchecked, guessed)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(Problem(_("the file is no mapping, or is damaged"), name)) from None


def _part_from(content: dict[str, Any]) -> Part:
    marks = []
    for entry in content["marks"]:
        texts = {key: str(value) for key, value in entry.items() if key != "box"}
        if not (box := box_named(entry["box"])):
            raise ValueError(entry)
        field_named(content["table"], texts["field"])
        marks.append(Mark(box=box, **texts))
    landmarks = tuple(
        # Without the last entry, whatever is not needed may be a name.
        Landmark(str(sheet), int(row), int(at), str(text), int(nth), bool(needed), is_name)
        for sheet, row, at, text, nth, needed, *last in content.get("landmarks", ())
        for is_name in [bool(last[0]) if last else not needed]
    )
    only = tuple(map(str, content.get("only", ())))
    where = str(content.get("where", marks[0].sheet))
    return Part(content["table"], tuple(marks), where, only, landmarks)


def holding(corrections: Iterable[Correction], sheet: Sheet) -> Iterator[Correction]:
    for correction in corrections:
        label, row, column = correction.cell
        inside = 0 <= row < sheet.codes.shape[0] and 0 <= column < sheet.codes.shape[1]
        if label == sheet.label and inside and sheet.shown(row, column) == correction.was:
            yield correction


def corrected(sheet: Sheet, corrections: Iterable[Correction]) -> Sheet:
    typed = {fix.cell: tidy(fix.now) for fix in holding(corrections, sheet) if fix.now is not None}
    if not typed:
        return sheet
    codes, values = sheet.codes.copy(), list(sheet.values)
    for (_label, row, column), text in typed.items():
        codes[row, column] = len(values) if text else 0
        values.append(text)
    return replace(sheet, codes=codes, values=values)
