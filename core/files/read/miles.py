"""Miles are turned into km. Beside them, a figure that names neither is a doubt."""

from collections.abc import Sequence

from ...text import N_, _
from .cells import Context
from .mapping import Mark, Part
from .zones import ZONES, is_in_miles, names_distance

_RATE = N_(
    "the distances are in miles, but the rate in {range} was read as one for "
    "each km. If it is for a mile, mark it with a unit such as GBP/t/mile"
)
_LENGTHS = N_(
    "other figures are in miles, but those in {range} were read as km. "
    "If they are in miles too, mark them with that unit"
)
_DOUBTS = dict.fromkeys(("rate", "fixed_rate"), _RATE) | dict.fromkeys(("km", *ZONES), _LENGTHS)


def doubt_miles_beside_km(parts: Sequence[Part], context: Context) -> None:
    marks = (mark for part in parts for mark in part.marks if mark.field in _DOUBTS)
    words = {mark: _words_of(mark, context) for mark in marks}
    in_miles = {mark.field for mark, text in words.items() if is_in_miles(text)}
    for mark, text in words.items() if in_miles else ():
        if not names_distance(text) and ("km" in in_miles or _DOUBTS[mark.field] is _LENGTHS):
            note = _(_DOUBTS[mark.field]).format(range=mark.box)
            context.dialogue.note(mark.sheet, note, alarm=True)


def _words_of(mark: Mark, context: Context) -> str:
    """Its unit, else its heading and its first cells, where the unit may stand as well."""
    if mark.unit or mark.sheet not in context.grids:
        return mark.unit.lower().replace("_", " ")
    grid = context.grids[mark.sheet]
    cells = (grid.text(row, at) for row in mark.box.span(0)[:20] for at in mark.box.span(1)[:20])
    return " ".join([mark.heading * (not is_in_miles(mark.heading)), *cells]).lower()
