import pytest
from playwright.sync_api import expect

from tests.browser.driver import running_server, settle, visit
from tests.browser.linking import (
    button,
    can_delete,
    nudge,
    shared_link,
    upload,
    visitor,
    what_is_shown,
)
from tests.postgres import running_postgres
from tests.waiting import eventually


@pytest.fixture(scope="module")
def postgres():
    with running_postgres() as cluster:
        yield cluster


@pytest.fixture(scope="module")
def replicas(postgres):
    env = {"HAULPLAN_DATABASE_URL": postgres.new_database()}
    with running_server(env) as first, running_server(env) as second:
        yield first, second


def test_a_link_made_on_one_server_opens_on_another_until_deleted(browser, page, replicas):
    visit(page, f"{replicas[0]}/sugar")
    upload(page)
    nudge(page, "quota_pct")
    with visitor(browser, shared_link(page).replace(*replicas)) as viewer:
        assert what_is_shown(viewer) == what_is_shown(page)
        assert can_delete(page)
        page.get_by_text("Delete this case").click()
        button(page, "Delete for good").click()
        expect(page.get_by_text("The case is deleted")).to_be_visible()
        viewer.reload()
        expect(viewer.get_by_text("There is no case with this link")).to_be_visible()


def test_planning_goes_on_without_the_database_and_the_link_works_once_it_is_back(
    browser, page, postgres, replicas
):
    with postgres.stopped():
        visit(page, f"{replicas[0]}/sugar")
        upload(page, notice="an upload lasts only until")
        nudge(page, "quota_pct")
        seen = what_is_shown(page)
        warning = page.get_by_test_id("stSidebar").get_by_role("alert")
        expect(warning).to_contain_text("Sharing is not working")
        button(page, "Share").click()
        expect(page.get_by_test_id("stPopoverBody")).to_contain_text("This case has no link yet")
        page.keyboard.press("Escape")
        with visitor(browser, page.url) as viewer:
            expect(viewer.get_by_role("alert")).to_contain_text("Sharing is not working")
            expect(viewer.locator(".figure")).to_have_count(0)

    def is_saved():
        page.locator(".st-key-save-again button").click()
        settle(page)
        return not warning.count()

    eventually(is_saved)
    with visitor(browser, page.url.replace(*replicas)) as viewer:
        assert what_is_shown(viewer) == seen
