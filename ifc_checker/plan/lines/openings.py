"""Openings are the holes and notches of a line's elevation, however they were drawn."""

from collections import Counter
from typing import NamedTuple

from ifc_checker.base.units import Metres, Share, SquareMetres
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import Interval, lies_mostly_in, middle_of, overlap, uncovered
from ifc_checker.geometry.shapes import (
    Shape,
    areal,
    box,
    box_round,
    clip,
    grow,
    polygons,
    union,
    without_fins,
    without_gaps,
)
from ifc_checker.geometry.tolerances import FLUSH, GAP
from ifc_checker.model.elements import OpeningKind, Void
from ifc_checker.model.sizes import DEEPEST_BAND, SMALLEST_OPENING
from ifc_checker.plan.floors.contents import LooseFilling
from ifc_checker.plan.lines import elevations, fillings
from ifc_checker.plan.lines.copies import holes_under_copies
from ifc_checker.plan.lines.in_plane import InPlane
from ifc_checker.plan.result import Cut, Line, Opening, OpeningNote
from ifc_checker.plan.tolerances import BEDDING, NEAR_THE_FLOOR

_SMALLEST_POCKET: SquareMetres = 0.005
"""Members that take less of a line's voids only graze them, and the voids are left as they were drawn."""
_LONE_HOLE: Metres = 0.3
"""Small holes that are nearer to each other leave no whole brick between them, and count by their area together."""

_DRAWN_WITH: Share = 0.2
"""An opening takes its name and kind from an element that shares this much of the smaller one's area with it."""


class OpenedWall(NamedTuple):
    masonry: Shape
    """The elevation of the line, with its openings taken out."""
    openings: list[Opening]
    notes: Counter[OpeningNote]


def read_openings(line: Line, others: InPlane, loose_fillings: Index[LooseFilling]) -> OpenedWall:
    """Unite the holes of the masonry, the opening elements, and the doors and windows that have neither."""
    heights = bottom, top = elevations.heights_of(line)
    masonry = elevations.masonry_of(line)
    holes = elevations.holes_in(masonry, line, others)
    if hidden := [*holes_under_copies(line), *(box(start, bottom, end, top) for start, end in _clear_doorways(line))]:
        holes, masonry = union([holes, *hidden]), areal(masonry.difference(union(hidden)))
    cuts = [cut for cut in _cuts_of_its_runs(line) if overlap(box_round(cut.outline).heights, heights) > FLUSH]
    standing = [*fillings.standing_in(line, loose_fillings, heights), *fillings.in_facings(line, heights)]
    loose, uncut = [filling.cut for filling in standing], _in_uncut_wall(standing, holes, cuts)
    cuts += uncut

    voids = [] if holes.is_empty else [holes]
    if cuts:
        voids.append(cut_out := union(cut.outline for cut in cuts))
        masonry = areal(masonry.difference(cut_out))
    void = clip(union(voids), line.start, bottom, line.end, max(top, line.placed[0].piece.ceiling))
    if cuts:
        void = _without_members(void, line, others)

    outlines = _touching_as_one(void)
    sources = Index(cuts + loose, [cut.outline for cut in cuts + loose])
    openings = [_opening(outline, line, sources) for outline in _openings_among(outlines, line, others, sources)]
    openings.sort(key=lambda opening: (opening.start, opening.sill))
    # A window in a facing leaf is found twice: by its opening and by its frame.
    uncut_count = len(polygons(union(cut.outline for cut in uncut)))
    notes: Counter[OpeningNote] = Counter({"uncut": uncut_count, "small": len(outlines) - len(openings)})
    return OpenedWall(masonry, openings, notes)


def _cuts_of_its_runs(line: Line) -> list[Cut]:
    runs = dict.fromkeys(part.piece.run for part in line.placed)
    return [Cut(cut.void, line.axis.elevation(run.axis, cut.outline)) for run in runs for cut in run.cuts]


def _in_uncut_wall(loose: list[fillings.Filling], holes: Shape, cuts: list[Cut]) -> list[Cut]:
    """The doors and windows that stand mostly in solid wall."""
    if not loose:
        return []
    already_open = union([holes, *(cut.outline for cut in cuts)])
    return [cut for cut, frame in loose if frame.intersection(already_open).area < frame.area / 2]


