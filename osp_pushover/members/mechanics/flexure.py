"""A section's bending strength under any axial load, from plane sections.

A limit state, such as first yield, is a family of strain profiles that runs from pure tension to
pure compression. Its forces are tabulated once, and then read at each member's axial load.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.members.mechanics.fibres import strips
from osp_pushover.members.mechanics.materials import stress
from osp_pushover.members.mechanics.shapes import faces
from osp_pushover.members.properties import ConcreteLaw, Fibres
from osp_pushover.structure.sections.properties import ConcreteSection

NOMINAL_CONCRETE, NOMINAL_STEEL = 0.004, 0.015
"""The strains that bound the nominal moment (Priestley, Calvi and Kowalsky, 2007)."""
_HARDENED = ((0.003, 0.008), (0.004, 0.015), (0.007, 0.03), (0.012, 0.05), (0.025, 0.1))
"""The (concrete, steel) strains at which the moment after yield is sampled."""
_PROFILES = 48
"""The strain profiles in each half of a family, between which its forces are linear."""
_SEARCH_POINTS, _BISECTIONS = 25, 22
"""The grid on which a root is bracketed, and the halvings that find it to a part in 10⁸."""
_EARLY_PEAK = 0.003
"""The least face strain at which the nominal moment is sought, as it may peak before 0.004."""
_STRETCHED = np.array([0.999, 0.5, 0.2, 0.1, 0.05, 0.0])
"""The face's strain over the outer bar's, in the profiles that are all in tension."""
_DEEPEST_GRADED, _SQUEEZED = 1.2, (1.4, 1.7, 2.2, 3, 6, 1e3)
"""Neutral axis depths over the bars': up to which profiles are graded, and then towards squash."""
_LARGEST_STRETCH, _LEAST_CURVATURE = 2, 0.2
"""Bounds on the yield curvature near squash: over first yield's, and over its largest."""
_LEAST_SHARE = 0.01
"""The share of its largest moment left to a section that its axial load alone exhausts."""


@dataclass(frozen=True, eq=False)
class Family:
    """A limit state by rising compression. `depth` is that of the compressed zone."""

    compression: Floats
    moment: Floats
    curvature: Floats
    depth: Floats

    def at(self, values: Floats, compressions: Floats) -> Floats:
        """Return one of the family's arrays at some axial loads."""
        return np.interp(compressions, self.compression, values)


@dataclass(frozen=True, eq=False)
class Capacity:
    """A section's bilinear law at one axial load.

    `curvature` is at the corner, on the secant through first yield, when the compressed zone is
    `depth` deep. `nominal_curvature` is at the nominal strains, and `later_moments` are the
    largest reached by each of `later_curvatures`.
    """

    moment: float
    curvature: float
    depth: float
    nominal_curvature: float
    later_curvatures: Floats
    later_moments: Floats


def resultants(
    mesh: tuple[Fibres, ...], strain: Floats, curvature: Floats, hardening: bool = True
) -> tuple[Floats, Floats]:
    """Return the compression and the moment, from the shortening at y = 0 and the curvature."""
    force, moment = np.zeros((2, *np.broadcast(strain, curvature).shape))
    for group in mesh:
        stresses = stress(group.law, strain[..., None] + curvature[..., None] * group.y, hardening)
        force += stresses @ group.area
        moment += stresses @ (group.area * group.y)
    return force, moment


