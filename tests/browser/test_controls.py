"""Controls keep showing what the address holds, whatever happens to the page around them."""

import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import expect
from websockets.asyncio.client import connect

from tests.benchmarks.socket_visitor import SocketVisitor
from tests.browser.driver import figure, new_page, running_server, settle, slider, visit


def test_a_stretched_slider_keeps_its_value_when_its_range_shrinks(server, page):
    visit(page, f"{server}/sugar?harvest_pct=400")
    slider(page, "harvest_pct").press("ArrowLeft")
    expect(page).to_have_url(f"{server}/sugar?harvest_pct=399")
    settle(page)
    expect(slider(page, "harvest_pct")).to_have_value("399")


def test_sliders_come_back_right_after_a_faulty_address(server, page):
    visit(page, f"{server}/sugar")
    page.evaluate(
        "history.pushState({}, '', '?quota_pct=x'); dispatchEvent(new PopStateEvent('popstate'))"
    )
    page.get_by_role("button", name="Open the case without").click()
    expect(slider(page, "harvest_pct")).to_have_value("100")
    slider(page, "quota_pct").press("End")
    expect(page).to_have_url(f"{server}/sugar?case=sugar-2013&quota_pct=150")


def test_going_to_another_page_and_back_loses_nothing(server, page):
    address = f"{server}/sugar?quota_pct=90&quota_pool=group&view.tab=ties"
    visit(page, address)
    cost = figure(page, "Haulage cost").inner_text()
    page.get_by_role("link", name="Timber").click()
    expect(figure(page, "Haulage cost")).to_have_text("16,804 PLN")
    page.get_by_role("link", name="Sugar quota").click()
    expect(figure(page, "Haulage cost")).to_have_text(cost)
    expect(slider(page, "quota_pct")).to_have_value("90")
    expect(page.get_by_role("tab", selected=True)).to_have_text("Certain or a tie?")


def test_the_language_follows_the_browser_then_the_switch_for_that_visitor_alone(
    server, page, browser
):
    pole = new_page(browser, locale="pl-PL")
    visit(pole, f"{server}/timber?pricing=fixed&view.tab=trucks")
    expect(figure(pole, "Koszt transportu")).to_have_text("6 800 zł")
    visit(page, f"{server}/timber?pricing=fixed")
    expect(figure(page, "Haulage cost")).to_have_text("6,800 PLN")
    pole.get_by_role("button", name="English").click()
    expect(figure(pole, "Haulage cost")).to_have_text("6,800 PLN")
    expect(pole.get_by_role("combobox", name="Haulage is priced by")).to_have_value("Fixed rate")
    expect(pole.get_by_role("tab", selected=True)).to_have_text("Trucks")
    pole.get_by_role("link", name="Sugar quota").click()
    expect(figure(pole, "Area not to sow")).to_have_text("38,732 ha")
    pole.context.close()
    visit(page, f"{server}/sugar?lang=pl")
    expect(figure(page, "Areał do ograniczenia")).to_have_text("38 732 ha")


def test_a_decimal_comma_is_read_in_an_english_browser_and_a_slip_is_named(server, page):
    visit(page, f"{server}/timber")
    page.get_by_test_id("stSidebar").get_by_text("Trucks", exact=True).click()
    payload = page.get_by_role("textbox", name="Truck payload")
    payload.fill("24,5")
    payload.press("Enter")
    expect(page).to_have_url(f"{server}/timber?payload_t=24.5")
    settle(page)
    payload.fill("heavy")
    payload.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("“heavy” is not a number")
    expect(payload).to_have_value("24.5")


def test_a_case_for_another_planner_leads_to_the_right_one(server, page):
    visit(page, f"{server}/campaign?case=timber-east")
    page.get_by_role("link", name="the planners that fit it").click()
    page.get_by_role("button", name="Plan it").click()
    expect(figure(page, "Haulage cost")).to_have_text("16,804 PLN")


def test_no_key_press_is_lost_while_the_page_catches_up(server, page):
    visit(page, f"{server}/sugar")
    slider(page, "quota_pct").focus()
    for step in range(30):
        page.keyboard.press("ArrowLeft")
        page.wait_for_timeout(150 + 40 * (step % 5))
    expect(page).to_have_url(f"{server}/sugar?quota_pct=70")


