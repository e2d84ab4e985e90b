"""Finds the walls that no roof, or no floor, comes near. Walls round a garden or a courtyard are among them."""

from collections.abc import Sequence

import numpy as np
import shapely

from ifc_checker.base.units import Metres, Share
from ifc_checker.plan.result import Member, Piece
from ifc_checker.plan.tolerances import BESIDE_A_SLAB

_LONGEST_FIN: Metres = 1.5
"""A buttress may stick out this far past the roof, and a garden wall may run as far under the eaves."""
_UNDER_THE_EAVES: Share = 0.2
"""A long garden wall may have this much of its length near the house."""
_MODELLED: Share = 0.3
"""Roofs, or floors, say something only where they reach this much of the storey's wall length."""
_PROBE_SPACING: Metres = 0.25
"""A wall is probed at this spacing, which is fine beside the longest fin."""


def out_of_reach(pieces: Sequence[Piece], slabs: Sequence[Member]) -> list[Piece]:
    """The pieces that the slabs come near for only a small part of their length."""
    if not (pieces and slabs):
        return []
    positions = [np.arange(piece.start, piece.end, _PROBE_SPACING).tolist() for piece in pieces]
    probes = [piece.axis.point(position) for piece, along in zip(pieces, positions, strict=True) for position in along]
    owners = np.repeat(np.arange(len(pieces)), list(map(len, positions)))
    tree = shapely.STRtree(shapely.points(probes))
    _, near = tree.query([slab.shape for slab in slabs], predicate="dwithin", distance=BESIDE_A_SLAB)
    reached_probes = sorted(set(near.tolist()))
    if len(reached_probes) < _MODELLED * len(probes):
        return []
    reached_lengths = np.bincount(owners[reached_probes], minlength=len(pieces)) * _PROBE_SPACING
    return [
        piece
        for piece, reached in zip(pieces, reached_lengths.tolist(), strict=True)
        if piece.length > _LONGEST_FIN
        and reached < min(piece.length / 2, max(_LONGEST_FIN, _UNDER_THE_EAVES * piece.length))
    ]
