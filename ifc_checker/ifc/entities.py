"""What every part of the reader shares."""

from typing import Any

Entity = Any
_STORED = (1, 2)
"""ifcopenshell's categories of forward and inverse attributes."""


def optional(entity: Entity, name: str) -> Any:
    """An attribute that only some classes have. `getattr` would load all the schema's rules to look for it."""
    return getattr(entity, name) if entity is not None and entity.get_attribute_category(name) in _STORED else None


class ShapeError(Exception):
    """An element's geometry cannot be read."""


class NeedsKernelError(Exception):
    """A shape is not one of those that are read directly."""
