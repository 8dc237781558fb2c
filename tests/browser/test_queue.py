import sys

from playwright.sync_api import expect

from tests.browser.driver import running_server
from tests.browser.linking import button, visitor
from tests.waiting import eventually

COMMAND = [sys.executable, "-m", "streamlit", "run", "tests/browser/held_page.py"]


def test_a_visitor_sees_the_queue_and_gets_a_turn_when_the_first_cancels(browser, tmp_path):
    with (
        running_server({"HAULPLAN_WORKERS": "1"}, COMMAND) as url,
        visitor(browser, f"{url}/?folder={tmp_path}/first") as first,
        visitor(browser, f"{url}/?folder={tmp_path}/second") as second,
    ):
        expect(first.get_by_text("halfway")).to_be_visible()
        expect(second.get_by_text("waiting behind 1 other job")).to_be_visible()
        button(first, "Cancel").click()
        expect(button(first, "Start again")).to_be_visible()
        eventually((tmp_path / "first/cancelled").exists)
        expect(second.get_by_text("halfway")).to_be_visible()
        (tmp_path / "second/go").touch()
        expect(second.get_by_text("Finished")).to_be_visible()
