"""Faceted items as points and faces, in the file's unit."""

from typing import Any

import numpy as np

from ifc_checker.ifc.attributes import (
    IfcCartesianPoint,
    IfcConnectedFaceSet,
    IfcFace,
    IfcFaceBasedSurfaceModel,
    IfcFaceBound,
    IfcIndexedPolygonalFace,
    IfcIndexedPolygonalFaceWithVoids,
    IfcManifoldSolidBrep,
    IfcPolyLoop,
    IfcShellBasedSurfaceModel,
)
from ifc_checker.ifc.entities import Entity, NeedsKernelError, ShapeError
from ifc_checker.model.elements import Array, Face

Facets = tuple[Array, list[Face]]
"""These are the points of a solid, and its faces as numbers of those points."""


def facets(item: Entity) -> Facets:
    """Reads a boundary representation, surface model or face set whose faces are all polygons."""
    kind = item.is_a()
    if kind in ("IfcFacetedBrep", "IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"):
        return _shell([face for shell in shells_of(item) for face in shell[IfcConnectedFaceSet.CfsFaces]])
    if kind == "IfcTriangulatedFaceSet":
        outlines = [[triangle] for triangle in item.CoordIndex]
    elif kind == "IfcPolygonalFaceSet":
        outlines = [_indexed_rings(face) for face in item.Faces]
    else:
        raise NeedsKernelError
    points = np.array(item.Coordinates.CoordList, dtype=np.float64)
    # IFC counts points from 1.
    if item.PnIndex:
        points = points[np.array(item.PnIndex) - 1]
    used, faces = numbered(outlines)
    return points[used.astype(np.intp) - 1], faces


def numbered(outlines: list[Any]) -> Facets:
    """Turns faces given as rings of points into a list of the distinct points, and rings of their numbers."""
    numbers: dict[Any, int] = {}
    faces = [[[numbers.setdefault(point, len(numbers)) for point in ring] for ring in face] for face in outlines]
    if not numbers:
        raise ShapeError("its shape has no faces")
    return np.array(list(numbers), dtype=np.float64), faces


def _indexed_rings(face: Entity) -> list[tuple[int, ...]]:
    has_holes = len(face) > IfcIndexedPolygonalFaceWithVoids.InnerCoordIndices
    holes = face[IfcIndexedPolygonalFaceWithVoids.InnerCoordIndices] if has_holes else ()
    return [face[IfcIndexedPolygonalFace.CoordIndex], *holes]


def shells_of(item: Entity) -> list[Entity]:
    """The outer shells of a boundary representation or a surface model. Any other item has none."""
    if item.is_a("IfcManifoldSolidBrep"):
        return [item[IfcManifoldSolidBrep.Outer]]
    if item.is_a("IfcShellBasedSurfaceModel"):
        return list(item[IfcShellBasedSurfaceModel.SbsmBoundary])
    return list(item[IfcFaceBasedSurfaceModel.FbsmFaces]) if item.is_a("IfcFaceBasedSurfaceModel") else []


def _shell(ifc_faces: list[Entity]) -> Facets:
    outlines = []
    for face in ifc_faces:
        bounds, rings = face[IfcFace.Bounds], []
        if len(bounds) > 1:
            # The outline must come before the holes, and a file may list them in any order.
            bounds = sorted(bounds, key=lambda bound: bound.is_a() != "IfcFaceOuterBound")
        for bound in bounds:
            if (loop := bound[IfcFaceBound.Bound]).is_a() != "IfcPolyLoop":
                raise NeedsKernelError
            ring = [point[IfcCartesianPoint.Coordinates] for point in loop[IfcPolyLoop.Polygon]]
            rings.append(ring if bound[IfcFaceBound.Orientation] else ring[::-1])
        outlines.append(rings)
    return numbered(outlines)
