"""Choosing the length of a push's next step, so that yield and the peak are not stepped over."""

from typing import NamedTuple

import numpy as np

from osp_pushover.engine.model.hinge_monitor import LANDED, NEVER, HingeMonitor

_FEW_HINGES = 40
"""Up to this many, each hinge's corners show in the curve, and are cheap to land on."""
_YIELDING_TOGETHER = 1 / 40
"""The share of the hinges that may yield in one step: with more, Newton's method cycles."""
_FIRST_STEP = 1 / 32
"""The first step finds each hinge's rate, so it is short. Shares are of the longest step."""
_GROWTH = 4
"""A step is at most this many times the one before, so that the rates still hold."""
_AFTER_YIELD = 1 / 16
"""The step after a landing on a corner, which changes the rates."""
_AFTER_FAILURE = 1 / 256
"""The least from which steps grow again after a failure to converge."""
_LOWEST_CEILING, _CEILING_GROWTH = 1 / 8, 1.3
"""After a step fails, the next ones stay under half its length, and that ceiling rises slowly:
a failure costs several steps, and the same length would soon fail again."""
_SHORTEST_LANDING = 1 / 500
"""A corner that is nearer than this is stepped over, as the curve would not show the miss."""
_SHORTEST_FOR_FALLS, _SHORTEST_FOR_YIELDING = 1 / 2, 1 / 4
"""How far steps are cut for falls and for many yields, once the landings are used up."""
_CORNER_PASSED = 1 - 1e-4
"""The share of a corner's deformation from which a hinge counts as past it."""
_NO_RATE = 1e-30


class _Effort(NamedTuple):
    """How closely the curve is followed.

    `lag` is the share of a hinge's strength whose loss may wait for the next step. The rest are
    the corners of each envelope to land on, and the most landings on those and on falls.
    """

    lag: float
    corners: int
    yield_landings: int
    fall_landings: int


_SMALL_MODEL = _Effort(lag=0.002, corners=4, yield_landings=60, fall_landings=40)
_LARGE_MODEL = _Effort(lag=0.01, corners=1, yield_landings=2, fall_landings=3)


class StepSizer:
    """Step lengths of at most `longest`, from the rate at which each hinge is moving.

    The push lands on first yield and on the first losses of strength. In a small model it lands
    on every corner of every hinge; in a large one, it lets only a few hinges yield in one step.
    """

    def __init__(self, monitor: HingeMonitor, longest: float) -> None:
        self.monitor, self.longest = monitor, longest
        small = len(monitor.hinges) <= _FEW_HINGES
        effort = _SMALL_MODEL if small else _LARGE_MODEL
        self.lag = effort.lag
        self._minor = np.array([hinge.minor and not small for hinge in monitor.hinges], dtype=bool)
        self._corners = np.stack([monitor.corners(n) for n in range(effort.corners)], axis=2)
        self._yield_landings, self._fall_landings = effort.yield_landings, effort.fall_landings
        self._together = max(1, int(len(monitor.hinges) * _YIELDING_TOGETHER))
        self._travel, self._plastic = monitor.travel.copy(), monitor.plastic.copy()
        self._rate, self._plastic_rate = np.zeros((2, len(monitor.hinges)))
        self._reach = np.column_stack([monitor.travel, -monitor.travel])
        self._cap, self._ceiling = longest * _FIRST_STEP, longest

    def moved(self, length: float) -> None:
        """Take note of a step. A `length` of 0 is a drop in strength, which gives no rates."""
        monitor = self.monitor
        if length:
            self._rate = (monitor.travel - self._travel) / length
            self._plastic_rate = (monitor.plastic - self._plastic) / length
        self._travel, self._plastic = monitor.travel.copy(), monitor.plastic.copy()
        np.maximum(self._reach, np.column_stack([self._travel, -self._travel]), out=self._reach)

    def must_settle(self) -> bool:
        """Return whether a loss of strength needs a step of its own, or can join the next one."""
        return bool(
            (np.abs(self.monitor.wanted - self.monitor.applied)[~self._minor] > self.lag).any()
        )

    def failed(self, length: float) -> None:
        """Keep the next steps well short of one that did not converge."""
        self._ceiling = max(length / 2, self.longest * _LOWEST_CEILING)

    def shorten(self, length: float) -> None:
        """Let the steps grow again from this length."""
        self._cap = max(length, self.longest * _AFTER_FAILURE)

    def next(self) -> float:
        """Return the length of the next step."""
        length = min(self._cap, self._ceiling)
        self._ceiling = min(self._ceiling * _CEILING_GROWTH, self.longest)
        self._cap = min(length * _GROWTH, self.longest)
        least = self.longest * _SHORTEST_LANDING
        to_corner, to_fall = self._distances()
        if to_fall < length:
            if self._fall_landings:
                self._fall_landings -= 1
                length = max(to_fall, least)
            else:
                length = min(length, max(to_fall, self.longest * _SHORTEST_FOR_FALLS))
        if len(to_corner) and self._yield_landings and to_corner[0] < length:
            self._yield_landings -= 1
            self._cap = self.longest * _AFTER_YIELD
            return max(float(to_corner[0]), least)
        if len(to_corner) > self._together:
            while length > max(to_corner[self._together], self.longest * _SHORTEST_FOR_YIELDING):
                length /= 2
        return length

    def _distances(self) -> tuple[np.ndarray, float]:
        """Return the roof displacements to each hinge's next corner, in order, and to a fall."""
        monitor, rows = self.monitor, np.arange(len(self._rate))
        sense = (self._rate < 0).astype(int)
        corners = self._corners[rows, sense]
        ahead = np.where(corners * _CORNER_PASSED > self._reach[rows, sense, None], corners, NEVER)
        gap = ahead.min(axis=1, initial=NEVER) - self._travel * np.sign(self._rate)
        to_corner = gap / np.maximum(np.abs(self._rate), _NO_RATE)
        sense = (self._plastic_rate < 0).astype(int)
        falls = monitor.falls[rows, sense]
        gap = falls - self._plastic * np.sign(self._plastic_rate)
        gap[monitor.peak[rows, sense] >= falls * LANDED] = NEVER
        if not self._fall_landings:
            gap[self._minor] = NEVER
        to_fall = gap / np.maximum(np.abs(self._plastic_rate), _NO_RATE)
        return np.sort(to_corner), float(to_fall.min(initial=NEVER))
