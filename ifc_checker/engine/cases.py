"""Runs the cases that a rule carries."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from ifc_checker.base.text import Text
from ifc_checker.base.values import Reading, Scalar, Unknown
from ifc_checker.engine.evaluate import Evaluator, Outcome
from ifc_checker.engine.expression import Expression
from ifc_checker.engine.pack import Rule


class CaseResult(NamedTuple):
    """What one of a rule's cases expects, and what the rule gave."""

    rule: Rule
    number: int
    expected: Scalar
    expected_measure: Scalar | None
    outcome: Outcome

    @property
    def holds(self) -> bool:
        return self.outcome.verdict == self.expected and self.expected_measure in (None, self.outcome.measured)


def run_cases(rule: Rule) -> list[CaseResult]:
    """Evaluate the rule on each of its cases, which are numbered from 1."""
    return [
        CaseResult(
            rule=rule,
            number=number,
            expected=case["expect"],
            expected_measure=case.get("expect_measured"),
            outcome=_run(rule, case),
        )
        for number, case in enumerate(rule.entry.cases, 1)
    ]


def _run(rule: Rule, case: Mapping[str, Scalar]) -> Outcome:
    """Evaluate the rule on the facts of the case. A fact that it leaves out is unknown, as it would be in a run."""
    given = {**rule.definitions.case_defaults, **case}

    def read(name: str) -> Reading:
        if name in given:
            return given[name]
        term, cause = rule.terms[name], f"the case does not give '{name}'"
        return Unknown(cause=Text(en=cause, tr=cause), options=(True, False) if term.type == "truth" else term.values)

    # A case may give the value of a named expression, in place of the facts behind it.
    lets = {name: Expression(repr(case[name])) if name in case else let for name, let in rule.definitions.lets.items()}
    return Evaluator().evaluate(replace(rule, definitions=rule.definitions._replace(lets=lets)), read)
