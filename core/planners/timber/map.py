"""Timber flows coloured by assortment."""

from collections.abc import Collection
from dataclasses import replace

from ...case import Case
from ...flow.plan import Plan
from ...maps.arrows import over_the_season
from ...maps.haulage import haulage_scene
from ...maps.scene import Scene
from ...network.places import assortments_of, families_of
from ...palette import colours_for
from ...text import _


def assortment_colours(case: Case) -> dict[str, str]:
    return colours_for(assortments_of(case))


def filtered(
    plan: Plan, assortments: Collection[str] = (), plants: Collection[str] = (), period: str = ""
) -> Plan:
    """The part of a plan to draw. An empty filter keeps everything."""
    families = [family for kind, family in families_of(plan.case).items() if kind in assortments]
    tables = {}
    for name in ("flows", "surplus", "shortage"):
        table = getattr(plan, name)
        table = table[table["assortment"].isin([*assortments, *families])] if assortments else table
        tables[name] = table[table["period"] == period] if period else table
    if plants:
        tables["flows"] = tables["flows"][tables["flows"]["to"].isin(plants)]
    return replace(plan, **tables)


def timber_scene(
    plan: Plan, assortments: Collection[str] = (), plants: Collection[str] = (), period: str = ""
) -> Scene | None:
    """Places are described for the chosen assortments, whichever plants' flows are drawn."""
    flows = over_the_season(filtered(plan, assortments, plants, period).flows)
    return haulage_scene(
        filtered(plan, assortments, period=period),
        flows,
        flows["assortment"].tolist(),
        assortment_colours(plan.case),
        (_("Source"), _("Plant")),
    )
