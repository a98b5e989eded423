"""Members as OpenSees elements.

Each is one force-based element from joint to joint, so P-delta acts over the whole storey. Its
integration points lie on the flexible length only, and each is a set of springs in series: a
section's deformation is a rotation or a slip. Three points weighted by Simpson's rule give the
elastic flexibility exactly, so a hinge in an end spring is exactly rigid until it yields.
"""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from osp_pushover.building.terms import Action
from osp_pushover.engine.model.backbone_envelopes import Points, complete, envelope
from osp_pushover.engine.model.hinge_monitor import FIBRE_READINGS, NEVER, MonitoredHinge
from osp_pushover.engine.model.materials import Materials
from osp_pushover.engine.model.span_springs import Interior
from osp_pushover.errors import InputError
from osp_pushover.members.loops import ENDURANCE
from osp_pushover.members.properties import FailureMode
from osp_pushover.members.span_hinges import MOST_POINTS
from osp_pushover.results.hinges import HingeLabel
from osp_pushover.structure.model import Member
from osp_pushover.structure.sections.properties import ElasticSection, Hinge, Law

PLANES = ("major", "minor")
MOMENT_CODES, SHEAR_CODES = ("Mz", "My"), ("Vy", "Vz")
_SIGNS = {"Mz": 1, "My": -1, "Vy": -1, "Vz": 1, "P": 1}
"""The sign of OpenSees' section force for a positive one in the structure's convention."""
_ITERATIONS, _SUBDIVISION = 12, ("-subdivide", 2, 4.0)
"""An element gives up early: a shorter step for the whole model costs less than its own search."""
_TIGHTEST, _LOOSEST, _TOLERATED_ROTATION = 1e-9, 1e-6, 4e-9
"""An element iterates until the work of its error, in kN·m, is that of its weakest yield moment
through this rotation, within these bounds. That is an error of about 0.1 %, which it then corrects
once more."""
_RELEASED = 1e-8
"""The share of a member's stiffness that a pin keeps, so that the matrix stays regular."""
_TOKEN_RISE, _TOKEN_SHEAR_RISE = 0.02, 1.0
"""The slope of a flat branch, in yield forces for each radian or unit of slip over the length.
It is too small to matter, and keeps the matrix regular."""
_STEADY_RISE = 4.0
"""The slope past the peak in a beam with span hinges, where three flat hinges would let an
iteration swing by whole radians. The monitor takes the excess off again."""
_SPAN_RISE = 0.9
"""A span hinge's last slope over an end's. OpenSees tests only the sum of an element's errors,
and four hinges of one law, two up and two down, would cancel in a state that is out of balance."""
_RIGID_SHEAR = 5e-4
"""A shear hinge's flexibility, as a share of the bending one, in a member rigid in shear."""
_FUSE_RESERVE = 20.0
"""A fuse's first strength over its hinge's under gravity: more than any axial load can give."""
_FUSE_ROTATION = 2e-4
"""The rotation at which a pinching fuse slips: a few hundredths of a member's at yield."""
_Point = tuple[float, Literal["spring", "pin", "fuse"]]
"""An integration point: its position, and which of those in series there it is."""


def simpson_points(first: float, last: float) -> tuple[tuple[float, float], ...]:
    """Return three (position, weight) pairs that integrate cubics over 0 to 1 exactly."""
    middle = (1 / 4 - (first + last) / 3 + first * last / 2) / (
        1 / 3 - (first + last) / 2 + first * last
    )
    places = np.array([first, round(middle, 12), last])
    weights = np.linalg.solve(np.vander(places, 3, increasing=True).T, [1, 1 / 2, 1 / 3])
    return tuple(zip(places.tolist(), weights.tolist(), strict=True))


END_POINTS = ((0.0, 1 / 6), (0.5, 2 / 3), (1.0, 1 / 6))


def _hardens(points: Points) -> bool:
    return max(force for _, force in points) > points[0][1]


