"""Once: finds the walls that are drawn twice, where the two differ."""

from collections.abc import Iterator
from itertools import combinations

from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres, Share, SquareMetres
from ifc_checker.crosscheck.claims import Block, Mismatch, StoreyClaim, WallClaim
from ifc_checker.crosscheck.raw import Drawn, RawModel
from ifc_checker.geometry.axes import extent
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.intervals import middle_of, overlap
from ifc_checker.geometry.shapes import Shape, box_round, clip, grow, holes_and_doorways, union, without_fins
from ifc_checker.geometry.tolerances import GAP

_LONGEST_LAP: Metres = 1.0
"""Walls that share no more of their length only lap at a joint."""

_DEEPEST_LAP: Metres = 0.03
"""Walls that share no more of their thickness only touch, and those that differ by no more are alike."""

_SAME_PLACE: Share = 0.5
"""A wall stands in another's place if they share this much of the smaller one's face."""

_SMALLEST_HOLE: SquareMetres = 0.25
"""A smaller hole that only one of two walls has is a sleeve or a pocket."""

_TWICE = Text(
    "Two walls stand in one place and differ, so it is not known which will be built. Delete one in the model, or list "
    "it in elements.ignore.",
    "Aynı yerde birbirinden farklı iki duvar var; hangisinin yapılacağı bilinmiyor. Birini modelden silin veya "
    "elements.ignore listesine yazın.",
)


def doubled_walls(storey: StoreyClaim, level: int, raw: RawModel) -> Iterator[Mismatch]:
    blocks = [wall.whole for wall in storey.walls]
    for first, second in Index(blocks, [block.shape for block in blocks]).pairs(0.0):
        if first.axis.is_parallel_to(second.axis) and not (shared := first.shape.intersection(second.shape)).is_empty:
            length = extent(first.axis, shared).length
            is_beside = overlap((first.bottom, first.top), (second.bottom, second.top)) > _LONGEST_LAP
            if is_beside and length > _LONGEST_LAP and shared.area > _DEEPEST_LAP * length:
                yield _mismatch(first, shared, (*first.ids, *second.ids), level)
    for wall in storey.walls:
        yield from _differing_copies(wall, level, raw)


def _differing_copies(claim: WallClaim, level: int, raw: RawModel) -> Iterator[Mismatch]:
    """Where two elements are drawn in a wall's place, and differ in build, or in a hole that was not measured."""
    wall = claim.whole
    near = raw.walls.near(wall.shape, (wall.bottom + _LONGEST_LAP / 2, wall.top - _LONGEST_LAP / 2))
    along = [one for one in near if _extent_along(one, wall) > max(_LONGEST_LAP, 2 * wall.thickness)]
    if len(along) < 2:
        return
    cut = ((one, clip(one.section(wall.axis), wall.start, wall.bottom, wall.end, wall.top)) for one in along)
    faces = [(one, face) for one, face in cut if not face.is_empty and box_round(face).length > _LONGEST_LAP]
    for (first, first_face), (second, second_face) in combinations(faces, 2):
        if overlap(box_round(first_face).stretch, box_round(second_face).stretch) <= _LONGEST_LAP:
            continue
        shared = first_face.intersection(second_face)
        if shared.area <= _SAME_PLACE * min(first_face.area, second_face.area):
            continue
        first_holes, second_holes = holes_and_doorways(first_face, GAP), holes_and_doorways(second_face, GAP)
        holes = union([first_holes.intersection(second_face), second_holes.intersection(first_face)])
        is_unmeasured = without_fins(holes.difference(grow(claim.openings, GAP)), GAP).area > _SMALLEST_HOLE
        if is_unmeasured or _differ_in_build(first, second, wall):
            shape = wall.axis.band(*box_round(shared).stretch, wall.thickness)
            yield _mismatch(wall, shape, (first.element.global_id, second.element.global_id), level)


def _extent_along(drawn: Drawn, wall: Block) -> float:
    positions = wall.axis.positions(drawn.points)
    return overlap((float(positions.min()), float(positions.max())), (wall.start, wall.end))


def _differ_in_build(first: Drawn, second: Drawn, wall: Block) -> bool:
    beside = wall.axis.band(wall.start, wall.end, wall.thickness + _LONGEST_LAP)
    first_width, second_width = (extent(wall.axis, one.plan.intersection(beside)).width for one in (first, second))
    names = [set(one.element.materials) for one in (first, second)]
    return abs(first_width - second_width) > _DEEPEST_LAP or (all(names) and names[0] != names[1])


def _mismatch(wall: Block, shape: Shape, ids: tuple[str, ...], level: int) -> Mismatch:
    height = middle_of((wall.bottom, wall.top))
    return Mismatch("once", level, shape, height, wall.name, tuple(dict.fromkeys(ids)), _TWICE)