def _first_root(force: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Return where each of some forces first rises through zero, or NaN if it never does."""
    grid = low + np.linspace(0.0, 1.0, _SEARCH_POINTS)[:, None] ** 2 * (high - low)
    above = force(grid) >= 0
    first, columns = np.maximum(above.argmax(axis=0), 1), np.arange(len(low))
    low, high = grid[first - 1, columns], grid[first, columns]
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        over = force(middle) >= 0
        low, high = np.where(over, low, middle), np.where(over, middle, high)
    return np.where(above.any(axis=0) & ~above[0], (low + high) / 2, np.nan)


class Flexure:
    """The limit states of a centred section under a positive major moment."""

    def __init__(self, section: ConcreteSection) -> None:
        self.mesh = strips(section)
        self.bottom, self.top = faces(section)
        outer = min(section.bars, key=lambda bar: (round(bar.y, 9), bar.rebar.fy))
        self.bar_level, self.yield_strain = outer.y, outer.rebar.fy / outer.rebar.modulus
        peak = min(g.law.peak_strain for g in self.mesh if isinstance(g.law, ConcreteLaw))
        nominal = np.linspace(min(peak, _EARLY_PEAK), NOMINAL_CONCRETE, 4).tolist()
        limits = [(min(peak, NOMINAL_CONCRETE), self.yield_strain)]
        limits += [(concrete, NOMINAL_STEEL) for concrete in nominal]
        self.first_yield, *self.nominal = self._families(limits, hardening=False)
        self._hardened = self._families(_HARDENED, hardening=True)
        self.tension_load = sum(bar.area * bar.rebar.fy for bar in section.bars)
        self.squash_load = max(float(family.compression[-1]) for family in self.nominal)

    def _families(self, limits: Sequence[tuple[float, float]], hardening: bool) -> list[Family]:
        """Return the profiles in which the face or the outer bar is at its limiting strain.

        There is a family for each pair of (concrete, steel) `limits`.
        """
        concrete, steel = np.transpose(limits)[..., None]
        steps = np.linspace(0.0, 1.0, _PROFILES)[1:]
        balanced = concrete / (concrete + steel)
        squeezed = np.tile(_SQUEEZED, (len(limits), 1))
        depths = np.hstack([balanced + (_DEEPEST_GRADED - balanced) * steps, squeezed])
        face = np.hstack([-steel * _STRETCHED, steps**1.5 * concrete])
        curvature = np.hstack([face + steel, concrete / depths]) / (self.top - self.bar_level)
        face = np.hstack([face, np.broadcast_to(concrete, depths.shape)])
        force, moment = resultants(self.mesh, face - curvature * self.top, curvature, hardening)
        rising = np.diff(np.maximum.accumulate(force, axis=1), prepend=-np.inf) > 0
        depth = np.clip(face / curvature, 0.0, self.top - self.bottom)
        return [
            Family(*(values[n, kept] for values in (force, moment, curvature, depth)))
            for n, kept in enumerate(rising)
        ]

    def strains(self, curvatures: Floats, compressions: Floats) -> Floats:
        """Return the shortening at y = 0 in equilibrium, or NaN where there is none."""
        stretched = -curvatures * self.top - 2 * self.yield_strain
        squeezed = -curvatures * self.bottom + NOMINAL_CONCRETE
        return _first_root(
            lambda strain: resultants(self.mesh, strain, curvatures)[0] - compressions,
            stretched,
            squeezed,
        )

    def nominal_moments(self, compressions: Floats) -> Floats:
        """Return the largest moment within the nominal strains, with no hardening of the steel."""
        moments = [
            np.interp(compressions, family.compression, family.moment, right=-np.inf)
            for family in self.nominal
        ]
        return np.asarray(np.max(moments, axis=0))

    def capacities(self, compressions: Floats) -> list[Capacity]:
        """Return the bilinear law at each axial load, which may be more than the section takes."""
        first, last = self.first_yield, self.nominal[-1]
        least = _LEAST_SHARE * float(last.moment.max())
        moments = np.maximum(self.nominal_moments(compressions), least)
        at_first = np.maximum(first.at(first.moment, compressions), least)
        stretch = np.clip(moments / at_first, 1, _LARGEST_STRETCH)
        curvatures = first.at(first.curvature, compressions) * stretch
        curvatures = np.maximum(curvatures, _LEAST_CURVATURE * float(first.curvature.max()))
        later = [curvatures, *(f.at(f.curvature, compressions) for f in self._hardened)]
        reached = [moments]
        reached += [
            np.interp(compressions, f.compression, f.moment, right=0) for f in self._hardened
        ]
        return [
            Capacity(*values)
            for values in zip(
                moments.tolist(),
                curvatures.tolist(),
                first.at(first.depth, compressions).tolist(),
                last.at(last.curvature, compressions).tolist(),
                np.maximum.accumulate(later).T,
                np.maximum.accumulate(reached).T,
                strict=True,
            )
        ]


flexure_of = lru_cache(maxsize=2048)(Flexure)
"""`Flexure`, worked out once for each section."""
