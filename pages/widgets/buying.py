"""Controls for wood prices, rail, shortages and whole lots, where the case has use for them."""

from core.text import _

from .controls import number_box, slider, switch
from .display import folded
from .view import View


def price_sliders(view: View) -> None:
    if view.case.has("sources", "purchase_price"):
        slider(view, "purchase_price_pct", label=_("Purchase prices"))
    if view.case.has("rail"):
        slider(view, "rail_pct", 50, 300, 5)


def buying_rules(view: View) -> None:
    keys = ("shortage_cost", "demand_is_limit", "allow_cut_off", "min_lot", "single_source")
    if box := folded(_("Shortages and lots"), "lots", any(key in view.changes for key in keys)):
        with box:
            number_box(view, "shortage_cost")
            switch(view, "demand_is_limit")
            switch(view, "allow_cut_off")
            number_box(view, "min_lot")
            switch(view, "single_source")
    if view.case.has("rail") and (box := folded(_("Rail"), "rail")):
        with box:
            for key in ("rail_base", "rail_rate", "rail_factor"):
                number_box(view, key)
