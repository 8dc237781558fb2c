"""Tables that stand close to one reading and mean another."""

import random

import pytest

from core.case.tables import PLACE_TABLES, TABLES
from core.errors import InputError
from core.files import Mapping, read_upload
from core.files.guess.frames import frame_in
from core.files.open.sheet import Box, box_named
from core.files.read.mapping import mapping_from
from core.files.read.marking import with_mark
from core.geo.placing import needs_placing
from core.planners import PLANNERS
from tests.files.sheets import answered, demand, lanes, noted, supply, xlsx

SILOS = "Silo;Zásoba [t]\nBrod;500\nDubá;300\nLouny;400"
MILLS = "Odběratel;Poptávka [t]\nMlýn Kolín;600\nMlýn Písek;500"
PRICES = "Kč/t;Kolín;Písek\nBrod;100;150\nDubá;120;90\nLouny;80;140"


def reading(sheets):
    return read_upload([("dane.xlsx", xlsx(sheets))])


def proposed(sheets):
    return reading(sheets).accepted()


def with_marks(sheets, *marks):
    files, mapping = [("a.xlsx", xlsx(sheets))], Mapping()
    grids = read_upload(files).context.grids
    for sheet, cells, table, field in marks:
        mapping = with_mark(mapping, grids[sheet], box_named(cells), table, field)
    return read_upload(files, mapping).accepted()


def test_a_word_that_all_names_of_a_list_share_may_be_left_off_elsewhere():
    case = proposed({"Sila": SILOS, "Mlýny": MILLS, "Ceny": PRICES})
    assert len(lanes(case)) == 6
    assert lanes(case)["Dubá", "Mlýn Písek"] == 90


def test_a_name_that_no_list_has_can_be_paired_with_any_that_is_free():
    sheets = {
        "Sila": SILOS,
        "Mlýny": MILLS,
        "Ceny": "From;To;Cost\nBrod;Mlýn Kolín;100\nBrod;MP;150\nDubá;MP;90\nLouny;Mlýn Kolín;80",
    }
    case = answered([("a.xlsx", xlsx(sheets))], "They are listed under other names", "Mlýn Písek")
    assert lanes(case)["Dubá", "Mlýn Písek"] == 90


def test_a_district_named_like_its_place_makes_no_list_of_lanes():
    silos = "Silo;Okres;Kapacita [t];K odvozu [t]\nBrod;Brod;900;500\nDubá;Dubá;800;300"
    silos += "\nLouny;Louny;700;400"
    case = proposed({"Sila": silos, "Mlýny": MILLS, "Ceny": PRICES})
    assert supply(case) == {"Brod": 500, "Dubá": 300, "Louny": 400}


def test_columns_that_add_up_to_a_total_are_its_parts_whatever_they_are_called():
    mills = (
        "Odběratel;Říjen;Listopad;Prosinec;Celkem\n"
        "Mlýn Kolín;100;200;300;600\nMlýn Písek;250;150;100;500"
    )
    case = proposed({"Sila": SILOS, "Mlýny": mills, "Ceny": PRICES})
    assert case.table("plants")["demand"].sum() == 1100


def test_of_two_rates_the_one_for_each_tonne_is_proposed():
    km = PRICES.replace("Kč/t", "km")
    rates = "Rate;45;Kč/km\nHaulage rate;1,8;Kč/tkm"
    found = reading({"Sila": SILOS, "Mlýny": MILLS, "Vzdálenosti": km, "Sazby": rates})
    assert found.open_questions
    assert found.accepted().settings.fixed_rate == 1.8


def test_what_is_collected_in_a_day_is_no_campaign():
    rows = [
        f"{point};{daily};{dairy};{most};{cost}"
        for at, (point, daily) in enumerate({"Kolno": 40, "Pisz": 55, "Ełk": 35}.items())
        for cost, (dairy, most) in enumerate({"Grajewo": 80, "Łomża": 70}.items(), 20 + 3 * at)
    ]
    head = "Punkt skupu;Skup dzienny [t];Mleczarnia;Moc przerobowa [t/dobę];Koszt [zł/t]"
    case = proposed({"Trasy": "\n".join([head, *rows])})
    assert demand(case) == {"Grajewo": 80, "Łomża": 70}
    assert not PLANNERS["campaign"].fits(case, False)
    assert noted(case, "in a day")


def test_a_line_of_two_cells_is_no_header_of_the_wide_tables_under_it():
    stock = (
        "Updated;'2025-03-04\n\nFarm;In store (t);Free to move;;Buyer;Tonnes sold\n"
        "Ash;600;500;;Ely;600\nOak End;350;300;;Hull;500\nFen;450;400"
    )
    prices = "£/t;Ely;Hull\nAsh;10;15\nOak End;12;9\nFen;8;14"
    case = proposed({"Position": stock, "Rates": prices})
    assert supply(case) == {"Ash": 500, "Oak End": 300, "Fen": 400}
    assert demand(case) == {"Ely": 600, "Hull": 500}


