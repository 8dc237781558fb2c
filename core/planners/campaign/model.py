"""From a case to a checked campaign plan."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import pandas as pd

from ...arrays import Floats
from ...case import Case, Settings
from ...flow import Plan
from ...flow.plan import records
from ...flow.solve import Proposal, checked_plan, no_plan
from ...network import build_network
from ...network.prices import IN_MONEY
from ...text import _, listing, rounded
from ...watch import Watch
from .aims import choose_jointly, most_sugar_within_lanes, total_outlay
from .calendar import SCHEDULE, TRUCKS, DatedPlan, with_calendar
from .check import check_campaign, expected_haulage
from .closed_forms import MethodError, Worksheet, work_out
from .inputs import campaign_of, cautions, constant_loss, day_zero_of, require_inputs
from .joint import Joint
from .lengths import Campaign, equal_days, most_sugar_days, require_room
from .regions import Regions, regions_of


@dataclass(frozen=True, eq=False, kw_only=True)
class CampaignPlan(DatedPlan):
    """`campaign.beet` is the beet sliced. `regions` is None for a case without sources.

    A figure in money is NaN where the case lacks the prices for it.
    """

    campaign: Campaign
    days: Floats
    regions: Regions | None = None
    worksheet: Worksheet | None = None

    @cached_property
    def plants(self) -> pd.DataFrame:
        """By open factory: name, days, beet and sugar."""
        campaign, days = self.campaign, self.days
        made = {"beet": campaign.capacity * days, "sugar": campaign.sugar(days)}
        return pd.DataFrame({"name": campaign.names, "days": days, **made})

    @property
    def total_sugar(self) -> float:
        return float(self.campaign.sugar(self.days).sum())

    @cached_property
    def gain(self) -> float:
        """The sugar gained over equal lengths, from the same beet."""
        gain = self.total_sugar - float(self.campaign.sugar(equal_days(self.campaign)).sum())
        return gain if abs(gain) > 1e-11 * self.campaign.beet else 0.0

    def worth(self, sugar: float) -> float:
        price = self.settings.sugar_price
        return math.nan if price is None else float(sugar * price)

    @property
    def haulage_bill(self) -> float:
        in_money = self.regions is None or self.settings.pricing in IN_MONEY
        return self.total_cost if in_money else math.nan

    @property
    def margin(self) -> float:
        """The sugar's worth, less haulage."""
        return self.worth(self.total_sugar) - self.haulage_bill

    @property
    def unit_cost(self) -> float:
        """Beet, the factories' days and haulage, for each unit of sugar."""
        outlay = total_outlay(self.campaign, self.days, self.haulage_bill, self.settings)
        return outlay / self.total_sugar if outlay and self.total_sugar > 0 else math.nan

    def date_of(self, day: float, *, ending: bool = False) -> datetime.date | None:
        """A day's date, if the case has dates. What ends at midnight ends on the day before."""
        zero: datetime.date | None = self.settings.day_zero
        whole = math.ceil(day - 1e-6) - 1 if ending else math.floor(day)
        return None if zero is None else zero + datetime.timedelta(min(whole, 1_000_000))

    def to_dict(self) -> dict[str, Any]:
        answer = super().to_dict() | {
            "total_sugar": self.total_sugar,
            "plants": records(self.plants, "name", "days", "beet", "sugar"),
        }
        if not math.isnan(self.margin):
            answer["margin"] = self.margin
        for key, columns in (("schedule", SCHEDULE), ("trucks", TRUCKS)) if self.calendar else ():
            rows = getattr(self, key)
            answer[key] = records(rows.assign(date=rows["date"].dt.strftime("%Y-%m-%d")), *columns)
        return answer


def campaign_plan(case: Case, settings: Settings, watch: Watch) -> CampaignPlan:
    require_inputs(case, settings)
    in_force = settings.changed(day_zero=day_zero_of(case, settings))
    campaign, network = campaign_of(case, in_force), build_network(case, in_force)
    regions = regions_of(network) if case.has("sources") else None
    require_room(campaign, settings.unit, all_sliced=settings.objective != "target")
    draft = CampaignPlan(
        network=network, given=settings, campaign=campaign, days=campaign.min_days, regions=regions
    )
    plan = _solve(draft, watch)
    warnings = (*plan.warnings, *cautions(case, plan.settings, plan.campaign, plan.days))
    plan = replace(plan, warnings=(*warnings, *_over_demand(plan)))
    return with_calendar(plan, watch) if settings.schedule and len(plan.flows) else plan


