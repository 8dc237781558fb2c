"""Working files: sections, sums beside their parts, shortened names and Solver's labels."""

import pytest

from core import plan_transport
from core.files import read_upload
from tests.files.sheets import demand, lanes, supply, xlsx
from tests.files.test_limits_and_coins import COSTS, PLANTS, SOURCES, reading
from tests.files.test_mappings import marked

PRICES = {("Ash", "York"): 4, ("Ash", "Bath"): 6, ("Elm", "York"): 5, ("Elm", "Bath"): 3}


@pytest.mark.parametrize(("caption", "objective"), [("From", ";"), ("", "Goal;420")])
def test_a_solver_worksheet_needs_no_question(caption, objective):
    label, value = objective.split(";")
    sheet = (
        f"Unit cost\n;;York;Bath\n{caption};Ash;4;6\n;Elm;5;3\n\n"
        "Shipments\n;;York;Bath;Total shipped;;Capacity\n;Ash;0;0;0;<=;60\n;Elm;0;0;0;<=;40\n"
        f";Total received;0;0\n;;>=;>=;;;{label}\n;Demand;30;70;;;{value}"
    )
    assert lanes(reading(Model=sheet).case) == PRICES


def test_sections_under_one_header_are_one_side():
    rows = ["Sazba Kč/tkm;2.6", "", "Pěstitel;Výměra ha;Množství t;Dobrovice;Vrbátky;Prosenice"]
    for at, district in enumerate(["Kolín", "Jičín", "Nymburk"]):
        farms = [
            f"{firm} {district};{20 + n};{1400 + 70 * n};{15 + at + 9 * n};{60 - 7 * n};44"
            for n, firm in enumerate(["ZD", "Agro", "Farma"])
        ]
        rows += [f"Okres {district}", *farms, "Mezisoučet;;4410"]
    rows += ["Celkem;;13230", "", "Kapacita cukrovaru t;;;5000;5000;4000"]
    case = reading(List1="\n".join(rows)).accepted()
    assert len(supply(case)) == 9 and not case.has("depots")
    assert demand(case) == {"Dobrovice": 5000, "Vrbátky": 5000, "Prosenice": 4000}


def test_the_sum_of_a_depots_fixed_costs_is_read_and_not_its_rent():
    depots = "Magazyn;Przepustowość;Czynsz roczny;Obsada roczna;Koszty stałe razem\n"
    depots += "Ash;90;29000;11000;40000\nElm;80;23000;13000;36000"
    case = reading(Magazyny=depots, B=PLANTS, C=COSTS).accepted()
    assert case.table("depots")["fixed_cost"].tolist() == [40000, 36000]


def test_a_share_beside_an_assortment_is_none():
    sources = "Dostawca;Zrębka t;Wilgotność %\nAsh;60;45\nElm;40;46"
    assert supply(reading(A=sources, B=PLANTS, C=COSTS).accepted()) == {"Ash": 60, "Elm": 40}


def test_a_subtotal_without_its_sum_casts_no_doubt_on_the_others():
    sources = "Supplier;Pine;Oak;Total\nAsh;50;10;60\nElm;30;10;40\nSubtotal;80;20;"
    read = reading(A=sources, B="Mill;Pine;Oak\nYork;30;5\nBath;50;15", C=COSTS)
    assert read.context.dialogue.alarms == []


def test_shortened_names_in_another_order_are_matched_by_their_words():
    sheets = {
        "A": "Dostawca;NIP;Podaż\nTartak Kruk Sp. z o.o.;8410634777;60\n"
        "Sosna-Pol S.A.;8107969615;40",
        "B": "Odbiorca;Popyt\nCiepłownia Pisz;30\nMPEC Olsztyn;70",
        "C": "zł/t;Olsztyn MPEC;Pisz\nSosnapol;3;5\nT. Kruk;6;4",
    }
    files = [("a.xlsx", xlsx(sheets))]
    read = marked(files, "C!B2:C3 lanes.cost", keep=True)
    assert read.open_questions and plan_transport(read.accepted()).total_cost == 420
    assert lanes(read.accepted())["Sosna-Pol S.A.", "Ciepłownia Pisz"] == 5


def test_selling_prices_are_an_alarm_until_marked_and_then_leave_a_loss_unserved():
    tableau = "Koszty transportu;O1;O2;Podaż;Cena zakupu\nD1;8;14;20;10\nD2;12;9;30;12\n"
    files = [("a.xlsx", xlsx({"A": tableau + "Popyt;10;28\nCena sprzedaży;30;20"}))]
    assert "Cena sprzedaży" in read_upload(files).context.dialogue.alarms[0]
    case = marked(files, "A!B5:C5 plants.shortage_cost", keep=True).accepted()
    assert plan_transport(case).flows[["from", "to", "quantity"]].to_numpy().tolist() == [
        ["D1", "O1", 10]
    ]


def test_minutes_are_no_minimum():
    prices = "Z;Do;Czas min;zł/t\nAsh;York;31;4\nAsh;Bath;52;6\nElm;York;44;5\nElm;Bath;20;3"
    assert reading(A=SOURCES, B=PLANTS, C=prices).context.dialogue.alarms == []
