"""Places called Produkcja or Zapas, told from a tableau's real margins."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..opening.sheet import Codes, Sheet
from .blocks import Block, Column
from .cells import rough_figures
from .headings import Heading, heading_of
from .matrices import SURE_MARGINS, margin_of
from .totals import agrees
from .words import MARGINS, found_in

_SURE_WORDS = SURE_MARGINS["sources"] | SURE_MARGINS["plants"]


class _Line(NamedTuple):
    """A row or a column headed like a margin. `at` is its place in the lines that cross it."""

    heading: Heading
    at: int
    codes: Codes


def places_like_margins(block: Block, names: Column, columns: Sequence[Column]) -> set[str]:
    """A place has a quantity of its own where it crosses the margin that is its rival's mate."""
    claims = [(at, c) for at, c in enumerate(columns) if margin_of(c.heading) in MARGINS]
    if not claims:
        return set()
    codes = block.sheet.codes[np.ix_(block.rows, np.array([column.at for column in columns]))]
    across = [_Line(column.heading, at, codes[:, at]) for at, column in claims]
    labels = block.texts(names)
    headings = {label: heading_of([label]) for label in set(labels)}
    marginal = {label for label, heading in headings.items() if margin_of(heading) in MARGINS}
    down = [_Line(headings[t], at, codes[at]) for at, t in enumerate(labels) if t in marginal]
    if not down:
        return set()
    return _places(block.sheet, across, down) | _places(block.sheet, down, across)


def _margin(lines: list[_Line], crossing: list[_Line]) -> _Line:
    """The one with an empty corner, else with the plainest heading, else the last."""

    def likeness(line: _Line) -> tuple[bool, bool, int]:
        cornered = any(not line.codes[other.at] for other in crossing)
        return cornered, bool(found_in(line.heading.label, _SURE_WORDS)), line.at

    return max(lines, key=likeness)


def _places(sheet: Sheet, lines: list[_Line], crossing: list[_Line]) -> set[str]:
    margin, mate = _margin(lines, crossing), _margin(crossing, lines)
    quantities = rough_figures(sheet, mate.codes)
    places = set()
    for line in lines:
        if line.heading.last != margin.heading.last and mate.codes[line.at]:
            own = np.delete(rough_figures(sheet, line.codes), [other.at for other in crossing])
            # A second margin may have its total in the corner.
            if not agrees(quantities[line.at], own):
                places.add(line.heading.last)
    return places
