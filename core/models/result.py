"""What every planner's result has."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ..case import Case, Settings

FLOW_COLUMNS = ["from", "to", "assortment", "quantity", "km", "unit_cost", "cost", "estimated"]
REMAINDER_COLUMNS = ["name", "assortment", "quantity"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """`settings` are those in force, with the defaults that depend on the case filled in.

    A plan without haulage has no rows in `flows`, `surplus` and `shortage`. A flow's `estimated`
    says whether its km is an estimate.
    """

    case: Case
    settings: Settings
    engine: str
    seconds: float
    warnings: tuple[str, ...] = ()
    status: str = "optimal"
    flows: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=FLOW_COLUMNS))
    surplus: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=REMAINDER_COLUMNS))
    shortage: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=REMAINDER_COLUMNS))

    @property
    def total_cost(self) -> float:
        return float(self.flows["cost"].sum())

    def haulage_dict(self) -> dict[str, Any]:
        return {
            "total_cost": self.total_cost,
            "flows": records(self.flows, "from", "to", "assortment", "quantity", "km", "cost"),
            "surplus": records(self.surplus, *REMAINDER_COLUMNS),
            "shortage": records(self.shortage, *REMAINDER_COLUMNS),
        }

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return {
            "status": self.status,
            "engine": self.engine,
            "seconds": self.seconds,
            "warnings": [*self.case.notes, *self.warnings],
        }


def records(table: pd.DataFrame, *columns: str) -> list[dict[str, Any]]:
    """Rows for JSON, with None for a blank or unknown value."""
    rows = zip(*(table[column].tolist() for column in columns), strict=True)
    return [
        {c: None if v == "" or pd.isna(v) else v for c, v in zip(columns, row, strict=True)}
        for row in rows
    ]
