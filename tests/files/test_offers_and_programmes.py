"""Several prices for a lane, prices for a truck, flat exports, and programmes in standard form."""

import pytest

from core import plan_depots, plan_transport
from core.files import Mapping, read_case, read_upload
from core.files.read.mapping import Correction
from core.files.summary import summary
from tests.files.sheets import DEMAND, PLANTS, SOURCES, SUPPLY, csvs, demand, lanes, supply, xlsx
from tests.files.test_mappings import LISTS, book, marked

PAIRS = [(start, end) for start in SUPPLY for end in DEMAND]
OFFERS = [(4, 5), (7, 6), (3, 3), (9, 8), (1, 2), (6, 9)]


def offers(ends):
    rows = (f"{ends.join(pair)};{a};{b}" for pair, (a, b) in zip(PAIRS, OFFERS, strict=True))
    heads = "skąd;dokąd" if ends == ";" else "relacja"
    return book(**LISTS, K="\n".join([f"Oferty (zł/m3)\n\n{heads};Kuka;Ken", *rows]))


@pytest.mark.parametrize(("ends", "cells"), [(";", "C4:D9"), (" – ", "B4:C9"), ("-", "B4:C9")])
def test_the_cheapest_of_two_hauliers_columns_is_marked_or_chosen(ends, cells):
    cheapest = dict(zip(PAIRS, map(min, OFFERS), strict=True))
    case = marked(offers(ends), f"K!{cells} lanes.cost", keep=True).draft
    assert (lanes(case), case.settings.unit) == (cheapest, "m3")
    chosen = Mapping(answers={"column:k:cost": "together"})
    assert lanes(read_upload(offers(ends), chosen).draft) == cheapest


def test_two_prices_for_a_lane_may_add_up():
    mapping = Mapping(answers={"column:k:cost": "together", "offers:k": "add"})
    case = read_upload(offers(";"), mapping).case
    assert lanes(case) == dict(zip(PAIRS, map(sum, OFFERS), strict=True))


PROGRAMME = """;{};;;
Variables;0;0;0;0;0;0
Coût;22;61;47;31;44;26

;;;;;;;gauche;signe;droite
Offre Lille;1;1;1;0;0;0;0;<=;450
Offre Metz;0;0;0;1;1;1;0;<=;380
Demande Paris;1;0;0;1;0;0;0;>=;340
Demande Lyon;0;1;0;0;1;0;0;>=;260
Demande Dijon;0;0;1;0;0;1;0;>=;190"""


@pytest.mark.parametrize("keep", [True, False])
@pytest.mark.parametrize(
    "heads",
    ["Lille-Paris;Lille-Lyon;Lille-Dijon;Metz-Paris;Metz-Lyon;Metz-Dijon", "xa;xb;xc;xd;xe;xf"],
)
def test_a_programme_with_a_column_for_each_lane_can_be_marked(heads, keep):
    marks = "A!J6:J7 sources.supply", "A!J8:J10 plants.demand", "A!B3:G3 lanes.cost"
    reading = marked(book(A=PROGRAMME.format(heads)), *marks, keep=keep)
    assert lanes(reading.draft)["Offre Metz", "Demande Lyon"] == 44
    assert plan_transport(reading.draft).total_cost == 25050
    is_by_order = any("in the lists' order" in note for note in reading.context.dialogue.alarms)
    assert is_by_order == ("-" not in heads)


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4), (1, 3, 4, 0, 2), (0, 2, 4, 3, 1)])
def test_a_flat_export_is_known_by_the_figures_that_its_names_repeat(order):
    rows = [("Kuka", "Eka", "Ken", "Toka", "Hinta €/t")]
    rows += [(a, SUPPLY[a], b, DEMAND[b], at + 3) for at, (a, b) in enumerate(PAIRS)]
    text = "\n".join(";".join(str(row[at]).replace(".", ",") for at in order) for row in rows)
    case = read_case(csvs(a=text), accept=True)
    assert (supply(case), demand(case)) == (SUPPLY, DEMAND)
    assert lanes(case) == {pair: at + 3 for at, pair in enumerate(PAIRS)}


def trips(price):
    matrix = f"Hinta (Kč)\n;Huta;Młyn\nAlfa;{price};{price}\nBeta;{price};{price}\nGamma;1;{price}"
    return book(S=SOURCES.replace("podaż", "podaż [t]"), P=PLANTS, K=f"{matrix}\n\nKuorma (t);25")


