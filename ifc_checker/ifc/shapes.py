"""Turns representation items into solids.

Extrusions of straight-sided profiles and faceted shapes are read directly, which is many times faster than
meshing. Everything else goes to ifcopenshell's kernel, one item at a time and without its openings.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ifc_checker.model.elements import Array, Face, Mesh, Prism, Solid

Entity = Any
_LEVEL = 1e-5
_NOT_BODIES = {"axis", "box", "footprint", "annotation", "profile", "clearance", "cog", "lighting", "plan", "boundary"}
_BODY_TYPES = {"SweptSolid", "Clipping", "Brep", "CSG", "SurfaceModel", "Tessellation", "MappedRepresentation"}
_CURVES = ("IfcCurve", "IfcGeometricSet", "IfcPoint", "IfcBoundingBox", "IfcTextLiteral")


class ShapeError(Exception):
    """An element's geometry cannot be read."""


class _NeedsKernelError(Exception):
    pass


def body_items(product: Entity) -> list[Entity]:
    shapes = product.Representation.Representations if product.Representation else ()
    named = [shape for shape in shapes if (shape.RepresentationIdentifier or "").lower() == "body"]
    in_model = [shape for shape in named if getattr(shape.ContextOfItems, "TargetView", "") in ("MODEL_VIEW", "")]
    others = [
        shape
        for shape in shapes
        if shape.RepresentationType in _BODY_TYPES and (shape.RepresentationIdentifier or "").lower() not in _NOT_BODIES
    ]
    chosen = in_model or named[:1] or others[:1]
    return [item for shape in chosen for item in shape.Items]


class Shapes:
    def __init__(self, metres_per_unit: float) -> None:
        self.scale = metres_per_unit
        self._placements: dict[int, Array] = {}
        self._meshes: dict[int, tuple[Array, list[Face]]] = {}

    def placement(self, placement: Entity) -> Array:
        """The matrix from an object's own coordinates, in file units, to the world's, in metres."""
        if placement is None:
            return np.diag([self.scale, self.scale, self.scale, 1.0])
        if placement.id() not in self._placements:
            if not placement.is_a("IfcLocalPlacement"):
                raise ShapeError(f"{placement.is_a()} is not supported")
            own = _axes(placement.RelativePlacement)
            self._placements[placement.id()] = self.placement(placement.PlacementRelTo) @ own
        return self._placements[placement.id()]

    def solids(self, item: Entity, matrix: Array) -> Iterator[Solid]:
        kind = item.is_a()
        if kind == "IfcMappedItem":
            source = item.MappingSource
            inner = matrix @ _operator(item.MappingTarget) @ _axes(source.MappingOrigin)
            for mapped in source.MappedRepresentation.Items:
                yield from self.solids(mapped, inner)
            return
        if kind == "IfcExtrudedAreaSolid":
            try:
                yield _extrusion(item, matrix)
                return
            except _NeedsKernelError:
                pass
        elif any(item.is_a(curve) for curve in _CURVES):
            return
        if item.id() not in self._meshes:
            self._meshes[item.id()] = _facets(item) or self._mesh(item)
        points, faces = self._meshes[item.id()]
        yield _solid(_apply(matrix, points), faces)

    def whole(self, product: Entity, *, points_only: bool = False) -> Solid:
        """A product's body as one mesh. The quick kernel skips some cuts, so it only serves to find an extent."""
        import ifcopenshell.geom

        for kernel in ("manifold", "opencascade") if points_only else ("opencascade",):
            try:
                shape = ifcopenshell.geom.create_shape(self._settings, product, geometry_library=kernel)
            except RuntimeError:
                continue
            points = np.frombuffer(shape.geometry.verts_buffer, dtype=np.float64).reshape(-1, 3)
            if len(points):
                triangles = np.frombuffer(shape.geometry.faces_buffer, dtype=np.int32).reshape(-1, 1, 3)
                points = _apply(self.placement(product.ObjectPlacement), points / self.scale)
                return _solid(points, [] if points_only else triangles.tolist())
        raise ShapeError("the geometry kernel could not mesh it")

    @cached_property
    def _settings(self) -> Any:
        import ifcopenshell.geom

        settings = ifcopenshell.geom.settings()
        settings.set("disable-opening-subtractions", True)
        settings.set("no-normals", True)
        return settings

    def _mesh(self, item: Entity) -> tuple[Array, list[Face]]:
        import ifcopenshell.geom

        try:
            mesh = ifcopenshell.geom.create_shape(self._settings, item)
        except RuntimeError:
            raise ShapeError(f"the geometry kernel could not mesh its {item.is_a()} #{item.id()}") from None
        triangles = np.reshape(mesh.faces, (-1, 1, 3)).tolist()
        if not triangles:
            raise ShapeError(f"its {item.is_a()} #{item.id()} is empty")
        return np.reshape(mesh.verts, (-1, 3)) / self.scale, triangles


