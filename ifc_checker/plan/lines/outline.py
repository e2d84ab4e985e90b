"""Finds a storey's outline, which gives its gross area and tells outer walls from inner ones."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import Polygon

from ifc_checker.base.units import Metres, Ratio, Share
from ifc_checker.geometry.shapes import EMPTY, Shape, filled, grow, polygon, polygons, union, without_fins
from ifc_checker.geometry.tolerances import NOISE
from ifc_checker.model.sizes import PAST_THE_FINISHES, SMALLEST_PLAN
from ifc_checker.plan.floors.extents import without_porches
from ifc_checker.plan.lines.open_rooms import ExposedEnd, closed, with_open_rooms
from ifc_checker.plan.result import Line, LineEnd
from ifc_checker.plan.tolerances import SMALLEST_ENCLOSURE, SMALLEST_ROOM

_NARROWEST_ROOM: Metres = 1.0
"""What light walls add to the outline is a room if it is this wide. Anything narrower is the walls themselves."""
_LARGER_WITH_LIGHT_ROOMS: Ratio = 1.1
"""Rooms behind light walls count if they make the plan this much larger. A bay or a porch does not."""
_FIN_MARGIN: Metres = 0.04
"""Whatever is no wider than the thickest wall and this margin is a wall that sticks out, and no part of the plan."""
_CORNER_BLOCK: Metres = 0.6
"""A change of thickness this near to a line's end lies in the corner, and does not show in the outline."""
_ROOFED: Share = 0.8
"""A roofless room is a courtyard only if this much of the rest has a roof. Otherwise the roof is just incomplete."""


class Outline(NamedTuple):
    shape: Shape
    is_closed: bool
    """Whether bearing walls enclose it all round."""


def outline_of(lines: Sequence[Line], light_walls: Sequence[Shape], overhead: Shape) -> Outline:
    """`overhead` is the plan of every slab and roof above the storey; failing those, of its floor."""
    outline = _inside_bearing_walls(lines, overhead)
    within = grow(outline.shape, PAST_THE_FINISHES)
    if all(within.contains(wall) for wall in light_walls):
        return outline
    # Rooms behind light outer walls load the bearing walls all the same, so their area counts.
    walls = union([outline.shape, *light_walls, *(line.shape for line in lines)])
    rooms = without_fins(filled(closed(walls)), _NARROWEST_ROOM)
    rooms = without_porches(rooms, outline.shape) if outline.is_closed else rooms
    if rooms.area > _LARGER_WITH_LIGHT_ROOMS * outline.shape.area:
        return Outline(union([outline.shape, rooms]), is_closed=False)
    return outline


def _inside_bearing_walls(lines: Sequence[Line], overhead: Shape) -> Outline:
    if not lines:
        return Outline(EMPTY, is_closed=False)
    lines_at: dict[int, list[Line]] = {}
    for line in lines:
        for crossing in line.crossings:
            lines_at.setdefault(crossing.node, []).append(line)
    walls = closed(union(band for line in lines for band in _bands(line, lines_at)))
    enclosed = filled(walls)
    free_ends = [ExposedEnd(line, end) for line in lines for end in LineEnd if not line.crossing_at(end)]
    exposed = [end for end in free_ends if not enclosed.contains(shapely.Point(end.beyond(PAST_THE_FINISHES)))]

    fin = max(part.thickness for line in lines for part in line.placed) + _FIN_MARGIN
    whole = without_porches(with_open_rooms(enclosed, exposed, lines, overhead), enclosed) if exposed else enclosed
    shape = without_fins(whole, fin).intersection(whole, grid_size=NOISE) if exposed else whole
    if shape.area < SMALLEST_PLAN:
        return Outline(whole.convex_hull, is_closed=False)
    is_closed = shape.area < enclosed.area + SMALLEST_ENCLOSURE
    return Outline(_without_courtyards(shape, walls, overhead, fin), is_closed)


def _bands(line: Line, lines_at: dict[int, list[Line]]) -> Iterator[Polygon]:
    """The line in plan, thickness by thickness, with its ends cut along the walls that it ends in."""
    sections = {(round(part.offset, 3), round(part.thickness, 3)) for part in line.placed}
    changes = sorted({position for part in line.placed for position in part.stretch}) if len(sections) > 1 else []
    inner = [position for position in changes if line.start + _CORNER_BLOCK < position < line.end - _CORNER_BLOCK]
    for start, end in pairwise([line.start, *inner, line.end]):
        part = line.piece_at((start + end) / 2)
        half = part.thickness / 2
        right, left = part.offset - half, part.offset + half
        start_shift = half * _skew(line, LineEnd.START, lines_at) if start == line.start else 0.0
        end_shift = half * _skew(line, LineEnd.END, lines_at) if end == line.end else 0.0
        corners = [
            (start - start_shift, right),
            (end - end_shift, right),
            (end + end_shift, left),
            (start + start_shift, left),
        ]
        band = polygon([line.axis.point(*corner) for corner in corners])
        yield band if band.is_valid else line.axis.strip(start, end, right, left)


def _skew(line: Line, end: LineEnd, lines_at: dict[int, list[Line]]) -> float:
    """How far a line's end moves along it for each metre to its left, to follow the wall that it ends in."""
    crossing = line.crossing_at(end)
    for other in lines_at[crossing.node] if crossing else ():
        if line.axis.crosses(other.axis):
            return line.axis.cos(other.axis) / line.axis.sin(other.axis)
    return 0.0


def _without_courtyards(shape: Shape, walls: Shape, overhead: Shape, thickness: float) -> Shape:
    """Take out the rooms that are open to the sky and lie inside a ring of roofed ones."""
    if overhead.is_empty or overhead.contains(grow(shape, -thickness)):
        return shape
    inner = grow(shape, -thickness - PAST_THE_FINISHES)
    yards = [
        room
        for room in polygons(shape.difference(walls))
        if room.area > SMALLEST_ROOM and inner.contains(room) and room.intersection(overhead).area < room.area / 2
    ]
    is_roofed = shape.intersection(overhead).area > _ROOFED * (shape.area - sum(yard.area for yard in yards))
    return shape.difference(union(yards)) if yards and is_roofed else shape
