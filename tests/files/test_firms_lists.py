"""Exports and price lists whose places are known by how their columns go together."""

import pytest

from core import plan_transport
from core.files import Mapping, read_case, read_upload
from core.files.open.sheet import box_named
from core.files.read.mapping import Mark, Part
from tests.files.sheets import column, demand, lanes, supply, xlsx
from tests.files.test_mappings import book, marked

SUPPLY, DEMAND = {"Alfa": 120, "Beta": 200, "Gamma": 150}, {"Huta": 190, "Młyn": 140}
COSTS = dict(zip(((s, p) for s in SUPPLY for p in DEMAND), (14, 22, 25, 13, 28, 24), strict=True))
OFFERS = "Dostawca;Podaż [t]\nAlfa;120\nBeta;200\nGamma;150"
NEEDS = "Odbiorca;Popyt [t]\nHuta;190\nMłyn;140"
OPTIMUM = 120 * 14 + 60 * 25 + 140 * 13 + 10 * 28


def accepted(**sheets):
    return read_case([("a.xlsx", xlsx(sheets))], accept=True)


def table(header, line):
    return "\n".join([header, *(line(s, p, cost) for (s, p), cost in COSTS.items())])


def test_a_flat_export_may_give_each_place_a_code_and_a_town():
    towns = {"Huta": "Radom", "Młyn": "Kielce"}
    case = accepted(
        A=table(
            "Kod mag.;Magazyn;Stan mag. [t];Kontrahent;Miejscowość;Zamówiono [t];Fracht [zł/t]",
            lambda s, p, c: f"M{s[0]};{s};{SUPPLY[s]};{p};{towns[p]};{DEMAND[p]};{c}",
        )
    )
    assert (supply(case), demand(case), lanes(case)) == (SUPPLY, DEMAND, COSTS)
    assert column(case, "plants", "town") == towns


def test_order_lines_are_joined_to_freight_by_a_customers_number():
    codes = {"Alfa": "B1", "Beta": "B2", "Gamma": "B3", "Huta": 200410, "Młyn": 200438}
    case = accepted(
        A="Zakład;Nazwa 1;Materiał;Nieogr. wykorz.\n"
        + "\n".join(f"{codes[s]};{s};10000231;{most}" for s, most in SUPPLY.items()),
        B="Odbiorca;Nazwa odbiorcy;Ilość zlecenia\n200410;Huta;100\n200438;Młyn;140\n"
        "200410;Huta;50\n200410;Huta;40",
        C=table("Zakład;Odbiorca;Kwota", lambda s, p, c: f"{codes[s]};{codes[p]};{c}"),
    )
    assert (supply(case), demand(case), lanes(case)) == (SUPPLY, DEMAND, COSTS)


def test_a_price_for_a_load_of_a_stated_size_is_no_quantity():
    prices = table("Odkud;Kam;Kč/t;Kč/vůz (30 t)", lambda s, p, c: f"{s};{p};{c};{30 * c}")
    case = accepted(A=OFFERS, B=NEEDS, C=f"Ceník 2026\n\n{prices}")
    assert lanes(case) == COSTS and not case.has("current_plan")


def test_deliveries_far_beyond_the_supply_are_warned_of():
    hauls = table("Skąd;Dokąd;Ilość", lambda s, p, c: f"{s};{p};{30 * c}")
    reading = read_upload(book(A=OFFERS, B=NEEDS, C=f"Dostawy 2025\n{hauls}"))
    assert any("total 3,780 t" in note for note in reading.context.dialogue.alarms)


def test_a_fee_and_a_rate_are_known_by_their_units():
    km = "km;Huta;Młyn\nAlfa;14;22\nBeta;25;13\nGamma;28;24"
    case = accepted(A=OFFERS, B=NEEDS, C=f"Grundavgift;38;kr/ton\nTillägg;1,5;kr/tonkm\n\n{km}")
    assert plan_transport(case).total_cost == pytest.approx(38 * 330 + 1.5 * OPTIMUM)


