"""From the rows of a case back to the user's own cells."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...case import TABLES
from ...errors import Problem
from ...text import N_, _
from .cells import kind_of_fault
from .records import Records

# A row's index says which part it is from, and which of its records it is.
PER_PART = 2**32
NO_COLUMN = N_("no column was found for “{column}”; mark its cells on the page “Your data”")


def at_own_cells(
    problems: Sequence[Problem], records: list[Records], known: list[Problem]
) -> Iterator[Problem]:
    """The case's faults at the user's own cells, one message for each cause."""
    blamed = {cell for problem in known for cell in problem.cells}
    causes: dict[tuple[int, str, str], list[tuple[int, str]]] = defaultdict(list)
    for problem in problems:
        own = [at for at, some in enumerate(records) if some.part.table == problem.table]
        if problem.row is not None and own:
            part, at = _origin(problem.row)
            is_key = problem.column in TABLES[problem.table].key
            if is_key and problem.column not in records[part].rows:
                yield _no_column(problem, records[part])
            elif records[part].of(problem.column).cell(at) not in blamed:
                cause = _with_own_rows(problem.message, records)
                causes[part, problem.column, kind_of_fault(cause)].append((at, cause))
        elif any((problem.table, problem.column) == (one.table, one.column) for one in known):
            continue
        elif not own or not problem.column or records[own[0]].cells[0].where == problem.table:
            yield problem
        elif all(problem.column not in records[at].rows for at in own):
            yield _no_column(problem, records[own[0]])
    for (part, column, _kind), faults in causes.items():
        yield records[part].of(column)[np.array([at for at, _cause in faults])].fault(faults[0][1])


def _no_column(problem: Problem, records: Records) -> Problem:
    label = _(TABLES[problem.table].column(problem.column).label)
    return Problem(_(NO_COLUMN).format(column=label), records.part.where)


def _with_own_rows(message: str, records: list[Records]) -> str:
    """A message about a duplicate holds the index of the other row."""

    def own(found: re.Match[str]) -> str:
        part, at = _origin(int(found[0]))
        known = 0 <= part < len(records) and at < len(records[part].rows)
        return str(records[part].cells[0].rows[at] + 1) if known else found[0]

    return re.sub(r"\d{10,}", own, message)


def _origin(index: Any) -> tuple[Any, Any]:
    return index // PER_PART - 1, index % PER_PART


def with_own_row_numbers(rows: pd.DataFrame, records: list[Records]) -> pd.DataFrame:
    """By the rows' numbers in the user's file, and in their order."""
    parts, positions = _origin(rows.index.to_numpy())
    numbers = np.zeros(len(rows), int)
    for part in pd.unique(parts):
        numbers[parts == part] = records[part].cells[0].rows[positions[parts == part]] + 1
    return rows.set_axis(pd.Index(numbers, name="row"))
