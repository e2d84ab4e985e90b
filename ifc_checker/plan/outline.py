"""A storey's outline, which gives its gross area and its building corners."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import Polygon

from ifc_checker.plan.chains import piece_at
from ifc_checker.plan.geometry import (
    EMPTY,
    GAP,
    Axis,
    Index,
    Point,
    Shape,
    axis_between,
    filled,
    grow,
    polygon,
    polygons,
    union,
)
from ifc_checker.plan.junctions import is_free
from ifc_checker.plan.parts import Line
from ifc_checker.plan.solids import rings_of


class Outline(NamedTuple):
    shape: Shape
    is_closed: bool
    """Whether bearing walls enclose it all round."""


def outline_of(lines: Sequence[Line], partitions: Sequence[Shape], overhead: Shape) -> Outline:
    """`overhead` is the plan of every slab and roof above the storey; failing those, of its floor."""
    outline = _bearing_outline(lines, overhead)
    within = grow(outline.shape, 0.3)
    if all(within.contains(partition) for partition in partitions):
        return outline
    # Rooms behind light outer walls load the bearing walls all the same, so their area counts.
    rooms = grow(grow(filled(_closed(union([outline.shape, *partitions, *(line.shape for line in lines)]))), -0.5), 0.5)
    return Outline(union([outline.shape, rooms]), False) if rooms.area > 1.1 * outline.shape.area else outline


def _bearing_outline(lines: Sequence[Line], overhead: Shape) -> Outline:
    if not lines:
        return Outline(EMPTY, False)
    met = {(crossing.node, line.number): line for line in lines for crossing in line.crossings}
    by_node: dict[int, list[Line]] = {}
    for (node, _), line in met.items():
        by_node.setdefault(node, []).append(line)
    walls = _closed(union(band for line in lines for band in _bands(line, by_node)))
    enclosed = whole = filled(walls)

    free_ends = [
        (line, side) for line in lines for side in (0, 1) if is_free(line.start, line.end, line.crossings, side)
    ]
    exposed = [(line, side) for line, side in free_ends if not whole.contains(shapely.Point(_beyond(line, side, 0.3)))]
    if exposed:
        whole = _with_open_rooms(whole, exposed, lines, overhead)
    fin = max(part.thickness for line in lines for part in line.placed) / 2 + 0.02
    shape = grow(grow(whole, -fin), fin).intersection(whole) if exposed else whole
    if shape.area < 1.0:
        return Outline(whole.convex_hull, False)
    return Outline(_without_courtyards(shape, walls, overhead, 2 * fin), shape.area < enclosed.area + 0.5)


def corner_nodes(outline: Shape, nodes: dict[int, Point], reach: float) -> set[int]:
    """The junctions at the outline's convex corners."""
    index = Index(nodes, [shapely.Point(point) for point in nodes.values()])
    corners = set()
    for ring in rings_of(shapely.orient_polygons(outline.simplify(0.03))):
        points = [(x, y) for x, y in ring.tolist()]
        # The step between two thicknesses of one wall is no corner.
        edges = [axis_between(a, b) for a, b in pairwise(points) if math.dist(a, b) > 0.55 * reach]
        for before, after in zip(edges[-1:] + edges, edges, strict=False):
            if before.sin(after) > 0.49:
                tip = before.point(before.meets(after))
                near = index.near(shapely.Point(tip), 1.05 * reach / before.sin(after))
                if near:
                    corners.add(min(near, key=lambda node: math.dist(nodes[node], tip)))
    return corners


def _closed(shape: Shape) -> Shape:
    return grow(grow(shape, GAP), -GAP)


