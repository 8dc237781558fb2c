"""What a heading, a title or a label says, in English or Polish."""

import re
from collections.abc import Collection, Mapping
from functools import cache, lru_cache

from ...case import SETTINGS, TABLES, Field, Table
from ...case.spellings import DEPOT, PLANT, QUANTITY, SOURCE, split
from ...geo import provinces

fold = lru_cache(maxsize=16384)(provinces.fold)


@cache
def folded(spellings: str) -> frozenset[str]:
    return frozenset(map(fold, split(spellings)))


def own_names(definition: Table | Field) -> frozenset[str]:
    return frozenset(map(fold, (definition.name, definition.polish, definition.label)))


@cache
def _spellings(names: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(fold, names))


def spellings(definition: Table | Field) -> frozenset[str]:
    return _spellings((definition.name, definition.polish, definition.label, *definition.aliases))


ANY_QUANTITY = folded(QUANTITY)
RUNNING_NUMBER = folded("lp, l.p., nr, no, numer, poz, pozycja")
ROLE_HEADINGS = folded("type, role, kind, typ, rola, rodzaj, kategoria, strona")
SPECIES = folded(
    "pine, spruce, birch, oak, beech, fir, larch, alder, aspen, poplar, ash, pulpwood, sawlogs, "
    "firewood, pitwood, chips, sosna, świerk, brzoza, dąb, buk, jodła, modrzew, olcha, olsza, "
    "osika, topola, jesion, grab, daglezja, papierówka, tartaczne, opał, opałowe, kopalniak, "
    "kopalniaki, zrębki, iglaste, liściaste, s2a, s2b, s4, wc0, w0, wd"
)
_SIDES = {
    "sources": spellings(TABLES["sources"]) | folded(SOURCE),
    "plants": spellings(TABLES["plants"]) | folded(PLANT),
    "depots": spellings(TABLES["depots"]) | folded(DEPOT),
}
# Textbooks call the margins of a tableau a_i and b_j.
MARGINS = {
    "sources": spellings(TABLES["sources"].column("supply")) | folded("ai, a i"),
    "plants": (spellings(TABLES["plants"].column("demand")) - ANY_QUANTITY) | folded("bj, b j"),
}
COLUMN_WORDS = frozenset(
    word for table in TABLES.values() for field in table.columns for word in spellings(field)
) | {*RUNNING_NUMBER, *ROLE_HEADINGS, *MARGINS["sources"], *MARGINS["plants"]}

_TOTAL = re.compile(
    r"(razem|ogolem|lacznie|w tym|subtotal|sub total|grand total|podsumowanie|of which)\b.*"
    r"|.* (razem|ogolem|lacznie|subtotal)|suma( koncowa| czesciowa| calkowita)?|sum|totals?|polska"
)
_SPACED_OUT = re.compile(r"(?<=\b\w) (?=\w\b)")
_PERHAPS_TOTAL = re.compile(r"(suma|total|wszyscy|wszystkie|all) .*|.* (suma|total)")
_STATISTIC = re.compile(
    r"srednia|srednio|average|mean|bilans|saldo|roznica|nadwyzka|niedobor|balance|surplus|shortage"
    r"|stan na( dzien)?|rok|year|data|date|sporzadzila?|opracowala?|zatwierdzila?"
    r"|(laczn\w+ |calkowit\w+ )?(podaz|popyt|zapotrzebowanie|supply|demand)"
)


def is_total(label: str) -> bool:
    return label in ("Σ", "∑") or bool(_TOTAL.fullmatch(_SPACED_OUT.sub("", fold(label))))


def may_be_total(label: str) -> bool:
    """Also what may as well be a firm's name: Total Wood."""
    return is_total(label) or bool(_PERHAPS_TOTAL.fullmatch(fold(label)))


def is_statistic(label: str) -> bool:
    return bool(_STATISTIC.fullmatch(fold(label)))


@lru_cache(maxsize=16384)
def _phrases(text: str) -> tuple[str, ...]:
    words = fold(text).split()[:60]
    ends = ((at, end) for at in range(len(words)) for end in range(min(at + 4, len(words)), at, -1))
    return tuple(" ".join(words[at:end]) for at, end in ends)


def found_in(text: str, words: Collection[str]) -> str:
    """The first of the words to stand in the text, the longest where several start together."""
    return next((phrase for phrase in _phrases(text) if phrase in words), "")


def meaning_in(text: str, meanings: Mapping[str, frozenset[str]]) -> str | None:
    word = found_in(text, frozenset().union(*meanings.values()))
    return next((meaning for meaning, words in meanings.items() if word in words), None)


def table_named(text: str) -> str | None:
    """The table that a sheet's name or a title speaks of; none if of both sources and plants."""
    table = meaning_in(text, {name: spellings(table) for name, table in TABLES.items()})
    if table in MARGINS and all(found_in(text, _SIDES[side]) for side in MARGINS):
        return None
    return table


def side_named(text: str) -> str | None:
    """Whether the whole text is a word for sources, plants or depots."""
    return next((side for side, words in _SIDES.items() if fold(text) in words), None)


def is_species(text: str) -> bool:
    return bool(found_in(text, SPECIES))


def setting_named(text: str) -> str | None:
    """The key of a setting, from any of its names."""
    if text in SETTINGS:
        return text
    stem, dot, name = text.partition(".")
    if dot and name and (key := _setting_keys().get(f"{fold(stem)} name")):
        return key.replace("NAME", name.strip())
    return _setting_keys().get(fold(text))


@cache
def _setting_keys() -> dict[str, str]:
    # The label of a scaling, such as Supply, would take a total for a percentage.
    plain = {key: field for key, field in SETTINGS.items() if field.default != 100}
    labels = {w: key for key, field in plain.items() for w in spellings(field) if "." not in key}
    return labels | {fold(n): key for key, field in SETTINGS.items() for n in (field.polish, key)}
