"""The parts that haulage maps share: flows, sources, plants and their legend."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest

import numpy as np
import pandas as pd

from ..flow.plan import Plan
from ..geo.provinces import province_named
from ..palette import GREY, SHORTAGE, TERMINAL
from ..text import _, amount, listing, number
from .arrows import arrow_notes, arrows_by_leg, with_others
from .bundles import MOST_SHAPES, centres_of, clusters_of
from .scene import Key, Marker, Point, Scene, bars_of, bounds_of, points_of, tip

_MOST_LABELS, _MOST_GROWERS = 60, 8


def haulage_scene(
    plan: Plan,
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
    layers = arrows_by_leg(plan, flows, [colours[name] for name in series]).values()
    markers, place_keys = place_markers(plan, words, plant_colours)
    shown = set(series)
    legend = [Key("flow", c, name or _("Haul")) for name, c in colours.items() if name in shown]
    legend += place_keys + arrow_notes(plan, *layers)
    # A plant that is not on the map still gets its loads.
    names = list(plan.network.plants.names)
    got = dict(zip(names, _totals(plan.flows_at("targets", "plants"), "to", names), strict=True))
    return Scene(
        bounds,
        [arrow for layer in layers for arrow in layer.flows],
        markers,
        legend=legend,
        has_hubs=True,
        chart_title=_("Deliveries"),
        bars=bars_of(got, plan.settings.unit, plant_colours or {}, plants),
    )


def place_markers(
    plan: Plan, words: tuple[str, str], plant_colours: Mapping[str, str] | None = None
) -> tuple[list[Marker], list[Key]]:
    """The sources, plants and terminals that have coordinates, and their lines of the legend."""
    sources, plants = points_of(plan.case, "sources"), points_of(plan.case, "plants")
    source_markers, source_keys = _sources(plan, sources, words[0]) if sources else ([], [])
    plant_markers, plant_keys = _plants(plan, plants, words[1], plant_colours or {})
    terminals, keys = _terminals(plan) if plan.network.season else ([], [])
    return source_markers + plant_markers + terminals, keys + source_keys + plant_keys


def _terminals(plan: Plan) -> tuple[list[Marker], list[Key]]:
    points, handles = points_of(plan.case, "terminals"), _("Handles {quantity}")
    markers = []
    for name, got in zip(
        points, _totals(plan.flows_at("targets", "terminals"), "to", points), strict=True
    ):
        text = (
            _("Left out")
            if name in plan.settings.exclude
            else handles.format(quantity=amount(got, plan.settings.unit))
        )
        markers.append(Marker(points[name], "diamond", TERMINAL, tip(name, text), 6, not got, name))
    keys = [Key("dashes", GREY, _("Rail"))] * plan.case.has("rail")
    return markers, keys + [Key("diamond", TERMINAL, _("Terminal"))] * bool(markers)


def _totals(table: pd.DataFrame, by: str, names: Iterable[str]) -> list[float]:
    codes, places = pd.factorize(table[by])
    sums = np.bincount(codes, table["quantity"].to_numpy(float))
    totals = dict(zip(places.tolist(), sums.tolist(), strict=True))
    return [totals.get(name, 0.0) for name in names]


def _sources(plan: Plan, points: Mapping[str, Point], word: str) -> tuple[list[Marker], list[Key]]:
    left_out, unit = set(plan.settings.exclude), plan.settings.unit
    names = [name for name in points if name not in left_out]
    spots = [points[name] for name in names]
    sent, left = (
        _totals(plan.flows_at("origins", "sources"), "from", names),
        _totals(plan.surplus, "name", names),
    )
    who: list[str] = []
    if len(set(spots)) < len(spots):
        # Growers of one village are one point, named by it.
        cluster = pd.factorize(pd.Series(spots))[0]
        _points, first, count = np.unique(cluster, return_index=True, return_counts=True)
        towns = dict(
            zip(
                plan.network.sources.names.tolist(), plan.network.sources.texts("town"), strict=True
            )
        )
        growers = pd.Series(names).groupby(cluster).agg(list) if len(first) <= MOST_SHAPES else ()
        who = [listing(some, _MOST_GROWERS) if some[1:] else "" for some in growers]
        names = [
            f"{towns[names[at]]} ({n})" if n > 1 and towns[names[at]] else with_others(names[at], n)
            for at, n in zip(first, count.tolist(), strict=True)
        ]
        spots = [spots[at] for at in first]
        sent, left = (np.bincount(cluster, column).tolist() for column in (sent, left))
    if len(names) > MOST_SHAPES:
        cluster, km = clusters_of(np.array(spots))
        spots = centres_of(np.array(spots), cluster, np.ones(len(cluster)))
        _squares, first, count = np.unique(cluster, return_index=True, return_counts=True)
        names = [with_others(names[at], n) for at, n in zip(first, count.tolist(), strict=True)]
        sent, left = (np.bincount(cluster, column).tolist() for column in (sent, left))
        word = _("{place} (summed by {km} km squares)").format(place=word, km=number(km))
    size = 3.5 if len(names) <= 150 else 2.2 if len(names) <= 600 else 1.5
    sends, keeps = _("Sends {quantity}"), _("Left over: {quantity}")
    markers = [
        Marker(
            spot,
            "circle",
            GREY,
            tip(
                name,
                sends.format(quantity=amount(gone, unit)),
                keeps.format(quantity=amount(rest, unit)) if rest else None,
                there,
            ),
            size,
            hollow=not gone,
            # A whole province is known by its outline.
            label=name if gone and len(names) <= _MOST_LABELS and not province_named(name) else "",
        )
        for name, spot, gone, rest, there in zip_longest(names, spots, sent, left, who)
    ]
    keys = [Key("circle", GREY, word)]
    if any(marker.hollow for marker in markers):
        keys.append(Key("circle", GREY, _("Sends nothing"), hollow=True))
    return markers, keys


def _plants(
    plan: Plan,
    points: Mapping[str, Point],
    word: str,
    colours: Mapping[str, str],
) -> tuple[list[Marker], list[Key]]:
    unit = plan.settings.unit
    totals = (
        _totals(plan.flows_at("targets", "plants"), "to", points),
        _totals(plan.shortage, "name", points),
    )
    size = 4.5 if len(points) <= _MOST_LABELS else 3
    markers, keys = [], {word: Key("square", GREY, word)}
    for (name, point), got, lacks in zip(points.items(), *totals, strict=True):
        label = name if len(points) <= _MOST_LABELS else ""
        text = tip(name, _("Receives {quantity}").format(quantity=amount(got, unit)))
        marker = Marker(point, "square", colours.get(name, GREY), text, size, label=label)
        if name in plan.settings.exclude:
            marker = marker._replace(hollow=True, tip=tip(name, _("Left out")))
            keys["out"] = Key("square", GREY, _("Left out"), hollow=True)
        elif lacks and plan.has_spare_room:
            room = _("Could take {quantity} more").format(quantity=amount(lacks, unit))
            marker = marker._replace(tip=tip(text, room))
        elif lacks:
            short = _("Short by {quantity}").format(quantity=amount(lacks, unit))
            marker = marker._replace(
                shape="triangle", colour=SHORTAGE, tip=tip(text, short), size=size + 1
            )
            keys["short"] = Key("triangle", SHORTAGE, _("Gets less than it needs"))
        markers.append(marker)
    return markers, list(keys.values())
