"""The earthquake load of TBDY 2018: periods, base shears and the load cases."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ifc_checker.analysis import lateral, site, tbdy2018
from ifc_checker.analysis.figures import LimitStateFigures, SystemFigures, entry
from ifc_checker.analysis.layout import AXES, FREEDOMS, TURN, X, Y, across
from ifc_checker.analysis.quantities import GRAVITY
from ifc_checker.analysis.response import MassLevel
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.tolerances import BEYOND_THE_CORE
from ifc_checker.analysis.trace import Value, numbers_of, step
from ifc_checker.base.units import Ratio, Share
from ifc_checker.geometry.shapes import grow, union
from ifc_checker.model.elements import Array
from ifc_checker.plan.result import DIRECTIONS, Building

_THREE_SIDES: Share = 0.7
"""TBDY 3.3.1 asks for rigid walls on three sides. Those make three quarters of a square's outline, less a margin."""
_HIGHEST_TORSION_RATIO: Ratio = 4
"""A storey that all but turns on the spot has no mean drift. Its ratio is given as this, to keep it finite."""


def rigid_basements(building: Building) -> int:
    """How many of the lowest storeys are basements with concrete walls on three sides (TBDY 3.3.1)."""
    for number, storey in enumerate(building.storeys):
        concrete = [line for line in storey.lines if line.material.kind == "concrete"]
        if not storey.is_basement or not concrete or storey.outline.is_empty:
            return number
        edge, walls = storey.outline.boundary, union(grow(line.shape, BEYOND_THE_CORE) for line in concrete)
        if edge.intersection(walls).length < _THREE_SIDES * edge.length:
            return number
    return 0


def height_above_base(building: Building) -> float:
    """H_N, from the lowest floor or the slab over the rigid basements to the top of the top storey."""
    return building.storeys[-1].highest_top - building.storeys[rigid_basements(building)].elevation


class Spectrum(NamedTuple):
    sds: Value
    sd1: Value
    plateau_start: Value
    plateau_end: Value


def spectrum_of(task: Task, figures: LimitStateFigures) -> Spectrum:
    sds, sd1 = site.short_period(task.project.site, figures), site.one_second(task.project.site, figures)
    end = tbdy2018.plateau_end(sds, sd1)
    return Spectrum(sds=sds, sd1=sd1, plateau_start=tbdy2018.plateau_start(end), plateau_end=end)


class Load(NamedTuple):
    """The earthquake load in one direction."""

    period: Value
    base_shear: Value
    forces: list[Value]
    """The force on each level, from the lowest up."""
    drift_forces: list[Value]
    """The forces that the drift is checked under, without the cap on the period and the least base shear."""


