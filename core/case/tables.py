"""The tables of a case. These drive the reader, the checks, the template, the editor and docs."""

from dataclasses import dataclass, replace

from ..text import N_, language
from .fields import Field, Kind

TEXT, NUMBER = Kind.TEXT, Kind.NUMBER


@dataclass(frozen=True)
class Table:
    """`key` names the columns that no two rows may share. `since` is as in `Field`."""

    name: str
    label: str
    polish: str
    help: str
    columns: tuple[Field, ...]
    key: tuple[str, ...]
    since: int = 1

    def names(self, version: int) -> list[str]:
        """The columns that this format of stored cases knows."""
        return [column.name for column in self.columns if column.since <= version]

    def column(self, name: str) -> Field:
        return next(column for column in self.columns if column.name == name)


def spelling(definition: Table | Field) -> str:
    """The name in the present language. The reader knows both."""
    return definition.polish if language() == "pl" else definition.name


def _needed(column: Field) -> Field:
    return replace(column, required=True)


def _in_format_2(*columns: Field) -> tuple[Field, ...]:
    return tuple(replace(column, since=2) for column in columns)


def _quantity(name: str, label: str, polish: str, help: str = "") -> Field:
    return Field(name, NUMBER, label, polish, help, "{unit}")


def _price(name: str, label: str, polish: str, help: str = "") -> Field:
    return Field(name, NUMBER, label, polish, help, "{currency}/{unit}")


