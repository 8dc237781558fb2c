"""Each factory's sugar as straight pieces, made finer wherever a solution lands."""

import numpy as np

from ...arrays import Floats, Ints
from .inputs import MOST_DAYS
from .season import Season

_FIRST_OFFSETS = np.array([0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 26, 34, 45, 64, 128, 256])
_SPLIT = 12
# Yield times days. At usual losses it puts a length within about 0.0002 days of a tangent.
_ACCEPTED_ERROR = 1e-9


class Tangents:
    """The pieces touch the concave sugar curve from above, so they never understate it.

    A solution at which they are exact is therefore the best on the curve itself.
    """

    def __init__(self, season: Season, guess: Floats) -> None:
        self.season = season
        enough = season.beet / season.capacity if np.isfinite(season.beet) else MOST_DAYS
        most = np.maximum(np.minimum(season.max_days, enough), season.min_days)
        offsets = np.append(-_FIRST_OFFSETS, _FIRST_OFFSETS)
        self._points = []
        for at, (low, high) in enumerate(zip(season.min_days, most, strict=True)):
            bends = season.storage.from_day - season.start[at]
            points = np.concatenate([[low, high], bends, guess[at] + offsets])
            self._points.append(np.unique(np.clip(points, low, high)))

    def pieces(self) -> tuple[Ints, Floats, Floats]:
        """Beyond the least days: each piece's factory, its length in days, and its yield."""
        season = self.season
        factory = np.repeat(np.arange(len(self._points)), [len(own) for own in self._points])
        # The curve is a parabola between neighbouring points, so their tangents cross halfway.
        days = [
            np.diff(np.concatenate([own[:1], (own[:-1] + own[1:]) / 2, own[-1:]]))
            for own in self._points
        ]
        lost = season.storage.by(season.start[factory] + np.concatenate(self._points))
        return factory, np.concatenate(days), season.content - season.process_loss[factory] - lost

    def refine(self, days: Floats) -> bool:
        """Adds tangents about these lengths. False if they were exact there already."""
        nearest = np.array(
            [own[np.abs(own - t).argmin()] for own, t in zip(self._points, days, strict=True)]
        )
        error = (self.season.last_yield(nearest) - self.season.last_yield(days)) * (days - nearest)
        coarse = np.flatnonzero(error > _ACCEPTED_ERROR).tolist()
        for at in coarse:
            own = self._points[at]
            above = int(np.clip(np.searchsorted(own, days[at]), 1, len(own) - 1))
            finer = np.linspace(own[above - 1], own[above], _SPLIT + 1)
            self._points[at] = np.union1d(own, finer)
        return bool(coarse)