def _without_members(void: Shape, line: Line, others: InPlane) -> Shape:
    """The voids without the pockets for lintels, columns and slabs, which exporters cut with opening elements too."""
    if void.is_empty:
        return void
    heights = box_round(void).heights
    members = [part for part in (*others.beams, *others.columns) if overlap(part.member.heights, heights) > FLUSH]
    filling = union([*map(elevations.outline_of_member, members), *elevations.slab_sections(line, others, heights)])
    if filling.is_empty or (rest := void.difference(filling)).area > void.area - _SMALLEST_POCKET:
        return void
    return areal(without_fins(rest, GAP).intersection(rest))


def _touching_as_one(void: Shape) -> list[Shape]:
    parts: list[Shape] = list(polygons(void))
    if len(parts) > 1 and Index(parts, parts).pairs(FLUSH):
        return list(polygons(without_gaps(void, FLUSH)))
    return parts


def _clear_doorways(line: Line) -> list[Interval]:
    """Its doorways without the sills, screens and spandrels that stand in them, which the elevation shows anyway."""
    return [gap for doorway in line.doorways for gap in uncovered(doorway, [part.stretch for part in line.placed])]


def _openings_among(voids: list[Shape], line: Line, others: InPlane, sources: Index[Cut]) -> list[Shape]:
    """The voids that hold a door or window, and those that are more than a lone sleeve, a crack or a pocket."""
    foot, top = elevations.heights_of(line)

    def is_pocket(void: Shape) -> bool:
        """Whether it is a shallow notch in the wall's top or foot, with no beam over it to show that it is air."""
        bounds = box_round(void)
        if bounds.height >= DEEPEST_BAND or (bounds.top <= top - FLUSH and bounds.bottom >= foot + FLUSH):
            return False
        over = (beam for beam in others.beams if abs(beam.member.bottom - bounds.top) < GAP)
        return bounds.height <= BEDDING or not any(lies_mostly_in(bounds.stretch, beam.stretch) for beam in over)

    def is_filled(void: Shape) -> bool:
        source = _drawn_with(void, sources)
        return bool(source and source.kind) and box_round(void).height > BEDDING

    wide = [void for void in voids if box_round(void).length >= GAP]
    holes = [void for void in wide if not is_pocket(void)]
    small = [void for void in holes if void.area < SMALLEST_OPENING]
    screens = [
        screen
        for screen in polygons(union(grow(void, _LONE_HOLE / 2) for void in small))
        if sum(void.area for void in small if screen.contains(void)) >= SMALLEST_OPENING
    ]
    return [
        void
        for void in wide
        if (void in holes and (void.area >= SMALLEST_OPENING or any(screen.contains(void) for screen in screens)))
        or is_filled(void)
    ]


def _opening(outline: Shape, line: Line, sources: Index[Cut]) -> Opening:
    bounds, source = box_round(outline), _drawn_with(outline, sources)
    piece = line.piece_at(middle_of(bounds.stretch)).piece
    # A gable starts above its storey's ceiling, and has no floor for a door to stand on.
    is_at_a_floor = bounds.bottom < min(piece.floor + NEAR_THE_FLOOR, piece.ceiling - FLUSH)
    by_its_sill: OpeningKind = "door" if is_at_a_floor else "window"
    return Opening(
        name=source.name if source else "",
        kind=(source.kind if source else None) or by_its_sill,
        start=bounds.start,
        end=bounds.end,
        sill=bounds.bottom,
        head=bounds.top,
        width=bounds.length,
    )


def _drawn_with(outline: Shape, cuts: Index[Cut]) -> Void | None:
    """The door or window that an opening was drawn with, or else its opening element."""
    area, bounds = outline.area, box_round(outline)

    def shared(cut: Cut) -> float:
        other = box_round(cut.outline)
        return max(overlap(other.stretch, bounds.stretch), 0.0) * max(overlap(other.heights, bounds.heights), 0.0)

    touching = [cut for cut in cuts.near(outline) if shared(cut) > _DRAWN_WITH * min(area, cut.outline.area)]
    return max(touching, key=lambda cut: (cut.void.kind is not None, shared(cut))).void if touching else None