def _bands(line: Line, by_node: dict[int, list[Line]]) -> Iterator[Polygon]:
    """The line in plan, thickness by thickness, with its ends cut along the walls it ends in."""
    sizes = {(round(part.offset, 3), round(part.thickness, 3)) for part in line.placed}
    breaks = sorted({position for part in line.placed for position in (part.start, part.end)}) if len(sizes) > 1 else []
    positions = [line.start, *(one for one in breaks if line.start + 0.6 < one < line.end - 0.6), line.end]
    for start, end in pairwise(positions):
        part = piece_at(line.placed, (start + end) / 2)
        right, left = part.offset - part.thickness / 2, part.offset + part.thickness / 2
        first, last = (
            _skew(line, side, by_node) if at == (line.start, line.end)[side] else 0.0
            for side, at in enumerate((start, end))
        )
        half = part.thickness / 2
        corners = [
            (start - first * half, right),
            (end - last * half, right),
            (end + last * half, left),
            (start + first * half, left),
        ]
        band = polygon([line.axis.point(*corner) for corner in corners])
        yield band if band.is_valid else line.axis.strip(start, end, right, left)


def _skew(line: Line, side: int, by_node: dict[int, list[Line]]) -> float:
    """How far a line's end moves along it for each metre to its left."""
    if is_free(line.start, line.end, line.crossings, side):
        return 0.0
    others = [other.axis for other in by_node[line.crossings[-side].node] if abs(line.axis.sin(other.axis)) > 0.49]
    return line.axis.cos(others[0]) / line.axis.sin(others[0]) if others else 0.0


def _beyond(line: Line, side: int, distance: float) -> Point:
    return line.axis.point(line.end + distance if side else line.start - distance)


def _with_open_rooms(enclosed: Shape, exposed: list[tuple[Line, int]], lines: Sequence[Line], overhead: Shape) -> Shape:
    """Add the rooms whose outer wall has a gap, or is missing."""
    hull = enclosed.convex_hull
    if overhead.intersection(hull).area < 0.25 * hull.area:
        # A canopy or a landing says nothing of where the rooms are.
        overhead = EMPTY
    index = Index(lines, [line.shape for line in lines])
    bridges = [bridge for line, side in exposed if (bridge := _bridge(line, side, index, hull.length)) is not None]
    bridged = filled(_closed(union([enclosed, *bridges])))
    tips = shapely.MultiPoint([_beyond(line, side, 0.0) for line, side in exposed])
    pockets = [
        pocket
        for pocket in polygons(grow(hull.difference(bridged), -0.01))
        if pocket.distance(tips) < 0.5
        and pocket.exterior.intersection(grow(bridged, 0.03)).length > 0.62 * pocket.length
    ]
    rooms = polygons(bridged.difference(enclosed)) + [grow(pocket, 0.011) for pocket in pockets]
    if not overhead.is_empty:
        rooms = [room.intersection(overhead) for room in rooms if room.intersection(overhead).area > 0.3 * room.area]
    # Where most of the plan is open-sided, the roof is the only guide to the storey's size.
    roofed = hull.intersection(overhead) or hull
    if roofed.area > 1.5 * (enclosed.area + sum(room.area for room in rooms)):
        rooms.append(roofed)
    return filled(_closed(union([enclosed, *rooms])))


def _bridge(line: Line, side: int, index: Index[Line], reach: float) -> Polygon | None:
    """The line carried on from a free end to the next wall in its way."""
    tip, far = _beyond(line, side, 0.01), _beyond(line, side, reach)
    ray: Axis = axis_between(tip, far)
    path = ray.strip(0.0, reach, -line.thickness / 2, line.thickness / 2)
    hits = [
        float(ray.local(shapely.get_coordinates(other.shape.intersection(path)))[:, 0].min())
        for other in index.near(path, 0.0)
        if other is not line and not other.shape.intersection(path).is_empty
    ]
    return ray.strip(-0.02, min(hits) + GAP, -line.thickness / 2, line.thickness / 2) if hits else None


def _without_courtyards(shape: Shape, walls: Shape, overhead: Shape, thickness: float) -> Shape:
    """Take out rooms that are open to the sky and lie inside a ring of roofed ones."""
    if overhead.is_empty or overhead.contains(grow(shape, -thickness)):
        return shape
    inner = grow(shape, -thickness - 0.3)
    yards = [
        room
        for room in polygons(shape.difference(walls))
        if room.area > 2.0 and inner.contains(room) and room.intersection(overhead).area < 0.5 * room.area
    ]
    roofed = shape.intersection(overhead).area > 0.8 * (shape.area - sum(yard.area for yard in yards))
    return shape.difference(union(yards)) if yards and roofed else shape
