"""Facts about piers: their size, and their forces and resistances."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from ifc_checker.analysis.piers import Pier
from ifc_checker.analysis.results import PierCheck
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, UndeterminedError
from ifc_checker.facts.storey import OTHER_PROCEDURE, StoreyFacts
from ifc_checker.facts.stress import reading_of
from ifc_checker.facts.subject import Subject, number, truth
from ifc_checker.facts.walls import Built
from ifc_checker.plan.result import Place, Placed


class _OnePier(Subject, Built):
    part_of = StoreyFacts

    def __init__(self, storey: StoreyFacts, pier: Pier) -> None:
        super().__init__(storey)
        self._storey, self.building, self.piers = storey, storey.building, [pier]

    @cached_property
    def place(self) -> Place:
        pier = self.piers[0]
        name = pier.part.title(pier.name, Text("pier", "duvar parçası"))
        if pier.name.lower() == pier.direction:
            name = Text("equivalent wall {name}", "eşdeğer duvar {name}")(name=pier.name)
        return self._storey.place_of(name, pier.stretches)._replace(direction=pier.direction)

    @property
    def key(self) -> tuple[object, ...]:
        pier = self.piers[0]
        return pier.part.wall.global_id, pier.name.rpartition(".")[2]

    @property
    def _part(self) -> Placed:
        return self.piers[0].part

    @number("m", "In plan.")
    def length(self) -> Reading:
        return self.piers[0].length


class PierFacts(_OnePier):
    """Solid wall between openings or line ends, of one thickness and one material."""

    kind = "pier"

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        return [cls(parent, pier) for pier in parent.building.loading.piers[parent.index]]

    @number("m", "Of the higher opening beside it; with none, the wall's clear height.")
    def opening_height(self) -> Reading:
        return max(self.piers[0].opening_heights, default=self.piers[0].line.clear_height)


class LoadedPierFacts(_OnePier):
    """A counted pier in the stress check; with the equivalent-wall method, a direction's whole wall."""

    kind = "loaded_pier"

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        building = parent.building
        piers = [pier for pier in building.loading.piers[parent.index] if pier not in building.disqualified]
        if building.model.case.method == "equivalent-wall":
            try:
                piers = [check.pier for check in building.stress.checks[0].storeys[parent.index].piers]
            except UndeterminedError:
                # The piers stand in, and each of their facts gives the cause.
                return [cls(parent, pier) for pier in piers]
        return [cls(parent, pier) for pier in piers]

    @property
    def _checks(self) -> list[PierCheck]:
        return self.building.stress.checks_of(self.piers[0])

    def _finding(self, name: str) -> Reading:
        return reading_of([check.findings.get(name, OTHER_PROCEDURE(name=name)) for check in self._checks])

    @number("MPa", "σ at its foot under G + n·Q (2007).")
    def axial_stress(self) -> Reading:
        return self._finding("axial_stress")

    @number("MPa", "f_em, reduced for slenderness and knowledge (2007).")
    def allowable_axial_stress(self) -> Reading:
        return self._finding("allowable_axial_stress")

    @number("MPa", "τ under the earthquake, torsion included (2007).")
    def shear_stress(self) -> Reading:
        return self._finding("shear_stress")

    @number("MPa", "τ_em (2007).")
    def allowable_shear_stress(self) -> Reading:
        return self._finding("allowable_shear_stress")

    @number("kN", "The largest N_Ed (2018).")
    def axial_force(self) -> Reading:
        return self._finding("axial_force")

    @number("kN", "N_Rd (2018).")
    def axial_resistance(self) -> Reading:
        return self._finding("axial_resistance")

    @number("kN", "V_Ed, with the overstrength factor, in the combination that governs (2018).")
    def shear_force(self) -> Reading:
        return self._finding("shear_force")

    @number("kN", "V_Rd in that combination (2018).")
    def shear_resistance(self) -> Reading:
        return self._finding("shear_resistance")

    @number("", "The share of the horizontal earthquake load under which it still resists its shear; at most 1.")
    def resisted_share(self) -> Reading:
        return self._finding("resisted_share")

    @truth("Bars at both ends take its bending (2018).")
    def tension_steel(self) -> Reading:
        return "bending_resistance" in self._checks[0].findings

    @number("kNm", "M_Ed in the combination that governs bending (2018).")
    def bending_moment(self) -> Reading:
        return self._finding("bending_moment")

    @number("kNm", "M_Rd in that combination (2018).")
    def bending_resistance(self) -> Reading:
        return self._finding("bending_resistance")

    @number("m", "Of the stress block under the largest axial force (2018).")
    def compression_depth(self) -> Reading:
        return self._finding("compression_depth")

    @number("m", "The depth at which the masonry crushes as the bars yield (2018).")
    def balanced_depth(self) -> Reading:
        return self._finding("balanced_depth")
