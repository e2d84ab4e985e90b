"""Makes a revision in a parsed file."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from ifc_checker.base.units import Metres
from ifc_checker.geometry import solids
from ifc_checker.geometry.tolerances import GRID
from ifc_checker.ifc import properties
from ifc_checker.ifc.entities import Entity, optional
from ifc_checker.ifc.placements import ORIGIN, X, Y, Z, apply
from ifc_checker.ifc.products import wholes_of
from ifc_checker.ifc.shapes import Shapes, body_items
from ifc_checker.ifc.writing.bodies import BodyWriter, inverse, styles_of
from ifc_checker.ifc.writing.removing import Remover
from ifc_checker.model.elements import Array, Body, Element, Solid
from ifc_checker.model.names import derived_id
from ifc_checker.model.revision import Addition, Hollow, Revision

_NEW_MEMBER_COLOUR = (0.85, 0.33, 0.1)
"""New members are orange, so that they stand out in a viewer."""
_OTHER_COLOUR = (0.75, 0.75, 0.75)
_ON_THE_STOREY: Metres = 0.5
"""A new element belongs to the highest storey that lies no more than this above its foot."""


class Editor:
    def __init__(self, file: Any, shapes: Shapes) -> None:
        self._file, self._scale, self._writer, self.remover = (
            file,
            shapes.scale,
            BodyWriter(file, shapes),
            Remover(file),
        )
        self._history = file.by_type("IfcProject")[0].OwnerHistory or next(iter(file.by_type("IfcOwnerHistory")), None)
        self._material, self._style = cache(self._find_material), cache(self._writer.new_style)
        self._products = {product.GlobalId or f"#{product.id()}": product for product in file.by_type("IfcProduct")}
        self.added: list[Entity] = []

    def revise(self, revision: Revision) -> None:
        for addition in revision.added:
            self._add(addition)
        self._move(revision)
        for element in revision.reshaped:
            self._reshape(element)
            if element.global_id in revision.relayered:
                self._relayer(element)
        for hollow in revision.hollows:
            self._hollow(hollow)
        for global_id in sorted(revision.removed):
            self.remover.product(self._products[global_id])

    def _rooted(self, kind: str, global_id: str, **attributes: Any) -> Entity:
        return self._file.create_entity(kind, GlobalId=global_id, OwnerHistory=self._history, **attributes)

    def _relate(self, kind: str, subject: Entity, **attributes: Any) -> Entity:
        return self._rooted(kind, derived_id(kind, subject.GlobalId, subject.id()), **attributes)

    def _move(self, revision: Revision) -> None:
        """A placement takes the shift. A squeeze goes into the shape, which a placement cannot scale."""
        writer, matrices = self._writer, dict[Entity, Array]()
        for global_id, matrix in revision.moved.items():
            product = self._products[global_id]
            parts = (part for relation in product.IsDecomposedBy for part in relation.RelatedObjects)
            matrices |= dict.fromkeys((product, *parts), matrix)
        worlds = {product: writer.world_of(product.ObjectPlacement) for product in matrices}
        # A window's placement usually hangs on its opening's, so parents move first.
        for product in sorted(matrices, key=lambda one: _depth_of(one.ObjectPlacement)):
            target = matrices[product] @ worlds[product]
            rigid = worlds[product].copy()
            rigid[:, ORIGIN] = target[:, ORIGIN]
            self._place(product, rigid)
            local = inverse(rigid) @ target
            if not product.is_a("IfcOpeningElement") and not np.allclose(local, np.eye(ORIGIN + 1), atol=GRID):
                self._squeeze(product, local, matrices[product])

    def _place(self, product: Entity, world: Array) -> None:
        old = product.ObjectPlacement
        if old is not None and old.is_a() == "IfcLocalPlacement" and len(_placed_by(old)) == 1:
            axes, old.RelativePlacement = old.RelativePlacement, self._writer.relative(old.PlacementRelTo, world)
            self.remover.if_unused([axes])
        else:
            product.ObjectPlacement = self._file.createIfcLocalPlacement(None, self._writer.relative(None, world))

    def _squeeze(self, product: Entity, local: Array, matrix: Array) -> None:
        rise = float(matrix[Z, Z])
        for name, scale in (("OverallWidth", float(np.linalg.det(matrix)) / rise), ("OverallHeight", rise)):
            if size := optional(product, name):
                setattr(product, name, round(size * scale, 6))
        if definition := product.Representation:
            bodies = [one for one in definition.Representations if set(one.Items) & set(body_items(product))]
            # Its type, or another window, may use the same representation, which can be mapped only once.
            copies = [self._file.createIfcShapeRepresentation(*list(one)) for one in bodies]
            self._show(product, [self._writer.squeezed(one, local) for one in copies])

    def _show(self, product: Entity, representations: Sequence[Entity]) -> None:
        old, product.Representation = (
            product.Representation,
            self._file.createIfcProductDefinitionShape(None, None, representations),
        )
        self.remover.if_unused(filter(None, [old]))

    def _set_body(self, product: Entity, bodies: Sequence[Body], style: Entity = None) -> None:
        """A body keeps its colour. One that names its material gets a style of that name, as exporters write it."""
        drawn = styles_of(body_items(product))
        world = self._writer.world_of(product.ObjectPlacement)
        shape = [solid for body in bodies for solid in body.solids]
        representation = self._writer.representation(self._context(product), shape, world)
        items = iter(representation.Items)
        for body in bodies:
            own = style or next(iter(drawn), None)
            if body.material and len(bodies) > 1:
                named = (one for one in drawn if properties.text(one.Name) == body.material)
                own = next(named, None) or self._style(body.material, _OTHER_COLOUR)
            self._writer.paint([next(items) for _ in body.solids], own)
        old = product.Representation.Representations if product.Representation else ()
        axes = [
            self._file.createIfcShapeRepresentation(*list(one))
            for one in old
            if one.RepresentationIdentifier == "Axis" and product.is_a("IfcWall")
        ]
        self._show(product, [*axes, representation])

    def _context(self, product: Entity) -> Entity:
        drawn = product.Representation.Representations if product.Representation else ()
        own = (one.ContextOfItems for one in drawn if one.RepresentationIdentifier == "Body")
        contexts = self._file.by_type("IfcGeometricRepresentationContext")
        ranked = sorted(
            contexts, key=lambda one: (one.ContextIdentifier != "Body", one.ContextType != "Model", one.id())
        )
        return next(own, None) or ranked[0]

    def _reshape(self, element: Element) -> None:
        product = self._products[element.global_id]
        parts = [self._products[part.global_id] for part in element.parts]
        layers = [part for part in parts if part.is_a("IfcBuildingElementPart")]
        if len(layers) == len(element.bodies) and (
            not body_items(product) or all(body.material for body in element.bodies)
        ):
            for part, body in zip(layers, element.bodies, strict=True):
                self._set_body(part, [body])
            if not body_items(product):
                return
            parts = []
        self._set_body(product, element.bodies)
        # What the parts showed is in the body now.
        for part in (part for part in parts if part.Representation):
            old, part.Representation = part.Representation, None
            self.remover.if_unused([old])

    def _relayer(self, element: Element) -> None:
        file, product = self._file, self._products[element.global_id]
        relation = next((one for one in product.HasAssociations if one.is_a() == "IfcRelAssociatesMaterial"), None)
        layers = []
        for layer in element.layers:
            layers.append(
                made := file.createIfcMaterialLayer(
                    self._material(layer.material) if layer.material else None, round(layer.thickness / self._scale, 6)
                )
            )
            if layer.category and file.schema != "IFC2X3":
                made.Category = layer.category
        material = file.createIfcMaterialLayerSet(layers, element.name or None)
        if relation and (usage := relation.RelatingMaterial).is_a() == "IfcMaterialLayerSetUsage":
            local = inverse(self._writer.world_of(product.ObjectPlacement))
            offsets = [float(y) for solid in element.solids for y in apply(local, solids.plan_points(solid))[:, Y]]
            first = max(offsets) if usage.DirectionSense == "NEGATIVE" else min(offsets)
            material = file.createIfcMaterialLayerSetUsage(
                material, usage.LayerSetDirection, usage.DirectionSense, round(first, 6)
            )
        if relation:
            self.remover.unlink(relation, product)
        self._relate("IfcRelAssociatesMaterial", product, RelatedObjects=[product], RelatingMaterial=material)

    def _find_material(self, name: str) -> Entity:
        named = (one for one in self._file.by_type("IfcMaterial") if properties.text(one.Name) == name)
        return next(named, None) or self._file.createIfcMaterial(name)

    def _hollow(self, hollow: Hollow) -> None:
        void, host = hollow.void, self._products[hollow.host]
        if (opening := self._products.get(void.global_id)) is None:
            opening = self._product("IfcOpeningElement", void.global_id, void.name, void.solids, host.ObjectPlacement)
            self._relate("IfcRelVoidsElement", opening, RelatingBuildingElement=host, RelatedOpeningElement=opening)
        self._set_body(opening, [Body(void.solids)])

    def _product(self, kind: str, global_id: str, name: str, shape: Sequence[Solid], parent: Entity) -> Entity:
        """It is placed at a corner of its shape, with its x axis along the longer side there."""
        world, corners = np.diag([self._scale] * ORIGIN + [1.0]), solids.plan_points(shape[0])
        sides = corners[[1, -1]] - corners[0]
        x, y = (
            (longer := max(sides, key=lambda side: round(float(np.hypot(*side)), 6))) / np.hypot(*longer) * self._scale
        )
        world[:Z, [X, Y]], world[:ORIGIN, ORIGIN] = [[x, -y], [y, x]], (*corners[0], shape[0].bottom)
        placement = self._file.createIfcLocalPlacement(parent, self._writer.relative(parent, world))
        self._products[global_id] = self._rooted(kind, global_id, Name=name or None, ObjectPlacement=placement)
        return self._products[global_id]

    def _add(self, addition: Addition) -> None:
        element, file = addition.element, self._file
        storey = self._storey_for(element, self._products.get(addition.beside))
        product = self._product(
            element.ifc_class, element.global_id, element.name, element.solids, storey and storey.ObjectPlacement
        )
        self._set_body(product, element.bodies, self._style("New member", _NEW_MEMBER_COLOUR))
        self.added.append(product)
        if storey:
            self._relate(
                "IfcRelContainedInSpatialStructure", product, RelatedElements=[product], RelatingStructure=storey
            )
        for name in element.materials:
            self._relate(
                "IfcRelAssociatesMaterial", product, RelatedObjects=[product], RelatingMaterial=self._material(name)
            )
        if (bears := element.load_bearing if element.ifc_class == "IfcWall" else True) is not None:
            flag = file.createIfcPropertySingleValue("LoadBearing", None, file.createIfcBoolean(bears))
            name = f"Pset_{element.ifc_class.removeprefix('Ifc')}Common"
            common = self._rooted(
                "IfcPropertySet", derived_id(name, element.global_id), Name=name, HasProperties=[flag]
            )
            self._relate(
                "IfcRelDefinesByProperties", product, RelatedObjects=[product], RelatingPropertyDefinition=common
            )

    def _storey_for(self, element: Element, beside: Entity) -> Entity:
        hosts = (beside, *wholes_of(beside)) if beside else ()
        home = next(
            (rel.RelatingStructure for one in hosts for rel in optional(one, "ContainedInStructure") or ()), None
        )
        storeys = [
            one for one in self._file.by_type("IfcBuildingStorey") if not home or _parent(one) in (home, _parent(home))
        ]
        heights = {one: self._writer.world_of(one.ObjectPlacement)[Z, ORIGIN] for one in storeys}
        below = [one for one in storeys if heights[one] < solids.heights_of(element.solids)[0] + _ON_THE_STOREY]
        others = (*filter(None, [home]), *storeys, *self._file.by_type("IfcBuilding"))
        return max(below, key=lambda one: (round(heights[one], 3), one == home), default=next(iter(others), None))


def _parent(place: Entity) -> Entity:
    return next((relation.RelatingObject for relation in place.Decomposes), None)


def _placed_by(placement: Entity) -> Sequence[Entity]:
    placed = placement.PlacesObject
    return placed if isinstance(placed, tuple) else [placed]


def _depth_of(placement: Entity) -> int:
    parent = optional(placement, "PlacementRelTo")
    return 0 if parent is None else 1 + _depth_of(parent)
