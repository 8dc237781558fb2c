"""A haulier's price list, and the other small tables that are known by their headings."""

import re
from dataclasses import replace

import numpy as np

from ...case import TABLES
from ...case.tables import LEG_NAMES
from ...text import _
from ..dialogue import Dialogue
from ..read.mapping import Part
from ..read.units import MEASURES, is_per_load
from ..read.words import (
    fold,
    is_of_class,
    is_period,
    is_species,
    leg_named,
    own_names,
    says,
    sense,
    timber_class,
    timeless,
)
from ..read.zones import is_zone
from .blocks import SAMPLE, Block, Line, Text, meanings_of
from .fields import Found, add_by_content, chosen, fields_in, is_assortment, marks_of
from .quantities import Wide, title_marks, wide_lines, wide_parts
from .settings import is_charged

# The columns of which each table needs one, and what its names must be headed unless it is titled.
_TELLING = {
    "legs": ("leg", ""),
    "vehicles": ("payload_t", ""),
    "storage_loss": ("loss", ""),
    "stocks": ("opening holding_cost", ""),
    "terminals": ("handling_cost", "terminal"),
    "assortments": ("fixed_rate density family truck", "assortment species"),
    "periods": ("haulage_limit", "period"),
}
# No whole haul costs less than this for a tonne, and few single kilometres cost more.
LEAST_HAUL = 2
_SPAN = re.compile(r"(\d+) ?[-–] ?(\d+)")
_POSTCODE = re.compile(r"\d\d-\d{3}")


def small_table(block: Block, assortments: set[str], dialogue: Dialogue) -> list[Part]:
    lists_places = any(line.meanings & {"supply", "demand"} for line in block.numeric)
    lists_places = lists_places or sum(is_period(line.last) for line in block.numeric) > 1
    for name, (telling, headed) in _TELLING.items():
        table, found = TABLES[name], fields_in(block, name)
        titled = any(fold(title.text) in own_names(table) for title in block.titles)
        names = found.first("name")
        if name in ("stocks", "terminals") and not names and block.textual:
            found.put("name", names := block.textual[0])
        fitting = titled or not headed or (names and says(names.words, *headed.split()))
        if name == "terminals" and names and not fields_in(block, "depots").first("fixed_cost"):
            fitting = fitting or block.share(names, lambda text: says(text, "terminal")) == 1
        for line in block.textual[:1] if name == "assortments" else ():
            if block.share(line, lambda text: is_assortment(text, assortments)) > 0.6:
                fitting = True
                found.put("name", line)
        _find_legs(block, found, dialogue) if name == "legs" and not block.sheet.own else None
        _find_bare_rate(block, name, found)
        whole = all(column.name in found.lines for column in table.columns if column.required)
        exact = titled and not found.spare(block)
        known = not block.sheet.own or table.since <= block.sheet.own
        if (
            fitting
            and whole
            and known
            and not lists_places
            and (exact or found.is_plain(*telling.split()))
        ):
            spare = [
                line
                for line in found.spare(block)
                if line.numeric and line.meanings <= {"quantity"}
            ]
            unsized = (
                name == "stocks"
                and spare
                and "max" not in found.lines
                and found.first("holding_cost", "min")
            )
            if unsized and (room := chosen(block, table.column("max"), spare, dialogue, spare[-1])):
                found.put("max", room)
            return [Part(name, marks_of(block, name, found, dialogue), block.where)]
    return []


def _find_legs(block: Block, found: Found, dialogue: Dialogue) -> None:
    """Under any heading, a few rows such as “forest → depot”; and a charge beside their rates."""
    is_short = 1 < len(block.filled_rows) <= len(LEG_NAMES)
    for line in block.textual if is_short and "leg" not in found.lines else ():
        texts = block.distinct(line)
        legs = {leg_named(text) for text in texts if len(sense(text).rest.split()) < 2}
        if len(legs) == len(block.filled_rows) and "" not in legs:
            found.put("leg", line)
    if not {"leg", "rate"} <= {*found.lines} or "base" in found.lines:
        return
    for line in found.spare(block):
        unit, key = line.unit, f"charge:{fold(line.heading)}"
        is_price = line.numeric and unit and unit.currency and unit.below and unit.below <= MEASURES
        if is_price and is_charged(line.name, key, block.where, "yes", dialogue):
            found.put("base", line)
            return


