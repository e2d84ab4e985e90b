"""Applies one rule to one subject. Where a fact has few possible values, all are tried."""

import math
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from simpleeval import EvalWithCompoundTypes, InvalidExpression

from ifc_checker.base.errors import InputError
from ifc_checker.base.text import Text
from ifc_checker.base.values import Input, Reading, Sourced, Step, Unknown
from ifc_checker.engine.expression import FUNCTIONS, Expression
from ifc_checker.engine.pack import Relation, Rule

Verdict = Literal["pass", "fail", "undetermined", "waived", "not-applicable", "manual"]
Reader = Callable[[str], Reading]


class Outcome(NamedTuple):
    verdict: Verdict
    measured: float | None = None
    limit: float | None = None
    relation: Relation | None = None
    missing: Unknown | None = None
    """For an undetermined outcome its cause; for any other, an unknown whose values were all tried."""
    label: Text | None = None
    steps: tuple[Step, ...] = ()

    @property
    def shortfall(self) -> float:
        """How far the limit is missed; negative where it is met."""
        if self.measured is None or self.limit is None:
            return 0.0
        return self.limit - self.measured if self.relation == "min" else self.measured - self.limit


_NOT_APPLICABLE = Outcome("not-applicable")


class _UnknownError(Exception):
    def __init__(self, name: str, unknown: Unknown) -> None:
        self.choice, self.unknown = unknown.choice or name, unknown


def rounded(value: float, unit: str) -> float:
    """Lengths to the millimetre; anything else just enough to shed floating-point noise."""
    return round(round(value, 6), 3) if unit == "m" else round(value, 6)


class Evaluator:
    def __init__(self) -> None:
        self._names = _Names(self._compute)
        self._calculator = EvalWithCompoundTypes(functions=dict(FUNCTIONS))
        self._calculator.names = self._names

    def evaluate(self, rule: Rule, read: Reader) -> Outcome:
        try:
            return self._explore(rule, read, {})
        except (ArithmeticError, InvalidExpression, LookupError, TypeError, ValueError) as error:
            if self._names.is_reading:
                raise
            raise InputError(f"{rule.file}: rule '{rule.name}': cannot be evaluated: {error}.") from None

    def _explore(self, rule: Rule, read: Reader, choices: dict[str, int]) -> Outcome:
        self._names.reset(rule, read, choices)
        try:
            return self._decide(rule)
        except _UnknownError as error:
            choice, unknown = error.choice, error.unknown
        if not unknown.options:
            return Outcome("manual") if rule.entry.manual else Outcome("undetermined", missing=unknown)
        return _merge([self._explore(rule, read, {**choices, choice: n}) for n in range(len(unknown.options))], unknown)

    def _decide(self, rule: Rule) -> Outcome:
        if not self._truth(rule.when):
            return _NOT_APPLICABLE
        if rule.entry.manual:
            return Outcome("manual")
        self._names.inputs.clear()
        holds = rule.require is None or self._truth(rule.require)
        if rule.require is not None:
            self._record("required", rule.require, float(holds), "")
        outcome = self._measure(rule, rule.measure) if rule.measure else Outcome("pass")
        missed = outcome.verdict == "fail" or not holds
        return outcome._replace(
            verdict=rule.entry.on_miss if missed else "pass",
            label=next((text for when, text in rule.labels if self._truth(when)), None),
            steps=tuple(dict.fromkeys(self._names.steps)),
        )

    def _measure(self, rule: Rule, measure: Expression) -> Outcome:
        measured = self._number("measured", measure, rule.unit)
        outcomes = []
        for relation, expression in rule.limits.items():
            limit = self._number("limit", expression, rule.unit)
            meets = {"min": measured >= limit, "max": measured <= limit, "below": measured < limit}[relation]
            outcomes.append(Outcome("pass" if meets else "fail", measured, limit, relation))
        return max(outcomes, key=_badness, default=Outcome("pass", measured))

    def _compute(self, expression: Expression) -> Any:
        return self._calculator.eval(expression.source, previously_parsed=expression.tree)

    def _truth(self, expression: Expression) -> bool:
        if not isinstance(value := self._compute(expression), bool):
            raise TypeError(f"'{expression.source}' gives {value!r}, not true or false")
        return value

    def _number(self, symbol: str, expression: Expression, unit: str) -> float:
        value = self._compute(expression)
        if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
            raise TypeError(f"'{expression.source}' gives {value!r}, not a number")
        self._record(symbol, expression, value := rounded(float(value), unit), unit)
        return value

    def _record(self, symbol: str, expression: Expression, value: float, unit: str) -> None:
        names = self._names
        names.steps.append(Step(symbol, expression.source, names.rule.entry.clause, names.take_inputs(), value, unit))


