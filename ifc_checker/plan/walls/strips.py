"""A strip is a straight band in plan. This tells whether a footprint is one."""

import math
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import Polygon

from ifc_checker.base.units import Count, Metres, Ratio, Share
from ifc_checker.geometry.axes import Axis, axis_between, extent
from ifc_checker.geometry.intervals import length_of
from ifc_checker.geometry.shapes import Point, coordinates, halfway, rings_of
from ifc_checker.geometry.solids import inside
from ifc_checker.geometry.tolerances import HAIR

THICKEST_WALL: Metres = 2.5
"""A thicker body is no wall of a house. It is a block, or a size that is off by a unit."""
_TRUE_RECTANGLE: Metres = 1e-7
"""The diagonals of a rectangle that was drawn as one agree this closely. Any other shape takes the slower route."""
_CORNERS_OF_A_RECTANGLE: Count = 4
"""Most footprints have this many corners, and are read without simplifying them first."""
_EDGES_TRIED: Count = 6
"""A wall runs along one of its longest edges, so only this many are tried as its axis."""
_UNFILLED: Share = 0.04
"""A mitred or skew-cut wall has the area of its centre line times its thickness, to within this. A bent one has not."""
_LONGEST_MITRES: Ratio = 4
"""The points of two mitres reach past the centre line's ends by at most this many thicknesses together."""


class Strip(NamedTuple):
    axis: Axis
    """Its centre line."""
    start: float
    end: float
    thickness: float
    curved: bool = False
    """Whether it is one chord of a curve."""
    other_way: "Strip | None" = None
    """A block that is mitred at both ends may as well run along its other pair of sides."""

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def slenderness(self) -> float:
        return self.length / self.thickness

    @property
    def first_point(self) -> Point:
        return self.axis.point(self.start)

    @property
    def last_point(self) -> Point:
        return self.axis.point(self.end)

    @property
    def middle(self) -> Point:
        return self.axis.point((self.start + self.end) / 2)

    @property
    def shape(self) -> Polygon:
        return self.axis.band(self.start, self.end, self.thickness)

    def turned(self) -> "Strip":
        """The same block, read as running across itself."""
        across = Axis(*self.middle, -self.axis.uy, self.axis.ux)
        return Strip(across, -self.thickness / 2, self.thickness / 2, thickness=self.length)

    def backwards(self) -> "Strip":
        """The same block, running from its end to its start."""
        axis = self.axis._replace(ux=-self.axis.ux, uy=-self.axis.uy)
        return self._replace(axis=axis, start=-self.end, end=-self.start)


class Edge(NamedTuple):
    """A side of a footprint."""

    first: Point
    last: Point
    axis: Axis
    length: float


def strip_between(first: Point, last: Point, thickness: float, curved: bool = False) -> Strip:
    return Strip(axis_between(first, last), 0.0, math.dist(first, last), thickness, curved)


def edges_of(footprint: Polygon) -> list[Edge]:
    """The edges of its outline and its holes, with the solid on their left."""
    rings = rings_of(shapely.orient_polygons(footprint.simplify(HAIR)))
    return [edge for ring in rings for edge in _edges_through([(x, y) for x, y in ring.tolist()])]


def as_one_strip(footprint: Polygon) -> Strip | None:
    """The strip of a straight wall, whatever its ends are like. A bent, curved or tapered wall has none."""
    ring = [(x, y) for x, y in coordinates(footprint).tolist()]
    if len(ring) - 1 != _CORNERS_OF_A_RECTANGLE:
        edges = edges_of(footprint)
    elif rectangle := _as_rectangle(ring):
        return rectangle if rectangle.thickness <= THICKEST_WALL else None
    else:
        edges = _edges_through(ring)
    strip = _along(_main_axis(edges), footprint)
    if strip and len(edges) == _CORNERS_OF_A_RECTANGLE:
        ends = [edge for edge in edges if not edge.axis.is_parallel_to(strip.axis)]
        if len(ends) == 2 and ends[0].axis.is_parallel_to(ends[1].axis):
            return strip._replace(other_way=_along(ends[0].axis, footprint))
    return strip


def _along(axis: Axis, footprint: Polygon) -> Strip | None:
    reach = extent(axis, footprint)
    thickness, centre = reach.width, axis.shifted((reach.left + reach.right) / 2)
    stretches = inside(rings_of(footprint), centre)
    if not stretches or thickness > THICKEST_WALL:
        return None
    length = sum(map(length_of, stretches))
    is_filled = abs(footprint.area - length * thickness) <= _UNFILLED * footprint.area
    if not is_filled or length < reach.length - _LONGEST_MITRES * thickness:
        return None
    (start, _), (_, end) = stretches[0], stretches[-1]
    return Strip(centre, start, end, thickness)


def _edges_through(ring: list[Point]) -> list[Edge]:
    return [Edge(a, b, axis_between(a, b), math.dist(a, b)) for a, b in pairwise(ring) if a != b]


def _main_axis(edges: list[Edge]) -> Axis:
    """The axis of the edge whose heading the greatest length of edges shares."""

    def length_along(tried: Edge) -> float:
        return sum(edge.length for edge in edges if edge.axis.has_heading_of(tried.axis))

    return max(sorted(edges, key=lambda edge: -edge.length)[:_EDGES_TRIED], key=length_along).axis


def _as_rectangle(ring: list[Point]) -> Strip | None:
    """The strip along the longer sides of four corners, if their diagonals are equal and halve each other."""
    a, b, c, d, _ = ring
    if math.dist(a, b) < math.dist(b, c):
        a, b, c, d = b, c, d, a
    apart, unequal = math.dist(halfway(a, c), halfway(b, d)), abs(math.dist(a, c) - math.dist(b, d))
    if max(apart, unequal) > _TRUE_RECTANGLE:
        return None
    return Strip(axis_between(halfway(a, d), halfway(b, c)), 0.0, math.dist(a, b), thickness=math.dist(b, c))