def test_of_two_price_lists_the_later_year_is_proposed():
    old = PRICES.replace("90", "70")
    found = reading({"Sila": SILOS, "Mlýny": MILLS, "Rates 2025": PRICES, "Old rates 2024": old})
    assert found.open_questions
    assert lanes(found.accepted())["Dubá", "Mlýn Písek"] == 90


@pytest.mark.parametrize("years", [(2025, 2024), (2024, 2025)])
def test_of_two_columns_the_later_year_is_proposed(years):
    mills = "Odběratel;Demand {} [t];Demand {} [t]\nMlýn Kolín;600;610\nMlýn Písek;500;510"
    case = proposed({"Sila": SILOS, "Mlýny": mills.format(*years), "Ceny": PRICES})
    assert demand(case)["Mlýn Kolín"] == (600 if years[0] == 2025 else 610)


def test_a_currency_is_found_at_the_end_of_a_sentence():
    tableau = "Costes en €/t.\n;Lugo;Vigo;Oferta\nLeón;4;6;50\nSoria;5;3;70\nDemanda;60;60"
    assert proposed({"Hoja1": tableau}).settings.currency == "EUR"


def test_names_that_end_one_matrix_and_begin_another_are_depots():
    sheet = (
        "Koszty 1\n;Magazyn A;Magazyn B;Podaż\nHuta;4;6;50\nKuźnia;5;3;70\n\n"
        "Koszty 2\n;Lublin;Radom;Opole\nMagazyn A;2;7;4\nMagazyn B;6;1;5\nPopyt;40;30;50"
    )
    case = proposed({"Zadanie": sheet})
    assert case.table("depots")["name"].tolist() == ["Magazyn A", "Magazyn B"]
    assert (len(lanes(case)), sum(supply(case).values())) == (10, 120)
    assert demand(case) == {"Lublin": 40, "Radom": 30, "Opole": 50}


MILK = (
    "Gebiet;Lieferanten;Anlieferung (kg);Vorjahr (kg)\nBrod;79;500000;490000\nDubá;63;300000;1000\n"
    "Louny;52;400000;380000\nGesamt;;1200000"
)
DAIRIES = "Molkerei;Bedarf (kg)\nKolín;600000\nPísek;500000"


def milk(title, price=1.2):
    prices = f"{title}\n\n;Kolín;Písek\nBrod;{price};0,5\nDubá;0,7;0,9\nLouny;0,8;0,4"
    return {"Milch": MILK, "Werke": DAIRIES, "Fracht": prices}


@pytest.mark.parametrize(
    ("title", "currency"),
    [
        ("Frachtsätze in Cent je kg", "EUR"),
        ("Kosten (ct/kg)", "EUR"),
        ("Freight in cents per kg", "USD"),
        ("Freight, pence/kg", "GBP"),
        ("Kostnad i öre/kg", "kr"),
    ],
)
def test_a_price_in_small_coins_is_converted(title, currency):
    case = proposed(milk(title))
    assert (lanes(case)["Brod", "Kolín"], case.settings.currency) == (12, currency)


def test_a_count_of_suppliers_is_not_their_names():
    assert supply(proposed(milk("Kosten €/t"))) == {"Brod": 500, "Dubá": 300, "Louny": 400}


def test_a_price_for_a_kilo_in_an_unknown_coin_raises_an_alarm():
    alarms = reading(milk("Kosten in Rappen je kg")).context.dialogue.alarms
    assert any("no known currency" in alarm for alarm in alarms)


@pytest.mark.parametrize(("price", "each_tonne"), [(0.6, 600), (14, 14)])
def test_beside_kilos_a_bare_price_is_doubted(price, each_tonne):
    found = reading(milk("Kosten", price))
    doubts = [*(question.text for question in found.open_questions), *found.context.dialogue.alarms]
    assert any("quantities are in kg" in doubt for doubt in doubts)
    assert lanes(found.accepted())["Brod", "Kolín"] == each_tonne


def test_marked_names_replace_those_of_a_list_with_a_total():
    silos = "Oblast;Name;Supply\nBrod;Velké;500\nDubá;Malé;300\nLouny;Staré;400\nTotal;;1200"
    case = with_marks({"Sila": silos, "Mlýny": MILLS}, ("Sila", "A2:A4", "sources", "name"))
    assert supply(case) == {"Brod": 500, "Dubá": 300, "Louny": 400}