def test_offers_may_stand_one_under_another_each_with_its_limit():
    cards = (
        f"{s};;limit dostaw:;{most};t\nBudowa;km;loco zł/t;transport zł/t;franco zł/t\n"
        + "\n".join(f"{p};50;10;{COSTS[s, p] - 10};{COSTS[s, p]}" for p in DEMAND)
        for s, most in SUPPLY.items()
    )
    case = accepted(A="Oferty\n\n" + "\n\n".join(cards), B=NEEDS)
    assert (supply(case), lanes(case)) == (SUPPLY, COSTS)


def test_the_side_with_more_is_told_by_its_limit_and_not_by_last_years_figure():
    case = accepted(
        A="Grube;Vertrag max.;Abruf\nAlfa;120;90\nBeta;200;110\nGamma;150;100",
        B="Anlage;Plan 2026\nHuta;190\nMłyn;140",
        C="€/t;Alfa;Beta;Gamma\nHuta;14;25;28\nMłyn;22;13;24",
    )
    assert (supply(case), demand(case)) == (SUPPLY, DEMAND)


def test_marked_figures_take_the_names_that_other_tables_use():
    files = book(
        A="Eka;Toka;Kolmas\nHuta;Wójcik;190\nMłyn;Mazur;140",
        B=";Huta;Młyn;Neljäs\nAlfa;14;22;120\nBeta;25;13;200\nGamma;28;24;150",
    )
    marks = "A!C2:C3 plants.demand", "B!D2:D4 sources.supply", "B!B2:C4 lanes.cost"
    assert demand(marked(files, *marks).case) == DEMAND


def test_one_cell_marked_as_a_cost_is_the_rate_if_its_unit_says_so():
    files = book(A=OFFERS, B=NEEDS, C="Eka;1,5;zł/t/km\n\nkm;Huta;Młyn\nAlfa;14;22\nBeta;25;13")
    assert marked(files, "C!B1 lanes.cost", keep=True).draft.settings.fixed_rate == 1.5


def test_two_columns_of_a_list_of_both_sides_are_assortments_only_by_consent():
    both = "Nazwa;Typ;Eka;Toka\nAlfa;dostawca;5;7\nBeta;dostawca;6;9\nHuta;odbiorca;4;8"
    reading = read_upload(book(A=both))
    assert "Are “Eka” and “Toka” assortments?" in [q.text for q in reading.open_questions]


def test_of_a_matrix_for_each_year_under_one_heading_the_latest_is_proposed():
    prices = (
        "Skąd;2025;;2026\n;Huta;Młyn;Huta;Młyn\nAlfa;9;9;14;22\nBeta;8;7;25;13\nGamma;6;5;28;24"
    )
    assert lanes(accepted(A=OFFERS, B=NEEDS, C=f"Stawki zł/t\n\n{prices}")) == COSTS


def test_a_tenders_best_offer_for_a_trip_is_the_price():
    offers = table(
        "Załadunek;Rozładunek;km;Eka;Toka;Najlepsza oferta",
        lambda s, p, c: f"{s};{p};50;{24 * c + 10};{24 * c};{24 * c}",
    )
    case = accepted(A=OFFERS, B=NEEDS, C=f"Ceny za kurs (zł netto), naczepa 24 t\n\n{offers}")
    assert lanes(case) == COSTS and not case.has("current_plan")


def test_last_years_figure_is_no_margin_for_standing_next_to_the_prices():
    reading = read_upload(
        book(
            A="Forstbetrieb;Vertragsmenge Fm;Vorjahr Fm;Huta;Młyn\nAlfa;120;110;14;22\n"
            "Beta;200;190;25;13\nGamma;150;160;28;24\n\nBedarf Fm;;;190;140"
        )
    )
    assert supply(reading.draft) == SUPPLY


