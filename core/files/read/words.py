"""What a heading, a title or a label says, by data/vocabulary.toml."""

import re
import tomllib
from collections import Counter, defaultdict
from collections.abc import Collection
from functools import cache, lru_cache
from typing import NamedTuple

from ...case import Field, Table
from ...geo import provinces
from ...geo.names import DISTRICT
from ...paths import DATA

fold = lru_cache(maxsize=65536)(provinces.fold)

# These are looked up on their own, and add no meaning to a heading.
_WHOLE_CELL = {"yes", "no", "months", "secondary", "rest", "room", "rule", "both_ways", "hauled"}
_WHOLE_CELL |= {"closing", "polarisation", "sawmill", "beet_trade", "turnover", "load"}
_WHOLE_CELL |= {"not_before", "not_after"}
_ARROW = re.compile(r"[→⇒➔]|[-=]?>|–|—| - ")
_SPACED_OUT = re.compile(r"(?<=\b\w) (?=\w\b)")
_YEAR = r"(?:19|20)\d\d"
ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
_ROMAN = "|".join(ROMAN[:4])
_NUMBERED_PERIOD = re.compile(
    rf"(?:q ?[1-4]|(?:{_ROMAN}|[1-4]) ?(?:kw|kwartal|q|quarter|quartal|polrocze)"
    rf"|(?:kw|kwartal|quarter|quartal|kv|tydzien|tydz|week|wk|month|miesiac|period|okres)"
    rf" ?(?:{_ROMAN}|\d\d?))"
)
_QUARTER = re.compile("kwartal|quarter|quartal|kvartal|kw|kv|q")
_DATE = re.compile(rf"{_YEAR} \d\d?( \d\d?)?( 00 00 00)?|(\d\d? ){{1,2}}{_YEAR}")
_PLACE_WORD = re.compile(
    rf"^(({DISTRICT}|cukrownia|wojewodztwo|woj|skladnica) (?=\D)"
    r"|(tartak|zaklad|kopalnia|zwirownia|sawmill|sagewerk|forstamt|werk|zuckerfabrik|cukrovar|sucrerie|scierie)"
    r" (w |we |de )?(?=[a-z]{3}))"
)
_DENIAL = re.compile(r"\b(nie|brak|no|not|never|cannot|don t|can t|nicht|kein\w*|nelze) [a-z]")
# A bare hyphen parts two names only if nothing else could: Bielsko-Biała - Łódź.
BOTH_ENDS = re.compile(
    r"^(.+?)(?: - | ?(?:->|[–—→>]) ?| (?:to|do) (?!.*(?: - |[–—→>]))"
    r"| ?[-_/] ?(?!.* (?:to|do) )(?=[^-–—→>_/]+$))(.+)$"
)
SIDES = {"source": "sources", "plant": "plants", "depot": "depots", "terminal": "terminals"}


class Sense(NamedTuple):
    """`meanings` are in the text's order. `rest` is what it says besides, as typed."""

    meanings: tuple[str, ...]
    rest: str


@cache
def _sections() -> dict[str, dict[str, str]]:
    return tomllib.loads((DATA / "vocabulary.toml").read_text(encoding="utf-8"))


@cache
def _species() -> dict[str, str]:
    listed = _sections()["species"]
    return {fold(word): name for name in listed for word in (name, *listed[name].split(","))}


def is_species(text: str) -> bool:
    return says(text, "tree") or fold(text) in _species()


def assortment_words(name: str) -> list[str]:
    """The form in which assortments are compared: SO S2A is S2A sosna."""
    return sorted(_species().get(word, word) for word in fold(name).split())


def timber_class(heading: str) -> str:
    """The start of the Polish assortment codes that a heading gives, as in “Stos (S)”."""
    found = set(re.findall(r"(?<![^\W_])(W[A-D]?|S[1-4]?)(?![^\W_])", heading))
    return found.pop() if len(found) == 1 else ""


def is_of_class(assortment: str, start: str) -> bool:
    codes = re.findall(r"\b(?:w[a-d]|s[1-4])\w*", fold(assortment))
    return bool(start) and any(code.startswith(start.lower()) for code in codes)


