"""Which way round a matrix is, which assortment it is for, and which lines are its margins."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...case import TABLES
from ...case.spellings import PLANT, SOURCE
from ...text import _
from ..dialogue import Dialogue
from .matrices import SUM, UNLABELLED, Matrix
from .names import loosely
from .words import fold, folded, found_in, is_species, meaning_in

Known = Mapping[str, set[str]]
OTHER_SIDE = {"sources": "plants", "plants": "sources"}

_SIDES = {
    "sources": folded(f"{SOURCE}, sources, suppliers, dostawcy, nadawcy, from, skąd, od, z"),
    "plants": folded(f"{PLANT}, plants, odbiorcy, zakłady, cukrownie, to, dokąd, do"),
}


def share_known(names: Sequence[str], known: set[str]) -> float:
    return sum(loosely(name) in known for name in names) / len(names)


def rows_side(matrix: Matrix, known: Known, dialogue: Dialogue) -> str:
    """Whether the rows are the sources or the plants."""
    told = [side for side in OTHER_SIDE if side in matrix.margin_columns]
    told += [OTHER_SIDE[side] for side in OTHER_SIDE if side in matrix.margin_rows]
    fit = {
        side: share_known(matrix.row_names, known[side])
        + share_known(matrix.column_names, known[other])
        for side, other in OTHER_SIDE.items()
    }
    by_names = max(fit, key=fit.__getitem__) if fit["sources"] != fit["plants"] else None
    settled = (told[-1] if told else by_names) or meaning_in(matrix.names.heading.text, _SIDES)
    if settled is None and matrix.row_names == matrix.column_names:
        settled = "sources"
    return dialogue.ask(
        f"rows:{matrix.block.where}",
        matrix.block.where,
        _("What are the rows of this matrix, such as “{name}”?").format(name=matrix.row_names[0]),
        {side: _(TABLES[side].label) for side in OTHER_SIDE},
        _("Head its margins “supply” and “demand”, or its corner “from/to”."),
        settled,
    )


def assortment_of(matrix: Matrix, assortments: set[str]) -> str:
    """The one that a title or the sheet's name gives."""
    return assortment_in(matrix.titles, assortments)


def assortment_in(titles: Sequence[str], assortments: set[str]) -> str:
    for title in titles:
        words = re.findall(r"[^\W_]+", title)
        if known := found_in(title, assortments):
            return " ".join(word for word in words if fold(word) in known.split())
        if species := list(filter(is_species, words)):
            return species[0] if len(species) == 1 else ""
    return ""


def with_margins(matrix: Matrix, side: str, known: Known, dialogue: Dialogue) -> Matrix:
    """Margins headed Total, or not at all, stand for supply and demand where nothing else does."""
    columns, rows = dict(matrix.margin_columns), dict(matrix.margin_rows)
    vague = [label for label in OTHER_SIDE if label in columns]
    if vague:
        columns[side] = columns.pop(side if side in columns else vague[0])
    for label in (UNLABELLED, SUM):
        if side not in columns and label in columns and not known[side]:
            columns[side] = columns.pop(label)
        elif OTHER_SIDE[side] in rows or label not in rows or known[OTHER_SIDE[side]]:
            continue
        if OTHER_SIDE[side] not in rows and label in rows and not known[OTHER_SIDE[side]]:
            rows[OTHER_SIDE[side]] = rows.pop(label)[:1]
        dialogue.note(matrix.block.where, _("its last row and column were read as the quantities"))
    return replace(matrix, margin_columns=columns, margin_rows=rows)
