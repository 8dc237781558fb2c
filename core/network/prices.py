"""The five ways to price a lane."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Floats, Ints
from ..case import Case, Settings
from ..errors import InputError, Problem
from ..geo.provinces import borders_crossed, centres, province_named
from ..memo import remembered
from ..text import _, unit_name
from .lanes import Lanes, lists_lanes
from .places import Places, assortments_of

BY_DISTANCE = ("km", "fixed", "tariff")
IN_MONEY = ("lanes", "fixed", "tariff")


@dataclass(frozen=True)
class Zones:
    """One assortment's tariff, nearest zone first. A unit costs base + rate × all the km."""

    up_to_km: Floats
    base: Floats
    rate: Floats

    def unit_cost(self, km: Floats, zone: Ints | None = None) -> Floats:
        """In the zone of each distance, unless another is given. NaN beyond the last zone."""
        zone = np.searchsorted(self.up_to_km, km) if zone is None else zone
        cost = np.asarray(km * np.append(self.rate, np.nan).take(zone))
        return cost + np.append(self.base, np.nan).take(zone) if self.base.any() else cost


def pricing_of(case: Case, settings: Settings) -> str:
    if settings.pricing:
        return settings.pricing
    if lists_lanes(case, "cost"):
        return "lanes"
    if case.has("tariff"):
        return "tariff"
    has_rate = settings.fixed_rate is not None or case.has("assortments", "fixed_rate")
    return "fixed" if has_rate else "km"


def is_priced_by_legs(case: Case, settings: Settings) -> bool:
    """Where there are depots, a legs table comes before all the pricings."""
    return case.has("legs") and not settings.pricing


def possible_pricings(case: Case, settings: Settings) -> list[str]:
    """The pricings for which the case has the prices and the distances."""
    tables = [places for places in ("sources", "plants") if case.has(places)]
    measurable = case.has("lanes", "km") or all(case.has(table, "lat") for table in tables)
    kinds = assortments_of(case, settings.exclude)
    possible = {
        "fixed": measurable and all(fixed_rate(case, settings, kind) is not None for kind in kinds),
        "tariff": measurable and case.has("tariff"),
        "lanes": lists_lanes(case, "cost"),
        "km": measurable,
        "provinces": all(case.has(table, "province") for table in tables),
    }
    return [pricing for pricing, can in possible.items() if can]


def cost_unit(settings: Settings) -> str:
    """What the total is counted in: money, or a measure of effort."""
    # A depot plan priced by its legs has no pricing.
    if settings.pricing in (None, *IN_MONEY):
        return unit_name(settings.currency)
    if settings.pricing == "km" and settings.rate_pct == 100:
        return work_unit(settings)
    return _("points")


def work_unit(settings: Settings) -> str:
    return _("{unit}-km").format(unit=unit_name(settings.unit))


def _columns(case: Case, table: str, *columns: str) -> list[np.ndarray]:
    if not case.has(table):
        return [np.empty(0, object) for _name in columns]
    return remembered(
        case, (table, columns), lambda: [case.table(table)[name].to_numpy() for name in columns]
    )


def fixed_rate(case: Case, settings: Settings, assortment: str) -> float | None:
    names, rates = _columns(case, "assortments", "name", "fixed_rate")
    own = rates[names == assortment]
    rate = own[0] if len(own) and not np.isnan(own[0]) else settings.fixed_rate
    if rate is None:
        return None
    return float(rate * (settings.fixed_rate_pct / 100) * (settings.rate_pct / 100))


def tariff_zones(case: Case, settings: Settings, assortment: str) -> Zones:
    """The assortment's own rows if it has any, else the rows without an assortment."""
    owners, ends, *prices = _columns(case, "tariff", "assortment", "up_to_km", "base", "rate")
    rows = owners == (assortment if assortment in owners else "")
    if not rows.any():
        cause = _("pricing by tariff needs this table")
        if len(owners):
            cause = _("there are no rates for {assortment}").format(assortment=assortment)
        raise InputError(Problem(cause, "tariff"))
    limits = np.where(np.isnan(ends[rows]), np.inf, ends[rows])
    order, scale = np.argsort(limits), settings.tariff_pct / 100
    base, rate = (
        np.nan_to_num(part[rows][order]) * scale * (settings.rate_pct / 100) for part in prices
    )
    return Zones(limits[order], base, rate)


