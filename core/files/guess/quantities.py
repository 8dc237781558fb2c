"""A list of places as parts: quantities, in one column or one for each assortment or period."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

import numpy as np

from ...case import TABLES, Field
from ...geo.provinces import province_named
from ...text import _
from ..dialogue import Dialogue, yes_or_no
from ..read.mapping import Mark, Part
from ..read.totals import adds_up, is_sum_of
from ..read.units import fits, is_quantity, split_unit
from ..read.words import (
    fold,
    has_word,
    is_date,
    is_period,
    is_species,
    is_year,
    latest_year,
    loosely,
    says,
    sense,
    timeless,
    total_word,
)
from .blocks import Block, Line, Text
from .fields import (
    HARMLESS,
    Found,
    Rank,
    add_by_content,
    chosen,
    fields_in,
    is_assortment,
    marks_of,
    unit_for,
)
from .lists import AMOUNTS, PRICES, QUANTITIES, head_naming
from .sides import ROLES, Listing, code_in

Wide = dict[Line, dict[str, Text]]
_VAGUE = {"plan", "to", "from", "status"}
# No campaign is shorter.
_FEWEST_DAYS = 10
_SUPPLY = TABLES["sources"].column("supply")
_NO_QUANTITY = {
    "id",
    "cost",
    "purchase",
    "rate",
    "sale",
    "area",
    "yield",
    "km",
    "count",
    "lat",
    "lon",
}


def kind_in(line: Line) -> Text | None:
    """What a heading says besides its measure, its period and its unit."""
    rests = []
    for (text, box), (words, _unit) in zip(line.heads, line.split_heads, strict=True):
        meanings, rest = sense(words)
        if rest and not (is_period(text) or is_year(words) or total_word(words)):
            rests.append(Text(words if {*meanings} <= {"tree"} else rest, box))
    if trees := [rest for rest in rests if is_species(rest.text)]:
        return Text(" ".join(tree.text for tree in trees), trees[-1].box)
    return rests[-1] if rests else None


def wide_lines(lines: list[Line], column: Field, assortments: set[str]) -> Wide:
    """The lines that are one figure for several assortments or periods, with the labels of each."""
    wide = {}
    for line in sorted((line for line in lines if line.numeric), key=lambda line: line.at):
        kind, periods = kind_in(line), [head for head in line.heads if is_period(head.text)]
        labels = {"period": periods[-1]} if periods else {}
        if kind and is_assortment(kind.text, assortments):
            # Both sides may have “Quantity May” and “Quantity June”.
            labels["period" if is_period(kind.text) else "assortment"] = kind
        foreign = is_quantity(column) and line.meanings & _NO_QUANTITY
        if labels and fits(line.unit, column) and not foreign:
            wide[line] = labels
    return wide


def wide_parts(
    block: Block, part: Part, column: Field, wide: Wide, dialogue: Dialogue
) -> Iterator[Part]:
    """One part for each run of lines whose labels can be read off one row of the header."""

    def recipe(at: int) -> object:
        line = lines[at]
        rows = {name: block.head_row(line, label) for name, label in wide[line].items()}
        return line.at - at, line.unit, rows

    lines = list(wide)
    for _recipe, run in groupby(range(len(lines)), recipe):
        first, *others = (lines[at] for at in run)
        last = others[-1] if others else first
        figure = block.mark(column.name, first, last, unit_for(block, first, column, dialogue))
        common = first.heads[0].text if len(first.heads) > 1 else ""
        labels = [block.head_mark(name, first, last, text) for name, text in wide[first].items()]
        figure = replace(figure, heading=common) if others else figure
        yield replace(part, marks=(*part.marks, figure, *labels))


def title_marks(block: Block, assortments: set[str], wanted: set[str]) -> list[Mark]:
    """What a title or the sheet's name says of every row, if that is `wanted`."""
    said: dict[str, Mark] = {}
    for title in block.titles:
        words = split_unit(title.text)[0].rstrip(": ")
        meanings, rest = sense(words)
        rest = words if {*meanings} <= {"tree"} else rest
        trees = [word for word in rest.split() if says(word, "tree")]
        brief = len(trees) == len(rest.split()) or (len(trees) == 1 and len(words.split()) < 4)
        labels = {
            "assortment": rest if fold(rest) in assortments else " ".join(trees) * brief,
            "province": province_named(words),
            "period": words * (is_period(words) and not title.box),
        }
        for name, text in labels.items():
            if text and name in wanted:
                said.setdefault(name, block.said(name, title, text))
    return list(said.values())


