"""Turns representation items into solids.

Extrusions, clipped extrusions and faceted shapes are read directly, which is many times faster than meshing.
Everything else goes to ifcopenshell's kernel, one item at a time and without its openings.
Where it pays, attributes are read by number: by name takes five times as long.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from ifc_checker.ifc import profiles
from ifc_checker.ifc.clipping import clipped
from ifc_checker.ifc.entities import Entity, NeedsKernelError, ShapeError, optional
from ifc_checker.ifc.facets import Facets, facets
from ifc_checker.ifc.placements import UP, apply, axes, operator, vector
from ifc_checker.ifc.profiles import Units
from ifc_checker.model.elements import Array, Face, Mesh, Prism, Solid

_LEVEL = 1e-5
_NOT_BODIES = {"axis", "box", "footprint", "annotation", "profile", "clearance", "cog", "lighting", "plan", "boundary"}
_BODY_TYPES = {"SweptSolid", "Clipping", "Brep", "CSG", "SurfaceModel", "Tessellation", "MappedRepresentation"}
_CURVES = ("IfcCurve", "IfcGeometricSet", "IfcPoint", "IfcBoundingBox", "IfcTextLiteral")


def body_items(product: Entity) -> list[Entity]:
    shapes = [(shape, (shape[1] or "").lower()) for shape in product[6][2]] if product[6] else []
    named = [shape for shape, identifier in shapes if identifier == "body"]
    if len(named) > 1:
        named = [shape for shape in named if optional(shape[0], "TargetView") in ("MODEL_VIEW", None)] or named[:1]
    others = (shape for shape, identifier in shapes if identifier not in _NOT_BODIES and shape[2] in _BODY_TYPES)
    return [item for shape in named or islice(others, 1) for item in shape[3]]


class Shapes:
    def __init__(self, units: Units) -> None:
        self.units, self.scale = units, units.metres
        self._placements: dict[int, Array] = {}
        self._meshes: dict[int, list[Facets]] = {}
        self._clouds: dict[int, Array] = {}

    def placement(self, placement: Entity) -> Array:
        """The matrix from an object's own coordinates, in file units, to the world's, in metres."""
        if placement is None:
            return np.diag([self.scale, self.scale, self.scale, 1.0])
        if (number := placement.id()) not in self._placements:
            if placement.is_a() != "IfcLocalPlacement":
                raise ShapeError(f"{placement.is_a()} is not supported")
            self._placements[number] = self.placement(placement[0]) @ axes(placement[1])
        return self._placements[number]

    def solids(self, item: Entity, matrix: Array) -> Iterator[Solid]:
        kind = item.is_a()
        if kind == "IfcMappedItem":
            inner = matrix @ _mapping(item)
            for mapped in item[0][1][3]:
                yield from self.solids(mapped, inner)
            return
        if kind == "IfcExtrudedAreaSolid":
            with suppress(NeedsKernelError):
                yield _extrusion(item, matrix, self.units)
                return
        elif any(map(item.is_a, _CURVES)):
            return
        if item.id() not in self._meshes:
            try:
                direct = clipped(item, self.units) if item.is_a("IfcBooleanResult") else [facets(item)]
            except NeedsKernelError:
                direct = [self._mesh(item)]
            self._meshes[item.id()] = direct
        for points, faces in self._meshes[item.id()]:
            yield _solid(apply(matrix, points), faces)

    def cloud(self, product: Entity) -> Solid:
        """The corners of a door's or window's parts, without faces: enough to find its extent."""
        corners = np.concatenate([self._corners(item) for item in body_items(product)])
        return _solid(apply(self.placement(product[5]), corners), [])

    def whole(self, product: Entity) -> Solid:
        """A product's body as one mesh."""
        points, faces = self._mesh(product)
        return _solid(apply(self.placement(product[5]), points), faces)

    def _corners(self, item: Entity) -> Array:
        if item.is_a() == "IfcMappedItem":
            if (number := item[0].id()) not in self._clouds:
                corners = np.concatenate([self._corners(mapped) for mapped in item[0][1][3]])
                # Handles and hinges have thousands of points within a few millimetres.
                cells = (corners * self.scale / 0.002).round() @ (1.0, 1e4, 1e8)
                self._clouds[number] = corners[np.unique(cells, return_index=True)[1]]
            return apply(_mapping(item), self._clouds[number])
        if item.is_a("IfcTessellatedFaceSet"):
            return np.array(item[0][0], dtype=np.float64)
        if item.is_a("IfcManifoldSolidBrep"):
            loops = [bound[0] for face in item[0][0] for bound in face[0]]
            points = [point[0] for loop in loops if loop.is_a() == "IfcPolyLoop" for point in loop[0]]
            points += [edge[2][0][0][0] for loop in loops if loop.is_a() == "IfcEdgeLoop" for edge in loop[0]]
            return np.array(points, dtype=np.float64).reshape(-1, 3)
        found = [np.empty((0, 3))]
        # A frame still has its extent when one fitting cannot be meshed.
        with suppress(ShapeError):
            for solid in self.solids(item, np.eye(4)):
                if isinstance(solid, Mesh):
                    found.append(solid.points)
                else:
                    found += [np.insert(solid.rings[0], 2, height, axis=1) for height in (solid.bottom, solid.top)]
        return np.concatenate(found)

    @cached_property
    def _settings(self) -> Any:
        import ifcopenshell.geom

        settings = ifcopenshell.geom.settings()
        settings.set("disable-opening-subtractions", True)
        settings.set("no-normals", True)
        return settings

    def _mesh(self, item: Entity) -> Facets:
        import ifcopenshell.geom

        try:
            shape = ifcopenshell.geom.create_shape(self._settings, item)
        except RuntimeError:
            raise ShapeError(f"the geometry kernel could not mesh {item.is_a()} #{item.id()}") from None
        mesh = getattr(shape, "geometry", shape)
        triangles = np.reshape(mesh.faces, (-1, 1, 3)).tolist()
        if not triangles:
            raise ShapeError(f"{item.is_a()} #{item.id()} is empty")
        return np.reshape(mesh.verts, (-1, 3)) / self.scale, triangles


def _mapping(item: Entity) -> Array:
    return operator(item[1]) @ axes(item[0][0])


def _extrusion(item: Entity, matrix: Array, units: Units) -> Solid:
    matrix = matrix @ axes(item[1])
    rings = [apply(matrix, ring) for ring in profiles.rings(item[0], units)]
    sweep = matrix[:3, :3] @ vector(item[2], UP) * item[3]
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
