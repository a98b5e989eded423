"""The child process: jobs in on standard input, messages out on the original standard output."""

import ctypes
import gc
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any, BinaryIO, TypeVar

from osp_pushover.errors import AnalysisError, OspError

_PR_SET_PDEATHSIG = 1
_SECONDS_BETWEEN_LOOKS_AT_PARENT = 0.5
_channel: BinaryIO | None = None
_job_number = 0
_is_hosting = False
Result = TypeVar("Result")


class WrongProcessError(Exception):
    """An earlier job has left OpenSees in a state that does not suit this one."""


def job_number() -> int:
    """Return how many jobs this worker has begun, or 0 outside a worker."""
    return _job_number


def report_progress(share: float) -> None:
    """Tell the parent how much of the job is done. Outside a worker this does nothing."""
    _send("progress", share)


def host(function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    """Run a function that asks for analyses, and let those run in this worker too."""
    global _is_hosting
    _is_hosting = True
    try:
        return function(*arguments)
    finally:
        _is_hosting = False


def is_hosting() -> bool:
    """Return whether an analysis that is asked for now may run in this process."""
    return _is_hosting and threading.current_thread() is threading.main_thread()


def run_here(function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    """Run one analysis of a hosted function. After an error, this worker runs no other."""
    global _is_hosting, _job_number
    _job_number += 1
    _send("analysis", None)
    try:
        return function(*arguments)
    except Exception:
        _is_hosting = False
        _send("spoiled", None)
        raise


def _send(kind: str, value: Any) -> None:
    if _channel is not None:
        _channel.write(pickle.dumps((kind, value)))
        _channel.flush()


def die_with_parent() -> None:
    """Have Linux kill this process when its parent ends, even in the middle of an analysis."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _exit_after(parent: int) -> None:
    """Wait for the parent's end, on any system, and leave as soon as OpenSees lets Python run."""
    if sys.platform == "win32":
        import _winapi

        handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
        _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(_SECONDS_BETWEEN_LOOKS_AT_PARENT)
    os._exit(1)


def serve(parent: int) -> None:
    """Run the jobs that the parent sends, until one does not end well or there are no more."""
    global _channel, _job_number
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(200_000)  # a model is many objects and few cycles
    _channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    die_with_parent()
    threading.Thread(target=_exit_after, args=(parent,), daemon=True).start()
    try:
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            _job_number += 1
            _send("done", function(*arguments))
    except WrongProcessError:
        _send("wrong process", None)
    except OspError as error:
        _send("error", error)
    except Exception:
        text = f"the analysis stopped on an error:\n{traceback.format_exc()}"
        _send("error", AnalysisError(text))
    finally:
        os._exit(0)  # OpenSees' own exit handlers print, and can crash
