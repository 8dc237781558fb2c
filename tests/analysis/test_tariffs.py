import math

import pytest

from core import load_case, plan_transport
from core.analysis.inversions import detours, driven_past, inversions
from core.analysis.tariffs import compare_prices
from core.case import edit_case
from core.planners.tariffs import distance_verdict, inversion_verdict, verdict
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
    assert verdict(comparison) == (
        "The fixed rate is cheaper than the tariff by 10,004.67 PLN (59.5%): "
        "6,799.72 PLN against 16,804.39 PLN."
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
