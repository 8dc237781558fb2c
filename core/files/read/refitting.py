"""A mapping on another file of the same layout: found again by its headings, and stretched."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, count, takewhile

import numpy as np

from ...errors import InputError, Problem
from ...text import _
from ..open.sheet import Box
from .grid import EMPTY, NUMBER, TEXT, Grid
from .landmarks import GAP, Grids, Place, places_of
from .lining_up import ENDS
from .mapping import Landmark, Mapping, Mark, Part
from .words import ROMAN, timeless
from .zones import ZONES


def _misfit(cause: str, sheet: str) -> InputError:
    return InputError(Problem(_("the mapping does not fit, as {cause}").format(cause=cause), sheet))


def refitted(parts: Sequence[Part], grids: Grids) -> tuple[Part, ...]:
    """Raises InputError where a heading that the mapping rests on is gone."""
    sheets, moves = _sheets_for(parts, grids), {}
    for landmark in dict.fromkeys(one for part in parts for one in part.landmarks):
        places = places_of(landmark.text, sheets[landmark.sheet], landmark.is_name)
        if 0 <= landmark.nth < len(places):
            moves[landmark] = places[landmark.nth]
        elif landmark.needed:
            cause = _("the heading “{text}” is not found").format(text=landmark.text)
            raise _misfit(cause, sheets[landmark.sheet].sheet.label)
    moved = tuple(_moved(part, sheets, moves) for part in parts)
    marks = [
        pair
        for a, b in zip(parts, moved, strict=True)
        for pair in zip(a.marks, b.marks, strict=True)
    ]
    for (was, now), (other_was, other) in combinations(marks if moves else (), 2):
        crossing = now.sheet == other.sheet and now.box.overlaps(other.box)
        if crossing and not (was.box.overlaps(other_was.box) or was.text or other.text):
            raise _misfit(_("the tables have moved"), now.sheet)
    return moved


def fits_layout(parts: Sequence[Part], grids: Grids) -> bool:
    """Stricter than `refitted`, since the user has not said that the mapping is for this file."""
    try:
        refitted(parts, grids)
    except InputError:
        return False
    sheets = _sheets_for(parts, grids)
    alike = all(
        _stem(old) == _stem(x.sheet.label) or x.sheet.separator for old, x in sheets.items()
    )
    labels = {one for part in parts for one in part.landmarks if not one.is_name}
    found = {one[:3] for one in labels if one.needed or places_of(one.text, sheets[one.sheet])}
    return alike and len(found) > max(len({one[:3] for one in labels}) / 2, 1)


def _stem(sheet: str) -> list[str]:
    """Its name without the number of a day, a week or a quarter."""
    return [word for word in re.sub(r"[\d#]", "", timeless(sheet)).split() if word not in ROMAN]


def with_answers_moved(mapping: Mapping, grids: Grids) -> Mapping:
    """A question's key names its sheet, which the next file may call otherwise."""
    answers = mapping.answers
    for old, grid in _sheets_for(mapping.parts or (), grids).items():
        if (new := grid.sheet.label) == old:
            continue
        in_key = re.compile(rf"(?<=:){re.escape(timeless(old))}(?=:|$| [a-z]+\d)")
        in_answer = re.compile(rf"^{re.escape(old)}(?=$| [A-Z]+\d)")
        # What the user has since said of this file comes last, and so counts.
        answers = {
            timeless(new).join(in_key.split(key)): new.join(in_answer.split(text))
            for key, text in answers.items()
        }
    return replace(mapping, answers=answers)


def _sheets_for(parts: Sequence[Part], grids: Grids) -> Grids:
    landmarks = [landmark for part in parts for landmark in part.landmarks]
    olds = {mark.sheet for part in parts for mark in part.marks}.union(x.sheet for x in landmarks)
    return {old: grids[_sheet_for(old, landmarks, grids)] for old in sorted(olds)}


def _sheet_for(old: str, landmarks: list[Landmark], grids: Grids) -> str:
    """The one of that name, else the only one that has its headings."""
    headings = [
        landmark.text for landmark in landmarks if landmark.sheet == old and landmark.needed
    ]
    fitting = [old] if old in grids else [name for name in grids if timeless(name) == timeless(old)]
    fitting = fitting or [name for name in grids if _stem(name) == _stem(old) != []]
    if len(fitting) != 1 and (headings or len(grids) == 1):
        fitting = [
            name
            for name in fitting or grids
            if all(places_of(text, grids[name]) for text in headings)
        ]
    if len(fitting) != 1:
        raise _misfit(_("this sheet is not found"), old)
    return fitting[0]


