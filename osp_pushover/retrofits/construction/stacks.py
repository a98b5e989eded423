"""Columns and walls as they stand on one another, from the ground up."""

from collections import defaultdict
from collections.abc import Hashable, Iterable

from osp_pushover.building.schema.building import Building
from osp_pushover.retrofits.expansions import expanded
from osp_pushover.retrofits.measures.member_selection import Piece, piece_name, pieces_of
from osp_pushover.structure.footings import standing_members


class Stacks:
    """The `pieces` of one kind, "column" or "wall", and what each stands on."""

    def __init__(self, building: Building, kind: str) -> None:
        self.pieces = sorted(pieces_of(building, kind), key=lambda piece: piece.storey)
        self._standing = {piece_name(m.name) for m in standing_members(expanded(building))}
        self._by_head: dict[Hashable, list[Piece]] = defaultdict(list)
        for piece in self.pieces:
            for head in _faces(piece, 1):
                self._by_head[head].append(piece)

    def under(self, piece: Piece) -> list[Piece]:
        """Return the pieces that one stands on."""
        return list(dict.fromkeys(p for foot in _faces(piece, 0) for p in self._by_head[foot]))

    def is_on_ground(self, piece: Piece) -> bool:
        """Return whether a piece stands on its footing."""
        return piece.name in self._standing or bool(piece.ends and piece.storey == 1)

    def whole(self) -> list[list[Piece]]:
        """Return each stack that reaches the ground, from the bottom up."""
        stacks: dict[Piece, list[Piece]] = {}
        for piece in self.pieces:
            self._add(piece, stacks)
        distinct = {id(stack): stack for stack in stacks.values() if stack}
        return [sorted(stack, key=lambda piece: piece.storey) for stack in distinct.values()]

    def _add(self, piece: Piece, stacks: dict[Piece, list[Piece]]) -> None:
        """Join a piece to the stacks under it. One that hangs gets an empty stack."""
        if piece in stacks:
            return
        stacks[piece] = []
        under = [] if self.is_on_ground(piece) else self.under(piece)
        for lower in under:
            self._add(lower, stacks)
        if self.is_on_ground(piece) or (under and all(stacks[lower] for lower in under)):
            joined = [*dict.fromkeys(p for lower in under for p in stacks[lower]), piece]
            stacks.update(dict.fromkeys(joined, joined))


def _faces(piece: Piece, end: int) -> Iterable[Hashable]:
    """Return keys for the foot (0) or the head (1) of a piece, which are equal where two meet."""
    if piece.joints:
        return (piece.joints[end],)
    return [(place, piece.storey - 1 + end) for place in piece.spans or (piece.plan,)]
