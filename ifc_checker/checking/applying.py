"""Applies a pack's rules to their subjects."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ifc_checker.base.values import Unknown
from ifc_checker.engine.evaluate import Evaluator, Outcome
from ifc_checker.engine.pack import Rule
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.model import ModelFacts, UnreadableFacts
from ifc_checker.facts.piers import PierFacts
from ifc_checker.facts.subject import Subject
from ifc_checker.facts.vocabulary import SUBJECTS
from ifc_checker.facts.walls import WallFacts
from ifc_checker.remedies.advice import own_words


class Applied(NamedTuple):
    rule: Rule
    subject: Subject
    outcome: Outcome


def apply_rules(rules: Sequence[Rule], model: ModelFacts) -> list[Applied]:
    """In the order of the rules, and only where they apply."""
    evaluator, buildings = Evaluator(), list(model.parts(BuildingFacts))
    found: dict[Rule, list[Applied]] = {}
    # What is disqualified must be known before anything is counted.
    for rule in sorted(rules, key=lambda one: (not one.entry.disqualifies, one.entry.subject != "building")):
        kind = SUBJECTS[rule.entry.subject]
        wholes: Sequence[Subject] = [model] if kind in (ModelFacts, UnreadableFacts) else buildings
        found[rule] = list(_apply(evaluator, rule, [one for whole in wholes for one in whole.parts(kind)]))
        for _, subject, outcome in found[rule] if rule.entry.disqualifies else ():
            if isinstance(subject, BuildingFacts) and outcome.verdict != "pass":
                buildings.remove(subject)
            elif isinstance(subject, WallFacts | PierFacts) and not model.is_existing:
                _disqualify(subject, outcome)
    return [applied for rule in rules for applied in found[rule]]


def _apply(evaluator: Evaluator, rule: Rule, subjects: Sequence[Subject]) -> Iterator[Applied]:
    for subject in subjects:
        outcome = evaluator.evaluate(rule, subject.read)
        if outcome.verdict == "pass" and outcome.missing and outcome.limit is None:
            # A figure with no limit has nothing to say but its value, and that is not known.
            outcome = Outcome("undetermined", missing=outcome.missing)
        elif outcome.verdict == "undetermined" and outcome.missing is None:
            outcome = outcome._replace(missing=Unknown(own_words(rule, outcome) or rule.title))
        if outcome.verdict != "not-applicable":
            yield Applied(rule, subject, outcome)


def _disqualify(subject: WallFacts | PierFacts, outcome: Outcome) -> None:
    if outcome.verdict == "fail":
        subject.building.disqualified.update(subject.piers)
    elif outcome.verdict == "undetermined" and outcome.missing:
        subject.building.doubt = subject.building.doubt or outcome.missing.cause