def parts_of(
    one: Listing, side: str, assortments: set[str], places: set[str], dialogue: Dialogue
) -> list[Part]:
    """Lines headed by `places` belong to a matrix, and are left to it."""
    block, found = one.block, one.found[side]
    column = TABLES[side].column(QUANTITIES[side])
    found.put("name", one.label)
    if one.margin and not one.margin.meanings & {"cost", "fixed"}:
        found.put(column.name, *_rivals_of(one.margin, block, found.lines.get(column.name, [])))
    _ask_for_dates(block, found, dialogue, side)
    add_by_content(block, side, found, assortments)
    codes = [*found.spare(block), *found.lines.get("code", ())]
    if (code := code_in(block, one.label)) and code in codes:
        found.put("code", code)
    apart = [line for line in block.numeric if loosely(line.last) in places]
    apart = [line for line in apart if not line.is_measure or line in found.spare(block)]
    # Under a place's name stand the distance and the price of the way there.
    apart += [
        line for line in block.numeric if line.meanings & PRICES and head_naming(line, places)
    ]
    found.drop(*apart)
    apart += [one.role] if one.role else []
    stocks, of_stocks = _stocks_beside(one, dialogue) if side == "plants" else ([], [])
    found.drop(*of_stocks)
    apart += of_stocks
    if side == "plants" and "demand" not in found.lines:
        # With no most beside it, the least may be all that is needed.
        found.drop(*found.lines.get("min_delivery", ()))
    spare = [line for line in found.spare(block) if line not in apart and block.has_figures(line)]
    own = found.lines.get(column.name, [])
    wide = {} if side == "depots" or one.margin else wide_lines([*spare, *own], column, assortments)
    if _lacks_parts(block, wide, own, spare):
        wide = {}
    if (total := _total_among(block, list(wide))) is not None:
        del wide[total]
        note = _("“{column}” adds up the columns beside it, and was taken for their total")
        dialogue.note(block.where, note.format(column=total.name), warn=True)
    if (
        side == "sources"
        and wide
        and not found.first("purchase_price")
        and _is_price_list(block, wide)
    ):
        column = TABLES[side].column("purchase_price")
    sums = [
        line
        for line in (*own, *spare)
        if wide and line not in wide and _is_sum(block, line, wide, line in own, dialogue)
    ]
    priced = wide_lines(
        found.lines.get("purchase_price", []) if wide else [],
        TABLES["sources"].column("purchase_price"),
        assortments,
    )
    prices = {frozenset(label.text for label in own.values()): line for line, own in priced.items()}
    found.drop(*prices.values())
    if wide:
        wide |= _further_assortments(
            block, wide, [x for x in (*spare, *own) if x not in sums], dialogue
        )
        wide = dict(sorted(wide.items(), key=lambda entry: entry[0].at))
        found.drop(*own, found.first("min_take", "min_delivery"))
    else:
        _ask_for_figures(block, side, found, spare, dialogue)
    marks = marks_of(block, side, found, dialogue, [*apart, *wide, *sums, *prices.values()])
    marks += (
        *(block.mark("sum", line) for line in sums),
        *(block.mark("role", r) for r in [one.role] if r),
    )
    given = {mark.field for mark in marks}.union(*wide.values())
    wanted = {"province", *(("assortment", "period") if side in ROLES[:2] else ())} - given
    part = Part(side, (*marks, *title_marks(block, assortments, wanted)), block.where, one.only)
    if not prices:
        return [*(wide_parts(block, part, column, wide, dialogue) if wide else [part]), *stocks]
    # Each assortment, or each period, has a price of its own.
    parts: list[Part] = []
    for line, labels in wide.items():
        named = {label.text for label in labels.values()}
        price = next((own for names, own in prices.items() if names <= named), None)
        more = [block.mark("purchase_price", price, unit=price.unit)] if price else []
        own_part = replace(part, marks=(*part.marks, *more))
        parts += wide_parts(block, own_part, column, {line: labels}, dialogue)
    return parts


