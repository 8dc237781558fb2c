"""Backhauls in figures, words, a table and a map."""

import pandas as pd

from ...flow.plan import Plan, Rounds
from ...maps.haulage import place_markers
from ...maps.scene import Flow, Key, Scene, bounds_of, points_of, tip, weights
from ...network.prices import cost_unit
from ...palette import GREY, SERIES
from ...text import _, amount, number, percent, rounded
from ..planner import KeyFigure
from ..tables import headed, heading

ROUNDS_ON_THE_MAP = len(SERIES)


def co2_saved(plan: Plan, rounds: Rounds) -> float:
    """In tonnes, against the best plan without backhauls, whose hauls may be shorter."""
    loaded, empty = plan.settings.co2_loaded, plan.settings.co2_empty
    return (plan.empty_km_saved * empty - rounds.more_loaded_km * (loaded + empty)) / 1000


def backhaul_figures(plan: Plan, rounds: Rounds) -> list[KeyFigure]:
    unit, share = cost_unit(plan.settings), 200 * rounds.pairs["loads"].sum() / (rounds.loads or 1)
    hint = _("Against the best plan in which every truck returns empty.")
    money = KeyFigure(
        "backhaul_saving",
        _("Saved by backhauls"),
        rounds.plain_cost - plan.total_cost,
        unit,
        1,
        hint,
    )
    return [
        KeyFigure("empty_km_saved", _("Empty km saved"), plan.empty_km_saved, "km", 1),
        *([money] if rounds.worth is not None else []),
        KeyFigure("co2_saved", _("CO₂ saved"), co2_saved(plan, rounds), "t", 1, hint),
        KeyFigure("paired", _("Loads paired"), share, "%", 1),
    ]


def backhaul_sentence(plan: Plan, rounds: Rounds) -> str:
    if rounds.pairs.empty:
        return _("No two hauls would save empty km by sharing a truck.")
    saving = rounds.plain_cost - plan.total_cost
    message = _("Backhauls save {km} of empty driving, and {amount} ({share}).")
    if rounds.worth is None:
        message = _("Backhauls save {km} of empty driving.")
    return message.format(
        km=rounded(plan.empty_km_saved, "km"),
        amount=rounded(saving, cost_unit(plan.settings)),
        share=percent(saving / rounds.plain_cost if rounds.plain_cost else None),
    )


def rounds_table(plan: Plan, *, whole_loads: bool = False) -> pd.DataFrame:
    """The best first. In whole loads, a round of less than one is left out."""
    pairs = plan.backhauls
    if whole_loads:
        loads = (pairs["loads"] + 1e-6) // 1
        pairs = pairs.assign(
            loads=loads, km_saved=(pairs["km_saved"] * loads / pairs["loads"]).round()
        )[loads > 0]
    then = {"then_from": _("Then from"), "then_to": _("Then to")}
    if (pairs["then_assortment"] != "").any():
        then["then_assortment"] = _("Then with")
    return headed(
        plan, pairs, **then, loads=_("Truckloads"), km_saved=heading(_("Empty km saved"), "km")
    )


def rounds_scene(plan: Plan) -> Scene | None:
    """The best rounds, each in a colour: loaded legs solid, and empty ones dashed."""
    if (bounds := bounds_of(plan.case)) is None:
        return None
    lane = ["leg", "from", "to", "then_leg", "then_from", "then_to"]
    best = (
        plan.backhauls.groupby(lane)[["loads", "km_saved"]]
        .sum()
        .nlargest(ROUNDS_ON_THE_MAP, "km_saved")
    )
    arrows, visited = [], set()
    for (key, own), weight, colour in zip(
        best.iterrows(), weights(best["loads"]), SERIES, strict=False
    ):
        assert isinstance(key, tuple)
        legs, names = [plan.network.legs[name] for name in key[::3]], key[1:3] + key[4:]
        roles = [places.role for leg in legs for places in (leg.origins, leg.targets)]
        stops = [
            points_of(plan.case, role).get(name) for role, name in zip(roles, names, strict=True)
        ]
        points = [stop for stop in stops if stop]
        saves = _("{loads} rounds save {km}").format(
            loads=number(own["loads"], 0), km=amount(own["km_saved"], "km", 0)
        )
        text = tip(" → ".join((*names, names[0])), saves)
        for at, point in enumerate(points) if len(points) == 4 else ():
            arrows.append(
                Flow(
                    point,
                    points[(at + 1) % 4],
                    weight / (5 if at % 2 else 2),
                    colour,
                    text,
                    dashed=bool(at % 2),
                )
            )
        visited.update(points)
    markers, keys = place_markers(plan, (_("Source"), _("Plant")))
    markers = [own if own.point in visited else own._replace(label="") for own in markers]
    legend = [
        Key("flow", GREY, _("Loaded")),
        Key("dashes", GREY, _("Empty")),
        *(k for k in keys if k.symbol != "dashes"),
    ]
    return Scene(
        bounds,
        arrows,
        markers,
        legend=[*legend, Key("note", GREY, _("The best rounds, each in a colour"))],
    )
