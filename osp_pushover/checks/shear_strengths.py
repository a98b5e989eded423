"""The shear strength of a concrete member by EN 1998-3, ASCE 41-17, ACI 318 or SP 63."""

from dataclasses import replace
from math import pi
from typing import Any, NamedTuple

import numpy as np

from osp_pushover.arrays import Floats
from osp_pushover.checks.context import Context
from osp_pushover.checks.layout import Group
from osp_pushover.checks.sections import Side, by_sense, sides_of
from osp_pushover.codes import asce41_members, en1998_3
from osp_pushover.codes.aci318 import MPA
from osp_pushover.codes.brittle_modes import strut_crushing, web_crushing
from osp_pushover.members.mechanics import materials
from osp_pushover.members.shear import Loading, shear_strength, static_strength
from osp_pushover.structure.model import Options
from osp_pushover.structure.sections.properties import ConcreteSection

Values = dict[str, Any]

_FULLY_DEGRADED = 5.0
"""The plastic part of the ductility beyond which EN 1998-3's strengths fall no further."""
_STATIC_UNTIL = (1.0, 2.0)
"""Over this plastic ductility the static strength stops counting (Circolare 7/2019, C8.7.2.3.5)."""
_WALL_LEVER = 0.8
"""A rectangular wall's internal lever arm over its length (EN 1998-3, A.3.3.1)."""
_SHORT_COLUMN = 2.0
"""Up to this Lv/h, the diagonal of a column or a coupling beam may crush."""
_CYCLIC = (
    "VR = [VN + (1 − 0.05·min(5, μpl))·(Vc + Vw)]/γel; VN = (h − x)/(2·Lv)·min(N, 0.55·Ac·fc); "
    "Vc = 0.16·max(0.5, 100·ρtot)·(1 − 0.16·min(5, Lv/h))·√fc·Ac; "
    "Vw = (α·Asw·fyw/s + wrap)·z, with α below 1 only under ASCE 41's limits and for s > 0.75·d"
)
_STATIC = "; up to μpl = 1 at least ACI 318's one-way strength over γel, fading out by μpl = 2"
_WALL_CRUSHING = (
    "; at most crushing = 0.85·(1 − 0.06·min(5, μpl))·(1 + 1.8·min(0.15, N/(Ac·fc)))"
    "·(1 + 0.25·max(1.75, 100·ρtot))·(1 − 0.2·min(2, Lv/h))·√fc·bw·z/γel"
)
_SHORT_CRUSHING = (
    "; at most crushing = 4/7·(1 − 0.02·min(5, μpl))·(1 + 1.35·N/(Ac·fc))·(1 + 45·ρtot)"
    "·√min(40, fc)·bw·z·sin2δ/γel, with tanδ = h/(2·Lv)"
)


class Strength(NamedTuple):
    """A shear strength at every step, with where it comes from."""

    capacity: Floats
    clause: str
    formula: str
    inputs: Values


def strength_of(
    context: Context,
    group: Group,
    section: ConcreteSection,
    plane: int,
    compression: Floats,
    ductility: Floats,
    sense: Floats,
) -> Strength:
    """Return the strength of a group's `section`, bent in the `sense` of some moments.

    `ductility` is the plastic part of the chord rotation's, and `compression` is steps × members.
    """
    sides = sides_of(section, bool(plane), context.safety(group.is_secondary).brittle)
    role = sides[0].details.role
    is_across_wall = section.kind == "wall" and role != "wall"
    if context.shear_rules == "en1998" and not is_across_wall:
        ductile = sides_of(section, bool(plane), context.safety(group.is_secondary).ductile)
        bent = dict(zip(sides, ductile, strict=True))
        values = by_sense(
            sense, sides,
            lambda side: _en1998(context, group, plane, side, bent[side], compression, ductility),
        )  # fmt: skip
        clause, formula = "EN 1998-3, eq. A.12", _CYCLIC
        if "static, kN" in values:
            clause, formula = f"{clause}, and ACI 318 before yield", formula + _STATIC
        if "crushing, kN" in values:
            clause += f"; web crushing, eq. {'A.15' if role == 'wall' else 'A.16'}"
            formula += _WALL_CRUSHING if role == "wall" else _SHORT_CRUSHING
        else:
            formula += "; at most struts = 0.3·(1 − fc/250)·fc·bw·z"
    else:
        values = by_sense(
            sense, sides, lambda side: _others(context, group, plane, side, compression, ductility)
        )
        clause, formula = _source(context, section.kind, role)
    if section.jacketed:
        formula += f"; × {en1998_3.JACKET_SHEAR:g} for a jacket"
    return Strength(values.pop("capacity"), clause, formula, values)


