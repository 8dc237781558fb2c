"""The lengths that make the most sugar, and the equal lengths that they are measured against."""

from collections.abc import Callable

import numpy as np

from ...arrays import Floats
from ...errors import NoPlanError
from ...text import _, amount
from .season import Season

ROUNDING = 1e-11
_HALVINGS = 56


def most_sugar_days(season: Season) -> Floats:
    """Each factory runs until its process and storage losses together reach one common level."""
    least, most = _limits(season)

    def days_at(level: float) -> Floats:
        finish = season.storage.last_day_within(level - season.process_loss)
        return np.clip(finish - season.start, least, most)

    highest = float((season.process_loss + season.storage.by(season.start + most)).max())
    return _slicing_it_all(season, days_at, -1, highest + 1)


def equal_days(season: Season) -> Floats:
    """As equal as the factories' limits allow."""
    least, most = _limits(season)
    return _slicing_it_all(season, lambda days: np.clip(days, least, most), 0, most.max())


def _limits(season: Season) -> tuple[Floats, Floats]:
    enough = np.maximum(season.beet / season.capacity.min(), season.min_days)
    return season.min_days, np.minimum(season.max_days, enough)


def _slicing_it_all(
    season: Season, days_at: Callable[[float], Floats], low: float, high: float
) -> Floats:
    for _halving in range(_HALVINGS):
        middle = (low + high) / 2
        if season.capacity @ days_at(middle) < season.beet:
            low = middle
        else:
            high = middle
    # Where nothing is lost in storage the lengths jump at the level, so the rest is shared out.
    short, long = days_at(low), days_at(high)
    rest, room = season.beet - season.capacity @ short, season.capacity @ (long - short)
    return short + (long - short) * (float(np.clip(rest / room, 0, 1)) if room > 0 else 0.0)


def require_room(season: Season, unit: str, *, all_sliced: bool = True) -> None:
    """Says by how much the factories' least and most days miss the beet."""
    least, most = (float(season.capacity @ days) for days in (season.min_days, season.max_days))
    if all_sliced and season.beet > most * (1 + ROUNDING):
        limit = most
        message = _(
            "No plan exists. Within their most days the factories can slice {limit} of the {beet} "
            "of beet: {gap} is left over. They need {days} more each."
        )
    elif season.beet < least * (1 - ROUNDING):
        limit = least
        message = _(
            "No plan exists. For their least days the factories need {limit} of beet, and there "
            "is {beet}: {gap} is lacking."
        )
    else:
        return
    gap = abs(season.beet - limit)
    raise NoPlanError(
        message.format(
            limit=amount(limit, unit),
            beet=amount(season.beet, unit),
            gap=amount(gap, unit),
            days=amount(np.ceil(100 * gap / season.capacity.sum()) / 100, _("days")),
        )
    )
