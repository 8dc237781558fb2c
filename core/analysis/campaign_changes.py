"""What a change to a campaign is worth, and where it sends the beet."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import NoPlanError
from ..models.campaign import CampaignPlan
from ..models.campaign.exact import equal_days, most_sugar_days, require_room
from ..models.campaign.losses import LossCurve
from ..models.campaign.season import Season

STEPS = {"capacity": 1.0, "process_loss": -0.1, "start": -1.0}


def _most_sugar(season: Season) -> float:
    try:
        require_room(season, "")
    except NoPlanError:
        return math.nan
    return float(season.sugar(most_sugar_days(season)).sum())


def worth_of_changes(plan: CampaignPlan) -> pd.DataFrame:
    """The sugar gained by each of STEPS at one factory, with all lengths chosen anew for sugar."""
    season = plan.season
    now, gains = _most_sugar(season), {}
    for column, step in STEPS.items():
        changed = getattr(season, column) + step * np.eye(len(season.names))
        if column == "process_loss":
            changed = changed.clip(0)
        gain = np.array([_most_sugar(replace(season, **{column: row})) - now for row in changed])
        gains[column] = np.where(np.abs(gain) < 1e-13 * season.beet, 0.0, gain)
    return pd.DataFrame({"name": season.names, **gains})


def gain_by_storage_loss(plan: CampaignPlan) -> pd.DataFrame:
    """The most sugar over equal lengths (`gain`), by mean daily `loss`; a curve keeps its shape."""
    season = plan.season
    today = season.mean_daily_loss
    shape = season.storage.scaled(1 / today) if today else LossCurve.constant(1)
    losses = (today or 0.03) * 2 ** (np.arange(-8, 7) / 4)
    seasons = [replace(season, storage=shape.scaled(loss)) for loss in losses]
    gains = [_most_sugar(other) - other.sugar(equal_days(other)).sum() for other in seasons]
    return pd.DataFrame({"loss": losses, "gain": gains})


def beet_moved(before: CampaignPlan, after: CampaignPlan) -> pd.DataFrame:
    """The change in days and beet by factory, the greatest rise in beet first."""
    names = before.season.names.union(after.season.names, sort=False)
    change = np.zeros((len(names), 2))
    for sign, plan in ((-1, before), (1, after)):
        own = np.column_stack([plan.days, plan.days * plan.season.capacity])
        change[names.get_indexer(plan.season.names)] += sign * own
    change[(np.abs(change) < [1e-3, 1e-6 * after.season.beet]).all(axis=1)] = 0
    order = np.argsort(-change[:, 1], kind="stable")
    return pd.DataFrame(change[order], names[order], ["days", "beet"])


def is_local(plan: CampaignPlan) -> pd.Series:
    """By flow: whether it stays in its source's own region."""
    assert plan.regions is not None
    return plan.flows["from"].map(plan.regions.homes) == plan.flows["to"]


def beet_by_origin(plan: CampaignPlan) -> pd.DataFrame:
    """By factory: the beet `grown` in its region, and what it slices, `local` or `brought_in`."""
    assert plan.regions is not None
    flows, names, local = plan.flows, plan.season.names, is_local(plan).to_numpy(bool)
    factory, quantity = names.get_indexer(pd.Index(flows["to"])), flows["quantity"].to_numpy()
    own, other = (np.bincount(factory, quantity * part, len(names)) for part in (local, ~local))
    grown = plan.regions.grown
    return pd.DataFrame({"name": names, "grown": grown, "local": own, "brought_in": other})
