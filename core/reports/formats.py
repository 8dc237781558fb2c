"""The files that a plan can be written to. Each writer is loaded when it is used."""

from ..case import Changes
from ..models.result import Result
from ..planners import Planner
from ..planners.tables import flows_table
from ..text import N_
from .csv_file import csv_bytes
from .geojson import flows_geojson

FORMATS = {
    ".xlsx": N_("Excel report, with the inputs"),
    ".html": N_("Report with map and charts, to print"),
    ".csv": N_("Flows as CSV"),
    ".geojson": N_("Flows as GeoJSON"),
}


def plan_file(suffix: str, planner: Planner, result: Result, changes: Changes) -> bytes:
    if suffix == ".xlsx":
        from .excel import plan_workbook

        return plan_workbook(planner, result, changes)
    if suffix == ".html":
        from .html import html_report, illustrated_section

        return html_report([illustrated_section(planner, result, changes)])
    return csv_bytes(flows_table(result)) if suffix == ".csv" else flows_geojson(result)