def _over_demand(plan: CampaignPlan) -> Iterator[str]:
    """A factory's demand is no rule of this model, though the user may take it for a limit."""
    beet = plan.plants.set_index("name")["beet"]
    stated = plan.case.table("plants").groupby("name")["demand"].sum(min_count=1)
    over = (beet - stated).loc[lambda excess: excess > 0.5]
    if len(over):
        message = _(
            "These get more beet than their stated demand or limit: {excesses}. To hold a "
            "factory to it, give it a longest campaign."
        )
        unit = plan.settings.unit
        excesses = (f"{name} ({rounded(by, unit, signed=True)})" for name, by in over.items())
        yield message.format(excesses=listing(excesses))


def plan_equal_lengths(plan: CampaignPlan) -> CampaignPlan | None:
    """The same beet in equally long campaigns; None where the lanes cannot feed those.

    Not for a target, which chooses its own beet.
    """
    # Every headline compares with this plan, and cannot wait for CBC to start a second time.
    quick = _changed(plan, engine="network") if plan.settings.engine == "auto" else plan
    return _hauled(quick, equal_days(plan.campaign))


def plan_for_aim(plan: CampaignPlan, objective: str, watch: Watch | None = None) -> CampaignPlan:
    """The same beet, planned exactly for another aim. Not for a target either."""
    return _solve(_changed(plan, objective=objective, method="exact"), watch or Watch())


def _changed(plan: CampaignPlan, **values: str) -> CampaignPlan:
    """A draft under other settings, which must leave its campaign and its lanes as they are."""
    settings, regions = plan.settings.changed(**values), plan.regions
    if regions is not None:
        regions = replace(regions, network=replace(regions.network, settings=settings))
    network = replace(plan.network, settings=settings)
    return replace(plan, network=network, given=plan.given.changed(**values), regions=regions)


def _solve(draft: CampaignPlan, watch: Watch) -> CampaignPlan:
    campaign, regions, settings = draft.campaign, draft.regions, draft.settings
    if settings.method != "exact":
        if settings.objective != "sugar":
            raise MethodError(_("The paper's methods seek the most sugar, and no other aim."))
        sheet = work_out(campaign, settings.method, constant_loss(campaign, settings))
        if plan := _hauled(draft, sheet.days.clip(0)):
            return replace(plan, worksheet=sheet)
        assert regions is not None
        raise no_plan(regions.taking(campaign.capacity * sheet.days.clip(0)), watch)
    if settings.objective != "sugar":
        return _jointly(draft, choose_jointly(campaign, regions, settings, watch))
    if plan := _hauled(draft, most_sugar_days(campaign), most_sugar=True):
        return plan
    assert regions is not None
    plan = _jointly(draft, most_sugar_within_lanes(campaign, regions, settings, watch))
    bent = _("The allowed lanes cannot feed the best lengths: these are the best they can feed.")
    return replace(plan, warnings=(*plan.warnings, bent))


def _hauled(draft: CampaignPlan, days: Floats, *, most_sugar: bool = False) -> CampaignPlan | None:
    """With the cheapest haulage for these lengths; None where the lanes cannot feed them."""
    haulage: Plan | None = draft
    if draft.regions is not None:
        haulage = draft.regions.haul(draft, draft.campaign.capacity * days)
    return _checked(draft, haulage, draft.campaign, days, most_sugar) if haulage else None


def _jointly(draft: CampaignPlan, found: Joint) -> CampaignPlan:
    beet = draft.campaign.capacity * found.days
    haulage: Plan = replace(draft, engine=found.engine)
    if draft.regions is not None:
        expected = expected_haulage(draft.case, draft.given, beet)
        proposal = Proposal(found.engine, found.hauls)
        haulage = checked_plan(draft.regions.taking(beet), expected, proposal)
    return _checked(draft, haulage, replace(draft.campaign, beet=float(beet.sum())), found.days)


def _checked(
    draft: CampaignPlan, haulage: Plan, campaign: Campaign, days: Floats, most_sugar: bool = False
) -> CampaignPlan:
    parts = {field.name: getattr(haulage, field.name) for field in fields(Plan)}
    # Factories get just what they slice, and only a target leaves beet: the rest is rounding.
    parts["shortage"] = haulage.shortage[:0]
    if draft.settings.objective != "target":
        parts["surplus"] = haulage.surplus[:0]
    plan = CampaignPlan(**parts, campaign=campaign, days=days, regions=draft.regions)
    homes = None if plan.regions is None else plan.regions.homes
    check_campaign(plan.case, plan.given, plan.plants, plan.flows, homes, most_sugar=most_sugar)
    return plan
