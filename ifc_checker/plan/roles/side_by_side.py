"""Finds the pieces that are leaves of one wall."""

from ifc_checker.base.units import Metres, Share
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import middle_of, overlap
from ifc_checker.plan.result import Piece

_WIDEST_CAVITY: Metres = 0.16
"""A cavity with its insulation is up to 150 mm wide. Walls that are farther apart are two walls."""
_APART: Share = 0.9
"""The centre lines of two leaves are at least this much of their mean thickness apart. Nearer pieces overlap."""
_LEAST_CONTACT: Metres = 0.1
"""Pieces that share less length or height only meet at their ends."""
_ALONGSIDE: Share = 0.2
"""Leaves share at least this much of the shorter one's length. Less is a lap at a jog in the wall."""


def leaves_side_by_side(pieces: Index[Piece]) -> dict[Piece, list[Piece]]:
    """For each piece that has any, the pieces that run close beside it."""
    leaves: dict[Piece, list[Piece]] = {}
    for first, second in pieces.pairs(_WIDEST_CAVITY):
        if _are_leaves(first, second):
            leaves.setdefault(first, []).append(second)
            leaves.setdefault(second, []).append(first)
    return leaves


def shared_face(piece: Piece, other: Piece) -> float:
    """The area over which the rectangles round two leaves face each other."""
    return _shared_length(piece, other) * overlap(piece.heights, other.heights)


def _shared_length(piece: Piece, other: Piece) -> float:
    return overlap(piece.stretch, piece.axis.interval(other.axis, *other.stretch))


def _are_leaves(first: Piece, second: Piece) -> bool:
    if not first.axis.is_parallel_to(second.axis):
        return False
    apart = abs(first.axis.offset(second.axis.point(middle_of(second.stretch))))
    least_length = max(_LEAST_CONTACT, _ALONGSIDE * min(first.length, second.length))
    return (
        apart > _APART * (first.thickness + second.thickness) / 2
        and _shared_length(first, second) > least_length
        and overlap(first.heights, second.heights) > _LEAST_CONTACT
    )
