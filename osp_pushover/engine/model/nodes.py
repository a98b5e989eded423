"""Joints as OpenSees nodes: supports, springs, diaphragms, the mat and the masses."""

from collections.abc import Collection
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from osp_pushover.arrays import Floats, Ints
from osp_pushover.engine.model.arms import carried_joints
from osp_pushover.engine.model.geometry import Geometry, mass_centre, plan_inertia
from osp_pushover.engine.model.materials import Materials

IN_PLANE = np.array([True, True, False, False, False, True])
_HELD = 1e14
"""The spring that stands for a restraint on a tied freedom. Such a freedom must never be fixed:
if one of a master's is, OpenSees silently holds its slaves still in all the others."""


class Nodes:
    """The nodes of a model.

    A diaphragm has one master node, which takes its horizontal mass and loads. It stands at the
    centre of mass, or under the `anchor` joint so that a push can be controlled there. Tags run
    floor by floor, with the master last in its floor, which keeps the skyline low.

    `tags` has each joint's node, or 0 for a diaphragm joint that needs none. `supports` has each
    node that meets the ground, with the freedoms in which its reaction counts. `extras` has the
    rows of the joints that need a second node, and `extra_tags` has those nodes. A joint in
    `carriers` has no node either: it stands at its row of `offsets` from that of its carrier.
    """

    def __init__(
        self,
        ops: Any,
        geometry: Geometry,
        materials: Materials,
        anchor: int | None = None,
        extras: Collection[int] = (),
    ) -> None:
        self.ops, self.geometry, self._materials = ops, geometry, materials
        self.supports: dict[int, np.ndarray] = {}
        self.masses: dict[int, Floats] = {}
        self.groups = {
            number: np.flatnonzero(geometry.diaphragm == number)
            for number in sorted(set(geometry.diaphragm.tolist()) - {-1})
        }
        self.centres = {
            number: geometry.positions[anchor, :2]
            if anchor is not None and geometry.diaphragm[anchor] == number
            else mass_centre(geometry.positions[rows], geometry.masses[rows])
            for number, rows in self.groups.items()
        }
        self.tags = [0] * len(geometry.positions)
        self.carriers = carried_joints(geometry, {anchor, *extras})
        self._carried, self._carrying = (
            np.array(list(rows), dtype=np.int64) for rows in (self.carriers, self.carriers.values())
        )
        self.offsets = np.zeros_like(geometry.positions)
        plan = geometry.positions * (1, 1, 0)
        self.offsets[self._carried] = plan[self._carried] - plan[self._carrying]
        self._extras = extras
        self.extra_tags: dict[int, int] = {}
        self._followers: dict[int, list[int]] = {number: [] for number in self.groups}
        self.masters: dict[int, int] = {}
        self._next = count(1)
        self.element_tags = count(len(geometry.structure.members) + 1)
        self._place()
        self._tie()
        for row, tag in enumerate(self.tags):
            if tag:
                self._support(row, tag)
        for tag, mass in self.lumped(geometry.masses, masses=True).items():
            self.masses[tag] = mass
            ops.mass(tag, *mass.tolist())

    def _place(self) -> None:
        geometry, structure = self.geometry, self.geometry.structure
        used = {name for member in structure.members for name in (member.i, member.j)}
        used.update(name for arm in structure.arms for name in (arm.i, arm.j))
        used.update(name for shell in structure.shells for name in shell.joints)
        self.loose = np.array([name not in used for name in geometry.index])
        if structure.mat:
            self.loose[geometry.index[structure.mat.centre]] = False
        held = np.any([joint.springs for joint in structure.joints], 1) | geometry.fixed.any(axis=1)
        order = np.lexsort(geometry.positions.round(3).T).tolist()
        lasts = {int(geometry.diaphragm[row]): row for row in order}
        for row in order:
            position, number = geometry.positions[row], int(geometry.diaphragm[row])
            if row in self._extras:
                self._place_extra(row)
            if number < 0:
                self.tags[row] = self._node(position)
                continue
            level = geometry.positions[self.groups[number][0], 2]
            if held[row] or not (self.loose[row] or row in self.carriers):
                self.tags[row] = self._node([*position[:2], level])
            if row == lasts[number]:
                centre = np.append(self.centres[number], level)
                self.masters[number] = self._node(centre)
                self.ops.fix(self.masters[number], 0, 0, 1, 1, 1, 0)
                self._ground(self.masters[number], centre, _HELD * (IN_PLANE & ~geometry.active))

    def _place_extra(self, row: int) -> None:
        geometry = self.geometry
        position, number = geometry.positions[row].copy(), int(geometry.diaphragm[row])
        if number >= 0:
            position[2] = geometry.positions[self.groups[number][0], 2]
        tag = self.extra_tags[row] = self._node(position)
        idle = ~geometry.active
        if number >= 0:
            self._followers[number].append(tag)
            idle &= ~IN_PLANE
        if idle.any():
            self.ops.fix(tag, *idle.astype(int).tolist())

    def _node(self, position: Any) -> int:
        tag = next(self._next)
        self.ops.node(tag, *map(float, position))
        return tag

    def _tie(self) -> None:
        for number, rows in self.groups.items():
            slaves = [self.tags[row] for row in rows if self.tags[row]]
            self.ops.rigidDiaphragm(3, self.masters[number], *slaves, *self._followers[number])
        if mat := self.geometry.structure.mat:
            centre = self.tags[self.geometry.index[mat.centre]]
            for row in np.flatnonzero(self.geometry.on_mat):
                self.ops.rigidLink("beam", centre, self.tags[row])

    def _support(self, row: int, tag: int) -> None:
        geometry, mat = self.geometry, self.geometry.structure.mat
        joint = geometry.structure.joints[row]
        leads_mat = mat is not None and joint.name == mat.centre
        springs = np.array(joint.springs) * geometry.active
        tied = IN_PLANE & (geometry.diaphragm[row] >= 0) | geometry.on_mat[row] | leads_mat
        springs[(geometry.fixed[row] | (leads_mat & ~geometry.active)) & tied] = _HELD
        fixed = geometry.fixed[row] & ~tied
        idle = (~geometry.active | (self.loose[row] & (springs == 0))) & ~tied
        if (fixed | idle).any():
            self.ops.fix(tag, *(fixed | idle).astype(int).tolist())
        if fixed.any():
            self.supports[tag] = fixed
        if ground := self._ground(tag, geometry.positions[row], springs * ~fixed):
            self.supports[ground] = np.ones(6, dtype=bool)

    def _ground(self, tag: int, position: Floats, springs: Floats) -> int:
        """Put a node on springs, and return the fixed node under them, or 0 if there are none."""
        freedoms = np.flatnonzero(springs)
        if not len(freedoms):
            return 0
        ground = self._node(position)
        self.ops.fix(ground, 1, 1, 1, 1, 1, 1)
        laws = [self._materials.elastic(springs[freedom]) for freedom in freedoms]
        self.ops.element(
            "zeroLength", next(self.element_tags), ground, tag,
            "-mat", *laws, "-dir", *(freedoms + 1).tolist(), "-doRayleigh", 1,
        )  # fmt: skip
        return ground

    def lumped(self, values: Floats, masses: bool = False) -> dict[int, Floats]:
        """Return joint forces, or masses, by node, with their in-plane parts on the masters."""
        geometry = self.geometry
        own = np.where(IN_PLANE & (geometry.diaphragm[:, None] >= 0), 0.0, values)
        carried = own[self._carried]  # a carried joint has no mass out of the floor's plane
        carried[:, 3:] += np.cross(self.offsets[self._carried], carried[:, :3])
        np.add.at(own, self._carrying, carried)
        result = {self.tags[r]: own[r] for r in np.flatnonzero(own.any(axis=1)) if self.tags[r]}
        for number, rows in self.groups.items():
            x, y, turn = plan_inertia(geometry.positions[rows], values[rows], self.centres[number])
            if not masses:
                dx, dy = (geometry.positions[rows, :2] - self.centres[number]).T
                turn = float(values[rows, 5].sum() + values[rows, 1] @ dx - values[rows, 0] @ dy)
            total = np.array([x, y, 0.0, 0.0, 0.0, turn]) * geometry.active
            if total.any():
                result[self.masters[number]] = total
        return result

    def at_joints(self, read: Any, horizontal: bool = False) -> Floats:
        """Return a nodal motion, `read(tag)`, at every joint (joints × 6).

        With `horizontal`, only ux, uy and rz are read in diaphragms, which is much quicker.
        """
        motion = np.zeros((len(self.tags), 6))
        rows = self._free_rows if horizontal else self._placed_rows
        if len(rows):
            motion[rows] = [read(self.tags[row]) for row in rows.tolist()]
        if self.carriers and not horizontal:
            moved, (dx, dy, _) = motion[self._carrying], self.offsets[self._carried].T
            moved[:, 2] += moved[:, 3] * dy - moved[:, 4] * dx
            motion[self._carried] = moved
        if self.masters:
            rows, owners, offsets = self._tied
            ux, uy, _, _, _, turn = np.array([read(tag) for tag in self.masters.values()])[owners].T
            motion[rows, 0], motion[rows, 1] = ux - turn * offsets[1], uy + turn * offsets[0]
            motion[rows, 5] = turn
        return motion

    @cached_property
    def _placed_rows(self) -> Ints:
        return np.flatnonzero(self.tags)

    @cached_property
    def _free_rows(self) -> Ints:
        return np.flatnonzero(np.array(self.tags) * (self.geometry.diaphragm < 0))

    @cached_property
    def _tied(self) -> tuple[Ints, Ints, Floats]:
        """The rows in diaphragms, their masters' places in `masters`, and their offsets (2 × n)."""
        rows = np.concatenate([self.groups[number] for number in self.masters])
        owners = np.repeat(range(len(self.masters)), [len(self.groups[n]) for n in self.masters])
        centres = np.array([self.centres[number] for number in self.masters])
        return rows, owners, (self.geometry.positions[rows, :2] - centres[owners]).T

    def driver(self, row: int, freedom: int) -> int:
        """Return the node that holds a joint's freedom: its own, or its diaphragm's master."""
        number = self.geometry.diaphragm[row]
        return self.masters[number] if number >= 0 and IN_PLANE[freedom] else self.tags[row]
