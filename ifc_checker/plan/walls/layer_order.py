"""Finds on which side of a strip the first of its wall's layers lies."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from ifc_checker.base.units import Count, Ratio
from ifc_checker.geometry.shapes import Point
from ifc_checker.geometry.tolerances import ROUNDING_ERROR
from ifc_checker.model.elements import Element
from ifc_checker.plan.walls.strips import Strip

_ACROSS_THE_STRIP: Ratio = 0.9
"""The sine of 64°. A layer direction that crosses a strip more steeply is meant for that strip."""
_ACROSS_ANY_LEG: Ratio = 0.7
"""The sine of 44°. A layer direction that crosses no leg of a wall so steeply says nothing about it."""
_MOST_LEGS: Count = 2
"""A wall with more legs may bend both ways, so that its middle no longer tells its inside."""


class LayerOrder(NamedTuple):
    right_to_left: bool
    is_guess: bool


def middle_of_all(strips: Sequence[Strip]) -> Point:
    xs, ys = zip(*(strip.middle for strip in strips), strict=True)
    return fmean(xs), fmean(ys)


def layer_order(wall: Element, strip: Strip, legs: Sequence[Strip], middle_of_file: Point) -> LayerOrder:
    """The order of the layers across one strip. `legs` are all the strips of its leaf."""
    if wall.layer_direction is not None:
        x, y = wall.layer_direction

        def leftwards(leg: Strip) -> float:
            return y * leg.axis.ux - x * leg.axis.uy

        if abs(leftwards(strip)) > _ACROSS_THE_STRIP and not strip.curved and len(legs) <= _MOST_LEGS:
            return LayerOrder(right_to_left=leftwards(strip) > 0, is_guess=False)
        guide = max(legs, key=lambda leg: abs(leftwards(leg)))
        if abs(leftwards(guide)) > _ACROSS_ANY_LEG:
            # The legs of a bent wall keep their layers on the same side of its middle.
            middle = middle_of_all(legs)
            same_side = guide.axis.offset(middle) * strip.axis.offset(middle) >= -ROUNDING_ERROR
            return LayerOrder(right_to_left=(leftwards(guide) > 0) == same_side, is_guess=len(legs) > _MOST_LEGS)
    # Authoring tools list layers from the outside in.
    return LayerOrder(right_to_left=strip.axis.offset(middle_of_file) > 0, is_guess=True)
