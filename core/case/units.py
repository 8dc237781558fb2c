"""How much the case's unit of quantity is, for figures that need real tonnes or cubic metres."""

import unicodedata

# The unit of a case that counts whole trucks.
TRUCKLOADS = "loads"
_MULTIPLES = {
    **dict.fromkeys(["tys", "tysiące", "tysięcy", "thousand", "1000", "000"], 1e3),
    **dict.fromkeys(["mln", "miliony", "million"], 1e6),
    "100": 100.0,
}
_TONNES = {
    **dict.fromkeys(["t", "mg", "ton", "tona", "tony", "tons", "tonne", "tonnes"], 1.0),
    **dict.fromkeys(["dt", "q", "kwintal", "kwintale", "kwintali", "quintal", "quintals"], 0.1),
    "kg": 1e-3,
    "kt": 1e3,
}
# The German trade's names for a cubic metre of wood, which a case keeps.
SOLID_METRES = {"fm": "Fm", "efm": "Efm"}
_CUBIC_METRES = dict.fromkeys(["cbm", *SOLID_METRES], 1.0) | {"hl": 0.1}
_CUBIC_METRES |= dict.fromkeys(["l", "litry", "litrów", "litres"], 1e-3)


def _parts(unit: str) -> tuple[float, str]:
    words = unicodedata.normalize("NFKC", unit).casefold().replace(".", " ").replace("^", "")
    first, _space, rest = " ".join(words.split()).partition(" ")
    return (_MULTIPLES[first], rest) if first in _MULTIPLES else (1.0, words.strip())


def tonnes_in(unit: str) -> float | None:
    """The tonnes in one of this unit; None if it is no weight."""
    multiple, base = _parts(unit)
    return multiple * _TONNES[base] if base in _TONNES else None


def cubic_metres_in(unit: str) -> float | None:
    """The m3 in one of this unit; None if it is no true volume, as a stacked one is not."""
    multiple, base = _parts(unit)
    # The trade's m3fub is one.
    size = 1.0 if base.startswith("m3") else _CUBIC_METRES.get(base)
    return size and multiple * size
