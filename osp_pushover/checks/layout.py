"""How a structure's members stand to each other, as far as the checks need to know."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from osp_pushover.arrays import Floats, Ints
from osp_pushover.checks.sections import AS_MODELLED, Side, sides_of
from osp_pushover.codes.coupling_beams import LONGEST_SPAN_RATIO
from osp_pushover.members.shear import Loading
from osp_pushover.members.wall_groups import WallSetting, wall_settings
from osp_pushover.structure.model import Member, Shell, Structure
from osp_pushover.structure.plan.slabs.column_lines import components
from osp_pushover.structure.sections.along_member import at_end, at_mid_span
from osp_pushover.structure.sections.properties import ConcreteSection, ElasticSection
from osp_pushover.structure.spans import spans_of

_IN_LINE = 0.996
"""Members whose axes have at least this cosine (5°) between them continue one another."""
_UPRIGHT = 0.7
"""A member is upright if its axis has at least this vertical component (45°)."""


@dataclass(frozen=True, eq=False)
class Group:
    """Concrete members that have the same capacities under the same forces.

    `members` are their places in the structure. `shear_spans` are Lv in the (major, minor) plane,
    and `height` is the whole wall's. A wall that `is_leg` of an L, T or U shares its bending with
    the other legs, through its axial force. So does a column at the edge of a wall of shells.
    """

    members: Ints
    section: ConcreteSection
    length: float
    shear_spans: tuple[float, float]
    height: float
    is_secondary: bool
    is_leg: bool
    is_coupling_beam: bool

    @cached_property
    def end_sections(self) -> tuple[ConcreteSection, ConcreteSection]:
        """The section at end i and at end j."""
        return at_end(self.section, 0), at_end(self.section, 1)

    def sides(
        self, end: int, plane: int, divisors: tuple[float, float] = AS_MODELLED
    ) -> tuple[Side, Side]:
        """Return the positive and negative sides of one end, with their strengths divided."""
        return sides_of(self.end_sections[end], bool(plane), divisors)

    def beam_moments(self, sense: int, divisors: tuple[float, float]) -> Floats:
        """Return the sagging (1) or hogging (−1) nominal moments at end i, end j and mid-span."""
        sections = (*self.end_sections, at_mid_span(self.section))
        sides = (sides_of(section, False, divisors)[sense < 0] for section in sections)
        return np.array([side.capacity(0.0).moment for side in sides])

    def loading(self, plane: int, compression: float) -> Loading:
        """Return what the members' place gives one plane, under an axial load."""
        return Loading(self.length, self.shear_spans[plane], self.height, compression, 0.0)


