"""Whatever the layout, a reading is right or is asked about, and never wrong."""

from random import Random

import pytest

from core.files import read_upload
from tests.files.layouts import random_layout, random_problem, random_worksheet
from tests.files.sheets import demand, lanes, supply, xlsx

SEEDS = range(150)


def outcome(seed, layout, known_words):
    """Whether the proposal is right, and whether the user must consent to it."""
    random = Random(seed)
    problem = random_problem(random)
    reading = read_upload([("a.xlsx", xlsx(layout(random, problem, known_words)))])
    case = reading.draft
    read = case and (supply(case), demand(case), lanes(case))
    rights = [(problem.supply, problem.demand, problem.costs)]
    if not known_words:
        # Without words nothing says which way the hauls go, and the cheapest plan is the same.
        rights.append(
            (problem.demand, problem.supply, {k[::-1]: v for k, v in problem.costs.items()})
        )
    return read in rights, reading.case is None


@pytest.mark.parametrize("known_words", [True, False])
@pytest.mark.parametrize("layout", [random_layout, random_worksheet])
def test_a_random_layout_is_right_or_asked_and_the_proposal_mostly_right(layout, known_words):
    outcomes = {seed: outcome(seed, layout, known_words) for seed in SEEDS}
    assert [seed for seed, (right, asked) in outcomes.items() if not right and not asked] == []
    assert sum(right for right, _asked in outcomes.values()) >= 0.9 * len(SEEDS)
