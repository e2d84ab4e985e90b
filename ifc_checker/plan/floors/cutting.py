"""Cuts runs at the floors into pieces, and finds where the top storey ends."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ifc_checker.base.averages import weighted_median
from ifc_checker.base.units import Metres
from ifc_checker.geometry.index import Index
from ifc_checker.geometry.shapes import clip, polygons
from ifc_checker.geometry.tolerances import EXPORT_ERROR, FAR, SPECK
from ifc_checker.model.sizes import HEAD_HEIGHT, THICKEST_PARTITION
from ifc_checker.plan.floors.floor import Floor
from ifc_checker.plan.result import Member, Piece
from ifc_checker.plan.tolerances import HEADROOM, HIGHEST_FOOT, SAME_LEVEL
from ifc_checker.plan.walls.members import indexed

_ROOF_VOID: Metres = 1.5
"""A flat roof up to this far above a wall closes that wall's storey: some walls are drawn only to a false ceiling."""
_LOWEST_ATTIC: Metres = 0.3
"""An attic counts as at least this high, so that it has a height even where its roof comes down to the floor."""
_BESIDE_THE_WALL: Metres = 0.15
"""A roof that stops this far short of a wall's face still follows it."""


class Cutting(NamedTuple):
    below: list[Piece]
    """The pieces under the lowest floor."""
    storeys: list[list[Piece]]
    above: list[Piece]
    """The pieces over the top storey."""
    top: float
    """Where the top storey ends: at the top of its roof slab, or else at its eaves."""


def cut_at_floors(runs: Sequence[Piece], floors: Sequence[Floor], slabs: Sequence[Member]) -> Cutting:
    last = floors[-1]
    flat_roofs = indexed([slab for slab in slabs if slab.is_structural_floor and slab.top > last.height + HEADROOM])
    roof_tops = {run: None if last.is_pitched else _roof_top(run, last.height_at(run), flat_roofs) for run in runs}
    top = _top_of_storey(runs, last, roof_tops)

    cutting = Cutting(below=[], storeys=[[] for _ in floors], above=[], top=top)
    for run in runs:
        feet = [floor.height_at(run) for floor in floors]
        lowest, step = feet[0], feet[-1] - last.height
        # An attic's walls are not cut at its eaves, so its gables stay part of it.
        highest = FAR if last.is_pitched else roof_tops[run] or _top_without_slab(run, top + step)
        cutting.below.extend(_pieces(run, -FAR, lowest, ceiling=lowest))
        for pieces, (foot, head) in zip(cutting.storeys, pairwise([*feet, highest]), strict=True):
            pieces.extend(_pieces(run, foot, head, ceiling=head if head < FAR else max(top, foot + _LOWEST_ATTIC)))
        cutting.above.extend(_pieces(run, highest, FAR, ceiling=FAR))
    return cutting


def _pieces(run: Piece, floor: float, cut_at: float, ceiling: float) -> list[Piece]:
    """The parts of a run between two heights."""
    if run.top < floor + EXPORT_ERROR or run.bottom > cut_at - EXPORT_ERROR:
        return []
    is_whole = floor - EXPORT_ERROR <= run.bottom and run.top <= cut_at + EXPORT_ERROR
    elevation = run.elevation if is_whole else clip(run.elevation, -FAR, floor, FAR, cut_at)
    return [
        replace(run, elevation=part, floor=floor, ceiling=ceiling, cut_from=run)
        for part in polygons(elevation)
        if part.area > SPECK
    ]


def _roof_top(run: Piece, floor: float, flat_roofs: Index[Member]) -> float | None:
    """The top of the lowest flat roof over a run, if it has one."""
    tops = [
        slab.top
        for slab in flat_roofs.near(run.body)
        if slab.top > floor + HEADROOM
        and slab.bottom < max(run.top, floor + HEADROOM) + _ROOF_VOID
        and _follows_most_of(slab, run)
    ]
    return min(tops, default=None)


def _follows_most_of(slab: Member, run: Piece) -> bool:
    """Whether a slab is the run's roof, and not a canopy on one stretch of it."""
    contact = slab.shape.intersection(run.body.buffer(_BESIDE_THE_WALL, cap_style="flat"))
    # The perimeter of a narrow contact is twice its length.
    return contact.length > run.length


def _top_of_storey(runs: Sequence[Piece], floor: Floor, roof_tops: dict[Piece, float | None]) -> float:
    """The height that most of the top floor's heavy walls end at. In an attic, the knee walls decide."""
    rise = _LOWEST_ATTIC if floor.is_pitched else HEAD_HEIGHT
    standing = [run for run in runs if run.bottom < floor.height + HIGHEST_FOOT and run.top > floor.height + rise]
    heavy = [run for run in standing if run.could_bear and run.thickness > THICKEST_PARTITION] or standing
    if floor.is_pitched:
        heavy = [run for run in heavy if run.eaves < floor.height + HEADROOM] or heavy
    tops = [((roof_tops[run] or run.eaves) - floor.height_at(run) + floor.height, run.length) for run in heavy]
    return max(weighted_median(tops), floor.height + _LOWEST_ATTIC) if tops else floor.height + HEADROOM


def _top_without_slab(run: Piece, storey_top: float) -> float:
    """Where the top storey ends for a run under no flat roof. A run that starts at that level is a gable on it."""
    return storey_top if run.bottom > storey_top - SAME_LEVEL else max(storey_top, run.eaves)