class Layout:
    """Members and joints by number, with what meets at each joint."""

    def __init__(self, structure: Structure, secondary: tuple[str, ...] = ()) -> None:
        self.structure, self.members = structure, structure.members
        self.sections = [structure.sections[member.section] for member in self.members]
        self.spans = list(spans_of(structure).values())
        self.number = {member.name: n for n, member in enumerate(self.members)}
        self.joint_number = {joint.name: n for n, joint in enumerate(structure.joints)}
        self.positions: Floats = np.array([joint.position for joint in structure.joints], float)
        ends = [(self.joint_number[m.i], self.joint_number[m.j]) for m in self.members]
        self.ends: Ints = np.array(ends, np.int64).reshape(-1, 2)
        self.axes: Floats = np.array([span.axes for span in self.spans]).reshape(-1, 3, 3)
        self.lengths: Floats = np.array([span.length for span in self.spans], float)
        named = set(secondary)
        self.is_secondary = [m.name in named or m.kind in named for m in self.members]
        self.frames_at: dict[int, list[tuple[int, int]]] = defaultdict(list)
        """The (member, end) of each member but struts and braces, by joint."""
        for n, section in enumerate(self.sections):
            if isinstance(section, ConcreteSection | ElasticSection):
                for end in (0, 1):
                    self.frames_at[ends[n][end]].append((n, end))

    def is_upright(self, member: int) -> bool:
        """Return whether a member is a column or a wall that stands more than it leans."""
        stands = abs(self.axes[member, 0, 2]) >= _UPRIGHT
        return self.members[member].kind in ("column", "wall") and bool(stands)

    def are_in_line(self, first: int, second: int) -> bool:
        """Return whether two members that meet continue one another."""
        return bool(abs(self.axes[first, 0] @ self.axes[second, 0]) >= _IN_LINE)

    @cached_property
    def supported(self) -> set[int]:
        """The joints that the ground holds, in any way but to keep a frame in its plane."""
        mat = self.structure.mat
        names = {j.name for j in self.structure.joints if "uz" in j.fixed or j.springs[2]}
        return {self.joint_number[name] for name in (*names, *(mat.joints if mat else ()))}

    @cached_property
    def linked(self) -> set[int]:
        """The joints at the ends of rigid links."""
        return {self.joint_number[name] for arm in self.structure.arms for name in (arm.i, arm.j)}

    @cached_property
    def attached(self) -> set[int]:
        """The joints that a rigid link or a shell is attached to."""
        shells = self.structure.shells
        return self.linked | {self.joint_number[name] for one in shells for name in one.joints}

    @cached_property
    def block_count(self) -> int:
        """The number of parts that stand apart: nothing but the ground joins them."""
        structure = self.structure
        ties = [(member.i, member.j) for member in structure.members]
        ties += [(arm.i, arm.j) for arm in structure.arms]
        for joints in (*structure.diaphragms, *(shell.joints for shell in structure.shells)):
            ties += pairwise(joints)
        pairs = ([self.joint_number[name] for name in tie] for tie in ties)
        blocks = components(pair for pair in pairs if self.supported.isdisjoint(pair))
        heads = {j for n in range(len(self.members)) if self.is_upright(n) for j in self.ends[n]}
        return len({blocks.get(joint, joint) for joint in heads - self.supported})

    @cached_property
    def runs(self) -> list[list[int]]:
        """For each member, the pieces of the whole column or beam that it is a piece of.

        A column runs on through a joint that is on no floor and has no beam. A beam runs on
        through a joint that nothing holds up.
        """
        runs = [[n] for n in range(len(self.members))]
        on_floors = {self.joint_number[j] for floor in self.structure.floors for j in floor.joints}
        for joint, meeting in self.frames_at.items():
            members = [n for n, _ in meeting]
            uprights = sum(map(self.is_upright, members))
            is_column = uprights == len(members) == 2 and joint not in on_floors
            if joint in self.supported or joint in self.attached or (uprights and not is_column):
                continue
            for place, first in enumerate(members):
                for second in members[place + 1 :]:
                    if self.are_in_line(first, second) and runs[first] is not runs[second]:
                        joined = runs[first] + runs[second]
                        for piece in joined:
                            runs[piece] = joined
        return runs

    @cached_property
    def walls(self) -> dict[str, WallSetting]:
        """Each concrete wall's shear span and the walls that it meets, by name."""
        return wall_settings(self.structure)

    @cached_property
    def groups(self) -> list[Group]:
        """The concrete members, gathered by likeness."""
        alike = defaultdict(list)
        for n, member in enumerate(self.members):
            if isinstance(self.sections[n], ConcreteSection):
                length = round(float(self.lengths[n]), 6)
                is_leg = self._is_leg(n)
                key = (
                    member.section, length, self._shear_spans(n, member),
                    max(member.wall_height, length), self.is_secondary[n], is_leg,
                    self._is_coupling_beam(n),
                )  # fmt: skip
                alike[key].append(n)
        groups = []
        for (_, *likeness), members in alike.items():
            groups.append(Group(np.array(members), self.sections[members[0]], *likeness))  # type: ignore[arg-type]
        return groups

    @cached_property
    def group_of(self) -> dict[int, Group]:
        """Each concrete member's group."""
        return {n: group for group in self.groups for n in group.members.tolist()}

    def _shear_spans(self, number: int, member: Member) -> tuple[float, float]:
        """Return Lv in each plane: half the clear length, or all of it where an end is free.

        A strut that bears on a column shortens it, so only a beam's pieces are taken together. A
        wall's reaches to the centre of the mass above it.
        """
        pieces = self.runs[number] if member.kind == "beam" else [number]
        length = round(float(self.lengths[pieces].sum()), 6)
        is_free = any(self.is_free(joint) for joint in self.ends[pieces].ravel().tolist())
        releases = [release for piece in pieces for release in self.members[piece].releases]
        major, minor = (
            length if is_free or any(one.startswith(plane) for one in releases) else length / 2
            for plane in ("major", "minor")
        )
        section = self.sections[number]
        if isinstance(section, ConcreteSection) and section.kind == "wall":
            major = self.walls[member.name].shear_span
        return major, minor

    def is_floor(self, shell: Shell) -> bool:
        """Return whether a shell lies more than it stands."""
        corners = self.positions[[self.joint_number[name] for name in shell.joints]]
        normal = np.cross(corners[2] - corners[0], corners[-1] - corners[1])
        return bool(abs(normal[2]) >= _UPRIGHT * np.linalg.norm(normal))

    def _is_leg(self, number: int) -> bool:
        member = self.members[number]
        if member.kind == "column":
            return self._on_shell_walls.issuperset((member.i, member.j))
        return member.name in self.walls and self.walls[member.name].leg_length > 0

    @cached_property
    def _on_shell_walls(self) -> set[str]:
        walls = (shell for shell in self.structure.shells if not self.is_floor(shell))
        return {name for shell in walls for name in shell.joints}

    def _is_coupling_beam(self, number: int) -> bool:
        section = self.sections[number]
        if not (isinstance(section, ConcreteSection) and section.kind == "beam"):
            return False
        is_short = self.lengths[number] < LONGEST_SPAN_RATIO * section.depth
        return bool(is_short) and self._on_walls.issuperset(self.ends[number].tolist())

    @cached_property
    def _on_walls(self) -> set[int]:
        ends = {name for m in self.members if m.kind == "wall" for name in (m.i, m.j)}
        edges = {arm.j for arm in self.structure.arms if arm.i in ends}
        return {self.joint_number[name] for name in ends | edges}

    def is_free(self, number: int) -> bool:
        """Return whether nothing but one member holds a joint against turning."""
        joint, mat = self.structure.joints[number], self.structure.mat
        is_held = len(joint.fixed) > 3 or any(joint.springs[3:]) or number in self.attached
        is_on_mat = mat is not None and joint.name in mat.joints
        return len(self.frames_at[number]) == 1 and not (is_held or is_on_mat)
