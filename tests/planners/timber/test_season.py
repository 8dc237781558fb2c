"""What the timber planner says of a season, and what it hands over."""

import datetime
import io

import openpyxl
import pandas as pd
import pytest

from core import InputError, NoPlanError, load_case, plan_depots, plan_transport
from core.analysis.buying import bids, binding_limits
from core.analysis.trucks import truck_flows
from core.case import edit_case
from core.files import read_case
from core.files.periods import periods_of
from core.planners import PLANNERS
from core.planners.comparison import Comparison
from core.planners.timber.map import timber_scene
from core.planners.timber.season import worth_of_limits
from core.planners.today import against_today, today_sentences
from core.reports.formats import FORMATS, plan_file
from core.reports.orders import order_sections, orders_file
from core.reports.template import template
from core.text import using_language
from tests.support import AWKWARD_NAME, INPUTS, case_of, run_cli, run_json

TIMBER, SEASON = PLANNERS["transport"], load_case("timber-season")


@pytest.fixture(scope="module")
def example():
    return plan_transport(SEASON)


def small(settings=None, **tables):
    """Near is 300 + 10 and Far 320 + 30; the mill needs exactly what Near has in Q1."""
    usual = {
        "sources": {
            "name": ["Near", "Far", "Far"],
            "period": ["Q1", "Q1", "Q2"],
            "supply": [100, 100, 200],
            "purchase_price": [300, 320, 400],
        },
        "plants": {"name": "Mill", "period": ["Q1", "Q2"], "demand": [100, 50]},
        "lanes": {"from": ["Near", "Far"], "to": "Mill", "cost": [10, 30], "km": [20, 60]},
    }
    return case_of(settings, **usual | tables)


def yard(**row):
    return [{"name": "Mill", "holding_cost": 5, **row}]


def test_json_has_the_parts_periods_modes_and_stocks(capsys):
    plan = run_json(capsys, "transport", "timber-season")
    assert list(plan["costs"]) == ["haulage", "purchase", "handling", "holding"]
    assert sum(plan["costs"].values()) == pytest.approx(plan["total_cost"])
    assert sum(flow["cost"] for flow in plan["flows"]) == pytest.approx(plan["costs"]["haulage"])
    ways = {(flow["mode"], flow["leg"]) for flow in plan["flows"]}
    assert ways >= {("road", "direct"), ("road", "inbound"), ("rail", "outbound")}
    assert list(plan["stocks"][0]) == ["name", "assortment", "period", "quantity"]
    assert {row["period"] for row in plan["surplus"]} == {"Q1", "Q2", "Q3", "Q4"}


def test_a_plain_case_has_the_new_keys_too(capsys):
    plan = run_json(capsys, "transport", "timber-5x3")
    assert plan["costs"] == {"haulage": plan["total_cost"]} and "stocks" not in plan
    assert [plan["flows"][0][key] for key in ("period", "mode", "leg")] == [None, "road", "direct"]


@pytest.mark.parametrize(
    ("named", "order"),
    [
        ("Q3, Q1, Q2", "Q1, Q2, Q3"),
        ("IV kw., I kw., III kw., II kw.", "I kw., II kw., III kw., IV kw."),
        ("marzec, styczeń, luty", "styczeń, luty, marzec"),
        ("Jan 2027, Dec 2026, Feb 2027", "Dec 2026, Jan 2027, Feb 2027"),
        ("1.02.2027, 15.01.2027", "15.01.2027, 1.02.2027"),
        ("2027-10, 2027-09", "2027-09, 2027-10"),
        ("week 10, week 9", "week 9, week 10"),
        ("listopad, grudzień, styczeń", "listopad, grudzień, styczeń"),
        ("winter, thaw, summer", "winter, thaw, summer"),
    ],
)
def test_periods_run_by_the_calendar_else_as_they_are_named(named, order):
    case = case_of(plants={"name": "Mill", "demand": 1, "period": named.split(", ")})
    assert ", ".join(periods_of(case)) == order


