"""A table as CSV that Excel opens correctly in the reader's language."""

import pandas as pd

from ..text import language

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _inert(cell: object) -> object:
    """An apostrophe in front keeps a spreadsheet from running the text."""
    return (
        f"'{cell}"
        if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
        else cell
    )


def csv_bytes(table: pd.DataFrame) -> bytes:
    separator, decimal = (";", ",") if language() == "pl" else (",", ".")
    safe = table.apply(lambda cells: cells if cells.dtype.kind in "fiubM" else cells.map(_inert))
    text: str = safe.rename(columns=_inert).to_csv(
        index=False, sep=separator, decimal=decimal, float_format="%.13g"
    )
    return text.encode("utf-8-sig")
