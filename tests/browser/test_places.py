"""The review of a case's places, and the map abroad."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driver import downloaded, new_page, settle, the_map, visit
from tests.support import AWKWARD_NAME, ROOT

GERMAN = ROOT / "tests" / "files" / "inputs" / "german-towns.xlsx"
GROWERS = """Nazwa;Typ;Miejscowość;Gmina;Ilość [t]
Gospodarstwo 1;dostawca;Bychawa;;100
Gospodarstwo 2;dostawca;Józefów;;300
Gospodarstwo 3;dostawca;Józefów;;300
Gospodarstwo 4;dostawca;Xqzw;;500
Gospodarstwo 5;dostawca;Dobrocin;;400
Gospodarstwo 6;dostawca;Przysiółek Leśny;Łęczna;50
Gospodarstwo 7;dostawca;Biłgoraj;;50
Skup;odbiorca;Krasnystaw;;1700
"""
SWEDISH = """Name;Type;Town;Quantity
Skog A;source;Växjö;90
Skog B;source;Ljungby;60
Skog C;source;Vimmerby;40
Bruk;plant;Mönsterås;190
"""


def send(page, text, name="lista.csv", within=None):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    (within or page).locator("input[type=file]").first.set_input_files(file)
    settle(page)


def press(page, name):
    page.get_by_role("button", name=name).click()
    settle(page)


def shown(page, text):
    return expect(page.get_by_text(text).locator("visible=true").first)


def uploaded(page, server, text, query=""):
    visit(page, f"{server}/data{query}")
    send(page, text)
    press(page, re.compile("Carry on to the places|See the map|Dalej: sprawdź|Zobacz mapę"))


def test_doubts_are_answered_in_three_ways_and_not_asked_again(page, server, browser):
    uploaded(page, server, GROWERS)
    for text in ("Doubtful: 3", "Approximate: 1", "Sure: 3", "Where is Józefów?"):
        shown(page, text).to_be_visible()
    page.get_by_text("Józefów (lubelskie, biłgorajski)").click()
    settle(page)
    press(page, "Put it there")

    shown(page, "Where is Xqzw?").to_be_visible()
    the_map(page).click(position={"x": 200, "y": 200})
    shown(page, "Your click").to_be_visible()
    press(page, "Put it there")

    shown(page, "lies far from the other places").to_be_visible()
    expect(page.get_by_role("button", name="Put it there")).to_be_disabled()
    page.get_by_label("A nearby town or postcode").fill("22-400")
    page.keyboard.press("Enter")
    shown(page, "postcode 22-400").to_be_visible()
    settle(page)
    press(page, "Put it there")

    page.get_by_text("Check the places").click()
    shown(page, "Approximate: 2").to_be_visible()
    sheet = downloaded(page, "Coordinates").decode("utf-8-sig").splitlines()
    assert len(sheet) == 9 and sheet[3].startswith("Gospodarstwo 3,50.4811,23.0528,")
    press(page, "Plan it")
    expect(the_map(page)).to_have_attribute("data-flows", "6")

    uploaded(page, server, GROWERS)
    shown(page, "Placed by an earlier answer").to_be_visible()
    shown(page, "must be put on the map").to_be_hidden()
    stranger = new_page(browser)
    uploaded(stranger, server, GROWERS, "?lang=pl")
    shown(stranger, "Wątpliwe: 3").to_be_visible()
    stranger.context.close()


def test_a_users_gazetteer_places_what_was_unknown_until_it_is_forgotten(page, server):
    awkward = AWKWARD_NAME.rstrip(";")
    text = SWEDISH.replace("Vimmerby", awkward)
    uploaded(page, server, text)
    shown(page, f"Where is {awkward}?").to_be_visible()
    page.get_by_text("Your own gazetteer").first.click()
    form = page.get_by_test_id("stForm").filter(has_text="Add the gazetteer")
    send(page, "name;lat\nA;1", "own.csv", form)
    press(page, "Add the gazetteer")
    shown(page, "own.csv: a gazetteer needs the columns").to_be_visible()
    send(page, "name;lat;lon\nSkog C;57.6;15.8", "own.csv", form)
    press(page, "Add the gazetteer")
    shown(page, "must be put on the map").to_be_hidden()
    expect(the_map(page).locator(".place")).to_have_count(4)

    uploaded(page, server, text)
    page.get_by_text("Check the places").click()
    shown(page, "Sure: 4").to_be_visible()
    page.get_by_text("Your own gazetteer").first.click()
    press(page, "Forget them")
    uploaded(page, server, text)
    shown(page, "1 place must be put on the map").to_be_visible()


def test_proposals_are_taken_together_and_a_sure_place_can_be_moved(page, server):
    visit(page, f"{server}/data")
    page.locator("input[type=file]").first.set_input_files(GERMAN)
    press(page, "Carry on to the places")
    press(page, "Take all proposals (2)")
    shown(page, "must be put on the map").to_be_hidden()
    page.get_by_text("Check the places").click()
    expect(page.get_by_role("radiogroup", name="Move Baruth")).to_be_visible()
    page.get_by_label("A nearby town or postcode").fill("Zossen")
    page.keyboard.press("Enter")
    page.get_by_text("2. Zossen").click()
    settle(page)
    press(page, "Put it there")
    shown(page, "a nearby town: Baruth").to_be_visible()


@pytest.mark.parametrize(("query", "plan"), [("", "Plan it"), ("?lang=pl", "Ułóż plan")])
def test_a_swedish_case_is_drawn_on_its_country_with_towns_for_bearings(page, server, query, plan):
    uploaded(page, server, SWEDISH, query)
    press(page, plan)
    expect(the_map(page)).to_have_attribute("data-flows", "3")
    expect(the_map(page).locator(".countries")).to_be_visible()
    expect(the_map(page).locator(".town-label", has_text="Värnamo")).to_be_visible()
    expect(the_map(page)).to_contain_text("Natural Earth")
