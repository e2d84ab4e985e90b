"""Collects the walls, slabs, beams, columns and openings of a file."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from ifc_checker.base.errors import InputError
from ifc_checker.ifc import properties
from ifc_checker.ifc.attributes import WRAPPED_VALUE, IfcProduct
from ifc_checker.ifc.entities import Entity, ShapeError, optional
from ifc_checker.ifc.placements import ORIGIN, Y, Z
from ifc_checker.ifc.profiles import Units
from ifc_checker.ifc.properties import text
from ifc_checker.ifc.shapes import Shapes, body_items
from ifc_checker.ifc.source import Parsed, parse
from ifc_checker.model.elements import Body, Element, Layer, Level, Model, OpeningKind, Prism, Solid, Source, Void
from ifc_checker.model.sizes import HEAD_HEIGHT, THICKEST_PARTITION

# A damaged instance can raise any of these on its way through the reader.
_DAMAGE = (ShapeError, AttributeError, TypeError, ValueError, IndexError, RuntimeError, ZeroDivisionError)
# A class whose name begins like one of these lists elements or their materials.
_HOLDERS = ("IfcRelContained", "IfcRelAggregates", "IfcRelAssociatesMaterial", "IfcRelDefinesByType", "IfcMaterial")
_PREFIXES = {None: 1.0, "KILO": 1e3, "HECTO": 1e2, "DECA": 10.0, "DECI": 0.1, "CENTI": 0.01, "MILLI": 0.001}
_MOST_CONVERSIONS = 5
"""A unit is followed through so many definitions at most, since those of a damaged file may run in a circle."""
_ROUNDED_DEGREE = 0.017
"""An angle unit that rounds to this many radians is the degree."""
_MOST_NAMED = 3
"""A message names at most so many missing instances."""


def read_model(path: Path) -> Model:
    """Reads a file in this process. A damaged element is kept, with its `problem`; a damaged file is refused."""
    parsed = parse(path)
    projects = parsed.file.by_type("IfcProject")
    if not projects:
        raise InputError(f"{path}: the file holds no IfcProject, so it describes no building.")
    project, *_ = projects
    if not (metres := _unit(project, "LENGTHUNIT")):
        raise InputError(f"{path}: the file states no length unit, so nothing in it can be measured.")
    radians = _unit(project, "PLANEANGLEUNIT") or 1.0
    # A degree is often given to four digits, too few for the end of an arc to meet the next segment.
    if round(radians, 3) == _ROUNDED_DEGREE:
        radians = math.radians(1)
    reader = _Reader(parsed, Units(metres=metres, radians=radians))
    return Model(
        source=_source(parsed, project, path),
        levels=tuple(reader.levels.values()),
        walls=tuple(map(reader.element, parsed.file.by_type("IfcWall"))),
        slabs=reader.with_bodies("IfcSlab", "IfcRoof"),
        beams=reader.with_bodies("IfcBeam", "IfcMember"),
        columns=reader.with_bodies("IfcColumn"),
        footings=reader.with_bodies("IfcFooting"),
        loose_fillings=tuple(reader.loose_fillings()),
        lost_elements=tuple(reader.lost_elements()),
    )


def _unit(project: Entity, kind: str) -> float | None:
    """The project's unit of that kind in metres or radians, or None where it cannot be read."""
    with suppress(KeyError, *_DAMAGE):
        for unit in project.UnitsInContext.Units:
            if optional(unit, "UnitType") == kind:
                scale = 1.0
                for _ in range(_MOST_CONVERSIONS):
                    if unit.is_a("IfcSIUnit"):
                        return scale * _PREFIXES[unit.Prefix]
                    scale *= unit.ConversionFactor.ValueComponent[WRAPPED_VALUE]
                    unit = unit.ConversionFactor.UnitComponent
    return None


def _source(parsed: Parsed, project: Entity, path: Path) -> Source:
    exporter = date = ""
    with suppress(*_DAMAGE):
        header = parsed.file.header.file_name
        exporter, date = text(header.originating_system), text(header.time_stamp)
    for application in parsed.file.by_type("IfcApplication")[:1]:
        exporter = text(application.ApplicationFullName) or exporter
    return Source(
        file=text(path.name),
        sha256=parsed.sha256,
        schema=parsed.schema,
        exporter=exporter,
        project_id=text(project.GlobalId),
        header_date=date,
    )


