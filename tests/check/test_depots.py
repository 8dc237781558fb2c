import pytest

from core import plan_depots
from core.check import check_plan, expected_of
from core.errors import SolverError
from tests.depot_cases import small_case, small_tables


def check_depots(case, settings, flows, depots):
    check_plan(expected_of(case, settings, through_depots=True), flows, depots)


@pytest.fixture(scope="module")
def plan():
    """North 60 and South 20 go through Hill, and South's other 20 directly."""
    return plan_depots(small_case(), {"fixed_cost_pct": 200})


@pytest.mark.parametrize(
    ("settings", "rule"),
    [
        ({"supply_pct": 90}, "sends more than it has"),
        ({"demand_pct": 90}, "gets more than it needs"),
        ({"supply_pct": 110, "demand_pct": 110}, "total shipped is wrong"),
        ({"max_haul_km": 30}, "haul is too long"),
        ({"max_km": 90}, "haul is too long"),
        ({"min_throughput": 90}, "throughput is out of bounds"),
        ({"no_direct_hauls": True}, "lane is barred"),
        ({"min_depots": 2}, "number of depots"),
        ({"max_depots": 0}, "number of depots"),
        ({"status.Hill": "closed"}, "not as it was held"),
        ({"status.Vale": "open"}, "not as it was held"),
        ({"exclude": ("Hill",)}, r"left out \(Hill\)"),
        ({"fixed_cost_pct": 100}, r"cost is wrong \(Hill\)"),
        ({"rate_pct": 101}, "cost is wrong .*→"),
    ],
)
def test_a_plan_that_breaks_a_setting_is_refused(plan, settings, rule):
    with pytest.raises(SolverError, match=rule):
        check_depots(plan.case, plan.given.changed(**settings), plan.flows, plan.depots)


@pytest.mark.parametrize(
    ("table", "row", "cells", "rule"),
    [
        ("plants", 0, {"direct_limit": 10}, "more directly than its yard"),
        ("depots", 0, {"max": 70}, "cost is wrong"),
        ("legs", 0, {"max_km": 39}, "haul is too long"),
        ("legs", 2, {"base": 21}, "cost is wrong"),
        ("lanes", 0, {"km": 11}, "distance is wrong"),
        ("lanes", 4, {"capacity": 79}, "more than its capacity"),
    ],
)
def test_a_plan_that_breaks_a_table_is_refused(plan, table, row, cells, rule):
    rows = small_tables()[table]
    rows[row] |= cells
    with pytest.raises(SolverError, match=rule):
        check_depots(small_case(**{table: rows}), plan.given, plan.flows, plan.depots)


def test_a_haul_through_a_depot_that_is_not_open_is_refused(plan):
    with pytest.raises(SolverError, match="throughput is wrong"):
        check_depots(plan.case, plan.given, plan.flows, plan.depots.iloc[:0])


def test_timber_that_appears_in_a_depot_is_refused(plan):
    with pytest.raises(SolverError, match="what enters a depot"):
        check_depots(plan.case, plan.given, plan.flows.iloc[1:], plan.depots)
