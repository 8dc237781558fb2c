"""Reading each block in its role, into parts of the case's tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...case import TABLES
from ...text import _
from .blocks import Block
from .casting import ENDS, LOCATING
from .clues import names_by_side
from .columns import matches
from .figures import Context
from .lists import Part, read_list
from .matrices import Matrix
from .matrix_parts import body_part, margin_parts
from .matrix_shapes import matrices_in
from .measures import measure_of, twins_of
from .names import loosely
from .roles import MATRIX, PLACES, SKIP, is_named_exactly, titled
from .settings import key_of
from .sides import QUANTITIES, quantity_columns
from .tableaus import OTHER_SIDE, Known, rows_side, with_margins
from .zones import with_zone_ends


def list_parts(roles: dict[Block, str], assortments: set[str], context: Context) -> Iterator[Part]:
    for block, role in roles.items():
        if role == PLACES:
            fields = tuple(
                field for field in TABLES["sources"].columns if field.name in ("name", *LOCATING)
            )
            table = replace(TABLES["sources"], name=PLACES, columns=fields, key=("name",))
            yield read_list(block, table, (), context)
        elif role == "lanes" and all(quantity_columns(block, side) for side in QUANTITIES):
            yield from _flat_list(block, context)
        elif role in TABLES and role != "settings" and len(block.rows):
            part = read_list(block, TABLES[role], assortments, context)
            part = replace(part, named=titled(block) == role and is_named_exactly(block, role))
            yield from _apart_from_fixed_rates(part) if role == "tariff" else [part]


def _apart_from_fixed_rates(part: Part) -> Iterator[Part]:
    """A tariff's last line may give each assortment's fixed rate."""
    rows = part.rows
    if {"up_to_km", "rate", "assortment"} <= set(rows):
        fixed = rows["up_to_km"].map(lambda zone: key_of(str(zone))[0] == "fixed_rate").astype(bool)
        rates = rows[fixed].rename(columns={"assortment": "name", "rate": "fixed_rate"})
        yield Part("assortments", rates[["name", "fixed_rate"]], part.block)
        rows = rows[~fixed]
    yield replace(part, rows=with_zone_ends(rows))


def _flat_list(block: Block, context: Context) -> Iterator[Part]:
    """Lanes with each end's quantity repeated on every row."""
    found, rest = matches(block, TABLES["lanes"]), list(block.columns)
    for side, end in ENDS.items():
        quantities = quantity_columns(block, side)
        rest = [column for column in rest if column not in quantities]
        names = [match.column for match in found.get(end, [])[:1]]
        names = [replace(name, heading=replace(name.heading, parts=("name",))) for name in names]
        columns = (*names, *quantities, *(match.column for match in found.get("assortment", [])))
        where = f"{block.where} ({_(TABLES[side].label)})"
        part = read_list(replace(block, columns=columns, where=where), TABLES[side], (), context)
        figures = [field for field in QUANTITIES[side] if field in part.rows]
        yield replace(part, rows=part.rows.dropna(subset=figures, how="all").drop_duplicates())
    yield read_list(replace(block, columns=tuple(rest)), TABLES["lanes"], (), context)


def matrix_parts(
    roles: dict[Block, str], assortments: set[str], priced: bool, context: Context
) -> Iterator[Part]:
    known, dialogue = names_by_side(dict(roles)), context.dialogue
    matrices = [m for block, role in roles.items() if role == MATRIX for m in matrices_in(block)]
    twins = {matrix: twins_of(matrix, matrices, assortments) for matrix in matrices}
    measures = {matrix: measure_of(matrix, twins[matrix], priced, dialogue) for matrix in matrices}
    listed = {side: set(names) for side, names in known.items()}
    has_margin: set[tuple[Matrix, str]] = set()
    # A plan's margins count only where the costs have none; they may be mere sums.
    for matrix in sorted(
        matrices, key=lambda m: (measures[m] not in ("cost", "km"), not m.is_tableau)
    ):
        if measures[matrix] == SKIP and not matrix.is_tableau and not matrix.margin_columns:
            continue
        side = rows_side(matrix, _with_tableaus(known, twins[matrix]), dialogue)
        framed = any(twin.is_tableau for twin in twins[matrix] if twin is not matrix)
        whole = matrix if framed else with_margins(matrix, side, listed, dialogue)
        parts = [
            p
            for p in margin_parts(whole, side, context)
            if (twins[matrix][0], p.table) not in has_margin
        ]
        has_margin.update((twins[matrix][0], part.table) for part in parts)
        known[side].update(map(loosely, matrix.row_names if whole.margin_columns else ()))
        known[OTHER_SIDE[side]].update(
            map(loosely, matrix.column_names if whole.is_tableau else ())
        )
        if measures[matrix] != SKIP:
            parts.append(body_part(whole, side, measures[matrix], known, context))
        for part in parts:
            yield replace(part, block=replace(part.block, titles=matrix.titles[:-1]))


def _with_tableaus(known: Known, twins: Sequence[Matrix]) -> Known:
    """A twin's margins tell which way round the names are."""
    told = {side: set(names) for side, names in known.items()}
    for twin in twins:
        for side in OTHER_SIDE.keys() & twin.margin_rows.keys():
            told[side].update(map(loosely, twin.column_names))
            told[OTHER_SIDE[side]].update(map(loosely, twin.row_names))
    return told
