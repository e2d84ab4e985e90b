"""Reduces a footprint (straight, bent, ring-shaped or curved) to straight strips."""

import math
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import Polygon

from ifc_checker.plan.geometry import (
    EMPTY,
    Axis,
    Index,
    Point,
    Shape,
    axis_between,
    coordinates,
    extent,
    grow,
    polygons,
    union,
)
from ifc_checker.plan.solids import crossings, rings_of

MAX_THICKNESS = 2.5
_STUB = 1.3
"""A block up to this long may be a short piece of a wall that runs the other way."""
_CORNER = math.cos(math.radians(29))
_STRAIGHT = math.cos(math.radians(0.5))


class Strip(NamedTuple):
    axis: Axis
    start: float
    end: float
    thickness: float
    curved: bool = False

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def shape(self) -> Polygon:
        return self.axis.strip(self.start, self.end, -self.thickness / 2, self.thickness / 2)

    def turned(self) -> "Strip":
        """The same block, read as running across itself."""
        centre = self.axis.point((self.start + self.end) / 2)
        return Strip(Axis(*centre, -self.axis.uy, self.axis.ux), -self.thickness / 2, self.thickness / 2, self.length)


def strips_of(shape: Shape) -> list[Strip]:
    found: list[Strip] = []
    for part in polygons(shape):
        if part.area > 1e-4:
            straight = _straight(part)
            found += [straight] if straight else _bent(part)
    return found


def orient_stubs(strips: list[Strip]) -> list[Strip]:
    """Turn each short block to run with the neighbours that continue its faces."""
    stubs = [number for number, strip in enumerate(strips) if strip.length <= _STUB and not strip.curved]
    if not stubs:
        return strips
    shapes = [strip.shape for strip in strips]
    index = Index(range(len(strips)), shapes)
    oriented = list(strips)
    for number in sorted(stubs, key=lambda stub: -strips[stub].length / strips[stub].thickness):
        stub = strips[number]
        others = [oriented[other] for other in index.near(shapes[number], 0.15) if other != number]
        if _support(stub.turned(), others) > _support(stub, others):
            oriented[number] = stub.turned()
    return oriented


def _support(strip: Strip, others: list[Strip]) -> float:
    """The length of wall that continues both faces of a strip, whichever way a neighbouring stub is read."""
    readings = others + [other.turned() for other in others if other.length <= _STUB]
    return sum(
        other.length
        for other in readings
        if abs(strip.axis.sin(other.axis)) < 0.02
        and abs(other.thickness - strip.thickness) < 0.005
        and abs(strip.axis.offset(other.axis.point(other.start))) < 0.005
    )


def _edges(part: Polygon) -> list[tuple[Point, Point]]:
    """The edges, with the solid on their left."""
    rings = rings_of(shapely.orient_polygons(part.simplify(1e-4)))
    return [((a[0], a[1]), (b[0], b[1])) for ring in rings for a, b in pairwise(ring.tolist()) if a != b]


def _rectangle(corners: list[Point]) -> Strip | None:
    a, b, c, d = corners[:4] if math.dist(*corners[:2]) >= math.dist(*corners[1:3]) else corners[1:]
    if math.dist(_halfway(a, c), _halfway(b, d)) > 1e-7 or abs(math.dist(a, c) - math.dist(b, d)) > 1e-7:
        return None
    return Strip(axis_between(_halfway(a, d), _halfway(b, c)), 0.0, math.dist(a, b), math.dist(b, c))


def _straight(part: Polygon) -> Strip | None:
    corners = [(x, y) for x, y in coordinates(part).tolist()]
    edges = list(pairwise(corners)) if len(corners) == 5 else _edges(part)
    if len(corners) == 5 and (rectangle := _rectangle(corners)):
        return rectangle if rectangle.thickness <= MAX_THICKNESS else None
    lengths = [(axis_between(*edge), math.dist(*edge)) for edge in edges if edge[0] != edge[1]]
    longest = sorted(lengths, key=lambda entry: -entry[1])[:6]
    axis = max(longest, key=lambda entry: sum(size for other, size in lengths if abs(other.sin(entry[0])) < 0.01))[0]
    start, end, right, left = extent(axis, part)
    thickness, centre = left - right, axis.shifted((left + right) / 2)
    inside = crossings(rings_of(part), centre)
    if not inside or thickness > MAX_THICKNESS:
        return None
    length = sum(last - first for first, last in inside)
    # A mitred or skew-cut wall fills its centre line times its thickness exactly; a bent or curved one does not.
    if abs(part.area - length * thickness) > 0.04 * part.area or length < end - start - 4 * thickness:
        return None
    return Strip(centre, inside[0][0], inside[-1][1], thickness)


