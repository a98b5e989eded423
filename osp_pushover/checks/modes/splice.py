"""Lap splices in hinge zones, and beams' bottom bars that stop in a joint.

Neither code checks a lap's stress in a non-linear analysis: the model lets its bars slip, and the
rotation that it then takes is limited. `rotation` holds the same end to its ordinary limit.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from osp_pushover.checks import rotation_limits
from osp_pushover.checks.context import LEVELS, Context
from osp_pushover.checks.layout import Group
from osp_pushover.checks.modes import rotation
from osp_pushover.checks.rotation_limits import Values, allowed
from osp_pushover.checks.sections import Side, by_sense, weakened
from osp_pushover.checks.series import PLANE_PLACES, Series, over_planes
from osp_pushover.codes import asce41_members, bond, en1998_3
from osp_pushover.codes.aci318 import MPA
from osp_pushover.members.hinges import asce41_bond_row
from osp_pushover.members.mechanics.anchorage import Anchorage, anchorage_of, lapped_bar
from osp_pushover.structure.sections.properties import ConcreteSection

_FAILURE = "fails at its lap splices"
_DEVELOPS = "fs = 1.25·((lo − ⅔·d)/ld)^(2/3)·fy"
_ASCE41 = {
    "column": (
        "ASCE 41-17, 10.3.5 and table 10-8",
        "plastic rotation ≤ 0 at IO, 0.5·b at LS, 0.7·b at CP; b = 0.012 − 0.085·n + 12·ρt, from "
        f"a = ρt·fyt/(8·ρl·fyl) to 0.06; if {_DEVELOPS} reaches fy, the table's largest",
    ),
    "beam": (
        "ASCE 41-17, 10.3.5 and table 10-7",
        f"plastic rotation ≤ the table's for laps; if {_DEVELOPS} reaches fy, the table's largest",
    ),
}
_EN1998 = (
    "EN 1998-3, A.3.2.2 and A.3.2.4; Circolare 7/2019, C8.7.2.3.2 for plain bars",
    "chord rotation ≤ θy at DL, 0.75·θu at SD, θu at NC; θy is scaled by fs/fy = lo/loy,min ≤ 1; "
    "θu = kt·(θy + kp·(θum − θy))/γel, with kp = lo/lou,min ≤ 1 for ribbed bars, 0 for straight "
    "plain ones with no wrap, and kt = 0.02·(10 + min(40, lo/db)) for hooked plain ones",
)
_SOUND_ROWS = {
    "column": asce41_members.column_flexure(0.0, asce41_members.LARGEST_TIE_RATIO, np.inf, 0.0),
    "beam": asce41_members.beam_flexure(0.0, 0.0, MPA, conforming=True),
}
"""The most that the tables allow, for a lap that does not control its member."""


def series(context: Context) -> Iterator[Series]:
    """Yield each end with a lap or a short embedment."""
    for group in context.demands.groups:
        if group.section.kind == "wall":
            continue
        divisors = context.safety(group.is_secondary).ductile
        for end, section in enumerate(group.end_sections):
            if not (section.lap or section.embedment):
                continue
            section = weakened(section, divisors)
            anchorage = anchorage_of(section, context.rotation_rules == "en1998")
            if section.lap:
                planes = [
                    _lap(context, group, section, anchorage, end, plane)
                    for plane in context.demands.planes_of(group)
                ]
                yield from over_planes(planes, interact=section.kind == "column")
            if anchorage.embedded_share < 1:
                yield _embedment(context, group, section, anchorage, end)


def _lap(
    context: Context,
    group: Group,
    section: ConcreteSection,
    anchorage: Anchorage,
    end: int,
    plane: int,
) -> Series:
    level, is_en1998 = rotation.level_of(context, group), context.rotation_rules == "en1998"
    compression = context.demands.net_compression(group, end)
    rotations, sense = rotation.end_rotations(context, group, end, plane)
    anchorage = replace(anchorage, embedded_share=1.0)
    assert section.lap is not None
    is_loose = anchorage.plain and not (section.lap.hooked or section.wrap)

    def by_asce41(side: Side) -> Values:
        details, largest = side.details, np.maximum.accumulate(compression)
        return {
            "limit": side.at_loads(largest, _bond_limit, anchorage, level)[0],
            "ld, m": anchorage.needed,
            "fs/fy": anchorage.cracked_lap_share,
            "n": largest / (details.area * details.fc),
            "ρt": (details.ties + details.wrap) / (details.width * section.ties.rebar.fy),
        }

    def by_en1998(side: Side) -> Values:
        safety = context.safety(group.is_secondary).rotation
        whole = rotation_limits.yield_rotations(context, group, plane, side, compression)
        at_collapse = rotation_limits.en1998(context, group, plane, side, compression, level=2)
        mean, at_yield = safety * at_collapse["limit"], anchorage.lap_share * whole
        plastic = 0.0 if is_loose else anchorage.plastic_rotation
        ultimate = anchorage.total_rotation * (at_yield + plastic * np.maximum(mean - whole, 0.0))
        ultimate /= safety
        limits = (np.minimum(at_yield, ultimate), en1998_3.SIGNIFICANT_DAMAGE * ultimate, ultimate)
        return {
            "limit": np.minimum.reduce(limits[level:]),
            "loy,min, m": anchorage.needed,
            "fs/fy": anchorage.lap_share,
            "θy, rad": at_yield,
            "θum, rad": mean,
            "kp": plastic,
            "kt": anchorage.total_rotation,
            "γel": safety,
        }

    sides = group.sides(end, plane, context.safety(group.is_secondary).ductile)
    inputs = by_sense(sense, sides, by_en1998 if is_en1998 else by_asce41)
    inputs |= {"lo, m": section.lap.length, "db, m": lapped_bar(section).diameter}
    clause, formula = _EN1998 if is_en1998 else _ASCE41[section.kind]
    name = (rotation.EN1998_LEVELS if is_en1998 else LEVELS)[level]
    capacity = np.maximum(inputs.pop("limit"), rotation.LEAST_ROTATION)
    return Series(
        group.members, np.abs(rotations), capacity, "rad", _FAILURE, f"{clause} ({name})", formula,
        inputs, end, PLANE_PLACES[plane],
    )  # fmt: skip


def _embedment(
    context: Context, group: Group, section: ConcreteSection, anchorage: Anchorage, end: int
) -> Series:
    """Return a beam end's sagging rotation. EN 1998-3 has no rule, so ASCE 41's serves both."""
    level = context.level(group.is_secondary)
    sagging = np.maximum(context.demands.plastic_rotations[:, group.members, end, 0], 0.0)
    return Series(
        group.members,
        sagging,
        np.array(allowed(bond.SHORT_EMBEDMENT, level)),
        "rad",
        "has its bottom bars pulled out of the joint",
        f"ASCE 41-17, table 10-7, short embedment ({LEVELS[level]})",
        "sagging plastic rotation ≤ the table's, where fs = 17.2·le/db MPa is below fy",
        {"le, m": section.embedment or 0.0, "fs/fy": anchorage.embedded_share},
        end,
    )


def _bond_limit(side: Side, load: float, anchorage: Anchorage, level: int) -> list[float]:
    row = asce41_bond_row(side.details, load, anchorage)
    return [allowed(row or _SOUND_ROWS[side.details.section.kind], level)]
