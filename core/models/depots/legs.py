"""The three legs: into depots, out of them, and direct."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...arrays import Flags, Floats
from ...case import Case, Settings
from ...geo.roads import with_road_distances
from ..lanes import Lanes, lanes_between
from ..network import require_distances
from ..places import Places
from ..pricing import BY_DISTANCE, unit_costs


@dataclass(frozen=True, eq=False)
class Leg:
    """`price` is assortments by origins by targets, NaN where a lane has none.

    `case` includes any road distances of this leg. `longest_km` is the leg's own limit, and
    `max_km` that of all legs.
    """

    case: Case
    lanes: Lanes
    price: Floats
    longest_km: float
    max_km: float
    warnings: tuple[str, ...] = ()

    @property
    def priced(self) -> Flags:
        return np.asarray(self.lanes.exists & ~np.isnan(self.price))

    @property
    def allowed(self) -> Flags:
        return np.asarray(self.priced & ~(self.lanes.km > min(self.longest_km, self.max_km)))


def own_longest_km(case: Case, settings: Settings, name: str) -> float:
    if name == "inbound" and settings["max_haul_km"] is not None:
        return float(settings["max_haul_km"])
    return float(case.table("legs").set_index("leg")["max_km"].dropna().get(name, np.inf))


def build_leg(
    case: Case, settings: Settings, name: str, ends: tuple[Places, Places], assortments: pd.Index
) -> Leg:
    """With no `pricing` in the settings the legs table sets the price."""
    warnings: tuple[str, ...] = ()
    if settings["distances"] == "road" and all(map(len, ends)):
        tables = {**case.tables, "sources": ends[0].rows, "plants": ends[1].rows}
        routed, warnings = with_road_distances(
            replace(case, tables=tables), settings["unlisted_lanes"]
        )
        case = replace(case, tables={**case.tables, "lanes": routed.table("lanes")})
    lanes = lanes_between(case, settings, *ends, assortments)
    longest = own_longest_km(case, settings, name)
    max_km = np.inf if settings["max_km"] is None else settings["max_km"]
    terms = case.table("legs").set_index("leg")
    if settings["pricing"]:
        price, by_distance = unit_costs(case, settings, lanes), settings["pricing"] in BY_DISTANCE
    elif name in terms.index:
        base, rate = terms["base"].fillna(0)[name], terms["rate"][name]
        price = (base + rate * np.nan_to_num(lanes.km)) * settings.factor("rate_pct")
        by_distance = rate > 0
    else:
        return Leg(case, lanes, np.full(lanes.km.shape, np.nan), longest, max_km)
    if by_distance or min(longest, max_km) < np.inf:
        require_distances(lanes)
    return Leg(case, lanes, price, longest, max_km, warnings)
