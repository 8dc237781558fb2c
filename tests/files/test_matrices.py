"""Matrices, and the classic tableau."""

import pytest

from core import plan_transport
from core.planners.haulage import saving_remarks
from tests.files.sheets import (
    COSTS,
    DEMAND,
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
    read_book,
    refusal,
    supply,
)
from tests.support import run_json

BODY = "Alfa;4;6;120\nBeta;5,5;3;1500,5\nGamma;0;8;80"
TABLEAU = f";Huta;Młyn;Podaż\n{BODY}\nPopyt;700;900"
BARE = ";Huta;Młyn\nAlfa;4;6\nBeta;5,5;3\nGamma;0;8"
PLAN = ";Huta;Młyn\nAlfa;120;0\nBeta;500;900\nGamma;80;0"


def shifted(text, down=0, right=0):
    return "\n" * down + "\n".join(";" * right + line for line in text.split("\n"))


def beside(left, right, gap=1):
    width = max(line.count(";") for line in left.split("\n")) + 1 + gap
    lines = zip(left.split("\n") + [""] * 9, right.split("\n") + [""] * 9, strict=False)
    return "\n".join(a + ";" * (width - a.count(";")) + b for a, b in lines)


def turned(text):
    rows = [line.split(";") for line in text.split("\n")]
    width = max(map(len, rows))
    return "\n".join(
        ";".join(row[at] if at < len(row) else "" for row in rows) for at in range(width)
    )


SOLVER_PLAN = (
    ";Huta;Młyn;Wysłano;;Podaż\nAlfa;120;0;120;<=;120\nBeta;500;900;1400;<=;1500,5\n"
    "Gamma;80;0;80;<=;80\nOtrzymano;700;900\n;>=;>=\nPopyt;700;900\n\nKoszt całkowity;5930"
)
TABLEAUS = {
    "plain": TABLEAU,
    "anywhere": "Zadanie transportowe\n" + shifted(TABLEAU, 4, 3) + "\n\nŹródło: własne",
    "turned": turned(TABLEAU),
    "corner and grand total": f"Dostawcy \\ Odbiorcy;Huta;Młyn;Podaż [t]\n{BODY}\n"
    "Zapotrzebowanie [t];700;900;1600",
    "unit over the costs": f";Koszty [zł/t]\n{TABLEAU}",
    "capacity of the plants": f";Huta;Młyn;Supply\n{BODY}\nCapacity;700;900",
    "names on the right": "Podaż;Młyn;Huta;Dostawca\n120;6;4;Alfa\n1500,5;3;5,5;Beta\n"
    "80;8;0;Gamma\n;900;700;Popyt",
    "textbook": f";Huta;Młyn;ai\n{BODY}\nbj;700;900",
    "capacity": f"From/To;Huta;Młyn;Capacity\n{BODY}\nDemand;700;900",
    "two-row header": f"Dostawcy;Odbiorcy;;Podaż\n;Huta;Młyn\n{BODY}\nPopyt;700;900",
    "margins apart": ";Huta;Młyn;;Podaż\nAlfa;4;6;;120\nBeta;5,5;3;;1500,5\nGamma;0;8;;80\n\n"
    "Popyt;700;900",
    "margins first": ";Podaż;Huta;Młyn\nPopyt;;700;900\nAlfa;120;4;6\nBeta;1500,5;5,5;3\n"
    "Gamma;80;0;8",
    "running numbers and towns": "Lp;Dostawca;Miejscowość;Huta;Młyn;Podaż\n1;Alfa;Kielce;4;6;120\n"
    "2;Beta;Radom;5,5;3;1500,5\n3;Gamma;Lublin;0;8;80\n;Popyt;;700;900",
    "plan below": f"{TABLEAU}\n\n{PLAN}",
    "plan above": f"{PLAN}\n\n{TABLEAU}",
    "plan directly below": f"{TABLEAU}\n{PLAN}",
    "plan below without a header": f"{TABLEAU}\n\n{PLAN.partition(chr(10))[2]}",
    "plan beside": beside(TABLEAU, PLAN),
    "plan touching": beside(TABLEAU, PLAN, 0),
    "plan beside without names": beside(TABLEAU, "Huta;Młyn\n120;0\n500;900\n80;0"),
    "empty plan": f"{TABLEAU}\n\n;Huta;Młyn;Suma\nAlfa;;;0\nBeta;;;0\nGamma;;;0\nSuma;0;0",
    "stale plan": f"Koszty\n{TABLEAU}\n\nPlan przewozów\n;Huta;Młyn\nAlfa;1;0\nBeta;2;7\nGamma;8;0",
    "plan with the same margins": f"Plan przewozów 2024\n{TABLEAU}\n\n;Huta;Młyn;Podaż\n"
    "Alfa;120;0;120\nBeta;500;900;1400\nGamma;80;0;80\nPopyt;700;900",
    "margins on the plan": f"Koszty jednostkowe\n{BARE}\n\nZmienne\n{SOLVER_PLAN}",
    "margins on the plan beside": beside(BARE, SOLVER_PLAN),
    "turned with a plan": turned(f"{TABLEAU}\n\n{PLAN}"),
}


