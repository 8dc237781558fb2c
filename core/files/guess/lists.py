"""Lists of places: their names, and the sides of those that hold more than one."""

import re
from dataclasses import replace

import numpy as np

from ...text import _
from ..dialogue import Dialogue
from ..read.totals import adds_up
from ..read.units import split_unit
from ..read.words import (
    SIDES,
    fold,
    is_period,
    is_species,
    loosely,
    means,
    side_in,
    timeless,
    total_word,
)
from .blocks import MOST_COMPARED, Block, Line, Text
from .cutting import is_known
from .fields import fields_in
from .sides import OPPOSITE, ROLES, SKIP, Link, Listing, code_in, side_options

QUANTITIES = {"sources": "supply", "plants": "demand", "depots": "max"}
AMOUNTS = {"supply", "demand", "quantity", "capacity"}
PRICES = {"cost", "km", "rate"}
_MOST_ROLES = 8


def label_of(block: Block) -> Line | None:
    """The line of names. A summary, whose rows are Supply and Demand, has none."""
    found = fields_in(block, "places")
    named = sorted(found.lines.get("name", ()), key=lambda line: line.numeric)
    free = [
        line
        for line in block.textual
        if (line in found.spare(block) or line is found.first("code"))
        and not means(line.words, "kind", "assortment", "species", "remark")
        and block.share(line, is_period) < 0.5
    ]
    named = [
        line
        for line in named
        if not (line.numeric and any("name" in f.meanings for f in free))
        and not block.codes_places(line)
        and not (line.numeric and _counts_places(block, line, free))
    ]
    # In a list of customers, a column of a few depots says which serves each.
    own = {side_in(line.words) for line in block.lines if "id" in line.meanings}
    own |= {side_in(title.text) for title in block.titles}
    if "depots" not in own and own & {*ROLES}:
        serving = [x for x in named if side_in(x.words) == "depots" and _repeats(block, x)]
        towns = [x for x in found.lines.get("town", ()) if serving and not _repeats(block, x)]
        named = [line for line in named if line not in serving] or towns
    if len(named) == 1 and _repeats(block, named[0]) and (side := side_in(named[0].words)):
        # An account manager stands beside several customer areas.
        alike = [x for x in block.textual if side_in(x.words) == side and x.at < named[0].at]
        named = [x for x in alike if "id" not in x.meanings and not _repeats(block, x)] or named
    # A landlord or an agent may stand beside several towns.
    free += [line for line in found.lines.get("town", ()) if free and not line.numeric]
    free.sort(key=lambda line: (-len(block.distinct(line)), line is found.first("code"), line.at))
    free.sort(key=block.numbers_documents)
    coded = [line for line in block.lines if "id" in line.meanings and line.meanings & {*SIDES}]
    label = next(iter(named or free or coded), None)
    label = label or found.first("town", "province", "commune", "county", "code")
    if label is None and block.grid.is_turned and len(block.textual) == 1:
        # The corner cell may speak of the other axis, such as the assortments down the side.
        label = block.textual[0]

    def is_word(name: str) -> bool:
        return bool(is_known(name) or total_word(name)) and not side_in(name)

    return label if label and block.share(label, is_word) <= 0.7 else None


def head_naming(line: Line, names: set[str]) -> Text | None:
    """The heading that is a known name, as it stands or after words such as “km to”."""
    is_way = bool(line.meanings & PRICES and line.meanings & {"from", "to"})
    for text, box in line.heads[::-1]:
        if loosely(text) in names:
            return Text(text, box)
        words = split_unit(text)[0].split()
        starts = (at for at in range(len(words)) if is_way or all(map(is_known, words[:at])))
        tails = [" ".join(words[at:]) for at in starts]
        if name := next((name for name in tails if loosely(name) in names), None):
            return Text(name, box)
        # After “z” or “do”, a Polish name changes its ending.
        ways = [at for at, word in enumerate(words[:-1]) if means(word, "from", "to")]
        if ways and (is_way or not ways[0]) and len(names) < MOST_COMPARED:
            written = loosely(" ".join(words[ways[0] + 1 :]))
            alike = [n for n in names if len(n) > 4 and _is_declined(written, n)]
            if len(alike) == 1:
                return Text(alike[0], box)
    return None


def _is_declined(written: str, name: str) -> bool:
    """Each word keeps its stem, and the longest ending is “-ego”: do Nowego Sącza."""
    if written[:3] != name[:3]:
        return False
    stems = map(re.escape, re.split(r"(?<=\w{4})y(?=\w{4})|\w\b", name))
    return bool(re.fullmatch(r"\w{0,3}".join(stems) + r"\w?", written))


def _counts_places(block: Block, line: Line, free: list[Line]) -> bool:
    """A column headed “Suppliers” does, if it ends in a sum, or has small figures after names."""
    figures = block.figures([line])[:, 0]
    if len(figures) > 3 and adds_up(figures[-1], np.nansum(figures[:-1])):
        return True
    is_named = any(other.at < line.at and not _repeats(block, other) for other in free)
    return is_named and not (figures >= 1000).any() and not block.holds_codes(line)


