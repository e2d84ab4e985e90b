"""Decides whether a wall line goes on across a gap between two of its pieces."""

from collections.abc import Sequence

import shapely

from ifc_checker.base.units import Metres
from ifc_checker.geometry.axes import Axis
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import Interval, length_of, overlap, uncovered
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.model.sizes import HEAD_HEIGHT
from ifc_checker.plan.floors.planes import joint_of
from ifc_checker.plan.lines.in_plane import MemberFinder
from ifc_checker.plan.result import InWall, Piece
from ifc_checker.plan.tolerances import BEDDING, WIDEST_GAP

_WIDEST_JUNCTION: Metres = 1.0
"""A gap up to this wide may hold nothing but a skew cross wall and the wedges beside it."""
_LONGEST_SEAT: Metres = 0.6
"""A floor beam rests on the walls at its ends for less than this. A bond beam goes on along them."""


def is_bridged(
    gap: Interval,
    axis: Axis,
    thickness: float,
    before: Piece,
    walls: Index[Piece],
    members: MemberFinder,
    doorways: Sequence[Interval],
) -> bool:
    """Whether cross walls, columns and doorways fill a gap, or beams span the rest. `before` is the piece before it."""
    start, end = gap
    if length_of(gap) <= GAP:
        return True
    if length_of(gap) >= WIDEST_GAP:
        return False
    path = shapely.LineString([axis.point(start - GAP), axis.point(end + GAP)])
    cross_walls = [joint_of(wall, axis) for wall in walls.near(path, thickness / 2) if axis.crosses(wall.axis)]
    columns = [column.stretch for column in members.columns_in(axis, gap, thickness)]
    # A square end against a skew wall leaves a wedge, which is no gap.
    wedge = thickness / 2 if cross_walls and length_of(gap) < _WIDEST_JUNCTION else 0.0
    clear = uncovered(gap, [*cross_walls, *columns, *doorways], GAP + wedge)
    if not clear:
        return True
    beams = [
        beam
        for beam in members.beams_in(axis, gap, thickness)
        if before.floor + HEAD_HEIGHT < beam.member.bottom < before.ceiling + GAP
    ]
    if any(overlap(wall, stretch) > -GAP for wall in cross_walls for stretch in clear):
        # A wall that stops short of a cross wall has ended, even if a floor beam goes on to that wall.
        beams = [beam for beam in beams if not _is_floor_beam(beam, gap, before)]
    covers = [beam.stretch for beam in beams] + cross_walls
    return not any(uncovered(stretch, covers) for stretch in clear)


def _is_floor_beam(beam: InWall, gap: Interval, before: Piece) -> bool:
    """Whether a beam lies at the top of the wall, and spans only the gap."""
    start, end = gap
    return (
        beam.member.top > before.top - BEDDING and beam.start > start - _LONGEST_SEAT and beam.end < end + _LONGEST_SEAT
    )
