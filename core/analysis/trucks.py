"""Truckloads, vehicle-km and CO2. A load holds one assortment, and the truck returns empty."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..case import Case, Settings
from ..models.result import Result
from ..text import _, amount, listing

_CUBIC_METRES = ("m3", "m³", "m^3")
# 44.000000001 t is still two loads of 22 t.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Trucking:
    """`lanes` are the flows with vehicle, loads, vehicle_km, co2_kg and vehicle_cost added."""

    lanes: pd.DataFrame
    assumptions: tuple[str, ...]

    def total(self, column: str) -> float:
        """NaN where a lane's figure is unknown."""
        return float(self.lanes[column].sum(skipna=False))


def truck_flows(plan: Result) -> Trucking:
    """With a vehicles table, each lane gets its cheapest vehicle; fewest loads break a tie."""
    flows, settings = plan.flows, plan.settings
    fleet = _fleet(plan.case, settings)
    tonnes, cubic_metres, assumptions = _weight_and_volume(plan)
    fills = np.fmax(
        tonnes[:, None] / fleet["payload_t"].to_numpy(),
        cubic_metres[:, None] / fleet["volume_m3"].to_numpy(),
    )
    loads = np.ceil(fills * (1 - _ROUNDING))
    km = flows["km"].to_numpy(float)
    per_km, per_trip = (
        fleet[name].fillna(0).to_numpy() for name in ("cost_per_km", "cost_per_trip")
    )
    bills = loads * (per_trip + np.where(per_km > 0, 2 * km[:, None] * per_km, 0))
    priced = fleet[["cost_per_km", "cost_per_trip"]].notna().any(axis=1).to_numpy()
    bills[:, ~priced] = np.nan
    chosen = np.lexsort((loads, np.nan_to_num(bills, nan=np.inf)))[:, 0]
    lane = np.arange(len(flows))
    one_way = loads[lane, chosen] * km
    lanes = flows.assign(
        vehicle=fleet["name"].to_numpy()[chosen],
        loads=loads[lane, chosen],
        vehicle_km=2 * one_way,
        co2_kg=one_way * (settings["co2_loaded"] + settings["co2_empty"]),
        vehicle_cost=bills[lane, chosen],
    )
    if not plan.case.has("vehicles") and "payload_t" not in settings:
        message = _("The case gives no payload, so a truck is taken to carry {payload}.")
        assumptions.append(message.format(payload=amount(settings["payload_t"], "t")))
    if fleet["volume_m3"].notna().any() and np.isnan(cubic_metres).any():
        assumptions.append(_("Without a density the load's volume is unknown: only weight counts."))
    return Trucking(lanes, tuple(assumptions))


def _fleet(case: Case, settings: Settings) -> pd.DataFrame:
    if case.has("vehicles"):
        return case.table("vehicles")
    truck = {"payload_t": settings["payload_t"], "volume_m3": settings["volume_m3"] or np.nan}
    return pd.DataFrame([{"name": "", **truck, "cost_per_km": np.nan, "cost_per_trip": np.nan}])


def _weight_and_volume(plan: Result) -> tuple[Floats, Floats, list[str]]:
    flows, unit = plan.flows, plan.settings["unit"]
    densities = plan.case.table("assortments").set_index("name")["density"]
    density = densities.reindex(flows["assortment"]).to_numpy(float)
    quantity = flows["quantity"].to_numpy(float)
    if unit == "t":
        # A tonne weighs a tonne, so here a density can only mean tonnes per cubic metre.
        return quantity, quantity / density, []
    assumptions = []
    if np.isnan(density).any():
        unweighed = [
            name or _("the load") for name in flows["assortment"][np.isnan(density)].unique()
        ]
        message = _("No density is given for {names}, so {one} is taken to weigh 1 t.")
        assumptions.append(message.format(names=listing(unweighed), one=amount(1, unit)))
    volume = quantity if unit in _CUBIC_METRES else np.full(len(flows), np.nan)
    return quantity * np.nan_to_num(density, nan=1.0), volume, assumptions
