"""Lists of pairs of places: lanes with their prices and limits, or what was hauled."""

import re
from dataclasses import replace

import numpy as np

from ...case import TABLES
from ...text import _
from ..dialogue import Dialogue, yes_or_no
from ..open.sheet import Box
from ..read.grid import NUMBER, TEXT
from ..read.mapping import Mark, Part
from ..read.names import place_in_titles
from ..read.totals import is_sum_of
from ..read.units import is_per_load, read_unit, split_unit
from ..read.words import (
    BOTH_ENDS,
    denies,
    fold,
    has_word,
    is_date,
    loosely,
    means,
    own_names,
    says,
    sense,
    side_in,
    timeless,
)
from .blocks import SAMPLE, Block, Line, Text, overlap
from .fields import Found, add_by_content, chosen, fields_in, marks_of
from .lists import AMOUNTS, PRICES, QUANTITIES, label_of, repeated_lists
from .quantities import title_marks
from .sides import SKIP
from .tariffs import LEAST_HAUL, whole_haul_or_each_km

# The Polish for a quota is also a sum of money.
_PAID = {"gain", "quota"}
_CARD_ROWS, _MOST_TITLED = 12, 2000


def ends_in(block: Block, names: set[str]) -> tuple[Line, Line, float] | None:
    """The two lines of a list of lanes that name its ends, and how sure their order is."""
    found = fields_in(block, "lanes")
    # “Valid to” is no end of a lane.
    found.drop(
        *(x for x in block.textual if x.meanings & {"from", "to"} and block.share(x, is_date) > 0.5)
    )
    # Nor is a list's column of figures, headed “Grower” after a feed.
    found.drop(*(x for x in block.numeric if _is_figure_of_list(block, x, found, names)))
    start, end = found.first("from"), found.first("to")
    if start and end and len(found.lines["to"]) == 1:
        return None if _lists_places(block, start, end, names) else (start, end, 5)

    if repeated := repeated_lists(block):
        first, second = (lines[0] for lines in repeated)
        is_worded = any(line.meanings & {"from", "to"} for line in (first, second))
        return *_in_order(first, second, start, end), 5 if is_worded else 1
    for line in block.textual[:2]:
        if all(overlap(ends, names) > 0.5 for ends in names_at_ends(block, line, line)):
            return line, line, 1

    def is_named(line: Line) -> bool:
        own, located = (
            block.names(line),
            line.meanings & {"town", "province", "commune", "county", "directorate", "today"},
        )
        return len(own & names) >= (0.8 if line.numeric else 0.4) * len(own) > 0 and not located

    coded = [
        line for line in block.lines[:3] if line.numeric and block.share(line, str.isdigit) == 1
    ]
    lines = list(filter(is_named, block.textual))
    lines = (
        lines
        if len(lines) > 1
        else sorted([*lines, *filter(is_named, coded)], key=lambda line: line.at)
    )
    if len(lines) < 2:
        return None
    # A list that gives each place a code and a name, or a district of that name, has no pairs.
    cells = block.sheet.spread[np.ix_(block.filled_rows[:SAMPLE], [x.at for x in lines[:2]])]
    if (cells[:, 0] == cells[:, 1]).mean() > 0.5 or (
        all(len(block.distinct(line)) == len(block.filled_rows) > 2 for line in lines[:2])
        and any(line.numeric for line in lines[:2])
    ):
        return None
    return *_in_order(lines[0], lines[1], start, end), 1


def _is_figure_of_list(block: Block, line: Line, found: Found, names: set[str]) -> bool:
    ends = [found.first("from"), found.first("to")]
    if line not in ends or block.names(line) & names:
        return False
    texts = (end for end in ends if end and not end.numeric)
    return any(len(block.distinct(end)) == len(block.filled_rows) > 2 for end in texts)


def _in_order(first: Line, second: Line, start: Line | None, end: Line | None) -> tuple[Line, Line]:
    """“Ship to” says more than “Plant”, where hauls may as well begin."""
    ways = [("to" in x.meanings) - ("from" in x.meanings) for x in (first, second)]
    backwards = ways[0] > ways[1] if any(ways) else first is end or second is start
    return (second, first) if backwards else (first, second)


