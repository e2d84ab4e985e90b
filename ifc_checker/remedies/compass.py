"""Directions in words. North is the model's y axis."""

import math

from ifc_checker.base.text import Text
from ifc_checker.geometry.axes import Axis

_POINTS = (
    Text("east", "doğu"),
    Text("north-east", "kuzeydoğu"),
    Text("north", "kuzey"),
    Text("north-west", "kuzeybatı"),
    Text("west", "batı"),
    Text("south-west", "güneybatı"),
    Text("south", "güney"),
    Text("south-east", "güneydoğu"),
)


def towards(axis: Axis, sense: float) -> Text:
    """The compass point nearest to an axis's heading, or for a negative sense to the opposite one."""
    heading, between_points = math.atan2(sense * axis.uy, sense * axis.ux), math.tau / len(_POINTS)
    return _POINTS[round(heading / between_points) % len(_POINTS)]
