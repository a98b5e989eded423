"""Shear in columns, beams and walls, under the axial force and the ductility of each step.

Shear is brittle: the force may not pass the strength. The one exception is ASCE 41's, for a
lightly loaded wall with enough horizontal steel, which may go on to a limit of drift.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.checks import own_hinges
from osp_pushover.checks.context import LEVELS, Context
from osp_pushover.checks.layout import Group
from osp_pushover.checks.modes import sliding
from osp_pushover.checks.rotation_limits import yield_rotations
from osp_pushover.checks.sections import sides_of
from osp_pushover.checks.series import (
    JUST_UNDER,
    PLANE_PLACES,
    PLANES,
    Series,
    first_steps,
    over_planes,
    with_spring_failures,
)
from osp_pushover.checks.shear_strengths import strength_of
from osp_pushover.codes import asce41_members
from osp_pushover.members.shear import wall_load
from osp_pushover.structure.sections.along_member import at_mid_span
from osp_pushover.structure.sections.properties import ConcreteSection

FAILURE = "fails in shear"
_DUCTILE_WALL_LOAD, _DUCTILE_WALL_STEEL = 0.15, 0.0015
"""ASCE 41 lets a wall yield in shear up to this N/(Ag·fc), and from this horizontal steel ratio."""


def series(context: Context) -> Iterator[Series]:
    """Yield the ends and middles of concrete members, and the user's own shear hinges."""
    for group in context.demands.groups:
        if group.section.slab_strip:
            continue  # it fails by punching
        for one in of_group(context, group):
            is_in_plane = group.section.kind == "wall" and not one.place
            if is_in_plane and context.shear_rules == "asce41":
                yield from _allowing_wall_drift(context, group, one)
            else:
                yield one
    yield from own_hinges.series(context, "shear")


def of_group(context: Context, group: Group) -> list[Series]:
    """Return a group's shear forces against its strengths, at each place."""
    if group not in context.shear_series:
        context.shear_series[group] = list(_at_each_place(context, group))
    return context.shear_series[group]


def _at_each_place(context: Context, group: Group) -> Iterator[Series]:
    planes, is_column = context.demands.planes_of(group), group.section.kind == "column"
    for end in (0, 1):
        yield from over_planes([_at_end(context, group, end, p) for p in planes], is_column)
    if group.section.middle_ties and 2 * group.section.end_zone < group.length:
        yield from over_planes([_in_the_middle(context, group, p) for p in planes], is_column)


def ductility_at(context: Context, group: Group, end: int, plane: int) -> Floats:
    """Return the largest plastic rotation so far over the yield rotation (steps × members)."""
    demands = context.demands
    plastic = np.maximum.accumulate(np.abs(demands.plastic_rotations[:, group.members, end, plane]))
    if not plastic.any():
        return plastic
    loads = demands.compression[0, group.members, end]
    safety = context.safety(group.is_secondary)
    sides = sides_of(group.end_sections[end], bool(plane), safety.ductile)
    if context.shear_rules == "en1998":
        at_yield = [yield_rotations(context, group, plane, side, loads) for side in sides]
    else:
        at_yield = [
            side.moment(loads) * demands.flexibilities(group)[:, 0, plane] for side in sides
        ]
    return np.asarray(plastic / np.mean(at_yield, axis=0))


def _at_end(context: Context, group: Group, end: int, plane: int) -> Series:
    demands, members = context.demands, group.members
    shears = demands.shears[:, members, end, plane]
    found = _against_strength(
        context, group, group.end_sections[end], plane, shears,
        ductility_at(context, group, end, plane), demands.moments[:, members, end, plane], end,
    )  # fmt: skip
    # The spring is one for the member, and it is the end with the larger force that broke it.
    peaks = np.abs(demands.shears[..., plane][:, members]).max(axis=0)
    failed = context.spring_failures(members, f"shear_{PLANES[plane]}")
    failed = np.where(peaks[:, end] >= JUST_UNDER * peaks[:, 1 - end], failed, np.inf)
    if group.section.kind == "wall" and not plane:  # the same spring gives way when a wall slides
        slides = first_steps(sliding.of_group(context, group), context.continuous)
        failed = np.where(slides <= np.ceil(failed), np.inf, failed)
    return with_spring_failures(replace(found, end=end, place=PLANE_PLACES[plane]), failed)


def _in_the_middle(context: Context, group: Group, plane: int) -> Series:
    """Return the shear where the end zones' ties stop, outside the plastic hinges."""
    zone, forces = group.section.end_zone, context.demands.end_forces
    edges = np.array([[zone], [group.length - zone]])
    at_edges = [context.layout.spans[n].forces_at(forces[:, n], edges) for n in group.members]
    shears = np.stack([getattr(each, f"shear_{PLANES[plane]}") for each in at_edges], axis=-1)
    first, last = (context.force_controlled(each) for each in shears)
    larger = np.where(np.abs(first) > np.abs(last), shears[0], shears[1])
    nothing = np.zeros_like(larger)
    found = _against_strength(
        context, group, at_mid_span(group.section), plane, larger, nothing, nothing, 0
    )
    return replace(found, place=", ".join(filter(None, ("past the end zone", PLANE_PLACES[plane]))))


def _against_strength(
    context: Context,
    group: Group,
    section: ConcreteSection,
    plane: int,
    shears: Floats,
    ductility: Floats,
    sense: Floats,
    end: int,
) -> Series:
    compression = context.demands.net_compression(group, end)
    capacity, *source = strength_of(context, group, section, plane, compression, ductility, sense)
    demand = np.abs(context.force_controlled(shears))
    return Series(group.members, demand, capacity, "kN", FAILURE, *source)  # type: ignore[arg-type]


def _allowing_wall_drift(context: Context, group: Group, by_force: Series) -> Iterator[Series]:
    """Yield the drift of the walls that may yield in shear and do, and the force of the others."""
    sides = sides_of(group.end_sections[0], False)
    details, ties = sides[0].details, group.section.ties
    loads = context.demands.compression[:, group.members, 0].max(axis=0)
    has_steel = details.ties / (details.width * ties.rebar.fy) >= _DUCTILE_WALL_STEEL
    is_ductile = has_steel & (loads <= _DUCTILE_WALL_LOAD * details.area * details.fc)
    has_yielded = np.logical_or.accumulate(by_force.demand > by_force.capacity)
    by_drift = is_ductile & has_yielded[-1]
    yield by_force.only(np.flatnonzero(~by_drift))
    level = context.level(group.is_secondary)
    indices = np.array([max(wall_load(side.details, load) for side in sides) for load in loads])
    rows = [asce41_members.wall_shear(index) for index in indices]
    limits = np.array([(row.io, row.ls, row.cp)[level] for row in rows])
    drifts = context.demands.sways(group.members)[..., 0]
    yield Series(
        group.members, np.where(has_yielded, drifts, 0.0), limits, "",
        f"yields in shear and exceeds {LEVELS[level]}",
        f"ASCE 41-17, table 10-20 ({LEVELS[level]})",
        "once the shear has reached Vn, drift ≤ the table's, by [(As − As′)·fy + N]/(tw·lw·fc)",
        {"V, kN": by_force.demand, "Vn, kN": by_force.capacity, "load index": indices},
    ).only(np.flatnonzero(by_drift))  # fmt: skip
