"""Which lists are sources, plants or depots. Whole readings are scored, not single lists."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...case import TABLES
from ...text import _, listing, quoted
from ..dialogue import Dialogue
from ..read.mapping import SIDE_QUANTITIES
from ..read.words import (
    fold,
    loosely,
    means,
    own_names,
    says,
    sense,
    short_names,
    side_in,
    timeless,
    total_word,
)
from .blocks import Block, Line, overlap
from .fields import Found, fields_in

SKIP = "skip"
ROLES = ("sources", "plants", "depots")
# A reading is used unasked if it beats every other by this much.
_CLEAR = 2
# More than a word such as “Zakład” or “Kopalnia” gives, which may as well be where loads begin.
_BEYOND_DOUBT = 7
OPPOSITE = {"sources": "plants", "plants": "sources"}
_MOST_WEIGHED = 5


@dataclass(eq=False)
class Listing:
    """A list of places. `margin` is its quantity, where its shape tells that.

    In a list of both sides, `role` and `only` pick the rows of this `side`.
    """

    block: Block
    label: Line
    margin: Line | None = None
    role: Line | None = None
    only: tuple[str, ...] = ()
    side: str = ""

    @cached_property
    def names(self) -> set[str]:
        code, names = code_in(self.block, self.label), self.block.names(self.label)
        return names | {*short_names(names).values()} | (self.block.names(code) if code else set())

    @cached_property
    def found(self) -> dict[str, Found]:
        others = {self.label, self.role} - {self.margin}
        lines = [line for line in self.block.lines if line not in others]
        return {side: fields_in(self.block, side, lines) for side in ROLES}

    @property
    def key(self) -> str:
        block = self.block
        return (
            f"side:{timeless(block.where)}:{block.box.top}:{self.label.at}:{block.grid.is_turned}"
        )


def code_in(block: Block, label: Line) -> Line | None:
    """The line by which other tables may know its places: one so headed, or the first."""
    lines = [*filter(block.codes_places, block.lines)]
    lines += sorted((x for x in block.lines if "id" in x.meanings), key=block.numbers_documents)
    code = [*lines, block.lines[0]][0]
    numbered = lines or (code.at < label.at and block.share(code, str.isdigit) == 1)
    as_many = len(block.distinct(code)) >= len(block.filled_rows) - 1
    as_many = as_many or block.pairs_off(code, label)
    plain = not code.meanings & {"supply", "demand", "quantity", "capacity", "year"}
    return code if code is not label and numbered and as_many and plain else None


def quantities_of(listings: Iterable[Listing]) -> list[Floats]:
    lines = (
        (one, line)
        for one in listings
        for line in ([one.margin] if one.margin else one.block.numeric[:5])
    )
    return [np.nan_to_num(one.block.column(line)) for one, line in lines]


class Link(NamedTuple):
    """The names at the two ends of a matrix or of a list of lanes, and how sure their order is."""

    starts: set[str]
    ends: set[str]
    order: float = 0.2


def side_options() -> dict[str, str]:
    return {side: _(TABLES[side].label) for side in ROLES} | {SKIP: _("Nothing to be read")}


def _is_headed_as(one: Listing, side: str) -> bool:
    """Whether the heading of its figures plainly puts it on this side."""
    if side == "plants":
        return one.found[side].is_plain("demand", "quota", "daily_capacity")
    harvested = {"area", "beet_yield"} <= one.found["sources"].lines.keys()
    return side == "sources" and (one.found[side].is_plain("supply") or harvested)


def _has_unnamed_rent(one: Listing) -> bool:
    block = one.block
    lines = [x for x in block.numeric if x is not one.margin and x.heading and not x.meanings]
    if not one.margin or len(lines) != 1 or one.margin.meanings & {"demand"}:
        return False
    return bool((block.column(lines[0]) > 2 * block.column(one.margin)).all())


def _evidence(one: Listing, links: Sequence[Link], assortments: set[str]) -> dict[str, float]:
    block, found = one.block, one.found
    scores = dict.fromkeys((*ROLES, "terminals", None), -0.5)
    scores[one.side or None] += 20
    scores["sources"] += 4 * _is_headed_as(one, "sources")
    scores["plants"] += 4.5 * _is_headed_as(one, "plants")
    # Whoever orders receives, though a quarry is elsewhere a plant, and a mixing plant unknown.
    scores["plants"] += 2.5 * (found["plants"].is_plain("demand") and not one.margin)
    # So much a day is mostly what a factory works, but milk is also collected so.
    daily = found["sources"].first("supply")
    scores["sources"] += 2 * bool(daily and "daily" in daily.meanings)
    # A plant has a stock too, but then a demand beside it.
    is_stock = bool(daily and daily.meanings & {"stock", "status"})
    scores["sources"] += 2 * (is_stock and not found["plants"].first("demand"))
    price = found["sources"].first("purchase_price")
    scores["sources"] += 2 * bool(price and price.meanings & {"purchase", "supply"})
    fixed = found["depots"].first("fixed_cost")
    scale = fixed.unit.scale if fixed and fixed.unit else 1
    in_money = bool(
        fixed and block.has_figures(fixed) and np.nanmedian(block.column(fixed)) * scale > 2e3
    )
    # Beside a tableau's margin, far larger figures under an unknown word may be the rents.
    in_money |= _has_unnamed_rent(one)
    # A store that holds so much of each assortment is where hauls begin, or end.
    scores["depots"] -= 6 * any(fold(line.words) in assortments for line in block.numeric)
    # So is one with a stock, and no costs.
    scores["depots"] -= 3 * (is_stock and not fixed)
    # Or with a row for each stack.
    scores["depots"] -= 6 * (not fixed and 2 * len(block.names(one.label)) <= len(block.rows))
    scores["depots"] += 8 if found["depots"].is_plain("fixed_cost") else 3.5 if in_money else -0.2
    # A tableau's corner speaks of its rows more often than of its columns.
    scores[side_in(one.label.words)] += 1.5 if one.margin and block.grid.is_turned else 3
    for side in OPPOSITE if not one.margin else ():
        # “Orders” may head the names, and only a unit the figures.
        scores[side] += 3 * means(one.label.words, SIDE_QUANTITIES[side])
    for side in ROLES if not one.only else ():
        scores[side] += 2.6 * block.share(one.label, lambda name: side_in(name.split()[0]) == side)  # noqa: B023
    for title, _box in block.titles if not one.margin else ():
        offered, needed = says(title, "supply", "province"), says(title, "demand")
        if named := ("sources" if offered else "plants") if offered != needed else side_in(title):
            wordy = len(sense(title).rest.split()) > 1
            scores[named] += 6 if fold(title) in own_names(TABLES[named]) else 1.6 if wordy else 3
            break
    starts = max(
        (link.order for link in links if overlap(one.names, link.starts) >= 0.5), default=0
    )
    ends = max((link.order for link in links if overlap(one.names, link.ends) >= 0.5), default=0)
    scores["sources"] += starts * (not ends)
    scores["plants"] += ends * (not starts)
    # Beside the sums of a plan that Solver has yet to fill, only its limits are not 0.
    sums = [line for line in block.numeric if not block.follows_sign(line)]
    amounts = block.figures([one.margin] if one.margin else sums if sums[2:] else block.numeric)
    is_blank_plan = 0 in amounts and not np.nan_to_num(amounts).any()
    return {side: scores[side] for side in ROLES} | {SKIP: 6.0 * is_blank_plan}


class _Readings:
    """Scores a side for each list: by each list's own evidence, and by how they fit together."""

    def __init__(
        self,
        listings: Sequence[Listing],
        links: Sequence[Link],
        assortments: set[str],
        had: set[str],
    ) -> None:
        self.had = had

        def having(names: set[str]) -> list[int]:
            return [at for at, one in enumerate(listings) if overlap(one.names, names) >= 0.5]

        pairs = ({*product(having(link.starts), having(link.ends))} for link in links)
        self.links = {frozenset((a, b) for a, b in some if a != b) for some in pairs}
        linked = [pair for some in self.links for pair in some]
        self.partners = [
            {a + b - at for a, b in linked if at in (a, b)} for at in range(len(listings))
        ]
        # Sections under one header, with lanes to the same places, are one list.
        self.sections = [
            (a, b)
            for (a, one), (b, other) in pairwise(enumerate(listings))
            if one.label is other.label and self.partners[a] & self.partners[b] and not one.only
        ]
        self.evidence = [_evidence(one, links, assortments) for one in listings]
        for own, partners in zip(self.evidence, self.partners, strict=True):
            # Where lanes name the places, a list that they pass over is about something else.
            own[SKIP] += 4 * bool(linked and not partners)
        self.costed = [
            bool(one.found["depots"].first("fixed_cost")) or _has_unnamed_rent(one)
            for one in listings
        ]
        figures = (
            [one.margin, one.found["sources"].first("supply"), *one.block.numeric[::-1]]
            for one in listings
        )
        lines = [next(filter(None, some), None) for some in figures]
        self.totals = [
            float(np.nansum(one.block.column(line))) if line else 0
            for one, line in zip(listings, lines, strict=True)
        ]

    def score(self, sides: Sequence[str]) -> float:
        score = sum(own[side] for own, side in zip(self.evidence, sides, strict=True))
        had = self.had.union(sides)
        score += 3 * ("plants" in had and ("sources" in had or "depots" in had))
        for pairs in self.links:
            score += 4 * any(SKIP != sides[a] != sides[b] != SKIP for a, b in pairs)
        score -= 6 * sum(sides[a] != sides[b] for a, b in self.sections)
        for at in (at for at, side in enumerate(sides) if side == "depots"):
            between = {"sources", "plants"} <= {sides[other] for other in self.partners[at]}
            score += 2 + 5 * self.costed[at] if between else 0 if self.costed[at] else -3
        supply, demand = (
            sum(total for total, own in zip(self.totals, sides, strict=True) if own == side)
            for side in ROLES[:2]
        )
        # Where nothing else tells, more is usually offered than needed, and sources come first.
        return score + 0.5 * (supply >= demand > 0) + 0.1 * (sides[0] == "sources")


