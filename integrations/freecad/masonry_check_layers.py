"""Gives exported walls the layers of their multi-materials, which FreeCAD's exporter leaves out."""

from __future__ import annotations

from importlib import import_module
from typing import Any

_MILLIMETRE = 0.001


def add_to(path: str, walls: list[tuple[str, Any]]) -> None:
    """`walls` are the document's walls, each after the GlobalId that it stores."""
    layered = [(global_id, wall, layers) for global_id, wall in walls if (layers := _layers_of(wall))]
    if not layered:
        return
    ifcopenshell, guid = import_module("ifcopenshell"), import_module("ifcopenshell.guid")
    file = ifcopenshell.file.from_string(_read(path))
    scale = _MILLIMETRE / import_module("ifcopenshell.util.unit").calculate_unit_scale(file)
    exported = file.by_type("IfcWall")
    for global_id, wall, layers in layered:
        named = [product for product in exported if product.Name == wall.Label]
        own = named if len(named) == 1 else [product for product in named if product.GlobalId == global_id]
        for product in own:
            _drop_material(file, product)
            plies = [
                file.createIfcMaterialLayer(file.createIfcMaterial(name), thickness * scale)
                for name, thickness in layers
            ]
            layer_set = file.createIfcMaterialLayerSet(plies, wall.Material.Label)
            file.createIfcRelAssociatesMaterial(guid.new(), product.OwnerHistory, None, None, [product], layer_set)
    with open(path, "w", encoding="utf-8") as text:
        text.write(file.to_string())


def _read(path: str) -> str:
    with open(path, encoding="utf-8") as text:
        return text.read()


def _layers_of(wall: Any) -> list[tuple[str, float]]:
    """The name and the millimetres of each layer. Those of no thickness share what the others leave of the wall."""
    materials = getattr(getattr(wall, "Material", None), "Materials", None)
    if not materials:
        return []
    given = wall.Material.Thicknesses
    rest = max(wall.Width.Value - sum(map(abs, given)), 0.0) / max(given.count(0), 1)
    # FreeCAD draws nothing for a layer of negative thickness.
    layers = [("Air", -size) if size < 0 else (one.Label, size or rest) for one, size in zip(materials, given)]  # noqa: B905
    return [(name, thickness) for name, thickness in layers if thickness]


def _drop_material(file: Any, product: Any) -> None:
    for relation in product.HasAssociations:
        if relation.is_a("IfcRelAssociatesMaterial"):
            if others := [one for one in relation.RelatedObjects if one != product]:
                relation.RelatedObjects = others
            else:
                file.remove(relation)
