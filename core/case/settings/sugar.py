"""Settings of the sugar quota planner."""

from ...text import N_
from ..fields import Field, Kind
from .common import scaling

SUGAR = (
    Field(
        "mode",
        Kind.CHOICE,
        N_("Factories take"),
        "tryb",
        N_("Unless set: the beet for the quota where the case has quotas, else the whole harvest."),
        choices={"quota": N_("Beet for the quota"), "harvest": N_("The whole harvest")},
    ),
    scaling("quota_pct", N_("Sugar quota"), "kwota proc"),
    scaling(
        "quota_pct.NAME",
        N_("Quota of one company or factory"),
        "kwota proc.NAME",
        N_("On top of the overall change of the quota."),
    ),
    scaling("harvest_pct", N_("Harvest"), "zbiory proc"),
    Field(
        "sugar_yield_pct",
        Kind.NUMBER,
        N_("Sugar yield"),
        "wydajność cukru",
        N_("Tonnes of sugar made from 100 t of beet."),
        unit="%",
        default=15.83,
        least=1,
        most=100,
    ),
    Field(
        "beet_yield",
        Kind.NUMBER,
        N_("Beet yield"),
        "plon buraków",
        N_("Turns a surplus into the area not to sow."),
        unit="t/ha",
        default=60.8,
        positive=True,
    ),
    Field(
        "quota_pool",
        Kind.CHOICE,
        N_("The quota binds"),
        "pula kwoty",
        N_("A pooled quota may move between factories, up to what each can process."),
        default="plant",
        choices={
            "plant": N_("Each factory"),
            "group": N_("Each company"),
            "national": N_("The whole country"),
        },
    ),
)
