"""Limits in place of demands, prices in small coins, and lists that only look like others."""

import pytest

from core import plan_depots, plan_sugar, plan_transport
from core.files import read_upload
from core.files.summary import summary
from core.planners import PLANNERS
from tests.files.sheets import demand, supply, xlsx

SOURCES = "Supplier;Supply (t)\nAsh;60\nElm;40"
PLANTS = "Mill;Demand (t)\nYork;30\nBath;70"
COSTS = "£/t;York;Bath\nAsh;4;6\nElm;5;3"


def reading(**sheets):
    return read_upload([("book.xlsx", xlsx(sheets))])


@pytest.mark.parametrize("heading", ["Max intake (t)", "Limit przyjęcia [t]", "Can take (t)"])
def test_a_limit_that_is_not_filled_is_no_shortage(heading):
    case = reading(A=SOURCES, B=f"Mill;{heading}\nYork;100\nBath;50", C=COSTS).accepted()
    plan, timber = plan_transport(case), PLANNERS["transport"]
    assert timber.headline(plan) == (
        "100 t is delivered for 360 GBP. The plants could take 50 t more, most of it at York."
    )
    assert "Shortage" not in [*timber.tables(plan), *(f.label for f in timber.figures(plan))]


@pytest.mark.parametrize("heading", ["Capacity (t)", "Maksymalny przerób [t]"])
def test_a_limit_shares_the_harvest_as_in_format_1_and_says_so(heading):
    case = reading(A=SOURCES, B=f"Mill;{heading}\nYork;100\nBath;50", C=COSTS).accepted()
    plan = plan_sugar(case)
    assert case.settings.demand_is_limit
    assert plan.total_cost == pytest.approx(60 * 4 + 20 / 3 * 5 + 100 / 3 * 3)
    assert any("a cheaper plan may exist" in warning for warning in plan.warnings)
    assert plan_sugar(case, case.settings.changed(mode="quota")).total_cost == 360


def test_a_demand_that_is_not_met_is_still_a_shortage():
    case = reading(A=SOURCES, B="Mill;Demand (t)\nYork;100\nBath;50", C=COSTS).accepted()
    assert "50 t is lacking" in PLANNERS["transport"].headline(plan_transport(case))


def milk(title):
    rows = "Dairy;Kolno;Wizna;Demand (l)\nAlfa;3;7;500\nBeta;9;4;400\nSupply (l);500;400"
    return reading(Milk=f"{title}\n{rows}")


def test_a_price_in_grosze_is_converted_and_shown_with_its_unit():
    read = milk("Koszt zwózki w groszach za litr")
    assert plan_transport(read.case).total_cost == pytest.approx(31)
    assert summary(read.case, read.mapping).endswith("(0.03–0.09 PLN/l)")


@pytest.mark.parametrize("title", ["Haulage cost in Rappen per litre", "Cost per litre"])
def test_a_price_for_a_litre_in_no_known_money_is_doubted(title):
    assert any("currency" in alarm for alarm in milk(title).context.dialogue.alarms)


def priced(title):
    """As a matrix under the title, and as a list with it for a heading."""
    lanes = f"From;To;{title}\nAsh;York;4\nAsh;Bath;6\nElm;York;5\nElm;Bath;3"
    matrix = f"{title}\n;York;Bath\nAsh;4;6\nElm;5;3"
    return [reading(A=SOURCES, B=PLANTS, C=prices) for prices in (matrix, lanes)]


@pytest.mark.parametrize(
    ("title", "scale"),
    [
        ("Koszty jednostkowe (w setkach zł)", 100),
        ("Costs in hundreds of dollars per ton", 100),
        ("Cost per ton ($00s)", 100),
        ("Cost per tonne in pence", 0.01),
        ("Cost per thousand tonnes (£)", 0.001),
        ("Cost per 1,000 t", 0.001),
        ("Kosten in Tausend Euro je t", 1000),
        ("Стоимость, тыс. руб./т", 1000),
        ("Freight $/lb", 2204.62),
        ("Freight (USD/MT)", 1),
        ("Koszt (Kowalski, zł/t bez VAT)", 1),
        ("Freight in March $/t", 1),
        ("Koszty w listopadzie w zł/t", 1),
        ("Koszt za przewóz tony (zł)", 1),
    ],
)
def test_a_prices_whole_unit_is_read(title, scale):
    for read in priced(title):
        assert plan_transport(read.accepted()).total_cost == pytest.approx(420 * scale, rel=1e-5)
        assert not read.context.dialogue.alarms


@pytest.mark.parametrize(
    ("title", "word"),
    [
        ("Cost in Rappen per tonne", "Rappen"),
        ("Cost (mii lei/t)", "mii"),
        ("Koszt w tuzinach zł za tonę", "tuzinach"),
        ("Freight per cwt ($)", "cwt"),
        ("Kosten je Sack (€)", "Sack"),
        ("Freight, $ per barrel", "barrel"),
    ],
)
def test_an_unknown_word_in_a_prices_unit_is_doubted(title, word):
    for read in priced(title):
        assert any(f"“{word}” in" in alarm for alarm in read.context.dialogue.alarms)


@pytest.mark.parametrize(
    "unit", ["barrels", "wagony", "10 t", "worki 50 kg", "Mt", "MBF", "short tons", "Long tons"]
)
def test_an_unknown_unit_of_quantity_is_doubted_beside_a_price_for_a_tonne(unit):
    sides = {"A": SOURCES.replace("(t)", f"({unit})"), "B": PLANTS.replace("(t)", f"({unit})")}
    assert any("no known unit" in x for x in reading(**sides, C=COSTS).context.dialogue.alarms)


