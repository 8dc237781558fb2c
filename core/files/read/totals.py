"""Which rows of a list are totals: known by their sums first, and by their words after that."""

import math
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from ...arrays import Flags, Floats
from ...geo.provinces import province_named
from ...text import _, listing, number, quoted
from ..open.sheet import Box
from .cells import Cells, Context
from .words import loosely, means, total_word

# With fewer rows, one that equals the others is too often chance.
_FEWEST_SUMMED = 3
_MOST_GROUPED = 5000


def adds_up(total: Floats | float, parts: Floats | float) -> bool:
    """Rounded figures may miss their total by a little."""
    return bool(np.allclose(total, parts, rtol=5e-4, atol=1e-9))


def is_sum_of(own: Floats, lines: Floats) -> bool:
    """Wherever `own` has a figure, it is the sum of that row of `lines`."""
    given = np.isfinite(own)
    return bool(given.any()) and adds_up(own[given], np.nansum(lines[given], axis=1))


def holds_sum(lines: Floats) -> bool:
    """Whether one of three or more columns is the sum of the others."""
    halves = np.nansum(lines, axis=1) / 2
    return lines.shape[1] > 2 and any(adds_up(own, halves) for own in np.nan_to_num(lines).T)


def totals_among(labels: Sequence[Cells], amounts: Cells, context: Context) -> Flags:
    """`labels` begin with the names. Each figure is compared with those of its own line."""
    sheet, names = amounts.sheet, labels[0].texts
    words = np.full(len(names), "", object)
    for cells in labels:
        found = cells.each(lambda text: "" if text in sheet.places else total_word(text))
        words = np.where(found != "", found, words)
    upright = labels[0].mark.box.shape[1] == 1
    top, left = labels[0].mark.box[:2]
    headed = takewhile(lambda x: amounts.grid.text(top - 1, x), range(left - 1, -1, -1))
    before = Box(0, min([max(left - 2, 0), *headed]), 0, amounts.mark.box.left)
    for at in np.flatnonzero((names == "") & (words == ""))[:50] if upright else ():
        # The word may stand among the running numbers, or in any column of the same table.
        beside = amounts.grid.texts(amounts.rows[at], before).values()
        words[at] = "all" * any(map(total_word, beside))
    regions = labels[0].each(lambda name: bool(province_named(name)) or name[:4].upper() == "RDLP")
    unsure = (names == "") | (regions & ~regions.all())
    totals = np.zeros(len(names), bool)
    lines = amounts.columns if upright else amounts.rows
    for line in np.unique(lines):
        own = np.flatnonzero(lines == line)
        some = [cells[own] for cells in labels] if len(own) < len(names) else labels
        totals[own] = _totals_in_line(some, amounts[own], words[own], unsure[own], context)
    return totals


def _totals_in_line(
    labels: Sequence[Cells], amounts: Cells, words: np.ndarray, unsure: Flags, context: Context
) -> Flags:
    figures, names = np.nan_to_num(amounts.figures), labels[0].texts
    others = [cells.texts for cells in labels[1:] if len(set(cells.texts)) > 1]
    dittos = np.any([texts != "" for texts in others], axis=0) & (names == "")
    suspects = (words != "") | (unsure & ~dittos)
    suspects |= _subtotals(figures, names, suspects, amounts, context)
    totals = np.zeros(len(figures), bool)
    stops = np.flatnonzero(np.r_[True, suspects, True]) - 1
    plain = np.where(suspects, 0, figures)
    column = amounts.sheet.label, int(amounts.columns[0])
    context.sums[column] = context.sums.get(column, 0) + plain.sum()
    for before, at, after in zip(stops, stops[1:], stops[2:], strict=False):
        sums = [plain.sum(), plain[before + 1 : at].sum(), plain[at + 1 : after].sum()]
        sums.append(context.sums[column])
        if words[at]:
            # What is called a total also adds up the places that are called as provinces are.
            sums.append(figures[:at][~totals[:at]].sum())
        sums += [plain[texts == texts[at]].sum() for texts in (names, *others) if len(stops) < 500]
        name, word = str(names[at]), words[at]
        if figures[at] and any(adds_up(figures[at], some) for some in sums):
            totals[at] = True
        elif word in ("all", "statistic") or (
            word and _is_total(name, at, amounts, plain, context)
        ):
            totals[at] = True
            nearest = min(sums, key=lambda some: abs(some - figures[at]))
            if word != "statistic" and figures[at] and amounts.mark.field != "fixed_cost":
                text = _(
                    "the total in {cell} of “{column}” is {total}, but the rows add up to {sum}"
                )
                text = text.format(
                    cell=Box.at(*amounts.cell(at)[1:]),
                    column=amounts.label,
                    total=number(figures[at]),
                    sum=number(nearest),
                )
                context.dialogue.note(amounts.where, text, warn=True)
    rest = np.flatnonzero(~totals)
    for at in rest[[-1, 0]] if len(rest) > 2 and not totals.any() else ():
        if figures[at] and adds_up(2 * figures[at], figures[rest].sum()):
            totals[at] = _is_unnamed_total(str(names[at]), at, amounts, len(rest) - 1, context)
    return totals