def test_a_need_less_the_stock_is_proposed_as_the_demand():
    needs = "Zakład;Zapotrzebowanie [t];Zapas [t];Kolmas [t]\nHuta;200;10;190\nMłyn;170;30;140"
    reading = read_upload(book(A=OFFERS, B=needs))
    assert demand(reading.draft) == DEMAND and reading.case is None


def test_plants_across_may_end_in_a_total_and_have_other_rows():
    plants = (
        "Plant;Huta;Młyn;Total\nIntake 2025 (t);180;130;310\nDemand (t);190;140;330\nStaff;4;2;6"
    )
    assert demand(accepted(A=OFFERS, B=plants)) == DEMAND


def test_a_limit_on_the_number_of_depots_is_read_and_can_be_marked():
    sites = (
        "Site;Huta;Młyn;Fixed cost;Capacity\nAlfa;14;22;900;400\nBeta;25;13;800;400\nDemand;190;140"
    )
    assert accepted(A=f"{sites}\n\nMax number of depots;1").settings.max_depots == 1
    reading = marked(book(A=f"{sites}\n\n\n\nEnintään;1"), "A!B8 settings.max_depots", keep=True)
    assert reading.draft.settings.max_depots == 1


def test_a_total_in_the_corner_does_not_make_a_capacity_a_customer():
    case = accepted(
        A="Freight (Rs/unit);Huta;Młyn;WH capacity;Rent (Rs)\nAlfa;14;22;120;9000\n"
        "Beta;25;13;200;8000\nGamma;28;24;150;7000\nDemand;190;140;330"
    )
    assert (column(case, "depots", "max"), demand(case)) == (SUPPLY, DEMAND)


def test_a_tariff_may_stand_under_its_own_title_beside_the_distances():
    km = (
        "Odległości (km);;;;Cennik\nRejon;Huta;Młyn;;od km;do km;zł/t\nAlfa;14;22;;0;20;5\n"
        "Beta;25;13;;21;40;9\nGamma;28;24"
    )
    assert accepted(A=OFFERS, B=NEEDS, C=km).table("tariff")["base"].tolist() == [5, 9]


def test_of_hauliers_under_one_heading_the_cheapest_is_proposed():
    offers = table(
        "Skąd;Dokąd;Cena zł/t\n;;Trans-Las;DrewLog",
        lambda s, p, c: f"{s};{p};{c + (s == 'Alfa')};{c + (s != 'Alfa')}",
    )
    assert lanes(accepted(A=OFFERS, B=NEEDS, C=offers)) == COSTS


def test_plants_may_run_across_over_assortments_of_unknown_names():
    case = accepted(
        A="Dostawca;Eka [t];Toka [t]\nAlfa;100;20\nBeta;150;50\nGamma;100;50",
        B="Surowiec;Huta;Młyn\nEka;150;100\nToka;40;40",
        C="km;Huta;Młyn\nAlfa;14;22\nBeta;25;13\nGamma;28;24",
    )
    assert column(case, "plants", "demand", "name", "assortment")["Młyn", "Eka"] == 100


def test_a_margin_that_ends_in_its_own_total_is_no_plant():
    case = accepted(
        A="Lieferant;Huta;Młyn;Vertragsmenge Fm;Vorjahr Fm\nAlfa;14;22;120;100\n"
        "Beta;25;13;200;210\nGamma;28;24;150;140\nEinschnitt Fm;190;140;470;450"
    )
    assert (supply(case), demand(case)) == (SUPPLY, DEMAND)


def test_a_date_is_no_end_of_a_lane_and_an_unused_toll_is_an_alarm():
    export = table(
        "Miejsce załadunku;Limit (t);Miejsce dostawy;Zamówienie (t);Fracht (zł/t);"
        "Opłata drogowa (zł/t);Ważna do",
        lambda s, p, c: f"{s};{SUPPLY[s]};{p};{DEMAND[p]};{c};{c % 3};31.12.2027",
    )
    reading = read_upload(book(A=export))
    assert lanes(reading.draft) == COSTS
    assert any("Opłata drogowa" in note for note in reading.context.dialogue.alarms)


