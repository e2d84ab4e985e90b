"""Writes solids, placements and styles, in terms that every schema has."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ifc_checker.geometry.tolerances import GRID
from ifc_checker.ifc.entities import Entity, optional
from ifc_checker.ifc.placements import ORIGIN, X, Y, Z, apply
from ifc_checker.ifc.shapes import Shapes
from ifc_checker.model.elements import Array, Face, Mesh, Prism, Solid

_DECIMALS = 7
"""Coordinates are written to so many decimals of the file's unit, which sheds the noise of floating point."""
_DIRECTION_DECIMALS = 12
"""A direction keeps more, since it turns coordinates that may be millions of metres long."""


class BodyWriter:
    def __init__(self, file: Any, shapes: Shapes) -> None:
        self._file, self._units = file, shapes.units

    def world_of(self, placement: Entity) -> Array:
        """From a placement's own coordinates to the world's in metres. Nothing is remembered, as placements move."""
        return Shapes(self._units).placement(placement)

    def point(self, coordinates: Sequence[float] | Array) -> Entity:
        return self._file.createIfcCartesianPoint([round(float(value), _DECIMALS) + 0.0 for value in coordinates])

    def direction(self, vector: Sequence[float] | Array) -> Entity:
        unit = np.asarray(vector, dtype=float) / np.linalg.norm(vector)
        return self._file.createIfcDirection([round(value, _DIRECTION_DECIMALS) + 0.0 for value in unit.tolist()])

    def axes(self, matrix: Array) -> Entity:
        columns = matrix[:ORIGIN]
        return self._file.createIfcAxis2Placement3D(
            self.point(columns[:, ORIGIN]), self.direction(columns[:, Z]), self.direction(columns[:, X])
        )

    def relative(self, parent: Entity, world: Array) -> Entity:
        """The axes that put something at a place in the world, under a parent placement."""
        return self.axes(inverse(self.world_of(parent)) @ world)

    def representation(self, context: Entity, shape: Sequence[Solid], world: Array) -> Entity:
        """Extrusions if all solids are upright prisms, or else faceted solids: a representation has one kind."""
        local = inverse(world)
        is_upright = abs(abs(world[Z, Z]) - self._units.metres) < GRID * self._units.metres and world[Z, Z] > 0
        prisms = [solid for solid in shape if isinstance(solid, Prism) and is_upright]
        if len(prisms) == len(shape):
            items, kind = [self._extrusion(prism, local) for prism in prisms], "SweptSolid"
        else:
            items, kind = [self._faceted(_as_mesh(solid), local) for solid in shape], "Brep"
        return self._file.createIfcShapeRepresentation(context, "Body", kind, items)

    def _extrusion(self, prism: Prism, local: Array) -> Entity:
        file = self._file
        outline, *holes = (apply(local, np.insert(ring, Z, prism.bottom, axis=1)) for ring in prism.rings)

        def curve(ring: Array) -> Entity:
            points = [self.point(point[:Z]) for point in ring]
            return file.createIfcPolyline([*points, points[0]])

        if holes:
            profile = file.createIfcArbitraryProfileDefWithVoids("AREA", None, curve(outline), list(map(curve, holes)))
        else:
            profile = file.createIfcArbitraryClosedProfileDef("AREA", None, curve(outline))
        foot = file.createIfcAxis2Placement3D(self.point((0.0, 0.0, outline[0, Z])))
        depth = round((prism.top - prism.bottom) / self._units.metres, _DECIMALS)
        return file.createIfcExtrudedAreaSolid(profile, foot, self.direction((0.0, 0.0, 1.0)), depth)

    def _faceted(self, mesh: Mesh, local: Array) -> Entity:
        file, points = self._file, apply(local, mesh.points)
        # A closed shell shares its corners, which a mesh may repeat for each face.
        corners, numbers = np.unique(points.round(_DECIMALS - 1), axis=0, return_inverse=True)
        written, is_outwards = [self.point(corner) for corner in corners], _signed_volume(points, mesh.faces) >= 0
        faces = []
        for face in mesh.faces:
            rings = [
                list(dict.fromkeys(numbers.reshape(-1)[ring].tolist()))[:: 1 if is_outwards else -1] for ring in face
            ]
            loops = [file.createIfcPolyLoop([written[number] for number in ring]) for ring in rings if len(ring) > 2]
            if len(rings[0]) > 2:
                inner = [file.createIfcFaceBound(loop, True) for loop in loops[1:]]
                faces.append(file.createIfcFace([file.createIfcFaceOuterBound(loops[0], True), *inner]))
        return file.createIfcFacetedBrep(file.createIfcClosedShell(faces))

    def paint(self, items: Sequence[Entity], style: Entity) -> None:
        """`style` is a surface style, which IFC2X3 wants wrapped in an assignment."""
        if style is not None:
            needs_wrapping = self._file.schema == "IFC2X3"
            given = self._file.createIfcPresentationStyleAssignment([style]) if needs_wrapping else style
            for item in items:
                self._file.createIfcStyledItem(item, [given])

    def new_style(self, name: str, colour: tuple[float, float, float]) -> Entity:
        shading = self._file.createIfcSurfaceStyleShading(self._file.createIfcColourRgb(None, *colour))
        return self._file.createIfcSurfaceStyle(name, "BOTH", [shading])

    def squeezed(self, representation: Entity, local: Array) -> Entity:
        """A representation under a matrix that shifts it, and scales it along three square directions."""
        linear = local[:ORIGIN, :ORIGIN]
        if np.allclose(linear, np.diag(np.diag(linear)), atol=GRID):
            return self._mapped(representation, np.eye(ORIGIN), np.diag(linear), local[:ORIGIN, ORIGIN])
        # An operator scales along its own axes only, so the shape is first turned to lie along those.
        scales, turn = np.linalg.eigh((linear + linear.T) / 2)
        turn[:, Z] = np.cross(turn[:, X], turn[:, Y])
        turned = self._mapped(representation, turn.T, np.ones(ORIGIN), np.zeros(ORIGIN))
        return self._mapped(turned, turn, scales, local[:ORIGIN, ORIGIN])

    def _mapped(self, representation: Entity, turn: Array, scales: Array, origin: Array) -> Entity:
        file = self._file
        (x, y, z), (along_x, along_y, along_z) = map(self.direction, turn.T), scales.round(_DIRECTION_DECIMALS).tolist()
        operator = file.createIfcCartesianTransformationOperator3DnonUniform(
            x, y, self.point(origin), along_x, z, along_y, along_z
        )
        source = file.createIfcRepresentationMap(self.axes(np.eye(ORIGIN + 1)), representation)
        return file.createIfcShapeRepresentation(
            representation.ContextOfItems,
            representation.RepresentationIdentifier,
            "MappedRepresentation",
            [file.createIfcMappedItem(source, operator)],
        )


