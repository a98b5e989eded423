"""Stepping a model through a ground motion: excitation, damping, losses of strength, recovery."""

import math

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.engine.solvers.convergence_fallbacks import (
    ALL_ALGORITHMS,
    KRYLOV,
    NEWTON,
    reaction,
)
from osp_pushover.engine.solvers.gravity import LoadedModel
from osp_pushover.results.dynamics.response import Damping

_AVERAGE_ACCELERATION = ("Newmark", 0.5, 0.25)
_DISSIPATIVE = ("Newmark", 0.6, 0.3025)
"""The last resort: γ above 1/2 damps the highest modes, and β = (γ + 1/2)²/4 keeps it stable."""
_USUAL_ALGORITHMS = (KRYLOV, NEWTON)
"""Krylov's method first: it forms one tangent in a step, and the tangent is most of the cost."""
_FIRST_PATTERN = 1000
"""The ground motion's load patterns are numbered from here, clear of the static ones."""
_TOLERANCE = 3e-3
"""The unbalanced force allowed at the end of a step, as a share of the peak base shear so far."""
_FIRST_SHEAR = 0.02
"""The share of mass times peak ground acceleration that stands for that peak at the start."""
_CHECK_EVERY = 20
"""Base equilibrium is checked at one step in this many, since a check costs about half a step."""
_WORST_IMBALANCE = 0.02
"""A step whose base reactions miss by this share of the peak base shear ends the analysis."""
_HALVINGS = 6
"""The shortest step is the usual one halved this many times."""
_SHORT_STEP = 0.2
"""A step below this share of the usual one follows two failures, so it is logged and checked."""
_SHORT_STEPS_FOR_A_SAMPLE, _SPARE_SHORT_STEPS = 4, 500
"""The bound on shortened steps, beyond which an analysis is creeping and is given up."""
_ROUND_OFF = 1e-6
"""Times and ratios of steps that differ by this share are equal."""
_SAME_STEP = 0.01
"""Steps that differ by this share count as one length: the last of a series is seldom exact."""
_MOST_LOG_LINES = 50
_FILTER_REACH = 12
"""The low-pass filter's half-width, in steps of the analysis."""


def band_limited(ground: Floats, time_step: float, step: float) -> tuple[Floats, float]:
    """Return accelerations (axes × samples), and their spacing, at a step of at most `step`.

    The step is a whole part or a whole multiple of the record's. For a multiple, what is too fast
    for the step is filtered out, since it would otherwise come back as a slower motion.
    """
    if step < time_step:
        parts = math.ceil(time_step / step - _ROUND_OFF)
        samples = np.arange(ground.shape[1])
        finer = np.arange(parts * samples[-1] + 1) / parts
        return np.array([np.interp(finer, samples, row) for row in ground]), time_step / parts
    every = int(step / time_step + _ROUND_OFF)
    reach = _FILTER_REACH * every
    taps = np.sinc(np.arange(-reach, reach + 1) / every) * np.hanning(2 * reach + 1)
    rows = [np.convolve(row, taps / taps.sum())[reach:-reach:every] for row in ground]
    return np.array(rows), time_step * every


