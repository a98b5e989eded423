"""One job, from its inputs as JSON to its result as plain data, wherever it runs.

A job's function is annotated, and its inputs and result are converted by those annotations. So a
result is the same whether it was computed here, on another machine, or read from the store.
"""

import json
import threading
import time
import traceback
import typing
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import Any

from osp_pushover.building.schema.building import Building
from osp_pushover.engine.worker.supervisor import Cancellation, Progress, run_hosted
from osp_pushover.errors import (
    EngineCrashError,
    EngineTimeoutError,
    GravityError,
    InputError,
    OspError,
)
from osp_pushover.results.storage import from_data, to_data
from osp_pushover.studies.jobs.portable_building import packed, unpacked
from osp_pushover.studies.jobs.store import Entry, Status

_TRIES_AFTER_A_CRASH = 2
_STATUSES: tuple[tuple[type[Exception], Status], ...] = (
    (InputError, "refused"),
    (GravityError, "gravity"),
    (EngineCrashError, "crashed"),
    (EngineTimeoutError, "timed_out"),
    (OspError, "error"),
)


def encoded(function: Callable[..., Any], inputs: Mapping[str, Any]) -> str:
    """Return a job's inputs as JSON that needs no file of this machine."""
    hints = typing.get_type_hints(function)
    data = {
        name: packed(value) if hints[name] is Building else to_data(value, hints[name])
        for name, value in sorted(inputs.items())
    }
    return json.dumps(data, allow_nan=False, separators=(",", ":"))


def decoded_result(function: Callable[..., Any], data: Any) -> Any:
    """Return the value of a job's stored result."""
    return from_data(typing.get_type_hints(function)["return"], data)


def attempt(
    function: Callable[..., Any], inputs: str, time_limit: float | None, scope: Cancellation
) -> Entry:
    """Run a job and say how it ended. One whose analysis crashes or is killed is tried again."""
    for _ in range(1 + _TRIES_AFTER_A_CRASH):
        entry = _within_time(function, inputs, time_limit, scope)
        if entry.status != "crashed" or scope.cancelled:
            break
    return entry


def _within_time(
    function: Callable[..., Any], inputs: str, time_limit: float | None, scope: Cancellation
) -> Entry:
    """Run a job, and stop it after `time_limit`. The start of a new worker does not count."""
    entries: list[Entry] = []
    clock, has_begun = Cancellation(), threading.Event()

    def work() -> None:
        with scope, clock:
            entries.append(_in_a_worker(function, inputs, lambda _: has_begun.set()))
        has_begun.set()

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    has_begun.wait()
    thread.join(time_limit)
    if entries:
        return entries[0]
    clock.cancel()
    seconds = time_limit or 0.0
    return Entry("timed_out", f"the job was stopped after {seconds:g} s", None, seconds)


def _in_a_worker(function: Callable[..., Any], inputs: str, progress: Progress) -> Entry:
    """Run the whole job in a worker, so that its checks do not wait for those of other jobs."""
    start = time.perf_counter()
    try:
        return run_hosted(_call, function, inputs, progress=progress)
    except BaseException as error:
        return _failed(error, time.perf_counter() - start)


def _call(function: Callable[..., Any], inputs: str) -> Entry:
    start = time.perf_counter()
    try:
        hints = typing.get_type_hints(function)
        with ExitStack() as files:
            arguments = {
                name: files.enter_context(unpacked(data))
                if hints[name] is Building
                else from_data(hints[name], data)
                for name, data in json.loads(inputs).items()
            }
            result = to_data(function(**arguments), hints["return"])
        plain = json.loads(json.dumps(result, allow_nan=False))
        return Entry("done", "", plain, time.perf_counter() - start)
    except BaseException as error:  # whatever goes wrong in one job must cost no other
        return _failed(error, time.perf_counter() - start)


def _failed(error: BaseException, seconds: float) -> Entry:
    status = next((status for kind, status in _STATUSES if isinstance(error, kind)), None)
    message = str(error) if status else "".join(traceback.format_exception(error))
    return Entry(status or "error", message, None, seconds)
