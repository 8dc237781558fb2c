"""Does the plan ship what the case has to where the case wants it?"""

import pandas as pd

from ...case import Case, Settings
from ...text import _
from .verdict import differs, exceeds, refuse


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
    """Nobody exceeds their own quantity, and each assortment's smaller side ships in full."""
    check_limits(flows, "from", supply, _("a source sends more than it has"))
    check_limits(flows, "to", demand, _("a plant gets more than it needs"))
    sides = [side.groupby(level=1).sum() for side in (supply, demand)]
    due = pd.concat(sides, axis=1).fillna(0.0).min(axis=1)
    shipped = flows.groupby("assortment")["quantity"].sum().reindex(due.index, fill_value=0.0)
    wrong = differs(shipped, due, due.sum())
    if wrong.any():
        refuse(_("the total shipped is wrong"), due.index[wrong])


def check_transport(case: Case, settings: Settings, flows: pd.DataFrame) -> None:
    supply = by_place(kept_rows(case, settings, "sources"), "supply") * settings["supply_pct"] / 100
    demand = by_place(kept_rows(case, settings, "plants"), "demand") * settings["demand_pct"] / 100
    check_balances(flows, supply, demand)
