"""What a report says, whatever its format."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import pandas as pd

from ..case import Case, Changes, setting_field
from ..case.case import ALARM, DOUBT
from ..files import EXAMPLES
from ..flow.plan import Plan
from ..maps.scene import Scene
from ..planners import KeyFigure, Planner
from ..planners.haulage import price_sentences
from ..planners.tables import what_if_words
from ..planners.today import today_figures, today_sentences
from ..text import _

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True)
class Section:
    """With `assumptions`, it is a report for the board: see html.py for what that prints."""

    title: str
    headline: str
    figures: list[KeyFigure] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    scene: Scene | None = None
    charts: list["Figure"] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    against_today: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    reading_notes: list[str] = field(default_factory=list)


def title_of(case: Case) -> str:
    return shown_title(case.settings.title)


def shown_title(title: str) -> str:
    """Only an example's is translated: the user's own stays as typed."""
    return _(title) if any(title == e.title for e in EXAMPLES.values()) else title or _("Your case")


def caveats(case: Case) -> list[str]:
    """What is illustrative in an example, and in an edited copy that keeps its title."""
    return [_(e.caveat) for e in EXAMPLES.values() if e.caveat and e.title == case.settings.title]


def plan_section(planner: Planner, plan: Plan, changes: Changes | None = None) -> Section:
    """Without pictures, which only some formats can hold."""
    what_ifs = what_if_words(plan.settings, changes or ())
    stated = [_("What-ifs: {changes}.").format(changes=what_ifs)] if what_ifs else []
    against, settings = planner.against_today(plan), plan.settings
    today = []
    if against is not None:
        figures = "; ".join(f"{own.label}: {own.text}" for own in today_figures(plan, against))
        today = [f"{figures}.", *today_sentences(plan, against)]
    label = _("Settings used")
    own = {f.name for group in planner.setting_groups for f in group.fields()} - {
        "title",
        "typical",
    }
    used = what_if_words(settings, [key for key in settings if setting_field(key).name in own])
    doubts = [note for note in plan.case.notes if note.startswith((DOUBT, ALARM))]
    return Section(
        title_of(plan.case),
        planner.headline(plan),
        planner.figures(plan),
        [*stated, *planner.remarks(plan), *caveats(plan.case)],
        planner.tables(plan),
        warnings=list(plan.warnings),
        against_today=today,
        assumptions=[*price_sentences(plan), f"{label}: {used}.", *doubts],
        reading_notes=[note for note in plan.case.notes if note not in doubts],
    )
