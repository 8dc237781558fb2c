"""Who sows less: by grower or by area, and what an even cut costs against the cheapest."""

import pandas as pd

from ...errors import NoPlanError
from ...memo import remembered
from ...network.prices import cost_unit
from ...text import _, number, percent, rounded
from ...watch import Watch
from ..tables import headed, heading, with_own_columns
from .model import SugarPlan, sugar_plan

AREAS = ("commune", "county", "province", "town")


def sowing_table(plan: SugarPlan) -> pd.DataFrame:
    """Where to sow less, the most first."""
    table = plan.surplus.assign(area=plan.hectares.to_numpy()).sort_values(
        "quantity", ascending=False
    )
    table["area"] = table["area"].round(0 if table["area"].min() >= 100 else 2)
    table["share"] = 100 * table["quantity"] / table["name"].map(plan.harvest)
    words = {
        "area": heading(_("Area not to sow"), "ha"),
        "share": heading(_("Share of its harvest"), "%"),
    }
    shown = headed(plan, table, quantity=heading(_("Surplus"), plan.settings.unit), **words)
    return with_own_columns(plan, shown, table, "name")


def areas_of(plan: SugarPlan) -> list[str]:
    """The columns by which several sources can be summed."""
    sources = plan.network.sources
    return [
        c
        for c in AREAS
        if plan.case.has("sources", c) and len(set(sources.texts(c))) < len(sources)
    ]


def area_table(plan: SugarPlan, column: str) -> pd.DataFrame:
    sources, unit = plan.network.sources, plan.settings.unit
    sent = plan.flows.groupby("from")[["quantity", "cost"]].sum()
    rows = pd.DataFrame(
        {"name": sources.texts(column), "growers": 1, "harvest": plan.harvest}, sources.names
    )
    rows = rows.join(sent).assign(
        left=plan.surplus.set_index("name")["quantity"], area=plan.hectares
    )
    rows["name"] = rows["name"].replace("", _("not given"))
    return headed(
        plan,
        rows.rename_axis(None)
        .groupby("name", as_index=False)
        .sum()
        .sort_values("harvest", ascending=False),
        growers=_("Growers"),
        harvest=heading(_("Harvest"), unit),
        quantity=heading(_("Hauled"), unit),
        left=heading(_("Surplus"), unit),
        area=heading(_("Area not to sow"), "ha"),
    )


def fairness(plan: SugarPlan) -> list[str]:
    """Sets the two cuts side by side, the price first; nothing where there is no surplus."""
    if plan.surplus.empty or len(plan.harvest) < 2:
        return []
    is_even = plan.settings.cut == "even"

    def other_cut() -> SugarPlan | None:
        # Of an even cut only the cost is needed. Who is cut may tie, and differ by the engine.
        settings = (
            plan.given.changed(cut="cheapest")
            if is_even
            else plan.given.changed(cut="even", engine="network")
        )
        try:
            return sugar_plan(plan.case, settings, Watch().silent())
        except NoPlanError:
            return None

    if (other := remembered(plan, "other cut", other_cut)) is None:
        return [
            _("An even cut is impossible: the allowed lanes cannot take a share from everyone.")
        ]
    even, cheapest = (plan, other) if is_even else (other, plan)
    extra, left = even.total_cost - cheapest.total_cost, cheapest.surplus
    price = _(
        "An even cut takes {share} from everyone, and costs {extra} ({more}) more in haulage "
        "than the cheapest."
    )
    victims = _("The cheapest cut falls on {cut} of {all} suppliers; {wholly} lose all their beet.")
    if is_even:
        victims = _(
            "The cheapest cut would instead fall on {cut} of {all} suppliers, and {wholly} would "
            "lose all their beet."
        )
    return [
        price.format(
            share=percent(left["quantity"].sum() / plan.harvest.sum()),
            extra=rounded(max(extra, 0), cost_unit(plan.settings)),
            more=percent(max(extra, 0) / cheapest.total_cost if cheapest.total_cost else None),
        ),
        victims.format(
            cut=number(len(left)),
            all=number(int((plan.harvest > 0).sum())),
            wholly=number(int((~left["name"].isin(cheapest.flows["from"].unique())).sum())),
        ),
    ]