def test_an_unused_part_of_the_supply_is_an_alarm():
    offers = "Dostawca;Produkcja [t];w tym dostępne dla sieci [t]\nAlfa;500;120\nBeta;400;200"
    alarms = read_upload(book(A=offers, B=NEEDS)).context.dialogue.alarms
    assert any("w tym dostępne" in note for note in alarms)


def test_a_cost_of_production_beside_the_prices_belongs_to_the_sources():
    case = accepted(
        A="Shipping cost\n;Huta;Młyn;;Unit production cost\nAlfa;14;22;;21\nBeta;25;13;;19\n"
        "Gamma;28;24;;23",
        B=OFFERS,
        C=NEEDS,
    )
    assert column(case, "sources", "purchase_price") == {"Alfa": 21, "Beta": 19, "Gamma": 23}


def test_a_row_with_a_unit_of_quantity_under_a_matrix_is_its_margin():
    case = accepted(
        A=OFFERS, B="£/t;Huta;Młyn\nAlfa;14;22\nBeta;25;13\nGamma;28;24\nForecast (t);190;140"
    )
    assert (demand(case), lanes(case)) == (DEMAND, COSTS)


def test_the_currency_that_a_note_speaks_of_is_proposed():
    prices = "Coûts\n;Huta;Młyn\nAlfa;14;22\nBeta;25;13\nGamma;28;24"
    case = accepted(A=f"{OFFERS}\n\n\nTous les coûts sont en euros", B=NEEDS, C=prices)
    assert case.settings.currency == "EUR"


def test_depots_without_any_demand_are_told_that_and_not_of_their_capacity():
    reading = read_upload(
        book(
            A="Depot;Fixed cost\nAlfa;900\nBeta;800",
            B="Customer;Town\nHuta;Radom\nMłyn;Kielce",
            C="Cost;Huta;Młyn\nAlfa;14;22\nBeta;25;13",
        )
    )
    assert "Demand" in str(reading.error) and "throughput" not in str(reading.error)


@pytest.mark.parametrize(("label", "per_km"), [("Eka (£ per tonne per mile)", 0.5), ("Eka", 0)])
def test_a_marked_rate_takes_its_labels_unit_or_is_doubted_beside_miles(label, per_km):
    miles = f"Toka (t);Huta;Młyn\nAlfa;14;22\nBeta;25;13\nGamma;28;24\n\n\n\n{label};0,804672"
    marks = "A!B2:B4 sources.supply", "B!B2:B3 plants.demand", "C!B2:C4 lanes.km miles"
    reading = marked(book(A=OFFERS, B=NEEDS, C=miles), *marks, "C!B8 settings.fixed_rate")
    assert reading.draft.settings.fixed_rate == pytest.approx(per_km or 0.804672)
    assert any("for a mile" in note for note in reading.context.dialogue.alarms) == (not per_km)
    assert not any("Toka" in note for note in reading.draft.notes)


def test_a_plant_that_no_lane_reaches_is_an_alarm():
    prices = table("Skąd;Dokąd;Koszt", lambda s, p, c: f"{s};{p};{c}")
    reading = read_upload(book(A=OFFERS, B=f"{NEEDS}\nPort;900", C=prices))
    assert "No lane is listed to Port" in " ".join(reading.context.dialogue.alarms)


def test_offers_in_money_are_prices_and_a_mile_may_be_only_a_word():
    for heading in ("Oferta [zł/t]", "Final mile zł/t"):
        prices = table(f"Skąd;Dokąd;{heading}", lambda s, p, c: f"{s};{p};{c}")
        assert lanes(accepted(A=OFFERS, B=NEEDS, C=prices)) == COSTS
    matrix = "Final mile zł/t\n;Huta;Młyn\nAlfa;14;22\nBeta;25;13\nGamma;28;24"
    assert lanes(accepted(A=OFFERS, B=NEEDS, C=matrix)) == COSTS


