"""Units in headings, in titles and after numbers: tys. t, zł/m³, gr/tkm, ($000s)."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from ...case import Field
from .words import fold

MEASURES = {"t", "m3", "m3fub", "m3sub", "m3sk", "mp", "szt", "pallets", "l", "bu"}
# What a haulier may quote a price for. How much it holds must be asked.
LOADS = {"trip", "wagon", "container"}
UNKNOWN_MEASURE = "?"
TIMES_A_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 52}
MILE = 1.609344
# Spellings, their size, and the base unit that they count in.
_DEFINITIONS = (
    ("tys tysiace tysiacach tysiecy thousand thousands 000 000s x1000 103", 1e3, ""),
    (
        "tsd tausend tusen tis tisic duizend duizenden ribu ribuan milliers migliaia тис тыс",
        1e3,
        "",
    ),
    ("setki setek setkach hundred hundreds 00s x100", 100, ""),
    ("dziesiatkach tens x10", 10, ""),
    ("mln miliony milionach milionow million millions mio millones juta", 1e6, ""),
    ("mld billion billions", 1e9, ""),
    ("w in x netto brutto ht ttc of a one unit units i and und kazdy kazda", 1, ""),
    ("loaded laden ladowny ladownego metric green wet di", 1, ""),
    (
        "rok roku rocznie roczna roczny roczne year yr yearly annual annum sezon jahr an ano",
        1,
        "year",
    ),
    ("kw kwartal kwartalnie kwartalna kwartalny kwartalne quarter quarterly", 1, "quarter"),
    ("mies mc miesiac miesiecznie miesieczna miesieczny miesieczne month monthly", 1, "month"),
    ("tydz tydzien tygodniowo tygodniowa tygodniowy tygodniowe week weekly", 1, "week"),
    (
        "t ton tona tony tone tonach tonne tonnes tons tonnen tun tunu tonelada tonnellata mg",
        1,
        "t",
    ),
    ("kt", 1e3, "t"),
    ("dt q kwintal kwintale kwintali kwintalach quintal quintals qx", 0.1, "t"),
    ("kg", 1e-3, "t"),
    ("lb lbs", 0.45359237e-3, "t"),
    ("m3 cbm kubik kubiki kubikow fm efm", 1, "m3"),
    ("l ltr litr litry litrow litrach litre litres liter liters litri litros", 1, "l"),
    ("hl", 100, "l"),
    ("mp m3p rm", 1, "mp"),
    ("szt sztuk sztuke pcs", 1, "szt"),
    ("pallet pallets palet paleta palety paletu palete palette paletten pal plt", 1, "pallets"),
    ("pale pales palets", 1, "pallets"),
    ("bu bushel bushels", 1, "bu"),
    ("km kilometr kilometry kilometrach kilometres kilometers", 1, "km"),
    ("m", 1e-3, "km"),
    ("mi mile miles", MILE, "km"),
    ("zl pln zlotych zlote zlotowkach", 1, "PLN"),
    ("gr grosz grosze groszy groszach", 0.01, "PLN"),
    ("eur euro euros", 1, "EUR"),
    ("eurocent eurocents eurocentach", 0.01, "EUR"),
    ("uscent", 0.01, "USD"),
    ("pence", 0.01, "GBP"),
    ("oere", 0.01, "kr"),
    ("dollars dolarach", 1, "USD"),
    ("kc", 1, "CZK"),
    ("лв", 1, "BGN"),
    ("руб", 1, "RUB"),
    ("rp", 1, "IDR"),
    ("rs", 1, "INR"),
    ("tl", 1, "TRY"),
    ("lei", 1, "RON"),
    ("грн", 1, "UAH"),
    ("т", 1, "t"),
    ("kr", 1, "kr"),
    ("ha", 1, "ha"),
    ("d doba dobe dzien dni day days", 1, "day"),
    ("h godz", 1, "h"),
    ("kurs przejazd samochod auto ciezarowke ciezarowka zestaw pojazd fracht", 1, "trip"),
    ("trip truck truckload load lorry vehicle lkw fuhre souprava kamion lass", 1, "trip"),
    ("wagon wagony railcar", 1, "wagon"),
    ("kontener container", 1, "container"),
    ("pct proc", 1, "%"),
    ("deg stopnie", 1, "°"),
)
_WORDS = {word: (size, base) for words, size, base in _DEFINITIONS for word in words.split()}
_WORDS |= {name: (1, name) for name in ("m3fub", "m3sub", "m3sk")}
_SIGNS = {"€": " eur ", "$": " usd ", "£": " gbp ", "₹": " inr ", "%": " pct ", "°": " deg "}
_SIGNS |= {"₽": " руб ", "₴": " uah ", "₺": " tl "}
_DOLLARS = {"r": " brl ", "a": " aud ", "au": " aud ", "c": " cad ", "ca": " cad ", "nz": " nzd "}
PER = re.compile(r"/|\b(?:za|na|per|pro|par|por|je|за)\b")
# Small coins, whose names are other words too, unless a price is for something.
_COINS = {"cent|ct|centimes?|céntimos?": "eurocent", "cents|¢": "uscent", "öre|øre": "oere"}
_BRACKETS = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
# As in “Koszt dostawy 1 palety, zł”.
_FOR_ONE = re.compile(r"(.+?)(?: za)? 1 ([^\W\d]\w*), ?(\S+)")
_MONEY = r"(?P<money>zł|kč|kr|[a-z]{3}|[$€£])"
# As in kDKK, TEUR, M€, k PLN, $m and EURm.
_SIZED_MONEY = (
    re.compile(rf"(?<![\w/])(?P<size>[km] ?|t){_MONEY}(?!\w)"),
    re.compile(rf"(?<!\w){_MONEY}(?P<size>[km])\b"),
)
# Most texts are names, and known by this at once. Shorter words may be two, as kEUR is.
_LONG_WORD = re.compile(r"(?!tono|cent)[a-z]{6,}\b")
_AMOUNT = re.compile(r"(?!(19|20)\d\d\b)\d[\d.,]*")
_COMMON_WORDS = {"all", "top", "try", "cup", "mad", "pen", "bob", "gel", "sos", "mop", "kes", "rub"}


@lru_cache(maxsize=4096)
def _currency(word: str) -> bool:
    if len(word) != 3 or word in _COMMON_WORDS:
        return False
    from babel.numbers import get_territory_currencies, is_currency

    # A code begins with its country's, and one that is no longer in use is likelier a word.
    code = word.upper()
    return is_currency(code) and code in get_territory_currencies(code[:2])


def _size_spelt_out(found: re.Match[str]) -> str:
    money = found["money"]
    if found[0] == "kron" or (len(money) == 3 and not _currency(money)):
        return found[0]
    return f"{'mln' if found['size'][0] == 'm' else 'tys'} {money}"


def _price_spelt_out(signs: str) -> str:
    """In the usual form, for “per t USD”, and for “PLN t km” where a heading can hold no slash."""
    signs = re.sub(rf"^((?:{PER.pattern}) .+) (?:in|w) (.+)", r"\2 \1", signs)
    words = signs.split()
    if len(words) not in (2, 3):
        return signs
    bases = [_WORDS.get(fold(_SIGNS.get(word, word)), (1, ""))[1] for word in words]
    paid = [base.isupper() or _currency(word) for word, base in zip(words, bases, strict=True)]
    if len(words) == 3 and paid[2] and PER.fullmatch(words[0]):
        return " ".join([words[2], *words[:2]])
    if paid[0] and bases[1] in MEASURES and bases[2:] in ([], ["km"]):
        return "/".join(words)
    return signs


@dataclass(frozen=True)
class Unit:
    """`scale` leads to the base units, which stand `above` and `below` the stroke."""

    text: str
    scale: float
    above: frozenset[str]
    below: frozenset[str]
    period: str = ""

    @property
    def measure(self) -> str:
        return min(MEASURES & (self.above | self.below), default="")

    @property
    def currency(self) -> str:
        return min((base for base in self.above if base.isupper() or base == "kr"), default="")


@lru_cache(maxsize=4096)
def read_unit(text: str) -> Unit | None:
    """None unless all of the text is a unit."""
    if "Q" in text.split() or len(text) > 60:
        # A name or a quantity's symbol; the quintal is q.
        return None
    word = text if text.isdigit() else (long := _LONG_WORD.match(fold(text))) and long[0]
    if word and word not in _WORDS:
        return None
    # Merchants write MT for the metric ton; Mt may be a million.
    signs = re.sub(r"\b(MT|mt)\b", "t", unicodedata.normalize("NFKC", text))
    signs = signs.casefold().replace("^", "").replace("m-c", "mc")
    signs = re.sub(r"\b1[,. ]000\b", "1000", signs)
    # An export's heading can hold no slash or space: L_DOBA, 1000L.
    signs = re.sub(r"(?<=[a-z3])_(?=(doba|dzien|day)$)", "/", signs)
    signs = re.sub(r"(?<=00)(?=(l|kg|t)\b)", " ", signs)
    signs = re.sub(r"\bp\. ?a\.?$", "per year", signs)
    signs = re.sub(r"\b([km]?t)p[ay]$", r"\1 per year", signs).replace("mt per", "mln t per")
    signs = re.sub(r" (and|a|i|och|und|y|et|et par) (?=km$)", "/", signs.replace("_", " "))
    for pattern in _SIZED_MONEY:
        signs = pattern.sub(_size_spelt_out, signs)
    signs = signs.replace("miles de ", "tys ")
    signs = re.sub(r"\b([a-z]{1,2})\$", lambda found: _DOLLARS.get(found[1], found[0]), signs)
    signs = _price_spelt_out(signs)
    for spellings, coin in _COINS.items():
        signs = re.sub(rf"^(in |en |i )?({spellings})(?= ?({PER.pattern}))", coin, signs)
    # Alone, it would be the foot.
    signs = re.sub(r"\bft(?=/)", "huf", signs)
    signs = re.sub(r"(?<=/) ?24 ?(h|godz)\b", "d", signs.translate(str.maketrans(_SIGNS)))
    scale, sides = 1.0, (set[str](), set[str]())
    for position, part in enumerate(PER.split(signs)):
        spaced = re.sub(r"\b(t|ton|m3|tono)km\b", r"\1 km", fold(part))
        spaced = re.sub(r"\btonokilometr\w*", "t km", spaced).replace("tono ", "t ")
        is_paid = position == 1 and any(base.isupper() for base in sides[0])
        for word, following in pairwise([*spaced.split(), ""]):
            known, (size, base) = _WORDS.get(word), _WORDS.get(following, (1, ""))
            if (
                not known
                and word.isdigit()
                and (
                    word in ("100", "1000")
                    or (position and (base in MEASURES | {"km"} or size >= 100))
                )
            ):
                known = float(word), ""
            elif not known and _currency(word):
                known = 1, word.upper()
            elif not known and is_paid and signs.endswith(part) and part.strip().isalpha():
                # “1000 €/v” still gives its currency and its scale.
                known = 1, UNKNOWN_MEASURE
            if not known or not known[0]:
                return None
            scale *= 1 / known[0] if position else known[0]
            sides[bool(position)].add(known[1])
    period = min(TIMES_A_YEAR.keys() & (sides[0] | sides[1]), default="")
    above, below = (frozenset(side - {"", period}) for side in sides)
    scaled = scale != 1 and re.search("[a-z']|^000$", signs)
    # In “Final mile £/t” the mile is a word.
    is_mixed = "km" in above and any(base.isupper() for base in above)
    if (
        is_mixed
        or any(base.isupper() for base in below)
        or above & LOADS
        or not (above or scaled or (below - {"day", "h"} and not signs.startswith("/")))
    ):
        return None
    return Unit(re.sub(r"^(w|in) ", "", text.strip()), scale, above, below, period)


@lru_cache(maxsize=8192)
def split_unit(text: str) -> tuple[str, Unit | None]:
    """A heading's words, and the unit that stands in brackets or at its end."""
    text = re.sub(r"[*¹²]+\)?$", "", text)
    words, comma, last = text.rpartition(",")
    if comma and (unit := read_unit(last)) and unit.currency and is_per_load(words):
        # What stands in the brackets of “Price a trip (30 m3), zł” is the load.
        return words, unit
    each = _FOR_ONE.fullmatch(text)
    if each and read_unit(each[2]) and (unit := read_unit(f"{each[3]}/{each[2]}")):
        return each[1], unit
    for bracket in _BRACKETS.finditer(text):
        inner = bracket[1] or bracket[2] or ""
        # In “Kč/load (30 m3)” the brackets say how much the price is for.
        words, unit = (
            split_unit(text[: bracket.start()].strip()) if inner[:1].isdigit() else ("", None)
        )
        if unit and unit.currency and unit.below:
            return words, unit
        if unit := read_unit(inner) or next(units_within(inner), None):
            return _with_divisor(f"{text[: bracket.start()]}{text[bracket.end() :]}".strip(), unit)
    for start in re.finditer(r"^|(?<=[\s_,])(?=\S)", text[:200]):
        tail = text[start.end() :]
        # A lone capital is a name's initial: Zakład T.
        if not (len(tail) == 1 and tail.isupper()) and (unit := read_unit(tail)):
            return text[: start.end()].rstrip(" _,"), unit
    unit = next((unit for unit in units_within(text) if unit.scale >= 1e3), None)
    return (text.replace(unit.text, "") if unit else text), unit


