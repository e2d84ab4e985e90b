"""Draws the masonry of a line in elevation, and finds what is missing from it."""

import math
from collections.abc import Iterator

from ifc_checker.base.units import Metres, Share, SquareMetres
from ifc_checker.geometry import solids
from ifc_checker.geometry.axes import SHARED_EDGE_DECIMALS
from ifc_checker.geometry.intervals import Interval, lies_mostly_in, overlap, uncovered
from ifc_checker.geometry.shapes import (
    EMPTY,
    Shape,
    box,
    box_round,
    clip,
    polygons,
    shadow,
    union,
    without_fins,
)
from ifc_checker.geometry.tolerances import FLUSH, GAP, GRID, HAIR
from ifc_checker.model.sizes import DEEPEST_BAND
from ifc_checker.plan.lines.in_plane import InPlane
from ifc_checker.plan.lines.tiers import tiers_of
from ifc_checker.plan.result import InWall, Line, Placed
from ifc_checker.plan.tolerances import TWO_GAPS

_CROSS_WALL_FINISHES: Metres = 0.35
"""A line may stop this far short of a cross wall's core, at its insulation and facing leaf."""
_NOTHING_MISSING: SquareMetres = 0.02
"""A wall that falls short of a full rectangle by less has no hole that could be an opening."""
_RECTANGULAR: Share = 0.98
"""A void that fills this much of the rectangle round it is that rectangle."""
_WIDEST_SLOT: Metres = 2.5
"""A low void that is longer than this is no slit window, but the place of a beam that was not modelled."""


def heights_of(line: Line) -> Interval:
    """From the lowest foot of its pieces to their highest top."""
    return min(part.piece.bottom for part in line.placed), max(part.piece.top for part in line.placed)


def masonry_of(line: Line) -> Shape:
    """Its pieces and the blocks at its junctions, before opening elements are taken out."""
    bottom, top = heights_of(line)
    drawn = [line.axis.elevation(part.piece.axis, part.piece.elevation) for part in line.placed]
    return clip(union([*drawn, *_junction_blocks(line)]), line.start, bottom, line.end, top)


def outline_of_member(part: InWall) -> Shape:
    return box(part.start, part.member.bottom, part.end, part.member.top)


def slab_sections(line: Line, others: InPlane, heights: Interval) -> list[Shape]:
    """The sections of the slabs that pass through a line between two heights."""
    crossed = [slab for slab in others.slabs if overlap(slab.heights, heights) > FLUSH]
    return [solids.section(slab.element.solids, line.axis) for slab in crossed]


def holes_in(masonry: Shape, line: Line, others: InPlane) -> Shape:
    """What is missing from a wall as it is drawn: below something solid, or between two higher parts."""
    bounds = box_round(masonry)
    if masonry.area > bounds.area - _NOTHING_MISSING and not others.beams:
        return EMPTY
    members = [*map(outline_of_member, (*others.beams, *others.columns)), *slab_sections(line, others, bounds.heights)]
    solid = clip(union([masonry, *members]), line.start, bounds.bottom, line.end, bounds.top)
    if solid.area > bounds.area - _NOTHING_MISSING:
        return EMPTY

    whole_wall = [shadow(masonry, bounds.bottom)]
    at_the_eaves = clip(masonry, bounds.start, line.wall_top - DEEPEST_BAND, bounds.end, bounds.top)
    if not at_the_eaves.is_empty:
        high = box_round(at_the_eaves)
        whole_wall.append(box(high.start, bounds.bottom, high.end, line.wall_top))
    # The air over a knee wall or a lower wing is no opening.
    over_low_parts = [
        box(part.start, part.piece.top, part.end, bounds.top)
        for part in line.placed
        if part.reaches_up and part.piece.top < line.wall_top - DEEPEST_BAND and not _is_built_on(part, line)
    ]
    for tier in (tier for tier in tiers_of(line) if tier is not line):
        over_low_parts.append(box(tier.start, min(tier.ceiling, heights_of(tier)[1]), tier.end, bounds.top + 1))
    not_holes = union([solid, *_under_higher_steps(line, bounds.stretch, bounds.bottom), *over_low_parts])
    holes = without_fins(union(whole_wall).difference(not_holes), GAP)
    return union(_without_slits(hole, bounds.bottom, line.wall_top) for hole in polygons(holes))


