"""A case: its table and setting definitions, the checked `Case`, and its `Settings`."""

from .build import build_case, edit_case
from .case import Case
from .fields import Field, Kind
from .settings import SETTINGS, Changes, Settings, setting_field, setting_text
from .tables import TABLES, Table

__all__ = [
    "SETTINGS",
    "TABLES",
    "Case",
    "Changes",
    "Field",
    "Kind",
    "Settings",
    "Table",
    "build_case",
    "edit_case",
    "setting_field",
    "setting_text",
]
