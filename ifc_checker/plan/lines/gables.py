"""Reads the gables and knee walls on a storey as lines, so that their openings and beams are measured too."""

from collections.abc import Sequence
from dataclasses import replace

import shapely

from ifc_checker.geometry.intervals import middle_of, overlap
from ifc_checker.geometry.shapes import shadow
from ifc_checker.geometry.tolerances import FLUSH, GAP
from ifc_checker.plan.floors.contents import StoreyContents
from ifc_checker.plan.lines.finishing import finish
from ifc_checker.plan.lines.in_plane import MemberFinder
from ifc_checker.plan.lines.rows import Rows
from ifc_checker.plan.result import Line, Opening, Piece


def lines_on_top(pieces: list[Piece], contents: StoreyContents, angle: float) -> list[Line]:
    """The lines of some pieces that stand on a storey. `contents` is what lies at their height."""
    members = MemberFinder(contents)
    lines = (
        finish(row, contents, members)[0] for row in Rows(pieces, set(pieces), lambda _: [], members, angle).lines()
    )
    return [replace(line, openings=tuple(one for one in line.openings if _is_built_over(one, line))) for line in lines]


def _is_built_over(opening: Opening, line: Line) -> bool:
    """Whether masonry lies over an opening, or a door or window fills it. The air beside a gable is none."""
    head = shapely.Point(middle_of(opening.stretch), opening.head - FLUSH)
    return bool(opening.name) or shadow(line.elevation, line.floor).contains(head)


def with_openings_joined(lines: Sequence[Line], gables: Sequence[Line]) -> tuple[list[Line], list[Line]]:
    """An opening that goes on past the eaves is the storey's, with the head and the lintel that it has in the gable."""
    taken: set[Opening] = set()

    def whole(opening: Opening, line: Line) -> Opening:
        for gable in (gable for gable in gables if gable.axis.is_parallel_to(line.axis)):
            if gable.shape.intersects(line.strip(*opening.stretch)):
                for upper in gable.openings:
                    stretch = line.axis.interval(gable.axis, *upper.stretch)
                    if abs(upper.sill - opening.head) < GAP and overlap(stretch, opening.stretch) > upper.width - GAP:
                        taken.add(upper)
                        return replace(opening, head=upper.head, lintel=upper.lintel)
        return opening

    if not any(gable.openings for gable in gables):
        return list(lines), list(gables)
    joined = [replace(line, openings=tuple(whole(one, line) for one in line.openings)) for line in lines]
    return joined, [
        replace(gable, openings=tuple(one for one in gable.openings if one not in taken)) for gable in gables
    ]
