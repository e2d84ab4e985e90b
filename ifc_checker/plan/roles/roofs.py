"""What lies over and under a piece that stands on a storey."""

from collections.abc import Sequence

from ifc_checker.geometry.axes import LEFT, RIGHT, extent
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import covered_length, lies_mostly_in
from ifc_checker.geometry.shapes import box_round, clip, polygons
from ifc_checker.geometry.solids import section
from ifc_checker.geometry.tolerances import FLUSH, GAP
from ifc_checker.model.sizes import DEEPEST_BOND_BEAM, LEAST_GABLE_RISE
from ifc_checker.plan.result import Line, Member, Piece


def carries_a_roof(piece: Piece, slabs: Index[Member]) -> bool:
    """Whether a roof lies on most of its top. One that meets its side, or a coping, leaves the top free."""
    roofs = [slab for slab in slabs.near(piece.core, 0.0) if slab.shape.area > 2 * piece.body.area]
    body = [solid for roof in roofs for solid in roof.element.solids]
    band = piece.start, piece.top - FLUSH, piece.end, piece.top + DEEPEST_BOND_BEAM
    cuts = (section(body, piece.axis.shifted(side * (piece.thickness / 2 - GAP))) for side in (RIGHT, LEFT))
    resting = [box_round(part).stretch for cut in cuts for part in polygons(clip(cut, *band))]
    return covered_length(resting) > piece.length / 2


def is_indoors(piece: Piece, slabs: Index[Member]) -> bool:
    return any(
        slab.top > piece.top and slab.shape.contains(piece.core.centroid) for slab in slabs.near(piece.core, 0.0)
    )


def stands_on_a_line(piece: Piece, lines: Index[Line]) -> bool:
    under = (
        line.shape.intersection(piece.core)
        for line in lines.near(piece.core, 0.0)
        if line.axis.is_parallel_to(piece.axis)
    )
    return covered_length(extent(piece.axis, part).stretch for part in under if not part.is_empty) > piece.length / 2


def rises_to_a_peak(piece: Piece) -> bool:
    return piece.top - piece.eaves > LEAST_GABLE_RISE


def is_part_of_a_gable(piece: Piece, peaks: Sequence[Piece]) -> bool:
    """Whether a level piece lies under or between sloping ones, as a gable's lower lift or the sill of its window."""
    in_plane = [
        piece.axis.interval(peak.axis, *peak.stretch)
        for peak in peaks
        if peak.axis.has_heading_of(piece.axis) and peak.core.distance(piece.core) < GAP and peak.top > piece.top - GAP
    ]
    tips = [tip for stretch in in_plane for tip in stretch]
    return bool(tips) and lies_mostly_in(piece.stretch, (min(tips), max(tips)))
