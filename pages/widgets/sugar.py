"""The sugar page's sidebar and tabs."""

import math

import streamlit as st

from core.analysis.ties import surplus_ranges
from core.case import TABLES, edit_case, setting_text
from core.maps.catchments import has_growers
from core.planners import PLANNERS
from core.planners.campaign.calendar import dated
from core.planners.campaign.calendar_answer import fleet_sentence, lengths_sentence
from core.planners.campaign.inputs import beet_of, day_zero_of
from core.planners.sugar.charts import company_chart, harvest_chart, quota_charts, tie_chart
from core.planners.sugar.model import SugarPlan, has_no_quotas, mode_of
from core.planners.sugar.sowing import area_table, areas_of, fairness, sowing_table
from core.planners.tables import headed, heading
from core.text import _, listing

from .address import VIEW_PREFIX, change_address, with_language
from .answer import cached
from .background import in_background
from .campaign.calendar import calendar_tab
from .cases import keep_case
from .controls import choice, leave_out, slider, view_choice
from .display import folded, show_chart, show_charts, show_table
from .frame import script_of
from .lanes import distance_controls, pricing_choice, rate_slider
from .text import paragraph, show_warnings
from .view import View, reset_button

_MOST_QUOTA_SLIDERS = 40


def sugar_controls(view: View) -> None:
    plants = view.case.table("plants")
    no_quota = mode_of(view.case, view.settings) != "quota"
    unstated = has_no_quotas(view.case)
    slider(view, "quota_pct", label=_("Beet taken") if unstated else "", idle=no_quota)
    choice(view, "cut", idle=no_quota)
    slider(view, "harvest_pct")
    if not unstated:
        slider(view, "sugar_yield_pct", 12, 20, 0.01, idle=no_quota)
    rate_slider(view)
    leave_out(view, _("Close a factory"), plants["name"])
    reset_button(view)
    open_plants = plants[~plants["name"].isin(view.settings.exclude)]
    companies = [name for name in open_plants["group"].unique() if name]
    factories = [name for name in open_plants["name"].unique() if name not in companies]
    for key, title, names in (
        ("companies", _("Quota by company"), companies),
        ("factories", _("Quota by factory"), factories),
    ):
        if names and not no_quota and (box := folded(title, key)):
            with box:
                _quota_sliders(view, names)
    if box := folded(_("Rules and prices"), "rules"):
        with box:
            modes = ["quota", "harvest"][: 1 + view.case.has("plants", "demand")]
            choice(view, "mode", modes, usual=mode_of(view.case, view.case.settings))
            pools = ["plant", "group", "national"] if companies else ["plant", "national"]
            choice(view, "quota_pool", pools, idle=no_quota or unstated or len(modes) < 2)
            pricing_choice(view)
            distance_controls(view)


def _quota_sliders(view: View, names: list[str]) -> None:
    if len(names) > _MOST_QUOTA_SLIDERS:
        names = [st.selectbox(_("Name"), names)]
    for name in names:
        slider(view, f"quota_pct.{name}", 0, 200, label=name)


def has_calendar(plan: SugarPlan) -> bool:
    return has_growers(plan) and len(plan.flows) > 0 and plan.case.has("plants", "daily_capacity")


def dates_tab(view: View, plan: SugarPlan) -> None:
    """The calendar of these very hauls."""
    if day_zero_of(view.case, view.settings) is None:
        _ask_for_start(view)
        return
    key, label = (view.key, "calendar"), _("Making the calendar")
    if (own := in_background("calendar", key, label, dated, plan)) is None:
        return
    show_warnings(own.warnings)
    paragraph(f"{lengths_sentence(own)} {fleet_sentence(own)}", "remark")
    calendar_tab(view, own)
    st.page_link(
        script_of("campaign"),
        label=_("Make another plan, with other campaign lengths or calendar rules"),
        icon=":material/arrow_forward:",
        query_params=with_language(_in_the_campaign(view, plan)),
    )


def _ask_for_start(view: View) -> None:
    with st.form("first-day", border=False, width=320):
        day = st.date_input(_("First day of the campaign"), None, format="DD.MM.YYYY")
        if st.form_submit_button(_("Make the calendar"), type="primary") and day:
            edited = edit_case(view.case, settings={"day_zero": day})
            change_address({"case": keep_case(edited, view.case_id)})
            st.rerun()


def _in_the_campaign(view: View, plan: SugarPlan) -> dict[str, str]:
    """The campaign shares these what-ifs. Of the cuts it can follow only the even one."""
    groups, scale = PLANNERS["campaign"].setting_groups, view.case.settings.supply_pct / 100
    shared = {field.name for group in groups for field in group.fields()} - {"supply_pct"}
    address = {key: value for key, value in view.changes.items() if key in shared}
    beet = plan.delivered if plan.settings.cut == "even" else plan.harvest.sum()
    if scale and not math.isclose(beet, beet_of(view.case, view.settings) * scale):
        address["beet"] = setting_text(round(beet / scale, 3))
    return address | {"case": view.case_id, "schedule": "true", f"{VIEW_PREFIX}tab": "calendar"}


def sowing_tab(view: View, plan: SugarPlan) -> None:
    if len(plan.surplus):
        if not has_growers(plan) and plan.settings.cut != "even":
            paragraph(" ".join(fairness(plan)))
        show_table(sowing_table(plan), "sow-less")
    elif plan.settings.mode == "harvest":
        paragraph(_("The factories take the whole harvest here, so no quota is applied."))
    else:
        paragraph(_("All the beet is needed: no area has to sow less."))


def areas_tab(plan: SugarPlan) -> None:
    labels = {column: _(TABLES["sources"].column(column).label) for column in areas_of(plan)}
    show_table(area_table(plan, view_choice("area", _("Sum by"), labels)), "by-area")


def charts_tab(view: View, plan: SugarPlan) -> None:
    if plan.settings.mode != "quota":
        show_chart(harvest_chart(plan))
        return
    show_charts([harvest_chart(plan), company_chart(plan)])
    show_charts(cached(view, "quota charts", lambda: quota_charts(plan)))


def ties_tab(view: View, plan: SugarPlan) -> None:
    if plan.surplus.empty:
        paragraph(_("There is no surplus, so there is no choice of where to leave it."))
        return
    ranges = cached(view, "ties", lambda: surplus_ranges(plan))
    tied = ranges["name"][~ranges["certain"]]
    message = _("Every surplus is certain: any other split between the areas costs more.")
    if len(tied):
        message = _(
            "The surplus of {names} is a tie: other plans cost just the same and leave a different "
            "amount there. All the others are certain."
        )
    paragraph(message.format(names=listing(tied, 10)))
    show_chart(tie_chart(plan, ranges))
    unit = plan.settings.unit
    words = {"surplus": _("In this plan"), "least": _("At least"), "most": _("At most")}
    show_table(headed(plan, ranges, **{c: heading(w, unit) for c, w in words.items()}), "ties")
