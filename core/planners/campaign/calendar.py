"""The delivery calendar: on which days each grower's beet is fetched, and the trucks for it."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints
from ...case.units import tonnes_in
from ...errors import InputError, NoPlanError
from ...flow import Plan
from ...text import N_, _, amount, date, listing, ngettext, percent
from ...watch import Watch
from .calendar_check import check_calendar
from .inputs import at_setting, day_zero_of, require_factories, starts_of
from .levelling import PickUps, levelled

# A loader is not worth bringing for fewer loads than this, if it must come again anyway.
LOADS_A_PICK_UP = 20
LEVEL = 1.05
SCHEDULE, TRUCKS = ["from", "to", "date", "quantity"], ["plant", "date", "hours", "trucks"]
Dated = TypeVar("Dated", bound="DatedPlan")


class Calendar(NamedTuple):
    """`schedule` has from, to, date, quantity, km and hours.

    `trucks` has plant, date, sliced, quantity, stock, hours and trucks; then `mean_hours` for a
    day of slicing, and the trucks that fetching the `nearest_first` would need.
    """

    schedule: pd.DataFrame
    trucks: pd.DataFrame


@dataclass(frozen=True, eq=False, kw_only=True)
class DatedPlan(Plan):
    """A plan of beet that may have a calendar."""

    calendar: Calendar | None = None

    @property
    def schedule(self) -> pd.DataFrame:
        return self.calendar.schedule if self.calendar else pd.DataFrame(columns=SCHEDULE)

    @property
    def trucks(self) -> pd.DataFrame:
        return self.calendar.trucks if self.calendar else pd.DataFrame(columns=TRUCKS)


def with_calendar(plan: Dated, watch: Watch) -> Dated:
    calendar = _calendar_of(plan, watch)
    check_calendar(plan.case, plan.given, plan.flows, *calendar)
    warnings = (*plan.warnings, *uneven_fleets(calendar.trucks), *_too_late(plan, calendar))
    return replace(plan, calendar=calendar, warnings=warnings)


def _too_late(plan: Plan, calendar: Calendar) -> Iterator[str]:
    """Such growers go early, but the factory's pace and the trucks' even work come first."""
    last = calendar.schedule.groupby("from")["date"].max()
    due = plan.case.table("sources").groupby("name")["fetch_by"].min()[last.index]
    if len(late := last[last > due]):
        message = _("These are fetched after their last day: {names}.")
        days = (f"{name} ({date(day.date())})" for name, day in late.items())
        yield message.format(names=listing(days, 12))


def dated(plan: Plan, watch: Watch) -> DatedPlan:
    """Another planner's hauls, with a calendar and only its warnings.

    Each factory slices at its daily capacity from its start, until its beet is gone.
    """
    case, zero = plan.case, day_zero_of(plan.case, plan.settings)
    require_factories(case, plan.settings)
    network = replace(plan.network, settings=plan.settings.changed(day_zero=zero))
    parts = {field.name: getattr(plan, field.name) for field in fields(Plan)}
    own = with_calendar(replace(DatedPlan(**parts), network=network, warnings=()), watch)
    return replace(own, warnings=(*own.warnings, *_overruns(own)))


def _overruns(plan: DatedPlan) -> Iterator[str]:
    days = plan.trucks.groupby("plant")["date"].agg(["size", "max"])
    limits = plan.case.table("plants").set_index("name").loc[days.index]
    is_late = (days["size"] > np.ceil(limits["max_days"])) | (days["max"] > limits["end"])
    if is_late.any():
        message = _("To slice this beet, these run past their end or their most days: {names}.")
        yield message.format(names=listing(days.index[is_late]))


def _calendar_of(plan: Plan, watch: Watch) -> Calendar:
    settings, hauls = plan.settings, plan.hauls["direct"]
    if settings.day_zero is None:
        raise InputError(
            at_setting("schedule", _("a calendar needs the factories' starts, or day_zero"))
        )
    km = plan.flows["km"].to_numpy()
    if np.isnan(km).any():
        cause = _("a calendar needs distances, and {names} have none").format(
            names=listing(plan.flows["from"][np.isnan(km)])
        )
        raise InputError(at_setting("schedule", cause))
    load, zero = load_of(plan), np.datetime64(settings.day_zero)
    hours = (2 * km / settings.truck_speed + settings.turn_minutes / 60) / load
    ready, due = (days[hauls.origin] for days in _windows(plan, zero))
    parts, days, hungry = [], [], list[str]()
    names = plan.network.plants.names
    factories = plan.case.table("plants").set_index("name", drop=False).loc[names]
    capacities = factories["daily_capacity"].to_numpy() * (settings.demand_pct / 100)
    starts = starts_of(factories, settings, settings.day_zero)
    for plant, name in enumerate(names):
        watch.stop_if_cancelled()
        watch.report(plant / len(names), _("the calendar of {name}").format(name=name))
        if not len(own := np.flatnonzero(hauls.target == plant)):
            continue
        capacity, start = capacities[plant], int(starts[plant])
        quantity, first = hauls.quantity[own], np.maximum(ready[own] - start, 0)
        length = quantity.sum() / capacity
        sliced = np.full(max(math.ceil(length - 1e-6), 1), capacity)
        sliced[-1] = quantity.sum() - sliced[:-1].sum()
        dates = zero + start + np.arange(len(sliced))
        if hungry := [*hungry, *_starved(plan, name, dates, sliced, quantity, first)]:
            continue
        flow, pick_ups = _pick_ups(plan, own, hours[own], (first, due[own] - start), len(sliced))
        crumb = min(load / 2, capacity / 100)
        at, day, amounts = np.array(
            [*levelled(pick_ups, sliced, settings.yard_days * capacity, crumb)]
        ).T
        flow, day = own[flow[at.astype(int)]], day.astype(int)
        parts.append(pd.DataFrame({"flow": flow, "date": dates[day], "quantity": amounts}))
        got, worked = (
            np.bincount(day, part, len(sliced)) for part in (amounts, amounts * hours[flow])
        )
        figures = {
            "sliced": sliced,
            "quantity": got,
            "stock": np.maximum((got - sliced).cumsum(), 0).round(6),
        }
        figures |= {"hours": worked, "trucks": _trucks(plan, worked.astype(float))}
        figures["nearest_first"] = _trucks(plan, _nearest_first(quantity, hours[own], sliced))
        days.append(
            pd.DataFrame(
                {
                    "plant": name,
                    "date": dates,
                    **figures,
                    "mean_hours": worked.sum() / max(length, 1),
                }
            )
        )
    if hungry:
        error = NoPlanError("\n".join([_("No calendar exists."), *hungry]))
        error.way_out = "schedule", "false", N_("Show the plan without a calendar")
        raise error
    rows = pd.concat(parts).groupby(["flow", "date"], as_index=False).sum()
    flows = plan.flows[["from", "to", "km"]].take(rows["flow"].to_numpy()).reset_index(drop=True)
    flows = flows.assign(
        date=rows["date"], quantity=rows["quantity"], hours=rows["quantity"] * hours[rows["flow"]]
    )
    return Calendar(
        flows[["from", "to", "date", "quantity", "km", "hours"]], pd.concat(days, ignore_index=True)
    )


def load_of(plan: Plan) -> float:
    """A truckload in the case's own unit."""
    return plan.settings.payload_t / (tonnes_in(plan.settings.unit) or 1)