class Earthquake:
    """The loads on one building, given the levels' displacements under unit loads."""

    def __init__(self, task: Task, figures: LimitStateFigures, spectrum: Spectrum, flexibility: Array) -> None:
        self._task, self._figures, self.spectrum, self._flexibility = task, figures, spectrum, flexibility
        self._base = rigid_basements(task.building)
        self.system: SystemFigures = entry(figures.systems, task.project.building.system)
        self.weight = lateral.total_weight(task, self._base)
        self.loads = self._load(X), self._load(Y)
        self.torsion = [self._torsion(axis) for axis in AXES]
        """Each storey's ratio η_bi, under the load in x and under that in y."""
        self.eccentricities = [
            tbdy2018.amplified_eccentricity(task.eccentricity, Value(max(ratios)), figures.torsion_limit).renamed(
                f"e/B,{number}"
            )
            for number, ratios in enumerate(zip(*self.torsion, strict=True), 1)
        ]
        self._shifts = np.array(numbers_of(self.eccentricities))

    def cases(self, axis: int) -> Array:
        """The load cases along an axis, as columns: each variant of its load, with a share of each across it."""
        figures = self._figures
        share = (figures.existing_orthogonal_share if self._task.is_existing else figures.orthogonal_share).number
        along, crosswise = self._variants(axis), self._variants(across(axis))
        # With no share, the variants across would only repeat each case.
        pairs = product(along, crosswise if share else crosswise[:1])
        return np.column_stack([main + share * other for main, other in pairs])

    def drift_cases(self, axis: int) -> Array:
        """The load cases for the drift along an axis, with a column for each side that the masses shift to."""
        levels, forces = self._task.levels, self.loads[axis].drift_forces
        return np.column_stack([lateral.load_case(levels, forces, axis, side * self._shifts) for side in (1, -1)])

    def _variants(self, axis: int) -> list[Array]:
        """The load along an axis in both senses, with the masses shifted to either side."""
        levels, forces, sides = self._task.levels, self.loads[axis].forces, (1, -1) if self._shifts.any() else (0,)
        return [
            sense * lateral.load_case(levels, forces, axis, side * self._shifts) for sense in (1, -1) for side in sides
        ]

    def _load(self, axis: int) -> Load:
        figures, suffix = self._figures, f",{DIRECTIONS[axis]}"
        uncapped = self._rayleigh(axis)
        estimate = tbdy2018.empirical_period(figures.period_factor, height_above_base(self._task.building))
        period = tbdy2018.capped_period(uncapped, figures.period_cap, estimate).renamed(f"T_p{suffix}")
        if not all(level.loads.is_rigid for level in self._task.levels):
            period = tbdy2018.flexible_floor_period(period, self.spectrum.plateau_start)
            uncapped = tbdy2018.flexible_floor_period(uncapped, self.spectrum.plateau_start)
        shear = self._base_shear(period, figures.least_base_shear, suffix)
        drift_shear = self._base_shear(uncapped, least_share=Value(0.0, "code"))
        return Load(
            period=period, base_shear=shear, forces=self._forces(shear, suffix), drift_forces=self._forces(drift_shear)
        )

    def _rayleigh(self, axis: int) -> Value:
        """The period along an axis, from the displacements under the weight itself, shared by weight times height."""
        levels = self._task.levels
        weights = np.array([level.weight * (number >= self._base) for number, level in enumerate(levels)])
        forces = weights * [level.top - levels[self._base].foot for level in levels]
        forces *= weights.sum() / forces.sum()
        moves = self._flexibility[axis::FREEDOMS, axis::FREEDOMS] @ forces
        inertia, work = Value(weights / GRAVITY @ moves**2), Value(forces @ moves)
        period = math.tau * math.sqrt(inertia.number / work.number)
        symbol, inputs = f"T_Rayleigh,{DIRECTIONS[axis]}", {"sum_md2": (inertia, "t·m²"), "sum_Fd": (work, "kNm")}
        return step(symbol, "2·pi·sqrt(sum_md2 / sum_Fd)", "TBDY 4.7.3.1", period, "s", inputs)

    def _base_shear(self, period: Value, least_share: Value, suffix: str = "") -> Value:
        spectrum, system, importance = self.spectrum, self.system, self._task.importance
        elastic = tbdy2018.elastic_acceleration(
            period, spectrum.sds, spectrum.sd1, spectrum.plateau_start, self._figures.long_period
        )
        reduction = tbdy2018.load_reduction(period, spectrum.plateau_end, system.r, system.d, importance)
        elastic, reduction = elastic.renamed(f"S_ae{suffix}"), reduction.renamed(f"R_a{suffix}")
        shear = tbdy2018.base_shear(self.weight, elastic, reduction, least_share, importance, spectrum.sds)
        return shear.renamed(f"V_tE{suffix}")

    def _forces(self, base_shear: Value, suffix: str = "") -> list[Value]:
        """The force on each level. Rigid basements add their own, and the storeys above share the base shear."""
        below = [
            tbdy2018.basement_force(Value(level.weight), self.spectrum.sds, self._figures.basement.d)
            for level in self._task.levels[: self._base]
        ]
        return below + lateral.storey_forces(self._task, base_shear, self._base, suffix)

    def _torsion(self, axis: int) -> list[float]:
        """Each storey's torsion ratio, with the masses shifted to the worse side by the plain eccentricity."""
        levels, forces, shift = self._task.levels, self.loads[axis].forces, self._task.eccentricity.number
        cases = (lateral.load_case(levels, forces, axis, side * shift) for side in (1, -1))
        ratios = [torsion_ratios(levels, self._flexibility @ loads, axis) for loads in cases]
        return [max(pair) for pair in zip(*ratios, strict=True)]


def torsion_ratios(levels: Sequence[MassLevel], moves: Array, axis: int) -> list[float]:
    """Each storey's largest drift over its mean, at the two edges of its plan. It is 1 without a diaphragm."""
    by_level = moves.reshape(-1, FREEDOMS)

    def at_edges(number: int, edges: Array) -> Array:
        if number < 0:
            return np.zeros_like(edges)
        arms = (edges - levels[number].centre[across(axis)]) * (1 if axis == Y else -1)
        moved: Array = by_level[number, axis] + by_level[number, TURN] * arms
        return moved

    ratios = []
    for number, level in enumerate(levels):
        edges = np.array(level.edges_across(axis))
        drifts = at_edges(number, edges) - at_edges(number - 1, edges)
        largest = float(np.abs(drifts).max())
        mean = max(abs(float(drifts.mean())), largest / _HIGHEST_TORSION_RATIO)
        ratios.append(largest / mean if level.loads.is_rigid and largest else 1.0)
    return ratios
