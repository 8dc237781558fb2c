"""A real Dask cluster on loopback, whose workers have Haulplan as an installation has it."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

from tests.browser.driver import free_port
from tests.support import ROOT


class DaskCluster:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.address = f"tcp://127.0.0.1:{self.port}"
        self.processes = {}
        # `haulplan.core` can be imported there, and `core` cannot.
        for part in ("core", "data"):
            shutil.copytree(ROOT / part, folder / "haulplan" / part)
        (folder / "tests/jobs").mkdir(parents=True)
        shutil.copy(ROOT / "tests/jobs/work.py", folder / "tests/jobs")

    def _start(self, *arguments):
        loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        with (self.folder / "log").open("a") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *arguments, *loopback],
                cwd=self.folder,
                env=os.environ | {"PYTHONPATH": str(self.folder)},
                stdout=log,
                stderr=log,
            )
        self.processes[process.pid] = process
        return process.pid

    def start_scheduler(self):
        return self._start("scheduler", "--port", str(self.port))

    def start_worker(self):
        scratch = ["--local-directory", str(self.folder)]
        return self._start("worker", self.address, "--nthreads", "1", "--no-nanny", *scratch)

    def kill(self, pid):
        process = self.processes.pop(pid)
        process.kill()
        process.wait()

    def has_logged(self, words):
        return words in (self.folder / "log").read_text()


@contextmanager
def dask_cluster(folder):
    """Nothing is started yet."""
    cluster = DaskCluster(folder)
    try:
        yield cluster
    finally:
        for pid in list(cluster.processes):
            cluster.kill(pid)
