import pickle

import numpy as np
import pytest

from core import plan_depots
from core.errors import CancelledError, InputError, SolverError
from core.files import load_example
from core.geo import osrm
from core.planners.depots.model import all_direct_cost
from core.watch import Watch
from tests.depot_cases import library_case, small_case, small_tables
from tests.support import case_of, public_file, run_cli, run_json

LIBRARY = [41, 42, 43, 44, 51, *(10 * group + at for group in range(6, 14) for at in (1, 2, 3, 4))]


@pytest.fixture(scope="module")
def example():
    return plan_depots(load_example("pitwood-depots"), {"time_limit": 600})


def opened(plan):
    return dict(zip(plan.depots["name"], plan.depots["throughput"].round(6), strict=True))


def test_the_example_meets_its_reference_values(example):
    assert example.total_cost == pytest.approx(156_082_951, rel=1e-6)
    assert (len(example.depots), example.status, example.engine) == (22, "optimal", "cbc")
    assert all_direct_cost(example) == pytest.approx(169_599_178, rel=1e-6)


@pytest.mark.parametrize("number", LIBRARY)
@pytest.mark.slow
def test_or_library_optima_are_met(number):
    optima = dict(map(str.split, public_file("orlib/optima.txt").read_text().splitlines()))
    assert len(optima) == len(LIBRARY)
    case = library_case(public_file(f"orlib/cap{number}.txt"), with_source=number % 2)
    plan = plan_depots(case, {"gap": 0, "time_limit": 600})
    assert plan.total_cost == pytest.approx(float(optima[f"cap{number}"]), abs=0.02)
    assert (plan.status, plan.gap) == ("optimal", 0)


@pytest.mark.parametrize("engine", ["cbc", "highs"])
@pytest.mark.parametrize(
    ("settings", "cost", "depots"),
    [
        ({}, 1690, {"Hill": 100}),
        ({"fixed_cost_pct": 200}, 2300, {"Hill": 80}),
        ({"rate_pct": 50}, 1230, {"Hill": 80}),
        ({"supply_pct": 50}, 960, {"Hill": 50}),
        ({"demand_pct": 60}, 980, {"Hill": 60}),
        ({"max_haul_km": 30}, 2040, {"Hill": 60, "Vale": 40}),
        ({"max_km": 55, "fixed_cost_pct": 200}, 2480, {"Hill": 100}),
        ({"min_throughput": 90, "rate_pct": 50}, 1330, {"Hill": 100}),
        ({"min_depots": 2}, 2040, {"Hill": 60, "Vale": 40}),
        ({"status.Vale": "open"}, 2040, {"Hill": 60, "Vale": 40}),
        ({"status.Hill": "closed"}, 2180, {"Vale": 80}),
        ({"exclude": "Hill"}, 2180, {"Vale": 80}),
        ({"exclude": "South"}, 980, {"Hill": 60}),
        ({"supply_pct": 0}, 0, {}),
    ],
)
def test_each_setting_changes_the_plan_as_worked_out_by_hand(settings, cost, depots, engine):
    plan = plan_depots(small_case(), settings | {"engine": engine})
    assert (plan.total_cost, opened(plan)) == (pytest.approx(cost), depots)
    assert (plan.status, plan.engine) == ("optimal", engine)


def test_a_cheaper_upper_step_is_not_filled_first():
    steps = [
        {"name": "D", "max": 50, "fixed_cost": 10, "unit_cost": 9},
        {"name": "D", "max": 100, "fixed_cost": 1, "unit_cost": 1},
    ]
    lanes = [{"from": "D", "to": "P", "cost": 0}]
    plan = plan_depots(
        case_of(depots=steps[::-1], plants=[{"name": "P", "demand": 60}], lanes=lanes)
    )
    assert plan.total_cost == pytest.approx(10 + 50 * 9 + 1 + 10 * 1)
    assert plan.depots["size"].tolist() == [100]


def test_a_huge_maximum_lets_nothing_through_a_closed_depot():
    depots = [{"name": name, "max": 1e12, "fixed_cost": 400} for name in ("Hill", "Vale")]
    plan = plan_depots(small_case(depots=depots))
    assert (plan.total_cost, opened(plan)) == (pytest.approx(1120), {"Hill": 100})


def test_a_free_depot_that_handles_nothing_is_not_called_open():
    depots = [{"name": name, "max": 200, "fixed_cost": 0} for name in ("Hill", "Vale")]
    assert opened(plan_depots(small_case(depots=depots), {"exclude": "South"})) == {"Hill": 60}


def test_with_every_depot_left_out_all_goes_directly():
    case = small_case(plants=[{"name": "Mine", "demand": 100}])
    plan = plan_depots(case, {"exclude": "Hill,Vale"})
    assert (plan.total_cost, plan.status, opened(plan)) == (pytest.approx(3000), "optimal", {})


