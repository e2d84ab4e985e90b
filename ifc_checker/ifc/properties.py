"""Materials, layers and flags of an element, inherited from its type where it has none of its own."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ifc_checker.base.text import printable
from ifc_checker.base.units import Share
from ifc_checker.ifc.attributes import WRAPPED_VALUE, IfcQuantityLength
from ifc_checker.ifc.entities import Entity, optional
from ifc_checker.model.elements import Layer
from ifc_checker.model.glossary import is_word_for

_ROUNDED_FRACTIONS: Share = 0.02
"""Fractions that are written with two decimals miss the whole by no more."""


class Makeup(NamedTuple):
    """Says what an element is made of. It has layers only where the file gives their thicknesses."""

    materials: tuple[str, ...] = ()
    layers: tuple[Layer, ...] = ()
    layer_sense: int = 0
    """It is +1 or -1 where the layers are stacked along or against the element's own y axis, and otherwise 0."""
    category: str = ""
    """The category of its only material."""
    shares: tuple[Layer, ...] = ()
    """The layers with their fractions of the whole as their thicknesses, where the file gives only those."""


class BearingFlag(NamedTuple):
    value: bool | None = None
    is_unclear: bool = False
    """Whether it is a text that means neither yes nor no."""


def text(value: object) -> str:
    """An attribute as printable text, or an empty text where it is absent or of another type."""
    return printable(value).strip() if isinstance(value, str) else ""


def type_of(element: Entity) -> Entity:
    """The element's type, if it has one. IFC2X3 lists it under IsDefinedBy, later schemas under IsTypedBy."""
    relations = element.IsDefinedBy if (typed := optional(element, "IsTypedBy")) is None else typed
    return next((relation.RelatingType for relation in relations if relation.is_a() == "IfcRelDefinesByType"), None)


def description(element: Entity, element_type: Entity) -> str:
    """Joins the words that say what kind of element this is: the predefined types, object type and type name."""
    words = [optional(source, "PredefinedType") for source in (element, element_type)]
    words += [element.ObjectType, optional(element_type, "Name")]
    return " ".join(dict.fromkeys(word for word in map(text, words) if word))


def bearing_flag(element: Entity, element_type: Entity) -> BearingFlag:
    """Reads LoadBearing from the common properties of any class, whether it is a truth value, a number or a text."""
    for properties in _property_sets(element, element_type):
        if properties.is_a() == "IfcPropertySet" and text(properties.Name).lower().endswith("common"):
            for entry in properties.HasProperties or ():
                if is_word_for("load_bearing", text(entry.Name)) and optional(entry, "NominalValue") is not None:
                    return _flag(entry.NominalValue[WRAPPED_VALUE])
    return BearingFlag()


def _flag(value: object) -> BearingFlag:
    if isinstance(value, bool | int | float):
        return BearingFlag(bool(value))
    word = text(value)
    if not word or is_word_for("unknown", word):
        return BearingFlag()
    if is_word_for("yes", word) or is_word_for("no", word):
        return BearingFlag(is_word_for("yes", word))
    return BearingFlag(is_unclear=True)


def makeup(element: Entity, element_type: Entity, scale: float) -> Makeup:
    """Reads any of IFC's ways to give a material. `scale` is the file's length unit in metres."""
    material = _material(element) or _material(element_type)
    if material is None:
        return Makeup()
    sense = 0
    if material.is_a() == "IfcMaterialLayerSetUsage":
        if material.LayerSetDirection == "AXIS2":
            sense = -1 if material.DirectionSense == "NEGATIVE" else 1
        material = material.ForLayerSet
    elif material.is_a("IfcMaterialProfileSetUsage"):
        material = material.ForProfileSet
    if material is None:
        return Makeup()

    layers: list[Layer] = []
    shares: tuple[Layer, ...] = ()
    kind = material.is_a()
    if kind == "IfcMaterialLayerSet":
        layers = [
            Layer(_layer_name(layer), thickness=(layer.LayerThickness or 0.0) * scale, category=_category(layer))
            for layer in material.MaterialLayers
        ]
        names = [layer.material for layer in layers]
    elif kind == "IfcMaterialConstituentSet":
        constituents = material.MaterialConstituents or ()
        names = [_name(constituent.Material) for constituent in constituents]
        widths = _constituent_widths(element, element_type)
        if constituents and all(constituent.Name in widths for constituent in constituents):
            layers = [
                Layer(_name(part.Material), thickness=widths[part.Name] * scale, category=_category(part))
                for part in constituents
            ]
        shares = _shares_of(constituents)
    elif kind == "IfcMaterialList":
        names = [_name(entry) for entry in material.Materials]
    elif kind == "IfcMaterialProfileSet":
        names = [_name(profile.Material) for profile in material.MaterialProfiles]
    else:
        names = [_name(optional(material, "Material") or material)]
    return Makeup(
        materials=tuple(dict.fromkeys(filter(None, names))),
        layers=tuple(layers),
        layer_sense=sense,
        category=layers[0].category if len(layers) == 1 else _category(material),
        shares=shares,
    )


