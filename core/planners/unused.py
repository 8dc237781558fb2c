"""Warnings of what a user gave and the plan takes no account of.

A column is warned of until a planner lists it, so that a newly defined one is never lost silently.
"""

from collections.abc import Iterable, Iterator, Mapping

from ..case import SETTINGS, TABLES, Case, Settings, setting_field
from ..case.settings.campaign import CalendarSettings
from ..case.settings.common import EmissionSettings, LaneSettings, TruckSettings
from ..case.settings.group import Group
from ..case.settings.season import BackhaulSettings
from ..case.tables import PLACE
from ..files.periods import periods_of
from ..network.places import assortments_of
from ..network.prices import fixed_rate, pricing_of
from ..text import _, listing, quoted

LOCATION = "town province lat lon"
LANES = "from to km cost capacity allowed"
# What the planners that buy use besides.
BUYING = {
    "sources": "purchase_price min_take",
    "plants": "shortage_cost min_delivery",
    "lanes": "min_quantity",
    "assortments": "name family",
    "periods": "name haulage_limit",
    "terminals": f"name {LOCATION} handling_cost capacity",
    "rail": "from to km cost capacity train_load",
}
# Every network is built from these.
_IN_EVERY_NETWORK = {
    "lanes": LANES,
    "tariff": "up_to_km base rate",
    "assortments": "fixed_rate",
    "periods": "",
}
# These describe the case, or bear only on what is said of a plan.
_HARMLESS_TABLES = ("vehicles", "current_plan")
_HARMLESS_COLUMNS = {
    *(field.name for field in PLACE),
    *(
        "name",
        "assortment",
        "group",
        "period",
        "area",
        "beet_yield",
        "density",
        "truck",
        "today",
        "ready",
        "fetch_by",
    ),
}
_HARMLESS_SETTINGS = {
    f.name for group in (TruckSettings, EmissionSettings, BackhaulSettings) for f in group.fields()
}
_HARMLESS_SETTINGS -= {"backhauls"}
# One list of growers serves both the sugar planner and the campaign.
_HARMLESS_SETTINGS |= {"sugar_content", "storage_loss", "process_loss", "sugar_price", "cut"}
_HARMLESS_SETTINGS |= {"day_zero", *(field.name for field in CalendarSettings.fields())}


def with_buying(columns: Mapping[str, str]) -> dict[str, str]:
    return {
        name: f"{columns.get(name, '')} {BUYING.get(name, '')}".strip()
        for name in {**columns, **BUYING}
    }


def unused_inputs(case: Case, columns: Mapping[str, str]) -> Iterator[str]:
    """`columns` are those that the planner uses, by table."""
    unused = []
    for name, table in TABLES.items():
        if not case.has(name) or name in _HARMLESS_TABLES:
            continue
        if name not in columns and name not in _IN_EVERY_NETWORK:
            unused.append(_("the table {table}").format(table=quoted(_(table.label))))
            continue
        used = {*columns.get(name, "").split(), *_IN_EVERY_NETWORK.get(name, "").split()}
        unused += [
            _("the column {column} in {table}").format(
                column=quoted(_(field.label)), table=quoted(_(table.label))
            )
            for field in table.columns
            if field.name not in used | _HARMLESS_COLUMNS and case.has(name, field.name)
        ]
    if unused:
        message = _("This plan takes no account of what its planner does not use: {inputs}.")
        yield message.format(inputs=listing(unused, len(unused)))
    if any(
        case.has(table, "period") and "period" not in columns.get(table, "").split()
        for table in ("sources", "plants")
    ):
        yield _("The periods are summed: this plan does not ask when anything is ready or needed.")


def unused_settings(
    case: Case, given: Settings, groups: Iterable[type[Group]], idle: Mapping[str, str]
) -> Iterator[str]:
    """Of other planners' settings, and of what-ifs that are `idle` in this case.

    A case's own settings may be idle: it can keep a fixed rate beside its tariff.
    """
    own = {field.name for group in groups for field in group.fields()}
    for key, value in given.items():
        field, is_what_if = setting_field(key), value != case.settings[key]
        if field.name in own:
            reason = idle.get(field.name) if is_what_if else None
        elif is_what_if or (value != field.default and key not in _HARMLESS_SETTINGS):
            reason = _("it belongs to another planner")
        else:
            continue
        if reason:
            message = _("The setting {key} ({label}) does not change this plan: {reason}.")
            yield message.format(key=key, label=_(field.label), reason=reason)


def idle_buying_settings(case: Case) -> dict[str, str]:
    idle = {}
    if not case.has("sources", "purchase_price"):
        idle["purchase_price_pct"] = _("the case has no purchase prices")
    if not case.has("rail"):
        keys = ("rail_base", "rail_rate", "rail_pct", "rail_factor", "co2_rail")
        idle |= dict.fromkeys(keys, _("the case has no rail links"))
    if len(periods_of(case)) < 2:
        idle |= dict.fromkeys(("wait_periods", "ignore_periods"), _("the case has no periods"))
    return idle


def idle_lane_settings(case: Case, settings: Settings, by_legs: bool = False) -> dict[str, str]:
    """The settings of lanes and trucks that the case gives no use for, each with the reason."""
    if not case.has("sources") and not by_legs and not case.has("depots"):
        return {field.name: _("the case has no sources") for field in LaneSettings.fields()}
    idle: dict[str, str] = {}
    pricing = None if by_legs else pricing_of(case, settings)
    way = _(SETTINGS["pricing"].choices[pricing] if pricing else TABLES["legs"].label)
    priced = _("haulage is priced by “{pricing}”").format(pricing=way)
    if pricing not in ("fixed", "tariff"):
        idle |= dict.fromkeys(("min_paid_km", "min_charge"), priced)
    if pricing != "tariff":
        idle["tariff_pct"] = priced
    if pricing != "fixed":
        idle |= dict.fromkeys(("fixed_rate", "fixed_rate_pct"), priced)
    elif case.has("assortments", "fixed_rate"):
        unset, kinds = settings.changed(fixed_rate=None), assortments_of(case, settings.exclude)
        if all(fixed_rate(case, unset, kind) is not None for kind in kinds):
            idle["fixed_rate"] = _("every assortment has a fixed rate of its own")
    if not case.has("plants", "lat") and not case.has("depots", "lat"):
        unplaced = _("without coordinates, no distance is estimated")
        idle |= dict.fromkeys(("road_factor", "min_km", "distances"), unplaced)
    if case.has("vehicles"):
        idle |= dict.fromkeys(
            ("payload_t", "volume_m3"), _("the trucks come from the vehicles table")
        )
    return idle
