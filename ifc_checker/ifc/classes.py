"""Sorts the classes of IFC by how much of an element must be read."""

from typing import Literal

from ifc_checker.ifc.entities import Entity

Group = Literal[
    "wall", "slab", "beam", "column", "footing", "filling", "part", "other", "furnishing", "counted", "void"
]

# The first group that holds a class, or one of its ancestors, has it.
_GROUPS: tuple[tuple[Group, tuple[str, ...]], ...] = (
    ("wall", ("IfcWall",)),
    ("slab", ("IfcSlab", "IfcRoof")),
    ("beam", ("IfcBeam", "IfcMember")),
    ("column", ("IfcColumn",)),
    ("footing", ("IfcFooting",)),
    ("filling", ("IfcDoor", "IfcWindow")),
    ("part", ("IfcBuildingElementPart",)),
    ("void", ("IfcFeatureElementSubtraction",)),
    # A tank is the one piece of plant that may weigh as much as a wall.
    ("other", ("IfcFlowStorageDevice",)),
    ("counted", ("IfcFlowSegment", "IfcFlowFitting", "IfcFlowController", "IfcDistributionControlElement")),
    ("furnishing", ("IfcFurnishingElement", "IfcDistributionElement")),
    ("counted", ("IfcReinforcingElement", "IfcFastener", "IfcMechanicalFastener", "IfcDiscreteAccessory")),
    ("counted", ("IfcVirtualElement", "IfcSurfaceFeature", "IfcSite")),
    # Some exporters give loose geometry to the storey or the building itself.
    ("other", ("IfcElement", "IfcProxy", "IfcBuilding", "IfcBuildingStorey")),
)

ASSEMBLIES = ("IfcCurtainWall", "IfcStair", "IfcRailing", "IfcRamp")
"""The slabs, beams and columns that are parts of these are landings, mullions and posts."""


def group_of(product: Entity) -> Group:
    """The group of a product's class. What is in none, such as a space or an annotation, is only counted."""
    return next((group for group, classes in _GROUPS if any(map(product.is_a, classes))), "counted")
