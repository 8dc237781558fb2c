"""Which of a block's lines is which column of a table, by what their headings and cells say."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np

from ...case import Field, Kind
from ...text import _, listing, quoted
from ..dialogue import Dialogue, yes_or_no
from ..read.mapping import HELPERS, Mark, table_named
from ..read.totals import holds_sum
from ..read.units import Unit, fits, is_money, is_quantity, units_within
from ..read.words import (
    SIDES,
    flag_in,
    fold,
    has_word,
    is_species,
    latest_year,
    own_names,
    says,
    sense,
    timeless,
)
from .blocks import Block, Line

_ANY = "?quantity ?capacity ?limit ?max ?all ?total ?contract"
_PLACE = "town province commune county postcode country address directorate point lat lon"
_NAMES = "name source plant depot terminal"
_LISTED = {name: name for name in (*_PLACE.split(), "active")}
_LISTED |= {"name": _NAMES, "code": "id id+contract ?contract", "unit": "uom currency"}
_LISTED |= {"town": "town town+commune town+county town+province town+postcode"}
_KIND = {"assortment": "species assortment"}
_ENDS = {"from": "from source", "to": "to plant", "unit": "uom currency"}
_LIMIT = {"capacity": "capacity limit max"}
# For each table and column, the meanings that a heading must join to be it. With ?, it may be.
_RULES: dict[str, dict[str, str]] = {
    "sources": {"supply": f"supply supply+stock ?stock ?status+quantity ?daily {_ANY}"}
    | {"min_take": "min", "ready": "ready"}
    | {"purchase_price": "purchase cost supply+cost", "area": "area", "beet_yield": "yield"}
    | {"group": "group", "period": "period", **_KIND, **_LISTED},
    "plants": {"demand": f"demand {_ANY}", "daily_capacity": "daily", "start": "start"}
    | {"quota": "quota limit+sugar limit+supply limit+supply+sugar", "end": "end"}
    | {"process_loss": "loss loss+supply", "min_days": "min+day", "max_days": "max+day"}
    | {"days": "day", "min_delivery": "min min+demand"}
    | {"shortage_cost": "shortage+cost", "group": "group", "period": "period", **_KIND, **_LISTED},
    "depots": {
        "min": "min",
        "max": "max max+handling max+demand capacity limit ?supply ?quantity",
        "status": "status",
    }
    | {
        "fixed_cost": "fixed+cost fixed start+cost open+cost ?cost",
        "today": "today open active+today",
    }
    | {"unit_cost": "handling handling+cost each+cost ?cost", **_LISTED},
    "terminals": {"handling_cost": "handling+cost cost", **_LIMIT, **_LISTED},
    "places": _LISTED,
    "lanes": {
        "km": "km lon+lane",
        "cost": "cost supply+cost",
        "rate": "rate",
        "min_quantity": "min contract",
    }
    | {"allowed": "allowed active open status", "banned": "banned", **_LIMIT, **_KIND, **_ENDS},
    "rail": {
        "km": "km",
        "cost": "cost cost+rail",
        "train_load": "rail+quantity payload",
        **_LIMIT,
        **_ENDS,
    },
    "current_plan": {"quantity": "quantity plan history ?supply ?all", **_KIND, **_ENDS},
    "tariff": {"from_km": "from from+km min+km from+zone", "base": "cost fixed+cost"}
    | {"up_to_km": "to km zone to+km max+km zone+km to+zone", "rate": "rate", **_KIND},
    "assortments": {"name": "name species assortment", "density": "density"}
    | {"family": "family group"}
    | {"fixed_rate": "rate fixed+rate ?cost ?fixed+cost"},
    "vehicles": {"name": "name vehicle", "payload_t": "payload", "cost_per_km": "rate"}
    | {"volume_m3": "capacity quantity", "cost_per_trip": "cost+trip"},
    "legs": {"leg": "leg", "base": "fixed+cost cost", "rate": "rate ?cost", "max_km": "max+km"},
    "storage_loss": {"from_day": "day from+day", "loss": "loss"},
    "stocks": {
        "opening": "start+stock as_at start+status",
        "min": "min min+stock",
        "holding_cost": "holding+cost",
    }
    | {"max": "max max+stock capacity", "name": _NAMES, **_KIND},
    "periods": {"name": "period", "haulage_limit": "work work+km limit+haulage"},
}
# Meanings that narrow a heading without changing what it is.
HARMLESS = {*SIDES, "goods", "haulage", "each", "tree", "name", "period", "today", "sugar"}
_TO_FIGURES = {"quantity", "limit", "capacity", "max", "lane", "contract", "plan", "year"}
_TO_FIGURES |= {"town", "country", "uom"}
_TO_QUANTITIES = {"all", "total", "from", "to", "history", "open"}
_TIMES_HANDLING = 500
_TOGETHER = "together"
_IN_PARTS = ("fixed_cost", "unit_cost")
_SWAYING = {
    "sources": ("purchase_price", "min_take"),
    "plants": ("shortage_cost", "min_delivery"),
    "depots": ("min",),
    "lanes": ("capacity", "min_quantity"),
}


class Rank(IntEnum):
    OWN_NAME = 0
    WORDS = 1
    PARTLY = 2
    VAGUE = 3


@dataclass
class Found:
    """By column, the lines that fit it best."""

    lines: dict[str, list[Line]] = field(default_factory=dict)
    ranks: dict[str, Rank] = field(default_factory=dict)

    def first(self, *names: str) -> Line | None:
        return next((self.lines[name][0] for name in names if name in self.lines), None)

    def is_plain(self, *names: str) -> bool:
        return any(self.ranks.get(name, Rank.VAGUE) < Rank.VAGUE for name in names)

    def put(self, name: str, *lines: Line) -> None:
        self.drop(*lines)
        self.lines[name], self.ranks[name] = list(lines), Rank.WORDS

    def drop(self, *lines: Line | None) -> None:
        for name, some in list(self.lines.items()):
            self.lines[name] = [line for line in some if line not in lines]
            if not self.lines[name]:
                del self.lines[name], self.ranks[name]

    def spare(self, block: Block) -> list[Line]:
        taken = {line for some in self.lines.values() for line in some}
        return [line for line in block.lines if line not in taken]


def _rank(line: Line, column: Field, rules: str, block: Block) -> tuple[Rank, int] | None:
    """With the number of meanings that it joins, negated: the more, the better."""
    numeric, said, rest = column.kind is Kind.NUMBER, line.meanings, sense(line.words).rest
    spelt = {fold(line.heading), fold(line.words), fold(line.last)} & own_names(column)
    if column.name == "name" and not spelt and block.holds_flags(line):
        return None
    if column.name == "demand" and "daily" in said:
        return None
    defined = column.name == "rate" or column.name not in HELPERS
    if spelt and defined and (fits(line.unit, column) or line.heading == column.name):
        return Rank.OWN_NAME, 0
    if (numeric and not fits(line.unit, column)) or (rest and line.numeric > numeric):
        return None
    if line.numeric and not numeric and line.unit and line.unit.measure:
        # The Polish for a status is also a stock.
        return None
    harmless = HARMLESS | (_TO_FIGURES if numeric else {"id", "kind"})
    if column.name == "daily_capacity":
        harmless |= {"demand", "supply"}
    elif is_quantity(column):
        # The Polish “możliwości” is what either side can do.
        harmless |= _TO_QUANTITIES | ({"supply"} if has_word(line.heading, "room") else set())
    elif column.name.endswith("days"):
        harmless |= {"count", "id", "lon"}
    elif column.name == "fixed_cost":
        # The Polish for “from” is also “with”.
        harmless |= {"from", *(("all", "total") if "fixed" in said else ())}
    elif column.name == "name":
        harmless -= {"id", "today"}
    for rule in rules.split():
        needed = set(rule.removeprefix("?").split("+"))
        if needed <= said <= needed | harmless:
            if numeric and not _may_be_figures(line, column, block):
                return None
            if rule[0] == "?" and block.holds_codes(line) != (column.name == "code"):
                continue
            return Rank.VAGUE if rule[0] == "?" else Rank.PARTLY if rest else Rank.WORDS, -len(
                needed
            )
    return None


def _may_be_figures(line: Line, column: Field, block: Block) -> bool:
    if line.numeric or column.unit == "km" or block.has_figures(line):
        return True
    # “Order date” is headed like a demand.
    return line.is_measure and not block.holds_periods(line)


def columns_of(table: str) -> list[Field]:
    own = {column.name: column for column in table_named(table).columns}
    helpers = {name: HELPERS[name] for name in _RULES.get(table, ()) if name not in own}
    return [*own.values(), *helpers.values()]


def fields_in(block: Block, table: str, lines: Iterable[Line] | None = None) -> Found:
    """Each line counts for the one column that it fits best, else for the earliest rule's."""
    rules, own = _RULES.get(table, {}), block.sheet.own
    defined = table_named(table).names(own)
    columns = [column for column in columns_of(table) if not own or column.name in defined]
    columns.sort(key=lambda column: [*rules, column.name].index(column.name))
    names = set().union(*map(own_names, columns))
    ranked: dict[str, list[tuple[Rank, Line]]] = defaultdict(list)
    for line in block.lines if lines is None else lines:
        spelt = {fold(line.heading), fold(line.words), fold(line.last)}
        named = line.numeric and sense(line.words).rest and line.meanings <= {*SIDES}
        if not spelt & names and (named or not line.meanings):
            continue
        if f"{table}.{line.heading}" not in block.sheet.extras:
            ranks = {
                c.name: rank
                for c in columns
                if (rank := _rank(line, c, rules.get(c.name, ""), block))
            }
            if ranks:
                name = min(ranks, key=ranks.__getitem__)
                ranked[name].append((ranks[name][0], line))
    found = Found()
    for name, some in ranked.items():
        found.ranks[name] = best = min(rank for rank, _line in some)
        # Assortments may be told apart by two columns, and a unit and a currency have one each.
        loosest = Rank.WORDS if name in ("assortment", "unit") and not own else best
        # What a lane's hauls cost in all may have a plainer heading than its price.
        is_sum = name == "cost" and all(_is_unlikely(x)[-1] for rank, x in some if rank == best)
        if (name in _IN_PARTS and best > Rank.OWN_NAME) or (is_sum and not own):
            loosest = max(best, Rank.PARTLY)
        found.lines[name] = [line for rank, line in some if rank <= max(best, loosest)]
    return found


