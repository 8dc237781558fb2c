"""A column's heading, taken apart into words, a unit and the rest."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from .units import Unit, read_unit
from .words import COLUMN_WORDS, MARGINS, fold

_BRACKETS = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_WORD_START = re.compile(r"(?<=[\s_,])(?=\S)")
_AMOUNT = re.compile(r"(?!(19|20)\d\d\b)\d[\d.,]*")
_SCALE = re.compile(r"\b(tys|mln|thousand|million)")
_MARGIN_WORDS = MARGINS["sources"] | MARGINS["plants"]
_PER_TRIP = re.compile(
    r"\b(za|per) (1 )?(kurs|przejazd|samochod|auto|ciezarowke|trip|truck|load)\b"
    r"|\b(koszty?|cen[ay]|stawk[ai]) (1 |jednego )?(kursu|kursow|na kurs)\b|\btrip (cost|price)"
)
_FOOTNOTE = re.compile(r"[*¹²]+\)?$")


@dataclass(frozen=True)
class Heading:
    """`parts` are the header rows' texts without the unit; `last` is the lowest, as typed."""

    text: str
    last: str
    parts: tuple[str, ...]
    unit: Unit | None

    @property
    def label(self) -> str:
        return " ".join(self.parts)

    @cached_property
    def readings(self) -> tuple[str, ...]:
        """Folded, the most complete first: do km is a name of its own, podaż t is not."""
        bare = (_BRACKETS.sub(" ", text) for text in (self.label, *self.parts[-1:]))
        return tuple(filter(None, map(fold, (self.text, self.label, *bare))))

    @property
    def is_known(self) -> bool:
        return any(reading in COLUMN_WORDS for reading in self.readings)


def heading_of(texts: Sequence[str]) -> Heading:
    parts, unit = [], None
    for text in filter(None, texts):
        words, own_unit = split_unit(text)
        parts += [words] if words else []
        # The unit of the costs above a tableau does not reach its margin.
        if unit and (unit.currency or "km" in unit.above) and fold(words) in _MARGIN_WORDS:
            unit = None
        unit = own_unit or unit
    return Heading(" ".join(filter(None, texts)), texts[-1] if texts else "", tuple(parts), unit)


@lru_cache(maxsize=8192)
def split_unit(text: str) -> tuple[str, Unit | None]:
    """The words, and the unit that stands in brackets or at the end."""
    text = _FOOTNOTE.sub("", text)
    if " " in fold(text) and fold(text) in COLUMN_WORDS and not _BRACKETS.search(text):
        return text, None
    for bracket in _BRACKETS.finditer(text):
        if unit := unit_within(bracket[1] or bracket[2] or ""):
            return f"{text[: bracket.start()]}{text[bracket.end() :]}".strip(), unit
    if unit := read_unit(text):
        return "", unit
    for start in _WORD_START.finditer(text[:200]):
        tail = text[start.end() :]
        # A lone capital is a name's initial: Zakład T.
        if not (len(tail) == 1 and tail.isupper()) and (unit := read_unit(tail)):
            return text[: start.end()].rstrip(" _,"), unit
    unit = unit_within(text) if _SCALE.search(fold(text)) else None
    return (text.replace(unit.text, "") if unit else text), unit


def unit_within(text: str) -> Unit | None:
    """The longest run of words that is a unit, anywhere in a title or a note."""
    return next(units_within(text), None)


def is_per_trip(text: str) -> bool:
    """Whether a heading or a title gives a price for a whole truck, and none per tonne."""
    if not _PER_TRIP.search(fold(text.replace("/", " per "))):
        return False
    return not any(unit.currency and unit.measure for unit in units_within(text))


def units_within(text: str) -> Iterator[Unit]:
    words = re.sub(r"[\[\]():;]|,(?!\d)", " ", text).split()[:40]
    runs = sorted(
        ((start, end) for start in range(len(words)) for end in range(start + 1, start + 7)),
        key=lambda run: run[0] - run[1],
    )
    amounts: set[int] = set()
    for start, end in runs:
        if end > len(words) or start in amounts:
            continue
        run = " ".join(words[start:end])
        unit = read_unit(run)
        stray_letter = len(words) > 1 and len(fold(run).removeprefix("w ")) == 1
        if unit is None or (stray_letter and unit.measure != "t"):
            continue
        # A limit of 5 tys. t, or of 1000 t, says nothing about the table's unit.
        if start and (_AMOUNT.fullmatch(words[start - 1]) or words[start].isdigit()):
            amounts.update(range(start, end))
        else:
            yield unit