def test_a_pricing_that_is_asked_for_replaces_the_legs_prices():
    plan = plan_depots(small_case(), {"pricing": "fixed", "fixed_rate": 0.1})
    assert plan.flows["unit_cost"].tolist() == pytest.approx((0.1 * plan.flows["km"]).tolist())


def test_a_depot_may_share_its_name_with_a_source():
    tables = small_tables("North")
    tables["lanes"] = list({(row["from"], row["to"]): row for row in tables["lanes"]}.values())
    plan = plan_depots(case_of(**tables), {"status.North": "open"})
    assert (plan.total_cost, opened(plan)) == (pytest.approx(1690 + 100 * 5), {"North": 100})


def test_road_distances_are_asked_for_on_every_leg(monkeypatch):
    monkeypatch.setattr(osrm, "server_url", lambda: "unused")
    monkeypatch.setattr(
        osrm, "road_km", lambda starts, ends: np.full((len(starts), len(ends)), 33.0)
    )
    plan = plan_depots(small_case(lanes=[]), {"distances": "road", "fixed_cost_pct": 200})
    assert set(plan.flows["leg"]) == {"inbound", "outbound", "direct"}
    assert set(plan.flows["km"]) == {33} and not plan.flows["estimated"].any()


def test_asking_for_the_network_engine_is_answered_with_a_warning():
    plan = plan_depots(small_case(), {"engine": "network"})
    assert plan.engine == "cbc" and "CBC was used" in plan.warnings[0]


def test_a_plan_short_of_proof_is_feasible_with_a_true_gap(example):
    plan = plan_depots(example.case, {"gap": 0.05, "time_limit": 600})
    assert plan.status == "feasible"
    assert 1e-4 < plan.gap <= 0.05
    assert plan.total_cost * (1 - plan.gap) <= example.total_cost


def test_with_no_plan_by_the_time_limit_it_says_so():
    with pytest.raises(SolverError, match="No plan was found within the time limit"):
        plan_depots(load_example("pitwood-depots"), {"time_limit": 0.0001})


def test_a_solve_can_be_cancelled():
    watch = Watch(report=lambda *_: watch.cancelled.set())
    with pytest.raises(CancelledError):
        plan_depots(load_example("pitwood-depots"), watch=watch)


def test_a_plan_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(plan_depots(small_case()))).total_cost == pytest.approx(1690)


@pytest.mark.parametrize(
    ("table", "rows", "words"),
    [
        ("legs", [{"leg": "inbound", "rate": 1}], "no row for the leg “From depots”"),
        ("plants", [{"name": "Mine"}], "plants, column demand"),
        ("depots", {"min": [10, 20]}, "row 3, column min: a depot has one minimum"),
        ("depots", {"status": ["open", "closed"]}, "row 3, column status: another row"),
    ],
)
def test_unusable_input_is_named(table, rows, words):
    if table == "depots":
        rows = {"name": "Hill", "max": [50, 90], "fixed_cost": 1} | rows
    with pytest.raises(InputError, match=words):
        plan_depots(small_case(lanes=[], **{table: rows}))


def test_a_legs_table_without_the_direct_leg_is_pointed_out():
    plan = plan_depots(small_case(legs=small_tables()["legs"][:2]), {"fixed_cost_pct": 200})
    assert opened(plan) == {"Hill": 100}
    assert "nothing is shipped directly" in plan.warnings[0]


def test_the_command_prints_the_documented_keys_and_exit_codes(tmp_path, capsys):
    for name, table in small_case().tables.items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    printed = run_json(capsys, "depots", tmp_path)
    assert set(printed) == {
        *("status", "engine", "seconds", "warnings", "gap", "depots"),
        *("total_cost", "costs", "flows", "surplus", "shortage"),
    }
    assert printed["depots"] == [{"name": "Hill", "throughput": 100, "cost": pytest.approx(970)}]
    assert sum(flow["cost"] for flow in printed["flows"]) + 970 == pytest.approx(
        printed["total_cost"]
    )
    code, _out, err = run_cli(capsys, "depots", tmp_path, "--set", "max_depots=0")
    assert code == 3 and "max_depots" in err
    assert run_cli(capsys, "depots", "timber-5x3")[0] == 2


def test_without_a_rate_distances_are_not_added_to_money():
    with pytest.raises(InputError, match=r"no price in money.*fixed_rate"):
        plan_depots(small_case(legs=[]))
    assert "no price in money" in plan_depots(small_case(legs=[]), {"pricing": "km"}).warnings[0]
    free = [{"name": name, "max": 200, "fixed_cost": 0} for name in ("Hill", "Vale")]
    assert plan_depots(small_case(legs=[], depots=free)).total_cost == pytest.approx(6400)