def test_a_bid_is_what_one_more_unit_saves_even_where_the_plan_is_degenerate():
    found = bids(plan_transport(small()))
    # More wood in Q1 can only replace Near's, although the next lot would cost 350 delivered.
    assert found.lots["bid"].tolist() == pytest.approx([300, 280, 400])
    assert found.delivered["Mill"].tolist() == [310, 350, 430]


def test_every_bid_of_the_example_holds_when_tried(example):
    lots, sources = bids(example).lots, SEASON.table("sources")
    for at in (3, 150, 420):
        more = sources.iloc[[at]].assign(supply=0.01, purchase_price=0.0, min_take=0.0)
        rows = sources.to_dict("records") + more.to_dict("records")
        saved = (
            example.total_cost
            - plan_transport(edit_case(SEASON, {"sources": type(sources)(rows)})).total_cost
        )
        assert saved / 0.01 == pytest.approx(lots["bid"][at], abs=0.01)


def test_a_full_yard_and_a_binding_contract_have_their_worth():
    limits = binding_limits(plan_transport(small(stocks=yard(max=20))))
    assert limits.to_numpy().tolist() == [["stock_most", "Mill", "", "Q1", pytest.approx(75)]]
    assert worth_of_limits(plan_transport(small(stocks=yard(max=20)))).sentences == [
        "A yard larger by a tenth at Mill would save 150 PLN."
    ]
    sources = small().table("sources").assign(min_take=[0, 10, 50])
    worth = worth_of_limits(plan_transport(edit_case(small(), {"sources": sources})))
    assert worth.limits.to_numpy().tolist() == [["min_take", "Far", "", "Q1", pytest.approx(40)]]
    assert "cost 400 PLN in all" in worth.sentences[0]


def test_the_rail_link_is_worth_the_difference_of_the_reference_values(example):
    worth = worth_of_limits(example)
    assert "saves 1.35 million PLN against road alone" in worth.sentences[0]
    thaw = binding_limits(plan_transport(SEASON, {"rail_rate": 0.3}))
    assert thaw["period"][thaw["limit"] == "haulage_limit"].tolist() == ["Q2"]


def test_rail_has_its_own_co2_and_no_truckloads(example):
    lanes = truck_flows(example).lanes
    rail = lanes[lanes["mode"] == "rail"]
    tonnes = rail["quantity"] * rail["assortment"].map(
        {"pine pulpwood": 0.74, "spruce pulpwood": 0.72, "birch pulpwood": 0.81}
    )
    assert rail["co2_kg"].tolist() == pytest.approx((0.03 * tonnes * rail["km"]).tolist())
    assert not rail["loads"].any()


def test_the_map_shows_one_period_with_rail_dashed_and_terminals_apart(example):
    whole, thaw = timber_scene(example), timber_scene(example, period="Q2")
    assert len(thaw.flows) == (example.flows["period"] == "Q2").sum() < len(whole.flows)
    assert {flow.dashed for flow in whole.flows} == {True, False}
    assert sum(marker.shape == "diamond" for marker in whole.markers) == 3


def test_a_closed_terminal_handles_nothing():
    flows = plan_transport(SEASON, {"exclude": "Terminal Szczytno"}).flows
    assert "Terminal Szczytno" not in {*flows["from"], *flows["to"]} and "rail" in set(
        flows["mode"]
    )


