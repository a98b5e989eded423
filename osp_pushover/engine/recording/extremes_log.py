"""Keeping the whole building's state at each instant of a time history at which something peaks.

A check needs concurrent values: the axial force that came with a shear, both axes together, the
moments that met at a joint. So many measures of demand are watched, and the instant at which each
is largest is kept whole. The checks then judge those instants as they judge a pushover's steps.
"""

from collections.abc import Sequence

import numpy as np

from osp_pushover.arrays import Floats, Ints
from osp_pushover.engine.model.builder import Model
from osp_pushover.engine.recording.member_log import MemberLog, rounded_response
from osp_pushover.results.hinges import HingeHistory
from osp_pushover.results.member_response import Extremes

_CLOSE_ENOUGH = 2e-3
"""An instant stands for a peak if it comes within this share of the largest value of that kind
in the member. It is less than the solver's tolerance, and lets many peaks share an instant."""
_SHEAR_FROM_COMPRESSION = 0.15
"""About what a unit of compression adds to a column's shear strength, in any of the codes."""
_ROTATION_LOST_TO_COMPRESSION = 10.0
"""About the factor by which rotation capacity falls between no load and the squash load."""
_LEAST_PEAK = 1e-6
"""A force or a rotation below this is round-off."""
_BATCH = 25
"""States are measured this many at a time, which is far quicker than one by one."""

_State = tuple[float, Floats, Floats, Floats]
"""The time, the end forces, the displacements and the hinges' plastic deformations."""


