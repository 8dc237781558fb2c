"""What matrices mean: which way round they are, and whether they hold km, costs or a plan."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...case import TABLES
from ...case.spellings import PLANT, SOURCE
from ...text import _
from ..dialogue import Dialogue
from .headings import unit_within
from .matrices import SUM, UNLABELLED, Matrix
from .names import loosely
from .numerals import read_numeral
from .words import fold, folded, found_in, is_species, meaning_in, table_named

Known = Mapping[str, set[str]]
OTHER_SIDE = {"sources": "plants", "plants": "sources"}
SKIP = "skip"

_MEASURES = {
    "km": folded("km, distance, distances, odległość, odległości, kilometry, dystans"),
    "cost": folded("cost, costs, price, prices, koszt, koszty, kosztów, cena, ceny, fracht"),
}
# Beside a rate, the figures may well be the kilometres that it is for.
_PER_KM = re.compile(r"(/|\bza |\bper )\W*(t|m3|m³)?\W*km|tkm|tonokilometr", re.I)
_PLAN = folded(
    "plan, solver, solution, shipments, flows, variables, rozwiązanie, zmienne, przewozy, ilości"
)
_SIDES = {
    "sources": folded(f"{SOURCE}, sources, suppliers, dostawcy, nadawcy, from, skąd, od, z"),
    "plants": folded(f"{PLANT}, plants, odbiorcy, zakłady, cukrownie, to, dokąd, do"),
}


def share_known(names: Sequence[str], known: set[str]) -> float:
    return sum(loosely(name) in known for name in names) / len(names)


def rows_side(matrix: Matrix, known: Known, dialogue: Dialogue) -> str:
    """Whether the rows are the sources or the plants."""
    told = [side for side in OTHER_SIDE if side in matrix.margin_columns]
    told += [OTHER_SIDE[side] for side in OTHER_SIDE if side in matrix.margin_rows]
    fit = {
        side: share_known(matrix.row_names, known[side])
        + share_known(matrix.column_names, known[other])
        for side, other in OTHER_SIDE.items()
    }
    by_names = max(fit, key=fit.__getitem__) if fit["sources"] != fit["plants"] else None
    # Capacity heads a column of either side, so the row's word counts for more.
    settled = (told[-1] if told else by_names) or meaning_in(matrix.names.heading.text, _SIDES)
    if settled is None and matrix.row_names == matrix.column_names:
        settled = "sources"
    return dialogue.ask(
        f"rows:{matrix.block.where}",
        matrix.block.where,
        _("What are the rows of this matrix, such as “{name}”?").format(name=matrix.row_names[0]),
        {side: _(TABLES[side].label) for side in OTHER_SIDE},
        _("Head its margins “supply” and “demand”, or its corner “from/to”."),
        settled,
    )


def assortment_of(matrix: Matrix, assortments: set[str]) -> str:
    """The one that a title or the sheet's name gives."""
    return assortment_in(matrix.titles, assortments)


def assortment_in(titles: Sequence[str], assortments: set[str]) -> str:
    for title in titles:
        words = re.findall(r"[^\W_]+", title)
        if known := found_in(title, assortments):
            return " ".join(word for word in words if fold(word) in known.split())
        if species := list(filter(is_species, words)):
            return species[0] if len(species) == 1 else ""
    return ""


def stated_measure(matrix: Matrix) -> str | None:
    units = [matrix.columns[0].heading.unit, matrix.names.heading.unit]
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


def _rough_figures(matrix: Matrix, codes: np.ndarray) -> np.ndarray:
    """Good enough to tell a plan by its sums, and asks no questions."""
    distinct, positions = np.unique(codes, return_inverse=True)
    cells = [matrix.block.sheet.values[code] for code in distinct]
    numerals = [read_numeral(str(cell)) if cell != "" else None for cell in cells]
    return np.array([np.fmin(*n[:2]) if n else 0.0 for n in numerals])[positions]


def _adds_up(matrix: Matrix, twins: Sequence[Matrix]) -> bool:
    """A plan's rows or columns add up to a margin, or it is still empty."""
    body = _rough_figures(matrix, matrix.codes)
    for twin in twins:
        codes, places = twin.block.sheet.codes, [column.at for column in twin.columns]
        lines = [(body.sum(axis=1), twin.block.codes(c)) for c in twin.margin_columns.values()]
        lines += [(body.sum(axis=0), codes[r[0], places]) for r in twin.margin_rows.values()]
        for sums, margin in lines:
            if sums.shape == margin.shape and np.allclose(sums, _rough_figures(twin, margin)):
                return True
    return not body.any()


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
    if settled != "quantity" and matrix in plans and len(plans) < len(twins):
        settled = SKIP
    elif len(twins) - len(plans) > 1 and settled and _inherits_title(matrix, twins):
        settled = None
    elif settled is None and not priced and len(twins) - len(plans) <= 1:
        settled = "cost" if any(twin.is_tableau for twin in twins) else None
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


def with_margins(matrix: Matrix, side: str, known: Known, dialogue: Dialogue) -> Matrix:
    """Margins headed Total, or not at all, stand for supply and demand where nothing else does."""
    columns, rows = dict(matrix.margin_columns), dict(matrix.margin_rows)
    vague = [label for label in OTHER_SIDE if label in columns]
    if vague:
        columns[side] = columns.pop(side if side in columns else vague[0])
    for label in (UNLABELLED, SUM):
        if side not in columns and label in columns and not known[side]:
            columns[side] = columns.pop(label)
        elif OTHER_SIDE[side] in rows or label not in rows or known[OTHER_SIDE[side]]:
            continue
        if OTHER_SIDE[side] not in rows and label in rows and not known[OTHER_SIDE[side]]:
            rows[OTHER_SIDE[side]] = rows.pop(label)[:1]
        dialogue.note(matrix.block.where, _("its last row and column were read as the quantities"))
    return replace(matrix, margin_columns=columns, margin_rows=rows)
