"""The independent check must refuse each kind of wrong plan."""

import pytest

from core import SolverError, load_case, plan_sugar, plan_transport
from core.case import edit_case
from core.solvers.check.balances import check_transport
from core.solvers.check.prices import check_prices
from core.solvers.check.quotas import check_sugar


@pytest.fixture(scope="module")
def plan():
    return plan_transport(load_case("timber-east"))


def spoiled(plan, column, factor):
    flows = plan.flows.copy()
    flows.loc[0, column] *= factor
    return flows


@pytest.mark.parametrize(
    ("column", "factor", "rule"),
    [("cost", 1.0001, "cost is wrong"), ("km", 1.01, "distance"), ("quantity", -1, "not positive")],
)
def test_wrong_figures_are_refused(plan, column, factor, rule):
    with pytest.raises(SolverError, match=rule):
        check_prices(plan.case, plan.settings, spoiled(plan, column, factor))


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"max_km": 30}, "too long"),
        ({"unlisted_lanes": "forbid"}, "not listed"),
        ({"pricing": "fixed"}, "cost is wrong"),
    ],
)
def test_a_plan_for_other_rules_is_refused(plan, changes, rule):
    with pytest.raises(SolverError, match=rule):
        check_prices(plan.case, plan.settings.changed(**changes), plan.flows)


def test_an_overloaded_lane_is_refused(plan):
    case = edit_case(plan.case, {"lanes": plan.case.table("lanes").assign(capacity=1.0)})
    with pytest.raises(SolverError, match="capacity"):
        check_prices(case, plan.settings, plan.flows)


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"supply_pct": 99}, "more than it has"),
        ({"demand_pct": 99}, "more than it needs"),
        ({"demand_pct": 101}, "total shipped"),
        ({"exclude": ("Maxpol",)}, "Maxpol"),
    ],
)
def test_a_plan_for_other_quantities_is_refused(plan, changes, rule):
    with pytest.raises(SolverError, match=rule):
        check_transport(plan.case, plan.settings.changed(**changes), plan.flows)


@pytest.mark.parametrize(
    ("solved", "checked"),
    [
        ({}, {"quota_pct": 101}),
        ({}, {"mode": "harvest"}),
        ({"quota_pool": "group"}, {"quota_pool": "plant"}),
        ({"quota_pool": "national"}, {"quota_pool": "group"}),
    ],
)
def test_a_beet_plan_for_other_quotas_is_refused(solved, checked):
    plan = plan_sugar(load_case("sugar-2013"), solved)
    with pytest.raises(SolverError):
        check_sugar(plan.case, plan.settings.changed(**checked), plan.flows)
