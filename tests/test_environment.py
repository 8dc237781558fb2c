import pytest

from core.environment import positive_number


@pytest.mark.parametrize("text", ["1 GB", "0", "-5", "nan", "inf"])
def test_a_mistyped_number_is_logged_and_the_default_used(monkeypatch, caplog, text):
    monkeypatch.setenv("HAULPLAN_WORKERS", text)
    assert positive_number("HAULPLAN_WORKERS", 3) == 3
    assert f"HAULPLAN_WORKERS must be a number above 0, not {text!r}" in caplog.text
