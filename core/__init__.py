"""Haulplan's Python API: load a case, plan it, read the result.

Only the names in `__all__` are public. They load on first use, so that commands start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .case import Case, build_case
    from .errors import HaulplanError, InputError, NoPlanError, SolverError
    from .files import load_case
    from .models.campaign import plan_campaign
    from .models.depots import plan_depots
    from .models.sugar import plan_sugar
    from .models.transport import plan_transport

_HOMES = {
    "Case": ".case",
    "build_case": ".case",
    "HaulplanError": ".errors",
    "InputError": ".errors",
    "NoPlanError": ".errors",
    "SolverError": ".errors",
    "load_case": ".files",
    "plan_campaign": ".models.campaign",
    "plan_depots": ".models.depots",
    "plan_sugar": ".models.sugar",
    "plan_transport": ".models.transport",
}

__all__ = [
    "Case",
    "HaulplanError",
    "InputError",
    "NoPlanError",
    "SolverError",
    "build_case",
    "load_case",
    "plan_campaign",
    "plan_depots",
    "plan_sugar",
    "plan_transport",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)
