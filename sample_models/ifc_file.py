"""Writes a drawing as an IFC file. The same house always gives the same bytes."""

import hashlib
import math
import re
import string
from collections.abc import Sequence
from pathlib import Path

from sample_models.drawing import Drawing, Habits, Product, draw
from sample_models.house import House, Point
from sample_models.joints import Frame
from sample_models.shapes import Block, Shape, Sideways, Triangles, Upright

_METRES = {"m": 1.0, "mm": 0.001, "ft": 0.3048}
_DIGITS = string.digits + string.ascii_uppercase + string.ascii_lowercase + "_$"
_PLAIN = Habits()
# How many attributes follow an element's Tag, in IFC2X3 and since.
_TRAILING = {"IfcDoor": (2, 5), "IfcWindow": (2, 5), "IfcStairFlight": (4, 5), "IfcFurnishingElement": (0, 0)}
_TRAILING |= dict.fromkeys(("IfcSlab", "IfcCovering", "IfcRailing", "IfcStair", "IfcBuildingElementProxy"), (1, 1))


def global_id(*names: str) -> str:
    """Make a GlobalId that depends only on the names. A wall's is `global_id(storey name, wall name)`."""
    number = int.from_bytes(hashlib.sha256("/".join(names).encode()).digest()[:16])
    return "".join(_DIGITS[number >> shift & 63] for shift in range(126, -1, -6))


def write(house: House, path: Path, habits: Habits = _PLAIN) -> Path:
    path.write_bytes(ifc_text(house, habits).encode("ascii"))
    return path


def ifc_text(house: House, habits: Habits = _PLAIN) -> str:
    return text_of(draw(house, habits), house, habits)


def text_of(drawing: Drawing, house: House, habits: Habits = _PLAIN) -> str:
    """The IFC text of a drawing, which a test may have edited after `draw`."""
    writer = _Writer(habits)
    writer.building(drawing, house)
    header = [
        "FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');",
        f"FILE_NAME({_value(house.name)},'2000-01-01T00:00:00',(''),(''),'sample_models','sample_models','');",
        f"FILE_SCHEMA(('{habits.schema}'));",
    ]
    data = [f"#{number}={line};" for number, line in enumerate(writer.lines, 1)]
    return "\n".join(["ISO-10303-21;", "HEADER;", *header, "ENDSEC;", "DATA;", *data, "ENDSEC;", "END-ISO-10303-21;\n"])


class _Raw(str):
    """Text that is written without quotes: a reference, an enumeration or a typed value."""


def _value(value: object) -> str:
    if value is None:
        return "$"
    if isinstance(value, _Raw | int):
        return str(value)
    if isinstance(value, float):
        return f"{round(value, 10) + 0.0:.10f}".rstrip("0")
    if isinstance(value, str):
        plain = value.replace("\\", "\\\\").replace("'", "''")
        return "'" + re.sub("[^ -~]+", lambda m: f"\\X2\\{m[0].encode('utf-16-be').hex().upper()}\\X0\\", plain) + "'"
    return f"({','.join(map(_value, value))})"


def _enum(name: str) -> _Raw:
    return _Raw(f".{name}.")