def test_remarks_do_not_part_a_list_into_sides():
    stores = "Lokalizacja;Czynsz [zł];Maks. obrót [t];Uwagi\nAlfa;9000;120;obecny magazyn\n"
    stores += "Beta;8000;200\nGamma;7000;150;bocznica"
    prices = table("Skąd;Dokąd;Koszt", lambda s, p, c: f"{s};{p};{c}")
    assert column(accepted(A=stores, B=NEEDS, C=prices), "depots", "max") == SUPPLY


def test_the_number_of_a_node_beside_its_name_is_no_quantity():
    numbers = {name: at for at, name in enumerate([*SUPPLY, *DEMAND], 1)}
    arcs = table("From;;To;;Unit Cost", lambda s, p, c: f"{numbers[s]};{s};{numbers[p]};{p};{c}")
    balances = {name: -most for name, most in SUPPLY.items()} | DEMAND
    nodes = (f"{numbers[name]};{name};{balance}" for name, balance in balances.items())
    case = accepted(A=arcs, B="\n".join(["Nodes;;Supply/Demand", *nodes]))
    assert (supply(case), demand(case), lanes(case)) == (SUPPLY, DEMAND, COSTS)


def test_a_cards_quantity_is_known_by_its_unit():
    cards = (
        f"{s};do sprzedania:;{most};t\nOdbiorca;km;stawka [zł/t]\n"
        + "\n".join(f"{p};50;{COSTS[s, p]}" for p in DEMAND)
        for s, most in SUPPLY.items()
    )
    case = accepted(A="Cennik\n\n" + "\n\n".join(cards), B=NEEDS)
    assert (supply(case), lanes(case)) == (SUPPLY, COSTS)


def test_a_guessed_limit_and_lanes_to_unknown_places_are_alarms():
    prices = table("From;To;Cost;Min load (t)", lambda s, p, c: f"{s};{p};{c};29")
    reading = read_upload(book(A=OFFERS, B=NEEDS, C=f"{prices}\nAlfa;Opole;5;29"))
    alarms = " ".join(reading.context.dialogue.alarms)
    assert "“Min load (t)” was read as" in alarms and "no such name: Opole" in alarms


def test_lanes_with_one_end_and_a_note_under_them_get_a_message():
    files = book(A=OFFERS, B=NEEDS, C="Skąd;km;Koszt\nAlfa;5;14\nBeta;6;25\nGamma;7;28\nUwaga")
    parts = read_upload(book(A=OFFERS, B=NEEDS)).mapping.parts
    columns = {"from": "A2:A5", "km": "B2:B5", "cost": "C2:C5"}
    marks = tuple(Mark(field, "C", box_named(cells)) for field, cells in columns.items())
    reading = read_upload(files, Mapping((*parts, Part("lanes", marks, "C"))))
    assert "no column was found for “To”" in str(reading.error)


@pytest.mark.parametrize("heading", ["Data zamówienia", "Order date"])
def test_the_date_of_an_order_is_not_its_quantity(heading):
    orders = "'2026-01-04;Huta;150\n'2026-01-09;Młyn;140\n'2026-02-14;Huta;40"
    prices = "zł/t;Huta;Młyn\nAlfa;14;22\nBeta;25;13\nGamma;28;24"
    case = accepted(A=OFFERS, B=f"{heading};Odbiorca;Ilość [t]\n{orders}", C=prices)
    assert demand(case) == DEMAND


RATES = "£/t;York;Bath\nAsh;4;6\nElm;5;3"
MILLS = "Mill;Demand\nYork;30\nBath;70"
CARD = "{} factory\nSlice capacity (tons);{}\n\nFrom;Miles;Rehaul $/ton\nAsh;38;{}\nElm;20;{}"


