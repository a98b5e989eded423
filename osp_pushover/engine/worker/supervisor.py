"""Running jobs in child processes, since OpenSees may exit, crash or hang on any of them.

A job must say that it is done. After any other end, its worker is killed.
"""

import contextlib
import math
import os
import pickle
import subprocess
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextvars import ContextVar, copy_context
from typing import Any, Self, TypeVar

from osp_pushover.engine.worker import child_process
from osp_pushover.engine.worker.pool import Worker, acquire, core_count
from osp_pushover.errors import AnalysisError, EngineCrashError, EngineTimeoutError, InputError

Result = TypeVar("Result")
Progress = Callable[[float], None]

TIME_LIMIT_VARIABLE = "OSP_PUSHOVER_TIME_LIMIT"
_DEFAULT_TIME_LIMIT = 3600.0
_SECONDS_TO_LEAVE = 5.0
"""How long a worker that has closed its pipe is given to exit, so that its status is known."""
_scopes: ContextVar[tuple["Cancellation", ...]] = ContextVar("cancellations", default=())


class CancelledError(AnalysisError):
    """The job was stopped by a `Cancellation`."""


class Cancellation:
    """A context whose `cancel`, from any thread, kills the children that run a job inside it.

    Several threads may enter the same one. After `cancel`, no further job starts inside it.
    """

    def __init__(self) -> None:
        self.cancelled = False
        self._children: set[subprocess.Popen[bytes]] = set()

    def __enter__(self) -> Self:
        _scopes.set((*_scopes.get(), self))
        return self

    def __exit__(self, *details: object) -> None:
        _scopes.set(_scopes.get()[:-1])

    def cancel(self) -> None:
        """Kill the running children; their jobs raise `CancelledError`."""
        self.cancelled = True
        for child in self._children.copy():
            child.kill()

    def watch(self, child: subprocess.Popen[bytes]) -> None:
        """Have a child killed by `cancel`, or at once if that has been called."""
        self._children.add(child)
        if self.cancelled:
            child.kill()

    def forget(self, child: subprocess.Popen[bytes]) -> None:
        """Let go of a child whose job has ended."""
        self._children.discard(child)


def time_limit() -> float:
    """Return the seconds that one job may take."""
    text = os.environ.get(TIME_LIMIT_VARIABLE, str(_DEFAULT_TIME_LIMIT))
    with contextlib.suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise InputError(f'"{text}" is not a number of seconds above 0', place=TIME_LIMIT_VARIABLE)


def run_job(
    function: Callable[..., Result],
    *arguments: Any,
    progress: Progress | None = None,
    timeout: float | None = None,
    alone: bool = False,
) -> Result:
    """Return `function(*arguments)`, computed in a child process.

    With `alone`, no other job uses that process, as one that measures or alters it requires.
    """
    if child_process.is_hosting() and not (alone or timeout):
        with contextlib.suppress(child_process.WrongProcessError):
            return child_process.run_here(function, arguments)
    timeout = timeout or time_limit()
    job = pickle.dumps((function, arguments))
    kind, value = _run_on(Worker(most_jobs=1) if alone else acquire(), job, progress, timeout)
    if kind == "wrong process":
        kind, value = _run_on(Worker(), job, progress, timeout)
    return value


def run_hosted(
    function: Callable[..., Result], *arguments: Any, progress: Progress | None = None
) -> Result:
    """Return `function(*arguments)`, computed in one child process with the analyses it asks for.

    Its own Python then has a core to itself. The time limit is still for each analysis.
    `progress` is first called once the child has imported the function.
    """
    return run_job(_hosted, time_limit(), function, arguments, progress=progress)


def _hosted(seconds: float, function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    os.environ[TIME_LIMIT_VARIABLE] = repr(seconds)  # a warm worker has that of its start
    child_process.report_progress(0.0)
    return child_process.host(function, arguments)


class _Clock(Cancellation):
    """Kills a job's worker once `seconds` have passed since `restart`."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self._seconds = seconds
        self._timer: threading.Timer | None = None

    def restart(self) -> None:
        self.stop()
        self._timer = threading.Timer(self._seconds, self.cancel)
        self._timer.daemon = True
        self._timer.start()

    def stop(self) -> None:
        if self._timer:
            self._timer.cancel()


def _run_on(
    worker: Worker, job: bytes, progress: Progress | None, timeout: float
) -> tuple[str, Any]:
    """Return a job's answer, "done" or "wrong process", or raise the error that ended it."""
    clock = _Clock(timeout)
    scopes = (*_scopes.get(), clock)
    kind, value = "lost", None
    try:
        for scope in scopes:
            scope.watch(worker.process)
        clock.restart()
        kind, value = _converse(worker, job, progress, clock)
    finally:
        clock.stop()
        for scope in scopes:
            scope.forget(worker.process)
        cancelled = any(scope.cancelled for scope in scopes)
        messages = worker.last_messages()
        if kind == "done" and not cancelled:
            worker.jobs_left -= 1
            worker.release()
        else:
            worker.close()
    if kind in ("done", "wrong process"):
        return kind, value
    if cancelled and not clock.cancelled:
        raise CancelledError("the analysis was cancelled")
    if kind == "error":
        raise AnalysisError(f"{value}{messages}") if type(value) is AnalysisError else value
    if clock.cancelled:
        raise EngineTimeoutError(
            f"OpenSees was stopped after {timeout:g} s; to allow more, set "
            f"{TIME_LIMIT_VARIABLE} in seconds.{messages}"
        )
    raise EngineCrashError(
        f"OpenSees left with status {worker.process.returncode} before it finished.{messages}"
    )


def _converse(
    worker: Worker, job: bytes, progress: Progress | None, clock: _Clock
) -> tuple[str, Any]:
    """Send the job and return the child's last message, or "lost" if the child went first."""
    child = worker.process
    assert child.stdin and child.stdout
    with contextlib.suppress(OSError):
        child.stdin.write(job)
        child.stdin.flush()
    while True:
        try:
            kind, value = pickle.load(child.stdout)
        except (EOFError, pickle.UnpicklingError):
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(_SECONDS_TO_LEAVE)
            return "lost", None
        if kind == "analysis":
            clock.restart()
            worker.jobs_left -= 1
        elif kind == "spoiled":
            worker.jobs_left = 0
        elif kind != "progress":
            return kind, value
        elif progress:
            progress(value)


def run_jobs(
    function: Callable[..., Result],
    jobs: Sequence[tuple[Any, ...]],
    workers: int | None = None,
    progress: Progress | None = None,
) -> list[Result]:
    """Run one function on several argument tuples, `workers` at a time, and keep their order.

    The first error, or Ctrl-C, stops the rest.
    """
    shares = [0.0] * len(jobs)

    def run(index: int) -> Result:
        def advance(share: float) -> None:
            shares[index] = share
            if progress:
                progress(sum(shares) / len(shares))

        result = run_job(function, *jobs[index], progress=advance)
        advance(1.0)
        return result

    if child_process.is_hosting():
        return [run(index) for index in range(len(jobs))]
    with ThreadPoolExecutor(workers or core_count()) as pool, Cancellation() as scope:
        futures = [pool.submit(copy_context().run, run, index) for index in range(len(jobs))]
        try:
            running = set(futures)
            while running:  # a timed wait, since an endless one hides Ctrl-C on Windows
                finished, running = wait(running, 0.5, FIRST_EXCEPTION)
                for future in finished:
                    future.result()
            return [future.result() for future in futures]
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            scope.cancel()
