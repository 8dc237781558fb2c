"""Last year's deliveries and today's depots, as firms list them."""

import pytest

from core import plan_depots
from core.files import Mapping, read_upload
from core.files.open.sheet import box_named
from core.files.read.marking import with_mark
from tests.files.sheets import column, noted, read_book, supply, xlsx

OFFERS = (
    "Dostawca;Sortyment;Kwartał;Podaż\n"
    "N-ctwo Spychowo;SO WC0;Q1;30\nN-ctwo Spychowo;SO WD;Q2;10\nN-ctwo Nidzica;SO WC0;Q1;20"
)
NEEDS = (
    "Tartak;Sortyment;Popyt\n"
    "Tartak Ruciane;SO WC0;20\nTartak Ruciane;SO WD;5\nTartak Nidzica;SO WC0;10"
)


def hauled(last_year):
    case = read_book({"Umowy": OFFERS, "Potrzeby": NEEDS, "Wykonanie 2026": last_year})
    assert case.table("sources")["supply"].sum() == 60
    rows = case.table("current_plan")[["from", "to", "assortment", "quantity"]]
    return case, {(a.split()[1], b, kind): load for a, b, kind, load in rows.to_numpy().tolist()}


def test_a_matrix_with_short_names_and_assortments_is_no_further_supply():
    _case, loads = hauled(
        "Nadleśnictwo;Asortyment;Ruciane;Nidzica;Razem\n"
        "Spychowo;SO WC0;12;3;15\nSpychowo;SO WD;4;-;4\nNidzica;SO WC0;-;9;9"
    )
    assert loads == {
        ("Spychowo", "Tartak Ruciane", "SO WC0"): 12,
        ("Spychowo", "Tartak Nidzica", "SO WC0"): 3,
        ("Spychowo", "Tartak Ruciane", "SO WD"): 4,
        ("Nidzica", "Tartak Nidzica", "SO WC0"): 9,
    }


def test_deliveries_without_assortments_are_shared_among_those_that_the_plant_uses():
    case, loads = hauled("Nadleśnictwo;Ruciane;Nidzica\nSpychowo;16;3\nNidzica;-;9")
    assert loads == {
        ("Spychowo", "Tartak Ruciane", "SO WC0"): 12,
        ("Spychowo", "Tartak Ruciane", "SO WD"): 4,
        ("Spychowo", "Tartak Nidzica", "SO WC0"): 3,
        ("Nidzica", "Tartak Nidzica", "SO WC0"): 9,
    }
    assert noted(case, "The saving is an estimate")


@pytest.mark.parametrize("title", ["", "Nadleśnictwo ", "N-ctwo "])
def test_a_second_list_of_the_same_sources_is_never_added_unasked(title):
    again = f"Dostawca;Sortyment;Podaż\n{title}Spychowo;SO WC0;44\n{title}Nidzica;SO WC0;17"
    reading = read_upload([("a.xlsx", xlsx({"Umowy": OFFERS, "Potrzeby": NEEDS, "Inne": again}))])
    assert reading.draft is None
    assert ["Which is to be read?" in q.text for q in reading.open_questions] == [True]


@pytest.mark.parametrize("heads", ["", ";31"])
def test_a_list_with_a_total_is_no_tableau_and_customers_with_their_depot_are_no_lanes(heads):
    case = read_book(
        {
            "Network": "Depot;Town;Annual running cost (£);Max throughput (t/yr);Headcount\n"
            "Leeds;Leeds;4100;300;13\nNorth;Glasgow;3300;200;11\nSouth;Luton;7800;500;7\n"
            f"Total;;15200;1000{heads}",
            "Volumes": "Account;Delivery town;Served from;Drops per year;Tonnes p.a.\n"
            "NB1;London;South;77;140\nNB2;York;Leeds;28;51\nNB3;Hull;Leeds;11;21\nTotal;;;;212",
        }
    )
    assert column(case, "plants", "demand", "name") == {"NB1": 140, "NB2": 51, "NB3": 21}
    assert column(case, "depots", "max", "name") == {"Leeds": 300, "North": 200, "South": 500}
    assert case.table("depots")["today"].tolist() == ["true", "false", "true"]
    assert supply(case) == {}


