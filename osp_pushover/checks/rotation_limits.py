"""The rotation that a concrete member's end may take, by ASCE 41-17 or EN 1998-3.

Each function returns "limit" and the inputs of its formula, for one side of a group's section.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.checks.context import Context
from osp_pushover.checks.layout import Group
from osp_pushover.checks.sections import Side
from osp_pushover.codes import asce41_members, en1998_3
from osp_pushover.codes.aci318 import MPA
from osp_pushover.members.hinges import en1998_detailing_factor, en1998_yield_rotation
from osp_pushover.members.shear import Loading, shear_strength, wall_load
from osp_pushover.structure.model import Options

Values = dict[str, Any]

ASCE41_CLAUSES = {
    "beam": "ASCE 41-17, table 10-7",
    "column": "ASCE 41-17, table 10-8",
    "wall": "ASCE 41-17, table 10-19",
}
ASCE41_FORMULAS = {
    "beam": "plastic rotation ≤ the table's, by (ρ − ρ′)/ρbal, V/(bw·d·√fc) and the stirrups",
    "column": (
        "plastic rotation ≤ min(0.15·a, 0.005) at IO, 0.5·b at LS, 0.7·b at CP; "
        "a = 0.042 − 0.043·n + 0.63·ρt − 0.023·max(0.2, Vy/V0) ≥ 0; "
        "b = 0.5/(5 + n/0.8·fc/(ρt·fyt)) − 0.01 ≥ a, with n ≥ 0.1, and falling to a from n = 0.5 "
        "to 0.7; n = N/(Ag·fc) under the largest compression so far"
    ),
    "wall": (
        "plastic rotation ≤ the table's, by [(As − As′)·fy + N]/(tw·lw·fc), V/(tw·lw·√fc) and "
        "the boundary's hoops"
    ),
}
EN1998_CLAUSES = ("EN 1998-3, A.3.2.4 (DL)", "EN 1998-3, A.3.2.3 (SD)", "EN 1998-3, A.3.2.2 (NC)")
_ULTIMATE = (
    "θum = k/γel·0.016·0.3^ν·(max(0.01, ω′)/max(0.01, ω)·fc)^0.225·min(9, Lv/h)^0.35"
    "·25^(α·ρsx·fyw/fc), with k for walls, plain bars or no seismic detailing"
)
EN1998_FORMULAS = (
    "chord rotation ≤ θy = φy·(Lv + av·z)/3 + shear's part + φy·db·fy/(8·√fc)",
    f"chord rotation ≤ 0.75·θum; {_ULTIMATE}",
    f"chord rotation ≤ θum; {_ULTIMATE}",
)
_CONFORMING_STEEL_SHARE = 0.75
"""A beam's stirrups conform if they are at d/3 or less, and carry this share of its shear."""
_SHEAR_RATIO_DECIMALS = 2
"""Columns whose Vy/V0 agree to these decimals share their limits, to within 0.0001 rad."""


def asce41_beam(side: Side, shears: Floats, level: int) -> Values:
    """Return a beam's limits, given each member's shear once both of its ends have yielded."""
    details, ties = side.details, side.details.section.ties
    depth, fc = details.effective_depth, details.fc
    balanced = asce41_members.balanced_ratio(fc, details.fy, ties.rebar.modulus)
    steel = (details.tension - details.compression) / (details.fy * details.flange * depth)
    is_close = (ties.seismic_hooks and ties.spacing <= depth / 3) or details.has_closed_wrap
    carried = (details.ties + details.wrap) * depth
    conforming = is_close & (carried >= _CONFORMING_STEEL_SHARE * shears)
    limits = [
        asce41_members.beam_flexure(steel / balanced, shear / (details.width * depth), fc, conforms)
        for shear, conforms in zip(shears.tolist(), conforming.tolist(), strict=True)
    ]
    return {
        "limit": np.array([allowed(row, level) for row in limits]),
        "(ρ − ρ′)/ρbal": steel / balanced,
        "V, kN": shears,
        "bw, m": details.width,
        "d, m": depth,
        "fc, MPa": fc / MPA,
        "stirrups conform": conforming.astype(float),
    }


def asce41_column(
    context: Context, group: Group, plane: int, side: Side, compression: Floats, level: int
) -> Values:
    """Return a column's limits. N is the largest so far, and Vy/V0 that under gravity."""
    details, ties = side.details, side.details.section.ties
    options = replace(context.structure.options, shear_rules="asce41")
    tie_ratio = details.ties / (details.width * ties.rebar.fy)
    if not ties.seismic_hooks:
        tie_ratio = min(tie_ratio, context.code_value("asce41_open_tie_ratio"))
    tie_ratio += details.wrap / (details.width * ties.rebar.fy)
    largest, unit = np.maximum.accumulate(compression), details.area * details.fc
    (ratios,) = side.at_loads(compression[0], _shear_ratio, group.loading(plane, 0.0), options)
    ratios, limits = ratios.round(_SHEAR_RATIO_DECIMALS), np.zeros_like(largest)
    for ratio in set(ratios.tolist()):
        (limits[:, ratios == ratio],) = side.at_loads(
            largest[:, ratios == ratio], _column_limit, tie_ratio, ratio, level
        )
    return {
        "limit": limits,
        "N, kN": largest,
        "n": largest / unit,
        "ρt": tie_ratio,
        "fyt, MPa": ties.rebar.fy / MPA,
        "fc, MPa": details.fc / MPA,
        "Vy/V0": ratios,
    }


