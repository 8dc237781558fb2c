"""Tables whose names, prices and quantities are spread over codes, pairs of columns or sheets."""

import io

import openpyxl
import pytest

from core import plan_depots, plan_transport
from core.files import read_case, read_upload
from core.files.open.sheet import box_named
from core.files.read.mapping import Mapping
from core.files.read.marking import with_mark
from core.files.read.names import spelt_as
from tests.files.sheets import answered, column, csvs, demand, lanes, noted, read, supply, xlsx

OFFERS, NEEDS = "Dostawca;Podaż\nAlfa;10\nBeta;20", "Zakład;Popyt\nHuta;12\nMłyn;18"
PRICES = {("Alfa", "Huta"): 4, ("Alfa", "Młyn"): 6, ("Beta", "Huta"): 5, ("Beta", "Młyn"): 3}
PAIRED = (
    "Punkt;Do odebrania [t];Huta;;Młyn;\n;;km;zł/t;km;zł/t\n"
    "Alfa;10;40;4;65;6\nBeta;20;55;5;35;3\nPotrzeby [t];;12;;18;"
)


def accepted(sheets):
    return read_case([("dane.xlsx", xlsx(sheets))], accept=True)


def marked(files, *marks, mapping=None):
    reading = read_upload(files)
    mapping, grids = mapping or reading.mapping, list(reading.context.grids.values())
    for sheet, cells, table, field in marks:
        mapping = with_mark(mapping, grids[sheet], box_named(cells), table, field)
    return read_case(files, mapping, accept=True)


def test_a_column_headed_supplier_holds_codes_if_the_names_stand_beside_it():
    case = read(
        a="Dokument;Dostawca;Nazwa dostawcy;Ilość otwarta\n461;1045;Alfa;10\n467;1048;Beta;20",
        b="Zakład;Nazwa zakładu;Zapotrzebowanie\nPL10;Huta;12\nPL20;Młyn;18",
        c="Dostawca;Zakład;Kwota;Waluta\n1045;PL10;4;PLN\n1045;PL20;6;PLN\n"
        "1048;PL10;5;PLN\n1048;PL20;3;PLN",
    )
    assert (supply(case), lanes(case)) == ({"Alfa": 10, "Beta": 20}, PRICES)


def test_a_tableau_may_give_km_and_a_price_under_each_plant():
    case = read(a=PAIRED)
    assert (demand(case), lanes(case)) == ({"Huta": 12, "Młyn": 18}, PRICES)
    assert lanes(case, "km")["Beta", "Młyn"] == 35


def test_one_of_a_plants_two_columns_can_be_marked():
    marks = [("B3:B4", "sources", "supply"), ("C1:F1", "plants", "name")]
    marks += [("C5:F5", "plants", "demand"), ("D3:D4", "lanes", "cost"), ("F3:F4", "lanes", "cost")]
    case = marked(csvs(a=PAIRED), *((0, *mark) for mark in marks), mapping=Mapping(()))
    assert lanes(case) == PRICES


def test_each_plant_may_have_a_sheet_with_its_demand_and_its_lanes():
    card = "Potrzeby (t):;{}\n\nDostawca;km;Transport zł/t\nAlfa;40;{}\nBeta;50;{}"
    case = accepted({"Pula": OFFERS, "Huta": card.format(12, 4, 5), "Młyn": card.format(18, 6, 3)})
    assert (demand(case), lanes(case)) == ({"Huta": 12, "Młyn": 18}, PRICES)


def test_one_column_may_name_both_ends_of_a_lane():
    routes = "".join(f"\n{start} – {end};{cost}" for (start, end), cost in PRICES.items())
    assert lanes(read(a=OFFERS, b=NEEDS, c=f"Relacja;Koszt{routes}")) == PRICES


def test_a_list_of_lanes_that_repeats_its_quantities_can_count_each_once():
    files = csvs(a="Dostawca;Podaż\nAlfa;10\nAlfa;10\nBeta;20\nBeta;20", b=NEEDS)
    assert supply(answered(files, "Count each once")) == {"Alfa": 10, "Beta": 20}
    assert supply(answered(files, "Add them up")) == {"Alfa": 20, "Beta": 40}


def test_a_total_among_a_depots_costs_is_not_added_to_its_parts():
    depots = "Skład;Czynsz zł;Płace zł;Koszty stałe razem zł;Pojemność"
    depots += "\nA;300;150;450;20\nB;200;150;350;20"
    assert column(read(a=depots, b=NEEDS), "depots", "fixed_cost") == {"A": 450, "B": 350}


