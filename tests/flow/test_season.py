"""A season's plan is the optimum of MODELS' rules, on every engine, by an independent model."""

import json
from dataclasses import replace

import pytest

from core import NoPlanError, build_case, load_case, plan_depots, plan_transport
from core.files.synthetic import season_tables
from core.flow import season_search
from core.planners import PLANNERS
from core.solvers.simplex import programs
from core.watch import Watch
from tests.season_cases import as_case, optimum, random_season
from tests.support import case_of, public_file

SEASON = load_case("timber-season")


def cost_or_none(planner, tables, engine):
    try:
        return (
            PLANNERS[planner]
            .solve(as_case(tables), {"engine": engine}, Watch().silent())
            .total_cost
        )
    except NoPlanError:
        return None


# In the last, the least shortage is a recurring fraction.
@pytest.mark.parametrize("seed", [*range(36), 1885])
def test_random_linear_seasons_agree_with_the_plain_model(seed, monkeypatch):
    monkeypatch.setattr(season_search, "FEW_LANES", 5000 * (seed % 2))
    # Cases this small would otherwise never be solved in parts.
    monkeypatch.setattr(programs, "_ARCS_IN_A_PART", 1)
    tables, engine = random_season(seed), ("auto", "highs", "network")[seed % 3]
    assert cost_or_none("transport", tables, engine) == pytest.approx(optimum(tables), abs=1e-3)


@pytest.mark.parametrize("seed", range(100, 110))
def test_random_seasons_with_whole_numbers_agree(seed):
    tables, engine = random_season(seed, whole=True), "highs" if seed % 3 else "cbc"
    assert cost_or_none("transport", tables, engine) == pytest.approx(optimum(tables), abs=1e-3)


@pytest.mark.parametrize("seed", range(200, 212))
def test_random_depot_cases_agree(seed):
    tables = random_season(seed, whole=seed % 3 == 0, depots=True)
    assert cost_or_none("depots", tables, "highs") == pytest.approx(optimum(tables), abs=1e-3)


@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ({}, 105_231_227.14),
        ({"engine": "cbc"}, 105_231_227.14),
        ({"wait_periods": 1}, 104_936_556.69),
        ({"rail_rate": 0.3}, 106_559_271.99),
        ({"shortage_cost": 430}, 104_039_752.14),
    ],
)
def test_the_reference_values(changes, cost):
    plan = plan_transport(SEASON, changes)
    assert plan.total_cost == pytest.approx(cost, rel=1e-8)
    assert plan.stocks.empty == ("wait_periods" in changes)
    assert plan.shortage.empty != ("shortage_cost" in changes)
    assert not plan.warnings


def test_the_example_sends_57_000_by_rail_and_costs_more_without():
    flows = plan_transport(SEASON).flows
    assert flows["quantity"][flows["mode"] == "rail"].sum() == pytest.approx(57_000, rel=0.01)
    by_road = replace(SEASON, tables={k: rows for k, rows in SEASON.tables.items() if k != "rail"})
    assert plan_transport(by_road).total_cost == pytest.approx(106_584_467.59, rel=1e-8)


def test_the_example_has_no_plan_within_130_km_and_the_advice_works():
    with pytest.raises(NoPlanError, match=r"max_km=148\.1") as refusal:
        plan_transport(SEASON, {"max_km": 130})
    assert "Ciechanowiec · pine logs · Q1" in str(refusal.value)
    assert not refusal.value.part_possible
    assert plan_transport(SEASON, {"max_km": 148.1}).shortage.empty


@pytest.mark.parametrize("shared", [True, False])
def test_generated_lanes_give_the_optimum_of_all_lanes(shared, monkeypatch):
    case = build_case(season_tables(25, 6, 3, shared))
    generated = plan_transport(case)
    assert generated.engine == ("highs" if shared else "network")
    monkeypatch.setattr(season_search, "FEW_LANES", 10**6)
    whole = plan_transport(case, {"engine": "highs"})
    assert generated.total_cost == pytest.approx(whole.total_cost, rel=1e-9)


def published(name):
    networks = json.loads(public_file("networks_and_games.json").read_text(encoding="utf-8"))
    return next(network for network in networks["networks"] if network["name"] == name)


def tables_of(data):
    share = data.get("min_share")
    return {
        "sources": [
            {"name": name, "supply": supply, "min_take": share and share * supply}
            for name, supply in data["supply"].items()
        ],
        "plants": [{"name": name, "demand": demand} for name, demand in data["demand"].items()],
        "lanes": data["lanes"],
    }


@pytest.mark.parametrize(
    "name", ["williams_distribution_1", "ampl_net1", "gurobi_widgets_minimum_take"]
)
def test_published_networks(name):
    network = published(name)
    hubs = [
        {"name": n, "capacity": own.get("throughput")}
        for n, own in network["data"]["depots"].items()
    ]
    case = case_of(**tables_of(network["data"]), **({"terminals": hubs} if hubs else {}))
    assert plan_transport(case).total_cost == pytest.approx(network["published_optimum"])


def test_the_published_depot_location():
    network, depots = published("williams_depot_location"), []
    for name, own in network["data"]["depots"].items():
        row = {"name": name, "max": own["throughput"], "fixed_cost": own.get("fixed_cost", 0)}
        depots.append(row | {"status": "open" if own.get("must_open") else ""})
        if more := own.get("expansion"):
            depots.append(
                row | {"max": row["max"] + more["throughput"], "fixed_cost": more["cost"]}
            )
    plan = plan_depots(case_of({"max_depots": 4}, depots=depots, **tables_of(network["data"])))
    assert plan.total_cost + network["data"]["constant"] == pytest.approx(
        network["published_optimum"]
    )
    assert set(plan.depots["name"]) == set(network["published_open"])


@pytest.mark.parametrize("variant", [False, True])
def test_the_published_plan_with_stocks(variant):
    network = published("winston_sailco")
    data, own = network["data"], network["variants"][0] if variant else network
    offers = own["change"]["sources"] if variant else data["sources"]
    case = case_of(
        sources=[
            {"name": name, "period": f"Q{at}", "supply": most or 1e9, "purchase_price": price}
            for name, offer in offers.items()
            for at, (most, price) in enumerate(zip(offer["max"], offer["price"], strict=True), 1)
        ],
        plants=[
            {"name": "P", "period": f"Q{at}", "demand": d} for at, d in enumerate(data["demand"], 1)
        ],
        stocks=[{"name": "P", "opening": data["opening"], "holding_cost": data["holding"]}],
        lanes=[{"from": name, "to": "P", "cost": 0} for name in offers],
    )
    assert plan_transport(case).total_cost == pytest.approx(own["published_optimum"])
