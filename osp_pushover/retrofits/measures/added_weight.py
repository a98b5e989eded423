"""Seeing that a retrofit's weight reaches the model, however the building states its own."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import groupby

from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.explicit import LoadCaseSpec
from osp_pushover.building.schema.grid import LoadSpec
from osp_pushover.retrofits.expansions import expanded, self_weights
from osp_pushover.retrofits.measures.member_selection import Piece, add_named
from osp_pushover.structure.plan.drawing import grid_of
from osp_pushover.structure.plan.lines import Point
from osp_pushover.structure.settings import settings_of


def with_storey_values(building: Building, values: Mapping[int, Mapping[str, float]]) -> Building:
    """Return a building with keys of some storeys, counted from 1, set to other values."""
    each = [
        storey.model_copy(update={"repeat": 1, **values.get(number, {})})
        for number, storey in enumerate(building.each_storey(), 1)
    ]
    storeys = tuple(
        storey.model_copy(update={"repeat": len(list(same))}) for storey, same in groupby(each)
    )
    return building.model_copy(update={"storeys": storeys}) if values else building


def with_self_weight(before: Building, after: Building, pieces: Sequence[Piece]) -> Building:
    """Return `after`, heavier by what the grid's members have gained where that would be missed.

    That is in a storey that gives its whole `weight`, and in a model without self-weight.
    """
    storeys, is_automatic = before.each_storey(), settings_of(before).self_weight
    if not before.has_plan or (is_automatic and not any(storey.weight for storey in storeys)):
        return after
    weighed = {"model": before.model.model_copy(update={"self_weight": True})}
    old, new = (self_weights(one.model_copy(update=weighed)) for one in (before, after))
    values: dict[int, dict[str, float]] = {}
    forces: dict[tuple[int, Point], float] = {}
    for level, storey in enumerate(storeys, 1):
        gain = new[level - 1] - old[level - 1]
        if abs(gain) < 1e-9:
            continue
        if storey.weight:
            whole = storey.weight + before.mass_source.dead * gain
            values[level] = {"weight": round(whole if whole > 0 else storey.weight, 6)}
        elif not is_automatic and gain > 0:
            near = (p.ends for p in pieces if p.ends and p.storey in (level, level + 1))
            points = dict.fromkeys(point for ends in near for point in ends)
            forces |= {(level, point): gain / len(points) for point in points}
    return _with_forces(with_storey_values(after, values), forces)


def with_loads(building: Building, weights: Sequence[tuple[Piece, float]]) -> Building:
    """Return a building with weights on pieces, shared between the joints at their corners."""
    forces: dict[tuple[int, Point], float] = defaultdict(float)
    joints: dict[str, float] = defaultdict(float)
    for piece, weight in weights:
        levels = (piece.storey,) if piece.kind == "beam" else (piece.storey - 1, piece.storey)
        for level, point in ((n, point) for n in levels if n for point in piece.ends or ()):
            forces[level, point] += weight / len(levels) / 2
        for joint in piece.joints:
            joints[joint] += weight / 2
    if joints:
        cases, factor = dict(building.load_cases), building.mass_source.dead
        loads = {joint: {"fz": -round(force, 6)} for joint, force in joints.items()}
        case = LoadCaseSpec.from_data({"joints": loads, "gravity": factor, "mass": factor})
        add_named(cases, f"retrofit {len(cases) + 1}", case)
        building = building.model_copy(update={"load_cases": cases})
    return _with_forces(building, forces)


def _with_forces(building: Building, forces: Mapping[tuple[int, Point], float]) -> Building:
    if not forces:
        return building
    grid = grid_of(building)
    alike: dict[tuple[int, float], list[str]] = defaultdict(list)
    for (level, point), force in forces.items():
        alike[level, round(force, 6)].append(grid.name(point))
    loads = [
        LoadSpec.from_data({"force": force, "at": at, "storeys": level})
        for (level, force), at in alike.items()
    ]
    return building.model_copy(update={"loads": (*building.loads, *loads)})


def free_mass(building: Building) -> float:
    """Return the mass that can move sideways, t. Expanding the building also checks it."""
    joints = expanded(building).joints
    moving = ([j.mass[n] for j in joints if u not in j.fixed] for n, u in enumerate(("ux", "uy")))
    return max(map(sum, moving))