def _windows(plan: Plan, zero: np.datetime64) -> tuple[Ints, Ints]:
    """Each source's first and last day, from day zero: with several rows, those that suit all."""
    rows = plan.network.sources.rows.groupby("name", sort=False)

    def days(dates: pd.Series, unknown: int) -> Ints:
        own = dates.to_numpy().astype("datetime64[D]")
        return np.where(np.isnat(own), unknown, (own - zero).astype(int))

    return days(rows["ready"].max(), -(10**6)), days(rows["fetch_by"].min(), 10**6)


def _starved(
    plan: Plan, name: str, dates: np.ndarray, sliced: Floats, quantity: Floats, first: Ints
) -> Iterator[str]:
    ready = np.bincount(np.minimum(first, len(sliced)), quantity, len(sliced) + 1)[:-1].cumsum()
    lacking = sliced.cumsum() - ready
    short = np.flatnonzero(lacking > 1e-9 * quantity.sum())
    runs = np.split(short, np.flatnonzero(np.diff(short) > 1) + 1) if len(short) else []
    for run in runs:
        days: list[datetime.date] = dates[[run[0], run[-1]]].tolist()
        message = _("{name} would run out of beet ({days}): up to {quantity} is not yet ready.")
        span = " – ".join(dict.fromkeys(map(date, days)))
        yield message.format(
            name=name, days=span, quantity=amount(lacking[run].max(), plan.settings.unit)
        )
    if runs:
        order = np.argsort(first)
        needed = quantity[order].cumsum().searchsorted(sliced.cumsum() * (1 - 1e-9))
        late = int((first[order][needed] - np.arange(len(sliced))).max())
        message = _("Start {name} later by {days}, or have more of its beet ready sooner.")
        yield message.format(name=name, days=ngettext("{n} day", "{n} days", late).format(n=late))


