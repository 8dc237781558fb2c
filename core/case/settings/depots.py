"""Settings of the depot planner."""

from ...text import N_
from ..fields import Kind
from ..tables import DEPOT_STATUS
from .group import Group, scaling, setting

NUMBER = Kind.NUMBER


class DepotSettings(Group):
    TITLE = "Depots"

    max_haul_km: float | None = setting(
        NUMBER,
        N_("Longest haul to a depot"),
        "maks dowóz km",
        N_("Replaces the limit in the legs table."),
        unit="km",
    )
    no_direct_hauls: bool = setting(
        Kind.FLAG,
        N_("No direct hauls"),
        "bez dostaw bezpośrednich",
        N_("Nothing goes straight from a source to a plant."),
        default=False,
    )
    min_depots: int | None = setting(
        Kind.INTEGER,
        N_("Fewest depots"),
        "najmniej składnic",
        N_("At least this many open, even at a loss."),
    )
    max_depots: int | None = setting(
        Kind.INTEGER,
        N_("Most depots"),
        "najwięcej składnic",
        N_("At most this many open, counting those held open."),
    )
    min_throughput: float | None = setting(
        NUMBER,
        N_("Least throughput"),
        "minimalny przerób",
        N_("An open depot handles at least this. Replaces each depot's own minimum."),
        unit="{unit}",
    )
    fixed_cost_pct: float = scaling(
        N_("Fixed costs"), "koszty stałe proc", N_("Scales the fixed cost of every depot and step.")
    )
    status_of: dict[str, str] = setting(
        Kind.CHOICE,
        N_("Status of one depot"),
        "stan.NAME",
        N_("Holds the depot open or closed, whatever the depots table says."),
        choices=DEPOT_STATUS,
    )
