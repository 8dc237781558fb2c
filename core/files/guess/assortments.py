"""Assortments that no word gives away, known because both sides have them."""

from collections import defaultdict
from collections.abc import Iterable

from ...text import _, listing, quoted
from ..dialogue import Dialogue, yes_or_no
from ..read.totals import is_sum_of
from ..read.units import split_unit
from ..read.words import fold, is_period, is_species, sense
from .fields import is_assortment
from .lists import QUANTITIES
from .quantities import kind_in
from .sides import ROLES, Listing


def shared_assortments(chosen: dict[Listing, str], known: set[str], dialogue: Dialogue) -> set[str]:
    """What both sides have, as headings of figures, as cells or as titles, is an assortment.

    Those that are `known` from elsewhere are beyond doubt.
    """
    texts: dict[str, set[str]] = defaultdict(set)
    for one, side in chosen.items():
        block, found = one.block, one.found[side]
        kinds = {kind.text for line in block.numeric if (kind := kind_in(line))}
        # Solver's two sides of a constraint are one figure.
        whole = any(map(block.follows_sign, block.numeric)) or any(
            line.is_measure for name in ("supply", "demand") for line in found.lines.get(name, ())
        )
        # October's actuals and November's plan are no two months of one figure.
        months = [x for x in block.numeric if is_period(sense(x.words).rest) and x.meanings]
        whole |= any(x.meanings != months[0].meanings or "stock" in x.meanings for x in months)
        texts[side] |= set() if whole or any(is_species(kind) for kind in kinds) else kinds
        if len(block.distinct(one.label)) < len(block.filled_rows):
            lines = {*found.spare(block), *found.lines.get("code", ())} - {one.label, one.role}
            texts[side].update(
                *(block.distinct(x) for x in lines if not x.numeric and "remark" not in x.meanings)
            )
        if list(chosen.values()).count(side) > 1:
            texts[side].add(split_unit(block.titles[0].text)[0])
    shared = set(map(fold, texts["sources"])) & set(map(fold, texts["plants"]))
    if len(shared) < 2:
        return _shared_quantities(chosen, dialogue)
    # A list of both sides cannot but have the same headings for each.
    first, *others = (one.block for one in chosen)
    headings = [line.last for line in first.numeric if fold(line.words) in shared]
    is_one = headings[1:] and all(block.where == first.where for block in others)
    if is_one:
        return shared if _are_assortments(headings, first.where, dialogue) else set()
    return shared if _are_no_versions(chosen, shared, known, dialogue) else set()


def _are_no_versions(
    chosen: dict[Listing, str], shared: set[str], known: set[str], dialogue: Dialogue
) -> bool:
    """A budget and a forecast head both sides' figures too, but no column adds them up."""
    names: dict[str, str] = {}
    for block in (one.block for one in chosen):
        kinds = {x: kind.text for x in block.numeric if (kind := kind_in(x))}
        lines = [line for line, text in kinds.items() if fold(text) in shared]
        sums = (block.figures([x])[:, 0] for x in block.numeric if x not in lines)
        if lines[1:] and any(is_sum_of(own, block.figures(lines)) for own in sums):
            return True
        names |= {fold(kinds[line]): kinds[line] for line in lines}
    if not names or any(is_assortment(x, known) or is_period(x) for x in names.values()):
        return True
    where = next(iter(chosen)).block.where
    are_so = _are_assortments(names.values(), where, dialogue, sure=True)
    if "assortments" not in dialogue.answers:
        note = _("{columns} were read as assortments, so all of them are planned")
        dialogue.note(where, note.format(columns=listing(map(quoted, names.values()))), warn=True)
    return are_so


def _are_assortments(
    names: Iterable[str], where: str, dialogue: Dialogue, sure: bool = False
) -> bool:
    text = _("Are {columns} assortments?").format(columns=listing(map(quoted, names)))
    return dialogue.ask("assortments", where, text, yes_or_no(), "", "yes", sure=sure) == "yes"


def _shared_quantities(chosen: dict[Listing, str], dialogue: Dialogue) -> set[str]:
    """Headings with a unit may as well be two forecasts, unless a column adds them up."""
    named: dict[str, dict[str, str]] = {side: {} for side in ROLES[:2]}
    is_summed, has_units = False, True
    for one, side in (entry for entry in chosen.items() if entry[1] in named):
        block, lines = one.block, one.found[side].lines.get(QUANTITIES[side], ())
        kinds = {x: kind.text for x in block.numeric if (kind := kind_in(x))}
        bare = {line: text for line, text in kinds.items() if lines and not line.meanings}
        kinds = {
            x: text for x, text in kinds.items() if x.unit and x.meanings == {"quantity"}
        } or bare
        parts = block.figures(list(kinds))
        sums = [is_sum_of(block.figures([x])[:, 0], parts) for x in lines if x not in kinds]
        if len(kinds) > 1 and all(sums):
            named[side] |= {fold(text): text for text in kinds.values()}
            is_summed, has_units = is_summed or bool(sums), has_units and kinds is not bare
    shared = {key: text for key, text in named["sources"].items() if key in named["plants"]}
    if len(shared) < 2 or any(map(is_species, shared.values())):
        return set()
    where, sure = next(iter(chosen)).block.where, is_summed and has_units
    return set(shared) if _are_assortments(shared.values(), where, dialogue, sure) else set()
