"""Which surpluses are certain, and which depend on the choice among equally cheap plans."""

import numpy as np
import pandas as pd

from ..errors import InputError
from ..models.sugar import SugarPlan
from ..text import _, number

# Two small solves a source.
MOST_SOURCES = 1000


def surplus_ranges(plan: SugarPlan) -> pd.DataFrame:
    """For each source: name, this plan's surplus, and the least and most in any cheapest plan."""
    from ..solvers.ranging import sent_ranges

    market, shipment = plan.network.markets[0], plan.haulage.shipments[0]
    if len(market.supply) > MOST_SOURCES:
        message = _("Ties are worked out for up to {n} sources.")
        raise InputError(message.format(n=number(MOST_SOURCES)))
    surplus = shipment.left(market)
    least_sent, most_sent = sent_ranges(market)
    certain = most_sent - least_sent <= 1e-9 * market.due
    return pd.DataFrame(
        {
            "name": plan.network.sources.names,
            "surplus": surplus,
            "least": np.where(certain, surplus, np.maximum(market.supply - most_sent, 0)),
            "most": np.where(certain, surplus, market.supply - least_sent),
            "certain": certain,
        }
    )
