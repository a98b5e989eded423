"""The rules of construction. Proposals keep them, and listed measures are warned of if they do not.

The least sizes are common practice for cast or sprayed concrete, and no one standard's.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from osp_pushover.building.bar_notation import bar_area, parse_bars, parse_spaced
from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.measures import AddWall, ConcreteJacket, ThickenWall
from osp_pushover.building.schema.sections import ColumnSpec, JacketSpec
from osp_pushover.results.studies.bill_of_quantities import Place, Work
from osp_pushover.retrofits.construction.keep_free import KeptFree, lies_on
from osp_pushover.retrofits.construction.stacks import Stacks
from osp_pushover.retrofits.expansions import expanded
from osp_pushover.retrofits.measures.member_selection import Piece, pieces_of
from osp_pushover.retrofits.measures.strengthening import BeamEnd, beams_at
from osp_pushover.structure.footings import overlapping
from osp_pushover.structure.plan.lines import middle_of

THINNEST_JACKET, THINNEST_LAYER, THINNEST_WALL = 0.075, 0.075, 0.15
CLOSEST_BARS = 0.075
_BEHIND_BARS = 0.025
"""The gap between new bars and the old face, which 20 mm aggregate must pass."""
_COVER = 0.025
_WALL_SLENDERNESS = 20
"""A wall's clear height over its thickness (EN 1998-1, 5.4.1.2.3, as recalled)."""
_BEAM_DEPTH = 0.4
"""The part of a storey's height, m, that is taken not to be clear."""
_FLAT_BEAM = 1.5
"""A beam that is this many times as wide as it is deep is drilled through, as a slab is."""
_ROUND_OFF = 1e-9
_IN_BAYS = ("add_wall", "add_braces")


def jacket_misfit(
    jacket: ConcreteJacket | JacketSpec, column: Any, beams: Sequence[BeamEnd]
) -> str:
    """Return why a jacket does not fit a column's section under some beams, or nothing."""
    bars, ties = parse_bars(jacket.bars), parse_spaced(jacket.ties)
    outside = (jacket.cover or _COVER) + ties.diameter
    if jacket.t < THINNEST_JACKET - _ROUND_OFF:
        return f"is thinner than {1000 * THINNEST_JACKET:g} mm"
    if jacket.t - outside - max(bars) < _BEHIND_BARS - _ROUND_OFF:
        return f"leaves less than {1000 * _BEHIND_BARS:g} mm behind its bars"
    if ties.spacing < CLOSEST_BARS - _ROUND_OFF:
        return f"has ties closer than {1000 * CLOSEST_BARS:g} mm"
    widest = max((b.width for b in beams if b.width < _FLAT_BEAM * b.depth), default=0.0)
    if column.d or not widest:
        return ""
    beside = (min(column.b, column.h) - widest) / 2 + jacket.t
    bundle = max(bars) * (2 if len(bars) > 4 else 1)
    is_in_corners = jacket.layout == "corners" or len(bars) == 4
    if not is_in_corners or beside < outside + bundle - _ROUND_OFF:
        return "has bars that run into the beams"
    return ""


def wall_misfit(wall: AddWall | ThickenWall | Any, storey_height: float) -> str:
    """Return why a new wall, or a new layer on a wall, cannot be cast, or nothing."""
    meshes = parse_spaced(wall.vertical), parse_spaced(wall.horizontal)
    least = max(THINNEST_WALL, (storey_height - _BEAM_DEPTH) / _WALL_SLENDERNESS)
    if isinstance(wall, ThickenWall):
        least = max(THINNEST_LAYER, _COVER + sum(one.diameter for one in meshes) + _BEHIND_BARS)
    if wall.t < least - _ROUND_OFF:
        return f"is thinner than {1000 * least:.0f} mm"
    if min(one.spacing for one in meshes) < CLOSEST_BARS - _ROUND_OFF:
        return f"has bars closer than {1000 * CLOSEST_BARS:g} mm"
    return ""


def has_open_lap(column: Any) -> bool:
    """Return whether a column's section has a lap splice that no jacket bridges.

    At the end of a wall it would be pulled apart, and the checks of walls do not see laps.
    """
    return isinstance(column, ColumnSpec) and bool(column.lap) and not column.jacket


def breaches(before: Building, after: Building, works: Sequence[Work]) -> dict[str, list[str]]:
    """Return each rule that some works break, with the places at which they do."""
    found: dict[str, list[str]] = {}
    for rule, place in (
        *_of_jackets(after, _names(works, "concrete_jacket")),
        *_of_layers(before, after, _names(works, "thicken_wall")),
        *_of_bays(after, works),
        *_of_wraps(after, _names(works, "frp_wrap", "steel_jacket")),
        *(("A footing overlaps another", name) for name in new_overlaps(before, after)),
        *_of_kept_places(KeptFree(before), works),
    ):
        found.setdefault(rule, []).append(place)
    return found


def new_overlaps(before: Building, after: Building) -> list[str]:
    """Return the members whose footings overlap another's only after the works."""
    old, new = (overlapping(expanded(one)) if one.footings else [] for one in (before, after))
    return [name for name in new if name not in old]


