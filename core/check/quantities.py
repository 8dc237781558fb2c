"""Does the plan ship what the case has to where the case wants it?"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..case import Case, Settings
from ..files.periods import periods_of
from ..text import _
from .lanes import ENDS, Shipped
from .names import assortments_in, places_in, totals
from .season import Books
from .verdict import differs, exceeds, refuse


@dataclass(frozen=True, eq=False)
class Expected:
    """What a plan is held to. `settings` are the user's own, and quantities are by assortment.

    Plants in a pool must get `pooled` between them, and their `demand` is only the most they take.
    The `legs_table` binds only a planner with depots. The plan need be the cheapest only among
    those that keep `within` these lanes. `in_season`, the case's own rows bind instead of the
    totals, and orders without a price on shortage may lack `most_short` between them.
    """

    case: Case
    settings: Settings
    supply: Floats
    demand: Floats
    pool_of_plant: Ints | None = None
    pooled: Floats | None = None
    legs: tuple[str, ...] = ("direct",)
    legs_table: bool = False
    within: Flags | None = None
    in_season: bool = False
    most_short: float = 0.0

    @cached_property
    def books(self) -> Books:
        return Books(self)

    @property
    def needs(self) -> Floats:
        return self.demand if self.pooled is None else self.pooled

    @property
    def need_of_plant(self) -> Ints:
        return np.arange(self.demand.shape[1]) if self.pool_of_plant is None else self.pool_of_plant

    def moved(self, shipped: Mapping[str, Shipped]) -> tuple[Floats, Floats, Floats]:
        """What the flows take from `supply`, and bring to `demand` and to `needs`."""
        sent, got = np.zeros(self.supply.shape), np.zeros(self.demand.shape)
        for leg, own in shipped.items():
            if ENDS[leg][0] == "sources":
                sent += own.sent
            if ENDS[leg][1] == "plants":
                got += own.received
        if self.pooled is None:
            return sent, got, got
        met = [np.bincount(self.need_of_plant, row, self.pooled.shape[1]) for row in got]
        return sent, got, np.array(met, float)


def expected_of(
    case: Case, settings: Settings, *, through_depots: bool = False, buying: bool = False
) -> Expected:
    """The case's own supply and demand; for a `buying` planner, its season."""
    in_season = buying and _has_season(case, settings, through_depots)
    roles = {"sources", "plants", *["depots"] * through_depots}
    roles |= {"terminals"} if in_season and case.has("terminals") else set()
    modes = ("road", "rail" if case.has("rail") else "road") if in_season else ()
    return Expected(
        case,
        settings,
        totals(case, settings, "sources", "supply") * settings.supply_pct / 100,
        totals(case, settings, "plants", "demand") * settings.demand_pct / 100,
        legs=tuple(
            leg
            for leg, ends in ENDS.items()
            if roles >= set(ends) and (" " not in leg or leg.split()[0] in modes)
        ),
        legs_table=through_depots,
        in_season=in_season,
    )


def _has_season(case: Case, settings: Settings, through_depots: bool) -> bool:
    columns = "sources.purchase_price sources.min_take plants.shortage_cost lanes.min_quantity"
    columns += " plants.min_delivery periods.haulage_limit terminals.name rail.from stocks.name"
    if any(case.has(*column.split(".")) for column in columns.split()) or len(periods_of(case)) > 1:
        return True
    if settings.allow_cut_off or settings.single_source or settings.min_lot:
        return True
    if case.has("assortments", "family"):
        families = set(case.table("assortments")["family"]) - {""}
        if case.table("plants")["assortment"].isin(families).any():
            return True
    if through_depots:
        lanes, sources, plants = map(case.table, ("lanes", "sources", "plants"))
        others = lanes["from"].isin(sources["name"]) | lanes["to"].isin(plants["name"])
        if (~others & (lanes["from"] != lanes["to"])).any():
            return True
    return settings.shortage_cost is not None


def check_quantities(expected: Expected, shipped: Mapping[str, Shipped]) -> None:
    """Nobody exceeds their own quantity, and each assortment's smaller side ships in full."""
    case, settings, (sent, got, met) = expected.case, expected.settings, expected.moved(shipped)
    delivered = got.sum(axis=1)
    total = delivered.sum()
    overfilled = exceeds(got, expected.demand, total)
    if expected.pooled is not None:
        overfilled |= exceeds(met, expected.pooled, total)[:, expected.need_of_plant]
    for over, table, rule in (
        (exceeds(sent, expected.supply, total), "sources", _("a source sends more than it has")),
        (overfilled, "plants", _("a plant gets more than it needs")),
    ):
        refuse_places(expected, over, table, rule)
    stock = expected.supply.sum(axis=1) if case.has("sources") else np.inf
    if (wrong := differs(delivered, np.minimum(stock, expected.needs.sum(axis=1)), total)).any():
        refuse(_("the total shipped is wrong"), assortments_in(case, settings)[wrong])


def refuse_places(expected: Expected, broken: Flags, table: str, rule: str) -> None:
    """If any are `broken`, which is assortments by the table's places."""
    if broken.any():
        case, settings, (kind, place) = expected.case, expected.settings, np.nonzero(broken)
        names = places_in(case, settings, table)[place]
        refuse(rule, zip(names, assortments_in(case, settings)[kind], strict=True))
