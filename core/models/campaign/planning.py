"""From a case to a checked campaign plan."""

import time
from dataclasses import replace

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...case import Case, Changes, Settings
from ...errors import NoPlanError
from ...solvers.check.campaign import check_campaign
from ...solvers.check.prices import check_prices
from ...text import _
from ..transport import flow_table
from .aims import choose_jointly, most_sugar_within_lanes
from .cautions import cautions
from .closed_forms import MethodError, work_out
from .exact import equal_days, most_sugar_days, require_room
from .inputs import constant_loss, day_zero_of, require_inputs, season_of
from .joint import Joint
from .regions import Regions, regions_of
from .result import CampaignPlan
from .season import Season


def plan_campaign(case: Case, settings: Changes | None = None) -> CampaignPlan:
    """Raises InputError for bad input and NoPlanError where the limits allow no plan."""
    started = time.perf_counter()
    resolved = case.resolve(settings)
    require_inputs(case, resolved)
    resolved = resolved.changed(day_zero=day_zero_of(case, resolved))
    season, regions = season_of(case, resolved), None
    if case.has("sources"):
        regions = regions_of(case, resolved)
        resolved = regions.network.settings
    require_room(season, resolved["unit"], all_sliced=resolved["objective"] != "target")
    plan = _solve(_draft(case, resolved, season, regions))
    warnings = (*plan.warnings, *cautions(case, resolved, plan.season, plan.days))
    return replace(plan, warnings=warnings, seconds=time.perf_counter() - started)


def plan_equal_lengths(plan: CampaignPlan) -> CampaignPlan:
    """The same beet in equally long campaigns. Not for a target, which chooses its own beet."""
    regions = plan.regions
    if regions is not None and plan.settings["engine"] == "auto":
        # Every headline compares with this plan, and cannot wait for CBC to start a second time.
        quick = replace(regions.network, settings=plan.settings.changed(engine="network"))
        regions = replace(regions, network=quick)
    draft = _draft(plan.case, plan.settings, plan.season, regions)
    return _checked(_hauled(draft, equal_days(plan.season)))


def plan_for_aim(plan: CampaignPlan, objective: str) -> CampaignPlan:
    """The same beet, planned exactly for another aim. Not for a target either."""
    settings = plan.settings.changed(objective=objective, method="exact")
    return _solve(_draft(plan.case, settings, plan.season, plan.regions))


def _draft(case: Case, settings: Settings, season: Season, regions: Regions | None) -> CampaignPlan:
    return CampaignPlan(
        case=case,
        settings=settings,
        engine="none",
        seconds=0.0,
        season=season,
        days=season.min_days,
        regions=regions,
    )


def _solve(draft: CampaignPlan) -> CampaignPlan:
    season, regions, settings = draft.season, draft.regions, draft.settings
    if settings["method"] != "exact":
        if settings["objective"] != "sugar":
            raise MethodError(_("The paper's methods seek the most sugar, and no other aim."))
        sheet = work_out(season, settings["method"], constant_loss(season, settings))
        return _checked(replace(_hauled(draft, sheet.days.clip(0)), worksheet=sheet))
    if settings["objective"] != "sugar":
        return _checked(_jointly(draft, choose_jointly(season, regions, settings)))
    try:
        return _checked(_hauled(draft, most_sugar_days(season)), most_sugar=True)
    except NoPlanError:
        assert regions is not None
        plan = _checked(_jointly(draft, most_sugar_within_lanes(season, regions, settings)))
    bent = _("The allowed lanes cannot feed the best lengths: these are the best they can feed.")
    return replace(plan, warnings=(*plan.warnings, bent))


def _hauled(draft: CampaignPlan, days: Floats) -> CampaignPlan:
    if draft.regions is None:
        return replace(draft, days=days)
    hauled = draft.regions.haul_to(draft.season.capacity * days)
    return replace(
        draft, days=days, engine=hauled.engine, flows=hauled.flows, warnings=hauled.warnings
    )


def _jointly(draft: CampaignPlan, found: Joint) -> CampaignPlan:
    season = replace(draft.season, beet=float(draft.season.capacity @ found.days))
    plan = replace(draft, season=season, days=found.days, engine=found.engine)
    if draft.regions is None or found.shipment is None:
        return plan
    network, supply = draft.regions.network, draft.regions.supply
    flows = flow_table(network, [found.shipment])
    check_prices(network.case, plan.settings, flows)
    left = supply - np.bincount(found.shipment.source, found.shipment.quantity, len(supply))
    surplus = pd.DataFrame(
        {"name": network.sources.names, "assortment": network.assortments[0], "quantity": left}
    )[left > 1e-9 * supply.sum()]
    return replace(plan, flows=flows, surplus=surplus, warnings=network.warnings)


def _checked(plan: CampaignPlan, *, most_sugar: bool = False) -> CampaignPlan:
    homes = None if plan.regions is None else plan.regions.homes
    check_campaign(plan.case, plan.settings, plan.plants, plan.flows, homes, most_sugar=most_sugar)
    return plan
