"""Turning figures into SVG on two cores, where an analysis has left a worker idle."""

import pickle
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from typing import Self

from matplotlib.figure import Figure

from osp_pushover.engine.worker.pool import core_count, has_idle_worker
from osp_pushover.engine.worker.supervisor import run_job
from osp_pushover.errors import AnalysisError
from osp_pushover.report.plots.style import to_svg

_NOT_DRAWN = (AnalysisError, pickle.PicklingError, AttributeError, TypeError)
"""The worker was lost, or a figure cannot be sent to it. The caller then draws that one."""


class SharedDrawing:
    """A context in which a worker draws figures while the caller does something else.

    The worker imports matplotlib as soon as the context is entered.
    """

    def __enter__(self) -> Self:
        self._waiting: deque[Figure] = deque()
        self._drawn: dict[Figure, str] = {}
        self._thread = ThreadPoolExecutor(1)
        self._has_worker = core_count() > 1 and has_idle_worker()
        self._meanwhile(lambda: run_job(_get_ready))
        return self

    def __exit__(self, *details: object) -> None:
        self._waiting.clear()
        self._thread.shutdown()

    def start(self, figures: Sequence[Figure]) -> None:
        """Hand over figures, which the caller must leave alone until `finish`."""
        self._waiting.extend(figures)
        self._meanwhile(lambda: self._draw(lambda figure: run_job(to_svg, figure)))

    def finish(self) -> dict[Figure, str]:
        """Draw what is still waiting, and return the SVG of each figure that was drawn."""
        self._draw(to_svg)
        self._thread.shutdown()
        return self._drawn

    def _meanwhile(self, work: Callable[[], None]) -> None:
        def attempt() -> None:
            with suppress(*_NOT_DRAWN):
                work()

        if self._has_worker:
            self._thread.submit(copy_context().run, attempt)

    def _draw(self, draw: Callable[[Figure], str]) -> None:
        while True:
            try:
                figure = self._waiting.popleft()
            except IndexError:
                return
            self._drawn[figure] = draw(figure)


def _get_ready() -> None:
    """Do nothing: to be called, this module and matplotlib must be imported."""
