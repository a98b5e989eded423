"""The existing members that a retrofit measure picks, and giving them another section."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from osp_pushover.building.input_errors import PlacedError, known_name, placed_at
from osp_pushover.building.name_matching import folded, matching, suggestion
from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.grid import ColumnsSpec, SpansSpec, WallsSpec
from osp_pushover.building.schema.measures import Measure, OnMembers, Wrapping
from osp_pushover.building.schema.sections import BeamSpec, ColumnSpec, ReinforcedSpec, WallSpec
from osp_pushover.files.names import quoted
from osp_pushover.retrofits.expansions import expanded, laid_out
from osp_pushover.structure.plan.drawing import grid_of
from osp_pushover.structure.plan.grid import Grid, each_word, storey_words
from osp_pushover.structure.plan.layout import Layout
from osp_pushover.structure.plan.lines import (
    Point,
    Run,
    Span,
    axis_of,
    direction_of,
    ends_of,
    length_of,
    runs,
    span_of,
    spans_in,
)

_GRID_MEMBER = re.compile(r"(column|(?:coupling )?beam|wall|infill|brace) (.+)/(\d{1,9})( .*)?")
_SECTIONS: dict[str, type] = {"column": ColumnSpec, "beam": BeamSpec, "wall": WallSpec}
_SKEW = 0.35
"""A member also acts along an axis if the cosine of its angle to it is above this, as at 70°."""


@dataclass(frozen=True)
class Piece:
    """One storey of a column or straight wall, a beam or a panel, with its entry of `sections`.

    `length` is between joints, and `width` a wall's or panel's length in plan. One in plan has its
    `ends`, which are the same point for a column, and the `spans` between them; one that was given
    by hand has its `joints`. Either lies on the line `plan`, seen from above.
    """

    name: str
    kind: str
    storey: int
    section: str
    length: float
    axes: tuple[str, ...]
    width: float = 0.0
    ends: Span | None = None
    joints: tuple[str, ...] = ()
    rotation: float = 0.0
    is_in_wall: bool = False
    spans: tuple[Span, ...] = ()
    offset: Point = (0.0, 0.0)
    plan: Span = ((0.0, 0.0), (0.0, 0.0))


def piece_name(member: str) -> str:
    """Return the name of the column or panel that a member is a part or a strut of."""
    for ending in (" part ", " rising", " falling"):
        if ending in member and "/" in member:
            return member.rpartition(ending)[0]
    return member


def piece_along(grid: Grid, run: Run, kind: str, storey: int, section: str) -> Piece:
    """Return the beam, wall, panel or braced bay on a run of a storey."""
    height = grid.levels[storey] - grid.levels[storey - 1]
    length, width = (length_of(run), 0.0) if kind == "beam" else (height, length_of(run))
    axes = tuple(a for a, share in zip("xy", direction_of(run), strict=True) if abs(share) > _SKEW)
    name = f"{kind} {grid.span_name(run)}/{storey}"
    spans, ends = tuple(spans_in(run)), ends_of(run)
    return Piece(name, kind, storey, section, length, axes, width, ends, spans=spans, plan=ends)


def pieces_of(building: Building, kind: str) -> list[Piece]:
    """Return a building's columns, beams, walls or infills."""
    on_grid = _grid_pieces(laid_out(building), kind) if building.has_plan else ()
    return [*on_grid, *(_given_pieces(building, kind) if building.members else ())]


def _grid_pieces(layout: Layout, kind: str) -> Iterator[Piece]:
    grid = layout.grid
    for number, storey in layout.storeys.items():
        height = grid.levels[number] - grid.levels[number - 1]
        if kind == "column":
            on_walls = {point for span in storey.walls for point in span}
            for point, column in sorted(storey.columns.items(), key=lambda item: item[0][::-1]):
                name = f"column {grid.joint_name(point, number)}"
                yield Piece(
                    name, kind, number, column.section, height, ("x", "y"), ends=(point, point),
                    rotation=column.rotation, is_in_wall=point in on_walls, offset=column.offset,
                    plan=(point, point),
                )  # fmt: skip
            continue
        placed = {s: one for s, one in getattr(storey, f"{kind}s").items() if not one.opening}
        uprights = storey.uprights()
        for run in runs(placed, _goes_on(layout, number, kind)):
            if kind != "infill" or uprights.issuperset(ends_of(run)):
                yield piece_along(grid, run, kind, number, placed[span_of(*run[:2])].section)


