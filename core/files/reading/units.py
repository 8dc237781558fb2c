"""Units in headings and after numbers: tys. t, zł/m³, gr/tkm."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from ...case import Field
from ...geo.provinces import fold

MEASURES = ("t", "m3", "mp", "szt")
CURRENCIES = ("PLN", "EUR", "USD")
PERIODS = {
    "year": "rok roku rocznie roczna roczny roczne year yr yearly annual sezon",
    "quarter": "kw kwartal kwartalnie kwartalna kwartalny kwartalne quarter quarterly",
    "month": "mies mc miesiac miesiecznie miesieczna miesieczny miesieczne month monthly",
    "week": "tydz tydzien tygodniowo tygodniowa tygodniowy tygodniowe week weekly",
}

# Spellings, their size, and the base unit that they count in.
_DEFINITIONS = (
    ("tys tysiace tysiacach tysiecy thousand thousands 1000 000 x1000 103", 1e3, ""),
    ("mln miliony milionach milionow million millions", 1e6, ""),
    ("100", 100, ""),
    (" ".join(["w in x netto brutto of", *PERIODS.values()]), 1, ""),
    ("t ton tona tony tone tonach tonne tonnes tons mg", 1, "t"),
    ("kt", 1e3, "t"),
    ("dt q kwintal kwintale kwintali kwintalach quintal quintals", 0.1, "t"),
    ("kg", 1e-3, "t"),
    ("m3 cbm kubiki kubikow", 1, "m3"),
    ("mp", 1, "mp"),
    ("szt", 1, "szt"),
    ("km kilometr kilometry kilometrach", 1, "km"),
    ("m", 1e-3, "km"),
    ("mi mile miles", 1.609344, "km"),
    ("zl pln zlotych zlote", 1, "PLN"),
    ("gr grosze groszy", 0.01, "PLN"),
    ("eur euro", 1, "EUR"),
    ("usd", 1, "USD"),
    ("ha", 1, "ha"),
    ("d doba dobe dzien dni day days", 1, "day"),
    ("h godz", 1, "h"),
    ("kurs trip", 1, "trip"),
    ("s sek", 1, "s"),
    ("pct proc", 1, "%"),
    ("deg stopnie", 1, "°"),
)
_WORDS = {word: (size, base) for words, size, base in _DEFINITIONS for word in words.split()}
_SIGNS = str.maketrans({"€": " eur ", "$": " usd ", "%": " pct ", "°": " deg ", "^": ""})
_PER = re.compile(r"/|\b(?:za|na|per)\b")


@dataclass(frozen=True)
class Unit:
    """`scale` leads to the base units, which stand `above` and `below` the stroke."""

    text: str
    scale: float
    above: frozenset[str]
    below: frozenset[str]

    @property
    def measure(self) -> str:
        return next((base for base in MEASURES if base in self.above | self.below), "")

    @property
    def currency(self) -> str:
        return next((base for base in CURRENCIES if base in self.above), "")


@lru_cache(maxsize=4096)
def read_unit(text: str) -> Unit | None:
    """None unless all of the text is a unit."""
    if "Q" in text.split():
        # A name or a quantity's symbol; the quintal is q.
        return None
    signs = unicodedata.normalize("NFKC", text).casefold().translate(_SIGNS)
    signs = re.sub(r"(?<=/) ?24 ?(h|godz)\b", "d", signs).replace("m-c", "mc")
    scale, sides = 1.0, (set[str](), set[str]())
    for position, part in enumerate(_PER.split(signs)):
        for word in re.sub(r"\b(t|m3|tono)km\b", r"\1 km", fold(part)).split():
            if (known := _WORDS.get(word.replace("tono", "t"))) is None:
                return None
            scale *= 1 / known[0] if position else known[0]
            sides[bool(position)].add(known[1])
    above, below = (frozenset(side - {""}) for side in sides)
    if not above and (scale == 1 or not re.search("[a-z]", signs)):
        return None
    return Unit(re.sub(r"^(w|in) ", "", text.strip()), scale, above, below)


def is_quantity(field: Field) -> bool:
    return field.unit == "{unit}"


def fits(unit: Unit | None, field: Field) -> bool:
    """Whether a column in this unit can be the field: hectares are no supply."""
    if unit is None or not field.unit:
        return True
    if is_quantity(field):
        daily = {"day"} if field.name == "daily_capacity" else set()
        return unit.above <= set(MEASURES) and unit.below <= daily
    if field.unit.startswith("{currency}"):
        per_unit = {*MEASURES, *(["km"] if "km" in field.unit else [])}
        return unit.above <= set(CURRENCIES) and (unit.below <= per_unit or "/" not in field.unit)
    own = read_unit(field.unit.replace("{unit}", "m3"))
    return own is None or unit.above == own.above or ("%" in unit.above and "/100" in field.unit)


def factor(unit: Unit, field: Field, case_unit: str) -> float:
    """From a unit that fits the field to the case's own unit."""
    case = read_unit(case_unit)
    case_scale = case.scale if case else 1
    if is_quantity(field):
        return unit.scale / case_scale
    if field.unit.startswith("{currency}") or "{unit}" in field.unit:
        return unit.scale * (case_scale if unit.below & set(MEASURES) else 1)
    own = read_unit(field.unit)
    return unit.scale / own.scale if own and own.above == unit.above else 1