def _pick_ups(
    plan: Plan, flows: Ints, hours: Floats, windows: tuple[Ints, Ints], days: int
) -> tuple[Ints, PickUps]:
    """Each round goes once about the factory. A village's small growers all join the same one."""
    hauls, network, rounds = plan.hauls["direct"], plan.network, plan.settings.rounds
    quantity, factory = hauls.quantity[flows], network.plants.points[hauls.target[flows[0]]]
    north, east = (network.sources.points[hauls.origin[flows]] - factory).T
    bearing = np.arctan2(east * np.cos(np.radians(factory[0])), north)
    # Without coordinates, the list's own order is the best guess at who lives near whom.
    way = np.where(
        np.isnan(bearing), hauls.origin[flows] / len(network.sources), bearing / (2 * np.pi) % 1
    )
    # Its last digits are as good as a draw, which no what-if changes.
    stop = (way * 1e7).astype(int)
    count = np.clip(quantity // (LOADS_A_PICK_UP * load_of(plan)), 1, rounds).astype(int)
    flow = np.repeat(np.arange(len(flows)), count)
    nth = np.arange(len(flow)) - (count.cumsum() - count)[flow]
    lap = (stop[flow] + nth * rounds // count[flow]) % rounds
    first, last = (own[flow] for own in windows)
    late = first / days
    # A turn says only roughly when, so a last day is aimed at with room to spare.
    room = np.where(last < days, np.maximum(last / days - late, 0) / 2, 1 - late)
    turn = late + room * (lap + way[flow]) / rounds
    return flow, PickUps((quantity / count)[flow], hours[flow], first, turn)


def _nearest_first(quantity: Floats, hours: Floats, sliced: Floats) -> Floats:
    """Each day's hours, were the growers fetched by distance and all ready."""
    order = np.argsort(hours)
    brought, spent = (np.append(0, part[order].cumsum()) for part in (quantity, quantity * hours))
    return np.asarray(np.diff(np.interp(np.append(0, sliced.cumsum()), brought, spent)))


def _trucks(plan: Plan, hours: Floats) -> Ints:
    return np.ceil(hours / plan.settings.truck_hours - 1e-9).astype(int)


def busiest_over_mean(trucks: pd.DataFrame) -> pd.Series:
    """By factory. No calendar can get below 1."""
    return (
        (trucks["hours"] / trucks["mean_hours"])
        .groupby(trucks["plant"], sort=False)
        .max()
        .fillna(1.0)
    )


def uneven_fleets(trucks: pd.DataFrame) -> Iterator[str]:
    over = busiest_over_mean(trucks)
    if len(over := over[over > LEVEL]):
        message = _(
            "The ready dates leave the trucks' work uneven. Busiest day above the mean: {names}."
        )
        yield message.format(
            names=listing(f"{name} ({percent(own - 1, 0)})" for name, own in over.items())
        )


def pick_ups_of(schedule: pd.DataFrame) -> pd.DataFrame:
    """Runs of consecutive days: from, to, first, last, quantity, and each one's `round` from 1."""
    same = (schedule[["from", "to"]] == schedule[["from", "to"]].shift()).all(axis=1)
    run = (~same | (schedule["date"].diff() != pd.Timedelta(days=1))).cumsum()
    ways = {"from": ("from", "first"), "to": ("to", "first"), "quantity": ("quantity", "sum")}
    runs = schedule.groupby(run.to_numpy()).agg(**ways, first=("date", "min"), last=("date", "max"))
    return runs.assign(round=runs.groupby(["from", "to"]).cumcount() + 1).reset_index(drop=True)


def moved_growers(before: pd.DataFrame, after: pd.DataFrame) -> pd.Series:
    """Of the growers in both whose days differ: the most days that a pick-up moves."""
    days = before.merge(after, "outer", ["from", "to", "date"], indicator=True)
    moved = set(days["from"][days["_merge"] != "both"]) & set(before["from"]) & set(after["from"])
    starts = [pick_ups_of(own)[["from", "first"]].sort_values("first") for own in (after, before)]
    pairs = pd.merge_asof(
        starts[0],
        starts[1].assign(was=starts[1]["first"]),
        on="first",
        by="from",
        direction="nearest",
    )
    shift = (pairs["first"] - pairs["was"]).abs().dt.days.groupby(pairs["from"]).max()
    return pd.Series(shift[[name in moved for name in shift.index]])