def _shares_of(constituents: Sequence[Entity]) -> tuple[Layer, ...]:
    """The constituents by their fractions, if each has one and together they make the whole."""
    fractions = [part.Fraction for part in constituents]
    if not all(fractions) or abs(sum(fractions) - 1) > _ROUNDED_FRACTIONS:
        return ()
    return tuple(Layer(_name(part.Material), part.Fraction / sum(fractions), _category(part)) for part in constituents)


def item_materials(product: Entity, items: list[Entity], materials: tuple[str, ...]) -> list[str]:
    """The material of each body item, where a style or a shape aspect names one of the element's materials."""
    by_aspect = {
        item.id(): text(aspect.Name)
        for aspect in product.Representation.HasShapeAspects
        for shape in aspect.ShapeRepresentations
        for item in shape.Items
    }
    names = [[by_aspect.get(item.id(), ""), *_style_names(item)] for item in items]
    return [next((name for name in candidates if name in materials), "") for candidates in names]


def _style_names(item: Entity) -> Iterator[str]:
    for styled in item.StyledByItem:
        for style in styled.Styles:
            inner = style.Styles if style.is_a() == "IfcPresentationStyleAssignment" else [style]
            yield from map(_name, inner)


def _name(entity: Entity) -> str:
    return text(optional(entity, "Name"))


def _layer_name(layer: Entity) -> str:
    # IFC marks an air gap as ventilated, or as not known to be.
    return _name(layer.Material) or ("air" if layer.IsVentilated in (True, "UNKNOWN") else _name(layer))


def _category(entity: Entity) -> str:
    """The Category of a material, or of a layer or constituent and then of its material."""
    sources = (entity, optional(entity, "Material"))
    return " ".join(dict.fromkeys(filter(None, (text(optional(source, "Category")) for source in sources))))


def _material(element: Entity) -> Entity:
    relations = element.HasAssociations if element is not None else ()
    materials = (relation.RelatingMaterial for relation in relations if relation.is_a() == "IfcRelAssociatesMaterial")
    return next(materials, None)


def _property_sets(element: Entity, element_type: Entity) -> Iterator[Entity]:
    """Yields the sets of properties and of quantities, the element's own before those of its type."""
    for relation in element.IsDefinedBy:
        if relation.is_a() == "IfcRelDefinesByProperties" and (definition := relation.RelatingPropertyDefinition):
            is_several = definition.is_a() == "IfcPropertySetDefinitionSet"
            yield from definition[WRAPPED_VALUE] if is_several else [definition]
    if element_type is not None:
        yield from element_type.HasPropertySets or ()


def _constituent_widths(element: Entity, element_type: Entity) -> dict[str, float]:
    definitions = _property_sets(element, element_type)
    sets = [definition for definition in definitions if definition.is_a() == "IfcElementQuantity"]
    return dict(layer_widths(quantity for quantity_set in sets for quantity in quantity_set.Quantities or ()))


def layer_widths(quantities: Iterable[Entity]) -> list[tuple[str, float]]:
    """Pairs constituents' names with their widths, in the file's unit.

    A constituent has no thickness, so its width is read from the first part of the complex quantity of its name.
    """
    return [
        (text(quantity.Name), width[IfcQuantityLength.LengthValue])
        for quantity in quantities
        if quantity.is_a() == "IfcPhysicalComplexQuantity"
        and quantity.HasQuantities
        and (width := quantity.HasQuantities[0]).is_a() == "IfcQuantityLength"
    ]