def test_prices_too_high_for_a_tonne_are_asked_about_with_the_lone_load():
    reading = read_upload(trips(5000))
    assert [question.proposal for question in reading.open_questions][-2:] == ["truck", "25"]
    assert lanes(reading.draft)["Alfa", "Huta"] == 200
    assert lanes(read_upload(trips(200)).draft)["Alfa", "Huta"] == 200


SITES = """Location;Landlord;Lease $/yr;Max pallets/yr;Inbound $/pallet;Handling $/pallet
Reno;Kuka;100;50;3;1
Tulsa;Ken;500;50;2;1"""


def test_depots_are_named_by_their_first_column_and_pay_both_costs_for_a_unit():
    matrix = "Freight, $ per pallet\nCustomer;ex Reno;ex Tulsa\nAlfa;4;9\nBeta;6;2"
    files = book(A=SITES, B="Customer;Demand\nAlfa;10\nBeta;20", C=matrix)
    plan = plan_depots(read_case(files, accept=True))
    assert plan.depots["name"].tolist() == ["Reno"]
    assert plan.total_cost == 100 + 30 * (3 + 1) + 10 * 4 + 20 * 6


def test_a_rate_may_stand_some_cells_from_its_label():
    case = read_case(csvs(a=f"{SOURCES}\n\nstawka za tonokilometr;;0,48;zł netto", b=PLANTS))
    assert case.settings.fixed_rate == 0.48


def test_a_row_under_a_merged_name_can_be_left_out():
    tableau = ";Huta;Młyn;podaż\nAlfa;4;6;120\n;50;70\nBeta;5;3;80\nGamma;7;2;10\npopyt;100;100"
    files = [("a.xlsx", xlsx({"A": tableau}, merges=[("A", "A2:A3")]))]
    (cell,) = {cell for problem in read_upload(files).error.problems for cell in problem.cells[:1]}
    out = Correction(cell, read_upload(files).context.grids["A"].text(*cell[1:]), None)
    assert lanes(read_upload(files, Mapping(corrections=(out,))).draft)["Alfa", "Huta"] == 4


QUARRIES = """Kohde;Määrä [t];Kopalnia A;;Kopalnia B;
;;km;zł/t;km;zł/t
Yksi;30;36;4;22;6
Kaksi;20;88;9;86;5
Kolme;10;92;7;79;8
Razem;60

Limit z kopalni [t];;40;;50"""
PRICES = {("Kopalnia A", "Yksi"): 4, ("Kopalnia B", "Kaksi"): 5}


def quarries():
    return [("a.xlsx", xlsx({"A": QUARRIES}, merges=[("A", "C1:D1"), ("A", "E1:F1")]))]


def test_a_shortage_in_a_direction_that_rests_on_one_word_is_an_alarm_until_it_is_reversed():
    first = read_upload(quarries())
    assert "Yksi" in supply(first.draft) and "who supplies whom" in first.context.dialogue.alarms[0]
    turned = read_upload(quarries(), Mapping(answers=first.reversing_answers))
    assert supply(turned.case) == {"Kopalnia A": 40, "Kopalnia B": 50}
    assert PRICES.items() <= lanes(turned.case).items() and not turned.context.dialogue.warnings


def test_to_mark_the_guessed_supply_as_demand_reverses_the_whole_reading():
    case = marked(quarries(), "A!B3:B5 plants.demand", keep=True).draft
    assert demand(case) == {"Yksi": 30, "Kaksi": 20, "Kolme": 10}
    assert PRICES.items() <= lanes(case).items()


def test_marked_names_serve_figures_in_line_with_them_beyond_a_gap():
    marks = ["A!B3:B5 plants.demand", "A!C1:F1 sources.name", "A!C8:F8 sources.supply"]
    case = marked(quarries(), *marks, "A!D3:D5 lanes.cost", "A!F3:F5 lanes.cost").draft
    assert supply(case) == {"Kopalnia A": 40, "Kopalnia B": 50}
    assert PRICES.items() <= lanes(case).items()


@pytest.mark.parametrize(
    "stores",
    [
        "dostawca;Pojemność [t];Stan [t]\nAlfa;300;120\nBeta;2000;1500,5\nGamma;100;80",
        "dostawca;Kasa (t);Myyty;Vapaa\nAlfa;130;10;120\nBeta;1600,5;100;1500,5\nGamma;85;5;80",
    ],
)
def test_a_stock_beside_a_capacity_and_what_is_left_of_a_stock_are_proposed(stores):
    reading = read_upload(csvs(a=stores, b=PLANTS))
    assert supply(reading.draft) == SUPPLY
    assert [question.text for question in reading.open_questions] == ["Which column is “Supply”?"]
    assert not reading.context.dialogue.warnings


