"""The planner against every choice of open depots and steps, each a linear program for SciPy."""

import itertools
import math
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from core.check import expected_of
from core.flow import depot_search, find_plan
from core.network import build_network
from tests.support import case_of


def random_tables(seed):
    """Half the upper steps are cheaper than the one below, and most depots have a minimum."""
    random = np.random.default_rng(seed)

    def whole(least, most):
        return int(random.integers(least, most + 1))

    def sometimes(chance, value, otherwise=math.nan):
        return value if random.random() < chance else otherwise

    kinds = sometimes(0.3, ["pine", "oak"], [""])
    sources = [
        {"name": f"S{at}", "assortment": kind, "supply": whole(5, 50) / len(kinds)}
        for at in range(sometimes(0.8, whole(2, 4), 0))
        for kind in kinds
    ]
    plants = [
        {"name": f"P{at}", "assortment": kind, "demand": whole(5, 50) / len(kinds)}
        | {"direct_limit": sometimes(0.6, whole(0, 20))}
        for at in range(whole(1, 3))
        for kind in kinds
    ]
    depots = []
    for at in range(whole(2, 3)):
        tops = np.cumsum([whole(8, 35) for _step in range(whole(1, 3))])
        steps = [
            {"name": f"D{at}", "max": top, "fixed_cost": whole(0, 60), "unit_cost": whole(0, 9)}
            for top in tops
        ]
        steps[0]["min"] = sometimes(0.7, whole(0, tops[0]), 0)
        steps[0]["status"] = sometimes(0.15, random.choice(["open", "closed"]), "")
        depots += steps
    s, d, p = (sorted({row["name"] for row in rows}) for rows in (sources, depots, plants))
    lanes = [
        {"from": a, "to": b, "cost": whole(0, most), "capacity": sometimes(0.1, whole(0, 30))}
        for origins, targets, most in ((s, d, 9), (d, p, 9), (s, p, 50))
        for a, b in itertools.product(origins, targets)
        if random.random() < 0.9 or (a, b) == ("D0", "P0")
    ]
    limits = {"min_depots": sometimes(0.2, 2, 0), "max_depots": sometimes(0.2, whole(1, 2), 9)}
    return {"sources": sources, "plants": plants, "depots": depots, "lanes": lanes}, limits


def cheapest_by_enumeration(tables, limits):
    steps = {}
    for row in tables["depots"]:
        steps.setdefault(row["name"], []).append(row)
    options = [
        {"open": range(1, len(own) + 1), "closed": [0], "": range(len(own) + 1)}[own[0]["status"]]
        for own in steps.values()
    ]
    costs = [
        cost_with(
            tables,
            {name: own[:used] for (name, own), used in zip(steps.items(), choice, strict=True)},
        )
        for choice in itertools.product(*options)
        if limits["min_depots"] <= np.count_nonzero(choice) <= limits["max_depots"]
    ]
    return min(costs, default=math.inf)


def cost_with(tables, built):
    """`built` has the steps in use of each depot: all but the last are full."""
    kinds = sorted({row["assortment"] for row in tables["plants"]})
    columns = [(lane["from"], lane["to"], kind) for lane in tables["lanes"] for kind in kinds]
    origin, target, kind = map(np.array, zip(*columns, strict=True))
    cost = np.repeat([float(lane["cost"]) for lane in tables["lanes"]], len(kinds))
    direct, rows, constant = np.char.startswith(origin, "S"), [], 0.0
    for lane in tables["lanes"]:
        rows.append(((origin == lane["from"]) & (target == lane["to"]), 0, lane["capacity"]))
    for row in tables["sources"]:
        rows.append(((origin == row["name"]) & (kind == row["assortment"]), 0, row["supply"]))
    for row in tables["plants"]:
        arrives = (target == row["name"]) & (kind == row["assortment"])
        rows += [(arrives, 0, row["demand"]), (arrives & direct, 0, row["direct_limit"])]
    for one in kinds:
        due = min(
            sum(row[column] for row in tables[side] if row["assortment"] == one)
            for side, column in (("sources", "supply"), ("plants", "demand"))
            if tables[side]
        )
        rows.append((np.char.startswith(target, "P") & (kind == one), due, due))
        for name in built if tables["sources"] else ():
            rows.append(((kind == one) * (1.0 * (target == name) - (origin == name)), 0, 0))
    for name, steps in built.items():
        if not steps:
            rows.append((origin == name, 0, 0))
            continue
        tops = [0, *(step["max"] for step in steps)]
        rows.append((origin == name, max(steps[0]["min"], tops[-2]), tops[-1]))
        cost += steps[-1]["unit_cost"] * (origin == name)
        constant += sum(step["fixed_cost"] for step in steps) - steps[-1]["unit_cost"] * tops[-2]
        constant += np.diff(tops)[:-1] @ np.array([step["unit_cost"] for step in steps[:-1]])
    matrix, least, most = (np.array(part, float) for part in zip(*rows, strict=True))
    found = linprog(
        cost, np.vstack([matrix, -matrix]), np.append(np.nan_to_num(most, nan=1e6), -least)
    )
    return found.fun + constant if found.success else math.inf


@pytest.mark.parametrize("many_lanes", [math.inf, 0], ids=["solver", "bound first"])
@settings(max_examples=60)
@given(st.integers(0, 10**6), st.sampled_from(["cbc", "highs"]))
def test_the_plan_is_the_cheapest_of_all_open_sets(many_lanes, seed, engine):
    tables, limits = random_tables(seed)
    no_direct = seed % 4 == 1
    case = case_of(limits | {"engine": engine, "gap": 0, "no_direct_hauls": no_direct}, **tables)
    if no_direct:
        tables["lanes"] = [row for row in tables["lanes"] if "D" in row["from"] + row["to"]]
    with mock.patch.object(depot_search, "MANY_LANES", many_lanes):
        plan = find_plan(
            build_network(case, case.settings, through_depots=True),
            expected_of(case, case.settings, through_depots=True),
        )
    cost = plan.total_cost if plan else math.inf
    assert cost == pytest.approx(cheapest_by_enumeration(tables, limits), rel=1e-7, abs=1e-6)
    assert plan is None or plan.status == "optimal"
