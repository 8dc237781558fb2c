import csv
import re
import sys
from urllib.parse import parse_qs, urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from core.files import load_example
from tests.browser.driver import (
    choose,
    csv_file,
    figure,
    new_page,
    open_tab,
    running_server,
    settle,
    slider,
    the_map,
    upload,
    visit,
)
from tests.depot_cases import has_ended, national_case, small_case, solvers_under
from tests.support import AWKWARD_NAME
from tests.waiting import eventually


def upload_case(page, server, case, query="", left_out=()):
    visit(page, f"{server}/depots{query}")
    files = [
        csv_file(name) | {"buffer": rows.to_csv(index=False, quoting=csv.QUOTE_ALL).encode()}
        for name, rows in case.tables.items()
        if name not in left_out
    ]
    files.append(csv_file("settings", ("key", "value"), ("time_limit", 600)))
    upload(page, files)
    page.wait_for_url("**case=*")


def address(page):
    return {key: values[0] for key, values in parse_qs(urlsplit(page.url).query).items()}


def test_the_example_is_solved_and_a_rise_in_fixed_costs_names_what_closes(page, server):
    visit(page, f"{server}/depots")
    expect(figure(page, "Depots open")).to_have_text("22")
    expect(page.locator(".headline")).to_contain_text("13.52 million PLN (8.0%) less than shipping")
    box = the_map(page).bounding_box()
    assert box["y"] + box["height"] <= 768
    page.get_by_text("How this was computed").click()
    expect(page.get_by_text("It is proven that no plan is cheaper")).to_be_visible()
    visit(page, f"{server}/depots?fixed_cost_pct=125")
    expect(figure(page, "Total cost")).to_be_visible()
    settle(page)
    slider(page, "fixed_cost_pct").press("ArrowRight")
    expect(page).to_have_url(f"{server}/depots?fixed_cost_pct=130")
    expect(figure(page, "Total cost")).to_have_text("160.2 million PLN")
    expect(page.locator(".st-key-what-changed")).to_contain_text(
        "2 depots close (Depot Kruszwica and Depot Dobrzyń nad Wisłą). 1 depot opens (Depot Ślesin)"
    )
    expect(the_map(page).get_by_text("Closes under the what-ifs")).to_be_visible()


def test_a_long_solve_survives_other_clicks_and_cancelling_ends_its_process(page, server, browser):
    upload_case(page, server, national_case())
    expect(page.get_by_text("Below is the best plan found so far.")).to_be_visible(timeout=120_000)
    expect(the_map(page)).not_to_have_attribute("data-flows", "0")
    (cbc,) = eventually(lambda: solvers_under(psutil.Process()), 120)
    expect(page.get_by_text("the best plan so far is within")).to_be_visible()
    choose(page, "Legs on the map", "Direct")
    assert address(page)["view.legs"] == "Direct"
    other = new_page(browser)
    visit(other, f"{server}/depots")
    expect(figure(other, "Depots open")).to_have_text("22")
    other.context.close()
    assert solvers_under(psutil.Process()) == [cbc]
    page.get_by_role("button", name="Cancel").click()
    expect(figure(page, "Depots open")).to_be_visible()
    expect(page.get_by_role("button", name="Start again")).to_be_visible()
    assert eventually(lambda: has_ended(cbc), 15)
    assert solvers_under(psutil.Process()) == []