@pytest.mark.parametrize(
    ("tables", "settings", "words"),
    [
        (
            {"periods": {"name": ["Q1", "Q2"], "haulage_limit": [None, 2400]}},
            {},
            "haulage limit by 600 t-km: Q2",
        ),
        (
            {"lanes": {"from": ["Near", "Far"], "to": "Mill", "cost": 1, "capacity": [None, 40]}},
            {},
            "Far → Mill · Q2 (10 t)",
        ),
        ({}, {"min_lot": 60}, "Allow smaller hauls than 60 t"),
    ],
)
def test_no_plan_names_the_period_the_limit_and_its_least_mend(tables, settings, words):
    with pytest.raises(NoPlanError) as refusal:
        plan_transport(small(settings, **tables))
    assert words in str(refusal.value) and "at Mill · Q2" in str(refusal.value)
    assert refusal.value.part_possible and "allow_cut_off=true" in str(refusal.value)
    shortage = plan_transport(small(settings, **tables), {"allow_cut_off": True}).shortage
    assert shortage["period"].tolist() == ["Q2"]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"periods": {"name": ["Q1", "Q 2"]}}, "“Q2” is not in the table of periods"),
        (
            {"rail": {"from": ["Far"], "to": "Mill"}},
            "rail, row 2, column cost: give the link a cost",
        ),
    ],
)
def test_what_cannot_be_planned_is_named(tables, words):
    with pytest.raises(InputError, match=words):
        plan_transport(small(**tables))


def test_purchase_prices_are_not_added_to_kilometres():
    lanes = {"from": ["Near", "Far"], "to": "Mill", "km": [9, 5]}
    plan = plan_transport(small(lanes=lanes, stocks=[]))
    assert plan.total_cost == (plan.flows["quantity"] * plan.flows["km"]).sum()
    assert "Purchase prices are left out" in plan.warnings[0]


def test_a_lot_without_a_price_is_warned_of():
    sources = small().table("sources").assign(purchase_price=[None, 320, 400])
    (warning,) = plan_transport(edit_case(small(), {"sources": sources})).warnings
    assert "counts as free" in warning and "Near" in warning


def test_the_saving_against_today_does_not_depend_on_last_years_size():
    case = load_case(INPUTS / "sawmill-haulage.xlsx")
    larger = edit_case(
        case, {"current_plan": case.table("current_plan").eval("quantity = 1.15 * quantity")}
    )
    plans = [plan_transport(own) for own in (case, larger)]
    assert all("(9.6%) less than your current plan" in TIMBER.headline(plan) for plan in plans)
    for plan in (*plans, plan_transport(load_case(INPUTS / "sawmill-year.xlsx"))):
        against = against_today(plan)
        assert against.changes["saving"].sum() == pytest.approx(against.saving)
        assert against.changes["saving"].is_monotonic_decreasing
        assert "first ten changes" in " ".join(today_sentences(plan, against))


def test_a_change_names_the_haul_that_gives_way_and_its_saving():
    today = {"from": ["Far"], "to": "Mill", "quantity": [300]}
    lots = {"name": ["Near", "Far"], "supply": [100, 500], "purchase_price": [300, 320]}
    against = against_today(plan_transport(small(sources=lots, current_plan=today)))
    assert against.changes.to_numpy().tolist() == [["Mill", "", "Far", "Near", 100, 4000]]


def test_where_all_wood_is_bought_a_change_saves_only_haulage():
    lots = {"name": ["Near", "Far"], "supply": 100, "purchase_price": [300, 400]}
    lanes = {"from": ["Near", "Near", "Far", "Far"], "to": ["A", "B"] * 2, "cost": [10, 30, 30, 10]}
    today = {"from": ["Far", "Near"], "to": ["A", "B"], "quantity": [90, 70]}
    plants = {"name": ["A", "B"], "demand": 100}
    plan = plan_transport(small(sources=lots, plants=plants, lanes=lanes, current_plan=today))
    against = against_today(plan)
    assert (against.saving, against.wood_saving) == (pytest.approx(4000), 0)
    assert against.changes["saving"].max() == pytest.approx(2000)
    assert "Bringing it in costs 2,000 PLN instead of 6,000 PLN (-66.7%)." in TIMBER.headline(plan)


