import pytest

from core.case import TABLES
from core.case.typed import as_typed, typed_number
from core.text import using_language

RATE = TABLES["tariff"].column("rate")


@pytest.mark.parametrize("language", ["en", "pl"])
def test_either_decimal_mark_is_read_and_what_is_shown_reads_back(language):
    with using_language(language):
        typed = [typed_number(RATE, text) for text in ("24,5", "24.5", "0,033", "1 200 000,5", " ")]
        assert typed == [24.5, 24.5, 0.033, 1_200_000.5, None]
        values = [1.234, 0.1 + 0.2, 1e-7, 1200.0]
        assert [typed_number(RATE, as_typed(value)) for value in values] == values


@pytest.mark.parametrize(
    ("language", "text"), [("en", "1,234"), ("en", "1.200"), ("pl", "1.234"), ("en", "1,2,3")]
)
def test_what_may_be_thousands_is_refused(language, text):
    with using_language(language), pytest.raises(ValueError, match=text):
        typed_number(RATE, text)
