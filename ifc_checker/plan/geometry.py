"""Axes, intervals and small helpers over shapely."""

import math
import struct
from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple, TypeAlias, TypeVar, cast

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifc_checker.model.elements import Array

GAP = 0.0501
"""Gaps up to 50 mm are closed."""
EMPTY = Polygon()
Shape: TypeAlias = BaseGeometry
Point = tuple[float, float]
Interval = tuple[float, float]
T = TypeVar("T")


class Axis(NamedTuple):
    """A directed line in plan. Positions are measured along it, offsets to its left."""

    x: float
    y: float
    ux: float
    uy: float

    def point(self, along: float, offset: float = 0.0) -> Point:
        return self.x + along * self.ux - offset * self.uy, self.y + along * self.uy + offset * self.ux

    def along(self, point: Point) -> float:
        return (point[0] - self.x) * self.ux + (point[1] - self.y) * self.uy

    def offset(self, point: Point) -> float:
        return (point[1] - self.y) * self.ux - (point[0] - self.x) * self.uy

    def local(self, points: Array) -> Array:
        """Plan points as (position, offset)."""
        turned: Array = (points[:, :2] - (self.x, self.y)) @ np.array([[self.ux, -self.uy], [self.uy, self.ux]])
        return turned

    def shifted(self, offset: float) -> "Axis":
        return Axis(*self.point(0.0, offset), self.ux, self.uy)

    def cos(self, other: "Axis") -> float:
        return self.ux * other.ux + self.uy * other.uy

    def sin(self, other: "Axis") -> float:
        return self.ux * other.uy - self.uy * other.ux

    def meets(self, other: "Axis", offset: float = 0.0) -> float:
        """The position at which this axis crosses a parallel of the other."""
        return (offset - other.offset((self.x, self.y))) / other.sin(self)

    def strip(self, start: float, end: float, right: float, left: float) -> Polygon:
        corners = [self.point(start, right), self.point(end, right), self.point(end, left), self.point(start, left)]
        return polygon(corners)

    def interval(self, other: "Axis", start: float, end: float) -> Interval:
        """A stretch of a near-parallel axis, as positions on this one."""
        first, last = self.along(other.point(start)), self.along(other.point(end))
        return (first, last) if first <= last else (last, first)

    def elevation(self, other: "Axis", shape: Shape) -> Shape:
        """An elevation drawn on a near-parallel axis, redrawn on this one."""
        scale, shift = self.cos(other), self.along((other.x, other.y))
        # Rounding lets pieces that meet end to end share their edge exactly.
        return shapely.transform(shape, lambda points: (points * (scale, 1.0) + (shift, 0.0)).round(6))


def axis_between(first: Point, last: Point) -> Axis:
    length = math.dist(first, last)
    return Axis(first[0], first[1], (last[0] - first[0]) / length, (last[1] - first[1]) / length)


def polygon(points: Sequence[Point] | Array) -> Polygon:
    # Through WKB takes less than half the time of shapely's constructors, and plans make thousands.
    ring = points.tolist() if isinstance(points, np.ndarray) else points
    closed = [value for point in (*ring, ring[0]) for value in point]
    return cast(Polygon, shapely.from_wkb(struct.pack(f"<BIII{len(closed)}d", 1, 3, 1, len(ring) + 1, *closed)))


def box(start: float, bottom: float, end: float, top: float) -> Polygon:
    return shapely.box(start, bottom, end, top)


def polygons(shape: Shape) -> list[Polygon]:
    if isinstance(shape, Polygon):
        return [] if shape.is_empty else [shape]
    return [found for part in getattr(shape, "geoms", ()) for found in polygons(part)]


def union(shapes: Iterable[Shape]) -> Shape:
    listed = list(shapes)
    if len(listed) < 2:
        return listed[0] if listed else EMPTY
    return shapely.union_all(listed)


def areal(shape: Shape) -> Shape:
    """The shape without the lines and points that an intersection can leave."""
    return shape if shape.geom_type.endswith("Polygon") else shapely.MultiPolygon(polygons(shape))


def clip(shape: Shape, start: float, bottom: float, end: float, top: float) -> Shape:
    if shape.is_empty or end <= start or top <= bottom:
        return EMPTY
    left, low, right, high = shape.bounds
    if left >= start and right <= end and low >= bottom and high <= top:
        return shape
    return areal(
        shape.intersection(box(max(start, left - 1), max(bottom, low - 1), min(end, right + 1), min(top, high + 1)))
    )


def grow(shape: Shape, distance: float) -> Shape:
    # GEOS divides by zero at a corner that turns right back, and goes on correctly.
    with np.errstate(all="ignore"):
        return shape.buffer(distance, join_style="mitre")


def filled(shape: Shape) -> Shape:
    return union(Polygon(part.exterior) for part in polygons(shape))


def coordinates(shape: Shape) -> Array:
    return shapely.get_coordinates(shape)


def extent(axis: Axis, shape: Shape) -> tuple[float, float, float, float]:
    """A plan shape's first and last position, then its right and left offset."""
    local = axis.local(coordinates(shape))
    (start, right), (end, left) = local.min(0).tolist(), local.max(0).tolist()
    return start, end, right, left


def overlap(first: Interval, second: Interval) -> float:
    """The shared length; negative where there is a gap."""
    return min(first[1], second[1]) - max(first[0], second[0])


def merge(intervals: Iterable[Interval], gap: float = GAP) -> list[Interval]:
    merged: list[Interval] = []
    for start, end in sorted(intervals):
        if merged and start <= merged[-1][1] + gap:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def uncovered(whole: Interval, covers: Iterable[Interval], gap: float = GAP) -> list[Interval]:
    """The stretches of an interval, longer than the gap, that no cover reaches."""
    rest, reached = [], whole[0]
    for start, end in [*merge(covers, gap), (math.inf, math.inf)]:
        if min(start, whole[1]) - reached > gap:
            rest.append((reached, min(start, whole[1])))
        reached = max(reached, end)
    return rest


def weighted_median(values: Iterable[tuple[float, float]]) -> float:
    """The median of (value, weight) pairs."""
    pairs = sorted(values)
    remaining = sum(weight for _, weight in pairs) / 2 + 1e-9
    for value, weight in pairs:
        if (remaining := remaining - weight) < 0:
            return value
    return pairs[-1][0]


class Index(Generic[T]):
    """Finds things by where they lie in plan."""

    def __init__(self, things: Iterable[T], shapes: Iterable[Shape]) -> None:
        self.things = list(things)
        self._tree = shapely.STRtree(list(shapes))

    def near(self, shape: Shape, distance: float = GAP) -> list[T]:
        if not self.things:
            return []
        found = self._tree.query(shape, predicate="dwithin", distance=distance)
        return [self.things[number] for number in sorted(found.tolist())]

    def pairs(self, distance: float = GAP) -> list[tuple[T, T]]:
        if not self.things:
            return []
        found = self._tree.query(self._tree.geometries, predicate="dwithin", distance=distance)
        return [
            (self.things[first], self.things[second]) for first, second in sorted(found.T.tolist()) if first < second
        ]
