"""Finds the holes of a wall that a second wall, drawn in the same place, would hide."""

from collections.abc import Iterator

from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.shapes import Shape, holes_and_doorways, polygons, union, without_fins
from ifc_checker.geometry.tolerances import GAP
from ifc_checker.model.sizes import SMALLEST_OPENING
from ifc_checker.plan.result import Line
from ifc_checker.plan.tolerances import LONGEST_STUB


def holes_under_copies(line: Line) -> Iterator[Shape]:
    """The holes in a line's walls that another wall in the same place covers up.

    A wall that only fills a hole, as where a door was bricked up, is no copy: it shares no masonry with the other.
    """
    for part in (part for part in line.placed if part.end - part.start > LONGEST_STUB):
        near = [
            other for other in line.placed if other.wall is not part.wall and overlap(other.stretch, part.stretch) > GAP
        ]
        if not near:
            continue
        own, *others = (line.axis.elevation(one.piece.axis, one.piece.elevation) for one in (part, *near))
        if copies := [other for other in others if other.intersection(own).area > min(other.area, own.area) / 2]:
            holes = without_fins(holes_and_doorways(union(copies), GAP / 2).intersection(own), GAP)
            yield from (hole for hole in polygons(holes) if hole.area >= SMALLEST_OPENING)
