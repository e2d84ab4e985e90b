"""Averages that the standard library lacks."""

from collections.abc import Iterable

_ROUNDING_ERROR = 1e-9
"""Weights that split exactly in half give the upper value, whatever floating point makes of their sum."""


def weighted_median(values: Iterable[tuple[float, float]]) -> float:
    """The median of (value, weight) pairs."""
    pairs = sorted(values)
    remaining = sum(weight for _, weight in pairs) / 2 + _ROUNDING_ERROR
    for value, weight in pairs:
        if (remaining := remaining - weight) < 0:
            return value
    greatest, _ = pairs[-1]
    return greatest
