"""The mapping that an upload most likely has. What is in doubt is asked, with a proposed answer.

The evidence is shape, then sums and the names that blocks share, and last the vocabulary.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...case import TABLES
from ...case.fields import as_text
from ...errors import Problem
from ...text import _
from ..dialogue import Dialogue
from ..open.sheet import Box
from ..read.grid import EMPTY, Grid
from ..read.mapping import DIRECTORY, Mark, Marked, Part
from ..read.words import (
    SIDES,
    fold,
    is_period,
    is_species,
    loosely,
    means,
    own_names,
    says,
    side_in,
    total_word,
)
from .assortments import shared_assortments
from .blocks import Block, Line, Text, overlap
from .fields import Rank, fields_in, marks_of
from .headers import blocks_of
from .lanes import card_parts, ends_in, lane_parts, lanes_under_title, names_at_ends
from .lists import (
    AMOUNTS,
    PRICES,
    QUANTITIES,
    label_of,
    listings_in,
    served_places,
    side_by_side,
    unlisted_ends,
)
from .matrices import Matrix, heads_naming, matrices_in, matrix_parts, measures_of, versions_key
from .quantities import parts_of
from .settings import is_settings, parts_of_settings, rates_apart, settings_in, take_loose_settings
from .sides import OPPOSITE, ROLES, SKIP, Link, Listing, code_in, quantities_of, sides_of
from .tableaus import Tableau, lone_margin, other_problems, tableau_in
from .tariffs import small_table, tariff_parts, zones_in

_MOST_TURNED_ROWS = 30
# So its reports begin, in every language.
_SOLVERS_REPORT = re.compile(r"Microsoft Excel \d+\.\d+ ")
_LOCATING = {"lat", "point", "town", "address", "postcode", "commune", "province"}
_ORDER = {"sources": 0, "depots": 1, "terminals": 1, "plants": 2}


def _union(sets: Iterable[set[str]]) -> set[str]:
    return set().union(*sets)


class Proposal:
    """`explained` are ranges that are not read, and that have a note already or need none.

    `tables` gives the sheet and range of each table that was found, by its name in messages.
    """

    def __init__(self, grids: Sequence[Grid], dialogue: Dialogue) -> None:
        self.parts: list[Part] = []
        self.explained: dict[str, list[Box]] = defaultdict(list)
        self._grids, self._dialogue = {grid.sheet.label: grid for grid in grids}, dialogue
        self.is_direction_plain = True
        self._parts_by_question: dict[str, list[Part]] = {}
        blocks = [block for grid in grids for block in self._blocks_in(grid.unsolved())]
        self.tables = {block.where: (block.sheet.label, block.box) for block in blocks}
        if not blocks:
            return
        self._known = {side: set(map(loosely, self._texts(side, "name"))) for side in _ORDER}
        upright, blocks = blocks, _oriented(blocks)
        self._assortments = self._listed_assortments([*dict.fromkeys(upright + blocks)])
        blocks = [_with_names(block, self._assortments) for block in blocks]
        blocks = [block for block in blocks if not self._read_prices(block)]
        self._known["terminals"] |= set(map(loosely, self._texts("terminals", "name")))
        cards = {block: found for block in blocks if (found := card_parts(block, dialogue))}
        for block, (place, lanes) in cards.items() if len(cards) > 1 else ():
            self.parts += [place, lanes]
            self._known[place.table].add(loosely(place.marks[0].text))
            blocks.remove(block)
        listed = {block: block.names(label) for block in blocks if (label := label_of(block))}
        names = _union([self._everyone, *listed.values()])
        # Nothing is asked about a table until it is known to be one of several such.
        headed = {b: part for b in listed if (part := lanes_under_title(b, names, Dialogue()))}
        starts = {mark.text for part in headed.values() if (mark := part.mark("from"))}
        for block in headed if len(starts) > 1 else ():
            self.parts += filter(None, [lanes_under_title(block, names, dialogue)])
            blocks.remove(block)
        self._tell_shapes(blocks)
        for block in other_problems(self._tableaus, self._assortments, dialogue):
            blocks.remove(block)
            del self._tableaus[block]
            self.explained[block.sheet.label].append(block.box)
        self._read_lists()
        self._read_links(blocks)
        parts = _without_lone_period(self.parts)
        self.parts = [new for part in parts for new in rates_apart(part, self._assortments)]

    @property
    def _everyone(self) -> set[str]:
        return _union(self._known.values())

    def _texts(self, table: str, field: str) -> Iterator[str]:
        for mark in (part.mark(field) for part in self.parts if part.table == table):
            if mark:
                sheet = self._grids[mark.sheet].sheet
                codes = np.unique(sheet.codes[mark.box.slices])
                yield from (as_text(sheet.values[code]) for code in codes if code)

    def _blocks_in(self, grid: Grid) -> Iterator[Block]:
        """Those that remain when our own tables and the settings have been read."""
        sheet, dialogue = grid.sheet, self._dialogue
        if own := _own_part(grid, dialogue):
            self.parts += [own] * bool(own.marks)
            return
        if sheet.hidden and not sheet.own:
            return
        if _SOLVERS_REPORT.match(grid.text(0, 0)):
            dialogue.note(sheet.label, _("this is Solver's working, and was not used"))
            self.explained[sheet.label].append(Box(0, 0, *grid.kinds.shape))
            return
        grid, titled = replace(grid, kinds=grid.kinds.copy()), says(sheet.name, "setting")
        whole = Box(0, 0, *grid.kinds.shape)
        alone = titled and is_settings(grid, whole, titled) and len(blocks_of(grid)) < 2
        marks = list(
            settings_in(grid, whole, dialogue) if alone else take_loose_settings(grid, dialogue)
        )
        for block in blocks_of(grid) if not alone else ():
            if is_settings(grid, block.box, titled):
                marks += settings_in(grid, block.box, dialogue)
                dialogue.note(block.where, _("this table was read as settings"))
                continue
            # Last year's hauls may have been Solver's start.
            if grid.is_working(block.box) and not block.titled(lambda t: says(t, "today", "past")):
                dialogue.note(block.where, _("this is Solver's working, and was not used"))
                self.explained[sheet.label].append(block.box)
                continue
            _refuse_cut_decimals(block, dialogue)
            # Years, numbered headings and running numbers are not figures that were lost.
            top, left, bottom, right = block.box
            unlined = set(range(left, right)) - {line.at for line in block.lines}
            texts = [*block.titles, *(head for line in block.lines for head in line.heads)]
            self.explained[sheet.label] += [Box(top, at, bottom, at + 1) for at in unlined]
            self.explained[sheet.label] += [text.box for text in texts if text.box]
            yield block
        self.parts += parts_of_settings(marks, dialogue)

    def _listed_assortments(self, blocks: list[Block]) -> set[str]:
        """Folded: the cells of every column of assortments."""
        texts = [*self._texts("assortments", "name"), *self._texts("sources", "assortment")]
        for block in blocks:
            for line in block.textual:
                texts += block.distinct(line) if line.meanings & {"assortment", "species"} else ()
        return set(map(fold, texts))

    def _read_prices(self, block: Block) -> bool:
        parts = small_table(block, self._assortments, self._dialogue)
        across = not block.grid.is_turned and len(block.filled_rows) <= len(block.lines) + 2
        turned = _turned(block) if across else None
        if turned and not parts:
            parts = [
                p
                for p in small_table(turned, self._assortments, self._dialogue)
                if p.table == "stocks" and len(p.marks) > 2
            ]
        for view in (block, turned):
            if view and not parts and (found := zones_in(view)):
                parts = tariff_parts(view, found, self._assortments, self._dialogue)
        self.parts += parts
        return bool(parts)

    def _tell_shapes(self, blocks: list[Block]) -> None:
        """Each block is a tableau, a list of pairs of places, or has one line of names."""
        labels = {block: label for block in blocks if (label := label_of(block))}
        names = {block: Listing(block, label).names for block, label in labels.items()}
        self._tableaus: dict[Block, Tableau] = {}
        self._pairs: dict[Block, tuple[Line, Line, float]] = {}
        for block in blocks:
            others = [other for other in names if other is not block]
            # Another copy of a tableau lists its margins too.
            unlike = [other for other in others if overlap(other.headings, block.headings) < 0.5]
            listed = _union([self._everyone, *(names[other] for other in unlike)])
            if ends := ends_in(
                block, _union([self._everyone, *(names[other] for other in others)])
            ):
                self._pairs[block] = ends
            year = self._dialogue.answers.get(versions_key(block), "")
            if (
                (not ends or ends[2] == 1 < len(block.headings) - 1)
                and not block.grid.is_turned
                and (tableau := tableau_in(block, listed, year))
            ):
                self._tableaus[block] = tableau
                self._pairs.pop(block, None)
        # A plan with blanks looks like a tableau, but its margins are another tableau's places.
        bodies = [_union(tableau.matrix.axes) for tableau in self._tableaus.values()]
        for block, tableau in list(self._tableaus.items()):
            margins = {loosely(line.last) for line in tableau.margins}
            if any(margins & body for body in bodies):
                del self._tableaus[block]
        shaped = {*self._tableaus, *self._pairs}
        self._labels = {block: label for block, label in labels.items() if block not in shaped}

    def _read_lists(self) -> None:
        matrices = {tableau: tableau.matrix for tableau in self._tableaus.values()}
        links = [Link(*matrix.axes) for matrix in matrices.values()]
        links += [
            Link(*names_at_ends(b, start, end), order)
            for b, (start, end, order) in self._pairs.items()
        ]
        names = [Listing(block, label).names for block, label in self._labels.items()]
        places = _union([self._everyone, *names, *(_union(m.axes) for m in matrices.values())])
        pairs = list(links)
        listings = [
            one
            for block, (start, end, _order) in self._pairs.items()
            for one in side_by_side(block) or unlisted_ends(block, (start, end), places)
        ]
        # A plan repeats the names of its problem, and so is no second list of them.
        solid = [b for b in self._labels if (b.figures(b.numeric) == 0).sum() < 2]
        everywhere = [self._everyone, *(Listing(b, self._labels[b]).names for b in solid)]
        everywhere += [block.headings for block in self._labels]
        everywhere += [_union(matrix.axes) for matrix in matrices.values() if not matrix.is_sparse]
        everywhere += [link.starts | link.ends for link in links[len(matrices) :]]
        for block, label in self._labels.items():
            heads = heads_naming(block.numeric, places)
            links += [Link(block.names(label), {loosely(h.text) for h in heads.values()})] * bool(
                heads
            )
            lists = sum(bool(block.names(label) & some) for some in everywhere)
            is_alone = lists <= (1 if block in solid else 0)
            if margin := lone_margin(block, label):
                listings.append(margin)
                links += [Link(block.names(label), margin.names)] * (not heads)
            elif _has_quantities(block, label, set(heads), is_alone):
                listings += listings_in(block, label, pairs, self._dialogue)
        margins = {tableau: tableau.listings() for tableau in matrices}
        found = [*filter(None, self._known.values()), *(one.names for one in listings)]
        for block, (start, end, _order) in self._pairs.items() if not margins else ():
            listings += served_places(block, (start, end), found[0]) if len(found) == 1 else []
        figures = quantities_of([*listings, *(one for pair in margins.values() for one in pair)])
        plans = [
            tableau
            for tableau, matrix in matrices.items()
            if matrix.is_plan(figures) or tableau.is_summed
        ]
        # A plan's margins serve only where nothing else gives the quantities.
        spare = len(plans) < len(matrices) or len(listings) > 1
        for block, tableau in self._tableaus.items():
            if tableau in plans and spare:
                self.explained[block.sheet.label].append(block.box)
            else:
                listings += margins[tableau]
        had = {side for side, names in self._known.items() if names}
        sides, self.is_direction_plain = (
            sides_of(listings, links, self._assortments, had, self._dialogue)
            if listings
            else ([], True)
        )
        self._chosen = {
            one: side for one, side in zip(listings, sides, strict=True) if side != SKIP
        }
        for one, side in self._chosen.items():
            self._known[side] |= one.names
        if sides == ["depots"] and not self._known["plants"] and not self._pairs:
            # With no list of their own, the customers head the columns of costs.
            customers = listings[0].block.headings
            self._known["plants"] |= customers if len(customers) > 2 else set()
        self._known["depots"] |= self._between(links)
        shared = shared_assortments(self._chosen, self._assortments, self._dialogue)
        self._assortments |= shared - self._everyone
        for one, side in self._chosen.items():
            parts = parts_of(one, side, self._assortments, self._everyone, self._dialogue)
            self._parts_by_question[one.key] = parts
            self.parts += parts

    def _between(self, links: list[Link]) -> set[str]:
        """Names that no list has, and that one table links to sources and another to plants."""
        pairs = [pair for a, b, _order in links if not a & b for pair in ((a, b), (b, a))]
        first, second = (
            _union(far for near, far in pairs if overlap(near, self._known[side]) >= 0.5)
            for side in OPPOSITE
        )
        return (first & second) - self._everyone

    def sides_told_by(self, marks: Sequence[Marked]) -> dict[str, str]:
        """As answers: to mark a whole list's supply as demand is to say that it is of plants."""
        return {
            key: table
            for table, said in marks
            for key, parts in self._parts_by_question.items()
            if any(_tells_side(part, table, said) for part in parts)
        }

    def _read_links(self, blocks: list[Block]) -> None:
        dialogue, everyone, matrices = self._dialogue, self._everyone, list[Matrix]()
        rated = any(
            part.table in ("tariff", "legs") or part.mark("fixed_rate") for part in self.parts
        )
        listed = {one.block.where for one in self._chosen}
        # A table of distances may call firms by their towns.
        towns = ((one.block, one.found[side].first("town")) for one, side in self._chosen.items())
        located = everyone | _union(block.names(line) for block, line in towns if line)
        for block in blocks:
            tableau, is_listed = self._tableaus.get(block), block.where in listed
            names = everyone if is_listed else located
            if block in self._pairs:
                lines = [x for x in block.lines if not (is_listed and x.meanings & AMOUNTS)]
                if not is_listed or any(line.meanings & PRICES for line in lines):
                    own, (start, end, _order) = replace(block, lines=(*lines,)), self._pairs[block]
                    self.parts += lane_parts(own, start, end, self._assortments, rated, dialogue)
            elif tableau and is_listed and tableau.is_paired:
                matrices += matrices_in(
                    replace(block, rows=tableau.body.rows), everyone, is_listed, dialogue
                )
            elif tableau and is_listed:
                matrices.append(tableau.matrix)
            elif found := [
                *matrices_in(tableau.body if tableau else block, names, is_listed, dialogue)
            ]:
                matrices += found
            elif tableau:
                dialogue.note(block.where, _("this matrix was taken for an old plan, and not used"))
            elif not is_listed and block in self._labels:
                self._read_directory(block, self._labels[block])
        frames = [_union(tableau.matrix.axes) for tableau in self._tableaus.values()]
        for matrix in matrices:
            matrix.framed = any(overlap(_union(matrix.axes), frame) > 0.9 for frame in frames)
        given = {
            name
            for p in self.parts
            for name in ("cost", "km")
            if p.table == "lanes" and p.mark(name)
        }
        given |= {"rate"} if rated else set()
        margins = quantities_of(self._chosen)
        for matrix, measure in measures_of(matrices, margins, given, self._assortments, dialogue):
            if measure == SKIP:
                self.explained[matrix.block.sheet.label].append(matrix.block.box)
            else:
                self.parts += matrix_parts(
                    matrix, measure, self._runs_down(matrix), self._assortments
                )

    def _runs_down(self, matrix: Matrix) -> bool:
        """Whether its rows are where hauls begin. Numbered places may be on both sides."""

        def stage(names: set[str]) -> float:
            shares = [len(names & own) / len(names | own) + 1e-9 for own in self._known.values()]
            return float(np.average(list(_ORDER.values()), weights=shares))

        own = [side for one, side in self._chosen.items() if one.label is matrix.block.lines[0]]
        down, across = map(stage, matrix.axes)
        return own[0] != "plants" if own and abs(down - across) < 0.5 else down <= across + 1e-6

    def _read_directory(self, block: Block, label: Line) -> None:
        """A list that says where places are, or what their codes stand for."""
        found = fields_in(
            block, DIRECTORY.name, [line for line in block.lines if line is not label]
        )
        code, named = code_in(block, label), overlap(block.names(label), self._everyone)
        coded = code and overlap(block.names(code), self._everyone) >= 0.5 > named
        if coded or (named and found.lines.keys() & _LOCATING):
            found.put("name", label)
            found.put("code", code) if code else None
            title = block.titled(side_in)
            side = side_in(label.words) or (title and side_in(title.text))
            table = side if coded and side in ROLES and self._known[side] else DIRECTORY.name
            self.parts.append(
                Part(table, marks_of(block, DIRECTORY.name, found, self._dialogue), block.where)
            )


