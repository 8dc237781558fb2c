import socket
import subprocess
import sys

import pytest

from tests.support import ROOT, run_cli, run_json


def test_json_has_the_documented_keys(capsys):
    answer = run_json(capsys, "sugar", "sugar-2013", "--set", "quota_pct=90")
    assert (answer["status"], answer["engine"], answer["warnings"]) == ("optimal", "cbc", [])
    assert answer["seconds"] > 0
    assert answer["total_cost"] == pytest.approx(165_940_226)
    assert list(answer["flows"][0]) == [
        "from",
        "to",
        "assortment",
        "quantity",
        "km",
        "cost",
        "period",
        "mode",
        "leg",
    ]
    assert list(answer["surplus"][0]) == ["name", "assortment", "quantity", "period"]
    assert answer["shortage"] == []


def test_readable_output_leads_with_the_answer(capsys):
    code, out, err = run_cli(capsys, "sugar", "sugar-2013")
    assert (code, err) == (0, "")
    assert out.splitlines()[2].startswith("2.35 million t of beet exceed the quota")


def test_the_timber_command_compares_prices_and_counts_trucks(capsys):
    out = run_cli(capsys, "transport", "timber-east")[1]
    assert "The fixed rate is cheaper than the tariff by 10,005 PLN" in out
    assert "Vehicle-km" in out


def test_names_to_exclude_add_up(capsys):
    answer = run_json(
        capsys, "transport", "timber-5x3", "--set", "exclude=S1", "--set", "exclude=S2"
    )
    assert {flow["from"] for flow in answer["flows"]} == {"S3", "S4", "S5"}


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["sugar", "no-such-case"], 2, "no-such-case"),
        (["sugar", "sugar-2013", "--set", "quota=90"], 2, "did you mean quota_pct?"),
        (["sugar", "sugar-2013", "--set", "quota_pct=nan"], 2, "not a finite number"),
        (["sugar", "sugar-2013", "--set", "quota_pct"], 2, "KEY=VALUE"),
        (["sugar", "timber-east"], 2, "timber planner"),
        (["transport", "campaign-8"], 2, "sources"),
        (["sugar", "sugar-2013", "--set", "max_km=90"], 3, "max_km=146.5"),
    ],
)
def test_failures_have_an_exit_code_and_a_cause(capsys, arguments, code, cause):
    found, out, err = run_cli(capsys, *arguments, "--json")
    assert (found, out) == (code, "")
    assert cause in err


def test_a_plain_command_loads_no_dashboard_library():
    script = (
        "import sys; from core.cli import main; main(['sugar', 'sugar-2013']);"
        "print({'streamlit', 'plotly', 'folium', 'sqlalchemy', 'xlsxwriter'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True)
    assert done.stdout.splitlines()[-1] == b"set()"


def test_a_port_that_is_taken_or_impossible_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for port in (taken.getsockname()[1], 99_999):
            code, _out, err = run_cli(capsys, "serve", "--port", port)
            assert code == 2
            assert f"cannot listen on 127.0.0.1:{port}" in err
