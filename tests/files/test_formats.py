"""Kinds of file, encodings, separators, and the limits."""

import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest
import xlsxwriter

from core.files import EXAMPLES, limits, load_case, load_example, read_case
from tests.files.sheets import (
    DEMAND,
    PLANTS,
    SOURCES,
    SUPPLY,
    answered,
    cells,
    csvs,
    demand,
    lanes,
    noted,
    ods,
    read,
    refusal,
    supply,
    xls,
    xlsx,
    zipped,
)
from tests.support import ROOT, run_cli

BOOK = {"Dostawcy": SOURCES, "Odbiorcy": PLANTS}
POLISH = {"Świętokrzyska Dąbrowa": 1.5, "Źródła Łęg": 2}


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_workbook_is_known_by_its_content_whatever_its_name(write):
    case = read_case([("dane.csv", write(BOOK))])
    assert (supply(case), demand(case)) == (SUPPLY, DEMAND)


def test_a_zip_is_read_without_its_clutter():
    clutter = [("__MACOSX/._a.csv", b"\0\5\x16"), ("~$b.xlsx", b"lock"), ("list.docx", b"PK")]
    files = [("dane/a.csv", SOURCES), ("dane/b.xlsx", xlsx({"A": PLANTS})), *clutter]
    case = read_case([("dane.zip", zipped(files))])
    assert (supply(case), demand(case)) == (SUPPLY, DEMAND)


def test_a_folder_may_hold_any_kinds_of_file(tmp_path):
    (tmp_path / "A.TSV").write_text(SOURCES.replace(";", "\t"), "utf-16")
    (tmp_path / "b.ods").write_bytes(ods({"A": PLANTS}))
    assert (supply(load_case(tmp_path)), demand(load_case(tmp_path))) == (SUPPLY, DEMAND)


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250", "iso8859_2", "cp852"],
)
def test_polish_letters_survive_any_encoding(encoding):
    text = "nazwa;podaż\r\nŚwiętokrzyska Dąbrowa;1,5\r\nŹródła Łęg;2\r\n"
    assert supply(read_case([("a.csv", text.encode(encoding))])) == POLISH


def test_an_encoding_that_is_not_polish_is_asked_about():
    files = [("sources.csv", "name;supply\nŽatec;1".encode("iso8859_2"))]
    assert "CSV UTF-8" in refusal(files)
    assert supply(answered(files, "Žatec (ISO-8859-2)")) == {"Žatec": 1}


def test_mixed_encodings_are_refused():
    content = "nazwa;podaż\n".encode() + "Łęg;1".encode("cp1250")
    assert "row 2: the text is damaged or mixes encodings" in refusal([("a.csv", content)])


@pytest.mark.parametrize(
    "text",
    [
        'name,supply\n"Las, A; B",1.5',
        'name,supply\r"Las, A; B","1,5"',
        'name;supply\n"Las, A; B";1,5',
        "name\tsupply\nLas, A; B\t1,5",
        "sep=|\nname|supply\nLas, A; B|1,5",
        '\ufeffsep=;\r\nname;supply\r\n"Las, A; B";1,5',
    ],
)
def test_the_separator_is_found(text):
    assert supply(read(a=text)) == {"Las, A; B": 1.5}


def test_semicolons_in_the_names_of_a_comma_separated_file_part_nothing():
    case = read(sources="name,assortment,supply\nA; 1,,1\nB; 2,,2\nC; 3,,3\n")
    assert (supply(case), case.notes) == ({"A; 1": 1, "B; 2": 2, "C; 3": 3}, ())


def test_a_decimal_comma_in_a_comma_separated_file_is_not_cut_off():
    assert "row 3: the row has more cells" in refusal(csvs(sources="name,supply\nA,1\nB,2,5"))


def test_a_quotation_mark_cannot_swallow_rows():
    assert "row 2: a quotation mark" in refusal(csvs(sources='name,supply\n"A,1\nB,2\nC,3'))


def test_the_apostrophe_that_guards_a_formula_is_taken_off():
    assert supply(read(sources="name,supply\n'=A1,1\n't Hof,2")) == {"=A1": 1, "'t Hof": 2}


def formula_book(value):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        sheet = workbook.add_worksheet("Koszty")
        for at, row in enumerate(cells(";Huta;Młyn;Podaż\nAlfa;1;2;5\nBeta;3;4;5\nPopyt;5;5")):
            sheet.write_row(at, 0, row)
        sheet.write_formula("B2", "=C2*3", None, value)
    return stream.getvalue()


def test_a_formula_gives_its_saved_value():
    assert lanes(read_case([("a.xlsx", formula_book(6))]))["Alfa", "Huta"] == 6


def test_a_formulas_error_is_no_forbidden_lane():
    message = refusal([("a.xlsx", formula_book("#N/A"))])
    assert "Koszty, row 2, column B: the formula gives the error #N/A" in message