def is_assortment(text: str, assortments: set[str]) -> bool:
    return is_species(text) or fold(text) in assortments


def add_by_content(block: Block, table: str, found: Found, assortments: set[str]) -> None:
    """Whatever its heading, a column of species is one of assortments."""
    rules = _RULES.get(table, {})
    for line in [*found.spare(block), *found.lines.get("code", ())]:
        if line.numeric:
            continue
        if (
            "assortment" in rules
            and block.share(line, lambda t: is_assortment(t, assortments)) > 0.6
        ):
            found.put("assortment", *found.lines.get("assortment", ()), line)
        elif "period" in rules.keys() - found.lines and not line.meanings:
            found.put("period", line) if block.holds_periods(line) else None
    for name in ("allowed", "banned", "active", "today"):
        flags = found.first(name)
        if flags and found.ranks[name] and block.share(flags, lambda t: flag_in(t) is None) > 0.5:
            found.drop(flags)


def unit_for(block: Block, line: Line, column: Field, dialogue: Dialogue) -> Unit | None:
    """Its heading's, else one in a title or a note. Another table's may or may not hold here."""

    def serves(unit: Unit) -> bool:
        return fits(unit, column) and (is_quantity(column) or bool(unit.currency))

    units = [unit for _words, unit in line.split_heads if unit and serves(unit)]
    if line.unit in units and any(x.scale != units[-1].scale for x in units):
        note = _("“{column}” names two units, of which {unit} was taken")
        dialogue.note(block.where, note.format(column=line.name, unit=units[-1].text), alarm=True)
    own = line.unit and (fits(line.unit, column) or len(line.heads) == 1)
    if own or not (is_quantity(column) or is_money(column)):
        return line.unit
    if near := list(filter(serves, block.units_around())):
        # Of two that disagree, “zł per tonne” is surer than a lone word that could be a unit.
        return max(near, key=lambda unit: unit.scale != near[0].scale and bool(unit.below))
    for unit in (unit for text in block.elsewhere for unit in units_within(text)):
        if unit.scale != 1 and serves(unit):
            text = _("The sheet speaks of {unit}. Is “{column}” in that unit too?")
            text = text.format(column=line.name, unit=unit.text)
            key, fix = (
                f"unit:{block.where}:{line.at}",
                _("Give its unit in its heading, in brackets."),
            )
            return (
                unit
                if dialogue.ask(key, block.where, text, yes_or_no(), fix, "yes") == "yes"
                else None
            )
    return None