def test_a_sum_of_money_is_never_read_as_a_setting_in_minutes():
    terms = "Parametr;Wartość;J.m.\nStawka;0,5;zł/t/km\nZaładunek i rozładunek;9;zł/t"
    case = accepted({"A": OFFERS, "B": NEEDS, "Założenia": terms})
    assert not case.settings.is_given("turn_minutes")
    assert case.table("tariff")[["base", "rate"]].to_numpy().tolist() == [[9, 0.5]]


def test_depots_go_by_their_towns_where_the_other_names_repeat():
    depots = "Lokalizacja;Deweloper;Koszt stały;Pojemność\nRadom;X;5;20\nToruń;Y;6;20\nKonin;X;7;20"
    assert list(column(read(a=depots, b=NEEDS), "depots", "max")) == ["Radom", "Toruń", "Konin"]


def test_names_marked_within_a_list_replace_its_own():
    files = csvs(a="Miejscowość;Dostawca;Podaż\nRadom;Alfa;10\nToruń;Beta;20", b=NEEDS)
    case = marked(files, (0, "A2:A3", "sources", "name"))
    assert column(case, "sources", "town") == {"Radom": "Radom", "Toruń": "Toruń"}


ARCS = "From;To;Unit cost\nMill A;Hub;3\nMill B;Hub;4\nHub;Store 1;1\nHub;Store 2;2"
NODES = "Node;Net outflow;;Supply/Demand\nMill A;0;<=;10\nMill B;0;<=;20\nHub;0;'=;0\n"
NODES += "Store 1;0;'=;-12\nStore 2;0;'=;-8"


def test_a_node_without_a_balance_between_others_is_a_depot():
    case = accepted({"Arcs": ARCS, "Nodes": NODES})
    assert demand(case) == {"Store 1": 12, "Store 2": 8}
    assert plan_depots(case).total_cost == pytest.approx(30 + 40 + 12 + 16)


def test_such_nodes_can_be_marked_with_their_signs():
    marks = [(1, "D2:D3", "sources", "supply"), (1, "D5:D6", "plants", "demand")]
    marks += [(1, "A4", "depots", "name"), (0, "C2:C5", "lanes", "cost")]
    case = marked([("a.xlsx", xlsx({"Arcs": ARCS, "Nodes": NODES}))], *marks, mapping=Mapping(()))
    assert plan_depots(case).total_cost == pytest.approx(98)


def test_a_first_stage_of_two_sources_is_not_turned():
    stages = ";M1;M2;M3;Kapacity dodavatelů\nLom A;4;5;7;50\nLom B;6;4;3;42\n\n\n"
    stages += ";S1;S2;S3;Kapacity\nM1;3;5;8;35\nM2;4;2;5;30\nM3;7;6;2;38\nPožadavky;20;26;18;"
    case = accepted({"List1": stages})
    assert supply(case) == {"Lom A": 50, "Lom B": 42}
    assert column(case, "depots", "max") == {"M1": 35, "M2": 30, "M3": 38}


def test_a_unit_in_an_unknown_language_keeps_its_currency_and_scale():
    case = accepted(
        {
            "A": "Varasto;Kulut (1000 €/v);Kapasiteetti;Käsittely (€/lava)"
            "\nVantaa;18;900;6\nOulu;9;700;5",
            "B": "Alue;Kysyntä;Vantaa;Oulu\nTurku;380;22;62\nKemi;120;78;26"
            "\nPori;90;30;50\nYhteensä;590;;",
        }
    )
    assert column(case, "depots", "fixed_cost") == {"Vantaa": 18_000, "Oulu": 9000}
    assert column(case, "depots", "unit_cost") == {"Vantaa": 6, "Oulu": 5}
    assert (case.settings.currency, sum(demand(case).values())) == ("EUR", 590)


@pytest.mark.parametrize(
    ("shown", "currency"), [('"$"#,##0.00', "USD"), ("0.0 [$€-407]", "EUR"), ("0.0", "PLN")]
)
def test_the_cells_format_gives_the_currency(shown, currency):
    costs = ";Huta;Młyn\nAlfa;4;6\nBeta;5;3"
    book = openpyxl.load_workbook(io.BytesIO(xlsx({"A": OFFERS, "B": NEEDS, "Koszty": costs})))
    book["Koszty"]["B2"].number_format = shown
    book.save(stream := io.BytesIO())
    case = read_case([("a.xlsx", stream.getvalue())])
    assert (case.settings.currency, plan_transport(case).total_cost) == (currency, 104)


