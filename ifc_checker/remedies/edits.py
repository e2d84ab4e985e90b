"""A change to one opening, in numbers."""

from typing import Literal, NamedTuple

from ifc_checker.geometry.shapes import Point


class Edit(NamedTuple):
    action: Literal["move", "narrow", "close"]
    opening: str
    """The opening's name in the model. It is empty if there is none."""
    distance: float
    jambs: tuple[Point, Point]
    new_jambs: tuple[Point, Point] | None
    """Jambs are points in plan, on the wall's axis. An opening that is closed has no new ones."""
    breaks: tuple[str, ...]
    """The ids of rules that pass now and would fail after the change."""
