"""Settings: a table of them, or a line such as "Stawka stała: 0,22" beside other tables."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from ...case import SETTINGS, TABLES, setting_field
from ...case.tables import LEG_NAMES
from ...errors import Problem
from ...text import _
from ..dialogue import Dialogue, yes_or_no
from ..open.sheet import Box
from ..read.cells import sheet_name
from ..read.grid import EMPTY, NUMBER, TEXT, Grid
from ..read.mapping import Mark, Part
from ..read.numerals import read_numeral
from ..read.sentences import UNREAD, is_worded_as_rule
from ..read.units import Unit, fits, holds_price, is_per_load, read_unit, split_unit
from ..read.words import SIDES, fold, has_word, leg_named, means, own_names, says, sense
from ..read.zones import names_distance
from .blocks import meanings_of

_LOOSE = {"fixed_rate", "payload_t", "volume_m3", "max_km", "road_factor"}
_LOOSE |= {"sugar_yield_pct", "beet_yield", "max_depots", "min_paid_km", "min_charge"}
_TELLING_LINES = 20
_FIGURE_AT_END = re.compile(r"(.*?[^\d\s,.])[\s:=]+(\d.*)")
_SIGN_FIRST = re.compile(r"([£$€]) ?(\d[\d.,]*)")
_SMALL_AMOUNT = re.compile(r"(\w+):?(?: (?:ok|ca|około|about|approx)\.?)? ([1-5]\d ?(?:t|m3|m³))")
_SENTENCE_END = re.compile(r"\.(?: (?=[A-ZŁŚŻ][^\W\d])|$)")
_KEY, _VALUE = map(own_names, TABLES["settings"].columns)


@cache
def _keys() -> dict[str, str]:
    # The label of a scaling, such as Supply, would take a total for a percentage.
    plain = {key: field for key, field in SETTINGS.items() if field.default != 100}
    labels = {fold(field.label): key for key, field in plain.items() if "." not in key}
    return labels | {fold(n): key for key, field in SETTINGS.items() for n in (field.polish, key)}


def _key_of(text: str, beside: Unit | None = None) -> tuple[str | None, Unit | None]:
    """`beside` is the unit that stands by the value. A rate is known by its unit."""
    text = text.rstrip(": ")
    stem, dot, name = text.partition(".")
    if dot and name and (key := _keys().get(f"{fold(stem)} name")):
        return key.replace("NAME", name.strip()), beside
    words, unit = (text, None) if fold(text) in _keys() else split_unit(text)
    if unit and beside and beside.currency and not unit.currency and not beside.below:
        unit = read_unit(f"{beside.text}{'/' if unit.above else ' '}{unit.text}") or unit
    elif unit and beside and beside.currency and unit.below < beside.below:
        unit = beside
    elif unit and beside and not (unit.above or beside.currency or beside.below):
        # As in “Load for each truck | 28 | m3”.
        unit = read_unit(f"{beside.text} {unit.text}") or unit
    key, unit = _keys().get(fold(words)), unit or beside
    said = meanings_of(words, unit) - {"haulage", "each", "goods", "fixed", "vehicle"}
    # A price for a tonne and a km is the rate, unless its label makes it another's.
    is_rate = bool(unit and unit.currency and unit.measure and "km" in unit.below)
    is_rate = is_rate and not said & {"past", "rail", "depot", "min", "max", "statistic"}
    # Beside a unit, one unknown word may name the truck: Ładowność cysterny [t].
    is_plain = len(sense(words).rest.split()) <= (1 if unit else 0)
    if not key and (is_rate or said - {"from", "to", "source", "plant"} == {"rate"}):
        key = "fixed_rate"
    elif not key and unit and said - {"quantity"} in ({"min", "km"}, {"min", "cost"}):
        key = "min_paid_km" if unit.above == {"km"} else "min_charge" if unit.measure else None
    elif not key and said - {"quantity"} == {"payload"} and is_plain:
        key = "payload_t"
    elif not key and not unit and said - {"count", "id", "open"} == {"max", "depot"}:
        key = "max_depots"
    elif not key and unit and unit.below == {"trip"} and unit.measure and not unit.currency:
        key = None if said & {"min", "rail"} else "payload_t"
    if key and unit and unit.currency and not fits(unit, setting_field(key)):
        key = None
    by_volume = key == "payload_t" and unit and unit.measure.startswith("m3")
    return "volume_m3" if by_volume else key, unit


def is_settings(grid: Grid, box: Box, titled: bool) -> bool:
    if (box.shape[0] > 3 * len(SETTINGS) and not titled) or box.shape[1] > 4:
        return False
    lines = [
        list(texts.values())
        for row in range(box.top, box.bottom)
        if len(texts := grid.texts(row, box)) > 1
    ]
    if any(_is_header(line) for line in lines[:1]):
        return True
    if any(means(line[0], *SIDES) and not read_numeral(line[1]) for line in lines[:1]):
        # A list of places may stand among the assumptions.
        return False
    lines = lines if titled else lines[:_TELLING_LINES]
    named = [(key, line[1]) for line in lines if (key := _key_of(line[0])[0])]
    # Solver's "Objective: 0" is no choice of an aim.
    keys = sum(not (setting_field(key).choices and read_numeral(value)) for key, value in named)
    return keys > len(lines) / 2 or (titled and keys > 0)


def _is_header(texts: list[str]) -> bool:
    return any(fold(text) in _VALUE for text in texts) and any(
        fold(t) in _KEY or says(t, "setting") for t in texts
    )


def settings_in(grid: Grid, box: Box, dialogue: Dialogue) -> Iterator[Mark]:
    sheet, keys, values = grid.sheet, None, None
    strict = bool(sheet.own) or sheet.name.lower() == "settings"
    for row in range(box.top, box.bottom):
        texts = grid.texts(row, box)
        if values is None and _is_header(list(texts.values())):
            values = next(at for at, text in texts.items() if fold(text) in _VALUE)
            keys = next(
                at for at, text in texts.items() if fold(text) in _KEY or says(text, "setting")
            )
            continue
        if len(texts) < 2:
            continue
        label, at = (
            texts.get(keys if keys is not None else min(texts), ""),
            values or sorted(texts)[1],
        )
        if not grid.text(row, at):
            continue
        key, unit = _key_of(label, None if strict else read_unit(grid.text(row, at + 1)))
        if key:
            yield Mark(key, sheet.label, Box.at(row, at), label, unit.text if unit else "")
        elif not strict and (charge := _charge_in(grid, row, at - 1)):
            yield charge
        elif strict:
            try:
                setting_field(label)
            except ValueError as error:
                dialogue.problems.append(Problem(f"{label}: {error}", sheet_name(sheet), row + 1))
        else:
            dialogue.note(
                sheet.label, _("“{name}” is no setting, and was not used").format(name=label)
            )


def take_loose_settings(grid: Grid, dialogue: Dialogue) -> Iterator[Mark]:
    """Their cells are emptied, so that no table takes them for a row."""
    sheet = grid.sheet
    firsts = {name.split()[0] for name, key in _keys().items() if key in _LOOSE}
    for code in np.flatnonzero(np.isnan(grid.figures)).tolist():
        text = _payload_sentence(cell) if isinstance(cell := sheet.values[code], str) else ""
        if not 4 < len(text) < 80 or not (text[0].isalpha() or text[0] in "£$€"):
            continue
        first, per_km, is_load = text.split()[0], names_distance(text), _is_load(text)
        worded = says(first, "rate", "price", "cost", "payload", "min") or is_load
        worded = (
            worded
            or {"max", "depot"} <= {*sense(text).meanings}
            or (is_per_load(text) and bool(re.match(r"\S+ \d|.*:", text)))
        )
        if not per_km and fold(first) not in firsts and not worded:
            continue
        pattern = _SMALL_AMOUNT if is_load else _FIGURE_AT_END
        inline = pattern.fullmatch(_SIGN_FIRST.sub(r"\2 \1", text))
        numeral = read_numeral(inline[2]) if inline else None
        for row, at in np.argwhere(sheet.codes == code)[:2].tolist():
            if per_km and read_unit(text) and grid.kinds[row, at - 1] == NUMBER and at > 1:
                # A rate is known by the unit that follows it, whatever its label.
                at, text = at - 2, grid.text(row, at - 2)
            # A label may run on over a few empty cells.
            begin, filled = at, np.flatnonzero(grid.kinds[row, at + 1 : at + 4]).tolist()
            at += filled[0] if filled and not numeral else 0
            beside = grid.kinds[row, at + 1 : at + 3].tolist()
            if inline and numeral and beside[:1] != [NUMBER]:
                label = "payload" if is_load else inline[1]
                (key, unit), width = _key_of(label, numeral.unit), 1
                mark = Mark(key or "", sheet.label, Box.at(row, at), text, text=inline[2])
            elif beside[:1] == [NUMBER] and NUMBER not in beside[1:]:
                own = read_numeral(grid.text(row, at + 1))
                after = read_unit(grid.text(row, at + 2))
                (key, unit), width = _key_of(text, after or (own and own.unit)), 3 if after else 2
                mark = Mark(key or "", sheet.label, Box.at(row, at + 1), text)
            else:
                continue
            if leg := not mark.text and _leg_in(text, unit):
                grid.kinds[row, begin : at + width] = EMPTY
                yield replace(mark, field=leg, unit=unit.text if unit else "")
            elif key in _LOOSE:
                grid.kinds[row, begin : at + width] = EMPTY
                note = _("row {row} gives the setting “{name}”")
                dialogue.note(sheet.label, note.format(row=row + 1, name=_(SETTINGS[key].label)))
                for other in _sentences(str(cell)) if mark.text else ():
                    if other != text and (re.search(r"\d", other) or is_worded_as_rule(other)):
                        dialogue.note(sheet.label, _(UNREAD).format(text=other), warn=True)
                yield replace(mark, unit=unit.text if unit else "")
                yield from _charges_beside(grid, row, at) if key == "fixed_rate" else ()


def _payload_sentence(text: str) -> str:
    """Of a note, the one that gives a truck's load. The words round a price may qualify it."""
    loads = [
        sentence
        for sentence in _sentences(text)
        if re.search(r"\d", sentence)
        and (says(sentence, "payload") or is_per_load(sentence) or _is_load(sentence))
    ]
    return loads[0] if len(loads) == 1 and not holds_price(text) else text


