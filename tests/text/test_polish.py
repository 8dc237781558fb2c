import ast
import datetime
from concurrent.futures import ThreadPoolExecutor
from string import Formatter

import pytest

from core import load_case
from core.files import EXAMPLES
from core.text import _, amount, date, money, ngettext, rounded, using_language
from tests.support import run_cli
from tests.tools.catalogue import read_polish, source_files, source_messages

# Streamlit calls, and our own, whose first argument is shown to the user.
SHOWN = {
    *["button", "caption", "download_button", "error", "expander", "file_uploader", "info"],
    *["form_submit_button", "multiselect", "number_input", "paragraph", "popover", "radio"],
    *["section", "selectbox", "slider", "spinner", "success", "text_input", "toggle", "warning"],
    *["chart", "bar_chart", "InputError", "NoPlanError", "Problem", "SolverError"],
}


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def fields(text):
    return {name for _literal, name, _spec, _conversion in Formatter().parse(text) if name}


def calls():
    for path in source_files():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and "log" not in ast.unparse(node.func).lower():
                yield path, node, getattr(node.func, "attr", getattr(node.func, "id", ""))


def test_every_message_is_translated_and_none_is_stale():
    translated = {m.id for m in read_polish() if m.id and all(forms(m.string)) and not m.fuzzy}
    assert translated == set(source_messages()), "run `make catalogue`, then fill in data/locale/pl"


def test_translations_keep_their_fields_and_have_three_plural_forms():
    for message in filter(lambda message: message.id, read_polish()):
        expected = [fields(forms(message.id)[-1])] * (3 if message.pluralizable else 1)
        assert [fields(form) for form in forms(message.string)] == expected, message.id


def test_a_file_has_no_two_messages_that_are_one_in_polish():
    """As headings of one table, or as tabs, they would clash."""
    polish, seen = {message.id: message.string for message in read_polish()}, {}
    for path, node, name in calls():
        if name in ("_", "N_") and isinstance(text := getattr(node.args[0], "value", None), str):
            assert seen.setdefault((path, polish[text]), text) == text


def test_no_message_escapes_the_catalogue():
    known = {form for message in source_messages() for form in forms(message)}
    missed = [
        f"{path.name}:{call.lineno}"
        for path, call, name in calls()
        if call.args
        and isinstance(text := getattr(call.args[0], "value", None), str)
        and any(letter.isalpha() for letter in text)
        and (name in SHOWN or (name in ("_", "N_") and text not in known))
    ]
    assert missed == []


def test_the_examples_titles_are_the_translated_ones():
    assert {name: load_case(name).settings["title"] for name in EXAMPLES} == {
        name: example.title for name, example in EXAMPLES.items()
    }


def test_polish_numbers_money_and_dates():
    with using_language("pl"):
        shown = [amount(2_354_906.44, "t", 1), money(17_056.97, "PLN"), rounded(2_354_906, "m3")]
        shown.append(date(datetime.date(2014, 9, 26)))
    assert [" ".join(text.split()) for text in shown] == [
        "2 354 906,4 t",
        "17 056,97 zł",
        "2,35 mln m³",
        "26 wrz 2014",
    ]


@pytest.mark.parametrize(
    ("count", "word"),
    [(1, "wiersz"), (2, "wiersze"), (5, "wierszy"), (12, "wierszy"), (22, "wiersze")],
)
def test_plural_forms(count, word):
    with using_language("pl"):
        assert ngettext("{n} row differs", "{n} rows differ", count).endswith(f" {word}")


def test_one_visitors_language_does_not_reach_another():
    with using_language("pl"), ThreadPoolExecutor() as other_visitor:
        assert (_("Surplus"), other_visitor.submit(_, "Surplus").result()) == (
            "Nadwyżka",
            "Surplus",
        )


def test_the_command_line_answers_and_complains_in_polish(capsys):
    assert (
        "Nadwyżka ponad kwotę to 2,35 mln t"
        in run_cli(capsys, "sugar", "sugar-2013", "--lang", "pl")[1]
    )
    complaint = run_cli(capsys, "sugar", "sugar-2013", "--lang", "pl", "--set", "quota_pct=x")[2]
    assert complaint == "ustawienie quota_pct: „x” nie jest liczbą\n"
