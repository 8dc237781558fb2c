"""Saved cases, scenarios and long addresses, in SQLite or PostgreSQL."""

from .errors import NotFoundError, StoreDownError, StoreError, StoreFullError
from .items import new_id
from .store import Scenario, Store, store

__all__ = [
    "NotFoundError",
    "Scenario",
    "Store",
    "StoreDownError",
    "StoreError",
    "StoreFullError",
    "new_id",
    "store",
]
