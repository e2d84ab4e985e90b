"""Finds the doors and windows that stand in a line without an opening element of their own in it."""

from collections.abc import Iterator
from typing import NamedTuple

from ifc_checker.base.units import Metres, Ratio
from ifc_checker.geometry import solids
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import Interval, lies_mostly_in
from ifc_checker.geometry.shapes import Shape, box, box_round
from ifc_checker.geometry.tolerances import FLUSH
from ifc_checker.model.elements import Prism, Solid
from ifc_checker.model.sizes import LEAST_FRAME
from ifc_checker.plan.floors.contents import LooseFilling
from ifc_checker.plan.result import Cut, Line

_TRIM: Metres = 0.1
"""A frame stands this far proud of the wall. What reaches farther, such as an open leaf, does not give its width."""
_NARROWEST_FILLING: Metres = 0.3
"""A door or window that takes less of a line stands in a cross wall, and touches the line with its edge."""
_ALONG_THE_LINE: Ratio = 0.6
"""One that stands in a line is at least this wide for its reach across it, even with its leaf drawn open."""


class Filling(NamedTuple):
    cut: Cut
    """The rectangle that it takes of the line."""
    frame: Shape
    """The same without the surround, the sill and the shutters that hang on the wall's faces."""


def standing_in(line: Line, fillings: Index[LooseFilling], heights: Interval) -> Iterator[Filling]:
    """The doors and windows that stand in a line."""
    right, left = line.faces
    for void, body, _ in fillings.near(line.axis.strip(line.start, line.end, right, left), FLUSH):
        positions, offsets = line.axis.local(solids.plan_points(body)).T
        in_the_wall = positions[(offsets > right - _TRIM) & (offsets < left + _TRIM)]
        if len(in_the_wall) and lies_mostly_in((body.bottom, body.top), heights):
            start, end = float(in_the_wall.min()), float(in_the_wall.max())
            least_width = max(_NARROWEST_FILLING, _ALONG_THE_LINE * float(offsets.max() - offsets.min()))
            if end - start > least_width and lies_mostly_in((start, end), line.stretch):
                whole = box(start, body.bottom, end, body.top)
                yield Filling(Cut(void, whole), _frame_of(body, line, whole))


def _frame_of(body: Solid, line: Line, whole: Shape) -> Shape:
    if isinstance(body, Prism):
        return whole
    positions, offsets = line.axis.local(body.points).T
    if not (is_inside := abs(offsets - line.main.offset) < line.thickness / 2 - FLUSH).any():
        return whole
    _, _, heights = body.points[is_inside].T
    frame = box(positions[is_inside].min(), heights.min(), positions[is_inside].max(), heights.max())
    return frame if frame.area > LEAST_FRAME * whole.area else whole


def in_facings(line: Line, heights: Interval) -> Iterator[Filling]:
    """The doors and windows of its facing leaves. Their openings may have been left out of the wall behind."""
    for run in dict.fromkeys(facing.run for part in line.placed for facing in part.facings):
        for cut in run.cuts:
            outline = line.axis.elevation(run.axis, cut.outline)
            bounds = box_round(outline)
            if (
                cut.void.kind
                and lies_mostly_in(bounds.stretch, line.stretch)
                and lies_mostly_in(bounds.heights, heights)
            ):
                yield Filling(Cut(cut.void, outline), frame=outline)