def _names(works: Sequence[Work], *types: str) -> set[str]:
    return {place.name for work in works if work.type in types for place in work.places}


def _of_jackets(building: Building, names: set[str]) -> Iterator[tuple[str, str]]:
    if not names:
        return
    stacks, sections = Stacks(building, "column"), dict[str, Any](building.sections)
    pieces = [piece for piece in stacks.pieces if piece.name in names]
    for piece, beams in zip(pieces, beams_at(building, pieces), strict=True):
        spec = sections[piece.section]
        if misfit := jacket_misfit(spec.jacket, spec, beams):
            yield f"A jacket {misfit}", piece.name
        if stacks.is_on_ground(piece):
            continue
        lower = next((sections[one.section] for one in stacks.under(piece)), None)
        if getattr(lower, "jacket", None) is None:
            yield "A jacket does not run down to the foundation", piece.name
        elif grows_upwards(spec, lower):
            yield "A jacket is larger than the one under it", piece.name
        elif _has_unmatched_bars(spec.jacket, lower):
            yield "A jacket has bars with no match below", piece.name


def grows_upwards(upper: Any, lower: Any) -> bool:
    """Return whether a column's section, with any jacket, overhangs the one under it."""

    def sides(spec: Any) -> list[float]:
        added = 2 * spec.jacket.t if spec.jacket else 0.0
        return sorted(side + added for side in (spec.b or spec.d, spec.h or spec.d))

    return any(a > b + _ROUND_OFF for a, b in zip(sides(upper), sides(lower), strict=True))


def _has_unmatched_bars(jacket: JacketSpec, lower: Any) -> bool:
    above, below = parse_bars(jacket.bars), parse_bars(lower.jacket.bars)
    is_heavier = sum(map(bar_area, above)) > sum(map(bar_area, below)) + _ROUND_OFF
    return is_heavier or len(above) > len(below) or max(above) > max(below)


def _of_layers(before: Building, after: Building, names: set[str]) -> Iterator[tuple[str, str]]:
    if not names:
        return
    stacks, now = Stacks(before, "wall"), pieces_of(after, "wall")

    def added(piece: Piece) -> float:
        middle, old = middle_of(piece.plan), getattr(before.sections[piece.section], "t", 0.0)
        same = (p for p in now if p.storey == piece.storey and lies_on(middle, p.plan))
        return max(getattr(after.sections[p.section], "t", 0.0) for p in same) - old

    for piece in (piece for piece in stacks.pieces if piece.name in names):
        if added(piece) < THINNEST_LAYER - _ROUND_OFF:
            yield f"A wall's new layer is thinner than {1000 * THINNEST_LAYER:g} mm", piece.name
        below = min(map(added, stacks.under(piece)), default=0.0)
        if not stacks.is_on_ground(piece) and below < added(piece) - _ROUND_OFF:
            how = (
                "is thicker than that under it" if below else "does not run down to the foundation"
            )
            yield f"A wall's new layer {how}", piece.name


def _of_bays(building: Building, works: Sequence[Work]) -> Iterator[tuple[str, str]]:
    places = [place for work in works if work.type in _IN_BAYS for place in work.places]
    walls = pieces_of(building, "wall") if places else []
    columns = pieces_of(building, "column") if places else []
    lapped = [
        piece for piece in columns if piece.ends and has_open_lap(building.sections[piece.section])
    ]

    def wall_at(place: Place, storey: int) -> Piece | None:
        middle = middle_of((place.start, place.end))
        return next((p for p in walls if p.storey == storey and lies_on(middle, p.plan)), None)

    for place in places:
        own, lower = wall_at(place, place.storey), wall_at(place, place.storey - 1)
        below = (one for one in places if one.storey == place.storey - 1)
        middle = middle_of((place.start, place.end))
        is_braced = any(lies_on(middle, (one.start, one.end)) for one in below)
        if place.storey > 1 and not lower and (own or not is_braced):
            yield f"A new {place.kind} does not run down to the foundation", place.name
        if own and place.kind == "wall":
            spec: Any = building.sections[own.section]
            if misfit := wall_misfit(spec, own.length):
                yield f"A new wall {misfit}", place.name
            if any(p.storey == own.storey and lies_on(p.plan[0], own.plan) for p in lapped):
                yield "A new wall pulls on a column's laps, which no jacket bridges", place.name
            if lower and spec.t > (getattr(building.sections[lower.section], "t", None) or 0.0):
                yield "A new wall is thicker than the one under it", place.name


def _of_wraps(building: Building, names: set[str]) -> Iterator[tuple[str, str]]:
    for beam in pieces_of(building, "beam") if names else ():
        wrap = getattr(building.sections[beam.section], "wrap", None)
        if beam.name in names and wrap and wrap.slab is None:
            yield "A closed wrap goes round a beam, through any slab on it", beam.name


def _of_kept_places(kept: KeptFree, works: Sequence[Work]) -> Iterator[tuple[str, str]]:
    for work in works:
        for place in work.places:
            plan = place.start, place.end
            if (
                kept.bars_bay(place.storey, plan)
                if work.type in _IN_BAYS
                else kept.bars_member(place.name, place.storey, plan)
            ):
                yield "Works lie in what is to be kept free", place.name
