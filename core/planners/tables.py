"""A plan's tables, with headings and units for people."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..analysis.marginal_values import MarginalValues
from ..analysis.trucks import truck_flows
from ..arrays import Floats
from ..case import TABLES, Kind, Settings, setting_field
from ..flow.plan import Plan
from ..network.prices import cost_unit, work_unit
from ..text import _, date, number, unit_name

_ADDRESS = ("town", "commune", "county", "postcode", "address")


def heading(label: str, unit: str) -> str:
    return f"{label} ({unit_name(unit)})"


def distinct(names: Iterable[str]) -> list[str]:
    """Headings made unique, as when a plant is itself called "Total"."""
    headings: dict[str, None] = {}
    for name in names:
        while name in headings:
            name += " "
        headings[name] = None
    return list(headings)


def price_unit(plan: Plan) -> str:
    if cost_unit(plan.settings) == work_unit(plan.settings):
        return "km"
    return f"{cost_unit(plan.settings)}/{unit_name(plan.settings.unit)}"


def headed(plan: Plan, table: pd.DataFrame, **own: str) -> pd.DataFrame:
    """The columns that have a heading, common or `own`, under it. None that says nothing."""
    unit = plan.settings.unit
    headings = {
        "name": _("Name"),
        "from": _("From"),
        "to": _("To"),
        "assortment": _("Assortment"),
        "period": _("Period"),
        "mode": _("By"),
        "quantity": heading(_("Quantity"), unit),
        "km": heading(_("Distance"), "km"),
        "unit_cost": heading(_("Unit cost"), price_unit(plan)),
        "cost": heading(_("Cost"), cost_unit(plan.settings)),
        **own,
    }
    if price_unit(plan) == "km":
        # Without prices, a unit's cost is its distance, and the whole is work.
        headings["cost"] = own.get("cost", heading(_("Haulage work"), work_unit(plan.settings)))
        headings.pop("unit_cost" if "km" in table else "", None)
    for column, usual in (("assortment", ""), ("period", ""), ("mode", "road")):
        if column in table and (table[column] == usual).all():
            del headings[column]
    if "mode" in table:
        table = table.assign(mode=np.where(table["mode"] == "rail", _("rail"), _("road")))
    if "name" in table and "cost" in table and "period" in table and not table["cost"].any():
        del headings["cost"]
    kept = [column for column in table if column in headings]
    return (
        table[kept]
        .set_axis(distinct(map(headings.__getitem__, kept)), axis=1)
        .reset_index(drop=True)
    )


def with_own_columns(
    plan: Plan,
    table: pd.DataFrame,
    rows: pd.DataFrame,
    by: str = "from",
    wanted: Callable[[pd.Series], bool] = lambda cells: True,
) -> pd.DataFrame:
    """Adds what the user's list says of each row's source: its address and their own columns."""
    sources, definition = plan.case.table("sources"), TABLES["sources"]
    defined = {column.name: _(column.label) for column in definition.columns}
    columns = [
        c
        for c in sources
        if (c in _ADDRESS or (c not in defined and wanted(sources[c]))) and (sources[c] != "").any()
    ]
    if not columns:
        return table
    cells = sources[columns].mask(sources[columns] == "")
    keys = pd.MultiIndex.from_arrays([rows[by], rows["assortment"]])
    own = cells.groupby([sources["name"], sources["assortment"]]).first().reindex(keys)
    usual = cells.groupby(sources["name"]).first().reindex(rows[by])
    found = own.reset_index(drop=True).fillna(usual.reset_index(drop=True)).fillna("")
    if "leg" in rows:
        from_hub = [plan.network.legs[name].origins.role != "sources" for name in rows["leg"]]
        found.loc[from_hub] = ""
    headings = distinct([*map(str, table), *(defined.get(str(c), str(c)) for c in columns)])
    return pd.concat([table, found], axis=1).set_axis(headings, axis=1)


def flows_table(plan: Plan, flows: pd.DataFrame | None = None) -> pd.DataFrame:
    flows = plan.flows if flows is None else flows
    if "period" in flows:
        flows = flows[list(dict.fromkeys(["from", "to", "assortment", "period", "mode", *flows]))]
    marked = flows.assign(estimated=np.where(flows["estimated"], _("estimated km"), ""))
    remark = {"estimated": _("Remark")} if flows["estimated"].any() else {}
    return with_own_columns(plan, headed(plan, marked, **remark), flows)


def hauls_with_loads(plan: Plan) -> pd.DataFrame:
    table, plants = flows_table(plan), plan.case.table("plants")
    more = {_("Truckloads"): truck_flows(plan).lanes["loads"]}
    if plan.case.has("plants", "town"):
        towns = plants.drop_duplicates("name").set_index("name")["town"]
        more[_("Town of delivery")] = plan.flows["to"].map(towns).fillna("")
    return with_columns(table, more)


def with_columns(table: pd.DataFrame, more: Mapping[str, pd.Series]) -> pd.DataFrame:
    """After the user's own, whose headings may be the same."""
    added = pd.DataFrame({name: cells.to_numpy() for name, cells in more.items()})
    return pd.concat([table, added], axis=1).set_axis(distinct([*map(str, table), *more]), axis=1)