def test_last_years_rate_gives_way():
    rates = "Stawka w kampanii 2024/25;0,39;zł/tkm\nStawka przewozowa;0,42;zł/tkm"
    case = proposed({"Sila": SILOS, "Mlýny": MILLS, "Stawki": rates})
    assert case.settings.fixed_rate == 0.42


def test_a_firms_own_word_for_a_depots_state_is_asked_about():
    depots = (
        "Magazyn;Status;Przepustowość;Koszt stały [zł/rok]\n"
        "Brod;istniejący;900;5000\nDubá;istniejący;800;4000\nLouny;oferta;700;3000"
    )
    found = reading({"Magazyny": depots, "Mlýny": MILLS, "Ceny": PRICES.replace("Kč/t", "zł/t")})
    assert any("“oferta”" in question.text for question in found.open_questions)
    assert found.accepted().table("depots")["today"].tolist() == ["true", "true", "false"]


def test_those_who_order_from_quarries_receive():
    sheet = (
        "Wytwórnia;Zamówienie [t];Kopalnia Górno;Kopalnia Iłża\nWMB Radom;600;10;12\n"
        "WMB Puławy;500;15;9\n\n\nKopalnia;Limit [t]\nKopalnia Górno;700\nKopalnia Iłża;500"
    )
    assert demand(proposed({"czerwiec": sheet})) == {"WMB Radom": 600, "WMB Puławy": 500}


@pytest.mark.parametrize("is_marked", [False, True])
def test_a_matrix_may_call_firms_by_their_towns(is_marked):
    firms = "Firma;Town;Demand [t]\nBeta s.r.o.;Písek;500\nAlfa a.s.;Kolín;600"
    marks = [("Ceny", "B2:C4", "lanes", "cost")] * is_marked
    case = with_marks({"Sila": SILOS, "Firmy": firms, "Ceny": PRICES}, *marks)
    assert lanes(case)["Dubá", "Beta s.r.o."] == 90


def test_a_step_of_the_method_of_potentials_is_no_second_problem():
    sheet = (
        "cij;O1;O2;O3;O4;ai\nD1;7;4;9;5;120\nD2;3;8;6;7;90\nD3;6;5;2;10;140\nbj;80;110;70;90\n\n"
        "Iteracja 1\nΔij;O1;O2;O3;O4;ui\nD1;0;0;7;-5;0\nD2;-8;0;0;-7;4\nD3;-1;1;0;0;0\nvj;7;4;2;10"
    )
    case = proposed({"Zad": sheet})
    assert supply(case) == {"D1": 120, "D2": 90, "D3": 140}
    assert not case.has("depots")


def test_a_row_of_ones_and_zeros_is_no_capacity():
    sheet = (
        "Clients;Lyon;Orléans;Lille;Demande\nClient 1;5;14;22;120\nClient 2;16;4;9;200\n"
        "Client 3;15;18;28;90\n\nCoût fixe (€);1800;2200;1700\nOuvert ? (yj);1;1;0"
    )
    assert proposed({"TD": sheet}).table("depots")["max"].tolist() == [410] * 3


DEPOTS = "Depot;Capacity [t];Fixed cost {}\nBrod;900;8\nDubá;800;14\nLouny;700;11"


def depots(unit):
    return {"Depots": DEPOTS.format(unit), "Mlýny": MILLS, "Ceny": PRICES.replace("Kč/t", "Cost")}


@pytest.mark.parametrize(
    ("unit", "times"),
    [("kDKK/year", 1e3), ("[TCHF]", 1e3), ("(MNOK)", 1e6), ("[Mkr]", 1e6), ("(EURk)", 1e3)],
)
def test_a_letter_scales_any_currency(unit, times):
    assert proposed(depots(unit)).table("depots")["fixed_cost"].sum() == 33 * times


def test_fixed_costs_in_an_unknown_unit_are_doubted_by_their_heading_and_their_size():
    dialogue = reading(depots("eFt/year") | {"Ceny": PRICES}).context.dialogue
    assert any("“eFt” in" in warning for warning in dialogue.warnings)
    assert any("in thousands" in alarm for alarm in dialogue.alarms)


@pytest.mark.parametrize("form", ["{} à {} km", "de {} a {} km", "{} bis {}", "{} až {} km"])
def test_zones_are_known_by_their_two_figures_in_any_language(form):
    zones = [f"{form.format(a, b)};{b / 10}" for a, b in ((0, 70), (71, 100), (101, 150))]
    tariff = "\n".join(["Tranche;Prix €/t", *zones])
    km = PRICES.replace("Kč/t", "km")
    case = proposed({"Sila": SILOS, "Mlýny": MILLS, "km": km, "Barème": tariff})
    assert case.table("tariff")["up_to_km"].tolist() == [70, 100, 150]


