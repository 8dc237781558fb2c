"""One part of a mapping as rows of its table."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Flags
from ...case import Field, Kind
from ...case.fields import as_text
from ...case.tables import PLACE_TABLES
from ...errors import InputError, Problem
from ...text import _, listing, ngettext, number
from ..dialogue import yes_or_no
from ..limits import MOST_MATRIX_CELLS
from ..open.sheet import FAULT, UNCALCULATED, letters
from .cells import Cells, Context
from .grid import DASHES, EMPTY, TEXT
from .mapping import Mark, Part, field_named, table_named
from .totals import holds_sum, totals_among
from .units import fits, is_money, is_quantity, period_in, read_unit, split_unit
from .values import as_gains, values_of
from .words import BOTH_ENDS, flag_in, fold, loosely, says, total_word
from .zones import ZONES, with_zone_ends

# Each table's chief figure comes first among these.
FIGURES = ["supply", "demand", "quota", "daily_capacity", "area", "max", "fixed_cost", "quantity"]
FIGURES += ["cost", "km", "rate", "base", "capacity", "min_quantity"]
LABELS = ("name", "from", "to", "assortment", "period", "role", *ZONES)
_COUNTED_ONCE = ("quota", "area", "daily_capacity", "direct_limit")
_TESTS: dict[str, Callable[[Any, int], Any]] = {
    ">0": np.greater,
    ">=0": np.greater_equal,
    "<0": np.less,
    "=0": np.equal,
    "none": lambda figures, zero: np.nan_to_num(figures) == zero,
}
_POINT = re.compile(r"^\(?(-?\d{1,2}[.,]\d+) ?N?[,; ]+(-?\d{1,3}[.,]\d+) ?E?\)?$")


@dataclass(eq=False)
class Records:
    """`rows` are indexed by their positions in `cells`."""

    part: Part
    cells: list[Cells]
    rows: pd.DataFrame

    def of(self, field: str) -> Cells:
        """The cells of this field, else the first ones."""
        return next((cells for cells in self.cells if cells.mark.field == field), self.cells[0])


def records_of(part: Part, context: Context) -> Records:
    marked = _laid_over(part, context)
    # A list of both sides is read twice, and each time passes over the other's rows.
    for cells in (c for c in marked if (c.mark.sheet, c.mark.box) not in context.passed):
        context.passed.add((cells.mark.sheet, cells.mark.box))
        whole = Cells.of(cells.mark, cells.grid, cells.mark.box.shape)
        whole.show_as(part.table, "passed" if cells.mark.field != "own" else "own", context)
    kept = _kept(part, marked, context)
    marked = marked if kept.all() else [cells[kept] for cells in marked]
    records = Records(part, marked, pd.DataFrame(index=pd.RangeIndex(int(kept.sum()))))
    rows = records.rows
    for cells in marked:
        name = cells.mark.field
        if name != "role" or sum(other.box == cells.mark.box for other in part.marks) == 1:
            cells.show_as(part.table, name, context)
        if name == "own":
            positions, values = cells.distinct()
            texts = map(as_text, values)
            rows[_own_name(cells.mark, part, rows)] = pd.array(
                list(map(_without_fault, texts)), "str"
            ).take(positions)
        elif name not in ("unit", "role", "active", "sum"):
            values = _values(cells, field_named(part.table, name), records, context)
            if name in rows and field_named(part.table, name).kind is Kind.TEXT:
                values = (rows[name] + " " + values).str.strip()
            rows[name] = values
    records.rows = _added_across(records, context)
    records.rows = _completed(records, context)
    if part.only == ("once",):
        # A quantity stands beside each of a place's lanes, or only beside its first.
        rows = records.rows
        keys = [name for name in LABELS if name in rows]
        records.rows = rows.fillna(rows.groupby(keys).transform("first")).drop_duplicates()
    return records


def share_out(records: list[Records]) -> None:
    """A quota beside twelve months stands in twelve rows, which together must make it only once."""
    sharing: dict[Mark, list[Records]] = defaultdict(list)
    for some in records:
        for mark in (mark for mark in some.part.marks if mark.field in _COUNTED_ONCE):
            sharing[mark].append(some)
    for mark, all_ in sharing.items():
        cells = [some.of(mark.field) for some in all_]
        places = [own.rows - mark.box.top + own.columns - mark.box.left for own in cells]
        counts = np.bincount(np.concatenate(places))
        for some, own in zip(all_, places, strict=True) if min(mark.box.shape) == 1 else ():
            some.rows[mark.field] /= counts[own[some.rows.index]]


def holds_offers(part: Part) -> bool:
    """Whether both ends of its lanes stand side by side, so that each row is one lane."""
    start, end = part.mark("from"), part.mark("to")
    if not (start and end) or start.sheet != end.sheet or start.text or end.text:
        return False
    rows = start.box.span(0)
    return all(mark.box.span(0) == rows for mark in part.marks if not mark.text)


def _laid_over(part: Part, context: Context) -> list[Cells]:
    shape = max((mark.box.shape for mark in part.marks), key=lambda shape: shape[0] * shape[1])
    if shape[0] * shape[1] > MOST_MATRIX_CELLS and min(shape) > 1:
        cause = _("the matrix is larger than the limit of {limit} lanes")
        raise InputError(Problem(cause.format(limit=number(MOST_MATRIX_CELLS)), part.where))
    marked, lines = [], set()
    for mark in part.marks:
        grid, own = context.grids.get(mark.sheet), mark.box.shape
        if grid is None or np.greater(mark.box[2:], grid.kinds.shape).any():
            cause = _("the range {range} lies beyond the sheet").format(range=mark.box)
            raise InputError(Problem(cause, mark.sheet))
        # Both ends of a square matrix may be named in columns.
        taken = mark.field in ("from", "to") and own in lines and own != shape
        taken &= not holds_offers(part)
        lines |= {own} if mark.field in ("from", "to") else set()
        turned = taken or any(size not in (1, full) for size, full in zip(own, shape, strict=True))
        try:
            marked.append(Cells.of(mark, grid, shape, turned))
        except ValueError:
            cause = _("the range {range} is not as long as the others of its table")
            raise InputError(Problem(cause.format(range=mark.box), mark.sheet)) from None
    return marked


def _kept(part: Part, marked: list[Cells], context: Context) -> Flags:
    """Without blank lines, repeated headings, totals, and what the user or the sheet rules out."""
    by_field = {cells.mark.field: cells for cells in reversed(marked)}
    figure = next((by_field[name] for name in FIGURES if name in by_field), None)
    labels = [by_field[name] for name in LABELS if name in by_field]
    figure = next(
        (c for c in marked if min(c.mark.box.shape) > 1 and c.mark.field in FIGURES), figure
    )
    shape = (figure or marked[0]).mark.box.shape
    varying = [
        c for c in marked if c.mark.box.shape == shape and c.mark.field not in ("own", "sum")
    ]
    kept: Flags = np.any(
        [cells.grid.kinds[cells.rows, cells.columns] != EMPTY for cells in varying], axis=0
    )
    kept |= bool(marked[0].sheet.own) & (marked[0].own_codes != 0)
    if not labels or part.table == "settings":
        return kept | (part.table == "settings")
    names = labels[0]
    if figure and any(cells.mark.box.shape != shape or cells.mark.is_constant for cells in labels):
        # In a wide table or a matrix, a blank is a pair that does not exist.
        barring = part.table == "lanes"
        blank = figure.own_codes == 0 if barring else figure.each(("", *DASHES).__contains__)
        context.dropped.update(map(loosely, set(names.texts[blank])) if "name" in by_field else ())
        kept &= ~blank
    elif figure and names.mark.heading and not names.sheet.own:
        wordy = figure.grid.kinds[figure.rows, figure.columns] == TEXT
        if wordy.any():
            kept &= ~(wordy & names.each(lambda text: text in names.mark.heading and text != ""))
    if "role" in by_field and part.only:
        kept &= _passing(by_field["role"], part.only)
    if "name" in by_field and "code" in by_field:
        _link_by_codes(names, by_field["code"], context)
    if "name" in by_field and figure and kept.any():
        kept[kept] = ~totals_among([cells[kept] for cells in labels], figure[kept], context)
    elif "from" in by_field and not names.sheet.own:
        kept &= np.any([cells.each(bool) for cells in labels], axis=0)
        # A lone text in the last row is a note, or the label of a sum.
        if len(kept) > 2 and len(varying) > 2:
            has_other_end = any(cells.own_codes[-1] for cells in labels[1:2])
            kept[-1] &= has_other_end or sum(cells.own_codes[-1] != 0 for cells in varying) > 1
        for cells in labels:
            kept &= ~cells.each(lambda text: total_word(text) == "all")
    elif figure and not names.sheet.own:
        kept &= ~names.each(lambda text: total_word(text) == "all")
    out = _ruled_out(marked, names, kept, context)
    if "name" in by_field:
        context.dropped.update(map(loosely, names.texts[out]))
    return kept & ~out


def _link_by_codes(names: Cells, codes: Cells, context: Context) -> None:
    """Lanes may know a place by its code alone. Namesakes with codes of their own stay apart."""
    pairs = pd.DataFrame({"name": names.texts, "code": codes.texts}).drop_duplicates()
    sole = pairs.drop_duplicates("name", keep=False).to_numpy()
    context.linked |= {loosely(name) for name, code in sole if loosely(code) in context.linked}


def _passing(roles: Cells, only: tuple[str, ...]) -> Flags:
    if only[0] in _TESTS:
        # A figure that cannot be read stays on one side, where it is a fault.
        unreadable = roles.grid.kinds[roles.rows, roles.columns] == TEXT
        return np.where(unreadable, only[0][0] == ">", _TESTS[only[0]](roles.figures, 0))
    return roles.each(lambda text: fold(text) in only or fold(text).partition(" ")[0] in only)


def _ruled_out(marked: list[Cells], names: Cells, kept: Flags, context: Context) -> Flags:
    def among(cells: Cells, places: Any) -> Flags:
        wanted = [row << 20 | column for row, column in places]
        return np.isin(cells.rows.astype(np.int64) << 20 | cells.columns, wanted) & kept

    def tell(note: str, rows: Flags) -> None:
        note = note.format(names=listing(dict.fromkeys(names.texts[rows])))
        context.dialogue.note(names.where, note, warn=True)

    out = np.zeros(len(kept), bool)
    for cells in marked:
        if chosen := [cell[1:] for cell in context.left_out if cell.sheet == cells.sheet.label]:
            out |= among(cells, chosen)
        if cells.mark.field == "active":
            out |= cells.each(lambda text: flag_in(text) is False) & kept
    if out.any():
        tell(_("left out, as you chose or as the sheet says: {names}"), out)
    if names.sheet.hints.struck and (struck := among(names, names.sheet.hints.struck)).any():
        text = _("Some rows are struck through. Are they to be planned?")
        if (
            context.dialogue.ask(
                names.key("struck"), names.where, text, yes_or_no(), "", "yes", sure=True
            )
            == "no"
        ):
            return out | struck
        tell(_("struck through, but planned like the others: {names}"), struck)
    return out


def _without_fault(text: str) -> str:
    return text.removeprefix(FAULT + UNCALCULATED).removeprefix(FAULT)


def _own_name(mark: Mark, part: Part, rows: pd.DataFrame) -> str:
    name = mark.heading or letters(mark.box.left)
    defined = [field.name for field in table_named(part.table).columns]
    taken = name in (*rows, *defined, "code", "point", "banned", "from_km", "rate", "fee")
    return f"{name} ({letters(mark.box.left)})" if taken else name


def _values(cells: Cells, field: Field, records: Records, context: Context) -> Any:
    """A column of units or currencies speaks for each row's figures."""
    is_defined = cells.sheet.own or context.is_in_our_format
    is_drawn = field.name in ("supply", "demand") and len(cells.rows) > 1 and not is_defined
    if is_drawn and (cells.figures < 0).all() and not records.part.only:
        note = _("“{column}” is negative throughout, and was read without its sign")
        context.dialogue.note(cells.where, note.format(column=cells.label), warn=True)
        records.part = replace(records.part, only=("<0",))
    if records.part.only == ("<0",) and is_quantity(field):
        return -values_of(cells, replace(field, least=-field.most), context)
    for units in (other for other in records.cells if other.mark.field == "unit"):
        named = {text: read_unit(text) for text in set(units.texts)}
        own = {text for text, unit in named.items() if unit and fits(unit, field)}
        if own and (is_quantity(field) or is_money(field)):
            values = np.full(len(cells.rows), np.nan)
            for text in sorted(named):
                some, unit = units.texts == text, text if text in own else cells.mark.unit
                own_cells = replace(cells[some], mark=replace(cells.mark, unit=unit))
                values[some] = values_of(own_cells, field, context)
            return values
    if records.part.table in PLACE_TABLES and is_money(field) and min(cells.mark.box.shape) > 1:
        values = np.full(len(cells.rows), np.nan)
        for some, mark in _headed_lines(cells, field, records):
            values[some] = values_of(replace(cells[some], mark=mark), field, context)
        return values
    values = values_of(cells, field, context)
    return as_gains(cells, values, context) if field.name == "cost" else values