def names_at_ends(block: Block, start: Line, end: Line) -> tuple[set[str], set[str]]:
    """One line may hold both, as in “Tuchola – Świecie”."""
    if start is not end:
        return block.names(start), block.names(end)
    texts = block.distinct(start) if block.share(start, BOTH_ENDS.match) > 0.6 else ()
    pairs = list(filter(None, map(BOTH_ENDS.match, texts)))
    return {loosely(pair[1]) for pair in pairs}, {loosely(pair[2]) for pair in pairs}


def _lists_places(block: Block, start: Line, end: Line, names: set[str]) -> bool:
    """Customers that no other table has, each with its quantity and the depot that serves it."""
    said = {meaning for line in block.numeric for meaning in line.meanings}
    located = any(line.meanings & {"town", "address", "postcode"} for line in block.textual)
    is_list = said & AMOUNTS or (located and block.numeric)
    return bool(is_list and not said & PRICES) and any(
        len(block.names(own)) >= max(len(block.filled_rows) - 1, len(block.names(other)) + 1)
        and not block.names(own) & names
        and block.names(other) <= names
        for own, other in ((start, end), (end, start))
    )


def lane_parts(
    block: Block, start: Line, end: Line, assortments: set[str], rated: bool, dialogue: Dialogue
) -> list[Part]:
    """`rated` if the case has rates per km, so that an unknown figure is likelier a distance."""
    lines = [line for line in block.lines if line not in (start, end)]
    priced = [line for line in lines if line.meanings & {"cost", "rate"}]
    by_rail = bool(priced) and all("rail" in line.meanings for line in priced)
    rail = block.sheet.own != 1 and (by_rail or block.titled(lambda text: means(text, "rail")))
    table = "rail" if rail else "lanes"
    found, hauled = fields_in(block, table, lines), fields_in(block, "current_plan", lines)
    quantity = next(
        (line for line in hauled.lines.get("quantity", ()) if line in found.spare(block)), None
    )
    currencies = [x for x in block.textual if block.share(x, _is_currency) == 1]
    if (
        quantity
        and currencies
        and not (priced or quantity.unit)
        and currencies[0].at == quantity.at + 1
    ):
        # An “Amount” before its currency is money.
        found.put("cost", quantity)
        found.put("unit", *dict.fromkeys([*found.lines.get("unit", ()), currencies[0]]))
        quantity = None
    # In a price list, “Best offer” is no supply.
    if quantity and not hauled.is_plain("quantity") and _is_price_list(block) and not priced:
        quantity = None
    if not quantity and len(block.numeric) == 1 and _holds_hauls(block, block.numeric[0]):
        found.drop(quantity := block.numeric[0])
        hauled.put("quantity", quantity)
    if quantity and block.titled(lambda text: says(text, "contract", "min")):
        found.put("min_quantity", quantity)
    elif quantity:
        table = _lanes_or_plan(block, found, quantity, dialogue)
        found = hauled if table == "current_plan" else found
    found.put("to", end)
    found.lines["from"], found.ranks["from"] = [start], found.ranks["to"]
    add_by_content(block, table, found, assortments)
    marks = title_marks(block, assortments, {"assortment"} - {*found.lines} if not rail else set())
    if table == "lanes":
        _settle_prices(block, found, rated, dialogue)
        _heed_remarks(block, found, dialogue)
        barred = block.titled(lambda text: says(text, "banned"))
        figures = found.lines.keys() - {"from", "to", "assortment"}
        if not figures or (barred and not figures & {"allowed", "banned", "cost", "km"}):
            allowed = _barred_or_allowed(block, bool(barred), dialogue)
            table = SKIP if allowed == SKIP else table
            marks += [block.said("allowed", barred or Text(""), allowed)] * (table != SKIP)
    if table == SKIP:
        return []
    own = marks_of(block, table, found, dialogue)
    if load := block.titled(is_per_load):
        # The title says what a bare price is for.
        own = tuple(
            replace(m, heading=load.text) if m.field == "cost" and "/" not in m.unit else m
            for m in own
        )
    return [Part(table, (*own, *marks), block.where)]


def _is_currency(text: str) -> bool:
    return bool((unit := read_unit(text)) and unit.currency)


def _holds_hauls(block: Block, line: Line) -> bool:
    """By its table's name, or by a word that with a unit may as well head a price."""
    is_named = block.titled(lambda text: fold(text) in own_names(TABLES["current_plan"]))
    is_bare = has_word(line.heading, "hauled") and not line.unit and not _is_price_list(block)
    return bool(is_named or is_bare) and not line.meanings & PRICES