def test_unknown_columns_that_add_up_to_the_quantity_of_both_sides_are_assortments():
    files = csvs(
        a="dodavatel;Smrk;Borovice;Celkem\nAlfa;30;10;40\nBeta;20;5;25",
        b="odběratel;Smrk;Borovice;Celkem\nHuta;25;12;37\nMłyn;10;1;11",
    )
    rows = read_case(files, accept=True).table("plants")
    assert rows.groupby("assortment")["demand"].sum().to_dict() == {"Smrk": 35, "Borovice": 13}


def test_a_price_list_may_have_a_section_for_each_source():
    sections = (f"Ex {name}\nHuta;{at + 3}\nMłyn;{at + 7}" for at, name in enumerate(SUPPLY))
    case = read_case(book(**LISTS, K="\n".join(["Deliver to;Haulage £/t", *sections])), accept=True)
    assert lanes(case) == dict(zip(PAIRS, [3, 7, 4, 8, 5, 9], strict=True))


def test_a_name_after_z_may_have_its_polish_ending():
    matrix = "zł/t;z Strykowa;z Gliwic;z Błonia\nHuta;4;5;6\nMłyn;7;8;9"
    sources = "dostawca;podaż\nStryków;1\nGliwice;2\nBłonie;3"
    case = read_case(book(S=sources, P=PLANTS, K=matrix), accept=True)
    assert [lanes(case)[name, "Młyn"] for name in ("Stryków", "Gliwice", "Błonie")] == [7, 8, 9]


def test_a_bare_penalty_is_a_warning_and_stands_in_the_summary():
    reading = read_upload(csvs(a=SOURCES, b="name;demand;Penalty\nHuta;700;4\nMłyn;900;2"))
    assert "“Penalty” was read as “Cost of a shortage”" in reading.context.dialogue.warnings[0]
    assert "costs of a shortage" in summary(reading.draft, reading.mapping)


def test_a_truck_s_load_under_the_title_hides_neither_the_currency_nor_the_question():
    matrix = (
        "Preise je Zug in EUR\nLast je Zug (t);25\nvon / nach;Huta;Młyn\nAlfa;100;75\nBeta;50;125"
    )
    files = book(S=SOURCES.replace("podaż", "podaż [t]"), P=PLANTS, K=matrix)
    case = read_case(files, accept=True)
    assert (lanes(case)["Alfa", "Huta"], case.settings.currency) == (4, "EUR")
    assert case.settings.payload_t == 25


def test_factories_on_the_far_side_of_depots_from_the_customers_are_sources():
    sheet = """Zakład;t/rok\nŁowicz;90\nKoło;70\n
Magazyn;Utrzymanie zł/rok;Maks. obrót t/rok\nToruń;15000;90\nRadom;12000;80\n
Przerzuty zł/t\nz \\ do;Toruń;Radom\nŁowicz;32;50\nKoło;45;38\n
Dostawy zł/t\nz \\ do;Gdańsk;Lublin\nToruń;94;84\nRadom;42;45\nSprzedaż t/rok;35;28"""
    case = read_case(book(A=sheet), accept=True)
    assert (supply(case), demand(case)) == (
        {"Łowicz": 90, "Koło": 70},
        {"Gdańsk": 35, "Lublin": 28},
    )
    assert plan_depots(case).total_cost == 12000 + 63 * 38 + 35 * 42 + 28 * 45


def test_a_formula_without_a_value_is_blank_in_a_column_of_the_user_s_own():
    case = read_case(book(S="nazwa;podaż;uwagi\nAlfa;5;=A1\nBeta;6;mokro", P=PLANTS))
    assert case.table("sources")["uwagi"].tolist() == ["", "mokro"]


BOTTLERS = {
    "S": "dostawca;podaż [palety]\nRozlewnia Krynica;70\nRozlewnia Nałęczów;50",
    "P": "odbiorca;popyt [palety]\nHuta;40\nMłyn;60",
}


def bottled(title, heads, unit=""):
    files = book(**BOTTLERS, K=f"{title}\n\nDostawa do;{heads}\nHuta;330;660\nMłyn;990;99")
    marks = "S!B2:B3 sources.supply", "P!B2:B3 plants.demand", f"K!B4:C5 lanes.cost {unit}".strip()
    return marked(files, *marks)


@pytest.mark.parametrize(("title", "unit"), [("zł za kurs (33 palety)", ""), ("", "PLN/33 palety")])
def test_marked_prices_go_by_their_title_and_by_their_own_headings(title, unit):
    reading = bottled(title, "z Nałęczowa;z Krynicy", unit)
    assert lanes(reading.draft)["Rozlewnia Krynica", "Huta"] == pytest.approx(20)


