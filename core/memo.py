"""Results that what-ifs on one case would otherwise compute again and again."""

import threading
import weakref
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
import pandas as pd

T = TypeVar("T")

MOST_BYTES = 256 * 2**20
MOST_ENTRIES = 1000
_BYTES_A_CELL = 16


class _Entry(NamedTuple):
    value: Any
    size: int


_entries: OrderedDict[tuple[weakref.ref[Any] | None, Hashable], _Entry] = OrderedDict()
_lock = threading.Lock()


def remembered(owner: object, key: Hashable, compute: Callable[[], T]) -> T:
    """Kept while `owner` lives (None lives for ever), until newer results push it out.

    All visitors share the value: it must never change, nor hold its owner. Where it holds
    translated text, the language belongs in the key.
    """
    full_key = (None if owner is None else weakref.ref(owner), key)
    with _lock:
        if full_key in _entries:
            _entries.move_to_end(full_key)
            return cast("T", _entries[full_key].value)
    # Outside the lock, so that nobody waits for another's case; two may then compute the same.
    value = compute()
    entry = _Entry(value, _size(value))
    if entry.size <= MOST_BYTES:
        with _lock:
            _entries[full_key] = entry
            _make_room()
    return value


def forget_everything() -> None:
    with _lock:
        _entries.clear()


def _make_room() -> None:
    for orphan in [key for key in _entries if key[0] is not None and key[0]() is None]:
        del _entries[orphan]
    held = sum(entry.size for entry in _entries.values())
    while held > MOST_BYTES or len(_entries) > MOST_ENTRIES:
        held -= _entries.popitem(last=False)[1].size


def _size(value: Any) -> int:
    """Roughly, in bytes."""
    if isinstance(value, np.ndarray):
        return int((value.base if isinstance(value.base, np.ndarray) else value).nbytes)
    if isinstance(value, pd.DataFrame | pd.Series | pd.Index):
        return _BYTES_A_CELL * value.size
    if isinstance(value, dict):
        return 8 * _BYTES_A_CELL * len(value)
    parts = value if isinstance(value, tuple | list) else getattr(value, "__dict__", {}).values()
    return _BYTES_A_CELL + sum(map(_size, parts))
