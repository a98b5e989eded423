"""OpenSees materials and sections, each made once."""

from itertools import count
from typing import Any

from osp_pushover.arrays import Floats
from osp_pushover.engine.model.backbone_envelopes import FAR, Points, plastic_layers
from osp_pushover.members.loops import BARS, SPRINGS, Loops
from osp_pushover.members.properties import ConcreteLaw, FailureMode, Fibres, SteelLaw

_RESIDUAL_CONCRETE = 0.2
"""The share of its strength that crushed concrete keeps (Kent and Park)."""
_FUSE_HARDENING = 1e-5
"""The share of its stiffness that a fuse keeps as it slips, so that the matrix stays regular."""
_UNBREAKABLE = 1e12
_LEAST_HARDENING, _MOST_HARDENING = 1e-4, 0.1
"""Bounds on a bar's hardening, as shares of its modulus: Newton's method needs some slope."""
_BAR_STRAIN = 0.1
"""The strain up to which a bar's envelope holds the energy that its damage is measured by."""
_PEAK_ORIENTED = Loops(1.0, 1.0, 0.0, 0.0)
"""Reloading straight towards the earlier peak (Clough)."""


class Materials:
    """A library that hands out tags, and defines a thing only the first time it is asked for.

    With `cycles`, loops pinch and soften by their failure mode. A pushover does not reverse, and
    is spared their cost.
    """

    def __init__(self, ops: Any, cycles: bool = False) -> None:
        self.ops, self.cycles = ops, cycles
        self._tags: dict[tuple[Any, ...], int] = {}
        self._next = count(1)

    def define(self, command: str, kind: str, *arguments: Any, apart: Any = None) -> int:
        """Return the tag of `ops.command(kind, tag, *arguments)`; `apart` keeps twins distinct."""
        key = (command, kind, arguments, apart)
        if key not in self._tags:
            self._tags[key] = next(self._next)
            getattr(self.ops, command)(kind, self._tags[key], *arguments)
        return self._tags[key]

    def transformation(self, z_axis: Floats, p_delta: bool, offsets: Floats | None = None) -> int:
        """Return a geometric transformation, with rigid `offsets` (2 × 3) from its two nodes."""
        arguments = (z_axis.round(12) + 0.0).tolist()
        if offsets is not None and offsets.any():
            arguments += ["-jntOffset", *offsets.ravel().tolist()]
        return self.define("geomTransf", "PDelta" if p_delta else "Linear", *arguments)

    def _uniaxial(self, kind: str, *arguments: Any, apart: Any = None) -> int:
        return self.define("uniaxialMaterial", kind, *arguments, apart=apart)

    def elastic(self, stiffness: float) -> int:
        """Return a linear spring."""
        return self._uniaxial("Elastic", float(stiffness))

    def _hysteretic(self, sides: tuple[Points, ...], loops: Loops) -> int:
        corners = [
            float(sign * value)
            for sign, side in zip((1, -1), sides, strict=True)
            for deformation, force in _three_points(side)
            for value in (force, deformation)
        ]
        pinched_deformation, pinched_force, damage, unloading = loops
        return self._uniaxial(
            "Hysteretic", *corners, pinched_deformation, pinched_force, 0.0, damage, unloading
        )

    def hinge(
        self,
        stiffness: float,
        sides: tuple[Points, Points],
        concrete: bool,
        code: str,
        mode: FailureMode | None = None,
        reach: float = FAR,
    ) -> int:
        """Return a spring on two envelopes, which its "multiplier" parameter scales.

        Concrete reloads towards its earlier peak; other hinges harden kinematically. `reach` is
        the plastic deformation at which the backbone ends.
        """
        if mode and self.cycles:
            base = self._hysteretic(tuple(_ending(side, reach) for side in sides), SPRINGS[mode])
        elif concrete and all(len(side) <= 3 for side in sides):
            base = self._hysteretic(sides, _PEAK_ORIENTED)
        else:
            layers, rest = plastic_layers(stiffness, *sides)
            parts = [self._uniaxial("ElasticPP", k, ahead, -behind) for k, ahead, behind in layers]
            base = self._uniaxial("Parallel", *parts, self.elastic(rest))
        return self._uniaxial("Multiplier", base, 1.0, apart=code)

    def one_way(self, stiffness: float, side: Points, sign: int, length: float) -> int:
        """Return a bar's force against strain, slack the other way and after it has yielded.

        It has no "multiplier" yet, so that it can be one part of a law.
        """
        layers, rest = plastic_layers(stiffness, side, side)
        parts = [
            self._uniaxial("ElasticPPGap", k * length, sign * k * at, 0.0, 0.0, "damage")
            for k, at, _ in layers
        ]
        return self._uniaxial("Parallel", *parts, self.elastic(rest * length))

    def fuse(self, stiffness: float, code: str) -> int:
        """Return a spring that is linear until its "Fy" parameter is brought down."""
        return self._uniaxial("Steel01", _UNBREAKABLE, stiffness, _FUSE_HARDENING, apart=code)

    def pinching_fuse(self, stiffness: float, strength: float, mode: FailureMode, code: str) -> int:
        """Return a fuse with pinched loops, whose "multiplier" brings down its `strength`."""
        start = strength / stiffness
        side = ((start, strength), (FAR, strength + _FUSE_HARDENING * stiffness * FAR))
        base = self._hysteretic((side, side), SPRINGS[mode]._replace(unloading=0.0))
        return self._uniaxial("Multiplier", base, 1.0, apart=code)

    def springs(self, springs: dict[str, int]) -> int:
        """Return a section of uncoupled springs, given by response code."""
        pairs = [item for code, tag in springs.items() for item in (tag, code)]
        return self.define("section", "Aggregator", *pairs)

    def fibre_section(
        self,
        mesh: tuple[Fibres, ...],
        torsion: float,
        spread: tuple[float, float] | None,
        mode: FailureMode | None = None,
    ) -> int:
        """Return a fibre section.

        `spread` is the hinge length and the length that the section stands for, where the two
        differ. The laws' inelastic strains are stretched by their ratio, so that the rotation at a
        given strength does not depend on the mesh (Coleman and Spacone, 2001).
        """
        loops = BARS[mode] if mode and self.cycles else None
        key = ("fibres", mesh, torsion, spread, loops)
        if key not in self._tags:
            laws = [self._fibre_material(group.law, spread, loops) for group in mesh]
            self._tags[key] = next(self._next)
            self.ops.section("Fiber", self._tags[key], "-GJ", torsion)
            for group, law in zip(mesh, laws, strict=True):
                for fibre in zip(
                    group.y.tolist(), group.z.tolist(), group.area.tolist(), strict=True
                ):
                    self.ops.fiber(*fibre, law)
        return self._tags[key]

    def _fibre_material(
        self, law: ConcreteLaw | SteelLaw, spread: tuple[float, float] | None, loops: Loops | None
    ) -> int:
        stretch = spread[0] / spread[1] if spread else 1.0
        if isinstance(law, SteelLaw):
            hardening = min(max(law.hardening / stretch, _LEAST_HARDENING), _MOST_HARDENING)
            if loops:
                gain = hardening * law.modulus * _BAR_STRAIN
                at_yield = law.fy / law.modulus
                side = ((at_yield, law.fy), (at_yield + _BAR_STRAIN, law.fy + gain))
                return self._hysteretic((side, side), loops)
            return self._uniaxial("Steel01", float(law.fy), float(law.modulus), hardening)
        strength, modulus = float(law.strength), float(law.modulus)
        if law.confined and not spread:
            return self._uniaxial("Concrete04", -strength, -float(law.peak_strain), -1.0, modulus)
        peak = 2 * strength / modulus
        softening = stretch * _softening_range(law, peak)
        if spread:
            mean_stress = (1 + _RESIDUAL_CONCRETE) / 2 * strength
            softening = max(softening, _crushing_energy(strength) / mean_stress / spread[1])
        residual = _RESIDUAL_CONCRETE * strength
        return self._uniaxial("Concrete01", -strength, -peak, -residual, -peak - softening)


