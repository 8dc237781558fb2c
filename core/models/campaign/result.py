"""A campaign plan."""

import datetime
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from ...arrays import Floats
from ..pricing import IN_MONEY
from ..result import Result, records
from .aims import total_outlay
from .closed_forms import Worksheet
from .exact import equal_days
from .regions import Regions
from .season import Season


@dataclass(frozen=True, eq=False, kw_only=True)
class CampaignPlan(Result):
    """`season.beet` is the beet sliced. `regions` is None for a case without sources.

    A figure in money is NaN where the case lacks the prices for it.
    """

    season: Season
    days: Floats
    regions: Regions | None = None
    worksheet: Worksheet | None = None

    @cached_property
    def plants(self) -> pd.DataFrame:
        """By open factory: name, days, beet and sugar."""
        season, days = self.season, self.days
        made = {"beet": season.capacity * days, "sugar": season.sugar(days)}
        return pd.DataFrame({"name": season.names, "days": days, **made})

    @property
    def total_sugar(self) -> float:
        return float(self.season.sugar(self.days).sum())

    @cached_property
    def gain(self) -> float:
        """The sugar gained over equal lengths, from the same beet."""
        gain = self.total_sugar - float(self.season.sugar(equal_days(self.season)).sum())
        return gain if abs(gain) > 1e-11 * self.season.beet else 0.0

    def worth(self, sugar: float) -> float:
        price = self.settings["sugar_price"]
        return math.nan if price is None else float(sugar * price)

    @property
    def haulage_bill(self) -> float:
        in_money = self.regions is None or self.settings["pricing"] in IN_MONEY
        return self.total_cost if in_money else math.nan

    @property
    def margin(self) -> float:
        """The sugar's worth, less haulage."""
        return self.worth(self.total_sugar) - self.haulage_bill

    @property
    def unit_cost(self) -> float:
        """Beet, the factories' days and haulage, for each unit of sugar."""
        outlay = total_outlay(self.season, self.days, self.haulage_bill, self.settings)
        return outlay / self.total_sugar if outlay and self.total_sugar > 0 else math.nan

    def date_of(self, day: float, *, ending: bool = False) -> datetime.date | None:
        """None for a case without dates. What ends at midnight ends on the day before."""
        zero: datetime.date | None = self.settings["day_zero"]
        whole = math.ceil(day - 1e-6) - 1 if ending else math.floor(day)
        return None if zero is None else zero + datetime.timedelta(min(whole, 1_000_000))

    def to_dict(self) -> dict[str, Any]:
        answer = super().to_dict() | {
            "total_sugar": self.total_sugar,
            "plants": records(self.plants, "name", "days", "beet", "sugar"),
        }
        if not math.isnan(self.margin):
            answer["margin"] = self.margin
        return answer if self.regions is None else answer | self.haulage_dict()
