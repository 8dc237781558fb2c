"""The tables of a case. These drive the reader, the checks, the template, the editor and docs."""

from dataclasses import dataclass, replace

from ..text import N_, language
from .fields import Field, Kind
from .spellings import COLUMN_SPELLINGS, TABLE_SPELLINGS, split

TEXT, NUMBER = Kind.TEXT, Kind.NUMBER


@dataclass(frozen=True)
class Table:
    """`key` names the columns that no two rows may share."""

    name: str
    label: str
    polish: str
    help: str
    columns: tuple[Field, ...]
    key: tuple[str, ...]
    aliases: tuple[str, ...] = ()

    def column(self, name: str) -> Field:
        return next(column for column in self.columns if column.name == name)


def spelling(definition: Table | Field) -> str:
    """The name in the present language. The reader knows both."""
    return definition.polish if language() == "pl" else definition.name


def _needed(column: Field) -> Field:
    return replace(column, required=True)


NAME = Field("name", TEXT, N_("Name"), "nazwa", required=True)
ASSORTMENT = Field("assortment", TEXT, N_("Assortment"), "sortyment")
FROM = Field("from", TEXT, N_("From"), "skąd", required=True)
TO = Field("to", TEXT, N_("To"), "dokąd", required=True)
PLACE = (
    Field("town", TEXT, N_("Town"), "miejscowość", N_("Looked up where coordinates are missing.")),
    Field("province", TEXT, N_("Province"), "województwo"),
    Field("lat", NUMBER, N_("Latitude"), "szerokość", unit="°", least=-90, most=90),
    Field("lon", NUMBER, N_("Longitude"), "długość", unit="°", least=-180, most=180),
)
PER_UNIT = "{currency}/{unit}"
RATE = Field("rate", NUMBER, N_("Rate"), "stawka", unit="{currency}/({unit}·km)", required=True)

