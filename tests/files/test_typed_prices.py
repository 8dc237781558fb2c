import pytest

from core import InputError, load_case, plan_transport
from core.files.typed_prices import with_typed_prices
from tests.support import case_of

YARDS = load_case("timber-5x3")


def test_zones_are_read_with_commas_dots_tabs_or_semicolons():
    case = with_typed_prices(YARDS, "30\t0,5\n\n60; 0.4\n0,3", " 0,25 ")
    assert case.table("tariff")["rate"].tolist() == [0.5, 0.4, 0.3]
    assert case.table("tariff")["up_to_km"].fillna(-1).tolist() == [30, 60, -1]
    assert plan_transport(case).settings["pricing"] == "tariff"
    assert plan_transport(case, {"pricing": "fixed"}).total_cost == pytest.approx(987_500)


@pytest.mark.parametrize(
    ("zones", "rate", "cause"),
    [
        ("30 0,5\n1 200 0,3", "", "tariff, row 2: write a distance"),
        ("1,200 0.3", "", "tariff, row 1: write a distance"),
        ("30 cheap", "", "row 1, column rate"),
        ("0,3\n0,4", "", "up_to_km: the cell is empty here and in row 1"),
        ("", "-1", "negative"),
        ("", "", "or both"),
    ],
)
def test_a_slip_is_named(zones, rate, cause):
    with pytest.raises(InputError, match=cause):
        with_typed_prices(YARDS, zones, rate)


@pytest.mark.parametrize(("zones", "fixed_rate"), [("60 1,234", ""), ("", "1,234")])
def test_a_rate_that_can_be_read_in_two_ways_is_not_guessed(zones, fixed_rate):
    with pytest.raises(InputError, match="two ways"):
        with_typed_prices(load_case("timber-5x3"), zones, fixed_rate)


@pytest.mark.parametrize(("zones", "rate"), [("", "0,16"), ("0,16", "")])
def test_a_loading_charge_is_paid_on_top_of_the_rate(zones, rate):
    case = case_of(
        sources=[{"name": "S", "supply": 2}],
        plants=[{"name": "P", "demand": 2}],
        lanes=[{"from": "S", "to": "P", "km": 100}],
    )
    assert plan_transport(with_typed_prices(case, zones, rate, "4,5")).total_cost == 41
    with pytest.raises(InputError, match="not with both"):
        with_typed_prices(case, "0,2", "0,16", "4,5")