DEPOTS = (
    "Magazyn;Czynsz mies. (zł);Płace mies. (tys. zł);Ubezpieczenie roczne (zł);Przepustowość\n"
    "Alfa;100;2;50;30\nBeta;200;1;70;30\nGamma;300;3;10;30\n\n"
    "Klient;Popyt (t/rok)\nHuta;20\nMłyn;15"
)


def test_the_parts_of_a_fixed_cost_are_proposed_and_each_is_brought_to_the_year():
    reading = read_upload([("a.xlsx", xlsx({"Sieć": DEPOTS}))])
    assert ["add up to" in question.text for question in reading.open_questions] == [True]
    assert reading.draft.table("depots")["fixed_cost"].tolist() == [25250, 14470, 39610]


def test_parts_that_the_user_marks_go_by_their_own_headings_too():
    files = [("a.xlsx", xlsx({"Sieć": DEPOTS}))]
    first = read_upload(files)
    grid = first.context.grids["Sieć"]
    mapping = with_mark(first.mapping, grid, box_named("B2:C4"), "depots", "fixed_cost")
    costs = read_upload(files, mapping).draft.table("depots")["fixed_cost"]
    assert costs.tolist() == [25200, 14400, 39600]


def test_a_sparse_matrix_of_last_year_is_the_current_plan():
    case = read_book(
        {
            "Dane": "Koszty;Huta;Młyn;Podaż\nAlfa;4;6;100\nBeta;5;3;120\nPopyt;80;90",
            "Zeszły rok": ";Huta;Młyn\nAlfa;0;90\nBeta;80;0",
        }
    )
    assert case.table("current_plan")["quantity"].sum() == 170 and not noted(case, "old plan")


def test_last_years_list_may_call_the_mills_by_their_towns():
    case = read_book(
        {
            "A": "Dostawca;Podaż\nAlfa;30\nBeta;20",
            "B": "Zakład;Miejscowość;Popyt\nTartak nr 1;Chojnice;20\nTartak nr 2;Świecie;25",
            "Wywóz 2026": "Nadleśnictwo;Tartak;Ilość\nAlfa;Chojnice;20\nBeta;Świecie;18",
        }
    )
    assert column(case, "current_plan", "quantity", "to") == {"Tartak nr 1": 20, "Tartak nr 2": 18}


def test_a_matrix_with_sums_that_is_read_is_not_said_to_be_unused():
    last_year = "Dostawy\nNadleśnictwo;Huta;Młyn;Suma\nAlfa;0;90;90\nBeta;80;5;85\nSuma;80;95;175"
    sheets = {"A": "Dostawca;Podaż\nAlfa;90\nBeta;85", "B": "Odbiorca;Popyt\nHuta;80\nMłyn;95"}
    case = read_book(sheets | {"Wykonanie": last_year})
    assert case.has("current_plan") and not noted(case, "old plan")


def test_customers_with_towns_and_an_unknown_heading_of_figures_are_no_lanes():
    sheets = {
        "Network": "Depot;Fixed cost;Capacity\nLeeds;41;300\nLuton;78;500\n\n"
        "Haulage rate: £0.18 per tonne-km",
        "Sales": "Account;Delivery town;Currently served from;Tonnes FY26\n"
        "NB1;London;Luton;140\nNB2;York;Leeds;51\nNB3;Hull;Leeds;21",
    }
    case = read_upload([("a.xlsx", xlsx(sheets))]).draft
    assert column(case, "plants", "demand", "town") == {"London": 140, "York": 51, "Hull": 21}
    assert (case.settings.fixed_rate, case.settings.currency) == (0.18, "GBP")


