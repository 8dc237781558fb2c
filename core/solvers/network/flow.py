"""Least-cost flow of fractional quantities, however unlike in size."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from .whole import ENOUGH_STEPS, Arcs, Whole, steps_per_unit, whole_flow

_MOST_STEPS = 2**59
_UNLIMITED = 2**61
_DECIMAL_STEPS = 10.0 ** np.arange(10)
# Beyond this many steps, any number passes for a decimal.
_MOST_DECIMAL_STEPS = 1e13
# Sums that should balance, such as three thirds and a whole, can miss by this share.
_DUST = 1e-14


@dataclass(frozen=True, eq=False)
class Flow:
    """`is_complete` if no last resort is used. A quantity up to `dust` may be mere rounding."""

    quantity: Floats
    potential: Floats
    is_complete: bool
    dust: float


def cheapest_flow(arcs: Arcs, supply: Floats, capacity: Floats) -> Flow:
    """A demand is a negative supply."""
    total = float(np.abs(supply).sum())
    sizes = np.append(np.abs(supply), capacity[capacity < total])
    last_resort = np.isinf(arcs.cost)
    if steps := _decimal_steps(sizes):
        flow, potential = whole_flow(arcs, _whole(supply * steps), _whole(capacity * steps))
        return Flow(flow / steps, potential, not flow[last_resort].any(), 0.0)

    dust, steps = _DUST * total, steps_per_unit(total, _MOST_STEPS)
    # What a last resort may carry as rounding, and never a small place's whole quantity.
    negligible = np.minimum(dust, 0.01 * np.abs(supply[arcs.tail] + supply[arcs.head]))
    supply, capacity = supply * steps, capacity * steps
    flow, potential = whole_flow(arcs, _whole(supply), _whole(capacity))
    settled = np.zeros(len(flow))
    if sizes[sizes > 0].min() * steps < ENOUGH_STEPS:
        # Rounding moved no flow by more than a step for each rounded number. The rest of each
        # flow is certain; what is left of the problem is small, and takes much finer steps.
        certain = np.maximum(flow - 2 * len(sizes), 0)
        supply, capacity = _less(supply, arcs.outflow(certain)), _less(capacity, certain)
        supply[-1] = 0
        finer = steps_per_unit(float(np.abs(supply).sum()), _MOST_STEPS)
        settled, steps = certain / steps, steps * finer
        supply, capacity = supply * finer, capacity * finer
        flow, potential = whole_flow(arcs, _whole(supply), _whole(capacity))
    is_complete = bool((settled + flow / steps <= negligible)[last_resort].all())
    if is_complete and flow[last_resort].any():
        # Without that dust the potentials are free of the last resort's cost.
        carried = _whole(supply) - arcs.outflow(flow * last_resort)
        flow, potential = whole_flow(arcs, carried, _whole(capacity))
    return Flow(settled + flow / steps, potential, is_complete, dust)


def _decimal_steps(sizes: Floats) -> float | None:
    """The power of ten that makes numbers whole as people typed them: 0.1 + 0.2 is then 0.3."""
    limit = min(_MOST_DECIMAL_STEPS, _MOST_STEPS / len(sizes))
    for steps in _DECIMAL_STEPS[_DECIMAL_STEPS * sizes.max() <= limit].tolist():
        scaled = sizes * steps
        if (np.abs(scaled - np.rint(scaled)) <= 1e-15 * scaled).all():
            return float(steps)
    return None


def _whole(values: Floats) -> Whole:
    return np.asarray(np.rint(np.minimum(values, _UNLIMITED)).astype(np.int64))


def _less(values: Floats, taken: Whole) -> Floats:
    """Subtracts in integers, which keep the digits that floats would drop."""
    whole = _whole(values)
    return np.asarray((whole - taken) + (values - whole))
