"""The case's names in order, by which the checks turn tables and flows into arrays."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Flags, Floats, Ints
from ...case import Case, Settings
from ...memo import remembered
from ...text import _
from .verdict import refuse


@dataclass(frozen=True, eq=False)
class Register:
    """In order of first mention, without the names that are left out."""

    sources: pd.Index
    plants: pd.Index
    assortments: pd.Index


@dataclass(frozen=True, eq=False)
class Loads:
    """A plan's flows, by their positions in a register."""

    register: Register
    kind: Ints
    source: Ints
    plant: Ints
    quantity: Floats

    def require(self, broken: Flags, rule: str) -> None:
        if broken.any():
            origins = self.register.sources[self.source[broken]]
            refuse(rule, origins + " → " + self.register.plants[self.plant[broken]])


def names_in(case: Case, settings: Settings, column: str, *tables: str) -> pd.Index:
    def collect() -> pd.Index:
        # Depots can stand in for sources or plants, and have no assortment.
        cells = [rows[column] for rows in map(case.table, tables) if column in rows]
        names = pd.Index(pd.concat(cells).unique())
        return names[~names.isin(settings["exclude"])]

    return remembered(case, ("check names", column, tables, tuple(settings["exclude"])), collect)


def register_of(case: Case, settings: Settings) -> Register:
    return Register(
        names_in(case, settings, "name", "sources"),
        names_in(case, settings, "name", "plants"),
        names_in(case, settings, "assortment", "sources", "plants"),
    )


def loads_of(register: Register, flows: pd.DataFrame) -> Loads:
    positions = []
    for column, names in (
        ("assortment", register.assortments),
        ("from", register.sources),
        ("to", register.plants),
    ):
        positions.append(names.get_indexer(pd.Index(flows[column])))
        if (strangers := positions[-1] < 0).any():
            refuse(_("a name is unknown or left out"), flows[column][strangers].unique())
    kind, source, plant = positions
    return Loads(register, kind, source, plant, flows["quantity"].to_numpy(float))


def given(case: Case, settings: Settings, table: str, column: str) -> Floats:
    """A column of sources or plants as assortments by places, with 0 for a blank."""

    def collect() -> Floats:
        register, rows = register_of(case, settings), case.table(table)
        places = register.sources if table == "sources" else register.plants
        # Rows that are left out land in a last row or column, which is cut off.
        grid = np.zeros((len(register.assortments) + 1, len(places) + 1))
        kind = register.assortments.get_indexer(pd.Index(rows["assortment"]))
        grid[kind, places.get_indexer(pd.Index(rows["name"]))] = rows[column].fillna(0.0)
        return grid[:-1, :-1]

    return remembered(case, ("check column", table, column, tuple(settings["exclude"])), collect)