def _goes_on(layout: Layout, number: int, kind: str) -> Callable[[Span, Point, Span], bool]:
    """Return the test of whether two spans in line are one member."""
    storey = layout.storeys[number]
    placed = getattr(storey, f"{kind}s")
    stops = set() if kind == "wall" else storey.uprights()
    if kind == "beam":
        meeting = Counter(point for span in placed for point in span)
        stops |= layout.storey(number + 1).uprights() | {p for p, n in meeting.items() if n > 2}
    return lambda one, at, other: at not in stops and placed[one].section == placed[other].section


def _given_pieces(building: Building, kind: str) -> Iterator[Piece]:
    structure = expanded(building)
    positions = {joint.name: joint.position for joint in structure.joints}
    for member in structure.members:
        spec = building.members.get(member.name)
        if spec and member.kind == kind:
            start, end = positions[member.i], positions[member.j]
            along = member.depth_axis if kind == "wall" else (end[0] - start[0], end[1] - start[1])
            axes = tuple(a for n, a in enumerate("xy") if kind == "column" or abs(along[n]) > 1e-6)
            section = known_name(spec.section, building.sections, "section")
            length, width = math.dist(start, end), spec.wall_length or 0.0
            if spec.panel:  # each of a panel's two struts stands for half of it
                length, width = spec.panel.height, spec.panel.length / 2
            plan = (start[0], start[1]), (end[0], end[1])
            if kind == "wall":
                dx, dy = along[0] * width / 2, along[1] * width / 2
                plan = (start[0] - dx, start[1] - dy), (start[0] + dx, start[1] + dy)
            yield Piece(
                member.name, kind, member.storey, section, length, axes, width,
                joints=(member.i, member.j), plan=plan,
            )  # fmt: skip


def picked(building: Building, measure: OnMembers, kind: str) -> list[Piece]:
    """Return the pieces of a kind that meet all of a measure's keys, or raise an error."""
    if measure.failed:
        problem = "this needs an assessment; use apply_measures or the retrofit command"
        raise PlacedError(problem, "failed")
    every = pieces = pieces_of(building, kind)
    if not every:
        raise PlacedError(f"the building has no {kind}; remove this measure")
    if measure.storeys != ("all",):
        storeys = storeys_of(building, measure, max(piece.storey for piece in every))
        pieces = [piece for piece in pieces if piece.storey in storeys]
    if measure.section:
        names = {
            known_name(word, building.sections, "section", "section") for word in measure.section
        }
        pieces = [piece for piece in pieces if names & _ancestry(piece.section)]
    if words := measure.at or measure.along:
        key = "at" if measure.at else "along"
        if not building.has_plan:
            raise PlacedError("the building has no grid; name the members or their section", key)
        with placed_at(key):
            pieces = _within(pieces, grid_of(building), words, kind)
    if measure.members:
        named = {piece.name for piece in every}.intersection(measure.members)
        for word in (word for word in measure.members if word not in named):
            named.update(piece.name for piece in named_pieces(building, every, word))
        pieces = [piece for piece in pieces if piece.name in named]
    if not pieces:
        raise PlacedError(f"no {kind} meets all of this measure's keys; check where it is to go")
    return pieces


def picked_concrete(building: Building, measure: OnMembers, kind: str) -> list[Piece]:
    """Return the picked pieces, which must be of reinforced concrete."""
    pieces = picked(building, measure, kind)
    # Only a wrap fits a column that has a beam's or a wall's section.
    wanted = ReinforcedSpec if isinstance(measure, Wrapping) else _SECTIONS[kind]
    for piece in pieces:
        if not isinstance(spec := building.sections[piece.section], wanted):
            raise PlacedError(
                f'{piece.name} has the {spec.type} section "{piece.section}", which this measure '
                f"cannot change; pick only reinforced-concrete {kind}s"
            )
    return pieces


def storeys_of(building: Building, measure: Measure, top: int = 0) -> list[int]:
    """Return a measure's storeys. `top` is the highest of a building with no grid."""
    grid = grid_of(building) if building.has_plan else Grid({}, {}, (0.0,) * (top + 1))
    with placed_at("storeys"):
        return grid.storeys(measure.storeys)


def _ancestry(section: str) -> set[str]:
    """Return a section's name, and those that it had before earlier measures."""
    return {section, *(section[: found.start()] for found in re.finditer(r"\+", section))}


