"""Watching the hinges, and taking their strength away between steps.

OpenSees holds only each hinge's rising envelope. After a step, `HingeMonitor.read` compares the
plastic deformation with the full backbone, and `HingeMonitor.weaken` scales the spring down to it.
"""

from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.engine.model.section_readings import SectionReadings

Curve = tuple[tuple[float, float], ...]
NEVER = float("inf")
LANDED = 1 - 1e-5
"""A step that aims at a corner of a backbone has reached it at this share of the way."""
_MOST_DROPS = 4
"""The vertical drops of one backbone that are watched for; the codes' backbones have two."""
_LARGEST_TURN = 0.1
"""A fibre section or span hinge that turns by this in one step has jumped to a false solution."""
_PARTED_STRAIN, _PARTED_FORCE = 0.01, 0.5
"""A member's fibre sections share one axial force. It is a false solution if their axial strains
move this far apart in one step, and their forces differ by this share of their sum."""
FIBRE_READINGS = 4
"""A fibre section reads P, Mz, My and T. An element's fibre sections come first in its readings."""
_ON_THE_ENVELOPE = 0.99
"""A backbone that keeps this share of its envelope's force has not fallen below it."""
_SHEAR_THAT_MATTERS = 0.7
"""Shear strength is lowered only where this share of it is in use, since each change costs time."""
_LEAST_FADING, _LEAST_WEAKENING = 0.004, 5e-4
"""The smallest shares of a strength that are worth taking off, for ductility and on a fall."""
_LEAST_FUSE = 0.1
"""The share of its yield moment that a fuse starts from, if the hinge is unloaded just then."""
_TINY = 1e-12
"""A deformation that stands for zero, as a divisor or to get to the far side of a drop."""


@dataclass(frozen=True)
class MonitoredHinge:
    """One hinge. Pairs are for the (positive, negative) sense of the spring, in magnitudes.

    `slot` is the spring's place in its element's readings, and `parameter` the path to the value
    that sets its strength. `backbones` are (plastic deformation, force), `envelopes` (total
    deformation, force), and `limits` the plastic deformations at yield, IO, LS and CP. `orders` has
    the number of readings in each of its element's sections, and is empty for a bar.

    A fibre hinge has `fibres`, the (slot, length) of its end section and then of any others that
    count towards it, and no envelopes: its spring is a fuse, linear until the backbone falls.
    A shear hinge may have `partners`, the flexural hinges whose plastic rotation, between the two
    values of `fading`, brings its strength down to `faded`. A `minor` hinge is one of many, in a
    beam or an infill, whose loss changes little by itself.

    A hinge in a beam's span `carries` a share of the beam's gravity load at its full strength, and
    `supports` has each end's hinge with its share. The beam stands while they add up to 1.

    Under cycles a hinge weakens by its peak plastic deformation, or by the work that it has
    absorbed over `endurance` times its strength if that is more. A fuse's parameter is its moment
    over `fuse_unit`.
    """

    element: int
    slot: int
    parameter: tuple[str, ...]
    stiffness: float
    backbones: tuple[Curve, Curve]
    envelopes: tuple[Curve, Curve]
    limits: tuple[tuple[float, ...], tuple[float, ...]]
    fibres: tuple[tuple[int, float], ...] = ()
    yield_curvature: tuple[float, float] = (0.0, 0.0)
    partners: tuple[int, ...] = ()
    fading: tuple[float, float] = (0.0, 1.0)
    faded: float = 1.0
    minor: bool = False
    carries: float = 0.0
    supports: tuple[tuple[int, float], ...] = ()
    endurance: float = NEVER
    fuse_unit: float = 1.0
    orders: tuple[int, ...] = ()


def _fall(backbone: Curve, envelope: Curve, stiffness: float) -> float:
    """Return the plastic deformation at which a backbone leaves its envelope, or first falls."""
    for (start, before), (end, force) in pairwise(backbone):
        if force < before or (
            envelope and force < _ON_THE_ENVELOPE * _on(envelope, end + force / stiffness)
        ):
            return start
    return NEVER


