"""The strength check of TBDY 2018: every combination in every pier, then the worst one traced."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ifc_checker.analysis import lateral, mechanics, site, tbdy2018
from ifc_checker.analysis.earthquake import Earthquake, height_above_base, spectrum_of
from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.formula import Value, step
from ifc_checker.analysis.methods import respond
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.resistance import Resistance, is_held_by_concrete
from ifc_checker.analysis.response import Forces
from ifc_checker.analysis.results import Finding, PierCheck, StoreyCheck, StressCheck, steps_of, utilisation
from ifc_checker.analysis.strengths import strengths
from ifc_checker.analysis.task import Task
from ifc_checker.base.values import UndeterminedError
from ifc_checker.model.elements import Array, Mask

_BENDING = ("bending_moment", "bending_resistance", "compression_depth", "balanced_depth")


class _Case(NamedTuple):
    section: int
    combination: int
    """0 is the heavy combination, 1 the light one."""
    lateral: int


def _worst(demand: Array, resistance: Array) -> _Case:
    ratios = np.round(demand / np.maximum(resistance, 1e-3), 6)
    return _Case(*map(int, np.unravel_index(ratios.argmax(), ratios.shape)))


class LimitStateCheck:
    def __init__(self, task: Task, figures: LimitStateFigures) -> None:
        self._task, self._figures = task, figures
        spectrum = spectrum_of(task, figures)
        self._strengths = cache(lambda material: strengths(material, task.project, figures))
        declared = task.project.declared
        is_declared = all(one is not None and one.material == "concrete" for one in (declared.floors, declared.roof))
        self._is_held = cache(lambda line: is_held_by_concrete(line, is_declared))
        self._stiffness = [self._stiffness_of(pier) for pier in task.piers]
        moduli = [task.moduli_of(pier.material).elastic for pier in task.piers]
        self._response = response = respond(task, self._stiffness, moduli, figures.cracked_stiffness)
        self._quake = Earthquake(task, figures, spectrum, response.flexibility)
        self._storey_shears = [lateral.storey_shears(load.forces) for load in self._quake.loads]
        self._cases = np.hstack([self._quake.cases(0), self._quake.cases(1)])

        vertical = figures.vertical_share * tbdy2018.vertical_earthquake(spectrum.sds, 1.0)
        factors = [(1 + vertical, 1, figures.seismic_snow_share), (figures.least_dead_load_factor - vertical, 0, 0)]
        self._loads = response.gravity.at_foot_and_middle()
        self._gravity = self._loads.under(np.array(factors).T)
        self._lateral = response.lateral.at_foot_and_middle().under(self._cases)

    def result(self) -> StressCheck:
        task, figures, response, quake = self._task, self._figures, self._response, self._quake
        checked = [self._pier(row, pier) for row, pier in enumerate(task.piers)]
        storeys = tuple(self._storey(number, checked) for number in range(len(task.levels)))
        design_class = site.design_class(quake.spectrum.sds, figures)
        height_class = site.height_class(height_above_base(task.building), int(design_class), figures)
        x, y = quake.loads
        shown = [*quake.spectrum, design_class, height_class, x.base_shear, *x.forces, y.base_shear, *y.forces]
        return StressCheck(
            weight=sum(level.weight for level in task.levels),
            reaction=float(response.reaction @ task.load_shares),
            period=(float(x.period), float(y.period)),
            base_shear=(float(x.base_shear), float(y.base_shear)),
            modes=response.periods,
            storeys=storeys,
            trace=steps_of(shown + quake.eccentricities),
            stresses=response.stresses(task.load_shares, self._cases) if response.stresses else [],
        )

    def _stiffness_of(self, pier: Pier) -> Value:
        task = self._task
        if task.method == "equivalent-wall":
            return task.wall_stiffness(pier)
        as_printed = task.project.analysis.stiffness == "as-printed"
        formula = tbdy2018.printed_pier_stiffness if as_printed else mechanics.fixed_pier_stiffness
        gross = formula(*task.moduli_of(pier.material), *task.section_of(pier), pier.line.free_height)
        cracked: Value = tbdy2018.cracked_stiffness(gross, self._figures.cracked_stiffness)
        return cracked

    def _forces(self, row: int, share: float | Array = 1.0) -> Forces:
        """Over (section, combination, lateral case), under a share of the horizontal earthquake."""
        gravity = Forces(*(force[:, row, :, None] for force in self._gravity))
        quake = Forces(*(share * force[:, row, None, :] for force in self._lateral))
        shear = tbdy2018.design_shear(quake.shear, self._quake.system.d, gravity.shear)
        return Forces(gravity.axial + quake.axial, shear, gravity.moment + quake.moment)

    def _resisted_share(self, row: int, resistance: Resistance) -> Value:
        """Found by trial, because the resistance itself falls as the load rises."""
        low = 0.0
        for stride in (0.1, 0.01):
            axial, shear, moment = self._forces(row, (low + stride * np.arange(1, 10)).reshape(-1, 1, 1, 1))
            low += stride * int((shear < resistance.shear(axial, moment)).all((1, 2, 3)).cumprod().sum())
        return Value(low)

    def _pier(self, row: int, pier: Pier) -> tuple[PierCheck, Mask]:
        """Also the lateral cases in which it fails."""
        axial, shear, moment = self._forces(row)
        case, fails = _worst(shear, np.ones(1)), np.zeros(shear.shape, dtype=bool)
        findings: dict[str, Finding] = {"axial_force": self._largest_axial(row, axial)}
        try:
            if not pier.is_concrete:
                resistance = Resistance(self._task, self._figures, pier, self._strengths(pier.material))
                findings["axial_resistance"] = resistance.axial(self._is_held(pier.line))
                resistance.require_bars()
                resisted = resistance.shear(axial, moment)
                case, fails = _worst(shear, resisted), shear >= resisted
                findings["shear_resistance"] = resistance.shear(self._axial(row, case), self._moment(row, case))
                findings["resisted_share"] = self._resisted_share(row, resistance) if fails.any() else Value(1.0)
                if resistance.has_tension_steel and self._task.method != "equivalent-wall":
                    findings |= self._bending(row, resistance, axial, moment)
                    fails |= np.abs(moment) > resistance.bending(axial)
        except UndeterminedError as error:
            in_bending = _BENDING if self._task.project.building.system != "unreinforced" else ()
            findings = (
                dict.fromkeys(("axial_resistance", "shear_resistance", "resisted_share", *in_bending), error.cause)
                | findings
            )
        findings["shear_force"] = self._shear(row, case)
        forces = float(axial[case]), float(shear[case]), float(abs(moment[case]))
        used = (
            utilisation(findings[f"{kind}_force"], findings.get(f"{kind}_resistance")) for kind in ("axial", "shear")
        )
        check = PierCheck(pier, pier.line.free_height, float(self._stiffness[row]), *forces, findings, *used)
        return check, np.asarray(fails.any((0, 1)))

    def _bending(self, row: int, resistance: Resistance, axial: Array, moment: Array) -> dict[str, Finding]:
        case, heaviest = _worst(np.abs(moment), resistance.bending(axial)), _worst(axial, np.ones(1))
        values = (
            self._moment(row, case),
            resistance.bending(self._axial(row, case)),
            resistance.compression_depth(self._axial(row, heaviest)),
            resistance.balanced_depth(),
        )
        return dict(zip(_BENDING, values, strict=True))

    def _largest_axial(self, row: int, axial: Array) -> Value:
        figures, loads = self._figures, lateral.load_parts(self._loads.axial[0, row])
        alone: Value = tbdy2018.gravity_load(*loads, figures.dead_load_factor, figures.live_load_factor)
        return alone if alone >= axial.max() else self._axial(row, _worst(axial, np.ones(1)))

    def _axial(self, row: int, case: _Case) -> Value:
        figures = self._figures
        dead, live, snow = lateral.load_parts(self._loads.axial[case.section, row])
        vertical = tbdy2018.vertical_earthquake(self._quake.spectrum.sds.alone, dead)
        overturning = Value(self._lateral.axial[case.section, row, case.lateral])
        seismic = overturning, figures.vertical_share, vertical
        found: Value = (
            tbdy2018.light_combination(dead, figures.least_dead_load_factor, *seismic)
            if case.combination
            else tbdy2018.heavy_combination(dead, live, snow, figures.seismic_snow_share, *seismic)
        )
        return found

    def _moment(self, row: int, case: _Case) -> Value:
        seismic = Value(self._lateral.moment[case.section, row, case.lateral])
        gravity = Value(self._gravity.moment[case.section, row, case.combination])
        text = f"abs(M_E + M_G), {('at the foot', 'the mean of both ends, with N at mid-height')[case.section]}"
        return step(
            "M_Ed", text, "TBDY 11.3.4", abs(seismic + gravity), "kNm", M_E=(seismic, "kNm"), M_G=(gravity, "kNm")
        )

    def _shear(self, row: int, case: _Case) -> Value:
        axis, level = 2 * case.lateral // self._cases.shape[1], self._task.piers[row].level
        inputs = {
            f"V_storey_{'xy'[axis]}": (Value(self._storey_shears[axis][level]), "kN"),
            "k": (self._stiffness[row], "kN/m"),
            "eccentricity": (self._quake.eccentricities[level].alone, ""),
        }
        value = self._lateral.shear[case.section, row, case.lateral]
        seismic = step("V_E", self._response.how, "TBDY Eq. 4.9, 4.5.10.2", value, "kN", **inputs)
        gravity = Value(self._gravity.shear[case.section, row, case.combination])
        found: Value = tbdy2018.design_shear(seismic, self._quake.system.d, gravity)
        return found

    def _storey(self, number: int, checked: Sequence[tuple[PierCheck, Mask]]) -> StoreyCheck:
        task, level = self._task, self._task.levels[number]
        rows = [row for row, pier in enumerate(task.piers) if pier.level == number]
        checks, piers = [checked[row][0] for row in rows], [task.piers[row] for row in rows]
        shears, fails = (
            np.hsplit(self._lateral.shear[0, rows], 2),
            np.hsplit(np.array([checked[r][1] for r in rows]), 2),
        )
        totals = self._storey_shears[0][number], self._storey_shears[1][number]
        findings = []
        for axis in (0, 1):
            drift = float(np.abs(self._response.drift[rows] @ self._quake.drift_cases(axis)).max())
            # The equivalent wall's stiffness is that of the whole section.
            drift /= self._figures.cracked_stiffness if task.method == "equivalent-wall" else 1.0
            height = max(pier.storey_height for pier in piers)
            failing = lateral.unknown_failing_walls(checks, "shear_resistance") or lateral.failing_walls(
                piers, axis, shears[axis], fails[axis], totals[axis], "TBDY 15.8.8"
            )
            ratio = tbdy2018.drift_ratio(self._quake.system.r, task.importance, Value(drift), height)
            findings.append(failing | {"drift_ratio": ratio, "torsion_ratio": Value(self._quake.torsion[axis][number])})
        return lateral.storey_check(level, totals, checks, findings)
