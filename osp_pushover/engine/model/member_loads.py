"""Loads on members: how they reach the elements, and how they come off the end forces again.

An element runs from joint to joint, and OpenSees spreads a uniform load over all of it. The part
on the rigid ends is therefore taken back at the joints.
"""

from dataclasses import dataclass

import numpy as np

from osp_pushover.arrays import Floats, cross
from osp_pushover.engine.model.geometry import Geometry
from osp_pushover.structure.model import Loads
from osp_pushover.structure.spans import Span, is_within, spans_of


@dataclass(frozen=True, eq=False)
class PlacedLoads:
    """A load case, split between the joints and the frame elements.

    `direct` (joints × 6) acts on the joints. `spans` are the loaded frame elements, by the member's
    index, and `carried` (joints × 6) is statically equivalent to what they are given.
    """

    direct: Floats
    carried: Floats
    spans: dict[int, Span]


def place_loads(geometry: Geometry, frames: set[int], loads: Loads) -> PlacedLoads:
    """Split a load case. `frames` are the members that can carry a load along their length."""
    members = geometry.structure.members
    direct, carried = np.zeros((2, len(geometry.positions), 6))
    for joint_load in loads.joints:
        direct[geometry.index[joint_load.joint]] += joint_load.load
    if not (loads.members or loads.points):
        return PlacedLoads(direct, carried, {})
    numbers = {member.name: index for index, member in enumerate(members)}
    for spread in loads.members:
        index, load = numbers[spread.member], np.array(spread.load, dtype=float)
        member = members[index]
        length, axes = geometry.axes(member)
        for name, rigid, sign in zip((member.i, member.j), member.rigid_ends, (1, -1), strict=True):
            row = geometry.index[name]
            (carried if index in frames else direct)[row, :3] += load * length / 2
            if rigid:
                direct[row, :3] -= load * rigid
                direct[row, 3:] -= sign * rigid**2 / 2 * cross(axes[0], load)
    for point in loads.points:
        index, load = numbers[point.member], np.array(point.load, dtype=float)
        member = members[index]
        length, axes = geometry.axes(member)
        first, last = geometry.indices((member.i, member.j))
        from_face = point.distance - member.rigid_ends[0]
        flexible = length - sum(member.rigid_ends)
        if index in frames and not is_within(from_face, flexible):
            at_i = from_face < flexible / 2
            row, lever = (first, point.distance) if at_i else (last, point.distance - length)
            direct[row] += np.append(load, lever * cross(axes[0], load))
        else:
            shared = carried if index in frames else direct
            shared[first, :3] += load * (1 - point.distance / length)
            shared[last, :3] += load * point.distance / length
    spans = {
        numbers[name]: span
        for name, span in spans_of(geometry.structure, loads).items()
        if span.uniform.any() or span.points
    }
    return PlacedLoads(direct, carried, spans)


def at_faces(forces: Floats, rigid_ends: Floats, uniform: Floats) -> Floats:
    """Return elements' end forces (… × members × 2 × 6), moved from the joints to the faces.

    `rigid_ends` is members × 2, and `uniform` (members × 3) the load in local axes.
    """
    moved = forces.copy()
    carried = uniform[:, None] * rigid_ends[..., None]
    shears = (forces[..., 1:3] + carried[..., 1:] / 2) * (rigid_ends * (1, -1))[..., None]
    moved[..., 4] += shears[..., 1]
    moved[..., 5] -= shears[..., 0]
    moved[..., :3] += carried
    return moved
