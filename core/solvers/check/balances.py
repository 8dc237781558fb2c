"""Does the plan ship what the case has to where the case wants it?"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints
from ...case import Case, Settings
from ...text import _
from .register import Loads, Register, given, loads_of, register_of
from .verdict import differs, exceeds, refuse


@dataclass(frozen=True, eq=False)
class Ledger:
    """Quantities are assortments by places.

    Plants in a pool must get `pooled` between them, and their `demand` is only the most they take.
    """

    register: Register
    supply: Floats
    demand: Floats
    pool_of_plant: Ints | None = None
    pooled: Floats | None = None

    @property
    def needs(self) -> Floats:
        return self.demand if self.pooled is None else self.pooled

    @cached_property
    def need_of_plant(self) -> Ints:
        return np.arange(self.demand.shape[1]) if self.pool_of_plant is None else self.pool_of_plant

    def moved(self, loads: Loads) -> tuple[Floats, Floats, Floats]:
        """What the loads take from `supply`, and bring to `demand` and to `needs`."""

        def sums(place: Ints, like: Floats) -> Floats:
            cell = loads.kind * like.shape[1] + place
            return np.bincount(cell, loads.quantity, like.size).astype(float).reshape(like.shape)

        got = sums(loads.plant, self.demand)
        met = got if self.pooled is None else sums(self.need_of_plant[loads.plant], self.pooled)
        return sums(loads.source, self.supply), got, met


def transport_ledger(case: Case, settings: Settings) -> Ledger:
    return Ledger(
        register_of(case, settings),
        given(case, settings, "sources", "supply") * settings["supply_pct"] / 100,
        given(case, settings, "plants", "demand") * settings["demand_pct"] / 100,
    )


def check_ledger(ledger: Ledger, loads: Loads) -> None:
    """Nobody exceeds their own quantity, and each assortment's smaller side ships in full."""
    register, (sent, got, met) = ledger.register, ledger.moved(loads)
    shipped = sent.sum(axis=1)
    total = shipped.sum()
    overfilled = exceeds(got, ledger.demand, total)
    if ledger.pooled is not None:
        overfilled |= exceeds(met, ledger.pooled, total)[:, ledger.need_of_plant]
    for over, places, rule in (
        (
            exceeds(sent, ledger.supply, total),
            register.sources,
            _("a source sends more than it has"),
        ),
        (overfilled, register.plants, _("a plant gets more than it needs")),
    ):
        if over.any():
            kind, place = np.nonzero(over)
            refuse(rule, zip(places[place], register.assortments[kind], strict=True))
    due = np.minimum(ledger.supply.sum(axis=1), ledger.needs.sum(axis=1))
    if (wrong := differs(shipped, due, total)).any():
        refuse(_("the total shipped is wrong"), register.assortments[wrong])


def check_transport(case: Case, settings: Settings, flows: pd.DataFrame) -> None:
    ledger = transport_ledger(case, settings)
    check_ledger(ledger, loads_of(ledger.register, flows))


def kept_rows(case: Case, settings: Settings, table: str) -> pd.DataFrame:
    rows, left_out = case.table(table), settings["exclude"]
    return rows[~rows["name"].isin(left_out) & ~rows["assortment"].isin(left_out)]


def by_place(rows: pd.DataFrame, column: str) -> pd.Series:
    return rows.set_index(["name", "assortment"])[column]


def check_limits(flows: pd.DataFrame, end: str, limits: pd.Series, rule: str) -> None:
    """`limits` is indexed by name and assortment; a place that is not in it may move nothing."""
    moved = flows.groupby([end, "assortment"], sort=False)["quantity"].sum()
    over = exceeds(moved, limits.reindex(moved.index, fill_value=0.0), moved.sum())
    if over.any():
        refuse(rule, moved.index[over])


def check_balances(flows: pd.DataFrame, supply: pd.Series, demand: pd.Series) -> None:
    """As `check_ledger`, for quantities indexed by name and assortment."""
    sides = [side.unstack(fill_value=0) for side in (supply, demand)]
    kinds = sides[0].columns.union(sides[1].columns)
    has, wants = (side.reindex(columns=kinds, fill_value=0.0).to_numpy(float).T for side in sides)
    register = Register(sides[0].index, sides[1].index, kinds)
    check_ledger(Ledger(register, has, wants), loads_of(register, flows))
