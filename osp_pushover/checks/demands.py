"""The forces and deformations of members, from the record and any amplification.

Arrays about bending are steps × members × ends (i, j) × planes (major, minor).
"""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from osp_pushover.arrays import Floats, Ints
from osp_pushover.checks.layout import Group, Layout
from osp_pushover.checks.sections import Side, sides_of
from osp_pushover.checks.series import PLANES
from osp_pushover.members.hinges import has_fibres, stiffness_share
from osp_pushover.results.hinges import HingeHistory
from osp_pushover.results.member_response import MemberResponse
from osp_pushover.structure.model import Options
from osp_pushover.structure.spans import SECTION_SIGNS

_NO_MOMENT = 0.01
"""A plane of a group of members is idle if no moment in it ever reaches this many kN·m."""
_LEVEL = 1e-6
"""A plane whose normal has a smaller horizontal part than this is level."""


class _Flexure(NamedTuple):
    moments: Floats
    plastic: Floats


class Demands:
    """What the members were asked for at every step.

    Amplification multiplies the earthquake's part of every deformation. A concrete member's end
    moments follow it up to their strength, the rest becomes plastic rotation, and its shear
    follows from statics. Axial forces stay as recorded.
    """

    def __init__(
        self,
        layout: Layout,
        response: MemberResponse,
        hinges: HingeHistory,
        amplification: Floats | None = None,
        push_axis: int | None = None,
    ) -> None:
        self.layout, self.response, self.hinges = layout, response, hinges
        self.steps, self.push_axis = len(response.end_forces), push_axis
        self.is_amplified = amplification is not None
        shape = self.steps, len(layout.members)
        self.factors = np.broadcast_to(1.0 if amplification is None else amplification, shape)
        forces = response.section_forces
        self.compression: Floats = forces.compression
        """Steps × members × ends."""
        self._moments = np.stack([forces.moment_major, forces.moment_minor], axis=-1)
        self._shears = np.stack([forces.shear_major, forces.shear_minor], axis=-1)

    @cached_property
    def groups(self) -> list[Group]:
        """The layout's groups, but with each wall alone, and Lv = M/V at its foot.

        Frames and coupling beams shorten a wall's shear span, which only the forces can show.
        """
        groups = []
        for group in self.layout.groups:
            if group.section.kind != "wall" or group.is_leg:
                groups.append(group)
                continue
            alike = defaultdict(list)
            for member in group.members.tolist():
                alike[self._shear_span(group, member)].append(member)
            groups += [
                replace(group, members=np.array(members), shear_spans=(span, group.shear_spans[1]))
                for span, members in alike.items()
            ]
        return groups

    def _shear_span(self, group: Group, wall: int) -> float:
        """Return M/V at the more bent end, at the step of the largest moment."""
        moments = np.abs(self._moments[:, wall, :, 0]).max(axis=1)
        step = moments.argmax()
        shear = abs(self._shears[step, wall, 0, 0])
        if shear < _NO_MOMENT:
            return group.shear_spans[0]
        return round(float(np.clip(moments[step] / shear, group.length / 2, group.height)), 2)

    def amplified(self, deformation: Floats, members: Ints, plane: int | None = 0) -> Floats:
        """Return signed deformations (steps × members × …) with their seismic part amplified.

        They lie in one `plane` of their members; with None, their last axis holds both planes.
        """
        if not self.is_amplified:
            return deformation
        added = (self.factors[:, members, None] - 1) * self._alignments[members]
        added = added if plane is None else added[..., plane]
        added = np.expand_dims(added, tuple(range(2, 2 + deformation.ndim - added.ndim)))
        return np.asarray(deformation + added * (deformation - deformation[0]))

    def amplified_drifts(self, drifts: Floats, members: Ints) -> Floats:
        """Return drifts from the gravity state (steps × members × x and y), amplified."""
        is_pushed = [self.push_axis in (axis, None) for axis in (0, 1)]
        return np.asarray(drifts * np.where(is_pushed, self.factors[:, members, None], 1.0))

    @cached_property
    def _alignments(self) -> Floats:
        """How much of its amplification each plane of each member takes (members × planes).

        The factors come from displacements along the push. A frame across it only twists with the
        floor, and has its own factors when it is pushed. One within 45° takes all.
        """
        axes = self.layout.axes
        if self.push_axis is None:
            return np.ones((len(axes), 2))
        normals = axes[:, [2, 1]]
        level = np.hypot(normals[..., 0], normals[..., 1])
        # A plane lies along the push as far as its normal lies across it; a level plane, wholly.
        cosines = np.divide(
            normals[..., 1 - self.push_axis], level, out=np.ones_like(level), where=level > _LEVEL
        )
        return np.minimum(2 * cosines**2, 1.0)

    def planes_of(self, group: Group) -> list[int]:
        """Return the planes in which a group's members bend. The major one, if in neither."""
        return np.flatnonzero(self._is_loaded[group.members].any(axis=0)).tolist() or [0]

    @cached_property
    def _is_loaded(self) -> Floats:
        moments, shears = (np.abs(each).max(axis=0) for each in (self._moments, self._shears))
        return np.asarray(np.maximum(moments, shears).max(axis=1) > _NO_MOMENT)

    def net_compression(self, group: Group, end: int) -> Floats:
        """Return the axial force that a whole section has at one end (steps × members).

        What the legs of a wall push and pull on each other is bending, so theirs is gravity's.
        """
        compression = self.compression[:, group.members, end]
        return np.broadcast_to(compression[0], compression.shape) if group.is_leg else compression

    @property
    def moments(self) -> Floats:
        """The moments at the faces, positive where they compress the +y or +z face."""
        return self._flexure.moments if self.is_amplified else self._moments

    @property
    def plastic_rotations(self) -> Floats:
        """The signed plastic rotations of the ends of concrete members."""
        return self._flexure.plastic

    @cached_property
    def shears(self) -> Floats:
        """The signed shears at the faces. Amplification never lowers one."""
        if not self.is_amplified:
            return self._shears
        raised = self._shears + self._added_shears[:, :, None]
        return np.where(np.abs(raised) > np.abs(self._shears), raised, self._shears)

    @cached_property
    def end_forces(self) -> Floats:
        """The forces on the members' ends (steps × members × 2 × 6), which satisfy statics."""
        if not self.is_amplified:
            return self.response.end_forces
        added = np.zeros_like(self.response.end_forces)
        added[..., [1, 2]] = self._added_shears[:, :, None]
        added[..., [5, 4]] = self.moments - self._moments
        return self.response.end_forces + added * np.array([SECTION_SIGNS, -SECTION_SIGNS])

    @cached_property
    def chord_rotations(self) -> Floats:
        """The angles between the ends and the chord, signed as moments are; 0 at a release."""
        layout = self.layout
        motion = self.response.displacements[:, layout.ends]
        moves, turns = (
            np.einsum("mab,smeb->smea", layout.axes, part)
            for part in (motion[..., :3], motion[..., 3:])
        )
        slopes = np.stack([turns[..., 2], -turns[..., 1]], axis=-1)
        rigid = np.array([member.rigid_ends for member in layout.members]).reshape(-1, 2) * (1, -1)
        at_faces = moves[..., 1:] + slopes * rigid[:, :, None]
        chord = (at_faces[:, :, 1] - at_faces[:, :, 0]) / layout.lengths[:, None]
        rotations = (slopes - chord[:, :, None]) * [[-1], [1]]
        for n, member in enumerate(layout.members):
            for release in member.releases:
                plane, _, end = release.partition("_")
                if end:
                    rotations[:, n, "ij".index(end), PLANES.index(plane)] = 0.0
        return self.amplified(rotations, np.arange(len(layout.members)), None)

    def elongations(self, members: Ints) -> Floats:
        """Return how much longer than under gravity some members are (steps × members)."""
        moves = self.response.displacements[:, self.layout.ends[members], :3]
        along = np.einsum(
            "smb,mb->sm", moves[:, :, 1] - moves[:, :, 0], self.layout.axes[members, 0]
        )
        return self.amplified_axial(along - along[0], members)

    def amplified_axial(self, values: Floats, members: Ints) -> Floats:
        """Return the axial deformations or forces of struts (steps × members), amplified."""
        if not self.is_amplified:
            return values
        runs = self.layout.axes[members, 0, :2] ** 2
        shares = np.ones(len(members))
        if self.push_axis is not None:
            shares = np.minimum(
                2 * runs[:, self.push_axis] / np.maximum(runs.sum(axis=1), _LEVEL), 1
            )
        return np.asarray(values + (self.factors[:, members] - 1) * shares * (values - values[0]))

    def sways(self, members: Ints) -> Floats:
        """Return the members' drifts from the gravity state (steps × members × planes)."""
        layout = self.layout
        moves = self.response.displacements[:, layout.ends[members], :3]
        across = np.einsum(
            "smb,mab->sma", moves[:, :, 1] - moves[:, :, 0], layout.axes[members, 1:]
        )
        return (
            np.abs(self.amplified(across - across[0], members, None))
            / layout.lengths[members, None]
        )

    @cached_property
    def _added_shears(self) -> Floats:
        added = self.moments - self._moments
        return np.asarray((added[:, :, 0] - added[:, :, 1]) / self.layout.lengths[:, None])

    @cached_property
    def _flexure(self) -> _Flexure:
        plastic = np.zeros_like(self._moments)
        for label, history in zip(self.hinges.labels, self.hinges.deformation.T, strict=True):
            action, _, plane = label.action.partition("_")
            if action == "moment" and label.end in ("i", "j"):
                member = self.layout.number[label.member]
                plastic[:, member, "ij".index(label.end), PLANES.index(plane)] = history
        moments = self._moments.copy() if self.is_amplified else self._moments
        for group in self.groups:
            members = group.members
            rotations = self._with_unmodelled_yield(group, plastic[:, members])
            if self.is_amplified:
                elastic = self.amplified(self._moments[:, members], members, None)
                reach = self._strengths(group, elastic, self.compression[:, members])
                reach = np.maximum(reach, np.abs(self._moments[:, members]))
                moments[:, members] = np.clip(elastic, -reach, reach)
                surplus = (elastic - moments[:, members]) * self.flexibilities(group)
                rotations = self.amplified(rotations, members, None) + surplus
            plastic[:, members] = rotations
        return _Flexure(moments, plastic)

    def _with_unmodelled_yield(self, group: Group, recorded: Floats) -> Floats:
        """Add the yielding that a hinge misses because it was made for gravity and for one axis.

        A moment outside the section's interaction surface, under the axial force of the step, is
        turned into the plastic rotation that gives the same displacement.
        """
        section, options = group.section, self.layout.structure.options
        is_lumped = not has_fibres(section, options)
        if section.kind == "beam" or group.is_leg or (section.kind == "wall" and not is_lumped):
            return recorded
        moments, compression = self._moments[:, group.members], self.compression[:, group.members]
        # Hardening beyond the hinge's own strength is already in its recorded rotation.
        at_yield = self._strengths(group, moments, compression[:1])
        moments = np.clip(moments, -at_yield, at_yield)
        usage = np.abs(moments) / self._strengths(group, moments, compression)
        if section.kind == "column":
            usage = np.hypot(usage[..., :1], usage[..., 1:])
        missed = moments * self.flexibilities(group) * (1 - 1 / np.maximum(usage, 1.0))
        if is_lumped:
            return np.asarray(recorded + missed)
        return np.where(np.abs(missed) > np.abs(recorded), missed, recorded)

    def _strengths(self, group: Group, moments: Floats, compression: Floats) -> Floats:
        """Return the nominal moments in the sense of some moments, on the model's strengths."""
        strengths = np.full(moments.shape, np.inf)
        for plane in self.planes_of(group):
            for end, section in enumerate(group.end_sections):
                positive, negative = sides_of(section, bool(plane))
                ahead = positive.moment(compression[:, :, end])
                behind = ahead if negative is positive else negative.moment(compression[:, :, end])
                strengths[..., end, plane] = np.where(moments[..., end, plane] >= 0, ahead, behind)
        return strengths

    def flexibilities(self, group: Group) -> Floats:
        """Return the chord rotation for each kN·m, Lv/(3·EI), as members × 1 × planes."""
        loads = self.compression[0, group.members, 0]
        options = self.layout.structure.options
        flexibilities = np.zeros((len(loads), 1, 2))
        for plane in self.planes_of(group):
            side, _ = sides_of(group.end_sections[0], bool(plane))
            (shares,) = side.at_loads(loads, _stiffness_share, options)
            rigidities = shares * side.details.rigidity
            flexibilities[:, 0, plane] = group.shear_spans[plane] / (3 * rigidities)
        return flexibilities


def _stiffness_share(side: Side, load: float, options: Options) -> list[float]:
    return [stiffness_share(side.details, load, options)]
