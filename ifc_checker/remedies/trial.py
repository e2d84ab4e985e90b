"""Tries a change of openings on a wall line, under the pack's own rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ifc_checker.base.text import Text
from ifc_checker.base.units import Metres
from ifc_checker.base.values import Reading
from ifc_checker.engine.evaluate import Evaluator
from ifc_checker.engine.pack import Rule
from ifc_checker.facts.lines import LineFacts
from ifc_checker.facts.openings import (
    ClearanceFacts,
    CornerPierFacts,
    JunctionPierFacts,
    OpeningFacts,
    PierBetweenOpeningsFacts,
)
from ifc_checker.facts.spans import SpanFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.geometry.intervals import Interval, overlap
from ifc_checker.geometry.tolerances import FLUSH
from ifc_checker.plan.result import Line, Opening, Span

_NO_WORSE: Metres = 1e-4
"""Shortfalls that grow by no more than this in all differ only by rounding. It serves for those of ratios too."""

Affected = OpeningFacts | ClearanceFacts | SpanFacts
Changes = Mapping[Opening, Opening | None]
"""Maps each opening that changes to what it becomes, or to None if it is closed."""

_CLEARANCES = (CornerPierFacts, PierBetweenOpeningsFacts, JunctionPierFacts)
_FACTS_THAT_CHANGE = {
    "opening": {"width"},
    "span": {"opening_ratio", "doors"},
    **{kind.kind: {"length"} for kind in _CLEARANCES},
}


class Effect(NamedTuple):
    cures: bool
    breaks: tuple[str, ...]
    """The ids of the binding rules that the change makes worse."""


class _Miss(NamedTuple):
    """A limit that a subject near the change does not meet."""

    rule: Rule
    key: tuple[object, ...]
    stretch: Interval
    shortfall: float


def _stretch_of(subject: Affected) -> Interval:
    return (subject.span.stretches[0] if isinstance(subject, SpanFacts) else subject.stretch).interval


class _Neighbourhood:
    """The part of a line that a change can affect. Leaving out the rest keeps a trial cheap on a long wall."""

    def __init__(self, storey_facts: StoreyFacts, line: Line, changes: Changes) -> None:
        self._storey_facts, self._line = storey_facts, line
        touched = [opening for opening in (*changes, *changes.values()) if opening]
        self._reach = start, end = min(opening.start for opening in touched), max(opening.end for opening in touched)
        self._spans = [span for span in storey_facts.spans_by_line.get(line, ()) if self._parts_in_reach(span)]
        gaps_before = [(low, high) for low, high in line.gaps if high < start]
        gaps_after = [(low, high) for low, high in line.gaps if low > end]
        kept = [self._reach, *gaps_before[-1:], *gaps_after[:1]]
        kept += [part for span in self._spans for part in self._parts_in_reach(span)]
        self._openings = [
            opening for opening in line.openings if any(overlap(opening.stretch, part) > 0 for part in kept)
        ]

    def _parts_in_reach(self, span: Span) -> list[Interval]:
        on_the_line = (stretch.interval for stretch in span.stretches if stretch.line is self._line)
        return [part for part in on_the_line if overlap(part, self._reach) > 0]

    def subjects(self, changes: Changes) -> Iterator[Affected]:
        """Make its openings, clearances and spans as they would be after some changes, on a copy of the line."""
        openings = (changes.get(opening, opening) for opening in self._openings)
        line = replace(self._line, openings=tuple(filter(None, openings)))
        line_facts = LineFacts(self._storey_facts, line)
        for kind in (OpeningFacts, *_CLEARANCES):
            for subject in kind.within(line_facts):
                if overlap(subject.stretch.interval, self._reach) > -FLUSH:
                    yield subject
        for span in self._spans:
            stretches = (part._replace(line=line) if part.line is self._line else part for part in span.stretches)
            yield SpanFacts(self._storey_facts, span._replace(stretches=tuple(stretches)))


class Trial:
    """Judges changes of openings by those rules of a pack that such a change can affect."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._evaluator = Evaluator()
        self._rules = {
            kind: [rule for rule in rules if rule.entry.subject == kind and facts & rule.facts_used]
            for kind, facts in _FACTS_THAT_CHANGE.items()
        }

    def effect(self, rule: Rule, subject: Affected, storey: StoreyFacts, line: Line, changes: Changes) -> Effect:
        """Compare the misses near some changes before and after them, for the subject that fails a rule."""
        around = _Neighbourhood(storey, line, changes)
        before, after = list(self._misses(around.subjects({}))), list(self._misses(around.subjects(changes)))
        target = next((miss.key for miss in before if miss.rule is rule and miss.stretch == _stretch_of(subject)), None)
        # Closing an opening renumbers the others, so then any miss of the rule nearby counts.
        remains = any(miss.rule is rule and (miss.key == target or None in changes.values()) for miss in after)

        def other_shortfalls(misses: Sequence[_Miss], rule_id: str) -> list[float]:
            others = (miss for miss in misses if miss.rule is not rule or miss.key != target)
            return [miss.shortfall for miss in others if miss.rule.entry.id == rule_id]

        def is_worse(rule_id: str) -> bool:
            old, new = other_shortfalls(before, rule_id), other_shortfalls(after, rule_id)
            return len(new) > len(old) or sum(new) > sum(old) + _NO_WORSE

        binding = dict.fromkeys(miss.rule.entry.id for miss in after if miss.rule.entry.severity == "error")
        return Effect(cures=not remains, breaks=tuple(filter(is_worse, binding)))

    def title_of(self, rule_id: str) -> Text:
        return next(rule.title for rules in self._rules.values() for rule in rules if rule.entry.id == rule_id)

    def least_junction_pier(self, span_facts: SpanFacts) -> float:
        """The length of solid wall that the pack would ask for beside a new cross wall in the span."""
        new_pier = {"length": 0.0, "jambs_tied": False}
        line_facts = LineFacts(span_facts.storey_facts, span_facts.span.stretches[0].line)

        def read(name: str) -> Reading:
            return new_pier[name] if name in new_pier else line_facts.read(name)

        outcomes = (self._evaluator.evaluate(rule, read) for rule in self._rules[JunctionPierFacts.kind])
        return max((outcome.limit or 0.0 for outcome in outcomes), default=0.0)

    def _misses(self, subjects: Iterator[Affected]) -> Iterator[_Miss]:
        for subject in subjects:
            for rule in self._rules[subject.kind]:
                outcome = self._evaluator.evaluate(rule, subject.read)
                if outcome.verdict in ("fail", "undetermined") and outcome.shortfall > 0:
                    yield _Miss(rule=rule, key=subject.key, stretch=_stretch_of(subject), shortfall=outcome.shortfall)