def _en1998(
    context: Context,
    group: Group,
    plane: int,
    side: Side,
    bent: Side,
    compression: Floats,
    ductility: Floats,
) -> Values:
    """Return eq. A.12 and its bounds. `bent` is the side on the strengths for bending."""
    details, span = side.details, group.shear_spans[plane]
    section, fc, ratio = details.section, details.fc, span / details.depth
    area, lever = details.width * details.effective_depth, details.lever
    steel_ratio = details.steel_area / min(details.width * details.depth, details.area)
    if section.parts[0].circular:
        lever = materials.core_size(section.parts[0])[0]
        area = pi * lever**2 / 4
    elif details.role == "wall" and details.area <= details.width * details.depth * (1 + 1e-6):
        lever = _WALL_LEVER * details.depth
    efficiency = 1.0
    if context.rotation_rules == "asce41":  # its limits assume that ties far apart count for less
        efficiency = asce41_members.tie_efficiency(section.ties.spacing, details.effective_depth)
    steel = (efficiency * details.ties + details.wrap) * lever
    concrete = en1998_3.concrete_shear(area, fc, steel_ratio, ratio)
    depths, struts, static, uncrushed, crushed = side.at_loads(
        compression, _en1998_terms, bent, span, area, lever, steel_ratio
    )
    safety = context.safety(group.is_secondary).shear or context.code_value("en1998_shear_safety")
    worn = np.minimum(ductility / _FULLY_DEGRADED, 1.0)
    cycled = 1 + worn * (en1998_3.cyclic_factor(_FULLY_DEGRADED) - 1)
    capacity = (struts + cycled * (concrete + steel)) / safety
    values: Values = {
        "VN, kN": struts, "Vc, kN": concrete, "Vw, kN": steel, "μpl": ductility, "γel": safety,
        "N, kN": compression, "h, m": details.depth, "x, m": depths, "Lv, m": span, "z, m": lever,
        "bw, m": details.width, "Ac, m²": area, "fc, MPa": fc / MPA, "ρtot": steel_ratio,
        "Asw·fyw/s, kN/m": details.ties, "α": efficiency, "wrap, kN/m": details.wrap,
    }  # fmt: skip
    if context.basis.standard is None and details.role != "wall":
        values["static, kN"] = static / safety
        counted = np.interp(ductility, _STATIC_UNTIL, (1.0, 0.0))
        capacity = capacity + counted * np.maximum(static / safety - capacity, 0.0)
    is_short = ratio <= _SHORT_COLUMN and (details.role == "column" or group.is_coupling_beam)
    if details.role == "wall" or is_short:
        name, most = "crushing, kN", (uncrushed + worn * (crushed - uncrushed)) / safety
    else:  # however many ties or wraps are added
        name, most = "struts, kN", np.array(strut_crushing(details.width * lever, fc))
    values[name], capacity = most, np.minimum(capacity, most)
    return {"capacity": capacity * (en1998_3.JACKET_SHEAR if section.jacketed else 1.0), **values}


def _en1998_terms(
    side: Side, load: float, bent: Side, span: float, area: float, lever: float, steel_ratio: float
) -> list[float]:
    """Return x, VN, the static strength, and that in crushing before and after cycles."""
    details, fc, depth = side.details, side.details.fc, bent.capacity(load).depth
    strut = en1998_3.strut_shear(area, fc, load, (details.depth - depth) / (2 * span))
    crushing = web_crushing if details.role == "wall" else en1998_3.crushing_shear
    web, ratio = details.width * lever, span / details.depth
    crushed = (
        crushing(web, fc, load / (area * fc), steel_ratio, ratio, plastic)
        for plastic in (0.0, _FULLY_DEGRADED)
    )
    return [depth, strut, static_strength(details, load), *crushed]


def _others(
    context: Context, group: Group, plane: int, side: Side, compression: Floats, ductility: Floats
) -> Values:
    """Return ASCE 41's, ACI 318's or SP 63's strength. None counts more than the gravity load."""
    details, loads = side.details, np.minimum(compression, compression[0])
    is_sp63 = context.shear_rules == "sp63"
    options = replace(context.structure.options, shear_rules="sp63" if is_sp63 else "asce41")
    initial, final = side.at_loads(loads, _first_and_last, group.loading(plane, 0.0), options)
    worn = np.interp(1 + ductility, asce41_members.DEGRADING_DUCTILITY, (0.0, 1.0))
    return {
        "capacity": initial + worn * (final - initial),
        "V0, kN": initial,
        "μ": 1 + ductility,
        "N, kN": loads,
        "b, m": details.width,
        "h, m": details.depth,
        "hw, m" if details.role == "wall" else "Lv, m": (
            group.height if details.role == "wall" else group.shear_spans[plane]
        ),
        "fc, MPa": details.fc / MPA,
        "Av·fyt/s, kN/m": details.ties + details.wrap,
    }


def _first_and_last(side: Side, load: float, loading: Loading, options: Options) -> list[float]:
    loading = replace(loading, compression=load)
    found = shear_strength(side.details, loading, side.capacity(load), 0.0, options)
    return [found.initial, found.final]


def _source(context: Context, kind: str, role: str) -> tuple[str, str]:
    if role == "wall":
        formula = "Vn = b·h·min(αc·√fc + ρt·fy, 0.83·√fc); αc is 0.25 to 0.17 for hw/h of 1.5 to 2"
        return "ACI 318-19, 18.10.4", formula
    if kind == "wall":
        return "ACI 318-14, 22.5", "Vn = 0.17·(1 + N/(14·Ag))·√fc·0.8·Ag + Av·fyt/s·0.8·h"
    if context.shear_rules == "sp63":
        return "SP 63.13330, 8.1.32 to 8.1.34", "the least Qb + Qsw, and at most 0.3·Rb·b·h0"
    return (
        "ASCE 41-17, eq. 10-3",
        "V = k·V0; V0 = α·Av·fyt/s·d + 0.5·√fc/(Lv/d)·√(1 + N/(0.5·√fc·Ag))·0.8·Ag; d = 0.8·h; "
        "2 ≤ Lv/d ≤ 4; k is 1 to 0.7 for μ of 2 to 6; α is 1 to 0 for s/d of 0.75 to 1",
    )
