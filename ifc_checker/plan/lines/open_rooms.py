"""Estimates the rooms of a storey whose outer bearing walls have a gap, or lack a side."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely
from shapely import Polygon

from ifc_checker.base.units import Metres, Ratio, Share
from ifc_checker.geometry.axes import axis_between
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.shapes import EMPTY, Point, Shape, coordinates, filled, grow, polygons, union, without_gaps
from ifc_checker.geometry.tolerances import FLUSH, GAP, MILLIMETRE
from ifc_checker.plan.result import Line, LineEnd
from ifc_checker.plan.tolerances import LEAST_FLOOR, TWO_GAPS

_AT_THE_END: Metres = 0.5
"""A pocket this near to an exposed end of a wall is the room that the wall would have closed."""
_WALLED_SIDES: Share = 0.62
"""A room has walls on this much of its perimeter. The crook of an L has at most 0.59, and a square with three 0.75."""
_TOUCHES_A_WALL: Metres = 3 * FLUSH
"""A pocket's edge this near to a wall lies along it. The pocket has been shrunk by a third of that."""
_PARTLY_ROOFED: Share = 0.3
"""An open room counts, as far as it is roofed, if it has a roof over this much of it. Less is only the eaves."""
_MOSTLY_OPEN: Ratio = 1.5
"""Where the roof is this many times as large as the rooms that walls show, it is the only guide to the plan."""


class ExposedEnd(NamedTuple):
    """An end of a line that lies in no cross wall."""

    line: Line
    end: LineEnd

    def beyond(self, distance: float) -> Point:
        line = self.line
        return line.axis.point(line.end + distance if self.end is LineEnd.END else line.start - distance)


def closed(shape: Shape) -> Shape:
    """Walls in plan, with the gaps at their joints filled."""
    return without_gaps(shape, TWO_GAPS)


def with_open_rooms(enclosed: Shape, exposed: list[ExposedEnd], lines: Sequence[Line], overhead: Shape) -> Shape:
    """Add the rooms that walls would close if they went on, and those that are walled on most sides."""
    hull = enclosed.convex_hull
    if overhead.intersection(hull).area < LEAST_FLOOR * hull.area:
        overhead = EMPTY
    index = Index(lines, [line.shape for line in lines])
    bridges = [bridge for end in exposed if (bridge := _to_the_next_wall(end, index, hull.length)) is not None]
    bridged = filled(closed(union([enclosed, *bridges])))
    rooms = [*polygons(bridged.difference(enclosed)), *_walled_pockets(bridged, hull, exposed)]
    if not overhead.is_empty:
        roofed_parts = ((room, room.intersection(overhead)) for room in rooms)
        rooms = [roofed for room, roofed in roofed_parts if roofed.area > _PARTLY_ROOFED * room.area]
    under_the_roof = hull.intersection(overhead) or hull
    if under_the_roof.area > _MOSTLY_OPEN * (enclosed.area + sum(room.area for room in rooms)):
        rooms.append(under_the_roof)
    return filled(closed(union([enclosed, *rooms])))


def _to_the_next_wall(exposed: ExposedEnd, lines: Index[Line], reach: float) -> Polygon | None:
    """The line carried on from an exposed end to the next wall in its way, overlapping both a little."""
    line, ray = exposed.line, axis_between(exposed.beyond(FLUSH), exposed.beyond(reach))
    path = ray.band(0.0, reach, line.thickness)
    hits = (other.shape.intersection(path) for other in lines.near(path, 0.0) if other is not line)
    distances = [float(ray.positions(coordinates(hit)).min()) for hit in hits if not hit.is_empty]
    return ray.band(-2 * FLUSH, min(distances) + GAP, line.thickness) if distances else None


def _walled_pockets(plan: Shape, hull: Shape, exposed: list[ExposedEnd]) -> list[Shape]:
    """The parts of the hull outside the plan that lie at an exposed end and are walled on most sides."""
    tips = shapely.MultiPoint([end.beyond(0.0) for end in exposed])
    # Shrinking parts the pockets where the hull grazes a wall. They grow back a little more, to overlap the walls.
    return [
        grow(pocket, FLUSH + MILLIMETRE)
        for pocket in polygons(grow(hull.difference(plan), -FLUSH))
        if pocket.distance(tips) < _AT_THE_END
        and pocket.exterior.intersection(grow(plan, _TOUCHES_A_WALL)).length > _WALLED_SIDES * pocket.length
    ]
