"""Displacement control that turns round at each of some peaks, as in a quasi-static test."""

from collections.abc import Sequence

from osp_pushover.engine.solvers.displacement_control import DisplacementControl
from osp_pushover.engine.solvers.step_size import StepSizer

_STEPS_IN_A_LEG = 12
"""The fewest steps from one peak to the next, which give a loop's area within about 2 %."""
_STEPS_TO_THE_LARGEST = 25
"""The fewest steps from rest to the largest peak."""
_SPARE_STEPS = 400
"""The steps of a leg beyond the fewest, for corners and hard places, before it is given up."""
_ARRIVED = 1e-7
"""The share of the largest peak within which a peak has been reached."""


class CyclicControl(DisplacementControl):
    """One test. `observe` gets the signed displacement and base shear.

    Within a leg, `displacement` is measured from the leg's start and along it. A loss of strength
    does not end the test, but a beam that falls does.
    """

    reached = 0
    """The number of peaks that lie behind."""
    _start = 0.0

    def run_through(self, peaks: Sequence[float], refinement: int = 1) -> str:
        """Move the control joint to each peak in turn, and return why the test ended."""
        rest, largest = self._origin, max(map(abs, peaks))
        self.observe(0.0, 0.0)
        for peak in peaks:
            self._origin = self.ops.nodeDisp(self.settings.node, self.settings.axis + 1)
            self._start = self._origin - rest
            self._way, length = 1 if peak > self._start else -1, abs(peak - self._start)
            self.displacement = self._position = 0.0
            self._recoveries = 0
            self._longest = min(length / _STEPS_IN_A_LEG, largest / _STEPS_TO_THE_LARGEST)
            self._longest /= refinement
            self._step_sizer = StepSizer(self.monitor, self._longest)
            if reason := self._leg(length, _ARRIVED * largest):
                return reason
            self.reached += 1
        return "target"

    def _leg(self, length: float, near: float) -> str | None:
        if length <= near:
            return None
        for _ in range(_SPARE_STEPS + int(length / self._longest)):
            if self.displacement >= length - near:
                return None
            if self._is_late():
                return "time_limit"
            before = self.displacement
            going = self._advance(min(self._step_sizer.next(), length - before))
            if going and self._step_sizer.must_settle():
                if self.monitor.dropped:
                    self._record(before)
                going = self._settle()
            self._record(before)
            if self.monitor.fallen():
                return "strength_loss"
            if not going:
                return self._stall()
        self._note("gave up: too many steps")
        return "no_convergence"

    def _record(self, before: float) -> None:
        if self._sound and self._fresh:
            self._fresh, self.peak = False, max(self.peak, abs(self.shear))
            self._step_sizer.moved(self.displacement - before)
            self.observe(self._start + self._way * self.displacement, self.shear)

    def _note(self, text: str) -> None:
        self.log.append(f"at {self._start + self._way * self.displacement:.5g} m: {text}")

    def _weak(self) -> bool:
        return False

    def _least_shear(self) -> float:
        return -float("inf")
