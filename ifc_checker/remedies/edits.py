"""A change to one opening, in numbers."""

from typing import Literal, NamedTuple

from ifc_checker.geometry.shapes import Point


class Edit(NamedTuple):
    action: Literal["move", "narrow", "close"]
    opening: str
    """Its name in the model; empty if it has none."""
    distance: float
    jambs: tuple[Point, Point]
    new_jambs: tuple[Point, Point] | None
    """In plan, on the wall's axis. None for an opening that is closed."""
    breaks: tuple[str, ...]
    """The ids of rules that pass now and would fail after the change."""
