"""The checked case."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from ..errors import InputError, Problem
from ..text import _
from .columns import empty_table, is_missing
from .names import check_named_settings
from .settings import Changes, Settings, read_setting, setting_text
from .tables import TABLES, spelling

# Lead those of a case's notes that could change its plan, and those that probably do.
DOUBT, ALARM = "⚠ ", "⚠⚠ "


@dataclass(frozen=True, eq=False)
class Case:
    """Made by `build_case`, and never changed afterwards.

    Each table has all its defined columns, then any unknown ones as text. A missing text is "",
    a missing number NaN and a missing date NaT. The index is the row's number in the user's file.
    `notes` tell the user what was assumed while reading.
    """

    tables: Mapping[str, pd.DataFrame]
    settings: Settings
    notes: tuple[str, ...] = ()

    def table(self, name: str) -> pd.DataFrame:
        """A table that the case lacks has its columns and no rows."""
        return self.tables[name] if name in self.tables else empty_table(name).copy(deep=False)

    def has(self, table: str, column: str | None = None) -> bool:
        """Whether the table has rows and, if a column is named, any value in it."""
        if table not in self.tables:
            return False
        return column is None or self._blanks(table, column) < len(self.tables[table])

    def _blanks(self, table: str, column: str) -> int:
        if (table, column) not in self._blank_counts:
            self._blank_counts[table, column] = int(is_missing(self.tables[table][column]).sum())
        return self._blank_counts[table, column]

    @cached_property
    def _blank_counts(self) -> dict[tuple[str, str], int]:
        return {}

    def lacking(self, table: str, *columns: str) -> list[Problem]:
        """What stops a model that needs this table with these columns filled in."""
        known_as = spelling(TABLES[table])
        if not self.has(table):
            return [Problem(_("this planner needs the table, and the case has none"), known_as)]
        problems = []
        for column in columns:
            heading = spelling(TABLES[table].column(column))
            if not self.has(table, column):
                problems.append(
                    Problem(_("this planner needs the column"), known_as, None, heading)
                )
            elif self._blanks(table, column):
                blank = is_missing(self.tables[table][column])
                cause = _("the cell is empty, and this planner needs a value")
                problems += [Problem(cause, known_as, row, heading) for row in blank.index[blank]]
        return problems

    def resolve(self, changes: Changes | None = None) -> Settings:
        """The defaults, then the case's own settings, then `changes`, all checked."""
        values, problems = dict(self.settings), []
        for key, cell in (changes or {}).items():
            try:
                values[key] = read_setting(key, cell)
            except ValueError as error:
                problems.append(Problem(str(error), _("setting {key}").format(key=key)))
        settings = Settings(values)
        problems += check_named_settings(self.tables, settings)
        if problems:
            raise InputError(problems)
        return settings

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the content, for cache keys."""
        given = sorted((key, setting_text(value)) for key, value in self.settings.items())
        digest = hashlib.sha256(repr(given).encode())
        for name, table in sorted(self.tables.items()):
            digest.update(repr((name, list(table.columns), len(table))).encode())
            digest.update(pd.util.hash_pandas_object(table, index=False).to_numpy().tobytes())
        return digest.hexdigest()
