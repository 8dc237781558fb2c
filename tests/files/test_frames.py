"""Worksheets that are read by their shape alone, and Solver's working."""

import io
from random import Random

import pytest
import xlsxwriter

from core.files import Mapping, read_case, read_upload
from core.files.open.formulas import survey_formulas
from core.files.open.sheet import Hints, box_named
from core.files.read.marking import with_mark
from tests.files.layouts import random_problem
from tests.files.sheets import answered, cells, column, demand, lanes, noted, supply, xlsx
from tests.files.test_mappings import marked

NAMED = (
    {"Alfa": 120, "Beta": 200, "Gamma": 150},
    {"Huta": 190, "Młyn": 140},
    {("Alfa", "Huta"): 14, ("Alfa", "Młyn"): 22, ("Beta", "Huta"): 25, ("Beta", "Młyn"): 13}
    | {("Gamma", "Huta"): 28, ("Gamma", "Młyn"): 24},
)
PRICES = ";Huta;Młyn\nAlfa;14;22\nBeta;25;13\nGamma;28;24"
TABLEAU = ";Huta;Młyn;Supply\nAlfa;14;22;120\nBeta;25;13;200\nGamma;28;24;150\nDemand;190;140"
SHAPES = {
    "prices under the plan's headings": "Mills:;Total;Huta;Młyn\nAlfa;2;1;1\nBeta;2;1;1\n"
    "Gamma;2;1;1\nTotals:;;3;3\n\n;Demands -->;190;140\nMills:;Supply;What a tonne costs:\n"
    "Alfa;120;14;22\nBeta;200;25;13\nGamma;150;28;24",
    "quantities that stand by no names": f"{PRICES}\n\nPodaż;120;200;150\nPopyt;190;140",
    "a row of shipments under each of prices": "From;;Huta;Młyn;Supply\nAlfa;Cost;14;22;120\n"
    ";Units;120;0\nBeta;Cost;25;13;200\n;Units;60;140\nGamma;Cost;28;24;150\n;Units;10;0\n"
    "Demand;;190;140",
    "each price in the corner of its shipment": ";Huta;;Młyn;;Podaż\nAlfa;;14;;22;120\n;120\n"
    "Beta;;25;;13;200\n;60;;140\nGamma;;28;;24;150\n;10\nPopyt;190;;140",
    "other columns before the prices": "Silos;Stan;Wolne;Białko %;Huta;Młyn\n"
    "Alfa;400;120;13,6;14;22\nBeta;330;200;13,1;25;13\nGamma;500;150;12,5;28;24\n\n"
    ";;;Kontrakt [t];190;140\n;;;Nr;K/14;K/15",
}


def book(text):
    return [("a.xlsx", xlsx({"A": text}))]


def figures(case):
    return supply(case), demand(case), lanes(case)


@pytest.mark.parametrize("text", SHAPES.values(), ids=SHAPES)
def test_a_frame_is_found_whatever_stands_round_it_and_needs_consent(text):
    reading = read_upload(book(text))
    assert figures(reading.draft) == NAMED and reading.case is None


def test_a_solver_worksheet_with_the_objective_in_its_corner_is_read_unasked():
    text = (
        f"{PRICES}\n\n\n;Huta;Młyn;;Out;;Supply\n"
        "Alfa;0;0;;0;<=;120\nBeta;0;0;;0;<=;200\nGamma;0;0;;0;<=;150\n\n"
        "In;0;0\n;>=;>=;;;;Total cost\nDemand;190;140;;;;0"
    )
    assert figures(read_case(book(text))) == NAMED


@pytest.mark.parametrize(
    "text",
    [
        "14;22;120\n25;13;200\n28;24;150\n190;140",
        "14;22;;120\n25;13;;200\n28;24;;150\n\n190;140",
        "ai/bj;190;140\n120;14;22\n200;25;13\n150;28;24",
    ],
)
def test_a_tableau_without_names_gets_numbered_places(text):
    case = read_case(book(text), accept=True)
    assert (supply(case), demand(case)) == (
        {"S1": 120, "S2": 200, "S3": 150},
        {"P1": 190, "P2": 140},
    )
    assert lanes(case)["S2", "P2"] == 13


