"""The depot model as a mixed-integer program."""

import numpy as np

from ...arrays import Floats, Ints
from ...solvers.program import Program, Solution, total
from .hauls import add_hauls
from .network import DepotNetwork
from .plan import NOISE, Layout

# Solvers' tolerances are absolute, so quantities and costs are brought near these sizes.
_TOTAL_QUANTITY = 2.0**13
_TYPICAL_COST = 2.0**7
# A lane is tied to its depot's opening where it can fill at most this share of the depot.
# For larger lanes the depot's own limit says nearly as much, in far fewer rows.
_TIED_SHARE = 0.5


class DepotProgram:
    """`rows` holds the constraints of each limit, so that a lacking plan can be explained."""

    def __init__(self, network: DepotNetwork) -> None:
        self.network, self.program = network, Program()
        self.unit = _power_of_two(network.due.sum() / _TOTAL_QUANTITY)
        self.rows: dict[str, Ints] = {}
        supply, demand = network.supply / self.unit, network.demand / self.unit
        unlimited = np.full((len(network.assortments), len(network.sites)), np.inf)
        ends = {
            "inbound": (supply, unlimited),
            "outbound": (unlimited, demand),
            "direct": (supply, demand),
        }
        self.hauls = {
            name: add_hauls(self.program, leg, *ends[name], self.unit)
            for name, leg in network.legs.items()
        }
        self._balance(supply, demand)
        self._add_depots()
        self._choose_depots()
        self.limited_lanes: dict[int, str] = {}
        for hauls in self.hauls.values():
            self.limited_lanes |= hauls.limit_lanes(self.program, self.unit)
        self.rows["capacity"] = np.array(list(self.limited_lanes), np.intp)
        prices = self.program.cost[~self.program.integer & (self.program.cost > 0)]
        self.cost_unit = _power_of_two(np.median(prices) / _TYPICAL_COST if len(prices) else 1)
        self.program.cost /= self.cost_unit

    def layout(self, solution: Solution) -> Layout:
        network, quantities = self.network, solution.values * self.unit
        noise = NOISE * network.due.sum()
        loads = {name: hauls.loads(quantities, noise) for name, hauls in self.hauls.items()}
        is_open = solution.values[self.open] > 0.5
        # A depot that costs nothing can come out as open although nothing asks for it.
        idle = is_open & ~network.sites.held("open")
        idle[loads["outbound"].origin] = False
        spare = is_open.sum() - (network.settings["min_depots"] or 0)
        is_open[np.flatnonzero(idle)[:spare]] = False
        return Layout(is_open, loads, solution.bound * self.cost_unit, solution.engine)

    def _balance(self, supply: Floats, demand: Floats) -> None:
        network, program = self.network, self.program
        inbound, outbound, direct = (self.hauls[leg] for leg in ("inbound", "outbound", "direct"))
        short = network.is_short[:, None]
        # Only the smaller side is an equality: two would clash by rounding when they balance.
        self.rows["supply"] = program.constrain(
            inbound.leaving(),
            direct.leaving(),
            at_least=np.where(short, supply, -np.inf).ravel(),
            at_most=supply.ravel(),
        )
        self.rows["demand"] = program.constrain(
            outbound.arriving(),
            direct.arriving(),
            at_least=np.where(short, -np.inf, demand).ravel(),
            at_most=demand.ravel(),
        )
        self.rows["direct_limit"] = program.constrain(
            direct.arriving(), at_most=network.direct_limit.ravel() / self.unit
        )
        if network.has_sources:
            nothing = np.zeros(len(network.assortments) * len(network.sites))
            program.equate(inbound.arriving(), outbound.leaving(-1), to=nothing)

    def _add_depots(self) -> None:
        program, sites, steps = self.program, self.network.sites, self.network.sites.steps
        inbound, outbound = self.hauls["inbound"], self.hauls["outbound"]
        # What can really reach a depot limits it, so that a huge max is no "big M".
        reach = np.bincount(outbound.origin, outbound.most, len(sites)).astype(float)
        if self.network.has_sources:
            reach = np.minimum(reach, np.bincount(inbound.target, inbound.most, len(sites)))
        end = np.minimum(steps.end / self.unit, reach[steps.depot])
        width = np.maximum(end - steps.start / self.unit, 0)
        handled = program.variables(steps.unit_cost * self.unit)
        built = program.variables(
            steps.fixed_cost, upper=steps.is_first | (width > 0), integer=True
        )
        self.open, self.throughput = built[steps.is_first], total(handled, by=steps.depot)
        depots = np.arange(len(sites))
        program.equate(
            self.throughput, total(outbound.flow, outbound.origin, -1), to=np.zeros(len(sites))
        )
        self.rows["least"] = program.constrain(
            self.throughput,
            total(self.open, depots, -sites.least / self.unit),
            at_least=np.zeros(len(sites)),
        )
        self._at_most(handled, width, built)
        upper = np.flatnonzero(~steps.is_first)
        self._at_most(built[upper], 1, built[upper - 1])
        # A step opens only when the one below is full.
        self._at_most(built[upper], 1, handled[upper - 1], own_weight=width[upper - 1])
        size = np.minimum(sites.most / self.unit, reach)
        for hauls, depot in ((inbound, inbound.target), (outbound, outbound.origin)):
            tied = hauls.most <= _TIED_SHARE * size[depot]
            self._at_most(hauls.flow[tied], hauls.most[tied], self.open[depot[tied]])

    def _at_most(
        self, own: Ints, weight: Floats | float, other: Ints, own_weight: Floats | float = 1
    ) -> None:
        """own_weight × own <= weight × other, for each pair of variables."""
        each = np.arange(len(own))
        self.program.constrain(
            total(own, each, own_weight), total(other, each, -weight), at_most=np.zeros(len(own))
        )

    def _choose_depots(self) -> None:
        program, sites, settings = self.program, self.network.sites, self.network.settings
        for status, value in (("open", 1), ("closed", 0)):
            held = self.open[sites.held(status)]
            each = np.arange(len(held))
            self.rows[status] = program.equate(total(held, each), to=np.full(len(held), value))
        if settings["min_depots"]:
            self.rows["min_depots"] = program.constrain(
                total(self.open), at_least=settings["min_depots"]
            )
        if settings["max_depots"] is not None:
            self.rows["max_depots"] = program.constrain(
                total(self.open), at_most=settings["max_depots"]
            )


def _power_of_two(size: float) -> float:
    """Scaling by one loses nothing."""
    return float(2 ** np.round(np.log2(size))) if size > 0 else 1.0
