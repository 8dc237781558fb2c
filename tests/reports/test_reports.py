import csv
import io
import json
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from core import load_case, plan_transport
from core.case import edit_case
from core.errors import InputError
from core.files import read_case
from core.planners import PLANNERS
from core.planners.tables import decimals_for
from core.reports import excel
from core.reports.formats import plan_file
from core.text import using_language
from tests.support import case_of, run_cli, run_json

FORMULAS = ["=1+1", "{=1+1}", "+SUM(A1)", "@cmd", "-2+3"]
QUICK_EXAMPLES = [
    (planner.name, example)
    for planner in PLANNERS.values()
    for example in planner.examples
    if example != "timber-national"
]


def exported(suffix, case):
    return plan_file(suffix, PLANNERS["transport"], plan_transport(case), {})


def case_with(names, assortments=("",)):
    return case_of(
        sources=[{"name": n, "assortment": a, "supply": 1} for n in names for a in assortments],
        plants=[{"name": "P", "assortment": a, "demand": 99} for a in assortments],
        lanes=[{"from": name, "to": "P", "km": 1} for name in names],
    )


@pytest.mark.parametrize("language", ["en", "pl"])
@pytest.mark.parametrize(("name", "example"), QUICK_EXAMPLES)
def test_uploading_a_report_gives_the_same_case(name, example, language):
    planner, case = PLANNERS[name], load_case(example)
    with using_language(language):
        plan = planner.solve(case)
        report = plan_file(".xlsx", planner, plan, {})
    assert read_case([("report.xlsx", report)]).fingerprint == case.fingerprint


def test_a_report_carries_its_what_ifs(capsys, tmp_path):
    report = tmp_path / "plan.xlsx"
    changes = ["--set", "quota_pct=90", "--set", "exclude=Malbork", "--set", "quota_pct.KSC=80"]
    first = run_json(capsys, "sugar", "sugar-2013", *changes, "--out", report)
    assert run_json(capsys, "sugar", report)["flows"] == first["flows"]


def test_the_workbook_opens_on_a_summary_and_has_few_sheets_with_filters():
    workbook = openpyxl.load_workbook(io.BytesIO(exported(".xlsx", load_case("timber-east"))))
    assert workbook.sheetnames[:5] == ["Summary", "Balance", "Flows", "Surplus", "More tables"]
    assert len(workbook.sheetnames) < 14
    assert workbook["Summary"]["B4"].value == pytest.approx(16_804.39, abs=0.005)
    assert (workbook["Flows"].auto_filter.ref, workbook["Flows"].freeze_panes) == ("A1:H22", "A2")


def test_the_users_own_numbers_are_numbers_and_their_codes_stay_text():
    case = case_with("AB")
    own = case.table("sources").assign(Moisture=["31.5", "40"], Contract=["007", "12"])
    case = edit_case(case, {"sources": own})
    report = exported(".xlsx", case)
    workbook = openpyxl.load_workbook(io.BytesIO(report))
    for sheet in ("Flows", "sources"):
        assert [row[-2:] for row in workbook[sheet].values][1:] == [(31.5, "007"), (40, "12")]
    assert read_case([("r.xlsx", report)]).fingerprint == case.fingerprint


def test_what_excel_cannot_hold_is_named(monkeypatch):
    sources, plants = ([f"{side}{at}" for at in range(40)] for side in "SP")
    many_lanes = {
        "sources": {"name": sources, "supply": 1},
        "plants": {"name": plants, "demand": 1},
        "lanes": [{"from": a, "to": b, "km": 1} for a in sources for b in plants],
    }
    case = case_with("ABCDE")
    case = edit_case(case, {"sources": case.table("sources").assign(Note="x" * 40_000)})
    workbook = openpyxl.load_workbook(io.BytesIO(exported(".xlsx", case)))
    assert workbook["Flows"].cell(2, workbook["Flows"].max_column).value.endswith("holds no more]")
    monkeypatch.setattr(excel, "MOST_ROWS", 3)
    with pytest.raises(InputError, match="Flows: a sheet holds at most 3 rows"):
        exported(".xlsx", case)
    monkeypatch.setattr(excel, "MOST_ROWS", 1000)
    workbook = openpyxl.load_workbook(io.BytesIO(exported(".xlsx", case_of(**many_lanes))))
    assert any("cannot be uploaded again" in str(row[0]) for row in workbook["Summary"].values)


