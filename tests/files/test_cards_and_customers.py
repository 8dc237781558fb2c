"""Figures that stand apart from their places, and costs that are for a whole customer."""

import io

import pytest
import xlsxwriter

from core import plan_depots
from core.errors import InputError
from core.files import Mapping, read_case, read_upload
from tests.files.sheets import (
    DEMAND,
    PLANTS,
    SOURCES,
    SUPPLY,
    cells,
    csvs,
    demand,
    lanes,
    supply,
    xlsx,
)
from tests.files.test_mappings import LISTS, book, marked
from tests.files.test_offers_and_programmes import PAIRS

PRICES = dict(zip(PAIRS, [4, 7, 5, 8, 6, 9], strict=True))


def cards(daily, days):
    def card(plant):
        rows = "\n".join(f"{name};{PRICES[name, plant]}" for name in SUPPLY)
        return f"{daily};{DEMAND[plant] // 100}\n{days};100\n\nRejon;Fracht zł/t\n{rows}"

    return book(S=SOURCES, **{plant: card(plant) for plant in DEMAND})


def test_a_factorys_sheet_may_give_its_daily_capacity_and_its_days():
    case = read_case(cards("Przerób dobowy (t)", "Dni kampanii"))
    assert (demand(case), lanes(case)) == (DEMAND, PRICES)


def test_days_that_are_marked_multiply_the_quantity_beside_them():
    marks = (f"{plant}!B2 plants.days" for plant in DEMAND)
    assert demand(marked(cards("Przerób (t)", "Kesto"), *marks, keep=True).draft) == DEMAND


def test_days_beside_both_a_demand_and_a_daily_capacity_are_said_to_be_unused():
    plants = "nazwa;popyt;przerób dobowy;Kesto\nHuta;700;5;3\nMłyn;900;6;4"
    reading = marked(book(S=SOURCES, P=plants), "P!D2:D3 plants.days", keep=True)
    assert demand(reading.draft) == DEMAND
    assert "days were not used" in reading.context.dialogue.alarms[0]


@pytest.mark.parametrize("merges", [(), ("A2:A3", "B2:B3", "A4:A5", "B4:B5", "A6:A7", "B6:B7")])
def test_a_supply_may_stand_once_beside_its_sources_lanes(merges):
    rows = [["Lieferant", "Menge t", "nach", "€/t"]]
    for (start, end), price in PRICES.items():
        rows.append([*([start, SUPPLY[start]] if end == "Huta" else ["", ""]), end, price])
    content = xlsx({"K": rows, "P": PLANTS}, [("K", cells) for cells in merges])
    case = read_case([("a.xlsx", content)], accept=True)
    assert (supply(case), lanes(case)) == (SUPPLY, PRICES)


def by_years():
    rows = (f"{name};1;{PRICES[name, 'Huta']};2;{PRICES[name, 'Młyn']}" for name in SUPPLY)
    return book(**LISTS, K="\n".join(["zł/t;Huta;;Młyn", ";2024;2025;2024;2025", *rows]))


def test_of_a_column_for_each_year_under_each_plant_the_latest_is_proposed():
    reading = read_upload(by_years())
    assert [q.proposal for q in reading.open_questions] == ["2025"]
    assert lanes(reading.draft) == PRICES and not reading.context.dialogue.warnings


@pytest.mark.parametrize("keep", [False, True])
def test_a_marked_column_is_of_the_plant_that_heads_it_and_its_neighbour(keep):
    lists = ["S!B2:B4 sources.supply", "P!B2:B3 plants.demand"] * (not keep)
    reading = marked(by_years(), *lists, "K!C3:C5 lanes.cost", "K!E3:E5 lanes.cost", keep=keep)
    assert lanes(reading.draft) == PRICES


