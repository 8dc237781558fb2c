"""Backhauls agree with a program that lists every pair, and a wrong pair is caught."""

import io
import math
import random
from itertools import combinations, product

import numpy as np
import openpyxl
import pytest
from scipy.optimize import linprog

from core import SolverError, load_case, plan_transport
from core.case import edit_case
from core.check import check_backhauls, expected_of
from core.planners import PLANNERS
from core.planners.timber.backhauls import rounds_scene
from core.reports.orders import orders_file
from tests.support import case_of, run_json

FIRMS, RATE, WORTH = load_case("timber-firms"), 0.4, 2


def random_case(seed):
    """With periods, barred lanes, capacities and two kinds of truck. Distances obey no geometry."""
    draw = random.Random(seed)
    sources, plants = (
        [f"S{n}" for n in range(draw.randint(2, 4))],
        [f"P{n}" for n in range(draw.randint(2, 3))],
    )
    kinds = [
        {"name": name, "density": draw.uniform(0.6, 1), "truck": draw.choice(["", "", "chips"])}
        for name in "abc"
    ]
    periods = draw.choice([[""], ["Q1", "Q2"]])
    cells = [{"assortment": kind["name"], "period": period} for kind in kinds for period in periods]
    lanes = [
        {
            "from": a,
            "to": b,
            "km": draw.randint(5, 160),
            "allowed": a == "S0" or draw.random() < 0.85,
            "capacity": draw.choice([None, None, 300]) if a != "S0" else None,
        }
        for a, b in product(sources, plants)
    ]
    return {
        "sources": [
            {"name": n, "supply": 900 if n == "S0" else draw.randint(0, 400), **c}
            for n in sources
            for c in cells
        ],
        "plants": [
            {"name": n, "demand": draw.choice([0, draw.randint(50, 300)]), **c}
            for n in plants
            for c in cells
        ],
        "assortments": kinds,
        "lanes": lanes,
    }, {
        "unit": "m3",
        "fixed_rate": RATE,
        "empty_km_cost": WORTH,
        "volume_m3": 35,
        "backhaul_max_km": draw.choice([150, 300]),
        "gap": 0,
    }


def every_pair(tables, settings, flows=None):
    """The least cost, with these flows if they are given."""
    km = {(row["from"], row["to"]): row["km"] for row in tables["lanes"]}
    kinds = {row["name"]: row for row in tables["assortments"]}
    layers = dict.fromkeys((row["assortment"], row["period"]) for row in tables["plants"])
    hauls = [
        (row["from"], row["to"], *layer)
        for row in tables["lanes"]
        if row["allowed"]
        for layer in layers
    ]
    pairs = []
    for (one, (i, j, a, t)), (other, (k, m, b, u)) in combinations(enumerate(hauls), 2):
        short = max(km[i, m] + km[i, j], km[k, j] + km[k, m]) <= settings["backhaul_max_km"]
        if t == u and kinds[a]["truck"] == kinds[b]["truck"] and short:
            pairs.append((one, other, km[i, j] + km[k, m] - km[k, j] - km[i, m]))
    within = np.hstack([-np.eye(len(hauls)), np.zeros((len(hauls), len(pairs)))])
    for at, pair in enumerate(pairs):
        for haul in pair[:2]:
            within[haul, len(hauls) + at] = min(25 / kinds[hauls[haul][2]]["density"], 35)

    def rows(table, end):
        wanted = [(row["name"], row["assortment"], row["period"]) for row in tables[table]]
        return [
            [(haul[end], *haul[2:]) == key for haul in hauls] + [0] * len(pairs) for key in wanted
        ]

    limited = [
        (row, t) for row in tables["lanes"] if row["capacity"] for t in {t for _a, t in layers}
    ]
    shared = [
        [(*h[:2], h[3]) == (row["from"], row["to"], t) for h in hauls] + [0] * len(pairs)
        for row, t in limited
    ]
    held = [
        (0, None) if flows is None else (max(flows.get(h, 0) - 1e-9, 0), flows.get(h, 0) + 1e-9)
        for h in hauls
    ]
    return linprog(
        [RATE * km[haul[:2]] for haul in hauls] + [-WORTH * pair[2] for pair in pairs],
        np.array([*within, *rows("sources", 0), *shared], float),
        [0] * len(hauls) + [row["supply"] for row in tables["sources"]] + [300] * len(shared),
        np.array(rows("plants", 1), float),
        [row["demand"] for row in tables["plants"]],
        held + [(0, None)] * len(pairs),
    ).fun


@pytest.mark.parametrize("seed", range(16))
def test_both_ways_agree_with_a_program_of_every_pair(seed):
    tables, settings = random_case(seed)
    case = case_of(settings, **tables)
    paired, joint = (
        plan_transport(case, {"backhauls": way, "engine": "highs"}) for way in ("pair", "joint")
    )
    flows = {
        (f["from"], f["to"], f["assortment"], f["period"] or ""): f["quantity"]
        for f in paired.to_dict()["flows"]
    }
    assert paired.total_cost == pytest.approx(every_pair(tables, settings, flows), rel=1e-7)
    assert joint.total_cost == pytest.approx(every_pair(tables, settings), rel=1e-7)