class _Writer:
    def __init__(self, habits: Habits) -> None:
        self.habits, self.is_old, self.metres = habits, habits.schema == "IFC2X3", _METRES[habits.unit]
        self.lines: list[str] = []
        self._shared: dict[str, _Raw] = {}
        self.owner = self._owner() if self.is_old else None
        self.origin = self.axes()
        self.context = self.add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.origin, None)

    def add(self, ifc_class: str, *attributes: object, shared: bool = False) -> _Raw:
        """Write an instance and return its reference. With `shared`, an equal instance is used again."""
        line = ifc_class.upper() + _value(attributes)
        if shared and line in self._shared:
            return self._shared[line]
        self.lines.append(line)
        self._shared[line] = _Raw(f"#{len(self.lines)}")
        return self._shared[line]

    def rooted(self, ifc_class: str, key: str, name: str | None, *attributes: object) -> _Raw:
        return self.add(ifc_class, global_id(key), self.owner, name, None, *attributes)

    def relate(self, ifc_class: str, key: str, *attributes: object) -> None:
        self.rooted(ifc_class, f"{key}/{ifc_class}", None, *attributes)

    def since_ifc4(self, count: int) -> list[None]:
        return [] if self.is_old else [None] * count

    def point(self, *metres: float) -> _Raw:
        return self.add("IfcCartesianPoint", [value / self.metres for value in metres], shared=True)

    def direction(self, *ratios: float) -> _Raw:
        return self.add("IfcDirection", [float(ratio) for ratio in ratios], shared=True)

    def axes(self, at: Sequence[float] = (0, 0, 0), z: Sequence[float] = (0, 0, 1), x: Sequence[float] = (1, 0, 0)):
        return self.add("IfcAxis2Placement3D", self.point(*at), self.direction(*z), self.direction(*x), shared=True)

    def place(self, parent: _Raw | None, frame: Frame, height: float) -> _Raw:
        return self.add("IfcLocalPlacement", parent, self.axes((frame.x, frame.y, height), x=(frame.ux, frame.uy, 0)))

    def building(self, drawing: Drawing, house: House) -> None:
        project = self.rooted("IfcProject", "project", house.name, None, None, None, [self.context], self._units())
        turn, whole = math.radians(house.angle), _enum("ELEMENT")
        x, y, z = house.origin
        on_site = self.place(None, Frame(x=x, y=y, ux=math.cos(turn), uy=math.sin(turn)), z)
        site = self.rooted("IfcSite", "site", "Site", None, on_site, None, None, whole, *[None] * 5)
        at = self.add("IfcLocalPlacement", on_site, self.origin)
        building = self.rooted("IfcBuilding", "building", house.name, None, at, None, None, whole, *[None] * 3)
        self.relate("IfcRelAggregates", "project", project, [site])
        self.relate("IfcRelAggregates", "site", site, [building])
        storeys = []
        for name, height in drawing.levels.items():
            place = self.add("IfcLocalPlacement", at, self.axes((0, 0, height)))
            key, elevation = f"level/{name}", height / self.metres
            storeys.append(self.rooted("IfcBuildingStorey", key, name, None, place, None, None, whole, elevation))
            held: list[_Raw] = []
            for product in (product for product in drawing.products if product.level == name):
                held.append(self.product(product, place, height, held))
            if held:
                self.relate("IfcRelContainedInSpatialStructure", key, held, storeys[-1])
        self.relate("IfcRelAggregates", "building", building, storeys)

    def product(self, product: Product, storey: _Raw, floor: float, held: list[_Raw]) -> _Raw:
        """Write a product and its children. Doors and windows join `held`, the storey's contents."""
        ifc_class, key = product.ifc_class, product.key
        place, body = self.place(storey, product.frame, 0.0), self._representation(product, floor)
        in_ifc2x3, since_ifc4 = _TRAILING.get(ifc_class, (0, 1))
        trailing = [None] * (in_ifc2x3 if self.is_old else since_ifc4)
        made = self.rooted(ifc_class, key, product.name, None, place, body, None, *trailing)
        if product.materials:
            self.relate("IfcRelAssociatesMaterial", key, [made], self._material(product))
        if product.load_bearing is not None:
            flag = _Raw(f"IFCBOOLEAN(.{'T' if product.load_bearing else 'F'}.)")
            entry = self.add("IfcPropertySingleValue", "LoadBearing", None, flag, None, shared=True)
            common = self.rooted("IfcPropertySet", f"{key}/common", "Pset_WallCommon", [entry])
            self.relate("IfcRelDefinesByProperties", key, [made], common)
        parts = []
        for child in product.children:
            written = self.product(child, storey, floor, held)
            if child.ifc_class == "IfcOpeningElement":
                self.relate("IfcRelVoidsElement", child.key, made, written)
            elif ifc_class == "IfcOpeningElement":
                self.relate("IfcRelFillsElement", child.key, made, written)
                held.append(written)
            else:
                parts.append(written)
        if parts:
            self.relate("IfcRelAggregates", key, made, parts)
        return made

    def _material(self, product: Product) -> _Raw:
        materials = [
            self.add("IfcMaterial", layer.material, *self.since_ifc4(2), shared=True) for layer in product.materials
        ]
        if len(materials) == 1:
            return materials[0]
        layers = [
            self.add("IfcMaterialLayer", material, layer.thickness / self.metres, None, *self.since_ifc4(4))
            for material, layer in zip(materials, product.materials, strict=True)
        ]
        layer_set = self.add("IfcMaterialLayerSet", layers, None, *self.since_ifc4(1))
        if not isinstance(block := product.shapes[0], Block):
            return layer_set
        stacking = _enum("AXIS2"), _enum("POSITIVE"), block.right / self.metres
        return self.add("IfcMaterialLayerSetUsage", layer_set, *stacking, *self.since_ifc4(1))

    def _representation(self, product: Product, floor: float) -> _Raw | None:
        if not product.shapes:
            return None
        kinds, items = zip(*(self._item(shape, floor) for shape in product.shapes), strict=True)
        body = self.add("IfcShapeRepresentation", self.context, "Body", kinds[0], items)
        if self.habits.mapped and product.ifc_class in ("IfcWall", "IfcBuildingElementPart"):
            source = self.add("IfcRepresentationMap", self.origin, body)
            target = self.add("IfcCartesianTransformationOperator3D", None, None, self.point(0, 0, 0), None, None)
            item = self.add("IfcMappedItem", source, target)
            body = self.add("IfcShapeRepresentation", self.context, "Body", "MappedRepresentation", [item])
        return self.add("IfcProductDefinitionShape", None, None, [body])

    def _item(self, shape: Shape, floor: float) -> tuple[str, _Raw]:
        match shape.simplest() if isinstance(shape, Block) else shape:
            case Upright(plan, bottom, top):
                return "SweptSolid", self._extrusion(plan, self.axes((0, 0, bottom - floor)), top - bottom)
            case Sideways(elevation, right, left):
                return "SweptSolid", self._extrusion(elevation, self.axes((0, left, -floor), (0, -1, 0)), left - right)
            case Triangles(points, faces) if self.is_old:
                corners = [self.point(x, y, z - floor) for x, y, z in points]
                loops = [self.add("IfcPolyLoop", [corners[number] for number in face]) for face in faces]
                bounded = [self.add("IfcFace", [self.add("IfcFaceOuterBound", loop, _enum("T"))]) for loop in loops]
                return "Brep", self.add("IfcFacetedBrep", self.add("IfcClosedShell", bounded))
            case Triangles(points, faces):
                is_ifc4 = self.habits.schema == "IFC4"
                scaled = [[value / self.metres for value in (x, y, z - floor)] for x, y, z in points]
                listed = self.add("IfcCartesianPointList3D", scaled, *([] if is_ifc4 else [None]))
                numbers = [[number + 1 for number in face] for face in faces]
                return "Tessellation", self.add("IfcTriangulatedFaceSet", listed, None, None, numbers, None)

    def _extrusion(self, outline: Sequence[Point], position: _Raw, depth: float) -> _Raw:
        curve = self.add("IfcPolyline", [self.point(*corner) for corner in (*outline, outline[0])])
        profile = self.add("IfcArbitraryClosedProfileDef", _enum("AREA"), None, curve)
        return self.add("IfcExtrudedAreaSolid", profile, position, self.direction(0, 0, 1), depth / self.metres)

    def _units(self) -> _Raw:
        kind, prefix = _enum("LENGTHUNIT"), _enum("MILLI") if self.habits.unit == "mm" else None
        unit = self.add("IfcSIUnit", _Raw("*"), kind, prefix, _enum("METRE"))
        if self.habits.unit == "ft":
            factor = self.add("IfcMeasureWithUnit", _Raw(f"IFCLENGTHMEASURE({self.metres})"), unit)
            unit = self.add(
                "IfcConversionBasedUnit", self.add("IfcDimensionalExponents", 1, *[0] * 6), kind, "FOOT", factor
            )
        return self.add("IfcUnitAssignment", [unit])

    def _owner(self) -> _Raw:
        """Write an owner history, which IFC2X3 demands of every element."""
        maker = self.add("IfcOrganization", None, "ifc-checker", None, None, None)
        user = self.add("IfcPersonAndOrganization", self.add("IfcPerson", None, "", *[None] * 6), maker, None)
        application = self.add("IfcApplication", maker, "1", "sample_models", "sample_models")
        return self.add("IfcOwnerHistory", user, application, None, _enum("NOCHANGE"), None, None, None, 0)
