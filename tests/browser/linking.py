"""Steps that the tests of links, scenarios and sign-in share."""

from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.driver import new_page, settle, slider, the_map, visit
from tests.support import ROOT
from tests.waiting import eventually


@contextmanager
def visitor(browser, url, **options):
    """Someone with a browser of their own."""
    page = new_page(browser, **options)
    try:
        visit(page, url)
        yield page
        assert page.outside == []
    finally:
        page.context.close()


def button(page, name):
    return page.get_by_role("button").filter(has=page.get_by_text(name, exact=True)).last


def upload(page, notice="anyone with the link can see them"):
    """An example's files under a title and a harvest of their own, after reading the notice."""
    folder = ROOT / "data/examples/sugar-2013"
    files = {path.name: path.read_text() for path in folder.iterdir()}
    kept = [line for line in files["settings.csv"].splitlines() if not line.startswith("title")]
    files["settings.csv"] = "\n".join([*kept, "title,Our own figures", "supply_pct,104", ""])
    page.get_by_text("Upload your own figures").click()
    expect(page.get_by_text(notice)).to_be_visible()
    page.locator("input[type=file]").first.set_input_files(
        [{"name": n, "mimeType": "text/csv", "buffer": text.encode()} for n, text in files.items()]
    )
    expect(page.get_by_role("heading", name="Our own figures")).to_be_visible()
    settle(page)
    what_is_shown(page)


def nudge(page, key):
    """Ends only when the map, which lags behind the page, has been drawn again."""
    address, draws = page.url, the_map(page).get_attribute("data-draws")
    slider(page, key).press("ArrowLeft")
    expect(page).not_to_have_url(address)
    expect(the_map(page)).not_to_have_attribute("data-draws", draws)
    settle(page)


def shared_link(page):
    button(page, "Share").click()
    link = page.get_by_test_id("stPopoverBody").get_by_test_id("stCode").inner_text().strip()
    page.keyboard.press("Escape")
    settle(page)
    return link


def can_delete(page):
    """Leaves the Share box open."""
    button(page, "Share").click()
    page.get_by_text("anyone with the link can see it").wait_for()
    settle(page)
    return bool(page.get_by_text("Delete this case").count())


def what_is_shown(page):
    """The title, the figures and the map's shapes, once still: the map gets its size late."""
    readings = [_reading(page)]

    def is_still():
        readings.append(_reading(page))
        return readings[-1] == readings[-2]

    eventually(is_still)
    return readings[-1]


def _reading(page):
    expect(the_map(page)).not_to_have_attribute("data-flows", "0")
    page.locator(".figure").first.wait_for()
    settle(page)
    return (
        page.get_by_role("heading", level=1).inner_text(),
        page.locator(".figure").all_inner_texts(),
        the_map(page).locator("path").evaluate_all("all => all.map(p => p.getAttribute('d'))"),
    )
