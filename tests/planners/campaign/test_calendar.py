"""The delivery calendar keeps its rules, which are checked here once more, day by day."""

import datetime
import io
import math
import random
from collections import defaultdict

import openpyxl
import pandas as pd
import pytest

from core import InputError, NoPlanError, SolverError, load_case, plan_campaign, plan_sugar
from core.case import edit_case
from core.planners import PLANNERS
from core.planners.campaign import calendar_answer as answer
from core.planners.campaign.analysis import haulage_over_nearest
from core.planners.campaign.calendar import busiest_over_mean, dated, pick_ups_of
from core.planners.campaign.calendar_check import check_calendar
from core.planners.campaign.map import campaign_scene
from core.planners.campaign.what_if import what_if_sentences
from core.reports.excel import tables_workbook
from core.watch import Watch
from tests.support import INPUTS, case_of, run_json

GROWERS, ZERO = load_case("beet-growers"), datetime.date(2026, 9, 14)
LACKING = {"sugar_content": 17, "storage_loss": 0.02, "process_loss": 1.2, "fixed_rate": 0.4}


@pytest.fixture(scope="module")
def example():
    return plan_campaign(GROWERS, {"schedule": True})


def day(number):
    return ZERO + datetime.timedelta(number)


def random_case(seed, kind):
    draw = random.Random(seed)
    count, days = (
        draw.randint(5, 150),
        draw.uniform(0.5, 4) if kind == "few days" else draw.uniform(10, 60),
    )
    supply = [round(draw.lognormvariate(5.5, 1), 1) for _ in range(count)]
    supply[0] += 3 * sum(supply) * (kind == "huge grower")
    places = [(52 + draw.gauss(0, 0.2), 17 + draw.gauss(0, 0.3)) for _ in range(count // 2 + 1)]
    lat, lon = zip(*(draw.choice(places) for _ in supply), strict=True)
    sources = pd.DataFrame(
        {"name": [f"G{n}" for n in range(count)], "supply": supply, "lat": lat, "lon": lon}
    )
    factories = 1 if kind == "tight" else draw.randint(1, 3)
    capacity = sum(supply) / days / factories
    if kind == "tight":
        # Each grower is ready on the very day on which the factory would otherwise run out.
        sources["ready"] = [
            day(int(before / capacity)) for before in sources["supply"].cumsum() - sources["supply"]
        ]
    plants = [
        {
            "name": f"F{n}",
            "lat": 52 + n / 10,
            "lon": 17,
            "daily_capacity": capacity,
            "start": day(n),
        }
        for n in range(factories)
    ]
    rules = {"schedule": True, "yard_days": draw.choice([0, 0.5, 2]), "rounds": draw.randint(1, 4)}
    return case_of(LACKING | rules, sources=sources, plants=plants)


def assert_rules(plan):
    settings, plants = plan.settings, plan.case.table("plants").set_index("name")
    ready = plan.case.table("sources").set_index("name")["ready"].dropna()
    received, days, totals = defaultdict(float), defaultdict(set), defaultdict(float)
    for row in plan.to_dict()["schedule"]:
        date, lane = datetime.date.fromisoformat(row["date"]), (row["from"], row["to"])
        assert row["quantity"] > 0 and (
            row["from"] not in ready or ready[row["from"]].date() <= date
        )
        received[row["to"], date] += row["quantity"]
        totals[lane] += row["quantity"]
        days[lane].add(date.toordinal())
    assert totals == pytest.approx(plan.flows.set_index(["from", "to"])["quantity"].to_dict())
    assert all(sum(n - 1 not in own for n in own) <= settings.rounds for own in days.values())
    for name, length, beet in plan.plants[["name", "days", "beet"]].to_numpy():
        capacity, so_far = plants["daily_capacity"][name], 0
        for n in range(math.ceil(length)):
            so_far += received[name, plants["start"][name].date() + datetime.timedelta(n)]
            stock = so_far - min(capacity * (n + 1), beet)
            assert -1e-5 * capacity <= stock <= (settings.yard_days + 1e-5) * capacity
        assert so_far == pytest.approx(beet)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", ["plain", "tight", "huge grower", "few days"])
def test_random_calendars_keep_the_rules(kind, seed):
    plan = plan_campaign(random_case(seed, kind), {"engine": "network"})
    assert_rules(plan)
    is_level = busiest_over_mean(plan.trucks).max() <= 1.05
    assert is_level or kind == "tight"
    assert is_level != any("uneven" in warning for warning in plan.warnings)


def test_the_example_has_its_reference_values_and_a_level_fleet(example):
    assert example.total_sugar == pytest.approx(238_204.84, abs=0.01)
    assert example.days == pytest.approx([102.603, 91.318, 102.461], abs=1e-3)
    assert_rules(example)
    assert busiest_over_mean(example.trucks).max() <= 1.05 and not example.warnings
    fleets = example.trucks.groupby("plant")[["trucks", "nearest_first"]].max()
    assert (fleets["trucks"] < fleets["nearest_first"]).all()


@pytest.mark.parametrize("cut", ["even", "cheapest"])
def test_the_sugar_planners_own_hauls_get_a_calendar(cut):
    plan = plan_sugar(GROWERS, {"quota_pct": 90, "cut": cut, "exclude": "Factory Jarocin"})
    own = dated(plan, Watch())
    brought = own.schedule.groupby(["from", "to"])["quantity"].sum().to_dict()
    assert brought == pytest.approx(plan.flows.set_index(["from", "to"])["quantity"].to_dict())
    factories = GROWERS.table("plants").set_index("name")
    for name, days in own.trucks.groupby("plant"):
        assert days["date"].min() == factories["start"][name]
        assert days["sliced"].iloc[:-1].eq(factories["daily_capacity"][name]).all()


def test_a_calendar_that_runs_past_a_factorys_most_days_says_so():
    plants = GROWERS.table("plants").assign(demand=[600_000, 400_000, 500_000], max_days=100)
    plan = plan_sugar(edit_case(GROWERS, {"plants": plants}), {"mode": "quota"})
    late = plants["name"][plants["demand"] > 100 * plants["daily_capacity"]].tolist()
    (warning,) = dated(plan, Watch()).warnings
    assert late and [name for name in plants["name"] if name in warning] == late


def test_a_small_grower_goes_at_once_and_a_large_one_early_and_late(example):
    lanes = (
        pick_ups_of(example.schedule)
        .groupby(["from", "to"])
        .agg(
            quantity=("quantity", "sum"),
            runs=("first", "size"),
            first=("first", "min"),
            last=("first", "max"),
        )
    )
    assert (lanes["runs"][lanes["quantity"] < 1000] == 1).all()
    large = lanes[lanes["quantity"] > 1500]
    assert ((large["last"] - large["first"]).dt.days > 25).mean() > 0.95


def test_json_has_the_schedule_and_the_trucks_only_when_asked(capsys):
    assert "schedule" not in run_json(capsys, "campaign", "beet-growers")
    plan = run_json(capsys, "campaign", "beet-growers", "--set", "schedule=true")
    assert list(plan["schedule"][0]) == ["from", "to", "date", "quantity"]
    first = plan["trucks"][0]
    assert (first["plant"], first["date"], first["trucks"]) == (
        "Factory Jarocin",
        "2026-09-14",
        math.ceil(first["hours"] / 20),
    )


def test_growers_with_a_last_day_go_early_and_those_still_late_are_named():
    def last_days(due):
        sources = {"name": [f"G{n}" for n in range(40)], "supply": 100, "lon": 17.1}
        sources |= {"lat": [52 + n % 7 / 50 for n in range(40)], "fetch_by": due}
        plants = [{"name": "F", "lat": 52, "lon": 17, "daily_capacity": 100, "start": ZERO}]
        plan = plan_campaign(case_of(LACKING | {"schedule": True}, sources=sources, plants=plants))
        late = [warning for warning in plan.warnings if "after their last day" in warning]
        return plan.schedule.groupby("from")["date"].max(), late

    latest = set(last_days([None] * 40)[0].nlargest(4).index)
    last, late = last_days([day(20) if f"G{n}" in latest else None for n in range(40)])
    assert last[[*latest]].max() <= pd.Timestamp(day(20)) and not late
    _last, (late,) = last_days([day(-1), *[None] * 39])
    assert "last day: G0 (" in late


def test_ready_dates_that_starve_a_factory_are_named_by_day_and_tonnes():
    sources = {
        "name": ["A", "B"],
        "supply": [150, 350],
        "ready": [None, day(3)],
        "lat": 52.1,
        "lon": 17,
    }
    plants = [{"name": "F", "lat": 52, "lon": 17, "daily_capacity": 100, "start": ZERO}]
    with pytest.raises(
        NoPlanError, match=r"F would run out of beet \(15 Sept? 2026 – 16 Sept? 2026\): up to 150 t"
    ):
        plan_campaign(case_of(LACKING | {"schedule": True}, sources=sources, plants=plants))


def test_a_calendar_needs_dates():
    undated = edit_case(
        GROWERS, {"plants": GROWERS.table("plants").assign(start=None)}, {"day_zero": ""}
    )
    with pytest.raises(InputError, match="needs the factories' starts"):
        plan_campaign(undated, {"schedule": True})


def shifted(rows, days, where=slice(None)):
    rows = rows.copy()
    rows.loc[where, "date"] += pd.Timedelta(days=days)
    return rows


@pytest.mark.parametrize(
    ("spoil", "changes", "rule"),
    [
        (lambda rows: rows[1:], {}, "does not bring the plan's beet"),
        (lambda rows: shifted(rows, 5), {}, "runs out of beet"),
        (lambda rows: shifted(rows, -5), {}, "before it is ready"),
        (lambda rows: rows, {"rounds": 2}, "too many pick-ups"),
        (lambda rows: rows, {"yard_days": 0}, "overflows"),
        (lambda rows: rows, {"truck_speed": 40}, "counted wrongly"),
    ],
)
def test_the_check_catches_a_broken_calendar(example, spoil, changes, rule):
    with pytest.raises(SolverError, match=rule):
        check_calendar(
            GROWERS,
            GROWERS.resolve(changes),
            example.flows,
            spoil(example.schedule),
            example.trucks,
        )


def test_a_late_start_says_how_many_growers_dates_move(example):
    late = plan_campaign(GROWERS, {"schedule": True, "delay.Factory Kościan": 7})
    before, after = (
        p.schedule.groupby("from")[["to", "date"]].apply(lambda r: r.to_numpy().tolist())
        for p in (example, late)
    )
    assert f"The dates of {(before != after).sum()} growers of 900 move" in " ".join(
        what_if_sentences(example, late)
    )
    assert not list(answer.moved_sentences(example, example))


def test_the_map_shows_one_day_with_the_catchments(example):
    whole, one = campaign_scene(example), campaign_scene(example, day(20))
    assert (
        0
        < len(one.flows)
        <= (example.schedule["date"] == pd.Timestamp(day(20))).sum()
        < len(whole.flows)
    )
    points = [marker.point for marker in whole.markers]
    assert len(points) == len(set(points))


def test_lists_to_hand_over_have_the_users_own_columns():
    sources = GROWERS.table("sources").assign(Przewoźnik=["Trans-Pol", "=Kowal"] * 450)
    plan = plan_campaign(edit_case(GROWERS, {"sources": sources}), {"schedule": True})
    book = openpyxl.load_workbook(io.BytesIO(tables_workbook(answer.day_lists(plan))))
    assert book.sheetnames[3:] == ["=Kowal", "Trans-Pol"] and len(book.sheetnames) == 5
    dates = answer.growers_dates(plan)
    assert len(dates) == len(plan.flows) and list(dates)[-2:] == ["Town", "Przewoźnik"]
    parts = dates[[f"Pick-up {n} (t)" for n in (1, 2, 3)]].sum(axis=1)
    assert parts.tolist() == pytest.approx(dates["Quantity (t)"].tolist(), abs=0.3)


def test_an_end_limits_the_days_and_a_late_start_does_not_move_it():
    case = load_case(INPUTS / "growers.xlsx")
    for late in (0, 10):
        plan = plan_campaign(case, LACKING | {"delay.Nakło nad Notecią": late, "supply_pct": 106})
        assert plan.days[2] == pytest.approx(92 - late) and not plan.warnings


def test_a_report_of_a_calendar_has_the_dates(example):
    planner = PLANNERS["campaign"]
    assert (
        "Growers' dates" in planner.tables(example)
        and "trucks in all" in planner.remarks(example)[0]
    )


def test_haulage_that_the_sugar_does_not_pay_for_is_named(example):
    flows, leg = example.flows, example.network.direct
    cheapest = dict(zip(leg.origins.names, leg.cost[0].min(axis=1), strict=True))
    extra = (flows["cost"] - flows["quantity"] * flows["from"].map(cheapest)).sum()
    assert haulage_over_nearest(example) == pytest.approx(extra)
    assert "chosen for sugar alone" in PLANNERS["campaign"].remarks(example)[1]
