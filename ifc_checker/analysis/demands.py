"""The forces in every pier under every combination and load case of TBDY 2018, at any multiple of the site's S_DS."""

from typing import Any, NamedTuple

import numpy as np

from ifc_checker.analysis import lateral, mechanics, tbdy2018
from ifc_checker.analysis.earthquake import Earthquake, spectrum_of
from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.layout import AXES, DEAD, FOOT, X, Y
from ifc_checker.analysis.methods import respond
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.trace import Value, numbers_of, step
from ifc_checker.analysis.tributary import GravityLoad
from ifc_checker.base.units import Count
from ifc_checker.model.elements import Array
from ifc_checker.plan.result import DIRECTIONS

HEAVY, LIGHT = range(2)
"""The combinations of gravity and vertical earthquake, TBDY Eq. 4.11 and 4.12."""
EACH_PIER: tuple[Count, ...] = (0, 2, 3)
"""The axes of the forces' arrays that leave one entry for each pier: section, combination and lateral case."""


class Case(NamedTuple):
    """A place in the arrays of the forces."""

    section: int
    """It is FOOT, or else mid-height."""
    row: int
    combination: int
    """It is HEAVY or LIGHT."""
    lateral: int
    """The column of the earthquake's load case."""


class PierForces(NamedTuple):
    """Arrays over (section, pier, combination, lateral case). A share scales shear and moment, not axial force."""

    axial: Array
    quake_shear: Array
    quake_moment: Array
    gravity_shear: Array
    gravity_moment: Array
    overstrength: Value

    def shear(self, share: Array | float) -> Array:
        return tbdy2018.design_shear(share * self.quake_shear, self.overstrength, self.gravity_shear)

    def moment(self, share: Array | float) -> Array:
        return share * self.quake_moment + self.gravity_moment

    def at(self, *index: Any) -> "PierForces":
        """The forces at some places, with both sections of each."""
        *arrays, overstrength = self
        return PierForces._make([*(np.asarray(array)[:, *index] for array in arrays), overstrength])


