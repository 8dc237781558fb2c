from playwright.sync_api import expect

from tests.browser.driver import running_server, settle, visit
from tests.browser.linking import button, nudge, upload, visitor
from tests.support import AWKWARD_NAME

NAME = AWKWARD_NAME[:58]


def save(page, name):
    button(page, "Save scenario").click()
    page.get_by_label("Name of the scenario").fill(name)
    button(page, "Save").click()
    settle(page)
    return page.get_by_test_id("stPopoverBody")


def rows(page):
    return page.locator("[class*=st-key-scenario-]")


def test_scenarios_are_saved_renamed_reopened_and_removed_by_their_saver(browser, server, page):
    visit(page, f"{server}/sugar?quota_pct=90")
    expect(save(page, NAME)).to_contain_text("Saved as")
    page.keyboard.press("Escape")
    nudge(page, "quota_pct")
    for name, answer in ((" ", "Give the scenario a name"), (NAME, "You already have")):
        expect(save(page, name)).to_contain_text(answer)
        page.keyboard.press("Escape")
    save(page, "Lower").get_by_role("link", name="Compare scenarios").click()
    expect(rows(page)).to_contain_text([NAME, "Lower"])

    compare = f"{server}/compare?planner=sugar&case=sugar-2013"
    with visitor(browser, compare) as stranger:
        expect(stranger.get_by_role("link", name="Reopen")).to_have_count(0)
    visit(page, compare)
    rows(page).first.get_by_role("button", name="Rename").click()
    page.get_by_label("New name").fill("Low")
    button(page, "Save").click()
    expect(rows(page).first).not_to_contain_text(NAME)
    rows(page).last.get_by_role("button", name="Remove").click()
    button(page, "Remove “Lower”").click()
    expect(rows(page)).to_have_count(1)

    visit(page, compare)
    expect(rows(page).locator(".stHtml")).to_have_text(["Low"])
    rows(page).get_by_role("link", name="Reopen").click()
    expect(page).to_have_url(f"{server}/sugar?case=sugar-2013&quota_pct=90")


def test_a_full_store_says_so_and_the_visit_keeps_its_case_and_scenarios(page):
    with running_server({"HAULPLAN_STORE_LIMIT_MB": "0.001"}) as url:
        visit(page, f"{url}/sugar")
        upload(page)
        warning = page.get_by_test_id("stSidebar").get_by_role("alert")
        expect(warning).to_contain_text("the store would pass its limit")
        popover = save(page, "As it is")
        expect(popover).to_contain_text("New scenarios last only until")
        popover.get_by_role("link", name="Compare scenarios").click()
        expect(rows(page)).to_contain_text(["As it is"])