def _shear_ratio(side: Side, load: float, loading: Loading, options: Options) -> list[float]:
    capacity, loading = side.capacity(load), replace(loading, compression=load)
    shear = capacity.moment / loading.shear_span
    return [shear / shear_strength(side.details, loading, capacity, shear, options).initial]


def _column_limit(
    side: Side, load: float, tie_ratio: float, shear_ratio: float, level: int
) -> list[float]:
    details = side.details
    load_ratio, strength = load / (details.area * details.fc), details.section.ties.rebar.fy
    row = asce41_members.column_flexure(load_ratio, tie_ratio, strength / details.fc, shear_ratio)
    return [allowed(row, level)]


def asce41_wall(
    context: Context, group: Group, side: Side, compression: Floats, level: int
) -> Values:
    """Return a wall's limits in its plane, under the largest compression so far."""
    details, largest = side.details, np.maximum.accumulate(compression)
    is_confined = details.boundary_hoops >= context.code_value("asce41_confined_hoops")
    limits, indices, shears = side.at_loads(
        largest, _wall_limit, group.shear_spans[0], is_confined, level
    )
    return {
        "limit": limits,
        "N, kN": largest,
        "[(As − As′)·fy + N]/(tw·lw·fc)": indices,
        "V, kN": shears,
        "tw, m": details.width,
        "lw, m": details.depth,
        "fc, MPa": details.fc / MPA,
        "confined": float(is_confined),
    }


def _wall_limit(
    side: Side, load: float, shear_span: float, is_confined: bool, level: int
) -> list[float]:
    details, shear = side.details, side.capacity(load).moment / shear_span
    index, stress = wall_load(details, load), shear / (details.width * details.depth)
    row = asce41_members.wall_flexure(index, stress, details.fc, is_confined)
    return [allowed(row, level), index, shear]


def en1998(
    context: Context, group: Group, plane: int, side: Side, compression: Floats, level: int
) -> Values:
    """Return the total chord rotation allowed at DL, SD or NC, under each axial force."""
    details, fc, span = side.details, side.details.fc, group.shear_spans[plane]
    common = {"N, kN": compression, "fc, MPa": fc / MPA, "Lv, m": span, "h, m": details.depth}
    if level == 0:
        (curvatures,) = side.at_loads(compression, _yield_curvature)
        own = {"φy, 1/m": curvatures, "z, m": details.lever, "db, m": details.bar_diameter}
        limits = yield_rotations(context, group, plane, side, compression)
        return {"limit": limits, **common, **own, "fy, MPa": details.fy / MPA}
    section = details.section
    width = details.area / details.depth if section.parts[0].circular else details.flange
    unit, gross = width * details.effective_depth * fc, width * details.depth * fc
    tension, pressure = (details.tension + details.web) / unit, details.compression / unit
    (means,) = side.at_loads(compression, _ultimate_rotation, gross, tension, pressure, span)
    factor = context.code_value("en1998_wall_rotation") if details.role == "wall" else 1.0
    factor *= en1998_detailing_factor(section)
    safety = context.safety(group.is_secondary).rotation
    ultimate = factor * means / safety
    return {
        "limit": ultimate * (en1998_3.SIGNIFICANT_DAMAGE if level == 1 else 1.0),
        "θum, rad": ultimate,
        **common,
        "ν": compression / gross,
        "ω": tension,
        "ω′": pressure,
        "α·ρsx·fyw/fc": details.confining,
        "k": factor,
        "γel": safety,
    }


def _yield_curvature(side: Side, load: float) -> list[float]:
    return [side.capacity(load).curvature]


def _ultimate_rotation(
    side: Side, load: float, gross: float, tension: float, pressure: float, span: float
) -> list[float]:
    details = side.details
    return [
        en1998_3.ultimate_rotation(
            load / gross, details.fc, tension, pressure, span / details.depth, details.confining
        )
    ]


def yield_rotations(
    context: Context, group: Group, plane: int, side: Side, compression: Floats
) -> Floats:
    """Return EN 1998-3's chord rotation at yield under each axial force."""
    loading, options = group.loading(plane, 0.0), context.structure.options
    return side.at_loads(compression, _yield_rotation, loading, options)[0]


def _yield_rotation(side: Side, load: float, loading: Loading, options: Options) -> list[float]:
    loading = replace(loading, compression=load)
    return [en1998_yield_rotation(side.details, loading, side.capacity(load), options)]


def allowed(row: asce41_members.Row, level: int) -> float:
    """Return a row's limit at a level, by its index, which is no more than at a later one."""
    return min((row.io, row.ls, row.cp)[level:])
