"""The strength check of TBDY 2018: every combination in every pier, then the worst one traced."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ifc_checker.analysis import lateral, mechanics, site, tbdy2018
from ifc_checker.analysis.earthquake import Earthquake, height_above_base, spectrum_of
from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.layout import AXES, FOOT, X, Y
from ifc_checker.analysis.methods import respond
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.resistance import Resistance, is_held_by_concrete
from ifc_checker.analysis.response import Forces
from ifc_checker.analysis.results import Finding, PierCheck, StoreyCheck, StressCheck, utilisation
from ifc_checker.analysis.strengths import strengths
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.trace import Value, numbers_of, step, steps_of
from ifc_checker.analysis.tributary import GravityLoad
from ifc_checker.base.units import Kilonewtons, Share
from ifc_checker.base.values import UndeterminedError
from ifc_checker.model.elements import Array, Indices, Mask
from ifc_checker.plan.result import DIRECTIONS

_NO_RESISTANCE: Kilonewtons = 1e-3
"""A resistance of zero counts as this, so that the cases in which a pier resists nothing rank by their demand."""
_TRIAL_STRIDES: tuple[Share, ...] = (0.1, 0.01)
"""The share of the earthquake that a failing pier resists is found to a tenth, and then to a hundredth."""
_TRIALS: Indices = np.arange(1, 10)
"""The multiples of a stride that are tried. The tenth would be the stride before, which has failed."""

_HEAVY, _LIGHT = range(2)
"""The combinations of gravity and vertical earthquake, TBDY Eq. 4.11 and 4.12."""
_BENDING = ("bending_moment", "bending_resistance", "compression_depth", "balanced_depth")


class _Case(NamedTuple):
    """A place in the arrays of one pier's forces."""

    section: int
    """It is FOOT, or else mid-height."""
    combination: int
    """It is _HEAVY or _LIGHT."""
    lateral: int
    """The column of the earthquake's load case."""


class _CheckedPier(NamedTuple):
    check: PierCheck
    fails: Mask
    """Whether it fails, in each of the earthquake's load cases."""


def _worst(demand: Array, resistance: Array | float = 1.0) -> _Case:
    """The case with the most demand for its resistance. Of cases that differ by a rounding error, it is the first."""
    ratios = np.round(demand / np.maximum(resistance, _NO_RESISTANCE), 6)
    section, combination, column = map(int, np.unravel_index(ratios.argmax(), ratios.shape))
    return _Case(section=section, combination=combination, lateral=column)


