"""What becomes of a guess when the user marks other cells for the same thing."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...case.tables import PLACE, PLACE_TABLES
from ...text import _
from ..dialogue import yes_or_no
from .cells import Cells, Context
from .lining_up import ENDS, SORTING, texts_of
from .mapping import DIRECTORY, Mark, Part, field_named
from .words import loosely, total_word
from .zones import ZONES

LABEL_FIELDS = {
    *ENDS,
    *SORTING,
    *ZONES,
    "code",
    "role",
    "own",
    "sum",
    "point",
    "unit",
    *(f.name for f in PLACE),
}


def figures_of(part: Part) -> list[Mark]:
    return [mark for mark in part.marks if mark.field not in LABEL_FIELDS and not mark.text]


def given_way(old: Part, news: Sequence[tuple[Part, Mark]], context: Context) -> list[Part]:
    """What stays of a part that was not marked, beside the user's figures for the same thing.

    One about the same places is replaced. About one with other places, the user is asked.
    """
    for new, figure in news:
        is_same = _is_about_same(old, new, figure, context)
        rivals = [m for m in figures_of(old) if (old.table, m.field) == (new.table, figure.field)]
        if is_same and old.table != new.table:
            rivals = figures_of(old)
        if not rivals:
            continue
        text = _("You marked {new}. Is {old}, which was read as “{meaning}”, still to be used?")
        elsewhere = f"{figure.sheet} " * (figure.sheet != rivals[0].sheet)
        names = {"new": f"{elsewhere}{figure.box}", "old": str(rivals[0].box)}
        names["meaning"] = _(field_named(old.table, rivals[0].field).label)
        key, where = f"beside:{rivals[0].sheet}:{rivals[0].box}", rivals[0].sheet
        proposal = "no" if is_same else "yes"
        answer = context.dialogue.ask(
            key, where, text.format(**names), yes_or_no(), "", proposal, sure=is_same
        )
        if answer == "no":
            note = _("{old} is no longer read as “{meaning}”, as you marked {new}")
            context.dialogue.note(
                where, note.format(**names), warn=old.table == "depots" != new.table
            )
            old = replace(old, marks=tuple(mark for mark in old.marks if mark not in rivals))
            if not figures_of(old):
                return as_directory(old)
    return [old]


def as_directory(part: Part) -> list[Part]:
    """Its places still lie where it said."""
    fields = {column.name for column in DIRECTORY.columns} | {"code", "point"}
    marks = tuple(mark for mark in part.marks if mark.field in fields)
    return [Part(DIRECTORY.name, marks, part.where)] * (
        part.table in PLACE_TABLES and len(marks) > 1
    )


def _is_about_same(old: Part, new: Part, figure: Mark, context: Context) -> bool:
    if old.table != new.table:
        names, others = old.mark("name"), new.mark("name")
        if not (names and others and {old.table, new.table} <= {*PLACE_TABLES}):
            return False
        if not names.overlaps(others):
            # An old plan may have been taken for a list of the other side.
            mine, theirs = (texts_of(mark, context) for mark in (others, names))
            named = {text for text in mine & theirs if not text.isdigit() and not total_word(text)}
            is_depots = new.table == "depots" or old.mark("fixed_cost")
            return not is_depots and len(named) >= max(len(theirs) - 1, 2)
        # One list may hold both sides, each in its own rows.
        mine = _named_by(figure, others, context)
        theirs = set().union(*(_named_by(mark, names, context) for mark in figures_of(old)))
        return 2 * len(mine & theirs) > len(theirs)
    for field in (*ENDS, *SORTING):
        mine, theirs = (
            set(map(loosely, texts_of(mark, context))) if (mark := part.mark(field)) else set()
            for part in (new, old)
        )
        if theirs and 2 * len(mine & theirs) <= min(len(mine), len(theirs)):
            return False
    return True


def _named_by(figure: Mark, names: Mark, context: Context) -> set[str]:
    """The names that have a figure other than 0."""
    try:
        shape = np.broadcast_shapes(figure.box.shape, names.box.shape)
    except ValueError:
        return set()
    labels, figures = (Cells.of(m, context.grids[m.sheet], (*shape,)) for m in (names, figure))
    return set(labels.texts[np.nan_to_num(figures.figures) != 0])