class _Names:
    """Resolves names as the calculator asks for them, and keeps what it handed out."""

    rule: Rule

    def __init__(self, compute: Callable[[Expression], Any]) -> None:
        self._compute = compute
        self.is_reading = False

    def reset(self, rule: Rule, read: Reader, choices: dict[str, int]) -> None:
        self.rule, self._read, self._choices = rule, read, choices
        self._lets: dict[str, tuple[Any, list[Step]]] = {}
        self.inputs: dict[str, Input] = {}
        self.steps: list[Step] = []

    def take_inputs(self) -> tuple[Input, ...]:
        taken, self.inputs = tuple(self.inputs.values()), {}
        return taken

    def __getitem__(self, name: str) -> Any:
        definitions = self.rule.definitions
        if name in definitions.lets:
            return self._let(name, definitions.lets[name])
        if name in definitions.tables:
            if not isinstance(entry := definitions.tables[name], dict | list):
                self.inputs[name] = Input(name, entry, "", "code")
            return entry
        self.is_reading = True
        reading = self._read(name)
        self.is_reading = False
        is_tried = isinstance(reading, Unknown)
        if isinstance(reading, Unknown):
            if not reading.options or (reading.choice or name) not in self._choices:
                raise _UnknownError(name, reading)
            reading = reading.options[self._choices[reading.choice or name]]
        if not isinstance(reading, Sourced):
            reading = Sourced(reading, "default" if is_tried else "model")
        value, origin, steps = reading
        unit = self.rule.terms[name].unit
        if not isinstance(value, bool | str):
            value = rounded(float(value), unit)
        self.steps += steps
        self.inputs[name] = Input(name, value, unit, origin)
        return value

    def _let(self, name: str, expression: Expression) -> Any:
        if name not in self._lets:
            outer, self.inputs = self.inputs, {}
            value = self._compute(expression)
            step = Step(name, expression.source, self.rule.entry.clause, self.take_inputs(), value, "")
            self._lets[name], self.inputs = (value, [] if isinstance(value, dict | list) else [step]), outer
        value, steps = self._lets[name]
        if steps:
            self.steps += steps
            self.inputs[name] = Input(name, value, "", "calculated")
        return value


def _badness(outcome: Outcome) -> tuple[bool, float]:
    return outcome.verdict == "fail", outcome.shortfall


def _merge(outcomes: list[Outcome], unknown: Unknown) -> Outcome:
    """Pass if every possibility passes, fail if every one fails. The most demanding one is shown."""
    verdicts = {outcome.verdict for outcome in outcomes}
    applying = [outcome for outcome in outcomes if outcome.verdict != "not-applicable"]
    if not applying:
        return _NOT_APPLICABLE
    worst = max(applying, key=_badness)
    if "undetermined" in verdicts:
        first = next(outcome for outcome in outcomes if outcome.verdict == "undetermined")
        return first._replace(missing=first.missing or unknown) if len(verdicts) > 1 else first
    if "fail" in verdicts and len(verdicts) > 1:
        return worst._replace(verdict="undetermined", missing=unknown)
    matters = len({(outcome.measured, outcome.limit) for outcome in applying}) > 1
    return worst._replace(missing=unknown) if matters else worst
