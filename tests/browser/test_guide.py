"""From a manager's own workbook to its plan, by way of the sheet as it was understood."""

import json

from playwright.sync_api import expect

from tests.browser.driver import downloaded, figure, settle, the_map, upload, visit
from tests.browser.test_data_page import press, shown
from tests.files.sheets import xlsx
from tests.support import AWKWARD_NAME, INPUTS

# Nothing but the user can say that the second column of figures is the supply.
UNCLEAR = (
    "Kuka;Eka;Toka;;Ken;Tarve\nAlfa;900;10;;Huta;25\nBeta;800;20\n\n\nHinta;Huta\nAlfa;4\nBeta;5"
)


def send(page, text):
    file = {"name": "a.xlsx", "mimeType": "application/zip", "buffer": xlsx({"A": text})}
    page.locator("input[type=file]").last.set_input_files(file)
    settle(page)


def mark(page, cells, meaning):
    page.get_by_label("Range").fill(cells)
    page.get_by_label("Range").press("Enter")
    settle(page)
    page.get_by_role("button", name=meaning, exact=True).click()
    settle(page)


def test_a_sawmills_workbook_goes_to_its_plan_with_one_click_in_polish(page, server):
    visit(page, f"{server}/timber?lang=pl")
    page.get_by_text("Wgraj własne dane").click()
    page.locator("input[type=file]").set_input_files(INPUTS / "sawmill-haulage.xlsx")
    shown(page, "25 dostawców, 158 090 m³; 3 odbiorców, 142 000 m³").to_be_visible()
    shown(page, "ceny według taryfikatora z arkusza Cennik przewoźnika").to_be_visible()
    shown(page, "Skąd: ").to_be_visible()
    press(page, "Ułóż plan")
    expect(the_map(page)).not_to_have_attribute("data-flows", "0")
    expect(page.locator(".figure").first).to_contain_text("4,98")


def test_a_tableau_without_a_word_is_proposed_by_its_shape_and_can_be_reversed(page, server):
    visit(page, f"{server}/data")
    send(page, "14;22;120\n25;13;200\n28;24;150\n190;140")
    shown(page, "3 sources, 470 t; 2 plants, 330 t").to_be_visible()
    shown(page, "The sheet was read by its shape").to_be_visible()
    press(page, "It is the other way round")
    shown(page, "2 sources, 330 t; 3 plants, 470 t").to_be_visible()
    press(page, "Plan it")
    expect(figure(page, "Haulage cost")).to_contain_text("5,280")


def test_faulty_cells_are_mended_or_left_out_on_the_page(page, server):
    visit(page, f"{server}/timber")
    upload(page, INPUTS / "typo.xlsx")
    shown(page, "“8OO” is not a number. Likewise B4").to_be_visible()
    page.get_by_label("Dostawcy B3").fill("800")
    page.get_by_text("Leave the row out").last.click()
    press(page, "Read again")
    shown(page, "3 sources, 2,700 m³").to_be_visible()
    shown(page, "left out, as you chose or as the sheet says: Nidzica").to_be_visible()


def test_marks_are_kept_and_read_next_months_file(page, server):
    visit(page, f"{server}/data")
    send(page, UNCLEAR)
    shown(page, "2 sources, 1,700 t").to_be_visible()
    mark(page, "C2:C3", "Supply")
    shown(page, "2 sources, 30 t; 1 plant, 25 t").to_be_visible()
    assert json.loads(downloaded(page, "Mapping"))["taught"]
    press(page, "Plan it")
    expect(figure(page, "Haulage cost")).to_contain_text("115")

    visit(page, f"{server}/data")
    send(page, UNCLEAR.replace("800;20", "800;20\nGamma;700;5") + "\nGamma;1")
    shown(page, "3 sources, 35 t").to_be_visible()
    shown(page, "Read in the same way as your earlier file").to_be_visible()
    expect(page.get_by_test_id("stRadio")).to_have_count(0)
    press(page, "Read it afresh")
    shown(page, "3 sources, 2,400 t").to_be_visible()


