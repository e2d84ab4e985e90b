"""How a file's elements are to change, as plain geometry in world coordinates and metres."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ifc_checker.model.elements import Array, Element, Void


class Addition(NamedTuple):
    element: Element
    beside: str
    """The GlobalId of a wall of the building that it joins."""


class Hollow(NamedTuple):
    """An opening element in its new shape. If the file has none of its GlobalId, it is a new one."""

    void: Void
    host: str


class Revision(NamedTuple):
    reshaped: Sequence[Element] = ()
    """The elements whose bodies change."""
    relayered: frozenset[str] = frozenset()
    """The GlobalIds of those among them whose layers change too."""
    hollows: Sequence[Hollow] = ()
    moved: Mapping[str, Array] = {}
    """Doors, windows and opening elements by GlobalId, each with the 4 by 4 matrix that shifts or squeezes it."""
    removed: Sequence[str] = ()
    added: Sequence[Addition] = ()

    @property
    def is_empty(self) -> bool:
        return not any(self)
