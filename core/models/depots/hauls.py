"""One leg's variables in the depot program, and the limits of its lanes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...solvers.program import Program, Term, total
from .legs import Leg


class Loads(NamedTuple):
    """The lanes of one leg that carry something."""

    kind: Ints
    origin: Ints
    target: Ints
    quantity: Floats


@dataclass(frozen=True, eq=False)
class Hauls:
    """A leg's usable lanes: each one's variable, and the most that it could carry."""

    leg: Leg
    kind: Ints
    origin: Ints
    target: Ints
    flow: Ints
    most: Floats

    def leaving(self, weight: float = 1) -> Term:
        """In one row for each assortment and origin."""
        return total(self.flow, self.kind * len(self.leg.lanes.origins) + self.origin, weight)

    def arriving(self) -> Term:
        return total(self.flow, self.kind * len(self.leg.lanes.targets) + self.target)

    def loads(self, values: Floats, noise: float) -> Loads:
        used = values[self.flow] > noise
        return Loads(self.kind[used], self.origin[used], self.target[used], values[self.flow[used]])

    def limit_lanes(self, program: Program, unit: float) -> dict[int, str]:
        """Adds the lanes' capacities, and gives the name of each new row's lane."""
        lanes, named = self.leg.lanes, dict[int, str]()
        width = len(lanes.targets)
        plane, lane = len(lanes.origins) * width, self.origin * width + self.target
        for capacity, cell in (
            (lanes.capacity, self.kind * plane + lane),
            (lanes.shared_capacity, lane),
        ):
            if capacity is None:
                continue
            on = np.isfinite(capacity.ravel()[cell])
            cells, row = np.unique(cell[on], return_inverse=True)
            limits = capacity.ravel()[cells] / unit
            rows = program.constrain(total(self.flow[on], row), at_most=limits)
            origins, targets = np.divmod(cells % plane, width)
            names = lanes.origins.names[origins] + " → " + lanes.targets.names[targets]
            named |= zip(rows.tolist(), names, strict=True)
        return named


def add_hauls(program: Program, leg: Leg, offered: Floats, wanted: Floats, unit: float) -> Hauls:
    most = np.minimum(offered[:, :, None], wanted[:, None, :])
    usable = leg.allowed & (most > 0)
    kind, origin, target = np.nonzero(usable)
    flow = program.variables(leg.price[usable] * unit)
    return Hauls(leg, kind, origin, target, flow, most[usable])
