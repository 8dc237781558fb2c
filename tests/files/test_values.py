"""Numbers, units and dates."""

import datetime

import pytest

from core.files import read_case, read_upload
from tests.files.sheets import (
    PLANTS,
    SOURCES,
    answered,
    csvs,
    lanes,
    noted,
    read,
    read_book,
    refusal,
    supply,
    xlsx,
)


def supplies(*cells, heading="podaż"):
    rows = "".join(f"\nS{n};{cell}" for n, cell in enumerate(cells))
    return csvs(dostawcy=f"nazwa;{heading}{rows}")


def values(case):
    return list(supply(case).values())


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "1234,5": 1234.5,
        "1 234,5": 1234.5,
        "1\u00a0234\u202f567": 1234567,
        "1.234,5": 1234.5,
        "1,234.5": 1234.5,
        "1.234.567": 1234567,
        "1'234": 1234,
        "0,125": 0.125,
        "1234,567": 1234.567,
        "1,5E+03": 1500,
        "120 t": 120,
        "120m³": 120,
        "1,1 tys. t": 1100,
        "2500 kg": 2.5,
        "-": 0,
    }.items(),
)
def test_a_number_is_read_as_people_write_it(text, value):
    assert values(read_case(supplies(text))) == [value]


@pytest.mark.parametrize("text", ["12,50 zł", "12.5 PLN/t", "zł 12,5", "1250 gr"])
def test_a_price_may_carry_its_currency(text):
    case = read(a=SOURCES, b=PLANTS, trasy=f"od;do;koszt\nAlfa;Huta;{text}")
    assert lanes(case) == {("Alfa", "Huta"): 12.5}


@pytest.mark.parametrize(
    "text",
    ["12 34", "1,2,3", "1.23.456", "ok. 100", "10-20", "12 ha", "5%", "b.d.", "(5)", "1_000"],
)
def test_what_only_looks_like_a_number_is_refused(text):
    assert f"row 3, column podaż: “{text}” is not a" in refusal(supplies(7, text))


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (("1,234", "2,5"), 1.234),
        (("1,234", "2.5"), 1234),
        (("1,234", "1,234,567"), 1234),
        (("1.234", "2,5"), 1234),
        (("1.234", "2.5"), 1.234),
    ],
)
def test_the_column_settles_a_doubtful_number(cells, first):
    assert values(read_case(supplies(*cells)))[0] == first


def test_the_rest_of_the_table_settles_it_and_the_user_is_told():
    case = read(dostawcy="nazwa;podaż;udział\nA1;1.234;0,5")
    assert values(case) == [1234] and noted(case, "“1.234” in “podaż” was read as 1234")


def test_coordinates_pasted_from_a_map_settle_nothing():
    assert "“1.234”" in refusal(csvs(a="nazwa;podaż;lat;lon\nA1;1.234;52.2319;21.0067"))


@pytest.mark.parametrize("cells", [("1,234", "500"), ("1,234", "2,5", "3.5")])
def test_a_number_that_nothing_settles_is_asked_about(cells):
    files = supplies(*cells)
    assert "Which number is “1,234” in “podaż”?" in refusal(files)
    assert values(answered(files, "1234"))[0] == 1234
    assert values(answered(files, "1.2340"))[0] == 1.234


def test_a_dot_in_a_comma_separated_file_is_decimal_unless_it_looks_like_thousands():
    assert values(read(sources="name,supply\nA1,1.234")) == [1.234]
    assert "“60.000”" in refusal(csvs(sources="name,supply\nA1,60.000"))


@pytest.mark.parametrize(
    "heading",
    [
        "podaż [tys. t]",
        "Podaż (w tys. ton)",
        "podaż w tys. t",
        "Supply, kt",
        "podaz_tys_t",
        "Podaż w tys. ton buraków",
        "supply (x1000)",
        "supply [10^3 t]",
        "supply ('000 t)",
    ],
)
def test_thousands_in_a_heading_scale_the_figures_and_the_user_is_told(heading):
    case = read_case(supplies("948,1", heading=heading))
    assert values(case) == [948_100] and noted(case, "multiplied by 1,000")


@pytest.mark.parametrize(
    "text",
    [
        "Zbiory w tys. ton\nnazwa;podaż\nA1;2",
        "Zbiory\n\n(dane w tys. t)\n\nnazwa;podaż\nA1;2",
        "nazwa;podaż\nA1;2\n\n* dane w tys. t",
        "Rok;2024\nJednostka:;tys. t\nnazwa;podaż\nA1;2",
        "nazwa;podaż;j.m.\nA1;2;tys. t",
    ],
)
def test_thousands_said_elsewhere_scale_them_too(text):
    assert values(read(a=text)) == [2000]


def test_thousands_in_another_tables_title_are_asked_about():
    files = csvs(a="Dane w tys. t\nnazwa;podaż\nA1;2\n\nnazwa;popyt\nB1;3")
    assert answered(files, "Yes").table("plants")["demand"].tolist() == [3000]


