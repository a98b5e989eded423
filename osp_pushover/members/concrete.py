"""The stiffness and hinges of every concrete member of a structure."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from osp_pushover.members import walls
from osp_pushover.members.mechanics import shapes
from osp_pushover.members.mechanics.anchorage import Anchorage, anchorage_of, anchored
from osp_pushover.members.mechanics.details import Details, details_of
from osp_pushover.members.mechanics.flexure import Flexure, flexure_of
from osp_pushover.members.planes import End, plane_hinges
from osp_pushover.members.properties import Bending, GravityState, MemberProperties, Shear
from osp_pushover.members.shear import Loading
from osp_pushover.members.wall_groups import WallSetting, wall_settings
from osp_pushover.structure.model import Options, Structure
from osp_pushover.structure.sections.along_member import at_end
from osp_pushover.structure.sections.properties import ConcreteSection, part_area


class _Place(NamedTuple):
    """All that sets a member apart from others of its section."""

    state: GravityState
    wall_height: float
    strength_factors: tuple[float, float]
    wall: WallSetting | None


@dataclass(frozen=True, eq=False)
class _View:
    """A section bent in one plane and one sense."""

    details: Details
    flexure: Flexure


def member_properties(
    structure: Structure, states: Mapping[str, GravityState]
) -> dict[str, MemberProperties]:
    """Return the properties of each member with a concrete section, under its gravity forces."""
    groups: dict[str, dict[_Place, list[str]]] = defaultdict(lambda: defaultdict(list))
    settings = wall_settings(structure)
    for member in structure.members:
        if isinstance(structure.sections[member.section], ConcreteSection):
            state, wall = states[member.name], settings.get(member.name)
            place = _Place(state, member.wall_height, member.strength_factors, wall)
            groups[member.section][place].append(member.name)
    found = {}
    for name, places in groups.items():
        section = structure.sections[name]
        assert isinstance(section, ConcreteSection)
        properties = _of_section(section, list(places), structure.options)
        for names, each in zip(places.values(), properties, strict=True):
            found.update(dict.fromkeys(names, each))
    return found


@lru_cache(maxsize=2048)
def _views(section: ConcreteSection, minor: bool) -> tuple[_View, ...]:
    """Return a plane's positive and negative views, or just one if the section is symmetric."""
    views = [shapes.oriented(section, minor, negative) for negative in (False, True)]
    if shapes.same_layers(*views):
        del views[1]
    return tuple(_View(details_of(view, minor), flexure_of(view)) for view in views)


def _of_section(
    section: ConcreteSection, places: list[_Place], options: Options
) -> list[MemberProperties]:
    loads = sorted({place.state.compression for place in places})
    ends = [_anchored_end(section, end, options) for end in (0, 1)]
    planes = []
    for minor in (False, True):
        near = _at_loads(*ends[0], minor, loads)
        far = near if ends[0] == ends[1] else _at_loads(*ends[1], minor, loads)
        made: dict[tuple[Loading, tuple[float, float]], tuple[Bending, Shear]] = {}
        keys = [
            (_loading(section, place, minor), (1.0, 1.0) if minor else place.strength_factors)
            for place in places
        ]
        for loading, factors in dict.fromkeys(keys):
            both = (near[loading.compression], far[loading.compression])
            made[loading, factors] = plane_hinges(both, loading, factors, options)
        plane = [made[key] for key in keys]
        for n, ((loading, _), place) in enumerate(zip(keys, places, strict=True)):
            if place.wall and not minor:
                plane[n] = walls.best_estimate(
                    *plane[n], near[loading.compression].sides, loading, place.wall, options
                )
        planes.append(plane)
    axial = sum(part.concrete.modulus * part_area(part) for part in section.parts)
    torsion = shapes.torsional_rigidity(section)
    squash = min(_views(end, False)[0].flexure.squash_load for end, _ in ends)
    return [
        MemberProperties(
            axial, torsion * major.rigidity / major.gross_rigidity, squash,
            (major, minor), (major_shear, minor_shear), (ends[0][0], ends[1][0]),
        )
        for (major, major_shear), (minor, minor_shear) in zip(*planes, strict=True)
    ]  # fmt: skip


def _anchored_end(
    section: ConcreteSection, end: int, options: Options
) -> tuple[ConcreteSection, Anchorage]:
    own = at_end(section, end)
    anchorage = anchorage_of(own, options.hinge_rules == "en1998")
    return anchored(own, anchorage), anchorage


def _at_loads(
    section: ConcreteSection, anchorage: Anchorage, minor: bool, loads: list[float]
) -> dict[float, End]:
    """Return one end in one plane, under each axial load."""
    columns = [
        [(view.details, capacity) for capacity in view.flexure.capacities(np.array(loads))]
        for view in _views(section, minor)
    ]
    sides = zip(*columns, strict=True)
    return {load: End(own, anchorage, minor) for load, own in zip(loads, sides, strict=True)}


def _loading(section: ConcreteSection, place: _Place, minor: bool) -> Loading:
    """Return a plane's loading. A wall's shear span is that of a uniform load up its height."""
    state = place.state
    span = state.length if state.cantilever[minor] else state.length / 2
    height = max(place.wall_height, state.length)
    if section.kind == "wall" and not minor:
        span = max(state.length, height / 2)
    shear = state.shear if section.kind == "beam" and not minor else 0.0
    return Loading(state.length, span, height, state.compression, shear)
