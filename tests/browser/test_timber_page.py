from playwright.sync_api import expect

from tests.browser.driver import (
    choose,
    csv_file,
    figure,
    open_tab,
    settle,
    slider,
    the_map,
    unfold,
    upload,
    visit,
)
from tests.support import AWKWARD_NAME


def tariff_grid(page):
    """By its key: the grid beside it may be drawn first."""
    return page.locator('[class*="st-key-grid-tariff"]').get_by_test_id("stDataFrame")


def test_the_answer_compares_prices_and_follows_the_controls(server, page):
    visit(page, f"{server}/timber")
    expect(page.locator(".headline")).to_contain_text("cheaper than the tariff by 10,005 PLN")
    expect(the_map(page).get_by_text("Sends nothing")).to_be_visible()
    choose(page, "Haulage is priced by", "Fixed rate")
    expect(figure(page, "Haulage cost")).to_have_text("6,800 PLN")
    slider(page, "supply_pct").press("Home")
    expect(the_map(page).get_by_text("Gets less than it needs")).to_be_visible()
    slider(page, "max_km").press("Home")
    expect(page.get_by_role("alert")).to_contain_text("is the least that works")
    assert page.url.endswith("pricing=fixed&supply_pct=10&max_km=10")
    slider(page, "max_km").press("End")
    expect(page).to_have_url(f"{server}/timber?pricing=fixed&supply_pct=10")


def test_the_map_is_filtered_by_assortment_and_by_plant(server, page):
    visit(page, f"{server}/timber")
    expect(the_map(page)).to_have_attribute("data-flows", "21")
    page.get_by_text("Show on the map").click()
    choose(page, "Assortments", "birch")
    choose(page, "Plants", "Strong-Wood")
    expect(the_map(page)).to_have_attribute("data-flows", "1")
    visit(page, page.url)
    expect(the_map(page)).to_have_attribute("data-flows", "1")


def test_every_tab_has_its_answer(server, page):
    visit(page, f"{server}/timber")
    for tab, words in {
        "Tariff or fixed rate?": "The tariff is cheaper above 120 km.",
        "Tables": "Flow matrix (m³)",
        "Trucks": "Driven, with the empty return",
        "Which partners pay": "Unused lanes, the closest to use first",
    }.items():
        open_tab(page, tab)
        expect(page.get_by_text(words)).to_be_visible()
    unfold(page, "How this was computed")
    expect(page.get_by_text("The loop:")).to_be_visible()


def test_editing_the_tariff_makes_a_new_case(server, page):
    visit(page, f"{server}/timber?view.tab=prices")
    grid = tariff_grid(page)
    grid.scroll_into_view_if_needed()
    grid.dblclick(position={"x": 250, "y": 50})
    page.locator("#portal textarea").fill("0,1")
    # The grid takes the text at its next drawing, and the page then offers to discard it.
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Discard them")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Apply the changes").first.click()
    expect(figure(page, "Haulage cost")).not_to_have_text("16,804 PLN")
    assert "case=" in page.url
    visit(page, f"{server}/timber")
    expect(figure(page, "Haulage cost")).to_have_text("16,804 PLN")


def test_without_coordinates_there_is_a_sankey_and_the_papers_steps(server, page):
    visit(page, f"{server}/timber?case=timber-5x3&view.tab=steps")
    expect(page.locator(".sankey-link")).to_have_count(7)
    expect(page.get_by_text("30.1%) less than your current plan")).to_be_visible()
    expect(page.get_by_text("Moving 25,000 t onto S2 → Z1")).to_be_visible()
    page.get_by_test_id("stPagination").get_by_text("4").click()
    settle(page)
    expect(page.get_by_text("this plan is the best: 3,950,000 t-km")).to_be_visible()


def test_a_name_with_markup_shows_as_typed_in_the_sankey_and_the_steps(server, page):
    visit(page, f"{server}/timber")
    files = [
        csv_file("sources", ["name", "supply"], [AWKWARD_NAME, 5]),
        csv_file("plants", ["name", "demand"], ["Mill", 3]),
        csv_file("lanes", ["from", "to", "km"], [AWKWARD_NAME, "Mill", 9]),
    ]
    upload(page, files)
    expect(page.locator(".node-label").first).to_have_text(AWKWARD_NAME)
    unfold(page, "How this was computed")
    expect(page.locator(".tableau th").get_by_text(AWKWARD_NAME)).to_be_visible()
    open_tab(page, "Tables")
    expect(page.get_by_role("heading", name="Unit costs")).to_be_visible()


def test_a_cell_that_is_still_being_typed_is_applied_with_the_others(server, page):
    visit(page, f"{server}/timber?view.tab=prices")
    grid = tariff_grid(page)
    grid.scroll_into_view_if_needed()
    for y, text in ((50, "0,111"), (85, "0,123")):
        grid.dblclick(position={"x": 250, "y": y})
        page.locator("#portal textarea").fill(text)
        settle(page)
        if y == 50:
            page.keyboard.press("Enter")
            settle(page)
    page.get_by_role("button", name="Apply the changes").first.click()
    page.wait_for_url("**case=**")
    settle(page)
    expect(page.get_by_role("button", name="Discard them")).to_have_count(0)
    for text in ("0.111", "0.123"):
        expect(grid.get_by_role("gridcell", name=text, include_hidden=True)).to_have_count(1)
