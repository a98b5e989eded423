"""Worker processes, kept warm between jobs so that imports and section analyses are done once.

Only a worker whose job ended well is used again. Workers are started from a command, never forked,
so a script needs no `__main__` guard.
"""

import atexit
import contextlib
import json
import os
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import Future
from functools import cache
from pathlib import Path
from queue import SimpleQueue
from typing import IO

from osp_pushover.engine.worker.child_process import is_hosting

_BOOTSTRAP = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from osp_pushover.engine.worker.child_process import serve; "
    "[__import__(name) for name in sys.argv[3:]]; serve(int(sys.argv[2]))"
)
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
_KEPT_MEMORY = {"MALLOC_TOP_PAD_": str(2**24), "MALLOC_MMAP_THRESHOLD_": str(2**24)}
"""Otherwise glibc hands each freed array back to the system, and pays to have it again."""
_MOST_JOBS = 40
"""OpenSees does not free all of a wiped model, so a worker retires after this many jobs."""
_IDLE_SECONDS = 60.0
"""A worker with nothing to do leaves after this long, and gives its memory back."""
_LOG_BYTES, _LOG_LINES = 2000, 10

_idle: dict["Worker", threading.Timer] = {}
_lock = threading.Lock()


class Worker:
    """A child process, with a file that takes whatever it prints. It first imports `modules`."""

    def __init__(self, *modules: str, most_jobs: int = _MOST_JOBS) -> None:
        self.search_path = _search_path()
        self.jobs_left = most_jobs
        self._log = tempfile.TemporaryFile("a+b")  # noqa: SIM115 - it lasts until `close`
        command = [sys.executable, "-P", "-c", _BOOTSTRAP, self.search_path, str(os.getpid())]
        started: Future[subprocess.Popen[bytes]] = Future()
        with _lock:
            _launcher().put(([*command, *modules], self._log, started))
        self.process = started.result()

    def last_messages(self) -> str:
        """Return the end of what the worker printed during its job, to follow an error's text."""
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - _LOG_BYTES))
        text = self._log.read().decode(errors="replace")
        lines = [line for line in text.splitlines() if line.strip()]
        return "\n  ".join(["\nIts last messages:", *lines[-_LOG_LINES:]]) if lines else ""

    def release(self) -> None:
        """Keep the worker for another job, after one that ended well."""
        if self.jobs_left <= 0:
            self.close()
            return
        self._log.seek(0)
        self._log.truncate()
        timer = threading.Timer(_IDLE_SECONDS, self._close_if_idle)
        timer.daemon = True
        with _lock:
            _idle[self] = timer
        timer.start()

    def close(self) -> None:
        """Kill the worker, and wait until it has gone."""
        self.process.kill()
        self.process.wait()
        for stream in (self.process.stdin, self.process.stdout, self._log):
            with contextlib.suppress(OSError):
                if stream:
                    stream.close()

    def _close_if_idle(self) -> None:
        with _lock:
            was_idle = _idle.pop(self, None) is not None
        if was_idle:
            self.close()


def acquire() -> Worker:
    """Return the worker that was last used, or a new one if none is idle."""
    while worker := _take_idle():
        if worker.process.poll() is None and worker.search_path == _search_path():
            return worker
        worker.close()
    return Worker()


def start_workers(count: int) -> None:
    """Have `count` workers ready. They import the analyses while the caller reads its input."""
    for _ in range(0 if is_hosting() else count - len(_idle)):
        Worker("osp_pushover.engine.api").release()


def has_idle_worker() -> bool:
    """Return whether a job would find a worker that has already started."""
    return bool(_idle)


@atexit.register
def close_idle_workers() -> None:
    """Stop the workers that have no job."""
    while worker := _take_idle():
        worker.close()


def core_count() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _take_idle() -> Worker | None:
    with _lock:
        if not _idle:
            return None
        worker, timer = _idle.popitem()
    timer.cancel()
    return worker


def _search_path() -> str:
    return json.dumps([str(Path(entry).absolute()) for entry in sys.path])


_Launch = tuple[list[str], IO[bytes], Future[subprocess.Popen[bytes]]]


@cache
def _launcher() -> SimpleQueue[_Launch]:
    """Return the queue of the one thread that starts workers.

    Linux kills a worker when the thread that started it ends, so that thread must never end.
    """
    launches: SimpleQueue[_Launch] = SimpleQueue()

    def launch_for_ever() -> None:
        while True:
            command, log, started = launches.get()
            try:
                process = subprocess.Popen(
                    command,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    env=_KEPT_MEMORY | os.environ | _ONE_THREAD,
                    cwd=tempfile.gettempdir(),  # Windows cannot delete a process's own folder
                )
            except Exception as error:
                started.set_exception(error)
            else:
                started.set_result(process)

    threading.Thread(target=launch_for_ever, name="worker launcher", daemon=True).start()
    return launches


def _forget_after_fork() -> None:
    """Leave the workers to the process that started them. A fork has none of its threads."""
    global _lock
    _lock = threading.Lock()
    _idle.clear()
    _launcher.cache_clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_after_fork)