def year_sheet(price):
    return f"€/t;Ely;Hull;Supply\nAsh;{price};15;500\nFen;8;14;{100 * price}\nDemand;600;500"


def test_of_a_sheet_for_each_year_one_is_read_whole():
    sheets = {"Kampagne 2024": year_sheet(7), "Kampagne 2025": year_sheet(9)}
    found = reading(sheets)
    assert (lanes(found.draft)["Ash", "Ely"], supply(found.draft)["Fen"]) == (9, 900)
    assert not found.context.dialogue.warnings
    assert supply(answered([("a.xlsx", xlsx(sheets))], "Kampagne 2024"))["Fen"] == 700
    later = xlsx(sheets | {"Kampagne 2026": year_sheet(11)})
    assert supply(read_upload([("a.xlsx", later)], found.confirmed(Mapping())).case)["Fen"] == 1100


GROWERS = (
    "Plantator;Miejscowość;Zbiór [t];km do Chełmży;km do {}\n"
    "Bąk;Łasin;600;69;140\nSowa;Łasin;500;49;26\nKruk;Chełmża;100;2;70"
)


@pytest.mark.parametrize(
    ("name", "declined"),
    [("Nakło", "Nakła"), ("Krasnystaw", "Krasnegostawu"), ("Nowy Sącz", "Nowego Sącza")],
)
def test_distances_may_be_headed_by_declined_names(name, declined):
    factories = f"Cukrownia;Popyt [t]\nChełmża;500\n{name};400"
    case = proposed({"A": GROWERS.format(declined), "B": factories})
    assert lanes(case, "km")["Sowa", name] == 26


def test_marked_distances_are_from_the_growers_and_not_their_villages():
    sheets = {"A": GROWERS.format("Nakła"), "B": "Cukrownia;Popyt [t]\nChełmża;500\nNakło;400"}
    assert lanes(with_marks(sheets, ("A", "D2:E4", "lanes", "km")), "km")["Kruk", "Nakło"] == 70


@pytest.mark.parametrize("label", ["je tkm €", "Zuschlag"])
def test_a_rate_on_top_of_a_base_is_no_second_offer(label):
    sheets = {"Sila": SILOS, "Mlýny": MILLS, "km": PRICES.replace("Kč/t", "km")}
    sheets["Satz"] = f"Grundbetrag €/t;1,35\n{label};0,115"
    marks = ("Satz", "B2", "settings", "fixed_rate"), ("Satz", "B1", "tariff", "base")
    case = with_marks(sheets, *marks * (label == "Zuschlag"))
    assert case.table("tariff")[["base", "rate"]].to_numpy().tolist() == [[1.35, 0.115]]
    assert case.settings.fixed_rate is None


def test_a_customers_code_is_no_zone():
    orders = (
        "Nr zam.;Kod;Kontrahent;Ilość;Wartość\n"
        "ZS/81/25;OD10;Mlýn Kolín;600;9000\nZS/82/25;OD20;Mlýn Písek;500;8000"
    )
    case = proposed({"Sila": SILOS, "Zamówienia": orders, "Ceny": PRICES})
    assert demand(case) == {"Mlýn Kolín": 600, "Mlýn Písek": 500}


def test_no_note_calls_a_place_unplaced_as_notes_outlast_the_answer():
    mills = "Zakład;Popyt\nZamość;600\nLublin;500"
    case = proposed({"A": "Nadleśnictwo;Podaż\nBiłgoraj;700\nMaskulińskie;500", "B": mills})
    assert [place.name for place in needs_placing(case)] == ["Maskulińskie"]
    assert not noted(case, "Maskulińskie")


def test_beside_cards_of_plants_a_bare_list_is_of_sources():
    cards = [
        f"Odbiorca: {name};;zamówienie:;{need};m3\nskąd;km;zł/m3\nRudnik;79;43\nJózefów;39;31"
        for name, need in (("Mielec", 2000), ("Zamość", 1500))
    ]
    sheet = "\n\n".join(["mamy do wywiezienia:\nRudnik;2250;m3\nJózefów;1500;m3", *cards])
    assert supply(proposed({"Arkusz1": sheet})) == {"Rudnik": 2250, "Józefów": 1500}


def test_checks_under_a_tableau_are_no_places():
    sheet = (
        "€/Fm;Bedarf;Nord;Tal;Berg\nAngebot;;800;600;900\nHuber;1000;8;9;7\nMaier;1550;11;6;5\n\n"
        "Summe Angebot;2300\nSumme Bedarf;2550\nFehlmenge;250"
    )
    assert demand(proposed({"Übung": sheet})) == {"Huber": 1000, "Maier": 1550}