NAME = Field("name", TEXT, N_("Name"), "nazwa", required=True)
ASSORTMENT = Field("assortment", TEXT, N_("Assortment"), "sortyment")
FROM = Field("from", TEXT, N_("From"), "skąd", required=True)
TO = Field("to", TEXT, N_("To"), "dokąd", required=True)
PLACE = (
    Field("town", TEXT, N_("Town"), "miejscowość", N_("Looked up where coordinates are missing.")),
    Field("province", TEXT, N_("Province"), "województwo"),
    Field("lat", NUMBER, N_("Latitude"), "szerokość", unit="°", least=-90, most=90),
    Field("lon", NUMBER, N_("Longitude"), "długość", unit="°", least=-180, most=180),
    *_in_format_2(
        Field("commune", TEXT, N_("Commune"), "gmina"),
        Field("county", TEXT, N_("County"), "powiat"),
        Field("postcode", TEXT, N_("Postcode"), "kod pocztowy"),
        Field("country", TEXT, N_("Country"), "kraj"),
        Field("address", TEXT, N_("Address"), "adres", N_("A whole address in one cell.")),
        Field("directorate", TEXT, N_("Regional forest directorate"), "rdlp"),
        Field("within_km", NUMBER, N_("Approximate to within"), "dokładność", unit="km"),
    ),
)
PERIOD = Field("period", TEXT, N_("Period"), "okres")
GROUP = Field("group", TEXT, N_("Company"), "koncern")
KM = Field("km", NUMBER, N_("Distance"), "odległość", unit="km")
COST = _price("cost", N_("Unit cost"), "koszt")
BASE = _price("base", N_("Base cost"), "opłata stała")
RATE = Field("rate", NUMBER, N_("Rate"), "stawka", unit="{currency}/({unit}·km)")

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
        *_in_format_2(
            PERIOD,
            _price("purchase_price", N_("Purchase price"), "cena zakupu"),
            _quantity("min_take", N_("Least to take"), "minimalny odbiór"),
            GROUP,
            Field(
                "area",
                NUMBER,
                N_("Area"),
                "powierzchnia",
                N_("With the yield, it stands for an empty supply."),
                "ha",
            ),
            Field("beet_yield", NUMBER, N_("Beet yield"), "plon", unit="{unit}/ha", positive=True),
            Field("ready", Kind.DATE, N_("Ready from"), "gotowe od"),
            Field("fetch_by", Kind.DATE, N_("Last day to fetch"), "odebrać najpóźniej"),
        ),
    ),
    key=("name", "assortment", "period", "group", "purchase_price"),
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
        GROUP,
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
        *_in_format_2(
            PERIOD,
            _price("shortage_cost", N_("Cost of a shortage"), "koszt niedoboru"),
            Field("end", Kind.DATE, N_("End"), "koniec", N_("The last day of slicing.")),
            _quantity("min_delivery", N_("Least to deliver"), "minimalna dostawa"),
        ),
    ),
    key=("name", "assortment", "period"),
)
LANES = Table(
    "lanes",
    N_("Lanes"),
    "trasy",
    N_("Known distances and prices. A row without an assortment holds for all of them."),
    (
        FROM,
        TO,
        KM,
        COST,
        ASSORTMENT,
        Field(
            "capacity",
            NUMBER,
            N_("Capacity"),
            "przepustowość",
            N_("On a row without an assortment, it is shared by all of them."),
            unit="{unit}",
        ),
        *_in_format_2(
            Field(
                "allowed",
                Kind.FLAG,
                N_("Allowed"),
                "dozwolona",
                N_("False bars the lane under every setting."),
            ),
            _quantity("min_quantity", N_("Least quantity"), "ilość minimalna"),
        ),
    ),
    key=("from", "to", "assortment"),
)
TARIFF = Table(
    "tariff",
    N_("Tariff"),
    "taryfikator",
    N_("Prices by distance zone: unit cost = base + rate × the whole distance."),
    (
        Field("up_to_km", NUMBER, N_("Up to"), "do km", N_("Inclusive; empty means beyond."), "km"),
        RATE,
        ASSORTMENT,
        *_in_format_2(BASE),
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
        *_in_format_2(
            Field("family", TEXT, N_("Family"), "rodzina"),
            Field("truck", TEXT, N_("Kind of truck"), "rodzaj pojazdu"),
        ),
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
        _price("unit_cost", N_("Handling cost"), "koszt jednostkowy"),
        *PLACE,
        Field("status", Kind.CHOICE, N_("Status"), "stan", choices=DEPOT_STATUS),
        *_in_format_2(Field("today", Kind.FLAG, N_("Open today"), "czynna dziś")),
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
        _needed(RATE),
        BASE,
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
PERIODS = Table(
    "periods",
    N_("Periods"),
    "okresy",
    N_("The season's periods, in order."),
    (
        NAME,
        Field("haulage_limit", NUMBER, N_("Haulage limit"), "limit przewozów", unit="{unit}·km"),
    ),
    key=("name",),
    since=2,
)
STOCKS = Table(
    "stocks",
    N_("Stocks"),
    "zapasy",
    N_("What a plant or terminal can keep from one period to the next."),
    (
        NAME,
        ASSORTMENT,
        _quantity("opening", N_("Opening stock"), "zapas początkowy"),
        _quantity("min", N_("Least stock"), "minimum"),
        _quantity("max", N_("Most stock"), "maksimum"),
        _price("holding_cost", N_("Holding cost"), "koszt składowania"),
    ),
    key=("name", "assortment"),
    since=2,
)
TERMINALS = Table(
    "terminals",
    N_("Terminals"),
    "terminale",
    N_("Where loads pass between road and rail."),
    (
        NAME,
        *PLACE,
        _price("handling_cost", N_("Handling cost"), "koszt przeładunku"),
        _quantity("capacity", N_("Capacity"), "przepustowość"),
    ),
    key=("name",),
    since=2,
)
RAIL = Table(
    "rail",
    N_("Rail"),
    "kolej",
    N_("The rail links that can be used."),
    (
        FROM,
        TO,
        KM,
        COST,
        _quantity("capacity", N_("Capacity"), "przepustowość"),
        replace(_quantity("train_load", N_("Train load"), "ładunek pociągu"), positive=True),
    ),
    key=("from", "to"),
    since=2,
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


TABLES = {
    table.name: table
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
        PERIODS,
        STOCKS,
        TERMINALS,
        RAIL,
        SETTINGS_TABLE,
    )
}
PLACE_TABLES = ("sources", "plants", "depots", "terminals")
FORMAT = max(field.since for table in TABLES.values() for field in table.columns)


def as_stored(table: str, column: str, version: int) -> str:
    """A stored column that was the user's own stays so, though its name has a meaning now."""
    later = {field.name for field in TABLES[table].columns if field.since > version}
    return f"{column} (*)" if column in later else column
