"""Addresses, namesakes, strays and countries."""

import subprocess
import sys

import pandas as pd
import pytest

from core import load_case
from core.case import build_case
from core.geo.gazetteer import district_seats
from core.geo.place import Place
from core.geo.placing import accept_proposals, place_case, placed_like, unplaced
from core.geo.review import Review
from core.planners import PLANNERS
from core.store.case_format import pack_case, unpack_case
from tests.benchmarks.places import around_a_town, outcomes, tables
from tests.files.sheets import noted
from tests.geo.lists import NEAR_LUBLIN, first, km_from, placed, questions, unplaced_case
from tests.support import INPUTS, ROOT, run_cli, run_json

LECZNA, ZAMOSC = (51.30, 22.88), (50.72, 23.25)


def test_a_district_is_not_put_at_a_namesake_outside_its_directorate(capsys):
    code, _out, err = run_cli(capsys, "transport", INPUTS / "far-namesake.xlsx")
    assert code == 2 and "“Dobrocin” may be one of Małdyty commune" in err
    accepted = accept_proposals(load_case(INPUTS / "far-namesake.xlsx"))
    assert noted(accepted, "“Dobrocin” is doubtful, and was taken to be Małdyty commune")


def test_german_towns_are_planned_once_the_proposals_are_accepted():
    case = load_case(INPUTS / "german-towns.xlsx")
    assert set(questions(case)) == {"Burg", "Buckow"}
    accepted = accept_proposals(case)
    assert noted(accepted, "“Burg” is doubtful, and was taken to be Burg bei Magdeburg (Germany")
    flows = PLANNERS["transport"].solve(accepted).flows
    assert flows["quantity"].sum() == 21000 and flows["km"].max() <= 400


def test_a_village_is_found_in_its_county(capsys):
    (flow,) = run_json(capsys, "transport", INPUTS / "wrong-county.csv")["flows"]
    assert 20 < flow["km"] <= 80


def test_districts_without_a_village_are_asked_about_and_none_is_put_far_away():
    case = load_case(INPUTS / "sawmill-year-unplaced.xlsx")
    asked = questions(case)
    assert {"Maskulińskie", "Dobrocin", "Borki"} <= set(asked)
    known = load_case(INPUTS / "sawmill-year.xlsx").table("sources").groupby("name").first()
    for name, question in asked.items():
        assert question.proposal.km_to(Place("", *known.loc[name, ["lat", "lon"]])) < 20
    found = case.table("sources").dropna(subset="lat")
    assert len(found) >= 13 and found["lat"].min() > 53 and found["lon"].min() > 19.5


def test_a_district_is_asked_about_where_its_only_namesake_is_not_at_its_office():
    names = [f"Nadleśnictwo {n}" for n in ("Runowo", "Szubin", "Tuchola", "Wronki", "Gniezno")]
    case = place_case(unplaced_case(names, ["Piła"], column="name"))
    assert questions(case)["Nadleśnictwo Runowo"].proposal.commune == "Więcbork"


def test_districts_that_lie_close_together_are_no_villages_once_most_are_placed():
    names = "Bolesławiec Chocianów Węgliniec Ruszów Pieńsk Świętoszów Przemków Wołów Żmigród Milicz"
    names += " Żagań Szprotawa Wymiarki Kup Turawa Namysłów Tułowice Lubin Głogów Legnica Złotoryja"
    case = place_case(
        unplaced_case([*names.split(), "Zdroje", "Śnieżka"], ["Iłowa"], column="name")
    )
    proposed = {name: question.proposal.commune for name, question in questions(case).items()}
    assert proposed.items() >= {"Zdroje": "Szczytna", "Śnieżka": "Kowary"}.items()


def test_a_growers_village_is_no_forest_district():
    asked = questions(placed([*NEAR_LUBLIN, "Strzelce", "Rudnik"]))
    assert "seat" not in [question.doubt for question in asked.values()]


def test_every_listed_district_has_its_commune():
    assert all(seat.kind == "commune" for seats in district_seats().values() for seat in seats)


@pytest.mark.parametrize(
    ("short", "whole"), [("Hann. Münden", "Hannoversch Münden"), ("Lohr a. Main", "Lohr am Main")]
)
def test_a_name_cut_short_is_proposed_in_full(short, whole):
    case = placed([short, "Brilon", "Arnsberg", "Fulda", "Höxter", "Gemünden am Main"], ["Kassel"])
    assert questions(case)[short].proposal.name == whole