def _is_price_list(block: Block) -> bool:
    return any(unit.currency for unit in block.units_around())


def card_parts(block: Block, dialogue: Dialogue) -> tuple[Part, Part] | None:
    """On a card for one place, its quantity stands over the lanes that lead to it or from it.

    A card has a sheet to itself, and its name, or the place's name stands beside the quantity.
    """
    grid, label, found = block.grid, label_of(block), fields_in(block, "lanes")
    if not label or not found.lines.keys() & PRICES or grid.is_turned:
        return None
    rows = range(block.above[0], block.above[0] + 1) if block.above else None
    rows = rows or range(min(block.rows.start, _CARD_ROWS))
    over = Box(rows.start, 0, rows.stop, block.box.right)
    cells = np.argwhere(grid.kinds[over.slices] == TEXT).tolist()
    boxes = [Box.at(row + over.top, at) for row, at in cells]
    entries = [box for box in boxes if NUMBER in grid.kinds[box.top, box.right : box.right + 1]]
    for box in entries:
        words = split_unit(grid.text(*box[:2]).rstrip(": "))[0]
        is_plant = says(words, "demand")
        # Over a list of customers, a quantity by the place's name is what it has for them.
        is_counted = bool(block.above and read_unit(grid.text(box.top, box.right + 1)))
        is_limit = is_counted or says(words, "limit", "capacity", "stock")
        # Over a list headed “From”, a capacity is what the place takes.
        is_plant |= says(words, "limit", "capacity") and label.meanings == {"from"}
        is_limit = is_limit and side_in(label.words) == "plants"
        if says(words, "supply") == is_plant and not is_limit:
            continue
        side, own, other = ("plants", "to", "from") if is_plant else ("sources", "from", "to")
        # The entries one under another are a list of one place, written across.
        heads = [Text(grid.text(*x[:2]), x.turned) for x in entries if x.left == box.left]
        lines = tuple(Line(head.box.left, (head,), True) for head in heads if head.box)
        span = range(box.right, box.right + 1)
        card = Block(grid.turned, over.turned, block.where, (), lines, span)
        said = fields_in(card, side)
        if not said.first(QUANTITIES[side], "daily_capacity"):
            said.put(QUANTITIES[side], next(line for line in lines if line.at == box.top))
        if said.first("demand"):
            said.drop(said.first("days"))
        name = Mark("name", grid.sheet.label, box, text=grid.sheet.name)
        if block.above and boxes[0] != box:
            name = replace(name, box=boxes[0], text=grid.text(*boxes[0][:2]))
        figures = [m for m in marks_of(card, side, said, dialogue) if m.field != "code"]
        found.drop(*found.lines.get(own, ()))
        found.put(other, label)
        _settle_prices(block, found, False, dialogue)
        marks = (*marks_of(block, "lanes", found, dialogue), replace(name, field=own))
        return Part(side, (name, *figures), block.where), Part("lanes", marks, block.where)
    return None


def lanes_under_title(block: Block, names: set[str], dialogue: Dialogue) -> Part | None:
    """A price list may have a sheet for each place, or a section under “Ex Ely yard”."""
    label, found = label_of(block), fields_in(block, "lanes")
    if not (label and found.lines.keys() & PRICES) or len(block.textual) > 2:
        return None
    title, others = block.titles[0], names - block.names(label)
    words = title.text.rstrip(": ").split()
    tails = (" ".join(words[at:]) for at in range(min(len(words), 3)) if title.box)
    name = next((tail for tail in tails if loosely(tail) in others), "")
    if len(block.lines) == 2 and len(others) < _MOST_TITLED:
        name = name or place_in_titles((title.text for title in block.titles[::-1]), others)
    if not name or any(line.meanings & {"supply", "demand"} for line in block.numeric):
        return None
    found.drop(*found.lines.get("from", ()), *found.lines.get("to", ()))
    found.put("to", label)
    _settle_prices(block, found, False, dialogue)
    marks = marks_of(block, "lanes", found, dialogue)
    return Part("lanes", (*marks, block.said("from", title, name)), block.where)


