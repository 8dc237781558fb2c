"""The parts that haulage maps share: flows, sources, plants and their legend."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ..models.pricing import cost_unit
from ..models.result import Result
from ..text import _, amount, money, ngettext, number
from .palette import GREY, SHORTAGE
from .scene import Flow, Key, Marker, Point, Scene, bounds_of, points_of, tip, weights

_MOST_LABELS = 60


def haulage_scene(
    plan: Result,
    flows: pd.DataFrame,
    series: Sequence[str],
    colours: Mapping[str, str],
    words: tuple[str, str],
    plant_colours: Mapping[str, str] | None = None,
) -> Scene | None:
    """`flows` are those to show, each in the colour of its `series`; `words` name source and plant.

    None where too few places have coordinates to draw a flow.
    """
    sources, plants = points_of(plan.case, "sources"), points_of(plan.case, "plants")
    bounds = bounds_of(plan.case)
    if bounds is None or not sources or not plants:
        return None
    drawn = flow_arrows(plan, flows, [colours[name] for name in series], sources, plants)
    source_markers, source_keys = _sources(plan, sources, words[0])
    plant_markers, plant_keys = _plants(plan, plants, words[1], plant_colours or {})
    shown = set(series)
    legend = [Key("flow", c, name or _("Haul")) for name, c in colours.items() if name in shown]
    legend += source_keys + plant_keys + width_note(plan, flows)
    if hidden := len(flows) - len(drawn):
        note = ngettext(
            "{n} haul is not shown: coordinates are missing.",
            "{n} hauls are not shown: coordinates are missing.",
            hidden,
        )
        legend.append(Key("note", GREY, note.format(n=number(hidden))))
    return Scene(bounds, drawn, source_markers + plant_markers, legend=legend)


def flow_arrows(
    plan: Result,
    flows: pd.DataFrame,
    colours: Sequence[str],
    origins: Mapping[str, Point],
    targets: Mapping[str, Point],
) -> list[Flow]:
    """Those of the flows that have coordinates at both ends."""
    unit, currency = plan.settings["unit"], cost_unit(plan.settings)
    estimate = _("about {distance} (estimated)")
    columns = ("from", "to", "assortment", "quantity", "km", "cost", "estimated")
    rows = zip(
        *(flows[c].tolist() for c in columns), weights(flows["quantity"]), colours, strict=True
    )
    return [
        Flow(
            origins[origin],
            targets[target],
            round(weight, 4),
            colour,
            tip(
                f"{origin} → {target}",
                f"{amount(quantity, unit)} {assortment}".strip(),
                estimate.format(distance=amount(km, "km", 0)) if estimated else amount(km, "km"),
                money(cost, currency),
            ),
        )
        for origin, target, assortment, quantity, km, cost, estimated, weight, colour in rows
        if origin in origins and target in targets
    ]


def width_note(plan: Result, flows: pd.DataFrame) -> list[Key]:
    if flows.empty:
        return []
    widest = amount(flows["quantity"].max(), plan.settings["unit"])
    return [Key("note", GREY, _("Widest arrow: {quantity}").format(quantity=widest))]


def _totals(table: pd.DataFrame, by: str) -> dict[str, float]:
    totals = table.groupby(by, sort=False)["quantity"].sum()
    return dict(zip(totals.index.tolist(), totals.tolist(), strict=True))


def _sources(
    plan: Result, points: Mapping[str, Point], word: str
) -> tuple[list[Marker], list[Key]]:
    unit, sent, left = (
        plan.settings["unit"],
        _totals(plan.flows, "from"),
        _totals(plan.surplus, "name"),
    )
    size = 3.5 if len(points) <= 150 else 2.2
    sends, keeps = _("Sends {quantity}"), _("Left over: {quantity}")
    markers = [
        Marker(
            point,
            "circle",
            GREY,
            tip(
                name,
                sends.format(quantity=amount(sent.get(name, 0), unit)),
                keeps.format(quantity=amount(left[name], unit)) if name in left else None,
            ),
            size,
            hollow=name not in sent,
        )
        for name, point in points.items()
        if name not in plan.settings["exclude"]
    ]
    keys = [Key("circle", GREY, word)]
    if any(marker.hollow for marker in markers):
        keys.append(Key("circle", GREY, _("Sends nothing"), hollow=True))
    return markers, keys


def _plants(
    plan: Result,
    points: Mapping[str, Point],
    word: str,
    colours: Mapping[str, str],
) -> tuple[list[Marker], list[Key]]:
    unit, got, lacks = (
        plan.settings["unit"],
        _totals(plan.flows, "to"),
        _totals(plan.shortage, "name"),
    )
    size = 4.5 if len(points) <= _MOST_LABELS else 3
    markers, keys = [], {word: Key("square", GREY, word)}
    for name, point in points.items():
        label = name if len(points) <= _MOST_LABELS else ""
        text = tip(name, _("Receives {quantity}").format(quantity=amount(got.get(name, 0), unit)))
        marker = Marker(point, "square", colours.get(name, GREY), text, size, label=label)
        if name in plan.settings["exclude"]:
            marker = marker._replace(hollow=True, tip=tip(name, _("Left out")))
            keys["out"] = Key("square", GREY, _("Left out"), hollow=True)
        elif name in lacks:
            short = _("Short by {quantity}").format(quantity=amount(lacks[name], unit))
            marker = marker._replace(
                shape="triangle", colour=SHORTAGE, tip=tip(text, short), size=size + 1
            )
            keys["short"] = Key("triangle", SHORTAGE, _("Gets less than it needs"))
        markers.append(marker)
    return markers, list(keys.values())
