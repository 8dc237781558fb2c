"""A table's places and their quantities, as arrays."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Flags, Floats
from ..case import Case


@dataclass(frozen=True, eq=False)
class Places:
    """Each name once, in the table's order. `points` holds (lat, lon), NaN where unknown."""

    table: str
    names: pd.Index
    points: Floats
    rows: pd.DataFrame

    def __len__(self) -> int:
        return len(self.names)

    @property
    def located(self) -> Flags:
        return np.asarray(~np.isnan(self.points).any(axis=1))

    def texts(self, column: str) -> list[str]:
        """The first value that each place has in a text column."""
        given = self.rows[self.rows[column] != ""].drop_duplicates("name")
        return list(given.set_index("name")[column].reindex(self.names, fill_value=""))

    def quantities(self, column: str, assortments: pd.Index) -> Floats:
        """Assortments by places."""
        grid = np.zeros((len(assortments), len(self)))
        kind = assortments.get_indexer(pd.Index(self.rows["assortment"]))
        place = self.names.get_indexer(pd.Index(self.rows["name"]))
        grid[kind[kind >= 0], place[kind >= 0]] = self.rows[column].fillna(0).to_numpy()[kind >= 0]
        return grid

    def row_of(self, place: int) -> int:
        """The place's first row in the user's file."""
        return int(self.rows.index[self.rows["name"] == self.names[place]][0])


def places_of(case: Case, table: str, exclude: Collection[str] = ()) -> Places:
    rows = case.table(table)
    if exclude:
        rows = rows[~rows["name"].isin(exclude)]
    points = rows.groupby("name", sort=False)[["lat", "lon"]].first()
    return Places(table, points.index, points.to_numpy(float), rows)


def assortments_of(case: Case, exclude: Collection[str] = ()) -> pd.Index:
    """A case without assortments has one, named ""."""
    named = pd.concat([case.table(table)["assortment"] for table in ("sources", "plants")])
    kept: pd.Index = pd.Index(named[~named.isin(exclude)].drop_duplicates())
    return kept
