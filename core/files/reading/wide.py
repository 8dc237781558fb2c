"""Tables with a column for each assortment."""

import re
from collections.abc import Collection

from ...case import Table
from .blocks import Block, Column
from .columns import Match, matches, unmatched
from .units import fits
from .words import fold, is_species

# The field that a wide table gives once for each assortment.
WIDE_FIELDS = {
    "sources": "supply",
    "plants": "demand",
    "tariff": "rate",
    "lanes": "cost",
    "current_plan": "quantity",
}
# Columns of years or months are versions of one figure, and no assortments.
_PERIOD = re.compile(
    r".*(?<!\d)(19|20)\d\d(?!\d).*|.*\b(plan|wykonanie|kw|kwartal|q\d|min|max|styczen|luty|marzec)\b.*"
)

_IDENTIFIER = re.compile(
    r"(nip|regon|krs|pesel|teryt|kod|code|id|nr|numer|number|indeks|index|symbol|konto|tel|telefon"
    r"|phone|rok|year|miesiac|month|priorytet|priority|kolejnosc|ranking|liczba)\b.*"
    r"|.* (id|code|number|no|nr)"
)


def wide_candidates(block: Block, table: Table) -> dict[str, Column]:
    """Columns of figures that could each be an assortment, by its name."""
    if table.name not in WIDE_FIELDS:
        return {}
    field, found = table.column(WIDE_FIELDS[table.name]), matches(block, table)
    named = [(match.rest, match.column) for match in found.get(field.name, [])] + [
        (column.heading.parts[-1], column)
        for column in unmatched(block, found)
        if column.heading.parts
        and not column.heading.is_known
        and (is_species(column.name) or not _IDENTIFIER.fullmatch(fold(column.heading.parts[-1])))
    ]
    usable = [(n, c) for n, c in named if n and c.numeric and fits(c.heading.unit, field)]
    return dict(usable) if len(dict(usable)) == len(usable) else {}


def sure_assortments(
    candidates: dict[str, Column], expected: Collection[str], quantities: list[Match]
) -> dict[str, Column]:
    """Species and names met elsewhere, with whatever stands under the same heading."""
    undated = [name for name in candidates if not _PERIOD.fullmatch(fold(name))]
    met = {name for name in undated if fold(name) in expected}
    sure = met | set(filter(is_species, undated))
    grouped = {match.column for match in quantities}
    if len(candidates) == 1 and grouped and not met:
        return {}
    if any(candidates[name] in grouped for name in sure):
        return {name: column for name, column in candidates.items() if column in grouped}
    return {name: column for name, column in candidates.items() if name in sure}
