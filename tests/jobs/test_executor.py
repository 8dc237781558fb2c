import subprocess
import sys
from types import SimpleNamespace

import pytest

from core.errors import CancelledError, HaulplanError, NoPlanError, SolverError
from core.jobs import Executor
from core.jobs.executor import ABSENT_SECONDS, MOST_REMEMBERED, MOST_WAITING, REMEMBERED_SECONDS
from core.text import language, using_language
from tests.jobs.work import add, fail, hold
from tests.support import ROOT
from tests.waiting import eventually


@pytest.fixture
def clock():
    return SimpleNamespace(now=0.0)


@pytest.fixture
def executor(clock):
    started = Executor(1, clock=lambda: clock.now)
    yield started
    started.stop()


@pytest.fixture
def held(executor, tmp_path):
    """Occupies the only worker."""
    job = executor.submit("held", "first", hold, tmp_path)
    eventually(lambda: job.fraction)
    return job


def test_jobs_wait_their_turn_and_know_their_place(executor, held, tmp_path):
    jobs = [executor.submit(n, "visitor", add, n, 1) for n in range(3)]
    assert (held.is_waiting, held.fraction, held.words) == (False, 0.5, "halfway")
    assert [executor.ahead_of(job) for job in jobs if job.is_waiting] == [1, 2, 3]
    (tmp_path / "go").touch()
    assert [job.future.result(60) for job in jobs] == [1, 2, 3]


def test_a_full_queue_refuses_more(executor, held):
    for n in range(MOST_WAITING):
        executor.submit(n, "visitor", add, n, 1)
    with pytest.raises(HaulplanError, match="busy"):
        executor.submit("one more", "visitor", add, 1, 1)


def test_shared_work_is_done_once_and_stops_only_when_all_have_left(executor, held, tmp_path):
    assert executor.submit("held", "second", hold, tmp_path) is held
    executor.leave("held", "first")
    assert not held.watch.cancelled.is_set()
    executor.leave("held", "second")
    assert held.future.result(60) == "cut short"
    assert executor.submit("held", "first", add, 1, 1).future.result(60) == 2


def test_a_job_left_in_the_queue_never_runs(executor, held):
    job = executor.submit("queued", "visitor", add, 1, 1)
    executor.leave("queued", "visitor")
    assert isinstance(job.future.exception(0), CancelledError)


def test_work_whose_visitor_has_gone_gives_way_only_once_another_waits(executor, held, clock):
    clock.now += ABSENT_SECONDS + 1
    job = executor.submit("next", "second", add, 1, 1)
    assert not held.watch.cancelled.is_set()
    executor.still_waiting(job, "second")
    assert job.future.result(60) == 2
    assert held.watch.cancelled.is_set()


def test_work_whose_visitor_is_still_there_keeps_its_turn(executor, held, clock):
    job = executor.submit("next", "second", add, 1, 1)
    for _ in range(3):
        clock.now += ABSENT_SECONDS - 1
        executor.still_waiting(held, "first")
        executor.still_waiting(job, "second")
    assert job.is_waiting
    assert not held.watch.cancelled.is_set()


@pytest.mark.parametrize(
    ("error", "is_tried_again"),
    [(SolverError("died"), True), (MemoryError(), True), (NoPlanError("too little"), False)],
)
def test_a_crash_is_forgotten_once_told_but_no_plan_is_an_answer(executor, error, is_tried_again):
    job = executor.submit("key", "visitor", fail, error)
    assert job.future.exception(60) is error
    executor.leave("key", "visitor")
    assert (executor.submit("key", "visitor", add, 1, 1) is not job) == is_tried_again


def test_results_are_remembered_within_a_number_and_a_time(executor, clock):
    jobs = []
    for n in range(MOST_REMEMBERED + 2):
        clock.now += 1
        jobs.append(executor.submit(n, "visitor", add, n, 1))
        jobs[-1].future.result(60)
    assert executor.submit(MOST_REMEMBERED, "visitor", add, 0, 0) is jobs[MOST_REMEMBERED]
    assert executor.submit(0, "visitor", add, 0, 0) is not jobs[0]
    clock.now += REMEMBERED_SECONDS + 1
    executor.submit("later", "visitor", add, 0, 0)
    assert executor.submit(MOST_REMEMBERED, "visitor", add, 0, 0) is not jobs[MOST_REMEMBERED]


def test_work_speaks_its_visitors_language(executor):
    with using_language("pl"):
        job = executor.submit("key", "visitor", lambda watch: language())
    assert job.future.result(60) == "pl"


def test_a_server_that_stops_cancels_its_work(tmp_path):
    script = (
        "import sys; from core.jobs import executor; from tests.jobs.work import hold;"
        "executor().submit('key', 'visitor', hold, sys.argv[1])"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path], cwd=ROOT, timeout=60, check=True)
    assert (tmp_path / "cancelled").exists()
