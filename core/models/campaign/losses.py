"""Sugar lost in storage, in kg per 100 kg of beet."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class LossCurve:
    """`daily[k]` is lost each day from `from_day[k]` on, and nothing before the first of them."""

    from_day: Floats
    daily: Floats

    @classmethod
    def constant(cls, daily: float) -> "LossCurve":
        return cls(np.zeros(1), np.array([daily]))

    def scaled(self, factor: float) -> "LossCurve":
        return LossCurve(self.from_day, self.daily * factor)

    @cached_property
    def _lost_at_steps(self) -> Floats:
        return np.append(0.0, np.cumsum(self.daily[:-1] * np.diff(self.from_day)))

    def _step(self, day: ArrayLike) -> tuple[Ints, Floats]:
        """The step that a day lies in, and how far into it."""
        step = np.maximum(np.searchsorted(self.from_day, np.asarray(day), "right") - 1, 0)
        return step, np.maximum(np.asarray(day) - self.from_day[step], 0)

    def by(self, day: ArrayLike) -> Floats:
        """L(d): the loss accumulated by a day."""
        step, into = self._step(day)
        return np.asarray(self._lost_at_steps[step] + self.daily[step] * into)

    def summed(self, day: ArrayLike) -> Floats:
        """The integral of L up to a day."""
        lost = self._lost_at_steps
        whole_steps = np.append(0.0, np.cumsum((lost[:-1] + lost[1:]) / 2 * np.diff(self.from_day)))
        step, into = self._step(day)
        return np.asarray(whole_steps[step] + into * (lost[step] + self.daily[step] * into / 2))

    def mean(self, first: float, last: float) -> float:
        """The mean daily loss between two days, or the loss at the first if they are one."""
        if last - first > 1e-6:
            return float(self.by(last) - self.by(first)) / (last - first)
        return float(self.daily[self._step(first)[0]]) if first >= self.from_day[0] else 0.0

    def last_day_within(self, loss: Floats) -> Floats:
        """The inverse of L: -inf for a negative loss, and inf for one that is never passed."""
        step = np.maximum(np.searchsorted(self._lost_at_steps, loss, "right") - 1, 0)
        daily, never = self.daily[step], np.full(len(loss), np.inf)
        into = np.divide(loss - self._lost_at_steps[step], daily, out=never, where=daily > 0)
        return np.where(loss < 0, -np.inf, self.from_day[step] + into)