@pytest.mark.parametrize("text", TABLEAUS.values(), ids=TABLEAUS)
def test_a_tableau_gives_the_whole_case(text):
    for case in (read(zadanie=text), read_book({"Arkusz1": text})):
        assert (supply(case), demand(case), lanes(case)) == (SUPPLY, DEMAND, COSTS)
        assert not case.has("current_plan")


@pytest.mark.parametrize("corner", ["", "Dostawca"])
def test_a_tableaus_places_may_be_numbers(corner):
    case = read_book({"A": f"{corner};1;2;Podaż\n1;4;6;10\n2;5;3;20\nPopyt;12;18"})
    assert (supply(case), demand(case)) == ({"1": 10, "2": 20}, {"1": 12, "2": 18})
    assert lanes(case)["2", "1"] == 5


def test_numbered_suppliers_and_receivers_are_names():
    text = "Dostawca;Odbiorca 1;Odbiorca 2;Podaż\nDostawca 1;4;6;10\nDostawca 2;5;3;20\nPopyt;12;18"
    assert lanes(read(a=text))["Dostawca 2", "Odbiorca 1"] == 5


@pytest.mark.parametrize("mark", ["", "-", "x", "X", "M", "–"])
def test_a_blank_or_a_mark_forbids_the_lane_and_zero_is_a_cost(mark):
    case = read_book({"A": TABLEAU.replace("Alfa;4", f"Alfa;{mark}")})
    assert lanes(case) == {pair: cost for pair, cost in COSTS.items() if pair != ("Alfa", "Huta")}
    assert noted(case, "forbidden lane")


def test_marks_forbid_a_listed_lane_too():
    case = read(a=SOURCES, b=PLANTS, c="od;do;koszt\nAlfa;Huta;x\nAlfa;Młyn;0\nBeta;Huta;-")
    assert lanes(case) == {("Alfa", "Młyn"): 0}


def test_a_plan_that_uses_a_stand_in_price_is_warned_about(tmp_path, capsys):
    (file := tmp_path / "a.csv").write_text(";P1;P2;Supply\nS1;4;9999;10\nS2;5;3;5\nDemand;5;10")
    assert any("9,999" in line for line in run_json(capsys, "transport", file)["warnings"])


@pytest.mark.parametrize(("price", "is_stated"), [(9999, False), (90, True)])
def test_no_saving_is_stated_against_a_rule_that_pays_a_stand_in_price(price, is_stated):
    plan = plan_transport(read(a=f";P1;P2;Supply\nS1;3;4;10\nS2;5;{price};10\nDemand;10;10"))
    assert plan.total_cost == 90 and bool(saving_remarks(plan)) == is_stated


def test_a_matrix_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("core.files.read.records.MOST_MATRIX_CELLS", 5)
    assert "limit of 5 lanes" in refusal(csvs(a=TABLEAU))


def test_the_costs_of_an_old_plans_shipments_are_no_unit_costs():
    spent = "Koszty transportu\n;Huta;Młyn\nAlfa;480;0\nBeta;2750;2700\nGamma;1;0"
    case = read(a=f"Odległości\n{TABLEAU}\n\n{PLAN}\n\n{spent}")
    assert lanes(case, "km") == COSTS and not case.has("lanes", "cost")


def test_a_plan_alone_is_not_taken_for_costs():
    text = "Plan przewozów\n;O1;O2;Podaż\nD1;7;3;10\nD2;0;10;10\nPopyt;7;13"
    assert "What does this matrix hold?" in refusal(csvs(a=text))


def test_costs_for_a_whole_truck_are_refused():
    assert "[zł/kurs]” is a price for a whole trip" in refusal(
        csvs(a=f"Koszt [zł/kurs]\n{TABLEAU}")
    )


@pytest.mark.parametrize("text", [";Huta\nBeta;3 km", ";Huta;Młyn\nAlfa;x;x\nBeta;3 km;-"])
def test_a_matrix_may_be_narrow_or_nearly_empty(text):
    assert lanes(read(a=SOURCES, b=PLANTS, km=text), "km") == {("Beta", "Huta"): 3}


def test_a_bad_cell_of_a_matrix_is_named():
    message = refusal(csvs(a=TABLEAU.replace("5,5", "pięć")))
    assert message.startswith("a.csv, row 3, column B: “pięć” is not a number")


@pytest.mark.parametrize("text", [BARE, turned(BARE)])
@pytest.mark.parametrize(("sheet", "field"), [("Odległości", "km"), ("Koszty", "cost")])
def test_a_matrix_is_read_either_way_round(text, sheet, field):
    assert lanes(read_book({"A": SOURCES, "B": PLANTS, sheet: text}), field) == COSTS


