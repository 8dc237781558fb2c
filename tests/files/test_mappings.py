"""Marking ranges, mending cells, and keeping the mapping."""

from random import Random

import pytest

from core import plan_transport
from core.errors import InputError
from core.files import Mapping, read_upload
from core.files.open.sheet import box_named
from core.files.read.mapping import Correction, mapping_from
from core.files.read.marking import with_mark
from core.files.summary import summary
from tests.files.layouts import WORDS, random_layout, random_problem
from tests.files.sheets import (
    COSTS,
    DEMAND,
    PLANTS,
    SOURCES,
    SUPPLY,
    column,
    csvs,
    demand,
    lanes,
    noted,
    supply,
    xlsx,
)
from tests.support import INPUTS, run_cli, run_json

FOREIGN = (
    "Tehtävä\n;Huta;Młyn;Tarjonta\nAlfa;4;6;120\nBeta;5,5;3;1500,5\nGamma;0;8;80\nKysyntä;700;900"
)


def book(**sheets):
    return [("a.xlsx", xlsx(sheets))]


def marked(files, *marks, keep=False):
    """Each mark is like "A!B2:B4 sources.supply", perhaps with a unit."""
    reading = read_upload(files)
    mapping = Mapping(None if keep else ())
    for mark in marks:
        sheet, rest = mark.split("!")
        cells, meaning, *unit = rest.split(" ", 2)
        grid = reading.context.grids[sheet]
        mapping = with_mark(mapping, grid, box_named(cells), *meaning.split("."), *unit)
    reading = read_upload(files, mapping)
    assert reading.draft, (reading.error, reading.open_questions)
    return reading


def figures(case):
    return supply(case), demand(case), lanes(case)


MARKS = ["A!A3:A5 sources.name", "A!D3:D5 sources.supply", "A!B2:C2 plants.name"]
MARKS += ["A!B6:C6 plants.demand", "A!B3:C5 lanes.cost"]


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_marks_in_any_order_describe_a_tableau(seed, keep):
    reading = marked(book(A=FOREIGN), *Random(seed).sample(MARKS, 5), keep=keep)
    assert figures(reading.case) == (SUPPLY, DEMAND, COSTS)


def test_figures_alone_find_the_names_beside_them_and_shed_their_headings():
    marks = "A!D2:D5 sources.supply", "A!A6:C6 plants.demand", "A!A2:C5 lanes.cost"
    assert figures(marked(book(A=FOREIGN), *marks).case) == (SUPPLY, DEMAND, COSTS)


def test_marks_overrule_the_reader_and_may_bring_a_unit():
    marks = "A!D3:D5 plants.demand", "A!B6:C6 sources.supply 1000 t"
    case = marked(
        book(A=FOREIGN), *marks, "A!A3:A5 plants.name", "A!B2:C2 sources.name", keep=True
    ).case
    assert (supply(case), demand(case)) == ({"Huta": 700_000, "Młyn": 900_000}, SUPPLY)
    assert lanes(case)["Huta", "Beta"] == 5.5


def test_a_matrix_without_names_takes_those_of_the_lists_in_their_order():
    files = book(A=SOURCES, B=PLANTS, C="4;5,5;0\n6;3;8")
    assert lanes(marked(files, "C!A1:C2 lanes.cost", keep=True).case) == COSTS


def test_a_list_of_lanes_a_wide_table_and_a_tariff_can_be_marked():
    files = book(
        A=";K1;K2\nAlfa;1;2\nBeta;3;4",
        B="Huta;K1;4\nHuta;K2;6",
        C="Huta;Alfa;12\nHuta;Beta;70",
        D="x;y\n50;20\n100;30",
    )
    marks = ["A!B2:C3 sources.supply", "A!B1:C1 .assortment", "A!A2:A3 sources.name"]
    marks += ["B!A1:A2 plants.name", "B!B1:B2 .assortment", "B!C1:C2 plants.demand"]
    marks += ["C!C1:C2 lanes.km", "D!A2:A3 tariff.up_to_km", "D!B2:B3 tariff.base"]
    case = marked(files, *marks).case
    assert column(case, "sources", "supply", "name", "assortment")["Beta", "K1"] == 3
    assert lanes(case, "km") == {("Alfa", "Huta"): 12, ("Beta", "Huta"): 70}
    assert column(case, "tariff", "base", "up_to_km") == {50: 20, 100: 30}


