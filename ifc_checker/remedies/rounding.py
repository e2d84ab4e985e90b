"""Rounds the lengths in a remedy to whole centimetres, towards the side on which the remedy still works."""

import math

from ifc_checker.base.units import Count, Metres, Ratio

_CENTIMETRES_PER_METRE: Count = 100
"""Nobody sets out masonry more finely than to the centimetre."""
CENTIMETRE: Metres = 1 / _CENTIMETRES_PER_METRE
"""A range of positions that is no longer than this cannot be given in a remedy."""
_NEARLY_WHOLE: Ratio = 1e-4
"""A number of centimetres this near to a whole one is that one, so that noise does not add a centimetre."""


def rounded_up(length: float) -> float:
    return math.ceil(_CENTIMETRES_PER_METRE * length - _NEARLY_WHOLE) / _CENTIMETRES_PER_METRE


def rounded_down(length: float) -> float:
    return math.floor(_CENTIMETRES_PER_METRE * length + _NEARLY_WHOLE) / _CENTIMETRES_PER_METRE
