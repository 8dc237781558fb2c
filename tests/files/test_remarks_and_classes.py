"""What a manager's workbook says in passing: subtotals, classes of timber, loads and dates."""

import pandas as pd
import pytest

from core.files import read_upload
from tests.files.sheets import answered, column, noted, read_book, supply, xlsx

MILLS = "Mottagare;Behov\nGruvön;50\nSkoghall;20"
WOOD = "Nadleśnictwo;Sortyment;Podaż [m3]\nRuszów;SO WC0;30\nRuszów;SO S2B;10\nŻagań;ŚW WD;5"
NEEDS = "Tartak;Sortyment;Popyt [m3]\nIłowa;SO WC0;20\nIłowa;SO S2B;5\nIłowa;ŚW WD;5"


def test_groups_that_each_end_in_their_sum_have_subtotals_under_any_word():
    areas = "Leverantör;Tillgång\nTorsby;14\nSunne;9\nS:a Värmland;23\nMora;31\nOrsa;7\nS:a Dal;38"
    files = [("a.xlsx", xlsx({"Virke": areas, "Bruk": MILLS}))]
    assert list(supply(answered(files, "A total"))) == ["Torsby", "Sunne", "Mora", "Orsa"]
    assert len(supply(answered(files, "A place"))) == 6


@pytest.mark.parametrize("figures", [(10, 20, 30, 5, 7), (10, 20, 30, 5, 7, 12, 4)])
def test_sums_that_leave_rows_over_are_chance(figures):
    areas = "Leverantör;Tillgång\n" + "\n".join(f"Ort {n};{n}" for n in figures)
    assert len(supply(read_book({"Virke": areas, "Bruk": MILLS}))) == len(figures)


def test_last_years_volume_is_not_this_years_in_swedish_either():
    areas = "Leverantör;Kontrakterat m3fub;Fjolår m3fub\nTorsby;44;12\nSunne;39;18"
    reading = read_upload([("a.xlsx", xlsx({"Virke": areas, "Bruk": MILLS}))])
    assert supply(reading.draft) == {"Torsby": 44, "Sunne": 39}


def test_a_price_column_for_a_class_of_timber_holds_for_all_its_assortments():
    prices = "Odległość;Dłużyca (W) zł/m3;Kłoda / stos (S) zł/m3\ndo 30 km;32;29\n31-90 km;39;36"
    case = read_book({"Umowy": WOOD, "Potrzeby": NEEDS, "Cennik": prices})
    bases = column(case, "tariff", "base", "assortment", "up_to_km")
    assert [bases[kind, 90] for kind in ("SO WC0", "ŚW WD", "SO S2B")] == [39, 39, 36]


def test_the_polish_word_for_in_is_no_class():
    prices = "Odległość;CENA W ZŁ/M3 LATO;CENA W ZŁ/M3 ZIMA\ndo 30 km;32;29\n31-90 km;39;36"
    reading = read_upload([("a.xlsx", xlsx({"Umowy": WOOD, "Potrzeby": NEEDS, "Cennik": prices}))])
    assert any("Which column" in question.text for question in reading.open_questions)


def test_a_load_is_read_from_a_note_whose_other_figures_are_still_shown():
    prices = "Odległość;Cena zł/m3\ndo 30 km;32\n31-90 km;39\n\n"
    prices += "Ładunek 30 m3 na auto. Powyżej 90 km do uzgodnienia."
    case = read_book({"Umowy": WOOD, "Potrzeby": NEEDS, "Cennik": prices})
    assert case.settings.volume_m3 == 30 and noted(case, "unread note: “Powyżej 90 km")


def test_a_remark_that_gives_only_the_earliest_day_is_kept_to():
    growers = (
        "Plantator;Zbiór [t];Uwagi\nA;3000;nie przed 15.10\nB;2000;najwcześniej 05.01\n"
        "C;1000;nie przed 15.10 albo po mrozach\nD;900;nie przed 31.11"
    )
    plants = "Cukrownia;Przerób dobowy [t];Start kampanii\nKrasnystaw;50;22.09.2026"
    case = read_book({"Plantatorzy": growers, "Cukrownie": plants})
    ready = {name: day for name, day in column(case, "sources", "ready").items() if pd.notna(day)}
    assert ready == {"A": pd.Timestamp("2026-10-15"), "B": pd.Timestamp("2027-01-05")}
    (unread,) = (note for note in case.notes if "takes no account" in note)
    assert "albo po mrozach" in unread and "31.11" in unread and "05.01" not in unread


@pytest.mark.parametrize(
    ("note", "load"),
    [("Ceny netto. Ładunek ok. 30 m3.", 30), ("Ładunek 28 m3", 28), ("Ładunek 4500 m3", None)],
)
def test_a_cargo_is_a_trucks_load_only_if_it_is_small(note, load):
    prices = f"Odległość;Cena zł/m3\ndo 30 km;32\n31-90 km;39\n\n{note}"
    case = read_book({"Umowy": WOOD, "Potrzeby": NEEDS, "Cennik": prices})
    assert (case.settings.volume_m3 if case.settings.is_given("volume_m3") else None) == load


def test_a_remark_gives_a_last_day_only_if_it_speaks_of_nothing_else():
    growers = "Plantator;Zbiór [t];Uwagi\nA;3000;odbiór do 31.10\nB;2000;umowa do 31.10"
    plants = "Cukrownia;Przerób dobowy [t];Start kampanii\nKrasnystaw;50;22.09.2026"
    days = column(read_book({"Plantatorzy": growers, "Cukrownie": plants}), "sources", "fetch_by")
    assert days["A"] == pd.Timestamp("2026-10-31") and pd.isna(days["B"])


@pytest.mark.parametrize(
    ("names", "towns"),
    [
        (("Kronospan", "Mondi", "Steico"), ["Szczecinek", "Świecie", "Czarnków"]),
        (("Tartak Piła", "Tartak Żary", "Tartak Ełk"), ["", "", ""]),
    ],
)
def test_towns_under_another_heading_place_firms_whose_names_cannot(names, towns):
    rows = zip(names, ("Szczecinek", "Świecie", "Czarnków"), strict=True)
    mills = "Odbiorca;Zakład;Popyt [m3]\n" + "\n".join(f"{name};{town};9" for name, town in rows)
    case = read_book({"Zakup": "Dostawca;Podaż [m3]\nWałcz;20\nTuchola;10", "Sprzedaż": mills})
    assert case.table("plants")["town"].tolist() == towns
    assert case.table("plants")["lat"].notna().all()
