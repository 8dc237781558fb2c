"""Are the plan's lanes allowed, within capacity, and priced as the case says?"""

import numpy as np
import pandas as pd

from ...arrays import Flags, Floats
from ...case import Case, Settings
from ...geo.provinces import borders_crossed, province_named
from ...text import _
from .verdict import differs, exceeds, refuse


def check_prices(case: Case, settings: Settings, flows: pd.DataFrame) -> None:
    """`settings` must name the pricing and the rule for unlisted lanes that were used."""

    def require(broken: Flags, rule: str) -> None:
        if broken.any():
            refuse(rule, flows["from"][broken] + " → " + flows["to"][broken])

    quantity = flows["quantity"].to_numpy()
    require(~(quantity > 0), _("a quantity is not positive"))
    own, general = _listed(case, flows)
    listed = own.fillna(general)
    if settings["unlisted_lanes"] == "forbid":
        require(listed["listed"].isna().to_numpy(), _("a lane is not listed"))
    km = listed["km"].to_numpy()
    km = np.where(np.isnan(km), _estimated_km(case, settings, flows), km)
    require(~np.isnan(km) & differs(flows["km"], km), _("a distance is wrong"))
    if settings["max_km"] is not None:
        require(exceeds(km, settings["max_km"]), _("a haul is too long"))
    on_lane = flows.groupby(["from", "to"])["quantity"].transform("sum")
    for load, row in ((quantity, own), (on_lane, general)):
        overloaded = exceeds(load, row["capacity"].fillna(np.inf), quantity.sum())
        require(overloaded, _("a lane carries more than its capacity"))
    price = _unit_costs(case, settings, flows, listed["cost"].to_numpy())
    require(
        differs(flows["cost"], quantity * price * settings["rate_pct"] / 100), _("a cost is wrong")
    )


def _listed(case: Case, flows: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each flow's row in the lanes table for its own assortment, and for all assortments."""
    keys, values = ["from", "to", "assortment"], ["km", "cost", "capacity", "listed"]
    if not case.has("lanes"):
        unlisted = pd.DataFrame(np.nan, flows.index, values)
        return unlisted, unlisted
    lanes = case.table("lanes").assign(listed=1.0)
    own, general = (
        wanted.merge(lanes, "left", on=keys)[values].set_axis(flows.index)
        for wanted in (flows[keys], flows[keys].assign(assortment=""))
    )
    return own, general


def _ends(case: Case, flows: pd.DataFrame, columns: list[str]) -> list[pd.DataFrame]:
    ends = []
    for table, end in (("sources", "from"), ("plants", "to")):
        known = case.table(table).set_index("name")[columns].replace("", np.nan)
        ends.append(known.groupby(level=0, sort=False).first().reindex(flows[end]))
    return ends


def _estimated_km(case: Case, settings: Settings, flows: pd.DataFrame) -> Floats:
    """By the chord between the points, where the model uses the haversine."""
    points = []
    for end in _ends(case, flows, ["lat", "lon"]):
        lat, lon = np.radians(end.to_numpy(float)).T
        points.append(np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]))
    chord = np.linalg.norm(points[0] - points[1], axis=0)
    arc = 2 * 6371.0088 * np.arcsin(np.minimum(chord / 2, 1))
    return np.asarray(np.maximum(settings["min_km"], arc * settings["road_factor"]))


def _unit_costs(case: Case, settings: Settings, flows: pd.DataFrame, listed: Floats) -> Floats:
    km = flows["km"].to_numpy()
    match settings["pricing"]:
        case "lanes":
            return listed
        case "fixed":
            own = case.table("assortments").set_index("name")["fixed_rate"]
            rate = own.reindex(flows["assortment"]).to_numpy()
            rate = np.where(np.isnan(rate), settings["fixed_rate"] or 0.0, rate)
            return np.asarray(km * rate * settings["fixed_rate_pct"] / 100)
        case "tariff":
            return np.asarray(km * _tariff_rates(case, flows) * settings["tariff_pct"] / 100)
        case "provinces":
            origin, target = (
                [
                    province_named(given if isinstance(given, str) else str(name)) or ""
                    for name, given in end["province"].items()
                ]
                for end in _ends(case, flows, ["province"])
            )
            return np.array([1.0 + borders_crossed()[p] for p in zip(origin, target, strict=True)])
    return km


def _tariff_rates(case: Case, flows: pd.DataFrame) -> Floats:
    tariff = case.table("tariff")
    owner, rate = tariff["assortment"].to_numpy(), tariff["rate"].to_numpy()
    limit = tariff["up_to_km"].fillna(np.inf).to_numpy()
    codes, assortments = pd.factorize(flows["assortment"])
    km, rates = flows["km"].to_numpy(), np.full(len(flows), np.nan)
    for code, assortment in enumerate(assortments):
        zones = np.flatnonzero(owner == (assortment if assortment in owner else ""))
        carried = np.flatnonzero(codes == code)
        for zone in sorted(zones, key=lambda zone: -limit[zone]):
            rates[carried[km[carried] <= limit[zone]]] = rate[zone]
    return rates
