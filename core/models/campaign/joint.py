"""Lengths and haulage in one linear programme."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ...solvers.engines import solve_program
from ...solvers.market import Shipment
from ...solvers.program import Program, Search, Solution, Status, total
from .regions import Regions
from .tangents import Tangents

# Solvers' tolerances are absolute, so quantities and costs are brought near these sizes.
_DAILY_CAPACITY = 100.0
_TYPICAL_COST = 1000.0


@dataclass(frozen=True)
class Aim:
    """The least of beet, days and haulage at their prices, less the sugar at its price.

    With a `target` of sugar, not all the beet has to be sliced.
    """

    sugar_price: float = 0.0
    beet_price: float = 0.0
    day_cost: float = 0.0
    haulage_weight: float = 1.0
    target: float | None = None


@dataclass(frozen=True, eq=False)
class Joint:
    """Under the local-first rule, `brings_in` is 1 for each factory that may bring beet in."""

    days: Floats
    shipment: Shipment | None
    haulage: float
    engine: str
    brings_in: Floats | None = None


def solve_jointly(
    tangents: Tangents, regions: Regions | None, aim: Aim, engine: str, held: Floats | None
) -> Joint | None:
    """None where no plan exists. `held` fixes who may bring beet in."""
    season, program = tangents.season, Program()
    unit = float(season.capacity.mean()) / _DAILY_CAPACITY
    q = season.capacity / unit
    factory, length, yields = tangents.pieces()
    # Where the beet is fixed only differences in yield count, and solvers see those better alone.
    level = np.median(yields) if aim.target is None else 0.0
    cost = aim.day_cost / season.capacity[factory] - aim.sugar_price * (yields - level) / 100
    cost += 0 if aim.target is None else aim.beet_price
    sliced = program.variables(cost, upper=q[factory] * length)
    if aim.target is not None:
        wanted = (aim.target - season.sugar(season.min_days).sum()) * 100 / unit
        program.constrain(total(sliced, weight=yields), at_least=wanted)
    if regions is not None:
        source, plant, flow = _add_haulage(program, regions, aim, unit)
        delivered = total(flow, by=plant), total(sliced, by=factory, weight=-1)
        program.equate(*delivered, to=q * season.min_days)
    elif aim.target is None:
        program.equate(total(sliced), to=season.beet / unit - q @ season.min_days)
    choices = program.integer.copy()
    solution = _solve(program, engine, held)
    if solution.status is not Status.OPTIMAL:
        return None
    if regions is None:
        days = season.min_days + np.bincount(factory, solution.values[sliced].clip(0)) / q
        return Joint(days, None, 0.0, solution.engine)
    quantity = solution.values[flow] * unit
    used = quantity > 1e-12 * season.beet
    shipment = Shipment(source[used], plant[used], quantity[used])
    days = np.bincount(shipment.plant, shipment.quantity, len(q)) / season.capacity
    haulage = float(regions.network.price[0][source, plant][used] @ shipment.quantity)
    brings_in = solution.values[choices].round() if choices.any() else None
    return Joint(days, shipment, haulage, solution.engine, brings_in)


def _add_haulage(
    program: Program, regions: Regions, aim: Aim, unit: float
) -> tuple[Ints, Ints, Ints]:
    market, supply = regions.network.markets[0], regions.supply / unit
    usable = np.isfinite(market.cost) & (supply > 0)[:, None]
    source, plant = np.nonzero(usable)
    capacity = np.inf if market.capacity is None else market.capacity[usable] / unit
    flow = program.variables(aim.haulage_weight * market.cost[usable], upper=capacity)
    all_ships = supply if aim.target is None else -np.inf
    program.constrain(total(flow, by=source), at_least=all_ships, at_most=supply)
    if regions.network.settings["local_first"]:
        # A factory may bring beet in only once it takes all of its own region's.
        grown, local = regions.grown / unit, regions.home[source] == plant
        each = np.arange(len(grown))
        brings_in = program.variables(np.zeros(len(each)), upper=1, integer=True)
        program.constrain(
            total(flow[local], by=plant[local]),
            total(brings_in, by=each, weight=-grown),
            at_least=np.zeros(len(each)),
        )
        lane = np.arange((~local).sum())
        program.constrain(
            total(flow[~local], by=lane),
            total(brings_in[plant[~local]], by=lane, weight=-supply[source[~local]]),
            at_most=np.zeros(len(lane)),
        )
    return source, plant, flow


def _solve(program: Program, engine: str, held: Floats | None) -> Solution:
    if (sizes := np.abs(program.cost[program.cost != 0])).size:
        program.cost *= _TYPICAL_COST / np.quantile(sizes, 0.75)
    # A plan takes several rounds, and starting CBC anew for each is slow.
    engine = "cbc" if engine == "cbc" else "highs"
    if (choices := program.integer).any():
        if held is None:
            chosen = solve_program(program, engine, Search(gap=1e-9))
            if chosen.status is not Status.OPTIMAL:
                return chosen
            held = chosen.values[choices].round()
        # A choice that is only nearly whole lets a little beet through; fixed, it lets none.
        program.lower[choices] = program.upper[choices] = held
        program.integer = np.zeros_like(choices)
    return solve_program(program, engine)