class Element:
    """One member's springs and fibre sections, gathered by position and then made an element.

    Positions are shares of the flexible `length`. With `linear`, hinges are left elastic.
    """

    def __init__(
        self,
        materials: Materials,
        member: Member,
        full_length: float,
        linear: bool,
        interior: Interior | None = None,
    ) -> None:
        self.interior = interior or Interior()
        self.shear_readings = ["mean", "mean"]
        """What each plane's shear spring reads under point loads; see `centred_points`."""
        self.materials, self.member, self.linear = materials, member, linear
        self.full_length = full_length
        self.length = full_length - sum(member.rigid_ends)
        self.springs: dict[_Point, dict[str, int]] = defaultdict(dict)
        self.fibres: list[tuple[float, float, int]] = []
        self._hinges: list[tuple[_Point, str, MonitoredHinge, HingeLabel]] = []

    def spring(self, position: float, code: str, stiffness: float) -> None:
        """Add an elastic spring."""
        self.springs[position, "spring"][code] = self.materials.elastic(stiffness)

    def release(self, plane: int, rigidity: float) -> None:
        """Add the member's pins in one plane."""
        for position, end in ((0.0, "i"), (1.0, "j")):
            if f"{PLANES[plane]}_{end}" in self.member.releases:
                law = self.materials.elastic(_RELEASED * rigidity / self.length)
                self.springs[position, "pin"][MOMENT_CODES[plane]] = law

    def idle(self, plane: int, rigidity: float) -> None:
        """Give stiffness to a plane that cannot bend, as cheaply as can be."""
        self.spring(0.5, MOMENT_CODES[plane], rigidity / self.length)
        self.spring(0.5, SHEAR_CODES[plane], 12 * rigidity / self.length**3)

    def stiffness(self, release: str, rigidity: float) -> float:
        """Return the axial or torsional stiffness, which rigid ends do not change."""
        return rigidity / self.full_length * (_RELEASED if release in self.member.releases else 1)

    def shear_stiffness(self, shear_rigidity: float, bending_rigidity: float) -> float:
        """Return the shear spring's stiffness; a `shear_rigidity` of 0 stands for rigid."""
        if shear_rigidity:
            return shear_rigidity / self.length
        return 12 * bending_rigidity / self.length**3 / _RIGID_SHEAR

    def label(self, action: str, position: float | None = None, **details: float) -> HingeLabel:
        """Return the label of one of this member's hinges."""
        end: Any = "" if position is None else "i" if position < 0.5 else "j"
        kind: Any = action
        return HingeLabel(
            self.member.name, self.member.kind, self.member.storey, kind, end, **details
        )

    def hinge(
        self,
        position: float,
        code: str,
        stiffness: float,
        law: Law,
        label: HingeLabel,
        concrete: bool = False,
        onset: float = 0.0,
        mode: FailureMode | None = None,
        **details: Any,
    ) -> int:
        """Add a hinge, or with `fibres` a fuse, and return its number among this member's.

        A failure `mode` shapes its loops.
        """
        if self.linear:
            self.spring(position, code, stiffness)
            return -1
        sides = (law.positive, law.negative)[:: _SIGNS[code]]
        ahead, behind = (complete(side) for side in sides)
        point: _Point = (position, "spring")
        envelopes: Any = ((), ())
        if mode and self.materials.cycles:
            details["endurance"] = ENDURANCE
        has_room = self.member.kind != "wall"  # a wall's fibres may take up all of its sections
        if "fibres" in details and mode and self.materials.cycles and has_room:
            # Scaling this fuse softens it, so the member's flexibility stays in a spring beside it.
            self.spring(position, code, stiffness)
            strength = details["fuse_unit"] = _FUSE_RESERVE * max(
                force for _, force in ahead + behind
            )
            point, stiffness = (position, "fuse"), strength / _FUSE_ROTATION
            tag, name = self.materials.pinching_fuse(stiffness, strength, mode, code), "multiplier"
        elif "fibres" in details:
            tag, name = self.materials.fuse(stiffness, code), "Fy"
        else:
            rise = _TOKEN_SHEAR_RISE if concrete and code in SHEAR_CODES else _TOKEN_RISE
            rise /= 1.0 if code in MOMENT_CODES else self.length
            if self.interior.hinges and code == "Mz" and _hardens(ahead) and _hardens(behind):
                rise = _STEADY_RISE
            share = _SPAN_RISE if self.interior.hinges and 0 < position < 1 else 1.0
            envelopes = tuple(
                envelope(side, stiffness, rise * side[0][1], share) for side in (ahead, behind)
            )
            reach = max(ahead[-1][0], behind[-1][0])
            tag = self.materials.hinge(stiffness, envelopes, concrete, code, mode, reach)
            name = "multiplier"
        self.springs[point][code] = tag
        limits: Any = tuple((onset, *(side.limits or (NEVER,) * 3)) for side in sides)
        hinge = MonitoredHinge(
            0, 0, ("addition", str(tag), name), stiffness, (ahead, behind), envelopes,
            limits, minor=self.member.kind == "beam", **details,
        )  # fmt: skip
        self._hinges.append((point, code, hinge, label))
        return len(self._hinges) - 1

    @cached_property
    def _layout(self) -> tuple[int, dict[tuple[_Point, str], tuple[int, int]]]:
        """The integration rule, and each spring's section number and slot in the readings."""
        points = list(self.fibres)
        slots, slot = {}, FIBRE_READINGS * len(points)
        for key, springs in self.springs.items():
            points.append((key[0], 1.0, self.materials.springs(springs)))
            for code in springs:
                slots[key, code] = (len(points), slot)
                slot += 1
        if len(points) > MOST_POINTS:
            raise InputError(
                f"{self.member.name} has more hinges and pins than one element can hold; "
                "divide it at a joint"
            )
        start, full = self.member.rigid_ends[0], self.full_length
        rule = self.materials.define(
            "beamIntegration", "UserDefined", len(points),
            *(section for _, _, section in points),
            *((start + position * self.length) / full for position, _, _ in points),
            *(length / full for _, length, _ in points),
        )  # fmt: skip
        return rule, slots

    @cached_property
    def orders(self) -> tuple[int, ...]:
        """The number of readings in each section."""
        return (*[FIBRE_READINGS] * len(self.fibres), *map(len, self.springs.values()))

    @cached_property
    def _tolerance(self) -> float:
        moments = [
            side[0][1]
            for _, code, hinge, _ in self._hinges
            for side in hinge.backbones
            if code in MOMENT_CODES
        ]
        return min(max(_TOLERATED_ROTATION * min(moments, default=0.0), _TIGHTEST), _LOOSEST)

    def place(
        self, member: Member, tag: int, connection: tuple[int, ...], first_hinge: int
    ) -> list[tuple[MonitoredHinge, HingeLabel, int]]:
        """Make the element of this member or a twin, and return its hinges, labels and signs.

        `connection` is the two nodes and the transformation.
        """
        rule, slots = self._layout
        iteration = ("-iter", _ITERATIONS, self._tolerance, *_SUBDIVISION)
        self.materials.ops.element("forceBeamColumn", tag, *connection, rule, *iteration)
        placed = []
        for key, code, hinge, label in self._hinges:
            section, slot = slots[key, code]
            hinge = replace(
                hinge,
                element=tag,
                slot=slot,
                orders=self.orders,
                parameter=("section", str(section), *hinge.parameter),
                partners=tuple(first_hinge + number for number in hinge.partners),
                supports=tuple((first_hinge + number, part) for number, part in hinge.supports),
            )
            label = replace(label, member=member.name, storey=member.storey)
            placed.append((hinge, label, _SIGNS[code]))
        return placed


