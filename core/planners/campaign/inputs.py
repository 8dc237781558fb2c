"""From a case and its what-ifs to a campaign, and what looks like a slip in them."""

import datetime
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...case import Case, Settings, setting_field
from ...case.checks import rows_at_fault
from ...errors import InputError, Problem
from ...network.places import assortments_of
from ...text import _, date, listing, number, percent
from .lengths import Campaign, LossCurve

# No campaign comes near this: a longer span is a slip in a unit or a year.
MOST_DAYS = 3650
PAPER_CONTENT = 18.0
_FREE_OF_CONTENT = ("quadratic2", "linear", "iterated")
_YEARS = range(1800, 2201)
_NEEDED_BY_AIM = {"margin": "sugar_price", "target": "sugar_target"}


def at_setting(key: str, cause: str) -> Problem:
    place, label = _("setting {key}").format(key=key), _(setting_field(key).label)
    return Problem(cause, f"{place} ({label})")


def require_factories(case: Case, settings: Settings) -> None:
    if problems := _factories_problems(case, settings):
        raise InputError(problems)


def _factories_problems(case: Case, settings: Settings, *needed: str) -> list[Problem]:
    problems = case.lacking("plants", "daily_capacity", *needed)
    repeated = case.table("plants").duplicated(["name", "assortment"])
    cause = _("a campaign takes one row for each factory, and this one has several")
    problems += rows_at_fault("plants", repeated, "name", cause)
    idle = open_factories(case, settings)["daily_capacity"] == 0
    cause = _("it must be more than 0; take an idle factory out instead (exclude)")
    return problems + rows_at_fault("plants", idle, "daily_capacity", cause)


def require_inputs(case: Case, settings: Settings) -> None:
    own_losses = ["process_loss"] * (settings.process_loss is None)
    problems = _factories_problems(case, settings, *own_losses)
    crowded = open_factories(case, settings)["min_days"] > (settings.max_days or np.inf)
    cause = _("it is more than {column}").format(column="max_days")
    problems += rows_at_fault("plants", crowded, "min_days", cause)
    if len(kinds := assortments_of(case)) > 1:
        cause = _("the campaign planner slices beet alone, and the case has {assortments}")
        problems.append(Problem(cause.format(assortments=listing(kinds)), "sources"))
    needed = {
        "sugar_content": settings.method not in _FREE_OF_CONTENT,
        "storage_loss": not case.has("storage_loss"),
        "beet": not case.has("sources") and settings.objective != "target",
        **{key: settings.objective == aim for aim, key in _NEEDED_BY_AIM.items()},
    }
    cause = _("this plan needs a value, and none is given")
    problems += [at_setting(k, cause) for k, need in needed.items() if need and settings[k] is None]
    if not settings.supply_pct or not settings.demand_pct:
        key = "demand_pct" if settings.supply_pct else "supply_pct"
        problems.append(at_setting(key, _("it must be more than 0")))
    if problems:
        raise InputError(problems)


def open_factories(case: Case, settings: Settings) -> pd.DataFrame:
    plants = case.table("plants")
    return plants[~plants["name"].isin(settings.exclude)]


def day_zero_of(case: Case, settings: Settings) -> datetime.date | None:
    """From the case's own starts: if a what-if moved it, a late start would gain sugar."""
    day = settings.day_zero
    if day is None and case.has("plants", "start"):
        day = case.table("plants")["start"].min().date()
    return day


def beet_of(case: Case, settings: Settings) -> float:
    """Before `supply_pct`. Only a target can do without it, and then it has no limit."""
    if settings.beet is not None or not case.has("sources"):
        return float(settings.beet or np.inf)
    sources = case.table("sources")
    return float(sources["supply"][~sources["name"].isin(settings.exclude)].sum())


def campaign_of(case: Case, settings: Settings) -> Campaign:
    factories = open_factories(case, settings)
    if factories.empty:
        raise InputError(_("Nothing is left to plan: put back a factory."))
    free = settings.objective == "target" and not case.has("sources")
    zero = day_zero_of(case, settings)
    start = starts_of(factories, settings, zero)
    most = np.fmin(factories["max_days"].to_numpy(), settings.max_days or np.inf)
    campaign = Campaign(
        names=pd.Index(factories["name"]),
        capacity=factories["daily_capacity"].to_numpy() * (settings.demand_pct / 100),
        process_loss=factories["process_loss"].fillna(settings.process_loss or 0).to_numpy(),
        start=start,
        min_days=np.nan_to_num(factories["min_days"].to_numpy()),
        max_days=np.fmin(most, _days_to_end(factories, zero, start)),
        content=settings.sugar_content or PAPER_CONTENT,
        storage=_storage_loss(case, settings).scaled(settings.storage_loss_pct / 100),
        beet=np.inf if free else beet_of(case, settings) * (settings.supply_pct / 100),
    )
    if not free and campaign.mean_days > MOST_DAYS:
        cause = _("the beet would last {days} days: are beet and capacity in the same unit?")
        message = cause.format(days=number(campaign.mean_days, 0))
        raise InputError(Problem(message, "plants", None, "daily_capacity"))
    return campaign