def _without_lone_period(parts: list[Part]) -> list[Part]:
    """A lone sheet named Q2 may as well be a second question."""
    periods = [mark for part in parts for mark in part.marks if mark.field == "period"]
    if not all(mark.is_constant and mark.text == periods[0].text for mark in periods):
        return parts
    return [replace(p, marks=tuple(m for m in p.marks if m not in periods)) for p in parts]


def _with_names(block: Block, assortments: set[str]) -> Block:
    named = {line for line in block.numeric if fold(line.last) in assortments and line.unit}
    lines = (replace(line, is_named=True) if line in named else line for line in block.lines)
    return replace(block, lines=(*lines,)) if named else block


def _tells_side(part: Part, table: str, said: Mark) -> bool:
    if table == "depots" and said.field == "fixed_cost" and part.table == "sources":
        names = part.mark("name")
        rows = names and names.sheet == said.sheet and names.box.span(0)
        return rows in (said.box.span(0), range(said.box.top, said.box.bottom + 1))
    if OPPOSITE.get(part.table) != table or said.field not in ("name", *AMOUNTS):
        return False
    own = part.mark("name" if said.field == "name" else QUANTITIES[part.table])
    return bool(
        own and own.overlaps(said) and max(said.box.shape) >= max(max(own.box.shape) - 1, 2)
    )