def _subtotals(
    figures: Floats, names: np.ndarray, suspects: Flags, amounts: Cells, context: Context
) -> Flags:
    """Under any word: the list falls into groups, and each ends in the sum of its rows."""
    ends, running, count = np.zeros(len(figures), bool), 0.0, 0
    if context.is_in_our_format or len(figures) > _MOST_GROUPED:
        return ends
    for at in np.flatnonzero(figures).tolist():
        ends[at] = not suspects[at] and count > 1 and math.isclose(figures[at], running)
        is_over = ends[at] or suspects[at]
        running, count = (0.0, 0) if is_over else (running + figures[at], count + 1)
    found = [str(name) for name in names[ends]]
    if count or len(found) < 2 or {*map(loosely, found)} & context.linked:
        return ends & False
    text = _("{names} each equal the rows above them together. Are they totals or places?")
    text = text.format(names=listing(map(quoted, found)))
    return ends & _total_or_place(amounts.key("subtotals"), text, amounts, "total", False, context)


def _ask(name: str, text: str, amounts: Cells, proposal: str, sure: bool, context: Context) -> bool:
    key = f"{amounts.key('total')}:{name}"
    return _total_or_place(key, text.format(name=name), amounts, proposal, sure, context)


def _total_or_place(
    key: str, text: str, amounts: Cells, proposal: str, sure: bool, context: Context
) -> bool:
    options = {"total": _("A total"), "place": _("A place")}
    fix = _("Remove the row if it is a total.")
    answer = context.dialogue.ask(key, amounts.where, text, options, fix, proposal, sure=sure)
    return answer == "total"


def _is_total(name: str, at: int, amounts: Cells, plain: Floats, context: Context) -> bool:
    """One that does not add up, and may be a firm: Total Wood."""
    if len(name.split()) > 1 and not means(name, "source", "plant"):
        return False
    small, last = amounts.figures[at] < plain.max(initial=0), not plain[at:].any()
    placed = loosely(name) in context.linked or (small and not last)
    text = _("“{name}” is not the sum of the other rows. Is it a total or a place?")
    total = _ask(
        name, text, amounts, "place" if placed or small else "total", placed or not small, context
    )
    if not total:
        context.dialogue.note(amounts.where, _("“{name}” was read as a place").format(name=name))
    return total


def _is_unnamed_total(name: str, at: int, amounts: Cells, others: int, context: Context) -> bool:
    """One that adds up, under a word that is not known."""
    formula = amounts.cell(at)[1:] in amounts.sheet.hints.sums
    if not formula and (context.is_in_our_format or loosely(name) in context.linked):
        return False
    sure = formula or bool(context.linked)
    text = _("“{name}” equals all the other rows together. Is it a total or a place?")
    total = (sure or others >= _FEWEST_SUMMED) and _ask(name, text, amounts, "total", sure, context)
    if total:
        context.dialogue.note(amounts.where, _("“{name}” was read as a total").format(name=name))
    return total
