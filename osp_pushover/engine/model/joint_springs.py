"""The shear springs of beam-column joints.

A weak joint has a second node, on which its columns end, while its beams, slab and loads stay on
the first. Only the joints that can govern have one, and only in a non-linear model.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from osp_pushover.engine.model.elements import MOMENT_CODES, PLANES, SHEAR_CODES, Element
from osp_pushover.engine.model.geometry import Geometry
from osp_pushover.engine.model.hinge_monitor import MonitoredHinge
from osp_pushover.engine.model.materials import Materials
from osp_pushover.engine.model.nodes import Nodes
from osp_pushover.members.joints.panels import WeakJoint, weak_joints
from osp_pushover.members.properties import GravityState, MemberProperties
from osp_pushover.results.hinges import HingeLabel
from osp_pushover.structure.model import Member
from osp_pushover.structure.sections.properties import Law

_RIGID = 1000.0
"""A tie's stiffness over its column's own: stiff, but not so as to spoil the matrix."""
Placed = tuple[MonitoredHinge, HingeLabel, int]


class _Ties(NamedTuple):
    """The stiffness that stands for rigid, along and about any axis."""

    moving: float
    turning: float


class _PointSprings(Element):
    """Springs of no length at the top of a column, in its axes."""

    def place_between(self, tag: int, nodes: tuple[int, int], axes: list[float]) -> list[Placed]:
        """Make the element from the lower node to the upper, and return its hinges."""
        (springs,) = self.springs.values()
        section = self.materials.springs(springs)
        self.materials.ops.element(
            "zeroLengthSection", tag, *nodes, section, "-orient", *axes, "-doRayleigh", 0
        )
        return [
            (
                replace(
                    hinge,
                    element=tag,
                    slot=list(springs).index(code),
                    minor=code[0] == "M",
                    orders=self.orders,
                ),
                label,
                -1 if code == "My" else 1,
            )
            for _, code, hinge, label in self._hinges
        ]


class JointSprings:
    """The weak joints of a model, and the nodes on which members end there."""

    def __init__(
        self,
        geometry: Geometry,
        states: Mapping[str, GravityState],
        properties: Mapping[str, MemberProperties],
        linear: bool,
    ) -> None:
        self._geometry, self._properties = geometry, properties
        structure = geometry.structure
        self._joints = [] if linear else weak_joints(structure, states, properties)
        self.rows = {geometry.index[joint.column.j] for joint in self._joints}
        """The joints that have a second node."""
        self._column_ends = {
            (name, joint.column.j)
            for joint in self._joints
            for name in (joint.column.name, *joint.above)
        }

    def nodes_of(self, member: Member, nodes: Nodes) -> tuple[int, int]:
        """Return the nodes on which a member ends."""
        first, last = (
            nodes.extra_tags[row]
            if (member.name, name) in self._column_ends
            else nodes.tags[nodes.carriers.get(row, row)]
            for name in (member.i, member.j)
            for row in [self._geometry.index[name]]
        )
        return first, last

    def add_springs(self, materials: Materials, nodes: Nodes) -> Iterator[Placed]:
        """Make the springs, and yield their hinges with their labels and signs."""
        for joint in self._joints:
            row = self._geometry.index[joint.column.j]
            length, axes = self._geometry.axes(joint.column)
            springs = _PointSprings(materials, joint.column, length, linear=False)
            own = self._properties[joint.column.name]
            rigidity = max(bending.gross_rigidity for bending in own.bending)
            ties = _Ties(_RIGID * own.axial_rigidity / length, _RIGID * rigidity / length)
            springs.spring(1.0, "P", ties.moving)
            _fill_joint(springs, joint, ties, self._geometry.diaphragm[row] >= 0)
            orientation = (axes[:2].round(12) + 0.0).ravel().tolist()
            tag = next(nodes.element_tags)
            yield from springs.place_between(
                tag, (nodes.extra_tags[row], nodes.tags[row]), orientation
            )


def _fill_joint(springs: Element, joint: WeakJoint, ties: _Ties, in_diaphragm: bool) -> None:
    for plane, spring in enumerate(joint.springs):
        if spring:
            law = Law(spring.backbone, spring.backbone)
            label = springs.label(f"joint_{PLANES[plane]}", 1.0)
            springs.hinge(
                1.0, MOMENT_CODES[plane], spring.stiffness, law, label, True, spring.onset, "joint"
            )
        else:
            springs.spring(1.0, MOMENT_CODES[plane], ties.turning)
    if not in_diaphragm:
        springs.spring(1.0, "T", ties.turning)
        for code in SHEAR_CODES:
            springs.spring(1.0, code, ties.moving)
