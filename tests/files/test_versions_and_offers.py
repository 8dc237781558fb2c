"""Figures that compete: this year's and last year's, two hauliers', two rates under one charge."""

import pytest

from core import plan_transport
from core.files import Mapping, read_case, read_upload
from core.files.open.sheet import box_named
from core.files.read.mapping import mapping_from
from core.files.read.marking import with_mark
from core.files.read.units import read_unit, split_unit
from core.files.summary import summary
from tests.files.sheets import answered, demand, lanes, xlsx
from tests.files.test_mappings import marked

YEARS = [
    (
        "a.xlsx",
        xlsx(
            {
                "A": "Plant;York;;Bath;;Supply\n;2025;2026;2025;2026\nAsh;3;4;5;6;60\n"
                "Elm;4;5;2;3;40\nOrders;20;30;50;70"
            },
            merges=[("A", "B1:C1"), ("A", "D1:E1")],
        ),
    )
]
PRICES = {("Ash", "York"): 4, ("Ash", "Bath"): 6, ("Elm", "York"): 5, ("Elm", "Bath"): 3}
KM = "km;York;Bath;Supply\nAsh;10;20;60\nElm;30;10;40\nDemand;30;70"


def test_of_a_column_for_each_year_the_latest_gives_prices_and_demand():
    reading = read_upload(YEARS)
    assert reading.open_questions
    assert (demand(reading.draft), lanes(reading.draft)) == ({"York": 30, "Bath": 70}, PRICES)


def test_the_year_that_is_chosen_gives_the_demand_too():
    case = answered(YEARS, "2025")
    assert demand(case) == {"York": 20, "Bath": 50}
    assert lanes(case) == {pair: price - 1 for pair, price in PRICES.items()}


@pytest.mark.parametrize("tariff", ["base\n28", "up_to_km;base\n;28", "rate\n0,56"])
def test_a_tariff_of_one_price_needs_no_zone(tariff):
    sheets = {"sources": "name;supply\nAsh;10", "plants": "name;demand\nYork;10", "tariff": tariff}
    case = read_case([("a.xlsx", xlsx(sheets | {"lanes": "from;to;km\nAsh;York;50"}))])
    assert plan_transport(case).total_cost == pytest.approx(280)


@pytest.mark.parametrize(
    "marks",
    [
        ["A!B5:E5 plants.demand", "A!B2:B5 .", "A!D2:D5 ."],
        ["A!B1:E1 plants.name", "A!C5 plants.demand", "A!E5 plants.demand"],
    ],
)
def test_a_figure_under_the_second_half_of_a_merged_name_is_read_from_its_own_cell(marks):
    others = ["A!B1:E1 plants.name", "A!F3:F4 sources.supply"]
    assert demand(marked(YEARS, *others, *marks).draft) == {"York": 30, "Bath": 70}


def test_of_two_hauliers_matrices_the_cheapest_may_be_taken_for_each_lane():
    sheets = {
        "Q": "Supplier;Supply\nAsh;60\nElm;40\n\nCustomer;Demand\nYork;30\nBath;70",
        "Swift": "PLN/t;York;Bath\nAsh;4;x\nElm;9;3",
        "Steady": "PLN/t;York;Bath\nAsh;7;6\nElm;5;8",
    }
    assert lanes(answered([("a.xlsx", xlsx(sheets))], "The cheapest")) == PRICES


def test_a_charge_goes_on_this_years_rate_and_last_years_is_no_offer():
    rates = "Rate 2025;0,3;PLN/t/km\nRate;0,5;PLN/t/km\nLoading;2;PLN/t"
    case = read_case([("a.xlsx", xlsx({"A": KM, "B": rates}))], accept=True)
    assert plan_transport(case).total_cost == 1300 * 0.5 + 100 * 2
    assert case.settings.fixed_rate is None


