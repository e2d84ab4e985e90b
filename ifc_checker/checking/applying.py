"""Applies a pack's rules to their subjects.

Each building goes through three steps, whatever the order of the rules in the pack:

1. The rules that disqualify a building. The first that it does not pass ends its check.
2. The rules that disqualify a wall or a pier. They give a `Disqualified`, and each sees what those before it left.
3. All other rules, on facts that are made with that value.

Before that, `walls_to_set_aside` finds the walls for which the plan is read again, with them as partitions.

Nothing is written into facts. Where a rule leaves out more piers, the building's facts are made anew.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Unknown
from ifc_checker.engine.evaluate import Evaluator, Outcome, Reader
from ifc_checker.engine.pack import Rule
from ifc_checker.engine.pack_file import Severity
from ifc_checker.facts.building import BuildingFacts, Disqualified
from ifc_checker.facts.doubtful import UnexplainedFacts
from ifc_checker.facts.model import ModelFacts, UnreadableFacts
from ifc_checker.facts.piers import LoadedPierFacts, PierFacts
from ifc_checker.facts.subject import Subject
from ifc_checker.facts.vocabulary import STRESS_FACTS, SUBJECTS
from ifc_checker.facts.walls import WallFacts
from ifc_checker.remedies.advice import own_words

_OUTSIDE_BUILDINGS = (ModelFacts.kind, UnreadableFacts.kind, UnexplainedFacts.kind)
_FOR_EARLY_DESIGN = Text(
    "The equivalent wall leaves out torsion and overturning, and no code accepts it, so it gives no pass. Check again "
    "with --method piers or shell.",
    "Eşdeğer duvar burulmayı ve devrilmeyi içermez; hiçbir yönetmelik kabul etmediğinden uygunluk vermez. --method "
    "piers veya shell ile yeniden kontrol edin.",
)


class Applied(NamedTuple):
    """The outcome of one rule on one subject that it applies to."""

    rule: Rule
    subject: Subject
    outcome: Outcome

    @property
    def severity(self) -> Severity:
        return "advice" if self.outcome.is_advice else "error"


class AppliedRules(NamedTuple):
    applied: list[Applied]
    """They are in the order of the rules, and for one rule in the order of the buildings."""
    analysed: list[BuildingFacts]
    """The buildings whose stress check a rule needed, and for which it could be made."""


class _OneRule(NamedTuple):
    """What one rule gave on all its subjects in a building, or in the model."""

    applied: list[Applied]
    stressed: BuildingFacts | None
    """The building as the rule saw it, if the rule needed its stress check."""


def apply_rules(rules: Sequence[Rule], model_facts: ModelFacts) -> AppliedRules:
    evaluator = Evaluator()
    by_rule: dict[Rule, list[Applied]] = {rule: [] for rule in rules}
    building_rules = [rule for rule in by_rule if rule.entry.subject not in _OUTSIDE_BUILDINGS]
    for rule in by_rule:
        if rule.entry.subject in _OUTSIDE_BUILDINGS:
            by_rule[rule] = _apply(evaluator, rule, model_facts).applied
    analysed = []
    for building_facts in model_facts.parts(BuildingFacts):
        stressed = None
        for step in _check_building(evaluator, building_rules, building_facts):
            stressed = step.stressed or stressed
            for applied in step.applied:
                by_rule[applied.rule].append(applied)
        if stressed and stressed.stress.can_be_made:
            analysed.append(stressed)
    return AppliedRules(applied=[applied for rule in rules for applied in by_rule[rule]], analysed=analysed)


def _check_building(evaluator: Evaluator, rules: Sequence[Rule], building_facts: BuildingFacts) -> Iterator[_OneRule]:
    """Take one building through the three steps."""
    for rule in (rule for rule in rules if rule.entry.disqualifies and rule.entry.subject == BuildingFacts.kind):
        yield (step := _apply(evaluator, rule, building_facts))
        if any(applied.outcome.verdict != "pass" for applied in step.applied):
            return
    steps, building_facts = _disqualify(evaluator, rules, building_facts)
    yield from steps
    for rule in (rule for rule in rules if not rule.entry.disqualifies):
        yield _apply(evaluator, rule, building_facts)


def counted_under(rules: Sequence[Rule], building_facts: BuildingFacts) -> BuildingFacts:
    """The building without the piers that the rules disqualify."""
    _, counted = _disqualify(Evaluator(), rules, building_facts)
    return counted


def walls_to_set_aside(rules: Sequence[Rule], model_facts: ModelFacts) -> list[Applied]:
    """The misses that are only advice, but leave a wall out. Such a wall is a partition under this pack."""
    on_walls = [rule for rule in rules if rule.entry.disqualifies and rule.entry.subject == WallFacts.kind]
    buildings = [] if model_facts.is_existing else model_facts.parts(BuildingFacts)
    evaluator = Evaluator()
    outcomes = [one for building in buildings for rule in on_walls for one in _apply(evaluator, rule, building).applied]
    misses = [applied for applied in outcomes if applied.outcome.verdict == "fail"]
    must_bear = {applied.subject for applied in misses if not applied.outcome.is_advice}
    return [applied for applied in misses if applied.subject not in must_bear]


def _disqualify(
    evaluator: Evaluator, rules: Sequence[Rule], facts: BuildingFacts
) -> tuple[list[_OneRule], BuildingFacts]:
    steps = []
    for rule in (rule for rule in rules if rule.entry.disqualifies and rule.entry.subject != BuildingFacts.kind):
        steps.append(step := _apply(evaluator, rule, facts))
        if not facts.model_facts.is_existing:
            facts = facts.given(_with_misses(facts.disqualified, step.applied))
        elif rule.entry.subject == WallFacts.kind:
            # A wall of an existing building carries load, whether or not the code would allow it in a new one.
            missing = _with_misses(Disqualified(), step.applied).piers
            facts = facts.given(Disqualified(substandard=facts.disqualified.substandard | missing))
    return steps, facts


def _with_misses(before: Disqualified, walls_and_piers: Iterable[Applied]) -> Disqualified:
    """Add the piers that fail a rule. The first outcome that is undetermined says why the whole is not known."""
    piers, unknown_because = set(before.piers), before.unknown_because
    for applied in walls_and_piers:
        subject, outcome = applied.subject, applied.outcome
        assert isinstance(subject, WallFacts | PierFacts)
        if outcome.verdict == "fail":
            piers.update(subject.piers if isinstance(subject, WallFacts) else [subject.pier])
        elif outcome.verdict == "undetermined" and outcome.missing:
            unknown_because = unknown_because or outcome.missing.cause
    return Disqualified(piers=frozenset(piers), unknown_because=unknown_because)


def _apply(evaluator: Evaluator, rule: Rule, whole: ModelFacts | BuildingFacts) -> _OneRule:
    """Evaluate a rule on each of its subjects in a whole, and note whether that took the stress check."""
    kind = SUBJECTS[rule.entry.subject]
    # A rule may name a fact and never read it, as where its `when` is false.
    may_need_stress = not STRESS_FACTS.isdisjoint(rule.facts_used)
    applied, took_stress = [], False
    for subject in whole.parts(kind):
        facts_read: set[str] = set()
        outcome = _outcome(evaluator, rule, _noting(subject.read, facts_read) if may_need_stress else subject.read)
        if facts_read & STRESS_FACTS:
            took_stress = True
            if outcome.verdict == "pass" and whole.inputs.method == "equivalent-wall":
                outcome = outcome._replace(verdict="undetermined", missing=Unknown(_FOR_EARLY_DESIGN))
        if outcome.verdict != "not-applicable":
            applied.append(Applied(rule=rule, subject=subject, outcome=outcome))
    if isinstance(whole, BuildingFacts) and (
        took_stress or (kind is LoadedPierFacts and LoadedPierFacts.come_from_stress_check(whole))
    ):
        return _OneRule(applied=applied, stressed=whole)
    return _OneRule(applied=applied, stressed=None)


def _noting(read: Reader, names: set[str]) -> Reader:
    """A reader that adds the name of each fact that it reads to a set."""

    def read_and_note(name: str) -> Reading:
        names.add(name)
        return read(name)

    return read_and_note


def _outcome(evaluator: Evaluator, rule: Rule, read: Reader) -> Outcome:
    """Evaluate a rule on one subject, so that every undetermined outcome has a cause."""
    outcome = evaluator.evaluate(rule, read)
    if outcome.verdict == "pass" and outcome.missing and outcome.limit is None:
        # A figure with no limit has nothing to say but its value, and that is not known.
        return Outcome("undetermined", missing=outcome.missing, is_advice=outcome.is_advice)
    if outcome.verdict == "undetermined" and outcome.missing is None:
        return outcome._replace(missing=Unknown(own_words(rule, outcome) or rule.title))
    return outcome
