"""Openings are the holes and notches of a line's elevation, however they were drawn."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely

from ifc_checker.model.elements import Void
from ifc_checker.plan import solids
from ifc_checker.plan.chains import Chain, InWall, Placed, piece_at
from ifc_checker.plan.geometry import (
    GAP,
    Index,
    Shape,
    areal,
    box,
    clip,
    grow,
    overlap,
    polygon,
    polygons,
    uncovered,
    union,
)
from ifc_checker.plan.members import Member
from ifc_checker.plan.parts import Crossing, Opening
from ifc_checker.plan.runs import Cut

SMALLEST_OPENING = 0.1
_POCKET = 0.45
"""A notch in a wall's top or foot, or a band along it, that is lower than this is no opening."""


class Elevation(NamedTuple):
    masonry: Shape
    openings: list[Opening]
    notes: Counter[str]


class InPlane(NamedTuple):
    """What else fills a line's plane."""

    beams: Sequence[InWall]
    columns: Sequence[InWall]
    slabs: Sequence[Member]


def read_elevation(chain: Chain, crossings: Sequence[Crossing], others: InPlane, fillings: Index[Void]) -> Elevation:
    axis, parts = chain.axis, chain.placed
    bottom, top = min(part.piece.bounds[1] for part in parts), max(part.piece.bounds[3] for part in parts)
    drawn = [axis.elevation(part.piece.axis, part.piece.elevation) for part in parts]
    masonry = clip(union(drawn + list(_blocks(chain, crossings))), chain.start, bottom, chain.end, top)
    runs = {part.piece.run: None for part in parts}
    cuts = [Cut(cut.void, axis.elevation(run.axis, cut.outline)) for run in runs for cut in run.cuts]
    cuts = [cut for cut in cuts if overlap(cut.outline.bounds[1::2], (bottom, top)) > 0.01]

    notes: Counter[str] = Counter()
    holes = _holes(chain, masonry, others)
    loose = [*_standing_in(chain, fillings, bottom, top), *_in_facings(chain, bottom, top)]
    open_already = union([holes, *(cut.outline for cut in cuts)]) if loose else holes
    for filling in loose:
        if filling.outline.intersection(open_already).area < 0.5 * filling.outline.area:
            cuts.append(filling)
            notes["uncut"] += 1

    voids = [holes] if not holes.is_empty else []
    if cuts:
        voids.append(union(cut.outline for cut in cuts))
        masonry = areal(masonry.difference(voids[-1]))
    void = clip(union(voids), chain.start, bottom, chain.end, max(top, parts[0].piece.ceiling))
    if cuts:
        void = _without_members(void, chain, others)

    openings = []
    sources = Index(cuts + loose, [cut.outline for cut in cuts + loose])
    for outline in _touching_as_one(void):
        start, sill, end, head = outline.bounds
        floor = piece_at(parts, (start + end) / 2).piece.floor
        is_pocket = head - sill < _POCKET and (head > top - 0.01 or sill < bottom + 0.01)
        if outline.area < SMALLEST_OPENING or is_pocket or end - start < GAP:
            notes["small"] += 1
            continue
        source = _source(outline, sources)
        kind = (source.kind if source else None) or ("door" if sill < floor + 0.3 else "window")
        openings.append(Opening(source.name if source else "", kind, start, end, sill, head, end - start))
    return Elevation(masonry, sorted(openings, key=lambda opening: (opening.start, opening.sill)), notes)


def _outline(member: InWall) -> Shape:
    return box(member.start, member.member.bottom, member.end, member.member.top)


def _without_members(void: Shape, chain: Chain, others: InPlane) -> Shape:
    """Exporters cut pockets for lintels, columns and slabs with opening elements too."""
    if void.is_empty:
        return void
    heights = void.bounds[1::2]
    members = [one for one in (*others.beams, *others.columns) if overlap(one.member.heights, heights) > 0.01]
    slabs = [slab for slab in others.slabs if overlap(slab.heights, heights) > 0.01]
    filling = union([*map(_outline, members), *(solids.section(slab.element.solids, chain.axis) for slab in slabs)])
    if filling.is_empty or (rest := void.difference(filling)).area > void.area - 0.005:
        return void
    return areal(grow(grow(rest, -GAP / 2), GAP / 2).intersection(rest))


