"""A tariff, a fixed rate and a loading charge as typed, with decimal commas or dots."""

import pandas as pd

from ..case import Case, edit_case
from ..case.typed import THOUSANDS_OR_DECIMALS, with_decimal_dot
from ..errors import InputError, Problem
from ..text import _


def with_typed_prices(case: Case, zones: str, fixed_rate: str, charge: str = "") -> Case:
    """Each line of `zones` is a zone's end and its rate; a rate alone holds beyond the last end.

    A box left empty keeps the case's own prices. A `charge` is the base of every zone.
    """
    rows = {}
    for row, line in enumerate(zones.splitlines(), 1):
        if cells := line.replace(";", " ").split():
            if len(cells) > 2 or (len(cells) == 2 and THOUSANDS_OR_DECIMALS.fullmatch(cells[0])):
                cause = _("write a distance without separators, then a rate, such as 60 0.35")
                raise InputError(Problem(cause, "tariff", row))
            rows[row] = ["", *(_number(cell, "tariff", row) for cell in cells)][-2:]
    if not rows and not fixed_rate.strip():
        raise InputError(_("Type a tariff, a fixed rate, or both."))
    if charge.strip() and fixed_rate.strip():
        if rows:
            raise InputError(_("A loading charge goes with a tariff or a rate, not with both."))
        rows, fixed_rate = {1: ["", _number(fixed_rate, _("Fixed rate"))]}, ""
    tariff = pd.DataFrame(rows.values(), pd.Index(rows, name="row"), ["up_to_km", "rate"])
    tariff["base"] = _number(charge, _("Loading charge")) if charge.strip() else ""
    rate = {"fixed_rate": _number(fixed_rate, _("Fixed rate"))} if fixed_rate.strip() else {}
    return edit_case(case, {"tariff": tariff} if rows else {}, {"pricing": None, **rate})


def _number(text: str, table: str, row: int | None = None) -> str:
    try:
        return with_decimal_dot(text)
    except ValueError as error:
        raise InputError(Problem(str(error), table, row)) from None
