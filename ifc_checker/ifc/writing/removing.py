"""Takes instances out of a file, and leaves neither a dangling reference nor an orphan."""

from collections.abc import Iterable
from typing import Any

from ifc_checker.ifc.entities import Entity, optional

_DECORATIONS = ("IfcStyledItem", "IfcPresentationLayerAssignment", "IfcShapeAspect", "IfcIndexedColourMap")
"""These refer to a shape without keeping it alive."""
_OWNED = (
    "IfcRepresentationItem",
    "IfcRepresentation",
    "IfcProductRepresentation",
    "IfcProfileDef",
    "IfcObjectPlacement",
    "IfcRepresentationMap",
    "IfcShapeAspect",
    "IfcConnectionGeometry",
    "IfcPropertySetDefinition",
    "IfcProperty",
    "IfcPhysicalQuantity",
    "IfcMaterialLayerSetUsage",
)
"""These go with the last thing that uses them. Materials, styles, types and contexts stay."""


class Remover:
    """Collects what is to go, and leaves it out when the file is written: deleting in place is slow in a large file."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self.gone: set[int] = set()

    def product(self, product: Entity) -> None:
        relations = [*(optional(product, "IsDecomposedBy") or ()), *(optional(product, "HasOpenings") or ())]
        within = [
            one
            for relation in relations
            for one in optional(relation, "RelatedObjects") or [relation.RelatedOpeningElement]
        ]
        self.instance(product)
        for one in filter(None, within):
            self.product(one)

    def instance(self, instance: Entity) -> None:
        if instance.id() in self.gone:
            return
        self.gone.add(instance.id())
        for user in self._users(instance):
            self.unlink(user, instance)
        self.if_unused(self._file.traverse(instance, max_levels=1)[1:])

    def unlink(self, user: Entity, instance: Entity) -> None:
        """Takes an instance out of another's attributes. What is left with nothing to refer to goes too."""
        for number, value in enumerate(user):
            if user.id() in self.gone:
                return
            if isinstance(value, tuple) and instance in value and len(value) > 1:
                user[number] = [one for one in value if one != instance]
            elif value == instance or (isinstance(value, tuple) and instance in value):
                self.instance(user)

    def if_unused(self, instances: Iterable[Entity]) -> None:
        for instance in instances:
            is_owned = instance.id() and any(map(instance.is_a, _OWNED))
            if is_owned and all(any(map(user.is_a, _DECORATIONS)) for user in self._users(instance)):
                self.instance(instance)

    def _users(self, instance: Entity) -> list[Entity]:
        users = (user for user in self._file.get_inverse(instance) if user.id() not in self.gone)
        return sorted(users, key=lambda user: user.id())
