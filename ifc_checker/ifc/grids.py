"""Finds where an element stands that is placed on a grid."""

import math

import numpy as np
import shapely

from ifc_checker.base.units import Count, Metres
from ifc_checker.ifc.entities import Entity, NeedsKernelError, ShapeError
from ifc_checker.ifc.placements import ORIGIN, X, Y, axes, vector
from ifc_checker.ifc.profiles import Units, path_of
from ifc_checker.model.elements import Array

_PAST_THE_ENDS: Metres = 1000.0
"""A straight axis goes on this far past the ends that it is drawn with, since two may cross beyond them."""
_ALONG_THE_AXIS: Metres = 0.001
"""The heading of an axis is taken between two points this far to either side of a crossing."""
_CHORDS_OF_A_QUARTER: Count = 90
"""With a chord for each degree, a circular axis of 10 m radius is met within half a millimetre."""


def grid_of(placement: Entity) -> Entity:
    """The IfcGrid that an IfcGridPlacement refers to."""
    axis, _ = placement.PlacementLocation.IntersectingAxes
    if not (grids := (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)):
        raise ShapeError("it is placed on an axis that belongs to no grid")
    return grids[0]


def on_grid(placement: Entity, units: Units) -> Array:
    """The matrix of an IfcGridPlacement, from its own coordinates to those of its grid."""
    location, towards = placement.PlacementLocation, placement.PlacementRefDirection
    origin, heading = _crossing(location, units)
    if towards is not None and towards.is_a("IfcDirection"):
        heading = np.array(vector(towards, (1.0, 0.0, 0.0))[:2])
    elif towards is not None:
        heading = _crossing(towards, units)[0] - origin
    x, y = (heading / math.hypot(*heading)).tolist() if heading.any() else (1.0, 0.0)
    height = sum(location.OffsetDistances[2:])
    matrix = np.eye(4)
    matrix[:2, X], matrix[:2, Y], matrix[:3, ORIGIN] = (x, y), (-y, x), (*origin, height)
    return matrix


def _crossing(intersection: Entity, units: Units) -> tuple[Array, Array]:
    """Where two axes cross, each moved to its left by its offset; and the heading of the first one there."""
    pairs = zip(intersection.IntersectingAxes, intersection.OffsetDistances, strict=False)
    first, second = (shapely.offset_curve(_line_of(axis, units), offset) for axis, offset in pairs)
    if not isinstance(point := first.intersection(second), shapely.Point) or point.is_empty:
        raise ShapeError("the grid axes that it is placed on do not cross at one point")
    position, step = first.project(point), _ALONG_THE_AXIS / units.metres
    before, after = shapely.get_coordinates([first.interpolate(max(position + way, 0.0)) for way in (-step, step)])
    return shapely.get_coordinates(point)[0], after - before


def _line_of(axis: Entity, units: Units) -> shapely.LineString:
    curve = axis.AxisCurve
    basis = curve.BasisCurve if curve.is_a("IfcTrimmedCurve") else curve
    if basis.is_a("IfcLine"):
        start = np.array(basis.Pnt.Coordinates[:2])
        points = np.array([start, start + vector(basis.Dir.Orientation, (1.0, 0.0, 0.0))[:2]])
        points = points if basis == curve or curve.SenseAgreement else points[::-1]
    elif curve.is_a("IfcCircle"):
        centre = shapely.Point(axes(curve.Position)[:2, ORIGIN])
        points = shapely.get_coordinates(centre.buffer(curve.Radius, _CHORDS_OF_A_QUARTER))[::-1]
    else:
        try:
            points = np.array(path_of(curve, units))
        except NeedsKernelError:
            raise ShapeError(f"it is placed on a grid axis that is an {curve.is_a()}, which is not read") from None
    if len(points) == 2:
        first, last = points
        reach = (last - first) / math.dist(first, last) * _PAST_THE_ENDS / units.metres
        points = np.array([first - reach, last + reach])
    return shapely.LineString(points if axis.SameSense else points[::-1])
