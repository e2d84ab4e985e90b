"""Plans, sections and volumes of solids. No 3D booleans: everything is reduced to 2D first."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ifc_checker.model.elements import Array, Face, Mesh, Prism, Solid
from ifc_checker.plan.geometry import EMPTY, Axis, Interval, Shape, areal, box, polygon, polygons, union

_GRID = 1e-5
# Sections are taken a hair off the plane asked for, so that they never run along a face.
_NUDGE = 1.37e-6


def plan_points(solid: Solid) -> Array:
    return solid.rings[0] if isinstance(solid, Prism) else solid.points[:, :2]


def footprint(solids: Iterable[Solid]) -> Shape:
    shapes = [_footprint(solid) for solid in solids]
    if len(shapes) == 1:
        return shapes[0]
    return areal(shapely.union_all(shapes, grid_size=_GRID)) if shapes else EMPTY


def _footprint(solid: Solid) -> Shape:
    if isinstance(solid, Prism):
        return _valid(solid.rings)
    plan = solid.points[:, :2]
    corners = (plan - plan[0]).tolist()
    sides: tuple[list[Face], list[Face]] = [], []
    areas = [0.0, 0.0]
    for face in solid.faces:
        if abs(area := _area(face[0], corners)) > 5e-7:
            sides[area > 0].append(face)
            areas[area > 0] += abs(area) - sum(abs(_area(hole, corners)) for hole in face[1:])
    # On a closed solid the faces that look up cover the same ground as those that look down.
    balanced = abs(areas[0] - areas[1]) < 1e-6
    faces = min(sides, key=len) if balanced else sides[0] + sides[1]
    if balanced and len(faces) > 1:
        hull = shapely.LineString(plan).convex_hull
        if abs(hull.area - areas[0]) < 1e-6:
            return hull
    shapes = [_valid([plan[ring] for ring in face]) for face in faces]
    return areal(shapely.union_all(shapes, grid_size=_GRID)) if len(shapes) > 1 else union(shapes)


def _area(ring: list[int], corners: list[list[float]]) -> float:
    """Positive for an anticlockwise ring."""
    twice, (last_x, last_y) = 0.0, corners[ring[-1]]
    for number in ring:
        x, y = corners[number]
        twice += last_x * y - x * last_y
        last_x, last_y = x, y
    return twice / 2


def _valid(rings: Sequence[Array]) -> Shape:
    shape = polygon(rings[0]) if len(rings) == 1 else shapely.Polygon(rings[0], [r for r in rings[1:] if len(r) > 2])
    return shape if shape.is_valid else areal(shapely.make_valid(shape))


def volume(solid: Solid) -> float:
    if isinstance(solid, Prism):
        return _valid(solid.rings).area * (solid.top - solid.bottom)
    fans = [(ring[0], a, b) for face in solid.faces for ring in face for a, b in pairwise(ring[1:])]
    corners = (solid.points - solid.points.mean(0))[np.array(fans, dtype=np.intp).reshape(-1, 3)]
    return float(abs(np.linalg.det(corners).sum()) / 6)


def offsets(solids: Iterable[Solid], axis: Axis) -> Interval:
    """How far the solids reach to the right and to the left of an axis."""
    across = [offset for solid in solids for offset in axis.local(plan_points(solid))[:, 1].tolist()]
    return min(across), max(across)


def section(solids: Iterable[Solid], axis: Axis) -> Shape:
    """The vertical cut along an axis, as (position, height)."""
    cuts: list[Shape] = []
    for solid in solids:
        if isinstance(solid, Prism):
            if solid.top > solid.bottom:
                cuts += [box(start, solid.bottom, end, solid.top) for start, end in crossings(solid.rings, axis)]
        else:
            local = axis.local(solid.points)
            cuts.append(_cut(solid, np.column_stack([local[:, 0], solid.points[:, 2]]), local[:, 1] - _NUDGE))
    if len(cuts) > 1:
        return areal(shapely.union_all(cuts, grid_size=_GRID))
    return union(cuts)


def plan_section(solids: Iterable[Solid], height: float) -> Shape:
    return union(
        _valid(solid.rings)
        if isinstance(solid, Prism)
        else _cut(solid, solid.points[:, :2], solid.points[:, 2] - height - _NUDGE)
        for solid in solids
        if solid.bottom < height < solid.top
    )


def crossings(rings: Iterable[Array], axis: Axis) -> list[Interval]:
    """The stretches of an axis that lie inside a plan shape."""
    positions = []
    for ring in rings:
        local = axis.local(ring).tolist()
        for (along, offset), (next_along, next_offset) in pairwise(local + local[:1]):
            if (offset > _NUDGE) != (next_offset > _NUDGE):
                positions.append(along + (next_along - along) * (offset - _NUDGE) / (offset - next_offset))
    positions.sort()
    return [(start, end) for start, end in zip(positions[::2], positions[1::2], strict=True) if end - start > 1e-6]


def rings_of(shape: Shape) -> list[Array]:
    return [shapely.get_coordinates(ring) for part in polygons(shape) for ring in shapely.get_rings(part)]


def _cut(mesh: Mesh, flat: Array, distance: Array) -> Shape:
    """Cut a mesh where `distance` is zero; `flat` holds each point's coordinates in the cutting plane."""
    points, beyond = flat.tolist(), distance.tolist()
    segments = []
    for face in mesh.faces:
        hits = []
        for ring in face:
            for a, b in pairwise(ring + ring[:1]):
                if (beyond[a] > 0) != (beyond[b] > 0):
                    low, high = (a, b) if beyond[a] < beyond[b] else (b, a)
                    share = beyond[low] / (beyond[low] - beyond[high])
                    hits.append([p + (q - p) * share for p, q in zip(points[low], points[high], strict=True)])
        if len(hits) > 2:
            widest = int(np.ptp(hits, axis=0).argmax())
            hits.sort(key=lambda hit: hit[widest])
        segments += list(zip(hits[::2], hits[1::2], strict=True))
    if not segments:
        return EMPTY
    edges = np.array(segments)
    noded = shapely.union_all(shapely.linestrings(edges), grid_size=_GRID)
    regions = polygons(shapely.polygonize(list(shapely.get_parts(noded))))
    return union(regions if len(regions) == 1 else [region for region in regions if _is_solid(region, edges)])


def _is_solid(region: Shape, edges: Array) -> bool:
    """Whether a ray from the region leaves the solid: a window framed by touching blocks is a region too."""
    inside = region.representative_point()
    (x1, y1), (x2, y2) = (edges[:, 0] - (inside.x, inside.y)).T, (edges[:, 1] - (inside.x, inside.y)).T
    spanning = (y1 > 0) != (y2 > 0)
    to_the_right = (x1 * y2 - x2 * y1) * (y2 - y1) > 0
    return bool(np.count_nonzero(spanning & to_the_right) % 2)
