"""Settings: their definitions by planner, and their values for one run."""

from .values import GROUPS, SETTINGS, Changes, Settings, read_setting, setting_field, setting_text

__all__ = [
    "GROUPS",
    "SETTINGS",
    "Changes",
    "Settings",
    "read_setting",
    "setting_field",
    "setting_text",
]