def unit_costs(case: Case, settings: Settings, lanes: Lanes) -> Floats:
    """Assortments by origins by targets; NaN where the case gives no price."""
    pricing, scale = pricing_of(case, settings), (settings.rate_pct / 100)
    if pricing == "lanes":
        if not case.has("lanes", "cost"):
            raise InputError(Problem(_("pricing by lanes needs costs"), "lanes", None, "cost"))
        return lanes.listed_cost * scale
    if pricing == "provinces":
        return np.broadcast_to(_province_weights(lanes) * scale, lanes.km.shape)
    if pricing == "km":
        return lanes.km * scale
    if settings.min_paid_km:
        lanes = replace(lanes, km=np.maximum(lanes.km, settings.min_paid_km))
    costs = (_by_tariff if pricing == "tariff" else _by_fixed_rate)(case, settings, lanes)
    return np.maximum(costs, settings.min_charge * scale) if settings.min_charge else costs


def has_minimums(settings: Settings) -> bool:
    return bool(settings.min_paid_km or settings.min_charge)


def _by_fixed_rate(case: Case, settings: Settings, lanes: Lanes) -> Floats:
    costs = np.empty(lanes.km.shape)
    for kind, assortment in enumerate(lanes.assortments):
        if (rate := fixed_rate(case, settings, assortment)) is not None:
            costs[kind] = lanes.km[kind] * rate
        else:
            cause = _("pricing by fixed rate needs the setting fixed_rate")
            if assortment:
                cause = _("{assortment} has no fixed_rate, here or in the settings")
            raise InputError(Problem(cause.format(assortment=assortment), "assortments"))
    return costs


def _by_tariff(case: Case, settings: Settings, lanes: Lanes) -> Floats:
    costs, ends, zone = np.empty(lanes.km.shape), np.empty(0), np.empty(0, np.intp)
    same_km = lanes.km.strides[0] == 0
    for km, cost, assortment in zip(lanes.km, costs, lanes.assortments, strict=True):
        zones = tariff_zones(case, settings, assortment)
        # Finding each lane's zone is the slow part, and assortments mostly share it.
        if not (same_km and np.array_equal(ends, zones.up_to_km)):
            ends, zone = zones.up_to_km, np.searchsorted(zones.up_to_km, km)
        cost[:] = zones.unit_cost(km, zone)
    return costs


def _province_weights(lanes: Lanes) -> Floats:
    weights = np.array([[1.0 + borders_crossed()[a, b] for b in centres()] for a in centres()])
    problems: list[Problem] = []
    origins, targets = (_provinces(places, problems) for places in (lanes.origins, lanes.targets))
    if problems:
        raise InputError(problems)
    return weights[np.ix_(origins, targets)]


def _provinces(places: Places, problems: list[Problem]) -> list[int]:
    texts = [
        given or name
        for name, given in zip(places.names.tolist(), places.texts("province"), strict=True)
    ]
    position = {name: at for at, name in enumerate(centres())}
    found = {text: position.get(province_named(text) or "", -1) for text in set(texts)}
    cause = _("pricing by provinces needs a Polish province, and “{name}” is not one")
    strangers = [place for place, text in enumerate(texts) if found[text] < 0]
    problems += [
        Problem(cause.format(name=texts[place]), places.role, places.row_of(place), "province")
        for place in strangers[:10]
    ]
    return [found[text] for text in texts]


def stand_ins(case: Case, settings: Settings, flows: pd.DataFrame) -> pd.Series:
    """Old Solver sheets bar a lane with a figure like 999. Gives it for each flow that pays one."""
    if not case.has("lanes") or not settings.rate_pct:
        return flows["km"][:0]
    by_cost = settings.pricing == "lanes"
    typed = flows["unit_cost"] / (settings.rate_pct / 100) if by_cost else flows["km"]
    nines = 10.0 ** np.arange(2, 13) - 1
    listed = case.table("lanes")["cost" if by_cost else "km"]
    suspects = np.append(nines, nines[1:] + 1)
    ordinary = listed[~listed.isin(suspects)].max()
    paid: pd.Series = typed[typed.round(6).isin(suspects) & (typed > 2 * ordinary)]
    return paid