def _blocks(chain: Chain, crossings: Sequence[Crossing]) -> Iterator[Shape]:
    """The masonry at junctions that was drawn with the cross wall, or not at all."""
    gaps = uncovered((chain.start, chain.end), [(part.start, part.end) for part in chain.placed], 1e-4)
    feet: dict[float, float] = {}
    for part in chain.placed:
        feet[part.piece.floor] = min(part.piece.bounds[1], feet.get(part.piece.floor, math.inf))
    for crossing in crossings:
        piece = piece_at(chain.high, crossing.position).piece
        # At the step of a split level, the block starts from the lower floor.
        steps = [one for one in chain.high if overlap(one[1:3], crossing[2:4]) > -GAP] if len(feet) > 1 else []
        foot = feet[min([piece.floor, *(one.piece.floor for one in steps)])]
        # The block grows over the cross wall's finishes, up to where this line's own masonry starts.
        missing = [gap for gap in gaps if overlap(gap, crossing[2:4]) > -GAP]
        start = min([crossing.before] + [gap[0] for gap in missing if gap[0] > crossing.before - 0.35])
        end = max([crossing.after] + [gap[1] for gap in missing if gap[1] < crossing.after + 0.35])
        if (top := min(piece.eaves, crossing.cross_top)) > foot + 0.01:
            yield box(round(start, 6) - 1e-5, foot, round(end, 6) + 1e-5, top)


def _holes(chain: Chain, masonry: Shape, others: InPlane) -> Shape:
    """What is missing from the wall as drawn, below something solid or between two higher parts."""
    start, bottom, end, top = masonry.bounds
    if masonry.area > (end - start) * (top - bottom) - 0.02 and not others.beams:
        return shapely.Polygon()
    eaves = max(part.piece.eaves for part in chain.placed)
    filling = [_outline(member) for member in (*others.beams, *others.columns)]
    crossed = [slab for slab in others.slabs if overlap(slab.heights, (bottom, top)) > 0.01]
    filling += [solids.section(slab.element.solids, chain.axis) for slab in crossed]
    solid = clip(union([masonry, *filling]), chain.start, bottom, chain.end, top)
    if solid.area > (end - start) * (top - bottom) - 0.02:
        return shapely.Polygon()

    envelope = [_shadow(masonry, bottom)]
    high = clip(masonry, start, eaves - _POCKET, end, top)
    if not high.is_empty:
        envelope.append(box(high.bounds[0], bottom, high.bounds[2], eaves))
    floors = {part.piece.floor for part in chain.placed}
    first, last = min(part.start for part in chain.placed), max(part.end for part in chain.placed)
    # On a split level, what lies under the higher floor belongs to the storey below.
    under = [
        box(start if part.start == first else part.start, bottom - 1, end if part.end == last else part.end, floor)
        for part in chain.placed
        if (floor := part.piece.floor) > min(floors)
    ]
    # Nor is the air over a knee wall or a lower wing an opening.
    over = [
        box(part.start, part.piece.bounds[3], part.end, top)
        for part in chain.high
        if part.piece.bounds[3] < eaves - _POCKET and not _is_built_on(part, chain)
    ]
    void = union(envelope).difference(union([solid, *under, *over]))
    void = grow(grow(void, -GAP / 2), GAP / 2)
    return union(_without_slits(part, bottom, eaves) for part in polygons(void))


def _is_built_on(part: Placed, chain: Chain) -> bool:
    return any(
        other.piece.bounds[3] > part.piece.bounds[3] + GAP
        and overlap(other[1:3], part[1:3]) > 2 * GAP
        and other.piece.bounds[1] > part.piece.bounds[3] - GAP
        for other in chain.placed
    )


