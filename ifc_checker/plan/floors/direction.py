"""Finds the x axis of a building."""

import math
from collections.abc import Sequence

import numpy as np

from ifc_checker.base.units import Decimals
from ifc_checker.geometry.tolerances import ROUNDING_ERROR, SAME_HEADING
from ifc_checker.plan.result import Piece

_RIGHT_ANGLE = math.pi / 2
_HEADINGS_TRIED: Decimals = 4
"""Headings that agree so far, in radians, are tried once."""
_AS_MUCH_WALL: Decimals = 6
"""Of two headings with as much wall, to a square millimetre, the smaller wins."""


def main_direction(runs: Sequence[Piece]) -> float:
    """The angle, in radians within 45° of the world's x axis, that most wall area is parallel or square to."""
    headings = np.array([run.axis.heading for run in runs])
    areas = np.array([run.length * run.thickness for run in runs])
    # `np.unique` would import NumPy's masked arrays, which takes longer than this whole step.
    tried = np.array(sorted(set((headings % _RIGHT_ANGLE).round(_HEADINGS_TRIED))))
    off = (headings[None, :] - tried[:, None] + _RIGHT_ANGLE / 2) % _RIGHT_ANGLE - _RIGHT_ANGLE / 2
    agrees = np.abs(off) < math.radians(SAME_HEADING)
    best = int((agrees @ areas).round(_AS_MUCH_WALL).argmax())
    angle = tried[best] + np.average(off[best, agrees[best]], weights=areas[agrees[best]])
    # A building at exactly 45° always gets +45°.
    return float((angle + _RIGHT_ANGLE / 2 - ROUNDING_ERROR) % _RIGHT_ANGLE - _RIGHT_ANGLE / 2 + ROUNDING_ERROR)