def test_cells_are_selected_with_the_mouse_and_a_mark_can_be_undone(page, server):
    visit(page, f"{server}/data")
    sources = f"Dostawca;Podaż\nAlfa;10\n{AWKWARD_NAME.replace(';', '')};20"
    send(page, f"{sources}\n\nOdbiorca;Popyt\nHuta;5\n\n\nAlfa nie wozi w zimie")
    sheet = page.get_by_test_id("stDataFrame").first
    box = sheet.bounding_box()
    expect(sheet.locator("canvas").first).to_be_visible()
    page.mouse.move(box["x"] + 100, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] - 60, box["y"] + 100, steps=5)
    page.mouse.up()
    expect(page.get_by_label("Range")).to_have_value("A3:B3")
    settle(page)
    assert (
        page.get_by_label("Range").bounding_box()["y"]
        < (page.get_by_test_id("stAlert").first.bounding_box()["y"])
    )
    press(page, "Leave out")
    shown(page, "1 source, 10 t").to_be_visible()
    press(page, "Undo")
    shown(page, "2 sources, 30 t").to_be_visible()


def test_depots_are_marked_from_the_longer_list(page, server):
    visit(page, f"{server}/data")
    send(page, ";P;Q;a;b\nD1;1;9;50;100\nD2;9;1;50;100\nc;5;5")
    press(page, "Clear the whole reading")
    mark(page, "B4:C4", "Demand")
    mark(page, "B2:C3", "Unit costs")
    for cells, meaning in (("D2:D3", "Capacity"), ("E2:E3", "Fixed cost")):
        page.get_by_label("Range").fill(cells)
        page.get_by_label("Range").press("Enter")
        settle(page)
        page.get_by_role("combobox", name="Something else").fill(f"Depots: {meaning}")
        page.get_by_role("option", name=f"Depots: {meaning}", exact=True).click()
        settle(page)
    shown(page, "2 plants, 10 t; 2 depots").to_be_visible()
    press(page, "Plan it")
    expect(figure(page, "Total cost")).to_contain_text("150")


def test_a_new_column_that_the_earlier_way_would_miss_is_offered(page, server):
    visit(page, f"{server}/data")
    send(page, UNCLEAR)
    mark(page, "C2:C3", "Supply")
    press(page, "Plan it")
    visit(page, f"{server}/data")
    send(page, UNCLEAR + "\n\n\nFrom;To;Capacity\nAlfa;Huta;8")
    shown(page, "Read in the same way as your earlier file").to_be_visible()
    shown(page, "That way does not read").to_contain_text("Capacity")


def test_a_corrected_reading_is_the_next_version_and_the_menu_leads_to_it(page, server):
    visit(page, f"{server}/data")
    send(page, UNCLEAR)
    press(page, "Plan it")
    expect(figure(page, "Haulage cost")).to_contain_text("100")
    page.get_by_role("link", name="Your data").click()
    press(page, "See how the files were read")
    mark(page, "C2:C3", "Supply")
    press(page, "See the map and the tables")
    page.get_by_role("link", name="Timber").click()
    expect(figure(page, "Haulage cost")).to_contain_text("115")
    expect(page.get_by_role("combobox", name="Version")).to_have_value("Version 2 of 2")


def test_a_list_of_depots_is_compared_with_all_of_them_open(page, server):
    visit(page, f"{server}/data")
    send(
        page,
        "Depot;Fixed cost;Capacity\nHawick;90;50\nKendal;80;50\n\nCustomer;Demand\nX;5\nY;5\n\n"
        "Unit cost;X;Y\nHawick;1;9\nKendal;9;1",
    )
    press(page, "Plan it")
    press(page, "Compare with today's depots")
    press(page, "Show what changes")
    shown(page, "less than with today's. 1 depot closes (Hawick).").to_be_visible()


