"""The strength check of TBDY 2018: in full on the building's own site, and in brief on any other."""

from copy import copy
from functools import cached_property
from itertools import chain

import numpy as np

from ifc_checker.analysis import lateral, site, tbdy2018
from ifc_checker.analysis.capacity import Loaded, used
from ifc_checker.analysis.demands import EACH_PIER
from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.layout import AXES, FOOT, X, Y
from ifc_checker.analysis.pier_checks import PierChecks
from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.results import Finding, PierCheck, StoreyCheck, StressCheck, Worst
from ifc_checker.analysis.solved import Solved
from ifc_checker.analysis.task import Task
from ifc_checker.analysis.trace import Value, steps_of
from ifc_checker.base.text import Text
from ifc_checker.model.elements import Array, Mask
from ifc_checker.model.project import Reinforcement


class LimitStateCheck:
    """Solves the structure when it is made. `result` checks it on its site, and `worst_at` on any other."""

    def __init__(self, task: Task, figures: LimitStateFigures) -> None:
        self._solved = solved = Solved(task, figures)
        self._task, self._figures, self._demands = solved.task, solved.figures, solved.demands
        self.sds = solved.demands.quake.spectrum.sds.number
        too_slender = (limit for limit in solved.axial_resistances.values() if isinstance(limit, Text))
        self.unknown_resistance = next(chain(solved.causes.values(), () if task.is_existing else too_slender), None)
        """Why it is not known what some pier resists. In an existing building, a too slender one is substandard."""
        self._piers = [solved.task.piers[row] for row in solved.sections]
        levels = np.array([pier.level for pier in self._piers])
        self._in_storeys = [np.flatnonzero(levels == number) for number in range(len(task.levels))]

    def result(self) -> StressCheck:
        task, figures, demands, loaded = self._task, self._figures, self._demands, self._solved.loaded()
        quake, response = demands.quake, demands.response
        shares = loaded.shares()
        piers, fails = PierChecks(self._solved, loaded, shares).all(), ~loaded.resists_shear(shares)
        storeys = tuple(self._storey(number, piers, loaded, fails) for number in range(len(task.levels)))
        design_class = site.design_class(quake.spectrum.sds, figures)
        height_class = site.height_class(quake.height, int(design_class.number), figures)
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
            stresses=response.stresses(task.load_shares.factors, demands.cases) if response.stresses else [],
        )

    def worst_at(self, sds: float) -> list[Worst]:
        """Each storey's worst numbers at an S_DS of the site's spectral shape. They have no trace, and come quickly."""
        solved, scale = self._solved, sds / self.sds
        loaded = solved.loaded(scale)
        pairs = self._pairs(loaded, loaded.shares(all_or_nothing=not self._task.is_existing))
        shears, resisted = pairs["shear_force", "shear_resistance"]
        storeys = []
        for number, own in enumerate(self._in_storeys):
            of_piers: dict[str, float] = {}
            for names, pair in pairs.items() if len(own) else ():
                demands, limits = (numbers[:, own] for numbers in np.broadcast_arrays(*pair))
                worst = used(demands, limits).argmax()
                of_piers |= zip(names, (float(demands.flat[worst]), float(limits.flat[worst])), strict=True)
            failing = self._failing(number, loaded, shears >= resisted, scale)
            directions = [
                one | {"drift_ratio": scale * drift} for one, drift in zip(failing, self._drifts[number], strict=True)
            ]
            storeys.append(Worst(self._piers[own[0]] if len(own) else None, of_piers, directions))
        return storeys

    def with_bars(self, bars: Reinforcement) -> "LimitStateCheck":
        """It serves `usages` and `worst_at` only: the traces of `result` would show the first bars."""
        other = copy(self)
        other._solved = self._solved.with_bars(bars)
        return other

    def usages(self, redistributed: bool = True) -> dict[Pier, dict[str, float]]:
        """How much of each resistance each masonry pier uses on the site, under the name of the demand's fact."""
        loaded = self._solved.loaded()
        pairs = self._pairs(loaded, loaded.shares() if redistributed else 1.0) if self._piers else {}
        worst = {demand: used(*pair).max(EACH_PIER).tolist() for (demand, _), pair in pairs.items()}
        return {pier: {name: shares[own] for name, shares in worst.items()} for own, pier in enumerate(self._piers)}

    def _pairs(self, loaded: Loaded, shares: Array | float) -> dict[tuple[str, str], tuple[Array, Array]]:
        """Each demand with its resistance in all load cases, under the names of their facts."""
        solved, resistance, forces = self._solved, self._solved.resistance, loaded.forces
        moments = forces.moment(shares)
        pairs = {
            ("axial_force", "axial_resistance"): (solved.largest_axial(loaded), solved.axial_limits[:, None, None]),
            ("shear_force", "shear_resistance"): (forces.shear(shares), resistance.shear(forces.axial, moments)),
        }
        if resistance.checks_bending:
            has_bars = resistance.section.bars + resistance.section.is_anchored > 0
            depths = resistance.compression_depth(forces.axial) * has_bars
            pairs["bending_moment", "bending_resistance"] = np.abs(moments), resistance.bending(forces.axial)
            pairs["compression_depth", "balanced_depth"] = depths, resistance.balanced_depth()
        return pairs

    @cached_property
    def _drifts(self) -> list[list[Value]]:
        """Each storey's drift ratio on the site, in x and in y."""
        task, quake = self._task, self._demands.quake
        drifts = [np.abs(self._demands.response.drift @ quake.drift_cases(axis)).max(1) for axis in AXES]
        # The equivalent wall's stiffness is that of the uncracked section.
        cracked = self._figures.cracked_stiffness.number if task.method == "equivalent-wall" else 1.0
        ratios = []
        for number in range(len(task.levels)):
            rows = [row for row, pier in enumerate(task.piers) if pier.level == number]
            height = max(task.piers[row].storey_height for row in rows)
            largest_drifts = (Value(drift[rows].max() / cracked) for drift in drifts)
            ratios.append(
                [tbdy2018.drift_ratio(quake.system.r, task.importance, one, height) for one in largest_drifts]
            )
        return ratios

    def _failing(self, number: int, loaded: Loaded, shear_fails: Mask, scale: float) -> list[dict[str, Finding]]:
        """What a storey's failing piers carry, in x and in y. TBDY 15.8.8 counts those that fail in shear."""
        own = self._in_storeys[number]
        piers = [self._piers[row] for row in own.tolist()]
        is_crushed = self._solved.largest_axial(loaded)[:, own].max(EACH_PIER) > self._solved.axial_limits[own]
        is_substandard = is_crushed | np.array([pier in self._task.substandard for pier in piers], dtype=bool)
        # The load cases in x come before those in y.
        shears = np.hsplit(loaded.forces.quake_shear[FOOT, own, 0], len(AXES))
        fails = np.hsplit(np.asarray(shear_fails[:, own].any((0, 2))), len(AXES))
        findings = []
        for axis in AXES:
            total = scale * self._demands.storey_shears[axis][number]
            failing, with_substandard = (
                lateral.failing_walls(piers, axis, shears[axis], mask, total, "TBDY 15.8.8")
                for mask in (fails[axis], fails[axis] | is_substandard[:, None])
            )
            findings.append(failing | {"substandard_share": with_substandard["failing_share"]})
        return findings

    def _storey(self, number: int, piers: list[PierCheck], loaded: Loaded, shear_fails: Mask) -> StoreyCheck:
        demands, checks = self._demands, [check for check in piers if check.pier.level == number]
        unknown = lateral.unknown_failing_walls(checks, "shear_resistance")
        findings = [
            (unknown | {"substandard_share": unknown["failing_share"]} if unknown else failing)
            | {"drift_ratio": drift}
            | demands.quake.irregularity(axis, number)
            for axis, failing, drift in zip(
                AXES, self._failing(number, loaded, shear_fails, 1.0), self._drifts[number], strict=True
            )
        ]
        totals = demands.storey_shears[X][number], demands.storey_shears[Y][number]
        return lateral.storey_check(self._task.levels[number], totals, checks, findings)
