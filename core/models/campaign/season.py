"""A campaign in numbers alone, and the sugar that given lengths make."""

from dataclasses import dataclass

import pandas as pd

from ...arrays import Floats
from .losses import LossCurve


@dataclass(frozen=True, eq=False)
class Season:
    """Arrays are by open factory. `start` counts days from day zero, when storage begins.

    `content` and the losses are kg of sugar per 100 kg of beet.
    """

    names: pd.Index
    capacity: Floats
    process_loss: Floats
    start: Floats
    min_days: Floats
    max_days: Floats
    content: float
    storage: LossCurve
    beet: float

    @property
    def mean_days(self) -> float:
        return self.beet / float(self.capacity.sum())

    @property
    def mean_daily_loss(self) -> float:
        """Over a campaign of equal lengths."""
        return self.storage.mean(0, self.mean_days)

    def last_yield(self, days: Floats) -> Floats:
        """Sugar from the last 100 kg that each factory slices."""
        return self.content - self.process_loss - self.storage.by(self.start + days)

    def lost_in_storage(self, days: Floats) -> Floats:
        summed = self.storage.summed
        return self.capacity * (summed(self.start + days) - summed(self.start)) / 100

    def lost_in_process(self, days: Floats) -> Floats:
        return self.capacity * days * self.process_loss / 100

    def sugar(self, days: Floats) -> Floats:
        in_the_beet = self.capacity * days * self.content / 100
        return in_the_beet - self.lost_in_storage(days) - self.lost_in_process(days)