@pytest.mark.parametrize(
    ("columns", "least_right"), [(["commune"], 0.99), ([], 0.78)], ids=["commune", "name"]
)
def test_villages_around_a_town_are_placed_rightly_or_asked_about(columns, least_right):
    right, asked, wrong = sum(outcomes(seed, columns) for seed in range(12))
    assert right / (right + asked + wrong) >= least_right
    assert wrong / (right + asked + wrong) < 0.005


@pytest.mark.parametrize(
    "columns",
    [
        {"commune": "Łęczna"},
        {"commune": "gm. ŁĘCZNA"},
        {"commune": "Łęczna - obszar wiejski"},
        {"commune": "Łęczna (gmina miejsko-wiejska)"},
        {"county": "powiat łęczyński"},
        {"county": "Łęczna"},
        {"postcode": "21-010"},
        {"postcode": 21010},
        {"address": "Stara Wieś 7, 21-010 Łęczna"},
    ],
    ids=str,
)
def test_each_part_of_an_address_tells_namesakes_apart(columns):
    assert first(placed(["Stara Wieś"])) is None
    assert km_from(placed(["Stara Wieś"], **columns), *LECZNA) < 8


@pytest.mark.parametrize(
    ("address", "point"),
    [
        ("ul. Polna 5, 21-010 Łęczna", LECZNA),
        ("ul. 3 Maja 15/2 22-400 Zamość", ZAMOSC),
        ("al. Lipowa 3a, 22-400 Zamość, Polska", ZAMOSC),
        ("Józefów k. Biłgoraja", (50.48, 23.05)),
        ("Dąbrowa gm. Ludwin pow. łęczyński", (51.36, 22.95)),
        ("Hauptstraße 5, 16225 Eberswalde, Deutschland", (52.835, 13.82)),
        ("Storgatan 12, 352 31 Växjö, Sweden", (56.878, 14.809)),
        ("Frankfurt (Oder), DE", (52.347, 14.55)),
    ],
)
def test_an_address_in_one_cell_is_taken_apart(address, point):
    case = placed([address], column="address")
    assert km_from(case, *point) < 2 and not first(case).within_km


@pytest.mark.parametrize(
    ("town", "columns"),
    [
        ("Przysiółek Leśny", {"commune": "Łęczna"}),
        ("Przysiółek Leśny", {"postcode": "21-010"}),
        ("Dobrocin", {"commune": "Łęczna"}),
        ("Polna 5, Łęczna", {}),
        ("", {"commune": "Łęczna"}),
    ],
)
def test_a_village_that_is_not_found_stands_at_its_commune_or_postcode(town, columns):
    case = placed([town], **columns)
    assert km_from(case, *LECZNA) < 8 and noted(case, "only approximately")
    reopened = Review(unpack_case(pack_case(case)))
    assert [spot.names for spot in reopened.those("approximate")] == [{"sources": ["Grower 0"]}]


def test_a_county_alone_is_too_rough_to_take_unasked():
    (question,) = questions(placed(["Przysiółek Leśny"], county="łęczyński")).values()
    assert (question.doubt, question.proposal.kind) == ("rough", "county")


@pytest.mark.parametrize("columns", [{"commune": "Łęczna"}, {"country": "Atlantyda"}], ids=str)
def test_a_town_that_the_rest_of_its_address_contradicts_is_a_question(columns):
    assert first(placed(["Zamość"], **columns)) is None


def test_a_namesake_is_settled_by_its_company():
    assert first(placed(["Józefów", "Lubartów", "Biłgoraj"], ["Warszawa"])) is None
    assert first(placed(["Świdnica", "Strzegom", "Dzierżoniów"], ["Wałbrzych"])).lat < 51
    south = ["Gostyń", "Kościan", "Rawicz", "Wschowa", "Krobia", "Poniec", "Śmigiel"]
    north = ["Czersk", "Skórcz", "Pelplin", "Tczew", "Gniew", "Kościerzyna", "Skarszewy"]
    assert first(placed(["Osieczna", *south], ["Leszno"])).lat < 52
    assert first(placed(["Osieczna", *north], ["Starogard Gdański"])).lat > 53


