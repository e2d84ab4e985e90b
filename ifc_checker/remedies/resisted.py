"""Finds the largest S_DS at which a building passes its pack's stress rules."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ifc_checker.analysis.limit_state import LimitStateCheck
from ifc_checker.analysis.results import Finding, StressCheck, Worst, utilisation
from ifc_checker.analysis.trace import Value
from ifc_checker.base.text import Text
from ifc_checker.base.units import Count
from ifc_checker.base.values import Reading, UndeterminedError, Unknown
from ifc_checker.engine.evaluate import Evaluator, Outcome
from ifc_checker.engine.pack import Rule
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.direction import DirectionFacts
from ifc_checker.facts.piers import LoadedPierFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.facts.subject import Subject
from ifc_checker.facts.vocabulary import STRESS_FACTS

_STEPS_PER_G: Count = 1000
"""The S_DS resisted is found to a thousandth of g, and rounded down."""
_MOST_STEPS: Count = 4 * _STEPS_PER_G
"""A project file can give no higher S_DS, so the search ends there."""

_NOT_AMONG_THE_WORST = Unknown(Text("", ""))
_ALLOWABLE_PAIRS = (("axial_stress", "allowable_axial_stress"), ("shear_stress", "allowable_shear_stress"))


class Resisted(NamedTuple):
    sds: float
    answers: Mapping[str, str]
    """The reading that it holds under, by the keys of the table `analysis` that the project file leaves open."""


def is_missed(outcome: Outcome) -> bool:
    """Whether an outcome stands in the way of a pass by its figures, and not for want of an input."""
    return not outcome.is_advice and (
        outcome.verdict == "fail" or (outcome.verdict == "undetermined" and not outcome.missing)
    )


class StressRules:
    """The binding rules of a pack that read the stress check. They are applied to each storey's worst numbers."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._evaluator = Evaluator()
        binding = (rule for rule in rules if rule.entry.severity == "error" and rule.facts_used & STRESS_FACTS)
        self.rules = [replace(rule, labels=[]) for rule in binding]

    def missed(self, building_facts: BuildingFacts, instead: Sequence[LimitStateCheck] = ()) -> Rule | None:
        """A rule that the building misses on its own site, under any reading or zone, or in the checks given `instead`.

        Where a pier's resistance is not known, this raises an UndeterminedError: that is no pass.
        """
        stress = building_facts.stress
        if cause := stress.unknown_resistance:
            raise UndeterminedError(cause)
        readings = (solved.worst_at(solved.sds) for solved in instead or [solved for _, solved in stress.readings])
        tried = readings if stress.readings else map(_worst_of, stress.checks)
        return next(filter(None, (self._missed(building_facts, storeys) for storeys in tried)), None)

    def least_resisted(self, building_facts: BuildingFacts, at_most: Resisted | None = None) -> Resisted | None:
        """What the building resists under its strictest reading, or `at_most` if less. None if it is not known."""
        least = at_most
        for answers, passes, site in self._searches(building_facts):
            if least is None or (least.sds and not passes(least.sds)):
                least = Resisted(_largest(passes, least.sds if least else site), answers)
        return least

    def most_resisted(self, building_facts: BuildingFacts, least: Resisted) -> Resisted:
        """What it resists under its most liberal reading."""
        most = least
        for answers, passes, _ in self._searches(building_facts):
            if answers != most.answers and passes(above := most.sds + 1 / _STEPS_PER_G):
                most = Resisted(_largest(passes, above), answers)
        return most

    def _searches(self, facts: BuildingFacts) -> Iterator[tuple[Mapping[str, str], Callable[[float], bool], float]]:
        def passes(solved: LimitStateCheck, sds: float) -> bool:
            return self._missed(facts, solved.worst_at(sds)) is None

        # The equivalent wall passes nothing.
        if self.rules and facts.inputs.method != "equivalent-wall" and not facts.stress.unknown_resistance:
            yield from ((answers, partial(passes, solved), solved.sds) for answers, solved in facts.stress.readings)

    def _missed(self, building_facts: BuildingFacts, storeys: Sequence[Worst]) -> Rule | None:
        for subject, numbers in _subjects(building_facts, storeys):
            read = partial(_read, subject, numbers)
            for rule in self.rules:
                if rule.entry.subject == subject.kind and is_missed(self._evaluator.evaluate(rule, read)):
                    return rule
        return None


def _subjects(building_facts: BuildingFacts, storeys: Sequence[Worst]) -> Iterator[tuple[Subject, Mapping[str, float]]]:
    whole: dict[str, float] = {}
    for storey_facts, worst in zip(building_facts.parts(StoreyFacts), storeys, strict=True):
        if worst.pier:
            bends = dict.fromkeys(("tension_steel", "bending_checked"), "bending_moment" in worst.of_piers)
            yield LoadedPierFacts(storey_facts, worst.pier), worst.of_piers | bends
        for direction, findings in zip(storey_facts.parts(DirectionFacts), worst.of_directions, strict=True):
            numbers = _numbers(findings)
            whole |= {name: max(number, whole.get(name, number)) for name, number in numbers.items()}
            yield direction, numbers
    yield building_facts, whole


def _numbers(findings: Mapping[str, Finding]) -> dict[str, float]:
    return {name: finding.number for name, finding in findings.items() if isinstance(finding, Value)}


def _read(subject: Subject, numbers: Mapping[str, float], name: str) -> Reading:
    return numbers.get(name, _NOT_AMONG_THE_WORST) if name in STRESS_FACTS else subject.read(name)


def _worst_of(check: StressCheck) -> list[Worst]:
    """The same from a finished check of allowable stresses."""
    storeys = []
    for storey in check.storeys:
        masonry = [pier for pier in storey.piers if not pier.pier.is_concrete]
        numbers: dict[str, float] = {}
        for demand, limit in _ALLOWABLE_PAIRS if masonry else ():
            worst = max(masonry, key=lambda one: utilisation(one.findings.get(demand), one.findings.get(limit)) or 0.0)
            numbers |= {name: number for name, number in _numbers(worst.findings).items() if name in (demand, limit)}
        storeys.append(Worst(masonry[0].pier if masonry else None, numbers, storey.findings))
    return storeys


def _largest(passes: Callable[[float], bool], start: float) -> float:
    """The largest S_DS that passes, by doubling and halving. It lies on the same side of `start` as the verdict."""
    low, high = 0, math.ceil(round(start * _STEPS_PER_G, 6))
    if passes(start):
        low = math.floor(round(start * _STEPS_PER_G, 6))
        while (high := min(2 * low + 1, _MOST_STEPS + 1)) <= _MOST_STEPS and passes(high / _STEPS_PER_G):
            low = high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if passes(middle / _STEPS_PER_G) else (low, middle)
    return low / _STEPS_PER_G
