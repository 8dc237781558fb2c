"""The stepping-stone method, step by step, as Z. Muszyński worked it in 1964."""

from .method import Step, stepping_stones
from .tableau import STARTS, Cell, Price, Tableau, starting_plan, tableau_of

__all__ = [
    "STARTS",
    "Cell",
    "Price",
    "Step",
    "Tableau",
    "starting_plan",
    "stepping_stones",
    "tableau_of",
]
