"""The names and assortments that the tables list, before any is read in full."""

from ...case import TABLES
from ...text import _
from ..dialogue import Dialogue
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


def _listed_assortments(roles: Roles) -> set[str]:
    listed = set()
    for block, role in roles.items():
        if role in ("sources", "plants", "tariff", "assortments"):
            listed.update(
                column_texts(block, role, "name" if role == "assortments" else "assortment")
            )
    return set(map(fold, listed))


def expected_assortments(roles: Roles) -> set[str]:
    """Folded: those that some table lists, and headings that sources and plants both have."""
    headings: dict[str | None, set[str]] = {side: set() for side in OTHER_SIDE}
    for block, role in roles.items():
        if role in OTHER_SIDE:
            names = list(wide_candidates(block, TABLES[role]))
            quantities = matches(block, TABLES[role]).get(WIDE_FIELDS[role], [])
            # Beside a table's own quantity, x and y on both sides are just further columns.
            whole = any(not match.rest for match in quantities)
            headings[role].update(fold(name) for name in names if not whole or is_species(name))
    return _listed_assortments(roles) | (headings["sources"] & headings["plants"])


def settle_assortments(roles: Roles, dialogue: Dialogue) -> set[str]:
    """Beside tree species, a heading needs more to vouch for it than standing on both sides."""
    expected, vouched = expected_assortments(roles), _listed_assortments(roles)
    doubts: dict[str, tuple[str, str]] = {}
    for block, role in roles.items():
        if role not in WIDE_FIELDS:
            continue
        candidates = wide_candidates(block, TABLES[role])
        figures = [m.column for m in matches(block, TABLES[role]).get(WIDE_FIELDS[role], [])]
        for name, column in candidates.items():
            measured = column.heading.unit and column.heading.unit.measure
            if role not in OTHER_SIDE or measured or column in figures or is_species(name):
                vouched.add(fold(name))
            elif fold(name) in expected and any(map(is_species, candidates)):
                doubts.setdefault(fold(name), (block.where, name))
    for key, (where, name) in doubts.items():
        if key not in vouched:
            answer = dialogue.ask(
                f"assortment:{key}",
                where,
                _("Is “{column}” an assortment?").format(column=name),
                {"yes": _("Yes"), "no": _("No")},
                _("If so, give its unit in its heading, in brackets; if not, remove the column."),
            )
            expected -= {key} if answer == "no" else set()
    return expected
