"""What a beet manager, a depots' director and a German buyer first bring."""

import pytest

from core.files import Mapping, read_upload
from core.files.open.sheet import box_named
from core.files.read.marking import with_mark
from core.files.read.words import has_word
from core.planners import PLANNERS
from core.planners.typical import noted_rate
from tests.files.sheets import column, lanes, noted, read_book, supply, xlsx

GROWERS = "Plantator;Miejscowość;Areał [ha]\nAlfa;Bychawa;10\nBeta;Bełżyce;2,5\n"
FACTORIES = "Cukrownia;Miejscowość;Przerób dobowy [t]\nKrasnystaw;Krasnystaw;100"
FORESTS = "Forest district;Town;Supply (m3)\nAlfa;Bytów;100\nBeta;Miastko;80"
CUSTOMERS = "Customer;Town;Demand (m3)\nHuta;Koszalin;150"
DEPOTS = "Depot;Town;Capacity (m3);Fixed cost (PLN)\nYard;Szczecinek;200;5000"


def reading(sheets, **answers):
    return read_upload([("a.xlsx", xlsx(sheets))], Mapping(answers=answers))


@pytest.mark.parametrize(
    ("note", "proposal"),
    [
        ("Plon planowany: 65 t/ha (średnia z 5 lat)", "65"),
        ("Plon 60-70 t/ha", None),
        ("Plon 60 t/ha, na piaskach 50 t/ha", None),
        ("", None),
    ],
)
def test_hectares_alone_bring_a_question_for_the_yield(note, proposal):
    sheets = {"Plantatorzy": f"{GROWERS}\n{note}", "Cukrownie": FACTORIES}
    (question,) = reading(sheets).open_questions
    assert (question.key, question.proposal) == ("yield", proposal)
    assert supply(reading(sheets, **{"yield": "70,5"}).case) == {"Alfa": 705, "Beta": 176.25}
    assert "“many” is not a number" in str(reading(sheets, **{"yield": "many"}).error)


def test_a_yield_among_the_settings_needs_no_question():
    settings = "Ustawienie;Wartość\nbeet_yield;60"
    case = read_book({"Plantatorzy": GROWERS, "Cukrownie": FACTORIES, "Ustawienia": settings})
    assert supply(case) == {"Alfa": 600, "Beta": 150}


def test_hectares_marked_as_supply_raise_an_alarm():
    first = reading({"Plantatorzy": GROWERS, "Cukrownie": FACTORIES})
    grid = first.context.grids["Plantatorzy"]
    mapping = with_mark(Mapping(), grid, box_named("C2:C3"), "sources", "supply")
    again = read_upload(
        [("a.xlsx", xlsx({"Plantatorzy": GROWERS, "Cukrownie": FACTORIES}))], mapping
    )
    assert any("is in hectares" in alarm for alarm in again.context.dialogue.alarms)


@pytest.mark.parametrize(
    "names",
    [
        ("Forest to depot", "Depot to customer", "Forest to customer"),
        ("Nadleśnictwo – składnica", "Składnica – odbiorca", "Bezpośrednio"),
        ("To depots", "From depots", "Direct"),
        ("Do składnicy z lasu", "Do klienta ze składnicy", "Dostawca → klient"),
    ],
)
def test_a_leg_is_known_by_the_order_of_its_ends(names):
    rows = "\n".join(f"{name};0,{at}" for at, name in enumerate(names, 1))
    sheets = {"Forests": FORESTS, "Customers": CUSTOMERS, "Depots": DEPOTS}
    case = read_book(sheets | {"Rates": f"Leg;Rate (PLN/m3/km)\n{rows}"})
    assert column(case, "legs", "rate", "leg") == {"inbound": 0.1, "outbound": 0.2, "direct": 0.3}


def test_a_cost_of_closing_is_not_proposed_as_the_fixed_cost():
    depots = (
        "Depot;Town;Capacity (m3);Annual running cost (PLN);Handling (PLN/m3);"
        "One-off closure cost (PLN)\nYard;Szczecinek;200;5000;9;700\nNew;Piła;200;6000;8;"
    )
    draft = reading({"Forests": FORESTS, "Customers": CUSTOMERS, "Depots": depots}).draft
    assert column(draft, "depots", "fixed_cost") == {"Yard": 5000, "New": 6000}


def with_deliveries(heading, *km, **answers):
    rows = zip(("Alfa", "Alfa", "Beta"), km, strict=True)
    hauls = "\n".join(f"{name};Huta;40;{one}" for name, one in rows)
    sheets = {"Forests": FORESTS, "Customers": CUSTOMERS}
    return reading(sheets | {"Deliveries 2026": f"From;To;Quantity;{heading}\n{hauls}"}, **answers)


@pytest.mark.parametrize("heading", ["km", "Odległość [km]", "Distance"])
def test_the_km_beside_todays_deliveries_are_offered_as_distances(heading):
    first = with_deliveries(heading, 100, 102, "")
    assert [q.key for q in first.questions if q.is_offer] == ["driven"]
    assert not first.case.has("lanes")
    case = with_deliveries(heading, 100, 102, "", driven="yes").case
    assert lanes(case, "km") == {("Alfa", "Huta"): 100} and not noted(case, "not used")
    flows = PLANNERS["transport"].solve(case).flows.set_index("from")
    assert flows["estimated"].to_dict() == {"Alfa": False, "Beta": True}


@pytest.mark.parametrize(
    ("heading", "km"), [("km", (4000, 4100, 900)), ("Miles", (60, 61, 40)), ("tkm", (90, 91, 50))]
)
def test_other_figures_of_distance_are_not_offered(heading, km):
    assert not any(question.is_offer for question in with_deliveries(heading, *km).questions)


def test_a_german_buyer_keeps_the_unit_and_a_load_in_it():
    case = read_book(
        {
            "Lieferanten": "Lieferant;Ort;Menge (Fm)\nAlfa;Brilon;560\nBeta;Arnsberg;420",
            "Werke": "Werk;Standort;Bedarf (Fm)\nNord;Kassel;840",
            "Fracht": "Frachtsatz;0,11;EUR/Fm/km\nLadung je Lkw;28;Fm",
        }
    )
    settings = case.settings
    assert (settings.unit, settings.volume_m3, settings.fixed_rate) == ("Fm", 28, 0.11)
    planner = PLANNERS["transport"]
    assert {f.label: f.value for f in planner.figures(planner.solve(case))}["Truckloads"] == 30


def test_a_rate_in_a_note_is_offered_but_not_used():
    note = "Stawka przewoźnika: 0,42 zł/tkm. Zarząd rozważa cięcie o 10%."
    sheets = {"Plantatorzy": GROWERS, "Cukrownie": f"{FACTORIES}\n\n{note}"}
    case = reading(sheets, **{"yield": "60"}).case
    assert (case.settings.fixed_rate, noted_rate(case)) == (None, 0.42)


@pytest.mark.parametrize(
    ("heading", "is_secondary"),
    [("Koszt jednorazowy", True), ("Opłata jednorazowa [zł]", True), ("Grossmarkt", False)],
)
def test_a_star_in_the_vocabulary_stands_for_any_ending_in_every_meaning(heading, is_secondary):
    assert has_word(heading, "secondary") is is_secondary