def _heed_remarks(block: Block, found: Found, dialogue: Dialogue) -> None:
    for line in found.spare(block) if not found.first("allowed", "banned") else ():
        rules_out = (
            denies if "remark" in line.meanings else lambda text: says(text, "banned", "closed")
        )
        bans = [text for text in block.distinct(line)[:500] if not line.numeric and rules_out(text)]
        if bans and "allowed" not in found.lines:
            text = _("Does “{value}” mean that the lane cannot be used?").format(
                value="; ".join(bans[:8])
            )
            key = f"remarks:{timeless(block.where)}"
            if dialogue.ask(key, block.where, text, yes_or_no(), "", "yes") == "yes":
                found.put("allowed", line)


def _lanes_or_plan(block: Block, lanes: Found, quantity: Line, dialogue: Dialogue) -> str:
    """Quantities beside unit prices are Solver's working, unless a title puts them in the past."""

    def is_past(text: str) -> bool:
        named = fold(text) in own_names(TABLES["current_plan"])
        return named or says(text, "today", "history") or bool(re.search(r"\b20\d\d\b", text))

    costs = lanes.lines.get("cost", ())
    each = any((x.unit and x.unit.measure) or says(x.words, "each", "rate") for x in costs)
    priced = each or ("plan" in quantity.meanings and lanes.first("cost", "km"))
    return dialogue.ask(
        f"pairs:{timeless(block.where)}",
        block.where,
        _("What does this table hold?"),
        {name: _(TABLES[name].label) for name in ("lanes", "current_plan")}
        | {SKIP: _("Nothing to be read")},
        proposal="lanes" if priced and not block.titled(is_past) else "current_plan",
        sure=True,
    )


def _barred_or_allowed(block: Block, barred: bool, dialogue: Dialogue) -> str:
    plain = block.titled(lambda text: says(text, "allowed") or means(text, "lane"))
    return dialogue.ask(
        f"bare:{timeless(block.where)}",
        block.where,
        _("What is true of these lanes?"),
        {
            "false": _("They are barred"),
            "true": _("They are the only ones allowed"),
            SKIP: _("Nothing to be read"),
        },
        _("Say so in its title, or in its headings."),
        "false" if barred else "true" if plain else None,
        sure=True,
    )


def _settle_prices(block: Block, found: Found, rated: bool, dialogue: Dialogue) -> None:
    """A bare “rate” beside a distance may be per km, and an unknown heading may be the price."""
    rate = found.first("rate")
    if rate and "cost" in found.lines:
        found.drop(rate)
    elif rate and "rate" not in rate.meanings:
        small = np.nanmax(block.column(rate), initial=0) < LEAST_HAUL
        doubt = "km" in found.lines and not rate.unit
        each_km = doubt and whole_haul_or_each_km(block, rate, bool(small), False, dialogue)
        found.put("rate" if each_km else "cost", rate)
    spare = [line for line in found.spare(block) if line.numeric and block.has_figures(line)]
    charges = [x for x in block.numeric if x.unit and x.unit.currency and x.unit.below - {"km"}]
    if charges[2:] and is_sum_of(block.figures(charges[-1:])[:, 0], block.figures(charges[:-1])):
        # Freight and tolls stand beside their sum.
        found.put("cost", charges[-1])
    worded = [line for line in spare if is_per_load(line.heading) or line.meanings & _PAID]
    is_price_list = not rated and _is_price_list(block)
    # A haulier's name may have a known word in it: Best Offer, J&R Trucking, Kowalski Transport.
    vague = {"supply", "vehicle", "haulage", "group"} if is_price_list else set()
    unknown = [x for x in spare if {*sense(x.words).meanings} <= (set() if x.unit else vague)]
    # Whatever else its heading says, money for a tonne may be the price: Truck $/t, Rail $/t.
    unknown = unknown or [
        x for x in charges if x in spare and not rated and "sale" not in x.meanings
    ]
    name = "km" if rated and not worded else "cost"
    if worded and not found.lines.keys() & {"cost", "rate"} and not (rated and "km" in found.lines):
        found.put(name, worded[0])
    elif unknown and not found.lines.keys() & (PRICES - {"km"} if is_price_list else PRICES):
        # The best of several offers may stand after them.
        figures = block.figures(unknown)
        is_best = unknown[2:] and np.array_equal(
            figures[:, -1], np.fmin.reduce(figures[:, :-1], 1), True
        )
        likeliest = unknown[-1 if is_best else 0]
        line = chosen(block, TABLES["lanes"].column(name), unknown, dialogue, likeliest)
        found.put(name, line) if line else None
