"""The earthquake load of TBDY 2018: periods, base shears and the load cases."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ifc_checker.analysis import lateral, site, tbdy2018
from ifc_checker.analysis.figures import LimitStateFigures, SystemFigures, entry
from ifc_checker.analysis.formula import GRAVITY, Value, step
from ifc_checker.analysis.response import Level
from ifc_checker.analysis.task import Task
from ifc_checker.geometry.shapes import grow, union
from ifc_checker.model.elements import Array
from ifc_checker.plan.result import Building

_THREE_SIDES = 0.7


def rigid_basements(building: Building) -> int:
    """How many of the lowest storeys are basements with concrete walls on three sides (TBDY 3.3.1)."""
    for number, storey in enumerate(building.storeys):
        concrete = [line for line in storey.lines if line.material.kind == "concrete"]
        if not storey.is_basement or not concrete or storey.outline.is_empty:
            return number
        edge = storey.outline.boundary
        if edge.intersection(union(grow(line.shape, 0.1) for line in concrete)).length < _THREE_SIDES * edge.length:
            return number
    return 0


def height_above_base(building: Building) -> float:
    return building.storeys[-1].top - building.storeys[rigid_basements(building)].elevation


class Spectrum(NamedTuple):
    sds: Value
    sd1: Value
    start: Value
    end: Value
    """Of its plateau."""


def spectrum_of(task: Task, figures: LimitStateFigures) -> Spectrum:
    sds, sd1 = site.short_period(task.project.site, figures), site.one_second(task.project.site, figures)
    end = tbdy2018.plateau_end(sds, sd1)
    return Spectrum(sds, sd1, tbdy2018.plateau_start(end), end)


class Load(NamedTuple):
    """In one direction."""

    period: Value
    base_shear: Value
    forces: list[Value]
    drift_forces: list[Value]
    """Without the cap on the period and the least base shear."""


class Earthquake:
    def __init__(self, task: Task, figures: LimitStateFigures, spectrum: Spectrum, flexibility: Array) -> None:
        self._task, self._figures, self.spectrum, self._flexibility = task, figures, spectrum, flexibility
        self._base = rigid_basements(task.building)
        self.system: SystemFigures = entry(figures.systems, task.project.building.system)
        self.weight = lateral.total_weight(task, self._base)
        self.loads = self._load(0), self._load(1)
        self.torsion = [self._torsion(axis) for axis in (0, 1)]
        self.eccentricities: list[Value] = [
            lateral.renamed(
                tbdy2018.amplified_eccentricity(task.eccentricity, Value(max(ratios)), figures.torsion_limit),
                f"e/B,{n}",
            )
            for n, ratios in enumerate(zip(*self.torsion, strict=True), 1)
        ]

    def cases(self, axis: int) -> Array:
        """A column for each sense, eccentricity and sense of the other direction's share."""
        task, figures = self._task, self._figures
        share = figures.existing_orthogonal_share if task.is_existing else figures.orthogonal_share
        shifts = np.array(self.eccentricities)
        signs = (1, -1) if shifts.any() else (0,)
        main, other = (
            [
                sense * lateral.load_case(task.levels, self.loads[n].forces, n, s * shifts)
                for sense in (1, -1)
                for s in signs
            ]
            for n in (axis, 1 - axis)
        )
        return np.column_stack([one + share * two for one, two in product(main, other if share else other[:1])])

    def drift_cases(self, axis: int) -> Array:
        forces, shifts = self.loads[axis].drift_forces, np.array(self.eccentricities)
        return np.column_stack([lateral.load_case(self._task.levels, forces, axis, sign * shifts) for sign in (1, -1)])

    def _load(self, axis: int) -> Load:
        figures, suffix = self._figures, f",{'xy'[axis]}"
        free = self._rayleigh(axis)
        estimate = tbdy2018.empirical_period(figures.period_factor, height_above_base(self._task.building))
        period = lateral.renamed(tbdy2018.capped_period(free, figures.period_cap, estimate), f"T_p{suffix}")
        if not all(level.loads.is_rigid for level in self._task.levels):
            period, free = (tbdy2018.flexible_floor_period(one, self.spectrum.start) for one in (period, free))
        shear = self._base_shear(period, figures.least_base_shear, suffix)
        return Load(period, shear, self._forces(shear, suffix), self._forces(self._base_shear(free, 0.0, ""), ""))

    def _rayleigh(self, axis: int) -> Value:
        levels = self._task.levels
        weights = np.array([level.weight * (number >= self._base) for number, level in enumerate(levels)])
        forces = weights * [level.top - levels[self._base].foot for level in levels]
        forces *= weights.sum() / forces.sum()
        moves = self._flexibility[axis::3, axis::3] @ forces
        inertia, work = Value(weights / GRAVITY @ moves**2), Value(forces @ moves)
        period = math.tau * math.sqrt(inertia / work)
        inputs = {"sum_md2": (inertia, "t·m²"), "sum_Fd": (work, "kNm")}
        return step(f"T_Rayleigh,{'xy'[axis]}", "2·pi·sqrt(sum_md2 / sum_Fd)", "TBDY 4.7.3.1", period, "s", **inputs)

    def _base_shear(self, period: Value, floor: float, suffix: str) -> Value:
        (sds, sd1, start, end), importance = self.spectrum, self._task.importance
        elastic = tbdy2018.elastic_acceleration(period, sds, sd1, start, self._figures.long_period)
        reduction = tbdy2018.load_reduction(period, end, self.system.r, self.system.d, importance)
        elastic, reduction = lateral.renamed(elastic, f"S_ae{suffix}"), lateral.renamed(reduction, f"R_a{suffix}")
        shear = tbdy2018.base_shear(self.weight, elastic, reduction, floor, importance, sds)
        return lateral.renamed(shear, f"V_tE{suffix}")

    def _forces(self, base_shear: Value, suffix: str) -> list[Value]:
        below = [
            tbdy2018.basement_force(Value(level.weight), self.spectrum.sds, self._figures.basement.d)
            for level in self._task.levels[: self._base]
        ]
        return below + lateral.storey_forces(self._task, base_shear, self._base, suffix)

    def _torsion(self, axis: int) -> list[float]:
        task = self._task
        cases = (lateral.load_case(task.levels, self.loads[axis].forces, axis, s * task.eccentricity) for s in (1, -1))
        ratios = [torsion_ratios(task.levels, self._flexibility @ loads, axis) for loads in cases]
        return [max(pair) for pair in zip(*ratios, strict=True)]


def torsion_ratios(levels: Sequence[Level], moves: Array, axis: int) -> list[float]:
    """Each storey's largest drift over its mean, at the two edges of its plan."""

    def at_edges(number: int, edges: Array) -> Array:
        if number < 0:
            return np.zeros(2)
        arms = (edges - levels[number].centre[1 - axis]) * (1 if axis else -1)
        moved: Array = moves[3 * number + axis] + moves[3 * number + 2] * arms
        return moved

    ratios = []
    for number, level in enumerate(levels):
        edges = np.array([level.low[1 - axis], level.high[1 - axis]])
        drifts = at_edges(number, edges) - at_edges(number - 1, edges)
        largest = float(np.abs(drifts).max())
        # The floor keeps the ratio finite for a storey that all but turns on the spot.
        ratios.append(
            largest / max(abs(float(drifts.mean())), largest / 4) if level.loads.is_rigid and largest else 1.0
        )
    return ratios
