"""Reads the top edge of a wall: where it is level, and how low it comes where it slopes."""

from typing import NamedTuple

from ifc_checker.base.units import Metres, Ratio
from ifc_checker.geometry.intervals import Interval, overlap
from ifc_checker.geometry.shapes import Edge, Shape, upper_edges
from ifc_checker.geometry.tolerances import FLUSH
from ifc_checker.model.sizes import LEAST_GABLE_RISE
from ifc_checker.plan.floors.planes import WIDEST_CROSS_WALL
from ifc_checker.plan.tolerances import LEVEL_TOP

_STEEPEST_ROOF: Ratio = 3
"""A steeper edge is the end of a wall, or a step in its top."""
_SHORTEST_CREST: Metres = 0.5
"""A shorter part of a wall's top is a post or a pinnacle, and does not say how high the wall is."""

Crest = list[Edge]
"""Edges of a wall's top that follow one another without a step."""


class Eaves(NamedTuple):
    height: float
    low_end: float | None = None
    """Where the top slopes, the position at which it is lowest."""

    @property
    def is_raking(self) -> bool:
        return self.low_end is not None


def crests_of(silhouette: Shape) -> list[Crest]:
    crests: list[Crest] = []
    reached = reached_height = 0.0
    for edge in upper_edges(silhouette):
        (start, start_height), (end, end_height) = edge
        if abs(end_height - start_height) > _STEEPEST_ROOF * (end - start):
            continue
        # Over a cross wall the slope goes on unseen.
        gap, step = start - reached, abs(start_height - reached_height)
        if not crests or gap > WIDEST_CROSS_WALL or step > LEAST_GABLE_RISE + gap:
            crests.append([])
        crests[-1].append(edge)
        reached, reached_height = end, end_height
    return crests


def eaves_over(stretch: Interval, crests: list[Crest]) -> Eaves | None:
    """The highest eaves of the crests that run over a stretch."""
    shared = [(overlap(_stretch_of(crest), stretch), crest) for crest in crests]
    least = min(_SHORTEST_CREST, max((length for length, _ in shared), default=0.0))
    over = (_eaves_of(crest, stretch) for length, crest in shared if length >= max(least, FLUSH))
    return max(over, key=lambda eaves: eaves.height, default=None)


def _stretch_of(crest: Crest) -> Interval:
    ((start, _), _), (_, (end, _)) = crest[0], crest[-1]
    return start, end


def _eaves_of(crest: Crest, stretch: Interval) -> Eaves:
    whole, corners = _stretch_of(crest), [corner for edge in crest for corner in edge]
    here = [edge for edge in crest if overlap(_stretch_of([edge]), stretch) > FLUSH] or crest
    top = max(height for edge in here for _, height in edge)
    level = [_stretch_of([edge]) for edge in crest if all(abs(height - top) < FLUSH for _, height in edge)]
    is_half_hip = all(height < top - LEAST_GABLE_RISE for _, height in (corners[0], corners[-1]))
    # The level part of a half-hipped gable is still gable, though cross walls may make a bay of it.
    judged = whole if is_half_hip else stretch
    level_length = sum(max(overlap(part, judged), 0.0) for part in level)
    if level_length > LEVEL_TOP * overlap(whole, judged):
        return Eaves(top)
    low_end, lowest = min(corners, key=lambda corner: corner[1])
    return Eaves(lowest, low_end if top > lowest + LEAST_GABLE_RISE else None)