def _own_part(grid: Grid, dialogue: Dialogue) -> Part | None:
    """A sheet of ours is one table under its own name, with its headings in the first row.

    So is one under a table's name with a lone cell in each row, which would pass for notes.
    """
    sheet, whole = grid.sheet, Box(0, 0, *grid.kinds.shape)
    name = fold(sheet.name).removesuffix(" 2")
    table = next(
        (t for t in TABLES.values() if t.since <= sheet.own and name in own_names(t)), None
    )
    if table is None and sheet.name in TABLES:
        is_lone = ((grid.kinds[1:] != EMPTY).sum(axis=1) < 2).all()
        table = TABLES[sheet.name] if is_lone else None
    if table is None:
        return None
    if table.name == "settings":
        return Part("settings", tuple(settings_in(grid, whole, dialogue)), sheet.label)
    heads = [Text(sheet.text(0, at), Box.at(0, at)) for at in range(whole.right)]
    lines = tuple(Line(at, (head,) if head.text else (), False) for at, head in enumerate(heads))
    block = Block(grid, whole, sheet.label, (), lines, range(1, whole.bottom))
    found = fields_in(block, table.name)
    for name in [name for name, rank in found.ranks.items() if rank > Rank.WORDS]:
        found.drop(*found.lines[name])
    if not found.lines.keys() & {*table.key, "rate", "base"}:
        return None
    return Part(
        table.name, marks_of(block, table.name, found, dialogue) if block.rows else (), sheet.label
    )


