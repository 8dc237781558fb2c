"""The page for users' own data, and the way to it from a planner's sidebar."""

import re

import pytest
from playwright.sync_api import expect

from core.files import load_case
from tests.browser.driver import choose, downloaded, figure, new_page, settle, the_map, visit
from tests.support import AWKWARD_NAME

TOWNS = """Nazwa;Typ;Miejscowość;Ilość [m3]
Nadleśnictwo Biłgoraj;nadleśnictwo;Biłgoraj;1 200,5
Nadleśnictwo Włodawa;nadleśnictwo;Włodawa;800
Las Północny;nadleśnictwo;Józefów;500
Tartak Pod Lasem;zakład;Zamość;1500
Płyty SA;zakład;Kielce;900
"""
CLEAR = TOWNS.replace("Józefów", "Parczew")


def upload(page, text, name="lista.csv"):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode("cp1250")}
    page.locator("input[type=file]").set_input_files(file)


def press(page, name):
    page.get_by_role("button", name=name).click()
    settle(page)


def shown(page, text):
    return expect(page.get_by_text(text).locator("visible=true").first)


@pytest.fixture
def data_page(page, server):
    visit(page, f"{server}/data")
    return page


def test_a_list_with_towns_goes_from_a_planner_through_its_doubt_to_a_plan(page, server):
    visit(page, f"{server}/timber")
    page.get_by_text("Upload your own figures").click()
    upload(page, TOWNS)
    press(page, "Carry on to the places")
    shown(page, "1 place must be put on the map").to_be_visible()
    shown(page, "Supply: 2,500 m³").to_be_visible()
    page.get_by_text("Józefów (mazowieckie, otwocki)").click()
    settle(page)
    press(page, "Put it there")
    shown(page, "must be put on the map").to_be_hidden()
    press(page, "Plan it")
    expect(the_map(page)).to_have_attribute("data-flows", "4")
    assert "/timber?case=" in page.url


def test_a_place_is_put_on_the_map_by_a_click(data_page):
    upload(data_page, TOWNS.replace("Józefów", "Xqzw"))
    press(data_page, "Carry on to the places")
    shown(data_page, "1 place must be put on the map").to_be_visible()
    the_map(data_page).click(position={"x": 200, "y": 200})
    press(data_page, "Put it there")
    shown(data_page, "must be put on the map").to_be_hidden()
    expect(the_map(data_page).locator(".place")).to_have_count(5)


def test_a_question_is_answered_in_place(data_page):
    upload(data_page, CLEAR.replace("1 200,5", "1,200"))
    shown(data_page, "Which number is “1,200”").to_be_visible()
    data_page.get_by_test_id("stRadio").get_by_text("1200", exact=True).click()
    shown(data_page, "3 sources, 2,500 m³; 2 plants, 2,400 m³").to_be_visible()


def test_a_failed_upload_leaves_the_case_and_shows_its_text_as_typed(page, server):
    visit(page, f"{server}/data?case=timber-5x3")
    page.get_by_text("Upload, paste or start afresh").click()
    upload(page, f"name;supply\nA;{AWKWARD_NAME.rstrip(';')}\nB;1\nC;2", "sources.csv")
    shown(page, "row 2, column supply: “<img src=x onerror=alert(1)> ${7*7}").to_be_visible()
    press(page, "Discard this upload")
    shown(page, "Supply: 155,000 t").to_be_visible()
    assert page.url.endswith("case=timber-5x3")


def test_pasted_cells_make_a_case(data_page):
    data_page.get_by_label("Or paste cells").fill("\tP1\tP2\tPodaż\nS1\t1\t2\t30\nPopyt\t10\t15\n")
    press(data_page, "Read the pasted cells")
    shown(data_page, "2 plants, 25 t").to_be_visible()


def type_into_grid(page, across, y, text):
    grid = page.get_by_test_id("stDataFrame").locator("visible=true").last
    grid.scroll_into_view_if_needed()
    editor = page.locator("#portal textarea, #portal input")
    # One click selects a cell and the next opens it, once the canvas is ready to take them.
    for _ in range(30):
        grid.click(position={"x": across * grid.bounding_box()["width"], "y": y})
        page.wait_for_timeout(600)
        if editor.count():
            break
    editor.fill(text)
    page.wait_for_timeout(300)
    editor.press("Enter")
    page.wait_for_timeout(500)


def test_edits_are_versions_under_one_name(page, server):
    visit(page, f"{server}/data?case=timber-5x3")
    page.get_by_label("Title").fill("My own yards")
    for supply, total in (("21000", "156,000"), ("22000", "157,000")):
        type_into_grid(page, 0.9, 50, supply)
        press(page, "Apply the changes")
        shown(page, f"Supply: {total} t").to_be_visible()
    visit(page, server)
    press(page, "My own yards")
    expect(page.get_by_role("heading", name="My own yards")).to_be_visible()
    settle(page)
    page.get_by_role("link", name="Your data").click()
    shown(page, "Supply: 157,000 t").to_be_visible()
    choose(page, "Version", "Version 1 of 3")
    shown(page, "Supply: 155,000 t").to_be_visible()


