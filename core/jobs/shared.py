"""The process's one executor, as the environment describes it."""

import atexit
import math
import os
import threading
from functools import cache

from ..environment import positive_number, usable_cores
from .cluster import Cluster
from .executor import Executor, run_here

_CLUSTER_JOBS = 8
_starting = threading.Lock()


def executor() -> Executor:
    with _starting:
        return _executor()


@cache
def _executor() -> Executor:
    scheduler = os.environ.get("HAULPLAN_DASK_SCHEDULER")
    # One core is left for drawing pages, but no one visitor's search holds up all the others.
    usual = _CLUSTER_JOBS if scheduler else max(2, usable_cores() - 1)
    workers = math.ceil(positive_number("HAULPLAN_WORKERS", usual))
    started = Executor(workers, Cluster(scheduler).run if scheduler else run_here)
    atexit.register(started.stop)
    return started
