"""Finds the full-height gaps that are openings, although no masonry and no beam goes on over them."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import shapely

from ifc_checker.base.units import Metres, Share
from ifc_checker.geometry.axes import LEFT, RIGHT, Axis, extent
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import Interval, covered_length, length_of, middle_of, overlap
from ifc_checker.geometry.shapes import Shape, filled, grow, union
from ifc_checker.geometry.tolerances import FLUSH, GAP, LEAST_OVERLAP
from ifc_checker.model.sizes import HEAD_HEIGHT, PAST_THE_FINISHES
from ifc_checker.plan.floors.contents import StoreyContents
from ifc_checker.plan.lines.open_rooms import ExposedEnd, closed
from ifc_checker.plan.result import Line, LineEnd
from ifc_checker.plan.tolerances import BESIDE_A_SLAB, TWO_GAPS, WIDEST_GAP

_TAKES_THE_GAP: Share = 0.6
"""A door, or a wall above, that follows this much of a gap belongs to it. Frames and side lights take the rest."""

_WIDEST_CORNER_GAP: Metres = 4.0
"""Two walls that stop farther from their corner do not leave a corner window, but an open side."""


class Doorway(NamedTuple):
    """A stretch beyond the end of a line, over which the line goes on as an opening."""

    axis: Axis
    start: float
    end: float
    thickness: float

    @property
    def shape(self) -> Shape:
        return self.axis.band(self.start, self.end, self.thickness)

    def on(self, axis: Axis) -> Interval | None:
        """Where it lies on an axis, if it lies along it."""
        is_in_line = abs(axis.offset(self.axis.point(self.start))) < self.thickness
        return axis.interval(self.axis, self.start, self.end) if is_in_line and axis.has_heading_of(self.axis) else None


def doorways_in(lines: Sequence[Line], contents: StoreyContents) -> list[Doorway]:
    """The gaps in outer walls under a floor or roof, and those that hold a door or have a wall above them."""
    index = Index(lines, [line.shape for line in lines])
    doorways, from_free_ends, unstopped = [], [], []
    for end in (ExposedEnd(line, end) for line in lines for end in LineEnd):
        is_free, (gap, goes_on) = _is_free(end, index), _to_the_next_wall(end, index)
        if gap is None:
            unstopped += [end] if is_free else []
        elif ((is_free or goes_on) and _holds_a_door(gap, contents)) or (goes_on and _is_under_a_wall(gap, contents)):
            doorways.append(gap)
        elif is_free:
            from_free_ends.append(gap)
    at_corners = [gap for first, second in combinations(unstopped, 2) for gap in _to_their_corner(first, second)]
    covered = [gap for gap in (*from_free_ends, *at_corners) if _is_covered(gap, contents)]
    return doorways + _in_the_outer_wall(covered, [*(line.shape for line in lines), *(gap.shape for gap in doorways)])


def _is_free(end: ExposedEnd, lines: Index[Line]) -> bool:
    """Whether a line neither ends in a cross wall, nor goes on round a bend."""
    tip = shapely.Point(_ray(end).point(0.0))
    return not end.line.crossing_at(end.end) and all(other is end.line for other in lines.near(tip, TWO_GAPS))


def _ray(end: ExposedEnd) -> Axis:
    line = end.line
    sense, offset = 1 if end.end is LineEnd.END else -1, line.piece_at(end.end.of(line.stretch)).offset
    return Axis(*line.axis.point(end.end.of(line.stretch), offset), sense * line.axis.ux, sense * line.axis.uy)


def _to_the_next_wall(end: ExposedEnd, lines: Index[Line]) -> tuple[Doorway | None, bool]:
    """The gap from an end to the next wall in its way, and whether a wall goes on in the same row from there."""
    ray, thickness = _ray(end), end.line.thickness
    path = ray.band(TWO_GAPS, WIDEST_GAP, thickness / 2)
    hits = [
        (extent(ray, shared).start, other)
        for other in lines.near(path, 0.0)
        if other is not end.line and (shared := other.shape.intersection(path)).area > LEAST_OVERLAP
    ]
    nearest = min((distance for distance, _ in hits), default=0.0)
    if nearest <= TWO_GAPS + FLUSH:
        return None, False
    goes_on = any(distance < nearest + thickness and ray.has_heading_of(other.axis) for distance, other in hits)
    return Doorway(ray, 0.0, nearest, thickness), goes_on


def _to_their_corner(first: ExposedEnd, second: ExposedEnd) -> Iterator[Doorway]:
    """The two gaps of a corner that neither wall reaches. Each runs to the far face of the other."""
    rays = {first: _ray(first), second: _ray(second)}
    if rays[first].crosses(rays[second]):
        pairs = ((first, second), (second, first))
        reaches = [rays[own].meets(rays[other]) + other.line.thickness / 2 for own, other in pairs]
        if all(GAP < reach < _WIDEST_CORNER_GAP for reach in reaches):
            for (own, _), reach in zip(pairs, reaches, strict=True):
                yield Doorway(rays[own], 0.0, reach, own.line.thickness)


def _follows(gap: Doorway, shapes: Sequence[Shape]) -> bool:
    shared = (part for shape in shapes if not (part := shape.intersection(gap.shape)).is_empty)
    length = covered_length(extent(gap.axis, part).stretch for part in shared)
    return length > _TAKES_THE_GAP * length_of((gap.start, gap.end))


def _holds_a_door(gap: Doorway, contents: StoreyContents) -> bool:
    """Whether doors or windows fill a gap, and not a partition that has them."""
    floor = contents.floor.height
    fillings = [one.shape for one in contents.fillings.near(gap.shape, 0.0) if one.body.top > floor + HEAD_HEIGHT]
    if not _follows(gap, fillings):
        return False
    return not _follows(gap, [piece.core for piece in contents.pieces if piece.is_storey_high])


def _is_under_a_wall(gap: Doorway, contents: StoreyContents) -> bool:
    above = (run for run in contents.walls_above.near(gap.shape, 0.0) if run.axis.is_parallel_to(gap.axis))
    return _follows(gap, [run.core for run in above])


def _is_covered(gap: Doorway, contents: StoreyContents) -> bool:
    """Whether a floor or roof lies over a gap, or none is modelled to tell."""
    middle = shapely.Point(gap.axis.point(middle_of((gap.start, gap.end))))
    return not contents.overhead or any(slab.shape.distance(middle) < BESIDE_A_SLAB for slab in contents.overhead)


def _in_the_outer_wall(gaps: Sequence[Doorway], walls: Sequence[Shape]) -> list[Doorway]:
    """The gaps that, once all are closed, have a room on one side and the open air on the other."""
    if not gaps:
        return []
    inside = filled(closed(union([*walls, *(grow(gap.shape, FLUSH) for gap in gaps)])))

    def is_inside(gap: Doorway, side: int) -> bool:
        beside = gap.axis.point(middle_of((gap.start, gap.end)), side * (gap.thickness / 2 + PAST_THE_FINISHES))
        return inside.contains(shapely.Point(beside))

    return [gap for gap in gaps if is_inside(gap, LEFT) != is_inside(gap, RIGHT)]


def stretches_on(axis: Axis, stretch: Interval, doorways: Sequence[Doorway]) -> list[Interval]:
    """The doorways that lie along an axis and touch a stretch of it."""
    along = filter(None, (doorway.on(axis) for doorway in doorways))
    return [gap for gap in along if overlap(gap, stretch) > -PAST_THE_FINISHES - GAP]
