"""Takes from a wall what an opening element has trimmed off its top, to fit it under a pitched roof."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from ifc_checker.geometry import solids
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.shapes import (
    Edge,
    Shape,
    box_round,
    grow,
    halfway,
    polygons,
    shadow,
    union,
    upper_edges,
    without_fins,
)
from ifc_checker.geometry.tolerances import FLUSH, GAP, SPECK
from ifc_checker.plan.result import Cut, Member, Piece
from ifc_checker.plan.tolerances import BEDDING, LEAST_SLOPE
from ifc_checker.plan.walls.members import indexed


def trimmed(runs: Sequence[Piece], slabs: Sequence[Member]) -> Iterator[Piece]:
    """The runs with their trims made part of their shape, as if they had been drawn so."""
    roofs = indexed([slab for slab in slabs if not slab.is_level])
    for run in runs:
        trims = [cut for cut in run.cuts if not cut.void.kind and _is_trim(cut, run, roofs)]
        if trims and (left := _left_of(run, trims)).area > SPECK:
            yield replace(run, elevation=left, cuts=tuple(cut for cut in run.cuts if id(cut) not in map(id, trims)))
        else:
            yield run


def _left_of(run: Piece, trims: Sequence[Cut]) -> Shape:
    """What is left under some trims. A void that stops short of the wall's top leaves a skin, which goes too."""
    left = run.elevation.difference(union(cut.outline for cut in trims))
    standing = union(part for part in polygons(left) if box_round(part).bottom < run.bottom + GAP)
    return without_fins(standing, FLUSH)


def _is_trim(cut: Cut, run: Piece, roofs: Index[Member]) -> bool:
    """Whether a void leaves no masonry over itself, and the top that it leaves slopes or has a roof on it."""
    if box_round(cut.outline).top < run.eaves - FLUSH:
        return False
    left, taken = _left_of(run, [cut]), grow(cut.outline, FLUSH)
    if shadow(left, run.bottom).intersection(cut.outline).area > cut.outline.intersection(run.elevation).area / 2:
        return False
    roof = solids.section([solid for slab in roofs.near(run.core) for solid in slab.element.solids], run.axis)
    new_top = [edge for edge in upper_edges(left) if taken.contains(_middle(edge))]
    fitted = [edge for edge in new_top if _slopes(edge) or roof.dwithin(_middle(edge), BEDDING)]
    return sum(map(_length, fitted)) > sum(map(_length, new_top)) / 2


def _middle(edge: Edge) -> shapely.Point:
    return shapely.Point(halfway(*edge))


def _length(edge: Edge) -> float:
    (start, _), (end, _) = edge
    return end - start


def _slopes(edge: Edge) -> bool:
    (_, start_height), (_, end_height) = edge
    return abs(end_height - start_height) > LEAST_SLOPE * _length(edge)
