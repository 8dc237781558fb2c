from urllib.parse import parse_qs, urlencode, urlparse

import pytest
from playwright.sync_api import expect

from tests.browser.driver import choose, figure, open_tab, settle, slider, the_map, unfold, visit
from tests.support import AWKWARD_NAME

TABS = ["Sugar or margin?", "Charts", "Haulage", "What a change is worth"]


def address(page):
    return {key: values[0] for key, values in parse_qs(urlparse(page.url).query).items()}


def told(page):
    return page.get_by_test_id("stAlertContentInfo").first


def press(page, control, key, times=1):
    for _ in range(times):
        control.press(key)
    settle(page)


def late_slider(page):
    return page.locator(".st-key-late").get_by_role("slider")


def test_the_first_screen_says_that_most_sugar_earns_less(page, server):
    visit(page, f"{server}/campaign")
    expect(page.locator(".headline")).to_contain_text(
        "earn 2.2 million PLN less than equal lengths"
    )
    expect(figure(page, "Sugar over equal lengths")).to_have_text("2,601 t")
    expect(the_map(page)).to_have_attribute("data-flows", "32")
    open_tab(page, "Sugar or margin?")
    expect(page.get_by_text("earns 16.54 million PLN more")).to_be_visible()
    page.get_by_role("button", name="Plan for the best margin").click()
    expect(figure(page, "Sugar less haulage")).to_have_text("3,320 million PLN")


def test_a_start_two_weeks_late_is_priced_on_the_first_screen_and_held_in_the_link(page, server):
    visit(page, f"{server}/campaign")
    choose(page, "Move the start of", "Kruszwica")
    press(page, late_slider(page), "ArrowRight", 14)
    expect(told(page)).to_contain_text("Kruszwica starts 14 days late")
    answer = told(page).inner_text()
    assert "t of sugar, worth" in answer
    assert "17 factories slice" in answer
    assert address(page)["start.Kruszwica"] == "2014-10-11"
    expect(page.get_by_role("tab", name="Haulage")).to_be_in_viewport()
    visit(page, f"{server}/campaign?start.Kruszwica=2014-10-11")
    expect(told(page)).to_have_text(answer)
    expect(page.get_by_text("First day: 11 Oct 2014")).to_be_visible()


def test_a_late_start_is_priced_apart_from_other_what_ifs(page, server):
    visit(page, f"{server}/campaign?delay.Glinojeck=14&sugar_content=16")
    expect(told(page)).to_contain_text("costs 3,794 t of sugar")


@pytest.mark.parametrize(
    ("case", "keys"),
    [
        ("campaign-poland", ["beet", "sugar_content", "storage_loss_pct", "sugar_price"]),
        ("campaign-8", ["beet", "storage_loss"]),
    ],
)
def test_each_slider_changes_the_answer_and_the_address(page, server, case, keys):
    visit(page, f"{server}/campaign?case={case}")
    figures = page.locator(".figures").first
    for key in keys:
        earlier = figures.inner_text()
        press(page, slider(page, key), "ArrowRight")
        expect(figures).not_to_have_text(earlier, use_inner_text=True)
        assert key in address(page)


def test_a_case_without_dates_or_sources_shows_its_calendar_and_takes_a_late_start(page, server):
    visit(page, f"{server}/campaign?case=campaign-8")
    expect(page.get_by_text("91.4 days", exact=True)).to_be_in_viewport()
    press(page, late_slider(page), "ArrowRight")
    expect(told(page)).to_contain_text("Factory 1 starts 1 day late")
    choose(page, "Take a factory out", "Factory 7")
    expect(told(page)).to_contain_text("Taken out: Factory 7")


def test_a_method_that_does_not_apply_offers_the_exact_one(page, server):
    visit(page, f"{server}/campaign?case=campaign-8&method=linear&storage_loss=0.002")
    expect(page.get_by_test_id("stAlertContentError")).to_contain_text("negative length")
    page.get_by_role("button", name="Use the exact method").click()
    expect(figure(page, "Sugar made")).to_be_visible()
    assert "method" not in address(page)


def test_the_local_rule_and_the_method_change_the_plan(page, server):
    visit(page, f"{server}/campaign?view.tab=methods")
    expect(page.get_by_text("Control sum, which must equal R: 10,010,060")).to_have_count(3)
    page.get_by_text("Rules and prices").click()
    page.get_by_text("Local beet first").click()
    expect(figure(page, "Haulage cost")).to_have_text("248.6 million PLN")
    choose(page, "Method", "Second iteration for rising losses")
    expect(figure(page, "Sugar over equal lengths")).to_have_text("2,589 t")


def test_choosing_a_target_shows_a_plan_at_once(page, server):
    visit(page, f"{server}/campaign")
    choose(page, "Aim", "A sugar target at least cost")
    expect(page.locator(".headline")).to_contain_text("1.6 million t of sugar need")
    open_tab(page, "Where to grow")
    expect(page.get_by_test_id("stDataFrame")).to_contain_text("Should grow")


def test_an_awkward_factory_name_stays_text_everywhere(page, server, tmp_path):
    tables = {
        "plants": "name,lat,lon,daily_capacity,process_loss,start\n"
        f"{AWKWARD_NAME},52,19,2000,0.9,2024-09-01\nB,51,21,1000,1.2,2024-09-05\n",
        "sources": "name,lat,lon,supply\nNorth,53,19,150000\nSouth,50.5,20,90000\n",
        "settings": "key,value\nsugar_content,17\nstorage_loss,0.03\n"
        "fixed_rate,1\nsugar_price,900\n",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)
    alerts = []
    page.on("dialog", lambda dialog: (alerts.append(dialog.message), dialog.dismiss()))
    visit(page, f"{server}/campaign")
    page.get_by_text("Upload your own figures").click()
    page.locator("input[type=file]").set_input_files(sorted(tmp_path.glob("*.csv")))
    expect(page.locator(".headline")).not_to_contain_text("1.77 million")
    settle(page)
    link = urlencode({"case": address(page)["case"], f"start.{AWKWARD_NAME}": "2024-09-14"})
    visit(page, f"{server}/campaign?{link}")
    press(page, late_slider(page), "ArrowRight")
    expect(told(page)).to_contain_text("14 days late")
    assert told(page).inner_text().replace("\u2060", "").startswith(f"{AWKWARD_NAME} starts")
    expect(the_map(page)).to_be_visible()
    for tab in TABS:
        open_tab(page, tab)
        if tab == "Charts":
            expect(page.locator(".ytick").get_by_text(AWKWARD_NAME).first).to_be_attached()
    unfold(page, "How this was computed")
    assert alerts == []
    assert [frame.locator("img[src=x]").count() for frame in page.frames] == [0] * len(page.frames)
