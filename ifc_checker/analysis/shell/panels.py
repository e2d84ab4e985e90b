"""Divides each wall line into rectangular cells. The lines of a storey share their rows, so that they can be tied."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.strengths import Moduli
from ifc_checker.analysis.task import Task
from ifc_checker.base.values import UndeterminedError
from ifc_checker.geometry.intervals import Interval
from ifc_checker.model.elements import Array, Mask
from ifc_checker.model.materials import Material
from ifc_checker.plan.result import Line

_THINNEST_ROW, _THINNEST_COLUMN = 0.06, 0.004
_CONCRETE = Material("", "concrete", "concrete", 0.0, True)
_UNCOUNTED_SHEAR = 1e-3
"""A pier that the code does not count still carries weight, but no shear."""


class Panel(NamedTuple):
    """One wall line of one storey. Cell arrays are over (column, row); stiffnesses are in kN/m."""

    level: int
    line: Line
    piers: list[Pier]
    columns: Array
    rows: Array
    """The cells' edges: positions on the line, and heights."""
    lift: float
    """How far the line's own floor lies above the storey's."""
    solid: Mask
    thickness: Array
    elastic: Array
    shear: Array

    def clear_zone(self, pier: Pier) -> Interval:
        """The heights between which a pier stands free of sills and spandrels."""
        _, start, end = pier.stretches[0]
        sides = [self.line.openings_at(tip) for tip in (start, end)]
        beside = [max(side, key=lambda one: one.head - one.sill) for side in sides if side]
        low = max((one.sill for one in beside), default=self.line.floor)
        high = min([self.line.floor + self.line.free_height, *(one.head for one in beside)])
        if high - low < 0.2:
            low, high = self.line.floor, self.line.floor + self.line.free_height
        first = min(int(np.abs(self.rows - (low - self.lift)).argmin()), len(self.rows) - 2)
        last = max(int(np.abs(self.rows - (high - self.lift)).argmin()), first + 1)
        return float(self.rows[first]), float(self.rows[last])


def _edges(start: float, end: float, wanted: Iterable[float], thinnest: float, size: float) -> Array:
    kept = [start]
    for edge in sorted(wanted):
        if kept[-1] + thinnest < edge < end - thinnest:
            kept.append(edge)
    parts = (
        np.linspace(low, high, math.ceil((high - low) / size - 1e-6) + 1)[:-1] for low, high in pairwise([*kept, end])
    )
    return np.concatenate([*parts, [end]])


def panels_of(task: Task, cracked_share: float) -> Iterator[Panel]:
    size, counted = task.project.analysis.mesh_size, set(task.counted)
    for number, level in enumerate(task.levels):
        walls = level.loads.walls
        heights = [
            height - (line.floor - level.foot)
            for line in walls.lines
            for height in (line.floor + line.free_height, *(z for one in line.openings for z in (one.sill, one.head)))
        ]
        rows = _edges(level.foot, level.top, heights, _THINNEST_ROW, size)
        for line, numbers in walls.numbers.items():
            piers = [walls.piers[one] for one in numbers]
            stops = [tip for pier in piers for tip in pier.stretches[0][1:]]
            stops += [jamb for one in line.openings for jamb in one.stretch] + [one.position for one in line.crossings]
            columns = _edges(line.start, line.end, stops, _THINNEST_COLUMN, size)
            yield _panel(task, number, piers, counted, (columns, rows), cracked_share)


def _panel(
    task: Task, level: int, piers: list[Pier], counted: set[Pier], edges: tuple[Array, Array], cracked_share: float
) -> Panel:
    line, (columns, rows) = piers[0].line, edges
    lift = line.floor - task.levels[level].foot
    along, up = np.meshgrid((columns[:-1] + columns[1:]) / 2, (rows[:-1] + rows[1:]) / 2 + lift, indexing="ij")
    solid = np.ones(along.shape, dtype=bool)
    for one in line.openings:
        solid &= ~((one.start < along) & (along < one.end) & (one.sill < up) & (up < one.head))

    # Sills and spandrels are of the nearest pier's masonry.
    starts, ends = np.array([pier.stretches[0][1:] for pier in piers]).T
    distances = np.maximum(starts - along[..., None], along[..., None] - ends)
    nearest, in_pier = distances.argmin(-1), distances.min(-1) < 0
    thickness = np.array([pier.thickness for pier in piers])[nearest]
    elastic, shear = np.moveaxis(np.array([_moduli(task, pier, counted) for pier in piers])[nearest], -1, 0)
    is_uncounted = np.array([pier not in counted for pier in piers])[nearest] & in_pier
    shear[is_uncounted] *= _UNCOUNTED_SHEAR

    bands = [
        (beam.start, beam.end, beam.bottom, beam.width) for beam in line.bond_beams if beam.members[0].may_be_concrete
    ]
    if task.levels[level].loads.is_rigid and any(slab.may_be_concrete for slab in line.slabs):
        bands.insert(0, (line.start, line.end, line.floor + line.clear_height, line.thickness))
    for start, end, bottom, width in bands:
        inside = (start < along) & (along < end) & (up > bottom)
        thickness[inside] = min(width, line.thickness)
        elastic[inside], shear[inside] = task.moduli_of(_CONCRETE)
    scale = 1000 * cracked_share * thickness
    return Panel(level, line, piers, columns, rows, lift, solid, thickness, scale * elastic, scale * shear)


def _moduli(task: Task, pier: Pier, counted: set[Pier]) -> Moduli:
    try:
        return task.moduli_of(pier.material)
    except UndeterminedError:
        if pier in counted:
            raise
        return task.moduli_of(task.counted[0].material)