class LimitStateCheck:
    """Solves the structure when it is made. `result` then checks its piers, each of which is a row of the arrays."""

    def __init__(self, task: Task, figures: LimitStateFigures) -> None:
        self._task, self._figures = task, figures
        spectrum = spectrum_of(task, figures)
        self._strengths = cache(lambda material: strengths(material, task.project, figures))
        covers = task.project.declared.floors, task.project.declared.roof
        is_declared_concrete = all(cover is not None and cover.material == "concrete" for cover in covers)
        self._is_held = cache(lambda line: is_held_by_concrete(line, with_unnamed_slabs=is_declared_concrete))
        self._stiffness = [self._stiffness_of(pier) for pier in task.piers]
        moduli = [task.moduli_of(pier.material).elastic.number for pier in task.piers]
        self._response = response = respond(task, numbers_of(self._stiffness), moduli, figures.cracked_stiffness.number)
        self._quake = Earthquake(task, figures, spectrum, response.flexibility)
        self._storey_shears = [lateral.storey_shears(load.forces) for load in self._quake.loads]
        self._cases = np.hstack([self._quake.cases(axis) for axis in AXES])

        # These factors are tbdy2018.heavy_combination and light_combination, to be applied to all forces at once.
        vertical = (figures.vertical_share * tbdy2018.vertical_earthquake(spectrum.sds, 1.0)).number
        heavy = GravityLoad(dead=1 + vertical, live=1, snow=figures.seismic_snow_share.number)
        light = GravityLoad(dead=figures.least_dead_load_factor.number - vertical)
        self._loads = response.gravity.at_foot_and_middle()
        self._gravity = self._loads.under(np.array([heavy, light]).T)
        self._lateral = response.lateral.at_foot_and_middle().under(self._cases)

    def result(self) -> StressCheck:
        task, figures, response, quake = self._task, self._figures, self._response, self._quake
        checked = [self._pier(row, pier) for row, pier in enumerate(task.piers)]
        storeys = tuple(self._storey(number, checked) for number in range(len(task.levels)))
        design_class = site.design_class(quake.spectrum.sds, figures)
        height_class = site.height_class(height_above_base(task.building), int(design_class.number), figures)
        x, y = quake.loads
        shown = [*quake.spectrum, design_class, height_class, x.base_shear, *x.forces, y.base_shear, *y.forces]
        return StressCheck(
            weight=sum(level.weight for level in task.levels),
            reaction=float(response.reaction @ task.load_shares.factors),
            period=(x.period.number, y.period.number),
            base_shear=(x.base_shear.number, y.base_shear.number),
            modes=response.periods,
            storeys=storeys,
            trace=steps_of(shown + quake.eccentricities),
            stresses=response.stresses(task.load_shares.factors, self._cases) if response.stresses else [],
        )

    def _stiffness_of(self, pier: Pier) -> Value:
        task = self._task
        if task.method == "equivalent-wall":
            return task.wall_stiffness(pier)
        as_printed = task.project.analysis.stiffness == "as-printed"
        formula = tbdy2018.printed_pier_stiffness if as_printed else mechanics.fixed_pier_stiffness
        moduli, section = task.moduli_of(pier.material), task.section_of(pier)
        gross = formula(moduli.elastic, moduli.shear, section.area, section.second_moment, pier.tier.free_height)
        return tbdy2018.cracked_stiffness(gross, self._figures.cracked_stiffness)

    def _forces(self, row: int, share: float | Array = 1.0) -> Forces:
        """A pier's forces over (section, combination, lateral case), under a share of the horizontal earthquake."""
        gravity = self._gravity.each(lambda force: force[:, row, :, None])
        quake = self._lateral.each(lambda force: share * force[:, row, None, :])
        return Forces(
            axial=gravity.axial + quake.axial,
            shear=tbdy2018.design_shear(quake.shear, self._quake.system.d, gravity.shear),
            moment=gravity.moment + quake.moment,
        )

    def _resisted_share(self, row: int, resistance: Resistance) -> Value:
        """The share of the earthquake that a failing pier resists. It is tried out, as more load lowers resistance."""
        resisted = 0.0
        for stride in _TRIAL_STRIDES:
            forces = self._forces(row, (resisted + stride * _TRIALS).reshape(-1, 1, 1, 1))
            holds = (forces.shear < resistance.shear(forces.axial, forces.moment)).reshape(len(_TRIALS), -1).all(1)
            # Only the trials before the first failure count.
            resisted += stride * int(holds.cumprod().sum())
        return Value(resisted)

    def _pier(self, row: int, pier: Pier) -> _CheckedPier:
        """Checks a pier in all cases at once, and then works the worst of them out again with its trace."""
        forces = self._forces(row)
        case, fails = _worst(forces.shear), np.zeros(forces.shear.shape, dtype=bool)
        findings: dict[str, Finding] = {"axial_force": self._largest_axial(row, forces.axial)}
        try:
            if not pier.is_concrete:
                resistance = Resistance(self._task, self._figures, pier, self._strengths(pier.material))
                findings["axial_resistance"] = resistance.axial(self._is_held(pier.tier))
                resistance.require_bars()
                resisted = resistance.shear(forces.axial, forces.moment)
                case, fails = _worst(forces.shear, resisted), forces.shear >= resisted
                findings["shear_resistance"] = resistance.shear(self._axial(row, case), self._moment(row, case))
                findings["resisted_share"] = self._resisted_share(row, resistance) if fails.any() else Value(1.0)
                if resistance.has_tension_steel and self._task.method != "equivalent-wall":
                    findings |= self._bending(row, resistance, forces)
                    fails |= np.abs(forces.moment) > resistance.bending(forces.axial)
        except UndeterminedError as error:
            in_bending = _BENDING if self._task.project.building.system != "unreinforced" else ()
            wanted = ("axial_resistance", "shear_resistance", "resisted_share", *in_bending)
            findings = dict.fromkeys(wanted, error.cause) | findings
        findings["shear_force"] = self._shear(row, case)
        check = PierCheck(
            pier=pier,
            height=pier.tier.free_height,
            stiffness=self._stiffness[row].number,
            axial=float(forces.axial[case]),
            shear=float(forces.shear[case]),
            moment=float(abs(forces.moment[case])),
            findings=findings,
            axial_utilisation=utilisation(findings["axial_force"], findings.get("axial_resistance")),
            shear_utilisation=utilisation(findings["shear_force"], findings.get("shear_resistance")),
        )
        return _CheckedPier(check, fails=np.asarray(fails.any(axis=(0, 1))))

    def _bending(self, row: int, resistance: Resistance, forces: Forces) -> dict[str, Finding]:
        case, heaviest = _worst(np.abs(forces.moment), resistance.bending(forces.axial)), _worst(forces.axial)
        return {
            "bending_moment": self._moment(row, case),
            "bending_resistance": resistance.bending(self._axial(row, case)),
            "compression_depth": resistance.compression_depth(self._axial(row, heaviest)),
            "balanced_depth": resistance.balanced_depth(),
        }

    def _largest_axial(self, row: int, axial: Array) -> Value:
        """A pier's largest compression, under factored gravity alone or in any case of the earthquake."""
        figures, (dead, live, snow) = self._figures, lateral.load_parts(self._loads.axial[FOOT, row])
        gravity = tbdy2018.gravity_load(dead, live, snow, figures.dead_load_factor, figures.live_load_factor)
        return gravity if gravity >= axial.max() else self._axial(row, _worst(axial))

    def _axial(self, row: int, case: _Case) -> Value:
        figures = self._figures
        dead, live, snow = lateral.load_parts(self._loads.axial[case.section, row])
        vertical = tbdy2018.vertical_earthquake(self._quake.spectrum.sds.alone, dead)
        overturning = Value(self._lateral.axial[case.section, row, case.lateral])
        if case.combination == _LIGHT:
            return tbdy2018.light_combination(
                dead, figures.least_dead_load_factor, overturning, figures.vertical_share, vertical
            )
        return tbdy2018.heavy_combination(
            dead, live, snow, figures.seismic_snow_share, overturning, figures.vertical_share, vertical
        )

    def _moment(self, row: int, case: _Case) -> Value:
        seismic = Value(self._lateral.moment[case.section, row, case.lateral])
        gravity = Value(self._gravity.moment[case.section, row, case.combination])
        place = "at the foot" if case.section == FOOT else "the mean of both ends, with N at mid-height"
        moment, inputs = abs(seismic.number + gravity.number), {"M_E": (seismic, "kNm"), "M_G": (gravity, "kNm")}
        return step("M_Ed", f"abs(M_E + M_G), {place}", "TBDY 11.3.4", moment, "kNm", inputs)

    def _shear(self, row: int, case: _Case) -> Value:
        _, case_count = self._cases.shape
        axis, level = X if case.lateral < case_count / 2 else Y, self._task.piers[row].level
        inputs = {
            f"V_storey_{DIRECTIONS[axis]}": (Value(self._storey_shears[axis][level]), "kN"),
            "k": (self._stiffness[row], "kN/m"),
            "eccentricity": (self._quake.eccentricities[level].alone, ""),
        }
        solved = self._lateral.shear[case.section, row, case.lateral]
        seismic = step("V_E", self._response.how, "TBDY Eq. 4.9, 4.5.10.2", solved, "kN", inputs)
        gravity = Value(self._gravity.shear[case.section, row, case.combination])
        return tbdy2018.design_shear(seismic, self._quake.system.d, gravity)

    def _storey(self, number: int, checked: Sequence[_CheckedPier]) -> StoreyCheck:
        task, level = self._task, self._task.levels[number]
        rows = [row for row, pier in enumerate(task.piers) if pier.level == number]
        checks, piers = [checked[row].check for row in rows], [task.piers[row] for row in rows]
        # The load cases in x come before those in y.
        shears = np.hsplit(self._lateral.shear[FOOT, rows], len(AXES))
        fails = np.hsplit(np.array([checked[row].fails for row in rows]), len(AXES))
        totals = self._storey_shears[X][number], self._storey_shears[Y][number]
        findings = []
        for axis in AXES:
            drift = float(np.abs(self._response.drift[rows] @ self._quake.drift_cases(axis)).max())
            if task.method == "equivalent-wall":
                # The equivalent wall's stiffness is that of the uncracked section.
                drift /= self._figures.cracked_stiffness.number
            height = max(pier.storey_height for pier in piers)
            failing = lateral.unknown_failing_walls(checks, "shear_resistance") or lateral.failing_walls(
                piers, axis, shears[axis], fails[axis], totals[axis], "TBDY 15.8.8"
            )
            ratio = tbdy2018.drift_ratio(self._quake.system.r, task.importance, Value(drift), height)
            findings.append(failing | {"drift_ratio": ratio, "torsion_ratio": Value(self._quake.torsion[axis][number])})
        return lateral.storey_check(level, totals, checks, findings)
