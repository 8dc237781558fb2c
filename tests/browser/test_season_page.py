"""A buyer's season on the timber page."""

import io
import re

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.driver import choose, downloaded, figure, open_tab, settle, the_map, visit
from tests.browser.test_data_page import press, shown
from tests.support import INPUTS

WORDS = {
    "en": (
        "Plan it",
        "Delivered cost",
        "42.55",
        "Against today",
        "first ten",
        "Download",
        "Haul orders, a sheet",
    ),
    "pl": (
        "Ułóż plan",
        "Koszt loco zakład",
        "42,55",
        "Porównanie ze stanem obecnym",
        "dziesięć",
        "Pobierz",
        "Zlecenia przewozu, arkusz",
    ),
}


@pytest.mark.parametrize("language", WORDS)
def test_a_sawmills_year_goes_from_upload_to_haul_orders(page, server, language):
    plan, label, total, today, first_ten, download, orders = WORDS[language]
    visit(page, f"{server}/data?lang={language}")
    page.locator("input[type=file]").first.set_input_files(INPUTS / "sawmill-year.xlsx")
    press(page, plan)
    expect(figure(page, label)).to_contain_text(total)
    open_tab(page, today)
    shown(page, first_ten).to_be_visible()
    page.get_by_role("button", name=download).first.click()
    with page.expect_download() as download:
        page.get_by_role("button", name=orders).click()
    book = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes()))
    assert book.sheetnames == ["Tartak Wielbark", "Tartak Ostróda", "Zakład Pisz"]
    assert (
        sum(row[4].value for sheet in book for row in sheet[sheet.auto_filter.ref][1:]) == 140_650
    )


def test_orders_wait_for_a_truck_size_that_is_still_being_typed(page, server):
    visit(page, f"{server}/timber?case=timber-5x3")
    page.get_by_role("button", name="Download").first.click()
    settle(page)
    page.get_by_test_id("stPopoverBody").get_by_role("textbox").fill("10")
    orders = page.get_by_role("button", name="Haul orders, to print")
    expect(orders).to_have_css("pointer-events", "none")
    orders.click(force=True)
    expect(page).to_have_url(re.compile("payload_t=10"))
    settle(page)
    assert "in 3\xa0500 truckloads" in downloaded(page, "Haul orders, to print").decode()
    page.get_by_test_id("stPopoverBody").get_by_role("textbox").fill("20")
    page.keyboard.press("Enter")
    settle(page)
    assert "in 1\xa0750 truckloads" in downloaded(page, "Haul orders, to print").decode()


def test_the_example_has_a_period_picker_bids_and_the_worth_of_its_limits(page, server):
    visit(page, f"{server}/timber?case=timber-season")
    expect(figure(page, "Delivered cost")).to_contain_text("105.2")
    whole = the_map(page).get_attribute("data-flows")
    assert the_map(page).locator("path.dashed").count() > 0
    choose(page, "Period on the map", "Q2")
    expect(the_map(page)).not_to_have_attribute("data-flows", whole)
    assert "view.period=Q2" in page.url
    open_tab(page, "The season")
    shown(page, "At its limit").to_be_visible()
    open_tab(page, "Delivered prices and bids")
    shown(page, "A bid is the price").to_be_visible()
    assert "Worth bidding at most" in downloaded(page, "Download as CSV").decode("utf-8-sig")
    open_tab(page, "What limits cost")
    shown(page, "saves 1.35 million PLN against road alone").to_be_visible()


def test_where_no_plan_exists_one_click_delivers_what_can_be_delivered(page, server):
    visit(page, f"{server}/timber?max_km=20")
    shown(page, "No plan exists").to_be_visible()
    page.get_by_role("button", name="Deliver what can be delivered").click()
    settle(page)
    shown(page, "is lacking, most of it at").to_be_visible()
    assert "allow_cut_off=true" in page.url


def test_the_last_plan_stays_while_a_slow_one_is_found_or_cancelled(page, server):
    visit(page, f"{server}/timber?case=timber-season&allow_cut_off=true&shortage_cost=900")
    before = figure(page, "Total cost").inner_text()
    page.get_by_text("One supplier each").click()
    shown(page, "Below is the last plan").to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    shown(page, "Cancelled.").to_be_visible()
    expect(figure(page, "Total cost")).to_have_text(before)
