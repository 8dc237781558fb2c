"""A place's name without what people put around it."""

import re
from collections.abc import Mapping
from functools import lru_cache

from .place import Place

Index = Mapping[str, list[Place]]

DISTRICT = "nadlesnictwo|nadl|n ?ctwo"
_TITLES = re.compile(
    rf"^((pgl |lp )*({DISTRICT}|lesnictwo)|cukrownia|oddzial|skladnica|tartak|zaklad|kopalnia"
    r"|sklad drewna|sklad|magazyn"
    r"|m|miasto|wies|depot|mine|factory|plant|sawmill|forest district|forstamt|sagewerk|werk)"
    r"( w| we)? "
)
_LEGAL_FORMS = re.compile(
    r" (s ?a|sp z ?o ?o|sp ?[jk]|s c|spolka (akcyjna|jawna|komandytowa|cywilna|z o o"
    r"|z ograniczona odpowiedzialnoscia)|ltd|gmbh)\b| oddzial$"
)
# A branch lies where its own name says, wherever its company does.
_COMPANY_OF_BRANCH = re.compile(r"^.+ (?=oddzial )")
_SHORT_FORMS = {
    "wlkp": "wielkopolsk",
    "maz": "mazowieck",
    "sl": "slask",
    "lub": "lubelsk",
    "podl": "podlask",
    "tryb": "trybunalsk",
    "kuj": "kujawsk",
    "pom": "pomorsk",
}


@lru_cache(2**16)
def readings(name: str) -> tuple[str, ...]:
    """The keys that a folded name may have, the most literal first."""
    if " " not in name:
        return (name,)
    keys = [name, _COMPANY_OF_BRANCH.sub("", _LEGAL_FORMS.sub("", name))]
    while (shorter := _TITLES.sub("", keys[-1])) != keys[-1]:
        keys.append(shorter)
    stem, _space, last = keys[-1].rpartition(" ")
    if last in _SHORT_FORMS:
        keys += [f"{stem} {_SHORT_FORMS[last]}{ending}" for ending in ("i", "a", "ie")]
    if stem in ("kol", "kolonia"):
        keys += [f"kolonia {last}", f"{last} kolonia"]
    elif last in ("kol", "kolonia"):
        keys += [f"{stem} kolonia", f"kolonia {stem}"]
    return tuple(dict.fromkeys(keys))


def is_short_for(name: str, whole: str) -> bool:
    """Word for word, with one of them in full: Hann. Münden, Lohr a. Main."""
    words, full = name.split(), whole.split()
    return (
        len(words) == len(full) > 1
        and all(map(str.startswith, full, words))
        and any(len(word) > 3 and word in full for word in words)
    )


def look_up(index: Index, *names: str) -> list[Place]:
    for name in names:
        for key in readings(name) if name else ():
            if places := index.get(key):
                return places
    return []
