"""A plan as sources-by-plants tables."""

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..models.pricing import cost_unit
from ..models.transport import TransportPlan
from ..text import _
from .tables import distinct, heading, price_unit


def matrices(plan: TransportPlan, assortment: str | None = None) -> dict[str, pd.DataFrame]:
    """Quantities and costs of the places that trade; for one assortment, all its unit costs too."""
    network = plan.network
    kinds = [k for k, name in enumerate(network.assortments) if assortment in (None, name)]
    quantity, cost = np.zeros((2, len(network.sources), len(network.plants)))
    for kind in kinds:
        shipment = plan.haulage.shipments[kind]
        lane = (shipment.source, shipment.plant)
        quantity[lane] += shipment.quantity
        cost[lane] += shipment.quantity * network.price[kind][lane]
    rows, columns = (np.flatnonzero(quantity.sum(axis)) for axis in (1, 0))
    names = [*network.sources.names[rows], _("Total")], [*network.plants.names[columns], _("Total")]
    used = _with_totals(quantity[rows][:, columns]) > 0
    tables = {
        title: _labelled(np.where(used, _with_totals(cells[rows][:, columns]), np.nan), *names)
        for title, cells in (
            (heading(_("Flow matrix"), plan.settings["unit"]), quantity),
            (heading(_("Cost matrix"), cost_unit(plan.settings)), cost),
        )
    }
    if len(kinds) == 1:
        prices = network.markets[kinds[0]].cost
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