def inverse(matrix: Array) -> Array:
    return np.linalg.inv(matrix).astype(np.float64)


def styles_of(items: Sequence[Entity]) -> list[Entity]:
    """The surface styles of some items, and of what they map."""
    found = []
    for item in items:
        for style in (style for styled in item.StyledByItem for style in styled.Styles):
            inner = style.Styles if style.is_a() == "IfcPresentationStyleAssignment" else [style]
            found += [one for one in inner if one.is_a() == "IfcSurfaceStyle"]
        if source := optional(item, "MappingSource"):
            found += styles_of(source.MappedRepresentation.Items)
    return found


def _as_mesh(solid: Solid) -> Mesh:
    if isinstance(solid, Mesh):
        return solid
    rings = [
        ring if _is_anticlockwise(ring) == (number == 0) else ring[::-1] for number, ring in enumerate(solid.rings)
    ]
    flat, ends = np.concatenate(rings), np.cumsum([0, *map(len, rings)]).tolist()
    lower: Face = [list(range(first, last)) for first, last in pairwise(ends)]
    count = len(flat)
    sides = [[[a, b, b + count, a + count]] for ring in lower for a, b in zip(ring, ring[1:] + ring[:1], strict=True)]
    caps = [[ring[::-1] for ring in lower], [[point + count for point in ring] for ring in lower]]
    points = np.concatenate([np.insert(flat, Z, height, axis=1) for height in (solid.bottom, solid.top)])
    return Mesh(points, [*caps, *sides], solid.bottom, solid.top)


def _is_anticlockwise(ring: Array) -> bool:
    x, y = (ring - ring[0]).T
    return bool(x @ np.roll(y, -1) > y @ np.roll(x, -1))


def _signed_volume(points: Array, faces: list[Face]) -> float:
    fans = [(ring[0], a, b) for face in faces for ring in face for a, b in pairwise(ring[1:])]
    return float(np.linalg.det((points - points.mean(0))[np.array(fans, dtype=np.intp).reshape(-1, 3)]).sum())
