"""Where in a building something is."""

from typing import NamedTuple

from ifc_checker.base.text import Text
from ifc_checker.geometry.shapes import EMPTY, Shape
from ifc_checker.plan.result.buildings import Building, Storey
from ifc_checker.plan.result.lines import Direction, Stretch

DIRECTIONS: tuple[Direction, Direction] = ("x", "y")
NAMELESS = Text("", "")


class Place(NamedTuple):
    building: Building | None
    storey: Storey | None
    name: Text
    """What a message calls it, as in "wall X2, between P3 and P4". A whole storey or building is NAMELESS."""
    elements: tuple[str, ...]
    """The GlobalIds of the walls concerned."""
    location: tuple[float, float, float]
    stretches: tuple[Stretch, ...] = ()
    """What to mark on the plan. There is nothing to mark for a whole storey or building."""
    direction: Direction | None = None
    shape: Shape = EMPTY
    """What to draw on the plan of a thing that is no part of it."""
