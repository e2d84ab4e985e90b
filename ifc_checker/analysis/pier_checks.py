"""Picks each pier's worst load cases under TBDY 2018, and works them out again with their traces."""

from functools import cached_property

import numpy as np

from ifc_checker.analysis import mechanics
from ifc_checker.analysis.capacity import Loaded, largest, used
from ifc_checker.analysis.demands import EACH_PIER, Case
from ifc_checker.analysis.resistance import Resistance
from ifc_checker.analysis.results import MODES, Finding, Mode, PierCheck, utilisation
from ifc_checker.analysis.solved import Solved
from ifc_checker.analysis.trace import Value, step
from ifc_checker.base.units import Count, Decimals, Kilonewtons, Share
from ifc_checker.model.elements import Array, Indices, Mask

_HALVINGS_OF_THE_EARTHQUAKE: Count = 10
"""They find the share of the earthquake that a failing pier resists to a thousandth."""
_EQUALLY_USED: Decimals = 4
"""Load cases that use a pier alike to these decimals differ only by how finely its capacity was found."""
_SAME_RESISTANCE: Share = 1e-4
"""A resistance that falls short of the capacity by less is the same: the moment takes nothing from it."""
_LEAST_SHEAR: Kilonewtons = 0.01
"""A smaller shear is none. A pier in tension seems to resist a little, since its axial force counts as 1 N."""

_IN_SHEAR = ("shear_resistance", "resisted_share")
_IN_BENDING = ("bending_moment", "bending_resistance", "compression_depth", "balanced_depth")


def _worst(usage: Array, row: int) -> Case:
    """The first case that uses most of a pier, from an array over (section, combination, lateral case)."""
    section, combination, column = map(int, np.unravel_index(usage.round(_EQUALLY_USED).argmax(), usage.shape))
    return Case(section=section, row=row, combination=combination, lateral=column)


