"""Exports whose lanes name their ends by numbers, in any order."""

from datetime import datetime

import pytest

from core import plan_transport
from core.files import read_upload
from tests.files.sheets import demand, lanes, supply, xlsx
from tests.files.test_limits_and_coins import COSTS, PLANTS, SOURCES, reading
from tests.files.test_mappings import marked

PRICES = {("Alfa", "Huta"): 4, ("Beta", "Huta"): 5, ("Gama", "Huta"): 9}
PRICES |= {("Alfa", "Młyn"): 6, ("Beta", "Młyn"): 3, ("Gama", "Młyn"): 7}
FIGURES = ["A!D2:D4 sources.supply", "B!C2:C3 plants.demand", "C!D2:D7 lanes.cost"]
CODES = ["A!A2:A4 sources.code", "B!A2:A3 plants.code"]
ENDS = ["C!C2:C7 sources.name", "C!B2:B7 plants.name"]


def export(source, plant, headings=("Q1;Q2;Q3;Q4", "Q5;Q6;Q7", "Q8;Q9;Q10;Q11")):
    """Places are numbered from `source` and `plant`. Lanes go by plant, which stands first."""
    sources = {"Alfa": "18-410;10", "Beta": "18-417;20", "Gama": "18-424;15"}
    ids = {name: source + at for at, name in enumerate(sources)}
    ids |= {"Huta": plant, "Młyn": plant + 1}
    rows = (
        [f"{ids[name]};{name};{rest}" for name, rest in sources.items()],
        [f"{ids['Huta']};Huta;12", f"{ids['Młyn']};Młyn;18"],
        [f"{500 + at};{ids[b]};{ids[a]};{PRICES[a, b]}" for at, (a, b) in enumerate(PRICES)],
    )
    sheets = zip("ABC", headings, rows, strict=True)
    return [("a.xlsx", xlsx({name: "\n".join([head, *body]) for name, head, body in sheets}))]


@pytest.mark.parametrize("firsts", [(1001, 21), (1, 1)])
@pytest.mark.parametrize("more", [[], CODES, ENDS, CODES + ENDS])
def test_marked_prices_find_their_ends_by_code(firsts, more):
    names = ["A!B2:B4 sources.name", "B!B2:B3 plants.name"]
    read = marked(export(*firsts), *names, *more, *FIGURES)
    assert lanes(read.accepted()) == PRICES
    assert not any("in the lists' order" in alarm for alarm in read.context.dialogue.alarms)


def test_postcodes_are_no_zones_and_units_need_no_slash():
    headings = (
        "ID_KONTR;NAZWA;KOD_POCZT;SKUP_L_DOBA",
        "ID_ZAKL;NAZWA;POTRZEBA_L_DOBA",
        "ID_TRASY;ID_ZAKL;ID_KONTR;KOSZT_ZL_ZA_1000L",
    )
    case = read_upload(export(1001, 21, headings)).accepted()
    assert (case.settings.unit, demand(case)) == ("l", {"Huta": 12, "Młyn": 18})
    assert lanes(case) == pytest.approx({lane: price / 1000 for lane, price in PRICES.items()})


def test_a_dated_title_heads_no_columns():
    rows = [["Stock report", None, datetime(2025, 7, 14)], []]
    rows += [["Elevator", "Room (t)", "On hand (t)"], ["Ash", 90, 60], ["Elm", 80, 40]]
    assert supply(reading(A=rows, B=PLANTS, C=COSTS).accepted()) == {"Ash": 60, "Elm": 40}


def test_money_for_a_measure_is_offered_as_the_price_under_any_word():
    prices = "From;To;Truck $/bu\nAsh;York;4\nAsh;Bath;6\nElm;York;5\nElm;Bath;3"
    sides = {"A": SOURCES.replace("(t)", "(bu)"), "B": PLANTS.replace("(t)", "(bushels)")}
    case = reading(**sides, C=prices).accepted()
    assert (case.settings.unit, plan_transport(case).total_cost) == ("bu", 420)


def test_a_remark_in_brackets_after_a_unit_is_no_unknown_unit():
    prices = "From;To;£/t;Max t (planning limit)\nAsh;York;4;\nAsh;Bath;6;50\nElm;Bath;3;"
    warnings = reading(A=SOURCES, B=PLANTS, C=prices).context.dialogue.warnings
    assert warnings == [
        "C: “Max t (planning limit)” was read as “Capacity”, which changes the plan"
    ]


@pytest.mark.parametrize("heading", ["Przerób (możliwości)", "Możliwości przerobu [t]"])
def test_what_a_plant_is_able_to_work_is_its_demand(heading):
    case = reading(A=SOURCES, B=f"Zakład;{heading}\nYork;30\nBath;70", C=COSTS).case
    assert demand(case) == {"York": 30, "Bath": 70}


def test_a_column_beside_its_own_name_holds_the_codes():
    headings = (
        "Plant;Name 1;Bin;Stock",
        "Ship-to;Ship-to name;Open qty",
        "Record no.;Ship-to;Plant;Rate",
    )
    assert lanes(read_upload(export(1010, 200310, headings)).accepted()) == PRICES
