"""What a little more would be worth in a season.

Where a plan is degenerate, as round numbers make it, a solver's prices can lie anywhere in a range.
So the little more is really given, and the prices are those that then hold.
"""

from dataclasses import replace

import numpy as np

from ..check import Prices
from ..network import Network, Season
from ..network.season import Lots
from ..solvers.program import Search, Status
from ..watch import Watch
from .generation import run
from .solve import unsettled

# Of all that is due: well above the solvers' tolerances.
_A_LITTLE = 2e-9


def prices_with_more_wood(network: Network, watch: Watch) -> Prices:
    """With a little free wood in every period, wherever its assortment is ever on offer."""
    season = _season(network)
    offered = season.offered()
    period, kind, place = np.nonzero(np.broadcast_to(offered.any(axis=0), offered.shape))
    none = np.zeros(len(place))
    free = Lots(place, place, period, period, kind, none, none + _little(network), none)
    lots = Lots._make(map(np.concatenate, zip(season.lots, free, strict=True)))
    return _prices(replace(network, season=replace(season, lots=lots)), watch)


def prices_with_easier_limits(network: Network, watch: Watch) -> Prices:
    season, little = _season(network), _little(network)
    lots, orders, yards = season.lots, season.orders, season.yards
    easier = replace(
        season,
        lots=lots._replace(least=np.maximum(lots.least - little, 0)),
        orders=orders._replace(least=np.maximum(orders.least - little, 0)),
        yards=yards._replace(least=np.maximum(yards.least - little, 0), most=yards.most + little),
        terminal_capacity=season.terminal_capacity + little,
        haulage_limit=season.haulage_limit + 100 * little,
        contracts=season.contracts.assign(least=season.contracts["least"] - little),
    )
    return _prices(replace(network, season=easier), watch)


def _season(network: Network) -> Season:
    assert network.season is not None and network.depots is None
    return network.season


def _little(network: Network) -> float:
    return _A_LITTLE * float(network.due.sum())


def _prices(network: Network, watch: Watch) -> Prices:
    """Whole-number rules have no prices, and are left out."""
    model, solution = run(network.relaxed(), "network", Search(watch=watch))
    if solution.status is not Status.OPTIMAL:
        raise unsettled()
    return model.prices(solution)