class PierChecks:
    """`shares` are those that redistribution leaves. `own` is a pier's place in the arrays of the checked piers."""

    def __init__(self, solved: Solved, loaded: Loaded, shares: Array) -> None:
        self._solved, self._loaded, self._shares = solved, loaded, shares
        self._demands, self._forces = solved.demands, solved.demands.forces()

    def all(self) -> list[PierCheck]:
        places = {row: own for own, row in enumerate(self._solved.sections)}
        rows = range(len(self._solved.task.piers))
        return [self._checked(row, places[row]) if row in places else self._unchecked(row) for row in rows]

    def _checked(self, row: int, own: int) -> PierCheck:
        solved, demands, case = self._solved, self._demands, _worst(self._shear_usage[:, own], row)
        resistance, place = Resistance(solved.task, solved.figures, solved.sections[row]), case._replace(row=own)
        share, mode, axial = self._share(own, case), MODES[self._modes[place]], demands.axial(case)
        shear, moment = demands.shear(self._forces, case, share), demands.moment(self._forces, case, share)
        limit = resistance.shear(axial, moment)
        if self._shows_capacity[place]:
            multiple = Value(self._capacities[place])
            reached = resistance.shear(axial, mechanics.moment_at_capacity(multiple, moment))
            capacity, inputs = multiple.number * shear.number, {"V_Rd": (reached, "kN")}
            limit = step("V_C", "the shear that just reaches V_Rd", "TBDY 11.4.3", capacity, "kN", inputs)
        findings: dict[str, Finding] = {
            "axial_force": self._axial_force(row),
            "axial_resistance": solved.axial_resistances[row],
            "shear_force": shear,
            "shear_resistance": limit,
            "resisted_share": Value(self._resisted_shares[own]),
        }
        if resistance.checks_bending:
            findings |= self._bending(row, own, resistance)
        return self._check(row, axial.number, moment.number, findings, mode)

    def _bending(self, row: int, own: int, resistance: Resistance[Value]) -> dict[str, Finding]:
        demands, case = self._demands, _worst(self._bending_usage[:, own], row)
        findings: dict[str, Finding] = {
            "bending_moment": demands.moment(self._forces, case, self._share(own, case)),
            "bending_resistance": resistance.bending(demands.axial(case)),
        }
        if resistance.section.bars or resistance.section.is_anchored:
            heaviest = demands.axial(_worst(self._forces.axial[:, row], row))
            findings["compression_depth"] = resistance.compression_depth(heaviest)
            findings["balanced_depth"] = resistance.balanced_depth()
        return findings

    def _unchecked(self, row: int) -> PierCheck:
        """The forces of a concrete pier, or of one whose resistance is not known."""
        solved, forces = self._solved, self._forces
        case = _worst(forces.at(row).shear(1.0), row)
        shear, moment = self._demands.shear(forces, case, 1.0), self._demands.moment(forces, case, 1.0)
        findings: dict[str, Finding] = {"axial_force": self._axial_force(row), "shear_force": shear}
        if cause := solved.causes.get(row):
            findings |= dict.fromkeys((*_IN_SHEAR, *(_IN_BENDING if solved.resistance.checks_bending else ())), cause)
            findings["axial_resistance"] = solved.axial_resistances.get(row, cause)
        return self._check(row, float(forces.axial[case]), moment.number, findings, None)

    def _check(
        self, row: int, axial: float, moment: float, findings: dict[str, Finding], mode: Mode | None
    ) -> PierCheck:
        pier, shear = self._solved.task.piers[row], findings["shear_force"]
        assert isinstance(shear, Value)
        return PierCheck(
            pier=pier,
            height=pier.tier.free_height,
            stiffness=self._demands.stiffness[row].number,
            axial=axial,
            shear=shear.number,
            moment=moment,
            findings=findings,
            axial_utilisation=utilisation(findings["axial_force"], findings.get("axial_resistance")),
            shear_utilisation=utilisation(shear, findings.get("shear_resistance")),
            shear_mode=mode,
        )

    def _share(self, own: int, case: Case) -> float:
        return float(self._shares[own, case.combination, case.lateral])

    def _axial_force(self, row: int) -> Value:
        """A pier's largest compression, under factored gravity alone or in any case of the earthquake."""
        axial = self._forces.axial[:, row]
        if self._demands.factored_gravity[row] >= axial.max():
            return self._demands.gravity_axial(row)
        return self._demands.axial(_worst(axial, row))

    @cached_property
    def _shears(self) -> Array:
        return self._loaded.forces.shear(self._shares)

    @cached_property
    def _resistances(self) -> Array:
        forces = self._loaded.forces
        return self._loaded.resistance.shear(forces.axial, forces.moment(self._shares))

    @cached_property
    def _capacities(self) -> Array:
        """The multiples of their shears that the sections resist."""
        multiples = self._loaded.capacity(self._shares)
        return np.where((multiples < 1) & (multiples * self._shears < _LEAST_SHEAR), 0.0, multiples)

    @cached_property
    def _shows_capacity(self) -> Mask:
        """V_Rd falls as the shear rises. Under the demand it would overstate a miss, and a rocking pier's margin."""
        is_overstated = self._resistances < (1 - _SAME_RESISTANCE) * self._capacities * self._shears
        rocks: Mask = self._modes == MODES.index("rocking")
        return (self._shears >= _LEAST_SHEAR) & (is_overstated | rocks)

    @cached_property
    def _shear_usage(self) -> Array:
        return used(self._shears, np.where(self._shows_capacity, self._capacities * self._shears, self._resistances))

    @cached_property
    def _bending_usage(self) -> Array:
        forces = self._loaded.forces
        return used(np.abs(forces.moment(self._shares)), self._loaded.resistance.bending(forces.axial))

    @cached_property
    def _modes(self) -> Indices:
        forces = self._loaded.forces
        # A pier in tension has lifted off under any moment, so it is judged under its own.
        moments = forces.moment(self._shares) * np.where(self._capacities > 0, self._capacities, 1.0)
        return self._loaded.resistance.shear_modes(forces.axial, moments)

    @cached_property
    def _resisted_shares(self) -> Array:
        """The share of the horizontal earthquake that each pier resists. For one that fails, it has no help."""
        solved = self._solved

        def resists(loaded: Loaded, shares: Array | float) -> Mask:
            return np.asarray(loaded.resists_shear(shares).all(EACH_PIER))

        def holds(shares: Array) -> Mask:
            scales = np.ones(len(solved.task.piers))
            scales[solved.rows] = shares
            return resists(solved.loaded(scales), 1.0)

        resists_all = resists(self._loaded, self._shares)
        halvings = 0 if resists_all.all() else _HALVINGS_OF_THE_EARTHQUAKE
        return np.where(resists_all, 1.0, largest(holds, np.zeros(len(solved.rows)), 1.0, halvings))
