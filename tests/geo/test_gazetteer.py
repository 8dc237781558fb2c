import pytest

from core.geo import gazetteer
from core.geo.addresses import read_address
from core.geo.placing import needs_placing, placing_hint
from core.geo.provinces import fold
from tests.files.sheets import column, noted, read
from tests.geo.lists import first, km_from, placed, questions
from tests.support import run_cli, run_json

BILGORAJ, KRASNYSTAW = (50.54, 22.72), (50.98, 23.17)


def alone(name, **columns):
    return placed([name], (), "name", **columns)


def offers(name, **columns):
    (question,) = questions(alone(name, **columns)).values()
    return list(question.offers)


@pytest.mark.parametrize(
    "text",
    [
        "Biłgoraj",
        "BILGORAJ",
        "Nadleśnictwo Biłgoraj",
        "Nadl. Biłgoraj",
        "23-400 Biłgoraj",
        "Tartak w Biłgoraj",
    ],
)
def test_a_place_is_found_whatever_stands_before_it(text):
    assert km_from(alone(text), *BILGORAJ) < 1


def test_a_province_is_found_at_its_centre():
    assert first(alone("woj. Śląskie")).province == "śląskie"


def test_a_short_form_is_written_out():
    assert km_from(alone("Ostrów Wlkp."), 51.65, 17.81) < 1


def test_namesakes_are_settled_by_the_province_or_not_at_all():
    assert first(alone("Józefów")) is None
    assert {place.province for place in offers("Józefów")[:2]} == {"lubelskie", "mazowieckie"}
    assert first(alone("Józefów", province="woj. lubelskie")).lat == 50.4811
    assert first(alone("Ostrówek", province="mazowieckie")) is None


def test_a_town_in_another_province_is_only_offered():
    assert offers("Biłgoraj", province="pomorskie")[0].name == "Biłgoraj"


def test_a_sugar_factory_is_not_the_town_of_its_name():
    assert first(alone("Cukrownia Strzyżów")).province == "lubelskie"
    assert first(alone("Strzyżów")) is None


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("Środa", "Środa Wielkopolska"),
        ("Tomaszów", "Tomaszów Lubelski"),
        ("Hajnuwka", "Hajnówka"),
        ("Drewex Zamość SA", "Zamość"),
    ],
)
def test_longer_names_and_near_spellings_are_offered_and_never_taken(text, offered):
    assert first(alone(text)) is None
    assert offered in [place.name for place in offers(text)]


def test_a_large_city_needs_no_word_about_its_namesakes():
    case = placed(["Kraków", "Łódź", "Poznań", "Wrocław", "Kalisz"], ["Sieradz"])
    assert not noted(case, "“Kraków” was taken to be")


@pytest.mark.parametrize("title", ["Nadleśnictwo", "Nadl.", "N-ctwo"])
def test_a_districts_title_is_no_part_of_its_name(title):
    case = placed([f"{title} Spychowo", "Szczytno", "Pisz"], ["Olsztyn"], "name")
    assert first(case).lat == pytest.approx(53.6, abs=0.05)


def test_a_city_is_taken_before_a_hamlet_and_the_user_is_told():
    case = read(a="nazwa;podaż\nChełm;1", b="nazwa;popyt\nLublin;1")
    assert column(case, "sources", "province") == {"Chełm": "lubelskie"}
    assert noted(
        placed(["Chełm"], ["Kraków", "Lublin"]), "towns, not villages of the same names: Chełm"
    )


def test_the_town_goes_before_the_name_and_given_coordinates_before_both():
    case = read(a="name;supply;town;lat;lon\nLublin;1;Kielce;;\nRadom;1;;50;20")
    assert column(case, "sources", "lat") == {"Lublin": 50.8717, "Radom": 50}


def test_an_unsettled_place_names_its_candidates_where_its_distance_is_needed(tmp_path, capsys):
    text = "nazwa;podaż;popyt\nJózefów;1;\nLublin;;1"
    case = read(a=text)
    assert [place.name for place in needs_placing(case)] == ["Józefów"]
    assert "Józefów (lubelskie, biłgorajski)" in placing_hint(
        case.table("sources"), "sources", "Józefów"
    )
    (file := tmp_path / "a.csv").write_text(text, "utf-8")
    code, _, err = run_cli(capsys, "transport", file)
    assert code == 2 and "Józefów (mazowieckie, otwocki)" in err


def test_a_case_of_foreign_places_solves_by_its_lanes_without_noise(tmp_path, capsys):
    tables = {
        "sources": "name,supply\nseattle,5\nPiła,5",
        "plants": "name,demand\ntopeka,10",
        "lanes": "from,to,cost\nseattle,topeka,2\nPiła,topeka,1",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text, "utf-8")
    result = run_json(capsys, "transport", tmp_path)
    assert (result["total_cost"], result["warnings"]) == (15, [])


@pytest.mark.parametrize(
    "text",
    [
        "Cukrownia Krasnystaw S.A.",
        "Tartak Krasnystaw Sp. z o.o. Sp. k.",
        "Krajowa Grupa Spożywcza S.A. Oddział „Cukrownia Krasnystaw”",
    ],
)
def test_legal_forms_are_ignored(text):
    assert km_from(alone(text), *KRASNYSTAW) < 5


@pytest.mark.parametrize(
    ("name", "hint"),
    [("Józefów", "may be one of Józefów ("), ("Drewex Zamość", "may be Zamość (lubelskie")],
)
def test_an_unknown_distance_names_the_candidates(name, hint, tmp_path, capsys):
    (file := tmp_path / "a.csv").write_text(f"nazwa;podaż;popyt\n{name};1;\nLublin;;1", "utf-8")
    err = run_cli(capsys, "transport", file)[2]
    assert f"the distance between {name} and Lublin is unknown" in err and hint in err


def test_zero_coordinates_are_missing_only_among_polish_places():
    text = "name;supply;lat;lon\nKielce;1;0;0\nB;1;{}"
    polish = read(a=text.format("52;21"))
    assert column(polish, "sources", "lat")["Kielce"] == 50.8717 and noted(polish, "0, 0")
    assert column(read(a=text.format("1;2")), "sources", "lat")["Kielce"] == 0


@pytest.mark.parametrize(
    ("point", "stray"), [("51.4;2.115", True), ("53.9;14.3", True), ("52.2;21", False)]
)
def test_a_lone_place_far_from_the_others_gets_a_note(point, stray):
    case = read(a=f"name;supply;lat;lon\nA;1;{point}\nB;1;50.9;22.6", b="name;demand\nLublin;1")
    assert noted(case, "A lies about") == stray


@pytest.mark.parametrize("kind", ["commune", "county"])
def test_no_areas_name_is_cut_as_if_part_of_it_were_a_title(kind):
    names = {place.name for places in gazetteer.poland(kind).values() for place in places}
    title = {"commune": "gm.", "county": "pow."}[kind]
    for name in names:
        assert getattr(read_address("", "Dłoń", **{kind: name}), kind) == fold(name)
        assert getattr(read_address("", f"Dłoń ({title} {name})"), kind) == fold(name)
    assert len(names) > 300
