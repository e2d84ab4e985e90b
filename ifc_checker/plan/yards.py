"""Finds the walls round a garden or a courtyard. They carry nothing, and must not lend the house their strength."""

from collections.abc import Callable, Sequence

import numpy as np
import shapely

from ifc_checker.plan.members import Member
from ifc_checker.plan.pieces import Piece

_REACH = 0.5
_LONGEST_FIN = 1.5
_MODELLED = 0.3
"""Roofs, or floors, say something only where they reach this share of the storey's wall length."""
_STEP = 0.25


def yard_walls(
    pieces: Sequence[Piece], over: Sequence[Member], under: Sequence[Member], stands_free: Callable[[Piece], bool]
) -> list[Piece]:
    """The pieces with no floor or roof over them that also have no floor beside them, or open air on both sides."""
    unroofed = _out_of_reach(pieces, over)
    if not unroofed:
        return []
    unfloored = set(_out_of_reach(pieces, under))
    return [piece for piece in unroofed if piece in unfloored or stands_free(piece)]


def _out_of_reach(pieces: Sequence[Piece], slabs: Sequence[Member]) -> list[Piece]:
    if not (pieces and slabs):
        return []
    positions = [np.arange(piece.bounds[0], piece.bounds[2], _STEP).tolist() for piece in pieces]
    points = [piece.axis.point(position) for piece, along in zip(pieces, positions, strict=True) for position in along]
    owners = np.repeat(np.arange(len(pieces)), list(map(len, positions)))
    tree = shapely.STRtree(shapely.points(points))
    near = np.unique(tree.query([slab.shape for slab in slabs], predicate="dwithin", distance=_REACH)[1])
    if len(near) < _MODELLED * len(points):
        return []
    reached = np.bincount(owners[near], minlength=len(pieces)) * _STEP
    return [
        piece
        for piece, length in zip(pieces, reached.tolist(), strict=True)
        if piece.length > _LONGEST_FIN and length < min(0.5 * piece.length, max(_LONGEST_FIN, 0.2 * piece.length))
    ]
