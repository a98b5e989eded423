"""Measures on existing members: jackets, wraps, thicker walls and other wall bars.

Quantities are on centre lines, with no laps, dowels or waste.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from osp_pushover.arrays import GRAVITY
from osp_pushover.building.bar_notation import (
    Spaced,
    bar_area,
    parse_bars,
    parse_spaced,
    spaced_text,
)
from osp_pushover.building.input_errors import PlacedError
from osp_pushover.building.name_matching import matching
from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.measures import (
    ConcreteJacket,
    FrpWrap,
    JointWrap,
    SteelJacket,
    ThickenWall,
    WallBars,
)
from osp_pushover.building.schema.sections import (
    ColumnSpec,
    JacketSpec,
    ReinforcedSpec,
    WallSpec,
    WrapSpec,
)
from osp_pushover.notes import Note
from osp_pushover.retrofits.expansions import expanded
from osp_pushover.retrofits.measures.member_selection import (
    Piece,
    picked_concrete,
    piece_name,
    with_sections,
)
from osp_pushover.structure.draft import some_of
from osp_pushover.structure.sections.materials import CONCRETE_WEIGHT, MPA, Materials
from osp_pushover.structure.settings import settings_of

STEEL_DENSITY = 7.85
"""t/m³."""
TOPIC = "retrofit"
_WEAKEST_JACKET = "B25"
_USUAL_SLAB, _USUAL_BEAM = 0.15, 0.5
"""The depths, m, of a slab and of a beam that the file does not give."""


@dataclass(frozen=True)
class Change:
    """What one measure did, before its weight is seen to.

    `weights` are what it adds to each of its `pieces`, in kN. They are `modelled` if the new
    sections have that much more self-weight.
    """

    building: Building
    title: str
    pieces: Sequence[Piece]
    quantities: dict[str, float]
    weights: Sequence[float] = ()
    modelled: bool = True
    notes: Sequence[Note] = ()


def mesh_mass(bars: str) -> float:
    """Return the tonnes in a square metre of bars at a spacing."""
    diameter, spacing = parse_spaced(bars)
    return STEEL_DENSITY * bar_area(diameter) / spacing


def concrete_jacket(building: Building, measure: ConcreteJacket) -> Change:
    """Enlarge columns. The whole section takes the jacket's concrete, by default the column's."""
    pieces = picked_concrete(building, measure, "column")

    def jacketed(spec: ColumnSpec) -> ColumnSpec:
        if spec.jacket:
            raise PlacedError("a column here has a concrete jacket already; give it only one")
        keys = measure.model_dump(include={"t", "rebar", "bars", "ties", "cover"})
        keys |= measure.model_dump(include={"joint_ties", "layout"}, exclude_defaults=True)
        jacket = JacketSpec(concrete=measure.concrete or spec.concrete, **keys)
        return spec.model_copy(update={"jacket": jacket, "wrap": None, "joint_wrap": None})

    quantities = dict.fromkeys(("concrete", "formwork", "rebar", "surface"), 0.0)
    weights = []
    for piece in pieces:
        spec, length = building.sections[piece.section], piece.length
        inner, outer = girth(spec, piece), girth(spec, piece, measure.t)
        hoop = girth(spec, piece, measure.t - measure.cover - parse_spaced(measure.ties)[0] / 2)
        bars = STEEL_DENSITY * sum(map(bar_area, parse_bars(measure.bars)))
        volume = (inner + outer) / 2 * measure.t * length
        rebar = (bars + hoop * mesh_mass(measure.ties)) * length
        quantities["concrete"] += volume
        quantities["formwork"] += outer * length
        quantities["rebar"] += rebar
        quantities["surface"] += inner * length
        weights.append(CONCRETE_WEIGHT * volume)
    joints = ""
    if measure.joint_ties:  # they are among the ties already, but each passes through every beam
        spacing = parse_spaced(measure.joint_ties).spacing
        depths = [beam.depth for own in beams_at(building, pieces) for beam in own]
        quantities["holes"] = sum(max(round(depth / spacing) - 1, 1) for depth in depths)
        joints = f", and {measure.joint_ties} through the joints"
    text = (
        "A concrete jacket acts with its column as one section, which also shares the gravity "
        "load (EN 1998-3, A.4.2). Its bars are taken to be anchored beyond both ends."
    )
    notes = [Note(TOPIC, text), *_buried_wraps(building, pieces)]
    specs: list[Any] = [building.sections[piece.section] for piece in pieces]
    concrete = measure.concrete or _jacket_concrete(building, specs)
    if not measure.concrete:
        text = (
            f"Jackets are cast in {_WEAKEST_JACKET}, or in their columns' concrete if that is "
            "stronger, but are analysed at the old strength. Give concrete to count the new."
        )
        notes.append(Note(TOPIC, text, "default"))
    if any(spec.lap for spec in specs):
        text = (
            "In a jacket, old lapped bars count at the stress that a confined lap develops "
            "(ASCE 41-17, eq. 10-1). They keep it as the hinge turns, and get no splice check."
        )
        notes.append(Note(TOPIC, text))
    return Change(
        with_sections(building, pieces, "jacket", jacketed),
        f"Concrete jacket of {1000 * measure.t:g} mm in {concrete} with {measure.bars} and "
        + measure.ties
        + joints,
        pieces,
        quantities,
        weights,
        notes=notes,
    )


def _jacket_concrete(building: Building, columns: Sequence[ColumnSpec]) -> str:
    """Return the concrete to cast jackets in, where the measure names none."""
    materials = Materials(building, settings_of(building).strengths, [])
    names = (_WEAKEST_JACKET, *(column.concrete for column in columns))
    strongest = max((materials.concrete(name, ()) for name in names), key=lambda one: one.fc)
    if matching(strongest.name, building.materials):  # a name for cores is no grade to order
        return f"concrete of at least {math.ceil(strongest.fc / MPA)} MPa"
    return strongest.name


class BeamEnd(NamedTuple):
    """The size of a beam at a column, and the axis that it runs along most nearly."""

    depth: float
    width: float
    axis: str


def beams_at(building: Building, columns: Sequence[Piece]) -> list[list[BeamEnd]]:
    """Return the beams that meet the top of each of some columns."""
    structure = expanded(building)
    positions = {joint.name: joint.position for joint in structure.joints}
    tops = {piece_name(m.name): m.j for m in structure.members if m.kind == "column"}
    hosts = {arm.j: arm.i for arm in structure.arms}
    beams: dict[str | None, list[BeamEnd]] = defaultdict(list)
    for beam in (member for member in structure.members if member.kind == "beam"):
        section = structure.sections[beam.section]
        dx, dy, _ = (abs(a - b) for a, b in zip(positions[beam.i], positions[beam.j], strict=True))
        sizes = getattr(section, "depth", _USUAL_BEAM), getattr(section, "width", 0.0)
        for joint in (beam.i, beam.j):
            beams[hosts.get(joint, joint)].append(BeamEnd(*sizes, "xy"[dy > dx]))
    return [beams[tops.get(column.name)] for column in columns]


def sheet_note(measure: FrpWrap | JointWrap) -> list[Note]:
    """Return a note on an FRP sheet whose properties are the default ones."""
    if {"ply", "strength", "modulus"} <= measure.model_fields_set:
        return []
    text = (
        f"The FRP sheet is {1000 * measure.ply:g} mm thick, with a strength of "
        f"{measure.strength / MPA:g} MPa and E = {measure.modulus / MPA:g} MPa. Give your "
        "product's ply, strength and E."
    )
    return [Note(TOPIC, text, "default")]


def frp_wrap(building: Building, measure: FrpWrap) -> Change:
    """Wrap members in fibre sheet, whose weight is negligible."""
    wrap = _wrap("frp", measure.plies * measure.ply, measure.strength, measure.modulus, measure)
    changed, pieces, areas, notes = _wrapped(building, measure, wrap, f"frp{measure.plies}")
    notes += sheet_note(measure)
    title = f"FRP {'U-' * _is_open(measure)}wrap of {measure.plies} "
    title += "ply" if measure.plies == 1 else "plies"
    quantities = {"frp": measure.plies * sum(areas), "surface": sum(areas)}
    return Change(changed, title, pieces, quantities, notes=notes)


def steel_jacket(building: Building, measure: SteelJacket) -> Change:
    """Case members in steel plate, which adds shear strength and confinement (EN 1998-3, A.4.3)."""
    wrap = _wrap("steel", measure.t, measure.fy, 200e6, measure)
    changed, pieces, areas, notes = _wrapped(building, measure, wrap, "steel")
    masses = [STEEL_DENSITY * measure.t * area for area in areas]
    title = f"Steel {'U-' * _is_open(measure)}jacket of {1000 * measure.t:g} mm"
    quantities = {"steel": sum(masses), "surface": sum(areas)}
    return Change(changed, title, pieces, quantities, [GRAVITY * m for m in masses], False, notes)


def _wrap(
    material: str, t: float, strength: float, modulus: float, measure: FrpWrap | SteelJacket
) -> WrapSpec:
    sizes = {"t": f"{t:.12g} m", "corner_radius": f"{measure.corner_radius} m"}
    return WrapSpec.from_data(
        {"material": material, "strength": strength / MPA, "E": modulus / MPA, **sizes}
    )


def _wrapped(
    building: Building, measure: FrpWrap | SteelJacket, wrap: WrapSpec, suffix: str
) -> tuple[Building, list[Piece], list[float], list[Note]]:
    """Return the changed building, the wrapped pieces, the area of each, and notes."""
    wanted = picked_concrete(building, measure, measure.kind)
    pieces, notes = [piece for piece in wanted if not piece.is_in_wall], []
    if len(pieces) < len(wanted):
        left = some_of(piece.name for piece in wanted if piece.is_in_wall)
        text = f"A wrap cannot close round a column that is part of a wall ({left})"
        if not pieces:
            raise PlacedError(f"{text}; use concrete_jacket or thicken_wall, or kind: wall")
        notes.append(Note(TOPIC, f"{text}, so those are left as they are."))
    if _is_open(measure):
        slabs = [_slab_over(building, piece) for piece in pieces]
        wrap = wrap.model_copy(update={"slab": max(slab or _USUAL_SLAB for slab in slabs)})
        if not all(slabs):
            text = f"Where the file gives none, U-wraps stop under {_USUAL_SLAB} m of slab."
            notes.append(Note(TOPIC, text, "default"))
    elif measure.kind != "column":
        text = f"Wraps on {measure.kind}s are taken to be closed, or anchored as if they were."
        notes.append(Note(TOPIC, text))

    def wrapped(spec: ReinforcedSpec) -> ReinforcedSpec:
        if spec.wrap is None:
            return spec.model_copy(update={"wrap": wrap})
        if spec.wrap.model_dump(exclude={"t"}) != wrap.model_dump(exclude={"t"}):
            raise PlacedError("a member here has a wrap of another kind already; keep one")
        thicker = wrap.model_copy(update={"t": round(spec.wrap.t + wrap.t, 12)})
        return spec.model_copy(update={"wrap": thicker})

    areas = []
    for piece in pieces:
        spec: Any = building.sections[piece.section]
        sheet = spec.b + 2 * max(spec.h - wrap.slab, 0.0) if wrap.slab else girth(spec, piece)
        areas.append(sheet * piece.length)
    return with_sections(building, pieces, suffix, wrapped), pieces, areas, notes


def _is_open(measure: FrpWrap | SteelJacket) -> bool:
    return measure.kind == "beam" and not measure.closed


def _slab_over(building: Building, beam: Piece) -> float | None:
    if flange := getattr(building.sections[beam.section], "flange", None):
        return flange.t
    return building.each_storey()[beam.storey - 1].slab if beam.ends else None


def thicken_wall(building: Building, measure: ThickenWall) -> Change:
    """Thicken walls. Old and new bars become equal layers with the same total yield force."""
    pieces = picked_concrete(building, measure, "wall")
    materials = Materials(building, settings_of(building).strengths, [])
    new_strength = materials.rebar(measure.rebar, ("rebar",)).fy

    def thickened(spec: WallSpec) -> WallSpec:
        def merged(old: str, new: str, steel: str) -> str:
            (diameter, spacing), added = parse_spaced(old), parse_spaced(new)
            share = new_strength / materials.rebar(steel, ()).fy * spacing / added.spacing
            squares = spec.layers * diameter**2 + measure.faces * share * added.diameter**2
            return spaced_text(Spaced(round(math.sqrt(squares / layers), 6), spacing))

        layers, t = spec.layers + measure.faces, round(spec.t + measure.faces * measure.t, 9)
        update: dict[str, Any] = {"t": t, "layers": layers, "jacketed": True, "wrap": None}
        update["vertical"] = merged(spec.vertical, measure.vertical, spec.rebar)
        steel = spec.tie_rebar or spec.rebar
        update["horizontal"] = merged(spec.horizontal, measure.horizontal, steel)
        for key in filter(None, spec.boundary_keys()):
            if (zone := getattr(spec, key)).t and zone.t < t:
                update[key] = zone.model_copy(update={"t": t})
        return spec.model_copy(update=update)

    areas = [measure.faces * piece.width * piece.length for piece in pieces]
    quantities = {
        "concrete": measure.t * sum(areas),
        "formwork": sum(areas),
        "rebar": (mesh_mass(measure.vertical) + mesh_mass(measure.horizontal)) * sum(areas),
        "surface": sum(areas),
    }
    text = (
        "A thickened wall is one section of its old concrete, with equal layers of its old steel "
        "that have the yield force of old and new bars together. New bars are taken to be anchored."
    )
    return Change(
        with_sections(building, pieces, "thickened", thickened),
        f"Thicken by {measure.faces} × {1000 * measure.t:g} mm with {measure.vertical} vertical "
        f"and {measure.horizontal} horizontal",
        pieces,
        quantities,
        [CONCRETE_WEIGHT * measure.t * area for area in areas],
        notes=(Note(TOPIC, text), *_buried_wraps(building, pieces)),
    )


def wall_bars(building: Building, measure: WallBars) -> Change:
    """Replace the web bars of walls. Other bars, and any boundary zones, keep their steel."""
    pieces = picked_concrete(building, measure, "wall")

    def reinforced(spec: WallSpec) -> WallSpec:
        if spec.jacketed:
            raise PlacedError("a wall here has been thickened; change its bars before that")
        old_ties = spec.tie_rebar or spec.rebar
        update: dict[str, Any] = {"tie_rebar": old_ties}
        if measure.vertical:
            update |= {"vertical": measure.vertical, "rebar": measure.rebar or spec.rebar}
        if measure.horizontal:
            update |= {"horizontal": measure.horizontal, "tie_rebar": measure.rebar or old_ties}
        for key in filter(None, spec.boundary_keys()):
            zone = getattr(spec, key)
            kept = {"rebar": zone.rebar or spec.rebar, "tie_rebar": zone.tie_rebar or old_ties}
            update[key] = zone.model_copy(update=kept)
        return spec.model_copy(update=update)

    new = {key: bars for key in ("vertical", "horizontal") if (bars := getattr(measure, key))}
    specs: Any = building.sections
    area = sum(specs[piece.section].layers * piece.width * piece.length for piece in pieces)
    title = " and ".join(f"{bars} {key}" for key, bars in new.items())
    text = "New wall bars replace the old, as in a design that is not yet built."
    return Change(
        with_sections(building, pieces, "bars", reinforced),
        f"Wall bars {title}" + (f" of {measure.rebar}" if measure.rebar else ""),
        pieces,
        {"rebar": area * sum(map(mesh_mass, new.values()))},
        notes=(Note(TOPIC, text),),
    )


def girth(spec: Any, piece: Piece, offset: float = 0.0) -> float:
    """Return the way round a section and any jacket, `offset` outside its faces."""
    offset += spec.jacket.t if getattr(spec, "jacket", None) else 0.0
    if isinstance(spec, WallSpec):
        return 2 * (piece.width + spec.t) + 8 * offset
    if getattr(spec, "d", None):
        return math.pi * (spec.d + 2 * offset)
    return 2 * (spec.b + spec.h) + 8 * offset


def _buried_wraps(building: Building, pieces: Sequence[Piece]) -> list[Note]:
    names = [p.name for p in pieces if getattr(building.sections[p.section], "wrap", None)]
    text = f"The wrap under new concrete is not counted, in {some_of(names)}."
    return [Note(TOPIC, text, "warning")] if names else []