def after_a_move(server, then):
    """The visitor, once the quota has gone from 95 to 90 and `then` has followed."""

    async def moved():
        stream = f"{server.replace('http', 'ws')}/_stcore/stream"
        async with connect(stream, max_size=None, proxy=None) as socket:
            visitor = SocketVisitor(socket, "sugar", "quota_pct=95")
            await visitor.open()
            await visitor.move("quota_pct", 90)
            visitor.query = "quota_pct=95"
            await then(visitor)
            return visitor

    # Playwright keeps an event loop of its own on this thread.
    with ThreadPoolExecutor() as pool:
        return pool.submit(asyncio.run, moved()).result()


@pytest.mark.parametrize("late_request", [SocketVisitor.redraw_fragment, SocketVisitor.open])
def test_a_request_with_an_address_that_lags_does_not_undo_a_move(server, late_request):
    assert after_a_move(server, late_request).query == "quota_pct=90"


def test_a_slider_that_lags_does_not_undo_going_back(server):
    visitor = after_a_move(server, lambda own: own.move("quota_pct", 80, from_history=True))
    (quota,) = (one for one in visitor.sliders if one.id.endswith("set-quota_pct"))
    assert (visitor.query, quota.set_value, list(quota.value)) == ("quota_pct=95", True, [95])


def test_back_and_forward_bring_their_own_address(server, page):
    visit(page, f"{server}/sugar?quota_pct=90")
    slider(page, "quota_pct").press("ArrowLeft")
    expect(page).to_have_url(f"{server}/sugar?quota_pct=89")
    settle(page)
    page.go_back()
    expect(slider(page, "quota_pct")).to_have_value("90")
    page.go_forward()
    expect(slider(page, "quota_pct")).to_have_value("89")


def test_the_case_list_shows_whole_titles_and_like_the_menu_leads_to_the_better_aim(server, page):
    visit(page, f"{server}/sugar")
    page.get_by_role("link", name="Campaign").click()
    aim = page.get_by_role("combobox", name="Aim")
    expect(aim).to_have_value("Best margin after haulage")
    for title in (
        "Eight sugar factories",
        "Campaign for 18 Polish factories (illustrative losses)",
    ):
        settle(page)
        page.get_by_role("button", name="Open another case").click()
        choice = page.get_by_role("radiogroup", name="Case").get_by_text(title)
        assert choice.evaluate("e => e.scrollWidth <= e.clientWidth")
        choice.click()
        expect(page.get_by_role("heading", level=1)).to_have_text(title)
        expect(choice).to_have_count(0)
    expect(aim).to_have_value("Best margin after haulage")
    visit(page, f"{server}/campaign")
    expect(aim).to_have_value("Most sugar")


@pytest.mark.parametrize("pop_up", ["Save scenario", "Share", "Open another case"])
def test_a_click_on_the_menu_beside_an_open_pop_up_breaks_neither_page_nor_address(
    server, page, pop_up
):
    visit(page, address := f"{server}/sugar?quota_pct=90")
    link = page.get_by_role("link", name="Timber and goods")
    page.get_by_role("button", name=pop_up).click()
    settle(page)
    link.click(force=True)
    expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)
    settle(page)
    expect(page).to_have_url(address)
    link.click()
    expect(figure(page, "Haulage cost")).to_have_text("16,804 PLN")
    expect(page).to_have_url(f"{server}/timber?case=timber-east")


def test_a_move_counts_though_a_second_request_cuts_its_callback_short(page):
    slowed = (
        "import runpy, time, pages.widgets.controls as own; change = own.change_address;"
        "own.change_address = lambda changes: (time.sleep(0.3), change(changes));"
        "runpy.run_module('streamlit', run_name='__main__')"
    )
    page.add_init_script(
        "const send = WebSocket.prototype.send;"
        "WebSocket.prototype.send = function (data) {"
        " const copy = data.slice(); send.call(this, data);"
        " if (window.echoes) setTimeout(() => send.call(this, copy), 100); };"
    )
    command = [sys.executable, "-c", slowed, "run", "app.py", "--server.address", "127.0.0.1"]
    with running_server(command=command) as server:
        visit(page, f"{server}/sugar?quota_pct=91")
        page.evaluate("window.echoes = true")
        slider(page, "quota_pct").press("ArrowLeft")
        expect(figure(page, "Area not to sow")).to_have_text("53,336 ha")
        expect(slider(page, "quota_pct")).to_have_value("90")