@pytest.mark.parametrize("title", ["Limit 5 tys. t", "Tartak 1000 m3 rocznie"])
def test_an_amount_in_a_title_is_no_unit(title):
    assert values(read(a=f"{title}\nnazwa;podaż\nA1;2")) == [2]


def test_the_plants_of_a_mixed_list_are_settled_by_its_sources():
    case = read(a="name;type;quantity\nA1;source;1,200.5\nB1;plant;14,000")
    assert case.table("plants")["demand"].tolist() == [14_000]


def test_the_headings_give_the_case_its_unit_and_currency():
    case = read(a="nazwa;podaż [m³]\nA1;2", b="nazwa;popyt\nB1;2", c="od;do;koszt [€/m3]\nA1;B1;3")
    assert dict(case.settings) == {"unit": "m3", "currency": "EUR"}


def test_tonnes_are_not_shipped_against_cubic_metres():
    assert "mix units" in refusal(csvs(a="nazwa;podaż [m3]\nA1;2", b="nazwa;popyt [t]\nB1;2"))


def test_totals_a_thousand_times_apart_are_pointed_out():
    assert noted(read(a="nazwa;podaż\nA1;2000", b="nazwa;popyt\nB1;2"), "same unit")


def starts(*days):
    rows = [["cukrownia", "przerób dobowy", "data rozpoczęcia"]]
    return [("a.xlsx", xlsx({"A": rows + [[f"C{n}", 1, day] for n, day in enumerate(days)]}))]


def first_day(case):
    return case.table("plants")["start"].iloc[0].date().isoformat()


@pytest.mark.parametrize(
    "day",
    [
        *("26.09.2014", "26.9.14", "26-09-2014", "26/09/2014", "9/26/2014", "2014.09.26"),
        *("26.09.2014 r.", "26 września 2014", "26 IX 2014", "26-wrz-14", "Sep 26, 2014"),
        *("2014-09-26 00:00:00", 41908, datetime.date(2014, 9, 26)),
    ],
)
def test_a_date_is_read_as_poles_and_excel_write_it(day):
    assert first_day(read_case(starts(day))) == "2014-09-26"


def test_a_date_with_slashes_is_settled_by_its_column_or_asked_about():
    assert first_day(read_case(starts("01.10.2014"))) == "2014-10-01"
    assert first_day(read_case(starts("01/10/2014", "26/09/2014"))) == "2014-10-01"
    assert first_day(read_case(starts("10/01/2014", "9/26/2014"))) == "2014-10-01"
    assert first_day(answered(starts("01/10/2014"), "1 Oct 2014")) == "2014-10-01"


@pytest.mark.parametrize("day", ["31.09.2014", "31.09", 26.09, 5])
def test_what_is_no_date_is_refused(day):
    assert "is not a date" in refusal(starts(day))


def test_a_number_that_excel_turned_into_a_date_is_refused():
    book = xlsx({"sources": [["name", "supply"], ["A", 2], ["B", datetime.date(2024, 5, 1)]]})
    assert "row 3, column supply: “2024-05-01” is not a number" in refusal([("a.xlsx", book)])


@pytest.mark.parametrize(
    "point", ["52,250;21,100", "52°15'N;21°06'00\"E", "52.25 N;21.1°", "21,1;52,25"]
)
def test_coordinates_are_read_in_any_form_and_either_order(point):
    case = read_book(
        {"A": [["nazwa", "podaż", "szer. geogr.", "dł. geogr."], ["A1", 1, *point.split(";")]]}
    )
    assert case.table("sources")[["lat", "lon"]].iloc[0].tolist() == pytest.approx([52.25, 21.1])
    assert noted(case, "swapped") == point.startswith("21")


def test_a_process_loss_in_percent_format_is_asked_about():
    files = [("a.xlsx", xlsx({"A": "Cukrownia;Przerób dobowy;Straty\nC1;4000;0,012"}))]
    assert answered(files, "1.2%").table("plants")["process_loss"].tolist() == [1.2]


def test_days_without_a_year_are_asked_about_and_run_over_the_new_year():
    plants = "cukrownia;przerób dobowy;start;koniec\nHuta;700;15.09;20 stycznia"
    files = csvs(a=SOURCES, b=plants)
    (question,) = read_upload(files).open_questions
    year = int(question.proposal) - 1
    days = answered(files, question.label(str(year))).table("plants").iloc[0]
    assert (str(days["start"])[:10], str(days["end"])[:10]) == (
        f"{year}-09-15",
        f"{year + 1}-01-20",
    )


@pytest.mark.parametrize(("figure", "is_doubt"), [("1700,5", False), ("0", False), ("17", True)])
def test_a_sheets_own_balance_is_named_but_is_no_doubt(figure, is_doubt):
    dialogue = read_upload(csvs(a=f"{SOURCES}\n\n\n;;;;Σ ai;{figure}", b=PLANTS)).context.dialogue
    (note,) = [note for note in dialogue.notes if "not used" in note]
    assert (note in dialogue.warnings) == is_doubt