def test_a_headed_column_of_signs_makes_no_matrix():
    sheet = (
        "Silo;Client;Coût unitaire (€/t)\nBeauce;Rouen;12\nBeauce;Reims;8\nBrie;Rouen;15\n"
        "Brie;Reims;6\nBerry;Rouen;21\nBerry;Reims;9\n\nContraintes d'offre\n"
        "Silo;Expédié;Signe;Disponible\nBeauce;520;≤;520\nBrie;380;≤;380\nBerry;340;≤;410\n\n"
        "Contraintes de demande\nClient;Reçu;Signe;Commande\nRouen;550;≥;550\nReims;690;≥;690"
    )
    case = proposed({"PL": sheet})
    assert (supply(case)["Berry"], demand(case)["Reims"], len(lanes(case))) == (410, 690, 6)


def test_the_price_of_a_lane_goes_before_the_cost_of_its_hauls():
    routes = (
        "Silo;Client;Coût unitaire (€/t);Quantité (t);Coût (€)\nBrod;Mlýn Kolín;12;500;6000\n"
        "Dubá;Mlýn Písek;8;300;2400\nLouny;Mlýn Kolín;15;100;1500\nLouny;Mlýn Písek;6;200;1200"
    )
    assert lanes(proposed({"Sila": SILOS, "Mlýny": MILLS, "PL": routes}))["Dubá", "Mlýn Písek"] == 8


def test_the_last_row_of_a_stock_report_is_no_margin():
    stock = (
        "Kod;Magazyn;Stan;Rezerwacja;Dostępne;JM\nS1;Brod;1000;500;500;t\nS2;Dubá;300;0;300;t\n"
        "S3;Louny;400;0;400;t"
    )
    case = proposed({"Stany": stock, "Mlýny": MILLS, "Ceny": PRICES})
    assert supply(case) == {"Brod": 500, "Dubá": 300, "Louny": 400}


def test_an_export_of_orders_is_added_up_by_town_in_any_capitals():
    orders = (
        "Nr dok.;Miejscowość;Ilość [t]\nZK 1402/2024;Kolín;100\nZK 1403/2024;Písek;200\n"
        "ZK 1404/2024;KOLÍN;300\nZK 1405/2024;Písek;300\nZK 1406/2024;Kolín;200\nRAZEM;;1100"
    )
    case = proposed({"Sila": SILOS, "Zamówienia": orders, "Ceny": PRICES})
    assert demand(case) == {"Kolín": 600, "Písek": 500}


def test_the_first_line_of_a_report_is_no_heading():
    rows = [
        f"{code};{silo};{number};{mill};CEM I;{cost};PLN"
        for code, silo, cost in ((1100, "Brod", 38), (1200, "Dubá", 47), (1300, "Louny", 52))
        for number, mill in ((4210, "Mlýn Kolín"), (4211, "Mlýn Písek"))
    ]
    head = "Raport ZSD_FRACHT;;Użytkownik: PN;;'03.03.2025 07:41\n\n"
    head += "Zakł.;Nazwa zakładu;Odbiorca;Nazwa odbiorcy;Materiał;Kwota;Wal."
    case = proposed({"Sila": SILOS, "Mlýny": MILLS, "Raport": "\n".join([head, *rows])})
    assert lanes(case)["Dubá", "Mlýn Písek"] == 47


def test_a_total_row_does_not_hide_that_months_add_up():
    silos = (
        "Distrikt;okt;nov;dec;Tillgång Q4\nBrod;100;150;250;500\nDubá;90;100;110;300\n"
        "Louny;200;120;80;400\nSumma;;;;1200"
    )
    case = proposed({"Volymer": silos, "Mlýny": MILLS, "Ceny": PRICES})
    assert supply(case) == {"Brod": 500, "Dubá": 300, "Louny": 400}


def test_a_directorate_named_like_a_plant_is_no_end_of_a_lane():
    districts = "RDLP;Nadleśnictwo;Masa [t]\nKolín;Brod;500\nKolín;Dubá;300\nKolín;Louny;400"
    routes = "From;To;Cost\nBrod;Mlýn Kolín;5\nDubá;Mlýn Písek;6\nLouny;Mlýn Písek;7"
    case = proposed({"Umowy": districts, "Mlýny": MILLS, "Ceny": routes})
    assert supply(case) == {"Brod": 500, "Dubá": 300, "Louny": 400}


def test_numbers_of_orders_are_no_zones():
    sites = (
        "zakázka;Stavba;potřeba;Brod;Dubá;Louny\n"
        "24-051;Kolín;600;62;156;71\n24-054;Písek;500;248;131;90"
    )
    assert demand(proposed({"Sila": SILOS, "Rozvoz": sites})) == {"Kolín": 600, "Písek": 500}


