"""Scenarios side by side, a sweep of one setting, and the risk in the harvest."""

import streamlit as st

from core.errors import HaulplanError
from core.text import _
from pages.widgets.answer import title_row
from pages.widgets.cases import case_title
from pages.widgets.compare.batches import risk_tab, sweep_tab
from pages.widgets.compare.selection import chosen_views
from pages.widgets.compare.side_by_side import side_by_side
from pages.widgets.display import lazy_tabs, section
from pages.widgets.frame import frame
from pages.widgets.scenarios import my_scenarios, scenario_list
from pages.widgets.sharing import share_button
from pages.widgets.view import dead_end

frame("compare")
try:
    planner, case_id, views = chosen_views()
except HaulplanError as error:
    dead_end(error, _("Start a new comparison"), {})

with st.sidebar:
    if saved := [scenario for scenario in my_scenarios() if scenario.planner == planner.name]:
        section(_("Saved scenarios"))
        scenario_list(saved)

buttons = title_row(case_title(case_id))
downloads = buttons.container(width="content")
with buttons:
    share_button()

lazy_tabs(
    {
        "scenarios": (_("Side by side"), lambda: side_by_side(views, downloads)),
        "sweep": (_("Vary one setting"), lambda: sweep_tab(views)),
        "risk": (_("Harvest risk"), lambda: risk_tab(views)),
    }
)