@pytest.mark.parametrize(("unit", "tonnes"), [("tpa", 1), ("ktpa", 1e3), ("Mtpy", 1e6)])
def test_tonnes_a_year_are_read_with_their_scale(unit, tonnes):
    sides = {"A": SOURCES.replace("(t)", f"({unit})"), "B": PLANTS.replace("(t)", f"({unit})")}
    read, plain = reading(**sides, C=COSTS), reading(A=SOURCES, B=PLANTS, C=COSTS)
    assert not read.context.dialogue.warnings
    assert supply(read.case) == {name: tonnes * t for name, t in supply(plain.case).items()}


def test_quantities_and_prices_may_share_an_unknown_unit():
    sides = {"A": SOURCES.replace("(t)", "(bales)"), "B": PLANTS.replace("(t)", "(bales)")}
    assert not reading(**sides, C=COSTS.replace("£/t", "£/bale")).context.dialogue.alarms


def test_a_rent_with_its_service_is_a_fixed_cost():
    case = reading(
        Oferty="Miasto;Czynsz z obsługą (zł);Przepustowość (t)\nKutno;5000;100\nTurek;3000;100",
        Odbiorcy="Odbiorca;Popyt (t)\nHuta;30\nMłyn;70",
        Koszty="zł/t;Huta;Młyn\nKutno;4;6\nTurek;5;7",
    ).accepted()
    assert plan_depots(case).total_cost == pytest.approx(3000 + 150 + 490)


def test_opening_hours_are_no_tariff_and_a_loaded_mile_is_a_mile():
    read = reading(
        A=SOURCES,
        B="Mill;Wanted (t);Open\nYork;30;6-22\nBath;70;7-18",
        C="Base charge (£/t);4\nPer tonne per loaded mile (£);0,1\n\n"
        "Miles;York;Bath\nAsh;10;50\nElm;40;20",
    )
    assert plan_transport(read.accepted()).total_cost == pytest.approx(400 + 30 + 150 + 80)


def test_hauliers_under_one_title_are_all_offers_whatever_their_names():
    bids = "Bids, $/t\nFrom;To;Heartland;Red Trucking;Prairie\n"
    bids += "Ash;York;5;4;6\nAsh;Bath;9;8;7\nElm;York;7;9;8\nElm;Bath;4;3;5"
    case = reading(A=SOURCES, B=PLANTS, C=bids).accepted()
    assert plan_transport(case).total_cost == 30 * 4 + 30 * 7 + 40 * 3


def test_lanes_tell_the_roles_that_words_do_not():
    sites = (
        "Site;Type;Tonnes\nDerby;Factory;90\nRugby;Sorter;80\nLeeds;Customer;30\nYork;Customer;40"
    )
    lanes = "From;To;£/t\nDerby;Rugby;2\nRugby;Leeds;3\nRugby;York;5"
    case = reading(Sites=sites, Lanes=lanes).accepted()
    assert (supply(case), demand(case)) == ({"Derby": 90}, {"Leeds": 30, "York": 40})
    assert plan_depots(case).total_cost == pytest.approx(140 + 90 + 200)


def test_of_whole_problems_for_different_years_the_latest_is_proposed():
    year = "Pulp {}\n£/t;York;Bath;Supply\nAsh;4;6;{}\nElm;5;3;40\nDemand;30;{}"
    case = reading(**{"old one": year.format(2024, 50, 55), "new": year.format(2025, 60, 70)})
    assert supply(case.accepted()) == {"Ash": 60, "Elm": 40}


@pytest.mark.parametrize("heading", ["Days", "Working days", "Dni"])
def test_a_bare_column_of_days_multiplies_a_daily_intake(heading):
    plants = f"Mill;Daily intake (t);{heading}\nYork;3;10\nBath;5;14"
    assert demand(reading(A=SOURCES, B=plants, C=COSTS).accepted()) == {"York": 30, "Bath": 70}


def test_a_limit_beside_a_daily_capacity_is_kept_however_small():
    plants = "Cukrownia;Przerób dobowy [t];Limit dla rejonu [t]\nYork;80;30\nBath;50;70"
    assert demand(reading(A=SOURCES, B=plants, C=COSTS).accepted()) == {"York": 30, "Bath": 70}


def test_an_assortment_may_be_called_as_a_unit_is():
    stocks = "Supplier;Log;Pallet;Chip;All products\nAsh;10;20;35;65\nElm;15;5;20;40"
    orders = "Customer;Product;Tonnes\nYork;Log;20\nYork;Pallet;25\nBath;Chip;50"
    plan = plan_transport(reading(A=stocks, B=orders, C=COSTS).accepted())
    assert (plan.delivered, plan.settings.unit) == (95, "t")


def test_a_word_that_all_names_begin_with_makes_no_margin():
    rows = [
        f"Miete {name};{t};{km}" for name, t, km in (("Elze", 40, "9;20"), ("Peine", 35, "30;8"))
    ]
    clamps = "\n".join(["Ort;Menge in t;km Clauen;km Uelzen", *rows, "Miete Lehrte;25;14;15"])
    case = reading(A=f"{clamps}\nSumme;100\n\nWerk;Bedarf in t\nClauen;50\nUelzen;50").accepted()
    assert len(supply(case)) == 3 and demand(case) == {"Clauen": 50, "Uelzen": 50}


def test_the_plants_of_a_tableau_may_be_headed_with_km():
    sheet = "Skąd;Ile mają (mp);Elbląg (km);Pisz (km)\nOlcha;60;71;53\nWda;40;160;41"
    case = reading(A=f"{sheet}\nIle potrzebują (mp);;30;70").accepted()
    assert demand(case) == {"Elbląg": 30, "Pisz": 70} and case.has("lanes", "km")