def test_one_matrix_may_run_into_and_out_of_depots():
    files = book(A=";D1;D2;P;a;b\nS;1;2;x;10\nD1;x;x;3;8;50\nD2;x;x;4;9;60\n;;;7")
    marks = [
        "A!A2 sources.name",
        "A!E2 sources.supply",
        "A!A3:A4 depots.name",
        "A!E3:E4 depots.max",
    ]
    marks += ["A!F3:F4 depots.fixed_cost", "A!D1 plants.name", "A!D5 plants.demand"]
    case = marked(files, *marks, "A!B2:C2 lanes.cost", "A!D3:D4 lanes.cost").case
    assert lanes(case) == {("S", "D1"): 1, ("S", "D2"): 2, ("D1", "P"): 3, ("D2", "P"): 4}
    assert column(case, "depots", "fixed_cost", "max") == {8: 50, 9: 60}


def test_rows_that_are_left_out_take_their_lanes_along():
    reading = marked(
        book(A=FOREIGN.replace("Tarjonta", "Podaż").replace("Kysyntä", "Popyt")),
        "A!A4:D4 .",
        keep=True,
    )
    assert (list(supply(reading.case)), len(lanes(reading.case))) == (["Alfa", "Gamma"], 4)


def test_faults_of_one_cause_are_one_message_and_are_mended_in_place():
    files = [("typo.xlsx", (INPUTS / "typo.xlsx").read_bytes())]
    (problem,) = read_upload(files).error.problems
    assert str(problem) == (
        "Dostawcy, row 3, column Ilość [m3]: “8OO” is not a number. Likewise B4 (“ok. 900”). "
        "Correct the cell, or leave its row out."
    )
    first, second = problem.cells
    mended = Mapping(
        corrections=(Correction(first, "8OO", "800"), Correction(second, "ok. 900", None))
    )
    case = read_upload(files, mended).case
    assert supply(case) == {"Pisz": 1200, "Szczytno": 800, "Iława": 700}
    assert any("left out" in note and "Nidzica" in note for note in case.notes)


def test_a_correction_does_not_reach_another_files_cell():
    cell = read_upload(csvs(a=SOURCES.replace("120", "12O"))).error.problems[0].cells[0]
    mapping = Mapping(corrections=(Correction(cell, "12O", "7"),))
    assert supply(read_upload(csvs(a=SOURCES), mapping).case) == SUPPLY


def saved(reading):
    return mapping_from(reading.confirmed(Mapping()).to_json())


def test_the_command_line_takes_a_mapping(tmp_path, capsys):
    (tmp_path / "m.json").write_text(saved(marked(book(A=FOREIGN), *MARKS)).to_json(), "utf-8")
    (tmp_path / "a.xlsx").write_bytes(
        xlsx({"A": FOREIGN.replace("Kysyntä", "Delta;1;1;2000\nKysyntä")})
    )
    assert run_cli(capsys, "transport", tmp_path / "a.xlsx")[0] == 2
    plan = run_json(capsys, "transport", tmp_path / "a.xlsx", "--mapping", tmp_path / "m.json")
    assert plan["total_cost"] == 1520


@pytest.mark.parametrize(
    "text",
    [
        *(b"", b"[]", b"\xff", b'{"haulplan_mapping": 1}', b'{"haulplan_mapping": "x"}'),
        b'{"haulplan_mapping": 1, "parts": [{"table": "sources", "marks": []}]}',
        b'{"haulplan_mapping": 1, "parts": [{"table": "x", "marks": [{"box": "A1"}]}]}',
    ],
)
def test_a_damaged_mapping_gets_a_message(text):
    with pytest.raises(InputError, match="no mapping"):
        mapping_from(text, "m.json")


def test_the_summary_says_what_was_understood():
    reading = read_upload([("a.xlsx", (INPUTS / "sawmill-haulage.xlsx").read_bytes())])
    assert summary(reading.case, reading.mapping) == (
        "25 sources, 158,090 m³; 3 plants, 142,000 m³; 6 assortments; "
        "142,000 m³ of today's deliveries; "
        "priced by the tariff on sheet Cennik przewoźnika"
    )