class TimeStepper:
    """A model under gravity, whose ground moves by `ground` (3 × samples, m/s²) at `step`.

    Stiffness damping follows the tangent of the last step. The first stiffness would go on damping
    a yielded hinge or an open strut as if it were sound, with forces that rival its strength.
    """

    def __init__(self, loaded: LoadedModel, ground: Floats, step: float, damping: Damping) -> None:
        self.solver, self.monitor, self.nodes = loaded.solver, loaded.monitor, loaded.model.nodes
        self.ops = ops = loaded.model.ops
        self.time = 0.0
        self.base_shear = np.zeros(3)
        self.imbalance = 0.0
        """The largest force by which the base was found out of equilibrium, kN."""
        self.log: list[str] = []
        self._steps, self._sound = 0, True
        self._damping = damping
        self._ground = np.pad(ground, ((0, 0), (0, 2)))
        self._times = step * np.arange(self._ground.shape[1])
        self._short_steps_left = _SHORT_STEPS_FOR_A_SAMPLE * len(self._times) + _SPARE_SHORT_STEPS
        self._at_rest = reaction(ops, self.nodes.supports)
        self._least_tolerance = self.solver.tolerance
        mass = sum(self.nodes.masses.values(), np.zeros(6))[:3]
        self._scale = _FIRST_SHEAR * float((mass * np.abs(ground).max(axis=1)).max())
        ends = (set(ops.eleNodes(tag)) for tag in ops.getEleTags())
        self._near = sorted({n for tags in ends if tags & self.nodes.supports.keys() for n in tags})
        ops.setTime(0.0)
        for axis in np.flatnonzero(ground.any(axis=1)).tolist():
            tag = _FIRST_PATTERN + axis
            ops.timeSeries("Path", tag, "-dt", step, "-values", *self._ground[axis].tolist())
            ops.pattern("UniformExcitation", tag, axis + 1, "-accel", tag)
        ops.rayleigh(damping.mass, 0.0, 0.0, damping.stiffness)
        self.solver.reset()

    def ground_acceleration(self) -> Floats:
        """Return the ground's acceleration at present."""
        at = int(self.time / self._times[1])
        near = slice(min(at, len(self._times) - 2), at + 2)
        return np.array([np.interp(self.time, self._times[near], g[near]) for g in self._ground])

    def advance(self, length: float) -> bool:
        """Move on by `length`, in shorter steps if need be, and return whether that was done."""
        end, shortest = self.time + length, length / 2**_HALVINGS
        size = length
        while self._sound and self.time < end - _ROUND_OFF * length:
            size = min(size, end - self.time)
            last = size < (1 + _SAME_STEP) * shortest
            if self._step(size, share=size / length, last=last):
                size *= 2
            elif last or self._short_steps_left < 0:
                self._note("no algorithm or step converged" if last else "too many short steps")
                return False
            else:
                size /= 4
        return self._sound

    def _step(self, size: float, share: float, last: bool) -> bool:
        """Try one step. A short one takes its `share` of the strength that hinges have to lose."""
        monitor, solver = self.monitor, self.solver
        solver.follow(_TOLERANCE * self._scale, self._least_tolerance)
        is_checked = share < _SHORT_STEP or not self._steps % _CHECK_EVERY
        rows = self._damping_rows() if is_checked else None
        start = monitor.applied.copy()
        monitor.weaken(start, min(1.0, 2 * share))
        if not math.isclose(share, 1.0, rel_tol=_SAME_STEP):
            self._short_steps_left -= 1
        converged = solver.step(_AVERAGE_ACCELERATION, _USUAL_ALGORITHMS, size)
        if last and not converged:
            converged = solver.step(_DISSIPATIVE, ALL_ALGORITHMS, size)
        if not converged:
            monitor.weaken(start, 0.0)
            return False
        if share < _SHORT_STEP:
            self._note(f"a step of {size:.3g} s")
        self.time += size
        self._steps += 1
        monitor.read()
        self.base_shear = self._at_rest - reaction(self.ops, self.nodes.supports)
        self._scale = max(self._scale, float(np.abs(self.base_shear).max()))
        if rows is not None:
            self._sound = self._balances(self._miss(rows))
        if monitor.parted:
            self._note("refused a step in which a member's fibre sections jumped apart")
            self._sound = False
        return True

    def _balances(self, miss: float) -> bool:
        if not miss <= _WORST_IMBALANCE * self.force_scale:
            self._note(
                f"refused a step whose base reaction is out by {miss / self.force_scale:.1%}"
            )
            return False
        self.imbalance = max(self.imbalance, miss)
        return True

    def _damping_rows(self) -> Floats:
        """Return what turns the velocities near the supports into the damping force on them.

        OpenSees renews the damping matrix as it ends a step, so its own reactions are not those of
        that step. The matrix is symmetric: its rows are the forces from moving the supports.
        """
        ops, forces = self.ops, []
        for axis in range(-1, 3):  # first with none of them moving
            moved = [tag for tag, held in self.nodes.supports.items() if axis >= 0 and held[axis]]
            for tag in moved:
                ops.setNodeVel(tag, axis + 1, 1.0)
            ops.reactions("-dynamic")
            forces.append([ops.nodeReaction(tag) for tag in self._near])
            for tag in moved:
                ops.setNodeVel(tag, axis + 1, 0.0)
        return (np.array(forces[1:]) - forces[0]).reshape(3, -1)

    def _miss(self, damping_rows: Floats) -> float:
        """Return the largest force by which the supports miss the inertia and damping forces."""
        ops, ground = self.ops, self.ground_acceleration()
        miss = self.base_shear - damping_rows @ np.ravel([ops.nodeVel(tag) for tag in self._near])
        for tag, mass in self.nodes.masses.items():
            drag = self._damping.mass * np.array(ops.nodeVel(tag)[:3])
            miss += mass[:3] * (ground + ops.nodeAccel(tag)[:3] + drag)
        return float(np.abs(miss).max())

    @property
    def force_scale(self) -> float:
        """The peak base shear so far, or a small force while there has been none, kN."""
        return max(self._scale, self._least_tolerance / _TOLERANCE)

    def _note(self, text: str) -> None:
        """Add a line to the log, which keeps its first lines and its last."""
        self.log[_MOST_LOG_LINES:] = []
        self.log.append(f"at {self.time:.5g} s: {text}")