def _repeats(block: Block, line: Line) -> bool:
    return len(block.distinct(line)) < len(block.filled_rows) - 1


def listings_in(block: Block, label: Line, pairs: list[Link], dialogue: Dialogue) -> list[Listing]:
    """One, or one for each side that it holds."""
    whole = Listing(block, label)
    split = side_by_side(block) or _by_sign(whole, pairs, dialogue)
    return split or _by_role(whole, pairs, dialogue) or _by_figure(whole) or [whole]


def side_by_side(block: Block) -> list[Listing]:
    """Two lists that touch, or lanes that repeat their ends' quantities."""
    if repeated := repeated_lists(block):
        return [Listing(replace(block, lines=own), own[0], only=("once",)) for own in repeated]
    names = [line for line in block.textual if means(line.words, "name", "from", "to", *SIDES)]
    pieces = []
    for label, stop in zip(
        names, [*(line.at for line in names[1:]), block.box.right], strict=False
    ):
        lines = [line for line in block.lines if label.at <= line.at < stop]
        lines = [line for line in lines if "fixed" in line.meanings or not line.meanings & PRICES]
        if any(line.numeric and line.meanings & AMOUNTS for line in lines):
            pieces.append(Listing(replace(block, lines=tuple(lines)), label, only=("once",)))
    return pieces if len(pieces) > 1 else []


def unlisted_ends(block: Block, ends: tuple[Line, Line], listed: set[str]) -> list[Listing]:
    """Where one end of the lanes has no list, its quantity may stand once beside each name."""
    labels = [end for end in ends if not block.names(end) & listed]
    if len(labels) != 1:
        return []
    label, rows = labels[0], block.filled_rows[:MOST_COMPARED]
    amounts = [x for x in block.numeric if x.meanings & AMOUNTS and not x.meanings & PRICES]
    for line in amounts if len(block.distinct(label)) < len(rows) else ():
        pairs = block.sheet.spread[np.ix_(rows, [label.at, line.at])]
        if len(np.unique(pairs[pairs.all(axis=1)], axis=0)) == len(block.distinct(label)):
            return [Listing(replace(block, lines=(label, line)), label, only=("once",))]
    return []


def served_places(block: Block, ends: tuple[Line, Line], listed: set[str]) -> list[Listing]:
    """Where only one side is `listed`, the other's list may name a place of it in each row."""
    said = {meaning for line in block.numeric for meaning in line.meanings}
    if not said & {*AMOUNTS, "area", "contract"} or said & {"cost", "rate"}:
        return []
    return [
        Listing(block, own)
        for own, other in (ends, ends[::-1])
        if not block.names(own) & listed
        and block.names(other) & listed
        and not _repeats(block, own)
    ]


def repeated_lists(block: Block) -> list[tuple[Line, ...]]:
    """Of a flat export, the two lines whose names each come with the same figure in every row."""
    last = block.filled_rows[-1]
    texts = [block.grid.text(last, line.at) for line in block.textual]
    if "" in texts and any(map(total_word, texts)):
        block = replace(block, rows=range(block.rows.start, last))
    rows, count = block.filled_rows[:MOST_COMPARED], block.count
    amounts = [
        x for x in block.numeric if not x.meanings & {*PRICES, "id", "lat", "lon", "postcode"}
    ]
    # A node's or a customer's number stands beside its name in every row too.
    amounts = [x for x in amounts if not means(x.words, *SIDES) or x.meanings - {*SIDES}]
    amounts = [
        x
        for x in amounts
        if x.meanings - {"from", "to"} or np.nanmax(block.column(x), initial=0) > len(rows)
    ]
    labels = [
        line
        for line in (block.textual[:8] if len(block.numeric) > 2 and len(rows) > 5 else ())
        if not line.meanings & {"assortment", "species", "period"}
        and 1 < count(line) <= len(rows) / 1.5
        and block.sheet.spread[rows, line.at].all()
    ]
    lists: list[tuple[Line, ...]] = []
    # A place's code and town go with its name.
    for label in sorted(labels, key=lambda line: "id" in line.meanings):
        if "town" not in label.meanings and not any(label in lines for lines in lists):
            own = [x for x in amounts[:8] if count(x) > 1 and count(label, x) == count(label)]
            twins = [x for x in labels if x is not label and block.pairs_off(x, label)]
            lists += [(label, *own, *twins)] * bool(own)
    is_flat = len(lists) == 2 and count(lists[0][0], lists[1][0]) == len(rows)
    return sorted(lists, key=lambda lines: lines[0].at) if is_flat else []


def _is_untitled(one: Listing) -> bool:
    return not side_in(one.label.words) and not one.block.titled(side_in)