@pytest.mark.parametrize(
    "sheets",
    [
        {"A": "Magazyn;Stan (t)\nAsh;60\nElm;40", "B": MILLS, "C": RATES},
        {"A": "Skład;York;Bath;Zapas (t)\nAsh;4;6;60\nElm;5;3;40\nZamówienie (t);30;70"},
        {
            "A": "Member;Account no.;Tonnes in store;York;Bath;Comments\n"
            "Ash;40112;60;4;6;ring ahead\nElm;40119;40;5;3\nTotal;;100\n\nTonnes sold;;;30;70"
        },
        {
            "A": "Forest;Tonnes\nAsh;60\nElm;40",
            "B": "Mill intake\nMill;Last year;This year\nYork;20;30\nBath;90;70",
            "C": RATES,
        },
        {
            "A": ";2025 rates (old);;2026 rates\n"
            "Concrete plant;Ash;Elm;Ash;Elm;2026 budget tonnes\nYork;3;4;4;5;30\nBath;5;2;6;3;70",
            "B": "Quarry;Annual output limit (t)\nAsh;60\nElm;40",
        },
        {
            "Piles": "Piling station;Tons piled\nAsh;60\nElm;40",
            "York": CARD.format("York", 30, 4, 5),
            "Bath": CARD.format("Bath", 70, 6, 3),
        },
    ],
)
def test_stocks_years_and_cards_are_proposed_rightly(sheets):
    reading = read_upload([("a.xlsx", xlsx(sheets))])
    case = reading.accepted()
    assert reading.context.dialogue.alarms == []
    assert (supply(case), demand(case)) == ({"Ash": 60, "Elm": 40}, {"York": 30, "Bath": 70})
    assert plan_transport(case).total_cost == 30 * 4 + 30 * 6 + 40 * 3


def test_a_rate_is_known_by_a_unit_that_begins_with_its_sign():
    sheets = {
        "A": "km;York;Supply\nAsh;50;10\nElm;70;10\nDemand;10",
        "B": "Running;0,2;£ per t per km",
    }
    assert read_upload([("a.xlsx", xlsx(sheets))]).accepted().settings.fixed_rate == 0.2


def test_a_marked_figure_on_a_card_has_the_unit_of_its_label_and_no_other_cards_name():
    card = "{} factory\nIntake (1000 t);{}\n\nFrom;$/t\nAsh;{}\nElm;{}"
    cards = {"York": card.format("York", 30, 4, 5), "Bath": card.format("Bath", 70, 6, 3)}
    marks = ["A!B2:B3 sources.supply", "York!A1 plants.name", "York!B2 plants.demand"]
    marks += ["York!B5:B6 lanes.cost", "Bath!B2 plants.demand", "Bath!B5:B6 lanes.cost"]
    reading = marked(book(A="Pile;t\nAsh;60000\nElm;40000", **cards), *marks)
    assert sorted(demand(reading.draft).values()) == [30_000, 70_000]
    assert lanes(reading.draft)["Ash", "York factory"] == 4 and len(lanes(reading.draft)) == 4


def test_a_row_of_units_that_contradicts_its_heading_is_an_alarm():
    reading = read_upload(book(A=OFFERS.replace("[t]", "[tys. t]\n;t"), B=NEEDS))
    assert supply(reading.draft) == SUPPLY
    assert "names two units, of which t was taken" in reading.context.dialogue.alarms[0]


MILK = (
    "Milk field;Farms;Litres/day;Haulage (pence per litre)\n;;;York;Bath\n"
    "Ash;15;60000;4;6\nElm;37;40000;5;3\nMax intake (1000 l/day);;;30;90"
)


@pytest.mark.parametrize(
    "marks", [(), ("A!C3:C4 sources.supply", "A!D5:E5 plants.demand", "A!D3:E4 lanes.cost")]
)
def test_a_margin_may_be_daily_and_have_its_label_far_to_the_left(marks):
    case = marked(book(A=MILK), *marks, keep=not marks).draft
    assert demand(case) == {"York": 30_000, "Bath": 90_000} and case.settings.demand_is_limit


