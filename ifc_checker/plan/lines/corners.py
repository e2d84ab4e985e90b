"""Marks the junctions that are corners of the building."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from ifc_checker.base.units import Metres, Ratio
from ifc_checker.geometry.axes import Axis, axis_between
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.shapes import Point, Shape, rings_of
from ifc_checker.plan.result import Line

_RIPPLE: Metres = 0.03
"""Smaller steps of the outline come from walls that do not quite line up."""
_SHORTEST_SIDE: Ratio = 0.55
"""A side of the outline is longer than this many times the thickest wall: half, and a margin. A shorter one is the
step between two thicknesses of one wall."""
_JUNCTION_REACH: Ratio = 1.05
"""A corner's junction lies within one thickness of its tip, over the sine of its angle. This adds a margin."""


def mark_corners(lines: Sequence[Line], nodes: dict[int, Point], outline: Shape) -> list[Line]:
    """The lines, with `is_corner` set on the junction nearest to each convex corner of the outline."""
    thickest = max((line.thickness for line in lines), default=0.0)
    index = Index(nodes, [shapely.Point(point) for point in nodes.values()])
    corners = set()
    for before, after in _convex_corners(outline, thickest):
        tip = before.point(before.meets(after))
        if near := index.near(shapely.Point(tip), _JUNCTION_REACH * thickest / before.sin(after)):
            corners.add(min(near, key=lambda node: math.dist(nodes[node], tip)))
    return [
        replace(line, crossings=tuple(met._replace(is_corner=met.node in corners) for met in line.crossings))
        for line in lines
    ]


def _convex_corners(outline: Shape, thickest: float) -> Iterator[tuple[Axis, Axis]]:
    """The pairs of sides between which the outline turns left, as sharply as walls do at a junction."""
    for ring in rings_of(shapely.orient_polygons(outline.simplify(_RIPPLE))):
        points = [(x, y) for x, y in ring.tolist()]
        sides = [axis_between(a, b) for a, b in pairwise(points) if math.dist(a, b) > _SHORTEST_SIDE * thickest]
        for before, after in pairwise(sides[-1:] + sides):
            if before.sin(after) > 0 and before.crosses(after):
                yield before, after
