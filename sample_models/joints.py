"""Where each wall's body ends, under each way of drawing a joint."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from sample_models.house import Point, Wall

Joint = Literal["butt", "overlap", "to-axis", "mitred", "gaps"]
_TOUCH = 1e-6
"""Lengths in metres, and sines, below this are rounding."""
_ON_AXIS = 1e-4
"""A crossing, whose position is rounded, lies on a wall's axis if it is within so many metres."""
_GAP = 0.008
"""The joint "gaps" stops a wall so many metres short of the one it meets."""
_SHORTEST_SPAN = 0.5
"""A wall is not split within so many metres of its ends, where the crossing is its corner."""
_STOPS_A_WALL = 0.5
"""A wall ends against another only if that has more than this share of its thickness."""


class Frame(NamedTuple):
    """A wall's own coordinates: positions along it from its start, offsets to its left."""

    x: float
    y: float
    ux: float
    uy: float

    @property
    def origin(self) -> Point:
        return self.x, self.y

    def point(self, along: float, offset: float = 0.0) -> Point:
        return self.x + along * self.ux - offset * self.uy, self.y + along * self.uy + offset * self.ux

    def local(self, point: Point) -> Point:
        x, y = point
        dx, dy = x - self.x, y - self.y
        return dx * self.ux + dy * self.uy, dy * self.ux - dx * self.uy

    def offset_of(self, point: Point) -> float:
        _, offset = self.local(point)
        return offset

    def sin(self, other: "Frame") -> float:
        return self.ux * other.uy - self.uy * other.ux


class End(NamedTuple):
    """A plane that ends a body."""

    position: float
    slope: float = 0.0

    def at(self, offset: float) -> float:
        return self.position + self.slope * offset


def length(wall: Wall) -> float:
    return math.dist(wall.start, wall.end)


def frame(wall: Wall) -> Frame:
    (x, y), (end_x, end_y) = wall.start, wall.end
    return Frame(x=x, y=y, ux=(end_x - x) / length(wall), uy=(end_y - y) / length(wall))


def faces(wall: Wall) -> tuple[float, float]:
    """The offsets of the right and the left face."""
    right, left = (wall.thickness / 2 + sum(layer.thickness for layer in side) for side in (wall.right, wall.left))
    return -right, left


def ends(wall: Wall, walls: Sequence[Wall], joint: Joint) -> tuple[End, End]:
    return _end(wall, 0, walls, joint), _end(wall, 1, walls, joint)


def crossings(wall: Wall, walls: Sequence[Wall]) -> list[float]:
    """The positions, between its ends, at which other walls' axes meet a wall."""
    own = frame(wall)
    meets = {round(_along(own, other, 0.0).position, 6) for other in walls if abs(own.sin(frame(other))) > _TOUCH}
    inside = [position for position in sorted(meets) if _SHORTEST_SPAN < position < length(wall) - _SHORTEST_SPAN]
    return [
        at for at in inside if any(other is not wall and _passes(other, own.point(at), _ON_AXIS) for other in walls)
    ]


def _passes(wall: Wall, point: Point, reach: float = _TOUCH) -> bool:
    along, offset = frame(wall).local(point)
    return abs(offset) < reach and -reach < along < length(wall) + reach


def _along(own: Frame, other: Wall, offset: float) -> End:
    """Where a parallel to the other wall's axis, at that offset from it, cuts across this frame."""
    cross = frame(other)
    sine = cross.sin(own)
    return End((offset - cross.offset_of(own.origin)) / sine, -(cross.ux * own.ux + cross.uy * own.uy) / sine)


def _end(wall: Wall, side: int, walls: Sequence[Wall], joint: Joint) -> End:
    """Where the wall's body ends at its start (side 0) or its end (side 1).

    At a corner of butt joints, the wall that is listed first runs through.
    """
    own, tip, outwards = frame(wall), (wall.start, wall.end)[side], 1 if side else -1
    square = End(side * length(wall))
    thick_enough = (other for other in walls if other.thickness > _STOPS_A_WALL * wall.thickness)
    met = [other for other in thick_enough if other is not wall and _passes(other, tip)]
    cross = [other for other in met if abs(own.sin(frame(other))) > _TOUCH]
    if not cross or len(cross) < len(met) or joint == "to-axis":
        return square
    other = cross[0]
    near, far = sorted((_along(own, other, face) for face in faces(other)), key=lambda end: outwards * end.position)
    at_its_end = min(math.dist(tip, other.start), math.dist(tip, other.end)) < _TOUCH
    is_corner = len(cross) == 1 and at_its_end and wall.thickness > _STOPS_A_WALL * other.thickness
    if joint == "overlap":
        return far
    if is_corner and joint == "mitred":
        right, left = faces(wall)
        other_tip = other.end if math.dist(tip, other.start) < _TOUCH else other.start
        first, last = (far, near) if own.offset_of(other_tip) > 0 else (near, far)
        slope = (last.at(left) - first.at(right)) / (left - right)
        return End(first.at(right) - slope * right, slope)
    if is_corner and walls.index(wall) < walls.index(other):
        return far
    return near._replace(position=near.position - outwards * _GAP) if joint == "gaps" else near
