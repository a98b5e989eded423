"""Reinforced-concrete members as lumped hinges, fibre hinges, fibre piers or MVLEMs."""

from dataclasses import dataclass, replace

import numpy as np

from osp_pushover.engine.model.elements import (
    END_POINTS,
    MOMENT_CODES,
    PLANES,
    SHEAR_CODES,
    Element,
)
from osp_pushover.engine.model.hinge_monitor import FIBRE_READINGS
from osp_pushover.members.mechanics.fibres import fibre_mesh
from osp_pushover.members.properties import Fibres, MemberProperties
from osp_pushover.structure.model import Options
from osp_pushover.structure.sections.properties import ConcreteSection

_MVLEM_CENTRE = 0.4
"""The share of its height at which an MVLEM takes its moment (Vulcano et al., 1988)."""
_NEARLY_RIGID = 0.003
"""The least flexibility of a fibre member's end spring, as a share of L/EI."""
_UNEVEN = 2e-3
"""How much longer one end's fibre section is than the other's. OpenSees tests only the sum of an
element's errors, so twin sections could settle with one crushed and the other pulled apart."""
_FLAT_MESH = 1e-6
"""Fibres in one line have no stiffness across it, and keep this share of that along it."""
_FREE_TO_LENGTHEN = 1e-5
"""The share of its axial stiffness that a fibre beam keeps within a diaphragm."""


@dataclass(frozen=True)
class Concrete:
    """What is known of a concrete member: `model` is "hinge", "fibre" or "mvlem".

    `idle` marks the planes that cannot bend, and `in_diaphragm` a member whose ends a diaphragm
    holds apart. A wall that meets others has a `leg_length`, and one fibre section at its foot
    that stands for that height. The legs' feet then bend as one section, and their tops pass the
    vertical shear between them, however tall the storey.
    """

    section: ConcreteSection
    properties: MemberProperties
    compression: float
    model: str
    idle: tuple[bool, bool]
    in_diaphragm: bool
    leg_length: float = 0.0


def fill_concrete(element: Element, member: Concrete, options: Options) -> None:
    """Give an element a concrete member's stiffness, flexural hinges and shear hinges."""
    properties = member.properties
    pier = member.model != "hinge" and member.section.kind == "wall"
    if member.model != "hinge":
        _add_fibres(element, member, options)
    if not pier:
        share = 1 - sum(length for _, length, _ in element.fibres) / element.full_length
        axial = element.stiffness("axial", properties.axial_rigidity) / share
        if element.fibres and member.in_diaphragm:
            axial *= _FREE_TO_LENGTHEN  # or the diaphragm would prestress the cracked beam
        element.spring(0.5, "P", axial)
        element.spring(
            0.5, "T", element.stiffness("torsion", properties.torsional_rigidity) / share
        )
    for plane, (bending, shear) in enumerate(
        zip(properties.bending, properties.shear, strict=True)
    ):
        if member.idle[plane]:
            if not pier:
                element.idle(plane, bending.rigidity)
            continue
        ends = _add_flexure(element, member, plane, pier)
        rigidity = shear.rigidity if options.shear_deformation else 0.0
        stiffness = element.shear_stiffness(rigidity, bending.rigidity)
        position = 0.0 if pier else 0.5
        if pier:
            element.shear_readings[plane] = "own"
        elif member.section.kind == "beam" and plane == 0:
            element.shear_readings[plane] = "middle"
        if shear.law:
            start, end = ((ratio - 1) * bending.yield_rotation for ratio in shear.ductility)
            element.hinge(
                position, SHEAR_CODES[plane], stiffness, shear.law,
                element.label(f"shear_{PLANES[plane]}"), concrete=True, onset=shear.failure_slip,
                partners=ends if shear.degraded < 1 else (), fading=(start, end),
                faded=shear.degraded, mode=shear.mode,
            )  # fmt: skip
        elif rigidity:
            element.spring(position, SHEAR_CODES[plane], stiffness)


def mvlem_points(count: int) -> tuple[tuple[float, float], ...]:
    """Return the (position, weight) of the sections that make an element a stack of MVLEMs.

    An MVLEM is one fibre section at 0.4 of its height, in series with a shear spring.
    """
    return tuple(((n + _MVLEM_CENTRE) / count, 1 / count) for n in range(count))