def _with_divisor(words: str, unit: Unit) -> tuple[str, Unit]:
    """In “Cost per tonne per mile (£)”, half of the unit stands outside the brackets."""
    for per in PER.finditer(words.lower()) if unit.currency and not unit.below else ():
        whole = read_unit(f"{unit.text} {words[per.start() :].strip()}")
        if whole and ("km" in whole.below or whole.measure):
            return words[: per.start()].strip(), whole
    return words, unit


def units_within(text: str) -> Iterator[Unit]:
    """The runs of words that are units, anywhere in a title or a note."""
    for clause in re.split(r"[\[\]():;]|,(?!\d)|\.$", text[:400]):
        yield from _units_among(clause.split()[:40])


def _units_among(words: list[str]) -> Iterator[Unit]:
    taken: set[int] = set()
    for length in range(min(6, len(words)), 0, -1):
        for start in range(len(words) - length + 1):
            span, run = range(start, start + length), " ".join(words[start : start + length])
            if taken.intersection(span) or not (unit := read_unit(run)):
                continue
            if len(words) > 1 and len(fold(run).removeprefix("w ")) == 1 and run[-1] not in "t$€£":
                continue
            taken.update(span)
            # A limit of 5 tys. t, or of 1000 t, says nothing about the table's unit.
            amount = _AMOUNT.fullmatch(words[start - 1]) or words[start].isdigit()
            # Nor is “gr. 2” in grosze: a number after a lone word makes it a label.
            is_label = length == 1 and "".join(words[span.stop :][:1]).isdigit() and "/" not in run
            if not is_label and (not (start and amount) or words[start - 1] in ("w", "in")):
                yield unit


