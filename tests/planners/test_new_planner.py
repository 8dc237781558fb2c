"""One class, one page and a line in the catalogue make a planner."""

import shutil

import openpyxl
import pytest
from streamlit.testing.v1 import AppTest

from core import load_case, plan_transport
from core.planners import PLANNERS
from core.planners.batches import sweep
from core.planners.comparison import Comparison
from pages.widgets import frame
from tests.planners.toy import HALF
from tests.support import ROOT, run_cli, run_json

CASE = load_case("timber-5x3")
COST = plan_transport(CASE, {"demand_pct": 50}).total_cost
PAGE = """
from core.flow import Plan
from pages.widgets.answer import show_answer, solved
from pages.widgets.view import planner_page

planner_page("half", lambda view: None, lambda view: show_answer(*solved(view, Plan)))
"""


@pytest.fixture(autouse=True)
def in_the_catalogue(monkeypatch):
    monkeypatch.setitem(PLANNERS, HALF.name, HALF)
    monkeypatch.setitem(frame.PAGES, HALF.page, HALF.title)


@pytest.mark.parametrize("suffix", [".xlsx", ".html", ".csv", ".geojson"])
def test_it_has_a_command_with_reports(capsys, tmp_path, suffix):
    report = tmp_path / f"plan{suffix}"
    assert run_json(capsys, "half", "timber-5x3", "--out", report)["total_cost"] == COST
    assert report.stat().st_size > 100


def test_it_explains_and_warns_like_the_others(capsys):
    code, _out, err = run_cli(capsys, "half", "timber-5x3", "--set", "max_km=5")
    assert code == 3 and "is the least that works" in err
    assert "another planner" in HALF.solve(CASE, {"quota_pct": 90}).warnings[0]


def test_it_has_a_template_and_links(capsys, tmp_path):
    assert run_cli(capsys, "template", "half", tmp_path / "blank.xlsx")[0] == 0
    assert openpyxl.load_workbook(tmp_path / "blank.xlsx")["plants"].max_column == 2
    assert "/half?case=timber-5x3" in run_cli(capsys, "share", "half", "timber-5x3")[1]


def test_it_can_be_swept_and_compared():
    costs = sweep(HALF, CASE, {}, "demand_pct", [100, 200]).values["total_cost"]
    assert costs.tolist() == [COST, 3_950_000]
    plans = {"half": HALF.solve(CASE), "all": HALF.solve(CASE, {"demand_pct": 200})}
    assert "3.95 million" in Comparison(HALF, plans).sentences()[0]


def test_it_is_on_the_start_page_and_its_own_page_shows_the_plan(tmp_path):
    (tmp_path / "pages").mkdir()
    for script in [ROOT / "app.py", *ROOT.glob("pages/*.py")]:
        shutil.copy(script, tmp_path / script.relative_to(ROOT))
    (tmp_path / "pages" / "half.py").write_text(PAGE)
    app = AppTest.from_file(tmp_path / "app.py", default_timeout=120).run()
    assert not app.exception and any(HALF.question in text.proto.body for text in app.get("html"))
    app.switch_page("pages/half.py").run()
    assert not app.exception and any(">Haulage work</dt>" in e.proto.body for e in app.get("html"))