def chosen(
    block: Block, column: Field, lines: Sequence[Line], dialogue: Dialogue, proposal: Line | None
) -> Line | None:
    """Asks which of these lines is the column. Several hauliers' prices may all be."""
    several = column.name == "cost" and 0 < lines[-1].at - lines[0].at < len(lines)
    together = {_TOGETHER: _("All of them together")} if several else {}
    # Under one heading for the price, each column bears only a haulier's name.
    is_titled = any(unit.currency and unit.below for unit in block.units_around())
    are_offers = several and all(
        (x.heads[1:] or is_titled) and not x.is_measure and not any(_is_unlikely(x)) for x in lines
    )
    answer = dialogue.ask(
        f"column:{timeless(block.where)}:{column.name}",
        block.where,
        _("Which column is “{column}”?").format(column=_(column.label)),
        {str(line.at): line.name for line in lines} | together | {"none": _("None of them")},
        _("Head it “{name}”, and no other.").format(name=_(column.label)),
        _TOGETHER if are_offers else str(proposal.at) if proposal else None,
    )
    if answer == _TOGETHER:
        return replace(lines[0], width=len(lines))
    return next((line for line in lines if str(line.at) == answer), None)


def _are_parts(block: Block, column: Field, lines: list[Line], dialogue: Dialogue) -> bool:
    """Whether neighbouring columns of a depot's cost, such as rent and wages, add up to it."""
    if column.name not in _IN_PARTS or lines[-1].at - lines[0].at >= len(lines):
        return False
    text = _("Do {columns} add up to “{column}”?")
    text = text.format(columns=listing(quoted(line.name) for line in lines), column=_(column.label))
    dated = any(latest_year(line.heading) for line in lines)
    key, is_summed = f"parts:{timeless(block.where)}:{column.name}", holds_sum(block.figures(lines))
    proposal = "no" if dated and not is_summed else "yes"
    return dialogue.ask(key, block.where, text, yes_or_no(), "", proposal, sure=is_summed) == "yes"


