"""A storey's plan as plain outlines."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry as Shape

from ifc_checker.geometry.axes import Axis
from ifc_checker.geometry.intervals import uncovered
from ifc_checker.geometry.shapes import Point, polygons
from ifc_checker.plan.result import Building, Line, Opening, Piece, Placed, Storey, Stretch
from ifc_checker.report.digest import grouped

Ring = list[Point]


class Bounds(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


def bounds_of(points: Iterable[Point]) -> Bounds:
    xs, ys = zip(*points, strict=True)
    return Bounds(min(xs), min(ys), max(xs), max(ys))


class Bar(NamedTuple):
    """A straight length of wall."""

    start: Point
    end: Point
    side: Point
    """The unit vector across it, towards the nearer edge of the plan."""
    thickness: float

    @property
    def ring(self) -> Ring:
        half = self.thickness / 2
        return [*self.beside(half), *reversed(self.beside(-half))]

    def beside(self, distance: float) -> tuple[Point, Point]:
        return moved(self.start, self.side, distance), moved(self.end, self.side, distance)

    def middle(self, distance: float = 0.0) -> Point:
        return moved(((self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2), self.side, distance)


def moved(point: Point, heading: Point, distance: float) -> Point:
    return point[0] + heading[0] * distance, point[1] + heading[1] * distance


class PlanDrawing:
    def __init__(self, building: Building, storey: Storey) -> None:
        self.building, self.storey, self.frame = building, storey, building.frame
        self.names = building.line_names(storey)
        self.floor = self.rings(storey.outline)
        pieces = [piece for piece, role in storey.roles.items() if role.name != "finish"] or list(storey.roles)
        tips = [self.local(piece.axis.point(tip)) for piece in pieces for tip in piece.stretch]
        self.bounds = bounds_of([*tips, *(point for ring in self.floor for point in ring)] or [(0.0, 0.0)])
        self.walls: dict[Line, list[Bar]] = {
            line: [self._bar(line.axis, *_reach(part, line), part.offset, part.thickness) for part in line.placed]
            for line in storey.lines
        }
        self.openings: list[tuple[Opening, Bar]] = [
            (opening, self.bar(Stretch(line, opening.start, opening.end)))
            for line in storey.lines
            for opening in line.openings
        ]
        self.partitions = [
            self._bar(piece.axis, start, end, 0.0, piece.thickness)
            for piece, role in storey.roles.items()
            if role.name in ("partition", "parapet") and not piece.is_sliver
            for start, end in _solid_parts(piece)
        ]
        self.columns = [ring for column in storey.columns for ring in self.rings(column.shape)]

    def local(self, point: Point) -> Point:
        return self.frame.along(point), self.frame.offset(point)

    def rings(self, shape: Shape) -> list[Ring]:
        return [[self.local((x, y)) for x, y in part.exterior.coords] for part in polygons(shape)]

    def bar(self, stretch: Stretch) -> Bar:
        line, start, end = stretch
        part = line.piece_at((start + end) / 2)
        return self._bar(line.axis, start, end, part.offset, part.thickness)

    def bars_at(self, walls: Iterable[str], location: tuple[float, float, float]) -> list[Bar]:
        """For walls outside the lines, such as gables. None if the location lies in none of them, as for a slab."""
        x, y, z = location
        pieces = [one for wall in walls for one in self._pieces.get(wall, ()) if one.bottom <= z <= one.top]
        bars = [self._bar(one.axis, one.start, one.end, 0.0, one.thickness) for one in pieces]
        return bars if any(abs(one.axis.offset((x, y))) <= one.thickness / 2 for one in pieces) else []

    @cached_property
    def _pieces(self) -> dict[str, list[Piece]]:
        pieces = (*self.storey.roles, *self.building.above, *self.building.below)
        return grouped(pieces, lambda piece: piece.wall.global_id)

    def _bar(self, axis: Axis, start: float, end: float, offset: float, thickness: float) -> Bar:
        outwards = -1.0 if axis.offset(self.frame.point(*self.bounds.centre)) > 1e-3 else 1.0
        side = (-self.frame.sin(axis) * outwards, self.frame.cos(axis) * outwards)
        return Bar(self.local(axis.point(start, offset)), self.local(axis.point(end, offset)), side, thickness)


def _reach(part: Placed, line: Line) -> tuple[float, float]:
    """A mitred wall ends in the middle of its corner, and is drawn to the far face."""
    start = min(
        (one.before for one in line.crossings if one.before < part.start < one.after - 0.01), default=part.start
    )
    end = max((one.after for one in line.crossings if one.before + 0.01 < part.end < one.after), default=part.end)
    return start, end


def _solid_parts(piece: Piece) -> list[tuple[float, float]]:
    start, bottom, end, top = piece.bounds
    holes = [cut.outline.bounds for cut in piece.cuts if not cut.outline.is_empty]
    return uncovered((start, end), [(one[0], one[2]) for one in holes if one[1] < (bottom + top) / 2 < one[3]])
