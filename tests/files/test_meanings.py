"""What a workbook means beyond its figures: flags, bars, currencies, scales and repeated names."""

import io
import subprocess
import sys

import numpy as np
import openpyxl
import pytest
import xlsxwriter
import xlwt

from core import plan_transport
from core.analysis.trucks import truck_flows
from core.case import build_case
from core.files import read_case, read_upload
from core.files.open.sheet import box_named
from core.files.read.left_out import _patches
from core.files.read.mapping import Mapping
from core.files.read.marking import with_mark
from core.files.read.plausibility import doubts_about
from core.reports.template import template
from core.text import using_language
from tests.files.sheets import (
    COSTS,
    DEMAND,
    PLANTS,
    SOURCES,
    SUPPLY,
    answered,
    cells,
    column,
    csvs,
    demand,
    lanes,
    noted,
    read,
    read_book,
    refusal,
    supply,
    xlsx,
)
from tests.files.test_matrices import BARE, TABLEAU
from tests.support import ROOT, case_of


@pytest.mark.parametrize(
    "months", ["Maj;Czerwiec", "Oct;Nov", "I kw.;II kw.", "Q3 2027;Q4 2027", "2027-05;2027-06"]
)
def test_months_and_quarters_across_or_down_are_periods(months):
    first, second = months.split(";")
    down = f"Zakład;Termin dostawy;Popyt\nHuta;{first};1\nHuta;{second};2"
    case = read(a=f"Dostawca;{months}\nAlfa;10;20", b=down)
    assert column(case, "sources", "supply", "period") == {first: 10, second: 20}
    assert column(case, "plants", "demand", "period") == {first: 1, second: 2}
    assert not case.has("sources", "assortment")


def test_a_column_of_text_that_is_not_used_is_named():
    case = read(a="Dostawca;Podaż;Opiekun\nAlfa;1;Dział 1\nBeta;2;Dział 2", b=PLANTS)
    assert (
        noted(case, "not used: “Opiekun”") and case.table("sources")["Opiekun"].iloc[1] == "Dział 2"
    )


def test_a_place_that_is_not_active_is_left_out_with_its_lanes():
    sources = "Dostawca;Podaż;Aktywny\nAlfa;120;tak\nBeta;5;nie\nGamma;80;tak"
    case = read(a=sources, b=PLANTS, koszty=BARE)
    assert (list(supply(case)), len(lanes(case))) == (["Alfa", "Gamma"], 4)
    assert noted(case, "left out, as you chose or as the sheet says: Beta")


def test_a_list_of_places_that_is_not_understood_is_a_warning():
    reading = read_upload([("a.xlsx", xlsx({"A": TABLEAU, "Inni": "Kto;Ile\nDelta;12\nOmega;30"}))])
    assert (
        "Inni: not read; if the plan needs it, mark its cells" in reading.context.dialogue.warnings
    )


def test_a_cross_in_a_matrix_bars_the_lane_and_a_blank_leaves_it_unlisted():
    case = read(a=TABLEAU.replace("Alfa;4;6", "Alfa;x;"))
    allowed = column(case, "lanes", "allowed", "from", "to")
    assert allowed["Alfa", "Huta"] == "false" and ("Alfa", "Młyn") not in allowed


def test_a_banned_list_bars_lanes_that_a_matrix_prices():
    case = read_book({"A": TABLEAU, "Trasy zakazane": "Dostawca;Odbiorca\nBeta;Młyn"})
    assert lanes(case) == {pair: cost for pair, cost in COSTS.items() if pair != ("Beta", "Młyn")}


def test_bare_pairs_of_places_are_never_taken_for_the_only_lanes_unasked():
    files = [("a.xlsx", xlsx({"A": TABLEAU, "Lista": "Dostawca;Odbiorca\nBeta;Młyn"}))]
    assert "What is true of these lanes?" in refusal(files)
    assert len(lanes(answered(files, "They are barred"))) == 5
    assert list(lanes(answered(files, "They are the only ones allowed"))) == [("Beta", "Młyn")]


def test_a_column_of_currencies_that_mixes_them_is_a_fault():
    routes = "Skąd;Dokąd;Koszt;Waluta\nAlfa;Huta;4;{}\nBeta;Huta;5;EUR"
    assert "mix units" in refusal(csvs(a=SOURCES, b=PLANTS, c=routes.format("PLN")))
    assert read(a=SOURCES, b=PLANTS, c=routes.format("EUR")).settings.currency == "EUR"