def _add_further_costs(block: Block, found: Found, without: Collection[Line]) -> None:
    """Sums of money next to a depot's rent, such as wages, may be parts of its fixed cost.

    So may a freight for each unit next to its handling.
    """
    for name in (n for n in _IN_PARTS if found.ranks.get(n, Rank.OWN_NAME) is not Rank.OWN_NAME):
        lines = found.lines[name]
        run = [line for line in block.numeric if lines[0].at <= line.at <= lines[-1].at]
        if len(run) > len(lines) and holds_sum(block.figures(run)):
            # Wages under an unknown word stand between the rent and their sum.
            lines[:] = run
        for line in (line for line in found.spare(block) if line not in without):
            unit = line.unit if line.numeric and "cost" in line.meanings else None
            paid = unit and unit.currency and bool(unit.below) == (name == "unit_cost")
            if paid and unit and "km" not in unit.below and line.at == lines[-1].at + 1:
                lines.append(line)
            elif paid and name == "unit_cost" and line.at == lines[0].at - 1:
                lines.insert(0, line)


def _tell_costs_by_size(block: Block, found: Found) -> None:
    """Of two sums of money whose words are unknown, a far smaller one is for each unit."""
    lines = found.lines.get("fixed_cost", [])
    if len(lines) == 2 and not found.is_plain("fixed_cost") and "unit_cost" not in found.lines:
        sizes = [np.nansum(block.column(x)) * (x.unit.scale if x.unit else 1) for x in lines]
        if max(sizes) > _TIMES_HANDLING * min(sizes):
            found.put("unit_cost", lines[int(np.argmin(sizes))])


