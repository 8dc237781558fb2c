"""A plan's few main numbers."""

import math
from dataclasses import dataclass

from ..text import rounded


@dataclass(frozen=True)
class KeyFigure:
    """`key` is the same in every language. `better` is -1 where less is better, 1 where more."""

    key: str
    label: str
    value: float
    unit: str = ""
    better: int = 0
    help: str = ""

    @property
    def text(self) -> str:
        return rounded(self.value, self.unit)

    def change_from(self, other: "KeyFigure | None") -> float | None:
        """None where the two cannot be compared, or differ by rounding alone."""
        if other is None or other.unit != self.unit or math.isnan(self.value - other.value):
            return None
        same = math.isclose(self.value, other.value, rel_tol=1e-6, abs_tol=1e-9)
        return None if same else self.value - other.value
