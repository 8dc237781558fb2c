"""The columns of a block that belong to the sources, and those that belong to the plants."""

from dataclasses import replace

from ...case import TABLES
from ...case.spellings import PLANT, SOURCE
from .blocks import Block, Column
from .columns import Rank, matches
from .words import folded, meaning_in, side_named

Sides = dict[str, Block]
QUANTITIES = {"sources": ("supply",), "plants": ("demand", "quota", "daily_capacity")}
SIDE_WORDS = {"sources": folded(SOURCE), "plants": folded(PLANT)}


def quantity_columns(block: Block, side: str) -> list[Column]:
    """Those whose heading speaks of this side alone."""
    found = matches(block, TABLES[side])
    some = [match for field in QUANTITIES[side] for match in found.get(field, [])]
    return [match.column for match in some if match.rank < Rank.VAGUE]


def side_told(block: Block) -> str | None:
    """By the heading of the names, else by the sheet's name."""
    headings = [column.heading.label for column in block.columns[:2] if not column.numeric]
    told = next(filter(None, map(side_named, (*headings, block.sheet.name))), None)
    return told if told in QUANTITIES else None


def two_lists(block: Block, own: dict[str, list[Column]]) -> Sides:
    """Side by side with no column between them: each has its own names."""
    names = {side: matches(block, TABLES[side]).get("name", []) for side in QUANTITIES}
    starts = sorted({match.column.at for some in names.values() for match in some})
    figures = [column.at for column in block.columns if column.numeric]
    cut = next((at for at in starts[1:] if any(starts[0] < f < at for f in figures)), None)
    if cut is None or not any(at > cut for at in figures):
        return {}
    halves = []
    for left, right in ((block.box.left, cut), (cut, block.box.right)):
        box = block.box._replace(left=left, right=right)
        columns = tuple(column for column in block.columns if left <= column.at < right)
        rows = block.rows[block.grid.kinds[block.rows, left:right].any(axis=1)]
        halves.append(
            replace(block, box=box, where=f"{block.sheet.label} {box}", columns=columns, rows=rows)
        )
    sides = [
        next((side for side in own if set(own[side]) & set(half.columns)), None)
        or meaning_in(half.columns[0].heading.text, SIDE_WORDS)
        for half in halves
    ]
    both = set(sides) == set(QUANTITIES)
    return {str(side): half for side, half in zip(sides, halves, strict=True)} if both else {}