def test_a_monthly_cost_beside_quarters_is_proposed_for_a_year():
    sheets = {
        "A": "Magazyn;Koszt stały (zł/mies.);Przepustowość\nAlfa;100;90\nBeta;200;90",
        "B": "Klient;I kw.;II kw.;III kw.;IV kw.\nHuta;5;7;6;9\nMłyn;3;8;4;2",
    }
    case = read_upload([("a.xlsx", xlsx(sheets))]).draft
    assert case.table("depots")["fixed_cost"].tolist() == [1200, 2400]


@pytest.mark.parametrize(
    ("heads", "figures"), [("Contract t", "{0}"), ("Area [ha];Yield [t/ha]", "{1};50")]
)
def test_a_growers_list_may_say_where_each_delivered(heads, figures):
    rows = [("Ash", 400, "Newark"), ("Elm", 300, "bury"), ("Oak", 500, "Newark"), ("Fen", 50, "")]
    lines = [f"{name};{figures.format(t, t / 50)};{to}" for name, t, to in rows]
    case = read_book(
        {
            "Growers": "\n".join([f"Grower;{heads};Last year delivered to", *lines]),
            "Factories": "Factory;Demand (t)\nNewark;900\nBury;350",
            "Haulage": "£/t;Newark;Bury\nAsh;4;6\nElm;5;3\nOak;4;5\nFen;7;2",
        }
    )
    assert supply(case) == {name: t for name, t, _to in rows} and len(case.table("lanes")) == 8
    assert column(case, "current_plan", "quantity", "from", "to") == {
        ("Ash", "Newark"): 400,
        ("Elm", "Bury"): 300,
        ("Oak", "Newark"): 500,
    }


@pytest.mark.parametrize(("heading", "hauled"), [("Obecny dostawca", 70), ("Najbliższy", 0)])
def test_a_customers_supplier_is_todays_only_if_it_is_headed_so(heading, hauled):
    case = read_book(
        {
            "Dostawcy": "Dostawca;Podaż\nAlfa;50\nBeta;50",
            "Odbiorcy": f"Odbiorca;Popyt;{heading}\nHuta;30;Beta\nMłyn;25;Alfa\nPort;15;Beta",
            "Koszty": "zł/t;Huta;Młyn;Port\nAlfa;4;6;1\nBeta;5;3;2",
        }
    )
    assert case.table("current_plan")["quantity"].sum() == hauled
    assert not hauled or column(case, "current_plan", "from", "to")["Huta"] == "Beta"


YARDS = (
    "Składnica;Miejscowość;Koszt stały [zł/rok];Przepustowość [m3]\n"
    "Piła;Piła;5000;900\nTuchola;Tuchola;4000;900\n\nStawka;0,42;zł/m3/km"
)
BOUGHT = "Dostawca;Miejscowość;Podaż [m3];Wozimy na skład\nA;Wałcz;300;Piła\nB;Brusy;200;Tuchola"
SOLD = "Klient;Miasto;Popyt [m3];Obsługuje skład\nMeble;Swarzędz;350;Piła\nPapier;Świecie;150;{}"


def test_what_all_goes_through_depots_today_does_so_in_the_plan_unless_refused():
    files = [("a.xlsx", xlsx({"Składy": YARDS, "Zakup": BOUGHT, "Sprzedaż": SOLD.format("Piła")}))]
    reading = read_upload(files)
    assert not reading.open_questions and not noted(reading.draft, "not used")
    assert set(plan_depots(reading.draft).flows["leg"]) == {"inbound", "outbound"}
    refused = read_upload(files, Mapping(answers={"through depots": "no"})).draft
    assert set(plan_depots(refused).flows["leg"]) == {"direct"}


def test_a_lone_column_that_may_name_the_nearest_depot_rules_out_direct_hauls_with_a_warning():
    bought = "Dostawca;Miejscowość;Podaż [m3]\nA;Wałcz;300\nB;Brusy;200"
    sold = SOLD.format("Tuchola").replace("Obsługuje", "Najbliższy")
    reading = read_upload([("a.xlsx", xlsx({"Składy": YARDS, "Zakup": bought, "Sprzedaż": sold}))])
    assert any("nothing goes straight" in note for note in reading.context.dialogue.warnings)