def _junction_blocks(line: Line) -> Iterator[Shape]:
    """The masonry at junctions that was drawn with the cross wall, or not at all."""
    gaps = uncovered(line.stretch, [part.stretch for part in line.placed], HAIR)
    high = [part for part in line.placed if part.reaches_up]
    foot_on: dict[float, float] = {}
    for piece in (part.piece for part in line.placed):
        foot_on[piece.floor] = min(piece.bottom, foot_on.get(piece.floor, math.inf))
    for crossing in line.crossings:
        nearest = line.piece_at(crossing.position, among=high)
        piece, lifts = nearest.piece, [part for part in high if lies_mostly_in(nearest.stretch, part.stretch)]
        eaves = max(part.piece.eaves for part in (nearest, *lifts))
        # At the step of a split level, the block starts from the lower floor.
        floors = [part.piece.floor for part in high if overlap(part.stretch, crossing.stretch) > -GAP]
        foot = foot_on[min([piece.floor, *floors])]
        # The block grows over the cross wall's finishes, up to where this line's own masonry starts.
        missing = [gap for gap in gaps if overlap(gap, crossing.stretch) > -GAP]
        start = min(
            [crossing.before, *(first for first, _ in missing if first > crossing.before - _CROSS_WALL_FINISHES)]
        )
        end = max([crossing.after, *(last for _, last in missing if last < crossing.after + _CROSS_WALL_FINISHES)])
        if (top := min(eaves, crossing.cross_top)) > foot + FLUSH:
            # It overlaps the pieces beside it by one step of the grid, so that no crack is left.
            yield box(round(start, SHARED_EDGE_DECIMALS) - GRID, foot, round(end, SHARED_EDGE_DECIMALS) + GRID, top)


def _under_higher_steps(line: Line, stretch: Interval, bottom: float) -> Iterator[Shape]:
    """On a split level, what lies under the higher floor. It belongs to the storey below."""
    (start, end), (drawn_start, drawn_end) = stretch, line.drawn
    for part in line.placed:
        if part.piece.floor > line.floor:
            first = start if part.start == drawn_start else part.start
            last = end if part.end == drawn_end else part.end
            yield box(first, bottom - 1, last, part.piece.floor)


def _is_built_on(part: Placed, line: Line) -> bool:
    return any(
        other.piece.top > part.piece.top + GAP
        and other.piece.bottom > part.piece.top - GAP
        and overlap(other.stretch, part.stretch) > TWO_GAPS
        for other in line.placed
    )


def _without_slits(hole: Shape, foot: float, eaves: float) -> Shape:
    """A hole without the low strips that walls of unequal height, or an unmodelled beam, leave beside it."""
    bounds = box_round(hole)
    if hole.area > _RECTANGULAR * bounds.length * bounds.height:
        return EMPTY if bounds.height < DEEPEST_BAND and bounds.length > _WIDEST_SLOT else hole
    if bounds.bottom > foot + FLUSH and bounds.top < eaves - FLUSH:
        return hole
    low = bounds.bottom + (DEEPEST_BAND if bounds.bottom < foot + FLUSH else 0.0)
    high = bounds.top - (DEEPEST_BAND if bounds.top > eaves - FLUSH else 0.0)
    # The hole is kept, at its full height, wherever it reaches past the bands along the wall's foot and top.
    deep_parts = map(box_round, polygons(clip(hole, bounds.start, low, bounds.end, high)))
    return union(clip(hole, part.start, bounds.bottom, part.end, bounds.top) for part in deep_parts)
