"""The shapes that houses are drawn with, in their product's own coordinates."""

from itertools import pairwise
from typing import NamedTuple

import shapely

from sample_models.house import Point
from sample_models.joints import End


class Upright(NamedTuple):
    """A plan extruded upwards."""

    plan: tuple[Point, ...]
    bottom: float
    top: float


class Sideways(NamedTuple):
    """An elevation, as (position, height), extruded from right to left."""

    elevation: tuple[Point, ...]
    right: float
    left: float


class Triangles(NamedTuple):
    points: list[tuple[float, float, float]]
    faces: list[tuple[int, int, int]]


class Hole(NamedTuple):
    """A rectangle in a wall's elevation."""

    start: float
    sill: float
    end: float
    head: float


class Block(NamedTuple):
    """A stretch of wall or beam between two end planes and two faces."""

    start: End
    end: End
    right: float
    left: float
    bottom: float
    top: float
    gable: float = 0.0
    holes: tuple[Hole, ...] | None = None
    """With holes, or an empty list of them, the block is drawn as a mesh."""

    @property
    def plan(self) -> tuple[Point, ...]:
        corners = ((self.start, self.right), (self.end, self.right), (self.end, self.left), (self.start, self.left))
        return tuple((end.at(offset), offset) for end, offset in corners)

    def turned(self, length: float, face: float) -> "Block":
        """The same block, seen from a frame that starts at (length, face) and runs backwards."""
        start, end = (End(length - plane.at(face), plane.slope) for plane in (self.end, self.start))
        holes = self.holes and tuple(
            hole._replace(start=length - hole.end, end=length - hole.start) for hole in self.holes
        )
        return self._replace(start=start, end=end, right=face - self.left, left=face - self.right, holes=holes)

    def simplest(self) -> Upright | Sideways | Triangles:
        """The block as an extrusion where it can be one, and otherwise as a mesh."""
        if self.holes is None and not self.gable:
            return Upright(self.plan, self.bottom, self.top)
        middle = (self.right + self.left) / 2
        start, end = self.start.at(middle), self.end.at(middle)
        top = [(end, self.top), *([((start + end) / 2, self.top + self.gable)] * bool(self.gable)), (start, self.top)]
        elevation = tuple(dict.fromkeys([(start, self.bottom), (end, self.bottom), *top]))
        if self.holes is None and abs(self.start.slope) + abs(self.end.slope) < 1e-9:
            return Sideways(elevation, self.right, self.left)
        holes = shapely.union_all(
            [shapely.box(hole.start, hole.sill, hole.end, hole.head) for hole in self.holes or ()]
        )
        return self._triangles(shapely.Polygon(elevation).difference(holes), start, end)

    def _triangles(self, elevation: shapely.Geometry, start: float, end: float) -> Triangles:
        numbers: dict[tuple[float, float, float], int] = {}

        def number(point: Point, offset: float) -> int:
            position, height = point
            along = {start: self.start.at(offset), end: self.end.at(offset)}.get(position, position)
            return numbers.setdefault((along, offset, height), len(numbers))

        faces = []
        for triangle in shapely.orient_polygons(shapely.constrained_delaunay_triangles(elevation)).geoms:
            corners = triangle.exterior.coords[:3]
            faces += [[number(at, self.right) for at in corners], [number(at, self.left) for at in corners[::-1]]]
        for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(elevation))):
            for a, b in pairwise(ring.coords):
                b_right, a_right = number(b, self.right), number(a, self.right)
                a_left, b_left = number(a, self.left), number(b, self.left)
                faces += [(b_right, a_right, a_left), (b_right, a_left, b_left)]
        return Triangles(list(numbers), [tuple(face) for face in faces])


Shape = Block | Upright | Sideways | Triangles