def _find_bare_rate(block: Block, table: str, found: Found) -> None:
    """Without a unit: a leg's only price, or an assortment's rate that is too low for a haul."""
    field = {"legs": "rate", "assortments": "fixed_rate"}.get(table)
    for line in block.numeric if field and not found.is_plain(field) else ():
        is_low = says(line.words, "rate") and not (block.column(line) >= LEAST_HAUL).any()
        is_price = line.meanings == {"cost"} and not sense(line.words).rest
        is_alone = {*found.spare(block)} <= {line}
        if field and not line.unit and (is_price if table == "legs" else is_low and is_alone):
            found.put(field, line)


def _is_zone(text: str) -> bool:
    """07-11, 24-051 and OD10 are codes."""
    return is_zone(text) and not is_period(text) and not re.match(r"(\d+-)?0\d|[A-Z]+\d+$", text)


def _holds_zones(block: Block, line: Line) -> bool:
    """Of zones that do not overlap, only one can look like a postcode, as 51-100 does. None ends
    before it begins, and few begin alike, as the accounts 201-101 and 201-202 do.
    """
    texts = block.distinct(line)[:SAMPLE]
    is_coded = len([*filter(_POSTCODE.fullmatch, texts)]) > max(len(texts) / 2, 1)
    spans = [(int(own[1]), int(own[2])) for own in map(_SPAN.fullmatch, texts) if own]
    is_coded |= 2 * len({start for start, end in spans if start < end}) < len(spans)
    return block.share(line, _is_zone) > 0.6 and not is_coded


def zones_in(block: Block) -> Found | None:
    """The lines of a tariff, if the block is one."""
    if sum(_is_zone(line.last) for line in block.numeric) > max(len(block.numeric) / 2, 1):
        # The zones run across, and the block is read turned.
        return None
    found = fields_in(block, "tariff")
    titled = block.titled(lambda text: says(text, "tariff", "rate", "zone"))
    worded = next((line for line in block.textual if _holds_zones(block, line)), None)
    if worded and (titled or len(block.distinct(worded)) > 1 or "up_to_km" in found.lines):
        if worded is not found.first("from_km") or "up_to_km" not in found.lines:
            found.put("up_to_km", worded)
        return found
    labels = [
        line
        for line in block.textual
        if not line.meanings & {"zone", "remark", "uom", "assortment", "species"}
    ]
    if len(block.numeric) < 2 or any(
        block.share(line, lambda text: is_species(text)) < 0.5 for line in labels
    ):
        return None
    if ends := fields_in(block, "tariff", block.numeric).lines.get("up_to_km"):
        found.put("up_to_km", max(ends, key=lambda line: (line.meanings != {"zone"}, line.at)))
    zones, start = found.first("up_to_km", "from_km"), found.first("from_km")
    if not zones or not zones.numeric:
        return None
    limits = block.figures([zones])[:, 0]
    steps = np.diff(limits[np.isfinite(limits)])
    said = any(line.meanings & {"km", "zone"} for line in (zones, start or zones))
    said |= not start and len(block.lines) == 2 and "rate" in found.lines
    # Lanes between numbered places are headed from and to as well.
    lower = block.figures([start or zones])[:-1, 0]
    ranges = bool(len(lower) and (lower < limits[:-1]).all() and (steps > 0).all())
    ranges = ranges and not block.titled(lambda text: says(text, "lane"))
    rising = 2 * (steps > 0).sum() >= len(steps) or "assortment" in found.lines
    return found if rising and (titled or said or ranges) else None