def test_the_browser_asks_before_a_reload_only_while_something_typed_is_not_applied(page, server):
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    for button in (None, "Apply the changes"):
        visit(page, f"{server}/data?case=timber-5x3")
        page.get_by_label("Title").click()
        page.get_by_label("Title").fill("Not yet applied")
        page.keyboard.press("Enter")
        page.locator("#haulplan-draft").wait_for(state="attached")
        settle(page)
        if button:
            press(page, button)
            expect(page.locator("#haulplan-draft")).to_have_count(0)
        page.reload()
        assert asked == ["beforeunload"]


def test_a_recent_case_opens_from_this_page(page, server):
    visit(page, f"{server}/data")
    press(page, "Start from nothing")
    expect(page).to_have_url(re.compile("case="))
    address = page.url
    visit(page, f"{server}/data")
    page.locator("[class*=st-key-open-]").get_by_role("button").first.click()
    expect(page).to_have_url(address)


def test_a_recent_case_opens_on_its_plan_from_the_start_page(page, server):
    visit(page, server)
    upload(page, CLEAR)
    press(page, "Plan it")
    work = figure(page, "Haulage work").inner_text()
    visit(page, server)
    page.locator("[class*=st-key-open-]").get_by_role("button").first.click()
    expect(page).to_have_url(re.compile(r"/timber\?case="))
    expect(figure(page, "Haulage work")).to_have_text(work)


def test_a_typed_cell_outlasts_another_table_and_another_page_and_is_planned(page, server):
    visit(page, f"{server}/timber?case=timber-5x3")
    before = figure(page, "Haulage work").inner_text()
    page.get_by_role("link", name="Your data").click()
    type_into_grid(page, 0.9, 50, "1")
    page.get_by_role("tab", name="Plants").click()
    type_into_grid(page, 0.9, 50, "2")
    page.get_by_role("link", name="Timber").click()
    shown(page, "typed and have not applied").to_be_visible()
    page.get_by_role("link", name="Your data").click()
    press(page, "Plan it")
    expect(figure(page, "Haulage work")).not_to_have_text(before)
    page.get_by_role("link", name="Your data").click()
    shown(page, "Supply: 135,001 t").to_be_visible()
    shown(page, re.compile(r"Demand: [\d,]+002 t")).to_be_visible()


def test_a_file_dropped_on_the_start_page_comes_back_in_another_browser_by_its_key(
    page, server, browser
):
    visit(page, server)
    upload(page, CLEAR, "Zakupy na maj.csv")
    press(page, "Plan it")
    visit(page, server)
    page.get_by_text("Your cases in another browser").click()
    key = downloaded(page, "Download my key").decode()
    elsewhere = new_page(browser)
    visit(elsewhere, server)
    elsewhere.get_by_text("Your cases in another browser").click()
    # While the fold opens, its button can slide from under the pointer.
    elsewhere.wait_for_function(
        "document.querySelector('details[open]') && !document.querySelector('details[open]')"
        ".getAnimations().some(one => one.playState == 'running')"
    )
    for typed, answer in (("0" * 64, "Nothing is saved under that key"), (key, "Zakupy na maj")):
        elsewhere.get_by_label("Paste a key that you kept").fill(typed)
        press(elsewhere, "Bring back my cases")
        shown(elsewhere, answer).to_be_visible()
    visit(elsewhere, server)
    shown(elsewhere, "Zakupy na maj").to_be_visible()
    elsewhere.context.close()


def test_a_case_can_be_started_from_nothing(data_page):
    press(data_page, "Start from nothing")
    shown(data_page, "To plan, a case needs").to_be_visible()
    type_into_grid(data_page, 0.1, 50, "Biłgoraj")
    type_into_grid(data_page, 0.5, 50, "40")
    press(data_page, "Apply the changes")
    shown(data_page, "Supply: 40 t").to_be_visible()
    expect(the_map(data_page).locator(".place")).to_have_count(1)


def test_tab_moves_on_while_the_mouse_is_pushed_aside(data_page):
    press(data_page, "Start from nothing")
    grid = data_page.get_by_test_id("stDataFrame").first
    grid.locator("canvas").first.wait_for()
    box, editor = grid.bounding_box(), data_page.locator("#portal textarea")
    data_page.mouse.move(box["x"] + 150, box["y"] + 52, steps=15)
    settle(data_page)
    data_page.mouse.click(box["x"] + 150, box["y"] + 52)
    editor.wait_for()
    data_page.mouse.move(box["x"] + 450, box["y"] - 100, steps=15)
    for text in ("Torsby", "1200"):
        data_page.keyboard.type(text[0])
        expect(editor).to_be_focused()
        data_page.keyboard.type(text[1:], delay=50)
        data_page.keyboard.press("Tab")
        settle(data_page)
    expect(grid.locator("td")).to_have_text(["Torsby", "1200", ""])


def test_an_open_case_is_offered_and_fills_a_template(data_page, tmp_path):
    press(data_page, "Sugar beet in Poland")
    with data_page.expect_download() as download:
        data_page.get_by_role("button", name="Filled with this case").click()
    assert download.value.suggested_filename == "sugar-en.xlsx"
    download.value.save_as(tmp_path / "a.xlsx")
    assert load_case(tmp_path / "a.xlsx").fingerprint == load_case("sugar-2013").fingerprint