def test_an_awkward_depot_name_stays_text_in_every_tab_and_in_the_address(page, server):
    page.on("dialog", lambda dialog: pytest.fail(dialog.message))
    upload_case(page, server, small_case(depot=AWKWARD_NAME))
    expect(figure(page, "Total cost")).to_have_text("1,690 PLN")
    expect(the_map(page).locator(".place-label", has_text=AWKWARD_NAME)).to_have_count(1)
    open_tab(page, "Charts")
    expect(page.locator(".gtitle", has_text=f"Cost curve: {AWKWARD_NAME}")).to_be_visible()
    open_tab(page, "How many depots?")
    page.get_by_role("button", name="Work out the cost").click()
    expect(page.get_by_text("No plan exists with 0 depots.")).to_be_visible()
    open_tab(page, "Open or close one")
    choose(page, "What would it cost to", f"Close {AWKWARD_NAME}")
    expect(page.get_by_text("That costs 490.00 PLN (28.99%) more.")).to_contain_text(AWKWARD_NAME)
    page.get_by_role("button", name="Make this a what-if").click()
    expect(page.locator(".st-key-what-changed")).to_contain_text(f"closes ({AWKWARD_NAME})")
    assert address(page)[f"status.{AWKWARD_NAME}"] == "closed"
    page.get_by_text("Choice of depots").click()
    choose(page, "Held open", AWKWARD_NAME)
    expect(page.locator(".st-key-what-changed")).to_contain_text("The same depots stay open.")
    assert address(page)[f"status.{AWKWARD_NAME}"] == "open"


def test_where_no_plan_exists_the_page_names_the_limit(page, server):
    visit(page, f"{server}/depots?min_depots=45")
    expect(page.get_by_role("alert")).to_contain_text("Lower the fewest depots from 45 to 40.")
    page.get_by_role("button", name="Reset the what-ifs").click()
    expect(figure(page, "Depots open")).to_have_text("22")


def test_a_late_tick_of_the_progress_bar_does_not_blank_a_page_without_a_plan(page):
    # The bar always shows, and what it draws reaches the browser before the page is run again.
    slowed = (
        "import runpy, time, pages.widgets.background as own; own._GRACE_SECONDS = 0;"
        "own.adopt_address = lambda page: time.sleep(0.1);"
        "runpy.run_module('streamlit', run_name='__main__')"
    )
    page.add_init_script(
        "const send = WebSocket.prototype.send;"
        "WebSocket.prototype.send = function (data) {"
        " const copy = data.slice(); window.sendAgain = () => send.call(this, copy);"
        " send.call(this, data); };"
    )
    with running_server(command=[sys.executable, "-c", slowed, "run", "app.py"]) as server:
        visit(page, f"{server}/depots?min_depots=45")
        expect(page.get_by_role("alert")).to_contain_text("No plan exists")
        settle(page)
        page.evaluate("sendAgain()")
        settle(page)
        page.get_by_role("button", name="Reset the what-ifs").click()
        expect(figure(page, "Depots open")).to_have_text("22")


def test_a_case_without_candidates_gets_some_proposed(page, server):
    upload_case(page, server, load_example("pitwood-depots"), left_out=("depots", "legs"))
    bare = address(page)["case"]
    page.get_by_role("button", name="Propose candidates").click()
    expect(page.get_by_role("alert")).to_contain_text("Give the fixed cost")
    page.locator(".st-key-proposal-fixed_cost input").fill("600000")
    page.get_by_role("button", name="Propose candidates").click()
    expect(page.locator(".headline")).to_contain_text("of the 20 candidate depots")
    settle(page)
    assert address(page)["case"] != bare
    assert list(address(page)) == ["case"]


def test_a_case_without_prices_is_asked_for_those_of_its_legs(page, server):
    upload_case(page, server, small_case(), left_out=["legs"])
    page.get_by_role("textbox", name=re.compile("To depots.*Rate")).fill("0,1")
    page.get_by_role("button", name="Use these prices").click()
    expect(page.get_by_role("alert")).to_contain_text("and one for the way on")
    page.get_by_role("textbox", name=re.compile("From depots.*Rate")).fill("0,1")
    page.get_by_role("button", name="Use these prices").click()
    expect(figure(page, "Total cost")).to_have_text("1,690 PLN")


def test_depots_that_one_rate_bypasses_are_used_at_a_click(page, server):
    plants = [{"name": "Mine", "demand": 100, "lat": 52.0, "lon": 19.0}]
    upload_case(page, server, small_case(plants=plants), left_out=["legs"])
    page.goto(f"{page.url.partition('?')[0]}?case={address(page)['case']}&fixed_rate=0.1")
    expect(figure(page, "Depots open")).to_have_text("0")
    page.get_by_role("button", name="Send everything through depots").click()
    expect(figure(page, "Total cost")).to_have_text("1,690 PLN")