def test_the_doubts_of_a_reading_are_counted_beside_its_plan(page, server):
    visit(page, f"{server}/data")
    send(
        page,
        "Koszty;Huta;Młyn;Podaż\nAlfa;4;6;10\nBeta;5;3;12\nPopyt;8;9\n\nPostój: 50 zł za godzinę",
    )
    press(page, "Plan it")
    page.get_by_text("1 doubt").click()
    shown(page, "⚠ A: this text may hold a price").to_be_visible()
    press(page, "See how the files were read")
    shown(page, "2 sources, 22 t").to_be_visible()


def test_a_mark_that_is_empty_or_changes_nothing_is_said_to(page, server):
    visit(page, f"{server}/data")
    send(page, UNCLEAR)
    mark(page, "B12:B13", "Supply")
    shown(page, "The range B12:B13 is empty.").to_be_visible()
    mark(page, "B2:B3", "Supply")
    mark(page, "B2:B3", "Supply")
    shown(page, "That mark changed nothing").to_be_visible()
    mark(page, "C2:C3", "Supply")
    shown(page, "That mark changed nothing").to_have_count(0)


def test_a_proposal_that_is_confirmed_is_no_doubt_beside_the_plan(page, server):
    visit(page, f"{server}/data")
    send(page, "Koszt;Huta;Młyn;Podaż\nAlfa;4;nie wozimy;10\nBeta;5;3;12\nPopyt;8;9")
    press(page, "That is right")
    expect(page.get_by_role("button", name="That is right")).to_have_count(0)
    press(page, "Undo")
    press(page, "That is right")
    press(page, "Plan it")
    expect(page.locator(".headline")).to_be_visible()
    expect(page.get_by_text("doubt")).to_have_count(0)


def test_undo_goes_back_one_mark_at_a_time(page, server):
    visit(page, f"{server}/data")
    send(page, UNCLEAR)
    mark(page, "C2:C3", "Supply")
    mark(page, "A3:C3", "Leave out")
    for totals in ("1 source, 10 t", "2 sources, 30 t"):
        shown(page, totals).to_be_visible()
        press(page, "Undo")
    shown(page, "2 sources, 1,700 t").to_be_visible()
    expect(page.get_by_role("button", name="Undo")).to_have_count(0)


def test_an_unread_table_about_the_cases_places_is_a_warning_above_the_plan(page, server):
    costs = "Cost;Huta;Mill;Supply\nAlfa;4;6;10\nBeta;5;3;20\nDemand;12;18"
    visit(page, server)
    send(page, f"{costs}\n\n\nkm;Huta;Mill\nAlfa;40;65\nBeta;55;35")
    press(page, "Clear the whole reading")
    for cells, meaning in (("D2:D3", "Supply"), ("B4:C4", "Demand"), ("B2:C3", "Unit costs")):
        mark(page, cells, meaning)
    press(page, "Plan it")
    expect(figure(page, "Haulage cost")).to_have_text("104 PLN")
    expect(page.get_by_role("alert")).to_contain_text("figures that are not used: B8:C9")


def test_a_faulty_column_is_left_out_and_the_unit_is_named_on_the_page(page, server):
    visit(page, f"{server}/data")
    send(page, "nazwa;podaż;gotowe od\nAlfa;120;wkrótce\nBeta;80;?!\n\nnazwa;popyt\nHuta;150")
    press(page, "Leave “gotowe od” out")
    page.get_by_label("Quantities are in").fill("crates")
    page.keyboard.press("Enter")
    expect(page.get_by_text("2 sources, 200 crates; 1 plant, 150 crates")).to_be_visible()


def test_one_click_reverses_the_hauls(page, server):
    visit(page, f"{server}/data")
    send(page, ";Yksi;Kaksi;Eka\nAlfa;4;6;120\nBeta;5;3;80\nToka;70;90")
    shown(page, "Hauls go from Alfa and Beta to Yksi and Kaksi.").to_be_visible()
    press(page, "It is the other way round")
    shown(page, "Hauls go from Yksi and Kaksi to Alfa and Beta.").to_be_visible()
