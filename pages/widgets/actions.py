"""The buttons beside a plan's title."""

from core.models.result import Result

from .downloads import report_menu
from .view import View


def action_buttons(view: View, plan: Result) -> None:
    report_menu(view, plan)
