"""The weight of walls, slabs, beams and columns: each volume once, and concrete where it overlaps masonry."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import overlap
from ifc_checker.geometry.shapes import Shape, box, clip, union
from ifc_checker.model.elements import Array
from ifc_checker.plan.result import Line, Member, Piece, Storey

_FAR = 1e6


def member_weights(members: Sequence[Member]) -> dict[Member, float]:
    """Where two overlap, the one that is listed first keeps the shared volume."""
    volumes = {member: member.volume * member.net_shape.area / member.shape.area for member in members}
    prisms = [member for member in members if member.is_prism]
    for first, second in Index(prisms, [member.shape for member in prisms]).pairs(0.0):
        if (height := overlap((first.bottom, first.top), (second.bottom, second.top))) > 0.002:
            loser = first if first.unit_weight < second.unit_weight else second
            volumes[loser] -= height * first.net_shape.intersection(second.net_shape).area
    return {member: max(volume, 0.0) * member.unit_weight for member, volume in volumes.items()}


class LineWeight(NamedTuple):
    """The masonry of a line, in parts."""

    positions: Array
    weights: Array
    is_overhead: Array
    """1 for a part over an opening, which loads the tops of the piers; 0 for the piers and sills."""


def line_weights(storey: Storey, slabs: Index[Member]) -> dict[Line, LineWeight]:
    sharing = Counter(crossing.node for line in storey.lines for crossing in line.crossings)
    return {line: _line_weight(line, sharing, slabs) for line in storey.lines}


def _line_weight(line: Line, sharing: Counter[int], slabs: Index[Member]) -> LineWeight:
    filling = [
        box(one.start, one.member.bottom, one.end, one.member.top)
        for one in (*line.beams, *line.tie_columns)
        if one.member.may_be_concrete and one.left - one.right > 0.8 * line.thickness
    ]
    masonry = line.elevation.difference(union(filling)) if filling else line.elevation
    # Each row: start, bottom, end, top, the share that counts, and whether it lies over an opening.
    parts = [(start, -_FAR, end, _FAR, 1.0, 0.0) for start, end in _split(line)]
    for start, end in line.gaps:
        sill = min(one.sill for one in line.openings if start <= one.start <= end)
        parts += [(start, -_FAR, end, sill, 1.0, 0.0), (start, sill, end, _FAR, 1.0, 1.0)]
    # A junction's block is part of every line that meets there.
    parts += [(one.before, -_FAR, one.after, _FAR, 1 / sharing[one.node] - 1, 0.0) for one in line.crossings]
    start, bottom, end, top, share, is_overhead = np.array(parts).T
    shapes = shapely.intersection(masonry, shapely.box(start, bottom, end, top))
    areas = shapely.area(shapes)
    for low, high, covered in _slab_bands(line.shape, masonry, slabs):
        areas -= covered * shapely.area(shapely.intersection(shapes, box(-_FAR, low, _FAR, high)))
    middles = (start + end) / 2
    runs = [line.piece_at(middle).piece.run for middle in middles.tolist()]
    return LineWeight(middles, areas * share * [run.weight + run.finish_weight for run in runs], is_overhead)


def _split(line: Line) -> Iterator[tuple[float, float]]:
    """The piers, cut where the wall's weight changes."""
    varies = len({round(part.piece.weight, 2) for part in line.placed}) > 1
    tips = sorted({tip for part in line.placed for tip in (part.start, part.end)}) if varies else []
    for start, end in line.piers:
        stops = [tip for tip in tips if start < tip < end]
        yield from zip([start, *stops], [*stops, end], strict=True)


def _slab_bands(core: Shape, elevation: Shape, slabs: Index[Member]) -> list[tuple[float, float, float]]:
    """Where concrete slabs run through a wall: bottom, top, and the share of its plan."""
    bands: dict[tuple[float, float], list[Shape]] = {}
    for slab in slabs.near(core, 0.0) if not elevation.is_empty else ():
        if slab.may_be_concrete and slab.is_prism and overlap((slab.bottom, slab.top), elevation.bounds[1::2]) > 0.002:
            bands.setdefault((round(slab.bottom, 3), round(slab.top, 3)), []).append(slab.net_shape)
    return [(*band, union(shapes).intersection(core).area / core.area) for band, shapes in bands.items()]


def piece_weight(piece: Piece, slabs: Index[Member]) -> float:
    """Of a wall that is in no line: a partition, a finish, a gable or a parapet."""
    run = piece.run
    solid = piece.elevation.difference(union(cut.outline for cut in run.cuts)) if run.cuts else piece.elevation
    in_slabs = sum(
        covered * clip(solid, -_FAR, low, _FAR, high).area
        for low, high, covered in _slab_bands(piece.core, solid, slabs)
    )
    return max(solid.area - in_slabs, 0.0) * (run.weight + run.finish_weight)
