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
    rule: Rule
    number: int
    expected: Scalar
    expected_measure: Scalar | None
    outcome: Outcome

    @property
    def holds(self) -> bool:
        return self.outcome.verdict == self.expected and self.expected_measure in (None, self.outcome.measured)


def run_cases(rule: Rule) -> list[CaseResult]:
    return [
        CaseResult(rule, n, case["expect"], case.get("expect_measured"), _run(rule, case))
        for n, case in enumerate(rule.entry.cases, 1)
    ]


def _run(rule: Rule, case: Mapping[str, Scalar]) -> Outcome:
    given = {**rule.definitions.case_defaults, **case}

    def read(name: str) -> Reading:
        if name in given:
            return given[name]
        term, cause = rule.terms[name], f"the case does not give '{name}'"
        return Unknown(Text(cause, cause), (True, False) if term.type == "truth" else term.values)

    lets = {name: Expression(repr(case[name])) if name in case else let for name, let in rule.definitions.lets.items()}
    return Evaluator().evaluate(replace(rule, definitions=rule.definitions._replace(lets=lets)), read)