@pytest.mark.parametrize(
    ("way", "cost", "km"), [("pair", 3_493_004.07, 130_417.84), ("joint", 3_491_454.77, 131_900)]
)
def test_the_reference_values(capsys, way, cost, km):
    plan = run_json(capsys, "transport", "timber-firms", "--set", f"backhauls={way}")
    assert plan["total_cost"] == pytest.approx(cost, abs=0.01) and plan["status"] == "optimal"
    assert plan["empty_km_saved"] == pytest.approx(km, rel=1e-7 if way == "pair" else 1e-3)
    assert plan["costs"]["backhauls"] == pytest.approx(-2 * plan["empty_km_saved"])
    assert sum(pair["km_saved"] for pair in plan["backhauls"]) == pytest.approx(
        plan["empty_km_saved"]
    )
    assert (
        " ".join(plan["backhauls"][0])
        == "from to assortment then_from then_to then_assortment period loads km_saved"
    )


def test_without_backhauls_the_example_has_its_reference_value():
    assert plan_transport(FIRMS).total_cost == pytest.approx(3_753_839.76, abs=0.01)


def test_in_a_season_rounds_may_end_at_terminals_and_never_go_by_rail():
    season = load_case("timber-season")
    paired, joint = (plan_transport(season, {"backhauls": way}) for way in ("pair", "joint"))
    assert joint.total_cost < paired.total_cost < 105_231_227 and joint.gap <= 1e-4
    legs = {*joint.backhauls["leg"], *joint.backhauls["then_leg"]}
    assert "road sources terminals" in legs and not any(leg.startswith("rail") for leg in legs)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"empty_km_cost": ""}, "give the cost of an empty kilometre"),
        ({"min_lot": 30, "gap": 0.01}, "paired afterwards"),
    ],
)
def test_what_cannot_be_planned_together_is_paired_and_says_so(changes, words):
    plan = plan_transport(FIRMS, {"backhauls": "joint", **changes})
    assert words in plan.warnings[0] and plan.empty_km_saved > 100_000
    assert ("backhauls" in plan.costs) == ("min_lot" in changes)


@pytest.fixture(scope="module")
def paired():
    return plan_transport(FIRMS, {"backhauls": "pair"})


@pytest.mark.parametrize(
    ("case", "scale", "rule"),
    [
        (FIRMS, {"km_saved": 1.01}, "saving is wrong"),
        (FIRMS, {"km_saved": 2, "loads": 2}, "more loads are paired"),
        (edit_case(FIRMS, settings={"backhaul_max_km": 100}), {}, "too long"),
        (
            edit_case(
                FIRMS, {"assortments": FIRMS.table("assortments").assign(truck=["a", "b", "c"])}
            ),
            {},
            "two kinds of truck",
        ),
    ],
)
def test_a_wrong_pair_is_caught(paired, case, scale, rule):
    pairs = paired.backhauls.assign(
        **{column: paired.backhauls[column] * by for column, by in scale.items()}
    )
    with pytest.raises(SolverError, match=rule):
        check_backhauls(expected_of(case, case.settings), paired.flows, pairs, {})


def test_the_answer_the_map_and_the_orders_show_the_rounds(paired):
    figures = {figure.key: figure.value for figure in PLANNERS["transport"].figures(paired)}
    assert figures["backhaul_saving"] == pytest.approx(2 * 130_417.84, abs=0.1)
    assert figures["co2_saved"] == pytest.approx(0.65 * 130.41784) and 0 < figures["paired"] < 100
    arrows = rounds_scene(paired).flows
    assert [arrow.dashed for arrow in arrows] == [False, True] * 20
    assert arrows[3].target == arrows[0].origin
    sheet = openpyxl.load_workbook(io.BytesIO(orders_file(".xlsx", paired)))["Backhauls"]
    loads = [row[-2].value for row in sheet[sheet.auto_filter.ref][1:]]
    assert loads == [math.floor(own + 1e-6) for own in paired.backhauls["loads"] if own > 1 - 1e-6]


@pytest.mark.parametrize(("unit", "quantity"), [("t", 175), ("l", 175_000), ("loads", 7)])
def test_the_rounds_count_trucks_in_any_unit(unit, quantity):
    kinds = {"S0": "a", "S1": "b", "P0": "a", "P1": "b"}
    rows = [{"name": name, "assortment": kind} for name, kind in kinds.items()]
    case = case_of(
        {"unit": unit, "payload_t": 25, "fixed_rate": RATE, "backhauls": "pair"},
        sources=[row | {"supply": quantity} for row in rows[:2]],
        plants=[row | {"demand": quantity} for row in rows[2:]],
        lanes=[
            {"from": f"S{a}", "to": f"P{b}", "km": 60 if a == b else 5}
            for a, b in product((0, 1), repeat=2)
        ],
    )
    assert plan_transport(case).backhauls["loads"].sum() == pytest.approx(7)


def test_the_check_fills_a_truck_of_a_given_volume_whole():
    case = case_of(
        {"unit": "m3", "volume_m3": 30, "backhauls": "pair", "fixed_rate": 1},
        sources=[
            {"name": "A", "assortment": "oak", "supply": 300},
            {"name": "B", "assortment": "ash", "supply": 300},
        ],
        plants=[
            {"name": "P", "assortment": "oak", "demand": 300},
            {"name": "Q", "assortment": "ash", "demand": 300},
        ],
        lanes={"from": [*"ABAB"], "to": [*"PQQP"], "km": [100, 100, 5, 5]},
    )
    plan = plan_transport(case)
    assert plan.backhauls["loads"].tolist() == [pytest.approx(10)]
    pairs = plan.backhauls.assign(loads=11, km_saved=plan.backhauls["km_saved"] * 1.1)
    with pytest.raises(SolverError, match="more loads are paired"):
        check_backhauls(expected_of(case, case.settings), plan.flows, pairs, {})