def test_sheet_names_are_cut_as_excel_counts():
    table = pd.DataFrame({"a": [1]})
    content = excel.tables_workbook({"🌲" * 20: table, "🌲" * 21: table})
    assert openpyxl.load_workbook(io.BytesIO(content)).sheetnames == ["🌲" * 15, "🌲" * 12 + " - 1"]


def test_the_csv_of_hauls_is_rounded_and_has_loads_and_dates():
    planner = PLANNERS["campaign"]
    plan = planner.solve(load_case("beet-growers"), {"schedule": "true"})
    table = pd.read_csv(io.BytesIO(plan_file(".csv", planner, plan, {})))
    assert table["Distance (km)"].equals(table["Distance (km)"].round(2))
    assert table["Truckloads"].min() >= 1 and table["First day"].min() == "2026-09-14"


def test_assortments_of_any_name_get_a_sheet_and_read_back():
    names = ["sources", "Summary", "a/b", "a?b", "x" * 40, "x" * 41]
    case = case_with(["S"], names)
    assert read_case([("r.xlsx", exported(".xlsx", case))]).fingerprint == case.fingerprint


def test_users_text_never_becomes_a_formula():
    case = case_with(FORMULAS, FORMULAS)
    workbook = openpyxl.load_workbook(io.BytesIO(exported(".xlsx", case)))
    cells = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert set(FORMULAS) <= {cell.value for cell in cells}
    rows = list(csv.reader(io.StringIO(exported(".csv", case).decode("utf-8-sig"))))
    assert {row[0] for row in rows[1:]} == {"'=1+1", "{=1+1}", "'+SUM(A1)", "'@cmd", "'-2+3"}


def test_geojson_is_longitude_first_and_keeps_flows_without_coordinates():
    first = json.loads(exported(".geojson", load_case("timber-east")))["features"][0]
    assert (first["properties"]["from"], first["properties"]["to"]) == ("Biłgoraj", "Maxpol")
    assert first["geometry"]["coordinates"] == [[22.7203, 50.5383], [22.728, 50.567]]
    unplaced = json.loads(exported(".geojson", load_case("timber-5x3")))["features"]
    assert [feature["geometry"] for feature in unplaced] == [None] * 7


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("plan.pdf", "must end in"),
        ("missing/plan.xlsx", "no such folder"),
        ("in.xlsx", "overwrite"),
    ],
)
def test_a_bad_target_is_refused_and_the_input_kept(capsys, tmp_path, name, cause):
    source = tmp_path / "in.xlsx"
    source.write_bytes(content := exported(".xlsx", load_case("timber-5x3")))
    code, _out, err = run_cli(capsys, "transport", source, "--out", tmp_path / name)
    assert (code, source.read_bytes()) == (2, content)
    assert cause in err


def test_a_report_states_its_what_ifs():
    planner, changes = PLANNERS["sugar"], {"quota_pct": "90"}
    report = plan_file(".html", planner, planner.solve(load_case("sugar-2013"), changes), changes)
    assert b"What-ifs: Sugar quota (%): 90." in report


@pytest.mark.parametrize(
    ("cells", "places"),
    [([2.69, None], 2), ([2.31], 2), ([3.0, 4.0], 0), ([0.22], 4), ([2e5 + 0.5], 0)],
)
def test_a_column_keeps_the_decimals_that_matter(cells, places):
    assert decimals_for(pd.Series(cells)) == places


def test_the_printed_report_has_the_hauls_the_prices_and_only_the_notes_that_are_doubts():
    case = case_of(
        {"currency": "EUR", "sugar_content": 17, "typical": "sugar_content"},
        sources=[{"name": "Brilon", "supply": 10}],
        plants=[{"name": "Kassel", "demand": 10}],
        lanes=[{"from": "Brilon", "to": "Kassel", "km": 80}],
        tariff=[{"base": 4.5, "rate": 0.115}],
    )
    case = replace(case, notes=("⚠ a doubt", "a plain note"))
    printed, folded = exported(".html", case).decode().split("<summary>All tables")
    assert "any distance: 4.5 EUR/t + 0.115 EUR/t/km" in printed and ">Flows</h2>" in printed
    assert "a doubt" in printed and "a plain note" not in printed and "a plain note" in folded
    assert "sugar" not in printed.partition("Settings used")[2].lower()
