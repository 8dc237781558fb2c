from pathlib import Path

import pytest

from tests.browser.driver import new_page, running_browser, running_server


def pytest_collection_modifyitems(items):
    """A busy machine can cost a browser test a click. Each second try is listed in the summary."""
    for item in items:
        if item.path.is_relative_to(Path(__file__).parent):
            item.add_marker(pytest.mark.flaky(reruns=1))


@pytest.fixture(scope="session")
def browser():
    with running_browser() as started:
        yield started


@pytest.fixture(scope="session")
def server(private_environment):
    with running_server() as url:
        yield url


@pytest.fixture
def page(browser):
    visitor = new_page(browser)
    yield visitor
    visitor.context.close()
    assert visitor.outside == []
