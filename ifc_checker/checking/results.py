"""Turns the outcomes of rules into results: ids, messages and remedies."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ifc_checker.base.text import Language, Text, digest_of, in_turn
from ifc_checker.base.values import Unknown
from ifc_checker.checking.applying import Applied
from ifc_checker.checking.messages import message_of
from ifc_checker.checking.turkish import worded, worded_trace
from ifc_checker.checking.waivers import waived
from ifc_checker.engine.evaluate import Outcome
from ifc_checker.engine.pack import Pack, Rule
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.doubtful import MismatchFacts
from ifc_checker.facts.model import ModelFacts
from ifc_checker.facts.subject import Subject
from ifc_checker.facts.vocabulary import STRESS_FACTS
from ifc_checker.plan.result import NAMELESS, Building, Place
from ifc_checker.remedies.advice import for_failure, own_words
from ifc_checker.remedies.trial import Trial
from ifc_checker.report.findings import Result

_NOTHING_APPLIED = Text(
    "No rule of the pack applies to this model, so nothing was checked. Choose another pack.",
    "Paketin hiçbir kuralı bu modele uygulanmıyor; hiçbir şey kontrol edilmedi. Başka bir paket seçin.",
)


class _SharedCause(NamedTuple):
    """What the undetermined outcomes have in common that are reported as one result."""

    rule_id: str
    building: Building | None
    cause: Text
    severity: str


class PackResults:
    """Makes the results of one pack, together with those of the scope rules that run with it."""

    def __init__(
        self,
        pack: Pack,
        scope_rules: Sequence[Rule],
        model_facts: ModelFacts,
        language: Language,
        with_remedies: bool = True,
        tried: Mapping[Building, Text] | None = None,
    ) -> None:
        """`tried` says for each building what would make it pass its stress check."""
        self._tried = tried or {}
        self._pack, self._scope_rules, self._model_facts = pack, scope_rules, model_facts
        self._language, self._with_remedies = language, with_remedies
        self._trial = Trial(pack.rules)
        self._id_counts: Counter[str] = Counter()

    def of(self, outcomes: Sequence[Applied]) -> list[Result]:
        """List the outcomes in their order, and then each rule of the pack that applied to nothing."""
        results = list(self._listed(_without_repeats(outcomes)))
        own_outcomes = [applied for applied in outcomes if applied.rule not in self._scope_rules]
        waivers = self._model_facts.inputs.project.waivers
        is_open = any(waived(result, waivers, self._language).verdict == "undetermined" for result in results)
        if not is_open and not self._checks_anything(own_outcomes):
            # A pack that checked nothing must not pass.
            nothing = Outcome("undetermined", missing=Unknown(_NOTHING_APPLIED))
            results.append(self._result(self._scope_rules[0], self._model_facts.place, ("nothing applied",), nothing))
        return [*results, *self._not_applicable(results, own_outcomes)]

    def is_waived(self, applied: Applied) -> bool:
        rule, subject, waivers = applied.rule, applied.subject, self._model_facts.inputs.project.waivers
        result = self._result(rule, subject.place, (rule.entry.part, *subject.key), applied.outcome)
        return waived(result, waivers, self._language).verdict == "waived"

    def _checks_anything(self, own_outcomes: Sequence[Applied]) -> bool:
        """Whether a binding rule was decided, and not left to a person. In a pack of advice, any rule will do."""
        if not any(rule.entry.severity == "error" for rule in self._pack.rules):
            return bool(own_outcomes)
        binding = (applied for applied in own_outcomes if applied.severity == "error")
        return any(applied.outcome.verdict != "manual" for applied in binding)

    def _not_applicable(self, results: Sequence[Result], own_outcomes: Sequence[Applied]) -> Iterator[Result]:
        """One result for each rule id that has none, unless the rule applied and only keeps its passes unlisted."""
        listing_passes = {rule.entry.id for rule in self._pack.rules if rule.entry.list_passes}
        passed_unlisted = {applied.rule.entry.id for applied in own_outcomes} - listing_passes
        accounted_for = {result.rule for result in results} | passed_unlisted
        buildings = self._model_facts.parts(BuildingFacts)
        whole = buildings[0].place if len(buildings) == 1 else self._model_facts.place
        for rule in self._pack.rules:
            if rule.entry.id not in accounted_for:
                accounted_for.add(rule.entry.id)
                yield self._result(rule, whole, ("not applicable",), Outcome("not-applicable"))

    def _listed(self, outcomes: Sequence[Applied]) -> Iterator[Result]:
        for key, group in _grouped(outcomes).items():
            first = group[0]
            rule, subject, outcome = first.rule, first.subject, first.outcome
            if isinstance(key, _SharedCause):
                result = self._result(rule, _common_place(group), (key.cause.en,), outcome)
            else:
                result = self._result(rule, subject.place, (rule.entry.part, *subject.key), outcome)
            if outcome.verdict == "fail" and self._with_remedies:
                text, edit = for_failure(self._trial, rule, subject, outcome)
                texts = [text, rule.entry.alternative.text] if rule.entry.alternative else [text]
                building = subject.place.building
                if rule.facts_used & STRESS_FACTS and not outcome.is_advice and building and building in self._tried:
                    texts.append(self._tried[building])
                result = replace(result, remedy=in_turn(texts).say(self._language), edit=edit)
            yield result

    def _result(self, rule: Rule, place: Place, key: tuple[object, ...], outcome: Outcome) -> Result:
        entry, language = rule.entry, self._language
        cause = outcome.missing.cause if outcome.missing and outcome.verdict == "undetermined" else None
        remedy = own_words(rule, outcome) if outcome.verdict == "manual" else cause
        return Result(
            id=self._id(rule, place, key),
            pack=self._pack.id,
            rule=entry.id,
            title=rule.title.say(language),
            clause=worded(entry.clause, language),
            source=entry.source,
            severity="advice" if outcome.is_advice else entry.severity,
            verdict=outcome.verdict,
            building=place.building.name if place.building else None,
            storey=place.storey.name if place.storey else None,
            direction=place.direction,
            subject=place.name.say(language),
            elements=place.elements,
            location=place.location,
            measured=outcome.measured,
            relation=outcome.relation,
            limit=outcome.limit,
            unit=rule.unit,
            message=message_of(rule, place, outcome, language),
            remedy=remedy.say(language) if remedy else None,
            edit=None,
            cause=cause.say(language) if cause else None,
            cause_id=digest_of(cause.en) if cause else None,
            waiver=None,
            declared=any(given.origin == "declared" for step in outcome.steps for given in step.inputs),
            trace=worded_trace(outcome.steps, language, entry.clause),
            place=place,
        )

    def _id(self, rule: Rule, place: Place, key: tuple[object, ...]) -> str:
        """An id that is the same in every run and language. Where two would be alike, the later ones are numbered."""
        names = [one.name for one in self._model_facts.inputs.plan.buildings]
        building = names.index(place.building.name) if place.building else ""
        name = f"{self._pack.id}/{rule.entry.id}/{digest_of(building, place.storey and place.storey.name, *key)}"
        self._id_counts[name] += 1
        return name if self._id_counts[name] == 1 else f"{name}-{self._id_counts[name]}"


def _without_repeats(outcomes: Sequence[Applied]) -> list[Applied]:
    """Leaves out what the cross-check says of a wall on nothing, where the pack's own rule says it with a clause."""
    reported = {
        wall
        for applied in outcomes
        if applied.rule.entry.measure == "length_off_wall_below" and applied.severity == "error"
        if applied.outcome.verdict != "pass"
        for wall in applied.subject.place.elements
    }

    def is_repeat(subject: Subject) -> bool:
        is_support = isinstance(subject, MismatchFacts) and subject.mismatch.check == "supported"
        return is_support and reported.issuperset(subject.place.elements)

    return [applied for applied in outcomes if not (reported and is_repeat(applied.subject))]


def _grouped(outcomes: Sequence[Applied]) -> dict[_SharedCause | int, list[Applied]]:
    """One group for each result. Outcomes that wait for one input of the whole building share a group."""
    groups: dict[_SharedCause | int, list[Applied]] = {}
    for number, applied in enumerate(outcomes):
        entry, verdict, missing = applied.rule.entry, applied.outcome.verdict, applied.outcome.missing
        if missing and missing.once and verdict == "undetermined":
            building = applied.subject.place.building
            shared = _SharedCause(rule_id=entry.id, building=building, cause=missing.cause, severity=applied.severity)
            groups.setdefault(shared, []).append(applied)
        elif verdict != "pass" or entry.list_passes:
            groups[number] = [applied]
    return groups


def _common_place(group: Sequence[Applied]) -> Place:
    """One place for the subjects that wait for the same input. It has a storey only if they all lie in one."""
    places = [applied.subject.place for applied in group]
    first, elements = places[0], tuple(dict.fromkeys(wall for place in places for wall in place.elements))
    storey = first.storey if all(place.storey is first.storey for place in places) else None
    return Place(building=first.building, storey=storey, name=NAMELESS, elements=elements, location=first.location)
