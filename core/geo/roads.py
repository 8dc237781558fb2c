"""Road distances for the lanes that a case does not measure itself."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..case import Case
from ..text import _, listing, ngettext


def with_road_distances(case: Case, unlisted_lanes: str) -> tuple[Case, tuple[str, ...]]:
    """The case with road km in its lanes table, and warnings on what keeps its estimate."""
    from .osrm import RoutingError, road_km, server_url

    if not server_url():
        return case, (_("The host names no routing server, so distances are estimated."),)
    sources, plants = (
        case.table(table).groupby("name", sort=False)[["lat", "lon"]].first().dropna()
        for table in ("sources", "plants")
    )
    try:
        km = road_km(sources.to_numpy(), plants.to_numpy())
    except RoutingError as error:
        message = _("Distances are estimated, because the routing server failed: {cause}.")
        return case, (message.format(cause=error),)
    pairs = pd.MultiIndex.from_product([sources.index, plants.index], names=["from", "to"])
    lanes = case.table("lanes").set_index(["from", "to"])
    for_all = lanes[lanes["assortment"] == ""]
    if unlisted_lanes == "estimate":
        added = pd.DataFrame({"assortment": ""}, pairs[~pairs.isin(for_all.index)])
        lanes = pd.concat([lanes, added])
    road = pd.Series(km.ravel(), pairs).reindex(lanes.index).to_numpy()
    measured = lanes["km"].notna().to_numpy() | lanes.index.isin(
        for_all.index[for_all["km"].notna()]
    )
    lanes["km"] = np.where(~measured & np.isfinite(road), road, lanes["km"])
    failed = lanes.index[~measured & ~np.isfinite(road) & lanes.index.isin(pairs)].unique()
    routed = replace(case, tables={**case.tables, "lanes": lanes.reset_index()})
    if failed.empty:
        return routed, ()
    message = ngettext(
        "The routing server knows no road for {n} lane, whose distance is estimated: {lanes}.",
        "The routing server knows no road for {n} lanes, whose distances are estimated: {lanes}.",
        len(failed),
    )
    names = listing(f"{origin} → {target}" for origin, target in failed)
    return routed, (message.format(n=len(failed), lanes=names),)