def test_headings_that_are_matched_only_by_their_order_are_an_alarm():
    (alarm,) = bottled("", "Yksi;Kaksi").context.dialogue.alarms
    assert "taken for Rozlewnia Krynica and Rozlewnia Nałęczów, in that order" in alarm


@pytest.mark.parametrize(("added", "is_doubt"), [(300, True), (0, False)])
def test_lanes_that_seem_to_include_the_purchase_price_are_a_warning(added, is_doubt):
    rows = (f"{name};{added + 5};{added + 9}" for name in ("Alfa", "Beta"))
    sources = "dostawca;podaż;cena zakupu\nAlfa;5;300\nBeta;6;290"
    reading = read_upload(book(S=sources, P=PLANTS, K="\n".join(["koszt;Huta;Młyn", *rows])))
    assert any("counted twice" in note for note in reading.context.dialogue.warnings) == is_doubt


def test_sources_that_are_given_a_fixed_cost_become_depots_of_their_capacity():
    tableau = "koszt;Huta;Młyn;Capacidad;Kuka\nAlfa;4;6;50;900\nBeta;5;3;60;100\npopyt;20;30"
    case = marked(book(A=tableau), "A!E2:E3 depots.fixed_cost", keep=True).draft
    assert case.table("depots")[["max", "fixed_cost"]].to_numpy().tolist() == [[50, 900], [60, 100]]


def test_leaving_out_the_start_of_a_row_keeps_the_rest_of_its_matrix():
    tableau = "koszt;podaż;Huta;Młyn\npopyt;;20;30\nAlfa;50;4;6\nBeta;60;5;3\nKuka;7;1;1"
    case = marked(book(A=tableau), "A!A5:C5 .", keep=True).draft
    assert (supply(case), lanes(case)["Beta", "Młyn"]) == ({"Alfa": 50, "Beta": 60}, 3)


@pytest.mark.parametrize("by_marks", [False, True])
def test_a_price_list_may_have_a_sheet_for_each_source(by_marks):
    sources = "dostawca;podaż\nLom Hrabůvka;900\nPískovna Tovačov;800"
    sheets = {
        "Tovačov": "Ceník\n\nKam;Kč/t\nHuta;4\nMłyn;5",
        "List2": "Ceník dopravy - Lom Hrabůvka\n\nKam;Kč/t\nHuta;6\nMłyn;7",
    }
    files = book(S=sources, P=PLANTS, **sheets)
    marks = ["S!B2:B3 sources.supply", "P!B2:B3 plants.demand"]
    marks += [f"{name}!B4:B5 lanes.cost" for name in sheets]
    costs = lanes(marked(files, *marks).case if by_marks else read_case(files, accept=True))
    assert (costs["Pískovna Tovačov", "Huta"], costs["Lom Hrabůvka", "Młyn"]) == (4, 7)


def test_a_flat_export_may_end_in_a_total_that_is_named_in_its_first_column():
    rows = [
        f"Q{at};{a};{SUPPLY[a]:.0f};{b};{DEMAND[b]};{at + 3}" for at, (a, b) in enumerate(PAIRS)
    ]
    text = "\n".join(["Ref;Load at;Stock (t);Deliver to;Order (t);£/t", *rows, "Total;;3400;;4800"])
    assert demand(read_case(csvs(a=text), accept=True)) == DEMAND


def test_prices_in_the_columns_of_a_list_with_a_total_are_not_called_unused():
    plants = "Customer;Tonnes;£/t ex Alfa;£/t ex Beta\nHuta;7;4;5\nMłyn;9;6;3\nTotal;16"
    reading = read_upload(book(S="Yard;Supply\nAlfa;10\nBeta;10", P=plants))
    assert lanes(reading.draft)["Beta", "Młyn"] == 3
    assert not any("not used" in note for note in reading.draft.notes)


def test_a_high_price_alone_is_an_alarm_and_a_small_supply_is_no_truck_s_load():
    sources = "dostawca;podaż;jm\nAlfa;20;t\nBeta;900;t"
    files = book(
        S=sources,
        P="odbiorca;popyt [t]\nHuta;9\nMłyn;8",
        K="koszt [zł];Huta;Młyn\nAlfa;700;800\nBeta;900;600",
    )
    reading = read_upload(files)
    assert lanes(reading.case)["Alfa", "Huta"] == 700
    assert "high enough for a whole truck" in reading.context.dialogue.alarms[0]
