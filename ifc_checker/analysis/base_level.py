"""Where a building's height starts (TBDY 3.3.1): on the foundation, or on the slab over a rigid basement."""

from typing import NamedTuple

import numpy as np
import shapely

from ifc_checker.analysis.tolerances import BEYOND_THE_CORE
from ifc_checker.base.units import Count, Share
from ifc_checker.geometry.shapes import grow, polygons, union
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.plan.result import Building, Storey

_RIGID_SIDES: Count = 3
"""TBDY 3.3.1.1 asks for rigid walls on at least so many of a basement's four sides."""
_WHOLE_SIDE: Share = 0.9
"""A side is of concrete if this much of it is. The rest may be the end of a brick wall, or a ramp's doorway."""


def rigid_basements(building: Building) -> int:
    """How many of the lowest storeys are basements with concrete walls on three sides."""
    for number, storey in enumerate(building.storeys):
        if not storey.is_basement or _concrete_sides(storey, building) < _RIGID_SIDES:
            return number
    return 0


def _concrete_sides(storey: Storey, building: Building) -> int:
    """How many of a storey's four sides are of concrete. A side is all of the outline that faces one way."""
    concrete = [line for line in storey.lines if line.material.kind == "concrete"]
    walls = union(grow(line.shape, BEYOND_THE_CORE) for line in concrete)
    others = (part for line in concrete for part in line.placed if part.material.kind != "concrete")
    walls = walls.difference(union(grow(part.piece.core, BEYOND_THE_CORE) for part in others))
    lengths: dict[tuple[int, bool], list[tuple[float, float]]] = {}
    for polygon in polygons(storey.outline):
        corners = shapely.get_coordinates(shapely.orient_polygons(polygon).exterior)
        for first, last, run in zip(corners, corners[1:], np.diff(building.frame.local(corners), axis=0), strict=False):
            axis, edge = int(np.abs(run).argmax()), shapely.LineString([first, last])
            lengths.setdefault((axis, bool(run[axis] > 0)), []).append((edge.intersection(walls).length, edge.length))
    sums = (np.sum(side, axis=0) for side in lengths.values())
    return sum(bool(of_concrete >= _WHOLE_SIDE * whole) for of_concrete, whole in sums)


def height_above_base(building: Building) -> float:
    """The height from the lowest floor, or the slab over the rigid basements, to the top of the top storey."""
    return building.storeys[-1].highest_top - building.storeys[rigid_basements(building)].elevation


class Plinth(NamedTuple):
    """How far the top of the foundation lies below the lowest floor."""

    sure: float
    """Down to the modelled footings that the foundation walls stand on."""
    possible: float
    """Down to the foot of those walls, or to the ground. With no footing under them, they may be the foundation."""


def plinth_of(building: Building) -> Plinth:
    lowest, footings = building.storeys[0], building.structure.footings
    if rigid_basements(building):
        return Plinth(sure=0.0, possible=0.0)
    bearing = (piece for piece in building.below if piece.could_bear and not piece.is_sliver)
    walls = [piece for piece in bearing if lowest.line_index.near(piece.core, 0.0)]
    sure, possible = [0.0], [0.0 if footings else lowest.elevation - building.ground_level]
    for wall in walls:
        under = [one.top for one in footings if one.bottom < wall.bottom + GAP and one.shape.intersects(wall.core)]
        (sure if under else possible).append(lowest.elevation - max([wall.bottom, *under]))
    return Plinth(sure=max(sure), possible=max(*sure, *possible))