@pytest.mark.parametrize(
    ("unit", "cost", "currency"),
    [("($000s)", 7e3, "USD"), ("(£m)", 7e6, "GBP"), ("[tys. CZK]", 7e3, "CZK"), ("NOK", 7, "NOK")],
)
def test_scales_and_currencies_of_any_country_are_read(unit, cost, currency):
    case = read(a=f"Depot;Capacity;Fixed cost {unit}\nD1;50;7", b=PLANTS)
    assert (column(case, "depots", "fixed_cost"), case.settings.currency) == (
        {"D1": cost},
        currency,
    )


def test_struck_through_rows_are_pointed_out():
    workbook, stream = openpyxl.load_workbook(io.BytesIO(xlsx({"A": SOURCES}))), io.BytesIO()
    workbook["A"]["A3"].font = openpyxl.styles.Font(strike=True)
    workbook.save(stream)
    case = read_case([("a.xlsx", stream.getvalue())])
    assert supply(case) == SUPPLY and noted(
        case, "struck through, but planned like the others: Beta"
    )


def test_a_sum_formula_is_a_total_whatever_it_is_called():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        sheet = workbook.add_worksheet("A")
        for at, row in enumerate(cells("nazwa;podaż\nAlfa;1\nBeta;2\nYhteensä")):
            sheet.write_row(at, 0, row)
        sheet.write_formula("B4", "=SUM(B2:B3)", None, 3)
    assert supply(read_case([("a.xlsx", stream.getvalue())])) == {"Alfa": 1, "Beta": 2}


def test_the_range_that_solver_changes_is_a_plan_whatever_it_holds():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        sheet = workbook.add_worksheet("A")
        for at, row in enumerate(cells(f"{TABLEAU}\n\n;Huta;Młyn\nAlfa;1;1\nBeta;1;1\nGamma;1;1")):
            sheet.write_row(at, 0, row)
        workbook.define_name("A!solver_adj", "=A!$B$8:$C$10")
    assert lanes(read_case([("a.xlsx", stream.getvalue())])) == COSTS


def test_a_district_of_last_years_deliveries_alone_rejects_nothing():
    past = "Skąd;Dokąd;Ilość\nAlfa;Huta;5\nAlfa;Huta;2\nDawny;Huta;9"
    case = read_book({"A": SOURCES, "B": PLANTS, "Dostawy 2026": past})
    assert column(case, "current_plan", "quantity", "from") == {"Alfa": 7} and noted(case, "Dawny")


def test_growers_of_one_name_are_told_apart_by_their_contracts():
    case = read(a="Plantator;Nr umowy;Podaż\nGospodarstwo;K/1;10\nGospodarstwo;K/2;20", b=PLANTS)
    assert supply(case) == {"Gospodarstwo (K/1)": 10, "Gospodarstwo (K/2)": 20}


def test_lots_of_one_place_are_added_up_only_with_consent():
    files = csvs(a=SOURCES + "\nAlfa;30", b=PLANTS, koszty=BARE)
    assert "Several rows are about “Alfa”" in refusal(files)
    assert supply(answered(files, "Add them up"))["Alfa"] == 150


def test_a_rate_for_a_species_holds_for_each_of_its_assortments():
    case = read(
        a="Dostawca;Gatunek;Sortyment;Podaż\nA;sosna;S2A;1\nA;sosna;WC0;2\nA;buk;S2A;3",
        b="Odbiorca;Sortyment;Gatunek;Popyt\nP;S2A;sosna;1",
        c="Gatunek;Do km;Stawka\nsosna;50;0,4\nbuk;50;0,5",
    )
    rates = {"sosna S2A": 0.4, "sosna WC0": 0.4, "buk S2A": 0.5}
    assert column(case, "tariff", "rate", "assortment") == rates


def test_a_matrix_of_gains_gives_the_plan_of_most_gain_when_so_answered():
    case = answered(csvs(a=f"Zysk [zł/t]\n{TABLEAU}"), "The plan with the highest total")
    assert lanes(case) == {pair: 8 - gain for pair, gain in COSTS.items()}


@pytest.mark.slow
def test_every_offered_answer_gives_a_case_a_question_or_a_message():
    for path in sorted((ROOT / "tests/files/inputs").glob("[b-e,l-r,t-z]*.xlsx"))[::3]:
        files = [(path.name, path.read_bytes())]
        first = read_upload(files)
        for question in first.questions:
            for answer in question.options:
                again = read_upload(files, type(first.mapping)(answers={question.key: answer}))
                assert again.case or again.error or again.open_questions


