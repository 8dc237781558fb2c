"""A haulier's minimum distance and minimum charge, against a program written apart."""

import numpy as np
import pytest
from scipy.optimize import linprog

from core import plan_transport
from core.planners import PLANNERS
from tests.support import case_of


@pytest.mark.parametrize("seed", range(12))
def test_the_plan_is_the_cheapest_at_the_prices_that_are_paid(seed):
    random = np.random.default_rng(seed)
    km, supply, demand = (random.integers(5, 120, shape) for shape in ((4, 3), 4, 3))
    supply += demand.sum() // 4
    shortest, least, pricing = 20 * (seed % 3), 9 * (seed % 2), ("fixed", "tariff")[seed < 6]
    case = case_of(
        {"fixed_rate": 0.2, "min_paid_km": shortest, "min_charge": least, "pricing": pricing},
        sources={"name": [*"ABCD"], "supply": supply},
        plants={"name": [*"XYZ"], "demand": demand},
        lanes={"from": np.repeat([*"ABCD"], 3), "to": [*"XYZ"] * 4, "km": km.ravel()},
        tariff={"up_to_km": [30, 200], "rate": [0.3, 0.1], "base": [0, 4]},
    )
    paid = np.maximum(km, shortest)
    prices = np.where(paid <= 30, 0.3 * paid, 4 + 0.1 * paid) if seed < 6 else 0.2 * paid
    sent, got = np.kron(np.eye(4), np.ones(3)), np.tile(np.eye(3), 4)
    best = linprog(1.1 * np.maximum(prices, least).ravel(), sent, supply, got, demand).fun
    plan = plan_transport(case, {"rate_pct": 110})
    assert plan.total_cost == pytest.approx(best)
    assert ("fixed rate" in PLANNERS["transport"].headline(plan)) == (not shortest and not least)