@pytest.mark.parametrize(
    "heads", ["Zbiór [t];Zużycie własne [t];Nadwyżka [t]", "Zamówiono;Odebrano;Pozostało"]
)
def test_what_is_left_of_a_plain_quantity_is_proposed(heads):
    text = f"dostawca;{heads}\nAlfa;130;10;120\nBeta;1600,5;100;1500,5\nGamma;85;5;80"
    assert supply(read_case(csvs(dostawcy=text, odbiorcy=PLANTS), accept=True)) == SUPPLY


def test_ship_to_tells_the_direction_of_a_flat_export_and_a_price_may_be_per_anything():
    rows = (f"{a};{SUPPLY[a]:.0f};{b};{DEMAND[b]};{cost}" for (a, b), cost in PRICES.items())
    files = csvs(a="\n".join(["plant_code;cap;ship_to;fcst;eur_per_crate", *rows]))
    case = read_case(files, accept=True)
    assert (demand(case), lanes(case), case.settings.currency) == (DEMAND, PRICES, "EUR")


def test_a_lane_may_leave_a_plant_that_it_names_by_its_code():
    nodes = "Node;Name;Supply/Demand\n1;Alfa;-30\n2;Huta;10\n3;Młyn;20\n4;Beta;-5"
    arcs = "From;To;Unit cost\n1;2;3\n2;3;1\n1;3;9\n4;3;2"
    assert plan_depots(read_case(book(N=nodes, A=arcs), accept=True)).total_cost == 30 + 60 + 10


def test_a_supply_that_is_negative_throughout_is_read_without_its_sign():
    files = book(S="Kuka;Eka\nAlfa;-120\nBeta;-1500,5\nGamma;-80", P=PLANTS)
    assert supply(marked(files, "S!B2:B4 sources.supply", "P!B2:B3 plants.demand").draft) == SUPPLY


def test_an_empty_range_cannot_be_marked():
    with pytest.raises(InputError, match="The range B9:B10 is empty"):
        marked(book(**LISTS), "S!B9:B10 sources.supply")


SITES = """Site;Annual lease (£);North;Wales;London
Leeds;30000;12000;21000;68000
Luton;39000;37000;19000;14000"""


def test_without_any_demand_each_cost_is_for_a_whole_customer():
    plan = plan_depots(read_case(book(A=SITES), accept=True))
    assert (plan.total_cost, list(plan.depots["name"])) == (109_000, ["Luton"])


def test_costs_that_dwarf_the_fixed_ones_are_proposed_as_for_the_whole_demand():
    files = book(A=SITES, B="Customer;Demand\nNorth;400\nWales;500\nLondon;800")
    assert plan_depots(read_case(files, accept=True)).total_cost == pytest.approx(109_000)
    each = read_upload(files, Mapping(answers={"whole customer": "no"})).draft
    assert lanes(each)["Leeds", "North"] == 12000


def test_unused_figures_are_named_by_their_own_labels():
    plants = "Odbiorca;Huta;Młyn\nPiece;1,2;3\nWiek;7;9\nZapotrzebowanie;700;900"
    reading = read_upload(book(S=SOURCES, P=plants))
    assert reading.context.dialogue.warnings == [
        "P: figures that are not used: B2:C3 (“Piece” and “Wiek”)"
    ]
    assert not reading.context.dialogue.alarms


@pytest.mark.parametrize(
    ("label", "formula", "doubts"),
    [("Wynik", "=SUMPRODUCT(B2:B3,B2:B3)", 0), ("Wynik", "=B2*3", 1), ("K(x) =", "=B2*3", 0)],
)
def test_the_sheets_own_objective_is_no_doubt(label, formula, doubts):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        sheet = workbook.add_worksheet()
        for at, row in enumerate(
            cells("Koszt;Huta;Młyn;Podaż\nAlfa;4;6;10\nBeta;5;3;9\nPopyt;8;9")
        ):
            sheet.write_row(at, 0, row)
        sheet.write("A8", label)
        sheet.write_formula("B8", formula, value=41)
    assert len(read_upload([("a.xlsx", stream.getvalue())]).context.dialogue.warnings) == doubts
