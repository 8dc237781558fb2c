"""Random transport cases, and SciPy's answer to them from a formulation of its own."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import linprog

from tests.support import case_of


@dataclass
class Instance:
    """Arrays by assortment; an infinite cost is a forbidden lane. `shared` is sources by plants."""

    supply: np.ndarray
    demand: np.ndarray
    cost: np.ndarray
    capacity: np.ndarray
    shared: np.ndarray

    def case(self, settings=None, **tables):
        def places(prefix, column, quantities):
            return [
                {"name": f"{prefix}{i}", "assortment": f"A{k}", column: quantity}
                for (k, i), quantity in np.ndenumerate(quantities)
            ]

        def finite(value):
            return value if np.isfinite(value) else None

        lanes = [
            {
                "from": f"S{i}",
                "to": f"P{j}",
                "assortment": f"A{k}",
                "cost": cost,
                "capacity": finite(self.capacity[k, i, j]),
            }
            for (k, i, j), cost in np.ndenumerate(self.cost)
            if np.isfinite(cost)
        ]
        lanes += [
            {"from": f"S{i}", "to": f"P{j}", "capacity": limit}
            for (i, j), limit in np.ndenumerate(self.shared)
            if np.isfinite(limit)
        ]
        sources, plants = places("S", "supply", self.supply), places("P", "demand", self.demand)
        return case_of(settings, sources=sources, plants=plants, lanes=lanes, **tables)

    def optimum(self):
        """None where no plan exists."""
        kinds, m, n = self.cost.shape
        by_source = np.kron(np.eye(kinds * m), np.ones(n))
        by_plant = np.kron(np.eye(kinds), np.tile(np.eye(n), m))
        by_lane = np.tile(np.eye(m * n), kinds)[np.isfinite(self.shared).ravel()]
        allowed = np.isfinite(self.cost)
        answer = linprog(
            np.where(allowed, self.cost, 0).ravel(),
            A_ub=np.vstack([by_source, by_plant, by_lane]),
            b_ub=[
                *self.supply.ravel(),
                *self.demand.ravel(),
                *self.shared[np.isfinite(self.shared)],
            ],
            A_eq=np.kron(np.eye(kinds), np.ones(m * n)),
            b_eq=np.minimum(self.supply.sum(axis=1), self.demand.sum(axis=1)),
            bounds=[(0, limit) for limit in np.where(allowed, self.capacity, 0).ravel()],
        )
        return answer.fun if answer.status == 0 else None

    def nudged(self, field, at, by):
        values = getattr(self, field).copy()
        values[at] += by
        return replace(self, **{field: values})


def random_instance(seed, capacities=True, shared=True):
    """Small whole numbers on even seeds, which make ties and degeneracy; fractions on odd ones."""
    rng = np.random.default_rng(seed)
    kinds, m, n = rng.integers(1, 4), rng.integers(1, 7), rng.integers(1, 6)

    def draw(most, *shape):
        return (
            rng.integers(0, most, shape).astype(float)
            if seed % 2 == 0
            else rng.uniform(0, most, shape)
        )

    def sometimes(values, share):
        return np.where(rng.random(values.shape) < share, values, np.inf)

    supply, demand = draw(9, kinds, m), draw(9, kinds, n)
    if seed % 4 == 0:
        demand[0] = rng.multinomial(supply[0].sum(), np.ones(n) / n)
    cost = sometimes(draw(12, kinds, m, n), 0.85)
    cost[:, 0, 0] = 3
    capacity = sometimes(draw(6, kinds, m, n), 0.2 * (capacities and seed % 3 == 0))
    return Instance(
        supply, demand, cost, capacity, sometimes(draw(9, m, n), 0.25 * (shared and seed % 5 == 0))
    )