def test_a_what_if_closes_no_depot_that_is_not_there_today():
    depots, case = PLANNERS["depots"], load_case(INPUTS / "depots-today.xlsx")
    best = plan_depots(case)
    name = best.depots["name"].iloc[0]
    words = depots.difference(best, plan_depots(case, {f"status.{name}": "closed"}))
    assert f"No longer in the plan: {name}" in words and "close" not in words


def test_depots_are_compared_with_those_open_today():
    depots, case = PLANNERS["depots"], load_case(INPUTS / "depots-today.xlsx")
    held = {f"status.{name}": "closed" for name in case.table("depots")["name"]}
    today = plan_depots(case, held | {"status.Olsztyn": "open", "status.Ełk": "open"})
    best = plan_depots(case)
    saving = next(figure.value for figure in depots.figures(best) if figure.key == "saving")
    assert saving == pytest.approx(today.total_cost - best.total_cost) and saving > 0
    assert depots.tables(best)["Against today"].iloc[:, -1].sum() == pytest.approx(saving, abs=20)
    assert "the same as with today's" in depots.headline(today)


def test_haul_orders_have_a_sheet_for_each_plant_with_the_users_own_columns():
    sources = small().table("sources").assign(Umowa=["=1+1", AWKWARD_NAME, AWKWARD_NAME])
    plan = plan_transport(edit_case(small(), {"sources": sources}))
    book = openpyxl.load_workbook(io.BytesIO(orders_file(".xlsx", plan)))
    assert book.sheetnames == ["Mill"] and book["Mill"]["I2"].data_type == "s"
    words = [row[0] for row in book["Mill"].iter_rows(7, values_only=True)]
    assert list(book["Mill"].values)[4] == ("Total", None, None, 150, 6, None, None, 2500, None)
    assert words[0] == "150 t in 6 truckloads, for 2\xa0500.00 PLN." and "25 t" in words[-1]
    assert list(book["Mill"].values)[:3] == [
        (
            "From",
            "To",
            "Period",
            "Quantity (t)",
            "Truckloads",
            "Distance (km)",
            "Price (PLN/t)",
            "Cost (PLN)",
            "Umowa",
        ),
        ("Near", "Mill", "Q1", 100, 4, 20, 10, 1000, "=1+1"),
        ("Far", "Mill", "Q2", 50, 2, 60, 30, 1500, AWKWARD_NAME),
    ]
    page = orders_file(".html", plan).decode()
    assert "&lt;img src=x" in page and "<img src=x" not in page and "320" not in page


def test_the_command_writes_orders_with_every_haul(capsys, tmp_path, example):
    assert run_cli(capsys, "transport", "timber-season", "--orders", tmp_path / "o.html")[0] == 0
    page = (tmp_path / "o.html").read_text(encoding="utf-8")
    assert page.count("<tr>") - 2 * page.count("<table>") == len(example.flows)


@pytest.mark.parametrize("language", ["en", "pl"])
def test_a_template_and_a_report_of_the_season_give_its_plan_again(example, language):
    with using_language(language):
        files = [template("transport", SEASON), plan_file(".xlsx", TIMBER, example, {})]
    for content in files:
        again = plan_transport(read_case([("a.xlsx", content)]))
        assert again.total_cost == pytest.approx(example.total_cost)


def test_every_report_and_a_comparison_can_be_made(example):
    assert all(
        b"Terminal" in plan_file(end, TIMBER, example, {}) for end in FORMATS if end != ".xlsx"
    )
    dearer = plan_transport(SEASON, {"rail_pct": 300})
    lanes = Comparison(TIMBER, {"a": example, "b": dearer}).lane_table("b")
    assert not lanes.duplicated(["From", "To", "Assortment"]).any() and len(lanes)


