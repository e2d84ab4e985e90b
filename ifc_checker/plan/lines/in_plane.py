"""Finds the beams and columns that lie in the plane of a wall."""

from collections.abc import Sequence
from typing import NamedTuple

from ifc_checker.base.units import Metres
from ifc_checker.geometry.axes import Axis, extent
from ifc_checker.geometry.intervals import Interval, overlap
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.plan.floors.contents import StoreyContents
from ifc_checker.plan.result import InWall, Member
from ifc_checker.plan.tolerances import IN_THE_WALL, LONGEST_STUB
from ifc_checker.plan.walls.footprints import strips_of
from ifc_checker.plan.walls.strips import Strip

_SHORTEST_LINTEL: Metres = 0.45
"""A short beam that seems to run across a wall is a lintel in a thick wall if it is this long. A joist is narrower."""


class InPlane(NamedTuple):
    """What else fills the plane of a line."""

    beams: Sequence[InWall]
    columns: Sequence[InWall]
    slabs: Sequence[Member]
    """The slabs, and the footings, whose sections are solid."""


class MemberFinder:
    """The beams and columns of one storey. A wall is given as its centre line, a stretch of that, and a thickness."""

    def __init__(self, contents: StoreyContents) -> None:
        self._beams, self._columns = contents.beams, contents.columns
        self.footings = contents.footings
        self._strips: dict[Member, list[Strip]] = {}

    def beams_in(self, axis: Axis, stretch: Interval, thickness: float) -> list[InWall]:
        """The level beams that run along the wall. Each leg of a bent beam counts by itself."""
        if not self._beams.things:
            return []
        beams = [
            _in_wall(beam, axis, strip)
            for beam in self._beams.near(axis.band(*stretch, thickness), 0.0)
            if beam.is_level
            for strip in self._strips_of(beam)
            if _runs_along(strip, axis)
        ]
        return [beam for beam in beams if _lies_in(beam, thickness) and overlap(beam.stretch, stretch) > 0]

    def columns_in(self, axis: Axis, stretch: Interval, thickness: float) -> list[InWall]:
        """The columns in the wall, or against one of its ends."""
        if not self._columns.things:
            return []
        start, end = stretch
        near = self._columns.near(axis.band(start - GAP, end + GAP, thickness), 0.0)
        columns = [_in_wall(column, axis, column) for column in near]
        return [column for column in columns if _lies_in(column, thickness)]

    def _strips_of(self, beam: Member) -> list[Strip]:
        if beam not in self._strips:
            self._strips[beam] = strips_of(beam.net_shape)
        return self._strips[beam]


def _in_wall(member: Member, axis: Axis, part: Member | Strip) -> InWall:
    reach = extent(axis, part.shape)
    return InWall(member, reach.start, reach.end, reach.right, reach.left)


def _runs_along(strip: Strip, axis: Axis) -> bool:
    is_stub = strip.length < LONGEST_STUB and strip.thickness > _SHORTEST_LINTEL
    return axis.is_parallel_to(strip.axis) or (is_stub and axis.is_square_to(strip.axis))


def _lies_in(member: InWall, thickness: float) -> bool:
    return overlap(member.across, (-thickness / 2, thickness / 2)) > IN_THE_WALL * min(thickness, member.width)
