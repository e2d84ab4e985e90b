"""Reading the codes' tables."""

from collections.abc import Sequence
from itertools import pairwise


def interpolate(points: Sequence[Sequence[float]], x: float) -> float:
    """Interpolates linearly between (x, y) points in rising order of x. Beyond either end, its y holds."""
    (first_x, first_y), (_, last_y) = points[0], points[-1]
    if x <= first_x:
        return first_y
    for (x0, y0), (x1, y1) in pairwise(points):
        if x <= x1:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return last_y