def test_needing_more_of_the_cheaper_wood_is_no_saving():
    prices = {"logs": 400, "pulp": 100}
    case = case_of(
        sources=[
            {"name": "S", "assortment": kind, "supply": 99, "purchase_price": price}
            for kind, price in prices.items()
        ],
        plants=[
            {"name": "P", "assortment": kind, "demand": demand}
            for kind, demand in (("logs", 10), ("pulp", 50))
        ],
        lanes=[{"from": "S", "to": "P", "cost": 5}],
        current_plan=[{"from": "S", "to": "P", "assortment": k, "quantity": 20} for k in prices],
    )
    against = against_today(plan_transport(case))
    assert (against.today_quantity, against.saving) == pytest.approx((40, 0))


def test_haul_orders_leave_out_own_columns_that_may_be_money():
    own = {
        "Wartość zł": "254700",
        "Värde": "254 700,5",
        "Uwagi": "po 391zł",
        "Nr umowy": "1207",
        "Leśniczy": "Dział 1",
    }
    tables = {
        "sources": small().table("sources").assign(**own),
        "plants": small().table("plants").assign(address="ul. Leśna 4, Pisz"),
    }
    (section,) = order_sections(plan_transport(edit_case(small(), tables)))
    (table,) = section.tables.values()
    assert [name for name in table if name in own] == ["Nr umowy", "Leśniczy"]
    assert "Deliver to: ul. Leśna 4, Pisz." in section.remarks


def test_a_plan_that_delivers_nothing_is_still_compared_with_today():
    sources = small().table("sources").assign(period="Q3")
    today = pd.DataFrame({"from": ["Near"], "to": "Mill", "quantity": 100})
    plan = plan_transport(edit_case(small(), {"sources": sources, "current_plan": today}))
    assert plan.flows.empty and "No saving can be stated" in TIMBER.headline(plan)


def test_haul_orders_bear_their_date_and_a_sum_for_each_period():
    plants = {"name": "Mill", "period": ["Q1", "Q2"], "demand": [150, 50]}
    (section,) = order_sections(plan_transport(small(plants=plants)))
    assert "Q1: 150 t; Q2: 50 t." in section.remarks
    assert str(datetime.date.today().year) in section.remarks[0]


def test_the_answer_says_what_a_shortage_costs_and_what_is_not_bought():
    plan = plan_transport(small(), {"shortage_cost": 350})
    assert "What is lacking costs 17,500 PLN more." in TIMBER.headline(plan)
    assert TIMBER.remarks(plan)[0].startswith("300 t of what is on offer is not bought")


def test_a_rule_that_is_cheaper_only_by_leaving_demand_unmet_is_no_yardstick():
    case = case_of(
        sources={"name": ["A", "B"], "supply": 10},
        plants={"name": ["P", "Q"], "demand": 10},
        lanes={"from": ["A", "A", "B"], "to": ["P", "Q", "P"], "cost": [1, 5, 5]},
    )
    assert not any("nearest source" in remark for remark in TIMBER.remarks(plan_transport(case)))


def test_a_plant_that_is_not_on_the_map_is_still_among_the_deliveries():
    case = case_of(
        sources={"name": ["A"], "supply": 30, "lat": 52, "lon": 20},
        plants={"name": ["P", "Q"], "demand": [10, 20], "lat": [53, None], "lon": [21, None]},
        lanes={"from": "A", "to": ["P", "Q"], "cost": 1},
    )
    assert [bar[:2] for bar in timber_scene(plan_transport(case)).bars] == [
        ("Q", "20 t"),
        ("P", "10 t"),
    ]


def test_the_users_own_costs_of_closing_are_summed_beside_the_saving():
    case = load_case(INPUTS / "depots-today.xlsx")
    rows = case.table("depots").assign(today="true", **{"Closure cost (PLN)": "1000"})
    plan = plan_depots(edit_case(case, {"depots": rows}))
    total = 1000 * (rows["name"].nunique() - len(plan.depots))
    assert f"“Closure cost (PLN)”: {total:,} for the depots" in " ".join(plan.warnings)
