"""Places that look like totals or margins, and columns that look like figures of the case."""

import pytest

from tests.files.sheets import answered, column, csvs, demand, lanes, noted, read, refusal, supply

PLANTS = "name,demand\nP,250\nQ,280"


def tableau(sources=("A", "B", "C"), plant="Q", more=""):
    a, b, c = sources
    return f";P;{plant};Podaż\n{a};4;6;120\n{b};5;3;200\n{c};7;8;350\n{more}Popyt;250;280"


@pytest.mark.parametrize("name", ["Produkcja", "Zapas", "Capacity", "Zamówienie", "Total", "Suma"])
@pytest.mark.parametrize("turned", [False, True])
def test_a_place_named_like_a_margin_stays_in_its_tableau(name, turned):
    for sources, plant in (((name, "B", "C"), "Q"), (("A", "B", name), "Q"), ("ABC", name)):
        rows = [[*line.split(";"), ""][:4] for line in tableau(sources, plant).split("\n")]
        files = csvs(a="\n".join(map(";".join, zip(*rows, strict=True) if turned else rows)))
        case = answered(files)
        assert supply(case) == dict(zip(sources, (120, 200, 350), strict=True))
        assert demand(case) == {"P": 250, plant: 280}
        assert lanes(case)[sources[2], plant] == 8


def test_a_listed_place_named_like_a_margin_stays_in_a_matrix():
    case = read(a="nazwa;podaż\nA;9", b="nazwa;popyt\nP;1\nOferta;2", koszty=";P;Oferta\nA;4;6")
    assert lanes(case) == {("A", "P"): 4, ("A", "Oferta"): 6}


def test_a_firm_called_total_is_kept_where_the_lanes_name_it():
    routes = "from,to,cost\nOrlen,P,5\nTotal,P,4\nTotal,Q,6"
    case = read(sources="name,supply\nOrlen,200\nTotal,900", plants=PLANTS, lanes=routes)
    assert supply(case) == {"Orlen": 200, "Total": 900} and len(lanes(case)) == 3
    assert noted(case, "“Total” was read as a place")


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ("Total,120\nA,200\nB,350", ["Total", "A", "B"]),
        ("Total,550\nA,200\nB,350", ["A", "B"]),
        ("A,200\nB,350\nTotal,540", ["A", "B"]),
        ("A,200\nB,350\nTotal,550\nC,10\nD,20\nTotal,30", ["A", "B", "C", "D"]),
    ],
)
def test_total_is_told_from_a_firm_by_its_figure(rows, names):
    assert list(supply(read(sources=f"name,supply\n{rows}", plants=PLANTS))) == names


def test_a_total_that_may_be_a_firm_is_a_question():
    files = csvs(sources="name,supply\nA,200\nB,350\nTotal,120", plants=PLANTS)
    assert supply(answered(files, "A place"))["Total"] == 120
    assert "Total" not in supply(answered(files, "A total"))


def test_a_tableaus_totals_are_checked():
    assert noted(read(a=tableau(more="Razem;;;999\n")), "is 999, but the rows add up to 670")
    assert not noted(read(a=tableau(more="Razem;;;670\n")), "add up")
    across = ";P;Q;Razem;Podaż\nA;4;6;;600\nPopyt;250;280;{}"
    assert noted(read(a=across.format(999)), "D3 of “Popyt” is 999, but the rows add up to 530")
    assert not noted(read(a=across.format(530)), "add up")


def wide(heading):
    return csvs(
        a=f"Nadleśnictwo;{heading};Sosna;Świerk\nA;7;100;10",
        b=f"Zakład;{heading};Sosna;Świerk\nP;5;50;5",
    )


def assortments(case):
    return set(case.table("sources")["assortment"])


@pytest.mark.parametrize("heading", ["NIP", "Rok", "Kod", "Nr umowy", "Priorytet", "Contract ID"])
def test_an_identifier_is_no_assortment(heading):
    assert assortments(answered(wide(heading))) == {"Sosna", "Świerk"}


def test_an_unknown_heading_beside_species_is_a_question_unless_it_has_a_unit():
    assert assortments(answered(wide("Żerdzie"), "No")) == {"Sosna", "Świerk"}
    assert "Żerdzie" in assortments(answered(wide("Żerdzie"), "Yes"))
    assert "Żerdzie" in assortments(answered(wide("Żerdzie [m3]")))


def test_the_price_of_the_goods_is_no_cost_of_haulage():
    def priced(heading):
        routes = f"Skąd;Dokąd;Odległość;{heading}\nA;P;4;200"
        return read(a="nazwa;podaż\nA;1", plants=PLANTS, trasy=routes)

    assert not priced("Cena drewna").has("lanes", "cost")
    assert lanes(priced("Cena przewozu drewna")) == {("A", "P"): 200}


def test_a_sugar_factorys_bare_limit_is_a_question():
    files = csvs(a="nazwa;podaż\nA;900", b="Cukrownia;Limit [t];Przerób\nP;100;800")
    assert "Sugar quota" in refusal(files)
    assert column(answered(files, "Limit [t]"), "plants", "quota") == {"P": 100}
    assert demand(read(a="nazwa;podaż\nA;900", b="Tartak;Limit [t];Popyt\nP;1;8")) == {"P": 8}


def test_a_list_of_daily_figures_with_an_average_is_no_tableau():
    plants = "Factory;t/day;Foo;Bar\nYork;30;1;7\nBath;70;10;6\nHull;20;3;6\nAverage;;4;6"
    assert supply(read(a="Supplier;Supply\nAlfa;60\nBeta;70", b=plants)) == {"Alfa": 60, "Beta": 70}


def test_a_first_row_with_a_word_for_its_figure_is_no_heading():
    sources = ";Supply;Town\nAlfa;none;Pisz\nBeta;40;Ełk\nGama;30;Orzysz"
    assert "“none” is not a number" in refusal(csvs(a=sources))
