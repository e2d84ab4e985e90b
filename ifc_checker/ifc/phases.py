"""Finds what a file marks as demolished or temporary, in IFC's words or in an exporter's."""

from collections.abc import Iterator
from typing import Any

from ifc_checker.base.memory import reraise_if_out_of_memory
from ifc_checker.ifc.attributes import WRAPPED_VALUE, IfcProperty
from ifc_checker.ifc.entities import DAMAGE, Entity, optional
from ifc_checker.model.glossary import hints_at, is_word_for


def gone_numbers(file: Any) -> set[int]:
    """The instance numbers of the elements, and the types, that are no part of the finished building.

    It goes from the few properties that say so to their elements, since an element may have hundreds that do not.
    """
    gone: set[int] = set()
    for entry in (*file.by_type("IfcPropertySingleValue"), *file.by_type("IfcPropertyEnumeratedValue")):
        try:
            if isinstance(name := entry[IfcProperty.Name], str) and _says_gone(name, entry):
                for properties in file.get_inverse(entry):
                    gone.update(holder.id() for holder in _holders(file, properties))
        except DAMAGE as error:
            # A damaged property says nothing, but what the others say still holds.
            reraise_if_out_of_memory(error)
    return gone


def _says_gone(name: str, entry: Entity) -> bool:
    is_status, is_last_phase = is_word_for("status", name), is_word_for("phase_demolished", name)
    if not (is_status or is_last_phase):
        return False
    values = optional(entry, "EnumerationValues") or [optional(entry, "NominalValue")]
    words = [word for value in values if value is not None and isinstance(word := value[WRAPPED_VALUE], str)]
    if is_last_phase:
        return any(word.strip() and not is_word_for("no", word) for word in words)
    return any(hints_at("gone", word) and not hints_at("denial", word) for word in words)


def _holders(file: Any, properties: Entity) -> Iterator[Entity]:
    for user in file.get_inverse(properties):
        if user.is_a("IfcRelDefinesByProperties"):
            yield from user.RelatedObjects or ()
        elif user.is_a("IfcTypeObject"):
            yield user