def _add_fibres(element: Element, member: Concrete, options: Options) -> None:
    """Add the fibre sections: over the hinge lengths, or all along a wall."""
    major, minor = (bending.hinge_length for bending in member.properties.bending)
    spread = None
    if member.section.kind == "wall":
        rule = mvlem_points(options.wall_elements) if member.model == "mvlem" else END_POINTS
        points = [(position, weight * element.length) for position, weight in rule]
        points = [(0.0, member.leg_length)] if member.leg_length else points
        spread = round(float(major), 6), round(points[0][1], 6)  # softening starts at an end
    else:
        hinge = major if member.idle[1] else minor if member.idle[0] else (major + minor) / 2
        points = [(position, min(float(hinge), element.length / 3)) for position in (0.0, 1.0)]
    torsion = float(member.properties.torsional_rigidity)
    middle = sum(position for position, _ in points) / len(points)
    for position, length in points:
        section = member.properties.end_sections[position == 1]
        mesh = fibre_mesh(section, options.fibres, planar=member.idle[1])
        if element.linear:
            tag = element.materials.define(
                "section", "Elastic", 1.0, *_rigidities(mesh), 1.0, torsion
            )
        else:
            modes = [bending.ends[position == 1].mode for bending in member.properties.bending]
            mode = modes[member.idle[0]]  # bars serve both planes, and follow the major one
            tag = element.materials.fibre_section(mesh, torsion, spread, mode)
        unevenness = _UNEVEN * (position - middle)
        element.fibres.append((position, length * (1 + unevenness), tag))


def _rigidities(mesh: tuple[Fibres, ...]) -> tuple[float, float, float]:
    """Return the uncracked EA, major EI and minor EI."""
    stiffness = np.concatenate([group.area * group.law.modulus for group in mesh])
    y, z = (np.concatenate([getattr(group, axis) for group in mesh]) for axis in "yz")
    total = float(stiffness.sum())
    major, minor = (float(stiffness @ (at - stiffness @ at / total) ** 2) for at in (y, z))
    return total, max(major, _FLAT_MESH * minor), max(minor, _FLAT_MESH * major)


def _add_flexure(element: Element, member: Concrete, plane: int, pier: bool) -> tuple[int, ...]:
    """Add a plane's end hinges and the springs between them, and return the end hinges' numbers.

    Beside a fibre section, the end spring takes what flexibility is still needed for the secant
    to yield to be the member's effective stiffness. That share stands for bar slip.
    """
    ends, code = member.properties.bending[plane].ends, MOMENT_CODES[plane]
    whole = element.length / ends[0].rigidity
    element.release(plane, ends[0].rigidity)
    weights = element.interior.weights(plane)
    numbers = []
    for position, bending in zip((0.0, 1.0), ends, strict=True):
        flexibility = whole * weights.pop(position)
        is_leg_top = bool(position and member.leg_length)
        if is_leg_top and not plane:
            continue  # the foot of the storey above stands for this section
        if is_leg_top:
            flexibility = whole / 2  # or a flange would take the web's shear across its thickness
        elif pier:
            flexibility = _NEARLY_RIGID * element.length / bending.gross_rigidity
        elif element.fibres:
            sides = (bending.law.positive, bending.law.negative)
            moment = sum(side.points[0][1] for side in sides)
            at_yield = max(moment / sum(bending.yield_curvature), bending.rigidity)
            flexibility = max(flexibility - element.fibres[0][1] / at_yield, _NEARLY_RIGID * whole)
        hinge_length, details = bending.hinge_length, {}
        if element.fibres and not is_leg_top:
            sections = [
                (FIBRE_READINGS * n + 1 + plane, at[1]) for n, at in enumerate(element.fibres)
            ]
            sections = sections[:: -1 if position else 1]
            details = {
                "fibres": tuple(sections[:-1] or sections),
                "yield_curvature": bending.yield_curvature[:: -1 if plane else 1],
            }
            hinge_length = hinge_length if pier else sections[0][1]
        label = element.label(
            f"moment_{PLANES[plane]}", position, hinge_length=float(hinge_length),
            yield_curvature=float(sum(bending.yield_curvature) / 2), compression=member.compression,
        )  # fmt: skip
        numbers.append(
            element.hinge(
                position,
                code,
                1 / flexibility,
                bending.law,
                label,
                True,
                0.0,
                bending.mode,
                **details,
            )
        )
    if not pier:
        _add_span(element, member, plane, weights, numbers)
    return tuple(numbers)


def _add_span(
    element: Element, member: Concrete, plane: int, weights: dict[float, float], ends: list[int]
) -> None:
    """Add the springs between a plane's ends, with the span hinges that a beam needs."""
    bending, code = member.properties.bending[plane], MOMENT_CODES[plane]
    hinges = {} if plane else {hinge.position: hinge for hinge in element.interior.hinges}
    for position, weight in weights.items():
        stiffness = bending.rigidity / (weight * element.length)
        if position not in hinges:
            element.spring(position, code, stiffness)
            continue
        hinge = hinges[position]
        label = element.label(
            "moment_major",
            hinge_length=float(bending.hinge_length),
            yield_curvature=float(sum(bending.yield_curvature) / 2),
            compression=member.compression,
        )
        element.hinge(
            position, code, stiffness, hinge.law, replace(label, position=position), concrete=True,
            mode=bending.mode,
            carries=hinge.carries, supports=tuple(zip(ends, hinge.ends_carry, strict=True)),
        )  # fmt: skip