def test_a_frames_quantities_may_have_sheets_of_their_own_in_another_order():
    sheets = {
        "cost": PRICES,
        "supply": "Beta;200\nAlfa;120\nGamma;150",
        "demand": "Huta;Młyn\n190;140",
    }
    assert figures(read_case([("a.xlsx", xlsx(sheets))], accept=True)) == NAMED


def test_a_frame_with_fixed_costs_is_a_choice_of_depots():
    plan = (
        ";Huta;Młyn;Total;;Logical capacity;Capacity;Fixed cost;Open?\nAlfa;0;0;0;<=;0;120;900;0\n"
        "Beta;0;0;0;<=;0;200;1500;0\nGamma;0;0;0;<=;0;150;1100;0\nTotal;0;0\n"
        ";>=;>=;;;;;Total cost\nDemand;190;140;;;;;0"
    )
    case = read_case(book(f"{PRICES}\n\n{plan}"), accept=True)
    assert (column(case, "depots", "max"), demand(case), lanes(case)) == NAMED
    assert column(case, "depots", "fixed_cost") == {"Alfa": 900, "Beta": 1500, "Gamma": 1100}


def test_a_frames_matrix_holds_distances_where_the_sheet_has_a_rate():
    text = SHAPES["quantities that stand by no names"] + "\n\n\n\nStawka [zł/t/km];0,4"
    case = read_case(book(text), accept=True)
    assert (lanes(case, "km"), case.settings.fixed_rate) == (NAMED[2], 0.4)


@pytest.mark.parametrize(
    "starts",
    [
        "Store;Rent (£);Staff cost (£);Max throughput\nHuta;900;500;400\nMłyn;800;300;350",
        "Mill;Supply\nHuta;9000\nMłyn;8000",
    ],
)
def test_no_frame_takes_the_place_of_a_guess_that_can_be_planned(starts):
    ends = "Customer;2026 (t);2027 (t);Huta;Młyn\nAlfa;110;120;14;22\n"
    ends += "Beta;190;200;25;13\nGamma;160;150;28;24"
    reading = read_upload(book(f"{starts}\n\n\n{ends}"))
    assert demand(reading.draft) == NAMED[0]
    assert "frame" not in [question.kind for question in reading.questions]


def test_several_exercises_are_never_added_up_unasked():
    sheets = {"Q1": TABLEAU, "Q2": ";Lyon;Nice;Supply\nParis;4;7;30\nMetz;6;3;50\nDemand;40;35"}
    reading = read_upload([("a.xlsx", xlsx(sheets))])
    assert reading.case is None and figures(reading.draft) == NAMED
    assert not reading.draft.has("sources", "period")


def test_solvers_reports_are_no_doubt():
    report = "Microsoft Excel 16.0 Answer Report\n\nCell;Name;Final Value\n$B$9;Alfa Huta;120"
    sheets = {"Report": report, "A": f"Microsoft Excel homework\n\n{TABLEAU}"}
    reading = read_upload([("a.xlsx", xlsx(sheets))])
    assert figures(reading.case) == NAMED and reading.context.dialogue.warnings == []


@pytest.mark.parametrize(("factor", "alarms"), [("E2:E4", 1), ("D2:D4", 0)])
def test_a_figure_that_solvers_model_uses_and_the_plan_does_not_is_an_alarm(factor, alarms):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        sheet = workbook.add_worksheet("A")
        for at, row in enumerate(cells(f"{TABLEAU}\n\n;Huta;Młyn\nAlfa;3;9\nBeta;4;8\nGamma;5;7")):
            sheet.write_row(at, 0, row)
        sheet.write_column("E1", ["hi", 104, 98, 112])
        sheet.write_formula("B13", f"=SUMPRODUCT(B8:B10,{factor})", None, 1264)
        sheet.write_formula("B14", "=SUMPRODUCT(B2:C4,B8:C10)+B13", None, 2016)
        workbook.define_name("A!solver_adj", "=A!$B$8:$C$10")
        workbook.define_name("A!solver_opt", "=A!$B$14")
    said = read_upload([("a.xlsx", stream.getvalue())]).context.dialogue.alarms
    assert [note for note in said if "uses E2:E4 (“hi”)" in note] == said and len(said) == alarms


