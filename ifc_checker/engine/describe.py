"""Puts a rule into words, for the command line and the rule reference."""

import ast
import json
from collections.abc import Iterator

from ifc_checker.base.text import Language
from ifc_checker.engine.cases import CaseResult
from ifc_checker.engine.expression import Expression
from ifc_checker.engine.pack import Rule

_SIGNS = {"min": ">=", "max": "<=", "below": "<"}


def condition(rule: Rule) -> str:
    """What must hold for the rule to pass, on one line, such as `width <= 3.0`."""
    measure = rule.measure.source if rule.measure else ""
    parts = [f"{measure} {_SIGNS[relation]} {_enclosed(limit)}" for relation, limit in rule.limits.items()] or [measure]
    parts += [rule.require.source] if rule.require else []
    return "manual" if rule.entry.manual else "; ".join(filter(None, parts))


def _enclosed(expression: Expression) -> str:
    """The source, in brackets if it is a conditional, which would otherwise seem to include the comparison."""
    return f"({expression.source})" if isinstance(expression.tree, ast.IfExp) else expression.source


def shared_names(rule: Rule) -> list[str]:
    """The pack's named expressions and tables that the rule uses, directly or through one another."""
    lets, tables = rule.definitions.lets, rule.definitions.tables
    expressions = [rule.when, rule.advice_when, rule.measure, rule.require, *rule.limits.values()]
    names = sorted({name for expression in expressions if expression for name in expression.names})
    # The list grows while it is walked, so that the names behind each added name are reached too.
    for name in names:
        names += sorted(lets[name].names - set(names)) if name in lets else []
    return [name for name in names if name in lets or name in tables]


def explanation(rule: Rule, language: Language) -> Iterator[tuple[str, str]]:
    """The rows that `rules show` prints, each a heading and its text."""
    entry, lets, tables = rule.entry, rule.definitions.lets, rule.definitions.tables
    yield "title", rule.title.say(language)
    yield "clause", entry.clause
    yield "source", entry.source
    yield "severity", entry.severity + (", disqualifies" if entry.disqualifies else "")
    if rule.advice_when:
        yield "advice if", rule.advice_when.source
    yield "subject", entry.subject
    yield "when", "always" if entry.when is True else rule.when.source
    yield "holds if", condition(rule) + (f"  [{rule.unit}]" if rule.unit else "")
    if entry.on_miss != "fail":
        yield "otherwise", entry.on_miss
    if entry.remedy:
        yield "check" if entry.manual else "remedy", entry.remedy.text.say(language)
    for heading, words in (("or", entry.alternative), ("assumes", entry.assumes)):
        if words:
            yield heading, words.text.say(language)
    for name in shared_names(rule):
        yield "where", f"{name} = {lets[name].source if name in lets else tables[name]}"
    for name in sorted(rule.facts_used):
        term = rule.terms[name]
        yield "fact", f"{name}{f' [{term.unit}]' if term.unit else ''}: {term.meaning}"
    for case in entry.cases:
        yield "case", ", ".join(f"{name} = {json.dumps(value, ensure_ascii=False)}" for name, value in case.items())


def mismatch(case: CaseResult) -> str:
    """What a case expected and what it got, with the figures or the missing fact that explain the difference."""
    outcome = case.outcome
    expected = f"{case.expected}{'' if case.expected_measure is None else f' with {case.expected_measure}'}"
    figures = {"measured": outcome.measured, "limit": outcome.limit}
    details = [f"{name} {value:g}" for name, value in figures.items() if value is not None]
    details += [outcome.missing.cause.en] if outcome.missing else []
    return f"expected {expected}, got {outcome.verdict}" + (f" ({'; '.join(details)})" if details else "")
