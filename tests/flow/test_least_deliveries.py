"""Plants that take from a least to a most."""

import pytest

from core import InputError, NoPlanError, plan_sugar, plan_transport
from core.analysis.buying import binding_limits
from core.errors import SolverError
from core.flow import formulation, season_rules
from core.planners.timber.season import worth_of_limits
from tests.files.test_limits_and_coins import COSTS, SOURCES, reading
from tests.support import case_of


def case(least, settings=None):
    return case_of(
        settings or {},
        sources={"name": ["Ash"], "supply": [100]},
        plants={"name": ["Near", "Far"], "demand": [90, 90], "min_delivery": least},
        lanes={"from": ["Ash", "Ash"], "to": ["Near", "Far"], "cost": [2, 7]},
    )


@pytest.mark.parametrize("engine", ["auto", "highs", "cbc"])
def test_a_dear_plant_gets_its_least_and_no_more(engine):
    plan = plan_transport(case([20, 30]), {"engine": engine})
    assert plan.flows.set_index("to")["quantity"].to_dict() == {"Near": 70, "Far": 30}


@pytest.mark.parametrize(("settings", "worth"), [({}, 5), ({"shortage_cost": 3}, 5)])
def test_its_price_is_what_one_unit_less_would_save(settings, worth):
    plan = plan_transport(case([20, 30], settings))
    assert plan.total_cost - plan_transport(case([20, 29], settings)).total_cost == worth
    limits = binding_limits(plan)
    assert limits[["limit", "name"]].to_numpy().tolist() == [["min_delivery", "Far"]]
    assert limits["worth"].tolist() == pytest.approx([worth])
    assert "The least quantities agreed cost" in worth_of_limits(plan).sentences[0]


def test_more_than_the_supply_is_explained():
    with pytest.raises(NoPlanError, match="Lower the least to deliver by 15 t"):
        plan_transport(case([60, 55]))


def test_more_than_the_demand_is_a_fault():
    with pytest.raises(InputError, match="min_delivery: it is more than demand"):
        case([20, 91])


def test_the_check_refuses_a_plan_that_ignores_it(monkeypatch):
    rules = [
        rule for rule in season_rules.SEASON_RULES if rule is not season_rules.least_deliveries
    ]
    monkeypatch.setattr(formulation, "SEASON_RULES", tuple(rules))
    with pytest.raises(SolverError, match="less is taken than was agreed"):
        plan_transport(case([20, 31]))


def test_the_sugar_planner_warns_that_it_is_not_used():
    assert any("Least to deliver" in warning for warning in plan_sugar(case([20, 30])).warnings)


@pytest.mark.parametrize("headings", ["min [t];max [t]", "Minimum intake (t);Maximum intake (t)"])
def test_it_is_read_beside_the_most(headings):
    read = reading(A=SOURCES, B=f"Mill;{headings}\nYork;10;100\nBath;60;90", C=COSTS).accepted()
    assert plan_transport(read).total_cost == 40 * 4 + 20 * 6 + 40 * 3


def test_alone_it_is_the_demand():
    plants = "Mill;Minimum demand (t)\nYork;30\nBath;70"
    read = reading(A=SOURCES, B=plants, C=COSTS).accepted()
    assert read.table("plants")["demand"].tolist() == [30, 70]