def test_a_frame_is_reversed_by_one_answer_or_one_mark_and_can_be_refused():
    files = book(SHAPES["quantities that stand by no names"])
    others = read_upload(files).reversing_answers
    assert supply(read_upload(files, Mapping(answers=others)).case) == NAMED[1]
    assert demand(marked(files, "A!B6:D6 plants.demand", keep=True).draft) == NAMED[0]
    refused = read_upload(files, Mapping(answers=dict.fromkeys(others, "skip")))
    assert refused.draft is None and "No table" in str(refused.error)


def test_a_frames_mapping_reads_the_next_file_unasked():
    text = SHAPES["other columns before the prices"]
    kept = read_upload(book(text)).confirmed(Mapping())
    assert supply(read_case(book(text.replace("150", "170")), kept))["Gamma"] == 170


@pytest.mark.parametrize("seed", range(40))
def test_a_bare_price_list_is_no_tableau(seed):
    problem = random_problem(Random(seed))
    rows = [[s, *(problem.costs[s, p] for p in problem.demand)] for s in problem.supply]
    rows[-1][-1] = "" if seed % 2 else rows[-1][-1]
    reading = read_upload([("a.xlsx", xlsx({"A": [["", *problem.demand], *rows]}))])
    assert not any(question.key.startswith("frame") for question in reading.questions)


@pytest.mark.parametrize(("size", "count"), [(38, 1), (12, 9), (5, 50)])
def test_price_lists_with_holes_hold_no_frame(size, count):
    random, rows = Random(1), []
    for _table in range(count):
        rows.append(["", *(f"P{at}" for at in range(size))])
        for at in range(size):
            rows.append(
                [
                    f"S{at}",
                    *(random.choice([random.randint(1, 99)] * 6 + [""]) for _ in range(size)),
                ]
            )
        rows.append([])
    reading = read_upload([("a.xlsx", xlsx({"A": rows}))])
    assert "frame" not in [question.kind for question in reading.questions]


@pytest.mark.parametrize(
    ("good", "bad"), [("120", "12O"), ("150", "15O"), ("120", ""), ("150", "")]
)
def test_a_faulty_quantity_stays_a_fault_and_cuts_off_no_place(good, bad):
    reading = read_upload(book(TABLEAU.replace(good, bad)))
    assert not any(question.key.startswith("frame") for question in reading.questions)
    assert reading.error or len(supply(reading.draft)) == 3


def test_of_a_workings_steps_the_first_tableau_is_proposed():
    balanced = (
        ";Huta;Młyn;F;Supply\nAlfa;14;22;0;120\nBeta;25;13;0;200\nGamma;28;24;0;150\n"
        "Demand;190;140;140"
    )
    files = book(f"Dane\n{TABLEAU}\n\nZbilansowane\n{balanced}")
    assert read_upload(files).case is None
    assert figures(read_case(files, accept=True)) == NAMED
    assert demand(answered(files, "A A8:E13 (Zbilansowane)"))["F"] == 140


def test_the_limits_after_solvers_signs_are_the_demand_though_the_plan_falls_short():
    plan = (
        ";Huta;Młyn;Eka;;Toka\nAlfa;120;0;120;<=;120\nBeta;60;140;200;<=;200\n"
        "Gamma;150;0;150;<=;150\nEka;330;140\n;<=;<=\nKolmas;400;140"
    )
    case = read_case(book(f"{PRICES}\n\n\n{plan}"), accept=True)
    assert {"Huta": 400, "Młyn": 140} in (supply(case), demand(case))


