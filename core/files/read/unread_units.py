"""A unit that was understood only in part is a doubt, in whichever language it is written.

No list has every word for a scale, a coin or a measure, but such words stand in few places.
"""

import re
from collections.abc import Iterator, Sequence

from ...case import Field
from ...text import N_, _
from .cells import Context
from .mapping import Mark, Part, field_named
from .units import PER, UNKNOWN_MEASURE, is_money, is_per_load, is_quantity, read_unit, split_unit
from .words import is_period, is_species, is_year, sense

_UNKNOWN = N_("“{unit}” in “{column}” is no known unit, so the figures were not converted")
_MOST_SEARCHED, _LONGEST = 200, 400
_IN = r"\b(?:w|in|en|em|[ivув]) "
_WORDS = rf"((?:(?!{_IN})[^\s()\[\],;:/]+ ){{1,3}}?)"
# As in “kFr/year” and “in Rappen per tonne”.
_COINS = re.compile(rf"([^\s(\[,/]+)/([^\s)\],]+)|{_IN}(\w+) (?:{PER.pattern}) (?:1 )?(\w+)")
# The Polish “na” more often leads a month or a route than a measure.
_MEASURE = re.compile(r"(?:/|\b(?:za|per|pro|par|por|je) )(?:1 )?([^\W\d]+)")
# Elsewhere these are known words; before “tons” they change its weight.
_SIZES = ("short", "long")
_BRACKET = re.compile(r"[(\[]([^()\[\]]+)[)\]]")


def doubt_unread_units(parts: Sequence[Part], context: Context) -> None:
    is_measured = any(unit.measure for _where, _field, unit in context.units)
    # The user has been asked what a load holds.
    is_measured &= all(one.kind != "load" for one in context.dialogue.questions.values())
    for part in parts:
        for mark in part.marks:
            field, grid = field_named(part.table, mark.field), context.grids.get(mark.sheet)
            if not grid or grid.sheet.own or not (is_money(field) or is_quantity(field)):
                continue
            headed = split_unit(mark.heading)[1]
            if is_quantity(field) and not mark.unit and headed and headed.above == {"ha"}:
                note = _("“{column}” is in hectares, but was marked as “{field}”")
                note = note.format(column=mark.heading, field=_(field.label))
                context.dialogue.note(mark.sheet, note, alarm=True)
            found = [*_before_unit(mark, context), *_in_place_of_unit(mark, field, is_measured)]
            for text, words in found[:1]:
                note = _(_UNKNOWN).format(unit=words, column=text)
                context.dialogue.note(mark.sheet, note, alarm=True)


def unknown_measure(parts: Sequence[Part]) -> str:
    """The word in the brackets of “On hand (cwt)”, if a price is for it too."""
    marks = [m for part in parts for m in part.marks if m.field in ("supply", "demand", "cost")]
    texts = [f"{mark.heading} {mark.unit}"[:_LONGEST] for mark in marks]
    paid = {word for text in texts for word in _MEASURE.findall(text)}
    # A price is for a case, and the quantity in cases.
    words = (x for text in texts for x in _BRACKET.findall(text) if {x, x.removesuffix("s")} & paid)
    return next((word for word in words if word.islower() and _is_unknown(word)), "")


def _is_unknown(words: str) -> bool:
    """A capital makes a name, but not of Mt or MBF. A year or a month says when."""
    rest = [word for word in sense(words).rest.split() if not (word[2:] and word.istitle())]
    return any(not (is_year(w) or is_period(w) or is_species(w) or _is_unit(w)) for w in rest)


def _is_unit(word: str) -> bool:
    unit = read_unit(f"EUR/t {word}")
    return bool(unit and UNKNOWN_MEASURE not in unit.below)


def _before_unit(mark: Mark, context: Context) -> Iterator[tuple[str, str]]:
    """As in “(bin TL/t)” and “w tuzinach ton”: between an opening and the part that was read."""
    values = context.grids[mark.sheet].sheet.values[:_MOST_SEARCHED]
    texts = [mark.heading] if mark.unit in mark.heading else map(str, values)
    read = re.escape(mark.unit)
    pattern = rf"(?:[(\[]|{_IN}|, (?=\S+ {read})){_WORDS}{read}(?!\w)"
    for text in texts if mark.unit else ():
        found = re.search(pattern, text[:_LONGEST]) if mark.unit in text else None
        # In “rates in EUR per 1000 l”, the measure is the price's.
        if found and PER.fullmatch(found[1].split()[-1]) and read_unit(found[1] + mark.unit):
            continue
        if found and (_is_unknown(found[1]) or found[1].strip().lower() in _SIZES):
            yield text, found[1].strip()


def _in_place_of_unit(mark: Mark, field: Field, is_measured: bool) -> Iterator[tuple[str, str]]:
    """An unknown measure matters only where another figure is in a known one."""
    unit, text = read_unit(mark.unit), mark.heading[:_LONGEST]
    if is_money(field) and not (unit and unit.currency):
        for found in _COINS.finditer(text):
            coin, per = filter(None, found.groups())
            paid = read_unit(f"{coin}/{per}")
            if _is_unit(per) and not sense(coin).meanings and not (paid and paid.currency):
                yield text, coin
    if not is_measured or (unit and (unit.measure or unit.below - {UNKNOWN_MEASURE})):
        return
    if is_quantity(field):
        # After a unit, brackets with a known word in them are a remark: Max t (planning limit).
        has_unit = split_unit(_BRACKET.sub("", text).strip())[1]
        found_words = [w for w in _BRACKET.findall(text) if not (has_unit and sense(w).meanings)]
        yield from ((text, w) for w in found_words if _is_unknown(w) or is_per_load(f"per {w}"))
    elif "{unit}" in field.unit:
        yield from ((text, word) for word in _MEASURE.findall(text) if _is_unknown(word.lower()))
