"""What a user should know about a haulage plan that is nonetheless right."""

import numpy as np
import pandas as pd

from ..solvers.market import Haulage
from ..text import _, amount, listing
from .network import Network
from .pricing import cost_unit


def haul_warnings(network: Network, haulage: Haulage, flows: pd.DataFrame) -> tuple[str, ...]:
    return network.warnings + _other_engine(network, haulage) + _stand_ins(network, flows)


def _other_engine(network: Network, haulage: Haulage) -> tuple[str, ...]:
    asked = network.settings["engine"]
    if asked == "auto" or (asked == "network") == (haulage.engine == "network"):
        return ()
    if asked == "network":
        return (_("The network simplex cannot share a lane among assortments, so CBC was used."),)
    return (
        _("The numbers differ too much in size for that solver: the network simplex was used."),
    )


def _stand_ins(network: Network, flows: pd.DataFrame) -> tuple[str, ...]:
    """Old Solver sheets bar a lane with a price like 999, which a plan may still have to pay."""
    settings = network.settings
    by_cost = settings["pricing"] == "lanes"
    if not network.case.has("lanes") or not settings["rate_pct"]:
        return ()
    typed = flows["unit_cost"] / settings.factor("rate_pct") if by_cost else flows["km"]
    nines = 10.0 ** np.arange(2, 13) - 1
    listed = network.case.table("lanes")["cost" if by_cost else "km"]
    suspects = np.append(nines, nines[1:] + 1)
    ordinary = listed[~listed.isin(suspects)].max()
    used = flows[typed.round(6).isin(suspects) & (typed > 2 * ordinary)]
    if used.empty:
        return ()
    message = _(
        "The plan uses {lanes}, listed at {value}. If that number is meant to bar a lane, "
        "leave the lane out instead: it is counted here as real."
    )
    unit = f"{cost_unit(settings)}/{settings['unit']}" if by_cost else "km"
    lanes = listing(dict.fromkeys(used["from"] + " → " + used["to"]))
    return (message.format(lanes=lanes, value=amount(typed[used.index].max(), unit)),)