def test_a_charge_goes_on_each_assortments_own_rate():
    sheets = {
        "S": "Supplier;Assortment;Supply\nAsh;pine;10\nAsh;oak;20",
        "P": "Mill;Assortment;Demand\nYork;pine;10\nYork;oak;20",
        "K": "From;To;km\nAsh;York;100",
        "R": "Rate pine;0,3;PLN/t/km\nRate oak;0,5;PLN/t/km\nLoading;2;PLN/t",
    }
    case = read_case([("a.xlsx", xlsx(sheets))], accept=True)
    assert plan_transport(case).total_cost == 10 * 32 + 20 * 52


@pytest.mark.parametrize(
    ("text", "code"), [("A$/t", "AUD"), ("C$/t", "CAD"), ("R$/t", "BRL"), ("$/t", "USD")]
)
def test_a_dollar_is_known_by_the_letters_before_it(text, code):
    assert read_unit(text).currency == code


def test_a_matrix_of_the_most_that_may_go_holds_the_lanes_limits():
    limits = "Most the carrier can take (t);York;Bath\nAsh;25;50\nElm;25;50"
    text = KM.replace("km", "PLN/t") + "\n\n" + limits
    case = read_case([("a.xlsx", xlsx({"A": text}))], accept=True)
    assert lanes(case, "capacity")["Ash", "York"] == 25


@pytest.mark.parametrize("total", ["", "Razem;;300;;200;;", "Total;;300;;200;;"])
def test_a_flat_export_may_end_in_a_total_and_give_its_price_lists_date_as_a_number(total):
    prices = PRICES | {("Ash", "Hull"): 7, ("Elm", "Hull"): 8}
    has, needs = {"Ash": 60, "Elm": 40}, {"York": 30, "Bath": 50, "Hull": 20}
    rows = [f"R/{a}{b};{a};{has[a]};{b};{needs[b]};{cost};46054" for (a, b), cost in prices.items()]
    head = "Relacja;Magazyn wydania;Stan (t);Kontrahent;Zamówienie (t);Fracht zł/t;Data cennika"
    case = read_case([("a.csv", "\n".join([head, *rows, total]).encode())], accept=True)
    assert (demand(case), lanes(case)) == (needs, prices)


def test_a_proposal_that_nobody_confirmed_is_still_a_warning_for_the_next_file():
    def again(given):
        kept = read_upload(YEARS, given).confirmed(given).to_json()
        return read_upload(YEARS, mapping_from(kept))

    [question] = read_upload(YEARS).open_questions
    unconfirmed = again(Mapping())
    assert not unconfirmed.open_questions
    assert any(question.text in note for note in unconfirmed.context.dialogue.warnings)
    confirmed = again(Mapping(answers={question.key: "2026"}))
    assert not any(question.text in note for note in confirmed.case.notes)


def test_beside_distances_and_a_rate_an_unknown_matrix_is_not_proposed_as_the_prices():
    text = f"Rate;0,5;PLN/t/km\n\n{KM}\n\n\nPour mémoire;York;Bath\nAsh;12;31\nElm;17;22"
    assert plan_transport(read_case([("a.xlsx", xlsx({"A": text}))], accept=True)).total_cost == 650


def test_a_place_called_as_a_province_counts_in_the_total_and_a_price_may_be_for_1_pallet():
    sheets = {
        "A": "Dostawca;Podaż (palety)\nAsh;60\nElm;40",
        "B": "Koszt dostawy 1 palety, zł\nRegion;Popyt (palety);Ash;Elm\nMazowsze;50;4;5\n"
        "Pomorze;30;6;3\nLubelskie;20;1;2\nSuma;100",
    }
    reading = read_upload([("a.xlsx", xlsx(sheets))])
    assert not any("add up" in note for note in reading.draft.notes)
    assert plan_transport(reading.draft).total_cost == 40 * 4 + 10 * 5 + 30 * 3 + 20


def test_managers_who_recur_are_not_the_names_of_their_customers():
    sheets = {
        "A": "Supplier;Supply\nAsh;60\nElm;40",
        "B": "Customer area;Account manager;Demand\nYork;JB;30\nBath;KT;40\nHull;JB;20\nEly;KT;10",
    }
    assert [*demand(read_upload([("a.xlsx", xlsx(sheets))]).draft)] == [
        "York",
        "Bath",
        "Hull",
        "Ely",
    ]


