"""The map: its size, a chosen place, the keyboard and a phone."""

import re

from playwright.sync_api import expect

from core import load_case, plan_transport
from tests.browser.driver import running_server, the_map, visit
from tests.support import INPUTS
from tests.waiting import eventually

_LABELS_OUT_OF_SIGHT = """map => {
    const box = node => node.getBoundingClientRect();
    const frame = box(map.querySelector(".leaflet-container"));
    const controls = [...map.querySelectorAll(".leaflet-control")].map(box);
    const meet = (a, b) => a.left < b.right - 2 && b.left < a.right - 2
        && a.top < b.bottom - 2 && b.top < a.bottom - 2;
    return [...map.querySelectorAll(".place-label")].filter(label =>
        box(label).left < frame.left - 2 || box(label).right > frame.right + 2
        || controls.some(control => meet(control, box(label)))).map(label => label.textContent);
}"""


def test_the_tab_key_gets_past_the_map_in_a_few_steps(page, server):
    visit(page, f"{server}/sugar")
    expect(the_map(page).locator(".place-label").first).to_be_visible()
    the_map(page).locator(".leaflet-container").focus()
    for _ in range(10):
        page.keyboard.press("Tab")
    assert not the_map(page).evaluate("() => document.hasFocus()")


def test_on_a_phone_no_label_is_cut_off_or_under_the_legend(page, server):
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, f"{server}/sugar")
    drawing = the_map(page)
    expect(drawing.locator(".place-label").nth(11)).to_be_visible()
    assert drawing.evaluate(_LABELS_OUT_OF_SIGHT) == []
    drawing.get_by_text("Legend").click()
    page.wait_for_timeout(500)
    assert drawing.evaluate(_LABELS_OUT_OF_SIGHT) == []


def test_the_map_fills_the_window_beside_its_chart_and_moves_nothing_as_it_loads(page, server):
    page.set_viewport_size({"width": 1920, "height": 950})
    held = []
    page.route("**/leaflet.js*", lambda route: held.append(route))
    visit(page, f"{server}/sugar")
    below = page.get_by_text("How this was computed")
    script = eventually(lambda: page.wait_for_timeout(50) or held)[0]
    # Streamlit fetches the code that shows HTML, and with it the style, apart from the page.
    expect(page.locator(".headline")).to_be_visible()
    before = below.bounding_box()
    script.continue_()
    expect(the_map(page).locator(".bar").first).to_contain_text("wielkopolskie")
    frame = the_map(page).bounding_box()
    assert frame["height"] >= 620 and frame["y"] + frame["height"] <= 950
    assert below.bounding_box() == before
    the_map(page).get_by_role("button", name="Full screen").click()
    eventually(lambda: the_map(page).evaluate("frame => document.fullscreenElement === frame"))


def test_a_click_on_a_plant_shows_its_flows_and_figures_until_it_is_undone(page, server):
    visit(page, f"{server}/timber")
    drawing = the_map(page)
    expect(drawing).to_have_attribute("data-shown", "21")
    drawing.locator(".place.square").last.click()
    expect(drawing.locator(".chosen")).to_contain_text("Rad-Więc")
    expect(drawing.locator(".chosen")).to_contain_text("Receives")
    own = (plan_transport(load_case("timber-east")).flows["to"] == "Rad-Więc").sum()
    expect(drawing.locator("path.flow")).to_have_count(int(own))
    drawing.get_by_role("button", name="Show all").click()
    expect(drawing).to_have_attribute("data-shown", "21")


def test_a_first_click_on_a_map_that_runs_past_the_window_does_not_scroll(page, server):
    page.set_viewport_size({"width": 1440, "height": 700})
    visit(page, f"{server}/timber")
    drawing = the_map(page)
    expect(drawing).to_have_attribute("data-shown", "21")
    frame = page.locator(".st-key-frame-map")
    before = frame.bounding_box()
    assert before["y"] + before["height"] > 700
    page.mouse.click(before["x"] + 200, before["y"] + 60)
    page.wait_for_timeout(300)
    assert frame.bounding_box() == before


def test_streets_come_from_the_hosts_tile_server_with_a_referer(page):
    env = {"HAULPLAN_TILE_URL": "/tiles/{z}/{x}/{y}.png", "HAULPLAN_TILE_CREDIT": "<b>Ours</b>"}
    with running_server(env) as url:
        visit(page, f"{url}/sugar")
        with page.expect_request("**/tiles/**") as asked:
            the_map(page).get_by_text("Streets").click()
        assert asked.value.headers["referer"] == f"{url}/"
        expect(the_map(page)).to_contain_text("<b>Ours</b>")


def test_factories_among_their_growers_are_named_and_a_village_lists_its_own(page, server):
    visit(page, f"{server}/data")
    page.locator("input[type=file]").first.set_input_files(INPUTS / "growers.xlsx")
    page.get_by_role("button", name="Plan it: Sugar quota").click()
    drawing, factories = the_map(page), load_case(INPUTS / "growers.xlsx").table("plants")["name"]
    expect(drawing.locator(".place-label:not(.minor)")).to_have_count(len(factories))
    drawing.locator(".bar.link").first.click()
    village = drawing.locator(".chosen .bar").filter(has_text=re.compile(r"\(\d\)")).first
    village.click()
    expect(drawing.locator(".chosen p").first).to_contain_text(" and ")
