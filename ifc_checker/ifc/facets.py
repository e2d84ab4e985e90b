"""Faceted items as points and faces, in the file's unit."""

from typing import Any

import numpy as np

from ifc_checker.ifc.entities import Entity, NeedsKernelError, ShapeError
from ifc_checker.model.elements import Array, Face

Facets = tuple[Array, list[Face]]


def facets(item: Entity) -> Facets:
    kind = item.is_a()
    if kind == "IfcFacetedBrep":
        return _shell(item[0][0])
    if kind in ("IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"):
        return _shell([face for shell in item[0] for face in shell[0]])
    if kind == "IfcTriangulatedFaceSet":
        outlines = [[triangle] for triangle in item.CoordIndex]
    elif kind == "IfcPolygonalFaceSet":
        outlines = [[face[0], *(face[1] if len(face) > 1 else ())] for face in item.Faces]
    else:
        raise NeedsKernelError
    points = np.array(item.Coordinates.CoordList, dtype=np.float64)
    if item.PnIndex:
        points = points[np.array(item.PnIndex) - 1]
    used, faces = numbered(outlines)
    return points[used.astype(np.intp) - 1], faces


def numbered(outlines: list[Any]) -> Facets:
    """Faces given as rings of points, with each point listed once."""
    numbers: dict[Any, int] = {}
    faces = [[[numbers.setdefault(point, len(numbers)) for point in ring] for ring in face] for face in outlines]
    if not numbers:
        raise ShapeError("its shape has no faces")
    return np.array(list(numbers), dtype=np.float64), faces


def _shell(ifc_faces: list[Entity]) -> Facets:
    outlines = []
    for face in ifc_faces:
        bounds, rings = face[0], []
        for bound in sorted(bounds, key=lambda one: one.is_a() != "IfcFaceOuterBound") if bounds[1:] else bounds:
            if (loop := bound[0]).is_a() != "IfcPolyLoop":
                raise NeedsKernelError
            rings.append([point[0] for point in loop[0]][:: 1 if bound[1] else -1])
        outlines.append(rings)
    return numbered(outlines)