def _headed_lines(cells: Cells, field: Field, records: Records) -> Iterator[tuple[Flags, Mark]]:
    """Rent by the month may stand beside insurance by the year: each goes by its own heading."""
    mark, is_turned = cells.mark, records.of("name").mark.box.shape[0] == 1
    grid, box = (cells.grid.turned, mark.box.turned) if is_turned else (cells.grid, mark.box)
    heads = {at: grid.text(box.top - 1, at) for at in range(box.left, box.right)}
    shared = mark.heading.replace(heads[box.left], "")
    for at, head in heads.items():
        unit = split_unit(head)[1]
        own = unit.text if unit and fits(unit, field) else mark.unit
        heading = f"{shared} {head}".strip() if period_in(shared) else head or mark.heading
        is_own = (cells.rows if is_turned else cells.columns) == at
        yield is_own, replace(mark, heading=heading, unit=own)


def _added_across(records: Records, context: Context) -> pd.DataFrame:
    """Several columns of one figure, such as rent and wages, add up unless labels part them."""
    rows, names = records.rows, records.of("name")
    wide = [cells for cells in records.cells if min(cells.mark.box.shape) > 1]
    labels = [
        cells.mark.box.shape
        for cells in records.cells
        if cells.mark.field in LABELS and not cells.mark.text
    ]
    if not wide or "name" not in rows or set(labels) != {names.mark.box.shape}:
        return rows
    line = pd.Series(names.rows + names.columns)
    for cells in (c for c in wide if c.mark.field in rows and rows[c.mark.field].dtype.kind == "f"):
        parts = rows[cells.mark.field]
        across = parts.set_axis([line, parts.groupby(line).cumcount()]).unstack()
        is_summed = holds_sum(across.to_numpy(float))
        rows[cells.mark.field] = parts.groupby(line).transform("sum", min_count=1) / (1 + is_summed)
        note = _("the columns of {range} were added up")
        if is_summed:
            note = _("of {range} only the total was used")
        is_mixed = not is_summed and cells.mark.field in ("supply", "demand")
        if is_mixed:
            note = _(
                "the columns of {range} were added up; "
                "if they are assortments or periods, mark their headings so"
            )
        context.dialogue.note(cells.where, note.format(range=cells.mark.box), alarm=is_mixed)
    return rows[~line.duplicated()]


