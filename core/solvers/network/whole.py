"""Least-cost flow of whole quantities at fractional costs. LEMON counts in 64-bit integers."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pylmcf
from numpy.typing import NDArray

from ...arrays import Floats, Ints

Whole = NDArray[np.int64]

# A number is taken as exact once it is this many integer steps large.
ENOUGH_STEPS = 1e10
# Dearer than any path, and far enough below LEMON's own 2**62 for sums of a few.
_PENALTY = 2**58


def steps_per_unit(largest: float, limit: float) -> float:
    """The power of two that brings `largest` just under `limit`: scaling by it loses nothing."""
    return 2.0 ** min(math.floor(math.log2(limit) - math.log2(largest or 1)), 900)


@dataclass(frozen=True)
class CostScale:
    """`cheapest` is the least cost above zero; no path has more than `longest` arcs with a cost."""

    cheapest: float
    dearest: float
    longest: int

    @cached_property
    def steps(self) -> float:
        return steps_per_unit(self.dearest * self.longest, _PENALTY / 2)

    @property
    def penalty(self) -> float:
        return _PENALTY / self.steps


@dataclass(frozen=True, eq=False)
class Arcs:
    """An arc of infinite cost is a last resort. The last node makes up the others' balance."""

    nodes: int
    tail: Ints
    head: Ints
    cost: Floats
    scale: CostScale

    def outflow(self, flow: Whole) -> Whole:
        net = np.zeros(self.nodes, np.int64)
        np.add.at(net, self.tail, flow)
        np.subtract.at(net, self.head, flow)
        return net


def whole_flow(arcs: Arcs, supply: Whole, capacity: Whole) -> tuple[Whole, Floats]:
    """The flows, and potentials by which an arc's reduced cost is cost + tail's - head's."""
    scale, tail, head = arcs.scale, arcs.tail, arcs.head
    exact = np.minimum(arcs.cost * scale.steps, _PENALTY)
    cost = exact.astype(np.int64)
    flow, potential = _simplex(tail, head, cost, supply, capacity)
    if scale.cheapest * scale.steps >= ENOUGH_STEPS:
        return flow, potential / scale.steps

    # Beside huge prices, small ones lost digits. Solve again on the reduced costs, which are
    # small wherever the choice is still open; a full arc is turned round to keep them positive.
    reduced = (cost + potential[tail] - potential[head]) + (exact - cost)
    full, decided = reduced < 0, scale.longest + 2
    finer = steps_per_unit(decided * arcs.nodes, _PENALTY)
    change, correction = _simplex(
        np.where(full, head, tail),
        np.where(full, tail, head),
        (np.minimum(np.abs(reduced), decided) * finer).astype(np.int64),
        supply - arcs.outflow(flow * full),
        capacity,
    )
    return np.where(full, flow - change, change), (potential + correction / finer) / scale.steps


def _simplex(
    tail: Ints, head: Ints, cost: Whole, supply: Whole, capacity: Whole
) -> tuple[Whole, Whole]:
    order = np.argsort(tail * len(supply) + head, kind="stable")
    graph = pylmcf.Graph(len(supply), tail[order].astype(np.int32), head[order].astype(np.int32))
    graph.set_node_supply(np.append(supply[:-1], -supply[:-1].sum()))
    graph.set_edge_costs(cost[order])
    graph.set_edge_capacities(capacity[order])
    graph.solve()
    flow, potential = np.empty_like(cost), graph.potentials()
    flow[order] = graph.result()
    return flow, potential - potential[-1]