def _apply(matrix: Array, points: Array) -> Array:
    moved: Array = points @ matrix[: points.shape[1] + (points.shape[1] == 2), : points.shape[1]].T + matrix[:3, 3]
    if not np.isfinite(moved).all():
        raise ShapeError("its coordinates are not numbers")
    return moved


def _vector(direction: Entity, default: tuple[float, float, float]) -> tuple[float, float, float]:
    if direction is None:
        return default
    x, y, z = (*direction[0], 0.0)[:3]
    length = (x * x + y * y + z * z) ** 0.5
    return x / length, y / length, z / length


def _frame(origin: Entity, z_axis: Entity, x_axis: Entity) -> Array:
    zx, zy, zz = _vector(z_axis, (0.0, 0.0, 1.0))
    xx, xy, xz = _vector(x_axis, (1.0, 0.0, 0.0) if abs(zx) < 1 - 1e-9 else (0.0, 1.0, 0.0))
    along = xx * zx + xy * zy + xz * zz
    xx, xy, xz = xx - along * zx, xy - along * zy, xz - along * zz
    length = (xx * xx + xy * xy + xz * xz) ** 0.5
    xx, xy, xz = xx / length, xy / length, xz / length
    ox, oy, oz = (*origin[0], 0.0)[:3]
    yx, yy, yz = zy * xz - zz * xy, zz * xx - zx * xz, zx * xy - zy * xx
    return np.array([[xx, yx, zx, ox], [xy, yy, zy, oy], [xz, yz, zz, oz], [0.0, 0.0, 0.0, 1.0]])


def _axes(placement: Entity) -> Array:
    if placement is None:
        return np.eye(4)
    if placement.is_a() == "IfcAxis2Placement2D":
        return _frame(placement[0], None, placement[1])
    return _frame(placement[0], placement[1], placement[2])


def _operator(operator: Entity) -> Array:
    matrix = _frame(operator.LocalOrigin, getattr(operator, "Axis3", None), operator.Axis1)
    if operator.Axis2 is not None and np.dot(_vector(operator.Axis2, (0.0, 1.0, 0.0)), matrix[:3, 1]) < 0:
        matrix[:3, 1] *= -1
    scale = operator.Scale or 1.0
    matrix[:3, :3] *= [scale, getattr(operator, "Scale2", None) or scale, getattr(operator, "Scale3", None) or scale]
    return matrix


def _extrusion(item: Entity, matrix: Array) -> Solid:
    matrix = matrix @ _axes(item.Position)
    rings = [_apply(matrix, ring) for ring in _profile(item.SweptArea)]
    sweep = matrix[:3, :3] @ _vector(item.ExtrudedDirection, (0.0, 0.0, 1.0)) * item.Depth
    heights = rings[0][:, 2].tolist()
    if abs(sweep[0]) + abs(sweep[1]) < _LEVEL and max(heights) - min(heights) < _LEVEL:
        bottom, top = sorted((heights[0], heights[0] + float(sweep[2])))
        return Prism([ring[:, :2] for ring in rings], bottom, top)

    base = np.concatenate(rings)
    count, start = len(base), 0
    lower: Face = []
    for ring in rings:
        lower.append(list(range(start, start + len(ring))))
        start += len(ring)
    # Faces point all outwards or all inwards only if holes wind against the outline.
    turning = [np.cross(ring - ring[0], np.roll(ring, -1, 0) - ring[0]).sum(0) for ring in rings] if lower[1:] else []
    for ring_numbers, normal in zip(lower[1:], turning[1:], strict=True):
        if normal @ turning[0] > 0:
            ring_numbers.reverse()
    upper = [[point + count for point in reversed(ring)] for ring in lower]
    sides = [[[b, a, a + count, b + count]] for ring in lower for a, b in zip(ring, ring[1:] + ring[:1], strict=True)]
    return _solid(np.concatenate([base, base + sweep]), [lower, upper, *sides])