def test_a_whole_fixed_cost_goes_before_the_rent_in_it():
    sheet = (
        "Region;Sprzedaż t;Toruń;Opole;Tarnów;;Oferta;Czynsz;Obsada;Koszt stały razem;Limit t\n"
        "Warszawa;620;260;315;300;;Toruń;27000;16500;43500;1100\n"
        "Łódź;240;180;200;285;;Opole;29500;17000;46500;1200\n"
        "Poznań;310;165;270;530;;Tarnów;24000;15500;39500;1000\nGdańsk;280;170;530;640"
    )
    files = [("a.xlsx", xlsx({"analiza": sheet}))]
    frame = frame_in(list(read_upload(files).context.grids.values()))
    assert frame.rents.figures.tolist() == [43500, 46500, 39500]


@pytest.mark.parametrize(
    "line",
    ["Stawka za wywóz;0,58;zł/t/km", "za tonokilometr;0,58;zł", "sazba;0,58;Kč za tunu a km"],
)
def test_a_rate_is_known_by_its_unit(line):
    case = proposed({"Sila": SILOS, "Mlýny": f"{MILLS}\n\n\n{line}"})
    assert case.settings.fixed_rate == 0.58


STACKS = "Magazyn;Ilość [t]\nBrod;200\nBrod;300\nDubá;100\nDubá;200\nLouny;150\nLouny;250"


def test_yards_with_a_row_for_each_stack_are_sources():
    case = proposed({"Stany": STACKS, "Mlýny": MILLS})
    assert supply(case) == {"Brod": 500, "Dubá": 300, "Louny": 400}


def test_stacks_that_are_called_depots_raise_an_alarm():
    sheets = {"Stany": STACKS, "Mlýny": MILLS}
    key = next(q.key for q in reading(sheets).questions if "“Brod”" in q.text and q.kind == "side")
    found = read_upload([("a.xlsx", xlsx(sheets))], Mapping(answers={key: "depots"}))
    assert any("sizes of a depot" in alarm for alarm in found.context.dialogue.alarms)


def test_lanes_that_are_all_left_out_give_a_warning():
    routes = "From;To;Cost\nBrod;K1;5\nDubá;K2;6\nLouny;K2;7"
    assert noted(proposed(depots("[Kč]") | {"Ceny": routes}), "no such name: K1 and K2")


def test_a_charge_may_have_half_of_its_unit_in_its_label():
    rates = "za tonokilometr;0,42;zł\nzaładunek za tonę;4,5;zł"
    case = proposed({"Sila": SILOS, "Mlýny": f"{MILLS}\n\n\n{rates}"})
    assert case.table("tariff")[["base", "rate"]].to_numpy().tolist() == [[4.5, 0.42]]


def test_a_setting_is_marked_as_one_figure():
    sheets = {"Sila": SILOS, "Mlýny": MILLS, "X": "ósemka;0,3;a\ndziewiątka;0,4;b"}
    assert with_marks(sheets, ("X", "A2:C2", "settings", "fixed_rate")).settings.fixed_rate == 0.4
    with pytest.raises(InputError, match="B1:B2 is not"):
        with_marks(sheets, ("X", "B1:B2", "settings", "fixed_rate"))


def test_a_mapping_that_gives_a_setting_two_cells_is_refused():
    files = [("a.xlsx", xlsx({"Sila": SILOS, "Mlýny": f"{MILLS}\n\n\nStawka stała;0,3\nx;0,4"}))]
    text = read_upload(files).confirmed(Mapping()).to_json().replace('"B6"', '"B6:B7"')
    assert "B6:B7 is not" in str(read_upload(files, mapping_from(text.encode(), "m")).error)


@pytest.mark.parametrize("seed", range(8))
def test_no_marks_give_a_traceback(seed):
    draw, sheets = random.Random(seed), {"Sila": GROWERS.format("Nakła"), "Ceny": PRICES}
    files = [("a.xlsx", xlsx(sheets | {"Mlýny": MILLS}))]
    first = read_upload(files)
    meanings = [(name, c.name) for name in (*PLACE_TABLES, "lanes") for c in TABLES[name].columns]
    for _ in range(12):
        mapping = Mapping()
        for _ in range(3):
            top, left = draw.randrange(3), draw.randrange(3)
            box = Box(top, left, top + draw.randint(1, 3), left + draw.randint(1, 3))
            grid = first.context.grids[draw.choice(list(sheets))]
            mapping = with_mark(mapping, grid, box, *draw.choice(meanings))
        found = read_upload(files, mapping, first)
        assert found.draft or found.error or found.open_questions


