"""Whether 1,234 is a thousand and more, or one and a bit."""

import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from ...case.fields import as_text
from ...text import _, number
from ..dialogue import Dialogue
from .blocks import Block
from .cells import NUMBER
from .numerals import Numeral, read_numeral


def _signs(numerals: Iterable[Numeral | None]) -> set[str]:
    """The decimal signs that these numbers prove."""
    proofs = {(n.with_dot != n.with_dot, n.with_comma != n.with_comma) for n in numerals if n}
    return {sign for sign, proof in ((",", (True, False)), (".", (False, True))) if proof in proofs}


def decimal_comma(
    block: Block, cells: list[Any], numerals: list[Numeral | None], label: str, dialogue: Dialogue
) -> bool:
    """How to read 1,234: by its column, else by its table, else by asking."""
    doubts = [(c, n) for c, n in zip(cells, numerals, strict=True) if n and abs(n[0] - n[1]) > 0]
    if not doubts:
        return False
    cell, numeral = doubts[0]
    signs = _signs(numerals) or _signs_in_table(block)
    plain = block.sheet.separator == "," and all("." in cell for cell, _numeral in doubts)
    if not signs and plain and not any(cell.endswith("00") for cell, _numeral in doubts):
        signs = {"."}
    readings = {".": numeral.with_dot, ",": numeral.with_comma}
    sign = dialogue.ask(
        f"decimal:{block.where}:{label}",
        block.where,
        _("Which number is “{value}” in “{column}”?").format(value=cell, column=label),
        {sign: _spelt_out(value) for sign, value in readings.items()},
        _("Write thousands without a separator, or give the fraction a fourth decimal."),
        signs.pop() if len(signs) == 1 else None,
    )
    if not (sign == "." and all("." in cell for cell, _numeral in doubts)):
        note = _("“{value}” in “{column}” was read as {number}, and its like in the same way")
        dialogue.note(
            block.where, note.format(value=cell, column=label, number=_spelt_out(readings[sign]))
        )
    return sign == ","


def _spelt_out(value: float) -> str:
    """In a form that has only one reading."""
    return as_text(value) if value.is_integer() else number(value, 4)


def _signs_in_table(block: Block) -> set[str]:
    """All of it as it stands on the sheet, though the block may be only a part."""
    signs: set[str] = set()
    codes, kinds = block.sheet.codes[block.box.slices], block.grid.kinds[block.box.slices]
    for column, numeric in zip(codes.T, (kinds == NUMBER).T, strict=True):
        cells = [block.sheet.values[code] for code in pd.unique(column[numeric])]
        texts = [cell for cell in cells if isinstance(cell, str)]
        # Running numbers end in a dot.
        proved = _signs(read_numeral(text) for text in texts if not text.endswith("."))
        # Coordinates are pasted from maps, dots and all, into tables that use the comma.
        long_fractions = any(re.search(r"\.\d{4}", text) for text in texts)
        pasted = long_fractions and block.sheet.separator != ","
        signs |= proved - {"."} if pasted else proved
    return signs
