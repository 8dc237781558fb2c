"""The aims for which lengths and haulage are chosen together."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NoReturn

import numpy as np

from ...arrays import Floats
from ...case import Settings
from ...errors import InputError, NoPlanError, SolverError
from ...text import _, amount
from ..pricing import IN_MONEY
from .exact import most_sugar_days
from .inputs import at_setting
from .joint import Aim, Joint, solve_jointly
from .regions import Regions, local_first_error
from .season import Season
from .tangents import Tangents

_MOST_ROUNDS = 80
_SUGAR_ALONE = Aim(sugar_price=1.0, haulage_weight=0.0)


def total_outlay(season: Season, days: Floats, haulage: float, settings: Settings) -> float:
    """Beet, the factories' days and haulage. A price that is not given counts as 0."""
    beet, running = float(season.capacity @ days), float(days.sum())
    return (
        beet * (settings["beet_price"] or 0.0) + running * (settings["day_cost"] or 0.0) + haulage
    )


def choose_jointly(season: Season, regions: Regions | None, settings: Settings) -> Joint:
    if regions is not None and settings["pricing"] not in IN_MONEY:
        cause = _("this aim needs haulage in money: give a fixed_rate, a tariff or lanes' costs")
        raise InputError(at_setting("objective", cause))
    costs = Aim(0.0, settings["beet_price"] or 0.0, settings["day_cost"] or 0.0)
    hauls_cost = regions is not None and bool((regions.network.price > 0).any())
    has_costs = bool(hauls_cost or costs.beet_price or costs.day_cost)
    if settings["objective"] == "target":
        # With nothing to pay for, the least beet is the natural answer.
        return _to_target(season, regions, settings, costs if has_costs else Aim(beet_price=1.0))
    if settings["objective"] == "margin":
        found = _best(season, regions, settings, Aim(settings["sugar_price"]))
    elif has_costs:
        found = _least_unit_cost(season, regions, settings, costs)
    else:
        raise InputError(at_setting("beet_price", _("this plan needs a value, and none is given")))
    return found or _explain_lanes(season, regions)


def most_sugar_within_lanes(season: Season, regions: Regions, settings: Settings) -> Joint:
    """For lanes that cannot carry the beet for the best lengths: sugar first, then haulage."""
    days = (_best(season, regions, settings, _SUGAR_ALONE) or _explain_lanes(season, regions)).days
    held = replace(season, min_days=days, max_days=days)
    return _best(held, regions, settings, Aim()) or _explain_lanes(held, regions)


def _best(
    season: Season,
    regions: Regions | None,
    settings: Settings,
    aim: Aim,
    revalue: Callable[[Joint, float], float] = lambda found, price: price,
) -> Joint | None:
    """Solves and refines until nothing moves. `revalue` gives the next round's sugar price."""
    guess = season
    if aim.target is not None:
        guess = replace(season, beet=min(season.beet, 115 * aim.target / season.content))
    tangents, held = Tangents(season, most_sugar_days(guess)), None
    for _round in range(_MOST_ROUNDS):
        found = solve_jointly(tangents, regions, aim, settings["engine"], held)
        if found is None:
            if held is None:
                return None
            held = None
            continue
        price = revalue(found, aim.sugar_price)
        settled = not tangents.refine(found.days) and math.isclose(price, aim.sugar_price)
        if settled and held is None:
            return found
        # Choosing who brings beet in is slow, so the choice is reopened only once all else settles.
        aim, held = replace(aim, sugar_price=price), None if settled else found.brings_in
    raise _unsettled()


def _least_unit_cost(
    season: Season, regions: Regions | None, settings: Settings, costs: Aim
) -> Joint | None:
    """Dinkelbach's method: value sugar at the least unit cost so far, until no plan gains."""
    days, unit_costs = most_sugar_days(season), []
    if (most := season.sugar(days).sum()) <= 0:
        raise NoPlanError(_("No plan exists: the losses take all the sugar."))

    def revalue(found: Joint, price: float) -> float:
        if (sugar := season.sugar(found.days).sum()) > 0:
            unit_costs.append(total_outlay(season, found.days, found.haulage, settings) / sugar)
        return min(unit_costs, default=2 * price)

    dearest = 0.0 if regions is None else season.beet * np.nanmax(regions.network.price)
    aim = replace(costs, sugar_price=total_outlay(season, days, dearest, settings) / most)
    return _best(season, regions, settings, aim, revalue)


def _to_target(season: Season, regions: Regions | None, settings: Settings, costs: Aim) -> Joint:
    target, unit = settings["sugar_target"], settings["unit"]
    if found := _best(season, regions, settings, replace(costs, target=target)):
        return found
    floor = float(season.sugar(season.min_days).sum())
    best = _best(season, regions, settings, replace(_SUGAR_ALONE, target=floor))
    most = season.sugar((best or _explain_lanes(season, regions, all_sliced=False)).days).sum()
    message = _("No plan exists. At most {most} of sugar can be made: {gap} short of the target.")
    raise NoPlanError(message.format(most=amount(most, unit), gap=amount(target - most, unit)))


def _explain_lanes(season: Season, regions: Regions | None, *, all_sliced: bool = True) -> NoReturn:
    """Either some beet cannot leave, or some factory cannot get enough for its least days."""
    if regions is not None:
        if all_sliced:
            regions.haul_freely(np.minimum(season.capacity * season.max_days, 2 * season.beet))
        if season.min_days.any():
            regions.haul_freely(season.capacity * season.min_days)
        if regions.network.settings["local_first"]:
            raise local_first_error()
    raise _unsettled()


def _unsettled() -> SolverError:
    return SolverError(_("The search did not settle. Try another solver, with the setting engine."))
