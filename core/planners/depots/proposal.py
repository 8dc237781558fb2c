"""Candidate depots for a case that has none, proposed among its sources' own sites."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...case import Case, edit_case
from ...errors import InputError, Problem
from ...geo.distances import great_circle_km
from ...network.places import assortments_of, places_of
from ...text import _


@dataclass(frozen=True)
class DepotTerms:
    """What every proposed depot has in common."""

    fixed_cost: float
    unit_cost: float
    least: float
    most: float
    reach_km: float


def with_proposed_depots(
    case: Case,
    count: int,
    terms: DepotTerms,
    prices: Mapping[str, tuple[float, float]] | None = None,
) -> Case:
    """A new case with up to `count` candidates. `prices` has each leg's base and rate."""
    sources = places_of(case, "sources")
    supply = sources.quantities("supply", assortments_of(case)).sum(axis=0)
    usable = sources.located & (supply > 0)
    if not usable.any():
        raise InputError(Problem(_("to propose depots, give towns or coordinates"), "sources"))
    if terms.least > terms.most:
        raise InputError(_("The least throughput is more than the most."))
    points = sources.points[usable]
    km = great_circle_km(points, points) * case.settings.road_factor
    chosen = _best_sites(km, supply[usable], count, terms)
    depots = pd.DataFrame(
        {
            "name": [_("Depot {name}").format(name=name) for name in sources.names[usable][chosen]],
            "lat": points[chosen, 0],
            "lon": points[chosen, 1],
            "min": terms.least,
            "max": terms.most,
            "fixed_cost": terms.fixed_cost,
            "unit_cost": terms.unit_cost,
        }
    )
    tables, settings = {"depots": depots}, {"max_haul_km": terms.reach_km, "pricing": None}
    if prices:
        tables["legs"] = legs_table(prices)
    # No lanes table can list the lanes of depots that are new.
    unlisted = {"unlisted_lanes": "estimate"} if case.has("lanes") else {}
    return edit_case(case, tables, {**settings, **unlisted})


def legs_table(prices: Mapping[str, tuple[float, float]]) -> pd.DataFrame:
    rows = [(leg, *price) for leg, price in prices.items()]
    return pd.DataFrame(rows, columns=["leg", "base", "rate"])


def _best_sites(km: Floats, supply: Floats, count: int, terms: DepotTerms) -> list[int]:
    """Each in turn has the most unclaimed supply within reach, and claims a depot's worth of it."""
    # Supply at the edge of reach counts half, which draws a site to the middle of its area.
    nearness = np.where(km <= terms.reach_km, 1 - km / (2 * terms.reach_km or 1), 0.0)
    free = (nearness > 0) @ supply >= terms.least
    if not free.any():
        raise InputError(
            _("No source has the least throughput within reach: lower it, or reach further.")
        )
    unclaimed, chosen = supply.copy(), list[int]()
    while len(chosen) < count and free.any():
        if not (nearness[free] @ unclaimed).any():
            unclaimed = supply.copy()
        site = int(np.where(free, nearness @ unclaimed, -1).argmax())
        chosen.append(site)
        free[site] = False
        nearest = np.argsort(km[site])[: np.count_nonzero(nearness[site])]
        beyond = np.cumsum(unclaimed[nearest]) - terms.most
        unclaimed[nearest] = np.clip(beyond, 0, unclaimed[nearest])
    return chosen
