"""The plan for reading a block as a list: the column of each field, and of each assortment."""

from collections.abc import Collection
from dataclasses import dataclass

from ...case import Field, Kind, Table
from ...case.tables import PLACE_TABLES
from ...text import _
from ..dialogue import Dialogue
from ..opening.sheet import letters
from .blocks import Block, Column
from .columns import Found, Match, Rank, matches, unmatched
from .units import fits
from .wide import WIDE_FIELDS, sure_assortments, wide_candidates
from .words import ROLE_HEADINGS, SPECIES, fold, folded, found_in, is_total

_NO_COLUMN, _WIDE = "none", "wide"
_LIMITS = folded("limit, limity, kontyngent")
_SUGAR_FACTORIES = folded("cukrownia, cukrownie, cukrowni, sugar")


@dataclass(frozen=True)
class Plan:
    """`wide` are columns by assortment, and `sum_of_wide` the column that adds them up."""

    fields: dict[str, Column]
    wide: dict[str, Column]
    sum_of_wide: Column | None = None


def plan_list(block: Block, table: Table, assortments: Collection[str], dialogue: Dialogue) -> Plan:
    """`assortments` are the folded names that other tables give reason to expect."""
    found, wide_field = dict(matches(block, table)), WIDE_FIELDS.get(table.name, "")
    if table.name in (*PLACE_TABLES, "places") and "name" not in found:
        found["name"] = _stand_in_name(block, found, dialogue)
    if "assortment" not in found and "assortment" in table.key:
        found |= _species_column(block, found)
    candidates = {} if "assortment" in found else wide_candidates(block, table)
    wholes = [match.column for match in found.get(wide_field, []) if not match.rest]
    sums = [candidates.pop(name) for name in list(candidates) if is_total(name)] + wholes
    wide = sure_assortments(candidates, assortments, found.get(wide_field, []))
    if wholes and (
        block.sheet.own or len(wide) < 2 or not any(fold(n) in assortments for n in wide)
    ):
        wide = {}
    fields = {}
    for field in table.columns:
        may_be_wide = field.name == wide_field and bool(candidates)
        doubts = _doubts(block, field, found, bool(wide))
        usual = _WIDE if may_be_wide and wide else None if doubts else _best(found, field)
        choice = _ask(block, field, doubts or block.columns, may_be_wide, usual, dialogue)
        if choice == _WIDE:
            wide = wide or candidates
        elif choice != _NO_COLUMN:
            fields[field.name] = next(c for c in block.columns if letters(c.at) == choice)
            if (
                choice == usual
                and found[field.name][0].rank == Rank.PARTLY
                and field.name != "name"
            ):
                note = _("column “{column}” was read as “{name}”")
                names = {"column": fields[field.name].name, "name": _(field.label)}
                dialogue.note(block.where, note.format(**names))
        if may_be_wide and choice != _WIDE:
            wide = {}
    return Plan(fields, wide, sums[0] if wide and sums else None)


def _species_column(block: Block, found: Found) -> Found:
    """Known by its cells, whatever its heading."""
    for column in unmatched(block, found):
        texts = [] if column.numeric or block.sheet.own else block.distinct(column)[:50]
        if texts and all(fold(text) in SPECIES or is_total(text) for text in texts):
            return {"assortment": [Match(Rank.PARTLY, column)]}
    return {}


def _best(found: Found, field: Field) -> str:
    return letters(found[field.name][0].column.at) if found.get(field.name) else _NO_COLUMN


def _doubts(block: Block, field: Field, found: Found, wide: bool) -> list[Column]:
    """The columns that the user must choose from, if the headings do not settle it."""
    if offered := found.get(field.name):
        best = [match.column for match in offered if match.rank == offered[0].rank]
        heading = best[0].heading
        # Beside a distance, a bare "stawka" is as likely to be per km.
        rate = field.name == "cost" and "km" in found and found_in(heading.text, ["stawka"])
        return best if len(best) > 1 or (rate and not heading.unit) else []
    if field.name == "quota" and _lists_sugar_factories(block):
        # Of sugar or of beet?
        free = [c for c in unmatched(block, found) if c.numeric and fits(c.heading.unit, field)]
        return [column for column in free if found_in(column.heading.label, _LIMITS)]
    if not _is_needed(field, found) or (field.name == "km" and wide) or block.sheet.own:
        return []
    numeric = field.kind is Kind.NUMBER
    return [
        c for c in unmatched(block, found) if c.numeric == numeric and fits(c.heading.unit, field)
    ]


def _lists_sugar_factories(block: Block) -> bool:
    names = [column for column in block.columns if not column.numeric][:1]
    texts = [text for column in names for text in (column.name, *block.distinct(column)[:1])]
    titles = (block.sheet.name, *block.titles, *texts)
    return not block.sheet.own and any(found_in(text, _SUGAR_FACTORIES) for text in titles)


def _is_needed(field: Field, found: Found) -> bool:
    if field.name == "demand":
        return not found.keys() & {"quota", "daily_capacity"}
    if field.name == "km":
        return not found.keys() & {"cost", "capacity"}
    return field.required or field.name == "up_to_km"


def _stand_in_name(block: Block, found: Found, dialogue: Dialogue) -> list[Match]:
    """A list of towns or provinces needs no other names."""
    free = [column for column in unmatched(block, found) if fold(column.name) not in ROLE_HEADINGS]
    located = [some[0].column for name in ("town", "province") if (some := found.get(name))]
    texts = [column for column in free if not column.numeric]
    first = [column for column in free if column == block.columns[0]]
    for column in sorted([*texts[:1], *located[:1]], key=lambda column: column.at) or first:
        note = _("the names were taken from column “{column}”").format(column=column.name)
        dialogue.note(block.where, note)
        return [Match(Rank.PARTLY, column)]
    return []


def _ask(
    block: Block,
    field: Field,
    columns: Collection[Column],
    may_be_wide: bool,
    settled: str | None,
    dialogue: Dialogue,
) -> str:
    names = [column.name for column in columns]
    options = {
        letters(c.at): c.name if names.count(c.name) == 1 else f"{c.name} ({letters(c.at)})"
        for c in columns
    }
    if may_be_wide:
        options[_WIDE] = _("One column for each assortment")
    return dialogue.ask(
        f"column:{block.where}:{field.name}",
        block.where,
        _("Which column is “{name}”?").format(name=_(field.label)),
        options | {_NO_COLUMN: _("No column")},
        _("Head one column, and only one, “{heading}”.").format(heading=field.name),
        settled,
    )
