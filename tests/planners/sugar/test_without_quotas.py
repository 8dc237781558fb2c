"""Factories that have no sugar quota, but a demand for beet or a number of days."""

import pytest

from core import plan_sugar
from core.planners.campaign.answer import CampaignPlanner
from tests.support import case_of


def beet_case(**limit):
    return case_of(
        sources=[{"name": "Near", "supply": 600}, {"name": "Far", "supply": 400}],
        plants=[{"name": "F", "daily_capacity": 10, **limit}],
        lanes=[{"from": "Near", "to": "F", "km": 1}, {"from": "Far", "to": "F", "km": 5}],
    )


@pytest.mark.parametrize("limit", [{"demand": 900}, {"max_days": 90}])
@pytest.mark.parametrize(("cut", "work"), [("cheapest", 600 + 5 * 300), ("even", 540 + 5 * 360)])
def test_a_limit_of_beet_prices_both_cuts(limit, cut, work):
    plan = plan_sugar(beet_case(**limit), {"mode": "quota", "cut": cut})
    assert (plan.total_cost, plan.surplus["quantity"].sum()) == pytest.approx((work, 100))


def test_a_harvest_shared_out_beyond_the_demand_is_warned_of():
    assert "25.0% over their demand" in " ".join(plan_sugar(beet_case(demand=800)).warnings)


def test_a_short_harvest_is_said_to_be_shared_in_proportion():
    assert "20.0% under its demand" in " ".join(plan_sugar(beet_case(demand=1250)).warnings)


def test_a_campaign_beyond_the_demand_is_warned_of():
    plan = CampaignPlanner().solve(
        beet_case(demand=800, process_loss=2), {"storage_loss": 0.01, "sugar_content": 17}
    )
    assert "F (+200 t)" in " ".join(plan.warnings)