def _rivals_of(margin: Line, block: Block, headed: list[Line]) -> list[Line]:
    """A margin that only its place tells may be last year's figure, beside this year's."""
    if (
        margin.meanings & {"supply", "demand", "capacity", "limit"}
        or block.follows_sign(margin)
        or not margin.unit
    ):
        return [margin]
    alike = [x for x in block.numeric if x.unit == margin.unit and not total_word(x.words)]
    return sorted({margin, *headed, *alike}, key=lambda line: line.at)


def _lacks_parts(block: Block, wide: Wide, totals: list[Line], spare: list[Line]) -> bool:
    """Whether a total shows that more columns are periods than those whose names are known."""
    if len(spare) <= len(wide) or any("assortment" in labels for labels in wide.values()):
        return False
    parts = block.figures(spare, block.place_rows)
    return any(is_sum_of(block.column(line), parts) for line in totals)


def _total_among(block: Block, lines: list[Line]) -> Line | None:
    """The first or last of several, if it adds up the others, whatever it is called."""
    if len(lines) < 3 or len(block.filled_rows) < 2:
        return None
    figures = np.nan_to_num(block.figures(lines))
    sums = (at for at in (-1, 0) if figures.any() and adds_up(2 * figures[:, at], figures.sum(1)))
    # Half of the year's wood may well fall in one quarter.
    named = (lines[at] for at in sums)
    return next((x for x in named if not is_period(x.last) and not is_species(x.last)), None)


def _is_price_list(block: Block, wide: Wide) -> bool:
    """Whether only its title says what its figures are, and says that they are prices of goods."""

    def is_price(text: str) -> bool:
        words, unit = split_unit(text)
        is_money = says(words, "price", "cost", "tariff") or bool(unit and unit.currency)
        return is_money and not says(words, "haulage", "supply")

    bare = not any(line.meanings & AMOUNTS or line.unit for line in wide)
    return bare and any(is_price(title.text) for title in block.titles[:1] if title.box)


def _stocks_beside(one: Listing, dialogue: Dialogue) -> tuple[list[Part], list[Line]]:
    """A plant's yard in columns of its own list, and those columns."""
    block = one.block
    found = fields_in(block, "stocks", [line for line in block.numeric if line is not one.margin])
    if (
        not found.is_plain("holding_cost")
        or block.sheet.own
        or len(block.distinct(one.label)) < len(block.filled_rows)
    ):
        return [], []
    lines = [line for some in found.lines.values() for line in some]
    found.put("name", one.label)
    return [
        Part("stocks", marks_of(block, "stocks", found, dialogue, block.lines), block.where)
    ], lines


def _is_sum(
    block: Block, line: Line, wide: Mapping[Line, object], headed: bool, dialogue: Dialogue
) -> bool:
    """`headed` if it is headed as the quantity, which it then should add up to."""
    sums, parts = block.figures([line])[:, 0], np.nansum(block.figures(list(wide)), axis=1)
    # A subtotal's row often has no sum of its own.
    given = np.isfinite(sums) if 2 * np.isfinite(sums).sum() > len(sums) else slice(None)
    if adds_up(np.nan_to_num(sums[given]), parts[given]):
        return len(wide) > 1 or headed
    if headed and not kind_in(line):
        note = _("“{column}” is not the sum of the columns beside it, which were used")
        dialogue.note(block.where, note.format(column=line.name), alarm=True)
    return headed and not kind_in(line)


