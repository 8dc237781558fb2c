import subprocess
import sys
from urllib.parse import parse_qsl, urlsplit

import pytest

from core.files import load_case
from core.links import link_to
from core.store import NotFoundError, store
from tests.store.cases import assert_same_case
from tests.support import AWKWARD_NAME, ROOT, run_cli

FOLDER = ROOT / "data/examples/timber-5x3"


@pytest.fixture(autouse=True)
def own_data_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.delenv("HAULPLAN_DATABASE_URL")


def query_of(link):
    return dict(parse_qsl(urlsplit(link.strip()).query, keep_blank_values=True))


def test_share_stores_the_case_and_prints_only_its_link(capsys, tmp_path):
    options = ["--set", "rate_pct=110", "--base-url", "https://example.com/plans/"]
    code, link, notice = run_cli(capsys, "share", "transport", FOLDER, *options)
    case_id = query_of(link)["case"]
    assert (code, link) == (0, f"https://example.com/plans/timber?case={case_id}&rate_pct=110\n")
    assert_same_case(store().open_case(case_id), load_case(FOLDER))
    assert "anyone with the link can see it" in notice
    assert (tmp_path / "haulplan/owner.key").stat().st_mode & 0o077 == 0


def test_an_example_is_shared_by_name_with_nothing_stored(capsys, tmp_path):
    printed = run_cli(capsys, "share", "sugar", "sugar-2013")
    assert printed == (0, "http://localhost:8501/sugar?case=sugar-2013\n", "")
    assert not (tmp_path / "haulplan/store.db").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["transport", FOLDER, "--set", "rate_pct=-1"], "rate_pct"),
        (["depots", FOLDER, "--set", "nosuch=1"], "no such setting"),
        (["depots", FOLDER], "depots"),
        (["campaign", FOLDER], "daily_capacity"),
        (["transport", FOLDER, "--base-url", "example.com"], "--base-url"),
    ],
)
def test_a_link_that_could_not_work_is_refused_before_saving(capsys, tmp_path, arguments, cause):
    code, out, err = run_cli(capsys, "share", *arguments)
    assert (code, out) == (2, "")
    assert cause in err
    assert not (tmp_path / "haulplan/store.db").exists()


@pytest.mark.parametrize("title", ["Short", "Long" * 600])
def test_whoever_shared_a_case_can_delete_it_by_its_link(capsys, title):
    link = run_cli(capsys, "share", "transport", FOLDER, "--set", f"title={title}")[1].strip()
    assert len(link) < 100
    address = query_of(link)
    address = store().open_address(address["link"]) if "link" in address else address
    assert address["title"] == title
    assert run_cli(capsys, "unshare", link)[0] == 0
    with pytest.raises(NotFoundError):
        store().open_case(address["case"])


def test_another_savers_case_cannot_be_deleted(capsys):
    case_id = store().save_case(load_case(FOLDER), "someone else")
    code, _, err = run_cli(capsys, "unshare", case_id)
    assert (code, err) == (2, "Only whoever saved this can change or delete it.\n")
    store().require_case(case_id)


def test_no_link_is_printed_where_the_store_is_full(capsys, monkeypatch):
    monkeypatch.setenv("HAULPLAN_STORE_LIMIT_MB", "0.001")
    code, out, err = run_cli(capsys, "share", "transport", FOLDER)
    assert (code, out) == (1, "")
    assert "limit" in err


def test_any_name_survives_in_a_link_that_ends_in_no_punctuation():
    address = {"exclude": AWKWARD_NAME, "max_km": "", "quota_pct.A+B #1": "Cukier S.A."}
    link = link_to("https://example.com", "sugar", address)
    assert query_of(link) == address
    assert link[-1].isalnum()


def test_other_commands_do_not_load_the_database_library():
    script = "import sys, core.cli; sys.exit('sqlalchemy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 0
