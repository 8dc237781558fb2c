"""Which of the case's tables a block is, by its title and by its columns."""

from itertools import pairwise

from ...case import TABLES
from .blocks import Block
from .columns import Rank, matches
from .numerals import read_numeral
from .settings import looks_like_settings
from .sides import quantity_columns, side_told
from .wide import wide_candidates
from .words import fold, is_species, own_names, side_named, table_named

PLACES, BOTH, MATRIX, SKIP = "places", "both", "matrix", "skip"

# The columns by which a table is known: one of each group.
_SIGNATURES = {
    "legs": ({"leg"}, {"rate"}),
    "storage_loss": ({"from_day"}, {"loss"}),
    "vehicles": ({"payload_t"}, {"name", "cost_per_km", "cost_per_trip"}),
    "depots": ({"fixed_cost"}, {"max"}),
    "current_plan": ({"from"}, {"to"}, {"quantity"}),
    "lanes": ({"from"}, {"to"}, {"km", "cost", "capacity"}),
    "tariff": ({"up_to_km"}, {"rate"}),
    "assortments": ({"name"}, {"fixed_rate", "density"}),
}


def titled(block: Block) -> str | None:
    """The nearest title that names a table, else the sheet's name."""
    return next(filter(None, map(table_named, (*block.titles, block.sheet.name))), None)


def is_named_exactly(block: Block, table: str) -> bool:
    return table in TABLES and fold(block.sheet.name).removesuffix(" 2") in own_names(TABLES[table])


def has_signature(block: Block, table: str) -> bool:
    fields = set(matches(block, TABLES[table]))
    if table in ("tariff", "lanes") and any(map(is_species, wide_candidates(block, TABLES[table]))):
        fields |= {"rate", "cost"}
    if table == "tariff" and "from" in matches(block, TABLES["lanes"]):
        return bool(fields >= {"up_to_km", "rate"} and _ends_are_figures(block))
    if table in ("lanes", "current_plan") and has_signature(block, "tariff"):
        return False
    if table == "current_plan" and len(matches(block, TABLES[table]).get("quantity", [])) > 1:
        return titled(block) == table
    return all(fields & group for group in _SIGNATURES[table])


def _ends_are_figures(block: Block) -> bool:
    """Od and do head a tariff's zones as well as a lane's ends."""
    ends = [
        some[0].column for n, some in matches(block, TABLES["lanes"]).items() if n in ("from", "to")
    ]
    zones = all(
        column.numeric and fold("".join(column.heading.parts[-1:])) in ("od", "do", "from", "to")
        for column in ends
    )
    # Unlike the ends of lanes, zones neither repeat nor go back.
    texts = block.texts(ends[-1]) if zones else []
    limits = [numeral.with_dot for text in texts if (numeral := read_numeral(text))]
    rising = not any(later <= earlier for earlier, later in pairwise(limits))
    zones = zones and (rising or "assortment" in matches(block, TABLES["tariff"]))
    return zones and titled(block) != "lanes" and "km" not in matches(block, TABLES["lanes"])


def role_of(block: Block) -> str | None:
    """None where neither title nor columns tell."""
    title = titled(block)
    if title == "settings" or (
        not is_named_exactly(block, title or "") and looks_like_settings(block)
    ):
        return "settings"
    named = table_named(block.sheet.name)
    if named and is_named_exactly(block, named) and _has_required(block, named):
        return named
    if named == "lanes" and block.sheet.own and not is_named_exactly(block, named):
        return MATRIX
    sides = [
        side
        for side in ("sources", "plants")
        if any(c.numeric for c in quantity_columns(block, side))
    ]
    signed = [table for table in _SIGNATURES if has_signature(block, table)]
    if sides:
        signed = [table for table in signed if table == "lanes" and len(sides) == 2]
    if signed:
        return title if title in signed else signed[0]
    if len(sides) == 1:
        return sides[0]
    if sides:
        return side_told(block) or BOTH
    headed = _side_of_names(block)
    bare = not any(column.heading.text for column in block.columns)
    if bare and block.where != block.sheet.label and not any(map(table_named, block.titles)):
        return None
    if title in _SIGNATURES and is_named_exactly(block, title):
        return title
    if title in _SIGNATURES and not headed:
        # A budget may be called Costs too.
        fields = matches(block, TABLES[title]).keys() - {"name"}
        return title if fields or title in ("lanes", "current_plan") else None
    found = matches(block, TABLES["sources"])
    figures = "supply" in found or wide_candidates(block, TABLES["sources"])
    if not figures and found.keys() & {"lat", "town"} and not is_named_exactly(block, title or ""):
        return PLACES
    return headed or (None if title in _SIGNATURES else title)


def _has_required(block: Block, table: str) -> bool:
    found = matches(block, TABLES[table])
    needed = [field.name for field in TABLES[table].columns if field.required]
    exact = all(name in found and found[name][0].rank <= Rank.OWN_NAME for name in needed)
    return exact and (block.sheet.own or block.where == block.sheet.label)


def _side_of_names(block: Block) -> str | None:
    labels = [column.heading.label for column in block.columns[:3] if not column.numeric]
    return next(filter(None, map(side_named, labels)), None)
