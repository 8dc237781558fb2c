"""The product works when installed outside the checkout, with only its declared dependencies."""

import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.driver import running_server, the_map, visit
from tests.support import ROOT


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def elsewhere(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "venv", "venv", cwd=folder)
    return folder


def from_wheel(folder):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def from_git(folder):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [from_wheel, from_git])
def test_the_commands_and_pages_work_once_installed(source, elsewhere, page):
    python, haulplan = (elsewhere / "venv" / "bin" / name for name in ("python", "haulplan"))
    run(python, "-m", "pip", "uninstall", "--yes", "haulplan", cwd=elsewhere)
    pins = ROOT / "requirements.txt"
    run(python, "-m", "pip", "install", "--constraint", pins, source(elsewhere), cwd=elsewhere)

    assert "2.35 million t" in run(
        haulplan, "sugar", "sugar-2013", "--out", "plan.html", cwd=elsewhere
    )
    script = (
        "from haulplan.core import *; print(plan_transport(load_case('timber-5x3')).total_cost)"
    )
    assert float(run(python, "-c", script, cwd=elsewhere)) == pytest.approx(3_950_000)
    with running_server(command=[haulplan, "serve"], cwd=elsewhere) as url:
        for name in ("sugar", "campaign", "timber", "depots"):
            visit(page, f"{url}/{name}")
            expect(the_map(page).locator("path.flow").first).to_be_attached()
        # Only the packaged configuration hides Streamlit's own menu.
        expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)
