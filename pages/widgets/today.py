"""The tab that compares a plan with today."""

from collections.abc import Callable

from core.analysis.today import Against
from core.flow.plan import Plan
from core.planners.today import against_today, changes_table, today_figures, today_sentences
from core.text import _

from .display import show_table
from .figures import show_figures
from .text import paragraph


def today_tab(plan: Plan) -> dict[str, tuple[str, Callable[[], None]]]:
    """For `lazy_tabs`; none where the case does not say what is done today."""
    if not plan.case.has("current_plan"):
        return {}
    return {"today": (_("Against today"), lambda: show_against(plan, against_today(plan)))}


def show_against(plan: Plan, against: Against | None) -> None:
    if against is None:
        paragraph(_("No plan exists with today's depots under these what-ifs."))
        return
    show_figures(today_figures(plan, against))
    paragraph(" ".join(today_sentences(plan, against)))
    if len(table := changes_table(plan, against)):
        show_table(table, "changes", _("The hauls that change, the best first"))
