"""Is each pair two of the plan's hauls that one truck can do, saving the km that it claims?"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..case.units import TRUCKLOADS, cubic_metres_in, tonnes_in
from ..text import _
from .lanes import ENDS, rules_of
from .names import positions
from .quantities import Expected
from .verdict import differs, exceeds, refuse

_HAUL = ["from", "to", "assortment", "leg"]


def check_backhauls(
    expected: Expected,
    flows: pd.DataFrame,
    pairs: pd.DataFrame,
    roads: Mapping[str, pd.DataFrame | None],
) -> None:
    if pairs.empty:
        return
    first, then = pairs[_HAUL], pairs[[f"then_{name}" for name in _HAUL]].set_axis(_HAUL, axis=1)

    def require(broken: np.ndarray | pd.Series, rule: str) -> None:
        if broken.any():
            refuse(rule, (first["from"] + " → " + first["to"])[np.asarray(broken)])

    kinds = expected.case.table("assortments").set_index("name")
    trucks = [
        own["assortment"].map(kinds["truck"]).astype("str").fillna("") for own in (first, then)
    ]
    by_rail = first["leg"].str.startswith("rail") | then["leg"].str.startswith("rail")
    require(
        (trucks[0] != trucks[1]) | by_rail | ~(pairs["loads"] > 0),
        _("a pair needs two kinds of truck"),
    )
    halves = [
        [_km(expected, own, end, roads) for end in (own, other)]
        for own, other in ((first, then), (then, first))
    ]
    for loaded, empty in halves:
        require(
            exceeds(loaded + empty, expected.settings.backhaul_max_km), _("a round is too long")
        )
    saved = sum(loaded - empty for loaded, empty in halves) * pairs["loads"]
    require(differs(pairs["km_saved"], saved, 1e4 * pairs["loads"]), _("a pair's saving is wrong"))

    both = pd.concat(
        [own.assign(period=pairs["period"], loads=pairs["loads"]) for own in (first, then)]
    )
    both["quantity"] = both["loads"] * _load(
        expected, both["assortment"].map(kinds["density"]).to_numpy(float)
    )
    keys = [*_HAUL, "period"]
    paired = both.groupby(keys)["quantity"].sum()
    hauled = flows.assign(period=flows.get("period", "")).groupby(keys)["quantity"].sum()
    if (over := exceeds(paired, hauled.reindex(paired.index, fill_value=0), hauled.sum())).any():
        refuse(
            _("more loads are paired than are hauled"),
            [f"{a} → {b}" for a, b, *_rest in paired.index[over]],
        )


def _load(expected: Expected, density: Floats) -> Floats:
    """In the case's unit."""
    settings = expected.settings
    if settings.unit == TRUCKLOADS:
        return np.ones(len(density))
    volume = settings.volume_m3 or np.inf
    if tonnes := tonnes_in(settings.unit):
        return np.asarray(np.fmin(settings.payload_t, volume * density) / tonnes)
    size = cubic_metres_in(settings.unit)
    is_weighed = settings.is_given("payload_t") or expected.case.has("assortments", "density")
    if size and settings.volume_m3 and not is_weighed:
        return np.full(len(density), volume / size)
    weight = np.where(np.isnan(density), size or 1, density)
    return np.minimum(settings.payload_t / weight, volume / size if size else np.inf)


def _km(
    expected: Expected,
    starts: pd.DataFrame,
    ends: pd.DataFrame,
    roads: Mapping[str, pd.DataFrame | None],
) -> Floats:
    """From where the one haul loads to where the other unloads."""
    km = np.full(len(starts), np.nan)
    origins, targets = (
        own["leg"].map({leg: roles[side] for leg, roles in ENDS.items()})
        for side, own in enumerate((starts, ends))
    )
    for leg in (leg for leg in expected.legs if not leg.startswith("rail")):
        own = ((origins == ENDS[leg][0]) & (targets == ENDS[leg][1])).to_numpy()
        if own.any():
            rules = rules_of(expected, leg, roads.get(leg))
            at = (
                positions(starts["from"][own], rules.origins),
                positions(ends["to"][own], rules.targets),
            )
            km[own] = rules.km_between_places()[at]
    return km
