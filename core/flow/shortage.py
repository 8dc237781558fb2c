"""The shortage that a season must put up with, where no price is set on it."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from ..check import Expected, prove_least_shortage
from ..network import Leg, Network, Places
from ..network.lanes import leg_name
from ..network.season import Lots
from ..solvers.program import Search, Status
from ..watch import Watch
from .generation import run


def with_least_shortage(
    network: Network, expected: Expected, watch: Watch
) -> tuple[Network, Expected]:
    """Both with the most unpriced shortage that a plan may have."""
    season, settings = network.season, network.settings
    if season is None or season.most_short is not None:
        return network, expected
    unpriced, least = np.isnan(season.orders.shortage_cost), 0.0
    cut_off = settings.allow_cut_off
    if unpriced.any() and (cut_off or (unpriced.all() and len(network.sources))):
        trial = network if cut_off else _with_every_lane_open(network)
        search = Search(np.inf if trial.is_linear else settings.time_limit / 2, 0, watch.silent())
        model, solution = run(trial, "network" if trial.is_linear else "highs", search, ["demand"])
        if solution.status in (Status.OPTIMAL, Status.FEASIBLE):
            found = float(solution.values[model.excess[0]].sum() * model.unit)
            # Only the last binary digits are tidied: a fraction cut short would leave no plan.
            tidy = float(f"{found:.12g}")
            least = (tidy if found - tidy < 1e-14 * found else found) * (found > network.noise[0])
            prices = model.prices(solution) if least and trial.is_linear else None
            expected = prove_least_shortage(expected, least, prices)
        elif not cut_off:
            # Even open lanes give no plan. The explanation should blame that, not the demand.
            least = float(season.orders.quantity.sum())
    return replace(network, season=replace(season, most_short=least)), expected


def _with_every_lane_open(network: Network) -> Network:
    """With all the sources as one, since each then serves as well as another."""
    season = network.season
    assert season is not None
    lots, periods = season.lots, len(season.periods)
    alike = (lots.kind * periods + lots.first) * periods + lots.last
    _keys, first, group = np.unique(alike, return_index=True, return_inverse=True)
    least, most = (np.bincount(group, part).astype(float) for part in (lots.least, lots.most))
    window, none = (lots.first[first], lots.last[first]), np.zeros(len(first), np.intp)
    pool = Places("sources", pd.Index([""]), np.zeros((1, 2)), network.sources.rows[:0])
    places = {**season.places, "sources": pool}
    gone = len(network.sources) - 1
    pooled = replace(
        season,
        places=places,
        lots=Lots(none, none, *window, lots.kind[first], least, most, none.astype(float)),
        yards=season.yards._replace(place=season.yards.place - gone),
        opening=season.opening[:, gone:],
        holding=season.holding[:, gone:],
        terminal_capacity=np.full(len(season.handling), np.inf),
        haulage_limit=np.full(periods, np.inf),
        contracts=season.contracts[:0],
        min_lot=0.0,
        single_source=False,
    )
    legs = {
        leg_name(a, b): _open_leg(places[a], places[b], network.assortments)
        for a, b in product(("sources", "terminals"), ("terminals", "plants"))
        if len(places[a]) and len(places[b])
    }
    return replace(network.without_rules(), sources=pool, legs=legs, depots=None, season=pooled)


def _open_leg(origins: Places, targets: Places, assortments: pd.Index) -> Leg:
    zero = np.zeros((len(assortments), len(origins), len(targets)))
    return Leg(
        origins=origins,
        targets=targets,
        assortments=assortments,
        exists=zero == 0,
        barred=zero != 0,
        km=zero,
        estimated=zero != 0,
        listed_cost=zero,
        price=zero,
    )
