"""Whether a whole reading makes sense, or a frame is to be proposed in its place."""

import re
from collections.abc import Sequence

from ...case import Case
from ...errors import InputError
from ..dialogue import Dialogue
from ..open.sheet import FAULT
from ..read.cells import Context
from ..read.mapping import SIDE_QUANTITIES, Part
from .frames import LOPSIDED, Frame, frame_in

# A faulty formula, or a figure with something wrong in it.
_SLIP = re.compile(rf"{FAULT}|\W*\d")


def frame_instead(
    case: Case | None, error: InputError | None, parts: Sequence[Part], context: Context
) -> Frame | None:
    """None where it would hide a slip of the pen, or lose a part of the problem."""
    grids = context.grids
    cells = [cell for fault in error.problems for cell in fault.cells] if error else []
    if any(_SLIP.match(grids[cell.sheet].text(*cell[1:])) for cell in cells):
        return None
    is_nonsense, is_doubtful = _judged(case, error, context.dialogue)
    frame = (is_nonsense or is_doubtful) and frame_in([grid.unsolved() for grid in grids.values()])
    if not frame or frame.loses_places_of(parts, context):
        return None
    # With the same prices, a frame is only another guess at the quantities.
    if not is_nonsense and context.is_read_as("lanes", frame.matrix):
        return None
    if any(part.mark("fixed_cost") for part in parts) and not frame.rents:
        return None
    return frame._replace(rates=[p for p in parts if p.table == "tariff" or p.mark("fixed_rate")])


def _judged(case: Case | None, error: InputError | None, dialogue: Dialogue) -> tuple[bool, bool]:
    """Whether it is no problem to plan at all, and whether it is an unlikely one."""
    asked = {question.kind for question in dialogue.questions.values() if question.answer is None}
    if case is None:
        return bool(error) or "matrix" in asked, False
    sources, plants = ({*case.table(side)["name"].unique()} for side in SIDE_QUANTITIES)
    if not plants or not (sources or case.has("depots") or case.has("plants", "daily_capacity")):
        return True, False
    if not {"side", "column"} & asked:
        return False, False
    least, most = sorted(case.table(side)[name].sum() for side, name in SIDE_QUANTITIES.items())
    is_compared = bool(sources) and case.has("plants", "demand")
    is_priced = case.has("lanes") or case.has("tariff") or case.has("plants", "lat")
    is_nonsense = plants <= sources or (is_compared and not least)
    return is_nonsense, not is_priced or (is_compared and most > LOPSIDED * least)
