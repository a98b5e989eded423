"""The displacement-controlled push itself: steps, drops in strength and recovery."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from osp_pushover.engine.model.hinge_monitor import HingeMonitor
from osp_pushover.engine.solvers.convergence_fallbacks import (
    ALL_ALGORITHMS,
    KRYLOV,
    LINE_SEARCH,
    NEWTON,
    QUICK_NEWTON,
    QUICK_STIFFENED,
    STIFFENED,
    Algorithm,
    FallbackSolver,
    reaction,
)
from osp_pushover.engine.solvers.step_size import StepSizer

_TOLERANCE = 1e-3
"""The unbalanced force allowed at the end of a step, as a share of the peak base shear."""
_WORST_IMBALANCE = 5e-3
"""A step whose base reactions miss the load by this share is not a point of the curve."""
_REVERSAL = 0.2
"""A base shear that is this share of the peak further below zero than P-delta explains is a jump
to a false solution: a loss of strength cannot turn a building's resistance round."""
_TIGHTENING = 20
"""What the tolerance is divided by, where many small residuals have added up at the base."""
_EASING = 4e-3
"""The share of the peak base shear that is let off before a drop in strength."""
_MOST_RECOVERIES = 80
"""A case that needs this many of the shortest steps is creeping, and is given up."""
_MOST_STEPS = 20
"""The bound on the number of steps, as a multiple of the least number."""
_SPARE_STEPS = 200
"""More steps, so that a case of few steps can still land on each corner of its hinges."""
_FALLBACKS = (
    (1.0, (QUICK_STIFFENED,)),
    (1 / 4, (QUICK_NEWTON,)),
    (1 / 16, (QUICK_NEWTON,)),
    (1 / 4, (STIFFENED, LINE_SEARCH)),
    (1 / 32, ALL_ALGORITHMS),
)
"""The shares of a failed step that are tried next, and how. Shorter ones cross fewer corners."""
_SHORTEST_SHARE = min(share for share, _ in _FALLBACKS)
_STANDING_STILL = 1e-6
"""The share of the longest step that only iterates further: OpenSees refuses a step of zero."""
_LOSS_THAT_BLOCKS = 0.01
"""If a step fails while a hinge has this share of its strength to lose, the loss goes first."""
_LOSS_LEFT_OVER = 0.001
"""A drop is over when no hinge has more than this share to lose: the tolerance on forces."""
_MOST_DROP_STAGES = 200
"""The bound on the stages of one drop, in which each hinge's loss may bring on another's."""
_HARD_PART, _LEAST_PART = 0.1, 0.02
"""The parts of a drop below which every algorithm is tried, and below which none will help."""
_RELOADING = 0.01
"""The share of the easing that the roof moves forwards again as strength is taken away."""
_ARRIVED = 1 - 1e-9
"""The share of the target that counts as all of it, for round-off."""


@dataclass(frozen=True)
class ControlSettings:
    """How a model is pushed.

    `node` is moved by `target` along `axis` (0 to 2), which is signed. At load factor 1 the load
    `pattern` has the `resultant` force and gives the base shear `shear`, and its forces' magnitudes
    sum to `size`. `supports` are the nodes and freedoms whose reactions must balance it.
    `p_delta` bounds the base shear that gravity can take away, for each metre that `node` moves.
    """

    node: int
    axis: int
    target: float
    pattern: int
    resultant: tuple[float, ...]
    shear: float
    size: float
    supports: dict[int, Any]
    steps: int
    strength_loss: float
    seconds: float
    p_delta: float = 0.0