class Demands:
    """Solves the structure when it is made. The methods that take a `Case` work one force out again, with its trace."""

    def __init__(self, task: Task, figures: LimitStateFigures) -> None:
        self._task, self._figures = task, figures
        spectrum = spectrum_of(task, figures)
        self.stiffness = [self._stiffness_of(pier) for pier in task.piers]
        moduli = [task.moduli_of(pier.material, pier.is_double_leaf).elastic.number for pier in task.piers]
        self.response = respond(task, numbers_of(self.stiffness), moduli, figures.cracked_stiffness.number)
        self.quake = Earthquake(task, figures, spectrum, self.response.flexibility)
        self.storey_shears = [lateral.storey_shears(load.forces) for load in self.quake.loads]
        self.cases = np.hstack([self.quake.cases(axis) for axis in AXES])
        self._loads = self.response.gravity.at_foot_and_middle()
        self._lateral = self.response.lateral.at_foot_and_middle().under(self.cases)
        self._bypassing = np.array([self._bypassing_load(pier) for pier in task.piers])
        self._vertical = (figures.vertical_share * tbdy2018.vertical_earthquake(spectrum.sds, 1.0)).number
        at_foot: tuple[Array, Array, Array] = tuple(self._loads.axial[FOOT].T)
        self.factored_gravity = tbdy2018.gravity_load(*at_foot, figures.dead_load_factor, figures.live_load_factor)

    def forces(self, scale: float | Array = 1.0) -> PierForces:
        """The forces under that multiple of the site's earthquake. The spectrum keeps its shape, so they are linear.

        An array gives each pier a multiple of its own, of the horizontal earthquake alone.
        """
        figures, vertical = self._figures, self._vertical * (1.0 if isinstance(scale, np.ndarray) else scale)
        # These factors are tbdy2018.heavy_combination and light_combination, to be applied to all forces at once.
        heavy = GravityLoad(dead=1 + vertical, live=1, snow=figures.seismic_snow_share.number)
        light = GravityLoad(dead=figures.least_dead_load_factor.number - vertical)
        gravity = self._loads.under(np.array([heavy, light]).T)
        gravity.axial[:, :, LIGHT] -= light.dead * self._bypassing
        gravity = gravity.each(lambda force: force[..., None])
        quake = self._lateral.each(lambda force: np.reshape(scale, (-1, 1, 1)) * force[:, :, None, :])
        arrays = gravity.axial + quake.axial, quake.shear, quake.moment, gravity.shear, gravity.moment
        return PierForces._make([*np.broadcast_arrays(*arrays), self.quake.system.d])

    def axial(self, case: Case) -> Value:
        figures = self._figures
        dead, live, snow = lateral.load_parts(self._loads.axial[case.section, case.row])
        if case.combination == LIGHT and (bypassing := self._bypassing[case.row]):
            dead = mechanics.without_joists(dead, Value(bypassing))
        vertical = tbdy2018.vertical_earthquake(self.quake.spectrum.sds.alone, dead)
        overturning = Value(self._lateral.axial[case.section, case.row, case.lateral])
        if case.combination == LIGHT:
            return tbdy2018.light_combination(
                dead, figures.least_dead_load_factor, overturning, figures.vertical_share, vertical
            )
        return tbdy2018.heavy_combination(
            dead, live, snow, figures.seismic_snow_share, overturning, figures.vertical_share, vertical
        )

    def gravity_axial(self, row: int) -> Value:
        figures, (dead, live, snow) = self._figures, lateral.load_parts(self._loads.axial[FOOT, row])
        return tbdy2018.gravity_load(dead, live, snow, figures.dead_load_factor, figures.live_load_factor)

    def shear(self, forces: PierForces, case: Case, share: float) -> Value:
        """V_Ed, where redistribution leaves the pier that share of its shear."""
        _, case_count = self.cases.shape
        axis, level = X if case.lateral < case_count / 2 else Y, self._task.piers[case.row].level
        inputs = {
            f"V_storey_{DIRECTIONS[axis]}": (Value(self.storey_shears[axis][level]), "kN"),
            "k": (self.stiffness[case.row], "kN/m"),
            "eccentricity": (self.quake.eccentricities[level].alone, ""),
        }
        seismic = step("V_E", self.response.how, "TBDY Eq. 4.9, 4.5.10.2", forces.quake_shear[case], "kN", inputs)
        if share != 1:
            seismic = tbdy2018.redistributed_shear(Value(share), seismic)
        return tbdy2018.design_shear(seismic, forces.overstrength, Value(forces.gravity_shear[case]))

    def moment(self, forces: PierForces, case: Case, share: float) -> Value:
        """The moment that acts with that share of the pier's shear."""
        seismic, gravity = Value(forces.quake_moment[case]), Value(forces.gravity_moment[case])
        place = "at the foot" if case.section == FOOT else "the mean of both ends, with N at mid-height"
        moment = abs(share * seismic.number + gravity.number)
        inputs = {"M_E": (seismic, "kNm"), "M_G": (gravity, "kNm")}
        if share == 1:
            return step("M_Ed", f"abs(M_E + M_G), {place}", "TBDY 11.3.4", moment, "kNm", inputs)
        inputs["r"] = Value(share), ""
        return step("M_Ed", f"abs(r·M_E + M_G), {place}", "TBDY 11.3.4", moment, "kNm", inputs)

    def _bypassing_load(self, pier: Pier) -> float:
        """The dead load nearest to a wall that joists carry past it. If unstated, they may run along any wall."""
        joists, loads = self._task.project.analysis.joists, self._task.takedown.storeys[pier.level]
        is_bypassed = joists in (None, pier.direction) and pier in loads.from_joists
        return float(loads.from_joists[pier][DEAD]) if is_bypassed else 0.0

    def _stiffness_of(self, pier: Pier) -> Value:
        task = self._task
        if task.method == "equivalent-wall":
            return task.wall_stiffness(pier)
        as_printed = task.project.analysis.stiffness == "as-printed"
        formula = tbdy2018.printed_pier_stiffness if as_printed else mechanics.fixed_pier_stiffness
        moduli, section = task.moduli_of(pier.material, pier.is_double_leaf), task.section_of(pier)
        gross = formula(moduli.elastic, moduli.shear, section.area, section.second_moment, pier.tier.free_height)
        return tbdy2018.cracked_stiffness(gross, self._figures.cracked_stiffness)
