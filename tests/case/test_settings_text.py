import pytest

from core.case.settings import read_setting


@pytest.mark.parametrize(("text", "value"), [("0,35", 0.35), ("0,350", 0.35), ("1234,5", 1234.5)])
def test_a_setting_takes_a_decimal_comma(text, value):
    assert read_setting("fixed_rate", text) == value


def test_a_comma_that_may_part_thousands_is_refused():
    with pytest.raises(ValueError, match=r"write 1234 or 1\.234"):
        read_setting("fixed_rate", "1,234")