def test_a_customer_without_a_depot_leaves_direct_hauls_open():
    bought = "Dostawca;Miejscowość;Podaż [m3]\nA;Wałcz;300\nB;Brusy;200"
    case = read_book({"Składy": YARDS, "Zakup": bought, "Sprzedaż": SOLD.format("")})
    assert column(case, "depots", "today") == {"Piła": "true", "Tuchola": "false"}
    assert not case.settings.no_direct_hauls


def test_a_column_that_gives_every_grower_a_factory_is_offered_as_todays_plan():
    growers = "Plantator;Zbiór [t];Oddział\nA;30;Krasnystaw\nB;20;Werbkowice\nC;10;Krasnystaw"
    plants = "Cukrownia;Zapotrzebowanie [t]\nKrasnystaw;35\nWerbkowice;25"
    files = [("a.xlsx", xlsx({"Plantatorzy": growers, "Cukrownie": plants}))]
    today = column(read_upload(files).draft, "current_plan", "to", "from")
    assert today == {"A": "Krasnystaw", "B": "Werbkowice", "C": "Krasnystaw"}
    refused = read_upload(files, Mapping(answers={"today:Oddział": "no"})).draft
    assert not refused.has("current_plan")


@pytest.mark.parametrize(("heading", "is_open"), [("Obrót 2026 [m3]", True), ("Etaty 2026", False)])
def test_depots_with_a_years_turnover_are_proposed_as_open_today(heading, is_open):
    yards = f"Skład;Koszt stały [zł/rok];Przepustowość [m3];{heading}\n"
    yards += "Skład Piła;5000;900;300\nSkład Tuchola;4000;900;200\n\nStawka;0,42;zł/m3/km"
    # Account numbers look like a tariff's zones.
    sold = "Konto;Odbiorca;Miasto;Popyt [m3];Cena [zł/m3]\n201-101;Meble;Swarzędz;350;395\n"
    sold += "201-102;Papier;Świecie;100;400\n201-203;Palety;Toruń;50;380"
    bought = "Dostawca;Miejscowość;Podaż [m3]\nLas;Wałcz;300\nBór;Brusy;200"
    case = read_book({"Składy": yards, "Zakup": bought, "Sprzedaż": sold})
    assert case.has("depots", "today") == is_open and case.table("depots")["lat"].notna().all()
    assert case.table("plants")["demand"].sum() == 500 and not case.has("tariff")


def test_another_list_may_name_todays_depots_by_their_towns_alone():
    yards = YARDS.replace("\nPiła", "\nSkład Piła").replace("\nTuchola", "\nSkład Tuchola")
    case = read_book({"Składy": yards, "Zakup": BOUGHT, "Sprzedaż": SOLD.format("Piła")})
    assert set(case.table("depots")["today"]) == {"true"} and case.settings.no_direct_hauls


@pytest.mark.parametrize("charge", ["Załadunek zł/m3", "HDS zł/m3"])
@pytest.mark.parametrize("arrow", ["→", "->", "–", "-"])
def test_legs_are_known_by_their_arrows_under_any_heading(arrow, charge):
    rates = f"Relacja;Stawka zł/m3/km;{charge}\nlas {arrow} skład;0,52;9\n"
    rates += f"skład {arrow} odbiorca;0,31;5"
    sheets = {
        "Składy": YARDS.partition("\n\n")[0],
        "Zakup": BOUGHT,
        "Sprzedaż": SOLD.format("Piła"),
    }
    case = read_upload([("a.xlsx", xlsx(sheets | {"Stawki": rates}))]).draft
    legs = case.table("legs")[["leg", "base", "rate"]].to_numpy().tolist()
    assert legs == [["inbound", 9, 0.52], ["outbound", 5, 0.31]]
