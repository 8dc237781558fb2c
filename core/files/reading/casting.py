"""The roles of all blocks of an upload together: each helps to tell what the others are."""

from ...case import TABLES
from ...text import _
from .blocks import Block
from .cells import NUMBER
from .clues import Roles, column_texts, expected_assortments, names_by_side
from .columns import matches
from .figures import Context
from .matrices import SUM, UNLABELLED
from .matrix_shapes import matrices_in
from .mixed import split_sides
from .names import loosely
from .roles import BOTH, MATRIX, PLACES, SKIP, is_named_exactly
from .sides import QUANTITIES
from .tableaus import OTHER_SIDE, share_known
from .wide import wide_candidates
from .words import fold, is_species

LOCATING = ("town", "province", "lat", "lon")
ENDS = {"sources": "from", "plants": "to"}
_LISTS_OF_PLACES = (None, "sources", "plants", BOTH, PLACES)


def split_mixed(roles: Roles, context: Context) -> Roles:
    split: Roles = {}
    for block, role in roles.items():
        mixed = role in _LISTS_OF_PLACES and not block.sheet.own
        sides = split_sides(block, context.dialogue) if mixed else {}
        split |= {part: side for side, part in sides.items()}
        if not sides:
            split[block] = role
    return split


def _lists_lanes(block: Block) -> bool:
    """Odbiorca 1 and Odbiorca 2 head a matrix, and are no column of ends."""
    found = matches(block, TABLES["lanes"])
    return (
        "from" in found and len(found.get("to", [])) == 1 and not found["to"][0].rest[:1].isdigit()
    )


def is_tableau(block: Block, role: str | None) -> bool:
    if role not in (*_LISTS_OF_PLACES, "lanes") or len(block.columns) < 2:
        return False
    return not _lists_lanes(block) and any(matrix.is_tableau for matrix in matrices_in(block))


def find_matrices(roles: Roles) -> Roles:
    """Headings that are the names of places make a matrix, and so may its title alone."""
    known = names_by_side(roles)
    for block in (block for block, role in roles.items() if role == MATRIX):
        for matrix in matrices_in(block):
            for names in known.values():
                names.update(map(loosely, [*matrix.row_names, *matrix.column_names]))
    everyone = known["sources"] | known["plants"]
    found = dict(roles)
    for block, role in roles.items():
        listed = role in ("lanes", "current_plan") and _lists_lanes(block)
        if (
            listed
            or role not in (*_LISTS_OF_PLACES, "lanes", "current_plan", "tariff")
            or (block.sheet.own and role)
        ):
            continue
        for matrix in matrices_in(block)[:1]:
            named = share_known(matrix.column_names, everyone) >= 0.5
            bare = (
                not everyone
                and {UNLABELLED, SUM} & matrix.margin_rows.keys()
                and role in (None, "lanes")
            )
            titled = role in ("lanes", "current_plan")
            related = not everyone or share_known(
                [*matrix.row_names, *matrix.column_names], everyone
            )
            if named or bare or (titled and related and len(matrix.columns) > 1):
                found[block] = MATRIX
            elif titled and not related and not is_named_exactly(block, str(role)):
                found[block] = None
    return found


def _has_quantities(block: Block, side: str, assortments: set[str]) -> bool:
    headings = wide_candidates(block, TABLES[side])
    wide = any(is_species(name) or fold(name) in assortments for name in headings)
    found = matches(block, TABLES[side])
    return wide or any(m.column.numeric for name in QUANTITIES[side] for m in found.get(name, []))


def demote_directories(roles: Roles) -> Roles:
    """Beside the list with the quantities, a list of the same side's addresses is no rival."""
    assortments, found = expected_assortments(roles), dict(roles)
    for side in OTHER_SIDE:
        blocks = [block for block, role in roles.items() if role == side]
        weak = [block for block in blocks if not _has_quantities(block, side, assortments)]
        for block in weak if len(weak) < len(blocks) else ():
            fields = matches(block, TABLES[side]).keys()
            if fields <= {"name", "supply", "demand", *LOCATING}:
                found[block] = PLACES if fields & set(LOCATING) else None
    return found


def settle_roles(roles: Roles, context: Context) -> dict[Block, str]:
    """The user has the last word, and is asked about a list that the case may be lacking."""
    ends = {
        side: {
            loosely(t)
            for b, role in roles.items()
            if role == "lanes"
            for t in column_texts(b, "lanes", end)
        }
        for side, end in ENDS.items()
    }
    lacking = MATRIX not in roles.values() and not set(OTHER_SIDE) <= set(roles.values())
    options = {name: _(table.label) for name, table in TABLES.items()} | {
        MATRIX: _("A matrix of costs, distances or quantities"),
        PLACES: _("Locations of places"),
        SKIP: _("Nothing to be read"),
    }
    settled = {}
    for block, role in roles.items():
        figures = (block.grid.kinds[block.box.slices] == NUMBER).sum()
        if role is None and figures:
            names = column_texts(block, "sources", "name")
            sides = [side for side in ends if names and share_known(names, ends[side]) > 0.5]
            role = sides[0] if len(sides) == 1 else None
        table_like = (
            len(block.columns) > 1
            and len(block.rows) > (not block.columns[-1].heading.text)
            and figures >= len(block.rows) / 2
        )
        if role is None and not (table_like and (lacking or len(roles) == 1)):
            role = SKIP
        settled[block] = context.dialogue.ask(
            f"role:{block.where}",
            block.where,
            _("What does this table hold?"),
            options,
            _("Name its sheet or file after the table, and head its columns as the template does."),
            SKIP if block.sheet.hidden and not block.sheet.own else None if role == BOTH else role,
        )
        if settled[block] == SKIP and (figures or block.where == block.sheet.label):
            hidden = _("the sheet is hidden, and was not read")
            context.dialogue.note(
                block.where,
                hidden if block.sheet.hidden else _("not read, as it is no table of a case"),
            )
    return settled
