"""Lines of one cell in a table: a section's heading, a note, or a place with no figures."""

import re

import numpy as np

from ...arrays import Flags
from ...geo.provinces import province_named
from ...text import _, listing
from ..dialogue import Dialogue
from .blocks import Block, Column
from .cells import EMPTY, NUMBER
from .headings import unit_within
from .words import fold, folded, found_in, is_species, may_be_total, side_named

_NOTE = re.compile(r"[*#(¹²].*|\d\).*|.*:.*|(\S+ ){5,}.*", re.S)
_NOTE_WORDS = folded(
    "uwaga, uwagi, źródło, dane, stan, sporządził, sporządziła, opracował, opracowała, "
    "opracowanie, zatwierdził, podpis, strona, wygenerowano, wydruk, koniec, note, notes, data, "
    "prepared, generated, exported, page, end, rdlp, region, w tym"
)


def lone_rows(block: Block) -> Flags:
    if len(block.columns) < 2:
        return np.zeros(len(block.rows), bool)
    kinds = block.grid.kinds[block.rows, block.box.left : block.box.right]
    return np.asarray(((kinds != EMPTY).sum(axis=1) == 1) & ~(kinds == NUMBER).any(axis=1))


def lone_text(block: Block, row: int) -> tuple[int, str]:
    return next(iter(block.grid.texts(row, block.box.left, block.box.right).items()))


def aside_rows(block: Block, name: Column | None, dialogue: Dialogue) -> Flags:
    """A line that may be a place stays, so that its missing figures are reported."""
    lone = lone_rows(block)
    if block.sheet.own and name:
        return np.asarray(lone & (block.codes(name) == 0))
    aside, unsure = lone.copy(), []
    last_full = np.flatnonzero(~lone).max(initial=-1)
    full_names = block.only(block.rows[~lone]).distinct(name)[:50] if name else []
    names_are_provinces = any(map(province_named, full_names))
    labels = " ".join(filter(may_be_total, block.distinct(name))) if name and lone.any() else ""
    for at in np.flatnonzero(lone)[:2000].tolist():
        row = int(block.rows[at])
        column, text = lone_text(block, row)
        merged = block.sheet.codes[row, column] in block.sheet.spread[row, column + 1 :]
        apart = at > last_full and row - block.rows[max(last_full, 0)] > at - last_full
        province = province_named(text) and not names_are_provinces
        heading = (
            province
            or side_named(text)
            or is_species(text)
            or f" {fold(text)} " in f" {fold(labels)} "
        )
        if _NOTE.fullmatch(text) or found_in(text, _NOTE_WORDS) or heading or merged or apart:
            unsure.append(text)
        elif name and column == name.at and not unit_within(text):
            aside[at] = False
    if unsure:
        lines = listing(f"“{text[:40]}”" for text in unsure)
        dialogue.note(block.where, _("read as headings or notes: {lines}").format(lines=lines))
    return aside


def sections(block: Block, aside: Flags) -> list[str]:
    """For each row, the last lone line above it."""
    texts = [lone_text(block, row)[1].rstrip(":") for row in block.rows[aside].tolist()]
    first = block.titles[0].rstrip(":") if block.titles and texts else ""
    return list(np.array([first, *texts], object)[np.cumsum(aside)])
