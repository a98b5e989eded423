"""A grid building as the plain data that `raw_script` reads: what its author would have typed."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from osp_pushover.engine.analyses.load_patterns import axis_of, fundamental_shape, lateral_forces
from osp_pushover.engine.api import run_modal
from osp_pushover.engine.model.geometry import Geometry
from osp_pushover.members.concrete import member_properties
from osp_pushover.members.mechanics.fibres import fibre_mesh
from osp_pushover.members.properties import GravityState, SteelLaw
from osp_pushover.structure.model import Member, Push, Structure
from osp_pushover.structure.sections.properties import ConcreteSection

_STRIPS = 12
_CRACKED_SHEAR = 0.4 / 2.4
"""A cracked wall's shear modulus, over Young's."""


def raw_model(structure: Structure, push: Push) -> dict[str, Any]:
    """Return the same joints, members, loads and push, for a fixed-base concrete building."""
    geometry = Geometry(structure)
    order = np.lexsort(geometry.positions.T).tolist()
    tags = {structure.joints[row].name: tag for tag, row in enumerate(order, 1)}
    masters = [
        next(name for name in names if geometry.masses[geometry.index[name], 0])
        for names in structure.diaphragms
    ]
    firsts = {member.section: member for member in structure.members}
    numbers = {member.name: tag for tag, member in enumerate(structure.members, 1)}
    forces = lateral_forces(geometry, push, fundamental_shape(run_modal(structure), push))
    members = [
        ((tags[m.i], tags[m.j]), list(firsts).index(m.section) + 1, _transformation(geometry, m))
        for m in structure.members
    ]
    members += [((tags[a.i], tags[a.j]), 0, ["Linear", 0.0, 0.0, 1.0]) for a in structure.arms]
    return {
        "nodes": [
            (tags[j.name], j.position, [0, 0, 1, 1, 1, 0] if j.name in masters else fixed)
            for j, fixed in zip(structure.joints, geometry.fixed.astype(int).tolist(), strict=True)
        ],
        "diaphragms": [
            [tags[master], *(tags[name] for name in names if name != master)]
            for master, names in zip(masters, structure.diaphragms, strict=True)
        ],
        "sections": [_section(geometry, member) for member in firsts.values()],
        "members": members,
        "joint_loads": [(tags[load.joint], *load.load) for load in structure.gravity.joints],
        "member_loads": [(numbers[w.member], w.load[2]) for w in structure.gravity.members],
        "lateral": [(tags[name], *forces[geometry.index[name]].tolist()) for name in masters],
        "control": (tags[masters[-1]], axis_of(push)[0] + 1, push.target),
    }


def tuned_model(structure: Structure, push: Push) -> dict[str, Any]:
    """Return the same building with MVLEMs for its piers and arms, and its loads on the joints."""
    model, geometry = raw_model(structure, push), Geometry(structure)
    tags = {
        joint.name: node[0] for joint, node in zip(structure.joints, model["nodes"], strict=True)
    }
    at = {tuple(np.round(position, 6)): tag for tag, position, _ in model["nodes"]}
    edges: dict[int, list[int]] = {}
    walls, loads = [], list(model["joint_loads"])
    for wall in (member for member in structure.members if member.kind == "wall"):
        height, axes = geometry.axes(wall)
        head = geometry.positions[
            geometry.indices(tuple(a.j for a in structure.arms if a.i == wall.j))
        ]
        head = head[[(head @ axes[1]).argmin(), (head @ axes[1]).argmax()]]
        for name, corners in ((wall.i, head - height * axes[0]), (wall.j, head)):
            edges[tags[name]] = [at[tuple(corner.round(6))] for corner in corners]
        corners = [*edges[tags[wall.i]], *edges[tags[wall.j]][::-1]]
        section = structure.sections[wall.section]
        assert isinstance(section, ConcreteSection)
        walls.append({"corners": corners, **_strips(section, math.dist(*head), height)})
    for number, load in model["member_loads"]:
        member = structure.members[number - 1]
        half = load * geometry.axes(member)[0] / 2
        loads += [(tags[name], 0.0, 0.0, half, 0.0, 0.0, 0.0) for name in (member.i, member.j)]
    return model | {
        "nodes": [node for node in model["nodes"] if node[0] not in edges],
        "diaphragms": [[tag for tag in group if tag not in edges] for group in model["diaphragms"]],
        "members": [one for one in model["members"] if one[1] and one[0][0] not in edges],
        "walls": walls,
        "joint_loads": [
            (own, *np.divide(load, len(edges.get(tag, [tag]))).tolist())
            for tag, *load in loads
            for own in edges.get(tag, [tag])
        ],
        "member_loads": [],
    }


def _strips(section: ConcreteSection, length: float, height: float) -> dict[str, Any]:
    """Return a wall's concrete and bars, shared among equal strips between its edge joints."""
    bounds = np.linspace(-length / 2, length / 2, _STRIPS + 1)
    areas, laws = np.zeros((2, _STRIPS)), {}
    for group in _fibres(section, 4.0, 18):
        y, _, area = np.transpose(group["fibres"])
        is_steel = group["law"][0] == "Steel02"
        areas[int(is_steel)] += np.histogram(y.clip(*bounds[[0, -1]]), bounds, weights=area)[0]
        laws["steel" if is_steel else "concrete"] = group["law"]
    width, modulus = length / _STRIPS, section.parts[0].concrete.modulus
    return laws | {
        "width": width,
        "thicknesses": (areas.sum(axis=0) / width).tolist(),
        "ratios": (areas[1] / areas.sum(axis=0)).tolist(),
        "shear": _CRACKED_SHEAR * modulus * section.width * length / height,
    }


def _transformation(geometry: Geometry, member: Member) -> list[Any]:
    axes, (first, last) = geometry.axes(member)[1], member.rigid_ends
    offsets = np.append(first * axes[0], -last * axes[0]).tolist()
    kind = "Linear" if member.kind == "beam" else "PDelta"
    return [kind, *axes[2].tolist(), *(["-jntOffset", *offsets] if first or last else [])]


def _section(geometry: Geometry, member: Member) -> dict[str, Any]:
    structure = geometry.structure
    section = structure.sections[member.section]
    assert isinstance(section, ConcreteSection)
    state = GravityState(geometry.axes(member)[0] - sum(member.rigid_ends), 0.0, 0.0)
    properties = member_properties(replace(structure, members=(member,)), {member.name: state})[
        member.name
    ]
    major, minor = properties.bending
    return {
        "kind": section.kind,
        "rigidities": (
            properties.axial_rigidity, major.rigidity, minor.rigidity, properties.torsional_rigidity
        ),
        "moments": (major.law.positive.points[0][1], major.law.negative.points[0][1]),
        "hinge": major.hinge_length,
        "coarse": _fibres(section, 1.0, 3),
        "fine": _fibres(section, 1.7, 3),
    }  # fmt: skip


def _fibres(section: ConcreteSection, refinement: float, reach: float) -> list[dict[str, Any]]:
    """Return fibres whose concrete softens until `reach` times its ultimate strain."""
    groups = []
    for group in fibre_mesh(section, refinement):
        law = group.law
        if isinstance(law, SteelLaw):
            material = ["Steel02", law.fy, law.modulus, law.hardening, 18.0, 0.925, 0.15]
        else:
            strength, end = -law.strength, -reach * law.ultimate_strain
            material = ["Concrete01", strength, 2 * strength / law.modulus, 0.2 * strength, end]
        fibres = np.column_stack([group.y, group.z, group.area]).tolist()
        groups.append({"law": material, "fibres": fibres})
    return groups
