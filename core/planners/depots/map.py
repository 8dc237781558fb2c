"""The three legs, the open depots by throughput, and the rejected candidates."""

import math
from collections.abc import Collection

from ...case.tables import LEG_NAMES
from ...flow.plan import Plan
from ...maps.arrows import arrow_notes, arrows_by_leg, over_the_season
from ...maps.haulage import place_markers
from ...maps.scene import Key, Marker, Scene, bars_of, bounds_of, points_of, tip
from ...network.prices import cost_unit
from ...palette import AMBER, BLUE, GREEN, GREY, PINK, SHORTAGE, VERMILION
from ...text import N_, _, amount, money
from .model import todays_plan

LEG_COLOURS = {"inbound": GREEN, "outbound": BLUE, "direct": AMBER, "between": PINK}
STAGES = {**LEG_NAMES, "between": N_("Between depots")}
DEPOT_COLOUR = VERMILION
# Beyond this many arrows the long legs are drawn faint, and beyond this many plants, unnamed.
_CROWD_OF_ARROWS = 80
_CROWD_OF_PLANTS = 12
_CROWD_OF_CANDIDATES = 30


def depot_scene(
    plan: Plan, legs: Collection[str] = (), closing: Collection[str] = ()
) -> Scene | None:
    """`legs` are those to draw, all if empty. `closing` are depots to mark as newly closed."""
    stage_of = {name: leg.stage for name, leg in plan.network.legs.items()}
    flows = plan.flows[plan.flows["leg"].map(stage_of).isin(legs)] if legs else plan.flows
    bounds, plants = bounds_of(plan.case), points_of(plan.case, "plants")
    if bounds is None or not plants or not points_of(plan.case, "sources", "depots"):
        return None
    markers, place_keys = place_markers(plan, (_("Source"), _("Plant")))
    if len(plants) > _CROWD_OF_PLANTS:
        markers = [marker._replace(label="") for marker in markers]
    flows = over_the_season(flows)
    stages = [stage_of[name] for name in flows["leg"]]
    layers = arrows_by_leg(plan, flows, [LEG_COLOURS[stage] for stage in stages])
    crowded = len(flows) > _CROWD_OF_ARROWS and len(legs) != 1
    arrows = [
        arrow._replace(faint=crowded and stage_of[name] != "inbound")
        for name, layer in layers.items()
        for arrow in layer.flows
    ]
    keys = [Key("flow", LEG_COLOURS[leg], _(name)) for leg, name in STAGES.items() if leg in stages]
    depots, depot_keys = _depots(plan, closing)
    legend = keys + depot_keys + place_keys + arrow_notes(plan, *layers.values())
    handled = dict(zip(plan.depots["name"], plan.depots["throughput"].tolist(), strict=True))
    return Scene(
        bounds,
        arrows,
        markers + depots,
        legend=legend,
        has_hubs=not legs,
        chart_title=_("Throughput"),
        bars=bars_of(handled, plan.settings.unit, {}, points_of(plan.case, "depots"), DEPOT_COLOUR),
    )


def _depots(plan: Plan, closing: Collection[str]) -> tuple[list[Marker], list[Key]]:
    opened = plan.depots.set_index("name")
    largest = opened["throughput"].max() or 1
    rejected = Key("diamond", GREY, _("Candidate, not opened"), hollow=True)
    closes = Key("diamond", PINK, _("Closes under the what-ifs"), hollow=True)
    is_open = Key("diamond", DEPOT_COLOUR, _("Open depot, sized by throughput"))
    shut = Key("diamond", SHORTAGE, _("Open today, to be closed"), hollow=True)
    markers: dict[Key, list[Marker]] = {rejected: [], closes: [], shut: [], is_open: []}
    rows = plan.case.table("depots")
    closed = dict.fromkeys(rows["name"][rows["today"] == "true"], shut) | dict.fromkeys(
        closing, closes
    )
    points = points_of(plan.case, "depots")
    short = _without_common_word(points)
    handles = _work_of(plan, _("Handles {quantity} for {cost}"))
    today = todays_plan(plan) if plan.case.has("depots", "today") else None
    todays = _work_of(today, _("Today it handles {quantity} for {cost}")) if today else {}
    for name, point in points.items():
        if name in opened.index:
            size = max(8 * math.sqrt(opened["throughput"][name] / largest), 3)
            text = tip(name, handles[name])
            marker = Marker(point, "diamond", DEPOT_COLOUR, text, size, label=short[name])
            markers[is_open].append(marker)
        else:
            key, size = (closed[name], 7) if name in closed else (rejected, 3.5)
            label = short[name] if name in closed or len(points) <= _CROWD_OF_CANDIDATES else ""
            text = tip(name, key.text, todays.get(name) if key is shut else None)
            markers[key].append(Marker(point, "diamond", key.colour, text, size, True, label))
    keys = [key for key, drawn in reversed(markers.items()) if drawn]
    return [marker for drawn in markers.values() for marker in drawn], keys


def _work_of(plan: Plan, words: str) -> dict[str, str]:
    unit, currency = plan.settings.unit, cost_unit(plan.settings)
    rows = plan.depots[["name", "throughput", "cost"]].to_numpy().tolist()
    return {
        name: words.format(quantity=amount(throughput, unit), cost=money(cost, currency))
        for name, throughput, cost in rows
    }


def _without_common_word(names: Collection[str]) -> dict[str, str]:
    """A first word that all the names share, such as "Depot", would only crowd the map."""
    parts = {name: name.partition(" ") for name in names}
    shared = len({first for first, _space, _rest in parts.values()}) == 1 < len(parts)
    return {name: (shared and rest) or name for name, (_first, _space, rest) in parts.items()}