def _completed(records: Records, context: Context) -> pd.DataFrame:
    rows, table = records.rows, records.part.table
    if "point" in rows:
        points = rows.pop("point").str.extract(_POINT).replace(",", ".", regex=True).astype(float)
        rows["lat"], rows["lon"] = points[0], points[1]
    if "min_take" in rows and "%" in (cells := records.of("min_take")).mark.unit + cells.label:
        _take_shares(rows, cells, context)
    if "from" in rows and "to" in rows and records.of("from").mark.box == records.of("to").mark.box:
        ends = rows["from"].str.extract(BOTH_ENDS)
        rows["from"], rows["to"] = ends[0].fillna(rows["from"]), ends[1].fillna(rows["to"])
    if not records.cells[0].sheet.own:
        _fill_down(records, context)
    if table == "lanes":
        _bar_lanes(records, context)
    return with_zone_ends(rows) if table == "tariff" else rows


def _take_shares(rows: pd.DataFrame, cells: Cells, context: Context) -> None:
    """Excel keeps 50% as 0.5."""
    if "supply" not in rows:
        context.dialogue.problems.append(cells.fault(_("a share needs the supply in its row")))
        return
    rows["min_take"] *= rows["supply"] / (100 if rows["min_take"].max() > 1 else 1)
    note = _("“{column}” was read as a share of the supply").format(column=cells.label)
    context.dialogue.note(cells.where, note)


