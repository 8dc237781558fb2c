"""What a row says of where its place is, taken apart. Needs no gazetteer."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from babel import Locale
from babel.core import get_global

from .names import DISTRICT
from .provinces import fold, province_named

_POLISH_POSTCODE = re.compile(r"(?:\bPL[- ]?)?\b(\d\d) ?[-–] ?(\d{3})\b")
_OTHER_POSTCODE = re.compile(r"\b(?:[A-Z]{1,2}-)?(\d{3} ?\d\d|\d{4})(?= +[^\W\d]{2})|^\d{4,5}$")
_DATE_AS_STREET = re.compile(r"\b(ul|al|os|pl)\.? *\d+(-?go)?", re.I)
_HOUSE = re.compile(r" (?:nr\.? ?)?\d+ ?[a-zA-Z]?\b(?:(?:[/-]| m\.? ?| lok\.? ?)\d+[a-zA-Z]?)?")
_PARTS = re.compile(
    r"[,;()\n]| (?=(?i:(?:gm|pow|woj|ul)\.|(?:gmina|powiat|województwo|poczta) ))| (?=koło |k[./])"
)
_LABEL = re.compile(
    r"(?:(?P<commune>gmina|gm)|(?P<county>powiat|pow)|(?P<directorate>rdlp)"
    r"|(?P<post_town>poczta|kolo|k)) (?=\w)"
)
_STREET = re.compile(r"^(ul|ulica|al|aleja|aleje|os|pl|plac) ")
_FOREIGN_STREET = re.compile(
    r"(str|strasse|weg|allee|platz|gasse|vagen|gatan|street|road)$|^(rue|via) "
)
_AROUND_AREA = re.compile(
    r"^((miasto i gmina|gmina|gm|powiat|pow|miasto|m st|m|miejsko wiejska|miejska|wiejska"
    r"|rdlp|regionalna dyrekcja lasow panstwowych) )+"
    r"|( (gmina|miejsko|miejska|wiejska|miasto|obszar wiejski|grodzki|ziemski|county|\d))+$"
)
# The communes whose own names hold such a word. A test tries every name in the gazetteer.
_LIKE_A_TITLE = re.compile(r"\b((dobre|nowe|stare) miasto|miejska g[oó]rka)\b", re.I)
_COUNTRY_LANGUAGES = ("sv", "cs", "de", "pl", "en")
_COUNTRY_NICKNAMES = {"uk": "GB", "czech republic": "CZ", "holland": "NL", "d": "DE"}


class Address(NamedTuple):
    """Each part is folded, but for the province's official name and the country's ISO code.

    `by_name` says that the row gives no town, so that the place's own name stands for one.
    `whole` is the unparted text, kept where the parts would not tell places apart: Yard 1, Yard 2.
    """

    town: str = ""
    whole: str = ""
    post_town: str = ""
    commune: str = ""
    county: str = ""
    province: str = ""
    postcode: str = ""
    country: str = ""
    directorate: str = ""
    trade: str = ""
    by_name: bool = False

    @property
    def key(self) -> str:
        """The same for this place in another file."""
        parts = self.commune, self.county, self.province, self.postcode, self.country
        return "|".join((self.whole or self.town, self.post_town, *parts))

    @property
    def names(self) -> tuple[str, ...]:
        """To try in turn. What seems a post town may be a part of the name: Frankfurt (Oder)."""
        return self.whole, self.post_town and f"{self.town} {self.post_town}", self.town


def trade_named(name: str) -> str:
    if re.search(rf"\b({DISTRICT})\b", fold(name)):
        return "district"
    return "factory" if "cukrownia" in fold(name) else ""


@cache
def _countries() -> dict[str, str]:
    codes = {fold(old): new[0] for old, new in get_global("territory_aliases").items()}
    for language in _COUNTRY_LANGUAGES:
        for code, name in Locale(language).territories.items():
            codes |= {fold(name): code, fold(code): code}
    return {name: code for name, code in codes.items() if code.isalpha()} | _COUNTRY_NICKNAMES


def _postcode(text: str) -> str:
    """A spreadsheet takes a code without its hyphen for a number, and drops a leading zero."""
    if found := _POLISH_POSTCODE.search(text):
        return f"{found[1]}-{found[2]}"
    return re.sub(r"\D", "", text)


@lru_cache(4096)
def _area_name(text: str) -> str:
    name = _AROUND_AREA.sub("", fold(text))
    whole = _LIKE_A_TITLE.search(text)
    return fold(whole[0]) if whole and name in fold(whole[0]) else name


def parts_of(text: str) -> dict[str, str]:
    """The parts of an address in one cell: Stara Wieś 12, 21-010 Łęczna."""
    if text.replace(" ", "").isalpha() and not _PARTS.search(text) and not _LABEL.match(fold(text)):
        return {"town": fold(text)}
    parts: dict[str, str] = {}
    for pattern in (_POLISH_POSTCODE, _OTHER_POSTCODE):
        if "postcode" not in parts and (found := pattern.search(text)):
            parts["postcode"] = _postcode(found[0])
            text = text.replace(found[0], ",")
    names: list[tuple[bool, str]] = []
    for piece in _PARTS.split(_HOUSE.sub("#,", _DATE_AS_STREET.sub(r"\1.", text))):
        name, numbered = fold(piece), piece.endswith("#")
        if label := _LABEL.match(name):
            parts[str(label.lastgroup)] = name[label.end() :]
        elif names and province_named(name):
            parts["province"] = name
        elif names and len(name) > 1 and name in _countries():
            parts["country"] = name
        elif name and not (_STREET.match(name) or (numbered and _FOREIGN_STREET.search(name))):
            names.append((not numbered, name))
    # A firm's name comes before these two, and the house number follows the village's.
    last = [name for _plain, name in sorted(names[-2:], key=lambda entry: entry[0])]
    parts |= dict(zip(("town", "post_town"), last, strict=False))
    parts.setdefault("town", parts.get("commune", ""))
    return parts


def read_address(name: str, town: str = "", address: str = "", **columns: str) -> Address:
    """`columns` are further parts, and go before the same parts of the texts."""
    text = town or address or name
    parts = parts_of(address) | parts_of(town) if town and address else parts_of(text)
    if not (town or address) and name.isdigit():
        # A grower's or a customer's number, though it may look like a postcode.
        parts = {"town": name}
    if not (town or address) or not (parts["town"] or "postcode" in parts):
        parts["whole"] = fold(text)
    parts |= {part: cell for part, cell in columns.items() if cell}
    for area in parts.keys() & ("commune", "county", "directorate"):
        parts[area] = _area_name(parts[area])
    if "province" in parts:
        parts["province"] = province_named(parts["province"]) or ""
    if "postcode" in parts:
        parts["postcode"] = _postcode(parts["postcode"])
    if country := fold(parts.pop("country", "")):
        parts["country"] = _countries().get(country, country)
    if "directorate" in parts and not town:
        parts["trade"] = "district"
    return Address(**parts, by_name=not (town or address))
