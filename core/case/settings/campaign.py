"""Settings of the campaign planner."""

from ...text import N_
from ..fields import Field, Kind
from .common import scaling

NUMBER = Kind.NUMBER
PER_UNIT = "{currency}/{unit}"

CAMPAIGN = (
    Field("beet", NUMBER, N_("Beet to slice"), "buraki", unit="{unit}"),
    Field("sugar_content", NUMBER, N_("Sugar content"), "zawartość cukru", unit="%", most=100),
    Field(
        "storage_loss",
        NUMBER,
        N_("Daily storage loss"),
        "strata składowania",
        unit="kg/100 kg",
        most=100,
    ),
    scaling("storage_loss_pct", N_("Storage loss"), "strata składowania proc"),
    Field("day_zero", Kind.DATE, N_("Storage begins"), "dzień zero"),
    Field("start.NAME", Kind.DATE, N_("Start of one factory"), "początek.NAME"),
    Field("sugar_price", NUMBER, N_("Sugar price"), "cena cukru", unit=PER_UNIT),
    Field("beet_price", NUMBER, N_("Beet price"), "cena buraków", unit=PER_UNIT),
    Field("day_cost", NUMBER, N_("A factory's cost per day"), "koszt dnia", unit="{currency}"),
    Field("sugar_target", NUMBER, N_("Sugar target"), "cel produkcji", unit="{unit}"),
    Field("local_first", Kind.FLAG, N_("Local beet first"), "najpierw lokalne", default=False),
    Field(
        "method",
        Kind.CHOICE,
        N_("Method"),
        "metoda",
        default="exact",
        choices={
            "exact": N_("Exact"),
            "quadratic1": N_("Most sugar, closed form"),
            "quadratic2": N_("Least loss, closed form"),
            "linear": N_("Equal last-day yield, closed form"),
            "iterated": N_("Second iteration for rising losses"),
        },
    ),
    Field(
        "objective",
        Kind.CHOICE,
        N_("Aim"),
        "cel",
        default="sugar",
        choices={
            "sugar": N_("Most sugar"),
            "margin": N_("Best margin after haulage"),
            "unit_cost": N_("Least cost per tonne of sugar"),
            "target": N_("A sugar target at least cost"),
        },
    ),
)