class _Reader:
    def __init__(self, parsed: Parsed, units: Units) -> None:
        self.file, self.dangling = parsed.file, parsed.dangling
        self.shapes, scale = Shapes(units), units.metres
        widths = properties.layer_widths(self.file.by_type("IfcPhysicalComplexQuantity"))
        # A material used twice in a wall is numbered: "Brick (2)".
        self.widths = sorted(
            {Layer(material=re.sub(r" \(\d+\)$", "", name), thickness=(width or 0) * scale) for name, width in widths}
        )
        self.levels = {storey.id(): self._level(storey) for storey in self.file.by_type("IfcBuildingStorey")}

    def with_bodies(self, *classes: str) -> tuple[Element, ...]:
        """Reads the elements of these classes, except bodiless groups and parts of stairs, railings and the like."""
        products = [product for name in classes for product in self.file.by_type(name)]
        framing = ("IfcCurtainWall", "IfcStair", "IfcRailing", "IfcRamp")
        own = [product for product in products if not any(map(_whole(product).is_a, framing))]
        return tuple(element for element in map(self.element, own) if element.bodies or element.problem)

    def element(self, product: Entity) -> Element:
        global_id = text(product.GlobalId) or f"#{product.id()}"
        known = Element(global_id=global_id, name=text(product[IfcProduct.Name]), tag="", description="")
        try:
            product_type = properties.type_of(product)
            known = known._replace(
                tag=text(product.Tag),
                description=properties.description(product, product_type),
                level=self._containing_level(product),
            )
            return self._with_geometry(known, product, product_type)
        except _DAMAGE as error:
            return known._replace(problem=str(error) if isinstance(error, ShapeError) else "its data is damaged")

    def loose_fillings(self) -> Iterator[Void]:
        """Yields the doors and windows that cut no wall, and the empty openings that belong to no element."""
        for product in (*self.file.by_type("IfcDoor"), *self.file.by_type("IfcWindow")):
            if product.Representation and not any(map(_cuts_its_host, product.FillsVoids)):
                with suppress(*_DAMAGE):
                    yield Void(
                        name=text(product.Name), kind=_filling_kind(product), solids=(self.shapes.cloud(product),)
                    )
        for opening in self.file.by_type("IfcOpeningElement"):
            if not (opening.VoidsElements or opening.HasFillings):
                with suppress(*_DAMAGE):
                    yield Void(name=text(opening.Name), kind=None, solids=(self.shapes.cloud(opening),))

    def lost_elements(self) -> list[str]:
        """The numbers of missing instances that may have been elements or their materials."""
        lost: list[int] = []
        for number, missing in self.dangling.items():
            with suppress(RuntimeError):
                lost += missing if _has_lost_an_element(self.file.by_id(number)) else []
        return [f"#{number}" for number in dict.fromkeys(lost)]

    def _with_geometry(self, known: Element, product: Entity, product_type: Entity) -> Element:
        is_wall = product.is_a("IfcWall")
        self._require_undamaged(product)
        children = [child for relation in product.IsDecomposedBy for child in relation.RelatedObjects]
        parts = [child for child in children if child.is_a("IfcBuildingElementPart") and body_items(child)]
        makeup = properties.makeup(product, product_type, self.shapes.scale)
        bodies = [self._part(part) for part in parts]
        if not bodies or (not all(body.material for body in bodies) and body_items(product)):
            bodies = self._bodies(product, makeup.materials)
        if is_wall and (joined := self._joined_partitions(children)) and len(bodies) == 1:
            bodies = [body._replace(solids=(*body.solids, *joined)) for body in bodies]
        if not bodies:
            if is_wall and any(child.is_a("IfcWall") for child in children):
                return known._replace(is_container=True)
            if is_wall or not (children or product.is_a("IfcRoof")):
                raise ShapeError("it has no body geometry")
            return known

        direction = None
        if makeup.layer_sense:
            x, y = self.shapes.placement(product.ObjectPlacement)[:2, Y] * makeup.layer_sense / self.shapes.scale
            direction = (float(x), float(y))
        whole = _whole(product)
        hosts = [product, *parts, *([whole] if whole != product and whole.is_a("IfcElement") else [])]
        has_openings = is_wall or product.is_a("IfcSlab") or product.is_a("IfcRoof")
        return known._replace(
            bodies=tuple(bodies),
            materials=tuple(dict.fromkeys([*makeup.materials, *(body.material for body in bodies if body.material)])),
            layers=makeup.layers,
            layer_direction=direction,
            known_widths=tuple(width for width in self.widths if width.material in makeup.materials and not parts),
            voids=tuple(void for host in hosts for void in self._voids(host)) if has_openings else (),
            load_bearing=properties.load_bearing(product, product_type) if is_wall else None,
        )

    def _joined_partitions(self, children: list[Entity]) -> list[Solid]:
        """The solids of partitions that FreeCAD has joined to a wall, and exported as proxies under it.

        A proxy has lost its openings. Only a partition can do without them, so a thicker one is an error.
        """
        proxies = [child for child in children if child.is_a("IfcBuildingElementProxy") and body_items(child)]
        solids = [solid for proxy in proxies for solid in self._solids(proxy, body_items(proxy))]
        walls = [solid for solid in solids if solid.top - solid.bottom > HEAD_HEIGHT]
        for wall in walls:
            points = (wall.rings[0] if isinstance(wall, Prism) else wall.points)[:, :2]
            # The points spread most along the wall, and least across it.
            _along, across = np.linalg.svd(points - points.mean(0), full_matrices=False).Vh
            if np.ptp(points @ across) > THICKEST_PARTITION:
                raise ShapeError("a wall joined to it is exported as a proxy, without its openings")
        return walls

    def _solids(self, product: Entity, items: list[Entity]) -> tuple[Solid, ...]:
        if product.ObjectPlacement is None:
            raise ShapeError("it has no placement")
        matrix = self.shapes.placement(product.ObjectPlacement)
        try:
            return tuple(solid for item in items for solid in self.shapes.solids(item, matrix))
        except ShapeError:
            # The kernel meshes some sweeps only as part of their product; but there it would drop a bad item silently.
            if len(body_items(product)) == 1 and items[0].is_a("IfcSweptAreaSolid"):
                return (self.shapes.whole(product),)
            raise

    def _bodies(self, product: Entity, materials: tuple[str, ...]) -> list[Body]:
        """Gives each item a body of its own where every item names its material, and otherwise one body to all."""
        items = body_items(product)
        if len(items) > 1 and len(materials) > 1 and all(names := properties.item_materials(product, items, materials)):
            bodies = [
                Body(solids=self._solids(product, [item]), material=name)
                for item, name in zip(items, names, strict=True)
            ]
        else:
            bodies = [Body(solids=self._solids(product, items))] if items else []
        return [body for body in bodies if body.solids]

    def _part(self, part: Entity) -> Body:
        self._require_undamaged(part)
        names = properties.makeup(part, properties.type_of(part), self.shapes.scale).materials
        return Body(solids=self._solids(part, body_items(part)), material=names[0] if names else "")

    def _voids(self, host: Entity) -> Iterator[Void]:
        for relation in host.HasOpenings:
            if (opening := relation.RelatedOpeningElement) is None:
                raise ShapeError("one of its openings is missing from the file")
            fillings = [fills.RelatedBuildingElement for fills in optional(opening, "HasFillings") or ()]
            filling = next(filter(None, fillings), None)
            try:
                self._require_undamaged(opening)
                items = body_items(opening)
                # Without a shape of its own, the opening is found from the hole or from what fills it.
                if items or not (filling and filling.Representation):
                    if not items:
                        raise ShapeError("it has no geometry")
                    name = text(optional(filling, "Name")) or text(opening.Name)
                    yield Void(name=name, kind=_filling_kind(filling), solids=self._solids(opening, items))
            except _DAMAGE as error:
                raise ShapeError(f"its opening #{opening.id()} cannot be read: {error}") from None

    def _require_undamaged(self, product: Entity) -> None:
        """Raises a ShapeError if the product's placement, shape or list of parts has lost something."""
        if not self.dangling:
            return
        placement = product.ObjectPlacement
        needed = [part for root in (placement, product.Representation) if root for part in self.file.traverse(root)]
        needed += product.IsDecomposedBy
        if placement is None or (product.Representation is None and not product.IsDecomposedBy):
            needed.append(product)
        for instance in needed:
            if instance.id() in self.dangling and not instance.is_a("IfcRepresentationContext"):
                missing = ", ".join(f"#{number}" for number in self.dangling[instance.id()][:_MOST_NAMED])
                raise ShapeError(f"it refers to {missing}, missing from the file" if missing else "its data is cut off")

    def _level(self, storey: Entity) -> Level:
        placed_at = 0.0
        with suppress(*_DAMAGE):
            placed_at = float(self.shapes.placement(storey.ObjectPlacement)[Z, ORIGIN])
        elevation = storey.Elevation * self.shapes.scale if isinstance(storey.Elevation, float) else None
        name = text(storey.Name) or text(storey.LongName)
        return Level(
            name=name,
            placed_at=placed_at if np.isfinite(placed_at) else 0.0,
            elevation=elevation,
            building=text(_whole(storey).Name),
        )

    def _containing_level(self, product: Entity) -> Level | None:
        for element in (product, _whole(product)):
            for relation in optional(element, "ContainedInStructure") or ():
                if relation.RelatingStructure is not None:
                    return self.levels.get(relation.RelatingStructure.id())
        return None


def _whole(part: Entity) -> Entity:
    """The instance that this one is a part of, or else this one itself."""
    return next((relation.RelatingObject for relation in part.Decomposes if relation.RelatingObject), part)


def _has_lost_an_element(holder: Entity) -> bool:
    """Whether what an instance refers to, and the file lacks, may be an element or its material."""
    kind: str = holder.is_a()
    if kind == "IfcRelVoidsElement":
        # A wall that lost an opening is named as unreadable, which says more.
        return holder.RelatingBuildingElement is None
    if kind == "IfcRelDefinesByProperties":
        return holder.RelatingPropertyDefinition is not None
    return kind.startswith(_HOLDERS) and kind != "IfcMaterialDefinitionRepresentation"


def _cuts_its_host(fills: Entity) -> bool:
    """Whether an IfcRelFillsElement leads to an opening that has both a host and a shape."""
    opening = fills.RelatingOpeningElement
    return opening is not None and bool(opening.VoidsElements) and bool(body_items(opening))


def _filling_kind(filling: Entity) -> OpeningKind | None:
    kind = "" if filling is None else filling.is_a()
    if kind.startswith("IfcDoor"):
        return "door"
    return "window" if kind.startswith("IfcWindow") else None
