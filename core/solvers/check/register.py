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


def register_of(case: Case, settings: Settings) -> Register:
    left_out = tuple(settings["exclude"])

    def names(column: str, *tables: str) -> pd.Index:
        # Depots can stand in for sources or plants, and have no assortment.
        cells = [rows[column].unique() for rows in map(case.table, tables) if column in rows]
        found = dict.fromkeys(name for part in cells for name in part.tolist())
        for name in left_out:
            found.pop(name, None)
        kept: pd.Index = pd.Index(list(found), dtype=object)
        return kept

    def collect() -> Register:
        kinds = names("assortment", "sources", "plants")
        return Register(names("name", "sources"), names("name", "plants"), kinds)

    return remembered(case, ("check register", left_out), collect)


def positions(cells: pd.Series, names: pd.Index) -> Ints:
    """Of each cell among `names`, or -1."""
    codes, distinct = cells.array.factorize()
    return np.asarray(names.get_indexer(pd.Index(distinct.to_numpy(), dtype=object))[codes])


def loads_of(register: Register, flows: pd.DataFrame) -> Loads:
    found = []
    for column, names in (
        ("assortment", register.assortments),
        ("from", register.sources),
        ("to", register.plants),
    ):
        found.append(positions(flows[column], names))
        if (strangers := found[-1] < 0).any():
            refuse(_("a name is unknown or left out"), flows[column][strangers].unique())
    kind, source, plant = found
    return Loads(register, kind, source, plant, flows["quantity"].to_numpy(float))


def given(case: Case, settings: Settings, table: str, column: str) -> Floats:
    """A column of sources or plants as assortments by places, with 0 for a blank."""

    def collect() -> Floats:
        register, rows = register_of(case, settings), case.table(table)
        places = register.sources if table == "sources" else register.plants
        # Rows that are left out land in a last row or column, which is cut off.
        grid = np.zeros((len(register.assortments) + 1, len(places) + 1))
        kind = positions(rows["assortment"], register.assortments)
        grid[kind, positions(rows["name"], places)] = np.nan_to_num(rows[column].to_numpy())
        return grid[:-1, :-1]

    return remembered(case, ("check column", table, column, tuple(settings["exclude"])), collect)
