"""Tables that stand close to one reading and mean another."""

import pytest

from core.files import read_upload
from core.planners import PLANNERS
from tests.files.sheets import answered, demand, lanes, noted, supply, xlsx

SILOS = "Silo;Zásoba [t]\nBrod;500\nDubá;300\nLouny;400"
MILLS = "Odběratel;Poptávka [t]\nMlýn Kolín;600\nMlýn Písek;500"
PRICES = "Kč/t;Kolín;Písek\nBrod;100;150\nDubá;120;90\nLouny;80;140"


def reading(sheets):
    return read_upload([("dane.xlsx", xlsx(sheets))])


def proposed(sheets):
    return reading(sheets).accepted()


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
