"""Whether a matrix holds distances, costs or a plan."""

import re
from collections.abc import Sequence

import numpy as np

from ...text import _
from ..dialogue import Dialogue
from .cells import rough_figures
from .headings import unit_within
from .matrices import Matrix
from .numerals import read_numeral
from .roles import SKIP
from .tableaus import assortment_of
from .words import fold, folded, found_in, table_named

_MEASURES = {
    "km": folded("km, distance, distances, odległość, odległości, kilometry, dystans"),
    "cost": folded("cost, costs, price, prices, koszt, koszty, kosztów, cena, ceny, fracht"),
}
# Beside a rate, the figures may well be the kilometres that it is for.
_PER_KM = re.compile(r"(/|\bza |\bper )\W*(t|m3|m³)?\W*km|tkm|tonokilometr", re.I)
_PLAN = folded(
    "plan, solver, solution, shipments, flows, variables, rozwiązanie, zmienne, przewozy, ilości"
)


def stated_measure(matrix: Matrix) -> str | None:
    sample = read_numeral(str(matrix.block.sheet.values[matrix.codes.max()]) or "0")
    units = [
        matrix.columns[0].heading.unit,
        matrix.names.heading.unit,
        sample.unit if sample else None,
    ]
    for text in matrix.titles:
        if table_named(text) == "current_plan":
            return "quantity"
        if _PER_KM.search(text):
            return None
        said = [measure for measure, words in _MEASURES.items() if found_in(text, words)]
        for unit in filter(None, [*units, unit_within(text)]):
            if unit.currency:
                return "cost"
            if unit.above == {"km"}:
                return "km"
        if len(said) == 1:
            return said[0]
    return None


def _adds_up(matrix: Matrix, twins: Sequence[Matrix]) -> bool:
    """A plan's rows or columns add up to a margin, or it is still empty."""
    body = rough_figures(matrix.block.sheet, matrix.codes)
    for twin in twins:
        codes, places = twin.block.sheet.codes, [column.at for column in twin.columns]
        lines = [(body.sum(axis=1), twin.block.codes(c)) for c in twin.margin_columns.values()]
        lines += [(body.sum(axis=0), codes[r[0], places]) for r in twin.margin_rows.values()]
        for sums, margin in lines:
            if sums.shape == margin.shape and np.allclose(
                sums, rough_figures(twin.block.sheet, margin)
            ):
                return True
    return not body.any()


def _follows(matrix: Matrix, plans: Sequence[Matrix]) -> bool:
    """The cost of each of a plan's shipments is zero wherever the plan is."""
    used = rough_figures(matrix.block.sheet, matrix.codes) > 0
    patterns = (rough_figures(plan.block.sheet, plan.codes) > 0 for plan in plans)
    return not used.all() and any(np.array_equal(used, pattern) for pattern in patterns)


def twins_of(matrix: Matrix, matrices: Sequence[Matrix], assortments: set[str]) -> list[Matrix]:
    """Those with the same names and assortment, itself among them."""

    def identity(one: Matrix) -> tuple[object, ...]:
        names = frozenset(frozenset(map(fold, n)) for n in (one.row_names, one.column_names))
        return names, fold(assortment_of(one, assortments))

    return [other for other in matrices if identity(other) == identity(matrix)]


def measure_of(matrix: Matrix, twins: Sequence[Matrix], priced: bool, dialogue: Dialogue) -> str:
    """`priced` if the case has rates of its own, so that a bare tableau may well be in km."""
    where = matrix.block.where
    settled = stated_measure(matrix)
    priced = priced or any(map(_PER_KM.search, matrix.titles))
    plans = [twin for twin in twins if _adds_up(twin, twins)] if len(twins) > 1 else []
    if len(plans) in (0, len(twins)) and len(twins) > 1:
        plans = [twin for twin in twins if _titled_plan(twin)]
    if len(twins) - len(plans) > 1:
        plans += [twin for twin in twins if twin not in plans and _follows(twin, plans)]
    if settled != "quantity" and matrix in plans and len(plans) < len(twins):
        settled = SKIP
    elif len(twins) - len(plans) > 1 and settled and _inherits_title(matrix, twins):
        settled = None
    elif settled is None and not priced and len(twins) - len(plans) <= 1:
        framed = any(twin.is_tableau for twin in twins)
        settled = (
            "cost" if framed and not (_titled_plan(matrix) and _adds_up(matrix, twins)) else None
        )
    answer = dialogue.ask(
        f"matrix:{where}",
        where,
        _("What does this matrix hold?"),
        {
            "cost": _("Unit costs"),
            "km": _("Distances in km"),
            "quantity": _("The current plan"),
            SKIP: _("Nothing to be read"),
        },
        _("Put “costs”, “km” or “current plan” in its title or in the sheet's name."),
        settled,
    )
    if answer == settled == SKIP:
        dialogue.note(where, _("this matrix was taken for an old plan, and not used"))
    elif answer == settled == "cost" and stated_measure(matrix) is None:
        dialogue.note(where, _("this matrix was read as unit costs"))
    return answer


def _titled_plan(matrix: Matrix) -> bool:
    nearest = [title for title in matrix.titles[:-1] if found_in(title, _PLAN)][:1]
    return bool(nearest) and not any(found_in(nearest[0], words) for words in _MEASURES.values())


def _inherits_title(matrix: Matrix, twins: Sequence[Matrix]) -> bool:
    same = [twin for twin in twins if stated_measure(twin) == stated_measure(matrix)]
    return len(same) > 1
