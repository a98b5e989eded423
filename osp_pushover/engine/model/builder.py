"""A whole structure as an OpenSees model."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.engine.model.arms import Stiffness, add_arm, joined_piers
from osp_pushover.engine.model.concrete_members import Concrete, fill_concrete
from osp_pushover.engine.model.elements import Element, fill_elastic
from osp_pushover.engine.model.geometry import Geometry
from osp_pushover.engine.model.hinge_monitor import MonitoredHinge
from osp_pushover.engine.model.joint_springs import JointSprings
from osp_pushover.engine.model.materials import Materials
from osp_pushover.engine.model.member_loads import at_faces, place_loads
from osp_pushover.engine.model.nodes import Nodes
from osp_pushover.engine.model.span_springs import Corners, Interior, centred_points, corners_of
from osp_pushover.engine.model.struts import labelled, one_way_bar
from osp_pushover.members.joints.column_heads import sheared_heads
from osp_pushover.members.properties import GravityState, MemberProperties
from osp_pushover.members.span_hinges import SpanHinge
from osp_pushover.members.struts import strut_properties
from osp_pushover.members.wall_groups import wall_settings
from osp_pushover.results.hinges import HingeLabel
from osp_pushover.structure.model import Loads, Member
from osp_pushover.structure.sections.properties import ConcreteSection, ElasticSection
from osp_pushover.structure.spans import spans_of

_ROUND_OFF = 1e-9


class Model:
    """The nodes and elements of a structure. A member's element tag is its index plus one.

    With `linear`, every member keeps its first stiffness. Struts come later, from `add_struts`.
    `cases` are the loads that will follow gravity: an element is made for its point loads.
    """

    def __init__(
        self,
        ops: Any,
        geometry: Geometry,
        states: dict[str, GravityState],
        properties: dict[str, MemberProperties],
        linear: bool,
        anchor: int | None = None,
        span_hinges: Mapping[str, tuple[SpanHinge, ...]] | None = None,
        cases: Sequence[Loads] = (),
        cycles: bool = False,
    ) -> None:
        self.ops, self.geometry, self.structure = ops, geometry, geometry.structure
        self.states, self.properties, self.linear = states, properties, linear
        self.span_hinges = span_hinges or {}
        self._corners = corners_of(self.structure, [self.structure.gravity, *cases])
        self._shear_readings: dict[int, list[str]] = {}
        self.hinges: list[MonitoredHinge] = []
        self.labels: list[HingeLabel] = []
        self.signs: list[int] = []
        self.frames: dict[int, tuple[float, Floats]] = {}
        """The length and axes of each member that is a frame element, by index."""
        self.struts: dict[int, list[int]] = {}
        """The truss elements of each infill strut and brace, by index."""
        self._elements: dict[tuple[Any, ...], Element] = {}
        self._joined = joined_piers(self.structure)
        self._legs = {name: wall.leg_length for name, wall in wall_settings(self.structure).items()}
        self._patterns = 0
        self._rigid_ends = np.reshape([m.rigid_ends for m in self.structure.members], (-1, 2))
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        self.materials = Materials(ops, cycles)
        self._joints = JointSprings(geometry, states, properties, linear)
        self.nodes = Nodes(ops, geometry, self.materials, anchor, self._joints.rows)
        for index, member in enumerate(self.structure.members):
            if isinstance(
                self.structure.sections[member.section], ConcreteSection | ElasticSection
            ):
                self._add_frame(index, member)
        for placed in self._joints.add_springs(self.materials, self.nodes):
            self._watch(*placed)
        self._add_arms()
        self._add_shells()

    def _node_tags(self, *names: str) -> Any:
        return tuple(self.nodes.tags[self.geometry.index[name]] for name in names)

    def _add_frame(self, index: int, member: Member) -> None:
        geometry = self.geometry
        length, axes = self.frames[index] = geometry.axes(member)
        first, last = (geometry.diaphragm[geometry.index[name]] for name in (member.i, member.j))
        tied = bool(first == last >= 0)
        interior = Interior(
            () if self.linear else self.span_hinges.get(member.name, ()),
            self._corners.get(member.name, Corners()),
        )
        twins = (
            member.section, member.kind, member.rigid_ends, member.releases, member.hinges,
            self._model_of(member), id(self.properties.get(member.name)),
            round(length, 9), axes.round(9).tobytes(), tied, interior,
        )  # fmt: skip
        if twins not in self._elements:
            self._elements[twins] = Element(self.materials, member, length, self.linear, interior)
            self._fill(self._elements[twins], axes, tied)
        element, p_delta = self._elements[twins], self.structure.options.p_delta and not tied
        offsets = self.nodes.offsets[geometry.indices((member.i, member.j))]
        transformation = self.materials.transformation(axes[2], p_delta, offsets)
        self._shear_readings[index] = element.shear_readings
        connection = (*self._joints.nodes_of(member, self.nodes), transformation)
        for hinge, label, sign in element.place(member, index + 1, connection, len(self.hinges)):
            self._watch(hinge, label, sign)

    def _fill(self, element: Element, axes: Floats, tied: bool) -> None:
        # A plane is idle if nothing can turn the member's ends in it, or move them across.
        turns = self.geometry.active[3:] & (True, True, not tied)
        moves = self.geometry.active[:3] & (not tied, not tied, True)
        major, minor = (
            bool(np.abs(normal) @ turns + np.abs(across) @ moves < _ROUND_OFF)
            for normal, across in ((axes[2], axes[1]), (axes[1], axes[2]))
        )
        member = element.member
        section = self.structure.sections[member.section]
        if isinstance(section, ElasticSection):
            fill_elastic(element, section, (major, minor))
        elif isinstance(section, ConcreteSection):
            model = self._model_of(member)
            properties, state = self.properties[member.name], self.states[member.name]
            data = Concrete(
                section, properties, state.compression, model, (major, minor), tied,
                self._legs.get(member.name, 0.0),
            )  # fmt: skip
            fill_concrete(element, data, self.structure.options)

    def _watch(self, hinge: MonitoredHinge, label: HingeLabel, sign: int) -> None:
        self.hinges.append(hinge)
        self.labels.append(label)
        self.signs.append(sign)

    def _model_of(self, member: Member) -> str:
        section = self.structure.sections[member.section]
        if not isinstance(section, ConcreteSection):
            return "elastic"
        model = section.model or getattr(self.structure.options, f"{section.kind}s")
        if member.strength_factors != (1.0, 1.0):
            model = "hinge"  # fibres take their strength from the bars, not from the law
        # Walls that meet resist by axial force, which a lumped hinge does not limit.
        joined = not self._joined.isdisjoint((member.i, member.j))
        return "fibre" if model == "hinge" and section.kind == "wall" and joined else model

    def _add_arms(self) -> None:
        geometry, at_joints = self.geometry, dict[str, Stiffness]()
        arms = [a for a in self.structure.arms if geometry.index[a.j] not in self.nodes.carriers]
        if not arms:
            return
        for index, (length, _) in self.frames.items():
            member = self.structure.members[index]
            own = Stiffness(*(rigidity / length for rigidity in self._rigidities(member)))
            for name in (member.i, member.j):
                at_joints[name] = Stiffness(*map(max, own, at_joints.get(name, own)))
        for arm in arms:
            start, end = geometry.positions[geometry.indices((arm.i, arm.j))]
            place = (next(self.nodes.element_tags), *self._node_tags(arm.i, arm.j))
            add_arm(self.materials, place, end - start, at_joints[arm.i], arm.torsion)

    def _rigidities(self, member: Member) -> tuple[float, float]:
        """Return a frame's larger gross EI, and its EA."""
        section = self.structure.sections[member.section]
        if isinstance(section, ElasticSection):
            inertia = max(section.inertia_major, section.inertia_minor)
            return float(section.modulus * inertia), float(section.modulus * section.area)
        own = self.properties[member.name]
        return float(own.bending[0].gross_rigidity), float(own.axial_rigidity)

    def _add_shells(self) -> None:
        for shell in self.structure.shells:
            section = self.materials.define(
                "section", "ElasticMembranePlateSection",
                shell.modulus, shell.poisson, shell.thickness, 0.0, shell.bending_factor,
            )  # fmt: skip
            kind = "ShellMITC4" if shell.thick else "ShellDKGQ"
            kind = kind if len(shell.joints) == 4 else "ShellDKGT"
            corners = self._node_tags(*shell.joints)
            self.ops.element(kind, next(self.nodes.element_tags), *corners, section)

    def add_struts(self) -> None:
        """Add infill struts and braces, unstressed in the present shape, as one-way bars."""
        heads = {} if self.linear else sheared_heads(self.structure, self.states, self.properties)
        for index, member in enumerate(self.structure.members):
            section = self.structure.sections[member.section]
            if isinstance(section, ConcreteSection | ElasticSection):
                continue
            length, _ = self.geometry.axes(member)
            options = self.structure.options
            strut = strut_properties(section, length, options.code_values, options.infill_rules)
            if head := heads.get(member.name):
                strut = head.strut
            self.struts[index] = []
            for sign in (-1, 1) if strut.tension else (-1,):
                tag = next(self.nodes.element_tags)
                self.struts[index].append(tag)
                if self.linear:  # of a panel's two struts, or a brace's two bars, one acts
                    law = self.materials.elastic(float(strut.stiffness) * length / 2)
                else:
                    law, hinge = one_way_bar(self.materials, strut, sign, length, tag)
                    for placed in labelled(hinge, member, head):
                        self._watch(*placed)
                ends = self._joints.nodes_of(member, self.nodes)
                self.ops.element("Truss", tag, *ends, 1.0, law, "-doRayleigh", 1)

    def new_pattern(self, forces: Floats, series: str = "Linear") -> int:
        """Start a load pattern with joint forces (joints × 6), and return its tag."""
        self._patterns += 1
        self.ops.timeSeries(series, self._patterns)
        self.ops.pattern("Plain", self._patterns, self._patterns)
        for tag, load in self.nodes.lumped(forces).items():
            self.ops.load(tag, *load.tolist())
        return self._patterns

    def apply(self, loads: Loads, scale: float = 1.0, series: str = "Linear") -> tuple[int, Floats]:
        """Put a load case in a new pattern. Return its tag, and its statics as joint forces."""
        placed = place_loads(self.geometry, set(self.frames), loads)
        tag = self.new_pattern(scale * placed.direct, series)
        for index, span in placed.spans.items():
            element = ("-ele", index + 1, "-type")
            if span.uniform.any():
                along, major, minor = (scale * span.uniform).tolist()
                self.ops.eleLoad(*element, "-beamUniform", major, minor, along)
            for distance, load in centred_points(span, self._shear_readings[index]):
                along, major, minor = (scale * load).tolist()
                share = (span.rigid_ends[0] + distance) / self.frames[index][0]
                self.ops.eleLoad(*element, "-beamPoint", major, minor, float(share), along)
        return tag, placed.direct + placed.carried

    def uniform_loads(self, loads: Loads) -> Floats:
        """Return the uniform load on each frame element (members × 3), in local axes."""
        if not loads.members:
            return np.zeros((len(self.structure.members), 3))
        return np.array([span.uniform for span in spans_of(self.structure, loads).values()])

    def end_forces(self, uniform: Floats) -> Floats:
        """Return the forces (members × 2 × 6) on the ends of the flexible lengths, in local axes.

        `uniform` holds the `uniform_loads` that act at present.
        """
        response = self.ops.eleResponse
        forces = np.zeros((len(self.structure.members), 12))
        if self.frames:
            forces[list(self.frames)] = [response(index + 1, "localForce") for index in self.frames]
        for index, tags in self.struts.items():
            tension = sum(response(tag, "axialForce")[0] for tag in tags)
            forces[index, ::6] = -tension, tension
        return at_faces(forces.reshape(-1, 2, 6), self._rigid_ends, uniform)
