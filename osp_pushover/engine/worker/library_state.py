"""What OpenSees keeps after `wipe`, held in check so that a job's result is the same in any worker.

Outside a worker, nothing here has any effect.
"""

import os
import pickle
import sys
import traceback
from collections.abc import Callable, Hashable
from typing import NoReturn, TypeVar, cast

from osp_pushover.engine.worker import child_process
from osp_pushover.errors import AnalysisError, OspError

Result = TypeVar("Result")

_settled: dict[str, Hashable] = {}


def settle(subject: str, choice: Hashable) -> None:
    """Make a choice that lasts as long as the process, or ask for a new process to make it in."""
    if child_process.job_number() and _settled.setdefault(subject, choice) != choice:
        raise child_process.WrongProcessError


def leaving_no_trace(function: Callable[[], Result]) -> Result:
    """Return what a function does, when it changes a library in a way that cannot be undone.

    Linux runs it in a fork, which is then thrown away. Elsewhere, a worker does it for one job.
    """
    if child_process.job_number() and sys.platform != "linux":
        settle("the job that left a trace", child_process.job_number())
    return meanwhile(function)()


def meanwhile(function: Callable[[], Result]) -> Callable[[], Result]:
    """Start a function on another core, and return what waits for its answer or raises its error.

    It runs in a fork, with a model of its own. Where there are no forks, it is run at once.
    """
    if not child_process.job_number() or sys.platform != "linux":
        answer = function()
        return lambda: answer
    reading, writing = os.pipe()
    if not (fork := os.fork()):
        _answer_and_exit(function, writing)
    os.close(writing)

    def wait() -> Result:
        with os.fdopen(reading, "rb") as pipe:
            message = pipe.read()
        os.waitpid(fork, 0)
        if not message:
            raise AnalysisError("OpenSees stopped before it had an answer")
        answer, error = pickle.loads(message)
        if error:
            raise error
        return cast(Result, answer)

    return wait


def _answer_and_exit(function: Callable[[], object], descriptor: int) -> NoReturn:
    try:
        child_process.die_with_parent()
        with os.fdopen(descriptor, "wb") as pipe:
            try:
                pickle.dump((function(), None), pipe)
            except OspError as error:
                pickle.dump((None, error), pipe)
            except Exception:
                traceback.print_exc()  # the supervisor shows it among the worker's last messages
    finally:
        os._exit(0)