@pytest.mark.parametrize(
    ("name", "unit", "page"),
    [("Mönsterås", "m³", "cp1252"), ("Leeds £5", "t", "cp1252"), ("Łask Młyn", "t", "cp1250")],
)
def test_western_letters_are_told_from_polish_ones(name, unit, page):
    offers = f"Source;Supply [{unit}]\n{name};10".encode(page)
    assert supply(read_case([("a.csv", offers), *csvs(b="Plant;Demand\nP;5")])) == {name: 10}


@pytest.mark.parametrize(("first", "second", "alarms"), [("Alfa", "Beta", 1), ("X", "Y", 0)])
def test_an_unread_table_is_an_alarm_only_if_it_names_the_places(first, second, alarms):
    files = csvs(a=OFFERS, b=NEEDS, c=f";p;q\n{first};1;2\n{second};3;4")
    parts = read_upload(files[:2]).mapping.parts
    assert len(read_upload(files, Mapping(parts)).context.dialogue.alarms) == alarms


@pytest.mark.parametrize("heading", ["Holzpreis Vorjahr €/t", "Last year's price €/t"])
def test_last_years_price_does_not_choose_the_suppliers(heading):
    case = read(a=f"Source;Supply;{heading}\nAlfa;10;44\nBeta;20;45", b=NEEDS)
    assert not case.has("sources", "purchase_price")
    assert noted(case, heading)


def test_a_price_under_unknown_words_is_used_with_a_warning_and_can_be_refused():
    files = csvs(a="Source;Supply;Kantohinta €/t\nAlfa;10;44\nBeta;20;45", b=NEEDS)
    reading = read_upload(files)
    assert reading.case.has("sources", "purchase_price")
    assert "“Kantohinta €/t” was read as" in reading.context.dialogue.warnings[0]
    (key,) = (question.key for question in reading.questions if "Kantohinta" in question.text)
    assert not read_upload(files, Mapping(answers={key: "no"})).case.has(
        "sources", "purchase_price"
    )


def test_neither_yes_and_no_nor_a_contracts_number_names_the_places():
    case = accepted(
        {
            "A": OFFERS,
            "B": "Silos;Pojemność [t];Obsługa [zł/t];Bocznica\nPółnoc;50;1;tak\nWschód;60;2;tak",
            "C": "Nr kontraktu;Ostaja;Popyt\nS/41;Huta;12\nS/42;Młyn;18",
            "D": "Koszt;Północ;Wschód\nAlfa;1;9\nBeta;9;1",
            "E": "Koszt;Huta;Młyn\nPółnoc;2;3\nWschód;3;2",
        }
    )
    assert demand(case) == {"Huta": 12, "Młyn": 18}
    assert plan_depots(case).total_cost == pytest.approx(10 * 4 + 2 * 6 + 18 * 5)


def test_places_that_head_a_row_and_a_column_without_a_quantity_are_depots():
    rows = "Costes;Uno;Dos;Valencia;Murcia;Oferta\nSevilla;4;7;-;11;60\nBilbao;5;3;-;-;50\n"
    case = accepted({"A": f"{rows}Uno;-;2;9;4\nDos;2;-;3;8\nDemanda;;;70;40"})
    assert list(case.table("depots")["name"]) == ["Uno", "Dos"]
    # Valencia has Bilbao's 50 at 6 and 20 from Sevilla through both depots at 9; Murcia 40 at 8.
    assert plan_depots(case).total_cost == pytest.approx(50 * 6 + 20 * 9 + 40 * 8)


def test_the_lanes_tell_which_sign_a_supply_has_and_find_nodes_by_their_numbers():
    arcs = "From;;To;;Unit Cost\n1;Mill;2;Hub;4\n2;Hub;3;Store 1;5\n2;Hub;4;Store 2;6"
    nodes = (
        "Node;Name;Net Flow;Supply/Demand\n1;Mill;0;-30\n2;Hub;0;0\n3;Store 1;0;10\n4;Store 2;0;15"
    )
    case = accepted({"A": arcs, "B": nodes})
    assert supply(case) == {"Mill": 30}
    assert plan_depots(case).total_cost == pytest.approx(10 * 9 + 15 * 10)


def test_a_number_is_not_matched_to_a_name_while_other_numbers_match_nothing():
    assert spelt_as(["1", "2"], ["Store 1", "Store 2"]) == {"1": "Store 1", "2": "Store 2"}
    assert spelt_as(["1", "7"], ["Store 1", "Store 2"]) == {}