def _tells_of_today(block: Block, found: Found, dialogue: Dialogue) -> bool:
    """In a firm's own list, “open” mostly says how things stand, and not what must stay so."""
    status = found.first("status")
    if not status or "today" in found.lines or block.sheet.own:
        return False
    decided = block.share(status, lambda text: says(text, "open", "closed"))
    # With a word for each, a total's row aside, nothing would be left to decide.
    written = sum(block.grid.text(row, status.at) != "" for row in block.filled_rows)
    is_full = written >= max(len(block.filled_rows) - 1, 2)
    ours = found.ranks.get("fixed_cost") == found.ranks.get("max") == Rank.OWN_NAME
    held = ours or (decided == 1 and not is_full)
    answer = dialogue.ask(
        f"status:{timeless(block.where)}",
        block.where,
        _("What does “{column}” say of the depots?").format(column=status.name),
        {"today": _("Which are open today"), "held": _("Which must stay open or closed")},
        _("Head it “{name}”, and no other.").format(name=_("Open today")),
        "held" if held else "today",
        sure=held,
    )
    return answer == "today"


def _confirm_guesses(block: Block, table: str, found: Found, dialogue: Dialogue) -> None:
    """A plan can do without these columns, so one that is taken wrongly would pass unseen."""
    for name in _SWAYING.get(table, ()):
        lines, label = found.lines.get(name, []), table_named(table).column(name).label
        # Vogel's method has its penalties too.
        if len(lines) != 1 or (found.ranks[name] < Rank.PARTLY and not _is_bare_penalty(lines[0])):
            continue
        names = {"heading": lines[0].name, "column": _(label)}
        text = _("Should “{heading}” be read as “{column}”?").format(**names)
        key = f"guess:{timeless(block.where)}:{name}"
        if dialogue.ask(key, block.where, text, yes_or_no(), "", "yes", sure=True) == "no":
            found.drop(*lines)
        elif key not in dialogue.answers:
            note = _("“{heading}” was read as “{column}”, which changes the plan")
            # A price shows among the plan's costs, and a limit nowhere.
            is_limit = name != "purchase_price"
            dialogue.note(block.where, note.format(**names), warn=True, alarm=is_limit)


def _is_bare_penalty(line: Line) -> bool:
    return sense(line.words).meanings == ("penalty",) and not line.unit


def _is_unlikely(line: Line) -> tuple[bool, bool, int, bool]:
    """Beside a column without a year, one with a year is mostly history. A price for a whole
    load, or for all that is hauled, gives way to one for each unit.
    """
    is_whole = bool(line.unit and line.unit.currency and not line.unit.measure)
    year = latest_year(line.heading)
    return (
        has_word(line.heading, "secondary"),
        bool(year or "past" in line.meanings),
        -year,
        is_whole,
    )


def marks_of(
    block: Block, table: str, found: Found, dialogue: Dialogue, without: Collection[Line] = ()
) -> tuple[Mark, ...]:
    """The lines that are no column come along as the user's own, but for those in `without`."""
    if table == "depots" and _tells_of_today(block, found, dialogue):
        found.put("today", *found.lines["status"])
    if table == "depots":
        _tell_costs_by_size(block, found)
        _add_further_costs(block, found, without)
    _confirm_guesses(block, table, found, dialogue)
    marks, own = [], [line for line in found.spare(block) if line not in without]
    for column in (column for column in columns_of(table) if column.name in found.lines):
        lines = found.lines[column.name]
        if column.name == "assortment":
            lines = sorted(lines, key=lambda line: "species" not in line.meanings)
        elif len(lines) > 1 and column.name != "unit":
            limits = [line for line in lines if block.follows_sign(line)]
            if is_money(column) and _are_parts(block, column, lines, dialogue):
                unit = unit_for(block, lines[0], column, dialogue)
                marks.append(block.mark(column.name, lines[0], lines[-1], unit))
                continue
            if column.kind is Kind.NUMBER and not limits:
                rivals = list(filter(block.has_figures, lines)) or lines
            else:
                rivals = [*limits, *lines][:1]
            priced = [line for line in rivals if line.unit and line.unit.currency]
            likeliest = min(rivals[::-1], key=lambda line: (_is_unlikely(line), line not in priced))
            line = chosen(block, column, rivals, dialogue, likeliest) if rivals[1:] else likeliest
            own += [other for other in lines if other is not line]
            lines = [line] if line else []
        units = (unit_for(block, line, column, dialogue) for line in lines)
        marks += [block.mark(column.name, line, unit=next(units)) for line in lines]
    read = {at for mark in marks for at in mark.box.span(1) if mark.box.shape[1] > 1}
    own = [line for line in own if line.at not in read]
    kept = [line for line in own if block.distinct(line) and not block.grid.is_turned]
    return (*marks, *(block.mark("own", line) for line in kept))
