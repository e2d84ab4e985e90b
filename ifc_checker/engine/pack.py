"""A rule pack, checked and ready to evaluate."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ifc_checker.base.errors import suggest
from ifc_checker.base.text import Text
from ifc_checker.engine.expression import Expression, ExpressionError
from ifc_checker.engine.pack_file import Formula, PackFile, RuleEntry
from ifc_checker.engine.vocabulary import Term, ValueType, Vocabulary

Relation = Literal["min", "max", "below"]
RELATIONS: tuple[Relation, ...] = ("min", "max", "below")
PLACEHOLDER = re.compile(r"\{(\w*)\}")
_VERDICTS = ("pass", "fail", "undetermined", "not-applicable", "manual")
# How deep named expressions may use one another. The bound keeps a faulty pack from exhausting the stack.
_MOST_NESTED_NAMES = 12


class RuleError(ValueError):
    """A rule is faulty. The loader adds the names of its file and of the rule to the message."""


class Definitions(NamedTuple):
    """The tables, named expressions and default facts of cases that all rules of a pack can use."""

    tables: dict[str, Any]
    lets: dict[str, Expression]
    case_defaults: Mapping[str, Formula]


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule's entry, with its expressions parsed and checked."""

    entry: RuleEntry
    file: Path
    """The pack that last changed the rule, which errors name."""
    title: Text
    unit: str
    when: Expression
    measure: Expression | None
    limits: dict[Relation, Expression]
    require: Expression | None
    labels: list[tuple[Expression, Text]]
    definitions: Definitions
    terms: Mapping[str, Term]
    """All facts that the rule's subject has, by name."""
    facts_used: frozenset[str]
    advice_when: Expression | None = None

    @property
    def name(self) -> str:
        return name_of(self.entry)


@dataclass(frozen=True, eq=False)
class Pack:
    """A pack's enabled rules in their order, with the file that they come from."""

    id: str
    title: Text
    path: Path
    sha256: str
    """The digest of the pack's file and of every file that it builds on."""
    file: PackFile
    """The content of the pack's file, joined with what it takes from other files."""
    rules: tuple[Rule, ...]


def name_of(entry: RuleEntry) -> str:
    """The rule's id, with its part in brackets if it has one. No two rules of a pack have the same name."""
    return f"{entry.id} ({entry.part})" if entry.part else entry.id


def compile_rule(entry: RuleEntry, file: Path, definitions: Definitions, vocabulary: Vocabulary) -> Rule:
    """Parse a rule's expressions, and check its names, types and cases. The first fault raises a RuleError."""
    if entry.subject not in vocabulary:
        raise RuleError(f"subject: '{entry.subject}' is not known. {suggest(entry.subject, vocabulary)}")
    _require_complete(entry)
    names = _NameChecker(facts=vocabulary[entry.subject], definitions=definitions, subject=entry.subject)

    def compiled(key: str, written: Formula, expected: ValueType) -> Expression:
        try:
            expression = Expression(written)
            expression.check(names.term, expected)
        except ExpressionError as error:
            raise RuleError(f"{key}: {error}{'' if str(error).endswith(('.', '?')) else '.'}") from None
        return expression

    measure = compiled("measure", entry.measure, "number") if entry.measure is not None else None
    limits = {key: compiled(key, limit, "number") for key in RELATIONS if (limit := getattr(entry, key)) is not None}
    when = compiled("when", entry.when, "truth")
    require = compiled("require", entry.require, "truth") if entry.require is not None else None
    advice_when = compiled("advice_when", entry.advice_when, "truth") if entry.advice_when is not None else None
    labels = [(compiled("labels", label.when, "truth"), label.text) for label in entry.labels]
    for number, case in enumerate(entry.cases, 1):
        _check_case(number, case, names)
    return Rule(
        entry=entry,
        file=file,
        title=entry.title.text if entry.title else Text(en=entry.id, tr=entry.id),
        unit=measure.check(names.term).unit if measure and entry.unit is None else entry.unit or "",
        when=when,
        measure=measure,
        limits=limits,
        require=require,
        labels=labels,
        definitions=definitions,
        terms=names.facts,
        facts_used=frozenset(names.facts_used),
        advice_when=advice_when,
    )


def _require_complete(entry: RuleEntry) -> None:
    """Refuse a rule whose keys do not fit together, or whose remedy has an unknown placeholder."""
    has_limit = any(getattr(entry, key) is not None for key in RELATIONS)
    if entry.manual:
        if has_limit or entry.measure or entry.require is not None:
            raise RuleError("a manual item takes no measure, limit or require.")
    elif has_limit and entry.measure is None:
        raise RuleError("it has a limit but no measure.")
    elif not has_limit and entry.require is None and not (entry.measure and entry.severity == "advice"):
        raise RuleError("it checks nothing: give measure with min, max or below; or require; or manual = true.")
    if entry.disqualifies and entry.subject not in ("building", "wall", "pier"):
        raise RuleError("only a rule on a building, a wall or a pier can disqualify it.")
    for name in PLACEHOLDER.findall(" ".join(entry.remedy.text) if entry.remedy else ""):
        if name not in ("measured", "limit", "difference"):
            raise RuleError(f"remedy: {{{name}}} is not known. Use {{measured}}, {{limit}} or {{difference}}.")


def _check_case(number: int, case: Mapping[str, Formula], names: "_NameChecker") -> None:
    if case.get("expect") not in _VERDICTS:
        raise RuleError(f"case {number}: expect must be one of {', '.join(_VERDICTS)}.")
    for name in case.keys() - {"expect", "expect_measured"}:
        if name not in names.facts and name not in names.definitions.lets:
            raise RuleError(f"case {number}: '{name}' is no fact of its subject. {suggest(name, names.facts)}")


class _NameChecker:
    """Gives the type of each name in one rule's expressions, and notes which facts the rule uses."""

    def __init__(self, facts: Mapping[str, Term], definitions: Definitions, subject: str) -> None:
        self.facts, self.definitions, self._subject = facts, definitions, subject
        self.facts_used: set[str] = set()
        self._let_terms: dict[str, Term] = {}
        self._lets_being_checked: list[str] = []

    def term(self, name: str) -> Term:
        # A pack's own names come first, so that a fact added in a later release cannot change its meaning.
        if name in self.definitions.lets:
            return self._let(name)
        if name in self.definitions.tables:
            value = self.definitions.tables[name]
            return Term("table" if isinstance(value, dict | list) else "any")
        if name not in self.facts:
            known = [*self.facts, *self.definitions.lets, *self.definitions.tables]
            raise ExpressionError(f"'{name}' is no fact of a {self._subject}. {suggest(name, known)}")
        self.facts_used.add(name)
        return self.facts[name]

    def _let(self, name: str) -> Term:
        if name in self._lets_being_checked or len(self._lets_being_checked) > _MOST_NESTED_NAMES:
            raise ExpressionError(f"let.{name} is defined by itself, or through too many other names")
        if name not in self._let_terms:
            self._lets_being_checked.append(name)
            self._let_terms[name] = self.definitions.lets[name].check(self.term)
            self._lets_being_checked.pop()
        return self._let_terms[name]