def test_a_well_known_village_goes_before_a_hamlet_unless_the_company_says_otherwise():
    assert first(placed(["Jedwabno", "Spychowo", "Wielbark"], ["Szczytno"])).lon > 20
    assert first(placed(["Jedwabno", "Chełmża", "Ciechocinek"], ["Toruń"])) is None


def test_the_only_place_of_a_name_is_a_question_if_it_lies_far_from_the_others():
    case = placed(["Dobrocin", *NEAR_LUBLIN])
    assert [(q.doubt, q.proposal) for q in questions(case).values()] == [("far", None)]
    assert first(accept_proposals(case)) is None
    provinces = ["dolnośląskie"] + [""] * len(NEAR_LUBLIN)
    assert first(placed(["Dobrocin", *NEAR_LUBLIN], province=provinces)).lon < 17


def test_a_far_city_is_taken_with_a_note():
    case = placed(NEAR_LUBLIN, ["Gdańsk", "Berlin"])
    assert not unplaced(case) and noted(case, "Far from the other places: Gdańsk")


def test_among_growers_a_village_is_not_taken_for_the_far_city_of_its_name():
    villages = around_a_town(0, radius_km=1000, count=44_000)[1]
    around = villages[villages["county"].isin(["głogowski", "polkowicki"])]["name"]
    assert first(placed(["Chełm", *around], ["Lubin"])).lon < 17


def test_among_growers_a_town_is_not_proposed_before_near_villages_of_its_name():
    town, villages = around_a_town(77)
    question = questions(place_case(build_case(tables(town, villages, []))))["Józefów"]
    assert question.proposal is None and max(question.offers.values()) < question.far_km


def test_near_spellings_are_offered_only_nearby():
    assert questions(placed(["Hajnuwka", *NEAR_LUBLIN], ["Kraśnik"]))["Hajnuwka"].offers == {}
    near = questions(placed(["Hajnuwka", "Bielsk Podlaski"], ["Białystok"]))["Hajnuwka"]
    assert near.proposal.name == "Hajnówka"


@pytest.mark.parametrize(
    ("towns", "plant", "point"),
    [
        (["Forst", "Cottbus", "Luckau"], "Koenigs Wusterhausen", (51.735, 14.64)),
        (["Vaxjo", "Ljungby", "Nybro"], "Göteborg", (56.878, 14.809)),
        (["Birmingham", "Tuscaloosa", "Chattanooga"], "Atlanta", (33.52, -86.8)),
        (["Rewal", "Trzebiatów", "Gryfice"], "Szczecin", (54.08, 15.01)),
    ],
)
def test_the_country_is_inferred_from_the_whole_case(towns, plant, point):
    case = placed(towns, [plant])
    assert km_from(case, *point) < 2 and not unplaced(case)


def test_given_coordinates_tell_the_country_too():
    mills = pd.DataFrame({"name": ["A", "B"], "demand": 1, "lat": [60.6, 61], "lon": [15.6, 15]})
    sources = pd.DataFrame({"name": ["Mora"], "supply": 1})
    case = place_case(build_case({"sources": sources, "plants": mills}))
    assert km_from(case, 61.0, 14.54) < 2


def test_a_name_that_is_a_town_across_the_world_is_not_taken():
    assert first(placed(["Delta", *NEAR_LUBLIN], column="name")) is None
    assert first(accept_proposals(placed(["Delta", "Alfa"], ["Gamma"], "name"))) is None


def test_a_short_name_is_a_question_where_a_longer_one_lies_much_nearer():
    case = placed(["Krościenko", "Stary Sącz", "Limanowa", "Gorlice"], ["Nowy Targ"], "name")
    assert "Krościenko nad Dunajcem" in [p.name for p in questions(case)["Krościenko"].offers]


def test_a_workbook_of_the_first_release_keeps_its_places_unless_they_lie_far_away():
    case = unplaced_case(["Jedwabno", "Chełmża", "Ciechocinek"], ["Toruń"])
    kept = place_case(case, first_release=True)
    assert first(kept).lon > 20 and noted(kept, "“Jedwabno” was taken to be")
    assert first(place_case(unplaced_case(["Jedwabno", *NEAR_LUBLIN]), first_release=True)) is None


