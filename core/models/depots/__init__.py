"""Which central depots to open, and the haulage through and past them."""

from .plan import DepotPlan
from .solve import plan_depots

__all__ = ["DepotPlan", "plan_depots"]
