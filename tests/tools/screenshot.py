"""Takes the README's picture from the running product: `make screenshot`."""

import tempfile

from tests.browser.driver import new_page, running_browser, running_server, the_map, visit
from tests.support import ROOT


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        running_server({"HAULPLAN_DATABASE_URL": f"sqlite:///{folder}/store.db"}) as url,
        running_browser() as browser,
    ):
        page = new_page(browser)
        visit(page, f"{url}/sugar?quota_pct=90")
        the_map(page).wait_for()
        page.wait_for_timeout(1000)
        page.screenshot(path=ROOT / "docs" / "screenshot.png")


if __name__ == "__main__":
    main()