def _days_to_end(factories: pd.DataFrame, zero: datetime.date | None, start: Floats) -> Floats:
    """NaN without an end. A late start does not move it."""
    ended = factories["end"].notna()
    if zero is None:
        cause = _("an end needs a start, or the setting day_zero")
        if problems := rows_at_fault("plants", ended, "end", cause):
            raise InputError(problems)
        return np.full(len(start), np.nan)
    days = ((factories["end"] - pd.Timestamp(zero)).dt.days + 1 - start).clip(lower=0)
    cause = _("it leaves fewer days than min_days")
    if problems := rows_at_fault("plants", days < factories["min_days"], "end", cause):
        raise InputError(problems)
    return np.asarray(days, float)


def starts_of(factories: pd.DataFrame, settings: Settings, zero: datetime.date | None) -> Floats:
    """In days from day zero, which is also the start of a factory without a date."""
    moved, delays = settings.start_of, settings.delay_of
    if zero is None and moved:
        cause = _("the case has no dates: set day_zero too, or give the days in delay.{name}")
        raise InputError([at_setting(f"start.{n}", cause.format(name=n)) for n in moved])
    if zero is not None and zero.year not in _YEARS:
        raise InputError(at_setting("day_zero", _("check the year of {day}").format(day=zero)))
    starts = []
    for name, own in zip(factories["name"].tolist(), factories["start"].tolist(), strict=True):
        day = moved.get(name, zero if pd.isna(own) else own.date())
        offset = (day - zero).days if day and zero else 0
        if abs(offset) > MOST_DAYS:
            cause = _("{name} starts on {day}, but storage begins on {zero}: check the year.")
            raise InputError(cause.format(name=name, day=day, zero=zero))
        starts.append(offset + delays.get(name, 0))
    return np.array(starts, float)


def _storage_loss(case: Case, settings: Settings) -> LossCurve:
    if not case.has("storage_loss"):
        return LossCurve.constant(settings.storage_loss or 0.0)
    steps = case.table("storage_loss").sort_values("from_day")
    return LossCurve(steps["from_day"].to_numpy(), steps["loss"].to_numpy())


def constant_loss(campaign: Campaign, settings: Settings) -> float:
    """The v of the closed forms."""
    if settings.storage_loss is None:
        return campaign.mean_daily_loss
    return float(settings.storage_loss * (settings.storage_loss_pct / 100))


# Beet loses about 0.01 to 0.05 points a day, which is 0.06 to 0.3 per cent of its sugar.
_SUSPECT_DAILY_LOSS = 0.1
_LONG_CAMPAIGN_DAYS = 183


def cautions(case: Case, settings: Settings, campaign: Campaign, days: Floats) -> Iterator[str]:
    if (loss := campaign.mean_daily_loss) >= _SUSPECT_DAILY_LOSS - 1e-9:
        yield _(
            "A storage loss of {loss} a day looks like per cent of the sugar. It is read as "
            "percentage points (kg per 100 kg of beet): if you meant per cent, enter {points}."
        ).format(loss=number(loss), points=number(loss * campaign.content / 100))
    if campaign.content < 1:
        message = _("A sugar content of {content} looks like a fraction: enter 17.5 for 17.5%.")
        yield message.format(content=percent(campaign.content / 100, 3))
    if (spent := (campaign.last_yield(days) <= 0) & (days > 0)).any():
        yield _(
            "The yield falls to zero before the end at {names}, and the days after that count as "
            "a loss. Check the sugar content and the losses."
        ).format(names=listing(campaign.names[spent]))
    if (endless := days > _LONG_CAMPAIGN_DAYS).any():
        message = _("The campaign lasts over half a year at {names}: set the most days (max_days).")
        yield message.format(names=listing(campaign.names[endless]))
    yield from _assumptions(case, settings, campaign)


def _assumptions(case: Case, settings: Settings, campaign: Campaign) -> Iterator[str]:
    if settings.sugar_content is None:
        message = _(
            "No sugar content is given. The lengths need none; the sugar assumes {content}."
        )
        yield message.format(content=percent(PAPER_CONTENT / 100, 0))
    if (first := campaign.storage.from_day[0]) > 0:
        message = _("The storage losses begin on day {day}: nothing is lost before it.")
        yield message.format(day=number(first))
    if settings.day_zero and case.has("plants", "start"):
        factories = open_factories(case, settings)
        blank = factories["name"][factories["start"].isna()].tolist()
        if undated := [name for name in blank if name not in settings.start_of]:
            message = _("No start is given for {names}, so {day} is used, when storage begins.")
            yield message.format(names=listing(undated), day=date(settings.day_zero))
    if settings.objective in ("unit_cost", "target"):
        if settings.beet_price is None:
            yield _("No beet price is given, so the beet counts as free.")
        if settings.day_cost is None:
            yield _("No cost per day is given, so the factories' days count as free.")
