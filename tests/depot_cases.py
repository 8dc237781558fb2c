"""Cases for the depot planner's tests and benchmark."""

import numpy as np
import pandas as pd

from core.case import build_case
from core.files import load_example
from core.paths import DATA


def national_case(seed=1, districts=429, candidates=100, plants=65):
    """Random volumes and costs like the example's, on towns all over the country."""
    random = np.random.default_rng(seed)
    towns = pd.read_csv(DATA / "geo" / "places.csv")[["lat", "lon"]]

    def places(word, count, among):
        chosen = among.sample(count, random_state=random)[["lat", "lon"]]
        return chosen.assign(name=[f"{word} {at + 1}" for at in range(count)])

    sources = places("District", districts, towns)
    sources["supply"] = random.lognormal(8.75, 0.6, districts).round(-1)
    mines = places("Plant", plants, towns)
    shares = random.uniform(1, 3, plants)
    mines["demand"] = (1.05 * sources["supply"].sum() * shares / shares.sum()).round(-2)
    mines["direct_limit"] = 0.6 * mines["demand"]
    sites = places("Depot", candidates, sources)
    steps = [
        sites.assign(
            min=least,
            max=most,
            fixed_cost=random.uniform(*fixed, candidates).round(-3),
            unit_cost=handling,
        )
        for least, most, fixed, handling in (
            (30_000, 70_000, (500e3, 700e3), 10),
            (np.nan, 100_000, (150e3, 250e3), 8),
        )
    ]
    legs = load_example("pitwood-depots").table("legs")
    tables = {"sources": sources, "plants": mines, "depots": pd.concat(steps), "legs": legs}
    return build_case(tables, {"unit": "m3"})