@cache
def _vocabulary() -> dict[str, list[str]]:
    words: dict[str, list[str]] = defaultdict(list)
    for meanings in (some for language, some in _sections().items() if language != "species"):
        for meaning, listed in meanings.items():
            words[meaning] += [
                " ".join(fold(word) + "*" * word.endswith("*") for word in phrase.split())
                for phrase in listed.split(",")
            ]
    return words


@cache
def _phrases() -> dict[str, list[tuple[list[str], str]]]:
    """By their first two letters, the longest first."""
    phrases = defaultdict(list)
    for meaning, listed in _vocabulary().items():
        for phrase in listed if meaning not in _WHOLE_CELL else ():
            phrases[phrase.split()[0][:2]].append((phrase.split(), meaning))
    for some in phrases.values():
        some.sort(key=lambda entry: (-len(entry[0]), -len(entry[0][0].rstrip("*"))))
    return dict(phrases)


def _spells(word: str, pattern: str) -> bool:
    return word.startswith(pattern[:-1]) if pattern[-1] == "*" else word == pattern


@lru_cache(maxsize=16384)
def sense(text: str) -> Sense:
    typed = [word for word in re.split(r"[\W_]+", text[:300]) if word]
    words = list(map(fold, typed))
    meanings, rest, at = [], [], 0
    while at < len(words):
        for phrase, meaning in _phrases().get(words[at][:2], ()):
            if len(phrase) <= len(words) - at and all(map(_spells, words[at:], phrase)):
                meanings.append(meaning)
                rest += typed[at : at + 1] * (meaning == "tree")
                at += len(phrase)
                break
        else:
            rest.append(typed[at])
            at += 1
    return Sense(tuple(meanings), " ".join(rest))


def says(text: str, *meanings: str) -> bool:
    """Whether any word of the text has one of these meanings."""
    return any(meaning in meanings for meaning in sense(text).meanings)


def means(text: str, *meanings: str) -> bool:
    """Whether the text says that, and nothing unknown."""
    return not sense(text).rest and says(text, *meanings)


def leg_named(text: str, by_ends: bool = True) -> str:
    """The leg that words such as “Forest to depot” mean, if any.

    Only in a list of legs do its ends alone tell: elsewhere “Forest to mill” is the one rate.
    """
    telling = ("from", "to", "depot", *(SIDES if by_ends else ()))
    said = [one for one in sense(_ARROW.sub(" to ", text)).meanings if one in telling]
    if "depot" not in said or len(said) < 2:
        is_direct = [one for one in said if one in SIDES] == ["source", "plant"]
        return "direct" * bool(is_direct or re.search(r"\b(direct|bezposredni)", fold(text)))
    before = said[: said.index("depot")][-1:]
    return "inbound" if before in (["to"], ["source"]) else "outbound"


def has_word(heading: str, meaning: str) -> bool:
    """`secondary` is a part of another figure, or that with tax. `rest` is what is left of one,
    and `room` the most that a place takes. A `rule` is a word that gives a sentence one.
    """
    return bool(_any_phrase(meaning).search(fold(heading)))


def is_phrase(text: str, meaning: str) -> bool:
    return bool(_any_phrase(meaning).fullmatch(fold(text)))


@cache
def _any_phrase(meaning: str) -> re.Pattern[str]:
    phrases = (re.escape(phrase).replace(r"\*", r"\S*") for phrase in _vocabulary()[meaning])
    return re.compile(rf"(?<!\S)({'|'.join(phrases)})(?!\S)")


def denies(remark: str) -> bool:
    """Whether a remark on a lane may rule it out."""
    return says(remark, "banned", "closed") or bool(_DENIAL.search(fold(remark)))


def flag_in(text: str) -> bool | None:
    if says(text, "banned", "closed"):
        return False
    if fold(text) in _vocabulary()["yes"] or means(text, "open", "active", "allowed"):
        return True
    return False if fold(text) in _vocabulary()["no"] else None


