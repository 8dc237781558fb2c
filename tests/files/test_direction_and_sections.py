"""Files that can be read backwards, and lists that stand in sections or beside working."""

import pytest

from core import plan_depots
from core.files import read_upload
from core.files.open.sheet import box_named
from core.files.read.mapping import Mapping
from core.files.read.marking import with_mark
from core.files.summary import direction
from tests.files.sheets import csvs, demand, lanes, noted, read, supply, xlsx
from tests.files.test_exports_and_cards import NEEDS, OFFERS, PRICES, accepted, marked

SECTIONS = "Kuka;Eka\nAlfa;10\nBeta;20\nRazem;30\nGama;5\nDelta;6"
STAGES = {
    "A": OFFERS,
    "B": NEEDS,
    "C": "Składnica;Przepustowość;Koszt stały\nPółnoc;50;9\nWschód;50;900",
    "D": "km;Północ;Wschód\nAlfa;10;90\nBeta;20;90\n\n\nkm;Huta;Młyn\nPółnoc;30;40\nWschód;90;90",
}
BY_LEGS = 9 + 0.5 * (10 * 10 + 20 * 20) + 0.25 * (12 * 30 + 18 * 40)


def test_the_direction_is_said_in_the_users_names():
    assert direction(read(a=OFFERS, b=NEEDS)) == "Hauls go from Alfa and Beta to Huta and Młyn."


def test_buying_points_send_what_they_have_bought():
    case = accepted({"A": "Punkt skupu;Skup (t)\nAlfa;10\nBeta;20", "B": "Młyn;Kontrakt (t)\nX;25"})
    assert supply(case) == {"Alfa": 10, "Beta": 20}


def test_a_list_is_not_taken_unasked_for_the_opposite_of_its_heading():
    files = csvs(a="Dostawca;Popyt\nAlfa;10\nBeta;20", b="Kuka;Podaż\nHuta;12\nMłyn;18")
    assert ["Alfa" in question.text for question in read_upload(files).open_questions] == [True]


def test_a_tableaus_corner_names_its_rows():
    case = accepted({"A": "Kunde;Eka;Alfa;Beta\nHuta;12;4;5\nMłyn;18;6;3\nToka;;10;20"})
    assert lanes(case) == PRICES


def test_a_first_solution_with_a_dummy_column_is_no_second_tableau():
    costs = "Furnizori;B1;B2;B3;B4;Disponibil\nF1;7;3;9;5;14\nF2;4;8;2;6;11\nF3;6;5;7;3;18"
    solution = ";B1;B2;B3;B4;Bf\nF1;9;5\nF2;;7;4\nF3;;;3;10;5"
    case = accepted({"A": f"{costs}\nNecesar;9;12;7;10\n\n\nSoluția\n{solution}"})
    assert demand(case) == {"B1": 9, "B2": 12, "B3": 7, "B4": 10}


def test_a_summary_under_a_tableau_is_no_part_of_it():
    rows = "Cost;A;B;C;Demand\nX;9;1;5;18\nY;2;5;9;26\n\nAnnual rent;2100;2600;2400\n"
    rows += "Max throughput;60;80;70\nOpen?;1;1;1\n\n\nRent cost;7100\nHaulage cost;0\nTOTAL;7100"
    assert plan_depots(accepted({"A": rows})).total_cost == pytest.approx(2100 + 18 * 9 + 26 * 2)


def test_what_is_already_collected_is_not_proposed_as_the_supply():
    offers = "Dostawca;Masa z umowy [t];Odebrano w 2026 [t]\nAlfa;10;8\nBeta;20;9"
    assert supply(accepted({"A": offers, "B": NEEDS})) == {"Alfa": 10, "Beta": 20}


def test_a_list_of_plants_may_stand_among_the_assumptions():
    case = accepted({"A": OFFERS, "Założenia": f"{NEEDS}\n\nTransport zł/tkm;0,39\nŁadowność t;27"})
    assert (demand(case), case.settings.fixed_rate) == ({"Huta": 12, "Młyn": 18}, 0.39)


def test_a_rate_beside_one_legs_rate_is_the_other_legs():
    rates = "Dowóz z lasu [zł/t/km];0,5\nWywóz ze składnicy do zakładu [zł/t/km];0,25"
    assert plan_depots(accepted(STAGES | {"E": rates})).total_cost == pytest.approx(BY_LEGS)


def test_each_legs_rate_can_be_marked():
    files = [("a.xlsx", xlsx(STAGES | {"E": "Eka;0,5\nToka;0,25"}))]
    case = marked(files, (4, "B1", "legs", "inbound"), (4, "B2", "legs", "outbound"))
    assert plan_depots(case).total_cost == pytest.approx(BY_LEGS)


def marking(*marks):
    files = csvs(a=SECTIONS, b=NEEDS)
    mapping = Mapping(read_upload(files[1:]).mapping.parts)
    grid = read_upload(files).context.grids["a.csv"]
    for cells, field in marks:
        mapping = with_mark(mapping, grid, box_named(cells), "sources", field)
    return read_upload(files, mapping)


