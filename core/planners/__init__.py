"""The four planners behind one interface, for the pages, the command line and the reports."""

from .catalogue import PLANNERS, Planner
from .key_figures import KeyFigure

__all__ = ["PLANNERS", "KeyFigure", "Planner"]