def side_in(text: str) -> str | None:
    """The table of places that the text speaks of, if of one alone."""
    sides = {SIDES[meaning] for meaning in sense(text).meanings if meaning in SIDES}
    return sides.pop() if len(sides) == 1 else None


@lru_cache(maxsize=16384)
def is_period(text: str) -> bool:
    folded = fold(text)
    bare = re.sub(rf"{_YEAR}( r| roku)?|(?<=[a-z]) \d\d$", "", folded).strip()
    numbered = _NUMBERED_PERIOD.fullmatch(folded) or _NUMBERED_PERIOD.fullmatch(bare)
    return bool(numbered or _DATE.fullmatch(folded)) or bare in _vocabulary()["months"]


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(fold(text)))


def month_number(word: str) -> int:
    """From 1, or 0 for any other word. Each language begins with its twelve, in order."""
    if word not in _vocabulary()["months"]:
        return 0
    listed = (own["months"].split(",")[:12] for own in _sections().values() if "months" in own)
    starts = {fold(name)[:3]: at for names in listed for at, name in enumerate(names, 1)}
    return starts.get(word[:3], 0)


def period_key(text: str) -> tuple[str, int, str]:
    """Quarter, month or neither; its number, else 0; its year. Q1 and I kw. have one key."""
    year = "".join(re.findall(_YEAR, text))
    bare = re.sub(rf"{_YEAR}( r| roku)?", "", fold(text)).strip()
    if month := month_number(bare):
        return "month", month, year
    count, quarters = _QUARTER.subn("", bare)
    count = count.strip()
    number = ROMAN.index(count) + 1 if count in ROMAN else count.isdecimal() and int(count)
    return "quarter" * bool(quarters), int(number), year


def is_year(text: str) -> bool:
    return bool(re.fullmatch(_YEAR, text))


@lru_cache(maxsize=65536)
def timeless(text: str) -> str:
    """A heading or a title without what changes from one month's file to the next."""
    words = fold(re.sub(rf"(?<![^\W_]){_YEAR}(/\d\d)?(?![^\W_])", " ", text)).split()
    return " ".join(word for word in words if word not in _vocabulary()["months"]) or "#"


# What stands among the totals, and is no sum.
_ASIDES = {"statistic", "as_at"}


@cache
def _total_pattern() -> re.Pattern[str]:
    words = [word for meaning in ("all", "total", *_ASIDES) for word in _vocabulary()[meaning]]
    return re.compile(rf"\b({'|'.join(words).replace('*', '[a-z]*')})\b")


@lru_cache(maxsize=65536)
def total_word(label: str) -> str:
    """“all” for what is surely a total, “total” for what may be a firm, “statistic”, or “”."""
    if label in ("Σ", "∑"):
        return "all"
    folded = _SPACED_OUT.sub("", fold(label))
    if not _total_pattern().search(folded):
        return ""
    meanings, rest = sense(folded)
    if "all" in meanings and (not rest or "polska" not in folded):
        return "all"
    if "total" in meanings:
        return "statistic" if {"supply", "demand", "cost", "quantity"} & {*meanings} else "total"
    return "statistic" if _ASIDES & {*meanings} and not rest.strip("0123456789 ") else ""


def own_names(definition: Table | Field) -> set[str]:
    return {fold(definition.name), fold(definition.polish), fold(definition.label)}


def latest_year(text: str) -> int:
    return max(map(int, re.findall(rf"\b{_YEAR}\b", text)), default=0)


def short_names(names: Collection[str]) -> dict[str, str]:
    """For each name, what follows a first word that others have too, such as Mill."""
    split = {name: name.split(" ", 1) for name in names}
    firsts = Counter(words[0] for words in split.values())
    return {
        name: words[1]
        for name, words in split.items()
        if firsts[words[0]] > 1 and words[1:] and len(words[1]) > 2 and words[1][0].isalpha()
    }


@lru_cache(maxsize=65536)
def loosely(name: str) -> str:
    """The form in which two tables' names are compared."""
    return _PLACE_WORD.sub("", fold(name)) or name