def test_a_second_sections_figures_keep_their_own_names():
    case = marking(("A2:A3", "name"), ("B2:B3", "supply"), ("B5:B6", "supply")).draft
    assert supply(case) == {"Alfa": 10, "Beta": 20, "Gama": 5, "Delta": 6}


def test_marked_figures_beyond_the_marked_names_are_an_alarm():
    alarms = marking(("A2:A3", "name"), ("B2:B6", "supply")).context.dialogue.alarms
    assert "mark the names, or the zones, that belong to B4:B6" in alarms[0]


def test_columns_of_supply_that_are_added_up_are_an_alarm():
    files = csvs(a="Kuka;Eka;Toka\nAlfa;10;1\nBeta;20;2", b=NEEDS)
    mapping = Mapping(read_upload(files[1:]).mapping.parts)
    case = marked(files, (0, "B2:C3", "sources", "supply"), mapping=mapping)
    assert noted(case, "if they are assortments or periods")


def test_both_sides_of_one_list_keep_their_colours():
    context = read_upload(csvs(a="Miejsce;Saldo\nAlfa;10\nHuta;-4\nMłyn;-6")).context
    painted = [context.meanings[at][1] for at in context.paint["a.csv"][1:, 0]]
    assert painted == ["name"] * 3


def test_a_marked_matrix_keeps_the_unit_that_its_columns_bear():
    files = csvs(a=OFFERS, b=NEEDS, c="Kuka;Huta gr/t;Młyn gr/t\nAlfa;400;600\nBeta;500;300")
    mapping = Mapping(read_upload(files[:2]).mapping.parts)
    assert lanes(marked(files, (2, "B2:C3", "lanes", "cost"), mapping=mapping)) == PRICES


def test_a_price_is_found_under_any_words_before_its_places_name():
    heads = "Odbiorca;Popyt;Fracht z el. Alfa [zł/t];Fracht z el. Beta [zł/t]"
    assert lanes(accepted({"A": OFFERS, "B": f"{heads}\nHuta;12;4;5\nMłyn;18;6;3"})) == PRICES


def test_a_count_of_suppliers_names_none_of_them():
    offers = "Kuka;Dostawców;Podaż\nAlfa;136;10\nBeta;180;20\nGama;15;5\nRazem;331;35"
    assert supply(accepted({"A": offers, "B": NEEDS})) == {"Alfa": 10, "Beta": 20, "Gama": 5}


def test_the_rate_of_a_past_year_is_not_proposed():
    rows = "".join(f"\n{a};{b};{cost};1" for (a, b), cost in PRICES.items())
    prices = f"Skąd;Dokąd;Stawka przyjęta zł/t;Stawka 2025 zł/t{rows}"
    assert lanes(accepted({"A": OFFERS, "B": NEEDS, "C": prices})) == PRICES


def test_of_two_offers_for_a_lane_the_cheaper_is_proposed():
    rows = "".join(f"\n{a};{b};{cost}" for (a, b), cost in PRICES.items())
    prices = f"Skąd;Dokąd;Koszt\nAlfa;Huta;9{rows}\nBeta;Młyn;8"
    assert lanes(accepted({"A": OFFERS, "B": NEEDS, "C": prices})) == PRICES


def test_one_leg_may_have_prices_and_the_other_distances_and_a_rate():
    inbound = "Koszt;Północ;Wschód\nAlfa;5;45\nBeta;10;45"
    outbound = "km;Huta;Młyn\nPółnoc;30;40\nWschód;90;90\n\nStawka stała;0,25"
    case = accepted(STAGES | {"D": inbound, "E": outbound})
    assert plan_depots(case).total_cost == pytest.approx(BY_LEGS)


def test_a_column_of_totals_in_unknown_words_does_not_make_a_tableau():
    sheet = "Kuka;Eka;Toka;Yht\n{};100;50;150\n{};60;70;130\n{};55;45;100"
    costs = "Cost;X;Y;Z\nA;1;2;3\nB;4;5;6\nC;7;8;9"
    case = accepted({"Supply": sheet.format(*"ABC"), "Demand": sheet.format(*"XYZ"), "C": costs})
    assert set(case.table("plants")["name"]) == {*"XYZ"}
    assert case.table("plants")["demand"].sum() == 380


def test_a_list_that_is_read_as_both_sides_is_warned_of():
    case = read(a=OFFERS, b=OFFERS.replace("Dostawca;Podaż", "Odbiorca;Popyt"))
    assert noted(case, "Every plant is also a source")


def test_a_matrix_may_have_a_row_of_demands_and_no_column_of_supplies():
    case = accepted({"A": OFFERS, "B": "Koszt;Huta;Młyn\nAlfa;4;6\nBeta;5;3\nPopyt;12;18"})
    assert (demand(case), lanes(case)) == ({"Huta": 12, "Młyn": 18}, PRICES)


def test_a_quarter_that_equals_the_others_together_is_no_total():
    case = accepted({"A": "Dostawca;Q1;Q2;Q3\nAlfa;5;5;10\nBeta;10;10;20", "B": NEEDS})
    assert case.table("sources")["supply"].sum() == 60
