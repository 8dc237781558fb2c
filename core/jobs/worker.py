"""What runs on a Dask worker, and how tasks travel there and back."""

import io
import pickle
import threading
import traceback
from typing import Any

from .job import Job

PROGRESS_TOPIC = "haulplan-progress"
RELAY_SECONDS = 0.25
_PACKAGE = __name__.removesuffix(".jobs.worker")


class _Unpickler(pickle.Unpickler):
    """Pages know this package as `core`, an installed worker as `haulplan.core`."""

    def find_class(self, module: str, name: str) -> Any:
        first, dot, rest = module.removeprefix("haulplan.").partition(".")
        return super().find_class(f"{_PACKAGE}{dot}{rest}" if first == "core" else module, name)


def loads(packed: bytes) -> Any:
    return _Unpickler(io.BytesIO(packed)).load()


def serve(task: bytes) -> bytes:
    """The pair (result, failure)."""
    from distributed import get_worker

    worker, job, ended = get_worker(), Job(), threading.Event()
    relayed = (worker, worker.get_current_task(), job, ended)
    threading.Thread(target=_relay, args=relayed, daemon=True).start()
    try:
        return pickle.dumps((loads(task).run(job.watch), None))
    except Exception as error:
        error.add_note(traceback.format_exc())
        return pickle.dumps((None, error))
    finally:
        ended.set()


def _relay(worker: Any, key: str, job: Job, ended: threading.Event) -> None:
    """Dask marks a task cancelled once nobody holds it, also where the web server has died."""
    told = None
    while not ended.is_set():
        if told != (report := {"key": key, "fraction": job.fraction, "words": job.words}):
            worker.log_event(PROGRESS_TOPIC, told := report)
        if getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled":
            job.watch.cancelled.set()
        ended.wait(RELAY_SECONDS)
