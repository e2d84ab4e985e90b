"""Profiles and closed curves as rings of points, in the file's unit. Arcs become chords."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_checker.ifc.entities import Entity, NeedsKernelError, ShapeError
from ifc_checker.ifc.placements import apply, axes
from ifc_checker.model.elements import Array

Point = tuple[float, float]
_SAGITTA = 0.001
_JOINED = 0.0002


class Units(NamedTuple):
    metres: float
    radians: float


def rings(profile: Entity, units: Units) -> list[Array]:
    """The outline, then the holes."""
    kind = profile.is_a()
    if kind == "IfcRectangleProfileDef":
        x, y = profile[3] / 2, profile[4] / 2
        return [apply(axes(profile[2]), np.array([[-x, -y], [x, -y], [x, y], [-x, y]]))[:, :2]]
    if kind == "IfcArbitraryClosedProfileDef":
        return [ring(profile[2], units)]
    if kind == "IfcArbitraryProfileDefWithVoids":
        return [ring(curve, units) for curve in (profile[2], *profile[3])]
    raise NeedsKernelError


def ring(curve: Entity, units: Units) -> Array:
    points, same = _path(curve, units), _JOINED / units.metres
    distinct = points[:1]
    for point in points[1:]:
        if math.dist(point, distinct[-1]) > same and math.dist(point, distinct[0]) > same:
            distinct.append(point)
    if len(distinct) < 3:
        if len(set(points)) > 2:
            raise NeedsKernelError
        raise ShapeError(f"its outline #{curve.id()} has fewer than three points")
    return np.array(distinct, dtype=np.float64)


def _path(curve: Entity, units: Units) -> list[Point]:
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return [point[0][:2] for point in curve[0]]
    if kind == "IfcIndexedPolyCurve":
        points = [point[:2] for point in curve[0][0]]
        if not curve[1]:
            return points
        parts = [(segment.is_a() == "IfcArcIndex", [points[n - 1] for n in segment[0]]) for segment in curve[1]]
        return [point for is_arc, part in parts for point in (_arc_through(part, units) if is_arc else part)]
    if kind == "IfcCompositeCurve":
        paths = [_path(segment[2], units)[:: 1 if segment[1] else -1] for segment in curve[0]]
        # Segments that do not follow one another have a wrong sense or angle unit, which the kernel can mend.
        if all(math.dist(a[-1], b[0]) < _JOINED / units.metres for a, b in pairwise(paths + paths[:1])):
            return [point for path in paths for point in path]
    elif kind == "IfcTrimmedCurve":
        return _trimmed(curve, units)
    raise NeedsKernelError


def _trimmed(curve: Entity, units: Units) -> list[Point]:
    basis = curve.BasisCurve
    trims = [min(trim, key=lambda end: end.is_a() != "IfcCartesianPoint") for trim in (curve.Trim1, curve.Trim2)]
    by_points = all(trim.is_a() == "IfcCartesianPoint" for trim in trims)
    if basis.is_a() == "IfcLine" and by_points:
        return [trim[0][:2] for trim in trims]
    if basis.is_a() != "IfcCircle" or basis.Position.is_a() != "IfcAxis2Placement2D":
        raise NeedsKernelError
    (ux, x), (uy, y) = axes(basis.Position)[:2, ::3].tolist()
    first, last = (
        math.atan2(trim[0][1] - y, trim[0][0] - x)
        if trim.is_a() == "IfcCartesianPoint"
        else math.atan2(uy, ux) + trim[0] * units.radians
        for trim in trims
    )
    return _arc((x, y), basis.Radius, first, last, curve.SenseAgreement, units)


def _arc_through(points: list[Point], units: Units) -> list[Point]:
    a, b, c = (complex(*point) for point in points)
    if a == b or abs((ratio := (c - a) / (b - a)).imag) < 1e-9:
        return points
    centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    first, last = (math.atan2((end - centre).imag, (end - centre).real) for end in (a, c))
    return _arc((centre.real, centre.imag), abs(a - centre), first, last, ratio.imag > 0, units)


def _arc(centre: Point, radius: float, first: float, last: float, anticlockwise: bool, units: Units) -> list[Point]:
    sense = 1 if anticlockwise else -1
    sweep = (sense * (last - first)) % math.tau
    if not 1e-6 < sweep < math.tau - 1e-6 or radius <= 0:
        raise NeedsKernelError
    step = min(math.sqrt(8 * _SAGITTA / (radius * units.metres)), math.pi / 6)
    count = min(math.ceil(sweep / step), 360)
    angles = [first + sense * sweep * number / count for number in range(count + 1)]
    return [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]