def _fill_down(records: Records, context: Context) -> None:
    """A name is often written once for all its assortments, or all its lanes."""
    rows = records.rows
    labels = [name for name in ("name", "from", "to", "assortment", "period") if name in rows]
    for outer in labels if len(labels) > 1 else ():
        blank = rows[outer] == ""
        if not blank.any():
            continue
        cells = records.of(outer)[rows.index.to_numpy()]
        # In a wide table, one cell labels several rows.
        once = ~pd.MultiIndex.from_arrays([cells.rows, cells.columns]).duplicated()
        written = rows[outer][~blank & once]
        # Where some row repeats the name above it, a blank is no ditto but an omission.
        if not len(written) or (written == written.shift()).any():
            continue
        inner = rows[next(name for name in labels if name != outer)]
        optional = outer == "assortment" and "from" in rows
        if (
            outer == labels[0]
            or (not optional and inner[blank].isin(inner[~blank]).any())
            or (blank & once).sum() > len(written)
        ):
            # The row with the name may have been left out, so the sheet is asked first.
            above = pd.Series(cells.last_written().texts, rows.index)
            is_name = above.map(lambda text: text != "" and not total_word(text))
            named = rows[outer].mask(blank, above.where(is_name & (above != cells.mark.heading)))
            rows[outer] = named.ffill().fillna("")
            note = _("empty cells in “{column}” were read as the one above")
            context.dialogue.note(cells.where, note.format(column=cells.label))