def rounded_for_file(table: pd.DataFrame) -> pd.DataFrame:
    """Four digits of a column's smaller figures, and at least the grosz."""

    def rounded(cells: pd.Series) -> pd.Series:
        sizes = cells[cells.abs().between(0, np.inf, "neither")].abs()
        return cells.round(
            max(2, 3 - int(np.floor(np.log10(sizes.quantile(0.1))))) if len(sizes) else 2
        )

    return pd.DataFrame(
        {
            name: rounded(cells) if cells.dtype.kind == "f" else cells
            for name, cells in table.items()
        }
    )


def totals_table(plan: Plan, end: str) -> pd.DataFrame:
    """By sender (`end` is "from") or receiver: each assortment, then all of a place's together."""
    flows = plan.flows.assign(work=plan.flows["quantity"] * plan.flows["km"])
    sums = ["quantity", "cost", "work"]
    totals = flows.groupby([end, "assortment"], sort=False)[sums].sum(min_count=1).reset_index()
    if flows["assortment"].nunique() > 1:
        overall = flows.groupby(end, sort=False)[sums].sum(min_count=1).reset_index()
        totals = pd.concat([totals, overall.assign(assortment=_("all together"))])
    totals = totals.sort_values(end, kind="stable")
    totals["mean_haul"] = totals["work"] / totals["quantity"]
    return headed(plan, totals, mean_haul=heading(_("Mean haul"), "km"))


def haulage_tables(plan: Plan) -> dict[str, pd.DataFrame]:
    """Those that have rows."""
    tables = {
        shortage_title(plan): headed(plan, plan.shortage),
        _("Flows"): flows_table(plan),
        _("Totals by sender"): totals_table(plan, "from"),
        _("Totals by receiver"): totals_table(plan, "to"),
        _("Surplus"): headed(plan, plan.surplus),
    }
    return {title: table for title, table in tables.items() if len(table)}


def marginal_tables(plan: Plan, margins: MarginalValues) -> tuple[pd.DataFrame, pd.DataFrame]:
    """For sources and for plants, each row with its meaning in words."""
    column = heading(_("Change in the bill"), price_unit(plan))
    at_source = (
        _("Saves haulage: it replaces a dearer delivery"),
        _("Changes nothing: it stays, or replaces an equal delivery"),
        _("Is hauled to meet demand that goes unmet"),
    )
    at_plant = (
        _("Nothing is spare: it replaces a dearer delivery elsewhere"),
        _("Changes nothing in the bill"),
        _("Is brought from what is spare, at this cost"),
    )
    tables = []
    for table, meanings, ascending in (
        (margins.sources, at_source, True),
        (margins.plants, at_plant, False),
    ):
        change = table["change"]
        meaning = np.select(
            [np.isinf(change), change < 0, change == 0],
            [_("No allowed lane can carry it"), *meanings[:2]],
            meanings[2],
        )
        table = table.assign(change=change.replace(np.inf, np.nan), meaning=meaning)
        table = table.sort_values("change", ascending=ascending, kind="stable")
        tables.append(headed(plan, table, change=column, meaning=_("One more unit here")))
    return tables[0], tables[1]


def setting_label(settings: Settings, key: str) -> str:
    field, name = setting_field(key), key.partition(".")[2]
    label = f"{_(field.label)}: {name}" if name else _(field.label)
    return heading(label, settings.unit_of(field)) if field.unit else label


