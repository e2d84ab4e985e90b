"""Cuts runs into storeys."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from ifc_checker.plan.geometry import Axis, Index, Shape, clip, coordinates, polygons, weighted_median
from ifc_checker.plan.levels import HEADROOM, Floor
from ifc_checker.plan.members import Member, indexed
from ifc_checker.plan.runs import Run, eaves_of

_FAR = 1e6


@dataclass(frozen=True, eq=False)
class Piece:
    """The part of a run that lies in one storey, above the top one, or below the lowest."""

    run: Run
    elevation: Shape
    floor: float
    ceiling: float

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """Start, bottom, end and top."""
        return self.elevation.bounds

    @property
    def axis(self) -> Axis:
        return self.run.axis

    @property
    def length(self) -> float:
        return self.bounds[2] - self.bounds[0]

    @property
    def height(self) -> float:
        return self.bounds[3] - self.bounds[1]

    @cached_property
    def eaves(self) -> float:
        return self.run.eaves if self.elevation is self.run.elevation else eaves_of(self.elevation)

    @property
    def storey_high(self) -> float:
        """The height from which a wall counts as reaching the floor above."""
        return self.floor + min(max(0.7 * (self.ceiling - self.floor), 1.3), 2.0)

    @cached_property
    def is_wedge(self) -> bool:
        """Whether its top slopes down nearly to the floor, as a gable's does, or that of a wall under a stair."""
        if self.eaves > self.floor + 1.0:
            return False
        edges = np.abs(np.diff(coordinates(self.elevation), axis=0))
        return bool(edges[edges[:, 1] > 0.1 * edges[:, 0], 0].sum() > 0.5 * self.length)

    @property
    def is_sliver(self) -> bool:
        """The overrun of a wall that belongs to the storey above or below."""
        return self.height < 0.45 and self.run.top - self.run.bottom > 2 * self.height

    @cached_property
    def body(self) -> Polygon:
        return self.axis.strip(self.bounds[0], self.bounds[2], *self.run.faces)

    @cached_property
    def core(self) -> Polygon:
        return self.axis.strip(self.bounds[0], self.bounds[2], -self.run.thickness / 2, self.run.thickness / 2)


class Cutting(NamedTuple):
    below: list[Piece]
    storeys: list[list[Piece]]
    above: list[Piece]
    top: float
    """Of the top storey: its roof slab's top, else its eaves."""


def cut(runs: Sequence[Run], floors: Sequence[Floor], slabs: Sequence[Member]) -> Cutting:
    last = floors[-1]
    roofs = [slab for slab in slabs if slab.is_level and not slab.is_finish and slab.top > last.height + HEADROOM]
    index = indexed(roofs)
    lids = {run: None if last.is_pitched else _lid(run, last.height_at(run), index) for run in runs}
    top = _top(runs, last, lids)

    cutting = Cutting([], [[] for _ in floors], [], top)
    for run in runs:
        heights = [floor.height_at(run) for floor in floors]
        step = heights[-1] - last.height
        heights.append(_FAR if last.is_pitched else lids[run] or _open_top(run, top + step))
        cutting.below.extend(_pieces(run, -_FAR, heights[0], heights[0]))
        for pile, floor, ceiling in zip(cutting.storeys, heights, heights[1:], strict=False):
            pile.extend(_pieces(run, floor, ceiling, ceiling if ceiling < _FAR else max(top, floor + 0.3)))
        cutting.above.extend(_pieces(run, heights[-1], _FAR, _FAR))
    return cutting


def _pieces(run: Run, floor: float, cut_at: float, ceiling: float) -> list[Piece]:
    if run.top < floor + 0.002 or run.bottom > cut_at - 0.002:
        return []
    whole = floor - 0.002 <= run.bottom and run.top <= cut_at + 0.002
    elevation = run.elevation if whole else clip(run.elevation, -_FAR, floor, _FAR, cut_at)
    parts = [elevation] if isinstance(elevation, Polygon) else polygons(elevation)
    return [Piece(run, part, floor, ceiling) for part in parts if part.area > 1e-4]


def _lid(run: Run, floor: float, roofs: Index[Member]) -> float | None:
    """The top of the lowest roof slab that the run reaches."""
    reached = [
        slab.top
        for slab in roofs.near(run.body)
        if slab.top > floor + HEADROOM
        and slab.bottom < max(run.top, floor + HEADROOM) + 1.5
        # A canopy on one stretch of a wall is not its roof.
        and slab.shape.intersection(run.body.buffer(0.15, cap_style="flat")).length > run.length
    ]
    return min(reached, default=None)


def _top(runs: Sequence[Run], floor: Floor, lids: dict[Run, float | None]) -> float:
    rise = 0.3 if floor.is_pitched else 1.5
    standing = [run for run in runs if run.bottom < floor.height + 1.2 and run.top > floor.height + rise]
    heavy = [run for run in standing if run.could_bear and run.thickness > 0.14] or standing
    if floor.is_pitched:
        heavy = [run for run in heavy if run.eaves < floor.height + HEADROOM] or heavy
    tops = [((lids[run] or run.eaves) - floor.height_at(run) + floor.height, run.length) for run in heavy]
    return max(weighted_median(tops), floor.height + 0.3) if tops else floor.height + HEADROOM


def _open_top(run: Run, eaves: float) -> float:
    """Where the top storey ends for a run with no slab on it. A gable starts there."""
    return eaves if run.bottom > eaves - 0.35 else max(eaves, run.eaves)
