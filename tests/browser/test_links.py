import re

import pytest
from playwright.sync_api import expect

from core.planners import PLANNERS
from tests.browser.driver import free_port, running_server, settle, slider, the_map, visit
from tests.browser.linking import (
    button,
    can_delete,
    nudge,
    shared_link,
    upload,
    visitor,
    what_is_shown,
)
from tests.support import ROOT, run_cli
from tests.waiting import eventually


def assert_no_plan(page, message):
    expect(page.get_by_role("alert")).to_contain_text(message)
    expect(page.locator(".figure")).to_have_count(0)


def test_a_link_outlives_the_server_and_only_its_saver_can_delete_it(browser, page, tmp_path):
    env, port = {"HAULPLAN_DATABASE_URL": f"sqlite:///{tmp_path}/store.db"}, free_port()
    with running_server(env, port=port) as url:
        visit(page, f"{url}/sugar")
        example = what_is_shown(page)
        upload(page)
        nudge(page, "quota_pct")
        seen, link = what_is_shown(page), shared_link(page)
        assert re.fullmatch(rf"{url}/sugar\?case=[0-9a-f]{{32}}&quota_pct=99", link)
        assert link == page.url
        assert all(mine != theirs for mine, theirs in zip(seen, example, strict=True))
        page.goto("about:blank")
    with running_server(env, port=port), visitor(browser, link) as viewer:
        assert what_is_shown(viewer) == seen
        assert not can_delete(viewer)
        visit(page, link)
        assert can_delete(page)
        page.get_by_text("Delete this case").click()
        button(page, "Delete for good").click()
        expect(page.get_by_text("The case is deleted")).to_be_visible()
        expect(page).to_have_url(f"{url}/sugar")
        slider(viewer, "quota_pct").press("ArrowLeft")
        assert_no_plan(viewer, "There is no case with this link")


def test_the_map_and_the_link_are_right_under_a_sub_path(browser, page):
    # A path that ends like a page's name is the hardest to tell from the page.
    with running_server(base_path="/plans/sugar") as url:
        visit(page, f"{url}/")
        page.get_by_role("link", name="Sugar quota").click()
        expect(the_map(page)).not_to_have_attribute("data-flows", "0")
        assert shared_link(page) == f"{url}/sugar?case=sugar-2013"
        with visitor(browser, shared_link(page)) as viewer:
            assert what_is_shown(viewer) == what_is_shown(page)
        paths = {cookie["name"]: cookie["path"] for cookie in page.context.cookies()}
        assert paths["haulplan_owner"] == "/plans/sugar"


@pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)
def test_each_planners_link_names_its_case_and_leaves_out_the_language(server, page, planner):
    what_if = "gap=0.2" if planner.slow else "supply_pct=101"
    visit(page, f"{server}/{planner.page}?{what_if}&lang=en&utm_source=mail")
    assert shared_link(page) == f"{server}/{planner.page}?case={planner.examples[0]}&{what_if}"


def test_the_link_can_be_copied_with_the_keyboard_alone(server, page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(page, f"{server}/sugar?quota_pct=90")
    button(page, "Share").press("Enter")
    copy = page.get_by_role("button", name="Copy to clipboard")
    expect(copy).to_be_visible()
    copy.press("Enter")
    copied = eventually(lambda: page.evaluate("navigator.clipboard.readText()"))
    assert copied == f"{server}/sugar?case=sugar-2013&quota_pct=90"


def test_an_upload_is_listed_for_its_saver_after_a_reload_and_for_nobody_else(
    browser, server, page
):
    visit(page, f"{server}/sugar")
    upload(page)
    visit(page, f"{server}/sugar")
    with visitor(browser, f"{server}/sugar") as stranger:
        for someone, listed in ((page, 1), (stranger, 0)):
            someone.get_by_role("button", name="Open another case").click()
            cases = someone.get_by_role("radiogroup", name="Case")
            expect(cases.get_by_text("Sugar beet in Poland")).to_be_visible()
            expect(cases.get_by_text("Our own figures")).to_have_count(listed)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        (f"case={'0' * 32}", "There is no case with this link"),
        ("case=", "There is no case with this link"),
        ("link=abc", "There is no case with this link"),
        ("quota_pct=9x", "“9x” is not a number"),
        ("quota_pct=-5", "-5 is negative"),
        ("quota_pc=90", "did you mean quota_pct?"),
    ],
)
def test_a_mangled_link_says_so_and_shows_no_example(server, page, query, message):
    visit(page, f"{server}/sugar?{query}")
    assert_no_plan(page, message)


def test_what_ifs_too_long_to_send_are_stored_behind_a_short_link(browser, server, page):
    visit(page, f"{server}/sugar?quota_pct=90.{'0' * 2000}")
    button(page, "Share").click()
    button(page, "Shorten this long link").click()
    code = page.get_by_test_id("stCode")
    expect(code).to_have_text(re.compile(r"/sugar\?link=[0-9a-f]{32}$"))
    with visitor(browser, code.inner_text()) as viewer:
        assert what_is_shown(viewer) == what_is_shown(page)
        nudge(viewer, "quota_pct")
        assert viewer.url == f"{server}/sugar?case=sugar-2013&quota_pct=89"


def test_the_command_lines_link_opens(server, page, capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    options = ["--set", "quota_pct=90", "--base-url", server]
    visit(page, run_cli(capsys, "share", "sugar", ROOT / "data/examples/sugar-2013", *options)[1])
    stored = what_is_shown(page)
    page.goto(f"{server}/sugar?quota_pct=90")
    settle(page)
    assert stored[1:] == what_is_shown(page)[1:]


def test_an_examples_names_follow_the_reader_and_its_link_keeps_the_stored_ones(server, page):
    visit(page, f"{server}/campaign?case=campaign-8&exclude=Factory+7&delay.Factory+2=3&lang=pl")
    expect(page.get_by_text("Wyłączone: Cukrownia 7")).to_contain_text("Cukrownia 2: początek")
    button(page, "Udostępnij").click()
    expect(page.get_by_test_id("stCode")).to_contain_text(
        re.compile(r"exclude=Factory.+7&delay.Factory.+2=3")
    )
    page.keyboard.press("Escape")
    button(page, "English").click()
    expect(page.get_by_text("Taken out: Factory 7")).to_contain_text("Factory 2 starts 3 days")
