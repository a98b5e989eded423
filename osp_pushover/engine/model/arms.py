"""Rigid arms: as offsets of the beams that they carry where that is exact, or else as elements."""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.engine.model.geometry import Geometry
from osp_pushover.engine.model.materials import Materials
from osp_pushover.structure.model import Structure

_RIGIDITY = 300.0
"""An arm's bending stiffness EI/L over its wall's: stiff, but not so as to spoil the matrix."""
_SHORTEST = 0.02
"""An arm shorter than this, in m, would spoil the matrix as a beam: its joints move as one."""
_STIFFEST = 1e4
"""The most stiffness across an arm, over its wall's axial one. A short arm on a long wall would
have so much that round-off alone left the model out of equilibrium, so it deforms in shear."""


class Stiffness(NamedTuple):
    """The largest EI/L and EA/L of the members at an arm's first joint."""

    turning: float
    moving: float


def joined_piers(structure: Structure) -> set[str]:
    """Return the pier joints of walls that meet another wall at an angle."""
    return {arm.i for arm in structure.arms if arm.torsion is not None}


def carried_joints(geometry: Geometry, apart: Collection[int | None]) -> dict[int, int]:
    """Return the rows of the joints that need no node, each with the row that carries it.

    Such a joint is at the end of one arm, in a diaphragm, and has only beams on it. At the edges
    of walls they are half of a floor's degrees of freedom. Rows that are `apart` keep their nodes.
    """
    structure, index = geometry.structure, geometry.index
    if not geometry.active.all():
        return {}
    others = Counter(name for arm in structure.arms for name in (arm.i, arm.j))
    others.update(name for shell in structure.shells for name in shell.joints)
    others.update(name for m in structure.members if m.kind != "beam" for name in (m.i, m.j))
    carriers = {}
    for arm in structure.arms:
        row, carrier = index[arm.j], index[arm.i]
        joint = structure.joints[row]
        is_bare = not (joint.fixed or any(joint.springs) or geometry.masses[row, 2:5].any())
        is_tied = geometry.diaphragm[row] == geometry.diaphragm[carrier] >= 0
        if arm.torsion is None and others[arm.j] == 1 and is_bare and is_tied and row not in apart:
            carriers[row] = carrier
    for member in structure.members:
        ends = index[member.i], index[member.j]
        if len({carriers.get(row, row) for row in ends}) == 1:  # it would join a node to itself
            carriers = {row: own for row, own in carriers.items() if row not in ends}
    return carriers


def add_arm(
    materials: Materials,
    place: tuple[int, ...],
    along: Floats,
    stiffness: Stiffness,
    torsion: float | None,
) -> None:
    """Make the element of an arm that runs `along` a vector. `place` is its tag and its nodes."""
    ops, length = materials.ops, float(np.linalg.norm(along))
    turning, most_across = _RIGIDITY * stiffness.turning, _STIFFEST * stiffness.moving
    if length < _SHORTEST:
        laws = [materials.elastic(turning)] * 6
        ops.element("zeroLength", *place, "-mat", *laws, "-dir", 1, 2, 3, 4, 5, 6)
        return
    across = materials.transformation(along[[1, 0, 2]] * (1, -1, 0) / length, p_delta=False)
    area = bending = turning * length
    inertias = (float(torsion or bending), bending, bending)
    if 12 * turning / length**2 <= most_across:
        ops.element("elasticBeamColumn", *place, area, 1.0, 1.0, *inertias, across)
    else:
        shear_areas = (most_across * length,) * 2
        ops.element(
            "ElasticTimoshenkoBeam", *place, 1.0, 1.0, area, *inertias, *shear_areas, across
        )