def _sentences(text: str) -> list[str]:
    return list(filter(None, _SENTENCE_END.split(text[:400]))) if text.endswith(".") else []


def _is_load(text: str) -> bool:
    """“Ładunek” is any cargo, but with so small a figure it is one truck's."""
    found = _SMALL_AMOUNT.fullmatch(text)
    return bool(found and has_word(found[1], "load"))


def _leg_in(text: str, unit: Unit | None) -> str:
    """The leg that a line such as “Forest to depot (zł/m3/km)” gives the rate of."""
    if not (unit and unit.currency and "km" in unit.below):
        return ""
    return leg_named(split_unit(text)[0], by_ends=False)


def _charges_beside(grid: Grid, row: int, at: int) -> Iterator[Mark]:
    """Those just over or under a rate."""
    for near in (near for near in (row - 1, row + 1) if 0 <= near < len(grid.kinds)):
        if charge := _charge_in(grid, near, at):
            grid.kinds[near, at : at + 3] = EMPTY
            yield charge


def _charge_in(grid: Grid, row: int, at: int) -> Mark | None:
    """A line such as “Loading | 4.5 | zł/t”."""
    label, kinds = grid.text(row, at), grid.kinds[row, at : at + 3].tolist()
    key, unit = _key_of(label, read_unit(grid.text(row, at + 2)))
    # A price for a litre is the diesel's.
    if not (unit and unit.currency and unit.measure) or unit.below & {"km", "l"}:
        return None
    if kinds[:2] != [TEXT, NUMBER] or NUMBER in kinds[2:] or key:
        return None
    return Mark("base", grid.sheet.label, Box.at(row, at + 1), label, unit.text)


