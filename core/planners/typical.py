"""Typical values, offered for what a growers' list does not say, and marked for as long as used."""

import re
from collections.abc import Iterator

import pandas as pd

from ..case import Case, Settings, edit_case
from ..files.read.words import has_word
from ..network.prices import IN_MONEY, pricing_of
from ..text import _
from .tables import what_if_words

# Illustrative figures for Polish beet, in tonnes and PLN.
TYPICAL = {"sugar_content": 17.0, "storage_loss": 0.02, "process_loss": 1.2, "fixed_rate": 0.4}
_RATE = re.compile(r"(\d+[.,]\d\d?) ?(?:zł|PLN) ?/ ?\(?t ?[/·*]? ?km")


def lacking_rate(case: Case, settings: Settings) -> list[str]:
    unpriced = (
        case.has("sources") and not settings.pricing and pricing_of(case, settings) not in IN_MONEY
    )
    return ["fixed_rate"] * unpriced


def lacking_for_campaign(case: Case, settings: Settings) -> list[str]:
    """What stops the plan, and with it a rate; nothing where the plan can be made."""
    lacking = {
        "sugar_content": settings.method in ("exact", "quadratic1"),
        "storage_loss": not case.has("storage_loss"),
        "process_loss": bool(case.table("plants")["process_loss"].isna().any()),
    }
    needed = [key for key, is_needed in lacking.items() if is_needed and settings[key] is None]
    return (
        needed + lacking_rate(case, settings)
        if needed and case.has("plants", "daily_capacity")
        else []
    )


def own_sugar_content(case: Case) -> tuple[str, float] | None:
    """A column of the user's own that gives it by grower, and its mean over the harvest."""
    rows = case.table("sources")
    for column in (str(one) for one in rows if has_word(str(one), "polarisation")):
        values = pd.to_numeric(rows[column].str.strip(" %").str.replace(",", "."), errors="coerce")
        weights = rows["supply"].where(values.notna(), 0)
        if weights.sum() and values.dropna().between(5, 30).all():
            return column, round(float((values * weights).sum() / weights.sum()), 2)
    return None


def noted_rate(case: Case) -> float | None:
    """The one rate for a tonne and a km that the reading's notes quote from the user's file."""
    rates = {rate for note in case.notes for rate in _RATE.findall(note)}
    return float(rates.pop().replace(",", ".")) if len(rates) == 1 else None


def with_values(case: Case, values: dict[str, float]) -> Case:
    """Those that are the typical ones are listed in the setting `typical`."""
    own = {"sugar_content": found[1]} if (found := own_sugar_content(case)) else {}
    own |= {"fixed_rate": rate} if (rate := noted_rate(case)) else {}
    typical = [
        *case.settings.typical,
        *(key for key, value in values.items() if value == TYPICAL[key] != own.get(key)),
    ]
    return edit_case(case, settings={**values, "typical": list(dict.fromkeys(typical)) or ""})


def typical_warning(settings: Settings, used: set[str]) -> Iterator[str]:
    keys = [key for key in settings.typical if key in used and settings[key] == TYPICAL.get(key)]
    if keys:
        yield _("These are typical values, not your own: {values}.").format(
            values=what_if_words(settings, keys)
        )
