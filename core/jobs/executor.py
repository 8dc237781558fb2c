"""A bounded queue of jobs that remembers their results."""

import os
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from typing import Any

from ..errors import CancelledError, HaulplanError
from ..solvers.program import Watch
from ..text import _, language, using_language

MOST_WAITING = 32
MOST_REMEMBERED = 64


class Job:
    """`fraction` and `words` are the work's latest report."""

    def __init__(self) -> None:
        self.future: Future[Any] = Future()
        self.watch = Watch(report=self._hear)
        self.visitors: set[str] = set()
        self.fraction: float | None = None
        self.words = ""
        self.started: float | None = None

    def _hear(self, fraction: float | None, words: str) -> None:
        self.fraction, self.words = fraction, words

    @property
    def elapsed(self) -> float:
        return 0.0 if self.started is None else time.monotonic() - self.started

    @property
    def is_waiting(self) -> bool:
        return self.started is None and not self.future.done()


class Executor:
    def __init__(self, workers: int) -> None:
        self._pool = ThreadPoolExecutor(workers, "haulplan-job")
        self._jobs: OrderedDict[Hashable, Job] = OrderedDict()
        self._lock = threading.Lock()

    def submit(self, key: Hashable, visitor: str, work: Callable[..., Any], *args: Any) -> Job:
        """Runs `work(*args, watch=...)`, unless the job with this key is running or remembered."""
        with self._lock:
            if key not in self._jobs:
                if sum(job.is_waiting for job in self._jobs.values()) >= MOST_WAITING:
                    raise HaulplanError(_("The server is busy. Please try again in a minute."))
                job = self._jobs[key] = Job()
                job.future = self._pool.submit(_run, job, language(), work, args)
                finished = [old for old, job in self._jobs.items() if job.future.done()]
                for old in finished[:-MOST_REMEMBERED]:
                    del self._jobs[old]
            self._jobs[key].visitors.add(visitor)
            return self._jobs[key]

    def ahead_of(self, job: Job) -> int:
        """How many jobs wait in front of this one."""
        with self._lock:
            waiting = [other for other in self._jobs.values() if other.is_waiting]
        return waiting.index(job) if job in waiting else 0

    def leave(self, key: Hashable, visitor: str) -> None:
        """Unfinished work stops once nobody waits for it."""
        with self._lock:
            job = self._jobs.get(key)
            if job is None or job.future.done():
                return
            job.visitors.discard(visitor)
            if not job.visitors:
                job.watch.cancelled.set()
                job.future.cancel()
                del self._jobs[key]


def _run(job: Job, code: str, work: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    job.started = time.monotonic()
    with using_language(code):
        if job.watch.cancelled.is_set():
            raise CancelledError(_("Cancelled."))
        return work(*args, watch=job.watch)


@cache
def executor() -> Executor:
    return Executor(max(1, (os.cpu_count() or 2) - 1))