def tariff_parts(
    block: Block, found: Found, assortments: set[str], dialogue: Dialogue
) -> list[Part]:
    add_by_content(block, "tariff", found, assortments)
    zones, start = found.first("up_to_km", "from_km"), found.first("from_km")
    prices = [
        line for line in block.numeric if line not in (zones, start) and "zone" not in line.meanings
    ]
    # Opening hours look like zones, and stand beside quantities.
    prices = [
        x for x in prices if block.has_figures(x) and not (x.unit and x.unit.above & MEASURES)
    ]
    worded = any(
        line.meanings & {"cost", "rate"} or is_assortment(line.last, assortments) for line in prices
    )
    titled = block.titled(lambda text: says(text, "tariff", "rate", "price", "cost"))
    if not prices or not zones or (len(prices) > 1 and not worded and not titled and zones.numeric):
        return []
    both = len(prices) == 2 and {"rate", "base"} <= found.lines.keys()
    wide = {} if both else wide_lines(prices, TABLES["tariff"].column("rate"), assortments)
    # A tariff has no periods, so one month's prices are to be chosen.
    wide = {} if any("period" in labels for labels in wide.values()) else wide
    wide = wide or ({} if both else _by_class(prices, assortments))
    parts, name = [], "rate"
    if wide and {"fixed", "cost"} <= meanings_of(block.grid.text(block.rows[-1], zones.at), None):
        rates = block.turned(zones, [block.rows[-1]], list(wide))
        marks = rates.mark("name", rates.lines[-2]), rates.mark("fixed_rate", rates.lines[-1])
        parts, block = (
            [Part("assortments", marks, block.where)],
            replace(block, rows=block.rows[:-1]),
        )
    if not both:
        priced = list(wide) or [line for line in prices if line not in found.spare(block)] or prices
        name = _rate_or_base(block, priced[0], dialogue)
        found.drop(*prices)
        found.put(name, *priced) if not wide else None
    passed = [start] if start and start is not zones else []
    found.drop(*passed)
    own = marks_of(block, "tariff", found, dialogue, [*wide, *passed])
    said = title_marks(block, assortments, set() if wide else {"assortment"} - {*found.lines})
    part = Part("tariff", (*own, *said, *(block.mark("sum", line) for line in passed)), block.where)
    column = TABLES["tariff"].column(name)
    return [*parts, *(wide_parts(block, part, column, wide, dialogue) if wide else [part])]


def _by_class(prices: list[Line], assortments: set[str]) -> Wide:
    """Columns such as “Dłużyca (W)” and “Stos (S)”, if each assortment belongs to one of them."""
    starts = {line: timber_class(line.heading) for line in prices}
    coded = [kind for kind in assortments if is_of_class(kind, "W") or is_of_class(kind, "S")]
    fits = (sum(is_of_class(kind, start) for start in starts.values()) == 1 for kind in coded)
    if len(prices) < 2 or not (coded and all(starts.values()) and all(fits)):
        return {}
    return {line: {"assortment": Text(starts[line], line.heads[-1].box)} for line in prices}


def _rate_or_base(block: Block, line: Line, dialogue: Dialogue) -> str:
    """By its unit. Without one: a rate falls with the distance, and a whole haul's price rises."""
    unit = line.unit or next((unit for unit in block.units_around() if unit.currency), None)
    prices = block.figures([line])[:, 0] * (unit.scale if unit else 1)
    prices = prices[np.isfinite(prices)]
    small, falling = bool(prices.max(initial=0) < LEAST_HAUL), bool(prices[:1] > prices[-1:])
    if "rate" in meanings_of(line.words, unit) or (not unit and (small or falling)):
        return "rate"
    named = fold(line.words) in own_names(TABLES["tariff"].column("base"))
    said = named or bool(unit and unit.below) or is_per_load(line.heading)
    return (
        "rate"
        if whole_haul_or_each_km(block, line, small and falling, said and not small, dialogue)
        else "base"
    )


def whole_haul_or_each_km(
    block: Block, line: Line, each_km: bool, sure: bool, dialogue: Dialogue
) -> bool:
    """Asks, proposing `each_km`, and gives whether the price is for each km."""
    answer = dialogue.ask(
        f"per km:{timeless(block.where)}",
        block.where,
        _("Is “{column}” the price of the whole haul, or of each km?").format(column=line.name),
        {"haul": _("Of the whole haul"), "km": _("Of each km")},
        _("Give its unit in its heading, in brackets."),
        "km" if each_km else "haul",
        sure=sure,
    )
    return answer == "km"
