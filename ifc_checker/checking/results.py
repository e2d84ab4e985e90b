"""Turns the outcomes of rules into results: ids, sentences, remedies and waivers."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ifc_checker.base.text import Language, Text
from ifc_checker.base.values import Unknown
from ifc_checker.checking.applying import Applied
from ifc_checker.checking.turkish import worded, worded_trace
from ifc_checker.engine.evaluate import Outcome
from ifc_checker.engine.pack import Pack, Rule
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.model import ModelFacts
from ifc_checker.plan.result import NAMELESS, Place
from ifc_checker.remedies.advice import for_failure, own_words
from ifc_checker.remedies.trial import Trial
from ifc_checker.report.findings import Result
from ifc_checker.report.wording import comparison

_STATES = {
    "pass": Text("met", "sağlandı"),
    "fail": Text("not met", "sağlanmadı"),
    "undetermined": Text("cannot be determined", "belirlenemedi"),
    "manual": Text("to be checked by hand", "elle kontrol edilmeli"),
    "not-applicable": Text("does not apply", "uygulanmaz"),
}
_ALL_TRIED = Text(
    "An input is missing; of its possible values, the most demanding is shown",
    "Bir girdi eksik; olası değerlerinden en elverişsizi gösterildi",
)
_NOTHING_APPLIED = Text(
    "No rule of the pack applies to this model, so nothing was checked. Choose another pack.",
    "Paketin hiçbir kuralı bu modele uygulanmıyor; hiçbir şey kontrol edilmedi. Başka bir paket seçin.",
)


def _digest(*parts: object) -> str:
    return hashlib.sha256("\n".join(map(str, parts)).encode(errors="replace")).hexdigest()[:10]


class Results:
    """Of one pack."""

    def __init__(self, pack: Pack, model: ModelFacts, language: Language, waivers: Mapping[str, str]) -> None:
        self._pack, self._model, self._language, self._waivers = pack, model, language, waivers
        self._trial = Trial(pack.rules)
        self._taken: Counter[str] = Counter()

    def of(self, scope: Sequence[Applied], applied: Sequence[Applied], scope_rule: Rule) -> list[Result]:
        results = list(self._listed([*scope, *applied]))
        is_open = any(result.verdict == "undetermined" for result in results)
        checked = any(one.outcome.verdict != "manual" and one.rule.entry.severity == "error" for one in applied)
        binds = any(rule.entry.severity == "error" for rule in self._pack.rules)
        if not (is_open or checked or (applied and not binds)):
            nothing = Outcome("undetermined", missing=Unknown(_NOTHING_APPLIED))
            results.append(self._result(scope_rule, self._model.place, ("nothing applied",), nothing))
        listing = {rule.entry.id for rule in self._pack.rules if rule.entry.list_passes}
        seen = {result.rule for result in results} | ({one.rule.entry.id for one in applied} - listing)
        buildings = self._model.parts(BuildingFacts)
        whole = buildings[0].place if len(buildings) == 1 else self._model.place
        for rule in self._pack.rules:
            if rule.entry.id not in seen:
                seen.add(rule.entry.id)
                results.append(self._result(rule, whole, ("not applicable",), Outcome("not-applicable")))
        return results

    def _listed(self, applied: Sequence[Applied]) -> Iterator[Result]:
        groups: dict[object, list[Applied]] = {}
        for number, one in enumerate(applied):
            missing = one.outcome.missing
            if missing and missing.once and one.outcome.verdict == "undetermined":
                entry, building = one.rule.entry, one.subject.place.building
                groups.setdefault((entry.id, building, missing.cause, entry.severity), []).append(one)
            elif one.outcome.verdict != "pass" or one.rule.entry.list_passes:
                groups[number] = [one]
        for key, group in groups.items():
            rule, subject, outcome = group[0]
            if isinstance(key, tuple):
                result = self._result(rule, _whole(group), (key[2].en,), outcome)
            else:
                result = self._result(rule, subject.place, (rule.entry.part, *subject.key), outcome)
            if outcome.verdict == "fail":
                text, edit = for_failure(self._trial, rule, subject, outcome)
                result = replace(result, remedy=text.say(self._language), edit=edit)
            if outcome.verdict in ("fail", "undetermined") and result.id in self._waivers:
                result = replace(result, verdict="waived", waiver=self._waivers[result.id])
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
            severity=entry.severity,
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
            message=self._message(rule, place, outcome),
            remedy=remedy.say(language) if remedy else None,
            edit=None,
            cause=cause.say(language) if cause else None,
            cause_id=_digest(cause.en) if cause else None,
            waiver=None,
            declared=any(given.origin == "declared" for step in outcome.steps for given in step.inputs),
            trace=worded_trace(outcome.steps, language),
            place=place,
        )

    def _id(self, rule: Rule, place: Place, key: tuple[object, ...]) -> str:
        building = self._model.case.plan.buildings.index(place.building) if place.building else ""
        name = f"{self._pack.id}/{rule.entry.id}/{_digest(building, place.storey and place.storey.name, *key)}"
        self._taken[name] += 1
        return name if self._taken[name] == 1 else f"{name}-{self._taken[name]}"

    def _message(self, rule: Rule, place: Place, outcome: Outcome) -> str:
        language = self._language
        where = place.name.say(language) or place.direction
        figures = comparison(outcome.measured, outcome.relation, outcome.limit, rule.unit, language)
        heading = ", ".join(filter(None, (rule.title.say(language), where)))
        sentences = [f"{heading}: {figures or _state(outcome, language)}"]
        sentences += [outcome.label.say(language)] if outcome.label else []
        sentences += [_ALL_TRIED.say(language)] if outcome.missing and outcome.missing.options and figures else []
        if outcome.verdict == "undetermined" and outcome.missing:
            sentences.append(outcome.missing.cause.say(language).removesuffix("."))
        return ". ".join(sentences) + "."


def _state(outcome: Outcome, language: Language) -> str:
    """With the words, such as the material, for which a condition is not met."""
    inputs = outcome.steps[-1].inputs if outcome.verdict == "fail" and outcome.steps else ()
    found = ", ".join(dict.fromkeys(given.value for given in inputs if isinstance(given.value, str)))
    return _STATES[outcome.verdict].say(language) + (f" ({found})" if found else "")


def _whole(group: Sequence[Applied]) -> Place:
    """One place for the subjects that wait for the same input."""
    places = [one.subject.place for one in group]
    first, elements = places[0], tuple(dict.fromkeys(wall for place in places for wall in place.elements))
    storey = first.storey if all(place.storey is first.storey for place in places) else None
    return Place(first.building, storey, NAMELESS, elements, first.location)