def test_last_years_columns_may_be_headed_in_words():
    text = "Plant;York;York;Bath;Bath;Supply\n;Last year;2026;Last year;2026\nAsh;3;4;5;6;60\n"
    case = read_case(
        [("a.xlsx", xlsx({"A": text + "Elm;4;5;2;3;40\nDemand;20;30;50;70"}))], None, True
    )
    assert (demand(case), lanes(case)) == ({"York": 30, "Bath": 70}, PRICES)


@pytest.mark.parametrize(
    ("text", "scale"), [("zł za 1 tys. litrów", 1e-3), ("zł/1 tys. l", 1e-3), ("€/2 mln l", 5e-7)]
)
def test_a_price_may_be_for_a_number_of_thousands(text, scale):
    assert read_unit(text).scale == pytest.approx(scale)


OWN_RATES = "Silo;Stock (t);Haulier (EUR/t/km);Distance (km)\n;;;York;Bath\nAsh;60;0,5;10;20\n"
OWN_RATES = [("a.xlsx", xlsx({"A": OWN_RATES + "Elm;40;0,2;30;10\nDemand;;;30;70"}))]


def test_a_rate_for_each_source_can_be_marked_beside_the_distances():
    case = marked(OWN_RATES, "A!C3:C4 lanes.rate", keep=True).draft
    assert lanes(case) == {("Ash", "York"): 5, ("Ash", "Bath"): 10} | {
        ("Elm", "York"): 6,
        ("Elm", "Bath"): 2,
    }


def test_a_supply_is_never_taken_for_a_marked_tariffs_zones():
    reading = marked(OWN_RATES, "A!C3:C4 tariff.rate", keep=True)
    assert reading.draft.table("tariff").empty
    assert any("zones" in alarm for alarm in reading.context.dialogue.alarms)


def test_a_province_that_needs_as_much_as_those_above_it_is_no_total():
    needs = "Odbiorca;Popyt\nLubelskie;50\nOpolskie;50\nMazowsze;30"
    reading = read_upload([("a.xlsx", xlsx({"A": "Dostawca;Podaż\nAsh;90\nElm;40", "B": needs}))])
    assert demand(reading.draft) == {"Lubelskie": 50, "Opolskie": 50, "Mazowsze": 30}


def test_a_1_in_a_places_name_makes_no_unit_of_the_rest():
    words, unit = split_unit("Magazyn 1 Płock, zł")
    assert (words, unit.text) == ("Magazyn 1 Płock", "zł")


DEFINED = {
    "sources": "name;supply\nAsh;10",
    "plants": "name;demand\nYork;10",
    "lanes": "from;to;km\nAsh;York;100",
    "settings": "key;value\nfixed_rate;0,5",
}


def test_a_charge_marked_among_the_defined_tables_goes_on_the_rate():
    files = [("a.xlsx", xlsx(DEFINED | {"plants": "name;demand;;;Loading;2\nYork;10"}))]
    assert plan_transport(marked(files, "plants!F1 tariff.base", keep=True).draft).total_cost == 520


def both_sides(first, second, total=""):
    def sheet(side, *rows):
        lines = [[name, one, other, one + other if total else ""] for name, one, other in rows]
        return [[side, first, second, total], *lines]

    sources = sheet("Dostawca", ("Alfa", 50, 60), ("Beta", 30, 40), ("Gama", 7, 9))
    plants = sheet("Odbiorca", ("York", 20, 30), ("Bath", 60, 70), ("Hull", 6, 8))
    return [("a.xlsx", xlsx({"A": sources, "B": plants}))]


@pytest.mark.parametrize(
    "headings", [("Wykonanie październik", "Plan listopad"), ("Actual Oct", "Plan Nov")]
)
def test_last_months_actuals_beside_the_plan_are_no_assortment(headings):
    reading = read_upload(both_sides(*headings))
    assert reading.open_questions and demand(reading.draft) == {"York": 30, "Bath": 70, "Hull": 8}


def test_one_figure_for_two_months_is_two_periods():
    plants = read_case(both_sides("Ilość maj", "Ilość czerwiec"), accept=True).table("plants")
    assert plants["period"].tolist() == ["maj"] * 3 + ["czerwiec"] * 3


