"""Where the masonry of a line ends, so that no new member stands in the air."""

from collections.abc import Iterator
from dataclasses import replace

from ifc_checker.base.units import Metres
from ifc_checker.geometry.intervals import Interval, overlap, uncovered
from ifc_checker.geometry.tolerances import FLUSH, GAP
from ifc_checker.plan.result import Line

_LEAST_STEP: Metres = 0.3
"""Masonry that ends less far below the top of its line still carries a beam at that top."""


def levels_of(tier: Line) -> Iterator[Line]:
    """The stretches of a tier with one top each. Under a pitched roof, a dormer rises above the wall beside it."""
    step = tier.wall_top - _LEAST_STEP
    high = [part.stretch for part in tier.placed if part.piece.eaves > step]
    spanned = [opening.stretch for opening in tier.openings if opening.head > step]
    lower: list[Interval] = []
    for start, end in () if tier.slabs else uncovered(tier.stretch, [*high, *spanned]):
        if low := tuple(part for part in tier.placed if overlap(part.stretch, (start, end)) > GAP):
            lower.append((start, end))
            yield from levels_of(replace(tier, start=start, end=end, placed=low))
    for start, end in uncovered(tier.stretch, lower):
        yield replace(tier, start=start, end=end)


def free_top(tier: Line) -> float:
    """Where the masonry ends, or the slab begins."""
    return min([tier.wall_top, *(slab.bottom for slab in tier.slabs)])


def free_top_on(tier: Line, stretch: Interval) -> float:
    on = (level for level in levels_of(tier) if overlap(level.stretch, stretch) > FLUSH)
    return max(map(free_top, on), default=free_top(tier))
