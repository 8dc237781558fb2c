"""A real server and a real Chromium, for tests, benchmarks and screenshots."""

import csv
import io
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.support import ROOT

PATIENCE_MS = int(os.environ.get("PATIENCE_MS", 60_000))
expect.set_options(timeout=PATIENCE_MS)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def running_server(env=None, command=None, port=None, cwd=ROOT, base_path=""):
    """Gives the address of a freshly started server, which no page request has reached yet."""
    port = port or free_port()
    url = f"http://127.0.0.1:{port}{base_path}"
    command = command or [sys.executable, "-m", "core", "serve"]
    settings = {
        "STREAMLIT_SERVER_HEADLESS": "true",
        "STREAMLIT_SERVER_PORT": str(port),
        "STREAMLIT_SERVER_BASE_URL_PATH": base_path,
        "STREAMLIT_CLIENT_SHOW_ERROR_DETAILS": "full",
    }
    with tempfile.TemporaryFile("w+") as log:
        server = subprocess.Popen(
            command, cwd=cwd, env=os.environ | settings | (env or {}), stdout=log, stderr=log
        )
        try:
            _wait_until_healthy(url, server)
            yield url
        finally:
            server.terminate()
            try:
                server.wait(10)
            except subprocess.TimeoutExpired:
                server.kill()
                server.wait()
            log.seek(0)
            if "Traceback" in (output := log.read()):
                print(output, file=sys.stderr)


def _wait_until_healthy(url, server):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while server.poll() is None and time.monotonic() < deadline:
        try:
            with direct.open(f"{url}/_stcore/health", timeout=2):
                return
        except OSError:
            time.sleep(0.1)
    raise RuntimeError(f"the server at {url} did not start")


def chromium_on_path():
    names = ("chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def running_browser():
    """Every host but this machine is unreachable."""
    flags = [
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--no-proxy-server",
        "--disable-gpu",
        "--disable-quic",
    ]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_on_path(), args=flags)
        yield browser
        browser.close()


def new_page(browser, **options):
    """A visitor with nothing in common with any other. `page.outside` lists foreign requests."""
    options = {"viewport": {"width": 1366, "height": 768}, "locale": "en-GB"} | options
    page = browser.new_context(**options).new_page()
    page.set_default_timeout(PATIENCE_MS)
    page.outside = []

    def note(request):
        if request.url.startswith("http") and not request.url.startswith("http://127.0.0.1"):
            page.outside.append(request.url)

    page.on("request", note)
    # A page that crashes goes blank, and a test then sees only a timeout.
    page.on("pageerror", lambda error: print(f"In the browser: {error}", file=sys.stderr))
    return page


def settle(page):
    """Waits until the script has run to its end, and fails if it raised."""
    page.get_by_test_id("stElementContainer").locator("visible=true").first.wait_for()
    for _ in range(2):
        page.wait_for_timeout(250)
        page.locator('[data-test-script-state="notRunning"]').wait_for()
    assert page.get_by_test_id("stException").all_inner_texts() == []


def visit(page, url):
    page.goto(url)
    settle(page)


def the_map(page):
    """Has `data-flows`, the number of flows drawn, and `data-draws`, a count of redrawings."""
    return page.frame_locator("iframe[title*=st_folium]").first.locator(".frame[data-draws]")


def figure(page, label):
    own = page.locator(".figure").filter(has=page.get_by_text(label, exact=True))
    return own.locator(".value").first


def slider(page, key):
    return page.locator(f".st-key-set-{key}").get_by_role("slider")


def choose(page, label, option):
    """By typing: Streamlit's list drops a click that comes just as it, or the page, scrolls."""
    box = page.get_by_role("combobox", name=label)
    settle(page)
    page.wait_for_function("document.getAnimations().every(a => a.playState !== 'running')")
    box.focus()
    settle(page)
    box.fill(option)
    expect(page.get_by_role("option").first).to_have_text(option)
    box.press("Enter")
    page.keyboard.press("Escape")
    settle(page)


def open_tab(page, name):
    tab = page.get_by_role("tab", name=name, exact=True)
    tab.click()
    settle(page)
    expect(tab).to_have_attribute("aria-selected", "true")


def csv_file(table, *rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return {"name": f"{table}.csv", "mimeType": "text/csv", "buffer": text.getvalue().encode()}


def upload(page, files):
    """Through a planner's sidebar."""
    page.get_by_text("Upload your own figures").click()
    page.locator("input[type=file]").set_input_files(files)
    settle(page)


def unfold(page, label):
    page.locator("summary").get_by_text(label, exact=True).click()
    settle(page)


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).first.click()
    return download.value.path().read_bytes()
