"""Many solves of one case, and what they show: a sweep of a setting, and draws of the harvest."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..case import Case, Changes, Kind
from ..errors import InputError, NoPlanError
from ..flow.plan import Plan
from ..text import _, ngettext, number, percent, rounded
from ..watch import Watch
from .haulage import cost_figure
from .planner import KeyFigure, Planner
from .tables import distinct, heading, rounded_by_cell

MOST_POINTS = 101
MOST_DRAWS = 2000
# A planner's own sweep holds all its points' flows at once.
_FEW_SOURCES = 2000


@dataclass(frozen=True)
class Batch:
    """`values` has a row for each run, NaN where no plan exists, and a column for each figure."""

    values: pd.DataFrame
    figures: dict[str, KeyFigure]

    @property
    def without_plan(self) -> int:
        return int(self.values.isna().all(axis=1).sum())

    @property
    def varying(self) -> list[str]:
        """The figures that differ between runs by more than rounding."""
        spread = self.values.max() - self.values.min()
        return list(spread.index[spread > 1e-9 * self.values.abs().max()])


@dataclass(frozen=True)
class Harvests:
    """Each source's supply is normal around its own, cut off at zero.

    `spread_pct` is the standard deviation. `shared_pct` of the variance hits all sources alike.
    """

    spread_pct: float = 10
    shared_pct: float = 50
    draws: int = 200
    seed: int = 1

    def factors(self, sources: int) -> np.ndarray:
        shocks = np.random.default_rng(self.seed).standard_normal((self.draws, 1 + sources))
        shared = self.shared_pct / 100
        mixed = np.sqrt(shared) * shocks[:, :1] + np.sqrt(1 - shared) * shocks[:, 1:]
        return np.asarray(np.maximum(0, 1 + self.spread_pct / 100 * mixed))


def all_figures(planner: Planner, plan: Plan) -> dict[str, KeyFigure]:
    """The planner's own, and the haulage figures that it shows only when they matter."""
    figures = {figure.key: figure for figure in planner.figures(plan)}
    if plan.case.has("sources") or len(plan.flows):
        unit = plan.settings.unit
        for figure in (
            cost_figure(plan),
            KeyFigure("surplus", _("Surplus"), float(plan.surplus["quantity"].sum()), unit, -1),
            KeyFigure("shortage", _("Shortage"), float(plan.shortage["quantity"].sum()), unit, -1),
        ):
            if planner.can_be_short or figure.key != "shortage":
                figures.setdefault(figure.key, figure)
    return figures


def figure_label(figure: KeyFigure) -> str:
    return heading(figure.label, figure.unit) if figure.unit else figure.label


def numeric_settings(planner: Planner, case: Case, changes: Changes | None = None) -> list[str]:
    """Those worth a sweep: the planner's own first; those that name one plant or company last."""
    idle = planner.idle_settings(case, case.resolve(changes))
    keys = [
        field.name
        for group in reversed(planner.setting_groups)
        for field in group.fields()
        if field.kind in (Kind.NUMBER, Kind.INTEGER) and field.name not in idle
    ]
    plants = case.table("plants")
    named = [
        key.replace("NAME", name)
        for key in keys
        if key.endswith(".NAME")
        for name in dict.fromkeys(
            [*(plants["group"] if key == "quota_pct.NAME" else ()), *plants["name"]]
        )
        if name
    ]
    return [key for key in keys if not key.endswith(".NAME")] + named


def sweep(
    planner: Planner,
    case: Case,
    changes: Changes,
    key: str,
    values: Sequence[float],
    watch: Watch | None = None,
) -> Batch:
    steps = [{**changes, key: value} for value in values]
    for step in steps:
        case.resolve(step)
    watch = watch or Watch()
    with suppress(NoPlanError):
        first = None if planner.slow else _solved(planner, case, steps[0], watch)
        if (
            first
            and len(case.table("sources")) <= _FEW_SOURCES
            and (table := planner.swept(first, key, values, watch)) is not None
        ):
            figures = all_figures(planner, first)
            return Batch(table[list(figures)], figures)
    batch = _run(planner, ((case, step) for step in steps), len(steps), watch)
    return replace(batch, values=batch.values.set_axis(list(values)))