def _bans(text: str) -> bool:
    return flag_in(text) is True or says(text, "banned", "closed")


def _size_without_totals(figures: Cells, records: Records) -> tuple[int, int]:
    size = list(figures.mark.box.shape)
    for ends in (records.of("from"), records.of("to")) if min(size) > 1 else ():
        shape = ends.mark.box.shape
        totals = Cells.of(ends.mark, ends.grid, shape).each(lambda name: bool(total_word(name)))
        size[shape[1] > shape[0]] -= int(totals.sum())
    return size[0], size[1]


def _bar_lanes(records: Records, context: Context) -> None:
    rows = records.rows
    if "banned" in rows:
        rows["allowed"] = np.where(records.of("banned").each(_bans), "false", "")
        del rows["banned"]
    for cells in (cells for cells in records.cells if cells.mark.field in ("km", "cost", "rate")):
        crossed = rows[cells.mark.field].isna().to_numpy() & (cells.own_codes != 0)
        if "km" in rows and "cost" in rows and crossed.any():
            # Beside the other figure, a dash only says that this one is not known.
            crossed &= ~(cells.each(DASHES.__contains__) & rows[["km", "cost"]].notna().any(axis=1))
        if crossed.any():
            context.bans |= {text.lower() for text in cells.texts[crossed]}
            rows["allowed"] = np.where(crossed, "false", rows.get("allowed", ""))
        height, width = _size_without_totals(cells, records)
        blanks = max(height * width - len(rows), 0) if min(height, width) > 1 else 0
        # Half of a table from every town to every town may be blank.
        blanks *= blanks and len({*rows["from"].unique()} & {*rows["to"].unique()}) < 2
        if count := int(crossed.sum()) + blanks:
            note = ngettext(
                "{n} empty or crossed-out cell was read as a forbidden lane",
                "{n} empty or crossed-out cells were read as forbidden lanes",
                count,
            )
            context.dialogue.note(records.part.where, note.format(n=number(count)))
