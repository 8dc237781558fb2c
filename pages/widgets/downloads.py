"""A plan's reports. Each is built only when it is asked for."""

import streamlit as st

from core.models.result import Result
from core.planners.tables import flows_table
from core.reports.csv_file import csv_bytes
from core.text import _

from .display import later
from .view import View


def report_menu(view: View, plan: Result) -> None:
    with st.popover(_("Download"), icon=":material/download:"):
        data = later(lambda: csv_bytes(flows_table(plan)))
        st.download_button(_("Flows as CSV"), data, f"{view.planner.page}.csv", on_click="ignore")
