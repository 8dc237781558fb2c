"""The sugar planner on a list of growers."""

import pytest

from core import InputError, load_case, plan_sugar
from core.case import edit_case
from core.planners import PLANNERS
from core.planners.sugar.quota_curve import quota_curve
from core.planners.sugar.sowing import area_table, fairness, sowing_table
from core.planners.typical import TYPICAL, lacking_for_campaign, own_sugar_content, with_values
from tests.support import INPUTS, case_of

LIST = load_case(INPUTS / "growers.xlsx")
CAN_SLICE = {"Kruszwica": 1900 * 118, "Chełmża": 1700 * 113, "Nakło nad Notecią": 1200 * 92}


def farms(settings=None, **plant):
    sources = {"name": ["Near", "Far"], "area": [10, 20], "beet_yield": [60, 70], "commune": "X"}
    lanes = {"from": ["Near", "Far"], "to": "F", "cost": [1, 5]}
    return case_of(
        {"sugar_yield_pct": 20, **(settings or {})},
        sources=sources,
        plants=[{"name": "F", **plant}],
        lanes=lanes,
    )


def test_factories_without_quotas_take_the_harvest_within_their_days():
    plan = plan_sugar(LIST, {"fixed_rate": 0.4})
    assert plan.delivered == pytest.approx(479_981.8, rel=3e-4)
    assert plan.surplus.empty and plan.shortage.empty and not plan.warnings
    assert all(
        got <= CAN_SLICE[name] + 1e-6
        for name, got in plan.flows.groupby("to")["quantity"].sum().items()
    )
    closed = plan_sugar(LIST, {"exclude": "Chełmża"})
    assert closed.delivered == pytest.approx(
        CAN_SLICE["Kruszwica"] + CAN_SLICE["Nakło nad Notecią"]
    )


def test_an_even_cut_takes_a_tenth_from_everyone_and_costs_more():
    cheapest, even = (
        plan_sugar(LIST, {"fixed_rate": 0.4, "quota_pct": 90, "cut": cut})
        for cut in ("cheapest", "even")
    )
    assert sowing_table(even)["Share of its harvest (%)"].tolist() == pytest.approx([10] * 300)
    assert even.area_not_to_sow == pytest.approx(LIST.table("sources")["area"].sum() / 10)
    assert (
        even.delivered == pytest.approx(cheapest.delivered)
        and even.total_cost > cheapest.total_cost
    )
    assert fairness(even)[0] == fairness(cheapest)[0] and "10.0% from everyone" in fairness(even)[0]
    assert "would instead fall on 33 of 300" in fairness(even)[1]
    assert "falls on 33 of 300" in fairness(cheapest)[1]
    assert quota_curve(even, [90])[["total_cost", "surplus"]].iloc[0].tolist() == pytest.approx(
        [even.total_cost, even.surplus["quantity"].sum()]
    )
    assert {"Commune", "Polaryzacja [%]"} <= set(sowing_table(even))


def test_fairness_is_priced_by_hand():
    even = plan_sugar(farms({"cut": "even"}, quota=200))
    assert even.total_cost == 300 * 1 + 700 * 5
    assert "costs 1,200 PLN (46.2%) more" in fairness(even)[0]
    assert area_table(even, "commune").iloc[0].tolist() == ["X", 2, 2000, 1000, 3800, 1000, 15]


@pytest.mark.parametrize(("harvest_pct", "hectares"), [(100, 1000 / 70), (200, 20 + 200 / 60)])
def test_hectares_go_by_the_farms_own_yield_and_never_exceed_its_area(harvest_pct, hectares):
    plan = plan_sugar(farms({"harvest_pct": harvest_pct}, quota=200))
    assert plan.area_not_to_sow == pytest.approx(hectares)


def test_an_end_without_a_start_is_named():
    with pytest.raises(InputError, match=r"Say how much each factory takes: .* start and end"):
        plan_sugar(farms(daily_capacity=10, end="2026-10-01"))


@pytest.mark.parametrize(
    ("what_ifs", "share"),
    [
        ({}, 1),
        ({"mode": "harvest"}, 1),
        ({"quota_pct": 90, "cut": "even"}, 0.9),
        ({"quota_pct": 90, "harvest_pct": 50}, 0.45),
        ({"exclude": "Factory Jarocin"}, 1),
    ],
)
def test_factories_without_a_limit_share_the_harvest_by_their_daily_capacities(what_ifs, share):
    case = load_case("beet-growers")
    plan = plan_sugar(case, what_ifs)
    daily = case.table("plants").set_index("name")["daily_capacity"]
    daily = daily.drop(what_ifs.get("exclude", []))
    due = daily / daily.sum() * case.table("sources")["supply"].sum() * share
    assert plan.flows.groupby("to")["quantity"].sum().to_dict() == pytest.approx(due.to_dict())
    assert plan.shortage.empty
    assert plan.surplus.empty == (share == 1)
    if "mode" not in what_ifs:
        assert "share the harvest by their daily capacities" in plan.warnings[0]
        pct = what_ifs.get("quota_pct", 100)
        assert quota_curve(plan, [pct])["total_cost"][pct] == pytest.approx(plan.total_cost)


def test_typical_values_are_warned_of_until_they_are_changed():
    assert lacking_for_campaign(LIST, LIST.settings) == list(TYPICAL)
    case = with_values(LIST, TYPICAL | {"process_loss": 1.1})
    (warning,) = PLANNERS["campaign"].solve(case, {"sugar_content": 16}).warnings
    assert "typical" in warning and "Fixed rate" in warning and "Daily storage loss" in warning
    assert "Sugar content" not in warning and "Process loss" not in warning
    assert [own.split(": ")[1] for own in plan_sugar(case).warnings] == ["Fixed rate (PLN/(t·km))"]


def test_the_lists_own_sugar_content_is_weighed_by_the_harvest():
    rows = farms(quota=200).table("sources").assign(supply=[1000, 3000])
    rows["Polaryzacja [%]"] = ["16", "18,0"]
    case = edit_case(farms(quota=200), {"sources": rows})
    assert own_sugar_content(case) == ("Polaryzacja [%]", 17.5)
    assert own_sugar_content(farms(quota=200)) is None
