"""Truckloads, vehicle-km and CO2. A load holds one assortment, and the truck returns empty.

Rail has CO2 of its own, and no loads.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..case import Case, Settings
from ..case.units import TRUCKLOADS, cubic_metres_in, tonnes_in
from ..flow.plan import Plan
from ..memo import remembered
from ..network.roads import load_sizes, payload_of, weight_and_volume
from ..text import _, amount, language, listing

# 44.000000001 t is still two loads of 22 t.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Trucking:
    """`lanes` are the flows with vehicle, loads, vehicle_km, co2_kg and vehicle_cost added."""

    lanes: pd.DataFrame
    assumptions: tuple[str, ...]

    def total(self, column: str) -> float:
        """Over all lanes; NaN where one lane's figure is unknown."""
        return float(self.lanes[column].sum(skipna=False))


def truck_flows(plan: Plan) -> Trucking:
    """With a vehicles table, each lane gets its cheapest vehicle; fewest loads break a tie."""
    return remembered(plan, ("trucks", language()), lambda: _trucking(plan))


def _trucking(plan: Plan) -> Trucking:
    flows, settings = plan.flows, plan.settings
    fleet = _fleet(plan.case, settings)
    quantity, density = flows["quantity"].to_numpy(float), _densities(plan)
    weight, volume = weight_and_volume(settings, density)
    tonnes, assumptions = quantity * weight, _assumed_weights(plan, density)
    sizes = load_sizes(settings, density, fleet["payload_t"], fleet["volume_m3"])
    loads = np.ceil(quantity[:, None] / sizes * (1 - _ROUNDING))
    km = flows["km"].to_numpy(float)
    prices = np.array([fleet["cost_per_km"], fleet["cost_per_trip"]])
    per_km, per_trip = np.nan_to_num(prices)
    bills = loads * (per_trip + np.where(per_km > 0, 2 * km[:, None] * per_km, 0))
    bills[:, np.isnan(prices).all(axis=0)] = np.nan
    chosen = np.lexsort((loads, np.nan_to_num(bills, nan=np.inf)))[:, 0]
    lane = np.arange(len(flows))
    by_rail = (flows["mode"] == "rail").to_numpy() if "mode" in flows else np.zeros(len(km), bool)
    loads[by_rail] = bills[by_rail] = 0
    one_way = np.where(by_rail, 0, loads[lane, chosen] * km)
    on_rails = np.where(by_rail, tonnes * km * (settings.co2_rail / 1000), 0)
    added = {
        "vehicle": np.where(by_rail, "", fleet["name"][chosen]),
        "loads": loads[lane, chosen],
        "vehicle_km": 2 * one_way,
        "co2_kg": one_way * (settings.co2_loaded + settings.co2_empty) + on_rails,
        "vehicle_cost": bills[lane, chosen],
    }
    lanes = pd.concat([flows, pd.DataFrame(added, flows.index, copy=False)], axis=1)
    if np.isinf(fleet["payload_t"]).all():
        assumptions = assumptions if by_rail.any() else []
    elif not plan.case.has("vehicles") and not settings.is_given("payload_t"):
        message = _("The case gives no payload, so a truck is taken to carry {payload}.")
        assumptions.append(message.format(payload=amount(settings.payload_t, "t")))
    if not np.isnan(fleet["volume_m3"]).all() and np.isnan(volume).any():
        assumptions.append(_("Without a density the load's volume is unknown: only weight counts."))
    return Trucking(lanes, tuple(assumptions))


def _fleet(case: Case, settings: Settings) -> dict[str, np.ndarray]:
    truck: dict[str, object] = {
        "payload_t": payload_of(case, settings),
        "volume_m3": settings.volume_m3 or np.nan,
    }
    truck |= {"name": "", "cost_per_km": np.nan, "cost_per_trip": np.nan}
    if case.has("vehicles"):
        return {column: case.table("vehicles")[column].to_numpy() for column in truck}
    return {column: np.array([value]) for column, value in truck.items()}


def _densities(plan: Plan) -> Floats:
    densities = plan.case.table("assortments").set_index("name")["density"]
    return densities.reindex(plan.flows["assortment"]).to_numpy(float)


def _assumed_weights(plan: Plan, density: Floats) -> list[str]:
    unit, unweighed = plan.settings.unit, plan.flows["assortment"][np.isnan(density)].unique()
    if unit == TRUCKLOADS or tonnes_in(unit) or not len(unweighed):
        return []
    message = _("No density is given for {names}, so {one} is taken to weigh 1 t.")
    names = listing(name or _("the load") for name in unweighed)
    return [message.format(names=names, one=amount(1, "m3" if cubic_metres_in(unit) else unit))]


def work_of(flows: pd.DataFrame) -> float:
    """Quantity times distance; NaN where a distance is unknown."""
    return float((flows["quantity"] * flows["km"]).sum(skipna=False))
