"""A workbook that is copied on, a sheet for each year."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ...text import _, listing
from ..dialogue import Dialogue
from ..open.sheet import Sheet
from ..read.words import fold, latest_year

_LATEST, _ALL = "latest", "all"


def of_one_year(sheets: Sequence[Sheet], dialogue: Dialogue, is_guessed: bool) -> list[Sheet]:
    """Without those that differ from the chosen one only in the year of their name."""
    series: dict[str, list[Sheet]] = defaultdict(list)
    for sheet in sheets:
        if latest_year(sheet.name) and not (sheet.own or sheet.hidden):
            series[re.sub(r"\b(\d{4})( \d\d)?\b", "", fold(sheet.name)).strip()].append(sheet)
    passed: set[str] = set()
    for stem, some in series.items():
        latest, *others = some = sorted(some, key=lambda sheet: -latest_year(sheet.name))
        key, is_series = f"years:{stem}", latest_year(some[-1].name) < latest_year(latest.name)
        if not is_series or not (is_guessed or key in dialogue.answers):
            continue
        # So that the answer holds for next year's file too.
        options = {_LATEST: latest.label} | {sheet.label: sheet.label for sheet in others}
        where, text = (
            listing(options.values()),
            _("These sheets are of different years. Which is to be read?"),
        )
        every = {_ALL: _("Read them all")}
        answer = dialogue.ask(
            key, where, text, options | every, _("Keep only one of them."), _LATEST
        )
        if answer != _ALL:
            passed.update(unread := [label for own, label in options.items() if own != answer])
            note = _("not used, as {other} was read in its place").format(other=options[answer])
            dialogue.note(listing(unread), note)
    return [sheet for sheet in sheets if sheet.label not in passed]