def _within(pieces: Sequence[Piece], grid: Grid, words: Sequence[str], kind: str) -> list[Piece]:
    """Return the pieces at some places. Here "all", "x" and "y" also reach beyond the grid."""
    plain, placed = {folded(word) for word in each_word(words)}, [p for p in pieces if p.ends]
    if kind == "column":
        points = set(grid.points(words))
        return [p for p in placed if p.ends and ("all" in plain or p.ends[0] in points)]
    spans = set(grid.spans(words))
    return [
        piece
        for piece in placed
        if spans.intersection(piece.spans) or plain & {"all", "xy"[axis_of(piece.spans[0])]}
    ]


def named_pieces(building: Building, pieces: Sequence[Piece], word: str) -> list[Piece]:
    """Return the pieces that a member's name stands for; none if it is of another kind.

    Coupling beams and the beams of landings are of no kind that a measure takes.
    """
    if given := matching(word, building.members):
        return [piece for piece in pieces if piece.name == given]
    found = _GRID_MEMBER.fullmatch(folded(word)) if building.has_plan else None
    if found is None:
        mend = suggestion(word, [piece.name for piece in pieces])
        raise PlacedError(f"no member {quoted(word)}; {mend}", "members")
    if found[1] == "coupling beam" or (found[4] or "").startswith(" at "):
        return []
    alike = [p for p in pieces if p.kind == found[1] and p.storey == int(found[3])]
    if same := [p for p in alike if folded(p.name) == f"{found[1]} {found[2]}/{found[3]}"]:
        return same
    with placed_at("members"):
        return _within(alike, grid_of(building), [found[2]], found[1])


def with_sections(
    building: Building, pieces: Sequence[Piece], suffix: str, change: Callable[[Any], Any]
) -> Building:
    """Return a building in which some pieces have `change` of their section, under a new name."""
    sections, names = dict(building.sections), {}
    for old in dict.fromkeys(piece.section for piece in pieces):
        names[old] = add_named(sections, f"{old}+{suffix}", change(building.sections[old]))
    changed = building.model_copy(update={"sections": sections})
    return placed_again(changed, pieces, lambda piece: names[piece.section])


def add_named(entries: dict[str, Any], name: str, entry: Any) -> str:
    """Add an entry unless it is there, and return its name, which is numbered if it was taken."""
    taken = {folded(key): key for key in entries}
    for candidate in (name if n == 1 else f"{name} ({n})" for n in count(1)):
        key = taken.get(folded(candidate), candidate)
        if entries.setdefault(key, entry) == entry:
            break
    return key


def placed_again(
    building: Building, pieces: Sequence[Piece], section_of: Callable[[Piece], str]
) -> Building:
    """Return a building with entries added that give pieces of one kind other sections."""
    members = dict(building.members)
    places: dict[tuple[str, float, Point, int], list[Span]] = {}
    for piece in pieces:
        if piece.ends:
            key = (section_of(piece), piece.rotation, piece.offset, piece.storey)
            places.setdefault(key, []).append(piece.ends)
        else:
            update = {"section": section_of(piece)}
            members[piece.name] = members[piece.name].model_copy(update=update)
    storeys: dict[tuple[str, float, Point, tuple[Span, ...]], list[int]] = {}
    for (section, rotation, offset, storey), spans in places.items():
        storeys.setdefault((section, rotation, offset, tuple(spans)), []).append(storey)
    block = f"{pieces[0].kind}s"
    entries = tuple(
        _entry(grid_of(building), block, *key, numbers) for key, numbers in storeys.items()
    )
    changes = {block: getattr(building, block) + entries} if entries else {}
    return building.model_copy(update=changes | ({"members": members} if members else {}))


def _entry(
    grid: Grid,
    block: str,
    section: str,
    rotation: float,
    offset: Point,
    spans: Sequence[Span],
    storeys: Sequence[int],
) -> ColumnsSpec | SpansSpec:
    words = [place_word(grid, span) for span in spans]
    data = {"section": section, "storeys": storey_words(storeys)}
    if spans[0][0] != spans[0][1]:
        return (WallsSpec if block == "walls" else SpansSpec).from_data({**data, "along": words})
    turned = {"rotation": rotation} if rotation else {}
    moved = {"offset": offset} if any(offset) else {}
    return ColumnsSpec.from_data({**data, "at": words, **turned, **moved})


def place_word(grid: Grid, ends: tuple[Point, Point]) -> str:
    """Return the word for a column's point, or for a span."""
    return grid.name(ends[0]) if ends[0] == ends[1] else grid.span_word(ends)
