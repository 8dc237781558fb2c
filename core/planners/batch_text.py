"""A sweep or a harvest-risk run, in words and tables."""

import numpy as np
import pandas as pd

from ..text import _, ngettext, number, percent, rounded
from .batches import Batch
from .comparison import figure_label
from .tables import distinct, rounded_by_cell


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
        table[_("Remark")] = np.where(batch.values.isna().all(axis=1), _("No plan exists."), "")
    return table


def risk_sentences(batch: Batch) -> list[str]:
    shortage, (key, figure) = batch.values["shortage"].dropna(), next(iter(batch.figures.items()))
    low, high = batch.values[key].quantile([0.05, 0.95])
    message = _(
        "The chance of a shortage is {chance}. "
        "{figure}: between {low} and {high} in nine draws out of ten."
    ).format(
        chance=percent((shortage > 0).mean()),
        figure=figure.label,
        low=rounded(low, figure.unit),
        high=rounded(high, figure.unit),
    )
    return [message, *_without_plan(batch)]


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