def harvest_risk(
    planner: Planner, case: Case, changes: Changes, harvests: Harvests, watch: Watch | None = None
) -> Batch:
    if problems := case.lacking("sources"):
        raise InputError(problems)
    sources = case.table("sources")
    place, names = pd.factorize(sources["name"])
    settings = case.resolve(changes)
    counted = sources["supply"].where(~sources["name"].isin(settings.exclude), 0).to_numpy()

    def year(factors: Floats) -> tuple[Case, Changes]:
        drawn = sources.assign(supply=sources["supply"] * factors[place])
        own = dict(changes)
        if settings.beet is not None and counted.any():
            # The sources are scaled to this total, which would undo the draw.
            own["beet"] = settings.beet * (counted @ factors[place]) / counted.sum()
        return replace(case, tables={**case.tables, "sources": drawn}), own

    years = map(year, harvests.factors(len(names)))
    return _run(planner, years, harvests.draws, watch or Watch())


def _solved(planner: Planner, case: Case, changes: Changes, watch: Watch) -> Plan:
    if not planner.slow and case.resolve(changes).engine == "auto":
        changes = {**changes, "engine": "network"}
    plan: Plan = planner.solve(case, changes, watch.silent())
    return plan


def _run(planner: Planner, runs: Iterable[tuple[Case, Changes]], count: int, watch: Watch) -> Batch:
    rows: list[dict[str, float]] = []
    seen: dict[str, KeyFigure] = {}
    for case, changes in watch.each(runs, count):
        try:
            figures = all_figures(planner, _solved(planner, case, changes, watch))
        except NoPlanError:
            figures = {}
        rows.append({key: figure.value for key, figure in figures.items()})
        seen |= figures
    if not seen:
        raise NoPlanError(_("No plan exists in any of these runs."))
    return Batch(pd.DataFrame(rows, columns=list(seen)), seen)


def _without_plan(batch: Batch) -> list[str]:
    count = batch.without_plan
    message = ngettext(
        "In {n} of the {all} runs no plan exists; the figures leave it out.",
        "In {n} of the {all} runs no plan exists; the figures leave them out.",
        count,
    )
    return [message.format(n=count, all=len(batch.values))] if count else []


def sweep_sentences(batch: Batch, setting: str) -> list[str]:
    if not batch.varying:
        return [*_without_plan(batch), _("The setting changes none of the figures.")]
    figure, values = batch.figures[batch.varying[0]], batch.values[batch.varying[0]]
    message = _(
        "{figure}: least, {low}, with “{setting}” at {at_low}; most, {high}, at {at_high}."
    ).format(
        figure=figure.label,
        setting=setting,
        low=rounded(values.min(), figure.unit),
        high=rounded(values.max(), figure.unit),
        at_low=number(values.sort_values().index[0]),
        at_high=number(values.sort_values(ascending=False).index[0]),
    )
    return [message, *_without_plan(batch)]


def sweep_table(batch: Batch, setting: str) -> pd.DataFrame:
    headings = distinct([setting, *map(figure_label, batch.figures.values())])
    table = batch.values.reset_index().set_axis(headings, axis=1)
    if batch.without_plan:
        table[_("Note")] = np.where(batch.values.isna().all(axis=1), _("No plan exists."), "")
    return table


def risk_sentences(batch: Batch) -> list[str]:
    key, figure = next(iter(batch.figures.items()))
    low, high = (rounded(end, figure.unit) for end in batch.values[key].quantile([0.05, 0.95]))
    spread = _("{figure}: between {low} and {high} in nine draws out of ten.")
    sentences = [spread.format(figure=figure.label, low=low, high=high), *_without_plan(batch)]
    if "shortage" not in batch.figures:
        return sentences
    chance = percent((batch.values["shortage"].dropna() > 0).mean())
    return [_("The chance of a shortage is {chance}.").format(chance=chance), *sentences]


def risk_table(batch: Batch) -> pd.DataFrame:
    values = batch.values
    table = pd.DataFrame(
        {
            _("Figure"): [figure_label(figure) for figure in batch.figures.values()],
            _("Low (1 in 20)"): values.quantile(0.05).tolist(),
            _("Median"): values.median().tolist(),
            _("Mean"): values.mean().tolist(),
            _("High (1 in 20)"): values.quantile(0.95).tolist(),
        }
    )
    return rounded_by_cell(table)
