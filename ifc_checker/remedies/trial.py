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
from ifc_checker.plan.geometry import Interval, overlap
from ifc_checker.plan.parts import Line, Opening, Stretch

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


class Trial:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self._evaluator = Evaluator()
        self._rules = {
            kind: [one for one in rules if one.entry.subject == kind and facts & one.facts_used]
            for kind, facts in _FACTS_THAT_CHANGE.items()
        }

    def effect(self, rule: Rule, subject: Affected, storey: StoreyFacts, line: Line, changes: Changes) -> Effect:
        openings = (changes.get(one, one) for one in line.openings)
        changed = replace(line, openings=tuple(one for one in openings if one))
        touched = [one.stretch for pair in changes.items() for one in pair if one]
        reach = min(start for start, _ in touched), max(end for _, end in touched)
        before, after = (list(self._misses(storey, line, one, reach)) for one in (line, changed))
        is_closed = None in changes.values()
        # Closing an opening renumbers the others, so then any miss of the rule nearby counts.
        remains = any(one is rule and (is_closed or other.key == subject.key) for one, other, _ in after)

        def weight(misses: list[tuple[Rule, Affected, float]], name: str) -> tuple[int, float]:
            own = [
                gap for one, other, gap in misses if one.entry.id == name and (one, other.key) != (rule, subject.key)
            ]
            return len(own), round(sum(own), 4)

        names = dict.fromkeys(one.entry.id for one, _, _ in after if one.entry.severity == "error")
        worse = (
            name for name in names if any(a > b for a, b in zip(weight(after, name), weight(before, name), strict=True))
        )
        return Effect(not remains, tuple(worse))

    def title_of(self, rule_id: str) -> Text:
        return next(rule.title for rules in self._rules.values() for rule in rules if rule.entry.id == rule_id)

    def least_junction_pier(self, span: SpanFacts) -> float:
        """What the pack would ask for beside a new cross wall in the span."""

        def read(name: str) -> Reading:
            return new_pier[name] if name in new_pier else line.read(name)

        new_pier, line = {"length": 0.0, "jambs_tied": False}, LineFacts(span.storey, span.span.stretches[0].line)
        outcomes = (self._evaluator.evaluate(rule, read) for rule in self._rules[JunctionPierFacts.kind])
        return max((outcome.limit or 0.0 for outcome in outcomes), default=0.0)

    def _misses(
        self, storey: StoreyFacts, original: Line, line: Line, reach: Interval
    ) -> Iterator[tuple[Rule, Affected, float]]:
        facts = LineFacts(storey, line)
        near: list[Affected] = [
            one
            for kind in (OpeningFacts, *_CLEARANCES)
            for one in kind.within(facts)
            if overlap(one.stretch[1:], reach) > -0.01
        ]
        for span in storey.spans_by_line.get(original, ()):
            if any(one.line is original and overlap(one[1:], reach) > 0 for one in span.stretches):
                stretches = (Stretch(line, *one[1:]) if one.line is original else one for one in span.stretches)
                near.append(SpanFacts(storey, span._replace(stretches=tuple(stretches))))
        for subject in near:
            for rule in self._rules[subject.kind]:
                outcome = self._evaluator.evaluate(rule, subject.read)
                if outcome.verdict in ("fail", "undetermined") and outcome.shortfall > 0:
                    yield rule, subject, outcome.shortfall