SOURCES = Table(
    "sources",
    N_("Sources"),
    "dostawcy",
    N_("Who has beet or timber: one row for each place and assortment."),
    (
        NAME,
        Field("supply", NUMBER, N_("Supply"), "podaż", unit="{unit}", required=True),
        ASSORTMENT,
        *PLACE,
        Field("home_plant", TEXT, N_("Home factory"), "cukrownia macierzysta"),
    ),
    key=("name", "assortment"),
)
PLANTS = Table(
    "plants",
    N_("Plants"),
    "odbiorcy",
    N_("Who needs it: one row for each plant and assortment."),
    (
        NAME,
        Field("demand", NUMBER, N_("Demand"), "popyt", unit="{unit}"),
        ASSORTMENT,
        *PLACE,
        Field("group", TEXT, N_("Company"), "koncern"),
        Field("quota", NUMBER, N_("Sugar quota"), "kwota cukrowa", unit="{unit}"),
        Field("daily_capacity", NUMBER, N_("Daily capacity"), "przerób dobowy", unit="{unit}"),
        Field(
            "process_loss",
            NUMBER,
            N_("Process loss"),
            "straty produkcyjne",
            N_("Kilograms of sugar lost from 100 kg of beet."),
            unit="kg/100 kg",
            most=100,
        ),
        Field("start", Kind.DATE, N_("Start"), "początek"),
        Field("min_days", NUMBER, N_("Least days"), "najmniej dni"),
        Field("max_days", NUMBER, N_("Most days"), "najwięcej dni"),
        Field(
            "direct_limit",
            NUMBER,
            N_("Direct limit"),
            "limit dostaw bezpośrednich",
            N_("The most that the plant's own yard can take without a depot."),
            unit="{unit}",
        ),
    ),
    key=("name", "assortment"),
)
LANES = Table(
    "lanes",
    N_("Lanes"),
    "trasy",
    N_("Known distances and prices. A row without an assortment holds for all of them."),
    (
        FROM,
        TO,
        Field("km", NUMBER, N_("Distance"), "odległość", unit="km"),
        Field("cost", NUMBER, N_("Unit cost"), "koszt", unit=PER_UNIT),
        ASSORTMENT,
        Field(
            "capacity",
            NUMBER,
            N_("Capacity"),
            "przepustowość",
            N_("On a row without an assortment, it is shared by all of them."),
            unit="{unit}",
        ),
    ),
    key=("from", "to", "assortment"),
)
TARIFF = Table(
    "tariff",
    N_("Tariff"),
    "taryfikator",
    N_("Rates by distance zone. A zone's rate applies to the whole haul."),
    (
        Field("up_to_km", NUMBER, N_("Up to"), "do km", N_("Inclusive; empty means beyond."), "km"),
        RATE,
        ASSORTMENT,
    ),
    key=("assortment", "up_to_km"),
)
ASSORTMENTS = Table(
    "assortments",
    N_("Assortments"),
    "sortymenty",
    N_("Each assortment's own rate and weight."),
    (
        NAME,
        Field("fixed_rate", NUMBER, N_("Fixed rate"), "stawka stała", unit=RATE.unit),
        Field("density", NUMBER, N_("Density"), "gęstość", unit="t/{unit}", positive=True),
    ),
    key=("name",),
)
VEHICLES = Table(
    "vehicles",
    N_("Vehicles"),
    "pojazdy",
    N_("The trucks to choose from. The empty return counts in their kilometres."),
    (
        NAME,
        _needed(Field("payload_t", NUMBER, N_("Payload"), "ładowność", unit="t", positive=True)),
        Field("volume_m3", NUMBER, N_("Volume"), "pojemność", unit="m³", positive=True),
        Field("cost_per_km", NUMBER, N_("Cost per km"), "koszt za km", unit="{currency}"),
        Field("cost_per_trip", NUMBER, N_("Cost per trip"), "koszt kursu", unit="{currency}"),
    ),
    key=("name",),
)
DEPOT_STATUS = {"open": N_("Held open"), "closed": N_("Held closed")}
DEPOTS = Table(
    "depots",
    N_("Depots"),
    "składnice",
    N_("Candidate depots. Further rows of a name are further cost steps."),
    (
        NAME,
        _needed(Field("max", NUMBER, N_("Most throughput"), "maksimum", unit="{unit}")),
        _needed(Field("fixed_cost", NUMBER, N_("Fixed cost"), "koszt stały", unit="{currency}")),
        Field("min", NUMBER, N_("Least throughput"), "minimum", unit="{unit}"),
        Field("unit_cost", NUMBER, N_("Handling cost"), "koszt jednostkowy", unit=PER_UNIT),
        *PLACE,
        Field("status", Kind.CHOICE, N_("Status"), "stan", choices=DEPOT_STATUS),
    ),
    key=("name", "max"),
)
LEG_NAMES = {"inbound": N_("To depots"), "outbound": N_("From depots"), "direct": N_("Direct")}
LEGS = Table(
    "legs",
    N_("Legs"),
    "etapy",
    N_("Prices of the three legs: unit cost = base + rate × km."),
    (
        Field("leg", Kind.CHOICE, N_("Leg"), "etap", required=True, choices=LEG_NAMES),
        RATE,
        Field("base", NUMBER, N_("Base cost"), "opłata stała", unit=PER_UNIT),
        Field("max_km", NUMBER, N_("Longest haul"), "najdłuższy przewóz", unit="km"),
    ),
    key=("leg",),
)
STORAGE_LOSS = Table(
    "storage_loss",
    N_("Storage loss"),
    "straty składowania",
    N_("Sugar lost each day in storage, from a given day of storage on."),
    (
        Field("from_day", NUMBER, N_("From day"), "od dnia", required=True),
        _needed(Field("loss", NUMBER, N_("Daily loss"), "strata", unit="kg/100 kg", most=100)),
    ),
    key=("from_day",),
)
CURRENT_PLAN = Table(
    "current_plan",
    N_("Current plan"),
    "obecny plan",
    N_("What is done today, to be priced by the same rules."),
    (
        FROM,
        TO,
        Field("quantity", NUMBER, N_("Quantity"), "ilość", unit="{unit}", required=True),
        ASSORTMENT,
    ),
    key=("from", "to", "assortment"),
)
SETTINGS_TABLE = Table(
    "settings",
    N_("Settings"),
    "ustawienia",
    N_("The case's own settings, one a row."),
    (
        Field("key", TEXT, N_("Setting"), "klucz", required=True),
        Field("value", TEXT, N_("Value"), "wartość"),
    ),
    key=("key",),
)


def _with_spellings(table: Table) -> Table:
    def spelt(column: Field) -> Field:
        shared = COLUMN_SPELLINGS.get(column.name, "")
        words = COLUMN_SPELLINGS.get(f"{table.name}.{column.name}", shared)
        return replace(column, aliases=(*column.aliases, *split(words)))

    aliases = split(TABLE_SPELLINGS.get(table.name, ""))
    return replace(table, columns=tuple(map(spelt, table.columns)), aliases=aliases)


TABLES = {
    table.name: _with_spellings(table)
    for table in (
        SOURCES,
        PLANTS,
        LANES,
        TARIFF,
        ASSORTMENTS,
        VEHICLES,
        DEPOTS,
        LEGS,
        STORAGE_LOSS,
        CURRENT_PLAN,
        SETTINGS_TABLE,
    )
}
PLACE_TABLES = ("sources", "plants", "depots")
