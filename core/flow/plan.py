"""What every planner gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from ..arrays import Floats
from ..case import Case, Settings
from ..network import Hauls, Network

FLOW_COLUMNS = ["from", "to", "assortment", "quantity", "km", "unit_cost", "cost", "estimated"]
SEASON_COLUMNS = ["period", "mode", "leg"]
_JSON_FLOW = ["from", "to", "assortment", "quantity", "km", "cost"]
_PAIR_COLUMNS = [*FLOW_COLUMNS[:3], *(f"then_{name}" for name in FLOW_COLUMNS[:3])]
_PAIR_COLUMNS += ["period", "loads", "km_saved"]
REMAINDER_COLUMNS = ["name", "assortment", "quantity"]
DEPOT_COLUMNS = ["name", "throughput", "cost", "fixed_cost", "handling_cost", "size"]
_NO_DEPOTS = pd.DataFrame(columns=DEPOT_COLUMNS, dtype=float)
_NO_TRADE = pd.DataFrame(columns=["name", "assortment", "period", "quantity", "cost"])


@dataclass(frozen=True, eq=False)
class Rounds:
    """A plan's backhauls. `worth` is that of an empty km, if known, and `loads` are all by road.

    The best plan without them costs `plain_cost`; this one drives `more_loaded_km` than it.
    """

    pairs: pd.DataFrame
    worth: float | None
    loads: float
    plain_cost: float
    more_loaded_km: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    """A checked plan, as tables. Without haulage, they have no rows.

    `given` are the user's settings. A flow has its `leg`, and `estimated` says whether its km is an
    estimate; `hauls` are the same flows by their positions in the network. `depots` are the open
    ones, whose size is the end of the highest step in use. No plan is cheaper by more than the
    share `gap`. `tolls` are what a unit more of each shared lane's capacity would save.

    In a season, flows have a `period` and a `mode`, and remainders a `period`. `purchases` are
    by lot and `uses` by order, each with the position of its `row` in the case's table; `stocks`
    are those at each period's end, and `handling` is what reaches each terminal.
    """

    network: Network
    given: Settings
    engine: str = "none"
    seconds: float = 0.0
    warnings: tuple[str, ...] = ()
    status: str = "optimal"
    gap: float = 0.0
    hauls: Mapping[str, Hauls] = field(default_factory=dict)
    tolls: Floats | None = None
    flows: pd.DataFrame = field(
        default_factory=lambda: pd.DataFrame(columns=[*FLOW_COLUMNS, "leg"])
    )
    surplus: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=REMAINDER_COLUMNS))
    shortage: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=REMAINDER_COLUMNS))
    depots: pd.DataFrame = field(default_factory=lambda: _NO_DEPOTS)
    purchases: pd.DataFrame = field(default_factory=lambda: _NO_TRADE)
    uses: pd.DataFrame = field(default_factory=lambda: _NO_TRADE)
    stocks: pd.DataFrame = field(default_factory=lambda: _NO_TRADE)
    handling: pd.DataFrame = field(default_factory=lambda: _NO_TRADE)
    rounds: Rounds | None = None

    @property
    def backhauls(self) -> pd.DataFrame:
        return self.rounds.pairs if self.rounds else pd.DataFrame(columns=_PAIR_COLUMNS)

    @property
    def empty_km_saved(self) -> float:
        return float(self.backhauls["km_saved"].sum())

    @property
    def case(self) -> Case:
        return self.network.case

    @property
    def settings(self) -> Settings:
        """Those in force, with the defaults that depend on the case filled in."""
        return self.network.settings

    @property
    def costs(self) -> dict[str, float]:
        """By part, of those that the case has."""
        parts, case = {"haulage": self.flows}, self.case
        if (season := self.network.season) is not None:
            possible = (
                (
                    "purchase",
                    self.purchases,
                    case.has("sources", "purchase_price") and self.settings.purchase_price_pct,
                ),
                ("handling", self.handling, case.has("terminals", "handling_cost")),
                ("holding", self.stocks, season.holding.any()),
                ("shortage", self.shortage, (season.orders.shortage_cost >= 0).any()),
            )
            parts |= {part: table for part, table, is_priced in possible if is_priced}
        if self.network.depots is not None:
            parts["depots"] = self.depots
        costs = {part: float(table["cost"].sum()) for part, table in parts.items()}
        if self.rounds and self.rounds.worth is not None:
            costs["backhauls"] = 0.0 - self.rounds.worth * self.empty_km_saved
        return costs

    @property
    def has_spare_room(self) -> bool:
        """Whether its shortage is only what the plants could take besides, at no loss."""
        is_limit = self.settings.demand_is_limit and len(self.shortage) > 0
        return is_limit and "shortage" not in self.costs

    @property
    def total_cost(self) -> float:
        return sum(self.costs.values())

    def flows_at(self, end: Literal["origins", "targets"], role: str) -> pd.DataFrame:
        """Those that leave, or reach, places of this role."""
        legs = [name for name, leg in self.network.legs.items() if getattr(leg, end).role == role]
        return (
            self.flows
            if len(legs) == len(self.network.legs)
            else self.flows[self.flows["leg"].isin(legs)]
        )

    @property
    def delivered(self) -> float:
        return float(self.flows_at("targets", "plants")["quantity"].sum())

    @property
    def public_flows(self) -> pd.DataFrame:
        """With each one's mode, and its leg as inbound, outbound, direct or between."""
        legs, names = self.network.legs, self.flows["leg"]
        return self.flows.assign(
            mode=names.map({name: leg.mode for name, leg in legs.items()}),
            leg=names.map({name: leg.stage for name, leg in legs.items()}),
        )

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        answer: dict[str, Any] = {
            "status": self.status,
            "engine": self.engine,
            "seconds": self.seconds,
            "warnings": [*self.case.notes, *self.warnings],
        }
        if self.network.legs:
            answer |= {
                "total_cost": self.total_cost,
                "costs": self.costs,
                "flows": records(self.public_flows, *_JSON_FLOW, *SEASON_COLUMNS),
                "surplus": records(self.surplus, *REMAINDER_COLUMNS, "period"),
                "shortage": records(self.shortage, *REMAINDER_COLUMNS, "period"),
            }
        if (season := self.network.season) is not None and len(season.yards.row):
            answer["stocks"] = records(self.stocks, "name", "assortment", "period", "quantity")
        if self.rounds:
            answer["empty_km_saved"] = self.empty_km_saved
            answer["backhauls"] = records(self.backhauls, *_PAIR_COLUMNS)
        if (season and not self.network.is_linear) or (
            self.rounds and self.settings.backhauls == "joint"
        ):
            answer["gap"] = self.gap
        if self.network.depots is not None:
            answer |= {"gap": self.gap, "depots": records(self.depots, *DEPOT_COLUMNS[:3])}
        return answer


def records(table: pd.DataFrame, *columns: str) -> list[dict[str, Any]]:
    """Rows for JSON, with None for a blank or unknown value."""
    cells = (table[name].tolist() if name in table else [None] * len(table) for name in columns)
    rows = zip(*cells, strict=True)
    return [
        {c: None if v == "" or pd.isna(v) else v for c, v in zip(columns, row, strict=True)}
        for row in rows
    ]