def test_a_quantity_may_stand_beside_the_first_of_a_places_lanes_only():
    rows = "Alfa;10;Huta;12;4\nAlfa;;Młyn;18;6\nBeta;20;Huta;12;5\nBeta;;Młyn;18;3"
    case = read(a=f"Skąd;Dostępne [t];Dokąd;Zamówiono [t];Fracht zł/t\n{rows}")
    assert (supply(case), demand(case)) == ({"Alfa": 10, "Beta": 20}, {"Huta": 12, "Młyn": 18})
    assert lanes(case) == PRICES


def test_a_missing_demand_is_a_fault_at_its_cell_before_any_plan():
    reading = read_upload(csvs(a=OFFERS, b="Zakład;Popyt\nHuta;12\nMłyn;"))
    assert [cell[1:] for problem in reading.error.problems for cell in problem.cells] == [(2, 1)]


@pytest.mark.parametrize(("heading", "doubts"), [("Białko %", 0), ("Liczba zmian", 0), ("Eka", 1)])
def test_only_an_unused_column_that_could_change_the_plan_is_a_doubt(heading, doubts):
    files = csvs(a=f"Dostawca;Podaż;{heading}\nAlfa;10;3\nBeta;20;2", b=NEEDS)
    assert len(read_upload(files).context.dialogue.warnings) == doubts


KM = "km;Huta;Młyn\nAlfa;40;65\nBeta;55;35"


def test_zones_may_have_numerals_beside_their_ends_and_a_price_with_tax():
    zones = "Strefa;km od;km do;zł/t netto;zł/t brutto\nI;0;50;4;4,92\nII;51;99;6;7,38"
    case = accepted({"A": OFFERS, "B": NEEDS, "C": KM, "Cennik": zones})
    assert plan_transport(case).total_cost == pytest.approx(10 * 4 + 2 * 6 + 18 * 4)


def test_forest_addresses_are_no_zones():
    offers = "Adres leśny;Nadleśnictwo;WC0;S2A\n07-11;Alfa;8;6\n07-12;Beta;6;7"
    case = accepted({"Oferta": offers, "B": "Zakład;Sortyment;Popyt\nHuta;WC0;9\nMłyn;S2A;9"})
    assert case.table("sources")["supply"].sum() == 27


def test_the_whole_is_proposed_and_not_its_part():
    case = accepted({"A": "Lieferant;Vertrag fm;davon PEFC fm\nAlfa;10;8\nBeta;20;9", "B": NEEDS})
    assert supply(case) == {"Alfa": 10, "Beta": 20}


def test_freight_and_tolls_give_way_to_their_sum():
    rows = "".join(f"\n{a};{b};{cost - 1};1;{cost}" for (a, b), cost in PRICES.items())
    assert (
        lanes(read(a=OFFERS, b=NEEDS, c=f"von;nach;Fracht €/t;Maut €/t;Gesamt €/t{rows}")) == PRICES
    )


def test_the_only_column_in_tonnes_is_proposed_as_the_demand():
    needs = "Odbiorca;Plan sprzedaży [t]\nHuta;12\nMłyn;18"
    assert demand(accepted({"A": OFFERS, "B": needs})) == {"Huta": 12, "Młyn": 18}


def test_a_tableaus_row_numbers_are_no_plant():
    rows = "1;Alfa;4;6;10\n2;Beta;5;3;20\n3;Gama;9;9;5\n;Popyt;12;18"
    case = accepted({"A": f"P.č.;Dostawca;Huta;Młyn;Podaż\n{rows}"})
    assert demand(case) == {"Huta": 12, "Młyn": 18}


def test_an_unlabelled_total_does_not_make_a_list_a_tableau():
    rows = "Alfa;90;80;10\nBeta;70;50;20\nGama;40;35;5\n;200;165;35"
    case = accepted({"A": f"Dostawca;Eka;Toka;Podaż\n{rows}", "B": NEEDS})
    assert supply(case) == {"Alfa": 10, "Beta": 20, "Gama": 5}


def test_prices_under_the_plants_are_no_purchase_price():
    case = accepted({"A": PAIRED.rpartition("\n")[0], "B": NEEDS})
    assert not case.has("sources", "purchase_price")
    assert lanes(case) == PRICES


def test_a_total_row_does_not_set_the_supply_at_odds_with_the_hectares():
    rows = "Alfa;1;50;50\nBeta;2;60;120\nRazem;3;;170"
    case = read(a=f"Plantator;Areał [ha];Plon [t/ha];Do odbioru [t]\n{rows}", b=NEEDS)
    assert supply(case) == {"Alfa": 50, "Beta": 120}