def _crushing_energy(strength: float) -> float:
    """Return plain concrete's, in kN/m: 8.8·√fc in N and mm (Nakamura and Higai, 2001)."""
    return float(8.8 * (strength / 1000) ** 0.5)


def _ending(side: Points, reach: float) -> Points:
    """Return an envelope of at most three points, whose last branch is cut short after `reach`.

    OpenSees carries that branch on, and measures damage by the area under what it is given.
    """
    *corners, (start, low), (end, high) = side
    last = min(max(side[0][0] + reach, 2 * start), end)
    on_branch = (last, low + (high - low) * (last - start) / (end - start))
    return (*corners[:1], (start, low), on_branch)


def _three_points(side: Points) -> Points:
    if len(side) == 3:
        return side
    (start, low), (end, high) = side
    return side[0], ((start + end) / 2, (low + high) / 2), side[1]


def _softening_range(law: ConcreteLaw, peak: float) -> float:
    """Return the strain from `peak` to the residual, on the chord to Mander's ultimate point."""
    ultimate = max(law.ultimate_strain, 1.5 * max(law.peak_strain, peak))
    exponent = law.modulus / (law.modulus - law.strength / law.peak_strain)
    ratio = ultimate / law.peak_strain
    left = ratio * exponent / (exponent - 1 + ratio**exponent)
    return float((ultimate - peak) * (1 - _RESIDUAL_CONCRETE) / (1 - left))