def _without_slits(void: Shape, bottom: float, top: float) -> Shape:
    """A void without the low strips that walls of unequal height, or an unmodelled beam, leave beside it."""
    start, low, end, high = void.bounds
    if void.area > 0.98 * (end - start) * (high - low):
        return shapely.Polygon() if high - low < _POCKET and end - start > 2.5 else void
    if low > bottom + 0.01 and high < top - 0.01:
        return void
    margins = (_POCKET if low < bottom + 0.01 else 0.0), (_POCKET if high > top - 0.01 else 0.0)
    cores = polygons(clip(void, start, low + margins[0], end, high - margins[1]))
    return union(clip(void, core.bounds[0], low, core.bounds[2], high) for core in cores)


def _shadow(shape: Shape, bottom: float) -> Shape:
    """Everything between a shape and the floor."""
    strips = [
        polygon([(a[0], bottom), (b[0], bottom), (b[0], b[1]), (a[0], a[1])])
        for part in polygons(shape)
        for a, b in pairwise(shapely.get_coordinates(shapely.orient_polygons(part).exterior).tolist())
        if a[0] - b[0] > 1e-4 and max(a[1], b[1]) > bottom + 1e-4
    ]
    return union(areal(shapely.make_valid(strip)) for strip in strips)


def _touching_as_one(void: Shape) -> list[Shape]:
    parts: list[Shape] = list(polygons(void))
    if len(parts) > 1 and Index(parts, parts).pairs(0.01):
        return list(polygons(grow(grow(void, 0.005), -0.005)))
    return parts


def _standing_in(chain: Chain, fillings: Index[Void], bottom: float, top: float) -> Iterator[Cut]:
    """Doors and windows that fill no opening element but stand in this wall."""
    right, left = min(part.faces[0] for part in chain.placed), max(part.faces[1] for part in chain.placed)
    for filling in fillings.near(chain.axis.strip(chain.start, chain.end, right, left), 0.01):
        cloud = filling.solids[0]
        local = chain.axis.local(solids.plan_points(cloud))
        inside = local[(local[:, 1] > right - 0.1) & (local[:, 1] < left + 0.1), 0]
        if len(inside) and overlap((cloud.bottom, cloud.top), (bottom, top)) > 0.5 * (cloud.top - cloud.bottom):
            start, end = float(inside.min()), float(inside.max())
            # One in a cross wall touches this line with its edge only.
            along = end - start > max(0.3, 0.6 * float(local[:, 1].max() - local[:, 1].min()))
            if along and overlap((start, end), (chain.start, chain.end)) > 0.5 * (end - start):
                yield Cut(filling, box(start, cloud.bottom, end, cloud.top))


def _in_facings(chain: Chain, bottom: float, top: float) -> Iterator[Cut]:
    """Doors and windows of a facing leaf: their openings may have been left out of the wall behind it."""
    for run in dict.fromkeys(piece.run for piece in chain.facings):
        for void, outline in run.cuts:
            start, sill, end, head = (outline := chain.axis.elevation(run.axis, outline)).bounds
            is_within = overlap((start, end), (chain.start, chain.end)) > 0.5 * (end - start)
            if void.kind and is_within and overlap((sill, head), (bottom, top)) > 0.5 * (head - sill):
                yield Cut(void, outline)


def _source(outline: Shape, cuts: Index[Cut]) -> Void | None:
    """The door, window or opening element that an opening was drawn with."""
    area, bounds = outline.area, outline.bounds

    def shared(cut: Cut) -> float:
        other = cut.outline.bounds
        return max(overlap(other[::2], bounds[::2]), 0.0) * max(overlap(other[1::2], bounds[1::2]), 0.0)

    touching = [cut for cut in cuts.near(outline) if shared(cut) > 0.2 * min(area, cut.outline.area)]
    return max(touching, key=lambda cut: (cut.void.kind is not None, shared(cut))).void if touching else None