def test_stores_of_two_products_are_sources_and_each_product_has_its_rate():
    case = accepted(
        {
            "A": "Skład;Pellet;Brykiet\nAlfa;10;5\nBeta;20;5",
            "B": "Odbiorca;Towar;Ilość\nHuta;pellet;8\nMłyn;brykiet;4",
            "C": f"{KM}\n\nStawka pellet;0,5;zł/tkm\nStawka brykiet;1;zł/tkm",
        }
    )
    assert plan_transport(case).total_cost == pytest.approx(8 * 40 * 0.5 + 4 * 35)


def test_two_tableaus_are_told_apart_by_titles_with_units():
    body = ";Huta;Młyn;Vorrat t\nAlfa;4;6;10\nBeta;5;3;20\nBedarf t;12;18"
    case = accepted({"A": f"Sand (€/t)\n{body}\n\n\nKies (€/t)\n{body}"})
    assert set(case.table("plants")["assortment"]) == {"Sand", "Kies"}


ONWARD = "From;To;Cost;Max\nAlfa;Huta;4;\nAlfa;Młyn;20;\nBeta;Alfa;1;\nHuta;Młyn;2;15"


def test_loads_pass_through_a_source_and_a_plant():
    case = accepted({"A": OFFERS, "B": NEEDS, "C": ONWARD})
    # All of Beta's 20 go by Alfa; 15 go on from Huta, and the last 3 go straight.
    assert plan_depots(case).total_cost == pytest.approx(20 + 27 * 4 + 15 * 2 + 3 * 20)


def test_lanes_that_are_not_to_be_passed_through_are_left_out_with_a_warning():
    case = answered(csvs(a=OFFERS, b=NEEDS, c=ONWARD), "No")
    assert set(lanes(case)) == {("Alfa", "Huta"), ("Alfa", "Młyn")}
    assert noted(case, "not used: Beta → Alfa and Huta → Młyn")


def test_a_dummy_and_a_depot_out_of_reach_are_warned_of():
    dummy = read(a="Koszt;Huta;Młyn;Podaż\nAlfa;4;6;10\nKukla;0;0;20\nPopyt;12;18;")
    assert noted(dummy, "Every haul from Kukla is free")
    ways = "From;To;Cost\nAlfa;Huta;4\nBeta;Młyn;3\nHub;Huta;1"
    case = read(a=OFFERS, b=NEEDS, c="Depot;Capacity;Fixed cost\nHub;50;9", d=ways)
    assert noted(case, "from a source to these depots: Hub")


def test_an_unused_limit_is_an_alarm():
    files = csvs(a="Dostawca;Podaż;Limit wywozu na kurs\nAlfa;10;3\nBeta;20;2", b=NEEDS)
    assert "Limit wywozu" in read_upload(files).context.dialogue.alarms[0]


def test_a_marked_quantity_takes_its_scale_from_the_title():
    files = [("a.xlsx", xlsx({"A": "Oferta (tys. t)\n\nKuka;Eka\nAlfa;1,5\nBeta;2", "B": NEEDS}))]
    grid = read_upload(files).context.grids["A"]
    mapping = with_mark(Mapping(()), grid, box_named("B4:B5"), "sources", "supply")
    assert read_upload(files, mapping).mapping.parts[0].mark("supply").unit == "tys. t"


SERVED = "Nr klienta;Miasto;Popyt;Obsługujący magazyn\nK1;Radom;5;Północ\nK2;Kielce;6;Północ\n"
SERVED += "K3;Opole;7;Północ\nK4;Toruń;8;Wschód\nRazem;;26;"
STORES = "Magazyn;Koszt stały;Pojemność\nPółnoc;90;50\nWschód;80;50\nZachód;70;50"


def test_customers_are_not_named_after_the_depot_that_serves_them():
    case = accepted({"Magazyny": STORES, "Klienci": SERVED})
    assert demand(case) == {"Radom": 5, "Kielce": 6, "Opole": 7, "Toruń": 8}
    assert list(case.table("depots")["today"]) == ["true", "true", "false"]


def test_leaving_out_the_names_above_a_total_loses_no_row():
    files = csvs(a=OFFERS, b="Nr;Odbiorca;Popyt\nK1;Huta;12\nK2;Młyn;18\nRazem;;30")
    assert list(demand(marked(files, (1, "B2:B3", "", ""))).values()) == [12, 18]
