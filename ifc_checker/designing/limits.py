"""Asks the packs what they would allow, by trying values of a fact. So no limit of a code is written here."""

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar, cast

from ifc_checker.base.units import Count
from ifc_checker.base.values import Reading, Scalar, Sourced, Unknown
from ifc_checker.engine.evaluate import Evaluator, Outcome, Reader
from ifc_checker.engine.pack import Rule
from ifc_checker.facts.subject import Subject
from ifc_checker.facts.vocabulary import STRESS_FACTS
from ifc_checker.remedies.resisted import is_missed

Option = TypeVar("Option", bound=Scalar)

_THOUSANDTHS: Count = 1000
"""A limit is found to the millimetre, as lengths are compared."""
_LARGEST_LIMIT: Count = 30
"""No limit on a length in a house is larger. What is still allowed at so many metres has none."""
_VALUES = range(1, _LARGEST_LIMIT * _THOUSANDTHS + 1)
"""They leave out 0, by which a rule may divide."""


def is_binding(rule: Rule) -> bool:
    """Whether a rule can hold up a verdict, other than by the stress check."""
    return rule.entry.severity == "error" and not rule.entry.manual and not rule.facts_used & STRESS_FACTS


def falls_short(outcome: Outcome) -> bool:
    """Whether a rule is missed under some reading, and not merely for want of an input."""
    is_in_doubt = outcome.verdict == "undetermined" and bool(outcome.missing and outcome.missing.options)
    return is_missed(outcome) or (is_in_doubt and not outcome.is_advice)


class Limits:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules, self._evaluator = list(filter(is_binding, rules)), Evaluator()
        self._disqualifying = [rule for rule in rules if rule.entry.disqualifies]
        self._about = cache(self._rules_about)
        self._known: dict[Rule, _Branch | bool] = {}

    def _rules_about(self, kind: str, facts: tuple[str, ...]) -> list[Rule]:
        return [rule for rule in self.rules if rule.entry.subject == kind and not rule.facts_used.isdisjoint(facts)]

    def ask(self, subject: Subject, /, *about: str, **given: Scalar) -> "Asked":
        """The rules that read any of some facts of a subject, with some of its facts `given` otherwise."""
        return self.ask_as(subject.kind, subject, *about, **given)

    def ask_as(self, kind: str, subject: Subject, /, *about: str, **given: Scalar) -> "Asked":
        """The same for a subject that does not exist yet. What it will be part of stands in for it."""
        return Asked(self, self._about(kind, about), subject, given)

    def to_count(self, subject: Subject) -> "Asked":
        """The rules that leave a subject out of the resistance. Those that are only advice do so too."""
        return Asked(self, [rule for rule in self._disqualifying if rule.entry.subject == subject.kind], subject, {})

    def is_met(self, rule: Rule, read: Reader) -> bool:
        """A rule that reads the same values ends the same way, so its earlier readings are kept as a tree."""
        known = self._known.get(rule)
        while isinstance(known, _Branch):
            known = known.by_value.get(_plain(read(known.fact)))
        if known is not None:
            return known
        path: dict[str, Hashable] = {}

        def noting(name: str) -> Reading:
            path.setdefault(name, _plain(reading := read(name)))
            return reading

        outcome = self._evaluator.evaluate(rule, noting)
        is_met = not falls_short(outcome._replace(is_advice=False) if rule.entry.severity == "advice" else outcome)
        level: dict[Any, _Branch | bool] = self._known
        key: Hashable = rule
        for fact, value in path.items():
            level, key = cast(_Branch, level.setdefault(key, _Branch(fact, {}))).by_value, value
        level[key] = is_met
        return is_met


class _Branch(NamedTuple):
    """The fact that a rule reads next, and how it goes on for each value."""

    fact: str
    by_value: "dict[Hashable, _Branch | bool]"


def _plain(reading: Reading) -> Hashable:
    if isinstance(reading, Unknown):
        return reading.choice, *map(_plain, reading.options)
    return reading.value if isinstance(reading, Sourced) else reading


class Asked:
    def __init__(self, limits: Limits, rules: Sequence[Rule], subject: Subject, given: dict[str, Scalar]) -> None:
        self._limits, self._rules, self._subject, self._given = limits, rules, subject, given

    def allows(self, **values: Scalar) -> bool:
        supposed = self._given | values

        def read(name: str) -> Reading:
            return supposed[name] if name in supposed else self._subject.read(name)

        return all(self._limits.is_met(rule, read) for rule in self._rules)

    def first(self, fact: str, options: Iterable[Option]) -> Option | None:
        return next((option for option in options if self.allows(**{fact: option})), None)

    def least(self, fact: str) -> float:
        """The least value that is allowed. It is 0 where none is, since no change of this fact would help."""
        if self.allows(**{fact: 1 / _THOUSANDTHS}):
            return 0.0
        found = bisect_left(_VALUES, True, key=lambda value: self.allows(**{fact: value / _THOUSANDTHS}))
        return _VALUES[found] / _THOUSANDTHS if found < len(_VALUES) else 0.0

    def most(self, fact: str) -> float | None:
        """The largest value that is allowed. It is None where any is, or none."""
        if self.allows(**{fact: float(_LARGEST_LIMIT)}):
            return None
        found = bisect_left(_VALUES, True, key=lambda value: not self.allows(**{fact: value / _THOUSANDTHS}))
        return _VALUES[found - 1] / _THOUSANDTHS if found else None