def test_distances_and_costs_are_joined():
    sheets = {"A": SOURCES, "B": PLANTS, "C": "km" + BARE, "D": "Stawki [zł/t]\n" + turned(BARE)}
    case = read_book(sheets)
    assert lanes(case, "km") == lanes(case, "cost") == COSTS


def test_a_matrix_that_does_not_say_what_it_holds_is_asked_about():
    files = csvs(a=SOURCES, b=PLANTS, c=BARE)
    assert "What does this matrix hold?" in refusal(files)
    assert lanes(answered(files, "Distances in km"), "km") == COSTS


def test_two_matrices_that_could_both_be_the_costs_are_asked_about():
    files = csvs(koszty=f"{TABLEAU}\n\n{BARE.replace('4', '7')}")
    assert lanes(answered(files, "koszty.csv A1:D5")) == COSTS


def test_a_matrix_titled_as_todays_plan_is_the_current_plan():
    case = read(a=f"{TABLEAU}\n\nObecny plan\n{PLAN}")
    assert column(case, "current_plan", "quantity", "from", "to")["Beta", "Młyn"] == 900


def test_distances_may_follow_a_lists_own_columns():
    case = read(a=f"Odległości w km\nDostawca;Huta;Młyn;Podaż\n{BODY}", b=PLANTS)
    assert (supply(case), lanes(case, "km")) == (SUPPLY, COSTS)


def test_a_tableau_for_each_assortment():
    case = read_book({"Sosna": TABLEAU, "Dąb": TABLEAU.replace("120", "7").replace(";4;", ";9;")})
    assert column(case, "sources", "supply", "name", "assortment")["Alfa", "Dąb"] == 7
    assert column(case, "lanes", "cost", "from", "to", "assortment")["Alfa", "Huta", "Dąb"] == 9


def test_margins_without_labels_are_asked_about():
    files = csvs(koszty=f";Huta;Młyn;\n{BODY}\n;700;900")
    case = answered(files, "Sources")
    assert (supply(case), demand(case), lanes(case)) == (SUPPLY, DEMAND, COSTS)


def test_a_titles_thousands_scale_the_margins_and_not_the_costs():
    case = read(a=f"Koszty w zł/t, ilości w tys. t\n{TABLEAU}")
    assert (supply(case)["Alfa"], demand(case)["Huta"], lanes(case)) == (120_000, 700_000, COSTS)


def test_a_table_from_every_town_to_every_town_is_cut_down_to_the_lanes():
    text = "km;Alfa;Huta;Inne\nAlfa;0;12;5\nHuta;13;0;6\nInne;5;6;0"
    case = read(a="nazwa;podaż\nAlfa;1", b="nazwa;popyt\nHuta;1", c=text)
    assert lanes(case, "km") == {("Alfa", "Huta"): 12}


def test_a_stranger_in_a_matrix_is_an_error():
    assert "do not have “Mlynek”" in refusal(
        csvs(a=SOURCES, b=PLANTS, km=BARE.replace("Młyn", "Mlynek"))
    )


@pytest.mark.parametrize(
    "text",
    [
        ";Odległość;;Koszt;\n;Huta;Młyn;Huta;Młyn\nAlfa;10;20;1;2\nBeta;30;40;3;4",
        ";Huta;;Młyn;\n;km;koszt;km;koszt\nAlfa;10;1;20;2\nBeta;30;3;40;4",
        "Nazwa;km do Huta;km do Młyn;Koszt do Huta;Koszt do Młyn\nAlfa;10;20;1;2\nBeta;30;40;3;4",
    ],
)
def test_one_matrix_may_hold_both_distances_and_costs(text):
    case = read(a=SOURCES, b=PLANTS, c=text)
    assert (lanes(case, "km")["Beta", "Huta"], lanes(case)["Alfa", "Młyn"]) == (30, 2)


def test_what_lies_beyond_the_margins_is_no_place():
    case = read(a=";O1;O2;Podaż;Cena zakupu\nD1;1;2;10;99\nD2;3;4;10;98\nPopyt;5;5\nMarża;150;160")
    assert (list(supply(case)), list(demand(case))) == (["D1", "D2"], ["O1", "O2"])
    assert noted(case, "Marża") and case.table("sources")["purchase_price"].tolist() == [99, 98]


def test_costs_that_equal_the_plants_numbers_are_no_second_header():
    assert supply(read(a=";1;2;Podaż\n1;3;4;10\n2;1;2;20\nPopyt;5;5")) == {"1": 10, "2": 20}


def test_a_tableau_beside_a_rate_per_km_may_be_in_km():
    assert "What does this matrix hold?" in refusal(csvs(a=f"Koszt 0,3 zł/tkm\n{TABLEAU}"))