def test_there_is_one_question_for_each_name_and_the_largest_comes_first():
    towns = ["Józefów", "Xqzw", "JÓZEFÓW", "jozefow"]
    review = Review(placed(towns, supply=[30, 70, 30, 30]))
    asked = [(spot.label, spot.quantity, spot.count) for spot in review.those("doubtful")]
    assert asked == [("Józefów", 90, 3), ("Xqzw", 70, 1)]
    review.answers[review.spots[0]] = next(iter(review.near(review.spots[0], "21-010").offers))
    lats = review.answered().table("sources")["lat"]
    assert lats.isna().tolist() == [False, True, False, False] and lats.nunique() == 1


def test_growers_known_only_by_their_commune_share_its_question():
    names = ["Jan K", "Ewa N", "Stara Wieś 12"]
    case = placed(names, (), "name", commune=["Wielka Wieś", "Wielka Wieś", "Łęczna"])
    assert case.table("sources")["within_km"].notna().tolist() == [True, True, False]
    review = Review(placed(names[:2], (), "name", commune="Dobra"))
    assert [(spot.label, spot.count) for spot in review.those("doubtful")] == [("Dobra", 2)]


def test_a_typed_town_brings_up_the_namesake_near_it_before_the_town_itself():
    review = Review(placed(["Józefów", *NEAR_LUBLIN]))
    offers = list(review.near(review.spots[0], "Pleszew").offers)
    assert (offers[0].commune, offers[0].within_km) == ("Chocz", 0)
    assert ("Pleszew", 5) in [(place.name, place.within_km) for place in offers]


def test_placing_again_settles_nothing_wrongly_and_moves_nothing():
    town, villages = around_a_town(3)
    once = place_case(build_case(tables(town, villages, [])))
    before, after = (case.table("sources")["lat"].to_numpy() for case in (once, place_case(once)))
    known = ~pd.isna(after)
    assert (after == before)[~pd.isna(before)].all()
    assert abs(after - villages["lat"].to_numpy())[known].max() < 0.02


def test_a_stored_case_keeps_its_coordinates():
    case = unplaced_case(["Lublin"], lat=50, lon=20)
    assert first(place_case(unpack_case(pack_case(case))))[1:3] == (50, 20)


def test_a_case_with_coordinates_is_planned_and_drawn_without_the_gazetteers():
    script = (
        "import sys; opened = []; "
        "import core.geo.provinces as p; read = p.read_packed; "
        "p.read_packed = lambda name: opened.append(name) or read(name); "
        "from core import load_case; from core.geo.review import Review; "
        "from core.maps.maps import base_map; from core.maps.places_map import case_scene; "
        "case = load_case('timber-east'); Review(case); base_map(case_scene(case).bounds); "
        "print(opened, 'core.geo.gazetteer' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    assert printed.strip() == "['bearings'] False"


def test_a_name_that_is_short_for_a_near_place_is_not_put_at_a_distant_one():
    towns = ["Biłgoraj", "Zwierzyniec", "Kraśnik", "Krasnystaw", "Puławy", "Opole"]
    assert questions(placed(towns, ["Zamość"], "name"))["Opole"].proposal.name == "Opole Lubelskie"
    villages = ["Krobia", "Pudliszki", "Pogorzela", "Poniec", "Pępowo", "Kobylin", "Szelejewo"]
    offers = questions(placed(villages, ["Gostyń"], "name"))["Szelejewo"].offers
    assert next(iter(offers)).county == "gostyński"


def test_the_town_that_ends_a_firms_name_is_proposed_and_not_taken():
    asked = questions(placed(["Nidzica", "Pisz", "Drewpol Wielbark"], ["Szczytno"], "name"))
    assert asked["Drewpol Wielbark"].proposal.name == "Wielbark"


def test_a_place_keeps_its_point_when_its_files_are_read_again():
    again = placed(["Xqzw", *NEAR_LUBLIN])
    review = Review(again)
    review.answers[review.those("doubtful")[0]] = Place("", 51.2, 22.4)
    assert first(placed_like(again, review.answered()))[1:3] == (51.2, 22.4)
    assert first(placed_like(placed(["Wzqx", *NEAR_LUBLIN]), review.answered())) is None


def test_a_commune_cut_short_tells_namesakes_apart():
    assert (
        first(placed(["Ślesin"], ["Konin"], commune="Nakło n. Not.")).province
        == "kujawsko-pomorskie"
    )
