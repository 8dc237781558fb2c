"""Units, periods, percent formats and zones that change what a figure means."""

import pandas as pd
import pytest

from core.case import build_case
from core.files import Mapping, read_case, read_upload
from core.files.read.units import split_unit
from core.reports.template import template
from tests.files.sheets import (
    PLANTS,
    SOURCES,
    SUPPLY,
    answered,
    column,
    csvs,
    demand,
    lanes,
    noted,
    read,
    refusal,
    supply,
    xlsx,
)
from tests.support import run_json

TABLEAU = ";P;Q;Podaż\nA;4;6;100\nB;5;3;200\nPopyt;150;150"
FACTORIES = "Cukrownia;Przerób dobowy\nA;5000"


def test_a_storage_loss_that_may_be_in_the_percent_format_is_a_question():
    sheets = {"Ustawienia": "Parametr;Wartość\nStrata składowania;0,0003", "Cukrownie": FACTORIES}
    assert answered([("a.xlsx", xlsx(sheets))], "0.03%").settings["storage_loss"] == 0.03
    sheets = {"storage_loss": "from_day;loss\n0;0,0001\n40;0,0003", "Cukrownie": FACTORIES}
    case = answered([("a.xlsx", xlsx(sheets))], "0.03%")
    assert case.table("storage_loss")["loss"].tolist() == [0.01, 0.03]


def test_losses_that_really_are_tiny_survive_export():
    losses = pd.DataFrame({"from_day": [0, 9], "loss": [0, 0.00003]})
    case = build_case({"storage_loss": losses}, {"storage_loss": 0.001})
    assert read_case([("a.xlsx", template("campaign", case))]).fingerprint == case.fingerprint


def headed(source, plant):
    return csvs(a=f"Nazwa;{source}\nA;1000", b=f"Nazwa;{plant}\nP;50")


def test_quintals_are_converted_and_an_unknown_unit_is_noted():
    assert supply(read_case(headed("Podaż [q]", "Popyt [t]"))) == {"A": 100}
    assert noted(read_case(headed("Podaż [wagony]", "Popyt [t]")), "“wagony”")


@pytest.mark.parametrize("monthly", ["Podaż [t/mies.]", "Podaż [t/m-c]", "Podaż miesięczna [t]"])
def test_supply_and_demand_must_be_for_the_same_period(monthly):
    assert "mix units" in refusal(headed(monthly, "Popyt [t/rok]"))
    assert supply(read_case(headed(monthly, "Popyt [t/miesiąc]"))) == {"A": 1000}


@pytest.mark.parametrize(
    "heading",
    ["Koszt za kurs (25 t) [zł/kurs]", "Koszt [zł/kurs]", "Koszt za kurs", "Cost per trip"],
)
def test_a_price_for_a_trip_is_refused_by_name(heading):
    cause = f"“{heading}” is a price for a whole trip"
    assert cause in refusal(csvs(a=f"{heading}\n{TABLEAU}"))
    assert cause in refusal(headed("Podaż", "Popyt") + csvs(c=f"Skąd;Dokąd;{heading}\nA;P;4"))


@pytest.mark.parametrize("title", ["Koszt [zł/t], 25 t za kurs", "Koszty w EUR, kurs 4,30"])
def test_a_title_may_speak_of_trips_beside_unit_costs(title):
    assert lanes(read(a=f"{title}\n{TABLEAU}"))["A", "P"] == 4


@pytest.mark.parametrize("line", ["Stawka [zł/tkm];0,5", "Stawka;50;gr/tkm", "Cena: 0,5 zł/t/km"])
def test_a_lone_rate_per_tonne_and_km_is_the_fixed_rate(line):
    case = read(a=f"Odległości [km]\n{TABLEAU}\n\n{line}")
    assert (case.settings["fixed_rate"], lanes(case, "km")["A", "P"]) == (0.5, 4)


def test_throughput_per_24_hours_is_the_daily_capacity():
    case = read(a="Cukrownia;Zdolność przerobowa (t/24h)\nA;5000")
    assert column(case, "plants", "daily_capacity") == {"A": 5000}


@pytest.mark.parametrize(
    ("zones", "rates"),
    [
        (("<50", ">=50"), {49.9: 8, 50: 5}),
        (("<=50", ">50"), {50: 8, 50.1: 5}),
        (("od 0 km", "od 51 km", "od 101 km"), {50: 8, 51: 5, 100: 5, 101: 3}),
        (("do 50", "powyżej 50", "powyżej 100"), {50: 8, 100: 5, 100.5: 3}),
        (("poniżej 50 km", "50-100 km", "100+"), {49: 8, 50: 5, 100: 5, 101: 3}),
        (("0-50 km", "50 km - 100 km", "-"), {50: 8, 100: 5, 101: 3}),
    ],
)
def test_zones_in_words_keep_their_limits(zones, rates, tmp_path, capsys):
    tariff = "".join(f"\n{zone};{rate}" for zone, rate in zip(zones, (8, 5, 3), strict=False))
    (tmp_path / "cennik.csv").write_text(f"Odległość;Stawka{tariff}", "utf-8")
    for km, rate in rates.items():
        (tmp_path / "a.csv").write_text(f"km;P;Podaż\nA;{km};1\nPopyt;1", "utf-8")
        assert run_json(capsys, "transport", tmp_path)["total_cost"] == pytest.approx(km * rate)


def test_two_zones_without_an_end_are_named_by_that_column():
    fault = refusal(csvs(tariff="assortment,up_to_km,rate\npine,,1\npine,,2"))
    assert "row 3, column up_to_km: the cell is empty here and in row 2" in fault


def test_a_supply_for_each_day_makes_the_daily_needs_a_demand():
    files = csvs(a="nazwa;Skup l/dobę\nAlfa;120\nBeta;80", b="zakład;Potrzeba l/dobę\nHuta;150")
    case = read_case(files, accept=True)
    assert (supply(case), demand(case)) == ({"Alfa": 120, "Beta": 80}, {"Huta": 150})
    assert case.settings.unit == "l"


def test_a_supply_for_each_day_is_not_set_against_a_years_demand():
    files = csvs(a="nazwa;podaż t/dobę\nAlfa;120", b="nazwa;popyt t/rok\nHuta;150")
    assert "The tables mix units" in refusal(files)


def test_the_user_names_the_unit_and_currency_that_the_file_does_not():
    files = csvs(a=SOURCES, b=PLANTS)
    case = read_upload(files, Mapping(answers={"unit": "crates", "currency": "CHF"})).case
    assert (case.settings.unit, case.settings.currency, supply(case)) == ("crates", "CHF", SUPPLY)
    named = read_upload(csvs(a=SOURCES.replace("podaż", "podaż [m3]"), b=PLANTS))
    assert [question.key for question in named.questions if not question.where] == ["currency"]


def test_ft_is_the_forint_only_in_a_price():
    assert split_unit("Díj Ft/t")[1].currency == "HUF"
    assert split_unit("Area sq ft")[1] is None


def test_a_total_before_its_two_parts_stays_the_supply():
    parts = "dostawca;Razem [t];Kuka;Ken\nAlfa;120;20;100\nBeta;1500,5;500;1000,5\nGamma;80;50;30"
    assert supply(read(a=parts, b=PLANTS)) == SUPPLY