@pytest.mark.parametrize("with_names", [True, False])
@pytest.mark.parametrize("seed", range(25))
def test_any_random_layout_can_be_marked_from_nothing(seed, with_names):
    random = Random(seed)
    problem = random_problem(random)
    files = book(**random_layout(random, problem, known_words=True))
    marks = true_marks(files, with_names)
    case = marked(files, *random.sample(marks, len(marks))).draft
    assert figures(case) == (problem.supply, problem.demand, problem.costs)


def true_marks(files, with_names):
    return [
        f"{mark.sheet}!{mark.box} {part.table}.{mark.field}"
        for part in read_upload(files).mapping.parts
        for mark in part.marks
        if mark.field in ("supply", "demand", "cost", *["name"] * with_names)
    ]


@pytest.mark.parametrize("with_names", [True, False])
@pytest.mark.parametrize("seed", [*range(25), 62, 115, 183, 282, 353])
def test_marks_put_right_a_random_layout_that_misleading_words_led_astray(seed, with_names):
    random = Random(seed)
    problem = random_problem(random)
    sheets = random_layout(random, problem, known_words=True)
    marks = true_marks(book(**sheets), with_names)
    labels = sorted(text for key in WORDS.keys() - {"total"} for text in WORDS[key])
    other = dict(zip(labels, random.sample(labels, len(labels)), strict=True))
    misled = {
        name: [[other.get(cell, cell) for cell in row] for row in rows]
        for name, rows in sheets.items()
    }
    case = marked(book(**misled), *random.sample(marks, len(marks)), keep=True).draft
    assert figures(case) == (problem.supply, problem.demand, problem.costs)
    assert not case.has("depots")


def test_lanes_between_codes_are_marked_with_the_codes_of_the_lists():
    files = book(A="x;y;z\n71;Alfa;5", B="x;y;z\n85;Huta;4\n86;Młyn;1", C="x;y;z\n71;85;3\n71;86;9")
    marks = ["A!C2 sources.supply", "A!A2 sources.code", "B!C2:C3 plants.demand"]
    case = marked(files, *marks, "B!A2:A3 plants.code", "C!C2:C3 lanes.cost").case
    assert lanes(case) == {("Alfa", "Huta"): 3, ("Alfa", "Młyn"): 9}


def test_places_without_names_are_numbered():
    files = book(A=";cij;;;ai\n;12;7;;50\n;10;4;;70\n;1;3;;30\n\nbj;20;40")
    case = marked(
        files, "A!B2:C4 lanes.cost", "A!E2:E4 sources.supply", "A!B6:C6 plants.demand"
    ).case
    assert (supply(case), demand(case)) == ({"S1": 50, "S2": 70, "S3": 30}, {"P1": 20, "P2": 40})
    assert lanes(case)["S3", "P2"] == 3


def test_a_card_for_each_plant_can_be_marked():
    card = "{};potrzeba:;{}\nSkąd;km\nAlfa;{}\nBeta;{}\n\n"
    files = book(A=card.format("Huta", 5, 10, 20) + card.format("Młyn", 7, 30, 40), B=SOURCES)
    marks = ["A!A1 plants.name", "A!A6 plants.name", "A!C1 plants.demand", "A!C6 plants.demand"]
    case = marked(
        files, *marks, "B!B2:B4 sources.supply", "A!B3:B4 lanes.km", "A!B8:B9 lanes.km"
    ).case
    assert demand(case) == {"Huta": 5, "Młyn": 7}
    assert [lanes(case, "km")["Beta", plant] for plant in ("Huta", "Młyn")] == [20, 40]


def test_two_columns_marked_as_one_cost_add_up():
    files = book(A="Depot;Capacity;a;b\nD1;50;3;4\nD2;60;5;6", B=PLANTS)
    case = marked(files, "A!C2:D3 depots.fixed_cost", "A!B2:B3 depots.max", keep=True).case
    assert column(case, "depots", "fixed_cost", "max") == {50: 7, 60: 11}


def test_a_rate_marked_on_prices_for_each_tonne_is_for_the_whole_haul():
    files = csvs(a=SOURCES, b=PLANTS, c="bis;zł/t\n15;12\n50;18")
    marks = "c.csv!A2:A3 tariff.up_to_km", "c.csv!B2:B3 tariff.rate"
    case = marked(files, *marks, keep=True).draft
    assert column(case, "tariff", "base", "up_to_km") == {15: 12, 50: 18}