def _further_assortments(block: Block, wide: Wide, lines: list[Line], dialogue: Dialogue) -> Wide:
    """Beside assortments, any other heading of figures may be one too, and is if it has a unit."""
    further = {}
    for line in lines if any("assortment" in labels for labels in wide.values()) else ():
        is_amount = line.meanings <= {*AMOUNTS, "goods"} and fits(line.unit, _SUPPLY)
        if line not in wide and (kind := kind_in(line)) and is_amount:
            text = _("Is “{column}” an assortment?").format(column=kind.text)
            fix = _("If so, give its unit in its heading, in brackets; if not, remove the column.")
            key, sure = f"assortment:{fold(kind.text)}", bool(line.unit) or len(line.heads) > 1
            if dialogue.ask(key, block.where, text, yes_or_no(), fix, "yes", sure=sure) == "yes":
                further[line] = {"assortment": kind}
    return further


def _ask_for_dates(block: Block, found: Found, dialogue: Dialogue, side: str) -> None:
    """A date beside a grower's hectares, or a factory's daily capacity, is of the campaign."""
    wanted = ["ready"] * ("area" in found.lines) + ["start", "end"] * found.is_plain(
        "daily_capacity"
    )
    for name in (name for name in wanted if name not in found.lines and not block.sheet.own):
        free = [*found.spare(block), *found.lines.get("period", ())]
        lines = [line for line in free if block.share(line, is_date) > 0.6]
        if lines and (line := chosen(block, TABLES[side].column(name), lines, dialogue, lines[0])):
            found.put(name, line)


def _year(line: Line) -> int:
    return latest_year(line.heading)


def _ask_for_figures(
    block: Block, side: str, found: Found, spare: list[Line], dialogue: Dialogue
) -> None:
    """For the figures that the side needs, and that no heading names."""

    def ask(name: str, lines: list[Line], proposal: Line | None) -> None:
        if line := chosen(block, TABLES[side].column(name), lines, dialogue, proposal):
            found.put(name, line)

    def likelihood(line: Line) -> tuple[bool, bool, int, int, bool]:
        """Solver's limit, what is left, the latest figure, then what cannot be a coordinate."""
        figures = block.column(line)
        varied = np.nanmax(figures, initial=0) > 180 or np.nanstd(figures) > 5
        later = line.at if is_period(sense(line.words).rest) else 0
        return block.follows_sign(line), _is_rest(line), _year(line), later, bool(varied)

    column = TABLES[side].column(QUANTITIES[side])
    lines = [x for x in spare if fits(x.unit, column) and x.meanings <= HARMLESS | _VAGUE]
    lines = [line for line in lines if not block.holds_codes(line)] or lines
    # Ones and zeros say which depots a solution opens.
    lines = [x for x in lines if side != "depots" or not np.isin(block.column(x), (0, 1)).all()]
    # Last year's figure is often the one with the plain name.
    named = found.first(column.name)
    later = [x for x in spare if named and _year(x) > _year(named) > 0 and x.unit == named.unit]
    if named and later:
        found.drop(named)
        ask(column.name, [named, *later], max(later, key=_year))
    elif named and len(found.lines[column.name]) == 1:
        # A capacity may stand beside the stock, and a stock beside what is left of it.
        is_plain = found.is_plain(column.name)
        alike = [x for x in spare if named.unit and x.unit == named.unit and not is_species(x.last)]
        is_room = "capacity" in named.meanings and side == "sources" and not is_plain
        rest = _what_is_left(block, named, spare) or list(filter(_is_rest, spare))
        is_net = any(_is_rest(line) or "stock" in line.meanings for line in rest)
        if rivals := rest * (not is_plain or is_net) or alike * is_room:
            found.drop(named)
            ask(column.name, [named, *rivals], rivals[-1])
            return
    if named and not found.is_plain(column.name) and {"area", "beet_yield"} <= found.lines.keys():
        # Hectares times yield are surer than a column that may only be a quantity.
        harvest = block.figures([found.lines[name][0] for name in ("area", "beet_yield")]).prod(1)
        stated = block.figures([named])[np.isfinite(harvest)]
        if not 0.02 < np.nansum(stated) / (np.nansum(harvest) or 1) < 2:
            found.drop(named)
            note = _("“{column}” is far from the area times the yield, which was used instead")
            dialogue.note(block.where, note.format(column=named.name), warn=True)
    daily = found.first("daily_capacity")
    if named and daily and not found.is_plain(column.name):
        # A few days' slicing is the size of a yard, and no season's demand.
        days = np.nansum(block.column(named)) / (np.nansum(block.column(daily)) or 1)
        found.drop(named) if days < _FEWEST_DAYS and "limit" not in named.meanings else None
    given = column.name in found.lines or found.is_plain("quota", "daily_capacity", "beet_yield")
    lines = lines or [x for x in spare if "quantity" in x.meanings and x.unit and side != "depots"]
    if lines and not given:
        ask(column.name, lines, max(lines, key=likelihood))
    lines = [line for line in lines if line in found.spare(block)]
    if lines and side == "depots" and "fixed_cost" not in found.lines:
        ask("fixed_cost", lines, lines[-1])
    if side == "plants":
        _tell_quota_from_demand(block, found, dialogue)
    if not found.first("daily_capacity") or found.first("demand", "quota", "process_loss"):
        found.drop(found.first("days"))