class ExtremesLog:
    """The states at which the measures of demand are largest so far, and the gravity state."""

    def __init__(self, model: Model) -> None:
        self.model, self._members = model, MemberLog(model)
        geometry, members = model.geometry, model.structure.members
        self._joints = np.reshape([geometry.indices((m.i, m.j)) for m in members], (-1, 2))
        self._joints = self._joints.astype(np.int64)
        self._lengths = np.array([geometry.axes(member)[0] for member in members])
        self._axes = np.reshape([geometry.axes(member)[1] for member in members], (-1, 3, 3))
        self._upright = np.array([member.kind in ("column", "wall") for member in members], bool)
        self._squash_loads = np.array(
            [p.squash_load if (p := model.properties.get(m.name)) else np.inf for m in members]
        )
        self._states: dict[int, _State] = {}
        self._steps = self._measured = 0
        self._peaks: Floats = np.zeros(0)
        self._peak_steps: Ints = np.zeros(0, dtype=np.int64)

    def add(self, time: float, plastic: Floats) -> None:
        """Take note of the present state, in which the hinges have the `plastic` deformations."""
        self._states[self._steps] = (time, *self._members.read(), plastic)
        self._steps += 1
        if not self._steps % _BATCH:
            self._keep_peaks()

    def _keep_peaks(self) -> None:
        """Measure the states since the last call, and forget those at which nothing peaks."""
        if self._measured == self._steps:
            return
        values = _flat(
            self._measures([self._states[n] for n in range(self._measured, self._steps)])
        )
        if not self._measured:
            self._peaks, self._peak_steps = values[0].copy(), np.zeros(values.shape[1], np.int64)
        higher = np.flatnonzero(values.max(axis=0) > self._peaks)
        best = values[:, higher].argmax(axis=0)
        self._peaks[higher], self._peak_steps[higher] = values[best, higher], self._measured + best
        self._measured = self._steps
        self._states = {n: self._states[n] for n in sorted({0, *self._peak_steps.tolist()})}

    def _measures(self, states: Sequence[_State]) -> list[Floats]:
        """Return each kind of demand: states × members, joints or hinges × measures."""
        _, forces, displacements, plastic = map(np.array, zip(*states, strict=True))
        compression, shears, moments = forces[..., :1, :1], forces[..., 1:3], forces[..., 4:]
        ends, to_local = displacements[:, self._joints], self._axes.transpose(0, 2, 1)
        moves, turns = ends[..., :3] @ to_local, ends[..., 3:] @ to_local
        drift = (moves[..., 1:, 1:] - moves[..., :1, 1:]) / self._lengths[:, None, None]
        rotations = turns[..., 1:] - drift[..., ::-1] * (-1, 1)
        load_ratio = np.clip(compression / self._squash_loads[:, None, None], 0.0, 1.0)
        at_joints = np.zeros((*displacements.shape[:2], 1, 3))
        in_global_axes = forces[:, self._upright, :, 3:] @ self._axes[self._upright]
        by_joint = np.moveaxis(at_joints[:, :, 0], 0, 1)
        np.add.at(by_joint, self._joints[self._upright], np.moveaxis(in_global_axes, 0, 2))
        shear_sizes, rotation_sizes = _sizes(shears), _sizes(rotations)
        in_span = moments[..., 1:, 1:] - moments[..., :1, 1:]
        return [
            _side_by_side(compression, -compression),
            _side_by_side(shear_sizes, shear_sizes - _SHEAR_FROM_COMPRESSION * compression),
            _side_by_side(moments, -moments, _sizes(moments)[..., 2:], in_span, -in_span),
            _side_by_side(
                rotations,
                -rotations,
                rotation_sizes[..., 2:],
                rotation_sizes * _ROTATION_LOST_TO_COMPRESSION**load_ratio,
            ),
            _side_by_side(_sizes(drift)),
            _side_by_side(at_joints[..., :2], -at_joints[..., :2]),
            np.stack([plastic, -plastic], axis=-1),
        ]

    def _fewest_states(self) -> list[_State]:
        """Return states, in order of time, among which every measure is close to its peak."""
        self._keep_peaks()
        states = list(self._states.values())
        shapes = [kind.shape[1:] for kind in self._measures(states[:1])]
        kinds = np.split(self._peaks, np.cumsum([rows * width for rows, width in shapes])[:-1])
        allowed = []
        for peaks, shape in zip(kinds, shapes, strict=True):
            largest = np.abs(peaks).reshape(shape).max(axis=1)
            allowed.append(np.repeat(_CLOSE_ENOUGH * largest + _LEAST_PEAK, shape[1]))
        enough = self._peaks - np.concatenate(allowed)
        batches = (states[n : n + _BATCH] for n in range(0, len(states), _BATCH))
        covers = np.vstack([_flat(self._measures(batch)) >= enough for batch in batches])
        chosen = [0]
        while (covers := covers[:, ~covers[chosen[-1]]]).any():
            chosen.append(int(covers.sum(axis=1).argmax()))
        return [states[number] for number in sorted(chosen)]

    def extremes(self, reached: Floats) -> Extremes:
        """Return the record. `reached` (hinges × milestones) has the time of each milestone."""
        times, forces, displacements, plastic = map(
            np.array, zip(*self._fewest_states(), strict=True)
        )
        yielded = np.flatnonzero(np.isfinite(reached).any(axis=1))
        rows = np.minimum(np.searchsorted(times, reached[yielded]), len(times) - 1)
        hinges = HingeHistory(
            count=len(reached),
            labels=tuple(self.model.labels[index] for index in yielded),
            deformation=plastic[:, yielded].round(7) + 0.0,
            reached=np.where(np.isfinite(reached[yielded]), rows, np.inf),
        )
        return Extremes(times.round(6), rounded_response(forces, displacements), hinges)


def _sizes(pairs: Floats) -> Floats:
    """Return the magnitudes of two components, and of their resultant."""
    return np.concatenate([np.abs(pairs), np.hypot(pairs[..., :1], pairs[..., 1:])], axis=-1)


def _side_by_side(*values: Floats) -> Floats:
    """Return arrays of four dimensions as one of three, keeping their states and rows."""
    return np.dstack([v.reshape(*v.shape[:2], v.shape[2] * v.shape[3]) for v in values])


def _flat(kinds: Sequence[Floats]) -> Floats:
    """Return all kinds of measure as one table, with a row for each state."""
    return np.hstack([kind.reshape(len(kind), kind[0].size) for kind in kinds])
