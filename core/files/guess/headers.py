"""A sheet's blocks: which rows of each box are titles, which the header, and which the body."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from ...errors import InputError, Problem
from ...text import _
from ..limits import MOST_BLOCKS
from ..open.sheet import Box
from ..read.grid import EMPTY, NUMBER, SIGNS, TEXT, Grid
from ..read.words import is_year, means, sense, total_word
from .blocks import Block, Line, Text, is_numeric
from .cutting import boxes_in, is_caption, is_known

_HEAD_ROWS = 36


def blocks_of(grid: Grid) -> list[Block]:
    label, blocks, captions = grid.sheet.label, list[Block](), list[Text]()
    boxes = list(islice(boxes_in(grid, Box(0, 0, *grid.kinds.shape)), 3 * MOST_BLOCKS))
    for box in boxes:
        if block := _block_in(grid, box, blocks):
            blocks.append(block)
        else:
            captions += _captions(grid, box, range(box.top, box.bottom)[:_HEAD_ROWS])
    if len(blocks) > MOST_BLOCKS or len(boxes) == 3 * MOST_BLOCKS:
        cause = _("the sheet holds more than the limit of {limit} tables")
        raise InputError(Problem(cause.format(limit=MOST_BLOCKS), label))
    owners = {caption: _owner(caption, blocks) for caption in captions if blocks}
    texts = tuple(text for text, _box in (*captions, *(t for b in blocks for t in b.titles)))
    for at, block in enumerate(blocks):
        own = [caption for caption in captions[::-1] if owners[caption] is block]
        over = [caption for caption in own if caption.box and caption.box.top < block.box.top]
        blocks[at] = replace(
            block,
            where=label if len(blocks) == 1 else f"{label} {block.box}",
            titles=(*block.titles, *over, Text(grid.sheet.name)),
            notes=tuple(caption.text for caption in own if caption not in over),
            elsewhere=texts,
        )
    return blocks


def _captions(grid: Grid, box: Box, rows: Sequence[int]) -> Iterator[Text]:
    for row in rows:
        if texts := grid.texts(row, box):
            yield Text(" ".join(dict.fromkeys(texts.values())), Box.at(row, min(texts)))


def _owner(caption: Text, blocks: list[Block]) -> Block:
    """The block that begins just under it, else the nearest."""
    row, column = caption.box[:2] if caption.box else (0, 0)

    def distance(block: Block) -> tuple[bool, int]:
        top, left, bottom, right = block.box
        aside = max(left - column, column - right + 1, 0)
        return not 0 < top - row <= 3, 3 * aside + max(top - row, row - bottom, 0)

    return min(blocks, key=distance)


def _block_in(grid: Grid, box: Box, earlier: list[Block]) -> Block | None:
    """None for a box of titles or notes."""
    filled = (grid.kinds[box.slices] != EMPTY).any(axis=1)
    rows = (np.flatnonzero(filled)[:_HEAD_ROWS] + box.top).tolist()
    wide = (grid.kinds[rows, box.left : box.right] != EMPTY).sum(axis=1) > 2
    full = [
        row
        for row, sure in zip(rows, wide, strict=True)
        if sure or not is_caption(grid.texts(row, box))
    ]
    head, above = _header(grid, box, full, rows) if full else ([], [])
    body = [row for row in full if row > max(head, default=-1)]
    if not body:
        return None
    lone = [row for row in rows if row < body[0] and row not in (*head, *above)]
    if lone and box.shape[1] == 2 and not head and not grid.text(lone[-1], box.left):
        head = [lone.pop()]
    elif lone and head and lone[-1] > head[-1] and box.bottom == grid.kinds.shape[0]:
        # A place without its figure may come first; a section would be followed by others.
        name = grid.text(lone[-1], box.left)
        body = [lone.pop()] if name and not sense(name).meanings else body
    span = range(body[0], box.bottom)
    titles, lines = tuple(_captions(grid, box, lone[::-1])), tuple(_lines(grid, box, head, span))
    block = Block(grid, box, "", titles, lines, span, tuple(above))
    return block if head else _under_earlier_header(block, earlier)


def _header(grid: Grid, box: Box, full: list[int], rows: list[int]) -> tuple[list[int], list[int]]:
    """The header's rows, and the rows of figures above it."""
    kinds = grid.kinds[:, box.left : box.right]
    numbered = [row for row in full if NUMBER in kinds[row]]
    if not numbered:
        return full[:1], []
    body = kinds[max(numbered[0], *full[:2]) : box.bottom][:2000]
    numeric = np.array([(line != EMPTY).any() and is_numeric(line) for line in body.T])
    label = int((~numeric).argmax())

    def wordy(row: int) -> bool:
        return TEXT in kinds[row, numeric]

    def dated(row: int) -> bool:
        figures = (np.flatnonzero(kinds[row] == NUMBER) + box.left).tolist()
        return len(figures) > 0 and all(is_year(grid.text(row, at)) for at in figures)

    first, second, *others = [*full, *full[-1:]]
    # A card's line has its figure among a few words, and a margin only figures.
    is_card = (kinds[first] == NUMBER).sum() == 1 and (kinds[second, numeric] == TEXT).all()
    margin = len(others) > 1 and wordy(second) and second not in numbered
    margin = margin and not dated(first) and (is_card or not wordy(first))
    above, first = ([first], second) if margin and first in numbered else ([], first)
    cornered = kinds[first, 0] == EMPTY != kinds[second, 0]
    if not (wordy(first) or first not in numbered or dated(first) or cornered):
        return [], []
    head = [first]
    for row in rows[rows.index(first) + 1 : -1]:
        texts, unnamed = list(grid.texts(row, box).values()), kinds[row, label] == EMPTY
        section = len(texts) == 1 and kinds[row, 0] == TEXT and not is_known(texts[0])
        subhead = wordy(row) and NUMBER not in kinds[row] and not section
        # Under headings that each span several columns, a full row of words names those.
        is_full = cornered and row == second and EMPTY in kinds[first, numeric]
        is_full = is_full and (kinds[row, numeric] == TEXT).all()
        subhead = subhead and (
            unnamed or (len(texts) > 1 and (is_full or any(map(is_known, texts))))
        )
        numbering = _counts(texts) and len(texts) > 2 and not numeric.all()
        if not (subhead or (unnamed and dated(row)) or numbering):
            break
        head.append(row)
    return head, above