def test_a_formula_that_was_never_calculated_is_no_forbidden_lane():
    stream = io.BytesIO()
    openpyxl.load_workbook(io.BytesIO(formula_book(6))).save(stream)
    assert "row 2, column B: the formula has no saved value" in refusal(
        [("a.xlsx", stream.getvalue())]
    )


def test_true_is_no_quantity():
    book = xlsx({"sources": [["name", "supply"], ["A", 1], ["B", True]]})
    assert "“TRUE” is not a number" in refusal([("a.xlsx", book)])


def test_hidden_rows_are_read_and_the_user_is_told():
    workbook, stream = openpyxl.load_workbook(io.BytesIO(xlsx(BOOK))), io.BytesIO()
    workbook["Dostawcy"].row_dimensions[2].hidden = True
    workbook.save(stream)
    case = read_case([("a.xlsx", stream.getvalue())])
    assert supply(case) == SUPPLY and noted(case, "hidden or filtered rows")


def locked_zip():
    content = bytearray(zipped([("a.csv", SOURCES)]))
    content[content.index(b"PK\x01\x02") + 8] |= 1
    return bytes(content)


BAD_FILES = {
    "empty": (lambda: b"", "is empty"),
    "only a mark": (lambda: b"\xef\xbb\xbf\r\n", "is empty"),
    "truncated xlsx": (lambda: xlsx(BOOK)[:2000], "damaged"),
    "truncated xls": (lambda: xls(BOOK)[:1500], "damaged"),
    "broken sheet": (lambda: zipped([("xl/workbook.xml", "<")]), "damaged"),
    "encrypted": (lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    "encrypted zip": (locked_zip, "password"),
    "pdf": (lambda: b"%PDF-1.7\n", "this kind of file"),
    "picture": (lambda: b"\x89PNG" + bytes(range(256)), "this kind of file"),
    "word": (lambda: zipped([("word/document.xml", "<a/>")]), "this kind of file"),
    "web page": (lambda: b"<html><table>", "this kind of file"),
    "prose": (lambda: b"Dear all,\nsee you on Monday.", "No table of a case"),
    "header alone": (lambda: b"name,supply\n", "No table of a case"),
}


@pytest.mark.parametrize(("make", "cause"), BAD_FILES.values(), ids=BAD_FILES)
def test_a_file_that_is_no_case_gets_a_plain_message(make, cause):
    assert cause in refusal([("dane.xlsx", make())])


def test_a_file_past_the_limit_is_refused_unread(tmp_path, capsys):
    with (tmp_path / "a.csv").open("wb") as file:
        file.truncate(limits.MOST_FILE_BYTES + 1)
    code, _, err = run_cli(capsys, "transport", tmp_path / "a.csv")
    assert code == 2 and "limit of 50 MB" in err


def test_a_zip_that_unpacks_past_the_limit_is_refused_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", limits.MEGABYTE)
    content = zipped([("a.csv", b"0" * 2 * limits.MEGABYTE)])
    monkeypatch.setattr(zipfile.ZipFile, "read", None)
    assert "unpacked, the files are larger" in refusal([("a.zip", content)])


def test_too_many_files_are_refused():
    assert "more than 200 files" in refusal([(f"{n}.csv", b"a") for n in range(201)])


def far_cell(value):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        sheet = workbook.add_worksheet("Dostawcy")
        for at, row in enumerate(cells(SOURCES)):
            sheet.write_row(at, 0, row)
        sheet.write("XFD1048576", value, workbook.add_format({"bold": True}))
    return [("a.xlsx", stream.getvalue())]


def test_a_stray_cell_far_away_is_refused_before_the_grid_is_made():
    assert "stray cells far from the tables" in refusal(far_cell(1))


def test_a_format_far_away_does_no_harm():
    assert supply(read_case(far_cell(None))) == SUPPLY


def test_repeated_rows_of_an_ods_count_towards_the_limit():
    with zipfile.ZipFile(io.BytesIO(ods(BOOK))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    repeated = b'<table:table-row table:number-rows-repeated="90000000"'
    parts["content.xml"] = parts["content.xml"].replace(b"<table:table-row", repeated, 1)
    assert "limit of 20,000,000 cells" in refusal([("a.ods", zipped(parts.items()))])


def test_one_long_line_in_a_long_file_counts_as_its_rectangle():
    assert "limit of 20,000,000 cells" in refusal(csvs(a=";" * 9000 + "x\n" + "a;1\n" * 9000))


def test_the_command_line_stops_at_an_ambiguity_with_its_cause_and_fix(tmp_path, capsys):
    (file := tmp_path / "a.csv").write_text("name;supply;demand\nA;1,234;\nB;;5")
    code, out, err = run_cli(capsys, "transport", file)
    assert (code, out) == (2, "")
    assert "“1,234”" in err and "without a separator" in err


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_clean_case_gives_no_notes(name):
    assert load_example(name).notes == ()


def test_the_examples_load_without_the_libraries_for_untidy_files():
    script = (
        "import sys; from core.files import *; [load_example(name) for name in EXAMPLES]; "
        "print({'python_calamine', 'rapidfuzz', 'core.geo.gazetteer'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).strip() == b"set()"
