"""Setting values: read from text, checked, and written back as text."""

import csv
import difflib
import io
from collections.abc import Iterator, Mapping
from typing import Any

from ...text import _, unit_name
from ..fields import Field, Kind, as_text, is_blank
from ..typed import with_decimal_dot
from .campaign import CAMPAIGN
from .common import GENERAL, LANES
from .depots import DEPOTS
from .sugar import SUGAR

GROUPS = {"all": GENERAL, "lanes": LANES, "sugar": SUGAR, "campaign": CAMPAIGN, "depots": DEPOTS}
SETTINGS = {field.name: field for group in GROUPS.values() for field in group}

# What-ifs on top of a case's own settings, as text or as values. A blank restores the default.
Changes = Mapping[str, Any]


def setting_field(key: str) -> Field:
    """Raises ValueError for a key that is no setting."""
    stem, dot, _name = key.partition(".")
    if field := SETTINGS.get(f"{stem}.NAME" if dot else key):
        return field
    if near := difflib.get_close_matches(key, SETTINGS, 1):
        raise ValueError(_("there is no such setting; did you mean {key}?").format(key=near[0]))
    raise ValueError(_("there is no such setting"))


def read_setting(key: str, cell: Any) -> Any:
    """The value, or None for a blank. Raises ValueError with the cause."""
    field = setting_field(key)
    if field.kind in (Kind.NUMBER, Kind.INTEGER) and isinstance(cell, str) and "," in cell:
        cell = with_decimal_dot(cell)
    return None if is_blank(cell) else field.convert(cell)


def setting_text(value: Any) -> str:
    """The text that `read_setting` reads back as `value`."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list | tuple):
        line = io.StringIO()
        csv.writer(line).writerow(value)
        return line.getvalue().strip()
    return "" if value is None else as_text(value)


class Settings(Mapping[str, Any]):
    """Checked values. Iteration covers those that were given; look-up falls back on defaults."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._given = {key: value for key, value in given.items() if value is not None}

    def __getitem__(self, key: str) -> Any:
        return self._given[key] if key in self._given else setting_field(key).default

    def __contains__(self, key: object) -> bool:
        return key in self._given

    def __iter__(self) -> Iterator[str]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)

    def __repr__(self) -> str:
        return f"Settings({self._given})"

    def factor(self, key: str) -> float:
        """A scaling key as a multiplier."""
        return float(self[key]) / 100

    def by_name(self, stem: str) -> dict[str, Any]:
        """The values of `stem.NAME` keys, by name."""
        prefix = f"{stem}."
        return {k.removeprefix(prefix): v for k, v in self.items() if k.startswith(prefix)}

    def changed(self, **values: Any) -> "Settings":
        return Settings({**self._given, **values})

    def unit_of(self, field: Field) -> str:
        return field.unit.format(unit=unit_name(self["unit"]), currency=unit_name(self["currency"]))
