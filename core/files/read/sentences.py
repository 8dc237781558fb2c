"""Sentences are not understood, so those that seem to give a price or a rule are shown."""

import re
from collections.abc import Collection

import numpy as np

from ...text import N_, _
from .cells import Context
from .grid import TEXT, Grid
from .units import holds_price, read_unit, units_within
from .words import denies, fold, has_word, loosely, says

UNREAD = N_("check the plan against this unread note: “{text}”")
_MOST_SEARCHED, _MOST_SHOWN, _LONGEST, _SHOWN = 500, 5, 400, 160
_FEWEST_WORDS, _LONGEST_NAME = 3, 3
_KEY = re.compile(r"(?:[^(]*\()?([^\s=]+)(?: ?=| [-–—] )\D+")
_AMOUNT = re.compile(r"\d ?(%|[^\W\d]\w*)")


def note_sentences(
    grid: Grid, headings: Collection[str], places: set[str], context: Context
) -> None:
    """`headings` are those of what was read. A rule that names one of the `places` is graver."""
    sheet, dialogue = grid.sheet, context.dialogue
    if sheet.own or sheet.hidden:
        return
    codes = np.unique(sheet.codes[(grid.kinds == TEXT) & (context.paint[sheet.label] == 0)])
    texts = [str(sheet.values[code])[:_LONGEST] for code in codes[:_MOST_SEARCHED]]
    is_by_km = any("km" in unit.below for _where, _field, unit in context.units)
    for text in (text for text in texts if is_by_km and has_word(text, "both_ways")):
        note = _("“{text}” speaks of both ways, but the rate is paid once for each km as listed")
        dialogue.note(sheet.label, note.format(text=text[:_SHOWN]), alarm=True)
    rules = []
    for text in (text for text in texts if text not in headings):
        if holds_price(text):
            note = _("this text may hold a price, which was not used: “{text}”")
            dialogue.note(sheet.label, note.format(text=text[:_SHOWN]), warn=True)
        elif len(text.split()) >= _FEWEST_WORDS and _is_rule(text, context):
            rules += [text] if _names_any(text, places) or not _is_key(text, context) else []
    for text in rules[:_MOST_SHOWN]:
        note = _(UNREAD).format(text=text[:_SHOWN])
        dialogue.note(sheet.label, note, warn=True, alarm=_names_any(text, places))


def _is_key(text: str, context: Context) -> bool:
    """Whether it only says why lanes were barred: “closed = weak bridge”."""
    found = _KEY.fullmatch(text)
    return bool(found and found[1].lower() in context.bans)


def is_worded_as_rule(text: str) -> bool:
    return denies(text) or has_word(text, "rule")


def _is_rule(text: str, context: Context) -> bool:
    """A ban, a bound, a surcharge, or prices in a currency that no table has."""
    units = list(filter(None, map(read_unit, _AMOUNT.findall(text))))
    paid = {unit.currency for _where, _field, unit in context.units} - {""}
    return "vat" not in fold(text).split() and (
        is_worded_as_rule(text)
        or any("%" in unit.above for unit in units)
        or (bool(units) and says(text, "min", "max", "limit"))
        or any(paid and unit.currency not in {"", *paid} for unit in units_within(text))
    )


def _names_any(text: str, places: set[str]) -> bool:
    words = fold(text).split()
    runs = (words[at : at + n + 1] for at in range(len(words)) for n in range(_LONGEST_NAME))
    return any(len(name := " ".join(run)) > 1 and loosely(name) in places for run in runs)
