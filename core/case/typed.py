"""Numbers as people type them into a page.

A browser's own number box is not used: set to English, it reads 24,5 as 245.
"""

import re
from typing import Any

from ..text import _, language
from .fields import Field, as_text, is_blank

THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)\s(?=\d{3}\b)")


def _decimal_mark() -> str:
    return "," if language() == "pl" else "."


def as_typed(value: float | None) -> str:
    """In full, so that reading it back changes nothing."""
    text = "" if is_blank(value) else as_text(value).replace(".", _decimal_mark())
    return text + "0" * _may_be_dotted_thousands(text)


def _may_be_dotted_thousands(text: str) -> bool:
    """The English pages also serve those who write 1.200 for twelve hundred."""
    return "." in text and bool(THOUSANDS_OR_DECIMALS.fullmatch(text.strip().lstrip("+-")))


def _two_readings(text: str) -> ValueError:
    whole, decimal = (re.sub("[.,]", mark, text) for mark in ("", _decimal_mark()))
    cause = _("“{value}” can be read in two ways; write {whole} or {decimal}")
    decimal += "0" * _may_be_dotted_thousands(decimal)
    return ValueError(cause.format(value=text, whole=whole, decimal=decimal))


def with_decimal_dot(text: str) -> str:
    """Either mark is decimal, but the foreign one is refused where it may part thousands."""
    text = _SPACED_THOUSANDS.sub("", text.strip())
    if _decimal_mark() not in text and THOUSANDS_OR_DECIMALS.fullmatch(text.lstrip("+-")):
        raise _two_readings(text)
    return text.replace(",", ".") if text.count(",") == 1 and "." not in text else text


def typed_number(field: Field, text: Any) -> Any:
    """The number that a user typed, or None for a blank. Raises ValueError with the cause."""
    if is_blank(text):
        return None
    if _may_be_dotted_thousands(text):
        raise _two_readings(text.strip())
    return field.convert(with_decimal_dot(text))
