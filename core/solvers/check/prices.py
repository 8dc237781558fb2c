"""Are the plan's lanes allowed, within capacity, and priced as the case says?"""

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...case import Case, Settings
from ...text import _
from .register import Loads, loads_of
from .sheet import Sheet
from .verdict import differs, exceeds


def check_prices(case: Case, settings: Settings, flows: pd.DataFrame) -> None:
    """`settings` must name the pricing and the rule for unlisted lanes that were used."""
    sheet = Sheet(case, settings)
    loads = loads_of(sheet.register, flows)
    check_lanes(sheet, loads, flows["km"].to_numpy(float), flows["cost"].to_numpy(float))


def check_lanes(sheet: Sheet, loads: Loads, stated_km: Floats, stated_cost: Floats) -> None:
    quantity, longest = loads.quantity, sheet.settings["max_km"]
    loads.require(~(quantity > 0), _("a quantity is not positive"))
    km, price, room = np.full((3, len(quantity)), np.inf)
    is_open = np.zeros(len(quantity), bool)
    for kind in range(len(sheet.register.assortments)):
        own = loads.kind == kind
        at = (loads.source[own], loads.plant[own])
        is_open[own], km[own] = sheet.is_open(kind, at), sheet.km(kind, at)
        price[own] = sheet.price(kind, at, stated_km[own])
        if (capacity := sheet.capacity(kind)) is not None:
            room[own] = capacity[at]
    loads.require(~is_open, _("a lane is not listed"))
    loads.require(~np.isnan(km) & differs(stated_km, km), _("a distance is wrong"))
    if longest is not None:
        loads.require(exceeds(km, longest), _("a haul is too long"))
    overloaded = exceeds(quantity, room, quantity.sum())
    if (shared := sheet.capacity()) is not None:
        lane = loads.source * sheet.shape[1] + loads.plant
        on_lane = np.bincount(lane, quantity)[lane]
        overloaded |= exceeds(on_lane, shared.ravel()[lane], quantity.sum())
    loads.require(overloaded, _("a lane carries more than its capacity"))
    loads.require(differs(stated_cost, quantity * price), _("a cost is wrong"))
