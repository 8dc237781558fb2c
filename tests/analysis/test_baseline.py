import math
from dataclasses import replace

import pandas as pd
import pytest

from core import load_case, plan_sugar, plan_transport
from core.analysis.baseline import baseline_of
from core.analysis.marginal_values import marginal_values
from core.case import edit_case
from core.planners.haulage import saving_remarks

YARDS = load_case("timber-5x3")


def test_the_current_plan_is_priced_by_the_same_rules():
    plan = plan_transport(YARDS)
    baseline = baseline_of(plan)
    assert (baseline.is_users, baseline.cost, baseline.faults) == (True, 5_650_000, ())
    assert saving_remarks(plan) == [
        "This plan costs 1.7 million t-km (30.1%) less than your current plan."
    ]
    dearer = plan_transport(YARDS, {"pricing": "fixed", "fixed_rate": 2})
    assert baseline_of(dearer).cost == 11_300_000


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"exclude": "Z3"}, "it uses Z3"),
        ({"exclude": "S1"}, "it uses S1"),
        ({"max_km": 45}, "barred or over their capacity: S4 → Z1"),
        ({"exclude": "S5"}, "it uses S5"),
    ],
)
def test_a_current_plan_that_breaks_the_case_is_said_to(changes, fault):
    assert fault in " ".join(saving_remarks(plan_transport(YARDS, changes)))


def test_a_current_plan_is_judged_at_the_size_of_ours():
    remarks = saving_remarks(plan_transport(YARDS, {"supply_pct": 110, "demand_pct": 110}))
    (remark,) = remarks
    assert "(30.1%) less" in remark and remark.endswith(
        "for the same quantity, at the same prices."
    )
    one_lane = YARDS.table("current_plan").head(1)
    (*_saving, faults) = saving_remarks(
        plan_transport(edit_case(YARDS, {"current_plan": one_lane}))
    )
    assert all(words in faults for words in ("the supply from S1", "the demand to Z", "unmet"))


def test_a_current_plan_on_an_unpriced_lane_gives_no_saving():
    lanes = YARDS.table("lanes")
    plan = plan_transport(edit_case(YARDS, {"lanes": lanes[lanes["km"] != 49]}))
    assert math.isnan(baseline_of(plan).cost)
    assert saving_remarks(plan)[0].startswith("No saving can be stated")


def test_without_a_current_plan_the_shortest_lanes_fill_first():
    plan = plan_transport(edit_case(YARDS, {"current_plan": pd.DataFrame()}))
    by_hand = 35 * 19 + 30 * 22 + 50 * 26 + 10 * 28 + 15 * 32 + 5 * 33 + 10 * 40
    assert baseline_of(plan).cost == 1000 * by_hand
    assert "nearest source first" in saving_remarks(plan)[0]


@pytest.mark.parametrize(
    "changes", [{}, {"quota_pct": 140}, {"quota_pool": "group"}, {"mode": "harvest"}]
)
def test_the_rule_of_thumb_hauls_as_much_and_never_beats_the_optimum(changes):
    plan = plan_sugar(load_case("sugar-2013"), changes)
    baseline = baseline_of(plan)
    assert baseline.faults == ()
    assert baseline.flows["quantity"].sum() == pytest.approx(plan.flows["quantity"].sum())
    assert baseline.cost >= plan.total_cost * (1 - 1e-12)


@pytest.mark.parametrize("analysis", [baseline_of, marginal_values])
def test_a_rule_that_an_analysis_does_not_know_is_never_passed_over(analysis):
    plan = plan_transport(YARDS)
    ruled = replace(plan.network, direct_limit=plan.network.demand.most)
    with pytest.raises(AssertionError, match="no further rules"):
        analysis(replace(plan, network=ruled))
    analysis(replace(plan, network=ruled.without_rules()))
