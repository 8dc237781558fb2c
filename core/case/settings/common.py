"""Settings that several planners share."""

from ...text import N_
from ..fields import Kind
from .group import Group, scaling, setting


class GeneralSettings(Group):
    TITLE = "General"

    title: str = setting(Kind.TEXT, N_("Title"), "tytuł", default="")
    unit: str = setting(Kind.TEXT, N_("Unit of quantity"), "jednostka", default="t")
    currency: str = setting(Kind.TEXT, N_("Currency"), "waluta", default="PLN")
    engine: str = setting(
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
    )
    exclude: tuple[str, ...] = setting(Kind.NAMES, N_("Leave out"), "pomiń", default=())
    typical: tuple[str, ...] = setting(
        Kind.NAMES,
        N_("Typical values"),
        "wartości typowe",
        N_("The settings for which the page's typical value was taken. Plans warn of them."),
        default=(),
    )
    demand_is_limit: bool = setting(
        Kind.FLAG,
        N_("The demand is only a limit"),
        "popyt to limit",
        N_("What a plant could take and does not get is then spare room, and no shortage."),
        default=False,
    )
    supply_pct: float = scaling(N_("Supply"), "podaż proc")
    demand_pct: float = scaling(N_("Demand"), "popyt proc")


class LaneSettings(Group):
    TITLE = "Lanes and prices"

    pricing: str | None = setting(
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
    )
    fixed_rate: float | None = setting(
        Kind.NUMBER,
        N_("Fixed rate"),
        "stawka stała",
        N_("For assortments without a rate of their own."),
        unit="{currency}/({unit}·km)",
    )
    min_paid_km: float | None = setting(
        Kind.NUMBER,
        N_("Shortest haul that is paid for"),
        "min km płatne",
        N_("By a fixed rate or a tariff, a shorter haul costs as much as this one."),
        unit="km",
    )
    min_charge: float | None = setting(
        Kind.NUMBER,
        N_("Minimum charge"),
        "opłata minimalna",
        N_("By a fixed rate or a tariff, no unit is hauled for less."),
        unit="{currency}/{unit}",
    )
    rate_pct: float = scaling(N_("Haulage rates"), "stawki proc", N_("Scales every price by road."))
    tariff_pct: float = scaling(
        N_("Tariff rates"), "taryfikator proc", N_("Scales the tariff alone.")
    )
    fixed_rate_pct: float = scaling(
        N_("Fixed rates"), "stawka stała proc", N_("Scales fixed rates alone.")
    )
    road_factor: float = setting(
        Kind.NUMBER,
        N_("Road factor"),
        "współczynnik drogowy",
        N_("An estimated distance is the straight line times this."),
        default=1.21,
        positive=True,
        most=10,
    )
    min_km: float = setting(
        Kind.NUMBER, N_("Shortest estimated haul"), "min km", unit="km", default=5.0
    )
    max_km: float | None = setting(Kind.NUMBER, N_("Longest haul"), "maks km", unit="km")
    unlisted_lanes: str | None = setting(
        Kind.CHOICE,
        N_("Lanes that are not listed"),
        "trasy spoza listy",
        N_("Unless set: forbidden where the case has a lanes table, else estimated."),
        choices={"forbid": N_("Forbidden"), "estimate": N_("Estimated")},
    )
    distances: str = setting(
        Kind.CHOICE,
        N_("Distances that are not listed"),
        "odległości",
        N_("Road distances need a routing server, named by the host."),
        default="estimate",
        choices={"estimate": N_("From the straight line"), "road": N_("By road")},
    )


class SearchSettings(Group):
    TITLE = "Searches among whole-number choices"

    time_limit: float = setting(
        Kind.NUMBER,
        N_("Time limit"),
        "limit czasu",
        N_("After this long, the best plan so far is shown."),
        unit="s",
        default=60.0,
        positive=True,
    )
    gap: float = setting(
        Kind.NUMBER,
        N_("Accepted gap, as a fraction"),
        "luka",
        N_("The search ends once no plan can be cheaper by more than this: 0.01 is 1%."),
        default=0.0001,
        most=1,
    )


class TruckSettings(Group):
    TITLE = "Trucks"

    payload_t: float = setting(
        Kind.NUMBER, N_("Truck payload"), "ładowność", unit="t", default=25.0, positive=True
    )
    volume_m3: float | None = setting(
        Kind.NUMBER, N_("Truck volume"), "pojemność", unit="m³", positive=True
    )


class EmissionSettings(Group):
    TITLE = "Emissions"

    co2_loaded: float = setting(
        Kind.NUMBER,
        N_("CO₂ when loaded"),
        "co2 z ładunkiem",
        N_("The default is a UK figure for articulated trucks."),
        unit="kg/km",
        default=1.07,
    )
    co2_empty: float = setting(
        Kind.NUMBER,
        N_("CO₂ when empty"),
        "co2 bez ładunku",
        N_("The default is a UK figure for articulated trucks."),
        unit="kg/km",
        default=0.65,
    )
    co2_rail: float = setting(
        Kind.NUMBER,
        N_("CO₂ by rail"),
        "co2 koleją",
        N_("The default is a UK figure for freight trains."),
        unit="g/(t·km)",
        default=30.0,
    )
