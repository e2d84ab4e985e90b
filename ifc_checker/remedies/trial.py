"""Tries a change of openings on a wall line, under the pack's own rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading
from ifc_checker.engine.evaluate import Evaluator
from ifc_checker.engine.pack import Rule
from ifc_checker.facts.openings import (
    ClearanceFacts,
    CornerPierFacts,
    JunctionPierFacts,
    OpeningFacts,
    PierBetweenOpeningsFacts,
)
from ifc_checker.facts.spans import SpanFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.facts.walls import LineFacts
from ifc_checker.geometry.intervals import Interval, overlap
from ifc_checker.plan.result import Line, Opening, Span, Stretch

Affected = OpeningFacts | ClearanceFacts | SpanFacts
Changes = Mapping[Opening, Opening | None]
"""None for an opening that is closed."""

_CLEARANCES = (CornerPierFacts, PierBetweenOpeningsFacts, JunctionPierFacts)
_FACTS_THAT_CHANGE = {
    "opening": {"width"},
    "span": {"opening_ratio", "doors"},
    **{kind.kind: {"length"} for kind in _CLEARANCES},
}


class Effect(NamedTuple):
    cures: bool
    breaks: tuple[str, ...]


class _Miss(NamedTuple):
    rule: Rule
    key: tuple[object, ...]
    extent: Interval
    shortfall: float


def _extent(subject: Affected) -> Interval:
    return (subject.span.stretches[0] if isinstance(subject, SpanFacts) else subject.stretch)[1:]


class _Neighbourhood:
    """The part of a line that a change can affect. Leaving out the rest keeps a trial cheap on a long wall."""

    def __init__(self, storey: StoreyFacts, line: Line, changes: Changes) -> None:
        self._storey, self._line = storey, line
        touched = [one.stretch for pair in changes.items() for one in pair if one]
        self._reach = start, end = min(low for low, _ in touched), max(high for _, high in touched)
        self._spans = [span for span in storey.spans_by_line.get(line, ()) if self._own_parts(span)]
        beside = [gap for gap in line.gaps if gap[1] < start][-1:] + [gap for gap in line.gaps if gap[0] > end][:1]
        kept = [self._reach, *beside, *(part for span in self._spans for part in self._own_parts(span))]
        self._openings = [one for one in line.openings if any(overlap(one.stretch, part) > 0 for part in kept)]

    def _own_parts(self, span: Span) -> list[Interval]:
        return [one[1:] for one in span.stretches if one.line is self._line and overlap(one[1:], self._reach) > 0]

    def subjects(self, changes: Changes) -> Iterator[Affected]:
        line = replace(self._line, openings=tuple(filter(None, (changes.get(one, one) for one in self._openings))))
        facts = LineFacts(self._storey, line)
        for kind in (OpeningFacts, *_CLEARANCES):
            yield from (one for one in kind.within(facts) if overlap(one.stretch[1:], self._reach) > -0.01)
        for span in self._spans:
            stretches = (Stretch(line, *one[1:]) if one.line is self._line else one for one in span.stretches)
            yield SpanFacts(self._storey, span._replace(stretches=tuple(stretches)))


class Trial:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self._evaluator = Evaluator()
        self._rules = {
            kind: [one for one in rules if one.entry.subject == kind and facts & one.facts_used]
            for kind, facts in _FACTS_THAT_CHANGE.items()
        }

    def effect(self, rule: Rule, subject: Affected, storey: StoreyFacts, line: Line, changes: Changes) -> Effect:
        around = _Neighbourhood(storey, line, changes)
        before, after = (list(self._misses(around.subjects(made))) for made in ({}, changes))
        target = next((one.key for one in before if one.rule is rule and one.extent == _extent(subject)), None)
        # Closing an opening renumbers the others, so then any miss of the rule nearby counts.
        remains = any(one.rule is rule and (one.key == target or None in changes.values()) for one in after)

        def is_worse(name: str) -> bool:
            old, new = (
                [one.shortfall for one in misses if one.rule.entry.id == name and one[:2] != (rule, target)]
                for misses in (before, after)
            )
            return len(new) > len(old) or sum(new) > sum(old) + 1e-4

        names = dict.fromkeys(one.rule.entry.id for one in after if one.rule.entry.severity == "error")
        return Effect(not remains, tuple(filter(is_worse, names)))

    def title_of(self, rule_id: str) -> Text:
        return next(rule.title for rules in self._rules.values() for rule in rules if rule.entry.id == rule_id)

    def least_junction_pier(self, span: SpanFacts) -> float:
        """What the pack would ask for beside a new cross wall in the span."""

        def read(name: str) -> Reading:
            return new_pier[name] if name in new_pier else line.read(name)

        new_pier, line = {"length": 0.0, "jambs_tied": False}, LineFacts(span.storey, span.span.stretches[0].line)
        outcomes = (self._evaluator.evaluate(rule, read) for rule in self._rules[JunctionPierFacts.kind])
        return max((outcome.limit or 0.0 for outcome in outcomes), default=0.0)

    def _misses(self, subjects: Iterator[Affected]) -> Iterator[_Miss]:
        for subject in subjects:
            for rule in self._rules[subject.kind]:
                outcome = self._evaluator.evaluate(rule, subject.read)
                if outcome.verdict in ("fail", "undetermined") and outcome.shortfall > 0:
                    yield _Miss(rule, subject.key, _extent(subject), outcome.shortfall)
