import math

import pytest

from core import load_case, plan_transport
from core.case import edit_case
from core.planners import PLANNERS
from core.planners.timber import tariffs
from core.planners.timber.charts import price_curve_chart
from core.planners.timber.tariff_words import distance_verdict, inversion_verdict, verdict
from core.planners.timber.tariffs import (
    both_bills,
    compare_prices,
    detours,
    driven_past,
    inversions,
)
from tests.support import case_of

EAST = load_case("timber-east")


@pytest.fixture(scope="module")
def comparison():
    return compare_prices(plan_transport(EAST))


def two_forests(rates):
    case = case_of(
        {"fixed_rate": 0.5, "payload_t": 10},
        sources={"name": ["near", "far"], "supply": [10, 10]},
        plants={"name": ["P"], "demand": [10]},
        lanes={"from": ["near", "far"], "to": ["P", "P"], "km": [21, 33]},
        tariff={"up_to_km": [30, None], "rate": rates},
    )
    return plan_transport(case)


def test_the_verdict_gives_both_bills(comparison):
    bills = comparison.tariff.total_cost, comparison.fixed.total_cost
    assert both_bills(comparison.tariff) == both_bills(comparison.fixed) == pytest.approx(bills)
    assert verdict(comparison.tariff, *bills) == (
        "The fixed rate is cheaper than the tariff by 10,005 PLN (59.5%): "
        "6,800 PLN against 16,804 PLN."
    )


def test_for_pine_the_tariff_is_equal_above_100_km_and_cheaper_above_120(comparison):
    assert comparison.stretches("pine") == [(0, 100, 1), (100, 120, 0), (120, math.inf, -1)]
    assert distance_verdict(comparison, "pine").endswith("The tariff is cheaper above 120 km.")


def test_at_the_break_even_rates_the_bills_are_equal(comparison):
    kinds = EAST.table("assortments")
    for rates in (comparison.break_even_rate, kinds["name"].map(comparison.break_even_rates())):
        case = edit_case(EAST, {"assortments": kinds.assign(fixed_rate=rates)})
        assert plan_transport(case, {"pricing": "fixed"}).total_cost == pytest.approx(
            16_804.39, abs=0.01
        )


def test_each_plan_is_priced_under_the_others_prices_and_changed_lanes_are_listed():
    comparison = compare_prices(two_forests([0.76, 0.36]))
    assert comparison.tariff_plan_at_fixed_rates == pytest.approx(10 * 33 * 0.5)
    assert comparison.fixed_plan_at_tariff == pytest.approx(10 * 15.96)
    assert comparison.changed_lanes().set_index("from")["change"].to_dict() == {
        "far": -10,
        "near": 10,
    }


def test_an_inversion_is_flagged_with_the_extra_distance_that_it_causes():
    plan = two_forests([0.76, 0.36])
    assert inversions(plan).iloc[0].tolist() == ["", 30, pytest.approx(22.8), pytest.approx(10.8)]
    (haul,) = driven_past(plan).to_dict("records")
    assert (haul["unit_cost"], haul["nearer_cost"]) == pytest.approx((11.88, 15.96))
    assert (detours(plan).work, detours(plan).vehicle_km) == pytest.approx((120, 24))


def test_a_rising_tariff_has_no_inversion():
    plan = two_forests([0.36, 0.76])
    assert driven_past(plan).empty
    assert inversion_verdict(plan) == "In this tariff a longer haul never costs less."


def case_with_a_base(tariff):
    return case_of(
        {"fixed_rate": 0.5},
        sources={"name": ["Near", "Far"], "supply": 10},
        plants=[{"name": "Mill", "demand": 10}],
        lanes={"from": ["Near", "Far"], "to": "Mill", "km": [30, 45]},
        tariff=tariff,
    )


def test_with_a_base_the_two_prices_cross_inside_a_zone():
    zones = [
        {"up_to_km": 20, "base": 15},
        {"up_to_km": 100, "base": 10, "rate": 0.3},
        {"rate": 0.5},
    ]
    comparison = compare_prices(plan_transport(case_with_a_base(zones)))
    assert comparison.stretches("") == [(0, 50, 1), (50, 100, -1), (100, math.inf, 0)]
    assert comparison.break_even_rate == pytest.approx((10 + 0.3 * 30) / 30)
    curve = price_curve_chart(comparison, "").data[0]
    assert list(zip(curve.x, curve.y, strict=True))[:4] == [(0, 15), (20, 15), (20, 16), (100, 40)]


def test_a_lower_base_further_out_is_an_inversion():
    plan = plan_transport(case_with_a_base([{"up_to_km": 40, "base": 20}, {"base": 12}]))
    assert inversions(plan).to_numpy().tolist() == [["", 40, 20, 12]]
    assert driven_past(plan)["nearer"].tolist() == ["Near"]
    assert detours(plan).work == pytest.approx(10 * (45 - 30))


def test_the_other_ways_of_paying_are_solved_once_for_all_that_is_said(monkeypatch):
    timber, solves, solve = PLANNERS["transport"], [], tariffs.timber_plan
    monkeypatch.setattr(tariffs, "timber_plan", lambda *given: solves.append(1) or solve(*given))
    plan = timber.solve(load_case("timber-east"))
    for say in (timber.headline, timber.tables, timber.charts, compare_prices):
        say(plan)
    assert len(solves) == 2