@pytest.mark.parametrize("language", ["en", "pl"])
def test_a_column_of_the_users_own_stays_so_through_a_workbook(language):
    case = case_of(sources={"name": ["A"], "supply": [1], "okres": ["x"], "miasto": ["Ełk"]})
    with using_language(language):
        assert read_case([("a.xlsx", template("transport", case))]).fingerprint == case.fingerprint


def test_an_error_in_an_old_workbook_is_named_by_its_cell():
    workbook, stream = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("A")
    for at, row in enumerate(cells(TABLEAU)):
        for place, cell in enumerate(row):
            sheet.row(at).set_cell_error(place, "#N/A!") if cell == 5.5 else sheet.write(
                at, place, cell
            )
    workbook.save(stream)
    assert "row 3, column B: the formula gives the error #N/A" in refusal(
        [("a.xls", stream.getvalue())]
    )


@pytest.mark.skipif(sys.platform != "linux", reason="the peak of memory is read from /proc")
def test_a_small_old_workbook_with_far_cells_is_refused_in_little_memory(tmp_path):
    workbook = xlwt.Workbook()
    for sheet in (workbook.add_sheet(f"S{n}") for n in range(12)):
        sheet.write(0, 0, 1)
        sheet.write(65_535, 255, 1)
    workbook.save(tmp_path / "a.xls")
    script = (
        "import sys; from core.cli import main; main(['transport', sys.argv[1]]); "
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    command = [sys.executable, "-c", script, tmp_path / "a.xls"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert "stray cells far from the tables" in done.stderr and int(done.stdout) < 400_000


@pytest.mark.parametrize(
    ("changes", "doubt"),
    [
        ({}, None),
        ({"tariff": {"up_to_km": [50, 99], "rate": [28, 34]}}, "A rate of 28 PLN"),
        ({"lanes": {"from": ["A"], "to": ["P"], "km": [110], "cost": [0]}}, "free: A → P"),
        ({"sources": {"name": ["A"], "area": [2], "beet_yield": [600]}}, "Is it in dt/ha?"),
    ],
)
def test_a_case_is_checked_against_common_sense(changes, doubt):
    tables = {"sources": {"name": ["A"], "supply": [9]}, "plants": {"name": ["P"], "demand": [9]}}
    doubts = doubts_about(case_of(**tables | changes))
    assert [doubt in text for text in doubts] == [True] * bool(doubt)


def test_an_empty_case_raises_no_doubt():
    assert (doubts_about(build_case({})), demand(read(a=PLANTS))) == ([], DEMAND)


@pytest.mark.parametrize(
    ("labels", "field"), [("Maj Czerwiec", "period"), ("sosna buk", "assortment")]
)
def test_places_may_run_across_with_months_or_species_down_the_side(labels, field):
    first, second = labels.split()
    needs = f";Huta;Młyn\n{first};1;2\n{second};3;4\nRazem;4;6"
    case = read_book({"Podaż": f"Nazwa;{first};{second}\nAlfa;5;9", "Zapotrzebowanie": needs})
    assert column(case, "plants", "demand", "name", field)["Młyn", second] == 4
    assert case.table("plants")["demand"].sum() == 10


def test_a_quota_beside_the_months_counts_once():
    case = read(a=SOURCES, b="Cukrownia;Październik;Kwota cukru;Listopad;Grudzień\nP;10;90;20;30")
    assert case.table("plants")[["demand", "quota"]].sum().tolist() == [60, 90]


def test_a_ban_among_the_remarks_is_asked_about_and_other_remarks_are_a_warning():
    routes = "Skąd;Dokąd;Koszt;Uwagi\nAlfa;Huta;4;{}\nBeta;Huta;5\nBeta;Młyn;5;objazd"
    files = csvs(a=SOURCES, b=PLANTS, c=routes.format("ZAKAZ - most 10 t"))
    assert list(lanes(answered(files, "Yes"))) == [("Beta", "Huta"), ("Beta", "Młyn")]
    reading = read_upload(csvs(a=SOURCES, b=PLANTS, c=routes.format("most 10 t")))
    assert any("“most 10 t”" in warning for warning in reading.context.dialogue.warnings)


def test_a_species_is_its_code_and_each_has_its_own_price():
    sources = "Dostawca;Sosna;;Świerk\n;m3;zł/m3;m3;zł/m3\nAlfa;5;330;7;365"
    case = read(dostawcy=sources, b="Zakład;Gatunek;Popyt\nHuta;SO;5\nHuta;ŚW;7")
    assert column(case, "plants", "demand", "assortment") == {"Sosna": 5, "Świerk": 7}
    assert column(case, "sources", "purchase_price", "assortment") == {"Sosna": 330, "Świerk": 365}


def test_assortments_that_the_two_sides_call_otherwise_are_asked_about():
    files = csvs(a="Dostawca;Sortyment;Podaż\nA;kłoda;5", b="Zakład;Sortyment;Popyt\nP;K-1;5")
    assert "No source has “K-1”" in refusal(files)
    assert column(answered(files, "kłoda"), "plants", "demand", "assortment") == {"kłoda": 5}


def test_a_fixed_cost_in_two_columns_adds_up():
    depots = "Składnica;Koszt stały;;Pojemność\n;najem;płace\nD1;30;42;250\nD2;18;35;180"
    case = answered(csvs(a=depots, b=PLANTS), "Yes")
    assert column(case, "depots", "fixed_cost", "max") == {250: 72, 180: 53}


def test_a_table_of_distances_between_codes_is_no_tariff():
    case = read(
        a="Kod;Dostawca;Podaż\n41;Alfa;1\n42;Beta;2",
        b="Kod;Odbiorca;Popyt\nC1;Huta;1\nC2;Młyn;2",
        c="km;C1;C2\n41;68;41\n42;31;17",
    )
    assert lanes(case, "km")["Beta", "Huta"] == 31 and not case.has("tariff")


KM = "km;Huta;Młyn\nAlfa;10;20\nBeta;30;40"


@pytest.mark.parametrize("heading", ["Intake quota (tonnes)", "Quota (m3)"])
def test_a_quota_among_sawmills_is_asked_about(heading):
    files = csvs(a="Source;Supply\nAlfa;5", b=f"Customer;{heading}\nHuta;3\nMłyn;2")
    reading = read_upload(files)
    case = reading.accepted()
    assert reading.open_questions
    assert demand(case) == {"Huta": 3, "Młyn": 2} and not case.has("plants", "quota")


def test_a_tariff_beside_a_matrix_is_a_table_of_its_own():
    both = "km;Huta;Młyn;;od km;do km;zł/t\nAlfa;10;20;;0;15;12\nBeta;30;40;;16;50;18"
    case = read(a=SOURCES, b=PLANTS, c=both)
    assert column(case, "tariff", "base", "up_to_km") == {15: 12, 50: 18}


def test_a_starting_plan_with_blanks_is_no_second_tableau():
    costs = "cij;O1;O2;O3;O4;ai\nD1;10;7;2;3;70\nD2;7;9;6;3;50\nD3;6;10;2;8;80\nbj;40;60;50;50;200"
    case = read(a=f"{costs}\n\n\nxij;O1;O2;O3;O4\nD1;40;30\nD2;;30;20\nD3;;;30;50")
    assert supply(case) == {"D1": 70, "D2": 50, "D3": 80} and not case.has("depots")


def test_a_margin_may_be_headed_by_the_haulage_itself():
    case = read(a=";Huta;Młyn;Do wywozu\nAlfa;4;zakaz*;120\nBeta;5;3;150\nPotrzeba;170;100")
    assert supply(case) == {"Alfa": 120, "Beta": 150}


def test_a_later_year_beside_the_plain_heading_is_asked_about():
    plants = "Odbiorca;Przerób 2025 (t);Plan 2026 (t)\nHuta;1;3\nMłyn;2;4"
    case = answered(csvs(a=SOURCES, b=plants), "Plan 2026 (t)")
    assert demand(case) == {"Huta": 3, "Młyn": 4}


def test_a_demand_may_be_a_daily_capacity_and_its_days():
    plants = "Cukrownia;Przerób dobowy [t/dobę];Dni kampanii\nHuta;4;10\nMłyn;2;30"
    assert demand(read(a=SOURCES, b=plants)) == {"Huta": 40, "Młyn": 60}


def test_a_trucks_volume_is_proposed_for_its_rate():
    rates = "Stawka za km (zestaw);9;zł/km\nŁadowność zestawu;30;m3"
    files = csvs(a="Dostawca;Podaż [m3]\nAlfa;1\nBeta;2", b=PLANTS, c=KM, d=rates)
    reading = read_upload(files)
    (question,) = reading.open_questions
    assert "How many m³" in question.text and question.proposal == "30"
    assert reading.draft.settings.fixed_rate == pytest.approx(0.3)


def test_an_abbreviation_in_a_byline_does_not_scale_the_prices():
    sheet = "Zadanie 3, gr. 2\n\n;P1;P2;Ai\nM1;4;9;70\nM2;5;13;110\nBj;60;50\n\nKoszty w zł za tonę"
    assert read_book({"A": sheet}).table("lanes")["cost"].tolist() == [4, 9, 5, 13]


def test_a_remark_that_denies_is_asked_about_and_any_other_is_quoted():
    def offer(remark):
        rows = f"skąd;dokąd;koszt;Uwagi\nAlfa;Huta;4;{remark}\nBeta;Huta;5;\nBeta;Młyn;3;"
        return read_upload(csvs(a=SOURCES, b=PLANTS, c=rows))

    denied = offer("most do 10 t - nie jeździmy")
    assert "nie jeździmy” mean that the lane cannot" in denied.open_questions[0].text
    assert denied.draft.table("lanes")["allowed"].tolist() == ["false", "", ""]
    assert any("remarks: “tylko zimą”" in note for note in offer("tylko zimą").draft.notes)


@pytest.mark.parametrize(
    ("line", "currency"),
    [("stawka za 1 m3 na 1 km:;0,48", "PLN"), ("Frachtsatz je Fm und km;0,48;€", "EUR")],
)
def test_a_rate_is_known_by_a_unit_in_words(line, currency):
    tableau = "km;Huta;Młyn;podaż\nAlfa;10;20;5\nBeta;30;40;6\npopyt;4;4"
    settings = read_book({"A": f"{tableau}\n\n{line}"}).settings
    assert (settings.fixed_rate, settings.currency) == (0.48, currency)


def book_draft(**sheets):
    return read_upload([("a.xlsx", xlsx(sheets))]).draft


def test_a_cost_to_open_under_a_matrix_is_the_depots_fixed_cost():
    case = book_draft(
        A="Region;Annual demand;Leeds;Derby\nNorth;120;8;11\nWales;200;7;15\nSouth;160;20;10\n\n"
        "Cost to open;;2500;2700"
    )
    assert case.table("depots")["fixed_cost"].tolist() == [2500, 2700]


def test_a_corner_cell_may_name_the_assortments_down_the_side():
    case = book_draft(
        Surowiec="Nadleśnictwo;WC0;S2b\nLas;15;11\nBór;10;14",
        Zamówienia="Sortyment;Tartak Wiele;Tartak Czersk\nWC0;10;7\nS2b;9;8",
        Trasy="km;Las;Bór\nTartak Wiele;57;29\nTartak Czersk;63;77",
    )
    assert case.table("plants").groupby("name")["demand"].sum().tolist() == [15, 19]


def test_a_charge_under_the_rate_is_no_plant_but_comes_on_top():
    case = book_draft(
        Plantatorzy="Plantator;Areał ha;Plon t/ha;Kruszwica km;Nakło km\nMaj;14;59;26;38\n"
        "Wrona;37;75;25;67",
        Cukrownie="Cukrownia;Ma przyjąć (t)\nKruszwica;1200\nNakło;1627\n\n"
        "Przewóz;0,45;zł/tkm\nDoczyszczanie i załadunek;4,5;zł/t",
    )
    assert case.table("tariff")[["base", "rate"]].to_numpy().tolist() == [[4.5, 0.45]]
    assert (len(case.table("plants")), len(case.table("lanes"))) == (2, 4)


@pytest.mark.parametrize(("line", "rate"), [("koszt 1 tkm;0,8;zł", 0.8), ("Objective;0", None)])
def test_a_lone_line_under_a_tableau_is_a_setting_only_if_its_value_fits(line, rate):
    case = book_draft(A=f"km;X;Y;Podaż\nA;3;4;10\nB;5;9;20\nPopyt;15;15\n\n\n{line}")
    assert case.settings.fixed_rate == rate


def test_a_contract_of_two_parts_is_one_tariff_and_its_load_counts_by_volume():
    case = book_draft(
        A="km;X;Y;Supply (m3fub)\nA;3;4;96\nB;5;9;48\nDemand;96;48",
        Frakt="Grundpris;28;kr/m³fub\nPris per km;0,95;kr/m³fub och km\nLass;48;m³fub",
    )
    assert case.table("tariff")[["base", "rate"]].to_numpy().tolist() == [[28, 0.95]]
    assert case.settings.fixed_rate is None
    assert truck_flows(plan_transport(case)).total("loads") == 3


@pytest.mark.parametrize(("first", "total"), [("3;4", 18), (";", 11)])
def test_a_name_written_once_holds_for_its_rows_of_a_wide_table(first, total):
    case = book_draft(
        Zakupy="Nadleśnictwo;Sortyment;I kw.;II kw.\nLas;WC0;1;2\n;S2B;1;1\n"
        f"Bór;WC0;{first}\n;S2B;5;6\nGaj;WC0;2;2",
        Tartaki="Tartak;Sortyment;I kw.;II kw.\nWiele;WC0;3;3\n;S2B;4;4",
        Trasy="km;Wiele\nLas;5\nBór;7\nGaj;9",
    )
    supplies = case.table("sources").groupby("name")["supply"].sum()
    assert supplies.to_dict() == {"Las": 5, "Bór": total, "Gaj": 4}


def test_sections_under_one_header_with_running_numbers_are_one_list():
    case = book_draft(
        Plantatorzy="Lp.;Nazwisko i imię;Gmina;Areał [ha];Plon [t/ha]\nRejon chełmiński\n"
        "1;Maj;Chełmno;7;70\n2;Wrona;Lisewo;10;60\n;Razem rejon;;17\nRejon żniński\n"
        "3;Kos;Żnin;2;50\n4;Lis;Gąsawa;3;60\n;Razem rejon;;5\nRejon nakielski\n"
        "5;Sowa;Sadki;1;50\n6;Bąk;Mrocza;4;60\n;Razem rejon;;5\n;OGÓŁEM;;27",
        Cukrownie="Cukrownia;Kwota cukru [t]\nKruszwica;100\nChełmża;100",
    )
    assert case.table("sources")["supply"].tolist() == [490, 600, 100, 180, 50, 240]


@pytest.mark.parametrize(("second", "count"), [("Maj;Żnin", 4), ("Maj;Chełmno", None)])
def test_namesakes_in_two_sections_are_told_apart_but_two_years_are_rivals(second, count):
    other = "Kos;Żnin" if count else "Wrona;Lisewo"
    case = book_draft(
        Plantatorzy="Nr umowy;Plantator;Miejscowość;Zbiór [t]\nRejon A\nK/1;Maj;Chełmno;70\n"
        f"K/2;Wrona;Lisewo;60\n\nRejon B\nK/3;{second};50\nK/4;{other};40",
        Cukrownie="Cukrownia;Kwota cukru [t]\nKruszwica;10\nChełmża;10",
    )
    assert (case and case.table("sources")["name"].nunique()) == count


def depots_book(statuses, below=""):
    rows = "".join(f"\nD{at};{status};90;50" for at, status in enumerate(statuses))
    return book_draft(
        Yards=f"Depot;Status;Annual running cost;Capacity{rows}",
        Suppliers="Supplier;Town;Supply\nA;Pisz;40\nB;Ełk;20",
        Customers=f"Customer;Town;Demand\nX;Płock;30\nY;Toruń;25\nTotal;;55\n\n{below}",
    )


def test_a_status_for_every_depot_says_which_are_open_today_and_holds_none():
    depots = depots_book(["Open", "Proposed", "Closed"]).table("depots")
    assert depots["today"].tolist() == ["true", "false", "false"]
    assert not depots["status"].any()
    assert depots_book(["open", "", ""]).table("depots")["status"].tolist() == ["open", "", ""]


def test_rates_to_and_from_depots_under_a_list_are_legs_and_no_places():
    rates = "Haulage forest to depot (PLN/m3/km);0,45\nHaulage depot to customer (PLN/m3/km);0,2"
    case = depots_book(["", ""], rates)
    assert column(case, "legs", "rate", "leg") == {"inbound": 0.45, "outbound": 0.2}
    assert case.table("plants")["name"].tolist() == ["X", "Y"]


def test_a_total_under_dates_does_not_turn_a_list_of_factories():
    case = book_draft(
        Plantatorzy="Plantator;Zbiór [t]\nMaj;70\nWrona;60",
        Cukrownie="Cukrownia;Przerób dobowy (t);Początek kampanii;Koniec kampanii\n"
        "Chełmża;16;20.09.2027;07.01.2028\nKruszwica;14;22.09.2027;09.01.2028\n"
        "Nakło;10;25.09.2027;12.01.2028\nRazem;40",
    )
    daily = column(case, "plants", "daily_capacity", "name")
    assert daily == {"Chełmża": 16, "Kruszwica": 14, "Nakło": 10}


def test_the_depots_that_suppliers_use_now_are_open_today():
    case = book_draft(
        Depots="Depot;Annual running cost;Capacity\nHawick;90;50\nKendal;80;50",
        Volumes="Supplier;Supply;Current depot\nKelso;40;Hawick\nPeebles;20;Hawick",
        Customers="Customer;Town;Demand\nX;Hexham;30\nY;Lockerbie;25",
    )
    assert column(case, "depots", "today", "name") == {"Hawick": "true", "Kendal": "false"}
    assert not any("not used" in note for note in case.notes)


@pytest.mark.parametrize(
    "heading",
    ["Maks. liczba dni", "Max days", "Maximum number of days", "Maks. długość kampanii [dni]"],
)
def test_a_limit_in_days_is_known_although_days_are_a_unit_too(heading):
    case = read(a=SOURCES, b=f"Cukrownia;Przerób dobowy;{heading}\nHuta;5;70")
    assert column(case, "plants", "max_days", "name") == {"Huta": 70}


def test_a_payload_in_a_note_is_read():
    note = "Ceny zawierają załadunek HDS. Ładowność zestawu 30 m3."
    assert read_book({"A": SOURCES, "B": f"{PLANTS}\n\n{note}"}).settings.volume_m3 == 30


def test_a_range_that_is_called_unused_holds_no_cell_that_was_read():
    unused, read_ = np.zeros((2, 4, 3), bool)
    unused[:, 2] = unused[3] = read_[:3, :2] = True
    assert list(map(str, _patches(unused, read_))) == ["C1:C3", "A4:C4"]


def test_growers_in_sections_keep_their_villages_and_their_whole_harvest():
    case = book_draft(
        Wykaz="Nazwisko i imię;Wieś (gmina);Pow. buraka ha;Plon t/ha\nRejon 1\n"
        "Maj;Siemowo (gm. Gostyń);10;60\nMaj;Siemowo (gm. Gostyń);30;80\n"
        "Wrona;Kunowo (gm. Gostyń);5;70\nRazem rejon 1;;45\nRejon 2\n"
        "Maj;Dłoń (gm. Miejska Górka);2;50\nSowa;Dłoń (gm. Miejska Górka);1;50\nRazem rejon 2;;3",
        Zakłady="Zakład;Popyt\nGostyń;100",
    )
    assert list(supply(case).values()) == [3000, 350, 100, 50]
    assert case.table("sources")["lon"].iloc[2] == pytest.approx(17.06, abs=0.05)


SWEDISH = {
    "Köp": "Ort;Talltimmer (m³fub);Grantimmer (m³fub);Summa\n"
    "Ljusdal;38;40;78\nSveg;46;36;82\nMora;56;30;86\nTotalt;140;106;246",
    "Verk": "Mottagare;Talltimmer (m³fub);Grantimmer (m³fub)\nGävle;15;6\nFalun;12;9",
}


def by_assortment(case, table, figure):
    return case.table(table).groupby("assortment", sort=False)[figure].sum().tolist()


def test_headings_with_units_that_both_sides_have_are_assortments():
    case = read_book(SWEDISH)
    assert by_assortment(case, "sources", "supply") == [140, 106]
    assert by_assortment(case, "plants", "demand") == [27, 15]


@pytest.mark.parametrize("order", [1, -1])
def test_columns_marked_without_their_total_replace_the_sum_and_take_their_assortments(order):
    files = [("a.xlsx", xlsx(SWEDISH))]
    reading = read_upload(files, Mapping(answers={"assortments": "no"}))
    mapping, grids = reading.mapping, reading.context.grids
    marks = [("Köp", "B2:C4", "sources", "supply"), ("Köp", "B1:C1", "", "assortment")]
    marks += [("Verk", "B2:C3", "plants", "demand"), ("Verk", "B1:C1", "", "assortment")]
    for sheet, cells_, *meaning in marks[::order]:
        mapping = with_mark(mapping, grids[sheet], box_named(cells_), *meaning)
    case = read_upload(files, mapping).case
    assert by_assortment(case, "sources", "supply") == [140, 106]
    assert by_assortment(case, "plants", "demand") == [27, 15]


def test_zones_in_words_may_run_across():
    tariff = "Stawki\nStrefa;do 25 km;do 50 km;do 100 km\nzł/t;28;36;54"
    case = read_book({"A": SOURCES, "B": PLANTS, "C": tariff})
    assert column(case, "tariff", "base", "up_to_km") == {25: 28, 50: 36, 100: 54}


def test_a_price_for_a_trip_gives_the_trucks_load_too():
    case = book_draft(
        A="Dostawca;Podaż (m3)\nAlfa;90",
        B="Odbiorca;Popyt (m3)\nHuta;60",
        C="Odległość;Cena za kurs (30 m3), zł\n0-25 km;840\n26-50 km;1080",
    )
    assert column(case, "tariff", "base", "up_to_km") == {25: 28, 50: 36}
    assert case.settings.volume_m3 == 30


@pytest.mark.parametrize(
    ("offered", "needed", "count"),
    [
        ("I;II", "I kw;II kw", 2),
        ("Q1 2027;Q2 2027", "I kw.;II kw.", 2),
        ("maj;czerwiec", "May;June", 2),
        ("Q1;Q2", "styczeń;luty", 4),
        ("Q1 2026;Q2 2026", "I kw. 2027;II kw. 2027", 4),
    ],
)
def test_the_two_sides_periods_are_matched_however_spelt_or_else_doubted(offered, needed, count):
    first, second = offered.split(";")
    case = read(
        a=f"Dostawca;Okres;Podaż\nAlfa;{first};10\nAlfa;{second};20", b=f"Zakład;{needed}\nHuta;1;2"
    )
    assert len({*case.table("sources")["period"], *case.table("plants")["period"]}) == count
    assert noted(case, "name them alike") == (count == 4)


def test_a_yard_is_not_taken_for_a_factorys_demand():
    factory = "Cukrownia;Przerób dobowy [t];Plac składowy [t]\nHuta;2500;9000"
    case = read(a="nazwa;podaż\nAlfa;120000\nBeta;80000", b=factory)
    assert not case.has("plants", "demand") and noted(case, "not used: “Plac składowy [t]”")


def test_namesakes_that_nothing_tells_apart_can_still_be_kept_apart():
    files = csvs(a="Plantator;Wieś;Podaż\nMaj;Kunowo;10\nMaj;Kunowo;30", b=PLANTS)
    case = answered(files, "They are different places")
    assert supply(case) == {"Maj (1)": 10, "Maj (2)": 30}


@pytest.mark.parametrize(
    ("label", "rate"),
    [
        ("Cost per tonne per mile (£)", 0.8 / 1.609344),
        ("Cost per tonne-mile (£)", 0.8 / 1.609344),
        ("Cost per tonne per km (£)", 0.8),
        ("Koszt za tonę za km (zł)", 0.8),
    ],
)
def test_half_of_a_rates_unit_may_stand_outside_its_brackets(label, rate):
    case = read(a=SOURCES, b=PLANTS, c=f"{label};0,8")
    assert case.settings.fixed_rate == pytest.approx(rate)


@pytest.mark.parametrize("word", ["nie wozi", "no service"])
def test_a_lone_denial_among_the_prices_is_asked_about(word):
    prices = f"Skąd;Dokąd;Koszt [zł/t]\nAlfa;Huta;{word}\nBeta;Huta;5"
    files = csvs(a="Dostawca;Podaż\nAlfa;10\nBeta;10", b="Zakład;Popyt\nHuta;5", c=prices)
    assert plan_transport(answered(files, "Yes")).flows["from"].tolist() == ["Beta"]


def test_a_matrix_has_no_forbidden_lanes_in_its_row_of_totals():
    rows = "Customer;Demand;Leeds;Derby\nYork;8;25;90\nHull;6;60;95\nBath;9;23;15\nTotal;23;;"
    case = read(a=f"{rows}\nSupply;;20;20")
    assert len(case.table("lanes")) == 6 and not noted(case, "forbidden")


def test_a_charge_under_the_plants_is_a_charge_or_else_doubted():
    plants = "Usine;Besoin (t)\nOrigny;15\nBucy;5\n;\n;\nParamètres;\n{}Chargement (€/t);2,5"
    case = answered(csvs(a=SOURCES, b=plants.format("Tarif (€/t/km);0,11\n")), "Yes")
    assert demand(case) == {"Origny": 15, "Bucy": 5}
    assert case.table("tariff")[["base", "rate"]].to_numpy().tolist() == [[2.5, 0.11]]
    assert noted(read(a=SOURCES, b=plants.format("")), "look like prices: Chargement")


def test_a_quantity_for_a_trip_is_the_trucks_load_whatever_its_label():
    case = read(a=SOURCES, b=f"{PLANTS}\n;\nŁadunek: 28 t na kurs;")
    assert case.settings.payload_t == 28


def test_distances_may_name_a_factory_without_its_title():
    growers = "Planteur;Tonnage (t);km Origny;km Bucy\nDupont;39;12;23\nMartin;25;75;45"
    case = read(a=growers, b="Usine;Besoin (t)\nSucrerie Origny;15\nSucrerie Bucy;15")
    assert case.table("lanes").set_index(["from", "to"])["km"]["Martin", "Sucrerie Bucy"] == 45


def test_a_setting_beside_the_rate_is_no_charge():
    case = read(a=SOURCES, b=PLANTS, c="Stawka (zł/t/km);0,4\nCena cukru (zł/t);2400")
    assert (case.settings.fixed_rate, case.settings.sugar_price) == (0.4, 2400)
