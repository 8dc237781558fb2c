"""What an xlsx sheet's formulas say of its cells."""

import re
from collections.abc import Iterable
from itertools import product

from .sheet import Box, Hints, box_named, column_at, letters

Place = tuple[int, int]

_FORMULA = re.compile(
    rb'<c (?![^>]*\bt="(?:str|e)")[^>]*?\br="([A-Z]+)(\d+)"[^>]*>'
    rb'\s*<f(?:[^>]*?\bsi="(\d+)")?[^>]*?(?:/>|>([^<]*)</f>)\s*(?:<v>([^<]*))?'
)
_SUM = re.compile(rb"=?(SUM\(|SUBTOTAL\(\d+,)\$?[A-Z]+\$?\d+:")
# On the formula's own sheet.
_REFERENCE = re.compile(rb"(?<![!:\w$])\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?(?![\w(!])")
_CELL = re.compile(r"(\$?)([A-Z]+)(\$?)(\d+)")
# What a conditional sum compares is names or numbers of places, and no figures.
_MATCHED = re.compile(rb"SUMIF\([^,]*,[^,]*,")
# Solver takes 200 variables, and its larger peers are seldom given many more.
_MOST_TRACED = 3000
_LONGEST_CHAIN = 6


def survey_formulas(xml: bytes, solver: dict[str, list[Box]], hints: Hints) -> dict[Place, bytes]:
    """Gives the saved result of each. `solver` has the ranges of its model, by their names."""
    texts, results, firsts = dict[Place, bytes](), {}, dict[bytes, Place]()
    copied: dict[Place, Place] = {}
    for column, row, group, text, value in _FORMULA.findall(xml) if b"<f" in xml else ():
        at = int(row) - 1, column_at(column.decode())
        # Excel writes a formula that was filled down only in its first cell.
        if group:
            copied[at] = firsts.setdefault(group, at)
        texts[at], results[at] = texts.get(copied.get(at, at), text), value
    hints.sums = {at for at, text in texts.items() if _SUM.match(text)}
    products = [at for at, text in texts.items() if b"SUMPRODUCT(" in text]
    if (products or solver) and len(texts) <= _MOST_TRACED:
        hints.inputs = {
            at: [
                box
                for name in _REFERENCE.findall(_MATCHED.sub(b"(", text))
                if (box := box_named(_moved(name.decode(), copied.get(at, at), at)))
            ]
            for at, text in texts.items()
        }
    hints.products = _with_dependents(products, hints.inputs)
    plans = solver.get("solver_adj", [])
    if sum(box.shape[0] * box.shape[1] for box in plans) <= _MOST_TRACED:
        changed = (at for box in plans for at in product(box.span(0), box.span(1)))
        hints.working = _with_dependents(changed, hints.inputs)
        hints.model = [box for boxes in solver.values() for box in boxes]
    return results


def _moved(reference: str, start: Place, end: Place) -> str:
    """As it reads once its formula is copied from one cell to another."""

    def moved(cell: re.Match[str]) -> str:
        row = int(cell[4]) + (0 if cell[3] else end[0] - start[0])
        column = column_at(cell[2]) + (0 if cell[1] else end[1] - start[1])
        return f"{letters(column)}{row}"

    return _CELL.sub(moved, reference)


def _with_dependents(cells: Iterable[Place], inputs: dict[Place, list[Box]]) -> set[Place]:
    found = set(cells)
    new = found
    for _step in range(_LONGEST_CHAIN):
        new = {
            at
            for at, boxes in inputs.items()
            if new and at not in found and any(_holds_any(box, new) for box in boxes)
        }
        found |= new
    return found


def _holds_any(box: Box, cells: set[Place]) -> bool:
    rows, columns = box.span(0), box.span(1)
    if len(rows) * len(columns) < len(cells):
        return not cells.isdisjoint(product(rows, columns))
    return any(row in rows and column in columns for row, column in cells)
