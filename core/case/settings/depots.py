"""Settings of the depot planner."""

from ...text import N_
from ..fields import Field, Kind
from ..tables import DEPOT_STATUS
from .common import scaling

NUMBER = Kind.NUMBER

DEPOTS = (
    Field(
        "time_limit", NUMBER, N_("Time limit"), "limit czasu", unit="s", default=60.0, positive=True
    ),
    Field("gap", NUMBER, N_("Accepted gap, as a fraction"), "luka", default=0.0001, most=1),
    Field("max_haul_km", NUMBER, N_("Longest haul to a depot"), "maks dowóz km", unit="km"),
    Field("min_depots", Kind.INTEGER, N_("Fewest depots"), "najmniej składnic"),
    Field("max_depots", Kind.INTEGER, N_("Most depots"), "najwięcej składnic"),
    Field("min_throughput", NUMBER, N_("Least throughput"), "minimalny przerób", unit="{unit}"),
    scaling("fixed_cost_pct", N_("Fixed costs"), "koszty stałe proc"),
    Field("status.NAME", Kind.CHOICE, N_("Status of one depot"), "stan.NAME", choices=DEPOT_STATUS),
)
