"""Walls and braces in a building that is given joint by joint, where a beam names each bay."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from osp_pushover.building.input_errors import PlacedError, known_name
from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.explicit import ArmSpec, JointSpec, MemberSpec
from osp_pushover.building.schema.measures import AddBraces, AddWall, InBays
from osp_pushover.retrofits.expansions import expanded
from osp_pushover.retrofits.measures.member_selection import Piece, add_named, pieces_of, storeys_of
from osp_pushover.structure.model import Structure

_LEVEL = 0.01
"""The two ends of a bay lie at one level within this many metres."""


class ExplicitBay(NamedTuple):
    """A beam, and the two columns that it lies on."""

    beam: Piece
    columns: tuple[Piece, Piece]

    def piece(self, kind: str) -> Piece:
        """Return the wall or the braces that fill it."""
        sizes: dict[str, Any] = {"length": self.columns[0].length, "width": self.beam.length}
        return replace(self.beam, name=f"under {self.beam.name}", kind=kind, **sizes)


def bays_under_beams(building: Building) -> dict[str, ExplicitBay]:
    """Return the level bays of one storey that have no wall or braces, by their beams' names."""
    columns = {piece.joints[1]: piece for piece in pieces_of(building, "column") if piece.joints}
    whole = {  # a column in parts has no one foot and head for a brace to join
        top: column
        for top, column in columns.items()
        if (under := columns.get(column.joints[0])) is None or under.storey < column.storey
    }
    bays = (
        ExplicitBay(beam, (whole[beam.joints[0]], whole[beam.joints[1]]))
        for beam in pieces_of(building, "beam")
        if beam.joints and whole.keys() >= set(beam.joints)
    )
    structure = expanded(building)
    return {bay.beam.name: bay for bay in bays if _is_open(structure, bay)}


def _is_open(structure: Structure, bay: ExplicitBay) -> bool:
    at = {joint.name: joint.position for joint in structure.joints}
    feet, heads = ([at[column.joints[n]] for column in bay.columns] for n in (0, 1))
    if max(abs(one[2] - other[2]) for one, other in (feet, heads)) > _LEVEL:
        return False

    def is_within(point: tuple[float, ...]) -> bool:
        detour = sum(math.dist(point[:2], end) for end in bay.beam.plan) - bay.beam.length
        return detour < _LEVEL and feet[0][2] - _LEVEL <= point[2] <= heads[0][2] + _LEVEL

    fillers = (member for member in structure.members if member.kind in ("wall", "brace"))
    return not any(is_within(at[one.i]) and is_within(at[one.j]) for one in fillers)


def _chosen(building: Building, measure: InBays) -> list[ExplicitBay]:
    bays, what = bays_under_beams(building), "beam over an open bay"
    names = dict.fromkeys(known_name(word, bays, what, "along") for word in measure.along)
    storeys = storeys_of(building, measure, max(bay.beam.storey for bay in bays.values()))
    if chosen := [bays[name] for name in names if bays[name].beam.storey in storeys]:
        return chosen
    raise PlacedError("none of these beams is in those storeys; leave storeys out", "along")


def braced_under_beams(
    building: Building, measure: AddBraces, section: str
) -> tuple[Building, list[Piece]]:
    """Return a building with braces in the bays that a measure names, and those bays."""
    bays, members = _chosen(building, measure), dict(building.members)
    for beam, columns in bays:
        for slope, (foot, head) in (("rising", columns), ("falling", columns[::-1])):
            if measure.layout in ("cross", slope):
                ends = {"from": foot.joints[0], "to": head.joints[1], "section": section}
                add_named(members, f"brace under {beam.name} {slope}", MemberSpec.from_data(ends))
    return building.model_copy(update={"members": members}), [bay.piece("brace") for bay in bays]


def walled_under_beams(
    building: Building, measure: AddWall, section: str
) -> tuple[Building, list[Piece]]:
    """Return the same with walls: piers between the columns' faces, linked rigidly to their joints.

    The columns and beams stay, as members of their own.
    """
    bays, structure = _chosen(building, measure), expanded(building)
    joints, members, arms = dict(building.joints), dict(building.members), list(building.arms)
    diaphragms, known = list(building.diaphragms), {one.name: one for one in structure.joints}
    for bay in bays:
        pier = []
        for first, second in _corners(bay):
            middle = [
                (a + b) / 2
                for a, b in zip(known[first].position, known[second].position, strict=True)
            ]
            pier.append(name := f"between {first} and {second}")
            if name in joints:
                continue
            held = {"fixed": "all"} if "uz" in known[first].fixed else {}
            joints[name] = JointSpec.from_data({"at": middle, **held})
            arms += [ArmSpec.from_data({"from": name, "to": end}) for end in (first, second)]
            diaphragms = [(*own, name) if first in own else own for own in diaphragms]
        (x0, y0), (x1, y1) = sorted(bay.beam.plan)
        faces = sum(_widest(building.sections[column.section]) for column in bay.columns) / 2
        wall = {
            "from": pier[0], "to": pier[1], "section": section, "depth_axis": (x1 - x0, y1 - y0, 0),
            "wall_length": round(bay.beam.length - faces, 6),
        }  # fmt: skip
        add_named(members, f"wall under {bay.beam.name}", MemberSpec.from_data(wall))
    changes = {"joints": joints, "members": members, "arms": tuple(arms)}
    changed = building.model_copy(update=changes | {"diaphragms": tuple(diaphragms)})
    return changed, [replace(bay.piece("wall"), name=f"wall under {bay.beam.name}") for bay in bays]


def _corners(bay: ExplicitBay) -> Iterator[list[str]]:
    """Yield the two joints at a bay's foot, and then those at its head."""
    for end in (0, 1):
        yield sorted(column.joints[end] for column in bay.columns)


def _widest(column: Any) -> float:
    return max(getattr(column, side, None) or 0.0 for side in ("b", "h", "d"))