def _on(curve: Curve, at: float) -> float:
    """Return a curve's force, taking the far side of a drop."""
    for (start, low), (end, high) in pairwise(curve):
        if start <= at < end:
            return low + (high - low) * (at - start) / (end - start)
    return curve[0][1] if at < curve[0][0] else curve[-1][1]


class HingeMonitor:
    """The state of every hinge. Arrays with two columns hold the two senses."""

    def __init__(self, ops: Any, hinges: list[MonitoredHinge]) -> None:
        self.ops, self.hinges = ops, hinges
        size = len(hinges)
        bars = sorted({h.element for h in hinges if not h.orders})
        self.readings = SectionReadings(
            ops, {h.element: h.orders for h in hinges if h.orders}, bars
        )
        start = self.readings.start
        self._slots = np.array([start[h.element] + h.slot for h in hinges], dtype=int)
        self._stiffness = np.array([h.stiffness for h in hinges])
        self._fused = np.array([bool(h.fibres) for h in hinges], dtype=bool)
        self._ends = np.array([start[h.element] + h.fibres[0][0] for h in hinges if h.fibres], int)
        self._axial_pairs = np.array(
            [
                (start[h.element], start[h.element] + slot - slot % FIBRE_READINGS)
                for h in hinges
                for slot, _ in h.fibres
                if slot >= FIBRE_READINGS
            ],
            dtype=int,
        ).reshape(-1, 2)
        self._strain_gaps: Floats = np.zeros(len(self._axial_pairs))
        terms = [
            (n, start[h.element] + slot, start[h.element] + h.fibres[0][0], length)
            for n, h in enumerate(hinges)
            for slot, length in h.fibres
        ]
        *places, self._lengths = np.array(terms).reshape(-1, 4).T
        self._owners, self._sections, self._leads = (column.astype(int) for column in places)
        self._end_lengths = np.array([h.fibres[0][1] for h in hinges if h.fibres])
        self._yield_curvature = np.array([h.yield_curvature for h in hinges]).reshape(size, 2)
        self._yield = np.array(
            [[side[0][0] if side else NEVER for side in h.envelopes] for h in hinges]
        ).reshape(size, 2)
        self._first_corner = self._yield.copy()
        self._first_corner[self._fused] = (
            self._yield_curvature[self._fused] * self._end_lengths[:, None]
        )
        self.falls = np.array(
            [[_fall(*side, h.stiffness) for side in zip(h.backbones, h.envelopes, strict=True)]
             for h in hinges]
        ).reshape(size, 2)  # fmt: skip
        self._drops = np.full((size, 2, _MOST_DROPS), NEVER)
        for index, hinge in enumerate(hinges):
            for sense, side in enumerate(hinge.backbones):
                drops = [at for (at, _), (next_at, _) in pairwise(side) if at == next_at]
                self._drops[index, sense, : len(drops)] = drops[:_MOST_DROPS]
        self._limits = np.array([h.limits for h in hinges]).reshape(size, 2, 4)
        self._fading = np.flatnonzero([bool(h.partners) for h in hinges])
        self._partners = np.array([hinges[n].partners for n in self._fading], int).reshape(-1, 2)
        self._fades = np.array([(*h.fading, h.faded) for h in hinges if h.partners]).reshape(-1, 3)
        beams = [((n, h.carries), *h.supports) for n, h in enumerate(hinges) if h.supports]
        numbers, self._load_shares = np.array(beams).reshape(-1, 3, 2).transpose(2, 0, 1)
        self._beam_hinges = numbers.astype(int)

        self.deformation, self.force, self.plastic = np.zeros((3, size))
        self.travel = np.zeros(size)
        """Total deformation; for a fibre hinge, the rotation of its end section and its fuse."""
        self.peak, self._peak_total = np.zeros((2, size, 2))
        self.fade, self.wanted, self.applied = np.ones((3, size))
        self._fuse_moment, self._force_at_peak, self._work, self._fatigue = np.zeros((4, size))
        self._endured = np.array(
            [h.endurance * max(force for _, force in chain(*h.backbones)) for h in hinges]
        )
        self._turned = np.zeros(len(self._ends))
        self.jumped = False
        """Whether a fibre section or a span hinge has jumped to a state that no path leads to."""
        self.parted = False
        """Whether that jump has left a member's fibre sections out of balance with each other."""
        self.dropped = False
        """Whether a hinge reached a vertical drop of its backbone in the last step."""

    def read(self) -> None:
        """Read the last converged step, and work out the strength that each hinge should have."""
        strains, forces = self.readings.read()
        in_spans = self._beam_hinges[:, 0]
        sagged = strains[self._slots[in_spans]] - self.deformation[in_spans]
        self.deformation = strains[self._slots]
        last_force, last_travel = self.force, self.travel
        self.force = forces[self._slots]
        totals = np.column_stack([self.deformation, -self.deformation])
        np.maximum(self._peak_total, totals, out=self._peak_total)
        slip = self.deformation - self.force / (self.fade * self._stiffness)
        past_yield = (self._peak_total * LANDED > self._yield).any(axis=1)
        yielded = past_yield | (self.applied < self.fade)
        self.plastic = np.where(yielded, slip, 0.0) + self._fibre_rotations(strains)
        self.travel = self.deformation.copy()
        turned = strains[self._ends] * self._end_lengths
        turns = np.append(turned - self._turned, sagged)
        self.parted = self._have_parted(strains, forces)
        self.jumped = self.parted or bool((np.abs(turns) > _LARGEST_TURN).any())
        self.travel[self._fused] = slip[self._fused] + turned
        self._turned = turned
        self._work += (self.force + last_force) / 2 * (self.travel - last_travel)
        ahead = self.peak[:, :, None] <= self._drops * LANDED
        senses = np.column_stack([self.plastic, -self.plastic])
        is_furthest = (senses >= self.peak).any(axis=1)
        self._force_at_peak[is_furthest] = np.abs(self.force[is_furthest])
        np.maximum(self.peak, senses, out=self.peak)
        self.dropped = bool((ahead & (self.peak[:, :, None] > self._drops * LANDED)).any())
        self._fade()
        self.wanted = self.fade.copy()
        # Stored energy comes back on unloading, but what has worn a hinge stays.
        np.maximum(self._fatigue, self._work / self._endured, out=self._fatigue)
        worn = self._worn()
        for index in np.flatnonzero((worn >= self.falls * LANDED).any(axis=1)).tolist():
            self.wanted[index] *= self._share_left(index, worn[index])

    def _have_parted(self, strains: Floats, forces: Floats) -> bool:
        """Return whether a member's fibre sections have sprung apart, and out of balance."""
        first, other = self._axial_pairs.T
        last, self._strain_gaps = self._strain_gaps, strains[first] - strains[other]
        imbalance = np.abs(forces[first] - forces[other])
        is_unbalanced = imbalance > _PARTED_FORCE * (np.abs(forces[first]) + np.abs(forces[other]))
        return bool((is_unbalanced & (np.abs(self._strain_gaps - last) > _PARTED_STRAIN)).any())

    def _fibre_rotations(self, strains: Floats) -> Floats:
        curvature, lead = strains[self._sections], strains[self._leads]
        limit = self._yield_curvature[self._owners, (curvature < 0).astype(int)]
        counts = (curvature * lead > 0) & (np.abs(curvature) <= np.abs(lead))
        excess = np.sign(curvature) * np.maximum(np.abs(curvature) - limit, 0.0) * counts
        return np.bincount(self._owners, excess * self._lengths, len(self.hinges)).astype(float)

    def _fade(self) -> None:
        """Lower shear strength with flexural ductility, where the shear is high enough to care."""
        rows = self._fading
        start, end, least = self._fades.T
        rotation = self.peak[self._partners].max(axis=(1, 2), initial=0.0)
        if not (rotation > start).any():
            return
        share = 1 - (1 - least) * np.clip((rotation - start) / (end - start), 0.0, 1.0)
        used = np.abs(self.force[rows]) / (self._stiffness[rows] * self._yield[rows].min(axis=1))
        due = (used > _SHEAR_THAT_MATTERS * share) & (share < self.fade[rows] - _LEAST_FADING)
        due &= ~self.peak[rows].any(axis=1)
        self.fade[rows[due]] = share[due]

    def _worn(self) -> Floats:
        """Return the plastic deformation at which each yielded sense's backbone is read."""
        return np.maximum(self.peak, self._fatigue[:, None] * (self.peak > 0))

    def _share_left(self, index: int, worn: Floats) -> float:
        hinge, share = self.hinges[index], 1.0
        for sense in (0, 1):
            backbone, fall = hinge.backbones[sense], self.falls[index, sense]
            reach = worn[sense] / LANDED + _TINY
            if reach < fall or not self.peak[index, sense]:
                continue
            if hinge.fibres:
                full = max(force for _, force in backbone)
            else:
                full = _on(hinge.envelopes[sense], self._peak_total[index, sense])
            share = min(share, _on(backbone, reach) / full)
        return share

    def fallen(self) -> list[int]:
        """Return the span hinges of beams that are left too weak to carry their gravity load."""
        shares = self.wanted[self._beam_hinges] * self._load_shares
        in_doubt = shares.sum(axis=1) < LANDED
        return [
            int(hinges[0])
            for hinges, share in zip(self._beam_hinges[in_doubt], shares[in_doubt], strict=True)
            if share @ [self._hardening(hinge) for hinge in hinges] < LANDED
        ]

    def _hardening(self, index: int) -> float:
        """Return the factor by which a hinge's envelope has risen past yield, before any loss."""
        sides = zip(self.hinges[index].envelopes, self._peak_total[index], strict=True)
        return max(_on(side, reach) / side[0][1] if side else 1.0 for side, reach in sides)

    def pending(self) -> float:
        """Return the largest share of a hinge's first strength that is still to be taken away."""
        return float(np.abs(self.wanted - self.applied).max(initial=0.0))

    def weaken(self, start: Floats, part: float = 1.0) -> None:
        """Set each hinge's strength `part` of the way from the shares in `start` to its due."""
        shares = start + part * (self.wanted - start)
        for index in np.flatnonzero(
            np.abs(shares - self.applied) > _LEAST_WEAKENING * shares
        ).tolist():
            hinge, value = self.hinges[index], float(shares[index])
            if hinge.fibres:
                if not self._fuse_moment[index]:
                    floor = _LEAST_FUSE * hinge.backbones[0][0][1]
                    self._fuse_moment[index] = max(self._force_at_peak[index], floor)
                value *= float(self._fuse_moment[index]) / hinge.fuse_unit
            self.ops.setParameter("-val", value, "-ele", hinge.element, *hinge.parameter)
            self.applied[index] = shares[index]

    def usage(self) -> Floats:
        """Return how far each hinge is towards yield, IO, LS, CP and strength loss; 1 is there."""
        limits = np.concatenate([self._limits, self.falls[:, :, None]], axis=2)
        usage = (self.peak[:, :, None] / np.maximum(limits * LANDED, _TINY)).max(axis=1)
        usage[:, -1] = (self._worn() / np.maximum(self.falls * LANDED, _TINY)).max(axis=1)
        elastic = (np.column_stack([self.travel, -self.travel]) / self._first_corner).max(axis=1)
        # What is passed at yield itself is approached elastically, which places it within a step.
        at_yield = np.where(
            usage > 0, np.maximum(elastic, 1)[:, None], elastic[:, None].clip(0, LANDED)
        )
        return np.where(limits.min(axis=1) <= 0, at_yield, usage)

    def corners(self, number: int) -> Floats:
        """Return the `travel` (hinges × 2) at a corner of each envelope; corner 0 is yield."""
        if number == 0:
            return self._first_corner
        return np.array(
            [[side[number][0] if number < len(side) else NEVER for side in h.envelopes]
             for h in self.hinges]
        ).reshape(-1, 2)  # fmt: skip