def _is_rest(line: Line) -> bool:
    return has_word(line.heading, "rest")


def _what_is_left(block: Block, whole: Line, lines: list[Line]) -> list[Line]:
    """The two columns after this one, if they are what is taken of it and the rest."""
    after = [line for line in lines if 0 < line.at - whole.at < 3]
    is_split = len(after) == 2 and not any(is_species(x.last) or is_period(x.last) for x in after)
    is_split = (
        is_split and not total_word(whole.words) and not has_word(after[1].heading, "secondary")
    )
    return (
        after if is_split and is_sum_of(block.figures([whole])[:, 0], block.figures(after)) else []
    )


def _tell_quota_from_demand(block: Block, found: Found, dialogue: Dialogue) -> None:
    """Among sugar factories a bare limit may be of sugar, and elsewhere a quota may not be."""
    limits = [line for line in block.numeric if sense(line.words) == (("limit",), "")]
    texts = [*(line.words for line in block.textual), *(title.text for title in block.titles)]
    said = fold(" ".join(texts))
    quota, sugary = found.first("quota"), "cukrow" in said
    if not quota and limits and sugary:
        if line := chosen(block, TABLES["plants"].column("quota"), limits, dialogue, None):
            found.put("quota", line)
    elif quota and not (sugary or found.first("demand") or says(quota.words, "sugar")):
        timber = bool(quota.unit and quota.unit.measure == "m3") or has_word(said, "sawmill")
        is_asked = timber or found.ranks["quota"] is Rank.PARTLY
        if not is_asked and (has_word(said, "beet_trade") or block.sheet.name in TABLES):
            return
        text = _("Is “{column}” a quota of sugar, or the quantity to be delivered?")
        options = {"demand": _("The quantity to be delivered"), "quota": _("A quota of sugar")}
        key, text = f"quota:{timeless(block.where)}", text.format(column=quota.name)
        proposal = "demand" if is_asked else "quota"
        answer = dialogue.ask(key, block.where, text, options, "", proposal, sure=not is_asked)
        found.put(answer, quota)
        if not is_asked and key not in dialogue.answers:
            note = _("“{heading}” was read as “{column}”, which changes the plan")
            note = note.format(heading=quota.name, column=options["quota"])
            dialogue.note(block.where, note, alarm=True)