def _bent(part: Polygon) -> list[Strip]:
    facing = _between_facing_edges(part)
    slender = [strip for strip in facing if strip.thickness < 1.5]
    curves = [chain for chain in _chains(slender) if len(chain) >= 3]
    strips = [chord for chain in curves for chord in _chords(chain)]
    covered = grow(union(strip.shape for chain in curves for strip in chain), 0.02) if curves else EMPTY
    rings = rings_of(part)
    for strip in sorted(facing, key=lambda strip: -strip.length / strip.thickness):
        if strip.shape.difference(covered).area > max(0.25 * strip.length * strip.thickness, 0.002):
            middle = (strip.start + strip.end) / 2
            start, end = next((run for run in crossings(rings, strip.axis) if run[0] <= middle <= run[1]), strip[1:3])
            whole = strip._replace(start=start, end=end)
            strips.append(whole if whole.shape.difference(part).area < 0.1 * whole.shape.area else strip)
            covered = covered.union(strips[-1].shape)
    if strips and part.difference(covered).area < 0.25 * part.area:
        return strips
    return _tapered(part)


def _tapered(part: Polygon) -> list[Strip]:
    """A wedge or an irregular block, at its mean thickness."""
    hull = part.convex_hull
    strip = _straight(polygons(hull.oriented_envelope)[0])
    if strip is None or part.area < 0.7 * hull.area:
        return []
    centre = strip.axis.shifted(strip.axis.offset((part.centroid.x, part.centroid.y)))
    return [Strip(centre, strip.start, strip.end, part.area / strip.length)]


def _between_facing_edges(part: Polygon) -> list[Strip]:
    edges = [(axis_between(*edge), math.dist(*edge), edge) for edge in _edges(part)]
    index = Index(edges, [shapely.LineString(edge) for _, _, edge in edges])
    room = grow(part, 0.01)
    shapely.prepare(room)
    found = []
    for (axis, length, _), (other, _, (last, first)) in index.pairs(MAX_THICKNESS):
        start, end = max(0.0, axis.along(first)), min(length, axis.along(last))
        if axis.cos(other) < -0.985 and end - start > 0.005:
            slope = (axis.offset(last) - axis.offset(first)) / (axis.along(last) - axis.along(first))
            widths = [axis.offset(first) + slope * (position - axis.along(first)) for position in (start, end)]
            if min(widths) > 0.004:
                ends = axis.point(start, widths[0] / 2), axis.point(end, widths[1] / 2)
                strip = Strip(axis_between(*ends), 0.0, math.dist(*ends), sum(widths) / 2)
                if room.contains(strip.axis.strip(0.0, strip.end, -0.4 * strip.thickness, 0.4 * strip.thickness)):
                    found.append(strip)
    return found


def _ends(strip: Strip) -> tuple[Point, Point]:
    return strip.axis.point(strip.start), strip.axis.point(strip.end)


def _reversed(strip: Strip) -> Strip:
    x, y, ux, uy = strip.axis
    return strip._replace(axis=Axis(x, y, -ux, -uy), start=-strip.end, end=-strip.start)


def _chains(strips: list[Strip]) -> list[list[Strip]]:
    """Facets that follow one another with a slight turn."""
    index = Index(range(len(strips)), [shapely.MultiPoint(_ends(strip)) for strip in strips])
    unused, chains = set(range(len(strips))), []
    while unused:
        chain = [strips[first := min(unused)]]
        unused.remove(first)
        for _ in range(2):
            while following := _following(chain[-1], strips, index, unused):
                unused.remove(following[0])
                chain.append(following[1])
            chain = [_reversed(strip) for strip in reversed(chain)]
        if any(chain[0].axis.cos(strip.axis) < _STRAIGHT for strip in chain):
            chains.append(chain)
    return chains


def _following(last: Strip, strips: list[Strip], index: Index[int], unused: set[int]) -> tuple[int, Strip] | None:
    tip, reach = _ends(last)[1], 0.6 * last.thickness
    options = [
        (math.dist(tip, _ends(strip)[0]), number, strip)
        for number in index.near(shapely.Point(tip), reach)
        if number in unused and abs(strips[number].thickness - last.thickness) < 0.15 * last.thickness
        for strip in (strips[number], _reversed(strips[number]))
        if last.axis.cos(strip.axis) > _CORNER and last.axis.along(_ends(strip)[1]) > last.end
    ]
    return min(options)[1:] if options and min(options)[0] < reach else None


def _chords(chain: list[Strip]) -> list[Strip]:
    thickness = sum(strip.thickness * strip.length for strip in chain) / sum(strip.length for strip in chain)
    joints = [_halfway(_ends(before)[1], _ends(after)[0]) for before, after in pairwise(chain)]
    points = [_ends(chain[0])[0], *joints, _ends(chain[-1])[1]]
    if math.dist(points[0], points[-1]) < 0.6 * thickness:
        points[0] = points[-1] = _halfway(points[0], points[-1])
    tolerance = thickness / 8
    while True:
        corners = [(x, y) for x, y in shapely.LineString(points).simplify(tolerance).coords]
        chords = [Strip(axis_between(*ends), 0.0, math.dist(*ends), thickness, True) for ends in pairwise(corners)]
        # A turn sharp enough to count as a junction would cut the curve into short, passing spans.
        if tolerance < 1e-3 or all(before.axis.cos(after.axis) > _CORNER for before, after in pairwise(chords)):
            return chords
        tolerance /= 2


def _halfway(first: Point, second: Point) -> Point:
    return (first[0] + second[0]) / 2, (first[1] + second[1]) / 2
