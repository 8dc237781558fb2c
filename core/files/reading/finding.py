"""All the blocks of one sheet."""

from dataclasses import replace
from itertools import islice

from ...errors import InputError, Problem
from ...text import _
from ..dialogue import Dialogue
from ..limits import MOST_BLOCKS
from ..opening.sheet import Box, Sheet, box_named
from .blocks import Block, block_in
from .cells import NUMBER, Grid
from .headings import heading_of
from .layout import boxes_in, trim
from .settings import looks_like_settings
from .words import table_named

_MOST_CAPTION_LINES = 6


def blocks_of(grid: Grid, dialogue: Dialogue) -> list[Block]:
    label, boxes = grid.sheet.label, _boxes(grid, dialogue)
    caption = _caption(grid, boxes[0]) if len(boxes) > 1 else ()
    if caption:
        lines = f"“{caption[-1][:40]}”"
        dialogue.note(label, _("read as headings or notes: {lines}").format(lines=lines))
    boxes = boxes[bool(caption) :]
    blocks = [block_in(grid, box, f"{label} {box}" if len(boxes) > 1 else label) for box in boxes]
    texts = tuple(text for block in blocks for text in (*block.titles, *block.notes))
    return [replace(b, titles=(*b.titles, *caption), elsewhere=texts) for b in blocks]


def _boxes(grid: Grid, dialogue: Dialogue) -> list[Box]:
    sheet, table = grid.sheet, table_named(grid.sheet.name)
    whole = Box(0, 0, *sheet.codes.shape)
    if chosen := dialogue.answers.get(f"range:{sheet.label}", "").replace(",", " ").split():
        return list(filter(None, (trim(grid, _chosen_box(text, sheet)) for text in chosen)))
    # The rows of a list of settings would pass for headers.
    if (sheet.own and table) or (table == "settings" and sheet.codes.any(axis=0).sum() <= 4):
        return list(filter(None, [trim(grid, whole)]))
    boxes = list(islice(boxes_in(grid, whole), MOST_BLOCKS + 1))
    if len(boxes) > MOST_BLOCKS:
        cause = _("the sheet holds more than {limit} tables").format(limit=MOST_BLOCKS)
        raise InputError(Problem(cause, sheet.label))
    return boxes


def _chosen_box(text: str, sheet: Sheet) -> Box:
    if (box := box_named(text)) is None:
        cause = _("“{value}” is not a range such as B3:F20").format(value=text)
        raise InputError(Problem(cause, sheet.label))
    return box


def _caption(grid: Grid, box: Box) -> tuple[str, ...]:
    """The lines, from the bottom up, of a first box that is only a title such as Year: 2024."""
    if box.bottom - box.top > _MOST_CAPTION_LINES:
        return ()
    rows = (grid.texts(row, box.left, box.right) for row in range(box.top, box.bottom))
    lines = [list(row.values()) for row in rows if row]
    pairs = [line for line in lines if len(line) > 1]
    labelled = all(line[0].endswith(":") for line in pairs)
    if not labelled and (grid.kinds[box.slices] == NUMBER).sum() > 1:
        return ()
    if any(len(line) > 2 or heading_of(line[1:]).is_known for line in pairs):
        return ()
    if len(pairs) > 1 and looks_like_settings(block_in(grid, box, "")):
        return ()
    return tuple(" ".join(line) for line in reversed(lines))
