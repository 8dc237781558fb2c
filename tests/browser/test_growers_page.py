"""From a sugar company's list of growers to a grower's dates, and to the price of a fair cut."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driver import choose, downloaded, figure, open_tab, settle, the_map, visit
from tests.browser.test_data_page import press, shown
from tests.browser.test_guide import send
from tests.support import INPUTS

WORDS = {
    "en": (
        "Plan it: Campaign",
        "Use these values",
        "typical values",
        "Make the calendar",
        "Find a grower",
        "Pick-up 1: first day: 202",
        "Growers' dates, for",
    ),
    "pl": (
        "Ułóż plan: Kampania",
        "Użyj tych wartości",
        "wartości typowe",
        "Ułóż harmonogram",
        "Znajdź plantatora",
        "Odbiór 1: od: 202",
        "Terminy plantatorów, do",
    ),
}


def uploaded(page, server, language="en"):
    visit(page, f"{server}/data?lang={language}")
    page.locator("input[type=file]").first.set_input_files(INPUTS / "growers.xlsx")


@pytest.mark.parametrize("language", WORDS)
def test_a_list_of_growers_goes_to_one_growers_dates(page, server, language):
    plan, use, typical, make, find, dates, merge = WORDS[language]
    uploaded(page, server, language)
    press(page, plan)
    press(page, use)
    shown(page, typical).to_be_visible()
    page.get_by_role("tab").nth(1).click()
    press(page, make)
    page.get_by_label(find).fill("K/1004")
    page.keyboard.press("Enter")
    shown(page, dates).to_be_visible()
    assert downloaded(page, merge).startswith(b"PK")


def test_the_same_list_gives_the_price_of_a_fair_cut(page, server):
    uploaded(page, server)
    press(page, "Plan it: Sugar quota")
    shown(page, "The whole harvest, 479,982 t").to_be_visible()
    expect(the_map(page).locator("path.place.square")).to_have_count(3)
    visit(page, f"{page.url}&quota_pct=90")
    expect(page.locator(".headline")).to_contain_text("An even cut takes 10.0% from everyone")
    choose(page, "Who is cut", "Everyone, by the same share")
    shown(page, "An even cut takes 10.0% from everyone").to_be_visible()
    open_tab(page, "Who delivers when")
    page.get_by_label("Find a grower").fill("K/1004")
    page.keyboard.press("Enter")
    shown(page, "Pick-up 1: first day: 202").to_be_visible()
    page.get_by_role("link", name="Make another plan").click()
    expect(page).to_have_url(re.compile(r"/campaign\?.*beet=43198[34]"))
    press(page, "Use these values")
    expect(page.get_by_role("tab", selected=True)).to_have_text("Delivery calendar")
    assert "beet=43198" in page.url


def test_the_day_slider_redraws_the_map_and_a_late_start_moves_dates(page, server):
    visit(page, f"{server}/campaign?case=beet-growers&schedule=true")
    whole = the_map(page).get_attribute("data-flows")
    page.get_by_role("slider", name="Day on the map").press("ArrowRight")
    settle(page)
    expect(the_map(page)).not_to_have_attribute("data-flows", whole)
    assert "view.date=2026-09-14" in page.url
    visit(page, f"{page.url}&delay.Factory Kościan=7")
    shown(page, "growers of 900 move").to_be_visible()


def test_without_quotas_one_click_keeps_to_the_factories_demand(page, server):
    visit(page, f"{server}/data")
    send(
        page,
        "Grower;Area (ha);Yield (t/ha)\nAlfa;1;60\nBeta;1;40\n\n"
        "Factory;Demand (t);Daily capacity (t)\nHuta;80;5\n\nCost per t;Huta\nAlfa;4\nBeta;5",
    )
    press(page, "Plan it: Sugar quota")
    expect(figure(page, "Haulage cost")).to_contain_text("440")
    press(page, "Keep to the factories' demand")
    expect(figure(page, "Haulage cost")).to_contain_text("340")


def test_the_menu_takes_ones_own_case_to_another_planner(page, server):
    uploaded(page, server)
    press(page, "Plan it: Sugar quota")
    case = re.search(r"case=[^&]+", page.url)[0]
    page.get_by_role("link", name="Campaign").click()
    expect(page).to_have_url(re.compile(f"/campaign.*{re.escape(case)}"))
    shown(page, "Use these values").to_be_visible()


def test_the_menu_takes_a_linked_case_along_too(page, server):
    uploaded(page, server)
    press(page, "Plan it: Sugar quota")
    case = re.search(r"case=[^&]+", page.url)[0]
    visit(page, page.url)
    page.get_by_role("link", name="Campaign").click()
    expect(page).to_have_url(re.compile(f"/campaign.*{re.escape(case)}"))


def test_a_new_version_is_planned_under_the_same_what_ifs(page, server):
    uploaded(page, server)
    press(page, "Plan it: Sugar quota")
    visit(page, f"{page.url}&quota_pct=90")
    page.get_by_role("link", name="Your data").click()
    page.get_by_role("textbox", name="Title").fill("Renamed")
    page.keyboard.press("Enter")
    settle(page)
    press(page, "Plan it: Sugar quota")
    expect(page.get_by_role("heading", level=1)).to_have_text("Renamed")
    assert "quota_pct=90" in page.url