def test_stacks_and_orders_are_joined_to_the_lanes_by_their_places_codes():
    sheets = {
        "Stany": "Kod mag.;Nazwa magazynu;Nr stosu;Ilość\nM1;Brod;60/26;200\nM1;Brod;82/26;300\n"
        "M2;Dubá;27/26;100\nM2;Dubá;72/26;600",
        "Zamówienia": "Nr dok.;Kod odb.;Odbiorca;Ilość zamówiona\nZO/26/1;K1;Kolín;600\n"
        "ZO/26/2;K2;Písek;500",
        "Relacje": "Kod mag.;Kod odb.;Cena\nM1;K1;70\nM1;K2;41\nM2;K1;51\nM2;K2;62",
    }
    case = proposed(sheets)
    assert (supply(case), lanes(case)["Dubá", "Písek"]) == ({"Brod": 500, "Dubá": 700}, 62)


@pytest.mark.parametrize("cells", ["F2", "E2:E5"])
def test_a_rate_can_be_marked_as_one_figure_or_as_a_column(cells):
    lists = "Od;Do;km;;x;y\nBrod;Mlýn Kolín;10;;3;3\nDubá;Mlýn Písek;20;;3"
    lists += "\nLouny;Mlýn Kolín;10;;3\nLouny;Mlýn Písek;20;;3"
    sheets = {"Sila": SILOS, "Mlýny": MILLS, "Trasy": lists}
    case = with_marks(sheets, ("Trasy", cells, "lanes", "rate"))
    assert PLANNERS["transport"].solve(case).total_cost == 600 * 30 + 500 * 60


@pytest.mark.parametrize("heading", ["Stawka_PLN_t", "Koszt zł t", "Cost_per_t_USD", "Cena_EUR_t"])
def test_a_price_is_known_by_a_unit_without_a_slash(heading):
    routes = f"Od;Do;{heading}\nBrod;Mlýn Kolín;100\nDubá;Mlýn Písek;90\nLouny;Mlýn Kolín;80"
    case = proposed({"Sila": SILOS, "Mlýny": MILLS, "Trasy": routes})
    assert lanes(case)["Dubá", "Mlýn Písek"] == 90


def test_a_price_for_a_kg_without_a_slash_is_scaled_the_right_way():
    routes = "Od;Do;Cena_PLN_kg\nBrod;Mlýn Kolín;0.1\nDubá;Mlýn Písek;0.09\nLouny;Mlýn Kolín;0.08"
    case = proposed({"Sila": SILOS, "Mlýny": MILLS, "Trasy": routes})
    assert lanes(case)["Dubá", "Mlýn Písek"] == 90


MILES = "Miles;Kolín;Písek\nBrod;20;70\nDubá;90;21\nLouny;40;41"


def priced_by_zones(heading, *zones):
    rows = (f"{zone};{price}" for zone, price in zip(zones, (6, 8, 11), strict=True))
    tariff = "\n".join([f"{heading};£ per tonne", *rows])
    return {"Sila": SILOS, "Mlýny": MILLS, "Mileage": MILES, "Haulier rates": tariff}


@pytest.mark.parametrize(
    "zones",
    [
        ("Distance", "0-20 miles", "21-40 miles", "41-100 miles"),
        ("Distance", "up to 20 mi", "21 to 40 mi", "over 40 mi"),
        ("Distance", "0-20", "21-40", "over 40 miles"),
        ("Distance (miles)", "0-20", "21-40", "41+"),
        ("Distance (miles)", "0-33 km", "34-65 km", "over 65 km"),
    ],
)
def test_zones_in_miles_end_where_distances_in_miles_do(zones):
    plan = PLANNERS["transport"].solve(proposed(priced_by_zones(*zones)))
    assert plan.total_cost == pytest.approx(500 * 6 + 100 * 8 + 300 * 8 + 200 * 11)


def test_zones_without_a_unit_are_doubted_beside_distances_in_miles():
    bare = reading(priced_by_zones("Distance", "0-20", "21-40", "41+"))
    assert noted(bare.accepted(), "were read as km")
    said = reading(priced_by_zones("Distance", "0-20 km", "21-40 km", "over 40 km"))
    assert not noted(said.accepted(), "were read as km")


def test_a_mark_of_zones_that_swallows_their_prices_is_warned_of():
    sheets = {"Sila": SILOS, "Mlýny": MILLS, "Ceny": PRICES, "X": "a;b\nnear;6\nfar;8"}
    case = with_marks(sheets, ("X", "A2:B3", "tariff", "from_km"))
    assert noted(case, "A2:B3 is not used")


def test_a_suspended_lane_is_barred():
    routes = "From;To;Cost;Status\nBrod;Mlýn Kolín;100;Active\nDubá;Mlýn Písek;90;Suspended"
    routes += "\nLouny;Mlýn Písek;80;Active"
    case = proposed({"Sila": SILOS, "Mlýny": MILLS, "Lanes": routes})
    assert case.table("lanes")["allowed"].tolist() == ["true", "false", "true"]


