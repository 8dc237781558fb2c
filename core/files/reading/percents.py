"""Excel keeps a cell that shows 17% as 0.17."""

from ...case import Field
from ...text import _, number
from .blocks import Block
from .figures import Context

# Well under any real loss, and over any real loss divided by 100.
_LEAST_LOSSES = {"process_loss": 0.05, "storage_loss": 0.002, "loss": 0.002}
_MOST_AS_A_FRACTION = 2


def may_be_fraction(field: Field, value: float) -> bool:
    """Whether the value is so small that it may come from a cell in the percent format."""
    if field.unit == "%":
        return 0 < value <= _MOST_AS_A_FRACTION
    return 0 < value < _LEAST_LOSSES.get(field.name, 0)


def percent_scale(block: Block, label: str, value: float, context: Context) -> int:
    """A cell's format is not known, so a small percentage may be either."""
    answer = context.dialogue.ask(
        f"percent:{block.where}:{label}",
        block.where,
        _("Excel keeps 90% as 0.9. How much is {value} in “{column}”?").format(
            value=number(value), column=label
        ),
        {"100": f"{number(100 * value)}%", "1": f"{number(value)}%"},
        _("Type the number of percent in a cell that has no percent format."),
    )
    return int(answer)