def holds_price(text: str) -> bool:
    """Whether a figure in a sentence is followed by a currency."""
    after = re.findall(r"\d ?([^\s\d/(\[]+)(?=/| |$)", text)
    return any(unit and unit.currency for unit in (read_unit(word.rstrip(".,")) for word in after))


def period_in(text: str) -> str:
    """The span of time that a heading's figures are for. May of the year 2024 is no year."""
    words = re.sub(r"\d{4} roku?\b|\b(\d|i+|iv) kw\w*", "", fold(text.replace("m-c", "mc"))).split()
    bases = (_WORDS.get(word, (1, ""))[1] for word in words)
    return next((base for base in bases if base in TIMES_A_YEAR), "")


def is_quantity(field: Field) -> bool:
    return field.unit == "{unit}"


def is_money(field: Field) -> bool:
    return field.unit.startswith("{currency}")


def fits(unit: Unit | None, field: Field) -> bool:
    """Whether a column in this unit can be the field: hectares are no supply."""
    if unit is None or not field.unit:
        return True
    if unit.currency and "{currency}" not in field.unit:
        return False
    if field.name == "min_take" and unit.above == {"%"}:
        return True
    if is_quantity(field):
        daily = {"day"} if field.name in ("daily_capacity", "supply", "demand") else set()
        return unit.above <= MEASURES and unit.below <= daily
    if is_money(field):
        per = MEASURES | LOADS | {UNKNOWN_MEASURE} | ({"km"} if "km" in field.unit else set())
        each = unit.below <= per if "/" in field.unit else not unit.measure
        return unit.above <= {unit.currency} and each
    own = read_unit(field.unit.replace("{unit}", unit.measure or "t"))
    # A truck's volume is counted in whichever cubic metres the case has.
    same = own is not None and {base[:2] for base in unit.above} == own.above == {"m3"}
    return (
        own is None
        or same
        or (not unit.above and bool(unit.below & LOADS))
        or unit.above == own.above
        or ("%" in unit.above and "/100" in field.unit)
    )


def factor(unit: Unit, field: Field, case_unit: str) -> float:
    """From a unit that fits the field to the case's own unit."""
    case = read_unit(case_unit)
    case_scale = case.scale if case else 1
    if field.unit.startswith("{unit}"):
        return unit.scale / case_scale
    if is_money(field) or "{unit}" in field.unit:
        return unit.scale * (case_scale if unit.below & MEASURES else 1)
    own = read_unit(field.unit)
    return unit.scale / own.scale if own and own.above == unit.above else 1


def is_per_load(text: str) -> bool:
    """Whether a heading or a title gives a price for a whole truck or wagon, and none per tonne."""
    words = fold(text.replace("/", " per ")).replace(" 1 ", " ").split()
    loads = [
        after in ("kursu", "kursow") or _WORDS.get(after, (1, ""))[1] in LOADS
        for before, after in pairwise(words)
        if PER.fullmatch(before) or (after.startswith("kurs") and after != "kurs")
    ]
    each = any(unit.currency and unit.measure for unit in units_within(text))
    return (any(loads) or "trip" in words[:1]) and not each
