import math

import numpy as np
import pytest

from core import plan_depots
from core.case import edit_case
from core.errors import InputError
from core.files import load_example
from core.maps.bundles import MOST_SHAPES
from core.planners import PLANNERS
from core.planners.depots.answer import changes_in_words
from core.planners.depots.charts import cost_curve_chart, depot_cost_chart, leg_chart
from core.planners.depots.map import LEG_COLOURS, depot_scene
from core.planners.depots.model import against_todays_depots, cost_by_count, forced_plan
from core.planners.depots.proposal import DepotTerms, with_proposed_depots
from core.planners.today import changes_table, today_sentences
from tests.depot_cases import small_case
from tests.support import case_of

depots = PLANNERS["depots"]
TERMS = DepotTerms(fixed_cost=600_000, unit_cost=10, least=30_000, most=70_000, reach_km=100)


@pytest.fixture(scope="module")
def plan():
    return depots.solve(small_case())


def test_the_headline_states_the_saving_against_shipping_directly(plan):
    assert depots.headline(plan) == (
        "Open 1 of the 2 candidate depots: 1,690 PLN in all, "
        "1,310 PLN (43.7%) less than shipping everything directly. It is Hill."
    )


def test_depots_that_fail_the_papers_test_are_said_to_cost_more():
    assert "more than shipping" in depots.headline(
        depots.solve(small_case(), {"fixed_cost_pct": 900})
    )


def test_no_saving_is_stated_where_nothing_can_go_directly():
    plan = depots.solve(small_case(), {"max_km": 55})
    assert "saving" not in [figure.key for figure in depots.figures(plan)]
    assert "No saving can be stated" in depots.remarks(plan)[0]


@pytest.mark.parametrize(
    ("name", "cost", "words"),
    [
        ("Hill", 2180, "1 depot closes (Hill). 1 depot opens (Vale)."),
        ("Vale", 2040, "No depot closes. 1 depot opens (Vale)."),
    ],
)
def test_a_candidate_is_forced_the_other_way(plan, name, cost, words):
    forced = forced_plan(plan, name)
    assert forced.total_cost == pytest.approx(cost)
    assert changes_in_words(plan, forced) == words


def test_each_number_of_depots_has_its_own_best_cost(plan):
    assert cost_by_count(plan)["cost"].tolist() == pytest.approx([math.inf, 1690, 2040])


def test_the_charts_add_up_to_the_plan(plan):
    assert sum(leg_chart(plan).data[0].x) == pytest.approx(1690)
    assert sum(bar.x[0] for bar in depot_cost_chart(plan).data) == pytest.approx(1690)
    curve, mark = cost_curve_chart(plan, "Hill").data
    assert (curve.x, curve.y) == ((30, 80, 80, 120), (560, 660, 950, 990))
    assert (*mark.x, *mark.y) == pytest.approx((100, 970))


def test_the_map_tells_legs_apart_and_sizes_open_depots_by_throughput():
    plan = depots.solve(load_example("pitwood-depots"))
    scene = depots.scene(plan)
    assert len(scene.flows) == len(plan.flows)
    assert {flow.colour for flow in scene.flows} == {
        LEG_COLOURS[leg] for leg in ("inbound", "outbound", "direct")
    }
    assert {flow.colour for flow in depot_scene(plan, ["direct"]).flows} == {LEG_COLOURS["direct"]}
    sites = [marker for marker in scene.markers if marker.shape == "diamond"]
    sizes = {marker.label: marker.size for marker in sites if not marker.hollow}
    assert (len(sites), len(sizes)) == (40, 22)
    assert sizes["Szczytno"] < sizes["Wołów"] < sizes["Prudnik"]


def test_plain_plant_location_has_a_map_and_no_baseline():
    plan = depots.solve(small_case(sources=[], lanes=[]))
    assert depots.headline(plan).endswith("PLN in all. It is Hill.")
    assert [marker.shape for marker in depots.scene(plan).markers] == [
        "square",
        "diamond",
        "diamond",
    ]
    assert len(depots.charts(plan)) == 4


def test_a_plan_with_no_haulage_can_still_be_shown():
    plan = depots.solve(small_case(), {"supply_pct": 0})
    assert depots.headline(plan).startswith("Open no depot")
    assert list(depots.tables(plan)) == ["Shortage"]
    assert (depots.scene(plan).flows, len(depots.charts(plan))) == ([], 1)