class DisplacementControl:
    """One push. `observe(displacement, base_shear)` is called at each point of the curve.

    If it returns a reason, the push ends for that reason.
    """

    def __init__(
        self,
        ops: Any,
        solver: FallbackSolver,
        monitor: HingeMonitor,
        settings: ControlSettings,
        observe: Callable[[float, float], str | None],
    ) -> None:
        self.ops, self.solver, self.monitor, self.settings = ops, solver, monitor, settings
        self.observe = observe
        self.log: list[str] = []
        self.displacement = self.shear = self.peak = self.imbalance = 0.0
        self._way = 1 if settings.target > 0 else -1
        self._longest = abs(settings.target) / settings.steps
        self._step_sizer = StepSizer(monitor, self._longest)
        self._origin = ops.nodeDisp(settings.node, settings.axis + 1)
        self._at_rest = reaction(ops, settings.supports)
        self._least_tolerance = solver.tolerance
        self._recoveries = 0
        self._flexibility = 0.0
        self._position = 0.0
        """Where the roof is, which is a hair short of `displacement` during a drop."""
        self._sound, self._fresh = True, False
        self._deadline = time.monotonic() + settings.seconds
        self.failures_left = math.inf
        """How many more times an algorithm may fail before the push is given up."""

    def run(self) -> str:
        """Push until the end, and return why it ended."""
        end = abs(self.settings.target)
        self.observe(0.0, 0.0)
        for _ in range(_MOST_STEPS * self.settings.steps + _SPARE_STEPS):
            if self.displacement >= end * _ARRIVED:
                return "target"
            if self._is_late():
                return "time_limit"
            before = self.displacement
            going = self._advance(min(self._step_sizer.next(), end - before))
            settle = going and self._step_sizer.must_settle()
            # On a sloping fall, only the state after the loss lies on the curve.
            reason = None if settle and not self.monitor.dropped else self._record(before)
            if going and self.monitor.fallen():
                return self._record(before) or "strength_loss"
            if settle and not (reason or self._weak()):
                is_sloping, reached = self._fresh, self.displacement
                going = self._settle()
                if is_sloping and before < self._position and reached < end * _ARRIVED:
                    self.displacement = self._position  # the easing has moved the roof back
                reason = self._record(self.displacement)
            if self._sound and (self._weak() or self.monitor.fallen()):
                return "strength_loss"
            if reason or not going:
                return reason or self._stall()
        self._note("gave up: too many steps")
        return "no_convergence"

    def _record(self, before: float) -> str | None:
        """Pass on the present state as a point of the curve, if it is a new and sound one."""
        if not (self._sound and self._fresh):
            return None
        self._fresh, self.peak = False, max(self.peak, self.shear)
        self._step_sizer.moved(self.displacement - before)
        # P-delta can take a drop below zero, but the building has fallen once it gets there.
        shear = max(self.shear, 0.0) if self.peak else self.shear
        return self.observe(self.displacement, shear)

    def _is_late(self) -> bool:
        return time.monotonic() > self._deadline

    def _stall(self) -> str:
        """Return why no step could be taken."""
        if self.failures_left <= 0:
            self._note("gave up sooner than usual, being well past the demand")
        return "time_limit" if self._is_late() else "no_convergence"

    def _weak(self) -> bool:
        return self.shear < (1 - self.settings.strength_loss) * self.peak

    def _least_shear(self) -> float:
        """Return the base shear below which a step has jumped to a false solution."""
        return -self.settings.p_delta * self.displacement - _REVERSAL * self.peak

    def _note(self, text: str) -> None:
        self.log.append(f"at {self.displacement:.5g} m: {text}")

    def _move(self, length: float, algorithms: tuple[Algorithm, ...]) -> bool:
        settings = self.settings
        integrator = ("DisplacementControl", settings.node, settings.axis + 1, self._way * length)
        for algorithm in algorithms:
            if self.failures_left <= 0 or self._is_late():
                break
            if self.solver.step(integrator, (algorithm,)):
                return True
            self.failures_left -= 1
        return False

    def _accept(self, polish: bool = True) -> bool:
        """Read a converged step, and return whether the supports balance the load."""
        ops, settings = self.ops, self.settings
        factor = ops.getLoadFactor(settings.pattern)
        miss = (
            reaction(ops, settings.supports)
            - self._at_rest
            + np.multiply(settings.resultant, factor)
        )
        scale = max(self.peak, abs(factor * settings.shear)) * settings.size / settings.shear
        imbalance = float(abs(miss).max() / max(scale, self._least_tolerance / _TOLERANCE))
        if imbalance > _TOLERANCE and polish:
            self.solver.tolerance /= _TIGHTENING
            self._move(_STANDING_STILL * self._longest, (NEWTON, KRYLOV))
            return self._accept(polish=False)
        self.monitor.read()
        has_reversed = self.peak > 0 and factor * settings.shear < self._least_shear()
        self._sound = imbalance <= _WORST_IMBALANCE and not (self.monitor.jumped or has_reversed)
        if self.monitor.jumped:
            self._note("refused a step in which a fibre section or a span hinge jumped")
        elif has_reversed:
            self._note("refused a step that jumped to a base shear of the opposite sign")
        elif not self._sound:
            self._note(f"refused a base reaction out by {imbalance:.1%}")
        if not self._sound:
            return False
        self.imbalance = max(self.imbalance, imbalance)
        self._position = self._way * (ops.nodeDisp(settings.node, settings.axis + 1) - self._origin)
        self.displacement = max(self.displacement, self._position)
        self.shear, self._fresh = factor * settings.shear, True
        if self.shear and not self._flexibility:
            self._flexibility = abs(self._position / self.shear)
        self.solver.follow(_TOLERANCE * scale, self._least_tolerance)
        return True

    def _advance(self, length: float) -> bool:
        """Move the roof on by `length`, or by what the fallbacks can manage."""
        length += self.displacement - self._position
        start = self.monitor.applied.copy()
        self.monitor.weaken(start)
        if self._move(length, (QUICK_NEWTON,)):
            return self._accept()
        self.monitor.weaken(start, 0.0)
        if self.monitor.pending() > _LOSS_THAT_BLOCKS:
            return self._settle()
        self._step_sizer.failed(length)
        for share, algorithms in (*_FALLBACKS, (self._longest / length, ALL_ALGORITHMS)):
            # Materials keep a failed step's tangents, which would spoil the next try's first guess.
            self._move(_STANDING_STILL * self._longest, (QUICK_NEWTON, KRYLOV))
            size = share * length
            if self._move(size, algorithms):
                self._note(f"a step of {size:.3g} m by {self.solver.algorithm.name}")
                if size < length:
                    self._step_sizer.shorten(2 * size)
                self._recoveries += share == _SHORTEST_SHARE
                return self._recoveries <= _MOST_RECOVERIES and self._accept()
        self._note("no algorithm or step length converged")
        return False

    def _settle(self) -> bool:
        """Take away the strength that hinges have lost, and find equilibrium with the roof held.

        Most yielded hinges unload in a drop, so the roof is first eased back by a hair, which gives
        Newton's method their unloading stiffness to start from. A gentle loss is tried without
        that. One loss may bring on others, so this goes on until what is left can join the next
        step, or the push has lost the strength at which it ends.
        """
        monitor = self.monitor
        is_sudden = must_ease = monitor.dropped
        part, took_all = 1.0, False
        easing = _EASING * self.peak * self._flexibility
        for _ in range(_MOST_DROP_STAGES):
            if monitor.pending() <= _LOSS_LEFT_OVER or monitor.fallen():
                return True
            is_small = monitor.pending() <= self._step_sizer.lag
            if took_all and (is_small or (is_sudden and self._weak())):
                return True
            if must_ease and self._move(-easing, (NEWTON, KRYLOV)) and not self._accept():
                return False
            start = monitor.applied.copy()
            monitor.weaken(start, part)
            algorithms = (NEWTON,) if part > _HARD_PART else ALL_ALGORITHMS
            if self._move(easing * _RELOADING, algorithms if must_ease else (QUICK_NEWTON,)):
                if not self._accept():
                    return False
                took_all = part == 1
                part = min(1.0, 2 * part)
                must_ease = part < 1
                continue
            monitor.weaken(start, 0.0)
            if must_ease:
                if part <= _LEAST_PART:
                    break
                part /= 4
                self._note(f"a drop in strength is split, to {part:.0%} at a time")
            must_ease = True
        self._note("no equilibrium was found after a drop in strength")
        return False