def fill_elastic(element: Element, section: ElasticSection, idle: tuple[bool, bool]) -> None:
    """Give an element the stiffness of an elastic section, and its member's own hinges."""
    hinges: dict[Action | str, list[Hinge]] = defaultdict(list)
    for hinge in element.member.hinges:
        hinges[hinge.action].append(hinge)
    inertias = (section.inertia_major, section.inertia_minor)
    least = _RELEASED * (max(inertias) or section.area**2)
    twist = section.shear_modulus * max(section.torsion, least)
    element.spring(0.5, "T", element.stiffness("torsion", twist))
    axial = element.stiffness("axial", section.modulus * section.area)
    element.spring(0.5, "P", axial)
    for hinge in hinges["axial"]:
        element.hinge(0.5, "P", axial, hinge.law, element.label("axial"))
    for plane, area in enumerate((section.shear_area_major, section.shear_area_minor)):
        rigidity = section.modulus * max(inertias[plane], least)
        if idle[plane]:
            element.idle(plane, rigidity)
            continue
        _fill_bending(element, plane, rigidity, hinges[f"moment_{PLANES[plane]}"])
        shear = element.shear_stiffness(section.shear_modulus * area, rigidity)
        for hinge in hinges[f"shear_{PLANES[plane]}"]:
            label = element.label(hinge.action)
            element.shear_readings[plane] = "own"
            element.hinge(hinge.position, SHEAR_CODES[plane], shear, hinge.law, label)
        if area and not hinges[f"shear_{PLANES[plane]}"]:
            element.spring(0.5, SHEAR_CODES[plane], shear)


def _fill_bending(element: Element, plane: int, rigidity: float, hinges: list[Hinge]) -> None:
    element.release(plane, rigidity)
    at = {hinge.position: hinge for hinge in hinges}
    first = min((position for position in at if position < 0.5), default=0.0)
    last = max((position for position in at if position > 0.5), default=1.0)
    points = END_POINTS if (first, last) == (0, 1) else simpson_points(first, last)
    if element.interior.corners[plane]:
        points = tuple(element.interior.weights(plane, at).items())
    for position, weight in points:
        stiffness = rigidity / (weight * element.length)
        if hinge := at.get(position):
            label = element.label(hinge.action, position)
            element.hinge(position, MOMENT_CODES[plane], stiffness, hinge.law, label)
        else:
            element.spring(position, MOMENT_CODES[plane], stiffness)
