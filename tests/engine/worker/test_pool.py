import contextlib
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import pytest

import osp_pushover as osp
from osp_pushover.engine.worker.library_state import settle
from osp_pushover.engine.worker.pool import close_idle_workers
from osp_pushover.engine.worker.supervisor import (
    TIME_LIMIT_VARIABLE,
    Cancellation,
    run_hosted,
    run_job,
)
from osp_pushover.errors import AnalysisError, EngineTimeoutError


def test_a_worker_serves_the_next_job_even_after_its_thread_has_ended():
    close_idle_workers()
    with ThreadPoolExecutor(1) as thread:
        first = thread.submit(run_job, os.getpid).result()
    assert run_job(os.getpid) == first != os.getpid()


def test_a_worker_whose_job_failed_is_not_used_again():
    first = run_job(os.getpid)
    with pytest.raises(AnalysisError, match="ZeroDivisionError"):
        run_job(exec, "1 / 0")
    assert not psutil.pid_exists(first)


def test_an_error_quotes_only_what_its_own_job_printed():
    run_job(exec, "import os; os.write(2, b'earlier\\n')")
    with pytest.raises(AnalysisError, match=r"messages:\n  later$"):
        run_job(exec, "import os; os.write(2, b'later\\n'); 1 / 0")


def test_cancelling_spares_the_worker_of_a_job_that_has_ended():
    with Cancellation() as scope:
        first = run_job(os.getpid)
    scope.cancel()
    assert run_job(os.getpid) == first


def test_a_job_that_needs_other_libraries_gets_a_new_worker():
    run_job(settle, "library", "one")
    first = run_job(os.getpid)
    run_job(settle, "library", "another")
    assert run_job(os.getpid) != first


def test_a_used_worker_gives_the_same_bits_as_a_new_one(models):
    close_idle_workers()
    building = osp.load(models / "frame-4.yaml")
    first, again = osp.modal(building), osp.modal(building)
    assert np.array_equal(first.periods, again.periods)
    assert np.array_equal(first.joint_shapes, again.joint_shapes)


def test_no_idle_worker_outlives_its_script():
    script = (
        "import os; from osp_pushover.engine.worker.supervisor import run_job\n"
        "print(run_job(os.getpid))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stderr == ""
    assert not psutil.pid_exists(int(run.stdout))


def where_analyses_run(statement):
    """Return this process, and those of an analysis before and after a statement that may fail."""
    before = run_job(os.getpid)
    with contextlib.suppress(ZeroDivisionError):
        run_job(exec, statement)
    return os.getpid(), before, run_job(os.getpid)


def test_a_hosted_job_runs_its_analyses_in_its_own_worker_until_one_errs():
    assert set(run_hosted(where_analyses_run, "pass")) == {run_job(os.getpid)}
    host, before, after = run_hosted(where_analyses_run, "1 / 0")
    assert host == before != after
    assert not psutil.pid_exists(host)


def naps(seconds, count):
    return [run_job(time.sleep, seconds) for _ in range(count)]


def test_a_hosted_job_has_the_time_limit_for_each_analysis(monkeypatch):
    run_hosted(naps, 0, 0)
    monkeypatch.setenv(TIME_LIMIT_VARIABLE, "2")
    assert len(run_hosted(naps, 0.25, 10)) == 10
    with pytest.raises(EngineTimeoutError):
        run_hosted(naps, 600, 1)
