"""Which of a block's columns is which of a table's."""

import re
from collections import defaultdict
from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple

from ...case import Field, Kind, Table
from .blocks import Block, Column
from .headings import is_per_trip
from .units import fits, is_quantity
from .words import ANY_QUANTITY, fold, folded, found_in, own_names, spellings

# A heading with one of these is about something else: total cost, from km, yield.
_OTHER_MATTER = folded(
    "od, from, powyżej, over, min, max, maks, udział, share, cena, price, wartość, value, data, "
    "date, powierzchnia, area, liczba, termin, koszt, cost, plon"
)
_WHOLE = folded("total, razem, ogółem, suma, łączny, łączna, całkowity, całkowita, kursu, trip")
_PER_KM = folded("km, tkm, kilometr")
_PRICE = folded("cena, price, koszt, cost")
_GOODS = folded(
    "drewna, drewno, surowca, towaru, produktu, buraków, buraka, cukru, zakupu, skupu, sprzedaży, "
    "produkcji, pozyskania, timber, wood, beet, sugar, goods, product, purchase, sale, selling"
)
_HAULAGE = folded("transportu, przewozu, dowozu, wywozu, dostawy, transport, haulage, freight")
_THROUGHPUT = folded("zdolność, zdolności, moc, wydajność, przerobowa, przerobu, throughput")
_VAGUE_FIELDS = ("supply", "demand", "max")
_LOOSE_TEXTS = ("name", "town", "from", "to")


class Rank(IntEnum):
    EXACT = 0
    OWN_NAME = 1
    ALIAS = 2
    PARTLY = 3
    VAGUE = 4


class Match(NamedTuple):
    """`rest` is what the heading says besides: the sosna of Podaż sosna."""

    rank: Rank
    column: Column
    rest: str = ""


Found = Mapping[str, list[Match]]


def unmatched(block: Block, found: Found) -> list[Column]:
    taken = {match.column for some in found.values() for match in some}
    return [column for column in block.columns if column not in taken]


def matches(block: Block, table: Table) -> Found:
    """By field, the best first. Each column counts for the one field that it fits best."""
    if table.name not in block.memo:
        block.memo[table.name] = _matches(block, table)
    found: Found = block.memo[table.name]
    return found


def _matches(block: Block, table: Table) -> Found:
    found = defaultdict(list)
    for column in block.columns:
        ranked = [(m, field) for field in table.columns if (m := _match(column, field, block))]
        if ranked:
            best, field = min(ranked, key=lambda pair: (pair[0].rank, len(pair[0].rest)))
            found[_daily(field, column, table)].append(best)
    if table.name == "lanes" and not found.keys() & {"km", "cost"}:
        # With nothing else to price the lanes by, its unit is the fault to name.
        for column in filter(_is_unfit_price, block.columns):
            found["cost"].append(Match(Rank.VAGUE, column))
    return {name: sorted(some, key=lambda match: match.rank) for name, some in found.items()}


def _is_unfit_price(column: Column) -> bool:
    """For a trip or an hour."""
    unit = column.heading.unit
    timed = unit and unit.currency and unit.below & {"trip", "h", "day"}
    return column.numeric and (bool(timed) or is_per_trip(column.heading.text))


def _daily(field: Field, column: Column, table: Table) -> str:
    unit = column.heading.unit
    daily = table.name == "plants" and is_quantity(field) and unit and "day" in unit.below
    return "daily_capacity" if daily else field.name


def _match(column: Column, field: Field, block: Block) -> Match | None:
    heading, words = column.heading, spellings(field)
    if field.name in (heading.text, heading.label) or heading.label == field.polish:
        exact = block.sheet.own or fits(heading.unit, field) or field.required
        if exact or heading.text == field.name:
            return Match(Rank.EXACT, column)
    if field.name == "cost" and (found_in(heading.text, _PER_KM) or is_per_trip(heading.text)):
        return None
    daily = field.name == "demand" and heading.unit and heading.unit.below == {"day"}
    if daily and found_in(heading.label, _THROUGHPUT):
        return Match(Rank.ALIAS, column)
    if not (daily or fits(heading.unit, field)):
        return None
    if not heading.parts and heading.unit and heading.unit.measure and field.name in _VAGUE_FIELDS:
        return Match(Rank.VAGUE, column)
    for reading in heading.readings:
        if reading in words:
            rest = "" if reading == fold(heading.text) else _without(heading.label, reading)
            vague = reading in ANY_QUANTITY and field.name in _VAGUE_FIELDS
            own = reading in own_names(field)
            return Match(
                Rank.OWN_NAME if own else Rank.VAGUE if vague else Rank.ALIAS, column, rest
            )
    return None if block.sheet.own else _partly(column, field)


def _partly(column: Column, field: Field) -> Match | None:
    label = column.heading.label
    word = found_in(label, spellings(field))
    if len(word) <= 3:
        return None
    rest = _without(label, word)
    if field.kind is Kind.NUMBER:
        whole = not is_quantity(field) and found_in(rest, _WHOLE)
        goods = word in _PRICE and found_in(rest, _GOODS) and not found_in(rest, _HAULAGE)
        if not column.numeric or whole or goods or found_in(rest, _OTHER_MATTER):
            return None
    elif field.name not in _LOOSE_TEXTS or column.numeric or not fold(label).startswith(word):
        return None
    return Match(Rank.VAGUE if word in ANY_QUANTITY else Rank.PARTLY, column, rest)


def _without(label: str, word: str) -> str:
    parts = re.split(r"[\s_()\[\]:,]+|(?<=\s)[-–](?=\s)", label)
    return " ".join(part for part in parts if not set(fold(part).split()) <= set(word.split()))
