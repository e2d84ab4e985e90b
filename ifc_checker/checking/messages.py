"""The sentence that a result gives: what was found, where, and against what."""

from ifc_checker.base.text import Language, Text
from ifc_checker.engine.evaluate import Outcome
from ifc_checker.engine.pack import Rule
from ifc_checker.model.terms import term
from ifc_checker.plan.result import Place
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


def message_of(rule: Rule, place: Place, outcome: Outcome, language: Language) -> str:
    where = place.name.say(language) or place.direction
    figures = comparison(outcome.measured, outcome.relation, outcome.limit, rule.unit, language)
    heading = ", ".join(filter(None, (rule.title.say(language), where)))
    sentences = [f"{heading}: {figures or _state(outcome, language)}"]
    if outcome.label:
        sentences.append(outcome.label.say(language))
    if outcome.missing and outcome.missing.options and figures:
        sentences.append(_ALL_TRIED.say(language))
    if outcome.verdict == "undetermined" and outcome.missing:
        sentences.append(outcome.missing.cause.say(language).removesuffix("."))
    return ". ".join(sentences) + "."


def _state(outcome: Outcome, language: Language) -> str:
    """The verdict in words. A failure also names the words, such as the material, that did not meet the condition."""
    inputs = outcome.steps[-1].inputs if outcome.verdict == "fail" and outcome.steps else ()
    words = ", ".join(
        dict.fromkeys(term(given.value).say(language) for given in inputs if isinstance(given.value, str))
    )
    return _STATES[outcome.verdict].say(language) + (f" ({words})" if words else "")