def test_an_unknown_measure_that_the_headings_share_is_the_cases_unit():
    tableau = "Freight $/cwt;York;Bath;On hand (cwt)\nAsh;4;6;60\nElm;5;3;40\nNeeded (cwt);30;70"
    assert read_case(book(A=tableau), accept=True).settings.unit == "cwt"


@pytest.mark.parametrize(("title", "rent"), [("Dane miesięczne", 100), ("Analiza sieci", 1200)])
def test_a_title_may_say_that_the_demand_is_monthly_like_the_rent(title, rent):
    depots = f"{title}\nMagazyn;Czynsz [zł/mies.];Przepustowość\nD1;100;400\nD2;100;400"
    case = read_case(book(A=depots, B=NEEDS), accept=True)
    assert case.table("depots")["fixed_cost"].tolist() == [rent, rent]


def test_a_quota_is_asked_about_among_sawmills_and_doubted_where_nothing_speaks_of_sugar():
    def reading(side):
        return read_upload(book(A=OFFERS, B=f"{side};Quota (t)\nHuta;190\nMłyn;140"))

    assert reading("Sawmill").open_questions and demand(reading("Sawmill").draft) == DEMAND
    assert "“Quota (t)” was read as" in reading("Customer").context.dialogue.alarms[0]
    sugar = reading("Factory")
    assert sugar.case.has("plants", "quota") and not sugar.context.dialogue.alarms


def freight(currency):
    rows = (f"{a};{b};{cost};{currency};TO" for (a, b), cost in COSTS.items())
    return book(A=OFFERS, B=NEEDS, C="\n".join(["From;To;Amount;Crcy;UoM", *rows]))


def test_an_amount_before_its_currency_is_a_price():
    case = read_upload(freight("EUR")).case
    assert lanes(case) == COSTS and case.settings.currency == "EUR"


def test_todays_deliveries_that_are_marked_as_prices_leave_no_column_of_units_behind():
    case = marked(freight("?"), "C!C2:C7 lanes.cost", keep=True).draft
    assert lanes(case) == COSTS and not case.has("current_plan")


def test_a_feed_called_grower_is_no_end_of_a_lane():
    orders = "Klient;Starter;Grower\nHuta;95;140\nMłyn;125;115\nFerma;60;70"
    made = "Wytwórnia;Starter;Grower\nAlfa;305;310\nBeta;170;315\nGamma;20;30"
    assert not read_upload(book(A=orders, B=made)).draft.has("current_plan")


def test_a_tariff_from_km_to_km_is_cut_from_the_distances_beside_it():
    rows = "Rejon;Huta;Młyn;;km od;km do;zł/t\nAlfa;10;30;;0;20;14\nBeta;35;15;;21;40;21\nGamma;9;9"
    case = read_case(book(A=OFFERS, B=NEEDS, km=rows), accept=True)
    assert column(case, "tariff", "base", "up_to_km") == {20: 14, 40: 21}


def test_a_title_that_gives_two_units_has_no_unknown_word():
    title = "Volumes in 000 litres, rates in EUR per 000 litres"
    tableau = f"{title}\n;York;Bath;Supply\nAlfa;4;6;60\nBeta;5;3;40\nDemand;30;70"
    assert read_upload(book(A=tableau)).context.dialogue.alarms == []


@pytest.mark.parametrize("word", ["to", "do"])
def test_a_lane_may_name_both_its_ends_with_a_word_between_them(word):
    rows = (f"{a}-Biała {word} {b};{cost};{cost - 1}" for (a, b), cost in COSTS.items())
    prices = "\n".join(["Lane;Current £/t;Last year £/t", *rows])
    reading = read_upload(
        book(A=OFFERS.replace("a;1", "a-Biała;1").replace("a;2", "a-Biała;2"), B=NEEDS, C=prices)
    )
    assert plan_transport(reading.accepted()).total_cost == OPTIMUM
    assert reading.context.dialogue.alarms == []