def what_if_words(settings: Settings, keys: Iterable[str]) -> str:
    return "; ".join(
        f"{setting_label(settings, key)}: {setting_words(key, settings[key])}" for key in keys
    )


def setting_words(key: str, value: Any) -> str:
    field = setting_field(key)
    if value is None or value == ():
        return _("not set")
    match field.kind:
        case Kind.CHOICE:
            return _(field.choices[value])
        case Kind.FLAG:
            return _("yes") if value else _("no")
        case Kind.NAMES:
            return ", ".join(value)
        case Kind.DATE:
            return date(value)
        case Kind.TEXT:
            return str(value)
    # A typed figure keeps its digits; one that was converted, as from miles, needs only a few.
    typed = (places for places in range(7) if round(value, places) == round(value, 8))
    return number(value, next(typed, 2 if abs(value) >= 10 else 4 if abs(value) >= 0.01 else 8))


def rounded_by_cell(table: pd.DataFrame) -> pd.DataFrame:
    """Marks a table whose columns mix units, such as one with a key figure in each row."""
    table.attrs["mixed_units"] = True
    return table


def with_sums(table: pd.DataFrame, columns: Iterable[str]) -> pd.DataFrame:
    """Marks the columns that a report adds up under the table."""
    table.attrs["summed"] = [column for column in columns if column in table]
    return table


def sums_of(table: pd.DataFrame) -> dict[str, float]:
    return {column: float(table[column].sum()) for column in table.attrs.get("summed", ())}


def decimals_for(cells: pd.Series, wanted: int | None = None) -> int | None:
    """One rounding for a whole column, so that its digits line up; None leaves it to each cell."""
    if cells.attrs.get("mixed_units"):
        return None
    sizes = cells[cells.abs() < np.inf].abs()
    if (sizes - sizes.round()).abs().max() < 1e-7 or sizes[sizes > 0].median() >= 10_000:
        return 0
    return wanted or (4 if sizes.max() < 1 else 2)


def matrices(plan: Plan, assortment: str | None = None) -> dict[str, pd.DataFrame]:
    """Quantities and costs of the places that trade; for one assortment, all its unit costs too."""
    network = plan.network
    kinds = [k for k, name in enumerate(network.assortments) if assortment in (None, name)]
    quantity, cost = np.zeros((2, len(network.sources), len(network.plants)))
    for hauls in map(plan.hauls["direct"].of, kinds):
        quantity[hauls.origin, hauls.target] += hauls.quantity
        cost[hauls.origin, hauls.target] += hauls.quantity * network.direct.price[hauls.lanes]
    rows, columns = (np.flatnonzero(quantity.sum(axis)) for axis in (1, 0))
    names = [*network.sources.names[rows], _("Total")], [*network.plants.names[columns], _("Total")]
    used = _with_totals(quantity[rows][:, columns]) > 0
    tables = {
        title: _labelled(np.where(used, _with_totals(cells[rows][:, columns]), np.nan), *names)
        for title, cells in (
            (heading(_("Flow matrix"), plan.settings.unit), quantity),
            (heading(_("Cost matrix"), cost_unit(plan.settings)), cost),
        )
    }
    if len(kinds) == 1:
        prices = network.direct.cost[kinds[0]]
        everyone = list(network.sources.names), list(network.plants.names)
        title = heading(_("Unit costs"), price_unit(plan))
        tables[title] = _labelled(np.where(np.isfinite(prices), prices, np.nan), *everyone)
    return tables


def _with_totals(cells: Floats) -> Floats:
    cells = np.column_stack([cells, cells.sum(axis=1)])
    return np.vstack([cells, cells.sum(axis=0)])


def _labelled(cells: Floats, rows: list[str], columns: list[str]) -> pd.DataFrame:
    corner, *headings = distinct([_("From"), *columns])
    table = pd.DataFrame(cells, columns=headings)
    table.insert(0, corner, rows)
    return table


def shortage_title(plan: Plan) -> str:
    return _("Spare room") if plan.has_spare_room else _("Shortage")


def lacking_word(plan: Plan) -> str:
    return _("Spare room") if plan.has_spare_room else _("Lacking")
