"""Facts about piers: their size, and their forces and resistances."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Self

from ifc_checker.analysis.piers import Pier, kind_of_end
from ifc_checker.analysis.results import MODES, Mode, PierCheck
from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Sourced
from ifc_checker.facts.bars import BarFacts
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.materials import BearingWallFacts
from ifc_checker.facts.storey import InStorey, StoreyFacts
from ifc_checker.facts.stress import OTHER_PROCEDURE
from ifc_checker.facts.subject import from_stress_check, number, truth, word
from ifc_checker.plan.result import Place, Placed, Stretch

_NO_MODE = Text("The pier's resistance is not known.", "Duvar parçasının dayanımı bilinmiyor.")


class _OnePier(InStorey, BearingWallFacts):
    def __init__(self, storey_facts: StoreyFacts, pier: Pier) -> None:
        super().__init__(storey_facts)
        self.pier = pier

    @cached_property
    def place(self) -> Place:
        pier = self.pier
        name = pier.part.title(pier.name, Text("pier", "duvar parçası"))
        if pier.name.lower() == pier.direction:
            name = Text("equivalent wall {name}", "eşdeğer duvar {name}")(name=pier.name)
        return self.storey_facts.place_of(name, pier.stretches)._replace(direction=pier.direction)

    @property
    def key(self) -> tuple[object, ...]:
        *_, number_in_line = self.pier.name.split(".")
        return self.pier.part.wall.global_id, number_in_line

    @property
    def _main_piece(self) -> Placed:
        return self.pier.part

    @property
    def _thickness(self) -> float:
        return min(self.pier.thickness, self.pier.part.thickness)

    @number(
        "m",
        "The length of the pier in plan, along its wall and through any junctions. That of an equivalent wall is the "
        "sum of what its piers add to its direction.",
    )
    def length(self) -> Reading:
        return self.pier.length


class PierFacts(_OnePier, BarFacts):
    """A pier is the solid wall between openings or the ends of a line, of one thickness and one material."""

    kind = "pier"

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        return [cls(parent, pier) for pier in parent.piers]

    @property
    def _with_bars(self) -> tuple[Stretch, ...]:
        return self.pier.stretches

    @number(
        "m",
        "The height from sill to head of the tallest opening beside the pier. With none, it is the clear height of "
        "its line.",
    )
    def opening_height(self) -> Reading:
        return max(self.pier.opening_heights, default=self.pier.tier.clear_height)

    @truth("True if one of the pier's ends is a free end of its wall, or lies in a corner or a junction.")
    def ends_the_wall(self) -> Reading:
        return any(kind_of_end(self.pier.line, tip) not in ("jambs", None) for tip in self.pier.stretch.interval)


class LoadedPierFacts(_OnePier):
    """This is a counted pier in the stress check or, with the equivalent-wall method, a direction's whole wall."""

    kind = "loaded_pier"

    @classmethod
    def within(cls, parent: StoreyFacts) -> Iterable[Self]:
        building_facts = parent.building_facts
        if cls.come_from_stress_check(building_facts) and building_facts.stress.can_be_made:
            return [cls(parent, check.pier) for check in building_facts.stress.checks[0].storeys[parent.index].piers]
        # Where equivalent walls cannot be made, the piers stand in, and each of their facts gives the cause.
        return [cls(parent, pier) for pier in parent.piers if pier not in building_facts.disqualified.piers]

    @staticmethod
    def come_from_stress_check(building_facts: BuildingFacts) -> bool:
        """Whether the subjects themselves are equivalent walls, which it takes the stress check to make."""
        return building_facts.inputs.method == "equivalent-wall"

    @property
    def _checks(self) -> list[PierCheck]:
        return self.building_facts.stress.checks_of(self.pier)

    def _finding(self, name: str) -> Reading:
        findings = [check.findings.get(name, OTHER_PROCEDURE(name=name)) for check in self._checks]
        return self.building_facts.stress.reading_of(findings)

    def _mode(self, of_check: Callable[[PierCheck], Mode | None]) -> Reading:
        modes = map(of_check, self._checks)
        return self.building_facts.stress.reading_of(
            [Sourced(mode, "calculated") if mode else _NO_MODE for mode in modes]
        )

    @number(
        "MPa",
        "The vertical stress σ at the pier's foot under G + n·Q, by the 2007 code. It is not known under a pack that "
        "uses another stress check, or where an input is missing.",
    )
    @from_stress_check
    def axial_stress(self) -> Reading:
        return self._finding("axial_stress")

    @number(
        "MPa",
        "The allowable compressive stress f_em of the 2007 code, reduced for slenderness and knowledge. It is not "
        "known for concrete, past the code's table of slenderness, under another stress check, or where an input is "
        "missing.",
    )
    @from_stress_check
    def allowable_axial_stress(self) -> Reading:
        return self._finding("allowable_axial_stress")

    @number(
        "MPa",
        "The largest shear stress τ in the pier under the earthquake, torsion included, by the 2007 code. It is not "
        "known under a pack that uses another stress check, or where an input is missing.",
    )
    @from_stress_check
    def shear_stress(self) -> Reading:
        return self._finding("shear_stress")

    @number(
        "MPa",
        "The allowable shear stress τ_em of the 2007 code, under the pier's vertical stress. It is not known for "
        "concrete, under another stress check, or where an input is missing.",
    )
    @from_stress_check
    def allowable_shear_stress(self) -> Reading:
        return self._finding("allowable_shear_stress")

    @number(
        "kN",
        "The largest design axial force N_Ed in the pier over all combinations of TBDY 2018. It is not known under a "
        "pack that uses another stress check, or where an input is missing.",
    )
    @from_stress_check
    def axial_force(self) -> Reading:
        return self._finding("axial_force")

    @number(
        "kN",
        "The design axial resistance N_Rd of the pier by TBDY 2018. It is not known for concrete, under another "
        "stress check, or where an input is missing.",
    )
    @from_stress_check
    def axial_resistance(self) -> Reading:
        return self._finding("axial_resistance")

    @number(
        "kN",
        "The design shear force V_Ed of TBDY 2018, with the overstrength factor and after any redistribution, in the "
        "combination that governs the pier's shear. It is not known under a pack that uses another stress check, or "
        "where an input is missing.",
    )
    @from_stress_check
    def shear_force(self) -> Reading:
        return self._finding("shear_force")

    @number(
        "kN",
        "The design shear resistance V_Rd of TBDY 2018, in the combination that governs the pier's shear. Where "
        "the moment lowers it, so that the pier rocks or fails, it is the shear that just reaches V_Rd. It is not "
        "known for concrete, under another stress check, or where an input is missing.",
    )
    @from_stress_check
    def shear_resistance(self) -> Reading:
        return self._finding("shear_resistance")

    @number(
        "",
        "The share of the horizontal earthquake load under which the pier still resists its shear, up to 1. It is "
        "not known for concrete, or where an input is missing.",
    )
    @from_stress_check
    def resisted_share(self) -> Reading:
        return self._finding("resisted_share")

    @word(MODES, "The way in which the pier gives way under shear. It is not known where its resistance is not.")
    @from_stress_check
    def shear_mode(self) -> Reading:
        return self._mode(lambda check: check.shear_mode)

    @word(
        MODES,
        "The way in which the pier gives way first, by whichever of its checks it uses most. It is not known where "
        "its resistance to shear is not.",
    )
    @from_stress_check
    def mode(self) -> Reading:
        return self._mode(lambda check: check.governing[1])

    @truth(
        "True if the stress check of TBDY 2018 counts bars in tension in the pier: in a tie-column, at its ends or "
        "between its panels. It is not known where the stress check lacks an input."
    )
    @from_stress_check
    def tension_steel(self) -> Reading:
        return "balanced_depth" in self._checks[0].findings

    @truth(
        "True if the stress check of TBDY 2018 checks the pier in bending, as it does in every system but "
        "unreinforced masonry. It is not known where the stress check lacks an input."
    )
    @from_stress_check
    def bending_checked(self) -> Reading:
        return "bending_resistance" in self._checks[0].findings

    @number(
        "kNm",
        "The design moment M_Ed of TBDY 2018, in the combination that governs the pier's bending. It is known only "
        "where `bending_checked` is true and the bars are given.",
    )
    @from_stress_check
    def bending_moment(self) -> Reading:
        return self._finding("bending_moment")

    @number(
        "kNm",
        "The design moment resistance M_Rd of TBDY 2018, in the combination that governs the pier's bending. It is "
        "known only where `bending_checked` is true and the bars are given.",
    )
    @from_stress_check
    def bending_resistance(self) -> Reading:
        return self._finding("bending_resistance")

    @number(
        "m",
        "The depth of the stress block along the pier under its largest axial force in the earthquake (TBDY 2018). "
        "It is known only where `tension_steel` is true and the bars are given.",
    )
    @from_stress_check
    def compression_depth(self) -> Reading:
        return self._finding("compression_depth")

    @number(
        "m",
        "The depth of compression at which the masonry crushes just as the bars yield (TBDY 2018). It is known only "
        "where `tension_steel` is true and the bars are given.",
    )
    @from_stress_check
    def balanced_depth(self) -> Reading:
        return self._finding("balanced_depth")