def _solid(points: Array, faces: list[Face]) -> Solid:
    heights = points[:, 2].tolist()
    bottom, top = min(heights), max(heights)
    if len(points) == 8 and len(faces) == 6 and top - bottom > _LEVEL:
        floor = [face[0] for face in faces if all(heights[point] < bottom + _LEVEL for point in face[0])]
        lid = points[points[:, 2] > top - _LEVEL, :2]
        if floor and len(lid) == 4:
            ring = points[floor[0], :2]
            if (np.abs(ring[:, None] - lid).sum(2).min(1) < _LEVEL).all():
                return Prism([ring], bottom, top)
    return Mesh(points, faces, bottom, top)


def _profile(profile: Entity) -> list[Array]:
    kind = profile.is_a()
    if kind == "IfcRectangleProfileDef":
        x, y = profile.XDim / 2, profile.YDim / 2
        return [_apply(_axes(profile.Position), np.array([[-x, -y], [x, -y], [x, y], [-x, y]]))[:, :2]]
    if kind == "IfcArbitraryClosedProfileDef":
        return [_ring(profile.OuterCurve)]
    if kind == "IfcArbitraryProfileDefWithVoids":
        return [_ring(curve) for curve in (profile.OuterCurve, *profile.InnerCurves)]
    raise _NeedsKernelError


def _ring(curve: Entity) -> Array:
    points = [tuple(point[:2]) for point in _vertices(curve)]
    distinct = [point for point, before in zip(points, points[-1:] + points, strict=False) if point != before]
    if len(distinct) < 3:
        raise ShapeError(f"its outline #{curve.id()} has fewer than three points")
    return np.array(distinct, dtype=np.float64)


def _vertices(curve: Entity) -> list[Any]:
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return [point[0] for point in curve.Points]
    if kind == "IfcIndexedPolyCurve":
        points, segments = curve.Points.CoordList, curve.Segments
        if not segments:
            return list(points)
        if all(segment.is_a() == "IfcLineIndex" for segment in segments):
            return [points[number - 1] for segment in segments for number in segment[0]]
    raise _NeedsKernelError


def _facets(item: Entity) -> tuple[Array, list[Face]] | None:
    kind = item.is_a()
    if kind == "IfcFacetedBrep":
        return _shell(item.Outer.CfsFaces)
    if kind in ("IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"):
        return _shell([face for shell in item[0] for face in shell.CfsFaces])
    if kind == "IfcTriangulatedFaceSet":
        numbered = [[triangle] for triangle in item.CoordIndex]
    elif kind == "IfcPolygonalFaceSet":
        numbered = [[face.CoordIndex, *getattr(face, "InnerCoordIndices", ())] for face in item.Faces]
    else:
        return None
    points = np.array(item.Coordinates.CoordList, dtype=np.float64)
    if item.PnIndex:
        points = points[np.array(item.PnIndex) - 1]
    used, faces = _renumber(numbered)
    return points[np.array(used) - 1], faces


def _shell(ifc_faces: list[Entity]) -> tuple[Array, list[Face]] | None:
    outlines = []
    for face in ifc_faces:
        rings = []
        for bound in sorted(face[0], key=lambda bound: bound.is_a() != "IfcFaceOuterBound"):
            if (loop := bound[0]).is_a() != "IfcPolyLoop":
                return None
            rings.append([point[0] for point in loop[0]][:: 1 if bound[1] else -1])
        outlines.append(rings)
    used, faces = _renumber(outlines)
    return np.array(used, dtype=np.float64), faces


def _renumber(outlines: list[Any]) -> tuple[list[Any], list[Face]]:
    numbers: dict[Any, int] = {}
    faces = [[[numbers.setdefault(point, len(numbers)) for point in ring] for ring in face] for face in outlines]
    if not numbers:
        raise ShapeError("its shape has no faces")
    return list(numbers), faces