def test_a_list_of_constraints_gives_each_place_its_limit_once():
    arcs = "Origem;Destino;Custo unitário (R$);Quantidade\n"
    arcs += "\n".join(f"{s};{p};{cost};0" for (s, p), cost in NAMED[2].items())
    limits = (
        "Restrições;LHS;;RHS\nCapacidade Alfa;120;<=;120\nCapacidade Beta;140;<=;200\n"
        "Capacidade Gamma;70;<=;150\nDemanda Huta;190;>=;190\nDemanda Młyn;140;>=;140"
    )
    case = read_case(book(f"{arcs}\nFunção objetivo\n\n\n{limits}"), accept=True)
    assert case.table("sources")["supply"].tolist() == [120, 200, 150]
    assert sorted(lanes(case).values()) == sorted(NAMED[2].values())


def test_what_is_worked_out_from_solvers_cells_is_neither_read_nor_a_doubt():
    stream = io.BytesIO()
    text = f"{TABLEAU}\n\n;Huta;Młyn;Capacity\nAlfa;3;9\nBeta;4;8\nGamma;5;7\n\n\nSpare capacity;1"
    with xlsxwriter.Workbook(stream) as workbook:
        sheet = workbook.add_worksheet("A")
        for at, row in enumerate(cells(text)):
            sheet.write_row(at, 0, row)
        for row in (8, 9, 10):
            sheet.write_formula(f"D{row}", f"=B{row}+C{row}", None, 12)
        sheet.write_formula("B13", "=SUM(D2:D4)-SUM($D$8:$D$10)", None, 434)
        workbook.define_name("A!solver_adj", "=A!$B$8:$C$10")
    reading = read_upload([("a.xlsx", stream.getvalue())])
    assert figures(reading.case) == NAMED and noted(reading.case, "Solver's working")
    assert reading.context.dialogue.warnings == []


def test_a_formula_that_was_filled_down_counts_in_every_cell():
    xml = (
        b'<c r="C1"><f t="shared" ref="C1:C2" si="0">SUM(A1:B1)</f><v>3</v></c>'
        b'<c r="C2"><f t="shared" si="0"/><v>4</v></c><c r="D1"><f>Other!A1*2</f><v>8</v></c>'
    )
    survey_formulas(xml, {"solver_adj": [box_named("A1:B2")]}, hints := Hints())
    assert hints.sums == {(0, 2), (1, 2)}
    assert hints.working == {(row, column) for row in (0, 1) for column in (0, 1, 2)}


def test_a_copied_formula_uses_the_cells_beside_it_and_those_that_it_fixes():
    xml = (
        b'<c r="C1"><f t="shared" ref="C1:D2" si="0">A1*$F1+SUM(A$5:$B$5)</f><v>3</v></c>'
        b'<c r="D2"><f t="shared" si="0"/><v>4</v></c>'
    )
    survey_formulas(xml, {"solver_adj": [box_named("A1:B2")]}, hints := Hints())
    assert list(map(str, hints.inputs[1, 3])) == ["B2", "F2", "B5"]


def test_a_further_mark_is_read_once_and_over_the_same_frame(monkeypatch):
    files = book(SHAPES["quantities that stand by no names"])
    first = read_upload(files)
    mapping = with_mark(Mapping(), first.context.grids["A"], box_named("B2:C4"), "lanes", "km")
    afresh = read_upload(files, mapping)
    for spared in ("open_files", "frame_instead"):
        monkeypatch.delattr(f"core.files.reader.{spared}")
    again = read_upload(files, mapping, first)
    assert again.mapping == afresh.mapping and lanes(again.draft, "km") == NAMED[2]


def test_an_answer_is_not_laid_over_an_earlier_reading():
    files = book(SHAPES["quantities that stand by no names"])
    first = read_upload(files)
    reversed_ = read_upload(files, Mapping(answers=first.reversing_answers), first)
    assert supply(reversed_.draft) == demand(first.draft)


def test_a_buffer_for_passing_loads_on_is_warned_of():
    text = ";Hub;Huta;Supply\nAlfa;4;20;100\nHub;0;5;100\nDemand;100;80"
    reading = read_upload(book(text))
    assert any("only 80 t is delivered" in note for note in reading.context.dialogue.alarms)
