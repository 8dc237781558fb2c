"""Transactions with a deadline. After one fails, all fail at once until the database is back."""

import contextvars
import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import cached_property
from typing import TypeVar

import sqlalchemy as sa
from sqlalchemy.exc import SQLAlchemyError

from ..text import _
from .engine import is_disk_full, make_engine, take_write_lock
from .errors import StoreDownError, StoreFullError
from .schema import METADATA

T = TypeVar("T")
QUICK_SECONDS = 6.0
SLOW_SECONDS = 60.0
RETRY_SECONDS = 3.0
# A mistyped address is a ValueError, a missing driver an ImportError, a late answer an OSError.
_OUTAGES = (SQLAlchemyError, OSError, ImportError, ValueError)

_log = logging.getLogger("haulplan.store")


class Database:
    def __init__(self, url: str) -> None:
        self._url = url
        self._has_table = False
        self._down_since: float | None = None
        self._retrying = threading.Lock()

    @cached_property
    def engine(self) -> sa.Engine:
        return make_engine(self._url)

    def check(self) -> None:
        self.read(lambda connection: connection.execute(sa.select(1)).all())

    def read(self, work: Callable[[sa.Connection], T], large: bool = False) -> T:
        return self._guarded(work, SLOW_SECONDS if large else QUICK_SECONDS)

    def write(self, work: Callable[[sa.Connection], T]) -> T:
        def in_turn(connection: sa.Connection) -> T:
            take_write_lock(connection)
            return work(connection)

        # A dead database is found out within the short deadline, not the long one.
        self.check()
        return self._guarded(in_turn, SLOW_SECONDS)

    def _guarded(self, work: Callable[[sa.Connection], T], seconds: float) -> T:
        if (since := self._down_since) is not None:
            if time.monotonic() - since > RETRY_SECONDS and self._retrying.acquire(blocking=False):
                _on_own_thread(self._retry)
            raise StoreDownError
        try:
            return _on_own_thread(lambda: self._transact(work)).result(seconds)
        except _OUTAGES as error:
            cause = getattr(error, "orig", None) or error
            _log.warning("Database failure (%s): %s", type(cause).__name__, cause)
            if is_disk_full(cause):
                raise StoreFullError(_("Nothing more can be saved: the disk is full.")) from error
            self._down_since, self._has_table = time.monotonic(), False
            raise StoreDownError from error

    def _transact(self, work: Callable[[sa.Connection], T]) -> T:
        if not self._has_table:
            with self.engine.begin() as connection:
                take_write_lock(connection)
                METADATA.create_all(connection)
            self._has_table = True
        with self.engine.begin() as connection:
            return work(connection)

    def _retry(self) -> None:
        is_back = False
        with suppress(*_OUTAGES):
            is_back = _on_own_thread(lambda: self._transact(bool)).result(QUICK_SECONDS)
        self._down_since = None if is_back else time.monotonic()
        self._retrying.release()


def _on_own_thread(work: Callable[[], T]) -> Future[T]:
    """No driver's timeout covers a frozen server, so the caller must be able to walk away."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=contextvars.copy_context().run, args=(run,), daemon=True).start()
    return future