def test_candidates_go_where_most_supply_is_within_reach_and_spread_out():
    sources = {
        "name": ["Lone", "West", "Middle", "East", "Tiny"],
        "supply": [40_000, 22_000, 21_000, 22_000, 1000],
        "lat": [50, 53, 53, 53, 54.5],
        "lon": [23, 15, 16, 17, 23],
    }
    case = with_proposed_depots(case_of(sources=sources), 2, TERMS)
    assert case.table("depots")["name"].tolist() == ["Depot Middle", "Depot Lone"]
    everywhere = with_proposed_depots(case_of(sources=sources), 9, TERMS)
    assert "Depot Tiny" not in everywhere.table("depots")["name"].tolist()


def test_proposed_candidates_save_about_as_much_as_the_examples_own():
    example = load_example("pitwood-depots")
    bare = edit_case(example, {"depots": example.table("depots").iloc[:0]})
    plan = depots.solve(with_proposed_depots(bare, 30, TERMS), {"gap": 0.01, "time_limit": 600})
    assert plan.total_cost < 1.02 * 156_082_951


def test_proposing_needs_coordinates():
    with pytest.raises(InputError, match="towns or coordinates"):
        with_proposed_depots(case_of(sources=[{"name": "S1", "supply": 1}]), 2, TERMS)


def test_a_crowded_leg_is_summed_on_the_map():
    count = MOST_SHAPES + 200
    spots = np.random.default_rng(1).uniform((52.6, 18.8), (53, 19.4), (count, 2))
    sources = {"name": list(map(str, range(count))), "supply": 100 / count}
    case = small_case(
        sources=sources | {"lat": spots[:, 0], "lon": spots[:, 1]},
        plants=[{"name": "Mine", "demand": 100, "direct_limit": 0, "lat": 52, "lon": 19}],
        lanes=[],
    )
    scene = depots.scene(depots.solve(case, {"engine": "highs", "exclude": "Vale"}))
    assert len(scene.flows) <= MOST_SHAPES + 1 and max(flow.weight for flow in scene.flows) == 1
    assert any("Hauls are summed" in key.text for key in scene.legend)


def test_a_report_says_of_each_of_todays_depots_whether_it_stays(plan):
    case = plan.case
    case = edit_case(case, {"depots": case.table("depots").assign(today="true")})
    planner = PLANNERS["depots"]
    best = planner.solve(case, {})
    decisions = next(iter(planner.tables(best).values())).set_index("Depot")["Decision"]
    kept, listed = set(best.depots["name"]), set(case.table("depots")["name"])
    assert decisions.to_dict() == {name: "Keep" if name in kept else "Close" for name in listed}
    extra = planner.tables(best)["Decisions"].set_index("Depot").iloc[:, -1]
    assert extra.to_dict() == pytest.approx({"Hill": 2180 - 1690, "Vale": 2040 - 1690})
    assert f"closes ({(listed - kept).pop()})" in planner.headline(best)


def test_a_haul_that_stays_is_no_change_though_its_depot_gets_cheaper_for_each_unit():
    depots = {"name": ["A", "B"], "max": 50, "fixed_cost": [90, 80], "today": "true"}
    lanes = {"from": [*"AABB"], "to": [*"XYXY"], "cost": [1, 9, 9, 1]}
    plan = plan_depots(case_of(depots=depots, plants={"name": [*"XY"], "demand": 5}, lanes=lanes))
    against = against_todays_depots(plan)
    # X goes from 1 + 90 / 5 to 9 + 80 / 10 a unit, and Y from 1 + 80 / 5 to 1 + 80 / 10.
    assert changes_table(plan, against).to_numpy().tolist() == [["X", "A", "B", 5, 10]]
    today, planned = leg_chart(plan).data
    assert (list(today.x), list(planned.x)) == ([10, 170], [50, 80])
    assert "40 PLN is on deliveries that keep their route" in today_sentences(plan, against)[0]
    assert "the depots' costs change by -90 PLN and haulage by +40 PLN" in " ".join(
        PLANNERS["depots"].remarks(plan)
    )


def test_a_shortage_is_in_the_headline_and_a_full_depot_in_the_remarks():
    case = case_of(
        sources={"name": ["A"], "supply": 12},
        depots={"name": ["D"], "max": 10, "fixed_cost": 1},
        plants={"name": ["P"], "demand": 27},
        lanes={"from": ["A", "D", "A"], "to": ["D", "P", "P"], "cost": [1, 1, 9]},
    )
    plan = depots.solve(case)
    assert "The plants get 15 t less than they need" in depots.headline(plan)
    assert "No room is left at D." in depots.remarks(plan)
