"""The groups of members, and the bays, for which measures may be proposed.

Like members share a slot, so that they get like works. A jacket, a wall, a layer or a braced bay
has one size from the foundation to its top storey, so whatever is chosen can be built.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean
from typing import Any, get_args

import shapely

from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.measures import EnlargeFooting, Haunches, JointWrap, Measure
from osp_pushover.building.schema.retrofit import Proposable
from osp_pushover.building.schema.sections import BeamSpec, ColumnSpec, InfillSpec, WallSpec
from osp_pushover.results.studies.retrofit import CaseOutline
from osp_pushover.retrofits.construction import rules
from osp_pushover.retrofits.construction.keep_free import KeptFree, lies_on
from osp_pushover.retrofits.construction.stacks import Stacks
from osp_pushover.retrofits.expansions import expanded
from osp_pushover.retrofits.measures.footings import strip_width
from osp_pushover.retrofits.measures.member_selection import Piece, piece_name, pieces_of
from osp_pushover.retrofits.measures.strengthening import beams_at
from osp_pushover.retrofits.search.sizes import SIZES
from osp_pushover.retrofits.search.wall_and_brace_sites import Bay, open_bays, sites_along, twisting
from osp_pushover.structure.footings import outlines_of

STACKED = ("thicken", "wall", "brace", "jacket")
"""The roles whose measures rise from the foundation."""
_SECTIONS = {"column": ColumnSpec, "beam": BeamSpec, "wall": WallSpec, "infill": InfillSpec}
_ROUND_OFF = 1e-6
_HAUNCH_SHARE = 0.2
"""The most of a column's height, or of a beam's span, that one haunch may take."""


@dataclass(frozen=True, eq=False)
class Slot:
    """The `sizes` of a `role`, for some existing `pieces` or for some `bays`.

    A joint can be wrapped against a push only along its `open_axes`. Thickening `adds_twist` in a
    building that twists about its walls. New walls need jackets on their `lapped` end columns.
    """

    role: str
    sizes: tuple[Measure, ...]
    axes: tuple[str, ...]
    pieces: tuple[Piece, ...] = ()
    bays: tuple[Bay, ...] = ()
    open_axes: frozenset[str] = field(default_factory=frozenset)
    adds_twist: bool = False
    lapped: tuple[Piece, ...] = ()

    @cached_property
    def members(self) -> frozenset[str]:
        """The names of its pieces."""
        return frozenset(piece.name for piece in self.pieces)

    @cached_property
    def storeys(self) -> list[int]:
        """The storeys that it can reach, from the lowest."""
        return sorted({p.storey for p in self.pieces} | {n for bay in self.bays for n in bay.words})


def proposed_slots(building: Building, cases: Collection[CaseOutline]) -> list[Slot]:
    """Return the slots for a building whose pushes went as `cases`, in the order of the work."""
    survey = _Survey(building, cases)
    slots = [*survey.infill(), *survey.walls(), *survey.bays(), *survey.columns(), *survey.beams()]
    slots += survey.footings()
    useful = [slot for slot in slots if slot.sizes and set(slot.axes) & survey.twists.keys()]
    jacketed = {piece for slot in useful if slot.role == "jacket" for piece in slot.pieces}
    useful = [slot for slot in useful if jacketed.issuperset(slot.lapped)]
    return sorted(useful, key=lambda slot: list(SIZES).index(slot.role))


def _grouped(pieces: Iterable[Piece], key: Callable[[Piece], Hashable]) -> list[tuple[Piece, ...]]:
    groups: dict[Hashable, list[Piece]] = defaultdict(list)
    for piece in pieces:
        groups[piece.storey, piece.axes, piece.section, key(piece)].append(piece)
    return [tuple(group) for group in groups.values()]


class _Survey:
    """A building, with what may be done to it."""

    def __init__(self, building: Building, cases: Collection[CaseOutline]) -> None:
        self._building, self._structure = building, expanded(building)
        self._specs: dict[str, Any] = dict(building.sections)
        self._kept = KeptFree(building)
        self._footings = {piece_name(n): one for n, one in outlines_of(self._structure).items()}
        self._pieces = {kind: pieces_of(building, kind) for kind in _SECTIONS}
        columns = self._pieces["column"]
        self._beams_at = dict(zip(columns, beams_at(building, columns), strict=True))
        corners = list(zip(*(joint.position for joint in self._structure.joints), strict=True))
        self._extents = [(min(corners[n]), max(corners[n])) for n in (0, 1)]
        self.twists = {
            axis: twisting(self._extents[1 - n], n, fmean(c.twist for c in cases if c.axis == axis))
            for n, axis in enumerate("xy")
            if any(case.axis == axis for case in cases)
        }
        bays = open_bays(building, self._kept)
        self._sites = [
            (axis, site)
            for axis, twists in self.twists.items()
            for site in sites_along(bays, self._extents, "xy".index(axis), twists)
        ]
        self._lapped = [self._lapped_ends(site) for _, site in self._sites]

    def _lapped_ends(self, site: tuple[Bay, ...]) -> tuple[Piece, ...]:
        return tuple(
            piece
            for piece in self._pieces["column"]
            if piece.ends and rules.has_open_lap(self._specs[piece.section])
            if any(piece.storey in bay.words and lies_on(piece.plan[0], bay.span) for bay in site)
        )

    def _may_change(self, piece: Piece) -> bool:
        is_kept = self._kept.bars_member(piece.name, piece.storey, piece.plan)
        return isinstance(self._specs[piece.section], _SECTIONS[piece.kind]) and not is_kept

    def _changeable(self, kind: str) -> list[Piece]:
        return [piece for piece in self._pieces[kind] if self._may_change(piece)]

    def _sizes(self, role: str, fits: Callable[[Any], object] = bool) -> tuple[Any, ...]:
        allow = self._building.retrofit.allow
        types = get_args(Proposable) if allow is None else allow
        return tuple(size for size in SIZES[role] if size.type in types and fits(size))

    def _slot(
        self, role: str, pieces: Sequence[Piece], fits: Callable[[Any], object] = bool, **keys: Any
    ) -> Slot:
        axes = tuple(sorted({axis for piece in pieces for axis in piece.axes}))
        return Slot(role, self._sizes(role, fits), axes, tuple(pieces), **keys)

    def infill(self) -> Iterator[Slot]:
        panels = [p for p in self._changeable("infill") if not self._specs[p.section].separated]
        for group in _grouped(panels, lambda piece: bool(piece.ends)):
            ways = [s for s in self._sizes("free") if group[0].ends or s.type == "remove_infill"]
            yield Slot("free", tuple(ways[:1]), group[0].axes, group)
            yield Slot("anchor", self._sizes("anchor"), ("x", "y"), group)

    def walls(self) -> Iterator[Slot]:
        for group in _grouped(self._changeable("wall"), lambda piece: round(piece.width, 1)):
            yield self._slot("dowels", group)
        for pieces in self._like_stacks("wall", lambda _, __: True):
            twists = any(self.twists.get(axis) for axis in pieces[0].axes)
            yield self._slot("thicken", pieces, adds_twist=twists)

    def _like_stacks(
        self, kind: str, goes_on: Callable[[Piece, list[Piece]], bool]
    ) -> list[list[Piece]]:
        """Return groups of like stacks, each as high as every piece in it `goes_on` those under."""
        stacks = Stacks(self._building, kind)
        groups: dict[Hashable, list[Piece]] = defaultdict(list)
        for stack in stacks.whole():
            stops = (
                p.storey for p in stack if not (self._may_change(p) and goes_on(p, stacks.under(p)))
            )
            stop = min(stops, default=stack[-1].storey + 1)
            if pieces := [piece for piece in stack if piece.storey < stop]:
                key = tuple(
                    (p.storey, p.section, p.axes, round(p.width, 1), len(self._beams_at.get(p, ())))
                    for p in pieces
                )
                sites = tuple(not set(pieces).isdisjoint(lapped) for lapped in self._lapped)
                groups[key, sites] += pieces
        return list(groups.values())

    def columns(self) -> Iterator[Slot]:
        for pieces in self._like_stacks("column", self._takes_jacket):
            yield self._jackets(pieces)
        split = {piece_name(m.name) for m in self._structure.members if " part " in m.name}
        free = [piece for piece in self._changeable("column") if not piece.is_in_wall]
        for group in _grouped(free, lambda p: (self._beam_axes(p), p.name in split)):
            yield from self._on_columns(group, group[0].name in split)

    def _jackets(self, pieces: Sequence[Piece]) -> Slot:
        columns = [(self._specs[piece.section], self._beams_at[piece]) for piece in pieces]
        return self._slot(
            "jacket", pieces, lambda size: not any(rules.jacket_misfit(size, *c) for c in columns)
        )

    def _takes_jacket(self, piece: Piece, under: list[Piece]) -> bool:
        spec, lower = self._specs[piece.section], [self._specs[one.section] for one in under]
        if spec.jacket or not all(isinstance(one, ColumnSpec) for one in lower):
            return False
        return not any(rules.grows_upwards(spec, one) for one in lower)

    def _beam_axes(self, column: Piece) -> tuple[str, ...]:
        return tuple(sorted(beam.axis for beam in self._beams_at[column]))

    def _on_columns(self, group: tuple[Piece, ...], is_split: bool) -> Iterator[Slot]:
        spec, axes = self._specs[group[0].section], self._beam_axes(group[0])
        if not spec.wrap:
            yield self._slot("wrap", group)
        yield self._slot("collar", group)
        # A sheet lies on a face that is parallel to the push, and that no cross beam covers.
        open_axes = frozenset(a for a in "xy" if len(axes) < 4 and len(axes) - axes.count(a) < 2)
        spans = (p.length for p in self._pieces["beam"] if _meet(p, group))
        room = _HAUNCH_SHARE * min([group[0].length / (1 + is_split), *spans])

        def fits(size: JointWrap | Haunches) -> bool:
            return size.length <= room if isinstance(size, Haunches) else bool(open_axes)

        if axes:
            yield self._slot("joint", group, fits, open_axes=open_axes)

    def beams(self) -> Iterator[Slot]:
        loads = {load.member: round(load.load[2]) for load in self._structure.gravity.members}
        for group in _grouped(
            self._changeable("beam"), lambda p: (round(p.length, 1), loads.get(p.name))
        ):
            spec = self._specs[group[0].section]
            if not spec.wrap:
                yield self._slot("wrap", group)
            sizes = tuple(size for size in self._sizes("laminate") if size.b <= spec.b)
            yield Slot("laminate", sizes, ("x", "y"), group)

    def bays(self) -> Iterator[Slot]:
        for (axis, site), lapped in zip(self._sites, self._lapped, strict=True):
            yield Slot("brace", self._sizes("brace"), (axis,), bays=site)
            yield from self._new_walls(site, axis, lapped)

    def _new_walls(
        self, site: tuple[Bay, ...], axis: str, lapped: tuple[Piece, ...]
    ) -> Iterator[Slot]:
        """Yield the slot of a site's walls, and those of the dowels and strips at their feet."""
        storeys = {number for bay in site for number in bay.words}
        tallest = max((p.length for p in self._pieces["column"] if p.storey in storeys), default=0)
        most = min(bay.thinnest for bay in site)
        sizes = self._sizes("wall", lambda s: s.t <= most and not rules.wall_misfit(s, tallest))
        yield Slot("wall", sizes, (axis,), bays=site, lapped=lapped)
        if self._building.has_plan:
            yield Slot("dowels", self._sizes("dowels"), (axis,), bays=site)
        if self._building.has_plan and self._footings:
            reach = strip_width(self._building) / 2
            strips = [
                shapely.LineString(bay.span).buffer(reach, cap_style="square") for bay in site
            ]
            yield Slot("footing", self._footing_sizes(strips), (axis,), bays=site)

    def footings(self) -> Iterator[Slot]:
        sizes = {piece_name(one.member): one.size for one in self._structure.footings}
        pieces = [
            piece
            for piece in self._pieces["column"] + self._pieces["wall"]
            if piece.name in sizes
            and not self._kept.bars_member(piece.name, piece.storey, piece.plan)
        ]
        groups = _grouped(pieces, lambda p: (p.kind, sizes[p.name], len(self._beams_at.get(p, ()))))
        for group in groups:
            places = [self._footings[piece.name] for piece in group]
            yield Slot("footing", self._footing_sizes(places), ("x", "y"), group)

    def _footing_sizes(self, outlines: Sequence[shapely.Polygon]) -> tuple[Measure, ...]:
        """Return the sizes by which footings can grow, if their neighbours grow as much."""

        def fits(size: EnlargeFooting) -> bool:
            return not any(
                own.buffer(2 * size.by - _ROUND_OFF, join_style="mitre").intersects(other)
                for own in outlines
                for other in self._footings.values()
                if not own.contains(other.centroid)
            )

        return self._sizes("footing", fits)


def _meet(beam: Piece, columns: Sequence[Piece]) -> bool:
    return any(beam.storey == one.storey and one.plan[1] in beam.plan for one in columns)