def _refuse_cut_decimals(block: Block, dialogue: Dialogue) -> None:
    *others, last = block.lines
    if (
        block.sheet.separator == ","
        and not last.heading
        and others[1:]
        and all(o.heading for o in others)
    ):
        row = next(row for row in block.rows if block.grid.kinds[row, last.at] != EMPTY)
        cause = _("the row has more cells than the header; put a decimal comma in quotes")
        dialogue.problems.append(Problem(cause, block.sheet.label, row + 1))


def _turned(block: Block) -> Block | None:
    """The block with its headings running down its first column."""
    label, *lines = block.lines
    if not lines or label.numeric or len(block.filled_rows) > _MOST_TURNED_ROWS:
        return None
    return block.turned(label, block.filled_rows, lines)


def _oriented(blocks: list[Block]) -> list[Block]:
    """A list written across is turned: its headings are known, or its names are other blocks'."""

    def measured(lines: Sequence[Line]) -> float:
        known = [
            x.is_measure or (x.numeric and x.meanings - {*SIDES, "tree"})
            for x in lines
            if x.heading
        ]
        return sum(map(bool, known)) / max(len(known), 1)

    def linked(block: Block) -> set[str]:
        named = [x for x in block.textual[:3] if not x.meanings & {"assortment", "species"}]
        links = len(block.filled_rows) > 1 and (len(block.numeric) > 1 or len(block.textual) > 1)
        return _union([block.headings, *map(block.names, named)]) if links else set()

    oriented = list(blocks)
    for at, block in enumerate(blocks):
        turned = _turned(block)
        if not turned or not turned.numeric or tableau_in(block, set()) or zones_in(block):
            continue
        if len(block.numeric) < len(turned.textual) and all(
            total_word(line.heading) for line in turned.numeric
        ):
            # Under a list with columns of text, only the total's row is all figures.
            continue
        others = _union(linked(other) for other in blocks if other is not block)
        headings = block.headings
        # Months or species down the side, and the places across.
        sorted_by = block.share(block.lines[0], lambda text: is_period(text) or is_species(text))
        is_headed = means(block.lines[0].words, "assortment", "species")
        is_sorted = sorted_by > 0.6 or (is_headed and overlap(headings, others) >= 0.5)
        if is_sorted and len(block.textual) == 1 and 2 * len(headings) > len(block.numeric):
            oriented[at] = turned
        # A word such as “From” may stand before the names.
        label = max(block.textual[:2] or block.lines[:1], key=lambda x: len(block.distinct(x)))
        shared, placed = overlap(headings, others), overlap(block.names(label), others)
        figures = [line for line in turned.numeric if total_word(line.heading) != "all"]
        upright, across = measured(block.lines[1:]), measured(figures)
        # Supply of A, Supply of B and Demand of C are rows, not three columns.
        senses = {frozenset(line.meanings) for line in turned.numeric}
        across *= 2 * len(senses) > len(turned.numeric) or all(x.is_measure for x in turned.numeric)
        named = shared >= 0.5 and len(headings) > 1 and len(block.filled_rows) < 3 and upright < 0.3
        named &= not any(line.meanings & AMOUNTS for line in block.numeric)
        if placed < 0.5 and (across > max(upright, 0.6) or named):
            oriented[at] = turned
    return oriented


def _has_quantities(block: Block, label: Line, matrix: set[Line], is_alone: bool) -> bool:
    """Whether a block with names is a list of places, beside any lines of a `matrix` in it.

    It `is_alone` if no other block has those names.
    """
    code = code_in(block, label)
    lines = [line for line in block.lines if line not in (label, code) and line not in matrix]
    figures = [
        x
        for x in lines
        if x.numeric and block.has_figures(x) and not x.meanings & {"id", *_LOCATING, "lon"}
    ]
    if matrix:
        return any(is_alone or line.meanings & {*AMOUNTS, "fixed", "area"} for line in figures)
    titled = block.titled(lambda text: any(fold(text) in own_names(TABLES[side]) for side in ROLES))
    worded = any(line.meanings & {"supply", "demand"} for line in lines)
    return bool(figures or worded or (titled and not code))