@pytest.mark.parametrize(("total", "doubts"), [("", 1), ("Razem", 0)])
def test_unknown_headings_on_both_sides_are_a_doubt_unless_a_column_adds_them_up(total, doubts):
    reading = read_upload(both_sides("Budget", "Outlook", total))
    assert reading.draft.table("plants")["assortment"].nunique() == 2
    assert sum("read as assortments" in x for x in reading.context.dialogue.warnings) == doubts


def test_headings_that_are_no_assortments_leave_a_column_to_be_chosen():
    answers = {"assortments": "no", "column:a:supply": "2", "column:b:demand": "2"}
    case = read_upload(both_sides("Budget", "Outlook"), Mapping(answers=answers)).case
    assert demand(case) == {"York": 30, "Bath": 70, "Hull": 8}


def test_of_a_tariffs_months_one_is_to_be_chosen():
    tariff = "Tariff zł/t/km\nUp to km;April;May\n15;0,3;0,4\n50;0,2;0,3"
    case = answered([("a.xlsx", xlsx({"A": KM, "B": tariff}))], "April")
    assert case.table("tariff")["rate"].tolist() == [0.3, 0.2]


GATES = {
    "A": "Supplier;Supply\nAlfa;10",
    "B": "Plant;Capacity;Gate fee (PLN/t)\nYork;30;90\nBath;70;40",
    "C": "km;York;Bath\nAlfa;10;30",
}


@pytest.mark.parametrize(
    "prices", [{"D": "Rate;0,5;PLN/t/km"}, {"C": "PLN/t;York;Bath\nAlfa;5;15"}]
)
def test_a_plants_fee_is_an_alarm_until_marked_and_then_counts_on_every_lane_to_it(prices):
    files = [("a.xlsx", xlsx(GATES | prices))]
    assert any("Gate fee" in alarm for alarm in read_upload(files).context.dialogue.alarms)
    reading = marked(files, "B!C2:C3 plants.fee", keep=True)
    assert "on sheet C (55–95 PLN/t)" in summary(case := reading.draft, reading.mapping)
    assert plan_transport(case).total_cost == 10 * (15 + 40)
    assert case.settings.fixed_rate is None


def test_a_fee_that_no_lanes_price_can_hold_is_refused():
    files = [("a.xlsx", xlsx(GATES | {"Tariff": "Up to km;PLN/t\n20;5\n50;15"}))]
    grid = read_upload(files).context.grids["B"]
    mapping = with_mark(Mapping(), grid, box_named("C2:C3"), "plants", "fee")
    assert "A fee on delivery needs" in str(read_upload(files, mapping).error)


def test_supply_and_orders_may_head_the_names():
    sheets = {
        "A": "Do dyspozycji;tony\nKopalnia Alfa;60\nKopalnia Beta;70",
        "B": "Zamówienia;tony\nYork;30\nBath;70",
        "C": "zł/t;York;Bath\nKopalnia Alfa;4;6\nKopalnia Beta;5;3",
    }
    assert demand(read_upload([("a.xlsx", xlsx(sheets))]).draft) == {"York": 30, "Bath": 70}


def test_the_rates_of_two_species_in_one_year_are_no_versions():
    sheets = {
        "A": "Supplier;Pine;Oak\nAlfa;10;20\nBeta;30;40\nGama;5;5",
        "B": "Mill;Pine;Oak\nYork;10;20\nBath;30;40\nHull;0;0",
        "C": ";Pine rates 2026;;Oak rates 2026\nSupplier;York;Bath;York;Bath\n"
        "Alfa;4;6;14;16\nBeta;5;3;15;13\nGama;9;9;19;19",
    }
    case = read_case([("a.xlsx", xlsx(sheets))], accept=True)
    assert plan_transport(case).total_cost == 10 * 4 + 30 * 3 + 20 * 14 + 40 * 13


def test_a_remark_in_both_sides_brackets_is_no_unit():
    case = read_upload(both_sides("Ilość (stara)", "Ilość (prognoza)")).draft
    assert case.settings.unit == "t"
