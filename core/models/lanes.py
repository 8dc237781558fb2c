"""The lanes between two sets of places: which exist, how long they are, what they can carry."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Flags, Floats
from ..case import Case, Settings
from ..geo.distances import great_circle_km
from ..memo import remembered
from .places import Places, positions_in


@dataclass(frozen=True, eq=False)
class Lanes:
    """Read-only arrays of assortments by origins by targets; NaN is an unknown km or cost.

    `shared_capacity` is origins by targets. Capacities are None where no lane has one.
    """

    origins: Places
    targets: Places
    assortments: pd.Index
    exists: Flags
    km: Floats
    estimated: Flags
    listed_cost: Floats
    capacity: Floats | None
    shared_capacity: Floats | None


def lanes_between(
    case: Case, settings: Settings, origins: Places, targets: Places, assortments: pd.Index
) -> Lanes:
    rules = (settings["min_km"], settings["road_factor"], unlisted_lanes(case, settings))
    key = ("lanes", origins, targets, rules, *assortments.tolist())
    return remembered(case, key, lambda: _lanes(case, settings, origins, targets, assortments))


def _lanes(
    case: Case, settings: Settings, origins: Places, targets: Places, assortments: pd.Index
) -> Lanes:
    shape = (len(assortments), len(origins), len(targets))
    straight = great_circle_km(origins.points, targets.points)
    estimate = np.maximum(settings["min_km"], straight * settings["road_factor"])
    unlisted_exist = unlisted_lanes(case, settings) == "estimate"
    if not case.has("lanes"):
        exists, km, estimated, cost = (
            np.broadcast_to(plane, shape)
            for plane in (np.full(shape[1:], unlisted_exist), estimate, ~np.isnan(estimate), np.nan)
        )
        return Lanes(origins, targets, assortments, exists, km, estimated, cost, None, None)
    table = case.table("lanes")
    origin = positions_in(origins.names, table["from"])
    target = positions_in(targets.names, table["to"])
    kind = positions_in(assortments, table["assortment"])
    between = (origin >= 0) & (target >= 0)
    for_all = between & (table["assortment"] == "").to_numpy()
    for_one = between & ~for_all & (kind >= 0)

    def grid(values: Floats, *layers: Flags) -> Floats:
        """Later layers win. One plane serves all assortments until a row names one."""
        known = ~np.isnan(values)
        planes = shape[0] if any(rows is for_one and known[rows].any() for rows in layers) else 1
        cells = np.full((planes, *shape[1:]), np.nan)
        for rows in layers:
            plane = kind[rows & known] if rows is for_one else slice(None)
            cells[plane, origin[rows & known], target[rows & known]] = values[rows & known]
        return cells

    def limits(rows: Flags) -> Floats | None:
        capacity = table["capacity"].to_numpy()
        if np.isnan(capacity[rows]).all():
            return None
        return np.nan_to_num(grid(capacity, rows), nan=np.inf)

    listed = ~np.isnan(grid(np.ones(len(table)), for_all, for_one))
    listed_km = grid(table["km"].to_numpy(), for_all, for_one)
    capacity, shared = limits(for_one), limits(for_all)
    if shape[0] == 1 and shared is not None:
        # With nobody to share it, the capacity is the assortment's own.
        capacity, shared = shared if capacity is None else np.minimum(capacity, shared), None
    return Lanes(
        origins,
        targets,
        assortments,
        exists=np.broadcast_to(listed | unlisted_exist, shape),
        km=np.broadcast_to(np.where(np.isnan(listed_km), estimate, listed_km), shape),
        estimated=np.broadcast_to(np.isnan(listed_km) & ~np.isnan(estimate), shape),
        listed_cost=np.broadcast_to(grid(table["cost"].to_numpy(), for_all, for_one), shape),
        capacity=capacity,
        shared_capacity=None if shared is None else shared[0],
    )


def unlisted_lanes(case: Case, settings: Settings) -> str:
    return str(settings["unlisted_lanes"] or ("forbid" if case.has("lanes") else "estimate"))