def is_charged(name: str, key: str, where: str, proposal: str, dialogue: Dialogue) -> bool:
    text = _("Is “{name}” paid on every haul, on top of the rate?").format(name=name)
    return dialogue.ask(key, where, text, yes_or_no(), "", proposal) == "yes"


def parts_of_settings(marks: list[Mark], dialogue: Dialogue) -> Iterator[Part]:
    settings = [mark for mark in marks if mark.field not in ("base", *LEG_NAMES)]
    for rate in (mark for mark in marks if mark.field in LEG_NAMES):
        leg = replace(rate, field="leg", unit="", text=rate.field)
        yield Part("legs", (replace(rate, field="rate"), leg), rate.sheet)
    rates, charges = ([m for m in marks if m.field == name] for name in ("fixed_rate", "base"))
    for charge in charges if rates else ():
        proposal = "no" if says(charge.heading, "purchase", "goods", "sale", "price") else "yes"
        key = "charge" if charge is charges[0] else f"charge:{fold(charge.heading)}"
        if is_charged(charge.heading, key, charge.sheet, proposal, dialogue):
            yield Part("tariff", (charge,), charge.sheet)
            break
    yield from [Part("settings", tuple(settings), marks[0].sheet)] if settings else ()


def rates_apart(part: Part, assortments: set[str]) -> Iterator[Part]:
    """A fixed rate whose label names an assortment is that assortment's."""
    kept = list(part.marks)
    for mark in (m for m in part.marks if part.table == "settings" and m.field == "fixed_rate"):
        kind = sense(split_unit(mark.heading.removesuffix(mark.text))[0]).rest
        if kind and fold(kind) in assortments:
            kept.remove(mark)
            name = replace(mark, field="name", unit="", text=kind)
            yield Part("assortments", (mark, name), part.where)
    yield from [replace(part, marks=tuple(kept))] if kept or not part.marks else ()
