"""Small campaigns, and their sugar and haulage worked out without the planner."""

import datetime

import numpy as np
from scipy.optimize import linprog

from core.case import edit_case
from core.files import load_example
from tests.support import case_of

ZERO = datetime.date(2024, 9, 1)
EIGHT, POLAND = load_example("campaign-8"), load_example("campaign-poland")


def with_columns(case, table, **columns):
    return edit_case(case, {table: case.table(table).assign(**columns)})


def random_campaign(seed, factories=5, sources=0, *, curve=True, limits=False, **settings):
    """The mean campaign lasts 80 days."""
    draw = np.random.default_rng(seed)
    names = [f"F{at}" for at in range(factories)]
    plants = {
        "name": names,
        "daily_capacity": draw.uniform(1000, 9000, factories),
        "process_loss": draw.uniform(0.8, 1.4, factories).round(1),
        "start": [ZERO + datetime.timedelta(int(d)) for d in draw.integers(0, 20, factories)],
    }
    if limits:
        plants["min_days"] = draw.choice([np.nan, 30, 75], factories)
        plants["max_days"] = draw.choice([np.nan, 82, 95], factories)
    tables, beet = {"plants": plants}, 80 * plants["daily_capacity"].sum()
    if curve:
        losses = draw.choice([0, 0.01, 0.02, 0.04, 0.07], 4)
        tables["storage_loss"] = {"from_day": [0, 40, 78, 92], "loss": losses}
    if sources:
        regions = [f"S{at}" for at in range(sources)]
        tables["sources"] = {
            "name": regions,
            "supply": beet * draw.dirichlet(np.full(sources, 3)),
            "home_plant": [names[at % factories] for at in range(sources)],
        }
        tables["lanes"] = [
            {"from": region, "to": name, "cost": draw.uniform(5, 40)}
            for region in regions
            for name in names
        ]
    usual = {"beet": beet, "sugar_content": 17, "storage_loss": draw.uniform(0.02, 0.06)}
    return case_of({**usual, "day_zero": ZERO, "sugar_price": 2000, **settings}, **tables)


def sugar_of(case, days):
    """Adds up the yield from day to day: exact, since the losses change only at midnight."""
    steps = {0: case.settings["storage_loss"]}
    if case.has("storage_loss"):
        steps = dict(case.table("storage_loss")[["from_day", "loss"]].to_numpy())
    daily = np.zeros(2000)
    for first, loss in sorted(steps.items()):
        daily[int(first) :] = loss
    lost, made = np.append(0, np.cumsum(daily)), 0.0
    for plant, length in zip(case.table("plants").itertuples(), days, strict=True):
        clock = (plant.start.date() - ZERO).days + np.append(np.arange(length), length)
        yields = case.settings["sugar_content"] - plant.process_loss
        yields = yields - np.interp(clock, np.arange(len(lost)), lost)
        made += plant.daily_capacity * np.trapezoid(yields, clock) / 100
    return made


def haulage_of(case, beet):
    """The least cost of bringing each factory its beet. Local beet first is the paper's eq. 50."""
    if not case.has("sources"):
        return 0.0
    supply, count = case.table("sources")["supply"].to_numpy(), len(beet)
    rows, wanted = np.tile(np.eye(count), len(supply)), beet
    if case.settings["local_first"]:
        home = np.eye(count)[np.arange(len(supply)) % count]
        rows = np.vstack([rows, rows * home.ravel()])
        wanted = np.append(beet, np.minimum(beet, supply @ home))
    sent = np.repeat(np.eye(len(supply)), count, axis=1)
    found = linprog(case.table("lanes")["cost"], sent, supply * (1 + 1e-11), rows, wanted)
    return found.fun if found.success else np.inf
