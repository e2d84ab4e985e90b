"""Stretches of a line, or ranges of height."""

import math
from collections.abc import Iterable

from ifc_checker.geometry.tolerances import GAP

Interval = tuple[float, float]
"""Its lower end, then its upper end."""


def length_of(interval: Interval) -> float:
    start, end = interval
    return end - start


def middle_of(interval: Interval) -> float:
    start, end = interval
    return (start + end) / 2


def overlap(first: Interval, second: Interval) -> float:
    """The length that two intervals share. It is negative where there is a gap between them."""
    (first_start, first_end), (second_start, second_end) = first, second
    return min(first_end, second_end) - max(first_start, second_start)


def merge(intervals: Iterable[Interval], gap: float = GAP) -> list[Interval]:
    """The intervals in order, with those that are no more than the gap apart made one."""
    merged: list[Interval] = []
    reached = -math.inf
    for start, end in sorted(intervals):
        if merged and start <= reached + gap:
            start, _ = merged.pop()
            end = max(end, reached)
        merged.append((start, end))
        reached = end
    return merged


def covered_length(intervals: Iterable[Interval]) -> float:
    """Their length together, counting once what they share."""
    return sum(map(length_of, merge(intervals, 0.0)))


def uncovered(whole: Interval, covers: Iterable[Interval], gap: float = GAP) -> list[Interval]:
    """The stretches of an interval, longer than the gap, that no cover reaches."""
    reached, whole_end = whole
    rest = []
    for start, end in [*merge(covers, gap), (math.inf, math.inf)]:
        if min(start, whole_end) - reached > gap:
            rest.append((reached, min(start, whole_end)))
        reached = max(reached, end)
    return rest


def lies_mostly_in(part: Interval, whole: Interval) -> bool:
    """Whether more than half of an interval lies in another."""
    return overlap(part, whole) > length_of(part) / 2


def evenly(interval: Interval, spacing: float) -> list[float]:
    """The fewest points that divide an interval into equal parts, each no longer than the spacing."""
    (start, end), count = interval, math.ceil(round(length_of(interval) / spacing, 6))
    return [start + (end - start) * number / count for number in range(1, count)]
