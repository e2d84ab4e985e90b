"""Measures the solid wall between an opening and a corner, a cross wall or the next opening."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ifc_checker.geometry.tolerances import MILLIMETRE, SPECK
from ifc_checker.plan.result import Crossing, Line, Opening, Stretch


class Clearance(NamedTuple):
    """A stretch of solid wall that ends at an opening, with what bounds it."""

    stretch: Stretch
    before: tuple[Opening, ...]
    """The openings that end where it starts."""
    after: tuple[Opening, ...]
    """The openings that start where it ends."""
    crossing: Crossing | None
    """The junction that it is measured from, if any."""


def piers_between_openings(line: Line) -> list[Clearance]:
    return [
        Clearance(
            stretch=Stretch(line, start, end),
            before=tuple(line.openings_at(start)),
            after=tuple(line.openings_at(end)),
            crossing=None,
        )
        for (_, start), (end, _) in pairwise(line.gaps)
    ]


def corner_piers(line: Line) -> Iterator[Clearance]:
    """Measure from the outer face at each building corner to the nearest opening, past any junctions between."""
    for crossing in line.crossings:
        if crossing.is_corner:
            forwards = building_lies_ahead(line, crossing)
            face, limit = (crossing.before, line.end) if forwards else (crossing.after, line.start)
            if pier := _to_nearest_opening(line, crossing, face, limit):
                yield pier


def junction_piers(line: Line) -> Iterator[Clearance]:
    """Measure from each face of a cross wall that is no corner to the nearest opening before the next junction."""
    stops = [line.start, *(crossing.position for crossing in line.crossings), line.end]
    for previous, crossing, following in zip(stops, line.crossings, stops[2:], strict=False):
        if not crossing.is_corner:
            for face, limit in ((crossing.before, previous), (crossing.after, following)):
                goes_on_past_the_face = (limit - face) * (face - crossing.position) > SPECK
                if goes_on_past_the_face and (pier := _to_nearest_opening(line, crossing, face, limit)):
                    yield pier


def building_lies_ahead(line: Line, corner: Crossing) -> bool:
    """A wall may run on past a corner, as a fin. The building is on the side with more junctions, or more wall."""
    ahead = sum(other.position > corner.position for other in line.crossings)
    behind = sum(other.position < corner.position for other in line.crossings)
    return ahead > behind if ahead != behind else line.end + line.start > 2 * corner.position


def _to_nearest_opening(line: Line, crossing: Crossing, face: float, limit: float) -> Clearance | None:
    low, high = sorted((face, limit))
    between = [
        opening for opening in line.openings if opening.end > low + MILLIMETRE and opening.start < high - MILLIMETRE
    ]
    if not between:
        return None
    if limit > face:
        jamb = min(opening.start for opening in between)
        stretch = Stretch(line, face, max(jamb, face))
        return Clearance(stretch=stretch, before=(), after=tuple(line.openings_at(jamb)), crossing=crossing)
    jamb = max(opening.end for opening in between)
    stretch = Stretch(line, min(jamb, face), face)
    return Clearance(stretch=stretch, before=tuple(line.openings_at(jamb)), after=(), crossing=crossing)
