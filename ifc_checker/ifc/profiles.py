"""Profiles and closed curves as rings of points, in the file's unit. Arcs become chords."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_checker.ifc.attributes import (
    WRAPPED_VALUE,
    IfcArbitraryClosedProfileDef,
    IfcArbitraryProfileDefWithVoids,
    IfcCartesianPoint,
    IfcCartesianPointList2D,
    IfcCompositeCurve,
    IfcCompositeCurveSegment,
    IfcIndexedPolyCurve,
    IfcPolyline,
    IfcRectangleProfileDef,
)
from ifc_checker.ifc.entities import Entity, NeedsKernelError, ShapeError
from ifc_checker.ifc.placements import ORIGIN, X, apply, axes
from ifc_checker.model.elements import Array

Point = tuple[float, float]
_SAGITTA = 0.001
"""A chord strays from its arc by at most this many metres, the precision of the reports."""
_WIDEST_CHORD = math.pi / 6
"""A chord spans at most this many radians, so that a small arc keeps its shape."""
_MOST_CHORDS = 360
"""An arc gets no more chords than this, however absurd its radius."""
_JOINED = 0.0002
"""Points within this many metres are one point, since exporters round the ends of segments."""
_NO_SWEEP = 1e-6
"""An arc whose ends are within this many radians may be nothing or a full circle, which the kernel decides."""
_STRAIGHT = 1e-9
"""Three points are in line if the third is off the line of the first two by less than this share of their distance."""


class Units(NamedTuple):
    """Says how large the file's units of length and of angle are."""

    metres: float
    radians: float


def rings(profile: Entity, units: Units) -> list[Array]:
    """The rings of a profile: its outline first, then its holes."""
    kind = profile.is_a()
    if kind == "IfcRectangleProfileDef":
        x, y = profile[IfcRectangleProfileDef.XDim] / 2, profile[IfcRectangleProfileDef.YDim] / 2
        corners = np.array([[-x, -y], [x, -y], [x, y], [-x, y]])
        return [apply(axes(profile[IfcRectangleProfileDef.Position]), corners)[:, :2]]
    if kind == "IfcArbitraryClosedProfileDef":
        return [ring(profile[IfcArbitraryClosedProfileDef.OuterCurve], units)]
    if kind == "IfcArbitraryProfileDefWithVoids":
        holes = profile[IfcArbitraryProfileDefWithVoids.InnerCurves]
        return [ring(curve, units) for curve in (profile[IfcArbitraryClosedProfileDef.OuterCurve], *holes)]
    raise NeedsKernelError


def ring(curve: Entity, units: Units) -> Array:
    """The corners of a closed curve, without repeated points and without the closing one."""
    points, tolerance = path_of(curve, units), _JOINED / units.metres
    distinct = points[:1]
    for point in points[1:]:
        if math.dist(point, distinct[-1]) > tolerance and math.dist(point, distinct[0]) > tolerance:
            distinct.append(point)
    if len(distinct) < 3:
        if len(set(points)) > 2:
            raise NeedsKernelError
        raise ShapeError(f"its outline #{curve.id()} has fewer than three points")
    return np.array(distinct, dtype=np.float64)


def path_of(curve: Entity, units: Units) -> list[Point]:
    """The points along a curve in a plane."""
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return [point[IfcCartesianPoint.Coordinates][:2] for point in curve[IfcPolyline.Points]]
    if kind == "IfcIndexedPolyCurve":
        return _indexed(curve, units)
    if kind == "IfcCompositeCurve":
        return _composite(curve, units)
    if kind == "IfcTrimmedCurve":
        return _trimmed(curve, units)
    raise NeedsKernelError


def _indexed(curve: Entity, units: Units) -> list[Point]:
    points = [point[:2] for point in curve[IfcIndexedPolyCurve.Points][IfcCartesianPointList2D.CoordList]]
    if not (segments := curve[IfcIndexedPolyCurve.Segments]):
        return points
    path: list[Point] = []
    for segment in segments:
        corners = [points[number - 1] for number in segment[WRAPPED_VALUE]]
        path += _arc_through(corners, units) if segment.is_a() == "IfcArcIndex" else corners
    return path


def _composite(curve: Entity, units: Units) -> list[Point]:
    paths = []
    for segment in curve[IfcCompositeCurve.Segments]:
        path = path_of(segment[IfcCompositeCurveSegment.ParentCurve], units)
        paths.append(path if segment[IfcCompositeCurveSegment.SameSense] else path[::-1])
    gaps = (math.dist(path[-1], following[0]) for path, following in pairwise(paths + paths[:1]))
    # Segments that do not follow one another have a wrong sense or angle unit, which the kernel can mend.
    if not all(gap < _JOINED / units.metres for gap in gaps):
        raise NeedsKernelError
    return [point for path in paths for point in path]


def _trimmed(curve: Entity, units: Units) -> list[Point]:
    """Follows a part of a line or a circle. An end given both as a point and as an angle is taken by its point."""
    basis = curve.BasisCurve
    trims = [min(trim, key=lambda end: end.is_a() != "IfcCartesianPoint") for trim in (curve.Trim1, curve.Trim2)]
    by_points = all(trim.is_a() == "IfcCartesianPoint" for trim in trims)
    if basis.is_a() == "IfcLine" and by_points:
        return [trim[IfcCartesianPoint.Coordinates][:2] for trim in trims]
    if basis.is_a() != "IfcCircle" or basis.Position.is_a() != "IfcAxis2Placement2D":
        raise NeedsKernelError
    frame = axes(basis.Position)
    (centre_x, centre_y), (axis_x, axis_y) = frame[:2, ORIGIN].tolist(), frame[:2, X].tolist()

    def angle_of(trim: Entity) -> float:
        if trim.is_a() == "IfcCartesianPoint":
            x, y, *_ = trim[IfcCartesianPoint.Coordinates]
            return math.atan2(y - centre_y, x - centre_x)
        turned: float = trim[WRAPPED_VALUE] * units.radians
        return math.atan2(axis_y, axis_x) + turned

    first, last = map(angle_of, trims)
    return _arc((centre_x, centre_y), basis.Radius, first, last, curve.SenseAgreement, units)


def _arc_through(points: list[Point], units: Units) -> list[Point]:
    """Follows the arc through three points, whose centre is found by treating them as complex numbers."""
    start, middle, end = (complex(*point) for point in points)
    if start == middle or abs((ratio := (end - start) / (middle - start)).imag) < _STRAIGHT:
        return points
    centre = start + (middle - start) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    first, last = (math.atan2((tip - centre).imag, (tip - centre).real) for tip in (start, end))
    return _arc((centre.real, centre.imag), abs(start - centre), first, last, ratio.imag > 0, units)


def _arc(centre: Point, radius: float, first: float, last: float, anticlockwise: bool, units: Units) -> list[Point]:
    """Divides the arc from the angle `first` to the angle `last` into equal chords."""
    sense = 1 if anticlockwise else -1
    sweep = (sense * (last - first)) % math.tau
    if not _NO_SWEEP < sweep < math.tau - _NO_SWEEP or radius <= 0:
        raise NeedsKernelError
    # A chord that spans the angle θ strays from its arc by about r·θ²/8.
    step = min(math.sqrt(8 * _SAGITTA / (radius * units.metres)), _WIDEST_CHORD)
    count = min(math.ceil(sweep / step), _MOST_CHORDS)
    angles = [first + sense * sweep * number / count for number in range(count + 1)]
    x, y = centre
    return [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]