def _by_role(whole: Listing, pairs: list[Link], dialogue: Dialogue) -> list[Listing]:
    """A column says what each row is, or else the first word of each name does."""
    block, label = whole.block, whole.label
    if whole.found["sources"].is_plain("supply") != whole.found["plants"].is_plain("demand"):
        return []
    telling = (line for line in block.textual if "remark" not in line.meanings)
    for line in sorted(telling, key=lambda line: line is label):
        texts = block.distinct(line)[:2000]
        texts = [
            text.split()[0] if line is label else text for text in texts if not total_word(text)
        ]
        if not 1 < len(set(texts)) <= _MOST_ROLES:
            continue
        worded = {text: side for text in texts for side in ROLES if means(text, QUANTITIES[side])}
        worded |= {text: "sources" for text in texts if worded and means(text, "capacity")}
        sides = {text: side_in(text) or worded.get(text) for text in texts}
        mixed, trees = len({*sides.values()} - {None}) > 1, any(is_species(t) for t in sides)
        unknown = means(line.words, "kind") and len(sides) < 4 and not trees and _is_untitled(whole)
        if not (
            mixed and all(sides.values()) and _is_untitled(whole)
            if line is label
            else mixed or unknown
        ):
            continue
        values: dict[str, list[str]] = {}
        for text, said in sides.items():
            word = said if said in ROLES else None
            shown = _side_by_lanes(whole, line, text, pairs)
            # A factory that only sends is a source, but a depot may well begin the hauls.
            side = shown if not word or {word, shown} == {*OPPOSITE} else word
            answer = dialogue.ask(
                f"role:{timeless(block.where)}:{text}",
                block.where,
                _("What are the rows marked “{value}”?").format(value=text),
                side_options(),
                _("Mark them as source, plant or depot."),
                side,
                sure=bool(word),
            )
            values.setdefault(answer, []).append(fold(text))
        return [Listing(block, label, None, line, (*values[s],), s) for s in values if s != SKIP]
    return []


def _side_by_lanes(whole: Listing, line: Line, role: str, pairs: list[Link]) -> str | None:
    """Whether lanes that are headed “from” and “to” leave the places of a role, or reach them."""
    grid, rows = whole.block.grid, whole.block.filled_rows[:MOST_COMPARED]
    own = (row for row in rows if grid.text(row, line.at) == role)
    names = {loosely(grid.text(row, whole.label.at)) for row in own}
    headed = [pair for pair in pairs if pair.order > 1]
    leave = any(names & pair.starts for pair in headed)
    reach = any(names & pair.ends for pair in headed)
    return ("depots" if reach else "sources") if leave else "plants" if reach else None


def _by_figure(whole: Listing) -> list[Listing]:
    """Supply and demand have a column each, and few rows fill both."""
    block, found = whole.block, whole.found
    lines = [
        found[s].lines[QUANTITIES[s]][0] for s in ROLES[:2] if found[s].is_plain(QUANTITIES[s])
    ]
    figures = block.figures(lines)
    if len(lines) < 2 or (figures > 0).all(axis=1).mean() >= 0.5:
        return []
    test = ">0" if np.isfinite(figures).all(axis=1).any() else ">=0"
    blocks = [replace(block, lines=(*(x for x in block.lines if x is not o),)) for o in lines[::-1]]
    pieces = zip(blocks, lines, ROLES, strict=False)
    return [Listing(own, whole.label, line, line, (test,), side) for own, line, side in pieces]


def _by_sign(whole: Listing, pairs: list[Link], dialogue: Dialogue) -> list[Listing]:
    """One column of balances, in which one side is negative."""
    block = whole.block
    lines = [line for line in block.numeric if not line.meanings & {"lat", "lon", "id"}]
    # Solver's sums are all 0 until it has run, and its limits follow a sign.
    lines = [line for line in lines if block.follows_sign(line)] or lines
    lines = [line for line in lines if {"supply", "demand"} <= line.meanings] or lines
    figures = block.figures(lines)
    if (
        len(lines) != 1
        or (figures < 0).mean() < 0.2
        or not (figures > 0).any()
        or not _is_untitled(whole)
    ):
        return []
    line, code = lines[0], code_in(block, whole.label)
    starts = {name for pair in pairs for name in pair.starts}
    ends = {name for pair in pairs for name in pair.ends}
    rows = np.compress(figures[:, 0] > 0, block.filled_rows)
    names = {
        loosely(block.grid.text(row, x.at))
        for row in rows
        for x in (whole.label, code or whole.label)
    }
    # Lanes that only ever end at a place tell more than any heading.
    arrivals = len(names & ends - starts) - len(names & starts - ends)
    takes = arrivals > 0 if arrivals else line.meanings & {"supply", "demand"} == {"demand"}
    positive = dialogue.ask(
        f"signs:{timeless(block.where)}",
        block.where,
        _(
            "“{column}” has both signs. What are the places with a positive figure? "
            "Sources send, and plants receive."
        ).format(column=line.name),
        {side: side_options()[side] for side in ROLES[:2]},
        proposal="plants" if takes else "sources",
    )
    has_depots = bool(starts & ends & whole.names) and (figures == 0).any()
    tests = {s: "<0" if s != positive else ">0" if has_depots else ">=0" for s in ROLES[:2]}
    bare = replace(block, lines=tuple(x for x in block.lines if not x.numeric or x is code))
    depots = [Listing(bare, whole.label, None, line, ("=0",), "depots")] if has_depots else []
    return [
        Listing(block, whole.label, line, line, (t,), side) for side, t in tests.items()
    ] + depots
