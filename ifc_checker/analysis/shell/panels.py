"""Divides each wall line into rectangular cells. The lines of a storey share their rows, so that they can be tied."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.quantities import KPA_PER_MPA
from ifc_checker.analysis.strengths import Moduli
from ifc_checker.analysis.task import Task
from ifc_checker.base.units import Metres, Share
from ifc_checker.base.values import UndeterminedError
from ifc_checker.geometry.intervals import Interval
from ifc_checker.model.elements import Array, Mask
from ifc_checker.model.materials import Material
from ifc_checker.plan.result import Line

_THINNEST_ROW: Metres = 0.06
"""Sills and heads that are nearer in height share an edge, since each row runs through all lines of the storey."""
_THINNEST_COLUMN: Metres = 0.004
"""Edges that are nearer along a line are one. The plan keeps piers from 5 mm on, and each needs a column."""
_WHOLE_CELL: Share = 1e-6
"""A stretch that is this much of a cell longer than a whole number of them is so by a rounding error."""
_LOWEST_CLEAR_ZONE: Metres = 0.2
"""Openings on a pier's two sides that share less of their height leave it no clear zone, so its free height counts."""
_UNCOUNTED_SHEAR: Share = 1e-3
"""A pier that the code does not count still carries weight, but keeps only this much of its shear modulus."""

_CONCRETE = Material(name="", type="concrete", kind="concrete", unit_weight=0.0, recognised=True)


class Panel(NamedTuple):
    """One wall line of one storey. Cell arrays are over (column, row); stiffnesses are in kN/m."""

    level: int
    line: Line
    piers: list[Pier]
    columns: Array
    """The positions of the cells' edges on the line."""
    rows: Array
    """The heights of the cells' edges, as if the line stood on the storey's floor."""
    lift: float
    """How far the line's own floor lies above the storey's."""
    solid: Mask
    thickness: Array
    elastic: Array
    """The elastic modulus times the thickness."""
    shear: Array
    """The shear modulus times the thickness."""

    def clear_zone(self, pier: Pier) -> Interval:
        """The heights between which a pier stands free of sills and spandrels."""
        sides = [self.line.openings_at(tip) for tip in pier.stretch.interval]
        beside = [max(side, key=lambda opening: opening.head - opening.sill) for side in sides if side]
        low = max((opening.sill for opening in beside), default=pier.tier.floor)
        head = pier.tier.floor + pier.tier.free_height
        high = min([head, *(opening.head for opening in beside)])
        if high - low < _LOWEST_CLEAR_ZONE:
            low, high = pier.tier.floor, head
        first = min(int(np.abs(self.rows - (low - self.lift)).argmin()), len(self.rows) - 2)
        last = max(int(np.abs(self.rows - (high - self.lift)).argmin()), first + 1)
        return float(self.rows[first]), float(self.rows[last])


def _edges(start: float, end: float, wanted: Iterable[float], thinnest: float, size: float) -> Array:
    """The edges of cells up to a size, with one at each wanted place that leaves no cell thinner than `thinnest`."""
    kept = [start]
    for edge in sorted(wanted):
        if kept[-1] + thinnest < edge < end - thinnest:
            kept.append(edge)
    parts = (
        np.linspace(low, high, math.ceil((high - low) / size - _WHOLE_CELL) + 1)[:-1]
        for low, high in pairwise([*kept, end])
    )
    return np.concatenate([*parts, [end]])


def panels_of(task: Task, cracked_share: float) -> Iterator[Panel]:
    """A panel for each line that has piers, storey by storey from the lowest."""
    size, counted = task.project.analysis.mesh_size, set(task.counted)
    for number, level in enumerate(task.levels):
        walls = level.loads.walls
        heights = [height - (line.floor - level.foot) for line in walls.lines for height in _wanted_heights(line)]
        rows = _edges(level.foot, level.top, heights, _THINNEST_ROW, size)
        for line in walls.lines:
            piers = walls.piers_in(line)
            stops = [tip for pier in piers for tip in pier.stretch.interval]
            stops += [jamb for opening in line.openings for jamb in opening.stretch]
            stops += [crossing.position for crossing in line.crossings]
            columns = _edges(line.start, line.end, stops, _THINNEST_COLUMN, size)
            yield _panel(task, number, piers, counted, columns, rows, cracked_share)


def _wanted_heights(line: Line) -> Iterator[float]:
    yield from (tier.floor + tier.free_height for tier in line.all_tiers)
    for opening in line.openings:
        yield from (opening.sill, opening.head)


def _panel(
    task: Task, level: int, piers: list[Pier], counted: set[Pier], columns: Array, rows: Array, cracked_share: float
) -> Panel:
    line = piers[0].line
    lift = line.floor - task.levels[level].foot
    along, up = np.meshgrid((columns[:-1] + columns[1:]) / 2, (rows[:-1] + rows[1:]) / 2 + lift, indexing="ij")
    solid = np.ones(along.shape, dtype=bool)
    for opening in line.openings:
        solid &= ~((opening.start < along) & (along < opening.end) & (opening.sill < up) & (up < opening.head))

    # Sills and spandrels are of the nearest pier's masonry.
    starts, ends = np.array([pier.stretch.interval for pier in piers]).T
    distances = np.maximum(starts - along[..., None], along[..., None] - ends)
    nearest, in_pier = distances.argmin(-1), distances.min(-1) < 0
    thickness = np.array([pier.thickness for pier in piers])[nearest]
    by_pier = [_moduli(task, pier, counted) for pier in piers]
    elastic = np.array([moduli.elastic.number for moduli in by_pier])[nearest]
    shear = np.array([moduli.shear.number for moduli in by_pier])[nearest]
    is_uncounted = np.array([pier not in counted for pier in piers])[nearest] & in_pier
    shear[is_uncounted] *= _UNCOUNTED_SHEAR

    for band in _concrete_bands(line, task.levels[level].loads.is_rigid):
        inside = (band.start < along) & (along < band.end) & (up > band.bottom)
        concrete = task.moduli_of(_CONCRETE)
        thickness[inside] = min(band.width, line.thickness)
        elastic[inside], shear[inside] = concrete.elastic.number, concrete.shear.number
    scale = KPA_PER_MPA * cracked_share * thickness
    return Panel(
        level=level,
        line=line,
        piers=piers,
        columns=columns,
        rows=rows,
        lift=lift,
        solid=solid,
        thickness=thickness,
        elastic=scale * elastic,
        shear=scale * shear,
    )


class _ConcreteBand(NamedTuple):
    """The concrete along a stretch of a panel, from a height up to the panel's top."""

    start: float
    end: float
    bottom: float
    width: float


def _concrete_bands(line: Line, is_under_diaphragm: bool) -> Iterator[_ConcreteBand]:
    """The edge of a concrete diaphragm, and then the concrete bond beams, which take its place where they overlap."""
    for tier in line.all_tiers:
        if is_under_diaphragm and any(slab.may_be_concrete for slab in tier.slabs):
            yield _ConcreteBand(*tier.stretch, bottom=tier.floor + tier.clear_height, width=line.thickness)
    for beam in line.bond_beams:
        if beam.members[0].may_be_concrete:
            yield _ConcreteBand(*beam.stretch, bottom=beam.bottom, width=beam.width)


def _moduli(task: Task, pier: Pier, counted: set[Pier]) -> Moduli:
    """A pier's moduli. One that is not counted may be of unknown masonry, and then takes the first counted pier's."""
    try:
        return task.moduli_of(pier.material, pier.is_double_leaf)
    except UndeterminedError:
        if pier in counted:
            raise
        return task.moduli_of(task.counted[0].material)
