"""The names and assortments that the tables list, before any is read in full."""

from ...case import TABLES
from .blocks import Block
from .columns import matches
from .names import loosely
from .tableaus import OTHER_SIDE, Known
from .wide import WIDE_FIELDS, wide_candidates
from .words import fold, is_species

Roles = dict[Block, str | None]


def column_texts(block: Block, table: str, field: str) -> list[str]:
    found = matches(block, TABLES[table])
    if field in found:
        return block.distinct(found[field][0].column)
    first = next((column for column in block.columns if not column.numeric), None)
    return block.distinct(first) if first and field == "name" else []


def names_by_side(roles: Roles) -> Known:
    known: dict[str, set[str]] = {side: set() for side in OTHER_SIDE}
    for block, role in roles.items():
        for side in known:
            if role in (side, "depots"):
                known[side].update(map(loosely, column_texts(block, role, "name")))
    return known


def expected_assortments(roles: Roles) -> set[str]:
    """Folded: those that some table lists, and headings that sources and plants both have."""
    listed = set()
    headings: dict[str | None, set[str]] = {side: set() for side in OTHER_SIDE}
    for block, role in roles.items():
        if role in ("sources", "plants", "tariff", "assortments"):
            listed.update(
                column_texts(block, role, "name" if role == "assortments" else "assortment")
            )
        if role in OTHER_SIDE:
            names = list(wide_candidates(block, TABLES[role]))
            quantities = matches(block, TABLES[role]).get(WIDE_FIELDS[role], [])
            # Beside a table's own quantity, x and y on both sides are just further columns.
            whole = any(not match.rest for match in quantities)
            headings[role].update(fold(name) for name in names if not whole or is_species(name))
    return set(map(fold, listed)) | (headings["sources"] & headings["plants"])