def test_quantities_that_count_loads_are_not_called_tonnes():
    sheet = "Cost per load per mile (£);3.85\n\nMiles;Bypass;School;Loads available"
    sheet += "\nNorth;21;29;220\nHill Top;47;38;160\nLoads needed;150;60"
    case = answered([("a.xlsx", xlsx({"March": sheet}))], "1")
    assert case.settings.unit == "loads"
    assert not noted(case, "very high")
    assert PLANNERS["transport"].solve(case).total_cost == pytest.approx(3.85 * (3150 + 1740))


def test_marked_distances_take_miles_from_their_title():
    sheets = priced_by_zones("Distance", "0-20 miles", "21-40 miles", "over 40 miles")
    sheets["Mileage"] = "Road miles, gate to gate\n" + MILES.replace("Miles", "No")
    case = with_marks(sheets, ("Mileage", "B3:C5", "lanes", "km"))
    assert lanes(case, "km")["Brod", "Mlýn Kolín"] == pytest.approx(32.18688)


@pytest.mark.parametrize(("corner", "is_doubted"), [("Distance", True), ("km", False)])
def test_distances_without_a_unit_are_doubted_beside_a_rate_for_a_mile(corner, is_doubted):
    far = MILES.replace("Miles", corner) + "\n\nHaulage, £ per tonne-mile;0.21"
    case = proposed({"Sila": SILOS, "Mlýny": MILLS, "Far": far})
    assert case.settings.fixed_rate == pytest.approx(0.21 / 1.609344)
    assert noted(case, "B2:C4 were read as km") == is_doubted


@pytest.mark.parametrize("heading", ["Average", "Średnia"])
def test_an_average_beside_a_matrix_is_no_place_and_no_stock(heading):
    prices = f"Kč/t;Kolín;Písek;{heading}\nBrod;100;150;125\nDubá;120;90;105\nLouny;80;140;110"
    case = proposed({"Sila": SILOS, "Mlýny": MILLS, "Ceny": prices})
    assert (len(lanes(case)), case.has("stocks")) == (6, False)


def test_a_yearly_sum_for_rent_and_handling_is_a_fixed_cost():
    sites = "Lokalizacja;Czynsz i obsługa [tys. zł/rok];Przepustowość [t/rok]"
    sites += "\nBrod;558;900\nDubá;619;800\nLouny;513;700"
    case = proposed({"Warianty": sites, "Mlýny": MILLS, "Ceny": PRICES.replace("Kč", "zł")})
    assert case.table("depots")["fixed_cost"].tolist() == [558e3, 619e3, 513e3]


def test_a_payload_may_name_its_truck():
    silos = SILOS + "\n\nStawka [zł/km];6.5\nŁadowność cysterny [t];25"
    case = proposed({"Sila": silos, "Mlýny": MILLS, "km": PRICES.replace("Kč/t", "km")})
    assert (len(supply(case)), case.settings.fixed_rate) == (3, pytest.approx(0.26))


def test_places_named_by_numbers_are_not_put_at_postcodes():
    farms = "Supplier;Supply [t]\n21010;500\n22400;300\n22100;400"
    case = proposed({"Farms": farms, "Plants": "Plant;Demand [t]\nLublin;600\nZamość;500"})
    assert case.table("sources")["lat"].isna().all()
    assert case.table("plants")["lat"].notna().all()


def test_an_export_may_shorten_its_roles_and_price_its_unit_of_measure():
    partners = "KNT_ID;KNT_NAZWA;KNT_TYP;ILOSC;JM\n11;Brod;DOST;500;m3\n12;Dubá;DOST;300;m3"
    partners += "\n21;Kolín;ODB;400;m3\n22;Písek;ODB;350;m3"
    routes = "ID_NAD;ID_ODB;KM;CENA_JM\n11;21;146;62\n11;22;107;49\n12;21;92;44\n12;22;47;29"
    case = proposed({"KONTRAH": partners, "TRASY": routes})
    assert (demand(case), lanes(case)["Dubá", "Kolín"]) == ({"Kolín": 400, "Písek": 350}, 44)


def test_a_rate_for_a_mile_written_without_a_slash_is_not_doubted():
    routes = "From;To;Miles;Rate_GBP_t_mile\nBrod;Mlýn Kolín;10;0.2\nLouny;Mlýn Písek;20;0.3"
    case = proposed({"Sila": SILOS, "Mlýny": MILLS, "Lanes": routes})
    assert lanes(case)["Louny", "Mlýn Písek"] == pytest.approx(6)
    assert not noted(case, "was read as one for each km")