def sides_of(
    listings: Sequence[Listing],
    links: Sequence[Link],
    assortments: set[str],
    had: set[str],
    dialogue: Dialogue,
) -> tuple[list[str], bool]:
    """Each list's side, and whether much speaks against the hauls' going the other way.

    `had` are the sides that have been found elsewhere.
    """
    readings, choices, leads = _Readings(listings, links, assortments, had), [], []
    for one, own, partners in zip(listings, readings.evidence, readings.partners, strict=True):
        ranked, given = sorted(own, key=lambda side: -own[side]), dialogue.answers.get(one.key)
        choices.append([given] if given in ranked else ranked)
        leads.append(own[ranked[0]] - own[ranked[1]] - bool(partners))
    weighed = sorted(range(len(listings)), key=leads.__getitem__)[:_MOST_WEIGHED]
    choices = [some if at in weighed else some[:1] for at, some in enumerate(choices)]
    scores = {sides: readings.score(sides) for sides in product(*choices)}
    best = max(scores, key=scores.__getitem__)
    for at, one in enumerate(listings):
        rivals = [score for sides, score in scores.items() if sides[at] != best[at]]
        lead = scores[best] - max(rivals) if rivals else leads[at]
        spare = best[at] == SKIP and len({*best} - {SKIP}) > 1 and lead > 0.3
        if lead < _CLEAR and not spare:
            # One answer settles the lists that are linked to this one.
            scores = {sides: score for sides, score in scores.items() if sides[at] == best[at]}
        if not one.side:
            places = [n for n in one.block.distinct(one.label) if loosely(n) in one.names]
            places = [name for name in places if total_word(name) != "all"]
            names = listing(map(quoted, places), 2)
            text, fix = (
                _("What are {names}? Sources send, and plants receive.").format(names=names),
                _("Say so in its title, or in its headings."),
            )
            # However the rest fits, a list is not taken unasked for the opposite of its heading.
            opposite = not one.margin and {side_in(one.label.words), best[at]} == {*ROLES[:2]}
            sure = (lead >= _CLEAR and not opposite) or spare
            dialogue.ask(one.key, one.block.where, text, side_options(), fix, best[at], sure=sure)
    mirror = [OPPOSITE.get(side, side) for side in best]
    is_told = bool(had & {*OPPOSITE}) or any(
        one.key in dialogue.answers or _is_headed_as(one, side)
        for one, side in zip(listings, best, strict=True)
    )
    return list(best), is_told or readings.score(best) - readings.score(mirror) >= _BEYOND_DOUBT
