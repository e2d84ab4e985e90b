"""The earthquake load of TBDY 2018: periods, base shears and the load cases."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ifc_checker.analysis import base_level, lateral, site, tbdy2018
from ifc_checker.analysis.figures import LimitStateFigures, SystemFigures, entry
from ifc_checker.analysis.layout import AXES, FREEDOMS, TURN, X, Y, across
from ifc_checker.analysis.quantities import GRAVITY
from ifc_checker.analysis.response import MassLevel
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.trace import Value, numbers_of, step
from ifc_checker.base.text import Text
from ifc_checker.base.units import Ratio
from ifc_checker.base.values import UndeterminedError
from ifc_checker.geometry.tolerances import ROUNDING_ERROR
from ifc_checker.model.elements import Array
from ifc_checker.plan.result import DIRECTIONS

_TOO_TALL = Text(
    'The code allows no empirical period for so tall a building here. Set analysis.period = "rayleigh".',
    'Bu sahada bu yükseklikteki bina için ampirik periyot kullanılamaz. analysis.period = "rayleigh" girin.',
)
_HIGHEST_TORSION_RATIO: Ratio = 4
"""A storey that all but turns on the spot has no mean drift. Its ratio is given as this, to keep it finite."""

height_above_base = base_level.height_above_base  # Its place in release 1.0.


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
        base, self.height = base_level.rigid_basements(task.building), height_above_base(task.building)
        self._period_ratios = [self._period_ratio(axis, base) for axis in AXES]
        limit = figures.basement_period_limit
        self._base = 0 if limit and max(self._period_ratios) > limit else base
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

    def irregularity(self, axis: int, number: int) -> dict[str, Value]:
        """A storey's ratios along an axis, each under the name of its fact."""
        levels, storeys = self._task.levels, self._task.building.storeys
        loads = lateral.load_case(levels, self.loads[axis].forces, axis, 0.0)
        moves = (self._flexibility @ loads).reshape(-1, FREEDOMS)
        drifts = [
            abs(float(edge_drifts(levels, moves, axis, other).mean())) / (level.top - level.foot)
            for other, level in enumerate(levels)
        ]
        # Table 3.6 leaves basements out.
        beside = [other for other in (number - 1, number + 1) if 0 <= other < len(levels)]
        compared = [other for other in beside if not (storeys[other].is_basement or storeys[number].is_basement)]
        softness = max((drifts[number] / max(drifts[other], ROUNDING_ERROR) for other in compared), default=1.0)
        return {
            "torsion_ratio": Value(self.torsion[axis][number]),
            "soft_storey_ratio": Value(softness),
            "basement_period_ratio": self._period_ratios[axis],
        }

    def _variants(self, axis: int) -> list[Array]:
        """The load along an axis in both senses, with the masses shifted to either side."""
        levels, forces, sides = self._task.levels, self.loads[axis].forces, (1, -1) if self._shifts.any() else (0,)
        return [
            sense * lateral.load_case(levels, forces, axis, side * self._shifts) for sense in (1, -1) for side in sides
        ]

    def _load(self, axis: int) -> Load:
        figures, suffix = self._figures, f",{DIRECTIONS[axis]}"
        uncapped = self._rayleigh(axis, self._base)
        period = tbdy2018.empirical_period(figures.period_factor, self.height)
        if not self._takes_the_empirical_period():
            period = tbdy2018.capped_period(uncapped, figures.period_cap, period).renamed(f"T_p{suffix}")
        period, uncapped = (self._on_the_plateau(one, suffix) for one in (period, uncapped))
        shear = self._base_shear(period, figures.least_base_shear, suffix)
        drift_shear = self._base_shear(uncapped, least_share=Value(0.0, "code"))
        return Load(
            period=period, base_shear=shear, forces=self._forces(shear, suffix), drift_forces=self._forces(drift_shear)
        )

    def _period_ratio(self, axis: int, base: int) -> Value:
        """The period with the masses of the storeys below the base, over that without them."""
        return self._rayleigh(axis, 0).renamed("T_p,all") / self._rayleigh(axis, base) if base else Value(1.0)

    def _takes_the_empirical_period(self) -> bool:
        if self._task.project.analysis.period != "empirical":
            return False
        design_class = int(site.design_class(self.spectrum.sds, self._figures).number)
        tallest = self._figures.empirical_period_height_class.get(str(design_class), 0)
        if site.height_class(self.height, design_class, self._figures) < tallest:
            raise UndeterminedError(_TOO_TALL)
        return True

    def _on_the_plateau(self, period: Value, suffix: str) -> Value:
        start = self.spectrum.plateau_start
        return period if period >= start else tbdy2018.lengthened_period(period, start).renamed(f"T{suffix}")

    def _rayleigh(self, axis: int, base: int) -> Value:
        """The period along an axis, of the masses from that storey up. They are pushed by weight times height."""
        levels = self._task.levels
        weights = np.array([level.weight * (number >= base) for number, level in enumerate(levels)])
        forces = weights * [level.top - levels[base].foot for level in levels]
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


def edge_drifts(levels: Sequence[MassLevel], moves: Array, axis: int, number: int) -> Array:
    """A storey's drift along an axis, at the two edges of its plan. `moves` has a row for each level."""
    edges = np.array(levels[number].edges_across(axis))

    def at_edges(level: int) -> Array:
        arms = (edges - levels[level].centre[across(axis)]) * (1 if axis == Y else -1)
        moved: Array = moves[level, axis] + moves[level, TURN] * arms
        return moved

    return at_edges(number) - at_edges(number - 1) if number else at_edges(number)


def torsion_ratios(levels: Sequence[MassLevel], moves: Array, axis: int) -> list[float]:
    """Each storey's largest drift over its mean, at the two edges of its plan. It is 1 without a diaphragm."""
    ratios = []
    for number, level in enumerate(levels):
        drifts = edge_drifts(levels, moves.reshape(-1, FREEDOMS), axis, number)
        largest = float(np.abs(drifts).max())
        mean = max(abs(float(drifts.mean())), largest / _HIGHEST_TORSION_RATIO)
        ratios.append(largest / mean if level.loads.is_rigid and largest else 1.0)
    return ratios
