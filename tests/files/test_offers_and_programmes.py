"""Several prices for a lane, prices for a truck, flat exports, and programmes in standard form."""

import pytest

from core import plan_depots, plan_transport
from core.files import Mapping, read_case, read_upload
from core.files.read.mapping import Correction
from tests.files.sheets import DEMAND, PLANTS, SOURCES, SUPPLY, csvs, demand, lanes, supply, xlsx
from tests.files.test_mappings import LISTS, book, marked

PAIRS = [(start, end) for start in SUPPLY for end in DEMAND]
OFFERS = [(4, 5), (7, 6), (3, 3), (9, 8), (1, 2), (6, 9)]


def offers(ends):
    rows = (f"{ends.join(pair)};{a};{b}" for pair, (a, b) in zip(PAIRS, OFFERS, strict=True))
    heads = "skąd;dokąd" if ends == ";" else "relacja"
    return book(**LISTS, K="\n".join([f"Oferty (zł/m3)\n\n{heads};Kuka;Ken", *rows]))


@pytest.mark.parametrize(("ends", "cells"), [(";", "C4:D9"), (" – ", "B4:C9"), ("-", "B4:C9")])
def test_the_cheapest_of_two_hauliers_columns_is_marked_or_chosen(ends, cells):
    cheapest = dict(zip(PAIRS, map(min, OFFERS), strict=True))
    case = marked(offers(ends), f"K!{cells} lanes.cost", keep=True).draft
    assert (lanes(case), case.settings.unit) == (cheapest, "m3")
    chosen = Mapping(answers={"column:k:cost": "together"})
    assert lanes(read_upload(offers(ends), chosen).draft) == cheapest


def test_two_prices_for_a_lane_may_add_up():
    mapping = Mapping(answers={"column:k:cost": "together", "offers:k": "add"})
    case = read_upload(offers(";"), mapping).case
    assert lanes(case) == dict(zip(PAIRS, map(sum, OFFERS), strict=True))


PROGRAMME = """;{};;;
Variables;0;0;0;0;0;0
Coût;22;61;47;31;44;26

;;;;;;;gauche;signe;droite
Offre Lille;1;1;1;0;0;0;0;<=;450
Offre Metz;0;0;0;1;1;1;0;<=;380
Demande Paris;1;0;0;1;0;0;0;>=;340
Demande Lyon;0;1;0;0;1;0;0;>=;260
Demande Dijon;0;0;1;0;0;1;0;>=;190"""


@pytest.mark.parametrize("keep", [True, False])
@pytest.mark.parametrize(
    "heads",
    ["Lille-Paris;Lille-Lyon;Lille-Dijon;Metz-Paris;Metz-Lyon;Metz-Dijon", "xa;xb;xc;xd;xe;xf"],
)
def test_a_programme_with_a_column_for_each_lane_can_be_marked(heads, keep):
    marks = "A!J6:J7 sources.supply", "A!J8:J10 plants.demand", "A!B3:G3 lanes.cost"
    reading = marked(book(A=PROGRAMME.format(heads)), *marks, keep=keep)
    assert lanes(reading.draft)["Offre Metz", "Demande Lyon"] == 44
    assert plan_transport(reading.draft).total_cost == 25050
    is_by_order = any("in the lists' order" in note for note in reading.context.dialogue.alarms)
    assert is_by_order == ("-" not in heads)


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4), (1, 3, 4, 0, 2), (0, 2, 4, 3, 1)])
def test_a_flat_export_is_known_by_the_figures_that_its_names_repeat(order):
    rows = [("Kuka", "Eka", "Ken", "Toka", "Hinta €/t")]
    rows += [(a, SUPPLY[a], b, DEMAND[b], at + 3) for at, (a, b) in enumerate(PAIRS)]
    text = "\n".join(";".join(str(row[at]).replace(".", ",") for at in order) for row in rows)
    case = read_case(csvs(a=text), accept=True)
    assert (supply(case), demand(case)) == (SUPPLY, DEMAND)
    assert lanes(case) == {pair: at + 3 for at, pair in enumerate(PAIRS)}


def trips(price):
    matrix = f"Hinta (Kč)\n;Huta;Młyn\nAlfa;{price};{price}\nBeta;{price};{price}\nGamma;1;{price}"
    return book(S=SOURCES.replace("podaż", "podaż [t]"), P=PLANTS, K=f"{matrix}\n\nKuorma (t);25")


def test_prices_too_high_for_a_tonne_are_asked_about_with_the_lone_load():
    reading = read_upload(trips(5000))
    assert [question.proposal for question in reading.open_questions][-2:] == ["truck", "25"]
    assert lanes(reading.draft)["Alfa", "Huta"] == 200
    assert lanes(read_upload(trips(200)).draft)["Alfa", "Huta"] == 200


SITES = """Location;Landlord;Lease $/yr;Max pallets/yr;Inbound $/pallet;Handling $/pallet
Reno;Kuka;100;50;3;1
Tulsa;Ken;500;50;2;1"""


def test_depots_are_named_by_their_first_column_and_pay_both_costs_for_a_unit():
    matrix = "Freight, $ per pallet\nCustomer;ex Reno;ex Tulsa\nAlfa;4;9\nBeta;6;2"
    files = book(A=SITES, B="Customer;Demand\nAlfa;10\nBeta;20", C=matrix)
    plan = plan_depots(read_case(files, accept=True))
    assert plan.depots["name"].tolist() == ["Reno"]
    assert plan.total_cost == 100 + 30 * (3 + 1) + 10 * 4 + 20 * 6


def test_a_rate_may_stand_some_cells_from_its_label():
    case = read_case(csvs(a=f"{SOURCES}\n\nstawka za tonokilometr;;0,48;zł netto", b=PLANTS))
    assert case.settings.fixed_rate == 0.48


def test_a_row_under_a_merged_name_can_be_left_out():
    tableau = ";Huta;Młyn;podaż\nAlfa;4;6;120\n;50;70\nBeta;5;3;80\npopyt;100;100"
    files = [("a.xlsx", xlsx({"A": tableau}, merges=[("A", "A2:A3")]))]
    (cell,) = {cell for problem in read_upload(files).error.problems for cell in problem.cells[:1]}
    out = Correction(cell, read_upload(files).context.grids["A"].text(*cell[1:]), None)
    assert lanes(read_upload(files, Mapping(corrections=(out,))).draft)["Alfa", "Huta"] == 4
