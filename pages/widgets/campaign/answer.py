"""The campaign page's first screen."""

from typing import cast

import streamlit as st

from core.errors import HaulplanError
from core.planners.campaign.analysis import haulage_over_nearest, margin_over_equal_lengths
from core.planners.campaign.charts import calendar_chart
from core.planners.campaign.closed_forms import MethodError, work_out
from core.planners.campaign.inputs import campaign_of, constant_loss, require_inputs
from core.planners.campaign.map import campaign_scene
from core.planners.campaign.model import CampaignPlan
from core.planners.campaign.what_if import what_if_sentences
from core.planners.typical import lacking_for_campaign
from core.text import _

from ..address import change_address
from ..answer import cached, plan_of, scene_of, show_flows, solved, title_row
from ..cases import case_title
from ..display import show_chart
from ..text import plain
from ..typical import ask_for
from ..view import View
from ..widget_state import end_page
from .calendar import day_slider

_ABOUT_ONE_FACTORY = ("start", "delay", "exclude")


def _plan(view: View, slot: str) -> CampaignPlan | None:
    return cast("CampaignPlan | None", plan_of(view, slot))


def campaign_plan(view: View) -> tuple[View, CampaignPlan]:
    """Where one of the paper's methods does not apply, the exact one is a click away."""
    if lacking := lacking_for_campaign(view.case, view.settings):
        title_row(case_title(view.case_id))
        ask_for(view, lacking)
        end_page()
    if view.settings.method != "exact" and _method_fails(view):
        above = st.container()
        exact = {"method": None if view.case.settings.method == "exact" else "exact"}
        st.button(_("Use the exact method"), type="primary", on_click=change_address, args=(exact,))
        with above:
            return solved(view, CampaignPlan)
    return solved(view, CampaignPlan)


def _method_fails(view: View) -> bool:
    try:
        if view.settings.objective != "sugar":
            return True
        # The lengths alone decide it, and are quick at any size.
        require_inputs(view.case, view.settings)
        campaign = campaign_of(view.case, view.settings)
        work_out(campaign, view.settings.method, constant_loss(campaign, view.settings))
    except HaulplanError as error:
        return isinstance(error, MethodError)
    return False


def show_what_if(view: View, plan: CampaignPlan) -> CampaignPlan | None:
    """Gives the plan that it compares with. A late or closed factory is priced on its own."""
    # Always there, so that the map below keeps its place and its zoom.
    place = st.container()
    kept = {k: v for k, v in view.changes.items() if k.partition(".")[0] not in _ABOUT_ONE_FACTORY}
    calendar = {k: v for k, v in view.changes.items() if k == "schedule"}
    if kept == view.changes:
        kept = calendar
    if kept == view.changes:
        return None
    try:
        with place:
            before = _plan(view.with_changes(kept), "before")
    except HaulplanError:
        return None
    if not before or not (sentences := what_if_sentences(before, plan)):
        return None
    if kept != calendar:
        sentences.append(_("The other what-ifs hold on both sides of this comparison."))
    place.info(plain(" ".join(sentences)))
    return before


def offer_better_aim(view: View, plan: CampaignPlan) -> None:
    is_plain = view.settings.objective == "sugar" and view.settings.method == "exact"

    def is_dear() -> bool:
        return bool(haulage_over_nearest(plan)) or (margin_over_equal_lengths(plan) or 0) < 0

    if is_plain and cached(view, "dear to haul", is_dear):
        st.button(
            _("Plan for the best margin after haulage instead"),
            icon=":material/trending_up:",
            on_click=change_address,
            args=({"objective": "margin"},),
        )


def show_picture(view: View, plan: CampaignPlan) -> None:
    """The map, or the factories' days for a case without haulage."""
    if plan.regions is None:
        show_chart(calendar_chart(plan))
        return
    with st.container(key="map-choices"):
        day = day_slider(plan, _("Day on the map"))
    show_flows(plan, campaign_scene(plan, day) if day else scene_of(view, plan))