def _counts(texts: list[str]) -> bool:
    return any(texts == [str(n + one) for n in range(len(texts))] for one in (0, 1))


def _lines(grid: Grid, box: Box, head: list[int], body: range) -> Iterator[Line]:
    head = head[:1] + [row for row in head[1:] if not _counts([*grid.texts(row, box).values()])]
    previous: dict[int, Text] = {}
    for at in range(box.left, box.right):
        kinds = grid.kinds[body.start : body.stop, at]
        texts = {row: grid.text(row, at) for row in head}
        own = {row: Text(t, Box.at(row, at)) for row, t in texts.items() if t and t not in SIGNS}
        if own and is_numeric(kinds) and min(own) <= max(previous, default=0):
            # A heading over several columns stands in the first of them.
            own = {row: text for row, text in previous.items() if row < min(own)} | own
        line, previous = Line(at, tuple(own.values()), is_numeric(kinds)), own
        is_sign = bool(own) and all(grid.text(row, at) in SIGNS for row in body[:2])
        if (own or (kinds != EMPTY).any()) and not (is_sign or _counts_rows(grid, line, body)):
            yield line


def _counts_rows(grid: Grid, line: Line, body: range) -> bool:
    """Running numbers, beside the names."""
    if TEXT not in grid.kinds[body.start, line.at + 1 : line.at + 3]:
        return False
    texts = [grid.text(row, line.at).rstrip(".") for row in body[:20]]
    counted = _counts([text for text in texts if text and not total_word(text)])
    return line.heading == "#" or means(line.heading, "counter") or (counted and not line.heading)


def _under_earlier_header(block: Block, earlier: list[Block]) -> Block:
    """A section, or a second matrix, may share the header of the table above it."""
    for other in earlier[:-4:-1]:
        own = {line.at: line.numeric for line in other.lines}
        # Running numbers are no line of the table above, but those of a section begin anywhere.
        counter = other.box.left if other.box.left not in own else None
        shape = {line.at: line.numeric for line in block.lines if line.at != counter}
        near = 0 <= block.box.top - other.box.bottom < 3
        if near and shape.items() <= own.items() and 2 * len(shape) > len(own):
            lines = tuple(line for line in other.lines if line.at in shape)
            titles = (*block.titles, *other.titles[bool(block.titles) :])
            return replace(block, lines=lines, titles=titles)
    return block
