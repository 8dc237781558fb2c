"""Settings of every planner, and of the lanes. A key ending in .NAME takes a name from the case."""

from ...text import N_
from ..fields import Field, Kind


def scaling(name: str, label: str, polish: str, help: str = "") -> Field:
    return Field(name, Kind.NUMBER, label, polish, help, unit="%", default=100.0, most=10_000)


GENERAL = (
    Field("title", Kind.TEXT, N_("Title"), "tytuł", default=""),
    Field("unit", Kind.TEXT, N_("Unit of quantity"), "jednostka", default="t"),
    Field("currency", Kind.TEXT, N_("Currency"), "waluta", default="PLN"),
    Field(
        "engine",
        Kind.CHOICE,
        N_("Solver"),
        "silnik",
        default="auto",
        choices={
            "auto": N_("Automatic"),
            "cbc": "PuLP/CBC",
            "highs": "HiGHS",
            "network": N_("Network simplex"),
        },
    ),
    Field("exclude", Kind.NAMES, N_("Leave out"), "pomiń", default=()),
    scaling("supply_pct", N_("Supply"), "podaż proc"),
    scaling("demand_pct", N_("Demand"), "popyt proc"),
)

LANES = (
    Field(
        "pricing",
        Kind.CHOICE,
        N_("Haulage is priced by"),
        "wycena",
        N_("Unless set: the lanes' costs if there are any, else tariff, else fixed rate, else km."),
        choices={
            "lanes": N_("Each lane's own cost"),
            "km": N_("Distance alone"),
            "fixed": N_("Fixed rate"),
            "tariff": N_("Tariff"),
            "provinces": N_("Province borders crossed"),
        },
    ),
    Field(
        "fixed_rate",
        Kind.NUMBER,
        N_("Fixed rate"),
        "stawka stała",
        N_("For assortments without a rate of their own."),
        unit="{currency}/({unit}·km)",
    ),
    scaling("rate_pct", N_("Haulage rates"), "stawki proc", N_("Scales every price.")),
    scaling("tariff_pct", N_("Tariff rates"), "taryfikator proc", N_("Scales the tariff alone.")),
    scaling(
        "fixed_rate_pct", N_("Fixed rates"), "stawka stała proc", N_("Scales fixed rates alone.")
    ),
    Field(
        "road_factor",
        Kind.NUMBER,
        N_("Road factor"),
        "współczynnik drogowy",
        N_("An estimated distance is the straight line times this."),
        default=1.21,
        positive=True,
        most=10,
    ),
    Field("min_km", Kind.NUMBER, N_("Shortest estimated haul"), "min km", unit="km", default=5.0),
    Field("max_km", Kind.NUMBER, N_("Longest haul"), "maks km", unit="km"),
    Field(
        "unlisted_lanes",
        Kind.CHOICE,
        N_("Lanes that are not listed"),
        "trasy spoza listy",
        N_("Unless set: forbidden where the case has a lanes table, else estimated."),
        choices={"forbid": N_("Forbidden"), "estimate": N_("Estimated")},
    ),
    Field(
        "distances",
        Kind.CHOICE,
        N_("Distances that are not listed"),
        "odległości",
        N_("Road distances need a routing server, named by the host."),
        default="estimate",
        choices={"estimate": N_("From the straight line"), "road": N_("By road")},
    ),
    Field(
        "payload_t",
        Kind.NUMBER,
        N_("Truck payload"),
        "ładowność",
        unit="t",
        default=25.0,
        positive=True,
    ),
    Field("volume_m3", Kind.NUMBER, N_("Truck volume"), "pojemność", unit="m³", positive=True),
    Field(
        "co2_loaded",
        Kind.NUMBER,
        N_("CO₂ when loaded"),
        "co2 z ładunkiem",
        N_("The default is a UK figure for articulated trucks."),
        unit="kg/km",
        default=1.07,
    ),
    Field(
        "co2_empty",
        Kind.NUMBER,
        N_("CO₂ when empty"),
        "co2 bez ładunku",
        N_("The default is a UK figure for articulated trucks."),
        unit="kg/km",
        default=0.65,
    ),
)
