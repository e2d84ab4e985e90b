"""What every part of the reader shares."""

from typing import Any

Entity = Any
"""An instance in an IFC file, as ifcopenshell gives it, or None where the file leaves a reference out."""
_STORED = (1, 2)
"""These are ifcopenshell's numbers for the categories of forward and inverse attributes."""


def optional(entity: Entity, name: str) -> Any:
    """Reads an attribute that only some classes have, or gives None.

    A plain `getattr` would load all the schema's rules to look for a missing one.
    """
    return getattr(entity, name) if entity is not None and entity.get_attribute_category(name) in _STORED else None


class ShapeError(Exception):
    """An element's geometry cannot be read."""


class NeedsKernelError(Exception):
    """A shape is not one of those that are read directly, so ifcopenshell's kernel must mesh it."""


DAMAGE = (ShapeError, AttributeError, TypeError, ValueError, IndexError, RuntimeError, ZeroDivisionError)
"""A damaged instance can raise any of these on its way through the reader."""