def _moved(part: Part, sheets: Grids, moves: dict[Landmark, Place]) -> Part:
    anchors = {one: at for one in part.landmarks if (at := _anchor(one, part, sheets, moves))}

    def start(mark: Mark, axis: int) -> int:
        """It moves as a heading in its own line does, else as the nearest before it or next."""
        line, shifts = mark.box[axis], [(False, False, False, -np.inf, 0)]
        for one, at in ((one, at) for one, at in anchors.items() if one.sheet == mark.sheet):
            # A lone name may stand over its table's headings.
            ahead = int(one.is_name) if axis else GAP * (mark.box.shape == (1, 1))
            if (old := (one.row, one.column)[axis]) <= line + ahead:
                is_own, nearness = old == line, 0.5 * (old < line) - abs(line - old)
                shifts.append((is_own and one.needed, is_own, one.needed, nearness, at[axis] - old))
        return max(line + max(shifts)[-1], 0)

    starts = {mark: (start(mark, 0), start(mark, 1)) for mark in part.marks}
    single = all(mark.box.shape == (1, 1) for mark in part.marks) and part.mark(*ENDS, *ZONES)
    stops = {one: at for one, at in moves.items() if one.needed or one in part.landmarks}

    def size(mark: Mark, axis: int) -> int:
        own = mark.box.shape[axis]
        if mark.is_constant or not part.landmarks or (own == 1 and (axis or not single)):
            return own
        lines = [m for m in part.marks if m.box.shape[axis] == own and m.box.shape[1 - axis] == 1]
        lines = [m for m in lines if m.field != "own" and not m.text]
        ends = {one: at for one, at in stops.items() if not _is_within(one, lines)}
        for one in (x for x in part.landmarks if x in ends and lines and not axis):
            # The next section's first cell may stand in any column.
            if (one.sheet, one.row) == (lines[0].sheet, lines[0].box.bottom):
                ends[one] = ends[one][0], starts[lines[0]][1]
        return _length({m: starts[m] for m in lines}, axis, sheets, ends) if lines else own

    marks = []
    for mark, (top, left) in starts.items():
        box = Box(top, left, top + size(mark, 0), left + size(mark, 1))
        grid = sheets[mark.sheet]
        heading = _heading_now(mark, part, grid, moves)
        marks.append(replace(mark, sheet=grid.sheet.label, box=box, heading=heading))
    where = part.where.replace(part.marks[0].sheet, marks[0].sheet)
    return replace(part, marks=tuple(marks), where=where)


def _heading_now(mark: Mark, part: Part, grid: Grid, moves: dict[Landmark, Place]) -> str:
    """Messages quote it, and it may have moved on by a month."""
    heading = mark.heading
    if mark.text or not heading:
        return heading
    for one in (one for one in part.landmarks if one.needed and one.text in heading):
        if one.row == mark.box.top or one.column == mark.box.left:
            return heading.replace(one.text, grid.text(*moves[one]))
    titles = places_of(heading, grid) if min(mark.box.shape) > 1 else []
    return grid.text(*titles[0]) if len(titles) == 1 else heading


def _is_within(landmark: Landmark, marks: Sequence[Mark]) -> bool:
    cell = Mark("", landmark.sheet, Box.at(landmark.row, landmark.column))
    return any(map(cell.overlaps, marks))


def _anchor(one: Landmark, part: Part, sheets: Grids, moves: dict[Landmark, Place]) -> Place | None:
    """Where it is now. A name tells where its row of names begins, new places and all."""
    if one not in moves or not one.is_name:
        return moves.get(one)
    if not _is_within(one, part.marks):
        return None
    (row, column), grid = moves[one], sheets[one.sheet]
    taken = [at for other, at in moves.items() if other.sheet == one.sheet]
    later = set(takewhile(bool, (grid.text(row, at) for at in count(column))))

    def is_new(at: int) -> bool:
        is_named = grid.kinds[row, at] == TEXT and grid.text(row, at) not in later
        is_over_names = TEXT in grid.kinds[row + 1 : row + 2, at]
        return is_named and not is_over_names and (row, at) not in taken

    return row, min(takewhile(is_new, range(column - 1, one.column - 1, -1)), default=column)


def _length(
    lines: dict[Mark, Place], axis: int, sheets: Grids, stops: dict[Landmark, Place]
) -> int:
    """Up to a landmark, or to a gap after which the cells are of other kinds."""
    columns, neighbours, ends = [], [], []
    for mark, start in lines.items():
        kinds = sheets[mark.sheet].kinds.T if axis else sheets[mark.sheet].kinds
        along, beside = start[axis], start[1 - axis]
        columns.append(kinds[along:, beside : beside + 1].ravel())
        neighbours.append(kinds[along:, beside + 1 : beside + 2].ravel())
        places = [at for landmark, at in stops.items() if landmark.sheet == mark.sheet]
        ends += [at[axis] - along for at in places if at[1 - axis] == beside and at[axis] > along]
    end = min(*ends, *map(len, columns), np.inf)
    kinds = np.array([column[: int(end)] for column in columns]).T
    filled = np.flatnonzero((kinds != EMPTY).any(axis=1))
    for at in np.flatnonzero(np.diff(filled) > 1):
        last, following = filled[at : at + 2]
        alike = NUMBER in kinds[last] and (kinds[last] == kinds[following]).all()
        # A name and its figure may stand once beside all the rows of their lanes.
        is_spanned = alike and any(len(x) and x[last:following].all() for x in neighbours)
        is_near = following - last <= GAP and (alike or following < mark.box.shape[axis])
        if not (is_spanned or is_near):
            return int(last) + 1
    return int(filled[-1]) + 1 if len(filled) else 1
