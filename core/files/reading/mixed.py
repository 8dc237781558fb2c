"""One list that holds both sources and plants, taken apart."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...arrays import Flags
from ...case import TABLES
from ...case.tables import PLACE_TABLES
from ...errors import Problem
from ...text import _
from ..dialogue import Dialogue
from .blocks import Block, Column
from .cells import DASHES
from .lone_lines import lone_rows, sections
from .sides import QUANTITIES, SIDE_WORDS, Sides, quantity_columns, side_told, two_lists
from .totals import rows_where
from .values import cells_among
from .words import ROLE_HEADINGS, fold, is_species, may_be_total, meaning_in, side_named

_NOTHING = DASHES | {"", "0", "0.0", "0,0", "0,00", "0.00", "x"}


def split_sides(block: Block, dialogue: Dialogue) -> Sides:
    """Empty where nothing tells the rows apart."""
    own = {side: quantity_columns(block, side) for side in QUANTITIES}
    either = set(own["sources"]) & set(own["plants"])
    own = {side: [c for c in columns if c not in either] for side, columns in own.items()}
    if sides := two_lists(block, own):
        return sides
    role = _role_column(block, not any(own.values()))
    if role:
        rows = _by_role(block, role, dialogue)
    elif all(own.values()):
        rows = _by_quantity(block, own, dialogue)
    else:
        rows = {} if any(own.values()) else _by_section(block) or _by_prefix(block)
    if len(rows) < 2:
        return {}
    other = {"sources": own["plants"], "plants": own["sources"]}
    shared = lone_rows(block) & ~np.any(list(rows.values()), axis=0)
    return {
        side: replace(
            block,
            where=f"{block.where} ({_(TABLES[side].label)})",
            columns=tuple(c for c in block.columns if c != role and c not in other.get(side, [])),
            rows=block.rows[chosen | shared],
        )
        for side, chosen in rows.items()
    }


def _is_label(text: str) -> bool:
    return not may_be_total(text)


def _role_column(block: Block, undecided: bool) -> Column | None:
    full = block.only(block.rows[~lone_rows(block)])
    for column in (column for column in block.columns if not column.numeric):
        texts = list(filter(_is_label, full.distinct(column)))
        if 1 < len(texts) <= 8:
            sides = {side_named(text) for text in texts}
            headed = (
                not any(map(is_species, texts))
                and undecided
                and fold(column.heading.label) in ROLE_HEADINGS
            )
            named = meaning_in(f"{block.sheet.name} {column.heading.label}", SIDE_WORDS)
            if len(sides - {None}) > 1 or (headed and not named and _has_no_side(block)):
                return column
    return None


def _has_no_side(block: Block) -> bool:
    texts = (block.sheet.name, *(column.heading.label for column in block.columns))
    return not any(map(side_named, texts))


def _by_role(block: Block, role: Column, dialogue: Dialogue) -> dict[str, Flags]:
    full = ~lone_rows(block)
    totals = rows_where(block, block.columns, may_be_total)
    texts = np.array(block.texts(role), object)
    rows: dict[str, Flags] = {}
    for text in dict.fromkeys(texts[full & ~totals]):
        if not text:
            cause = _("the cell is empty; say whether the row is a source or a plant")
            row = int(block.rows[full & ~totals & (texts == "")][0]) + 1
            dialogue.problems.append(Problem(cause, block.where, row, role.name))
            continue
        side = dialogue.ask(
            f"side:{block.where}:{text}",
            block.where,
            _("What are the rows marked “{value}”?").format(value=text),
            {name: _(TABLES[name].label) for name in PLACE_TABLES},
            _("Mark each row “source” or “plant”."),
            side_named(text) or meaning_in(text, SIDE_WORDS),
        )
        rows[side] = rows.get(side, False) | (texts == text)
    return _with_totals(rows, totals)


def _with_totals(rows: dict[str, Flags], totals: Flags) -> dict[str, Flags]:
    """A total goes with the rows above it, to be checked there."""
    for at in np.flatnonzero(totals & ~np.any(list(rows.values()), axis=0)).tolist():
        for chosen in rows.values():
            chosen[at] = at > 0 and chosen[at - 1] and not totals[at - 1]
    return rows


def _by_quantity(
    block: Block, own: dict[str, list[Column]], dialogue: Dialogue
) -> dict[str, Flags]:
    codes = {side: np.array([block.codes(c) for c in columns]) for side, columns in own.items()}
    rows: dict[str, Flags] = {
        side: np.asarray(~cells_among(block, c, _NOTHING).all(axis=0)) for side, c in codes.items()
    }
    if (rows["sources"] & rows["plants"]).sum() > len(block.rows) / 3 and side_told(block):
        # Plants with their stocks, or sources with their orders.
        return {}
    neither = ~(rows["sources"] | rows["plants"])
    for side in rows:
        rows[side] |= neither & codes[side].any(axis=0)
    lost = ~(rows["sources"] | rows["plants"] | lone_rows(block))
    lost &= ~rows_where(block, block.columns, may_be_total)
    cause = _("the row has neither a supply nor a demand")
    dialogue.problems += [
        Problem(cause, block.where, row + 1) for row in block.rows[lost][:10].tolist()
    ]
    return rows


def _by_section(block: Block) -> dict[str, Flags]:
    headings = lone_rows(block) & rows_where(block, block.columns, lambda t: bool(side_named(t)))
    return _by_text(sections(block, headings), side_named) if headings.any() else {}


def _by_prefix(block: Block) -> dict[str, Flags]:
    """Nadleśnictwo Biłgoraj, Tartak Hajnówka."""
    names = next((column for column in block.columns if not column.numeric), None)
    totals = rows_where(block, block.columns, may_be_total)
    texts = block.texts(names) if names else []
    rows = _by_text(
        texts,
        lambda text: meaning_in(text.partition(" ")[0], SIDE_WORDS),
        totals | lone_rows(block),
    )
    return _with_totals(rows, totals) if rows else {}


def _by_text(
    texts: list[str], side_of: Callable[[str], str | None], exempt: Flags | bool = False
) -> dict[str, Flags]:
    meanings = {text: side_of(text) or "" for text in set(texts)}
    sides = np.array([meanings[text] for text in texts], object)
    if not texts or ((sides == "") & ~np.asarray(exempt)).any():
        return {}
    return {side: sides == side for side in dict.fromkeys(sides) if side}