def test_a_marked_charge_for_loading_comes_on_top_of_the_fixed_rate():
    rates = "Pozycja;Wartość;Jedn.\nPrzewóz;0,31;zł/tkm\nZaładunek;4,5;zł/t"
    files = csvs(a=SOURCES, b=PLANTS, c="km;Huta;Młyn\nAlfa;10;20\nBeta;30;40", d=rates)
    flows = plan_transport(marked(files, "d.csv!B3 tariff.base", keep=True).draft).flows
    assert flows["unit_cost"].tolist() == pytest.approx((4.5 + 0.31 * flows["km"]).tolist())


def test_each_table_of_distances_can_have_a_rate_of_its_own():
    files = csvs(
        a="nazwa;podaż\nLas;10",
        b="nazwa;popyt\nHuta;10",
        c="składnica;maksimum;koszt stały\nPlac;50;100\nRampa;50;200",
        d="km;Plac;Rampa\nLas;20;30\n\nPodwóz;0,6",
        e="km;Huta\nPlac;100\nRampa;90\n\nWywóz;0,35",
    )
    marks = "a.csv!B2 sources.supply", "b.csv!B2 plants.demand", "c.csv!B2:B3 depots.max"
    marks += "c.csv!C2:C3 depots.fixed_cost", "d.csv!B2:C2 lanes.km", "e.csv!B2:B3 lanes.km"
    case = marked(files, *marks, "d.csv!B4 lanes.rate", "e.csv!B5 settings.fixed_rate").draft
    assert case.table("lanes")["cost"].tolist() == pytest.approx([12, 18, 35, 31.5])


LISTS = {"S": SOURCES, "P": PLANTS}
PRICES = "koszt;Huta;Młyn\nAlfa;4;6\nBeta;5;3\nGamma;7;8"


def test_a_mark_replaces_the_guess_about_the_same_places():
    files = book(**LISTS, K=f"{PRICES}\n\n\nuusi;Huta;Młyn\nAlfa;14;16\nBeta;15;13\nGamma;17;18")
    assert lanes(read_upload(files).draft)["Alfa", "Huta"] == 4
    case = marked(files, "K!B8:C10 lanes.cost", keep=True).case
    assert lanes(case)["Alfa", "Huta"] == 14
    assert noted(case, "B2:C4 is no longer read as “Unit cost”, as you marked B8:C10")


def test_a_guess_about_other_places_is_asked_about_beside_a_mark():
    files = book(**LISTS, K=PRICES, X="Delta\n\n9")
    reading = marked(files, "X!A1 plants.name", "X!A3 plants.demand", keep=True)
    (question,) = reading.open_questions
    assert demand(reading.draft) == {**DEMAND, "Delta": 9}
    assert "Is B2:B3, which was read as “Demand”, still to be used?" in question.text


def test_a_list_that_was_taken_for_the_other_side_gives_way_and_keeps_its_places():
    sites = "nazwa;lat;lon;podaż;uusi\nHuta;52;21;3;700\nMłyn;51;20;4;900"
    files = book(S=SOURCES, P=sites)
    case = marked(files, "P!E2:E3 plants.demand", keep=True).draft
    assert (supply(case), demand(case)) == (SUPPLY, DEMAND)
    assert column(case, "plants", "lat") == {"Huta": 52, "Młyn": 51}


def test_a_list_of_both_sides_keeps_one_when_the_other_is_marked():
    both = "nazwa;podaż;uusi\nAlfa;120;\nHuta;;700\nBeta;1500,5;\nGamma;80;\nMłyn;;900"
    case = marked(book(A=both), "A!C2:C6 plants.demand", keep=True).draft
    assert (supply(case), demand(case)) == (SUPPLY, DEMAND)


def test_a_question_stays_open_until_a_mark_overrules_its_table():
    files = book(A=FOREIGN, B="muu;7")
    assert len(asked := read_upload(files).open_questions) == 1
    assert marked(files, "B!B1 .", keep=True).open_questions == asked
    assert marked(files, *MARKS, keep=True).open_questions == []
